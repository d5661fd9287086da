"""Where the tubes stand. The calculation counts these tubes and the figures draw them."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hxdoc.calc.value import Magnitude

Points: TypeAlias = NDArray[np.float64]

# A centre this near an edge, in pitches, lies on it. Sizes are typed to about 0.01 mm.
_ON_EDGE = 5e-4
_FAR = 1e6
_ROOT_3, _ROOT_2 = math.sqrt(3), math.sqrt(2)
# Two lattice vectors of one pitch. The shell stream crosses along y, so rows run along x.
_LATTICES = {
    30: ((1, 0), (1 / 2, _ROOT_3 / 2)),
    45: ((1 / _ROOT_2, 1 / _ROOT_2), (-1 / _ROOT_2, 1 / _ROOT_2)),
    60: ((0, 1), (_ROOT_3 / 2, 1 / 2)),
    90: ((1, 0), (0, 1)),
}


# No tube stands nearer than this to the middle of a pass lane, in pitches.
_HALF_LANE = 0.7
# The heights, in radii, of the lanes on and above the axis that part a circle into equal bands.
_LANE_HEIGHTS = {
    1: (),
    2: (0.0,),
    3: (0.265,),
    4: (0.0, 0.404),
    5: (0.158, 0.492),
    6: (0.0, 0.265, 0.553),
    7: (0.112, 0.343, 0.599),
    8: (0.0, 0.198, 0.404, 0.635),
}


class Passes(NamedTuple):
    """What a layout must leave room for.

    `bend` is the smallest radius of a U-tube, or zero for straight tubes. `shell` is the TEMA
    letter. No centre lies further than `height` from the middle row.
    """

    number: int = 1
    bend: float = 0.0
    shell: str = "E"
    height: float = math.inf

    @property
    def has_upright_lane(self) -> bool:
        """It parts each band into two passes. In an F shell it takes the long baffle."""
        is_quartered = self.number > 2 and self.number % 2 == 0 and self.shell != "X"
        return is_quartered or self.shell == "F"


class Lane(NamedTuple):
    """The line on which the coordinate `axis` (0 for x, 1 for y) equals `position`."""

    axis: int
    position: float


_ONE_PASS = Passes()


@dataclass(frozen=True)
class Layout:
    """Tube centres in metres from the shell axis.

    One that `is_tight` leaves its lanes no room. One that `is_squeezed` stands for an irregular
    layout, and has less than the stated pitch.
    """

    centres: Points
    pitch: float
    angle: int
    lanes: tuple[Lane, ...] = ()
    is_tight: bool = False
    is_squeezed: bool = False

    @property
    def count(self) -> int:
        return len(self.centres)

    @cached_property
    def radii(self) -> Points:
        return np.hypot(self.centres[:, 0], self.centres[:, 1])

    @cached_property
    def centre_diameter(self) -> float:
        """The circle through the centres of the outermost tubes."""
        return 2 * float(self.radii.max())

    def rounded_centres(self) -> list[list[float]]:
        """As a record stores them, with no negative zero."""
        centres: list[list[float]] = (np.round(self.centres, 7) + 0.0).tolist()
        return centres

    def fits(self, centre_diameter: float) -> bool:
        return self.centre_diameter <= centre_diameter + 2 * _ON_EDGE * self.pitch

    def squeezed_into(self, centre_diameter: float) -> "Layout":
        if self.fits(centre_diameter):
            return self
        scale = centre_diameter / self.centre_diameter
        lanes = tuple(Lane(lane.axis, lane.position * scale) for lane in self.lanes)
        shrunk = replace(self, centres=self.centres * scale, pitch=self.pitch * scale)
        return replace(shrunk, lanes=lanes, is_squeezed=True)

    def tubes_by_pass(self) -> list[int]:
        """From the top, down one side of an upright lane and up the other."""
        return list(self._pass_counts)

    @cached_property
    def _pass_counts(self) -> list[int]:
        heights = [lane.position for lane in self.lanes if lane.axis == 1]
        x, y = self.centres.T
        # Tubes on a lane, as only a tight layout has them, go to either side in turn.
        nudge = np.where(np.arange(self.count) % 2, 1e-9, -1e-9)
        number = len(heights) - np.searchsorted(heights, y + nudge)
        bands = len(heights) + 1
        if len(heights) < len(self.lanes):
            number, bands = np.where(x + nudge < 0, number, 2 * bands - 1 - number), 2 * bands
        return np.bincount(number, minlength=bands).tolist()  # type: ignore[no-any-return]

    def imbalance(self) -> float:
        counts = np.array(self.tubes_by_pass())
        return float(np.abs(counts / counts.mean() - 1).max())

    def open_lane(self, tube: float) -> float:
        """The clear width of the lane that runs with the shell stream."""
        if self.is_tight or all(lane.axis == 1 for lane in self.lanes):
            return 0.0
        return 2 * float(np.abs(self.centres[:, 0]).min()) - tube

    def rows(self) -> tuple[Points, NDArray[np.int_]]:
        """The height and the tube count of each row across the flow, from the top."""
        heights, counts = np.unique(np.round(self.centres[:, 1], 9) + 0.0, return_counts=True)
        return heights[::-1], counts[::-1]

    def free_widths(self, shell: float, tube: float) -> Points:
        """Of each row: its chord less its tubes, and less what narrower diagonal gaps take."""
        heights, counts = self.rows()
        across = {45: _ROOT_2, 60: _ROOT_3}.get(self.angle, 1) * self.pitch
        narrowing = max(across - tube - 2 * (self.pitch - tube), 0)
        chords = 2 * np.sqrt(np.maximum(shell**2 / 4 - heights**2, 0))
        widths: Points = chords - counts * tube - (counts - 1) * narrowing
        return widths

    @property
    def tubes_per_column(self) -> float:
        return self.count / len(np.unique(np.round(self.centres[:, 0], 9) + 0.0))

    def _share_beyond(self, distances: Points, edge: float) -> Points:
        """1 for each tube beyond the edge, and a half for one centred on it."""
        excess = (distances - edge) / self.pitch
        return np.where(np.abs(excess) <= _ON_EDGE, 0.5, excess > 0)

    def window_shares(self, edge: float) -> Points:
        """How far each tube is in one of the two windows cut at `edge` from the axis."""
        return self._share_beyond(np.abs(self.centres[:, 1]), edge)

    def outside_shares(self, diameter: float) -> Points:
        return self._share_beyond(self.radii, diameter / 2)

    def ring_numbers(self) -> NDArray[np.int_]:
        """Each tube's hexagonal ring around the tube on the axis; -1 if there is none."""
        if self.angle not in (30, 60) or self.radii.min() > _ON_EDGE * self.pitch:
            return np.full(self.count, -1)
        steps = self.centres @ np.linalg.inv(_LATTICES[self.angle]) / self.pitch
        first, second = np.rint(steps).astype(int).T
        return np.max(np.abs([first, second, first + second]), axis=0)  # type: ignore[no-any-return]

    def rings_between(self, inner_diameter: float, outer_diameter: float) -> dict[int, int]:
        """The tube count of each whole ring whose corners lie between two circles."""
        first = math.floor(inner_diameter / 2 / self.pitch + _ON_EDGE) + 1
        last = math.floor(outer_diameter / 2 / self.pitch + _ON_EDGE)
        numbers, counts = np.unique(self.ring_numbers(), return_counts=True)
        return {
            int(ring): int(count)
            for ring, count in zip(numbers, counts, strict=True)
            if first <= ring <= last and count == 6 * ring
        }


@lru_cache(maxsize=1024)
def lay_out(
    count: int, pitch: float, angle: int, centre_diameter: float, passes: Passes = _ONE_PASS
) -> Layout:
    """The `count` innermost tubes of a lattice, clear of any pass lanes if they fit so.

    A tube stands on the axis unless only a shifted lattice fits in `centre_diameter`. If none
    does, the one that comes nearest is returned.
    """
    height = passes.height / pitch
    if passes.number > 1:
        options = _with_lanes(count, pitch, angle, passes)
        if fitting := [each for each in options if each.fits(centre_diameter)]:
            return _evenest(fitting)
        tight = lay_out(count, pitch, angle, centre_diameter, Passes(height=passes.height))
        return replace(tight, lanes=options[0].lanes, is_tight=True)
    layouts = []
    for shift in _shifts(angle):
        layouts.append(Layout(_innermost(count, angle, shift, height) * pitch, pitch, angle))
        if layouts[-1].fits(centre_diameter):
            return layouts[-1]
    # Successive baffles are cut alike, so a maker who packs tighter keeps a row on the axis.
    return min(layouts[:2], key=lambda layout: layout.centre_diameter)


def _evenest(layouts: list[Layout]) -> Layout:
    return min(layouts, key=Layout.imbalance) if len(layouts) > 1 else layouts[0]


def _with_lanes(count: int, pitch: float, angle: int, passes: Passes) -> list[Layout]:
    """One layout for each choice of the rows nearest to where the level lanes belong."""
    row = {30: _ROOT_3 / 2, 45: 1 / _ROOT_2, 60: 1 / 2, 90: 1}[angle]
    cell = _ROOT_3 / 2 if angle in (30, 60) else 1
    radius = math.sqrt(count * cell / math.pi) + 0.15 * passes.number
    bands = passes.number // 2 if passes.has_upright_lane else passes.number
    heights = [share * radius for share in _LANE_HEIGHTS[bands]]
    bend, height = round(passes.bend / pitch, 9), passes.height / pitch
    if height < radius:
        # Without its windows the bundle is no circle, so its own tubes are shared out.
        levels = _innermost(count, angle, (0, 0), height)[:, 1]
        above = np.arange(math.ceil(bands / 2), bands) / bands
        heights = [0.0 if at == 0.5 else float(np.quantile(levels, at)) for at in above]
        radius = _reach(count, height)
    # Rounded up, so that layouts of about one size share their lattice.
    reach = 2 ** math.ceil(math.log2(radius + passes.number + 2 * bend + 2))
    nearest = [dict.fromkeys((math.floor(each / row), math.ceil(each / row))) for each in heights]
    # U-tubes bend over the middle lane: the level one, or else the upright one.
    bent_over = Lane(int(passes.number < 6 and bands > 1), 0.0)
    layouts = []
    for rows in itertools.product(*nearest):
        below = [-each for each, ideal in zip(rows, heights, strict=True) if ideal]
        lanes = [Lane(1, each * row + 0.0) for each in sorted([*below, *rows])][: bands - 1]
        if passes.has_upright_lane:
            lanes.append(Lane(0, 0.0))
        places = _within(_places(angle, tuple(lanes), bent_over, bend, reach), height)
        scaled = tuple(Lane(lane.axis, lane.position * pitch) for lane in lanes)
        layouts.append(Layout(_first(count, places) * pitch, pitch, angle, scaled))
    return layouts


@lru_cache(maxsize=256)
def _places(
    angle: int, lanes: tuple[Lane, ...], bent_over: Lane, bend: float, reach: int
) -> Points:
    """The places clear of the lanes, in pitches, innermost first."""
    free = _lattice(angle, (0, 0), reach)
    free = free[np.hypot(*free.T) <= reach]
    for lane in lanes:
        half = max(_HALF_LANE, bend) if lane == bent_over else _HALF_LANE
        free = free[np.abs(free[:, lane.axis] - lane.position) >= half - 1e-9]
    mirrored, other = np.round(free, 9).T[[bent_over.axis, 1 - bent_over.axis]]
    # A partly filled outer circle takes pairs that mirror each other across that lane.
    order = np.lexsort((mirrored, other, np.abs(mirrored), np.round(np.hypot(*free.T), 7)))
    return np.take(free, order, axis=0)


def _within(points: Points, height: float) -> Points:
    return points if math.isinf(height) else points[np.abs(points[:, 1]) <= height + _ON_EDGE]


def _first(count: int, places: Points) -> Points:
    """Tubes that find no place stand so far out that their layout fits no shell."""
    if len(places) >= count:
        return places[:count]
    return np.concatenate([places, np.full((count - len(places), 2), _FAR)])


def _reach(count: int, height: float) -> float:
    """A radius, in pitches, that holds so many within `height`, if that is a fair part of it."""
    circle = math.sqrt(count / math.pi) + 2
    return circle if height >= circle else min(circle + count / max(2 * height, 1), 4 * circle)


@lru_cache(maxsize=4096)
def capacity(pitch: float, angle: int, centre_diameter: float, passes: Passes = _ONE_PASS) -> int:
    """How many fit with a tube on the axis, as in tube count tables; with lanes, in pairs."""
    if centre_diameter < 0:
        return 0
    if passes.number == 1:
        return _holds(pitch, angle, centre_diameter, (0, 0), passes.height)
    # Thin bands differ much with one row more or less, so there even passes come before the count.
    has_thin_bands = not passes.has_upright_lane or math.isfinite(passes.height)
    return 2 * _pairs(pitch, angle, centre_diameter, passes, only_evenest=has_thin_bands)


def _pairs(
    pitch: float, angle: int, centre_diameter: float, passes: Passes, *, only_evenest: bool
) -> int:
    without_lanes = capacity(pitch, angle, centre_diameter, Passes(height=passes.height))
    fitting, too_many = 0, without_lanes // 2 + 1
    while too_many - fitting > 1:
        pairs = (fitting + too_many) // 2
        options = _with_lanes(2 * pairs, pitch, angle, passes)
        if only_evenest:
            options = [_evenest(options)]
        fits = any(each.fits(centre_diameter) for each in options)
        fitting, too_many = (pairs, too_many) if fits else (fitting, pairs)
    return fitting


def most_regular(pitch: float, angle: int, centre_diameter: float, passes: Passes) -> int:
    """The largest count that `lay_out` fits, shifted lattices included and clear of the lanes."""
    if passes.number == 1:
        sizes = pitch, angle, centre_diameter
        return max(_holds(*sizes, shift, passes.height) for shift in _shifts(angle))
    most = 2 * _pairs(pitch, angle, centre_diameter, passes, only_evenest=False)
    options = _with_lanes(most + 1, pitch, angle, passes)
    takes_odd_tube = not passes.bend and any(each.fits(centre_diameter) for each in options)
    return most + 1 if takes_odd_tube else most


def most_possible(pitch: Magnitude, centre_diameter: Magnitude, height: Magnitude) -> Magnitude:
    """No layout at all puts more centres a pitch apart into the circle, within `height`.

    This is Oler's bound for a convex region: 2/√3 of its area, half its perimeter, and one.
    """
    radius = np.maximum(centre_diameter, 1e-9) / 2 / pitch
    arc = np.arcsin(np.clip(height / pitch / radius, 0, 1))
    area = radius**2 * (2 * arc + np.sin(2 * arc))
    return np.floor(2 / _ROOT_3 * area + 2 * radius * (arc + np.cos(arc)) + 1)


def _holds(
    pitch: float, angle: int, centre_diameter: float, shift: tuple[float, float], height: float
) -> int:
    radius = centre_diameter / 2 / pitch + _ON_EDGE
    places = _within(_lattice(angle, shift, max(radius, 0)), height / pitch)
    return int(np.sum(np.hypot(*places.T) <= radius))


def _shifts(angle: int) -> tuple[tuple[float, float], ...]:
    """The axis on a tube, between two tubes, or amid the tubes of a cell."""
    return (0, 0), (1 / 2, 0), (1 / 3, 1 / 3) if angle in (30, 60) else (1 / 2, 1 / 2)


def _lattice(angle: int, shift: tuple[float, float], radius: float) -> Points:
    return _rhombus(angle, shift, math.ceil(radius * 2 / _ROOT_3) + 1)


@lru_cache(maxsize=32)
def _rhombus(angle: int, shift: tuple[float, float], reach: int) -> Points:
    """The places up to `reach` steps along each lattice vector."""
    steps = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1).T
    points: Points = (steps + np.array(shift)) @ np.array(_LATTICES[angle])
    return points


@lru_cache(maxsize=256)
def _innermost(count: int, angle: int, shift: tuple[float, float], height: float) -> Points:
    points = _within(_lattice(angle, shift, _reach(count, height)), height)
    x, y = np.round(points, 9).T
    # A partly filled outer circle takes opposite pairs, nearest the middle row first.
    order = np.lexsort((y, x * y, np.abs(y), np.round(np.hypot(*points.T), 7)))
    return _first(count, points[order])


def for_each(function: Callable[..., float], *magnitudes: Magnitude) -> Magnitude:
    """A count for every candidate, worked out once for each distinct geometry."""
    columns = np.broadcast_arrays(*magnitudes)
    if not columns[0].shape:
        numbers = [float(column) for column in columns]
        return np.float64(math.nan if any(map(math.isnan, numbers)) else function(*numbers))
    distinct, index = np.unique(
        np.stack([column.ravel() for column in columns], axis=1), axis=0, return_inverse=True
    )
    results = [np.nan if np.isnan(row).any() else function(*row.tolist()) for row in distinct]
    return np.array(results)[index].reshape(columns[0].shape)[()]
