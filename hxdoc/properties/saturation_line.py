"""The saturation line that CoolProp stores with each fluid, read for one fluid at a time.

It is the standard for CoolProp's iterations, which near the critical point fail or go astray.
"""

import json
import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable
from functools import cache
from typing import Any

from hxdoc.properties.coolprop import library

BUBBLE, DEW = 0, 1  # the vapour's share of the mass

_ROUNDING = 1e-5  # of a triple point's pressure as it is printed


class SaturationLine(ABC):
    """Temperatures are in K, pressures in Pa and densities in mol/m³.

    A blend has two phases up to `highest_pressure`, a little above its critical pressure.
    """

    triple_temperature: float
    critical_temperature: float
    critical_pressure: float
    critical_density: float
    highest_temperature: float
    highest_pressure: float

    @abstractmethod
    def pressure(self, temperature: float, quality: int) -> float:
        """The bubble or the dew pressure."""

    @abstractmethod
    def density_limit(self, temperature: float, quality: int) -> float:
        """Just past saturation: the least density of a liquid, or the greatest of a vapour."""

    def end(self, quality: int) -> float:
        """The temperature up to which the pressure rises."""
        return self.highest_temperature

    def reaches(self, pressure: float, quality: int) -> bool:
        """Whether the fluid boils or condenses at this pressure."""
        lowest = self.pressure(self.triple_temperature, quality) * (1 - _ROUNDING)
        return lowest <= pressure < self.highest_pressure

    def temperature(self, pressure: float, quality: int) -> float:
        """The inverse of `pressure`; it stops at the line's ends."""
        return last_true(
            lambda kelvin: self.pressure(kelvin, quality) < pressure,
            self.triple_temperature,
            self.end(quality),
        )


class _PureLine(SaturationLine):
    """The phase equilibrium of the equation of state, from the fluid's superancillary.

    It ends at the equation's own critical point, which for some fluids lies per cents away from
    the one that CoolProp states when started without superancillaries.
    """

    def __init__(self, stored: dict[str, Any]) -> None:
        self._pressure = _Series(stored["jexpansions_p"])
        self._liquid = _Series(stored["jexpansions_rhoL"])
        self._vapour = _Series(stored["jexpansions_rhoV"])
        self.triple_temperature = self._pressure.start
        self.critical_temperature = self.highest_temperature = self._pressure.ends[-1]
        self.critical_pressure = self.highest_pressure = self._pressure(self.critical_temperature)
        self.critical_density = stored["meta"]["rhocrittrue / mol/m^3"]

    def pressure(self, temperature: float, quality: int) -> float:
        return self._pressure(temperature)

    def density_limit(self, temperature: float, quality: int) -> float:
        liquid, vapour = self._liquid(temperature), self._vapour(temperature)
        margin = 0.02 * (1 - vapour / liquid)
        return vapour * (1 + margin) if quality == DEW else liquid * (1 - margin)


class _BlendLine(SaturationLine):
    """The fitted bubble and dew lines of a pseudo-pure fluid, such as air or R410A."""

    def __init__(self, name: str, states: dict[str, Any]) -> None:
        self._state = library().AbstractState("HEOS", name)
        self.triple_temperature = self._state.Ttriple()
        self.critical_temperature = self._state.T_critical()
        self.critical_pressure = self._state.p_critical()
        self.critical_density = self._state.rhomolar_critical()
        self.highest_temperature = states["reducing"]["T"]  # where the fits end
        self.highest_pressure = max(states["pressure_max_sat"]["p"], self.critical_pressure)
        self._bubble_peak = min(float(states["pressure_max_sat"]["T"]), self.highest_temperature)

    def pressure(self, temperature: float, quality: int) -> float:
        return self._fit(library().iP, temperature, quality)

    def density_limit(self, temperature: float, quality: int) -> float:
        # The fitted densities are rough, and most so near the critical point.
        density = self._fit(library().iDmolar, temperature, quality)
        return density * (1.3 if quality == DEW else 0.85)

    def end(self, quality: int) -> float:
        return self.highest_temperature if quality == DEW else self._bubble_peak

    def _fit(self, key: int, temperature: float, quality: int) -> float:
        temperature = min(temperature, self.highest_temperature)
        return float(self._state.saturation_ancillary(key, quality, library().iT, temperature))


class _Series:
    """Chebyshev series over adjoining ranges of temperature; numpy's are ten times slower."""

    def __init__(self, pieces: list[dict[str, Any]]) -> None:
        self._pieces = pieces
        self.start: float = pieces[0]["xmin"]
        self.ends: list[float] = [piece["xmax"] for piece in pieces]

    def __call__(self, temperature: float) -> float:
        temperature = min(max(temperature, self.start), self.ends[-1])
        piece = self._pieces[bisect_left(self.ends, temperature)]
        x = 2 * (temperature - piece["xmin"]) / (piece["xmax"] - piece["xmin"]) - 1
        latest = before = 0.0
        for coefficient in reversed(piece["coef"]):  # Clenshaw's recurrence
            latest, before = coefficient + 2 * x * latest - before, latest
        return float(latest - x * before)


@cache
def saturation_line(name: str) -> SaturationLine:
    """The line of the fluid that CoolProp calls `name`."""
    equation = json.loads(library().get_fluid_param_string(name, "JSON"))[0]["EOS"][0]
    if equation["pseudo_pure"]:
        return _BlendLine(name, equation["STATES"])
    return _PureLine(equation["SUPERANCILLARY"])


def last_true(holds: Callable[[float], bool], start: float, end: float) -> float:
    """By halving, the point nearest to `end` at which a condition true at `start` still holds."""
    while not math.isclose(start, end, rel_tol=1e-15):
        middle = (start + end) / 2
        if holds(middle):
            start = middle
        else:
            end = middle
    return start
