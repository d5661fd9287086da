"""The vapour of a stream that changes phase: its velocity, and roughly what it loses in a duct."""

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import basics, compressible, ducts, practice
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.saturation import saturated
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.streams.bulk import end_density
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import sound
from hxdoc.surfaces.sides import in_series

# hxdoc's own threshold, as a share of the difference that drives the heat.
LARGEST_SATURATION_FALL = 0.1


def open_section(calc: Calculation, side: str, stream: Stream) -> Value | None:
    """The density at the end with the most vapour, if it changes phase and has one."""
    if not stream.saturation:
        return None
    if not is_known(
        stream.saturation.vapour, "density", calc[f"{stream.name}.{_vapour_end(stream)}"]
    ):
        if calc.trace:
            calc.trace.skip_check(f"{side}.vapour.mach", "needs.vapour")
        return None
    calc.section("pressure_drop", f"{side}.vapour")
    return end_density(calc, stream, _vapour_end(stream))


def check_velocity(calc: Calculation, side: str, stream: Stream, velocity: Value) -> None:
    """Against the speed of sound."""
    fix = "give the vapour more flow area, or raise its pressure"
    sound.check_at_end(calc, f"{side}.vapour", velocity, stream, _vapour_end(stream), fix)


def check_in_passes(calc: Calculation, side: str, stream: Stream) -> None:
    """As `check_in_duct`, for tubes in `tubes.passes` passes."""
    if not open_section(calc, side, stream):
        return
    bore, passes = calc["tubes.inner_diameter"], calc["tubes.passes"]
    sizes: dict[str, Operand] = {"di": bore, "n": "tubes.count", "Np": passes}
    name = f"{side}.vapour.flow_area"
    area = calc.get(name) or calc.apply(ducts.PASS_AREA, name, **sizes)
    length = calc["tubes.length"]
    if stream.is_hot and f"{side}.pressure_drop" not in calc:
        series = {"Ns": shells} if (shells := in_series(calc)) else {}
        formula = compressible.PATH_IN_SERIES if series else compressible.PATH
        length = calc.apply(formula, f"{side}.vapour.path", N=passes, L=length, **series)
    check_in_duct(calc, side, stream, area, bore, length)


def check_in_duct(
    calc: Calculation, side: str, stream: Stream, area: Value, diameter: Value, length: Value
) -> None:
    """The Mach number of the vapour. Follows `open_section`.

    One that condenses with no drop worked out is screened for that too.
    """
    density = end_density(calc, stream, _vapour_end(stream))
    assert density
    name = f"{side}.vapour.velocity"
    velocity = calc.apply(basics.VELOCITY, name, m=stream.flow, rho=density, S=area)
    check_velocity(calc, side, stream, velocity)
    if stream.is_hot and f"{side}.pressure_drop" not in calc:
        _check_drop(calc, side, stream, {"rho": density, "u": velocity, "d": diameter}, length)


def _check_drop(
    calc: Calculation, side: str, stream: Stream, flow: dict[str, Value], length: Value
) -> None:
    """The balance holds the saturation temperature fixed, which only a small drop allows."""
    state, prefix = stream.saturation, f"{side}.vapour"
    assert state
    if not is_known(state.vapour, "viscosity", state.temperature):
        if calc.trace:
            calc.trace.skip_check(f"{prefix}.drop", "needs.vapour")
        return
    name = f"{side}.vapour_viscosity"
    viscosity = calc.get(name) or saturated(calc, state, state.vapour, "viscosity", name)
    reynolds = calc.apply(compressible.VAPOUR_REYNOLDS, f"{prefix}.reynolds", mu=viscosity, **flow)
    factor = calc.apply(compressible.SMOOTH_FRICTION, f"{prefix}.friction_factor", Re=reynolds)
    drop = calc.apply(compressible.VAPOUR_DROP, f"{prefix}.drop", f=factor, L=length, **flow)
    if pressure := state.vapour.pressure:
        most = practice.LARGEST_GAS_DROP * pressure.magnitude
        calc.check(drop.name, drop, at_most=most, severity="warn")
    fall = calc.apply(
        compressible.SATURATION_FALL,
        f"{prefix}.saturation_fall",
        Ts=state.temperature,
        dp=drop,
        rho=flow["rho"],
        r=state.latent_heat,
    )
    if driving := calc.get("mean_difference") or calc.get("lmtd"):
        most = LARGEST_SATURATION_FALL * driving.magnitude
        calc.check(fall.name, fall, at_most=most, severity="warn")


def is_known(gas: Fluid, quantity: str, temperature: Value) -> bool:
    """A table that stops short costs the check only, since no result depends on it."""
    if isinstance(gas, TabulatedFluid) and not gas.covers(quantity, temperature.magnitude):
        return False
    return gas.knows(quantity)


def _vapour_end(stream: Stream) -> str:
    return "inlet" if stream.is_hot else "outlet"
