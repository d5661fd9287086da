"""What a two-stream report says first and last, and its flow schematic."""

from collections.abc import Collection

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Trace
from hxdoc.rating import balance
from hxdoc.rating.effectiveness import SHELLS
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import Surface

_STATE = tuple(
    f"{name}.{key}" for name in ("hot", "cold") for key in ("mass_flow", "inlet", "outlet")
)


def draw_schematic(calc: Calculation, trace: Trace, exchange: Exchange) -> None:
    def state(stream: Stream) -> dict[str, object]:
        names = {"inlet": stream.inlet, "outlet": stream.outlet, "flow": stream.flow}
        return {key: float(calc[name].magnitude) for key, name in names.items()} | {
            "state": stream.state
        }

    shells = calc.get(SHELLS)
    calc.section("balance", "schematic")
    calc.say("text.schematic")
    trace.figure(
        "schematic",
        "schematic",
        message("caption.schematic", arrangement=message(f"text.flow.{exchange.arrangement}")),
        arrangement=exchange.arrangement,
        shells=int(shells.magnitude) if shells else 1,
        outer=exchange.outer,
        duty=float(calc[DUTY].magnitude),
        hot=state(exchange.hot),
        cold=state(exchange.cold),
    )


def sum_up(
    calc: Calculation,
    trace: Trace,
    exchange: Exchange,
    surface: Surface,
    given: Collection[str],
    *,
    is_check: bool,
) -> None:
    basis = surface.basis
    _assumptions(calc, exchange)
    hot, cold = (_task(calc, stream) for stream in exchange.streams)
    trace.state_task(message("text.task", hot=hot, cold=cold))

    saturated = {
        f"{stream.name}.{end}"
        for stream in exchange.streams
        for end in ("inlet", "outlet")
        if getattr(stream, end) != f"{stream.name}.{end}"
    }
    found = [name for name in _STATE if name not in given and name not in saturated]
    for stream in exchange.streams:
        state = [f"{stream.name}.{key}" for key in ("saturation_temperature", "pressure")]
        if stream.saturation and not any(name in given for name in state):
            found += state
    mean = "mean_difference" if "mean_difference" in calc else "lmtd"
    factor = ["correction_factor"] if exchange.needs_correction else []
    margin = [basis.required, "area_margin"] if is_check else []
    delivered = ["delivered_duty"] if is_check else []
    rate = [mean, *factor, basis.coefficient, basis.extent, *margin]
    trace.headline = list(dict.fromkeys([DUTY, *delivered, *found, *rate, *surface.headline]))
    outlets = ["duty_at_design_temperatures", "hot.delivered_outlet", "cold.delivered_outlet"]
    trace.compared = list(
        dict.fromkeys([DUTY, *_STATE, *rate, *delivered, *outlets, *surface.compared])
    )

    sizes = {
        "extent": calc[basis.extent],
        "coefficient": calc[basis.coefficient],
        "duty": calc[DUTY],
    }
    if is_check:
        verdict = "short" if calc["area_margin"].magnitude < 0 else "enough"
        need = {"required": calc[basis.required], "margin": calc["area_margin"]}
        trace.conclude(message("conclusion.checked", **sizes, **need))
        if heat := calc.get("delivered_duty"):
            trace.conclude(message(f"conclusion.{verdict}", delivered=heat))
    else:
        trace.conclude(message("conclusion.solved", **sizes))
    if found:
        results = [
            trace.wording.words(
                message("text.found", label=trace.results[name].label, value=calc[name])
            )
            for name in found
        ]
        trace.conclude(message("conclusion.found", results=Markup(trace.catalog.series(results))))
    for conclusion in surface.conclusions(calc):
        trace.conclude(conclusion)


def _task(calc: Calculation, stream: Stream) -> Message:
    course = "isothermal" if stream.is_isothermal else "zoned" if stream.zones else "sensible"
    return message(
        f"text.task.{stream.name}.{course}",
        fluid=stream.label,
        flow=calc[stream.flow],
        inlet=calc[stream.inlet],
        outlet=calc[stream.outlet],
        saturation=stream.saturation and stream.saturation.temperature,
    )


def _assumptions(calc: Calculation, exchange: Exchange) -> None:
    assert calc.trace
    later, calc.trace.assumptions = calc.trace.assumptions, []
    calc.assume(
        f"assumption.{exchange.outer}.loss" if balance.has_loss(calc) else "assumption.steady"
    )
    for stream in exchange.streams:
        if stream.saturation:
            calc.assume(f"assumption.{stream.name}.changes_phase")
    if exchange.zoned:
        calc.assume("assumption.zones")
    elif "integrated_area" not in calc:
        calc.assume("assumption.uniform")
    calc.trace.assumptions += later
