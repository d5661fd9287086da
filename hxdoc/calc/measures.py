"""Kinds of quantity. A dimension alone cannot tell a temperature from a difference."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

import pint

ZERO_CELSIUS = 273.15
FAHRENHEIT_ZERO = ZERO_CELSIUS - 32 * 5 / 9
# By their codes, with the signs that mean only them.
CURRENCIES = {"EUR": "€", "USD": "$", "GBP": "£", "CZK": "Kč", "PLN": "zł", "INR": "₹"}
CURRENCIES |= dict.fromkeys(("CHF", "HUF", "SEK", "NOK", "DKK", "CAD", "AUD", "JPY", "CNY"), "")
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-")


@cache
def registry() -> Any:
    """pint's units, with currencies and standard volumes of gas."""
    units: Any
    try:
        units = pint.UnitRegistry(cache_folder=":auto:")  # which saves half a second
    except Exception:  # the user's cache folder is read-only, or its files are damaged
        units = pint.UnitRegistry()
    for code in CURRENCIES:  # each a dimension of its own, so that none is added to another
        units.define(f"{code} = [{code}]")
    ideal = "atm*meter**3/molar_gas_constant"  # an amount of gas, by the volume that it would fill
    units.define(f"normal_cubic_meter = {ideal}/(273.15*kelvin)")
    units.define(f"standard_cubic_meter = {ideal}/(288.15*kelvin)")
    units.define(f"standard_cubic_foot = 0.3048**3*{ideal}/(519.67*degR)")
    units.define("cooling_ton = 12000*Btu_it/hour")
    return units


@cache
def pint_unit(text: str) -> Any:
    """The pint unit for one that is written like "W/(m²·K)"."""
    return registry().Unit(ascii_unit(text))


def ascii_unit(text: str) -> str:
    raised = re.sub(f"[{SUPERSCRIPTS}]+", lambda power: f"**{power[0].translate(_LOWERED)}", text)
    return raised.replace("·", "*").replace("°", "deg").replace("^", "**")


@cache
def recorded_unit(text: str) -> str:
    """For any pint to read, and so without a currency."""
    unit = re.sub(rf"\b({'|'.join(CURRENCIES)})\b(\*\*-?\d+)?", "1", ascii_unit(text))
    return "" if unit == "1" else unit


@cache
def have_one_dimension(first: Any, second: Any) -> bool:
    """Whether two pint units measure the same."""
    # Fractional powers leave float noise in the exponents.
    return all(abs(power) <= 1e-9 for power in (first / second).dimensionality.values())


@dataclass(frozen=True)
class Measure:
    """What a quantity measures, its coherent SI unit, and the unit an engineer reads it in.

    `size` is the display unit in SI, where that unit is a user's and pint may not know it.
    `worded` is the SI unit with what pint leaves out, such as a currency.
    """

    name: str
    unit: str
    display_unit: str
    size: float | None = None
    worded: str | None = None
    zero: float = 0.0  # of the display unit

    def displayed(self, magnitude: Any) -> Any:
        if self.zero:
            return _rounded((magnitude - self.zero) / (self.size or 1))
        if self.size:
            return magnitude / self.size
        return magnitude * _factor(self.unit, self.display_unit)


def _rounded(magnitude: Any) -> Any:
    """Without the float noise of an offset, which would print 0 °C as 6e-14."""
    return magnitude.round(10) if hasattr(magnitude, "round") else round(magnitude, 10)


@cache
def _factor(unit: str, display_unit: str) -> float:
    return float(registry().convert(1.0, pint_unit(unit), pint_unit(display_unit)))


def _si(name: str, unit: str) -> Measure:
    return Measure(name, unit, unit)


NUMBER = _si("number", "")
COUNT = _si("count", "")
FRACTION = Measure("percentage", "", "%")
ANGLE = Measure("angle", "rad", "°")
LENGTH = Measure("length", "m", "mm")
LONG_LENGTH = _si("length", "m")
AREA = _si("area", "m²")
SMALL_AREA = Measure("area", "m²", "mm²")
TEMPERATURE = Measure("temperature", "K", "°C", zero=ZERO_CELSIUS)
TEMPERATURE_DIFFERENCE = _si("temperature difference", "K")
# A user's own quantity in K, which may be either.
KELVIN = _si("temperature in kelvin", "K")
RANKINE = Measure(KELVIN.name, "K", "°R", 5 / 9)
FAHRENHEIT_DIFFERENCE = Measure(TEMPERATURE_DIFFERENCE.name, "K", "Δ°F", 5 / 9)
PRESSURE = Measure("pressure", "Pa", "kPa")
PRESSURE_DIFFERENCE = Measure("pressure difference", "Pa", "kPa")
MASS_FLOW = _si("mass flow", "kg/s")
MASS_FLUX = _si("mass flux", "kg/(m²·s)")
VOLUME_FLOW = Measure("volume flow", "m³/s", "m³/h")
GAS_VOLUME_FLOW = Measure("volume flow of a gas", "m³/s", "m³/h")
VELOCITY = _si("velocity", "m/s")
ROTATIONAL_SPEED = Measure("rotational speed", "1/s", "1/min")
ANGULAR_VELOCITY = Measure("angular velocity", "1/s", "rad/s", 1.0)
POWER = Measure("power", "W", "kW")
SHAFT_POWER = Measure("shaft power", "W", "kW")
SMALL_POWER = _si("power", "W")
CAPACITY_RATE = Measure("capacity rate", "W/K", "kW/K")
CONDUCTANCE = _si("conductance", "W/K")
SPECIFIC_ENERGY = Measure("specific energy", "J/kg", "kJ/kg")
SPECIFIC_HEAT = _si("specific heat", "J/(kg·K)")
DENSITY = _si("density", "kg/m³")
VISCOSITY = Measure("viscosity", "Pa·s", "mPa·s")
KINEMATIC_VISCOSITY = _si("kinematic viscosity", "m²/s")
CONDUCTIVITY = _si("thermal conductivity", "W/(m·K)")
COEFFICIENT = _si("heat transfer coefficient", "W/(m²·K)")
RESISTANCE = _si("fouling resistance", "m²·K/W")
COEFFICIENT_PER_LENGTH = _si("coefficient per length", "W/(m·K)")
MASS = _si("mass", "kg")
VOLUME = _si("volume", "m³")
TIME = Measure("time", "s", "min")
ENERGY = Measure("energy", "J", "MJ")
ACCELERATION = _si("acceleration", "m/s²")
PER_LENGTH = _si("reciprocal length", "1/m")
AREA_PER_LENGTH = _si("area per length", "m²/m")
MODULUS = Measure("elastic modulus", "Pa", "GPa")
EXPANSION = _si("expansion coefficient", "1/K")
FREQUENCY = Measure("frequency", "1/s", "Hz")
MASS_PER_LENGTH = _si("mass per length", "kg/m")
SECOND_MOMENT = _si("second moment of area", "m⁴")
MOMENTUM_FLUX = _si("momentum flux", "kg/(m·s²)")
FORCE = _si("force", "N")
HOURS = Measure("time", "s", "h")
TORQUE = _si("torque", "N·m")
HEAT_FLUX = Measure("heat flux", "W/m²", "kW/m²")
SURFACE_TENSION = Measure("surface tension", "N/m", "mN/m")
MOLAR_MASS = Measure("molar mass", "kg/mol", "g/mol")
MOLAR_HEAT = _si("molar heat capacity", "J/(mol·K)")
TRACE_SHARE = Measure("share", "", "ppm", 1e-6)
MOLAR_FLOW = Measure("molar flow", "mol/s", "kmol/h")
PRESSURE_GRADIENT = _si("pressure gradient", "Pa/m")
STRESS = _si("stress", "Pa")
FAN_FLOW = _si("fan flow", "m³/s")
FAN_PRESSURE = _si("fan pressure", "Pa")
CURVE_SLOPE = Measure("slope of a heat curve", "K·kg/J", "K·kg/kJ")
