"""The mass flow of a stream that is given by its volume or by its moles."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import balance, mixing
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.composition import molar_mass
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.gas_mixture import gas_constant
from hxdoc.properties.pure import ATMOSPHERE, PureFluid
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.streams.stream import Stream

_NEARLY_ATMOSPHERIC = 0.02  # takes in 1 bar


def flow_from_volume(calc: Calculation, stream: Stream) -> None:
    """Finds the mass flow, if a volume flow or a molar flow stands in its place."""
    name = stream.name
    if f"{name}.molar_flow" in calc:
        mass = _molar_mass(calc, stream, "molar_flow")
        calc.apply(mixing.MASS_FROM_MOLES, stream.flow, n=f"{name}.molar_flow", M=mass)
    elif volume := calc.get(f"{name}.standard_volume_flow"):
        calc.apply(balance.MASS_FLOW, stream.flow, V=volume, rho=_standard_density(calc, stream))
    elif f"{name}.volume_flow" in calc:
        if reference := calc.get(f"{name}.reference_temperature"):
            density = _reference_density(calc, stream, reference)
        else:
            inlet = calc[stream.inlet]
            density = stream.fluid.look_up(calc, "density", f"{name}.inlet_density", inlet)
        calc.apply(balance.MASS_FLOW, stream.flow, V=f"{name}.volume_flow", rho=density)


def _molar_mass(calc: Calculation, stream: Stream, key: str) -> Value:
    name, fluid = f"{stream.name}.molar_mass", stream.fluid
    if known := calc.get(name) or calc.get(f"{stream.name}.properties.molar_mass"):
        return known
    if not isinstance(fluid, PureFluid):
        fix = "give mass_flow"
        if isinstance(fluid, TabulatedFluid):
            fix = f"add molar_mass under [{stream.name}.properties], or {fix}"
        cause = "the molar mass of this fluid is not known"
        raise DesignError(Problem(cause, fix, f"{stream.name}.{key}"))
    return calc.found(name, molar_mass(fluid.name), measures.MOLAR_MASS, "look-up", source=COOLPROP)


def _standard_density(calc: Calculation, stream: Stream) -> Value:
    """That of the real gas; of an ideal one where it would condense, or its data are not known."""
    name, fluid = f"{stream.name}.reference_density", stream.fluid
    kelvin, pressure = (
        calc[f"{stream.name}.reference_{each}"] for each in ("temperature", "pressure")
    )
    if not (fluid.is_gas or stream.saturation or isinstance(fluid, TabulatedFluid)):
        cause = f"a normal or standard volume is for a gas, and {stream.label} is a liquid here"
        fix = 'write m³/h with reference_temperature, such as "15 °C"; or phase = "gas"'
        raise DesignError(Problem(cause, fix, f"{stream.name}.volume_flow"))
    calc.assume(f"assumption.{stream.name}.standard_volume", temperature=kelvin, pressure=pressure)
    if isinstance(fluid, PureFluid):
        gas = PureFluid(stream.name, stream.label, fluid.name, pressure, "gas")
        if np.all(kelvin.magnitude > gas.bounds("density")[0].temperature):
            return gas.look_up(calc, "density", name, kelvin)
    return _ideal_density(calc, name, _molar_mass(calc, stream, "volume_flow"), kelvin, pressure)


def _ideal_density(
    calc: Calculation, name: str, mass: Operand, kelvin: Value, pressure: Value
) -> Value:
    formula = mixing.IDEAL_DENSITY.introduced_by("normal_density")
    return calc.apply(formula, name, p=pressure, M=mass, R=gas_constant(calc), T=kelvin)


def _reference_density(calc: Calculation, stream: Stream, temperature: Value) -> Value:
    name, fluid = f"{stream.name}.reference_density", stream.fluid
    stated = calc.get(f"{stream.name}.reference_pressure")
    if not (fluid.is_gas_mixture and fluid.pressure):
        return _at_reference_pressure(calc, stream).look_up(calc, "density", name, temperature)
    pressure = stated or _at_reference_pressure(calc, stream).pressure
    assert pressure
    if np.all(pressure.magnitude <= ATMOSPHERE * (1 + _NEARLY_ATMOSPHERIC)):
        # A normal volume is that of an ideal gas, even where its water would have condensed.
        return _ideal_density(calc, name, f"{stream.name}.molar_mass", temperature, pressure)
    calc.require(
        np.isclose(pressure.magnitude, fluid.pressure.magnitude),
        pressure.name,
        lambda: (
            "a mixture's volume is stated at about 1 atm or at its own pressure",
            "state it so, or give mass_flow or molar_flow",
        ),
    )
    return fluid.look_up(calc, "density", name, temperature)


def _at_reference_pressure(calc: Calculation, stream: Stream) -> Fluid:
    fluid, key = stream.fluid, f"{stream.name}.reference_pressure"
    if key in calc and isinstance(fluid, PureFluid):
        return fluid.under(calc[key])
    if key in calc:
        cause = "the density of this liquid is known at its own pressure only"
        raise DesignError(Problem(cause, "leave it out", key))
    if fluid.is_gas and (pressure := fluid.pressure):
        can_convert = isinstance(fluid, PureFluid) or fluid.is_gas_mixture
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
