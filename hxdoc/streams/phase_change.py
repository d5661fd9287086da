"""The heat balance of a stream that condenses or boils."""

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.methods import balance, basics
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.saturation import saturated
from hxdoc.streams.stream import Stream

PHASE_IN = {
    "desuperheating": "vapour",
    "superheating": "vapour",
    "subcooling": "liquid",
    "preheating": "liquid",
}


def fluid_in(stream: Stream, zone: str) -> Fluid:
    assert stream.saturation
    return stream.saturation.vapour if PHASE_IN.get(zone) == "vapour" else stream.fluid


def heat_in(calc: Calculation, stream: Stream, zone: str) -> Value:
    """The heat per kilogram of one zone."""
    assert stream.saturation
    if zone in PHASE_IN:
        return calc[f"{stream.name}.{PHASE_IN[zone]}_heat"]
    return stream.saturation.latent_heat


def whole_heat(calc: Calculation, stream: Stream) -> Value:
    if stream.is_isothermal:
        return heat_in(calc, stream, stream.state)
    return calc[f"{stream.name}.specific_duty"]


def specific_duty(calc: Calculation, stream: Stream) -> None:
    if stream.is_isothermal:
        return
    for zone in stream.zones:
        if zone in PHASE_IN:
            _sensible_heat(calc, stream, zone)
    heats = {zone: heat_in(calc, stream, zone) for zone in stream.zones}
    total = basics.total(tuple(heats), measures.SPECIFIC_ENERGY)
    calc.apply(total, f"{stream.name}.specific_duty", **heats)


def _sensible_heat(calc: Calculation, stream: Stream, zone: str) -> None:
    state, phase, fluid = stream.saturation, PHASE_IN[zone], fluid_in(stream, zone)
    assert state
    end = stream.ends[0 if phase == "vapour" else 1]
    name = f"{stream.name}.{phase}_heat"
    order = 1 if phase == "vapour" else -1
    if specific_heat := fluid.constant("specific_heat"):
        warmer, cooler = (calc[end], state.temperature)[::order]
        calc.apply(balance.SENSIBLE_BY_HEAT, name, cp=specific_heat, T1=warmer, T2=cooler)
    else:
        at_end = fluid.look_up(calc, "enthalpy", f"{end}_enthalpy", calc[end])
        on_the_line = saturated(calc, state, fluid, "enthalpy", f"{stream.name}.{phase}_enthalpy")
        warmer, cooler = (at_end, on_the_line)[::order]
        calc.apply(balance.SENSIBLE_BY_ENTHALPY, name, i1=warmer, i2=cooler)


def solve(calc: Calculation, stream: Stream, heat: str, target: str) -> None:
    specific = whole_heat(calc, stream)
    if target == stream.flow:
        calc.apply(balance.FLOW_BY_SPECIFIC, target, Q=heat, q=specific)
    else:
        calc.apply(balance.DUTY_BY_SPECIFIC, target, m=stream.flow, q=specific)
