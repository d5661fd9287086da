"""A named quantity of a calculation."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from hxdoc.calc.measures import Measure
from hxdoc.calc.rounding import brief

# One float in a traced run; a float or a numpy array of candidates in an untraced one.
Magnitude: TypeAlias = Any


@dataclass(frozen=True, eq=False)
class Value:
    """`magnitude` is in coherent SI, with temperatures in kelvin."""

    name: str
    magnitude: Magnitude
    measure: Measure

    def __str__(self) -> str:
        return spoken(self.magnitude, self.measure)


def spoken(magnitude: Magnitude, measure: Measure) -> str:
    """A quantity for an error message, such as "99.97 °C"."""
    space = "" if measure.display_unit in ("", "°") else " "
    return f"{brief(measure.displayed(float(magnitude)))}{space}{measure.display_unit}"


def either(holds: Magnitude, if_so: Magnitude, otherwise: Magnitude) -> Magnitude:
    """As `np.where`, but a single number stays one."""
    chosen: Magnitude = np.where(holds, if_so, otherwise)
    return chosen[()]
