"""The general arrangement of a kettle. y runs from the bundle's axis, and its bottom is flat."""

import itertools
import math

import numpy as np

from hxdoc.figures.drawings import places
from hxdoc.figures.drawings.arrangement import AXIAL_ROOM, WIDTH, Arrangement, Span
from hxdoc.figures.drawings.axis import Axis
from hxdoc.figures.drawings.heads import dished_end
from hxdoc.figures.drawings.places import Nozzle
from hxdoc.figures.drawings.shapes import (
    SCALES,
    Arc,
    Dimension,
    Label,
    Path,
    Point,
    cut_fill,
)
from hxdoc.figures.drawings.unit import Unit

_HEIGHT, _PORT_ROOM, _LABEL_ROOM = 110.0, 22.0, 25.0  # of paper
_SCALES = (*SCALES, 1 / 15, 1 / 25, 1 / 30, 1 / 40)


def arrangement_of(unit: Unit, *, may_break: bool) -> Arrangement:
    """That of any shell."""
    return (KettleArrangement if unit.shell == "K" else Arrangement)(unit, may_break=may_break)


class KettleArrangement(Arrangement):
    """`floor` and `roof` are the inside of the enlarged shell, and `wide` its ends along x."""

    def __init__(self, unit: Unit, *, may_break: bool) -> None:
        self.wall, self.floor = unit["kettle.wall"], -unit["shell.inner_diameter"] / 2
        self.roof = self.floor + unit["kettle.diameter"]
        self.level = self.floor + unit["kettle.level"]
        self.outside, self.centre = unit["kettle.outer_diameter"] / 2, (self.floor + self.roof) / 2
        self.wide, self.cone = places.enlarged_shell(unit), unit["kettle.cone_length"]
        self._lettered: list[Point] = []
        super().__init__(unit, may_break=may_break)

    @property
    def highest(self) -> float:
        return max(self.top, self.crown + 0.45 * self.radius)

    @property
    def crown(self) -> float:
        return self.roof + self.wall

    @property
    def half_width(self) -> float:
        return max(self.flange, self.outside)

    def _choose_scale(self, may_break: bool) -> tuple[float, Axis]:
        """With nozzles all along, it takes a scale between the usual ones and no break."""
        whole = self.unit["overall_length"] + self.tail + 2 * self.half_width
        width = WIDTH - _PORT_ROOM - AXIAL_ROOM * self.rear.has_axial_nozzle
        largest = min(width / whole, _HEIGHT / (self.highest + self.top))
        return max((each for each in _SCALES if each <= largest), default=SCALES[-1]), Axis()

    def _support_places(self) -> list[float]:
        end = self.unit["kettle.weir_position"] if self.unit.has_weir else self.inner_end
        return [self.sheet + share * (end - self.sheet) for share in (0.2, 0.8)]

    def _root(self, nozzle: Nozzle) -> float:
        if nozzle.stream != self.unit.shell_stream:
            return super()._root(nozzle)
        return self.wall + (self.roof if nozzle.side > 0 else self.bore)

    def _face(self, nozzle: Nozzle) -> float:
        is_for_vapour = nozzle.stream == self.unit.shell_stream and nozzle.side > 0
        return self.highest if is_for_vapour else self.top

    def _shell(self) -> None:
        drawing, wall, (start, stop) = self.drawing, self.wall, self.wide
        ends = [(self.sheet, start - self.cone, start)]
        if not self.unit.has_weir:
            ends.append((self.length + self.rear.shell_end, stop + self.cone, stop))
        for each in ends:
            self._cone(*each)
        for side, inside in ((-1, self.floor), (1, self.roof)):
            for piece in self.axis.pieces(start, stop, *self._holes(side)):
                drawing.box(piece, (inside, inside + side * wall))
        if self.unit.has_weir:
            centre, depth = (stop, self.centre), self.outside / 2
            drawing.add(*dished_end(centre, self.outside, depth, wall, drawing.mm))
            weir = self.unit["kettle.weir_position"]
            drawing.box((weir, weir + wall), (self.floor, self.level), "BAFFLES")
            self.targets["weir"] = (weir + wall / 2, self.level / 2)
        self._liquid()
        share = 0.7
        x = start - (1 - share) * self.cone
        self.targets["shell"] = (x, self.bore + share * (self.roof - self.bore) + wall)

    def _cone(self, sheet: float, narrow: float, wide: float) -> None:
        """With the port between it and the tubesheet."""
        drawing, wall = self.drawing, self.wall
        for side in (-1, 1):
            drawing.box((sheet, narrow), (side * self.bore, side * self.radius))
        drawing.box((narrow, wide), (self.floor, self.floor - wall))
        inside = [(narrow, self.bore), (wide, self.roof)]
        outline = inside + [(x, y + wall) for x, y in reversed(inside)]
        drawing.add(Path(outline, fill=cut_fill(wall, drawing.mm), is_closed=True))
        drawing.line((wide, self.unit["shell.bundle_diameter"] / 2), inside[1], layer="NOTES")

    def _liquid(self) -> None:
        """Its surface meets the cone, or the tubesheet where it is lower than the port's top."""
        start, stop = self.wide
        reach = self.cone * (self.roof - self.level) / (self.roof - self.bore)
        ends = [start - reach, stop + reach]
        if self.level <= self.bore:
            ends = [self.sheet, self.inner_end]
        if self.unit.has_weir:
            ends[1] = self.unit["kettle.weir_position"]
        self._along(ends[0], ends[1], self.level, "LEVEL")
        mm, x = self.mm, min(ends[1], stop) - 4 * self.mm
        mark = [(x, self.level), *((x + n * 1.3 * mm, self.level + 2.2 * mm) for n in (-1, 1))]
        self.drawing.add(Path(mark, "NOTES", is_closed=True))
        if self.roof - self.level > 4.5 * mm and x - start > _LABEL_ROOM * mm:
            self.drawing.add(Label((x - 2.5 * mm, self.level + mm), self.unit.word("level"), 1))
            self._lettered.append((x - _LABEL_ROOM * mm, x + 2 * mm))

    def _balloons(self) -> None:
        """The leaders keep clear of the vapour outlets and of the words, as far as they can."""
        mm, outlets = self.mm, [each for each in self.nozzles if each.mark == "N4"]
        taken = list(self._lettered)
        for each in outlets:
            x, rim = each.x, self._neck(each.bore)[2]
            taken.append((x - rim - 2 * mm, x + max(rim, _LABEL_ROOM * mm * bool(each.size))))
        first = outlets[0].x - self._neck(outlets[0].bore)[2]
        self.targets["fittings"] = (first, self.highest)
        fixed = [self.targets[part][0] for part in ("tubesheets", "shell", "fittings")]

        def room(x: float) -> float:
            is_taken = any(low < x < high for low, high in taken)
            return min(abs(x - other) for other in fixed) * (1e-6 if is_taken else 1)

        for part, along in (
            ("baffles", self.runs[0]),
            ("tie_rods", np.linspace(self.sheet, self.runs[0][-1], 30)[1:-1]),
            ("tubes", np.linspace(self.sheet, self.inner_end, 40)[1:-1]),
        ):
            fixed.append(float(max(along, key=room)))
            self.targets[part] = (fixed[-1], self.targets[part][1])
        super()._balloons()

    def _first_rows(self) -> list[list[Span]]:
        unit, (start, stop) = self.unit, self.wide

        def span(low: float, high: float, name: str) -> Span:
            return (low, high), -self.radius, unit.text(name)

        sheet = ((0.0, self.sheet), -self.flange, unit.text("shell.tubesheet"))
        rows = [
            [sheet, *self._spacing()],
            [span(start - self.cone, start, "kettle.cone_length")],
            [span(start, stop, "kettle.cylinder_length")],
        ]
        if unit.has_weir:
            rows[1].append(span(unit["kettle.weir_position"], stop, "kettle.overflow_length"))
        return rows

    def _diameters(self, beyond: float) -> None:
        unit, mm, x = self.unit, self.mm, self.wide[1]
        weir = unit["kettle.weir_position"] if unit.has_weir else x
        text = unit.text("kettle.level")
        self.drawing.add(Dimension((x, self.floor), (weir, self.level), 1, beyond + 7 * mm, text))
        for name, offset in (("kettle.diameter", 14), ("kettle.outer_diameter", 21)):
            low, high = ((x, self.centre + n * unit[name] / 2) for n in (-1, 1))
            self.drawing.add(Dimension(low, high, 1, beyond + offset * mm, f"Ø{unit.text(name)}"))
        low, high = ((-self.front.length, n * self.bore) for n in (-1, 1))
        text = f"Ø{unit.text('shell.inner_diameter')}"
        self.drawing.add(Dimension(low, high, 1, -self.front.reach - (_PORT_ROOM - 4) * mm, text))

    def _end_view(self, x: float) -> None:
        super()._end_view(x)
        drawing, outside = self.drawing, self.outside
        head = max(n.bore for n in self.nozzles if n.stream != self.unit.shell_stream)

        def is_hidden(point: Point) -> bool:
            across, y = point[0] - x, point[1]
            is_behind_nozzle = abs(across) < head / 2 and y < self.top
            return math.hypot(across, y) < self.flange or is_behind_nozzle

        steps = (Arc((x, self.centre), outside, n, n).points()[0] for n in range(-90, 271))
        for hidden, points in itertools.groupby(steps, is_hidden):
            if not hidden and len(arc := list(points)) > 1:
                drawing.line(*arc)
        reach = outside + 3 * self.mm
        drawing.line((x - reach, self.centre), (x + reach, self.centre), layer="CENTRE")
        if self.highest > self.top:
            bore = self.unit.nozzle(self.unit.shell_stream, "outlet")[0]
            self._nozzle_from_the_end(x, bore, 1, (self.centre, outside), self.highest)
