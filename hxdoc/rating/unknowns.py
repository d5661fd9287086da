"""Searches for the unknown at which the surface passes just the duty."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.iteration import tabulate_history
from hxdoc.calc.prose import Markup
from hxdoc.calc.root_search import Search, Sides, Unknown, search, search_near
from hxdoc.calc.value import Magnitude, Value, either, spoken
from hxdoc.errors import DesignError, Problem
from hxdoc.methods.practice import LARGEST_ROUTE_DIFFERENCE
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.heat_curve import heat_curve

_CLOSED_WITHIN = LARGEST_ROUTE_DIFFERENCE / 10
_NUDGE = 1e-7
_HEADS = ("text.search.offered", "text.search.needed")
# The decision of where the segments take the place of the mean temperatures.
GOVERN = "segments govern"
Offered = Callable[[Calculation], Magnitude]


class RateEquation(NamedTuple):
    """Each takes a trial that holds the unknown. The first two give the heat that is offered.

    `obstacle` tells what the trials have shown to stand in the way of a solution.
    """

    at_means: Offered
    by_segments: Offered
    disagree: Callable[[Calculation], Magnitude]
    needs_segments: bool
    obstacle: Callable[[], Problem | None]


def find_in_balance(
    calc: Calculation, exchange: Exchange, name: str, equation: RateEquation
) -> None:
    """Finds the duty or a temperature."""
    if all(stream.inlet in calc for stream in exchange.streams):
        hot, cold = (calc[stream.inlet] for stream in exchange.streams)
        calc.require(
            hot.magnitude > cold.magnitude + 1e-9,
            hot.name,
            lambda: (
                f"the hot stream enters at {hot}, which is not above the cold inlet at {cold}",
                "check whether hot and cold are swapped",
            ),
        )
    # More duty then also brings more difference or better films, so the two may meet repeatedly.
    inlets = [stream.inlet for stream in exchange.streams if stream.inlet not in calc]
    flows = [s.flow for s in exchange.streams if s.flow not in calc and not s.has_power_curve]
    may_repeat = bool(inlets) or len(flows) == 2
    if name == DUTY:
        # From above, since a tiny duty changes the temperatures by less than their noise. A scan
        # for an inlet starts below, to prefer the one nearest to its outlet.
        decades = (-3, 12) if inlets else (12, -3)
        duty = Unknown(DUTY, measures.POWER, decades, may_repeat=may_repeat)
        find(calc, duty, equation, told_by=(inlets or flows or [name])[0])
        return
    stream = exchange.stream(name.partition(".")[0])
    own_end = stream.outlet if name == stream.inlet else stream.inlet
    anchor = calc.get(own_end) or calc.get(exchange.other(stream).inlet) or _any_end(calc, exchange)
    sign = 1 if name == stream.ends[0] else -1
    lowest, highest = heat_curve(stream).searchable_range()
    free = Unknown(name, measures.TEMPERATURE, (-6, 4), lambda x: anchor.magnitude + sign * x)
    bounded = replace(
        free, at=lambda x: np.clip(free.at(x), lowest, highest), may_repeat=may_repeat
    )

    def name_the_bound() -> None:
        # A fluid keeps its last properties beyond its range, which shows where the root would be.
        if (beyond := _search(calc, free, equation.at_means)).found:
            root = Value(name, free.at(beyond.position), free.measure)
            stream.fluid.require_temperature(calc, root, "enthalpy")

    find(calc, bounded, equation, if_none=name_the_bound, told_by=(inlets or flows or [name])[0])


def find_with_open_zones(
    calc: Calculation, exchange: Exchange, name: str, equation: RateEquation
) -> None:
    """As `find_in_balance`, where a trial may reach a zone that the design file has no data for.

    That is an error only if the solution lies there too.
    """
    lacking: list[DesignError] = []

    def or_nothing(offered: Offered) -> Offered:
        def attempt(trial: Calculation) -> Magnitude:
            try:
                return offered(trial)
            except DesignError as error:
                lacking.append(error)
                return np.zeros(trial.shape)[()]

        return attempt

    guarded = equation._replace(
        at_means=or_nothing(equation.at_means), by_segments=or_nothing(equation.by_segments)
    )
    try:
        find_in_balance(calc, exchange, name, guarded)
    except DesignError as error:
        raise (lacking[-1] if lacking else error) from None
    if lacking:
        found = calc[name]
        for nudge in (-_NUDGE, _NUDGE):
            trial = calc.trial()
            trial.found(name, found.magnitude * (1 + nudge), found.measure, "root")
            with np.errstate(all="ignore"):
                equation.at_means(trial)


def _any_end(calc: Calculation, exchange: Exchange) -> Value:
    return next(calc[end] for stream in exchange.streams for end in stream.ends if end in calc)


def _sides(offered: Offered) -> Sides:
    return lambda trial: (offered(trial), trial[DUTY].magnitude)


def _search(calc: Calculation, unknown: Unknown, offered: Offered) -> Search:
    return search(calc, unknown, _sides(offered))


def holding(calc: Calculation, unknown: Unknown, position: Magnitude) -> Calculation:
    """A trial in which the unknown has its value at this position."""
    trial = calc.trial(calc.options.for_search())
    trial.found(unknown.name, unknown.at(position), unknown.measure, "root")
    return trial


def _solve(calc: Calculation, unknown: Unknown, equation: RateEquation) -> Search:
    """At the mean temperatures, and again by segments if those need another size there."""
    if equation.needs_segments:
        return _search(calc, unknown, equation.by_segments)
    result = _search(calc, unknown, equation.at_means)
    if calc.options.is_screening or not np.any(result.found):
        return result
    if GOVERN not in calc.decisions:
        with np.errstate(all="ignore"):
            disagree = equation.disagree(holding(calc, unknown, result.position))
        calc.decisions[GOVERN] = result.found & (disagree | _is_on_a_jump(unknown, result))
    if not np.any(govern := calc.decisions[GOVERN]):
        return result
    again = search_near(calc, unknown, _sides(equation.by_segments), result.position)
    position = either(govern, again.position, result.position)
    found = either(govern, again.found, result.found)
    return replace(result, position=position, found=found, trials=again.trials)


def _is_on_a_jump(unknown: Unknown, result: Search) -> Magnitude:
    """The mean temperatures pass from one regime to the next at once, and the segments do not."""
    return np.False_ if unknown.is_whole else ~_closed(result)


def _closed(result: Search) -> Magnitude:
    _, heat, duty = result.trials[-1]
    return result.found & (np.abs(heat - duty) < _CLOSED_WITHIN * duty)


def find(
    calc: Calculation,
    unknown: Unknown,
    equation: RateEquation,
    *,
    if_none: Callable[[], None] = lambda: None,
    told_by: str = "",
    blame: Problem | None = None,
) -> None:
    """`told_by` names the result by which a warning tells of a second solution.

    `blame` is the input to name if there is no solution.
    """
    result = _solve(calc, unknown, equation)
    magnitude = unknown.at(result.position)
    if calc.trace and not result.found:
        if problem := equation.obstacle():
            raise DesignError(problem)
        if_none()
        if not any(heat > 0 for _, heat, _ in result.trials):
            # Something else is wrong at every value, and the traced pass will say what.
            ample = unknown.at(10.0 ** unknown.decades[1] if unknown.is_whole else 1.0)
            calc.found(unknown.name, ample, unknown.measure, "root", sentence="searched")
            return
    if blame:
        lead, fix = f"{blame.cause}, {unknown.name} cannot be found: ", blame.fix
        calc.require(result.found, blame.key, lambda: (lead + _explain(unknown, result)[0], fix))
    calc.require(result.found, unknown.name, lambda: _explain(unknown, result))
    sentence = "searched_whole" if unknown.is_whole else "searched"
    calc.when(result.roots > 1, lambda: _warn_of_other(calc, unknown, result, equation, told_by))
    value = calc.found(unknown.name, magnitude, unknown.measure, "root", sentence=sentence)
    if calc.trace:
        heads: list[Message | Markup] = [calc.trace.wording.column(value), *map(message, _HEADS)]
        shown = [value.measure, measures.POWER, measures.POWER]
        tabulate_history(calc, calc.trace, "search", heads, shown, result.trials, closed=False)


def _warn_of_other(
    calc: Calculation, unknown: Unknown, result: Search, equation: RateEquation, told_by: str
) -> None:
    position = result.other
    if np.any(govern := calc.decisions.get(GOVERN, False)):
        start = either(result.roots > 1, position, result.position)
        again = search_near(calc, unknown, _sides(equation.by_segments), start)
        position = either(govern & again.found, again.position, position)
    trial = holding(calc, unknown, position)
    with np.errstate(all="ignore"):
        equation.at_means(trial)
    stream, _, key = told_by.partition(".")
    there = trial[told_by]
    count = calc.found("solutions", result.roots, measures.COUNT, "count")
    other = calc.found(f"{stream}.other_{key}", there.magnitude, there.measure, "root")
    calc.check(f"{stream}.one_{key}", count, at_most=1, severity="warn", other=other)


def _explain(unknown: Unknown, result: Search) -> tuple[str, str]:
    usable = [trial for trial in result.trials if np.isfinite(trial[1] / trial[2])] or result.trials
    _, offered, needed = min(usable, key=lambda trial: abs(trial[1] / trial[2] - 1))
    if unknown.name == DUTY:
        return (
            "no duty fits the given temperatures and this surface together",
            "check the temperatures, or leave out the size so that it is found",
        )
    amounts = (spoken(offered, measures.POWER), spoken(needed, measures.POWER))
    if offered < needed:
        return (
            "no value lets the surface pass the duty: at best it passes {} of {}".format(*amounts),
            "enlarge the surface or the other stream's flow, or lower the duty",
        )
    return (
        "at any value the surface passes more than the duty: at least {} for {}".format(*amounts),
        "reduce the surface, or give this key too so that the margin is reported",
    )


def confirm(calc: Calculation, name: str, ratio: Magnitude) -> None:
    """The search may have ended on a jump, and not on a root."""
    calc.require(
        np.abs(ratio - 1) < _CLOSED_WITHIN,
        name,
        lambda: (
            "no value closes the rate equation: the surface is so large that the streams pinch, "
            "or the design lies on a jump between two correlations",
            "give this key too, so that the margin is reported",
        ),
    )
