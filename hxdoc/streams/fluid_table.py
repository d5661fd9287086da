"""The keys that name a fluid, in a stream of any kind."""

from collections.abc import Iterator
from typing import Annotated

from hxdoc.calc import measures as m
from hxdoc.design.fields import REQUIRED, Measured, Table, Text, key
from hxdoc.design.property_table import OwnProperties
from hxdoc.design.quantities import Given
from hxdoc.errors import Problem
from hxdoc.properties.brine import concentration_in


class NamedFluid(Table):
    fluid: Text = key(
        "A CoolProp fluid, a brine, or any label if `properties` are given.", REQUIRED
    )
    concentration: Annotated[Given, Measured(m.FRACTION)] | None = key(
        "Of a brine, by mass; or write it into the name, as in `30 % ethylene glycol`."
    )
    pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key(
        "Absolute unless the unit says gauge. Optional with `properties`, for a brine, and for a "
        "liquid far from boiling at 1 atm."
    )
    properties: OwnProperties | None = None

    @property
    def is_brine(self) -> bool:
        return not self.properties and bool(self.concentration or concentration_in(self.fluid))

    def conflicts(self) -> Iterator[Problem]:
        if self.concentration and concentration_in(self.fluid):
            yield Problem("the fluid's name gives one too", "keep one of the two", "concentration")
        elif self.concentration and self.properties:
            cause = "would be ignored, since your own properties are used"
            yield Problem(cause, "leave it out, or leave out the properties", "concentration")
