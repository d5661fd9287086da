"""The roots of an own equation, over all the values that its unknown might have."""

import math
from collections.abc import Callable, Iterable
from time import monotonic

import numpy as np

from hxdoc.calc.measures import TEMPERATURE, Measure
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude, spoken
from hxdoc.design.mistakes import mistake

LONGEST_SOLVING = 20.0  # s
_PER_DECADE, _WITHIN_LIMITS, _HALVINGS = 12, 400, 45
_NO_JUMP = 1e-6  # of the residual at the ends of a bracket
_MOST_LISTED = 4

Limits = tuple[float, float]
UNLIMITED: Limits = (-math.inf, math.inf)


class Clock:
    """Stops the solving of an equation that takes too long."""

    def __init__(self) -> None:
        self._end = monotonic() + LONGEST_SOLVING

    def check(self) -> None:
        if monotonic() > self._end:
            cause = f"solving the equation takes more than {LONGEST_SOLVING:g} s"
            raise mistake(cause, "narrow it with `between`, or simplify it")


def _ladder(measure: Measure, limits: Limits) -> Magnitude:
    if limits != UNLIMITED:
        low, high = limits
        spread = np.geomspace(low, high, _WITHIN_LIMITS) if low > 0 else np.array([])
        return np.union1d(np.linspace(low, high, _WITHIN_LIMITS), spread)
    if measure is TEMPERATURE:
        return np.geomspace(1, 1e5, 5 * 4 * _PER_DECADE)
    positive = np.logspace(-12, 14, 26 * _PER_DECADE + 1)
    return np.concatenate([-positive[::-1], [0], positive])


def scan(
    residual: Callable[[Magnitude], Magnitude], measure: Measure, limits: Limits
) -> list[float]:
    """`residual` takes an array, and is NaN where the equation has no value."""
    rungs = _ladder(measure, limits)
    is_real = np.isfinite(residual(rungs))
    # A root may lie between the last rung with a value and the end of a table or a range.
    edges = np.flatnonzero(is_real[:-1] != is_real[1:])[:_MOST_LISTED]
    inside, outside = rungs[edges + ~is_real[edges]], rungs[edges + is_real[edges]]
    for _ in range(_HALVINGS if edges.size else 0):
        middle = (inside + outside) / 2
        has_value = np.isfinite(residual(middle))
        inside, outside = np.where(has_value, middle, inside), np.where(has_value, outside, middle)
    rungs = np.union1d(rungs, inside)
    values = residual(rungs)
    found = list(rungs[values == 0])
    if (gaps := np.flatnonzero(np.sign(values[:-1]) * np.sign(values[1:]) < 0)).size:
        positions = find_root(residual, rungs[gaps], rungs[gaps + 1]).position
        largest = _NO_JUMP * np.minimum(np.abs(values[gaps]) + np.abs(values[gaps + 1]), 1e300)
        found += list(positions[np.abs(residual(positions)) <= largest])
    return sorted(map(float, found))


def chosen(
    roots: Iterable[float], name: str, measure: Measure, limits: Limits
) -> tuple[float, list[float]]:
    """The only root within the limits, or without any the only one above zero; and the others."""
    distinct: list[float] = []
    for root in sorted(roots):
        if not distinct or not math.isclose(root, distinct[-1], rel_tol=1e-7):
            distinct.append(root)
    wanted = [root for root in distinct if limits[0] <= root <= limits[1]]
    if limits == UNLIMITED:
        wanted = [root for root in wanted if root > 0] or wanted
    if not wanted:
        where = "" if limits == UNLIMITED else " between these limits"
        raise mistake(
            f"no value of {name}{where} satisfies the equation", "check the equation and its inputs"
        )
    if len(wanted) > 1:
        listed = ", ".join(spoken(root, measure) for root in wanted[:_MOST_LISTED])
        more = " and more" if len(wanted) > _MOST_LISTED else ""
        fix = "choose one with between = [lowest, highest]"
        raise mistake(f"the equation has several roots: {listed}{more}", fix)
    return wanted[0], [root for root in distinct if root != wanted[0]]
