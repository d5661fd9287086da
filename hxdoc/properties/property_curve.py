"""One property's table over temperature, continued a limited way beyond its end rows.

Beyond a row, the property follows a law through the two rows at that end. Each law is a straight
line in its own coordinates.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hxdoc.calc.value import Magnitude
from hxdoc.design.fields import Curve


class _Axis(NamedTuple):
    to: Callable[[Magnitude], Magnitude]
    back: Callable[[Magnitude], Magnitude]


_PLAIN = _Axis(np.positive, np.positive)
_LOGARITHMIC = _Axis(np.log, np.exp)
_RECIPROCAL = _Axis(np.reciprocal, np.reciprocal)

# The axes of the temperature and of the property.
_LINEAR = (_PLAIN, _PLAIN)
_ANDRADE = (_RECIPROCAL, _LOGARITHMIC)
_POWER_LAW = (_LOGARITHMIC, _LOGARITHMIC)


class Reach(NamedTuple):
    """How far a table is extended: the least of a distance and a share of its own span.

    It also stops where the property has changed by a factor from the end row.
    """

    in_liquid: float
    in_gas: float
    spans: float
    viscosity_factor: float
    other_factor: float


# hxdoc's own limits. A wall's viscosity enters a film only to a power of about 0.14.
IN_THE_BULK = Reach(25.0, 25.0, 0.5, 1.5, 1.1)
AT_A_WALL = Reach(100.0, 300.0, 10.0, 4.0, 1.5)


class _End:
    """The law through the last row and its neighbour, and the temperature at which it stops."""

    def __init__(
        self, rows: Magnitude, law: tuple[_Axis, _Axis], distance: float, factor: float
    ) -> None:
        (self.row, inner_row), (self._value, inner_value) = rows
        self._x, self._y = x, y = law
        self._slope = (y.to(self._value) - y.to(inner_value)) / (x.to(self.row) - x.to(inner_row))
        self.stop = self.row + np.sign(self.row - inner_row) * min(distance, self.row / 2)
        reached = self.at(self.stop)
        allowed = np.clip(reached, self._value / factor, self._value * factor)
        if allowed != reached:
            self.stop = x.back(x.to(self.row) + (y.to(allowed) - y.to(self._value)) / self._slope)

    def at(self, kelvin: Magnitude) -> Magnitude:
        x, y = self._x, self._y
        return y.back(y.to(self._value) + self._slope * (x.to(kelvin) - x.to(self.row)))


class PropertyCurve:
    """Between its rows it is linear, and a viscosity so in its logarithm."""

    def __init__(self, curve: Curve, quantity: str, reach: Reach, *, is_gas: bool) -> None:
        self._rows = np.array(
            [[each.magnitude for each in column] for column in (curve.temperatures, curve.values)]
        )
        self._is_viscosity = quantity == "viscosity"
        law = _LINEAR
        if is_gas and quantity in ("density", "viscosity", "conductivity"):
            law = _POWER_LAW
        elif self._is_viscosity:
            law = _ANDRADE
        span = np.ptp(self._rows[0])
        distance = min(reach.in_gas if is_gas else reach.in_liquid, reach.spans * span)
        factor = reach.viscosity_factor if self._is_viscosity else reach.other_factor
        self._cold = _End(self._rows[:, :2], law, distance, factor)
        self._warm = _End(self._rows[:, :-3:-1], law, distance, factor)
        self.tabulated = self._cold.row, self._warm.row
        self.extended = self._cold.stop, self._warm.stop

    def at(self, temperature: Magnitude) -> Magnitude:
        """Beyond its extension it keeps the last value of that."""
        kelvin, values = self._rows
        if self._is_viscosity:
            found = np.exp(np.interp(temperature, kelvin, np.log(values)))
        else:
            found = np.interp(temperature, kelvin, values)
        for end, is_beyond in (
            (self._cold, temperature < kelvin[0]),
            (self._warm, temperature > kelvin[-1]),
        ):
            if np.any(is_beyond):
                found = np.where(is_beyond, end.at(np.clip(temperature, *self.extended)), found)
        return np.float64(found)

    @cached_property
    def _integrated(self) -> Magnitude:
        """Temperatures, values and the integral, with a row for each extension."""
        kelvin = np.unique([*self._rows[0], *self.extended])
        values = self.at(kelvin)
        parts = np.diff(kelvin) * (values[1:] + values[:-1]) / 2
        below = np.count_nonzero(kelvin < self._cold.row)
        return np.array([kelvin, values, [*-parts[:below], *np.cumsum([0, *parts[below:]])]])

    def integral(self, temperature: Magnitude) -> Magnitude:
        """Of a linear property, from the first row on."""
        kelvin, values, sums = self._integrated
        temperature = np.clip(temperature, *self.extended)
        row = _row_below(temperature, kelvin)
        mean = (values[row] + np.interp(temperature, kelvin, values)) / 2
        return sums[row] + mean * (temperature - kelvin[row])

    def temperature_at(self, integral: Magnitude) -> Magnitude:
        """The inverse of `integral`."""
        kelvin, values, sums = self._integrated
        integral = np.clip(integral, sums[0], sums[-1])
        row = _row_below(integral, sums)
        slope = (np.diff(values) / np.diff(kelvin))[row]
        gain = integral - sums[row]
        # The root of the quadratic, in the form that also holds for a zero slope.
        rise = 2 * gain / (values[row] + np.sqrt(values[row] ** 2 + 2 * slope * gain))
        return kelvin[row] + rise


def _row_below(entry: Magnitude, column: Magnitude) -> Magnitude:
    return np.clip(np.searchsorted(column, entry, side="right") - 1, 0, len(column) - 2)
