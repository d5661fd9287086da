"""The vapour of a medium that changes phase in a coil."""

from dataclasses import replace

from hxdoc.calc.calculation import Calculation
from hxdoc.equipment.vessel.course import FIRST_FLOW
from hxdoc.equipment.vessel.films import MEDIUM_SIDE
from hxdoc.methods import batch
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import vapour


def check(calc: Calculation, medium: Stream) -> None:
    """At the start of the batch, where the flow is greatest. The coil is taken as straight."""
    medium = replace(medium, flow_name=FIRST_FLOW)
    if vapour.open_section(calc, MEDIUM_SIDE, medium):
        bore = calc["coil.inner_diameter"]
        area = calc.apply(batch.COIL_FLOW_AREA, f"{MEDIUM_SIDE}.flow_area", d=bore)
        vapour.check_in_duct(calc, MEDIUM_SIDE, medium, area, bore, calc["coil.length"])
