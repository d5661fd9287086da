"""The mean temperature difference between the streams."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value, spoken
from hxdoc.calc.wording import cell
from hxdoc.methods import exchange as formulas
from hxdoc.methods.practice import LARGEST_IGNORED_BEND
from hxdoc.rating import correction, profile
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.heat_curve import heat_curve

# The operands F and dT of the rate equation.
Driving: TypeAlias = Mapping[str, Value]

_ROWS = 10


def mean_difference(calc: Calculation, exchange: Exchange, *, draws: bool = False) -> Driving:
    """Gives `lmtd`, `correction_factor`, and `mean_difference` if the profile is bent."""
    if len(exchange.sensible) < 2:
        calc.say("text.ends.isothermal")
    elif exchange.needs_correction:
        calc.say("text.ends.corrected")
    else:
        calc.say(f"text.ends.{exchange.arrangement}")
    first, second = exchange.end_pairs
    require_no_cross(calc, exchange, "at the hot inlet end", *first)
    require_no_cross(calc, exchange, "at the hot outlet end", *second)
    lmtd = log_mean(calc, first, second)
    bent = _true_mean_if_bent(calc, exchange, lmtd)
    if calc.trace and draws:
        profile.draw(calc, exchange, profile.at_one_coefficient(calc, exchange, is_bent=bool(bent)))
    if exchange.needs_correction:
        calc.section("balance", "correction_factor")
        factor = correction.correction_factor(calc, exchange)
    else:
        sentence = "no_correction" if exchange.shell != "F" else "two_passes_each"
        if len(exchange.sensible) < 2:
            sentence = "isothermal_correction"
        factor = calc.found("correction_factor", 1, measures.NUMBER, "constant", sentence=sentence)
    return {"F": factor, "dT": bent or lmtd}


def log_mean(calc: Calculation, first: tuple[str, str], second: tuple[str, str]) -> Value:
    """Between two ends, each with the names of its hot and its cold temperature."""
    ends = {
        variable: calc.apply(formulas.END_DIFFERENCE, f"{end}_end_difference", Th=hot, Tc=cold)
        for variable, end, (hot, cold) in (("dT1", "inlet", first), ("dT2", "outlet", second))
    }
    return calc.choose(
        "ends",
        calc.apply(formulas.END_RATIO, "end_difference_ratio", **ends),
        Case(
            "equal",
            lambda: calc.apply(formulas.LOG_MEAN_LIMIT, "lmtd", **ends),
            below=formulas.NEARLY_EQUAL_ENDS,
        ),
        Case("unequal", lambda: calc.apply(formulas.LOG_MEAN, "lmtd", **ends)),
    )


def _may_be_bent(calc: Calculation, exchange: Exchange) -> Magnitude:
    """A cheap test that errs towards yes: it needs no enthalpy to be inverted."""
    shape = profile.shape_of(calc, exchange)
    shares, bow = np.linspace(np.zeros(shape), np.ones(shape), 9)[1:-1], 0.0
    for stream in exchange.streams:
        if not (curve := heat_curve(stream)).is_straight:
            start, end = calc[stream.inlet].magnitude, calc[stream.outlet].magnitude
            passed = curve.share_at(calc, start + (end - start) * shares)
            bow = bow + np.max(np.abs((passed - shares) * (end - start)), axis=0)
    nearest = np.minimum(*(calc[f"{end}_end_difference"].magnitude for end in ("inlet", "outlet")))
    return (nearest > 0) & (bow > LARGEST_IGNORED_BEND * nearest)


def _true_mean_if_bent(calc: Calculation, exchange: Exchange, lmtd: Value) -> Value | None:
    glides = exchange.glides
    is_given = any(stream.curve and not stream.curve.source for stream in exchange.streams)
    if not np.any(suspect := (glides or is_given) or _may_be_bent(calc, exchange)):
        return None
    points = profile.fine(calc, exchange, profile.shape_of(calc, exchange))
    _require_no_inner_cross(calc, points)
    mean = points.mean_difference()
    is_bent = (
        glides or is_given or suspect & ~(np.abs(mean / lmtd.magnitude - 1) <= LARGEST_IGNORED_BEND)
    )
    if not np.any(is_bent):
        return None
    if calc.trace:
        _tabulate(calc, calc.trace, points)
    ends = [DUTY, *(end for stream in exchange.streams for end in (stream.inlet, stream.outlet))]
    measure, mean = measures.TEMPERATURE_DIFFERENCE, np.where(is_bent, mean, lmtd.magnitude)
    found = calc.found("mean_difference", mean, measure, "integral", ends)
    nearest = np.min(points.hot - points.cold, axis=0)
    calc.found("approach", nearest, measure, "integral", ends, sentence="bent_approach")
    return found


def _tabulate(calc: Calculation, trace: Trace, points: profile.Profile) -> None:
    name = calc.named("bent")
    conductance = calc[DUTY].magnitude * np.concatenate([[0], np.cumsum(points.steps())])
    columns = {
        "passed": (points.passed, measures.FRACTION),
        "hot": (points.hot, measures.TEMPERATURE),
        "cold": (points.cold, measures.TEMPERATURE),
        "difference": (points.hot - points.cold, measures.TEMPERATURE_DIFFERENCE),
        "conductance": (conductance, measures.CAPACITY_RATE),
    }
    calc.say("text.bent", table=prose.Markup(f"[@table.{name}]"))
    trace.table(
        name,
        message("caption.bent"),
        [message(f"text.profile_column.{each}") for each in columns],
        (
            [cell(numbers[row], measure) for numbers, measure in columns.values()]
            for row in np.linspace(0, len(conductance) - 1, _ROWS + 1).round().astype(int)
        ),
    )


def _require_no_inner_cross(calc: Calculation, points: profile.Profile) -> None:
    def explain() -> tuple[str, str]:
        worst = np.argmin(points.hot - points.cold)
        hot, cold = (spoken(t[worst], measures.TEMPERATURE) for t in (points.hot, points.cold))
        return (
            "the temperatures cross inside the exchanger, since a heat curve is bent: where "
            f"the hot stream is at {hot}, the cold one would be at {cold}",
            "lower the duty or raise a flow",
        )

    calc.require(np.all(points.hot > points.cold, axis=0), "cold.outlet", explain)


def require_no_cross(
    calc: Calculation, exchange: Exchange, where: str, hot: str, cold: str
) -> None:
    """Refuses a design unless the temperature named `hot` is above that named `cold`."""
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
