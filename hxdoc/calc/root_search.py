"""Finds, untraced, the value of one unknown at which two amounts become equal."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.measures import Measure
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude, either

# What is offered and what is needed, in a trial that holds the unknown.
Sides: TypeAlias = Callable[[Calculation], tuple[Magnitude, Magnitude]]

_Trials: TypeAlias = list[tuple[Magnitude, Magnitude, Magnitude]]

_RUNGS_PER_DECADE = 2
_TRIALS_SHOWN = 8
# A scan starts from finer rungs, and in each round cuts its most promising gaps into parts.
_SCANNED_PER_DECADE, _ROUNDS, _GAPS_PER_ROUND, _PARTS = 4, 4, 6, 4
_MOST_ROOTS = 5
_NO_JUMP = 0.01  # a larger residual at a change of sign is a jump, and not a root
_SAME_ROOT = 0.01  # decades
# A search near a first answer: its first step in decades, and the noise of its iterated residual.
_FIRST_STEP, _NOISE = 0.03, 1e-9
_GUESSES_PER_HALVING = 4


@dataclass(frozen=True)
class Unknown:
    """The unknown is `at(x)`, with x going from the first power of ten in `decades` to the last.

    If x `is_whole`, the smallest that is possible and offers enough is found. If it
    `may_repeat`, there can be several roots, and the first that is a possible design is found.
    """

    name: str
    measure: Measure
    decades: tuple[int, int]
    at: Callable[[Magnitude], Magnitude] = lambda x: x
    is_whole: bool = False
    may_repeat: bool = False


@dataclass(frozen=True)
class Search:
    """`trials` holds some values tried, and the last, with what was offered and needed.

    Where nothing is `found`, they are those of the whole range. `roots` counts the possible
    designs that a scan met, and `other` is the x of the next where there is more than one.
    """

    position: Magnitude
    found: Magnitude
    trials: _Trials
    roots: Magnitude = 1
    other: Magnitude = np.nan


def search(calc: Calculation, unknown: Unknown, sides: Sides) -> Search:
    """Climbs a ladder of values to the first change of sign, and narrows that down.

    A trial that would be refused still counts if it gives numbers. The root may then be an
    impossible design, and the traced pass names the true reason.
    """
    trials: _Trials = []
    residual = _residual(calc, unknown, sides, trials)
    first, last = unknown.decades
    if unknown.is_whole:
        count, found = _smallest_count(residual, 10**last)
        return _counted(residual, count, found, trials)
    roots, other = 1, np.nan
    found = np.False_
    if unknown.may_repeat:
        low, high, found, roots, other = _scan(calc, unknown, sides)
    if not found.any():
        low, high, found = _climb(residual, first, last)
    if not found.any():
        return Search(10.0**low, found, trials)
    trials.clear()
    root = find_root(residual, 10.0**low, 10.0**high)
    return Search(root.position, found, _first_and_last(trials), roots, other)


def search_near(calc: Calculation, unknown: Unknown, sides: Sides, start: Magnitude) -> Search:
    """As `search`, in few trials, for costly sides and a root that lies near x = `start`."""
    trials: _Trials = []
    residual = _residual(calc, unknown, sides, trials)
    if unknown.is_whole:
        count, found = _count_near(residual, start, 10 ** unknown.decades[1])
        return _counted(residual, count, found, trials)
    low, high, found = _widen(residual, np.log10(start), sorted(unknown.decades))
    if not found.any():
        return Search(start, found, trials)
    trials.clear()
    root = find_root(residual, 10.0**low, 10.0**high, _NOISE)
    return Search(root.position, found, _first_and_last(trials))


def _residual(
    calc: Calculation, unknown: Unknown, sides: Sides, trials: _Trials
) -> Callable[[Magnitude], Magnitude]:
    known: dict[float, tuple[Magnitude, Magnitude, Magnitude]] = {}

    def attempt(x: Magnitude) -> tuple[Magnitude, Magnitude, Magnitude]:
        trial, offered, needed = _try(calc, unknown, sides, x)
        if unknown.is_whole:
            offered = np.where(trial.refused, 0, offered)[()]
        return trial[unknown.name].magnitude, offered, needed

    def residual(x: Magnitude) -> Magnitude:
        with np.errstate(all="ignore"):
            if np.ndim(x):
                trials.append(attempt(x))
            else:
                trials.append(known.get(float(x)) or known.setdefault(float(x), attempt(x)))
            return _excess(*trials[-1][1:])

    return residual


def _counted(
    residual: Callable[[Magnitude], Magnitude], count: Magnitude, found: Magnitude, trials: _Trials
) -> Search:
    if np.all(found):
        residual(count)
        del trials[:-_TRIALS_SHOWN]
    return Search(count, found, trials)


def _first_and_last(trials: _Trials) -> _Trials:
    return [*trials[:-1][: _TRIALS_SHOWN - 1], trials[-1]]


def _widen(
    residual: Callable[[Magnitude], Magnitude], start: Magnitude, decades: list[int]
) -> tuple[Magnitude, Magnitude, Magnitude]:
    """Steps out from `start`, each time on the more promising side, to a change of sign."""
    low = high = start
    at_low = at_high = residual(10.0**start)
    step = _FIRST_STEP
    goes_up: Magnitude = np.False_
    found = at_low == 0
    while np.any(is_open := ~found & ((low > decades[0]) | (high < decades[1]))):
        goes_up = np.where(at_low == at_high, ~goes_up, np.abs(at_high) < np.abs(at_low))
        goes_up = (goes_up & (high < decades[1])) | (low <= decades[0])
        edge, at_edge = np.where(goes_up, high, low), np.where(goes_up, at_high, at_low)
        power = np.clip(edge + np.where(goes_up, step, -step), decades[0], decades[1])[()]
        there = residual(10.0**power)
        crossed = is_open & (there * at_edge <= 0)
        low, high = np.where(crossed, edge, low), np.where(crossed, edge, high)
        low, at_low = (
            np.where(is_open & ~goes_up, *pair) for pair in ((power, low), (there, at_low))
        )
        high, at_high = (
            np.where(is_open & goes_up, *pair) for pair in ((power, high), (there, at_high))
        )
        found, step = found | crossed, 1.6 * step
    return low[()], high[()], found


def _count_near(
    residual: Callable[[Magnitude], Magnitude], start: Magnitude, most: int
) -> tuple[Magnitude, Magnitude]:
    """Takes what is offered to grow with the count, and halves the gap now and then."""
    short: Magnitude = np.float64(0)
    enough, count = short + np.inf, start
    for trial in itertools.count(1):
        excess = residual(count)
        is_open = (enough - short > 1) & (short < most)
        short = either(is_open & ~(excess >= 0), count, short)
        enough = either(is_open & (excess >= 0), count, enough)
        if not np.any((enough - short > 1) & (short < most)):
            break
        with np.errstate(all="ignore"):
            guess = np.fmin(count * (1 - excess) / (1 + excess), 2 * count)
        if trial % _GUESSES_PER_HALVING == 0:
            guess = np.where(np.isinf(enough), 2 * guess - count, (short + enough) / 2)
        count = np.minimum(np.maximum(np.minimum(np.ceil(guess), enough - 1), short + 1), most)[()]
    return np.minimum(enough, most), np.isfinite(enough)


def _try(
    calc: Calculation, unknown: Unknown, sides: Sides, x: Magnitude
) -> tuple[Calculation, Magnitude, Magnitude]:
    trial = calc.trial(calc.options.for_search())
    trial.found(unknown.name, unknown.at(x), unknown.measure, "root")
    return trial, *sides(trial)


def _excess(offered: Magnitude, needed: Magnitude) -> Magnitude:
    return (offered - needed) / (np.abs(offered) + np.abs(needed))


def _climb(
    residual: Callable[[Magnitude], Magnitude], first: int, last: int
) -> tuple[Magnitude, Magnitude, Magnitude]:
    """The powers of ten around the first change of sign, and whether there is one."""
    low: Magnitude = np.float64(first)
    high, found = low, np.False_
    previous = np.nan
    for rung in np.linspace(first, last, abs(last - first) * _RUNGS_PER_DECADE + 1):
        current = residual(10.0**rung)
        crossed = ~found & (previous * current <= 0)
        low = np.where(crossed, rung - np.sign(last - first) / _RUNGS_PER_DECADE, low)[()]
        high = np.where(crossed, rung, high)[()]
        found, previous = found | crossed, current
        if found.all():
            break
    return low, high, found


class _Points(NamedTuple):
    """Along the first axis. `refusal` numbers the reason for it, and is 0 for a possible design."""

    power: Magnitude
    excess: Magnitude
    refusal: Magnitude


def _scan(calc: Calculation, unknown: Unknown, sides: Sides) -> tuple[Magnitude, ...]:
    """As `_climb`, for the best root of the whole range; then `roots` and `other` of `Search`."""
    shape = calc.shape
    reasons: dict[str, int] = {}

    def at_once(power: Magnitude) -> tuple[Magnitude, Magnitude]:
        with np.errstate(all="ignore"):
            trial, offered, needed = _try(calc, unknown, sides, 10.0**power)
            excess = _excess(offered, needed) + np.zeros_like(power)
        refusal = np.zeros_like(power)
        for key, refused in trial.refusals.items():
            refusal = np.where(refused, reasons.setdefault(key, len(reasons) + 1), refusal)
        return excess, refusal

    def probe(powers: Magnitude) -> _Points:
        # One design tries all values in one pass; candidates already fill the arrays.
        results = np.stack([at_once(row) for row in powers], axis=1) if shape else at_once(powers)
        return _Points(powers, results[0], results[1])

    first, last = unknown.decades
    count = abs(last - first) * _SCANNED_PER_DECADE + 1
    points = probe(np.linspace(np.full(shape, first), np.full(shape, last), count))
    for _ in range(_ROUNDS):
        promise = _promise(points)
        gaps = np.argsort(-promise, axis=0, kind="stable")[:_GAPS_PER_ROUND]
        start, end = (np.take_along_axis(points.power, gaps + i, 0) for i in (0, 1))
        more = probe(np.concatenate(np.linspace(start, end, _PARTS + 1)[1:-1]))
        merged = [np.concatenate(pair) for pair in zip(points, more, strict=True)]
        order = np.argsort(merged[0] * (last - first), axis=0)
        points = _Points(*(np.take_along_axis(each, order, 0) for each in merged))

    crosses = points.excess[:-1] * points.excess[1:] <= 0
    is_possible = (points.refusal[:-1] == 0) | (points.refusal[1:] == 0)
    most = int(np.clip(crosses.sum(axis=0).max(), 1, _MOST_ROOTS))
    gaps = np.argsort(np.where(crosses, ~is_possible, 2), axis=0, kind="stable")[:most]
    low, high = (np.take_along_axis(points.power, gaps + i, 0) for i in (0, 1))
    crosses = np.take_along_axis(crosses, gaps, 0)
    if most == 1:
        return low[0], high[0], crosses[0], 1, np.nan

    roots = probe(np.log10(find_root(lambda x: probe(np.log10(x)).excess, 10**low, 10**high)[0]))
    is_root = crosses & (np.abs(roots.excess) < _NO_JUMP)
    is_design = is_root & (roots.refusal == 0)

    def best(of: Magnitude, score: Magnitude) -> Magnitude:
        return np.take_along_axis(of, np.argmax(score, axis=0)[np.newaxis], 0)[0]

    score = 1 * crosses + is_root + is_design
    is_new = np.abs(np.diff(roots.power, axis=0, prepend=np.inf)) > _SAME_ROOT
    others = is_design & is_new & (np.abs(roots.power - best(roots.power, score)) > _SAME_ROOT)
    other = 10.0 ** best(roots.power, others)
    return best(low, score), best(high, score), crosses.any(axis=0), 1 + others.sum(axis=0), other


def _promise(points: _Points) -> Magnitude:
    """How likely each gap is to hide a root: near zero for its slope, or at an edge of validity."""
    excess, refusal = points.excess, points.refusal
    change = np.nan_to_num(np.abs(np.diff(excess, axis=0)))
    around = np.concatenate([change[:1], change, change[-1:]])
    change = np.maximum.reduce([around[:-2], change, around[2:]])
    distance = np.nan_to_num(np.fmin(np.abs(excess[:-1]), np.abs(excess[1:])), nan=1)
    nearness = change / (change + distance + 1e-12)
    is_possible = (refusal[:-1] == 0) | (refusal[1:] == 0)
    is_edge = refusal[:-1] != refusal[1:]
    promise = np.where(is_edge, np.maximum(nearness, 0.7), nearness * np.where(is_possible, 1, 0.3))
    # A wide gap comes before the parts of one that has been cut already.
    return promise * np.abs(np.diff(points.power, axis=0)) ** 0.2


def _smallest_count(
    residual: Callable[[Magnitude], Magnitude], most: int
) -> tuple[Magnitude, Magnitude]:
    """Doubles until there is enough, then halves the gap."""
    short: Magnitude = np.float64(0)
    enough = short + np.inf
    while np.any(is_open := (enough - short > 1) & (short < most)):
        doubled = np.clip(2 * short, 1, most)
        count = np.where(np.isinf(enough), doubled, np.ceil((short + enough) / 2))[()]
        suffices = residual(count) >= 0
        short = np.where(is_open & ~suffices, count, short)[()]
        enough = np.where(is_open & suffices, count, enough)[()]
    return np.minimum(enough, most), np.isfinite(enough)
