"""A lower and an upper limit, for checks, validity ranges and regimes."""

from typing import NamedTuple

import numpy as np

from hxdoc.calc.measures import TEMPERATURE
from hxdoc.calc.value import Magnitude, Value

# A value that equals its limit but for float noise, as a sized area does, is within it.
_NOISE = 1e-9
_REMOTE_FACTOR, _REMOTE_KELVIN = 2, 20


class Limits(NamedTuple):
    at_least: Value | float | None = None
    at_most: Value | float | None = None

    def missed_by(self, magnitude: Magnitude) -> Magnitude:
        missed = np.False_
        if self.at_least is not None:
            limit = magnitude_of(self.at_least)
            missed = np.greater(limit - magnitude, _NOISE * abs(limit))
        if self.at_most is not None:
            limit = magnitude_of(self.at_most)
            missed = missed | np.greater(magnitude - limit, _NOISE * abs(limit))
        return missed

    def excess(self, magnitude: Magnitude) -> Magnitude:
        """How far beyond a limit, as a share of it."""
        excess = np.float64(0)
        for end, sign in zip(self, (-1, 1), strict=True):
            if end is not None:
                limit = magnitude_of(end)
                size = np.where(limit == 0, 1, np.abs(limit))
                excess = np.fmax(excess, sign * (magnitude - limit) / size)
        return excess

    def are_remote_from(self, subject: Value) -> bool:
        """Whether each limit is so far off that no plausible error could reach it."""
        for end, sign in zip(self, (-1, 1), strict=True):
            if end is None:
                continue
            limit, found = sign * float(magnitude_of(end)), sign * float(subject.magnitude)
            if subject.measure is TEMPERATURE:
                is_remote = limit - found >= _REMOTE_KELVIN
            else:
                farthest = limit / _REMOTE_FACTOR if limit > 0 else limit * _REMOTE_FACTOR
                is_remote = limit != 0 and found <= farthest
            if not is_remote:
                return False
        return True

    def room_for(self, subject: Value) -> float | None:
        """How far within a single limit, as a share of it. A temperature has no such share."""
        ends = [float(magnitude_of(end)) for end in self if end is not None]
        if len(ends) != 1 or not ends[0] or subject.measure is TEMPERATURE:
            return None
        return abs(float(subject.magnitude) / ends[0] - 1)

    def values(self) -> list[Value]:
        return [end for end in self if isinstance(end, Value)]


def magnitude_of(limit: Value | float) -> Magnitude:
    """A limit in SI, whether it is a value or a plain number."""
    return limit.magnitude if isinstance(limit, Value) else limit
