"""The tables that describe the wall between two fluids."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

from pydantic import model_validator

from hxdoc.calc import measures as m
from hxdoc.design.fields import REQUIRED, Choice, Gap, Length, Measured, Table, key
from hxdoc.design.mistakes import Mistake
from hxdoc.design.quantities import Given
from hxdoc.errors import Problem
from hxdoc.methods.condensation import INUNDATION
from hxdoc.properties.materials import MATERIALS, NEGLIGIBLE
from hxdoc.properties.standards import TUBES
from hxdoc.streams.catalogue_fields import Named, TubeWall
from hxdoc.surfaces import duct

_Heads = Annotated[Given, Measured(m.NUMBER, "not negative")]


class MaterialTable(Table):
    material: Annotated[str, Choice(*MATERIALS, NEGLIGIBLE)] | None = key(
        "Gives the conductivity; `negligible` leaves the wall's resistance out."
    )
    conductivity: Annotated[Given, Measured(m.CONDUCTIVITY)] | None = key(
        "Thermal conductivity, in place of the material's."
    )

    def missing_conductivity(self) -> Iterator[Problem]:
        if not self.material and not self.conductivity:
            yield Problem("this key is missing", "add conductivity or material", "conductivity")


class PlaneWallTable(MaterialTable):
    thickness: Gap | None = key("Thickness of the wall.")

    def conflicts(self) -> Iterator[Problem]:
        if not self.thickness or self.thickness.magnitude:
            yield from self.missing_conductivity()
        if not self.thickness and self.material != NEGLIGIBLE:
            yield Problem("this key is missing", "add thickness", "thickness")


class TubeTable(MaterialTable):
    size: Annotated[str, Choice(*TUBES)] | None = key("A standard tube, in place of its sizes.")
    outer_diameter: Length = key("Outside diameter of a tube.", REQUIRED)
    wall: TubeWall | None = key("Wall thickness; zero leaves the wall out.")
    inner_diameter: Length | None = key("Bore, in place of `wall`.")

    @model_validator(mode="before")
    @classmethod
    def _fill_in_size(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "size" not in data:
            return data
        try:
            size = Choice(*TUBES).read(data["size"], None)
        except Mistake as error:
            raise Mistake(replace(error.problems[0], key="size")) from None
        sizes = dict(zip(("outer_diameter", "wall"), TUBES[size], strict=True))
        if twice := [name for name in (*sizes, "inner_diameter") if name in data]:
            raise Mistake(Problem("size is given too", "keep one of the two", twice[0]))
        return data | {name: Named(each, m.LENGTH, size) for name, each in sizes.items()}

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("wall", "inner_diameter")
        if not self.wall or self.wall.magnitude:
            yield from self.missing_conductivity()


class FlowTubeTable(TubeTable):
    roughness: Gap | None = key("Absolute roughness; by default the material's, or else steel's.")
    method: Annotated[str, Choice(*duct.CORRELATIONS)] = key(
        "The correlation for a single-phase film coefficient.", "gnielinski"
    )
    friction: Annotated[str, Choice(*duct.FRICTION_LAWS)] | None = key(
        "The friction factor; by default `churchill`."
    )
    end_loss: _Heads | None = key(
        "Velocity heads lost at the first entry and the last exit together; by default 0.7, or "
        "1.5 for a gas between headers."
    )
    return_loss: _Heads | None = key(
        "Velocity heads lost from one pass or section to the next; by default 2 in a header and "
        "1.2 in a U-bend."
    )
    orientation: Annotated[str, Choice("horizontal", "vertical")] | None = key(
        "For condensation and free convection; by default `horizontal`."
    )


class CondenserTubes(Table):
    inundation: Annotated[str, Choice(*INUNDATION)] | None = key(
        "How condensate from the tubes above counts; by default `nusselt`, the cautious one."
    )
