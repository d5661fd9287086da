"""The mean temperature difference between the streams."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Value
from hxdoc.methods import exchange as formulas
from hxdoc.rating import correction, profile
from hxdoc.streams.exchange import Exchange


def mean_difference(calc: Calculation, exchange: Exchange, *, draws: bool = False) -> None:
    """Gives `lmtd`, `correction_factor`, and `mean_difference` if the profile is bent."""
    _log_mean(calc, exchange)
    profile.integrate_if_bent(calc, exchange)
    if calc.trace and draws:
        profile.draw(calc, exchange, profile.curve(calc, exchange))
    if exchange.needs_correction:
        calc.section("balance", "correction_factor")
        correction.correction_factor(calc, exchange)
    else:
        sentence = "no_correction" if len(exchange.sensible) == 2 else "isothermal_correction"
        calc.found("correction_factor", 1, measures.NUMBER, "constant", sentence=sentence)


def driving(calc: Calculation) -> dict[str, Value]:
    """The operands F and dT of the rate equation."""
    mean = calc.get(calc.named("mean_difference")) or calc["lmtd"]
    return {"F": calc["correction_factor"], "dT": mean}


def _log_mean(calc: Calculation, exchange: Exchange) -> None:
    if len(exchange.sensible) < 2:
        calc.say("text.ends.isothermal")
    elif exchange.needs_correction:
        calc.say("text.ends.corrected")
    else:
        calc.say(f"text.ends.{exchange.arrangement}")
    differences = []
    hot_ends = {"inlet": exchange.hot.inlet, "outlet": exchange.hot.outlet}
    for (end, hot), cold in zip(hot_ends.items(), exchange.facing, strict=True):
        require_no_cross(calc, exchange, f"at the hot {end} end", hot, cold)
        name = f"{end}_end_difference"
        differences.append(calc.apply(formulas.END_DIFFERENCE, name, Th=hot, Tc=cold))
    ends = dict(zip(("dT1", "dT2"), differences, strict=True))
    calc.choose(
        "ends",
        calc.apply(formulas.END_RATIO, "end_difference_ratio", **ends),
        Case(
            "equal",
            lambda: calc.apply(formulas.LOG_MEAN_LIMIT, "lmtd", **ends),
            below=formulas.NEARLY_EQUAL_ENDS,
        ),
        Case("unequal", lambda: calc.apply(formulas.LOG_MEAN, "lmtd", **ends)),
    )


def require_no_cross(
    calc: Calculation, exchange: Exchange, where: str, hot: str, cold: str
) -> None:
    are_given = {hot, cold} <= exchange.given
    fix = (
        "both follow from the design file, so change one of them"
        if are_given
        else "lower the duty or raise a flow"
    )
    calc.require(
        np.asarray(calc[hot].magnitude > calc[cold].magnitude + 1e-9),
        hot,
        lambda: (
            f"the temperatures cross {where}: {hot} is {calc[hot]}, "
            f"which is not above {cold} at {calc[cold]}",
            fix + (", or use counterflow" if exchange.is_parallel else ""),
        ),
    )
