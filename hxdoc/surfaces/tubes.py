"""The geometry that all tubes share."""

import numpy as np

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, bundle
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.stream import Stream

MOST_TUBES = 100_000


def require_smaller(
    calc: Calculation, key: str, small: Operand, large: Operand, cause: str, fix: str
) -> None:
    """Refuse impossible geometry. `cause` has a slot for each of the two sizes."""
    calc.require(
        calc[small].magnitude < calc[large].magnitude,
        key,
        lambda: (cause.format(calc[small], calc[large]), fix),
    )


def bore(calc: Calculation, part: str) -> Value:
    """The inner diameter of the table `part`: as given, or from its wall."""
    name, outer = f"{part}.inner_diameter", f"{part}.outer_diameter"
    if name not in calc:
        wall = calc[f"{part}.wall"]
        calc.require(
            2 * wall.magnitude < calc[outer].magnitude,
            wall.name,
            lambda: (f"a wall of {wall} leaves no bore in {calc[outer]}", "make the wall thinner"),
        )
        calc.apply(basics.BORE, name, do=outer, s=wall)
    elif outer in calc:
        calc.require(
            calc[name].magnitude <= calc[outer].magnitude,
            name,
            lambda: (
                f"the bore of {calc[name]} is above the outside diameter of {calc[outer]}",
                "check whether the two are swapped",
            ),
        )
    return calc[name]


def count_for_velocity(calc: Calculation, inside: Stream) -> Value:
    """The number of tubes: as given, or the one for `tubes.velocity`."""
    if "tubes.count" in calc:
        return calc["tubes.count"]
    if inside.saturation:
        cause = "a stream that changes phase has no one velocity"
        raise DesignError(Problem(cause, "give tubes.count", "tubes.velocity"))
    passes = {"Np": "tubes.passes"} if "tubes.passes" in calc else {}
    exact = calc.apply(
        bundle.TUBES_FOR_VELOCITY if passes else bundle.ONE_PASS_FOR_VELOCITY,
        "tubes.count_for_velocity",
        m=inside.flow,
        di="tubes.inner_diameter",
        rho=bulk_properties(calc, inside).density,
        u="tubes.velocity",
        **passes,
    )
    if passes and np.any(calc["tubes.passes"].magnitude > 1):
        count = calc.apply(bundle.WHOLE_PASSES, "tubes.count", x=exact, **passes)
    else:
        count = calc.apply(bundle.NEAREST_COUNT, "tubes.count", x=exact)
    calc.require(
        count.magnitude <= MOST_TUBES,
        "tubes.velocity",
        lambda: (f"this velocity needs {count} tubes", "raise it, or use wider tubes"),
    )
    return count
