"""The effectiveness of one stage of a unit, and the transfer units that it needs.

A stage is a J shell, one tube pass of an X shell, or one pass against two. Stages stand in
overall counterflow.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import basics, plates, shell_types, sources
from hxdoc.methods import effectiveness as relations
from hxdoc.streams.exchange import Exchange

RATIO, SHELLS, STAGES = "capacity_ratio", "exchanger.shells", "stages"
_UNITS, _RATES, _SHARE = (f"divided.{each}" for each in ("ntu", "ratio", "effectiveness"))


class StreamRelation(NamedTuple):
    """A relation that is written for one of the streams, whether or not it is the weaker one.

    `share` finds that stream's temperature effectiveness from the steps named `units` and `ratio`.
    """

    regime: str
    units: str
    ratio: str
    share: Callable[[Calculation], Value]


def in_series(calc: Calculation, exchange: Exchange) -> Value:
    """How many equal stages the streams pass: the shells, or the parts of an F or an X shell."""
    if not (formula := shell_types.STAGES.get(exchange.shell)):
        return calc[SHELLS]
    counts = {"Ns": SHELLS, "Np": "tubes.passes"}
    operands = {variable: counts[variable] for variable in formula.variables}
    return calc.get(STAGES) or calc.apply(formula, STAGES, **operands)


def unmixed(calc: Calculation, name: str, units: Operand) -> Value:
    """Crossflow with both streams unmixed."""
    return calc.found(
        name,
        relations.unmixed(calc[units].magnitude, calc[RATIO].magnitude),
        measures.NUMBER,
        "integral",
        [units, RATIO],
        function="effectiveness",
        source=sources.SHAH_SEKULIC,
        sentence="arrangement.unmixed",
    )


def of_one(calc: Calculation, exchange: Exchange, name: str, units: Operand) -> Value:
    """The effectiveness of a stage with these transfer units."""
    if exchange.shell == "X":
        return unmixed(calc, name, units)
    share = _one_against_two if exchange.single_pass else _divided
    outer = exchange.stream(exchange.single_pass or exchange.outer)
    rates = [calc[f"{each.name}.capacity_rate"] for each in (outer, exchange.other(outer))]
    relation = StreamRelation("shell_stream", _UNITS, _RATES, share)
    return from_one_stream(calc, relation, name, units, *rates)


def from_one_stream(
    calc: Calculation, relation: StreamRelation, name: str, units: Operand, own: Value, other: Value
) -> Value:
    """The effectiveness by a relation for the stream whose capacity rate is `own`."""
    same = basics.same(measures.NUMBER)

    def weaker() -> Value:
        calc.apply(same, relation.units, x=units)
        calc.apply(same, relation.ratio, x=RATIO)
        return calc.apply(same, name, x=relation.share(calc))

    def stronger() -> Value:
        calc.apply(relations.STRONGER_UNITS, relation.units, NTU=units, Cr=RATIO)
        calc.apply(relations.STRONGER_RATIO, relation.ratio, Cr=RATIO)
        return calc.apply(relations.FROM_STRONGER, name, P=relation.share(calc), Cr=RATIO)

    cases = Case("weaker", weaker, below=other), Case("stronger", stronger)
    return calc.choose(relation.regime, own, *cases)


def _one_against_two(calc: Calculation) -> Value:
    """Half of the stream with one pass meets the other in parallel flow, and half against it."""
    state = {"N": calc[_UNITS], "R": calc[_RATES]}
    parallel = calc.apply(plates.HALF_PARALLEL, "divided.parallel", **state)
    name = "divided.counter"
    is_balanced = np.abs(state["R"].magnitude - 2) < shell_types.BALANCED_WITHIN
    calc.when(is_balanced, lambda: calc.apply(plates.HALF_BALANCED, name, N=_UNITS))
    calc.when(~is_balanced, lambda: calc.apply(plates.HALF_COUNTER, name, **state))
    counter = calc.get(name) or calc.apply(plates.HALF_COUNTER, name, **state)
    return calc.apply(plates.ONE_AGAINST_TWO, _SHARE, a=parallel, c=counter, R=_RATES)


def _divided(calc: Calculation) -> Value:
    state = {"N": calc[_UNITS], "R": calc[_RATES]}
    if np.any(calc["tubes.passes"].magnitude > 1):
        root = calc.apply(shell_types.DIVIDED_ROOT, "divided.root", R=_RATES)
        terms = {
            "C": calc.apply(shell_types.DIVIDED_FIRST_TERM, "divided.first", N=_UNITS, l=root),
            "D": calc.apply(shell_types.DIVIDED_SECOND_TERM, "divided.second", N=_UNITS, l=root),
        }
        return calc.apply(shell_types.DIVIDED_PASSES, _SHARE, l=root, **terms, **state)
    is_balanced = np.abs(state["R"].magnitude - 2) < shell_types.BALANCED_WITHIN
    calc.when(is_balanced, lambda: calc.apply(shell_types.DIVIDED_BALANCED, _SHARE, N=_UNITS))
    calc.when(~is_balanced, lambda: calc.apply(shell_types.DIVIDED_ONE_PASS, _SHARE, **state))
    return calc.get(_SHARE) or calc.apply(shell_types.DIVIDED_ONE_PASS, _SHARE, **state)


def units_of_one(calc: Calculation, exchange: Exchange, wanted: Magnitude) -> Magnitude:
    """The reverse of `of_one`; NaN where no size reaches `wanted`."""
    if exchange.shell == "X":
        return relations.unmixed_units(wanted, calc[RATIO].magnitude)

    def reached(units: Magnitude) -> Magnitude:
        tried = Value("ntu", units, measures.NUMBER)
        return of_one(calc.trial(), exchange, "effectiveness", tried).magnitude

    return shell_types.units_below_peak(reached, wanted)
