"""The properties of a gas from those of its components, untraced."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from hxdoc.calc.value import Magnitude
from hxdoc.methods import mixing
from hxdoc.methods.mixing import numbered
from hxdoc.properties.composition import WATER, Composition, dilute, has_transport_data, molar_mass
from hxdoc.properties.equilibrium import PhaseState, phase_state
from hxdoc.properties.library_fluid import GETTERS, each_state
from hxdoc.properties.saturation_line import saturation_line

TRANSPORT = ("viscosity", "conductivity")
DENSE_RULES = {"viscosity": mixing.DENSE_VISCOSITY, "conductivity": mixing.DENSE_CONDUCTIVITY}


def gas_property(
    names: tuple[str, ...],
    fractions: Sequence[Magnitude],
    quantity: str,
    temperature: Magnitude,
    pressure: float,
    *,
    is_ideal: bool,
) -> Magnitude:
    """Untraced. The mole fractions may vary with the temperature."""
    if quantity in TRANSPORT:
        thin = _transport(names, fractions, quantity, temperature)
        if is_ideal:
            return thin
        density = gas_property(names, fractions, "density", temperature, pressure, is_ideal=False)
        scales = critical_scales(names, fractions)
        operands = {"x0": thin, "xs": scales[quantity], "rhor": density / scales["density"]}
        return DENSE_RULES[quantity].evaluate(operands)
    if quantity not in PhaseState._fields:
        return np.nan * temperature
    if not is_ideal:
        return each_state(
            lambda kelvin, *y: getattr(_real(names, y, kelvin, pressure), quantity),
            temperature,
            *fractions,
        )
    operands = numbered("y", fractions) | numbered("M", map(molar_mass, names))
    operands["M"] = mixing.molar_mass(len(names)).evaluate(operands)
    if quantity == "density":
        state = {"p": pressure, "R": mixing.GAS_CONSTANT, "T": temperature}
        return mixing.IDEAL_DENSITY.evaluate(operands | state)
    summed = "enthalpy" if quantity == "enthalpy" else "specific_heat"
    operands |= numbered("cp", (pure_component(name, summed, temperature) for name in names))
    mixed = mixing.by_mass(len(names)).evaluate(operands)
    if quantity == summed:
        return mixed
    constant = mixing.GAS_CONSTANT / operands["M"]
    return np.sqrt(mixed / (mixed - constant) * constant * temperature)


def pure_component(name: str, quantity: str, temperature: Magnitude) -> Magnitude:
    """A property of one component on its own, as an ideal gas."""
    return each_state(partial(dilute, name, GETTERS[quantity]), temperature)


def _transport(
    names: tuple[str, ...], fractions: Sequence[Magnitude], quantity: str, temperature: Magnitude
) -> Magnitude:
    shares = {n: y for n, y in zip(names, fractions, strict=True) if has_transport_data(n)}
    if not (count := len(shares)):
        return np.nan * temperature
    operands = numbered("y", shares.values()) | numbered("M", map(molar_mass, shares))
    operands |= numbered("mu", (pure_component(name, "viscosity", temperature) for name in shares))
    weights = [mixing.wilke_weight(i + 1, count).evaluate(operands) for i in range(count)]
    operands |= numbered("D", weights)
    if quantity == "viscosity":
        return mixing.wilke(count).evaluate(operands)
    operands |= numbered(
        "k", (pure_component(name, "conductivity", temperature) for name in shares)
    )
    return mixing.mason_saxena(count).evaluate(operands)


def critical_scales(names: tuple[str, ...], fractions: Sequence[Magnitude]) -> dict[str, Magnitude]:
    """A density, a viscosity and a conductivity, from mole averages of the critical constants."""
    kelvin, volume, factor, mass = (
        sum(y * each for y, each in zip(fractions, column, strict=True))
        for column in zip(*map(_critical_point, names), strict=True)
    )
    pressure, grams = factor * mixing.GAS_CONSTANT * kelvin / volume, 1000 * mass
    return {
        "density": mass / volume,
        # Their authors' units: µP and atm, and W/(m·K) and bar.
        "viscosity": 1e-7 * grams**0.5 * (pressure / 101325) ** (2 / 3) / kelvin ** (1 / 6),
        "conductivity": ((pressure / 1e5) ** 4 / (kelvin * grams**3)) ** (1 / 6) / 210 / factor**5,
    }


def _critical_point(name: str) -> tuple[float, float, float, float]:
    """The temperature, the molar volume and the compressibility factor; and the molar mass."""
    line = saturation_line(name)
    kelvin, volume = line.critical_temperature, 1 / line.critical_density
    factor = line.critical_pressure * volume / (mixing.GAS_CONSTANT * kelvin)
    return kelvin, volume, factor, molar_mass(name)


@lru_cache(maxsize=16384)
def _real(
    names: tuple[str, ...], fractions: tuple[float, ...], temperature: float, pressure: float
) -> PhaseState:
    """CoolProp's mixtures with water are unsound, so steam and dry gas add up by Dalton's law."""
    whole = Composition(names, fractions)
    if not whole.water:
        return phase_state(names, fractions, "gas", temperature, pressure)
    dry, water = whole.dry, whole.water
    steam = phase_state((WATER,), (1.0,), "gas", temperature, water * pressure)
    rest = phase_state(dry.names, dry.fractions, "gas", temperature, (1 - water) * pressure)
    share = water * molar_mass(WATER) / whole.molar_mass
    _, specific_heat, enthalpy, _ = share * np.array(steam) + (1 - share) * np.array(rest)
    density = steam.density + rest.density
    stiffness = sum(each.density * each.speed_of_sound**2 for each in (steam, rest))
    return PhaseState(density, specific_heat, enthalpy, np.sqrt(stiffness / density))
