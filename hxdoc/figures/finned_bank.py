"""Sketches of a finned bank: its tubes and fins, and the whole unit with its fans."""

import math
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Polygon, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.schematic import flow_line, passes_path
from hxdoc.figures.sections import METAL, circles, inner_fill
from hxdoc.figures.sketching import CENTRE_LINE, Sketch, diameter, dimension


def finned_bank(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A few tubes of the bank, and one of them along its fins."""
    figure = style.sheet(68)
    rows, per_row = min(int(data["rows"]), 4), min(int(data["per_row"]), 3)
    along, across, is_plain = data["along"], data["across"], "collar" in data
    fin = along if is_plain else data["fin"]
    shift = across / 2 if data["staggered"] and rows > 1 else 0
    width, height = (rows - 1) * along + fin, (per_row - 1) * across + shift + fin
    scale = min(62 / width, 46 / height)
    bank = Sketch(figure, (22 + scale * fin / 2, 12 + scale * fin / 2), scale)
    centres = [
        (i * along, j * across + shift * (i % 2)) for i in range(rows) for j in range(per_row)
    ]
    if is_plain:
        sheet = Rectangle((-fin / 2, -fin / 2), width, height, fc=style.PALE, ec=style.INK, lw=0.5)
        bank.axes.add_patch(sheet)
    circles(bank, centres, data["collar"] if is_plain else fin, style.PALE)
    circles(bank, centres, data["tube"], METAL["fc"])
    circles(bank, centres, data["bore"], inner_fill(data))
    middle, colour = (height - fin) / 2, style.HOT if data["outer"] == "hot" else style.COLD
    left = -fin / 2
    flow_line(bank.axes, [(left - 15 * bank.mm, middle), (left - 3 * bank.mm, middle)], colour)
    if rows > 1:
        bank.width(0, along, 0, left - 7 * bank.mm, dimension(along, catalog, is_ordered=True))
    if per_row > 1:
        (x, y), level = centres[-per_row], width + left + 4 * bank.mm
        bank.height(y, y + across, x, level, dimension(across, catalog, is_ordered=True))
    title = catalog.text("figure.shown_part", rows=int(data["rows"]), per_row=int(data["per_row"]))
    bank.axes.text(left, height + left + 3 * bank.mm, title, va="bottom")
    _finned_tube(figure, data, catalog)
    return figure


def _finned_tube(figure: Figure, data: Mapping[str, Any], catalog: Catalog) -> None:
    """A plain fin is shown as far as it belongs to this tube."""
    fin = data.get("fin", data["across"])
    tube, bore, pitch = (data[name] for name in ("tube", "bore", "pitch"))
    scale = min(36 / fin, 8 / pitch)
    count = max(3, min(math.floor(26 / (pitch * scale)), 12))
    sketch = Sketch(figure, (108, 35), scale)
    axes, length, thickness = sketch.axes, count * pitch, data["thickness"]
    for index in range(count):
        corner = ((index + 0.5) * pitch - thickness / 2, -fin / 2)
        axes.add_patch(Rectangle(corner, thickness, fin, **METAL))
    if collar := data.get("collar"):
        axes.add_patch(Rectangle((0, -collar / 2), length, collar, **METAL))
    axes.add_patch(Rectangle((0, -tube / 2), length, tube, **METAL))
    filled: dict[str, Any] = METAL | {"fc": inner_fill(data)}
    axes.add_patch(Rectangle((0, -bore / 2), length, bore, **filled))
    axes.plot([-2 * sketch.mm, length + 2 * sketch.mm], [0, 0], **CENTRE_LINE)
    for position, size in enumerate((tube, collar or fin)):
        level = length + (4 + 14 * position) * sketch.mm
        sketch.height(-size / 2, size / 2, length - pitch / 2, level, diameter(size, catalog))
    text = f"{count - 1} × {dimension(pitch, catalog, is_ordered=True)}"
    sketch.width(pitch / 2, length - pitch / 2, -fin / 2, -fin / 2 - 7 * sketch.mm, text)
    edges = (pitch - thickness) / 2, (pitch + thickness) / 2
    sketch.width(
        *edges, fin / 2, fin / 2 + 3 * sketch.mm, dimension(thickness, catalog, is_ordered=True)
    )


def air_cooler(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """From the side, in paper mm, and the face to scale."""
    figure = style.sheet(56)
    axes = Sketch(figure, (38, 27), 1).axes
    way = -1 if data["draught"] == "forced" else 1
    outer, inner = (style.HOT, style.COLD) if data["outer"] == "hot" else (style.COLD, style.HOT)
    middle = -8 * way
    axes.add_patch(Rectangle((-27, middle - 6), 54, 12, fc=style.PALE, ec=style.INK, lw=0.8))
    path = passes_path(int(data["passes"]), 29, 4, 36)
    if data["by_rows"]:
        flow_line(axes, [(x, middle + y) for x, y in path], inner)
    else:
        flow_line(axes, [(-36, middle), (36, middle)], inner)
    shown = min(int(data["fans"]), 3)
    for number in range(shown):
        centre = 54 * ((number + 0.5) / shown - 0.5)
        _fan(axes, centre, 27 / shown, middle + 6 * way, way)
        for start in (-24, 16):
            flow_line(axes, [(centre, start), (centre, start + 7)], outer)
    counts = {name: int(data[name]) for name in ("rows", "passes")}
    axes.text(0, 25, catalog.text("figure.rows_and_passes", **counts), ha="center", va="bottom")
    _face(figure, data, catalog)
    return figure


def _fan(axes: Axes, centre: float, half: float, level: float, way: int) -> None:
    """With its plenum, which starts at `level` and runs up or down."""
    ring = min(0.7 * half, 12)
    outline = [(half, 0), (ring, 8), (ring, 15), (-ring, 15), (-ring, 8), (-half, 0)]
    points = [(centre + x, level + way * y) for x, y in outline]
    axes.add_patch(Polygon(points, fill=False, ec=style.INK, lw=0.6))
    for side in (-1, 1):
        blade = (centre + side * 0.45 * ring, level + 11.5 * way)
        axes.add_patch(Ellipse(blade, 0.9 * ring, 2, **METAL))


def _face(figure: Figure, data: Mapping[str, Any], catalog: Catalog) -> None:
    length, width, fan, count = data["length"], data["width"], data["fan"], int(data["fans"])
    # The grid of fans whose cells have the most room for a ring.
    lines = max(
        (each for each in range(1, count + 1) if count % each == 0),
        key=lambda each: min(width / each, length * each / count),
    )
    columns = count // lines
    scale = min(48 / max(length, fan), 34 / max(width, fan))
    sketch = Sketch(figure, (108, 29), scale)
    corner = (-length / 2, -width / 2)
    sketch.axes.add_patch(Rectangle(corner, length, width, fc=style.PALE, ec=style.INK, lw=0.8))
    centres = [
        (corner[0] + length * (i + 0.5) / columns, corner[1] + width * (j + 0.5) / lines)
        for i in range(columns)
        for j in range(lines)
    ]
    circles(sketch, centres, fan, "white")
    reach = max(width, fan) / 2
    sketch.width(
        -length / 2, length / 2, -width / 2, -reach - 7 * sketch.mm, dimension(length, catalog)
    )
    level = max(length, fan) / 2 + 4 * sketch.mm
    sketch.height(-width / 2, width / 2, length / 2, level, dimension(width, catalog))
    (x, y), text = centres[lines - 1], f"{count} × Ø{dimension(fan, catalog)}"
    sketch.width(x - fan / 2, x + fan / 2, y, reach + 3 * sketch.mm, text)
