"""The tubesheet, its pitch in detail, and the baffles, each seen from the front head."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hxdoc.calc.rounding import brief
from hxdoc.figures.drawings.places import baffle_runs
from hxdoc.figures.drawings.shapes import (
    Angle,
    Arc,
    Circles,
    Dimension,
    Drawing,
    Label,
    Path,
    Point,
    largest_scale,
    polar,
)
from hxdoc.figures.drawings.unit import Unit

_ORIGIN = (0.0, 0.0)
_TUBE, _BAFFLE = "tubes.outer_diameter", "baffles.diameter"
_FINS, _FIN_SIZES = 6, ("pitch", "thickness", "height")
_BAFFLE_ROOM, _ROOM_OF_THREE = 140.0, 100.0
_ARC_STEP = 0.1  # degrees
# How far within a plate the point x, y lies; negative outside it.
_Depth = Callable[[Any, Any], Any]


def _holes(drawing: Drawing, unit: Unit, radius: float, depth: _Depth) -> None:
    """A hole that the plate's edge cuts is only the arc that lies in the plate."""
    inside = depth(*unit.centres.T)
    whole = unit.centres[inside >= radius].tolist()
    drawing.add(Circles([(x, y) for x, y in whole], radius, "TUBES"))
    turns = np.radians(np.arange(0, 360, _ARC_STEP))
    for x, y in unit.centres[np.abs(inside) < radius].tolist():
        in_plate = depth(x + radius * np.cos(turns), y + radius * np.sin(turns)) >= 0
        if in_plate.any():
            start = _ARC_STEP * float(np.argmax(in_plate & ~np.roll(in_plate, 1)))
            drawing.add(Arc((x, y), radius, start, start + _ARC_STEP * in_plate.sum(), "TUBES"))


def _rods(drawing: Drawing, unit: Unit, depth: _Depth) -> None:
    places = [place for place in unit.tie_rods if depth(*place) > 0]
    drawing.add(Circles(places, unit["tie_rods.diameter"] / 2, "TIE_RODS"))
    for place in places:
        for angle in (45, 135):
            ends = (polar(place, unit["tie_rods.diameter"] / 2, angle + n) for n in (0, 180))
            drawing.line(*ends, layer="TIE_RODS")


def _diameters(drawing: Drawing, unit: Unit, *names: str) -> None:
    """From the smallest to the largest, below the view."""
    outermost = unit[names[-1]] / 2
    for position, name in enumerate(names):
        half, level = unit[name] / 2, -outermost - (10 + 7 * position) * drawing.mm
        drawing.add(Dimension((-half, 0), (half, 0), 0, level, f"Ø{unit.text(name)}"))


def tubesheet(unit: Unit) -> Drawing:
    """The front one, with its holes, tie rods and partition grooves."""
    radius, bore = unit[unit.tubesheet_diameter] / 2, unit["shell.inner_diameter"] / 2
    drawing = Drawing("tubesheet", largest_scale(2 * radius, 195))
    drawing.add(Circles([_ORIGIN], radius), Circles([_ORIGIN], bore, "PHANTOM"))
    drawing.add(Circles([_ORIGIN], unit["shell.bundle_diameter"] / 2, "CENTRE"))
    _holes(drawing, unit, unit[_TUBE] / 2, lambda x, y: radius - np.hypot(x, y))
    _rods(drawing, unit, lambda x, y: 1)
    for axis, offset in unit.lanes:
        # A partition's groove takes half of the lane that the tubes leave.
        clear = np.abs(unit.centres[:, axis] - offset).min() - unit[_TUBE] / 2
        half, width = math.sqrt(max(bore**2 - offset**2, 0)), max(min(clear / 2, 6), 0)
        along, across = (-half, half), (offset - width, offset + width)
        sides = (along, across) if axis else (across, along)
        drawing.box(sides[0], sides[1], "NOTES", is_cut=False)
    drawing.cross(_ORIGIN, radius)
    names = ("shell.bundle_diameter", "shell.inner_diameter", unit.tubesheet_diameter)
    _diameters(drawing, unit, *names)

    near = polar(_ORIGIN, 0.65 * bore, 40)
    x, y = unit.centres[np.argmin(np.hypot(*(unit.centres - near).T))]
    ring = min(1.2 * unit["tubes.pitch"], radius / 2)
    corner = polar(_ORIGIN, radius + 6 * drawing.mm, 40)
    drawing.add(Circles([(x, y)], ring, "DIMENSIONS"))
    towards = math.degrees(math.atan2(corner[1] - y, corner[0] - x))
    drawing.line(polar((x, y), ring, towards), corner, layer="DIMENSIONS")
    drawing.add(Label((corner[0] + drawing.mm, corner[1]), "A", size=5))
    return drawing


def pitch(unit: Unit) -> Drawing:
    """One cell of the tube layout, enlarged."""
    step, tube, angle = unit["tubes.pitch"], unit[_TUBE], unit.layout_angle
    drawing = Drawing("pitch", largest_scale(1.42 * step + tube, 90))
    is_turned = unit.shell == "F"
    seen = {30: 60, 60: 30}.get(angle, angle) if is_turned else angle
    directions = {30: (0, 60), 45: (45, 135), 60: (30, 90), 90: (0, 90)}[seen]
    first, second = (polar(_ORIGIN, step, each) for each in directions)
    cell = [_ORIGIN, first, second]
    if angle in (45, 90):
        cell.insert(2, (first[0] + second[0], first[1] + second[1]))
    middle = np.mean(cell, axis=0)
    cell = [(x - middle[0], y - middle[1]) for x, y in cell]
    drawing.add(Circles(cell, tube / 2, "TUBES"), Path(cell, "CENTRE", is_closed=True))
    drawing.add(Circles(cell, unit["tubes.inner_diameter"] / 2, "PHANTOM"))
    left, right = min(cell), max(cell)
    low, high = (pick(cell, key=lambda point: point[1]) for pick in (min, max))
    below = low[1] - tube / 2 - 8 * drawing.mm
    beside = right[0] + tube / 2 + 10 * drawing.mm
    if seen in (30, 90):
        drawing.add(Dimension(cell[0], cell[1], 0, below, unit.text("tubes.pitch")))
    elif seen == 60:
        outside = left[0] - tube / 2 - 8 * drawing.mm
        drawing.add(Dimension(cell[0], cell[2], 1, outside, unit.text("tubes.pitch")))
    elif "tubes.transverse_pitch" in unit.variant.results:
        drawing.add(Dimension(left, right, 0, below, unit.text("tubes.transverse_pitch")))
    ends = ((right[0], right[1] + side * tube / 2) for side in (-1, 1))
    drawing.add(Dimension(next(ends), next(ends), 1, beside, f"Ø{unit.text(_TUBE)}"))
    note = unit.word("layout", angle=angle, pitch=unit.text("tubes.pitch"))
    drawing.add(Label((0, high[1] + tube / 2 + 4 * drawing.mm), note, 0.5))
    x = left[0] - tube / 2 - 18 * drawing.mm
    if is_turned:
        y = below - (8 if seen != 60 else 0) * drawing.mm
        drawing.arrow((-8 * drawing.mm, y), (8 * drawing.mm, y))
        drawing.add(Label((0, y + 1.5 * drawing.mm), unit.word("crossflow"), 0.5))
    elif unit.shell != "K":
        drawing.arrow((x, 8 * drawing.mm), (x, -8 * drawing.mm))
        drawing.add(Label((x - 1.5 * drawing.mm, 0), unit.word("crossflow"), 0.5, is_upright=True))
    return drawing


def fins(unit: Unit) -> Drawing:
    """A section along one wall of a low-finned tube."""
    step, fin, height, wall = *(unit[f"fins.{n}"] for n in _FIN_SIZES), unit.tube_wall
    length, tip = (_FINS + 2) * step, wall + height
    drawing = Drawing("fins", min(largest_scale(tip, 18), largest_scale(length, 110)))
    roots = [(n + 2) * step for n in range(_FINS)]
    outline = [(length, 0.0), (0.0, 0.0), (0.0, wall)]
    for x in roots:
        outline += [
            (x - step, wall),
            (x - step, tip),
            (x - step + fin, tip),
            (x - step + fin, wall),
        ]
    drawing.add(Path([*outline, (length, wall)], "TUBES", "section", is_closed=True))
    mm, first, last = drawing.mm, step, roots[-1] - step
    drawing.add(
        Dimension((first, tip), (first + step, tip), 0, tip + 4 * mm, unit.text("fins.pitch")),
        Dimension((last, tip), (last + fin, tip), 0, tip + 4 * mm, unit.text("fins.thickness")),
        Dimension((0, 0), (0, wall), 1, -14 * mm, unit.spelled(wall)),
        Dimension((0, wall), (first, tip), 1, -6 * mm, unit.text("fins.height")),
    )
    return drawing


def _plate(unit: Unit, name: str, depth: _Depth) -> Drawing:
    room = _BAFFLE_ROOM * (1.35 if name in ("baffle", "support") and unit.shell != "J" else 1)
    if unit.shell == "J" and unit.construction.baffles != "segmental":
        room = _ROOM_OF_THREE
    drawing = Drawing(name, largest_scale(unit[_BAFFLE], room))
    _holes(drawing, unit, _hole(unit) / 2, depth)
    _rods(drawing, unit, depth)
    return drawing


def _hole(unit: Unit) -> float:
    return unit[_TUBE] + unit["baffles.hole_clearance"]


def _note(drawing: Drawing, unit: Unit, count: int, height: float, key: str = "plates") -> None:
    sizes = {"thickness": unit.text("baffles.thickness"), "hole": unit.spelled(_hole(unit))}
    note = unit.word(key, count=count, **sizes)
    drawing.add(Label((0, height), note, 0.5))


def baffles(unit: Unit) -> list[Drawing]:
    """Each kind of plate that the bundle has."""
    kind, count = unit.construction.baffles, unit.count("baffles.count")
    if kind == "support":
        return [_support(unit, count)]
    if unit.shell == "F":
        return [_halves(unit)] if kind == "segmental" else _double_halves(unit)
    middle = [_support(unit, 1)] if unit.shell == "J" else []
    if kind == "segmental":
        return [_segmental(unit), *middle]
    return [*(_double_segmental if kind == "double-segmental" else _disks)(unit), *middle]


def _support(unit: Unit, count: int) -> Drawing:
    rim = unit[_BAFFLE] / 2
    drawing = _plate(unit, "support", lambda x, y: rim - np.hypot(x, y))
    drawing.add(Circles([_ORIGIN], rim, "BAFFLES"))
    drawing.cross(_ORIGIN, rim)
    _diameters(drawing, unit, _BAFFLE)
    _note(drawing, unit, count, rim + 8 * drawing.mm)
    return drawing


def _outline(
    drawing: Drawing, rim: float, *arcs: tuple[float, float], via: Sequence[Point] = ()
) -> None:
    """A plate whose arcs of the rim are joined by straight edges, which lead `via` corners."""
    drawing.add(*(Arc(_ORIGIN, rim, start, end, "BAFFLES") for start, end in arcs))
    for (_, end), (start, _) in zip(arcs, (*arcs[1:], arcs[0]), strict=True):
        drawing.line(polar(_ORIGIN, rim, end), *via, polar(_ORIGIN, rim, start), layer="BAFFLES")


def _rise(height: float, rim: float) -> float:
    return math.degrees(math.asin(min(height / rim, 1)))


def _halves(unit: Unit) -> Drawing:
    """An F shell's baffle, above and below the long baffle, with its cut upright."""
    bore, rim, edge = unit["shell.inner_diameter"] / 2, unit[_BAFFLE] / 2, unit.cut_edge
    gap = unit["long_baffle.thickness"] / 2
    drawing = _plate(unit, "baffle", lambda x, y: edge - x)
    mm, low, high = drawing.mm, _rise(gap, rim), 90 - _rise(edge, rim)
    _outline(drawing, rim, (high, 180 - low), via=[(edge, gap)])
    _outline(drawing, rim, (180 + low, 360 - high), via=[(edge, -gap)])
    drawing.add(Arc(_ORIGIN, bore, -high, high, "PHANTOM"))
    drawing.cross(_ORIGIN, bore)
    _diameters(drawing, unit, _BAFFLE)
    corner = polar(_ORIGIN, rim, high)
    drawing.add(Dimension(corner, (bore, 0), 0, bore + 6 * mm, unit.text("baffles.cut")))
    drawing.add(
        Dimension((-rim, -gap), (-rim, gap), 1, -bore - 10 * mm, unit.text("long_baffle.thickness"))
    )
    _note(drawing, unit, unit.count("baffles.count"), bore + 15 * mm, "pairs")
    return drawing


def _double_halves(unit: Unit) -> list[Drawing]:
    """An F shell's double-segmental baffles, with their cuts upright."""
    bore, rim, edge = unit["shell.inner_diameter"] / 2, unit[_BAFFLE] / 2, unit.cut_edge
    half, gap = unit["baffles.opening"] / 2, unit["long_baffle.thickness"] / 2
    first, second = _alternating(unit)

    middle, high = _plate(unit, "centre", lambda x, y: edge - np.abs(x)), 90 - _rise(edge, rim)
    for turn, n in ((0, 1), (180, -1)):
        corners = [(-n * edge, n * gap), (n * edge, n * gap)]
        _outline(middle, rim, (turn + high, turn + 180 - high), via=corners)
    middle.add(Arc(_ORIGIN, bore, -high, high, "PHANTOM"))
    level = bore + 6 * middle.mm
    middle.add(Dimension(polar(_ORIGIN, rim, high), (bore, 0), 0, level, unit.text("baffles.cut")))
    _note(middle, unit, second, bore + 15 * middle.mm, "pairs")

    wings = _plate(unit, "wings", lambda x, y: np.abs(x) - half)
    low, high = _rise(gap, rim), 90 - _rise(half, rim)
    for turn, n in ((0, 1), (180, -1)):
        _outline(wings, rim, (turn + low, turn + high), via=[(n * half, n * gap)])
        _outline(wings, rim, (turn + 180 - high, turn + 180 - low), via=[(-n * half, n * gap)])
    ends = polar(_ORIGIN, rim, 180 - high), polar(_ORIGIN, rim, high)
    wings.add(Dimension(*ends, 0, level, unit.text("baffles.opening")))
    _note(wings, unit, 2 * first, bore + 15 * wings.mm, "pairs")
    for drawing in (middle, wings):
        drawing.cross(_ORIGIN, bore)
        _diameters(drawing, unit, _BAFFLE)
    return [middle, wings] if second else [wings]


def _double_segmental(unit: Unit) -> list[Drawing]:
    bore, rim, edge = unit["shell.inner_diameter"] / 2, unit[_BAFFLE] / 2, unit.cut_edge
    half, (first, second) = unit["baffles.opening"] / 2, _alternating(unit)

    middle, rise = _plate(unit, "centre", lambda x, y: edge - np.abs(y)), _rise(edge, rim)
    _outline(middle, rim, (-rise, rise), (180 - rise, 180 + rise))
    middle.add(Arc(_ORIGIN, bore, rise, 180 - rise, "PHANTOM"))
    corner, level = polar(_ORIGIN, rim, rise), bore + 10 * middle.mm
    middle.add(Dimension(corner, (0, bore), 1, level, unit.text("baffles.cut")))
    _note(middle, unit, second, bore + 15 * middle.mm)

    wings, rise = _plate(unit, "wings", lambda x, y: np.abs(y) - half), _rise(half, rim)
    _outline(wings, rim, (rise, 180 - rise))
    _outline(wings, rim, (180 + rise, 360 - rise))
    corners = polar(_ORIGIN, rim, -rise), polar(_ORIGIN, rim, rise)
    wings.add(Dimension(*corners, 1, level, unit.text("baffles.opening")))
    _note(wings, unit, first, bore + 15 * wings.mm, "pairs")
    for drawing in (middle, wings):
        drawing.cross(_ORIGIN, bore)
        _diameters(drawing, unit, _BAFFLE)
    return [middle, wings] if second else [wings]


def _alternating(unit: Unit) -> tuple[int, int]:
    """How many baffles are like the first that the stream meets, and how many like the second."""
    second = sum(len(run) // 2 for run in baffle_runs(unit))
    return unit.count("baffles.count") - second, second


def _disks(unit: Unit) -> list[Drawing]:
    doughnuts, disks = _alternating(unit)
    disk, opening = (unit[f"baffles.{name}_diameter"] / 2 for name in ("disk", "opening"))
    rim = unit[_BAFFLE] / 2

    inner = _plate(unit, "disk", lambda x, y: disk - np.hypot(x, y))
    inner.add(Circles([_ORIGIN], disk, "BAFFLES"))
    inner.cross(_ORIGIN, disk)
    level = -disk - 10 * inner.mm
    inner.add(Dimension((-disk, 0), (disk, 0), 0, level, f"Ø{unit.text('baffles.disk_diameter')}"))
    _note(inner, unit, disks, rim + 8 * inner.mm)

    outer = _plate(unit, "doughnut", lambda x, y: np.hypot(x, y) - opening)
    outer.add(Circles([_ORIGIN], opening, "BAFFLES"), Circles([_ORIGIN], rim, "BAFFLES"))
    outer.cross(_ORIGIN, rim)
    _diameters(outer, unit, "baffles.opening_diameter", _BAFFLE)
    _note(outer, unit, doughnuts, rim + 8 * outer.mm)
    return [inner, outer]


def _segmental(unit: Unit) -> Drawing:
    bore, rim = unit["shell.inner_diameter"] / 2, unit[_BAFFLE] / 2
    edge = unit.cut_edge
    drawing = _plate(unit, "baffle", lambda x, y: edge - y)
    mm, rise = drawing.mm, _rise(edge, rim)
    outline = Arc(_ORIGIN, rim, 180 - rise, 360 + rise, "BAFFLES")
    drawing.add(outline)
    drawing.line(outline.points()[0], outline.points()[-1], layer="BAFFLES")
    drawing.cross(_ORIGIN, bore)
    _diameters(drawing, unit, _BAFFLE)

    # The cut and its angle are measured on the shell's bore, as in the calculation.
    angle = math.degrees(unit.number("baffles.cut_angle"))
    start, end = 90 - angle / 2, 90 + angle / 2
    drawing.add(Arc(_ORIGIN, bore, start, end, "PHANTOM"))
    drawing.add(
        Angle(Arc(_ORIGIN, bore + 8 * mm, start, end), f"{unit.localised(brief(round(angle, 1)))}°")
    )
    corner = polar(_ORIGIN, bore, start)
    drawing.add(Dimension(corner, (0, bore), 1, bore + 22 * mm, unit.text("baffles.cut")))
    _note(drawing, unit, int(unit.number("baffles.count")), bore + 17 * mm)
    return drawing
