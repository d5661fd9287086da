"""What a two-stream report says first and last."""

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.measures import RESISTANCE
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Trace
from hxdoc.rating import balance
from hxdoc.rating.result import Rating
from hxdoc.streams.exchange import DUTY
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import BY_CONDUCTANCE, CLEAN_COEFFICIENT, COEFFICIENT, MARGIN

_STATE = tuple(
    f"{name}.{key}" for name in ("hot", "cold") for key in ("mass_flow", "inlet", "outlet")
)
_PARTIAL = ("inlet_quality", "outlet_quality", "condensate_flow")


def sum_up(calc: Calculation, rating: Rating) -> None:
    """The task, the assumptions, the main results and the conclusion."""
    if not (trace := calc.trace):
        return
    exchange, surface, given = rating.exchange, rating.surface, rating.given
    basis, is_check = surface.basis, rating.is_check
    _assumptions(calc, rating)
    hot, cold = (_task(calc, stream) for stream in exchange.streams)
    trace.state_task(message("text.task", hot=hot, cold=cold))

    saturated = {
        f"{stream.name}.{end}"
        for stream in exchange.streams
        for end in ("inlet", "outlet")
        if getattr(stream, end) != f"{stream.name}.{end}"
    }
    found = [name for name in _STATE if name in calc and name not in given | saturated]
    for stream in exchange.streams:
        state = [f"{stream.name}.{key}" for key in ("saturation_temperature", "pressure")]
        if stream.saturation and not stream.saturation.is_mixture and not given & {*state}:
            found += state
        if stream.is_partial or stream.curve:
            names = (f"{stream.name}.{key}" for key in _PARTIAL)
            found += (
                name
                for name in names
                if name in calc and name not in given and 0 < calc[name].magnitude != 1
            )
    mean = "mean_difference" if "mean_difference" in calc else "lmtd"
    factor = ["correction_factor"] if exchange.needs_correction else []
    margin = [basis.required, "area_margin"] if is_check else []
    delivered = ["delivered_duty"] if is_check else []
    spread = ["methods.least_margin", "methods.spread"]
    # Beside U·A, the coefficient is a factor that is mostly 1.
    form = "_conductance" if basis is BY_CONDUCTANCE else ""
    coefficient = [] if form and calc[basis.coefficient].magnitude == 1 else [basis.coefficient]
    rate = [mean, *factor, *coefficient, basis.extent, *margin, *spread]
    trace.headline = list(dict.fromkeys([DUTY, *delivered, *found, *rate, *surface.headline]))
    outlets = ["duty_at_design_temperatures", "hot.delivered_outlet", "cold.delivered_outlet"]
    trace.compared = list(
        dict.fromkeys([DUTY, *_STATE, *rate, *delivered, *outlets, *surface.compared])
    )

    trace.dimensions = list(surface.dimensions)
    _conclude(calc, trace, rating, found)


def _conclude(calc: Calculation, trace: Trace, rating: Rating, found: list[str]) -> None:
    """Whether the unit will do, what it is built as, and what decides its size."""
    basis = rating.surface.basis
    sizes = {"extent": calc[basis.extent], "duty": calc[DUTY]}
    if rating.is_check:
        margin = calc["area_margin"]
        need = {"required": calc[basis.required], "margin": margin}
        verdict = "enough"
        if np.any(calc.outcomes["area_margin"].missed):
            verdict = "short" if margin.magnitude < 0 else "thin"
        trace.state_outcome(message(f"outcome.{verdict}", **sizes, **need))
        if verdict == "short" and (heat := calc.get("delivered_duty")):
            trace.conclude(message("conclusion.short", delivered=heat))
    else:
        form = "_conductance" if basis is BY_CONDUCTANCE else ""
        coefficient = calc[basis.coefficient]
        trace.state_outcome(message(f"conclusion.solved{form}", **sizes, coefficient=coefficient))
        if found:
            labelled = ({"label": trace.results[name].label, "value": calc[name]} for name in found)
            results = [trace.wording.words(message("text.found", **each)) for each in labelled]
            listed = Markup(trace.catalog.series(results))
            trace.conclude(message("conclusion.found", results=listed))
    if spread := calc.get("methods.spread"):
        least = calc["methods.least_margin"]
        key = "outcome.spread"
        if rating.is_check and least.magnitude < calc[MARGIN].magnitude <= margin.magnitude:
            key = "outcome.spread_short"
        trace.state_outcome(message(key, spread=spread, least=least))
    if rating.segments_govern:
        trace.conclude(message("conclusion.segments", deviation=calc["marching.deviation"]))
    for conclusion in rating.surface.conclusions(calc):
        trace.conclude(conclusion)
    if largest := _largest_resistance(calc, trace):
        trace.conclude(message("conclusion.largest_resistance", label=largest))
    trace.conclude_least_room(besides=("area_margin", "duty"))


def _largest_resistance(calc: Calculation, trace: Trace) -> str | None:
    """The label of the largest of those that the overall coefficient was summed from."""
    summed = [step.inputs for step in trace.steps if step.name in (COEFFICIENT, CLEAN_COEFFICIENT)]
    layers = {name for names in summed for name in names if calc[name].measure is RESISTANCE}
    if len(layers) < 2:
        return None
    return trace.results[max(sorted(layers), key=lambda name: float(calc[name].magnitude))].label


def _task(calc: Calculation, stream: Stream) -> Message:
    course = "isothermal" if stream.is_isothermal else "zoned" if stream.zones else "sensible"
    entering, leaving = (calc.get(f"{stream.name}.{end}_quality") for end in ("inlet", "outlet"))
    if stream.saturation and (stream.is_partial or stream.saturation.is_mixture or stream.is_pool):
        course = "partial" if entering and leaving else "sensible"
    condensate = calc.get(f"{stream.name}.condensate_flow")
    if stream.saturation and stream.saturation.gas and condensate:
        course = "wet_gas"
    if stream.flow not in calc:
        course = "no_flow"
    return message(
        f"text.task.{stream.name}.{course}",
        fluid=stream.label,
        flow=calc.get(stream.flow),
        inlet=calc[f"{stream.name}.inlet"],
        outlet=calc[f"{stream.name}.outlet"],
        entering=entering,
        leaving=leaving,
        condensate=condensate,
        saturation=stream.saturation and stream.saturation.temperature,
    )


def _assumptions(calc: Calculation, rating: Rating) -> None:
    assert calc.trace
    exchange = rating.exchange
    later, calc.trace.assumptions = calc.trace.assumptions, []
    calc.assume(
        f"assumption.{exchange.outer}.loss" if balance.has_loss(calc) else "assumption.steady"
    )
    for stream in exchange.streams:
        if not stream.saturation:
            continue
        if stream.saturation.gas:
            calc.assume(f"assumption.{stream.name}.wet_gas")
        if stream.saturation.is_mixture:
            calc.assume(f"assumption.{stream.name}.on_curve")
        if f"{stream.name}.saturation_fall" in calc:
            calc.assume(f"assumption.{stream.name}.follows_pressure")
        elif not stream.saturation.is_mixture:
            calc.assume(f"assumption.{stream.name}.changes_phase")
    if (
        rating.segments_govern
        and exchange.is_zoned
        and rating.marched
        and rating.marched.is_network
    ):
        calc.assume("assumption.zones_in_passes")
    elif rating.segments_govern:
        calc.assume("assumption.zoned_segments" if exchange.is_zoned else "assumption.segments")
    elif exchange.is_zoned:
        calc.assume("assumption.zones")
    else:
        calc.assume("assumption.uniform")
    calc.trace.assumptions += later
