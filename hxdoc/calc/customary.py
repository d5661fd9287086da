"""US customary units, in which a report can show its quantities. Equations stay in SI."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.measures import Measure, registry

_HOUR_FOOT_DEGREE = "hour*foot*delta_degF"
# What is printed, and what pint calls it.
_UNITS: dict[Measure, tuple[str, str]] = {
    m.FAN_FLOW: ("cfm", "foot**3/minute"),
    m.FAN_PRESSURE: ("in w.g.", "inch*kg/liter*standard_gravity"),
    m.STRESS: ("lbf/ft²", "force_pound/foot**2"),
    m.GAS_VOLUME_FLOW: ("cfm", "foot**3/minute"),
    m.CONDUCTANCE: ("Btu/(h·°F)", "Btu_it/hour/delta_degF"),
    m.LENGTH: ("in", "inch"),
    m.LONG_LENGTH: ("ft", "foot"),
    m.AREA: ("ft²", "foot**2"),
    m.SMALL_AREA: ("in²", "inch**2"),
    m.TEMPERATURE_DIFFERENCE: ("°F", "delta_degF"),
    m.PRESSURE: ("psia", "psi"),
    m.PRESSURE_DIFFERENCE: ("psi", "psi"),
    m.MASS_FLOW: ("lb/h", "pound/hour"),
    m.MOLAR_FLOW: ("lbmol/h", "pound/gram*mole/hour"),
    m.MASS_FLUX: ("lb/(h·ft²)", "pound/hour/foot**2"),
    m.VOLUME_FLOW: ("gpm", "gallon/minute"),
    m.VELOCITY: ("ft/s", "foot/second"),
    m.POWER: ("Btu/h", "Btu_it/hour"),
    m.SMALL_POWER: ("hp", "horsepower"),
    m.SHAFT_POWER: ("hp", "horsepower"),
    m.CAPACITY_RATE: ("Btu/(h·°F)", "Btu_it/hour/delta_degF"),
    m.SPECIFIC_ENERGY: ("Btu/lb", "Btu_it/pound"),
    m.SPECIFIC_HEAT: ("Btu/(lb·°F)", "Btu_it/pound/delta_degF"),
    m.DENSITY: ("lb/ft³", "pound/foot**3"),
    m.VISCOSITY: ("cP", "centipoise"),
    m.KINEMATIC_VISCOSITY: ("ft²/s", "foot**2/second"),
    m.CONDUCTIVITY: ("Btu/(h·ft·°F)", f"Btu_it/({_HOUR_FOOT_DEGREE})"),
    m.COEFFICIENT: ("Btu/(h·ft²·°F)", f"Btu_it/({_HOUR_FOOT_DEGREE}*foot)"),
    m.RESISTANCE: ("h·ft²·°F/Btu", f"{_HOUR_FOOT_DEGREE}*foot/Btu_it"),
    m.COEFFICIENT_PER_LENGTH: ("Btu/(h·ft·°F)", f"Btu_it/({_HOUR_FOOT_DEGREE})"),
    m.MASS: ("lb", "pound"),
    m.VOLUME: ("gal", "gallon"),
    m.ENERGY: ("Btu", "Btu_it"),
    m.ACCELERATION: ("ft/s²", "foot/second**2"),
    m.AREA_PER_LENGTH: ("ft²/ft", "foot**2/foot"),
    m.PER_LENGTH: ("1/ft", "1/foot"),
    m.MODULUS: ("psi", "psi"),
    m.EXPANSION: ("1/°F", "1/delta_degF"),
    m.MASS_PER_LENGTH: ("lb/ft", "pound/foot"),
    m.SECOND_MOMENT: ("in⁴", "inch**4"),
    m.MOMENTUM_FLUX: ("lb/(ft·s²)", "pound/foot/second**2"),
    m.FORCE: ("lbf", "force_pound"),
    m.TORQUE: ("lbf·ft", "force_pound*foot"),
    m.HEAT_FLUX: ("Btu/(h·ft²)", "Btu_it/hour/foot**2"),
    m.SURFACE_TENSION: ("dyn/cm", "dyne/centimeter"),
    m.CURVE_SLOPE: ("°F·lb/Btu", "delta_degF*pound/Btu_it"),
    m.PRESSURE_GRADIENT: ("psi/ft", "psi/foot"),
}
# A user's own quantity in plain SI. Whether it is absolute is not known, so it claims nothing.
_OWN = {
    "K": ("°R", "degR"),
    "Pa": ("psi", "psi"),
    "W": _UNITS[m.POWER],
    "N/m": ("lbf/ft", "force_pound/foot"),
}
_FAHRENHEIT = Measure("temperature", "K", "°F", 5 / 9, zero=m.FAHRENHEIT_ZERO)


@cache
def in_us(measure: Measure) -> Measure:
    """A quantity that the user gave a unit of their own keeps it."""
    if measure is m.TEMPERATURE:
        return _FAHRENHEIT
    if measure.name == "price" and measure.unit == "1/m²":
        return Measure(
            "price", measure.unit, measure.display_unit.replace("/m²", "/ft²"), 1 / 0.3048**2
        )
    if measure.size and measure.display_unit != measure.unit:
        return measure
    alike = (names for each, names in reversed(_UNITS.items()) if each.unit == measure.unit)
    is_known = any(measure is each for each in _UNITS)
    names = _UNITS[measure] if is_known else _OWN.get(measure.unit) or next(alike, None)
    if not names:
        return measure
    size = float(registry().Quantity(1.0, names[1]).to_base_units().magnitude)
    return Measure(measure.name, measure.unit, names[0], size)
