"""The general arrangement: a longitudinal section, and to its right the view from the left.

x runs along the axis from the outer face of the front tubesheet.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from hxdoc.figures.drawings.shapes import (
    SCALES,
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

PARTS = ("heads", "tubesheets", "shell", "tubes", "baffles", "tie_rods", "fittings")
_WIDTH, _HEIGHT = 322.0, 108.0  # of paper, for both views without their dimensions
_SMALLEST_UNBROKEN, _GAP = 40.0, 5.0


class Nozzle(NamedTuple):
    """`side` is 1 on top and -1 below. Its label stands on the side `outward` of it."""

    mark: str
    stream: str
    end: str
    x: float
    side: int
    outward: int
    bore: float
    size: str


class Arrangement:
    """With `may_break`, a unit too long for its sheet has its middle left out."""

    def __init__(self, unit: Unit, *, may_break: bool) -> None:
        self.unit = unit
        self.bore, self.radius = unit["shell.inner_diameter"] / 2, unit["shell.outer_diameter"] / 2
        self.flange = unit["shell.flange_diameter"] / 2
        self.length, self.sheet = unit["tubes.length"], unit["shell.tubesheet"]
        self.front, self.rear = -unit["heads.front_length"], self.length + unit["heads.rear_length"]
        self.type = unit.construction.type
        self.inner_end = self.sheet + unit["tubes.exposed_length"]
        self.top = self.flange + 0.45 * self.radius
        self.left_out = (math.inf, math.inf)
        self.drawing = Drawing("arrangement", self._choose_scale(may_break))
        self.mm = self.drawing.mm
        self.nozzles = self._place_nozzles()
        self.targets: dict[str, Point] = {}

    def _choose_scale(self, may_break: bool) -> float:
        whole = self.unit["overall_length"] + 2 * self.flange
        unbroken = min(largest_scale(whole, _WIDTH), largest_scale(2 * self.top, _HEIGHT))
        if not may_break or 2 * self.radius * unbroken >= _SMALLEST_UNBROKEN:
            return unbroken
        widest = max(
            self.unit.nozzle(self.unit.shell_stream, end)[0] for end in ("inlet", "outlet")
        )
        for scale in (
            each for each in SCALES if each > unbroken and 2 * self.top * each <= _HEIGHT
        ):
            kept = ((_WIDTH - _GAP) / scale - (whole - self.length)) / 2
            if kept > self.sheet + 2 * widest + 45 / scale:
                self.left_out = (kept, self.length - kept)
                return scale
        return unbroken

    def _x(self, x: float) -> float:
        start, end = self.left_out
        return x if x <= start else max(x, end) - (end - start) + _GAP * self.mm

    def _is_shown(self, x: float) -> bool:
        return not self.left_out[0] <= x <= self.left_out[1]

    def _pieces(self, start: float, end: float, *holes: Point) -> list[Point]:
        """The stretches from `start` to `end` that are drawn, on paper's x."""
        pieces = []
        for low, high in sorted([*holes, self.left_out]):
            if start < min(low, end):
                pieces.append((self._x(start), self._x(min(low, end))))
            start = max(start, high) if low < end else end
        return pieces + [(self._x(start), self._x(end))] * (start < end)

    def _along(self, start: float, end: float, y: float, layer: str) -> None:
        for left, right in self._pieces(start, end):
            self.drawing.line((left, y), (right, y), layer=layer)

    def _place_nozzles(self) -> list[Nozzle]:
        unit, construction = self.unit, self.unit.construction
        behind = (self.length + self.rear + self._head_flange) / 2
        in_front = (self.front - self._head_flange) / 2
        places = [(in_front, 1, -1), (behind, -1, 1)]
        if unit.number("tubes.passes") > 1:
            places = [(in_front, -1, -1), (in_front, 1, -1)]
        enters_in_front = construction.arrangement != "counterflow"
        turns = int(unit.number("baffles.count")) % 2 and construction.baffles == "segmental"
        drains = construction.states[unit.shell_stream] == "condensing"
        has_room = (self._x(self.inner_end) - self.sheet) > 2 * self.bore + 45 * self.mm
        for end, is_front in (("inlet", enters_in_front), ("outlet", not enters_in_front)):
            half = unit.nozzle(unit.shell_stream, end)[0] / 2
            offset = max(min(unit["baffles.end_space"] / 2, 3 * half), 1.3 * half)
            offset = min(offset, unit["tubes.exposed_length"] / 2)
            side = 1 if end == "inlet" or (turns and has_room and not drains) else -1
            x = self.sheet + offset if is_front else self.inner_end - offset
            places.append((x, side, 1 if is_front else -1))
        ends = itertools.product((unit.tube_stream, unit.shell_stream), ("inlet", "outlet"))
        return [
            Nozzle(f"N{number}", stream, end, *place, *unit.nozzle(stream, end))
            for number, ((stream, end), place) in enumerate(zip(ends, places, strict=True), 1)
        ]

    @property
    def _head_flange(self) -> float:
        return min(self.sheet, -self.front / 6)

    def draw(self) -> Drawing:
        self._tubes()
        self._baffles()
        self._body()
        self._tubesheets()
        for nozzle in self.nozzles:
            self._nozzle(nozzle)
        self._supports()
        ends = (self.front - self.radius / 2, self._x(self.rear) + self.radius / 2)
        self.drawing.line((ends[0] - 4 * self.mm, 0), (ends[1] + 4 * self.mm, 0), layer="CENTRE")
        if self.left_out[0] < math.inf:
            self._break_lines()
        self._dimensions(ends)
        self._end_view(ends[1] + 30 * self.mm + self.flange)
        self._balloons()
        return self.drawing

    def _tubes(self) -> None:
        """The outermost tubes in full, and as many other centre lines as can be told apart."""
        half = self.unit["tubes.outer_diameter"] / 2
        rows = np.unique(self.unit.centres[:, 1].round(3))
        step = np.diff(rows).min() if len(rows) > 1 else math.inf
        every = math.ceil(2.2 * self.mm / step) or 1
        upper = rows[rows >= 0][::-1][::every]
        inner = sorted({*upper[1:], *-upper[1:]} & set(rows) - {0.0})
        outermost = sorted({rows[0], rows[-1]})
        for y in inner:
            self._along(0, self.length, y, "CENTRE")
        for y, side in itertools.product(outermost, (-1, 1)):
            self._along(0, self.length, y + side * half, "TUBES")
        if self.type == "u-tube":
            centre = (self._x(self.length), 0.0)
            self.drawing.add(*(Arc(centre, y, -90, 90, "CENTRE") for y in inner if y > 0))
            self.drawing.add(*(Arc(centre, rows[-1] + n * half, -90, 90, "TUBES") for n in (-1, 1)))
        self.targets["tubes"] = (self._share(0.5), rows[-1])

    def _share(self, share: float) -> float:
        """A place on paper along the exposed length, clear of the break."""
        x = self.sheet + share * (self._x(self.inner_end) - self.sheet)
        return x - 2 * _GAP * self.mm * (-self.mm < x - self.left_out[0] < (_GAP + 1) * self.mm)

    def _baffle_places(self) -> list[float]:
        unit = self.unit
        first = self.sheet + unit["baffles.end_space"] + unit["baffles.thickness"] / 2
        return [
            first + n * unit["baffles.spacing"] for n in range(int(unit.number("baffles.count")))
        ]

    def _baffles(self) -> None:
        unit, places = self.unit, self._baffle_places()
        rim, half = unit["baffles.diameter"] / 2, unit["baffles.thickness"] / 2
        if unit.construction.baffles == "segmental":
            edge = self.bore - unit["baffles.cut"]
            plates = [[(-edge, rim)], [(-rim, edge)]]
        else:
            disk, opening = (unit[f"baffles.{name}_diameter"] / 2 for name in ("disk", "opening"))
            plates = [[(-rim, -opening), (opening, rim)], [(-disk, disk)]]
        # The first baffle from the inlet closes the side on which the stream enters.
        from_inlet = places if self.nozzles[2].outward > 0 else places[::-1]
        is_crowded = unit["baffles.spacing"] < 1.5 * self.mm
        shown = []
        for number, x in enumerate(from_inlet):
            is_near_end = min(number, len(places) - 1 - number) < 1
            if self._is_shown(x) and (is_near_end or not is_crowded):
                for plate in plates[number % 2]:
                    self.drawing.box((self._x(x) - half, self._x(x) + half), plate, "BAFFLES")
                shown.append((self._x(x), plate[1] - 0.1 * self.bore))
        middle = self._share(0.62)
        self.targets["baffles"] = min(shown or [(middle, 0)], key=lambda at: abs(at[0] - middle))
        y = rim - unit["tie_rods.diameter"]
        for side in (-1, 1):
            self._along(self.sheet, places[-1] + half + self.mm, side * y, "TIE_RODS")
        self.targets["tie_rods"] = (min(self._share(0.38), self._x(places[-1])), y)

    def _body(self) -> None:
        is_fixed = self.type == "fixed-tubesheet"
        stretches = [(self.front, 0.0), (self.sheet, self.inner_end if is_fixed else self.rear)]
        if is_fixed:
            stretches.append((self.length, self.rear))
        for side in (-1, 1):
            holes = [(n.x - n.bore / 2, n.x + n.bore / 2) for n in self.nozzles if n.side == side]
            for stretch in stretches:
                for piece in self._pieces(*stretch, *holes):
                    self.drawing.box(piece, (side * self.bore, side * self.radius))
        self._dished_end(self.front, -1, self.radius, self.radius - self.bore)
        self._dished_end(self._x(self.rear), 1, self.radius, self.radius - self.bore)
        self.targets["heads"] = (self.front - 0.33 * self.radius, 0.72 * self.radius)
        self.targets["shell"] = (self._share(0.27), self.radius)
        wall = (self.radius - self.bore) / 2
        levels = [1000 * y for axis, y in self.unit.construction.lanes if axis == 1]
        for y in levels:
            depth = self.bore / 2 * math.sqrt(max(1 - (y / self.bore) ** 2, 0))
            self.drawing.box((self.front - depth, 0), (y - wall, y + wall))
            if is_fixed and y:
                self.drawing.box(
                    (self._x(self.length), self._x(self.rear) + depth), (y - wall, y + wall)
                )

    def _dished_end(self, x: float, direction: int, radius: float, wall: float) -> None:
        def ellipse(inset: float) -> list[Point]:
            units = (polar((0, 0), 1, angle) for angle in range(-90, 91, 6))
            return [
                (x + direction * (radius / 2 - inset) * c, (radius - inset) * s) for c, s in units
            ]

        outline = ellipse(0) + ellipse(wall)[::-1]
        is_thin = wall < 1.6 * self.mm
        self.drawing.add(Path(outline, fill="solid" if is_thin else "section", is_closed=True))

    def _tubesheets(self) -> None:
        box, height, thick = self.drawing.box, (-self.flange, self.flange), self._head_flange
        sheets = [((0.0, self.sheet), (-thick, 0.0))]
        rear = (self._x(self.inner_end), self._x(self.length))
        if self.type == "fixed-tubesheet":
            sheets.append((rear, (rear[1], rear[1] + thick)))
        elif self.type == "floating-head":
            floating = self.unit["baffles.diameter"] / 2
            box(rear, (-floating, floating))
            self._dished_end(rear[1], 1, floating, self.radius - self.bore)
        for sheet, flange in sheets:
            box(sheet, height)
            for side in (-1, 1):
                box(flange, (side * self.radius, side * self.flange), is_cut=False)
        self.targets["tubesheets"] = (self.sheet / 2, (self.flange + self.radius) / 2)

    def _nozzle(self, nozzle: Nozzle) -> None:
        drawing, mm, side = self.drawing, self.mm, nozzle.side
        x, half = self._x(nozzle.x), nozzle.bore / 2
        wall = min(self.radius - self.bore, half / 4)
        lip, rim = min(2.5 * wall, 0.15 * self.radius), half + wall + min(half, 4 * wall)
        for n in (-1, 1):
            neck = (x + n * half, x + n * (half + wall))
            drawing.box(neck, (side * self.radius, side * (self.top - lip)), "NOZZLES")
            drawing.box(
                (neck[0], x + n * rim), (side * (self.top - lip), side * self.top), "NOZZLES"
            )
        drawing.line((x - half, side * self.top), (x + half, side * self.top), layer="NOZZLES")
        drawing.line((x, side * 0.85 * self.bore), (x, side * (self.top + mm)), layer="CENTRE")
        near, far = ((x, side * (self.top + n * mm)) for n in (2, 11))
        drawing.arrow(*((far, near) if nozzle.end == "inlet" else (near, far)))
        middle, align = side * (self.top + 6.5 * mm), (1 - nozzle.outward) / 2
        for text, rise in ((nozzle.mark, 0.7), (nozzle.size, -3.2)):
            drawing.add(Label((x + 2 * nozzle.outward * mm, middle + rise * mm), text, align))

    def _supports(self) -> None:
        width = min(0.5 * self.radius, self.unit["tubes.exposed_length"] / 10)
        foot = -self.top + 0.1 * self.radius
        for share in (0.3, 0.7):
            x = self._share(share)
            self.drawing.box((x - width / 4, x + width / 4), (-self.radius, foot), is_cut=False)
            self.drawing.box(
                (x - width, x + width), (foot, foot - 0.05 * self.radius), is_cut=False
            )
        self.targets["fittings"] = (x, (foot - self.radius) / 2)

    def _break_lines(self) -> None:
        reach, tooth = self.radius + 3 * self.mm, 1.5 * self.mm
        zigzag = [
            (0, reach),
            (0, tooth),
            (tooth, tooth / 2),
            (-tooth, -tooth / 2),
            (0, -tooth),
            (0, -reach),
        ]
        for x in (self.left_out[0], self.left_out[0] + _GAP * self.mm):
            self.drawing.line(*((x + dx, y) for dx, y in zigzag), layer="NOTES")

    def _dimensions(self, ends: Point) -> None:
        unit, places, end = self.unit, self._baffle_places(), self._x(self.length)
        first = self.sheet + unit["baffles.end_space"]
        rows = [
            ((0.0, self.sheet), -self.flange, unit.text("shell.tubesheet")),
            ((self.sheet, self._x(first)), -self.radius, unit.text("baffles.end_space")),
            ((0.0, end), -self.flange, unit.text("tubes.length")),
            (ends, 0.0, unit.text("overall_length")),
        ]
        if len(places) > 1 and self._is_shown(first):
            pair = (self._x(places[-2]), self._x(places[-1]))
            if self._is_shown(places[-2]):
                rows.insert(2, (pair, -self.radius, unit.text("baffles.spacing")))
        levels = (-self.top - n * self.mm for n in itertools.count(19, 6))
        for (start, stop), y, text in rows:
            if stop > start:
                self.drawing.add(Dimension((start, y), (stop, y), 0, next(levels), text))
        x = self._x(self.rear)
        for name, offset in (("shell.inner_diameter", 10), ("shell.outer_diameter", 18)):
            half, level = unit[name] / 2, ends[1] + offset * self.mm
            self.drawing.add(Dimension((x, -half), (x, half), 1, level, f"Ø{unit.text(name)}"))

    def _end_view(self, x: float) -> None:
        drawing, centre = self.drawing, (x, 0.0)
        drawing.add(Circles([centre], self.flange), Circles([centre], self.radius))
        for side in {nozzle.side for nozzle in self.nozzles}:
            half = max(nozzle.bore for nozzle in self.nozzles if nozzle.side == side) / 2
            wall = min(self.radius - self.bore, half / 4)
            outer, lip = half + wall, min(2.5 * wall, 0.15 * self.radius)
            root = math.sqrt(max(self.flange**2 - outer**2, 0))
            for n in (-1, 1):
                ends = ((x + n * outer, side * y) for y in (root, self.top - lip))
                drawing.line(*ends, layer="NOZZLES")
            rim = outer + min(half, 4 * wall)
            height = (side * (self.top - lip), side * self.top)
            drawing.box((x - rim, x + rim), height, "NOZZLES", is_cut=False)
        foot, half = -self.top + 0.1 * self.radius, 0.85 * self.radius
        for n in (-1, 1):
            drawing.line((x + n * half, -math.sqrt(self.flange**2 - half**2)), (x + n * half, foot))
        drawing.box(
            (x - self.radius, x + self.radius), (foot, foot - 0.05 * self.radius), is_cut=False
        )
        drawing.cross(centre, self.flange, self.top)
        level, text = -self.top - 19 * self.mm, f"Ø{self.unit.text('shell.flange_diameter')}"
        drawing.add(Dimension((x - self.flange, 0), (x + self.flange, 0), 0, level, text))

    def _balloons(self) -> None:
        """In one row and in the order of their parts along the axis, so that no leaders cross."""
        mm, earliest = self.mm, -math.inf
        for part, (x, y) in sorted(self.targets.items(), key=lambda item: item[1]):
            centre = (max(x - 14 * mm * (part == "heads"), earliest), self.top + 22 * mm)
            earliest = centre[0] + 10 * mm
            towards = math.degrees(math.atan2(y - centre[1], x - centre[0]))
            self.drawing.line(polar(centre, 4 * mm, towards), (x, y), layer="DIMENSIONS")
            dot = Arc((x, y), 0.5 * mm, 0, 360).points()
            self.drawing.add(Path(dot, "NOTES", "solid", True), Circles([centre], 4 * mm, "NOTES"))
            position = (centre[0], centre[1] - 1.75 * mm)
            self.drawing.add(Label(position, str(PARTS.index(part) + 1), 0.5, 3.5))
