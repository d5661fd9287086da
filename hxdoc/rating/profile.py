"""The two temperatures along the surface, and integrals over them."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.value import Magnitude, spoken
from hxdoc.calc.wording import cell
from hxdoc.methods.practice import LARGEST_IGNORED_BEND
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream

ROWS, STEPS_PER_ROW = 10, 6
ALWAYS_INTEGRATE = "always integrate"


@dataclass(frozen=True)
class Profile:
    """Points along the first axis, at which the share `passed` of the heat has crossed."""

    passed: Magnitude
    hot: Magnitude
    cold: Magnitude

    def steps(self, at_start: Magnitude = 1.0, at_end: Magnitude = 1.0) -> Magnitude:
        """The share of the heat over U·ΔT in each interval; exact where both are linear in it."""
        difference = self.hot - self.cold
        first, second = at_end * difference[:-1], at_start * difference[1:]
        with np.errstate(all="ignore"):
            excess = first / second - 1
            mean = second * np.where(np.abs(excess) > 1e-9, excess / np.log1p(excess), 1)
            return np.where((first > 0) & (second > 0), np.diff(self.passed, axis=0) / mean, np.nan)


def ends_along(calc: Calculation, exchange: Exchange, stream: Stream) -> list[Magnitude]:
    """A stream's temperatures at the hot inlet and at the hot outlet."""
    names = (stream.inlet, stream.outlet) if stream.is_hot else exchange.facing
    return [calc[name].magnitude for name in names]


def even_shares(calc: Calculation, exchange: Exchange, count: int) -> Magnitude:
    """`count` shares from 0 to 1, along an axis in front of the candidates'."""
    ends = [end for stream in exchange.streams for end in ends_along(calc, exchange, stream)]
    shape = np.broadcast_shapes(*map(np.shape, [calc[DUTY].magnitude, *ends]))
    return np.linspace(np.zeros(shape), np.ones(shape), count)


def along(calc: Calculation, exchange: Exchange, passed: Magnitude) -> Profile:
    temperatures = []
    for stream in exchange.streams:
        start, end = ends_along(calc, exchange, stream)
        if _is_straight(stream):
            temperatures.append(start + (end - start) * passed)
        else:
            first, last = (stream.fluid.at("enthalpy", each) for each in (start, end))
            temperatures.append(stream.fluid.temperature_at(first + (last - first) * passed))
    return Profile(passed, *temperatures)


def share_at(calc: Calculation, exchange: Exchange, stream: Stream, kelvin: Magnitude) -> Magnitude:
    """The share of the heat that has crossed where `stream` has this temperature."""
    first, last = (stream.fluid.at("enthalpy", end) for end in ends_along(calc, exchange, stream))
    with np.errstate(all="ignore"):
        return (stream.fluid.at("enthalpy", kelvin) - first) / (last - first)


def _is_straight(stream: Stream) -> bool:
    return bool(stream.saturation or stream.fluid.constant("specific_heat"))


def _may_be_bent(calc: Calculation, exchange: Exchange) -> Magnitude:
    """A cheap test that errs towards yes: it needs no enthalpy to be inverted."""
    shares, bow = even_shares(calc, exchange, 9)[1:-1], 0.0
    for stream in (stream for stream in exchange.streams if not _is_straight(stream)):
        start, end = ends_along(calc, exchange, stream)
        passed = share_at(calc, exchange, stream, start + (end - start) * shares)
        bow = bow + np.max(np.abs((passed - shares) * (end - start)), axis=0)
    nearest = np.minimum(*(calc[f"{end}_end_difference"].magnitude for end in ("inlet", "outlet")))
    return (nearest > 0) & (bow > LARGEST_IGNORED_BEND * nearest)


def integrate_if_bent(calc: Calculation, exchange: Exchange) -> None:
    is_forced = ALWAYS_INTEGRATE in calc.decisions and not all(map(_is_straight, exchange.streams))
    suspect = _may_be_bent(calc, exchange) | is_forced
    if not np.any(suspect):
        return
    profile = along(calc, exchange, even_shares(calc, exchange, ROWS * STEPS_PER_ROW + 1))
    require_no_inner_cross(calc, profile)
    steps, lmtd = profile.steps(), calc["lmtd"].magnitude
    mean = 1 / steps.sum(axis=0)
    is_bent = suspect & ~(np.abs(mean / lmtd - 1) <= LARGEST_IGNORED_BEND) | is_forced
    if not np.any(is_bent):
        return
    if calc.trace:
        name = calc.named("bent")
        calc.say("text.bent", table=prose.Markup(f"[@table.{name}]"))
        rows = range(0, len(profile.passed), STEPS_PER_ROW)
        conductance = calc[DUTY].magnitude * np.concatenate([[0], np.cumsum(steps)])
        calc.trace.table(
            name,
            message("caption.bent"),
            [message(f"text.profile_column.{each}") for each in (*COLUMNS, "conductance")],
            ([*row_of(profile, i), cell(conductance[i], measures.CAPACITY_RATE)] for i in rows),
        )
    ends = [DUTY, *(end for stream in exchange.streams for end in (stream.inlet, stream.outlet))]
    difference = measures.TEMPERATURE_DIFFERENCE
    calc.found("mean_difference", np.where(is_bent, mean, lmtd), difference, "integral", ends)
    nearest = np.min(profile.hot - profile.cold, axis=0)
    calc.found("approach", nearest, difference, "integral", ends, sentence="bent_approach")


COLUMNS = ("passed", "hot", "cold", "difference")


def row_of(profile: Profile, index: int) -> list[Message]:
    hot, cold = profile.hot[index], profile.cold[index]
    return [
        cell(profile.passed[index], measures.FRACTION),
        cell(hot, measures.TEMPERATURE),
        cell(cold, measures.TEMPERATURE),
        cell(hot - cold, measures.TEMPERATURE_DIFFERENCE),
    ]


def require_no_inner_cross(calc: Calculation, profile: Profile) -> None:
    def explain() -> tuple[str, str]:
        worst = np.argmin(profile.hot - profile.cold)
        hot, cold = (spoken(t[worst], measures.TEMPERATURE) for t in (profile.hot, profile.cold))
        return (
            "the temperatures cross inside the exchanger, since a specific heat varies: where "
            f"the hot stream is at {hot}, the cold one would be at {cold}",
            "lower the duty or raise a flow",
        )

    calc.require(np.all(profile.hot > profile.cold, axis=0), "cold.outlet", explain)


def curve(calc: Calculation, exchange: Exchange) -> Magnitude:
    """Rows of the share of the surface and both temperatures, at a uniform coefficient."""
    passed = np.linspace(0, 1, ROWS * STEPS_PER_ROW + 1)
    if calc.named("mean_difference") in calc:
        profile = along(calc, exchange, passed)
        return curve_of(profile, profile.steps())
    position = passed
    first, second = (calc[f"{end}_end_difference"].magnitude for end in ("inlet", "outlet"))
    if abs(decay := np.log(second / first)) > 1e-9:
        passed = np.expm1(decay * position) / np.expm1(decay)
    ends = (ends_along(calc, exchange, stream) for stream in exchange.streams)
    return np.column_stack([position, *(start + (end - start) * passed for start, end in ends)])


def curve_of(profile: Profile, steps: Magnitude) -> Magnitude:
    position = np.concatenate([[0], np.cumsum(steps)]) / steps.sum()
    return np.column_stack([position, profile.hot, profile.cold])


def draw(calc: Calculation, exchange: Exchange, rows: Magnitude, **more: object) -> None:
    if not calc.trace:
        return
    position, hot, cold = rows.round(6).T.tolist()
    calc.say("text.profile")
    calc.trace.figure(
        "profile",
        "profile",
        message("caption.profile_corrected" if exchange.needs_correction else "caption.profile"),
        position=position,
        hot=hot,
        cold=cold,
        cold_flows_back=not exchange.is_parallel,
        **more,
    )
