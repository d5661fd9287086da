"""How fast a gas or a vapour passes a coil."""

from dataclasses import replace

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.equipment.vessel.course import FIRST_FLOW
from hxdoc.equipment.vessel.films import MEDIUM_SIDE
from hxdoc.methods import basics, batch
from hxdoc.streams.bulk import end_density
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import sound, vapour

_BORE = "coil.inner_diameter"


def check(calc: Calculation, medium: Stream) -> None:
    """At the start of the batch, where the flow is greatest. The coil is taken as straight."""
    if medium.saturation:
        medium = replace(medium, flow_name=FIRST_FLOW)
        if vapour.open_section(calc, MEDIUM_SIDE, medium):
            area = _flow_area(calc)
            vapour.check_in_duct(calc, MEDIUM_SIDE, medium, area, calc[_BORE], calc["coil.length"])
    elif medium.fluid.is_gas:
        _check_gas(calc, replace(medium, outlet="medium.first_outlet"))


def _check_gas(calc: Calculation, medium: Stream) -> None:
    """At its warmer end and its inlet pressure, since a coil's drop is not calculated."""
    end = "inlet" if medium.is_hot else "outlet"
    name = f"{MEDIUM_SIDE}.mach"
    if not vapour.is_known(medium.fluid, "density", calc[getattr(medium, end)]):
        if calc.trace:
            calc.trace.skip_check(name, "needs.gas_state")
        return
    calc.section("pressure_drop", name)
    density = end_density(calc, medium, end)
    assert density
    name = f"{MEDIUM_SIDE}.highest_velocity"
    velocity = calc.apply(basics.VELOCITY, name, m=medium.flow, rho=density, S=_flow_area(calc))
    fix = "take a wider coil, or raise the pressure"
    sound.check_at_end(calc, MEDIUM_SIDE, velocity, medium, end, fix)


def _flow_area(calc: Calculation) -> Value:
    name = f"{MEDIUM_SIDE}.flow_area"
    return calc.get(name) or calc.apply(batch.COIL_FLOW_AREA, name, d=_BORE)
