"""The capacity rates, and the effectiveness of each arrangement at a number of transfer units."""

from collections.abc import Callable

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Value
from hxdoc.methods import basics, shell_types
from hxdoc.methods import effectiveness as relations
from hxdoc.methods import exchange as formulas
from hxdoc.rating import rows, stages
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream

SMALLER, RATIO, SHELLS = "smaller_capacity_rate", stages.RATIO, stages.SHELLS
_SMALLEST_CHANGE = 2e-5


def capacity_rates(calc: Calculation, exchange: Exchange) -> None:
    """Gives that of each sensible stream, the smaller one and, of two, their ratio."""
    rates = [_capacity_rate(calc, stream) for stream in exchange.sensible]
    if len(rates) == 1:
        calc.apply(basics.same(measures.CAPACITY_RATE, "only_rate"), SMALLER, x=rates[0])
    else:
        smaller = calc.apply(formulas.SMALLER_RATE, SMALLER, Ch=rates[0], Cc=rates[1])
        calc.apply(formulas.RATE_RATIO, RATIO, Cmin=smaller, Ch=rates[0], Cc=rates[1])


def _capacity_rate(calc: Calculation, stream: Stream) -> Value:
    warmer, cooler = (calc[end] for end in stream.ends)
    calc.require(
        warmer.magnitude - cooler.magnitude > _SMALLEST_CHANGE,
        stream.flow,
        lambda: (
            f"the {stream.name} stream changes by less than "
            f"{_SMALLEST_CHANGE:.5f} K, which is lost in rounding",
            "check the size and the unit of the flows and the duty",
        ),
    )
    name = f"{stream.name}.capacity_rate"
    return calc.apply(formulas.CAPACITY_RATE, name, Q=DUTY, T1=warmer, T2=cooler)


def effectiveness(calc: Calculation, exchange: Exchange) -> Value:
    """That of the arrangement, at the transfer units `ntu`."""
    name = "effectiveness"
    if len(exchange.sensible) == 1:
        return calc.apply(relations.ISOTHERMAL, name, NTU="ntu")
    state = {"NTU": "ntu", "Cr": RATIO}
    match exchange.arrangement:
        case "counterflow":
            return by_rates(
                calc,
                lambda: calc.apply(relations.COUNTERFLOW, name, **state),
                lambda: calc.apply(relations.BALANCED_COUNTERFLOW, name, NTU="ntu"),
            )
        case "parallel":
            return calc.apply(relations.PARALLEL, name, **state)
        case _ if exchange.shell in "JX":
            return _in_stages(calc, exchange)
        case _ if exchange.single_pass:
            return stages.of_one(calc, exchange, name, "ntu")
        case "crossflow":
            return stages.unmixed(calc, name, "ntu")
        case "crossflow-both-mixed":
            return calc.apply(relations.BOTH_MIXED, name, **state)
        case _ if exchange.has_rows:
            return rows.effectiveness(calc, exchange, name, "ntu")
        case "multipass":
            return _multipass(calc, exchange)
    return by_mixed_stream(calc, exchange, lambda forms: calc.apply(forms.forward, name, **state))


def _multipass(calc: Calculation, exchange: Exchange) -> Value:
    state = {"NTU": calc["ntu"], "Cr": calc[RATIO], "S": shell_root(calc)}
    count = stages.in_series(calc, exchange)
    if is_one(count):
        return calc.apply(relations.ONE_SHELL, "effectiveness", **state)
    each = calc.apply(relations.EACH_SHELL, "shell_effectiveness", n=count, **state)
    return _together(calc, each, count)


def _in_stages(calc: Calculation, exchange: Exchange) -> Value:
    count = stages.in_series(calc, exchange)
    if is_one(count):
        return stages.of_one(calc, exchange, "effectiveness", "ntu")
    units = calc.apply(shell_types.UNITS_PER_STAGE, "stage_ntu", NTU="ntu", n=count)
    return _together(calc, stages.of_one(calc, exchange, "shell_effectiveness", units), count)


def _together(calc: Calculation, each: Value, count: Value) -> Value:
    name = "effectiveness"

    def unequal() -> Value:
        term = calc.apply(relations.SERIES_TERM, "series_term", eps=each, Cr=RATIO, n=count)
        return calc.apply(relations.SHELLS_IN_SERIES, name, Z=term, Cr=RATIO)

    return by_rates(
        calc, unequal, lambda: calc.apply(relations.BALANCED_SHELLS, name, n=count, eps1=each)
    )


def is_one(count: Value) -> bool:
    """Whether it is 1 for every candidate."""
    return bool(np.all(count.magnitude == 1))


def shell_root(calc: Calculation) -> Value:
    """The square root that the relations of a multipass shell share, worked once."""
    return calc.get("shell_root") or calc.apply(relations.SHELL_ROOT, "shell_root", Cr=RATIO)


def by_rates(calc: Calculation, unequal: Callable[[], Value], equal: Callable[[], Value]) -> Value:
    """Works the general form, or its limit where the capacity rates are nearly equal."""
    general = Case("unequal", unequal, below=relations.NEARLY_EQUAL_RATES)
    return calc.choose("rates", RATIO, general, Case("equal", equal))


def by_mixed_stream(
    calc: Calculation, exchange: Exchange, steps: Callable[[relations.Mixed], Value]
) -> Value:
    """Works `steps` with the crossflow forms for a mixed stream that is weaker, or stronger."""
    mixed = exchange.hot if exchange.arrangement == "crossflow-hot-mixed" else exchange.cold
    unmixed = calc[f"{exchange.other(mixed).name}.capacity_rate"]
    return calc.choose(
        "mixed",
        f"{mixed.name}.capacity_rate",
        Case("weaker", lambda: steps(relations.MIXED["weaker"]), below=unmixed),
        Case("stronger", lambda: steps(relations.MIXED["stronger"])),
    )
