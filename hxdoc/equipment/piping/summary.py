"""What a circuit's report says first and last, and its chart of the losses."""

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.equipment.piping import suction, unknowns
from hxdoc.equipment.piping.circuit import MASS, RISE, VOLUME, Circuit
from hxdoc.equipment.piping.tables import Piping

OUTLET = "stream.outlet_pressure"


def draw_losses(calc: Calculation, trace: Trace, design: Piping) -> None:
    """One bar for each section."""
    bars = []
    for number, section in enumerate(design.section, start=1):
        parts = {part: calc.get(f"section.{number}.{part}_drop") for part in ("friction", "local")}
        if not parts["friction"]:
            parts = {"equipment": calc[f"section.{number}.pressure_drop"]}
        drops = {part: float(value.magnitude) for part, value in parts.items() if value}
        if f"section.{number}.unexpanded_drop" in calc and (plain := sum(drops.values())):
            growth = float(calc[f"section.{number}.pressure_drop"].magnitude) / plain
            drops = {part: drop * growth for part, drop in drops.items()}
        bars.append({"label": f"{number} {section.name or ''}".strip(), **drops})
    calc.say("text.losses")
    trace.figure("losses", "losses", message("caption.losses"), bars=bars)


def sum_up(calc: Calculation, trace: Trace, circuit: Circuit, temperature: Value) -> None:
    """The task, the main results and the conclusion."""
    design, drop = circuit.design, calc["pressure_drop"]
    state = {"flow": calc[MASS], "temperature": temperature}
    trace.state_task(message("text.task.piping", fluid=design.stream.fluid, **state))
    outlet = calc.get(OUTLET)
    # A steam main or a gas line runs on its own pressure.
    is_line = design.is_driven or (outlet and not design.has_machine)
    trace.headline = [VOLUME]
    if design.open_sections:
        bore = f"section.{design.open_sections[0]}.inner_diameter"
        trace.headline += [unknowns.REQUIRED_BORE, bore]
    trace.headline.append("pressure_drop")
    if is_line:
        trace.headline += [MASS, OUTLET]
    else:
        trace.headline += [RISE, "pump.head", "pump.hydraulic_power", "pump.power"]
        trace.headline += ["fan.flow", "fan.pressure", "pump.throttled_power"]
        trace.headline += ["pump.operating_flow", "pump.operating_head", suction.AVAILABLE]
    trace.compared = list(trace.headline)
    if is_line:
        trace.state_outcome(message("conclusion.line", drop=drop, flow=calc[VOLUME]))
    else:
        trace.state_outcome(message("conclusion.piping", drop=drop, head=calc["pump.head"]))
    if outlet:
        trace.conclude(message("conclusion.outlet_pressure", pressure=outlet))
    if npsh := calc.get(suction.AVAILABLE):
        trace.conclude(message("conclusion.npsh", npsh=npsh))
    if power := calc.get("pump.power"):
        trace.conclude(message("conclusion.shaft_power", power=power))
    if power := calc.get("pump.throttled_power"):
        trace.conclude(message("conclusion.throttled_power", power=power))
    if flow := calc.get("pump.operating_flow"):
        trace.conclude(message("conclusion.operating_point", flow=flow))
    _conclude_largest_loss(calc, trace, design)
    trace.conclude_least_room()


def _conclude_largest_loss(calc: Calculation, trace: Trace, design: Piping) -> None:
    numbers = range(1, len(design.section) + 1)
    drops = {number: calc[f"section.{number}.pressure_drop"] for number in numbers}
    if len(drops) > 1:
        number = max(drops, key=lambda each: float(drops[each].magnitude))
        trace.conclude(message("conclusion.largest_loss", number=number, drop=drops[number]))
