"""The state at which a stream condenses or boils."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.design.fields import Curve
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties import flash, pure
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.library_fluid import each_state
from hxdoc.properties.tabulated import TabulatedFluid

_SAME_TEMPERATURE = 0.5  # K: what a steam table's rounding, or a near-azeotrope's glide, may span


@dataclass(frozen=True)
class Saturation:
    temperature: Value
    latent_heat: Value
    liquid: Fluid
    vapour: Fluid


def from_tables(
    calc: Calculation,
    stream: str,
    label: str,
    liquid: Mapping[str, Value | Curve],
    vapour: Mapping[str, Value | Curve],
) -> Saturation:
    pressure = calc.get(f"{stream}.pressure")
    temperature = calc[f"{stream}.saturation_temperature"]
    condensed = TabulatedFluid(stream, label, liquid, pressure, is_gas=False)
    return Saturation(
        temperature,
        condensed.look_up(calc, "latent_heat", f"{stream}.latent_heat", temperature),
        condensed,
        TabulatedFluid(stream, label, vapour, pressure, is_gas=True, table="vapour_properties"),
    )


def from_coolprop(calc: Calculation, stream: str, label: str) -> Saturation:
    """Finds the temperature from the pressure, or the pressure from the temperature."""
    fluid = pure.coolprop_name(stream, label)
    temperature_key, pressure_key = f"{stream}.saturation_temperature", f"{stream}.pressure"
    given = calc.get(pressure_key) or calc[temperature_key]

    def cannot() -> tuple[str, str]:
        fix = "stay between its triple point and its critical point"
        return f"{fluid} neither boils nor condenses at {given}", fix

    def look_up(name: str, magnitude: object, measure: measures.Measure, function: str) -> Value:
        return calc.found(
            name, magnitude, measure, "look-up", [given], function=function, source=COOLPROP
        )

    if pressure_key not in calc:
        found = each_state(lambda kelvin: flash.saturation_pressure(fluid, kelvin), given.magnitude)
        calc.require(np.isfinite(found), given.name, cannot)
        look_up(pressure_key, found, measures.PRESSURE, "saturation_pressure")
    pressure = calc[pressure_key]
    bubble, dew = (
        each_state(
            lambda p, q: flash.saturation_temperature(fluid, p, int(q)), pressure.magnitude, q
        )
        for q in (0, 1)
    )
    calc.require(np.isfinite(bubble + dew), given.name, cannot)
    calc.require(
        dew - bubble < _SAME_TEMPERATURE,
        f"{stream}.fluid",
        lambda: (
            f"{fluid} is a mixture that changes phase over {dew - bubble:.1f} K",
            "hxdoc covers a change of phase at one temperature only",
        ),
    )
    calc.require(
        each_state(lambda p: pure.has_both_phases(fluid, p), pressure.magnitude) > 0,
        given.name,
        lambda: (
            f"at {given}, {fluid} is too near its critical point for CoolProp to tell its liquid "
            "from its vapour",
            f"lower {given.name}, or give its properties under [{stream}.properties]",
        ),
    )
    if temperature_key not in calc:
        look_up(temperature_key, dew, measures.TEMPERATURE, "saturation_temperature")
    temperature = calc[temperature_key]
    calc.require(
        np.abs(temperature.magnitude - dew) < _SAME_TEMPERATURE,
        temperature_key,
        lambda: (
            f"at {pressure}, {fluid} is saturated at {Value('', dew, measures.TEMPERATURE)}, "
            f"not at {temperature}",
            "keep one of pressure and saturation_temperature",
        ),
    )
    liquid = pure.PureFluid(stream, label, fluid, pressure, "liquid")
    vapour = pure.PureFluid(stream, label, fluid, pressure, "gas")
    heat = vapour.at("enthalpy", dew) - liquid.at("enthalpy", bubble)
    latent = look_up(f"{stream}.latent_heat", heat, measures.SPECIFIC_ENERGY, "latent_heat")
    return Saturation(temperature, latent, liquid, vapour)


def saturated(
    calc: Calculation, state: Saturation, fluid: Fluid, quantity: str, name: str
) -> Value:
    """A property of the saturated liquid or vapour."""
    temperature = state.temperature
    if isinstance(fluid, pure.PureFluid):
        # A stated saturation temperature may lie a hair on the wrong side of CoolProp's.
        lower, upper = fluid.bounds(quantity)
        on_the_line = lower.temperature if fluid.is_gas else upper.temperature
        temperature = Value(temperature.name, on_the_line, temperature.measure)
    return fluid.look_up(calc, quantity, name, temperature)
