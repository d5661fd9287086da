"""A fluid whose properties the design file gives, as constants or over temperature."""

import copy
from collections.abc import Mapping, Sequence

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.limits import Limits
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import amount
from hxdoc.design.fields import Curve
from hxdoc.errors import DesignError, Problem
from hxdoc.properties.fluid import (
    NO_LOWER_BOUND,
    NO_UPPER_BOUND,
    PROPERTY_MEASURES,
    Bound,
    Fluid,
)
from hxdoc.properties.property_curve import AT_A_WALL, IN_THE_BULK, PropertyCurve


class TabulatedFluid(Fluid):
    """Its tables are extended a short way, and further to a wall. The report says where."""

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
        self._reach = IN_THE_BULK
        self._curves: dict[str, PropertyCurve] = {}
        self._near_wall: TabulatedFluid | None = None

    def near_wall(self) -> "TabulatedFluid":
        if not self._near_wall:
            self._near_wall = twin = copy.copy(self)
            twin._reach, twin._curves = AT_A_WALL, {}
        return self._near_wall

    def _entry(self, quantity: str) -> Value | Curve:
        quantity = _given_as(quantity)
        if quantity not in self._properties:
            raise DesignError(self._missing(quantity))
        return self._properties[quantity]

    def _curve(self, quantity: str) -> PropertyCurve:
        if (quantity := _given_as(quantity)) not in self._curves:
            rows = self._entry(quantity)
            assert isinstance(rows, Curve)
            is_gas = self.is_gas or self._thickens_when_heated()
            self._curves[quantity] = PropertyCurve(rows, quantity, self._reach, is_gas=is_gas)
        return self._curves[quantity]

    def _thickens_when_heated(self) -> bool:
        """As a gas does, whose design file need not name its phase."""
        rows = self._properties.get("viscosity")
        return isinstance(rows, Curve) and rows.values[-1].magnitude > rows.values[0].magnitude

    def _is_tabulated(self, quantity: str) -> bool:
        return self.knows(quantity) and not self.constant(quantity)

    def knows(self, quantity: str) -> bool:
        return _given_as(quantity) in self._properties

    def lacking(self, quantities: Sequence[str]) -> list[Problem]:
        return [self._missing(each) for each in quantities if not self.knows(each)]

    def _missing(self, quantity: str) -> Problem:
        problem = missing_property(self._table, quantity)
        curves = (each for each in self._properties.values() if isinstance(each, Curve))
        if not (curve := next((each for each in curves if each.unread), None)):
            return problem
        headings = ", ".join(f'"{each}"' for each in curve.unread)
        cause = f"{problem.cause}, and these columns of {curve.file} were not read: {headings}"
        fix = f'name its column with columns.{quantity} = "…" beside file; or {problem.fix}'
        return Problem(cause, fix, problem.key)

    def constant(self, quantity: str) -> Value | None:
        entry = self._entry(quantity)
        return entry if isinstance(entry, Value) else None

    def bounds(self, quantity: str) -> tuple[Bound, Bound]:
        if not self._is_tabulated(quantity):
            return NO_LOWER_BOUND, NO_UPPER_BOUND
        curve, table = self._curve(quantity), f"{self._table}.{_given_as(quantity)}"
        lower, upper = (
            Bound(
                stop,
                f"{{subject}} is outside the table {table}, which stops at "
                f"{Value('', row, measures.TEMPERATURE)} and is extended only to {{bound}}",
                "add a row that covers it",
            )
            for row, stop in zip(curve.tabulated, curve.extended, strict=True)
        )
        return lower, upper

    def at(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if constant := self.constant(quantity):
            return constant.magnitude * (temperature if quantity == "enthalpy" else 1)
        curve = self._curve(quantity)
        return curve.integral(temperature) if quantity == "enthalpy" else curve.at(temperature)

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        if constant := self.constant("enthalpy"):
            return np.maximum(enthalpy / constant.magnitude, 0)
        return self._curve("enthalpy").temperature_at(enthalpy)

    def tell_of_extension(
        self, calc: Calculation, temperature: Value, quantities: Sequence[str]
    ) -> None:
        """Where the temperature lies beyond a table: the laws, and one note for each end."""
        if not calc.trace:
            return
        for quantity in filter(self._is_tabulated, quantities):
            first, last = self._curve(quantity).tabulated
            if not Limits(first, last).missed_by(temperature.magnitude):
                continue
            self.state_laws(calc)
            end, row = ("below", first) if temperature.magnitude < first else ("above", last)
            name = f"{self.stream}.extended_{'to_wall' if self._reach is AT_A_WALL else end}"
            if not any(note.name.endswith(name) for note in calc.trace.notes):
                calc.note(name, temperature, to=temperature, row=amount(row, measures.TEMPERATURE))

    def state_laws(self, calc: Calculation) -> None:
        """Among the report's assumptions."""
        is_gas = self.is_gas or self._thickens_when_heated()
        calc.assume(f"assumption.{self.stream}.extended_{'gas' if is_gas else 'liquid'}")

    def covers(self, quantity: str, kelvin: Magnitude) -> bool:
        """Whether none of these temperatures lies beyond the extended table of `quantity`."""
        lower, upper = self.bounds(quantity)
        return not np.any((kelvin < lower.temperature) | (kelvin > upper.temperature))

    def leaves_its_rows(self, kelvin: Magnitude, quantity: str) -> bool:
        """Whether any of these temperatures lies beyond the table of `quantity`."""
        if not self._is_tabulated(quantity):
            return False
        return bool(np.any(Limits(*self._curve(quantity).tabulated).missed_by(kelvin)))

    def look_up(self, calc: Calculation, quantity: str, name: str, temperature: Value) -> Value:
        is_enthalpy = quantity == "enthalpy"
        if not is_enthalpy and (constant := self.constant(quantity)):
            return constant
        self.require_temperature(calc, temperature, quantity)
        self.tell_of_extension(calc, temperature, [quantity])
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
        found = calc.found(
            name, temperature, measures.TEMPERATURE, "look-up", [enthalpy], function="temperature"
        )
        self.tell_of_extension(calc, found, ["enthalpy"])
        return found

    def describe(self) -> Message:
        return message("text.fluid.tabulated", fluid=self._label)


def missing_property(table: str, quantity: str) -> Problem:
    """Asks for one property under `table`."""
    unit = PROPERTY_MEASURES[quantity].display_unit
    return Problem(
        "the calculation needs this property",
        f'add {quantity} = "… {unit}" under [{table}], or a column headed {quantity} to its file',
        f"{table}.{quantity}",
    )


def _given_as(quantity: str) -> str:
    return "specific_heat" if quantity == "enthalpy" else quantity
