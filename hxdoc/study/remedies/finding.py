"""Finds the least change that passes some checks and fails no other that passed."""

import itertools
import math
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from hxdoc.calc.measures import COUNT
from hxdoc.study.remedies.axes import Axis, Rank
from hxdoc.study.remedies.trials import DELIVERED, Confirmed, Misses, Point, Trials
from hxdoc.study.remedies.unit import CheckOf

# The ratios at which an input is first tried: alone, and with another.
_ALONE = (1.04, 1.1, 1.2, 1.35, 1.6, 2, 2.8, 4, 6.3, 10)
_IN_PAIRS = (1.07, 1.2, 1.45, 1.9, 2.7, 4, 10)
# Below this change of a stated input, no key is added and the unit is not rearranged.
_SMALL_CHANGE = math.log(1.3)
_MOST_BRACKETS, _POINTS_IN_BRACKET = 3, 50
_MOST_PAIRS, _POINTS_ACROSS, _MOST_ZOOMS = 10, 10, 4
_MOST_REARRANGED, _MOST_ATTEMPTS = 2, 5
_NOISE = 1e-7
_IMPOSSIBLE = CheckOf("", "")


def change_of(point: Point) -> float:
    """The logarithm of the ratio of the larger value to the smaller, summed over the inputs."""
    return sum(axis.notches[position].change for axis, position in point)


class Finder:
    """Screenings propose a change, and only a traced run of the changed file accepts it.

    Where the two disagree, the screenings of those inputs are shifted by the difference.
    """

    def __init__(self, trials: Trials, axes: Sequence[Axis], goal: Collection[CheckOf]) -> None:
        self._trials, self._axes, self._goal = trials, axes, set(goal)
        self._may_fail = trials.unit.checks("fail").keys() - self._goal
        if any(each.name in trials.unit.trace(each.variant).own_checks for each in goal):
            # The user's own check may be the very one that asks for less.
            self._may_fail |= {each for each in trials.present if each.name in DELIVERED}
        self._anchors: dict[tuple[Axis, ...], Confirmed] = {}
        self._barred: set[tuple[Axis, ...]] = set()

    def find(self) -> Confirmed | None:
        best = None
        for _ in range(_MOST_ATTEMPTS):
            point = self._propose()
            if point is None or (best and best.point == point):
                break
            axes, rough = _axes_of(point), self._trials.screened[point]
            exact = self._trials.confirm(point)
            assert rough
            failing = self._failing_in(exact.misses) if exact else set()
            if not exact or (failing and failing.isdisjoint(rough.misses)):
                self._barred.add(axes)  # for a reason that no screening shows
                continue
            self._anchors[axes] = exact
            if not failing:
                best = exact
        return best

    # What the screenings say

    def _failing_in(self, misses: Misses) -> set[CheckOf]:
        return {check for check, miss in misses.items() if miss > 0} - self._may_fail

    def _misses(self, point: Point) -> Misses | None:
        """None for a point that is impossible, or that was not screened."""
        axes, rough = _axes_of(point), self._trials.screened.get(point)
        if not rough or axes in self._barred:
            return None
        anchor = self._anchors.get(axes)
        exact = anchor.misses if anchor else self._trials.present
        if known := self._trials.confirmed.get(point):
            return {check: known.misses.get(check, 0) for check in rough.misses}
        there = self._trials.screened.get(anchor.point if anchor else ())
        misses = dict(rough.misses)
        for check in misses.keys() & exact.keys() & (there.misses.keys() if there else set()):
            if there and abs(error := exact[check] - there.misses[check]) > _NOISE:
                misses[check] += error
        return misses

    def _failing(self, point: Point) -> set[CheckOf]:
        misses = self._misses(point)
        return {_IMPOSSIBLE} if misses is None else self._failing_in(misses)

    def _least(self, points: Iterable[Point | None]) -> Point | None:
        """One that brings no new warning goes before any that does."""

        def order(point: Point) -> tuple[bool, float]:
            if exact := self._trials.confirmed.get(point):
                warned = exact.unit.checks("warn").keys() - self._trials.unit.checks("warn").keys()
                return bool(warned), change_of(point)
            rough = self._trials.screened[point]
            return bool(rough and rough.is_warned), change_of(point)

        return min(filter(None, points), key=order, default=None)

    def _propose(self) -> Point | None:
        for rank in Rank:
            ranked = [axis for axis in self._axes if axis.rank == rank]
            earlier = [axis for axis in self._axes if axis.rank <= rank]
            if not ranked:
                continue
            stated = self._alone([axis for axis in ranked if _is_direct(axis)])
            if stated and change_of(stated) <= _SMALL_CHANGE:
                return stated
            others = [axis for axis in ranked if not _is_direct(axis)]
            pair = None if stated else self._in_pairs(list(filter(_is_direct, earlier)))
            best = stated or pair
            for axis in sorted(others, key=lambda axis: axis.notches[0].change):
                below = change_of(best) if best else math.inf
                if axis.notches[0].change < below:
                    best = self._least([best, self._indirect(axis, others, below)])
            if best := best or self._rearranged(earlier):
                return best
        return None

    # One input

    def _screen(self, points: Iterable[Point]) -> None:
        points = list(points)
        is_first = not self._trials.screened
        self._trials.screen(points)
        present = self._trials.screened.get(())
        # A rough run knows no `duty`, but `area_margin` stands for it.
        unseen = self._goal - (present.misses.keys() if present else set())
        if is_first and any(each.name != "duty" or unseen == self._goal for each in unseen):
            self._trials.screen_exactly()
            self._trials.screen(points)

    def _alone(self, axes: Sequence[Axis], fixed: Point = ()) -> Point | None:
        """Each of the inputs in turn, with any change that is `fixed` already."""
        self._screen((*fixed, (axis, at)) for axis in axes for at in _positions(axis, _ALONE))
        return self._narrow(axes, fixed)

    def _indirect(self, axis: Axis, others: Sequence[Axis], below: float) -> Point | None:
        """An input that needs a design of its own, in each direction or even for each value."""
        if not axis.changes_steps:
            ways = [each for each in others if each.key == axis.key]
            return self._alone(ways)
        self._screen(())
        gap = self._gap(())
        for position in _positions(axis, _ALONE if axis.measure is COUNT else _ALONE[1::2]):
            self._screen([point := ((axis, position),)])
            if self._misses(point) is None and axis.notches[position].change < below:
                continue
            gap, before = self._gap(point), gap
            if not 0 < gap < before or axis.notches[position].change >= below:
                break
        return self._narrow([axis])

    def _gap(self, point: Point) -> float:
        """How far the point is from passing the checks that are to be mended."""
        misses = self._misses(point)
        if misses is None:
            return math.inf
        return sum(max(misses.get(check, 0), 0) for check in sorted(self._goal))

    def _narrow(self, axes: Sequence[Axis], fixed: Point = ()) -> Point | None:
        """Closes in on the first value that passes, until the one before it is known to fail."""
        while True:
            found = {axis: self._first_passing(axis, fixed) for axis in axes}
            passing = ((*fixed, (axis, at)) for axis, (at, _) in found.items() if at is not None)
            best = self._least(passing)
            bound = change_of(best[-1:]) if best else math.inf
            brackets = sorted(
                ((axis, span) for axis, (_, span) in found.items() if span),
                key=lambda each: each[0].notches[each[1][0]].change,
            )
            brackets = [each for each in brackets if each[0].notches[each[1][0]].change < bound]
            # The best one's own bracket must be among them, however many lie before it.
            brackets.sort(key=lambda each: not (best and each[0] is best[-1][0]))
            points = [
                (*fixed, (axis, at))
                for axis, span in brackets[:_MOST_BRACKETS]
                for at in _spread(span, 1 if axis.changes_steps else _POINTS_IN_BRACKET)
            ]
            self._screen(points)
            if not any(point in self._trials.screened for point in points):
                return best

    def _first_passing(self, axis: Axis, fixed: Point) -> tuple[int | None, range]:
        """That of the screened positions, and the first span before it where another might."""
        tried = sorted(
            point[-1][1]
            for point in self._trials.screened
            if point and point[-1][0] is axis and point[:-1] == fixed
        )
        span, last, failed = range(0), -1, self._failing(fixed)
        for at in tried:
            failing = self._failing((*fixed, (axis, at)))
            # Where one check starts to fail as another ends, both may pass in between.
            is_open = failing.isdisjoint(failed) and not (failing and _IMPOSSIBLE in failed)
            if is_open and failing == {_IMPOSSIBLE}:
                is_open = last >= 0 and self._gap((*fixed, (axis, last))) < self._gap(fixed) / 2
            span = span or (range(last + 1, at) if is_open else range(0))
            if not failing:
                return at, span
            last, failed = at, failing
        return None, span

    # Two inputs

    def _in_pairs(self, axes: Sequence[Axis]) -> Point | None:
        grids = [
            tuple(zip(pair, positions, strict=True))
            for pair in self._promising(axes)
            for positions in itertools.product(*(_positions(axis, _IN_PAIRS) for axis in pair))
        ]
        self._screen(grids)
        best = self._least(point for point in grids if not self._failing(point))
        return self._zoom(best) if best else None

    def _rearranged(self, axes: Sequence[Axis]) -> Point | None:
        """Other passes, rows or shells that mend one check, with an input that mends the rest."""
        failed = self._failing(())
        helping = {
            point[0][0].key: point
            for point in sorted(self._trials.screened, key=change_of, reverse=True)
            if len(point) == 1 and point[0][0].changes_steps and point[0][0] in axes
            if _IMPOSSIBLE not in self._failing(point) and failed - self._failing(point)
        }
        direct = list(filter(_is_direct, axes))
        nearest = sorted(helping.values(), key=change_of)[:_MOST_REARRANGED]
        return self._least(self._alone(direct, point) for point in nearest)

    def _promising(self, axes: Sequence[Axis]) -> list[tuple[Axis, Axis]]:
        """The pairs that come nearest to passing if the effects of their inputs add up."""
        present = self._misses(())
        if present is None:
            return []
        checks = sorted(present.keys() - self._may_fail)
        start = np.array([present[check] for check in checks])
        effects, is_cut_short = {}, {}
        for axis in axes:
            found = [self._misses(((axis, at),)) for at in _positions(axis, _ALONE)]
            rows = [[each.get(check, 0) for check in checks] for each in found if each is not None]
            effects[axis] = np.array([start, *rows]) - start
            is_cut_short[axis] = None in found
        gap = np.maximum(start, 0).sum()
        scores = {}
        for first, second in itertools.combinations(axes, 2):
            if (first.variant, first.key) != (second.variant, second.key):
                gaps = np.maximum(start + effects[first][:, None] + effects[second], 0).sum(axis=2)
                helps = gaps.min() < min(gaps[0].min(), gaps[:, 0].min(), gap / 2) - _NOISE
                # One input may also make room for the other, as a larger shell does for tubes.
                if helps or is_cut_short[first] or is_cut_short[second]:
                    scores[first, second] = (not helps, round(float(gaps.min()), 6))
        return sorted(scores, key=lambda pair: scores[pair])[:_MOST_PAIRS]

    def _zoom(self, best: Point) -> Point:
        """Finer and finer grids around the best pair, until neither input can go one step back."""
        axes = _axes_of(best)
        spans = [range(min(len(axis.notches), 2 * at + 2)) for axis, at in best]
        for _ in range(_MOST_ZOOMS):
            rows = [
                sorted({*_spread(span, _POINTS_ACROSS), at, max(at - 1, 0)})
                for span, (_, at) in zip(spans, best, strict=True)
            ]
            grid = [tuple(zip(axes, each, strict=True)) for each in itertools.product(*rows)]
            self._screen(grid)
            before = best
            best = min((best, *(each for each in grid if not self._failing(each))), key=change_of)
            if best == before and all(len(span) <= _POINTS_ACROSS for span in spans):
                break
            reaches = [max(len(span) // _POINTS_ACROSS + 1, 4) for span in spans]
            spans = [
                range(max(at - reach, 0), min(at + reach, len(axis.notches)))
                for (axis, at), reach in zip(best, reaches, strict=True)
            ]
        return best


def _axes_of(point: Point) -> tuple[Axis, ...]:
    return tuple(axis for axis, _ in point)


def _is_direct(axis: Axis) -> bool:
    """Whether an array can stand in for the input, in the design as it is."""
    return axis.is_stated and not axis.changes_steps


def _positions(axis: Axis, ratios: Iterable[float]) -> list[int]:
    """Of the first values that reach these ratios, or else of the last."""
    changes = [notch.change for notch in axis.notches]
    found = np.searchsorted(changes, np.log(list(ratios)) - 1e-9)
    return sorted({*np.minimum(found, len(changes) - 1).tolist()})


def _spread(span: range, count: int) -> list[int]:
    """All of the span, or so many positions evenly inside it."""
    if len(span) <= count:
        return list(span)
    return [span[len(span) * number // (count + 1)] for number in range(1, count + 1)]
