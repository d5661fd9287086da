"""The tubesheet, its pitch in detail, and the baffles, each seen from the front head."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from hxdoc.calc.rounding import brief
from hxdoc.figures.drawings.shapes import (
    Angle,
    Arc,
    Circles,
    Dimension,
    Drawing,
    Label,
    Path,
    largest_scale,
    polar,
)
from hxdoc.figures.drawings.unit import Unit

_ORIGIN = (0.0, 0.0)
_TUBE, _BAFFLE = "tubes.outer_diameter", "baffles.diameter"
_BAFFLE_ROOM = 140.0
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
    radius, bore = unit["shell.flange_diameter"] / 2, unit["shell.inner_diameter"] / 2
    drawing = Drawing("tubesheet", largest_scale(2 * radius, 195))
    drawing.add(Circles([_ORIGIN], radius), Circles([_ORIGIN], bore, "PHANTOM"))
    drawing.add(Circles([_ORIGIN], unit["shell.bundle_diameter"] / 2, "CENTRE"))
    _holes(drawing, unit, unit[_TUBE] / 2, lambda x, y: radius - np.hypot(x, y))
    _rods(drawing, unit, lambda x, y: 1)
    for axis, position in unit.construction.lanes:
        # A partition's groove takes half of the lane that the tubes leave.
        offset = 1000 * position
        clear = np.abs(unit.centres[:, axis] - offset).min() - unit[_TUBE] / 2
        half, width = math.sqrt(max(bore**2 - offset**2, 0)), max(min(clear / 2, 6), 0)
        along, across = (-half, half), (offset - width, offset + width)
        sides = (along, across) if axis else (across, along)
        drawing.box(sides[0], sides[1], "NOTES", is_cut=False)
    drawing.cross(_ORIGIN, radius)
    names = ("shell.bundle_diameter", "shell.inner_diameter", "shell.flange_diameter")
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
    step, tube, angle = unit["tubes.pitch"], unit[_TUBE], unit.layout_angle
    drawing = Drawing("pitch", largest_scale(1.42 * step + tube, 90))
    directions = {30: (0, 60), 45: (45, 135), 60: (30, 90), 90: (0, 90)}[angle]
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
    if angle in (30, 90):
        drawing.add(Dimension(cell[0], cell[1], 0, below, unit.text("tubes.pitch")))
    elif angle == 60:
        outside = left[0] - tube / 2 - 8 * drawing.mm
        drawing.add(Dimension(cell[0], cell[2], 1, outside, unit.text("tubes.pitch")))
    elif "tubes.transverse_pitch" in unit.variant.results:
        drawing.add(Dimension(left, right, 0, below, unit.text("tubes.transverse_pitch")))
    ends = ((right[0], right[1] + side * tube / 2) for side in (-1, 1))
    drawing.add(Dimension(next(ends), next(ends), 1, beside, f"Ø{unit.text(_TUBE)}"))
    note = unit.word("layout", angle=angle, pitch=unit.text("tubes.pitch"))
    drawing.add(Label((0, high[1] + tube / 2 + 4 * drawing.mm), note, 0.5))
    x = left[0] - tube / 2 - 18 * drawing.mm
    drawing.arrow((x, 8 * drawing.mm), (x, -8 * drawing.mm))
    drawing.add(Label((x - 1.5 * drawing.mm, 0), unit.word("crossflow"), 0.5, is_upright=True))
    return drawing


def _plate(unit: Unit, name: str, depth: _Depth) -> Drawing:
    room = _BAFFLE_ROOM * (1.35 if name == "baffle" else 1)
    drawing = Drawing(name, largest_scale(unit[_BAFFLE], room))
    _holes(drawing, unit, _hole(unit) / 2, depth)
    _rods(drawing, unit, depth)
    return drawing


def _hole(unit: Unit) -> float:
    return unit[_TUBE] + unit["baffles.hole_clearance"]


def _note(drawing: Drawing, unit: Unit, count: int, height: float) -> None:
    sizes = {"thickness": unit.text("baffles.thickness"), "hole": unit.spelled(_hole(unit))}
    note = unit.word("plates", count=count, **sizes)
    drawing.add(Label((0, height), note, 0.5))


def baffles(unit: Unit) -> list[Drawing]:
    if unit.construction.baffles == "segmental":
        return [_segmental(unit)]
    count = unit.count("baffles.count")
    disk, opening = (unit[f"baffles.{name}_diameter"] / 2 for name in ("disk", "opening"))
    rim = unit[_BAFFLE] / 2

    inner = _plate(unit, "disk", lambda x, y: disk - np.hypot(x, y))
    inner.add(Circles([_ORIGIN], disk, "BAFFLES"))
    inner.cross(_ORIGIN, disk)
    level = -disk - 10 * inner.mm
    inner.add(Dimension((-disk, 0), (disk, 0), 0, level, f"Ø{unit.text('baffles.disk_diameter')}"))
    _note(inner, unit, count // 2, rim + 8 * inner.mm)

    outer = _plate(unit, "doughnut", lambda x, y: np.hypot(x, y) - opening)
    outer.add(Circles([_ORIGIN], opening, "BAFFLES"), Circles([_ORIGIN], rim, "BAFFLES"))
    outer.cross(_ORIGIN, rim)
    _diameters(outer, unit, "baffles.opening_diameter", _BAFFLE)
    _note(outer, unit, count - count // 2, rim + 8 * outer.mm)
    return [inner, outer]


def _segmental(unit: Unit) -> Drawing:
    bore, rim = unit["shell.inner_diameter"] / 2, unit[_BAFFLE] / 2
    edge = bore - unit["baffles.cut"]
    drawing = _plate(unit, "baffle", lambda x, y: edge - y)
    mm, rise = drawing.mm, math.degrees(math.asin(min(edge / rim, 1)))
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
