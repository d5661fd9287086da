"""The mass flow of a stream that is given by its volume."""

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.methods import balance
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.pure import ATMOSPHERE, PureFluid
from hxdoc.streams.stream import Stream

_NEARLY_ATMOSPHERIC = 0.02  # takes in 1 bar


def flow_from_volume(calc: Calculation, stream: Stream) -> None:
    name = stream.name
    if f"{name}.volume_flow" in calc:
        reference = calc.get(f"{name}.reference_temperature")
        state = "reference" if reference else "inlet"
        temperature = reference or calc[stream.inlet]
        fluid = _at_reference_pressure(calc, stream) if reference else stream.fluid
        density = fluid.look_up(calc, "density", f"{name}.{state}_density", temperature)
        calc.apply(balance.MASS_FLOW, stream.flow, V=f"{name}.volume_flow", rho=density)


def _at_reference_pressure(calc: Calculation, stream: Stream) -> Fluid:
    fluid, key = stream.fluid, f"{stream.name}.reference_pressure"
    if key in calc and isinstance(fluid, PureFluid):
        return fluid.under(calc[key])
    if fluid.is_gas and (pressure := fluid.pressure):
        can_convert = isinstance(fluid, PureFluid)
        calc.require(
            np.abs(pressure.magnitude / ATMOSPHERE - 1) <= _NEARLY_ATMOSPHERIC,
            key if can_convert else f"{stream.name}.reference_temperature",
            lambda: (
                f"the gas is at {pressure}, and its volume may be meant at that or at 1 atm",
                'add reference_pressure = "1 atm" for normal cubic metres, or its own pressure'
                if can_convert
                else "give mass_flow, or the volume flow at the inlet without this key",
            ),
        )
    return fluid
