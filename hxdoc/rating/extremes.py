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
    told = set()
    # A warning comes before a note on the same range.
    for name, outcome in sorted(trial.judged, key=lambda each: each[1].severity == "note"):
        missed, severity, subject, limits = outcome
        check = name.rpartition(f"{ALL}.")[2]
        if not name.startswith("range.") or not subject or not np.any(missed):
            continue
        earlier = [at_means, calc.notes] if severity == "note" else [at_means]
        names = [f"range.{each}" for each in (check, calc.named(check))]
        known = [each[name].missed for each in earlier for name in names if name in each]
        is_new = ~np.any(np.broadcast_arrays(False, *known), axis=0)
        local = replace(subject, magnitude=np.broadcast_to(subject.magnitude, shape))
        ends = {"least": Limits(limits.at_least), "greatest": Limits(None, limits.at_most)}
        for end, limit in ends.items():
            holds = is_new & (missed & limit.missed_by(local.magnitude)).any(axis=0)
            if (check, end) not in told and np.any(holds):
                told.add((check, end))
                calc.when(holds, partial(_tell, calc, check, end, outcome._replace(subject=local)))


def _tell(calc: Calculation, check: str, end: str, outcome: Outcome) -> None:
    local = outcome.subject
    assert local
    name = local.name.rpartition(f"{ALL}.")[2]
    extreme = record(calc, name, local, local.magnitude, is_least=end == "least")
    step, _, variable = check.rpartition(".")
    calc.check_range(calc.named(f"{end}.{step}"), variable, outcome._replace(subject=extreme), step)
