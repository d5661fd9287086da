"""A3 sheets with a frame, an ISO 7200 title block and, on the first, the parts list."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import LENGTH, MASS
from hxdoc.calc.record import Document, Record, Variant
from hxdoc.calc.rounding import brief
from hxdoc.figures.drawings import plates
from hxdoc.figures.drawings.arrangement import parts_of
from hxdoc.figures.drawings.kettle import arrangement_of
from hxdoc.figures.drawings.paper import Box, Mark, centred, fitted
from hxdoc.figures.drawings.places import Nozzle
from hxdoc.figures.drawings.shapes import Circles, Drawing, Label, Path, Point, scale_name
from hxdoc.figures.drawings.unit import Unit

_SHEETS = ("arrangement", "tubesheet", "baffles")
SIZE = (420.0, 297.0)
FRAME: Box = (20.0, 10.0, 410.0, 287.0)
_BAFFLE_PLACES = {
    1: [(215, 166)],
    2: [(120, 170), (310, 170)],
    3: [(88, 170), (218, 170), (346, 170)],
}
_BLOCK_LEFT, _BLOCK_TOP, _ROW = 230.0, 53.0, 5.5


@dataclass(frozen=True)
class Sheet:
    variant: str
    title: str
    marks: list[Mark]


def drawn_variants(record: Record) -> list[Variant]:
    """The shell-and-tube variants that have a unit of their own."""
    return [each for each in record.variants if each.construction and not each.off_design_of]


def full_scale_drawings(variant: Variant, catalog: Catalog) -> list[Drawing]:
    """In millimetres, whatever the report's units."""
    unit = Unit(variant, catalog.in_si())
    whole = arrangement_of(unit, may_break=False).draw()
    fins = [plates.fins(unit)] if unit.has("fins.height") else []
    return [whole, plates.tubesheet(unit), plates.pitch(unit), *fins, *plates.baffles(unit)]


def sheet_titles(record: Record, catalog: Catalog) -> list[tuple[str, str]]:
    """The variant and the title of each sheet, for which nothing need be drawn."""
    titles = []
    for variant, name in itertools.product(drawn_variants(record), _SHEETS):
        title = catalog.text(f"drawing.sheet.{name}")
        if len(record.variants) > 1:
            title = catalog.text("drawing.of_variant", title=title, name=variant.name)
        titles.append((variant.name, title))
    return titles


def sheets_of(record: Record, catalog: Catalog) -> list[Sheet]:
    """Those of all drawn variants, numbered throughout."""
    contents = [(v, *each) for v in drawn_variants(record) for each in _contents(Unit(v, catalog))]
    sheets: list[Sheet] = []
    for (variant, scale, marks), (_, title) in zip(
        contents, sheet_titles(record, catalog), strict=True
    ):
        place = f"{len(sheets) + 1}/{len(contents)}"
        tema = variant.construction.tema if variant.construction else None
        block = _title_block(record.document, catalog, title, scale_name(scale), place, tema)
        sheets.append(Sheet(variant.name, title, [*marks, *block, *_frame()]))
    return sheets


def _contents(unit: Unit) -> Iterator[tuple[float, list[Mark]]]:
    """The scale and the marks of each of `_SHEETS`."""

    def view(drawing: Drawing, centre: Point) -> list[Mark]:
        marks, (left, _, right, top) = centred(drawing, centre)
        title = f"{unit.word(f'view.{drawing.name}')} ({scale_name(drawing.scale)})"
        return [*marks, Label(((left + right) / 2, top + 5), title, 0.5, 3.5)]

    arrangement = arrangement_of(unit, may_break=True)
    whole = arrangement.draw()
    marks = [*view(whole, (215, 183)), *_parts_list(unit), *_nozzle_list(unit, arrangement.nozzles)]
    yield whole.scale, marks

    tubesheet = plates.tubesheet(unit)
    marks = [*view(tubesheet, (126, 146)), *view(plates.pitch(unit), (328, 195))]
    if unit.has("fins.height"):
        marks += view(plates.fins(unit), (328, 105))
    yield tubesheet.scale, [*marks, *_notes(unit)]

    baffles = plates.baffles(unit)
    centres = _BAFFLE_PLACES[len(baffles)]
    marks = [mark for each, at in zip(baffles, centres, strict=True) for mark in view(each, at)]
    yield baffles[0].scale, marks


def _rectangle(box: Box, layer: str) -> Path:
    left, bottom, right, top = box
    return Path([(left, bottom), (right, bottom), (right, top), (left, top)], layer, is_closed=True)


def _frame() -> Iterator[Mark]:
    yield _rectangle(FRAME, "FRAME")
    left, bottom, right, top = FRAME
    x, y = SIZE[0] / 2, SIZE[1] / 2
    for centring_mark in (
        [(left, y), (left + 4, y)],
        [(right, y), (right - 4, y)],
        [(x, top), (x, top - 4)],
        [(x, bottom), (x, bottom + 4)],
    ):
        yield Path(centring_mark, "FRAME")


def _title_block(
    document: Document, catalog: Catalog, title: str, scale: str, place: str, tema: str | None
) -> Iterator[Mark]:
    def word(key: str) -> str:
        return catalog.text(f"drawing.block.{key}")

    date = document.date and catalog.date(document.date)
    # Each field with its left and right edge, its bottom and top in rows, and its text size.
    for key, text, (left, right, bottom, top), size in (
        ("created", document.prepared_by, (0, 45, 3, 4), 2.5),
        ("checked", document.checked_by, (45, 90, 3, 4), 2.5),
        ("approved", document.approved_by, (90, 135, 3, 4), 2.5),
        ("scale", scale, (135, 155, 3, 4), 2.5),
        ("units", catalog.shown(LENGTH).display_unit, (155, 180, 3, 4), 2.5),
        ("owner", document.project, (0, 45, 1, 3), 3.0),
        ("title", document.title, (45, 135, 2, 3), 3.0),
        ("type", word("assembly"), (135, 180, 2, 3), 2.5),
        ("subtitle", title, (45, 135, 1, 2), 3.0),
        ("number", document.number, (135, 180, 1, 2), 3.5),
        ("projection", "", (0, 45, 0, 1), 2.5),
        ("revision", document.revision, (45, 75, 0, 1), 2.5),
        ("date", date, (75, 115, 0, 1), 2.5),
        ("language", document.language, (115, 135, 0, 1), 2.5),
        ("sheet", place, (135, 180, 0, 1), 2.5),
    ):
        x, y, ceiling = _BLOCK_LEFT + left, FRAME[1] + 9 * bottom, FRAME[1] + 9 * top
        yield _rectangle((x, y, _BLOCK_LEFT + right, ceiling), "NOTES")
        yield fitted((x + 1, ceiling - 2.7), word(key), right - left - 2, 1.8)
        if text != "":
            yield fitted((x + 2, y + 1.5), text or "–", right - left - 4, size)
    width = 135 if tema else 180
    yield fitted((_BLOCK_LEFT + width / 2, _BLOCK_TOP - 5.2), word("status"), width - 10, 3.5, 0.5)
    if tema:
        x = _BLOCK_LEFT + width
        yield Path([(x, _BLOCK_TOP), (x, FRAME[1] + 36)], "NOTES")
        text = catalog.text("drawing.block.tema", letters=tema)
        yield fitted(((x + FRAME[2]) / 2, _BLOCK_TOP - 5.2), text, 41, 3.5, 0.5)
    yield _rectangle((_BLOCK_LEFT, FRAME[1], FRAME[2], _BLOCK_TOP), "OUTLINE")
    yield from _first_angle_symbol(_BLOCK_LEFT + 26, FRAME[1] + 4)


def _first_angle_symbol(x: float, y: float) -> Iterator[Mark]:
    cone = [(x, y - 1.4), (x + 6, y - 2.8), (x + 6, y + 2.8), (x, y + 1.4)]
    yield Path(cone, "NOTES", is_closed=True)
    yield from (Circles([(x + 12, y)], radius, "NOTES") for radius in (1.4, 2.8))
    yield Path([(x - 1, y), (x + 16, y)], "DIMENSIONS")
    yield Path([(x + 12, y - 3.5), (x + 12, y + 3.5)], "DIMENSIONS")


def _table(
    corner: Point, widths: Sequence[float], rows: Sequence[Sequence[str]], numbers: Sequence[int]
) -> Iterator[Mark]:
    """`corner` is its bottom left; the columns `numbers` are set flush right."""
    for level, row in enumerate(reversed(rows)):
        x, y = corner[0], corner[1] + level * _ROW
        for column, (width, text) in enumerate(zip(widths, row, strict=True)):
            yield _rectangle((x, y, x + width, y + _ROW), "NOTES")
            align = float(column in numbers)
            if text:
                yield fitted((x + 1.5 + align * (width - 3), y + 1.5), text, width - 3, 2.5, align)
            x += width


def _parts_list(unit: Unit) -> Iterator[Mark]:
    def mass(name: str) -> str:
        return unit.localised(
            brief(unit.catalog.shown(MASS).displayed(unit.number(f"mass.{name}")), 3)
        )

    def count(name: str) -> str:
        return str(int(unit.number(name)))

    has_u_tubes = unit.construction.type == "u-tube"
    tubes = unit.text("tubes.outer_diameter"), unit.text("tubes.inner_diameter")
    plate = f"Ø{unit.text('baffles.diameter')} × {unit.text('baffles.thickness')}"
    sheets = ", ".join(dict.fromkeys(f"Ø{unit.text(name)}" for name in unit.tubesheet_diameters))
    facts = {
        "heads": ("2", f"Ø{unit.text('shell.outer_diameter')} × {unit.text('shell.wall')}"),
        "tubesheets": (
            "1" if has_u_tubes else "2",
            f"{sheets} × {unit.text('shell.tubesheet')}",
        ),
        "shell": ("1", f"Ø{unit.text('shell.outer_diameter')} × {unit.text('shell.wall')}"),
        "tubes": (
            str(int(unit.number("tubes.count")) // (1 + has_u_tubes)),
            f"Ø{tubes[0]}/{tubes[1]} × {unit.text('tubes.length')}",
        ),
        "baffles": (count("baffles.count"), plate),
        "tie_rods": (count("tie_rods.count"), f"Ø{unit.rod_size}"),
        "fittings": ("", ""),
        "middle_plate": ("1", plate),
    }
    if unit.shell == "F":
        sizes = ("long_baffle.length", "shell.inner_diameter", "long_baffle.thickness")
        facts["long_baffle"] = ("1", " × ".join(map(unit.text, sizes)))
    if unit.shell == "K":
        port, wall = unit.text("shell.outer_diameter"), unit.text("kettle.wall")
        facts["shell"] = ("1", f"Ø{port}/Ø{unit.text('kettle.outer_diameter')} × {wall}")
        facts["weir"] = ("1", f"{unit.text('kettle.level')} × {wall}")
    if unit.has_weir and has_u_tubes:
        facts["heads"] = ("1", facts["heads"][1])
    names = {"tubes": "u_tubes"} if has_u_tubes else {}
    if unit.has("fins.height"):
        names["tubes"] = f"finned_{names.get('tubes', 'tubes')}"
    if unit.construction.baffles == "support":
        names["baffles"] = "middle_plate"
    heads = ("item", "count", "part", "size", "material", "mass")
    rows = [[unit.word(f"parts.{name}") for name in heads]]
    for number, part in enumerate(parts_of(unit), start=1):
        name = unit.word(f"part.{names.get(part, part)}")
        material = unit.material("tubes" if part == "tubes" else "shell")
        rows.append([str(number), facts[part][0], name, facts[part][1], material, mass(part)])
    rows += [["", "", unit.word(f"part.{name}"), "", "", mass(name)] for name in ("empty", "full")]
    yield from _table(FRAME[:2], (12, 14, 58, 46, 38, 22), rows, (0, 1, 5))


def _nozzle_list(unit: Unit, nozzles: Sequence[Nozzle]) -> Iterator[Mark]:
    rows = [[unit.word(f"nozzles.{name}") for name in ("mark", "service", "fluid", "size")]]
    for nozzle in (each for each in nozzles if each.size):
        is_kettle = unit.shell == "K" and nozzle.stream == unit.shell_stream
        service = unit.word(f"service.{'kettle' if is_kettle else nozzle.stream}.{nozzle.end}")
        rows.append(
            [
                nozzle.mark,
                service,
                unit.catalog.choice(unit.typed(f"{nozzle.stream}.fluid") or ""),
                nozzle.size,
            ]
        )
    yield from _table((_BLOCK_LEFT, _BLOCK_TOP), (20, 65, 60, 35), rows, ())
    notes = [unit.word("note.estimated")]
    series, trains = (unit.count(f"exchanger.{name}") for name in ("shells", "parallel_shells"))
    if series * trains > 1:
        notes.append(unit.word("note.shells", series=series, trains=trains))
    if unit.construction.orientation == "vertical":
        notes.append(unit.word("note.vertical"))
    if unit.shell == "K" and not unit.has_weir:
        notes.append(unit.word("note.level_control"))
    elif unit.has_weir and not unit.nozzle_count(unit.shell_stream, "liquid"):
        notes.append(unit.word("note.no_draw_off"))
    above_parts = FRAME[1] + (len(parts_of(unit)) + 3) * _ROW + 3
    for line, note in enumerate(reversed(notes)):
        yield fitted((FRAME[0] + 3, above_parts + 4.5 * line), note, 200, 2.5)


def _notes(unit: Unit) -> Iterator[Mark]:
    sizes = {"hole": unit.text("tubes.outer_diameter"), "thickness": unit.text("shell.tubesheet")}
    notes = [
        unit.word("note.holes", count=unit.count("tubes.count"), **sizes),
        unit.word("note.circles"),
        unit.word(
            "note.rods" if unit.tie_rods else "note.no_rods", count=unit.count("tie_rods.count")
        ),
    ]
    if unit.construction.lanes:
        notes.append(unit.word("note.lanes", passes=unit.count("tubes.passes")))
    if unit.construction.has_empty_windows:
        notes.append(unit.word("note.empty_windows"))
    for line, note in enumerate(reversed(notes)):
        yield fitted((_BLOCK_LEFT + 22, _BLOCK_TOP + 5 + 5 * line), note, 155, 2.5)
