"""Many values of a property from a polynomial through a few, where that proves as good."""

import math
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev

from hxdoc.calc.value import Magnitude
from hxdoc.properties.interpolation import Exact

# Fewer than these are looked up one by one, as a fit takes about as many.
MOST_LOOKED_UP = 24
_DEGREE, _PROBES, _FIT_WITHIN = 14, 12, 1e-9
_GRID, _NARROWEST = 8.0, 0.01  # K
_MOST_FITS = 1024

# Of rising powers of x, which runs from -1 to 1 over the range of the fit.
Coefficients: TypeAlias = Magnitude


class FittedCurve:
    """Of one property, between the temperatures `lowest` and `highest`.

    A fit's range is widened to a grid, so that it serves the next pass of an iteration too.
    """

    def __init__(self, exact: Exact, lowest: float, highest: float) -> None:
        self._exact, self._lowest, self._highest = exact, lowest, highest
        self._fits: dict[tuple[float, float], Coefficients | None] = {}

    def at(self, temperature: Magnitude, grid: float = _GRID) -> Magnitude:
        """For an array of temperatures within the range, or NaN."""
        known = temperature[np.isfinite(temperature)]
        if known.size <= MOST_LOOKED_UP:
            return self._each_distinct(temperature)
        least, most = known.min(), known.max()
        if least == most or max(grid, most - least) < _NARROWEST:
            return self._each_distinct(temperature)
        low = max(self._lowest, grid * math.floor(least / grid))
        high = min(self._highest, grid * math.ceil(most / grid))
        if (fit := self._fit(low, high)) is not None:
            return _polynomial(fit, low, high, temperature)
        result = np.full(temperature.shape, np.nan)
        middle = (least + most) / 2
        for half in (temperature <= middle, temperature > middle):
            result[half] = self.at(temperature[half], grid / 2)
        return result

    def _fit(self, low: float, high: float) -> Coefficients | None:
        if (low, high) not in self._fits:
            if len(self._fits) >= _MOST_FITS:
                self._fits.clear()
            fit = chebyshev.cheb2poly(Chebyshev.interpolate(self._exact, _DEGREE, (low, high)).coef)
            probes = np.linspace(low, high, _PROBES)
            values = self._exact(probes)
            misses = np.abs(_polynomial(fit, low, high, probes) - values)
            is_good = np.all(misses <= _FIT_WITHIN * np.abs(values).max())
            self._fits[low, high] = fit if is_good else None
        return self._fits[low, high]

    def _each_distinct(self, temperature: Magnitude) -> Magnitude:
        distinct, index = np.unique(temperature, return_inverse=True)
        return self._exact(distinct)[index].reshape(temperature.shape)


def _polynomial(fit: Coefficients, low: float, high: float, temperature: Magnitude) -> Magnitude:
    """By Horner's rule, in place: numpy's own makes new arrays at each step."""
    x = (2 * temperature - (low + high)) / (high - low)
    result = np.zeros_like(x)
    for coefficient in fit[::-1]:
        result *= x
        result += coefficient
    return result
