"""The two ends of the longitudinal section: tubesheets, heads and covers, by their TEMA letters.

In an end, u runs outward from the tubesheet's outer face, or from the tangent of the U-bends.
Loose rings and flanges are left white, so that they stand out from what they hold.
"""

import math
from collections.abc import Sequence

from hxdoc.figures.drawings.shapes import Drawing, Path, Point, cut_fill, polar
from hxdoc.figures.drawings.unit import Unit

# How much wider than the shell the cover round a split-ring floating head is, as a share.
_ENLARGEMENT = 0.12


class End:
    """`direction` is -1 in front and 1 at the rear."""

    def __init__(self, unit: Unit, direction: int) -> None:
        self.unit, self.direction = unit, direction
        self.letter = unit.tema[1 + direction]
        self.bore, self.radius = unit["shell.inner_diameter"] / 2, unit["shell.outer_diameter"] / 2
        self.flange, self.rim = unit["shell.flange_diameter"] / 2, unit["baffles.diameter"] / 2
        self.wall, self.sheet = self.radius - self.bore, unit["shell.tubesheet"]
        self.is_in_kettle = direction > 0 and unit.has_weir
        if self.is_in_kettle:
            self.length = unit["kettle.weir_position"] + unit["kettle.overflow_length"]
            self.length -= unit["tubes.length"]
        else:
            self.length = unit["heads.front_length" if direction < 0 else "heads.rear_length"]
        self.is_lettered = unit.construction.tema is not None
        self.ring = min(self.sheet, unit["heads.front_length"] / 6)
        self.cover = unit["heads.plate_thickness"] if unit.has("heads.plate_thickness") else 0.0
        if self.cover:
            self.ring = min(self.cover, unit["heads.front_length"] / 6)
        has_wider_cover = self.letter == "S" and self.is_lettered and not self.is_in_kettle
        self.growth = _ENLARGEMENT * self.radius * has_wider_cover

    @property
    def reach(self) -> float:
        """The outermost u."""
        if self.is_in_kettle:
            return self.length + self.unit["kettle.outer_diameter"] / 4
        if self.letter == "D":
            return self.length + 2 * self.cover
        return self.length + (self.cover if self.letter in "ACLNP" else self.radius / 2)

    @property
    def is_shell_flanged(self) -> bool:
        """Whether the shell is bolted to the front tubesheet, so that the bundle can be pulled."""
        front, rear = self.unit.tema[0], self.unit.tema[2]
        is_removable = front == "C" or (front in "AB" and rear not in "LMN")
        return self.direction < 0 and self.is_lettered and is_removable

    @property
    def shell_end(self) -> float:
        """The u at which the shell's own wall ends."""
        if self.letter == "U" or (self.letter == "S" and not self.is_lettered):
            return self.length
        own = {"P": 0, "S": -self.sheet - self.ring, "T": 0, "W": -0.75 * self.sheet}
        return own.get(self.letter, -self.sheet)

    @property
    def taken(self) -> float:
        """How much of the end space a flange on the shell keeps from a nozzle."""
        is_flanged = self.is_shell_flanged or (self.is_lettered and self.letter in "PSTW")
        return max(self.ring - self.shell_end - self.sheet, 0) if is_flanged else 0

    @property
    def has_axial_nozzle(self) -> bool:
        """A floating head that the stream leaves by can only do so along the axis."""
        return self.is_lettered and self.letter in "PST" and self.unit.has_odd_passes

    @property
    def nozzle_place(self) -> float:
        return self.length / 2 if self.letter in "ACDLN" else (self.length + self.ring) / 2

    def draw(self, drawing: Drawing, origin: float, openings: Sequence[tuple[int, float]]) -> None:
        """`openings` are the side and the bore of each nozzle; side 0 is the axis."""
        pen = _Pen(self, drawing, origin, openings)
        if self.is_in_kettle:
            pen.head_in_kettle()
            return
        {
            **dict.fromkeys("ABLM", pen.bolted_head),
            **dict.fromkeys("CN", pen.integral_channel),
            "D": pen.closure,
            "P": pen.packed_head,
            "S": pen.split_ring_head if self.is_lettered else pen.plain_floating_head,
            "T": pen.pull_through_head,
            "U": pen.shell_cover,
            "W": pen.lantern_ring,
        }[self.letter]()
        if self.is_shell_flanged:
            pen.flange(-self.sheet - self.ring, -self.sheet)


def dished_end(
    centre: Point, radius: float, depth: float, wall: float, mm: float, opening: float = 0
) -> list[Path]:
    """Its cut wall, bulging towards the sign of `depth`, round a hole of the radius `opening`."""

    def ellipse(inset: float, first: float, last: float) -> list[Point]:
        along, across = depth - math.copysign(inset, depth), radius - inset
        units = (polar((0, 0), 1, first + (last - first) * n / 30) for n in range(31))
        return [(centre[0] + along * c, centre[1] + across * s) for c, s in units]

    edge = math.degrees(math.asin(min(opening / radius, 0.95)))
    arcs = [(-90, -edge), (edge, 90)] if opening else [(-90, 90)]
    outlines = (ellipse(0, *arc) + ellipse(wall, *arc)[::-1] for arc in arcs)
    return [Path(each, fill=cut_fill(wall, mm), is_closed=True) for each in outlines]


class _Pen:
    """Draws one end. What it draws above the axis it mirrors below."""

    def __init__(
        self, end: End, drawing: Drawing, origin: float, openings: Sequence[tuple[int, float]]
    ) -> None:
        self.end, self.drawing, self.origin = end, drawing, origin
        self.openings = {side: bore / 2 for side, bore in openings}

    def _x(self, u: float) -> float:
        return self.origin + self.end.direction * u

    def _box(self, along: Point, across: Point, *, is_cut: bool = True) -> None:
        left, right = sorted(map(self._x, along))
        self.drawing.box((left, right), across, is_cut=is_cut)

    def _ring(self, along: Point, inner: float, outer: float, *, is_cut: bool = False) -> None:
        for side in (-1, 1):
            self._box(along, (side * inner, side * outer), is_cut=is_cut)

    def _plate(self, start: float, stop: float, radius: float) -> None:
        self._box((start, stop), (-radius, radius))

    def _tubesheet(self, radius: float) -> None:
        self._plate(-self.end.sheet, 0, radius)

    def _cylinder(self, start: float, stop: float, inner: float, outer: float) -> None:
        middle = self.end.nozzle_place
        for side in (-1, 1):
            half = self.openings.get(side)
            pieces = [(start, middle - half), (middle + half, stop)] if half else [(start, stop)]
            for piece in pieces:
                self._box(piece, (side * inner, side * outer))

    def _dish(self, u: float, radius: float, depth: float) -> None:
        end, opening = self.end, self.openings.get(0, 0)
        shape = (self._x(u), 0), radius, end.direction * depth, end.wall
        self.drawing.add(*dished_end(*shape, self.drawing.mm, opening))

    def _bolts(self, start: float, stop: float, radius: float | None = None) -> None:
        end, beyond = self.end, 1.2 * self.drawing.mm
        radius = radius or (end.radius + end.flange) / 2 + end.growth
        for side in (-1, 1) if end.is_lettered else ():
            ends = ((self._x(u), side * radius) for u in (start - beyond, stop + beyond))
            self.drawing.line(*ends, layer="DIMENSIONS")

    def _partitions(self, stop: float, bore: float, depth: float = 0) -> None:
        """They reach to `stop`, and on into a dished end that is `depth` deep."""
        half = self.end.wall / 2
        for y in self.end.unit.partitions(self.end.direction):
            further = depth * math.sqrt(max(1 - (y / bore) ** 2, 0))
            self._box((0, stop + further), (y - half, y + half))

    def flange(self, start: float, stop: float) -> None:
        self._ring((start, stop), self.end.radius, self.end.flange)

    def _bonnet(self, start: float) -> None:
        end = self.end
        self._cylinder(start, end.length, end.bore, end.radius)
        self._dish(end.length, end.radius, end.radius / 2)
        self.flange(start, start + end.ring)

    def _channel(self) -> None:
        end = self.end
        self._cylinder(0, end.length, end.bore, end.radius)
        self.flange(end.length - end.ring, end.length)
        self._plate(end.length, end.reach, end.flange)
        self._bolts(end.length - end.ring, end.reach)
        self._partitions(end.length, end.bore)

    def bolted_head(self) -> None:
        end = self.end
        if end.letter in "BM":
            self._bonnet(0)
            self._partitions(end.length, end.bore, end.bore / 2)
        else:
            self._channel()
            self.flange(0, end.ring)
        self._tubesheet(end.flange)
        self._bolts(-end.sheet - end.ring * end.is_shell_flanged, end.ring)

    def integral_channel(self) -> None:
        end = self.end
        self._channel()
        self._tubesheet(end.flange if end.is_shell_flanged else end.radius)
        if end.is_shell_flanged:
            self._bolts(-end.sheet - end.ring, 0)

    def closure(self) -> None:
        """A forged barrel, whose cover lies within it behind a shear ring."""
        end = self.end
        self._tubesheet(end.flange)
        self._cylinder(0, end.reach, end.bore, end.flange)
        back = end.length + end.cover
        self._plate(end.length, back, end.bore)
        self._ring((back, back + end.cover / 2), 0.8 * end.bore, (end.bore + end.flange) / 2)
        self._partitions(end.length, end.bore)

    def shell_cover(self) -> None:
        self._dish(self.end.length, self.end.radius, self.end.radius / 2)

    def plain_floating_head(self) -> None:
        """As records without type letters have it."""
        self.shell_cover()
        self._tubesheet(self.end.rim)
        self._dish(0, self.end.rim, self.end.rim / 2)

    def _floating_cover(self, outer: float) -> None:
        end = self.end
        inner = min(end.unit["shell.bundle_diameter"] / 2, end.rim - end.wall)
        self._tubesheet(end.rim)
        self._ring((0, end.ring), inner, outer)
        self._dish(end.ring, inner + end.wall, inner / 3 + end.wall)
        self._partitions(end.ring, inner, inner / 3)
        if half := self.openings.get(0):
            start = end.ring + inner / 3 * math.sqrt(max(1 - (half / inner) ** 2, 0))
            self._ring((start, end.reach), half, half + min(end.wall, half / 4), is_cut=True)

    def _bolted_shell_cover(self) -> None:
        end = self.end
        joint, radius, flange = end.shell_end, end.radius + end.growth, end.flange + end.growth
        self._ring((joint - end.ring, joint), end.radius, flange)
        self._ring((joint, joint + end.ring), radius, flange)
        self._bolts(joint - end.ring, joint + end.ring)
        self._cylinder(joint, end.length, end.bore + end.growth, radius)
        self._dish(end.length, radius, end.radius / 2)

    def split_ring_head(self) -> None:
        """The cover is clamped to a backing ring, and both are too wide for the shell."""
        end = self.end
        outer, back = end.bore + 0.7 * end.growth, -end.sheet - 0.6 * end.ring
        self._bolted_shell_cover()
        self._floating_cover(outer)
        self._ring((back, -end.sheet), end.unit["shell.bundle_diameter"] / 2, outer)
        self._bolts(back, end.ring, (end.rim + outer) / 2)

    def pull_through_head(self) -> None:
        """The cover is bolted to the tubesheet, and both pass through the shell."""
        self._bolted_shell_cover()
        self._floating_cover(self.end.rim)

    def head_in_kettle(self) -> None:
        """The kettle itself is the shell cover."""
        end = self.end
        if end.letter != "U":
            self._floating_cover(end.rim)
        if end.letter == "S":
            back = -end.sheet - 0.6 * end.ring
            self._ring((back, -end.sheet), end.unit["shell.bundle_diameter"] / 2, end.rim)

    def packed_head(self) -> None:
        """The tubesheet's skirt slides in a packing box, and carries a slip-on flange."""
        end = self.end
        ring, inner, gland = end.ring, end.rim - end.wall, (end.radius + end.flange) / 2
        self._tubesheet(end.rim)
        self._cylinder(0, end.length, inner, end.rim)
        self.flange(-ring, ring)
        self._ring((0, ring), end.rim, end.radius, is_cut=True)
        self._ring((ring, 1.5 * ring), end.rim, (end.radius + gland) / 2)
        self._ring((1.5 * ring, 2.3 * ring), end.rim, end.flange)
        self._bolts(-ring, 2.3 * ring)
        self._ring((end.length - ring, end.length), end.rim, end.flange)
        if half := self.openings.get(0):
            self._ring((end.length, end.reach), half, end.flange, is_cut=True)
        else:
            self._plate(end.length, end.reach, end.flange)
        self._bolts(end.length - ring, end.reach)
        self._partitions(end.length, inner)

    def lantern_ring(self) -> None:
        """The tubesheet slides in two packings, with a vented ring between them."""
        end = self.end
        near, far = end.shell_end, -0.25 * end.sheet
        self._tubesheet(end.rim)
        self.flange(near - end.ring, near)
        self._ring((near, far), end.rim, (end.radius + end.flange) / 2 - end.wall / 2)
        self._bonnet(far)
        self._bolts(near - end.ring, far + end.ring)
        self._partitions(end.length, end.bore, end.bore / 2)
