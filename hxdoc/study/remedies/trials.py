"""Runs a unit with changed inputs: many roughly at once, or one as its report would."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Outcome
from hxdoc.calc.limits import magnitude_of
from hxdoc.calc.options import Options
from hxdoc.calc.record import CLAIMED
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.design.reader import DesignFile
from hxdoc.equipment.kinds import SCHEMAS, run_procedure
from hxdoc.own.steps import work_own_steps
from hxdoc.rating.tables import TwoStreams
from hxdoc.streams.exchange import DUTY
from hxdoc.study.chapters import run_with_studies
from hxdoc.study.costs import add_costs
from hxdoc.study.remedies.axes import Axis
from hxdoc.study.remedies.unit import CheckOf, Unit

# Each changed input, with the position of its new value.
Point: TypeAlias = tuple[tuple[Axis, int], ...]
# By how much each check is missed; zero or less where it is met.
Misses: TypeAlias = dict[CheckOf, float]

MOST_SCREENINGS, MOST_CONFIRMATIONS = 30, 8
# Where the duty or the flow is a result, a unit that does much less has not been mended.
DELIVERED, LEAST_DELIVERED = (DUTY, "stream.mass_flow"), 0.95
_BARELY = 1e-12


class Screened(NamedTuple):
    misses: Misses
    is_warned: bool


class Confirmed(NamedTuple):
    point: Point
    unit: Unit
    misses: Misses


class Trials:
    """Remembers each run. Its work is bounded by counts, so that any machine finds the same."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.screened: dict[Point, Screened | None] = {}
        self.confirmed: dict[Point, Confirmed | None] = {}
        self.screenings = 0
        self._warned = unit.checks("warn").keys()
        has_own = any(unit.file.variants[name].check for name in unit.calcs)
        self._options = Options(is_quick=not has_own, is_screening=True, is_ranking=True)
        self.present = self._misses_of(unit)

    def screen(self, points: Iterable[Point]) -> None:
        """One array for all points that can share a design."""
        families: dict[Point, list[Point]] = defaultdict(list)
        for point in dict.fromkeys(((), *points)):
            if point not in self.screened:
                families[_family(point)].append(point)
        for family, members in families.items():
            if self.screenings < MOST_SCREENINGS:
                self.screened |= zip(members, self._screen(family, members), strict=True)

    def screen_exactly(self) -> None:
        """From now on with the segments and all results, which some checks cannot do without."""
        self._options = Options(is_ranking=True)
        self.screened.clear()

    def confirm(self, point: Point, *, is_free: bool = False) -> Confirmed | None:
        """The design file with these changes, read and traced anew; none if it is impossible.

        One that `is_free` is run even after the most that a search may have.
        """
        if point not in self.confirmed and (is_free or len(self.confirmed) < MOST_CONFIRMATIONS):
            self.confirmed[point] = None
            try:
                file = self._read(point)
                calcs = {
                    name: Calculation(Trace(self.unit.trace(name).catalog))
                    for name in self.unit.calcs
                }
                for name, calc in calcs.items():
                    run_with_studies(file.variants[name], calc, draws=False)
                    work_own_steps(calc, file.variants[name])
            except Exception:  # as in `_screen`
                return None
            changed = Unit(file, calcs)
            self.confirmed[point] = Confirmed(point, changed, self._misses_of(changed))
        return self.confirmed.get(point)

    def _read(self, point: Point) -> DesignFile:
        file = self.unit.file
        overrides = [*file.overrides, *(_override(file, *each) for each in point)]
        return DesignFile(
            file.path, SCHEMAS, overrides, file.content, replace(file.files, opened=[])
        )

    def _screen(self, family: Point, points: Sequence[Point]) -> Sequence[Screened | None]:
        try:
            file = self._read(family) if family else self.unit.file
            self.screenings += 1
            with np.errstate(all="ignore"):
                calcs = self._run(file, points)
                columns = self._columns(calcs)
        except Exception:  # a design that nobody asked for must not end the one that was
            return [None] * len(points)
        refused, warned = np.zeros((2, len(points)), dtype=bool)
        for variant, calc in calcs.items():
            refused |= calc.refused
            for name, outcome in calc.outcomes.items():
                if outcome.severity == "warn" and (variant, name) not in self._warned:
                    warned |= outcome.missed
        misses = {check: np.broadcast_to(each, len(points)) for check, each in columns.items()}
        return [
            None
            if refused[row]
            else Screened({check: float(each[row]) for check, each in misses.items()}, warned[row])
            for row in range(len(points))
        ]

    def _run(self, file: DesignFile, points: Sequence[Point]) -> dict[str, Calculation]:
        arrays: dict[tuple[str, str, str], Magnitude] = {}
        for row, point in enumerate(points):
            for axis, position in point:
                if not axis.changes_steps:
                    present = np.full(len(points), axis.present.magnitude)
                    column = arrays.setdefault((axis.variant, axis.key, axis.name), present)
                    column[row] = axis.notches[position].magnitude
        calcs: dict[str, Calculation] = {}
        for variant in self.unit.calcs:
            design = file.variants[variant]
            overrides = {
                name: column
                for (of, key, name), column in arrays.items()
                if of == variant or (of == self.unit.owner and key not in design.stated)
            }
            calc = Calculation(None, overrides, self._options)
            rating = run_procedure(design, calc, calcs.get(self.unit.owner))
            calcs[variant] = calc
            if design.check:
                # Own names may hide hxdoc's, which an off-design variant is yet to take over.
                kept = calc.values
                calc.values = dict(kept)
                if rating and isinstance(design, TwoStreams) and design.costs:
                    add_costs(calc, design.costs, rating.exchange, rating.surface)
                work_own_steps(calc, design)
                calc.values = kept
        return calcs

    def _misses_of(self, unit: Unit) -> Misses:
        return {check: float(each) for check, each in self._columns(unit.calcs).items()}

    def _columns(self, calcs: Mapping[str, Calculation]) -> dict[CheckOf, Magnitude]:
        columns = {}
        for variant, calc in calcs.items():
            for name, outcome in calc.outcomes.items():
                if outcome.severity == "fail" and not name.startswith(CLAIMED):
                    columns[CheckOf(variant, name)] = _miss(outcome)
            before = self.unit.calcs[variant]
            for name in DELIVERED:
                if name in before and name in calc:
                    share = calc[name].magnitude / before[name].magnitude
                    columns[CheckOf(variant, name)] = np.nan_to_num(LEAST_DELIVERED - share)
        return columns


def key_of(file: DesignFile, axis: Axis) -> str:
    """The input's key as `--set` and the design file spell it."""
    if len(file.variants) == 1:
        return axis.key
    name = axis.variant if _is_plain(axis.variant) else json.dumps(axis.variant, ensure_ascii=False)
    return f"variants.{name}.{axis.key}"


def _is_plain(variant: str) -> bool:
    return not {".", "="} & {*variant} and variant == variant.strip()


def _override(file: DesignFile, axis: Axis, position: int) -> str:
    key, typed = key_of(file, axis), axis.typed(position)
    if len(file.variants) == 1 or _is_plain(axis.variant):
        return f"{key}={typed}"
    return f"variants={{{key.removeprefix('variants.')} = {json.dumps(typed)}}}"


def _family(point: Point) -> Point:
    """What the design must state before arrays can stand in for the point's values."""
    return tuple(
        (axis, position if axis.changes_steps else 0)
        for axis, position in point
        if axis.changes_steps or not axis.is_stated
    )


def _miss(outcome: Outcome) -> Magnitude:
    """Mostly the logarithm of a ratio, in which a rough run's error stays about the same."""
    miss = np.float64(-np.inf if outcome.limits != (None, None) else 0)
    for end, sign in zip(outcome.limits, (-1, 1), strict=True):
        if end is not None and outcome.subject:
            found, limit = outcome.subject.magnitude, magnitude_of(end)
            is_linear = outcome.subject.measure is measures.FRACTION
            ratio = np.log(np.maximum(found, _BARELY) / np.maximum(limit, _BARELY))
            apart = np.where(is_linear | (np.asarray(limit) <= 0), found - limit, ratio)
            miss = np.maximum(miss, np.nan_to_num(sign * apart))
    return np.where(outcome.missed, np.maximum(miss, _BARELY), np.minimum(miss, 0))
