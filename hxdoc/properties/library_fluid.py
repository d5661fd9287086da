"""What all of CoolProp's fluids have in common."""

import copy
from abc import abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.formula import Source
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.composition import saturated_liquid
from hxdoc.properties.fitted_curve import MOST_LOOKED_UP, FittedCurve
from hxdoc.properties.fluid import PROPERTY_MEASURES, Bound, Fluid
from hxdoc.properties.interpolation import PropertyTable

GETTERS = {
    "density": "rhomass",
    "specific_heat": "cpmass",
    "viscosity": "viscosity",
    "conductivity": "conductivity",
    "enthalpy": "hmass",
    "speed_of_sound": "speed_sound",
}

# By fluid and state, so that the trials of a search and the points of a sweep share them.
_TABLES: dict[tuple[object, ...], dict[str, PropertyTable]] = {}
_CURVES: dict[tuple[object, ...], FittedCurve] = {}
_MOST_TABLES, _MOST_CURVES = 32, 256


class LibraryFluid(Fluid):
    """`_state` is what fixes the fluid's state besides its temperature."""

    name: str
    _state: list[Value]
    _bounds: tuple[Bound, Bound]
    _tables: dict[str, PropertyTable] | None = None

    @abstractmethod
    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        """NaN where CoolProp has no value."""

    def _identity(self) -> tuple[object, ...]:
        """What tells it from others of its class, besides its state."""
        return (self.name, self.is_gas)

    def _source(self, quantity: str) -> Source:
        return COOLPROP

    def _exact(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if quantity != "surface_tension":
            return self._property(quantity, temperature)
        # A solution has no pressure of state, and may go by the name of its pure solute.
        if self.is_gas or not hasattr(self, "state_pressure"):
            return np.nan * temperature
        return each_state(lambda t: saturated_liquid(self.name, t).surface_tension, temperature)

    def bounds(self, quantity: str) -> tuple[Bound, Bound]:
        return self._bounds

    def knows(self, quantity: str) -> bool:
        lower, upper = (bound.temperature for bound in self._bounds)
        return bool(np.any(np.isfinite(self.at(quantity, np.fmin(upper, lower + 100) - 1))))

    def at(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if self._tables is not None:
            return self._tables[quantity].at(temperature)
        lower, upper = self._bounds
        temperature = np.clip(temperature, lower.temperature, upper.temperature)
        if np.size(temperature) > MOST_LOOKED_UP and self._is_one_curve():
            return self._curve(quantity).at(temperature)
        return self._exact(quantity, temperature)

    def _is_one_curve(self) -> bool:
        ends = (bound.temperature for bound in self._bounds)
        return not any(map(np.ndim, (*ends, *(each.magnitude for each in self._state))))

    def _key(self) -> tuple[object, ...]:
        return (type(self), *self._identity(), *(float(each.magnitude) for each in self._state))

    def _ends(self) -> list[float]:
        return [float(bound.temperature) for bound in self._bounds]

    def _curve(self, quantity: str) -> FittedCurve:
        if (key := (*self._key(), *self._ends(), quantity)) not in _CURVES:
            if len(_CURVES) >= _MOST_CURVES:
                _CURVES.clear()
            _CURVES[key] = FittedCurve(partial(self._exact, quantity), *self._ends())
        return _CURVES[key]

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        lower, upper = self._bounds
        return find_root(
            lambda temperature: self.at("enthalpy", temperature) - enthalpy,
            lower.temperature,
            upper.temperature,
        ).position

    def temperature_within(self, enthalpy: Magnitude, span: Magnitude) -> Magnitude:
        if self._tables is None:
            return self.temperature_at(enthalpy)
        kelvin, values = self._tables["enthalpy"].covering(span)
        within = np.interp(enthalpy, values, kelvin)
        beyond = enthalpy - np.clip(enthalpy, values[0], values[-1])
        return within + beyond / self.at("specific_heat", within)

    def interpolated(self) -> "LibraryFluid":
        if not self._is_one_curve():
            return self
        if (key := self._key()) not in _TABLES:
            if len(_TABLES) >= _MOST_TABLES:
                _TABLES.clear()
            _TABLES[key] = {
                quantity: PropertyTable(partial(self._exact, quantity), *self._ends())
                for quantity in (*GETTERS, "surface_tension")
            }
        twin = copy.copy(self)
        twin._tables = _TABLES[key]
        return twin

    def look_up(self, calc: Calculation, quantity: str, name: str, temperature: Value) -> Value:
        self.require_temperature(calc, temperature, quantity)
        magnitude = self.at(quantity, temperature.magnitude)
        calc.require(
            np.isfinite(magnitude),
            f"{self.stream}.fluid",
            lambda: (
                f"CoolProp has no {quantity.replace('_', ' ')} for {self.name} at {temperature}",
                f"give its properties yourself:\n{_keys_to_add(self.stream)}",
            ),
        )
        measure = PROPERTY_MEASURES[quantity]
        if quantity == "enthalpy":  # at the fluid's reference state it is zero, not 1e-8
            magnitude = np.where(np.abs(magnitude) < 1e-5, 0, magnitude)
        return self._step(calc, name, magnitude, measure, temperature, quantity)

    def look_up_temperature(self, calc: Calculation, name: str, enthalpy: Value) -> Value:
        self.require_enthalpy(calc, name, enthalpy)
        temperature = self.temperature_at(enthalpy.magnitude)
        return self._step(calc, name, temperature, measures.TEMPERATURE, enthalpy, "temperature")

    def _step(
        self,
        calc: Calculation,
        name: str,
        magnitude: Magnitude,
        measure: measures.Measure,
        state: Value,
        function: str,
    ) -> Value:
        inputs = [state, *self._state]
        return calc.found(
            name,
            magnitude,
            measure,
            "look-up",
            inputs,
            function=function,
            source=self._source(function),
        )


def _keys_to_add(stream: str) -> str:
    keys = ("density", "specific_heat", "viscosity", "conductivity")
    lines = [f'{name} = "… {PROPERTY_MEASURES[name].display_unit}"' for name in keys]
    return "\n".join(f"    {line}" for line in (f"[{stream}.properties]", *lines))


def each_state(function: Callable[..., float], *magnitudes: Magnitude) -> Magnitude:
    """CoolProp takes one state at a time."""
    if all(isinstance(each, float) or np.ndim(each) == 0 for each in magnitudes):
        return np.float64(function(*map(float, magnitudes)))
    with np.errstate(all="ignore"):
        return np.vectorize(function, otypes=[float])(*magnitudes)
