"""The least or greatest value of a result over the segments, and the ranges that it misses."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from hxdoc.calc.calculation import Calculation, Outcome
from hxdoc.calc.limits import Limits
from hxdoc.calc.value import Magnitude, Value
from hxdoc.rating.segments import ALL


def record(calc: Calculation, name: str, like: Value, local: Magnitude, *, is_least: bool) -> Value:
    """A step for the extreme of `local`, whose first axis runs over the places."""
    extreme = (np.fmin if is_least else np.fmax).reduce(local, axis=0)
    if np.ndim(like.magnitude) < np.ndim(local):
        extreme = np.where(np.isfinite(extreme), extreme, like.magnitude)
    with calc.part("least" if is_least else "greatest", is_inline=True):
        return calc.own(name) or calc.found(
            name, extreme, like.measure, "integral", sentence="extreme"
        )


def check_ranges(
    calc: Calculation, trial: Calculation, shape: tuple[int, ...], at_means: Mapping[str, Outcome]
) -> None:
    """Warns of each range that the segments worked in `trial` miss, and the means do not."""
    warned = set()
    for name, (missed, _, subject, limits) in trial.judged:
        check = name.rpartition(f"{ALL}.")[2]
        if not name.startswith("range.") or not subject or not np.any(missed):
            continue
        known = (at_means.get(f"range.{each}") for each in (check, calc.named(check)))
        is_new = ~np.any(
            np.broadcast_arrays(False, *(each.missed for each in known if each)), axis=0
        )
        local = np.broadcast_to(subject.magnitude, shape)
        for is_least, end in (
            (True, Limits(limits.at_least)),
            (False, Limits(None, limits.at_most)),
        ):
            holds = is_new & (missed & end.missed_by(local)).any(axis=0)
            if (check, is_least) in warned or not np.any(holds):
                continue
            warned.add((check, is_least))
            calc.when(holds, partial(_warn, calc, check, subject, local, limits, is_least))


def _warn(
    calc: Calculation,
    check: str,
    subject: Value,
    local: Magnitude,
    limits: Limits,
    is_least: bool,
) -> None:
    name = subject.name.rpartition(f"{ALL}.")[2]
    extreme = record(calc, name, replace(subject, magnitude=local), local, is_least=is_least)
    step, _, variable = check.rpartition(".")
    calc.check_range(
        calc.named(f"{'least' if is_least else 'greatest'}.{step}"), variable, extreme, limits, step
    )
