"""A fluid whose properties the design file gives, as constants or over temperature."""

from collections.abc import Mapping, Sequence

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.design.fields import Curve
from hxdoc.errors import DesignError, Problem
from hxdoc.properties.fluid import (
    NO_LOWER_BOUND,
    NO_UPPER_BOUND,
    PROPERTY_MEASURES,
    Bound,
    Fluid,
)


class TabulatedFluid(Fluid):
    """Tables are interpolated linearly, viscosity in its logarithm, and never extrapolated."""

    def __init__(
        self,
        stream: str,
        label: str,
        properties: Mapping[str, Value | Curve],
        pressure: Value | None,
        *,
        is_gas: bool,
        table: str = "properties",
    ) -> None:
        self._table = f"{stream}.{table}"
        self.stream = stream
        self.pressure = pressure
        self.is_gas = is_gas
        self._label = label
        self._properties = properties

    def _entry(self, quantity: str) -> Value | Curve:
        quantity = _given_as(quantity)
        if quantity not in self._properties:
            raise DesignError(missing_property(self._table, quantity))
        return self._properties[quantity]

    def _columns(self, quantity: str) -> tuple[Magnitude, Magnitude]:
        curve = self._entry(quantity)
        assert isinstance(curve, Curve)
        return (
            np.array([each.magnitude for each in curve.temperatures]),
            np.array([each.magnitude for each in curve.values]),
        )

    def knows(self, quantity: str) -> bool:
        return _given_as(quantity) in self._properties

    def lacking(self, quantities: Sequence[str]) -> list[Problem]:
        return [missing_property(self._table, each) for each in quantities if not self.knows(each)]

    def constant(self, quantity: str) -> Value | None:
        entry = self._entry(quantity)
        return entry if isinstance(entry, Value) else None

    def bounds(self, quantity: str) -> tuple[Bound, Bound]:
        if not self.knows(quantity) or self.constant(quantity):
            return NO_LOWER_BOUND, NO_UPPER_BOUND
        temperatures, _ = self._columns(quantity)
        table = f"{self._table}.{_given_as(quantity)}"
        cause = f"{{subject}} is outside the table {table}, which stops at {{bound}}"
        fix = "add a row that covers it; tables are not extrapolated"
        return Bound(temperatures[0], cause, fix), Bound(temperatures[-1], cause, fix)

    def at(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if constant := self.constant(quantity):
            return constant.magnitude * (temperature if quantity == "enthalpy" else 1)
        temperatures, values = self._columns(quantity)
        if quantity == "viscosity":
            return np.exp(np.interp(temperature, temperatures, np.log(values)))
        if quantity != "enthalpy":
            return np.interp(temperature, temperatures, values)
        temperature = np.clip(temperature, temperatures[0], temperatures[-1])
        row = _row_below(temperature, temperatures)
        mean = (values[row] + np.interp(temperature, temperatures, values)) / 2
        return self._row_enthalpies()[row] + mean * (temperature - temperatures[row])

    def _row_enthalpies(self) -> Magnitude:
        """The integral of the specific heat from the first row to each row."""
        temperatures, values = self._columns("enthalpy")
        return np.cumsum([0, *(np.diff(temperatures) * (values[1:] + values[:-1]) / 2)])

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        if constant := self.constant("enthalpy"):
            return np.maximum(enthalpy / constant.magnitude, 0)
        temperatures, values = self._columns("enthalpy")
        enthalpies = self._row_enthalpies()
        enthalpy = np.clip(enthalpy, 0, enthalpies[-1])
        row = _row_below(enthalpy, enthalpies)
        slope = (np.diff(values) / np.diff(temperatures))[row]
        gain = enthalpy - enthalpies[row]
        # The root of the quadratic, in the form that also holds for a zero slope.
        rise = 2 * gain / (values[row] + np.sqrt(values[row] ** 2 + 2 * slope * gain))
        return temperatures[row] + rise

    def look_up(self, calc: Calculation, quantity: str, name: str, temperature: Value) -> Value:
        is_enthalpy = quantity == "enthalpy"
        if not is_enthalpy and (constant := self.constant(quantity)):
            return constant
        self.require_temperature(calc, temperature, quantity)
        return calc.found(
            name,
            self.at(quantity, temperature.magnitude),
            PROPERTY_MEASURES[quantity],
            "integral" if is_enthalpy else "look-up",
            [temperature],
            function=quantity,
        )

    def look_up_temperature(self, calc: Calculation, name: str, enthalpy: Value) -> Value:
        self.require_enthalpy(calc, name, enthalpy)
        temperature = self.temperature_at(enthalpy.magnitude)
        return calc.found(
            name, temperature, measures.TEMPERATURE, "look-up", [enthalpy], function="temperature"
        )

    def describe(self) -> Message:
        return message("text.fluid.tabulated", fluid=self._label)


def missing_property(table: str, quantity: str) -> Problem:
    unit = PROPERTY_MEASURES[quantity].display_unit
    return Problem(
        "the calculation needs this property",
        f'add {quantity} = "… {unit}" under [{table}], or a column headed {quantity} to its file',
        f"{table}.{quantity}",
    )


def _given_as(quantity: str) -> str:
    return "specific_heat" if quantity == "enthalpy" else quantity


def _row_below(entry: Magnitude, column: Magnitude) -> Magnitude:
    return np.clip(np.searchsorted(column, entry) - 1, 0, len(column) - 2)
