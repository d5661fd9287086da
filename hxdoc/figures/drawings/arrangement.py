"""The general arrangement: a longitudinal section, and to its right the view from the left.

x runs along the axis from the outer face of the front tubesheet.
"""

import itertools
import math

import numpy as np

from hxdoc.figures.drawings import places
from hxdoc.figures.drawings.axis import Axis, broken
from hxdoc.figures.drawings.heads import End
from hxdoc.figures.drawings.places import Nozzle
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

_PARTS = ("heads", "tubesheets", "shell", "tubes", "baffles", "tie_rods", "fittings")
_OWN_PARTS = {"F": ("long_baffle",), "J": ("middle_plate",)}
WIDTH, _HEIGHT = 322.0, 108.0  # of paper, for both views without their dimensions
_SMALLEST_UNBROKEN, _GAP = 40.0, 5.0
_ASIDE = {"heads": 14, "middle_plate": 14}  # balloons whose leaders would run through a nozzle
AXIAL_ROOM = 20.0  # of paper, for the arrow and the label of a nozzle on the axis
# A dimension along x: its ends, the height of the feature, and its text.
Span = tuple[Point, float, str]


def parts_of(unit: Unit) -> tuple[str, ...]:
    """In the order of their item numbers."""
    return (*_PARTS, *(["weir"] if unit.has_weir else _OWN_PARTS.get(unit.shell, ())))


class Arrangement:
    """With `may_break`, a unit too long for its sheet has some of its length left out."""

    def __init__(self, unit: Unit, *, may_break: bool) -> None:
        self.unit = unit
        self.bore, self.radius = unit["shell.inner_diameter"] / 2, unit["shell.outer_diameter"] / 2
        self.flange = unit["shell.flange_diameter"] / 2
        self.length, self.sheet = unit["tubes.length"], unit["shell.tubesheet"]
        self.front, self.rear = End(unit, -1), End(unit, 1)
        self.inner_end = self.sheet + unit["tubes.exposed_length"]
        self.middle = (self.sheet + self.inner_end) / 2
        self.top = self.flange + 0.45 * self.radius
        self.tail = 0.45 * self.radius * self.rear.has_axial_nozzle
        scale, self.axis = self._choose_scale(may_break)
        self.drawing = Drawing("arrangement", scale)
        self.mm, self._x = self.drawing.mm, self.axis.at
        has_room = (self._x(self.inner_end) - self.sheet) > 2 * self.bore + 45 * self.mm
        self.nozzles = places.nozzles(unit, self.front, self.rear, has_room=has_room)
        self.runs = places.baffle_runs(unit)
        self.targets: dict[str, Point] = {}

    @property
    def highest(self) -> float:
        """The face of the uppermost nozzle."""
        return self.top

    @property
    def crown(self) -> float:
        """The top of the shell."""
        return self.radius

    @property
    def half_width(self) -> float:
        """Of the view from the left."""
        return self.flange + self.rear.growth

    def _choose_scale(self, may_break: bool) -> tuple[float, Axis]:
        whole = self.unit["overall_length"] + self.tail + 2 * (self.flange + self.rear.growth)
        width = WIDTH - AXIAL_ROOM * self.rear.has_axial_nozzle
        unbroken = min(largest_scale(whole, width), largest_scale(2 * self.top, _HEIGHT))
        if not may_break or 2 * self.radius * unbroken >= _SMALLEST_UNBROKEN:
            return unbroken, Axis()
        for scale in (
            each for each in SCALES if each > unbroken and 2 * self.top * each <= _HEIGHT
        ):
            room = width / scale - (whole - self.length)
            if axis := broken(
                self.length, self.middle, self._needed(1 / scale), room, _GAP / scale
            ):
                return scale, axis
        return unbroken, Axis()

    def _needed(self, mm: float) -> list[float]:
        """The least to keep of each stretch: its nozzle and the baffles that are dimensioned."""
        unit = self.unit
        widest = max(unit.nozzle(unit.shell_stream, end)[0] for end in ("inlet", "outlet"))
        for_nozzle = self.sheet + 2 * widest + 45 * mm
        if not unit.construction.tema and not unit.has("baffles.inlet_space"):
            return [for_nozzle, for_nozzle]
        inlet, outlet = (unit[unit.end_space(end)] + _GAP * mm for end in ("inlet", "outlet"))
        space = self.sheet + max(inlet, outlet)
        middle = {"J": [max(for_nozzle, 2 * inlet)], "X": [for_nozzle]}.get(unit.shell, [])
        return [max(for_nozzle, space), *middle, max(for_nozzle, space + unit["baffles.spacing"])]

    def _along(self, start: float, end: float, y: float, layer: str) -> None:
        for left, right in self.axis.pieces(start, end):
            self.drawing.line((left, y), (right, y), layer=layer)

    def draw_section(self) -> Drawing:
        """The longitudinal section alone, with no dimensions."""
        self._tubes()
        self._baffles()
        self._body()
        for nozzle in self.nozzles:
            (self._nozzle if nozzle.side else self._axial_nozzle)(nozzle)
        self._supports()
        self._break_lines()
        return self.drawing

    def draw(self) -> Drawing:
        self.draw_section()
        ends = (-self.front.reach, self._x(self.length) + self.rear.reach)
        beyond = ends[1] + self.tail + AXIAL_ROOM * self.mm * self.rear.has_axial_nozzle
        axis = (ends[0] - 4 * self.mm, ends[1] + self.tail + (1 if self.tail else 4) * self.mm)
        self.drawing.line((axis[0], 0), (axis[1], 0), layer="CENTRE")
        self._lengths(ends)
        self._diameters(beyond)
        self._end_view(beyond + 30 * self.mm + self.half_width)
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
        if self.rear.letter == "U":
            centre = (self._x(self.length), 0.0)
            self.drawing.add(*(Arc(centre, y, -90, 90, "CENTRE") for y in inner if y > 0))
            self.drawing.add(*(Arc(centre, rows[-1] + n * half, -90, 90, "TUBES") for n in (-1, 1)))
        self.targets["tubes"] = (self._share(0.8 if self.unit.shell in "JX" else 0.5), rows[-1])

    def _share(self, share: float) -> float:
        """A place on paper along the exposed length, clear of the break."""
        x = self.sheet + share * (self._x(self.inner_end) - self.sheet)
        is_near = any(-self.mm < x - each < (_GAP + 1) * self.mm for each in self.axis.breaks)
        return x - 2 * _GAP * self.mm * is_near

    def _baffles(self) -> None:
        unit, plates = self.unit, places.baffle_sections(self.unit)
        rim, half = unit["baffles.diameter"] / 2, unit["baffles.thickness"] / 2
        is_crowded = unit["baffles.spacing"] < 1.5 * self.mm
        shown = []
        for run in self.runs:
            for number, x in enumerate(run):
                is_near_end = min(number, len(run) - 1 - number) < 1
                if self.axis.shows(x) and (is_near_end or not is_crowded):
                    for plate in plates[number % 2]:
                        self.drawing.box((self._x(x) - half, self._x(x) + half), plate, "BAFFLES")
                    shown.append((self._x(x), plate[1] - 0.1 * self.bore))
        near = self._share(0.7 if unit.shell in "JX" else 0.62)
        self.targets["baffles"] = min(shown or [(near, 0)], key=lambda at: abs(at[0] - near))
        last, y = max(map(max, self.runs)), rim - unit["tie_rods.diameter"]
        for side in (-1, 1):
            self._along(self.sheet, last + half + self.mm, side * y, "TIE_RODS")
        self.targets["tie_rods"] = (min(self._share(0.38), self._x(last)), y)
        if unit.shell == "F":
            wall = unit["long_baffle.thickness"] / 2
            for piece in self.axis.pieces(self.sheet, last + half):
                self.drawing.box(piece, (-wall, wall), "BAFFLES")
            self.targets["long_baffle"] = (min(self._share(0.75), self._x(last)), 0)
        if unit.shell == "J":
            x = self._x(self.middle)
            self.drawing.box((x - half, x + half), (-rim, rim), "BAFFLES")
            self.targets["middle_plate"] = (x, -0.4 * rim)

    def _holes(self, side: int) -> list[Point]:
        """Where nozzles open into this side of the shell."""
        on_shell = (each for each in self.nozzles if each.stream == self.unit.shell_stream)
        return [(n.x - n.bore / 2, n.x + n.bore / 2) for n in on_shell if n.side == side]

    def _shell(self) -> None:
        for side in (-1, 1):
            end = self.length + self.rear.shell_end
            for piece in self.axis.pieces(self.sheet, end, *self._holes(side)):
                self.drawing.box(piece, (side * self.bore, side * self.radius))
        self.targets["shell"] = (self._share(0.27), self.radius)

    def _body(self) -> None:
        self._shell()
        on_heads = [each for each in self.nozzles if each.stream == self.unit.tube_stream]
        for end, origin in ((self.front, 0.0), (self.rear, self._x(self.length))):
            own = (n for n in on_heads if n.outward == end.direction)
            end.draw(self.drawing, origin, [(each.side, each.bore) for each in own])
        is_dished, back = self.front.letter == "B", -self.front.length
        depth = 0.33 * self.radius if is_dished else self.front.cover / 2
        self.targets["heads"] = (back - depth, 0.72 * self.radius)
        edge = self.unit[self.unit.tubesheet_diameter] / 2
        self.targets["tubesheets"] = (
            self.sheet / 2,
            (edge + self.radius) / 2 if edge > self.radius else 0.9 * edge,
        )

    def _neck(self, bore: float) -> tuple[float, float, float]:
        """A nozzle's wall, and the thickness and the radius of its flange."""
        wall = min(self.radius - self.bore, bore / 8)
        return wall, min(2.5 * wall, 0.15 * self.radius), bore / 2 + wall + min(bore / 2, 4 * wall)

    def _axial_nozzle(self, nozzle: Nozzle) -> None:
        drawing, mm, half = self.drawing, self.mm, nozzle.bore / 2
        root = self._x(nozzle.x)
        face, (wall, lip, rim) = root + self.tail, self._neck(nozzle.bore)
        for n in (-1, 1):
            drawing.box((root, face - lip), (n * half, n * (half + wall)), "NOZZLES")
            drawing.box((face - lip, face), (n * half, n * rim), "NOZZLES")
        drawing.line((face, -half), (face, half), layer="NOZZLES")
        drawing.arrow((face + 2 * mm, 0), (face + 11 * mm, 0))
        for text, rise in ((nozzle.mark, 2), (nozzle.size, -4.5)):
            drawing.add(Label((face + 2 * mm, rise * mm), text))

    def mouth(self, nozzle: Nozzle) -> Point:
        """The middle of its flange's face."""
        if nozzle.side:
            return self._x(nozzle.x), nozzle.side * self._face(nozzle)
        return self._x(nozzle.x) + self.tail, 0.0

    def _root(self, nozzle: Nozzle) -> float:
        """How far from the axis its neck begins."""
        return self.flange if nozzle.x < 0 and self.front.letter == "D" else self.radius

    def _face(self, nozzle: Nozzle) -> float:
        return self.top

    def _nozzle(self, nozzle: Nozzle) -> None:
        drawing, mm, side = self.drawing, self.mm, nozzle.side
        x, half = self._x(nozzle.x), nozzle.bore / 2
        wall, lip, rim = self._neck(nozzle.bore)
        root, face = self._root(nozzle), self._face(nozzle)
        for n in (-1, 1):
            neck = (x + n * half, x + n * (half + wall))
            drawing.box(neck, (side * root, side * (face - lip)), "NOZZLES")
            drawing.box((neck[0], x + n * rim), (side * (face - lip), side * face), "NOZZLES")
        drawing.line((x - half, side * face), (x + half, side * face), layer="NOZZLES")
        inside = 0.85 * self.bore + (self.crown - self.radius) * (face > self.top)
        drawing.line((x, side * inside), (x, side * (face + mm)), layer="CENTRE")
        near, far = ((x, side * (face + n * mm)) for n in (2, 11))
        drawing.arrow(*((far, near) if nozzle.end == "inlet" else (near, far)))
        middle, align = side * (face + 6.5 * mm), (1 - nozzle.outward) / 2
        for text, rise in ((nozzle.mark, 0.7), (nozzle.size, -3.2)) if nozzle.size else ():
            drawing.add(Label((x + 2 * nozzle.outward * mm, middle + rise * mm), text, align))

    def _support_places(self) -> list[float]:
        shares = (0.25, 0.75) if len(self.axis.left_out) > 1 else (0.3, 0.7)
        return [self._share(share) for share in shares]

    def _supports(self) -> None:
        width = min(0.5 * self.radius, self.unit["tubes.exposed_length"] / 10)
        foot = -self.top + 0.1 * self.radius
        for x in self._support_places():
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
        for x in (each + n * _GAP * self.mm for each in self.axis.breaks for n in (0, 1)):
            self.drawing.line(*((x + dx, y) for dx, y in zigzag), layer="NOTES")

    def _end_spaces(self) -> list[tuple[Point, str]]:
        """The front one, and those that differ from it, with their names."""
        unit, run = self.unit, sorted(self.runs[-1])
        inlet, outlet = unit.end_space("inlet"), unit.end_space("outlet")
        is_inlet_in_front = unit.enters_in_front and unit.shell != "J"
        front, other = (inlet, outlet) if is_inlet_in_front else (outlet, inlet)
        spaces = [((self.sheet, self.sheet + unit[front]), front)]
        if front != other:
            half = unit["baffles.thickness"] / 2
            is_split = unit.shell == "J"
            stretch = (self.middle, run[0] - half) if is_split else (run[-1] + half, self.inner_end)
            spaces.append((stretch, other))
        return spaces

    def _spacing(self) -> list[Span]:
        """Between the last two baffles that are drawn with no break between them."""
        pairs = [p for p in itertools.pairwise(sorted(self.runs[-1])) if self.axis.shows(*p)]
        text = self.unit.text("baffles.spacing")
        return [((self._x(start), self._x(stop)), -self.radius, text) for start, stop in pairs[-1:]]

    def _first_rows(self) -> list[list[Span]]:
        """The dimensions above those of the tubes and the whole."""
        unit = self.unit
        spaces = [
            ((self._x(start), self._x(stop)), -self.radius, unit.text(name))
            for (start, stop), name in self._end_spaces()
        ]
        sheet = ((0.0, self.sheet), -self.flange, unit.text("shell.tubesheet"))
        return [[sheet, *spaces[1:]], spaces[:1], self._spacing()]

    def _lengths(self, ends: Point) -> None:
        rows = [
            *self._first_rows(),
            [((0.0, self._x(self.length)), -self.flange, self.unit.text("tubes.length"))],
            [(ends, 0.0, self.unit.text("overall_length"))],
        ]
        levels = (-self.top - n * self.mm for n in itertools.count(19, 6))
        for row in rows:
            if drawn := [each for each in row if each[0][1] > each[0][0]]:
                level = next(levels)
                for (start, stop), y, text in drawn:
                    self.drawing.add(Dimension((start, y), (stop, y), 0, level, text))

    def _diameters(self, beyond: float) -> None:
        is_other_size = self.rear.growth or self.rear.letter == "P"
        x = self._x(self.length) + (self.rear.shell_end if is_other_size else self.rear.length)
        for name, offset in (("shell.inner_diameter", 10), ("shell.outer_diameter", 18)):
            half, level = self.unit[name] / 2, beyond + offset * self.mm
            text = f"Ø{self.unit.text(name)}"
            self.drawing.add(Dimension((x, -half), (x, half), 1, level, text))

    def _end_view(self, x: float) -> None:
        drawing, centre = self.drawing, (x, 0.0)
        within = {"B": [self.radius], "D": [self.bore, 0.8 * self.bore]}.get(self.front.letter, [])
        drawing.add(*(Circles([centre], radius) for radius in (self.flange, *within)))
        if self.front.is_lettered and self.front.letter != "D":
            drawing.add(Circles([centre], (self.flange + self.radius) / 2, "CENTRE"))
        in_front = [each for each in self.nozzles if each.side and self._face(each) == self.top]
        for side in {nozzle.side for nozzle in in_front}:
            bore = max(nozzle.bore for nozzle in in_front if nozzle.side == side)
            self._nozzle_from_the_end(x, bore, side, (0, self.flange), self.top)
        foot, half = -self.top + 0.1 * self.radius, 0.85 * self.radius
        for n in (-1, 1):
            drawing.line((x + n * half, -math.sqrt(self.flange**2 - half**2)), (x + n * half, foot))
        drawing.box(
            (x - self.radius, x + self.radius), (foot, foot - 0.05 * self.radius), is_cut=False
        )
        if self.rear.growth:
            # The shell cover's flange shows behind the head, between the nozzles and the support.
            behind = self.flange + self.rear.growth
            neck = max(nozzle.bore / 2 + self._neck(nozzle.bore)[0] for nozzle in self.nozzles)
            above, below = (math.degrees(math.asin(min(n / behind, 1))) for n in (neck, half))
            drawing.add(Arc(centre, behind, 90 + above, 270 - below))
            drawing.add(Arc(centre, behind, below - 90, 90 - above))
        drawing.cross(centre, self.flange, self.top)
        level, text = -self.top - 19 * self.mm, f"Ø{self.unit.text('shell.flange_diameter')}"
        drawing.add(Dimension((x - self.flange, 0), (x + self.flange, 0), 0, level, text))

    def _nozzle_from_the_end(
        self, x: float, bore: float, side: int, behind: Point, face: float
    ) -> None:
        """It shows beyond the circle `behind`, given by the height of its centre and its radius."""
        wall, lip, rim = self._neck(bore)
        outer = bore / 2 + wall
        root = behind[0] + math.sqrt(max(behind[1] ** 2 - outer**2, 0))
        for n in (-1, 1):
            ends = ((x + n * outer, side * y) for y in (root, face - lip))
            self.drawing.line(*ends, layer="NOZZLES")
        height = (side * (face - lip), side * face)
        self.drawing.box((x - rim, x + rim), height, "NOZZLES", is_cut=False)

    def _balloons(self) -> None:
        """In one row and in the order of their parts along the axis, so that no leaders cross."""
        mm, earliest = self.mm, -math.inf
        for part, (x, y) in sorted(self.targets.items(), key=lambda item: item[1]):
            centre = (max(x - _ASIDE.get(part, 0) * mm, earliest), self.highest + 22 * mm)
            earliest = centre[0] + 10 * mm
            towards = math.degrees(math.atan2(y - centre[1], x - centre[0]))
            self.drawing.line(polar(centre, 4 * mm, towards), (x, y), layer="DIMENSIONS")
            dot = Arc((x, y), 0.5 * mm, 0, 360).points()
            self.drawing.add(Path(dot, "NOTES", "solid", True), Circles([centre], 4 * mm, "NOTES"))
            position = (centre[0], centre[1] - 1.75 * mm)
            self.drawing.add(Label(position, str(parts_of(self.unit).index(part) + 1), 0.5, 3.5))
