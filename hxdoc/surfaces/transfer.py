"""What working out the heat transfer at one state gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import resistance
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.sides import Side


class Face(NamedTuple):
    """One side of the wall. `temperature` is that of the surface which the stream wets."""

    stream: Stream
    method: Side
    film: Value
    resistance: Value
    temperature: Value
    wall_viscosity: Value | None


@dataclass(frozen=True)
class Transfer:
    """A given coefficient has no more than that. `metal` holds the operands of a formula."""

    coefficient: Value
    clean_coefficient: Value | None = None
    faces: Mapping[str, Face] = field(default_factory=dict)
    metal: Mapping[str, Value] = field(default_factory=dict)

    def metal_temperature(self, calc: Calculation, name: str) -> Value:
        """In the middle of the wall, under the fouling."""
        formula = resistance.metal_temperature("Rf" in self.metal, "Rw" in self.metal)
        operands = {variable: self.metal[variable] for variable in formula.variables}
        return calc.apply(formula, name, **operands)

    def with_walls_of(self, other: "Transfer", where: Magnitude) -> "Transfer":
        """This transfer, but with the wall of `other` in those places."""

        def either(theirs: Value, ours: Value) -> Value:
            if np.all(where):
                return theirs
            return replace(ours, magnitude=np.where(where, theirs.magnitude, ours.magnitude))

        faces = {
            side: face._replace(temperature=either(other.faces[side].temperature, face.temperature))
            for side, face in self.faces.items()
        }
        metal = {name: either(other.metal[name], each) for name, each in self.metal.items()}
        return replace(self, faces=faces, metal=metal)
