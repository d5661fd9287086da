"""The tables of an exchanger with no geometry."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from hxdoc.calc import measures as m
from hxdoc.design.fields import (
    REQUIRED,
    Choice,
    Count,
    Curve,
    Gap,
    Length,
    LongLength,
    Measured,
    OverTemperature,
    key,
)
from hxdoc.design.quantities import Given
from hxdoc.errors import Problem
from hxdoc.rating.tables import ArrangedDutyTable, TwoStreams
from hxdoc.streams.tables import Sided, StreamTable
from hxdoc.surfaces.wall_tables import MaterialTable, PlaneWallTable

_COEFFICIENTS = ("overall_coefficient", "coefficient_per_length")


class ExchangerStream(Sided, StreamTable):
    pass


class RatedDutyTable(ArrangedDutyTable):
    overall_coefficient: Annotated[Given | Curve, OverTemperature(m.COEFFICIENT)] | None = key(
        "The overall coefficient in service, fouling included."
    )
    coefficient_stream: Annotated[str, Choice("hot", "cold")] | None = key(
        "Whose temperature a table of coefficients runs over; by default the hot stream's, "
        "unless that condenses."
    )
    coefficient_per_length: Annotated[Given, Measured(m.COEFFICIENT_PER_LENGTH)] | None = key(
        "Heat flow per kelvin and metre of tube, with π included."
    )
    area: Annotated[Given, Measured(m.AREA)] | None = key("The surface; of all shells together.")
    conductance: Annotated[Given, Measured(m.CONDUCTANCE)] | None = key(
        "U·A in service. With no area and no coefficient either, it is found."
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.one_of(*_COEFFICIENTS, required=False)
        is_table = isinstance(self.overall_coefficient, Curve)
        if self.coefficient_stream and not is_table:
            cause = "the overall coefficient is not a table"
            yield Problem(cause, "leave this key out", "coefficient_stream")


class PlainTubesTable(MaterialTable):
    outer_diameter: Length | None = key("Outside diameter of a tube.")
    wall: Gap | None = key("Wall thickness.")
    inner_diameter: Length | None = key("Bore, in place of `wall`.")
    length: LongLength | None = key("Length of a tube, in place of `exchanger.area`.")
    count: Count = key("Number of tubes.", 1)

    @property
    def has_wall(self) -> bool:
        return bool(self.wall or self.inner_diameter)

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("wall", "inner_diameter", required=False)
        if self.has_wall and not self.outer_diameter:
            yield Problem("this key is missing", "add outer_diameter", "outer_diameter")


class Exchanger(TwoStreams):
    exchanger: RatedDutyTable = key("The task, the coefficient and the size.", {})
    hot: ExchangerStream = key("The stream that gives off heat.", REQUIRED)
    cold: ExchangerStream = key("The stream that takes up heat.", REQUIRED)
    tubes: PlainTubesTable | None = key("Tubes, for a length or for a tube wall.")
    wall: PlaneWallTable | None = key("A plane wall between two film coefficients.")

    @property
    def has_coefficient(self) -> bool:
        return any(map(self.exchanger.has, _COEFFICIENTS))

    @property
    def has_films(self) -> bool:
        zones = [zone for _, zone in self.zones or () if zone]
        return any(table.film_coefficient for table in (self.hot, self.cold, *zones))

    @property
    def can_follow_one_stream(self) -> bool:
        return not (self.has_films or self.zones or self.has_coefficient)

    @property
    def is_by_length(self) -> bool:
        """Whether there is no area to refer to."""
        if isinstance(self.reference, Exchanger):
            return self.reference.is_by_length
        tubes = self.tubes
        has_length = self.exchanger.coefficient_per_length or (tubes and tubes.length)
        return bool(has_length) and not (tubes and tubes.outer_diameter)

    @property
    def is_by_conductance(self) -> bool:
        """Whether neither a size nor a coefficient is known apart from their product."""
        if isinstance(self.reference, Exchanger):
            return self.reference.is_by_conductance
        has_more = self.has_coefficient or self.has_films or self.zones or self.tubes
        return not (has_more or self.exchanger.area)

    @classmethod
    def unit_of(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        unit = super().unit_of(data)
        # A single coefficient comes back from the design's results, to be scaled with the flow.
        if "zones" not in unit:
            table = unit.get("exchanger", {})
            carried = set(_COEFFICIENTS)
            if "area" in table or "overall_coefficient" in table:
                carried.add("conductance")
            unit["exchanger"] = {
                name: each
                for name, each in table.items()
                if name not in carried or isinstance(each, list | dict)
            }
        return unit

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self._size_conflicts()
        has_tube_wall = bool(self.has_films and self.tubes and self.tubes.has_wall)
        yield from self.side_conflicts(required=has_tube_wall)
        if has_tube_wall and self.tubes:
            for problem in self.tubes.missing_conductivity():
                yield Problem(problem.cause, problem.fix, f"tubes.{problem.key}")
        if has_tube_wall and self.wall:
            yield Problem("the tubes have a wall of their own", "keep one of the two", "wall")
        if self.has_coefficient or not self.has_films:
            parts = [
                f"{name}.{part}"
                for name, table in self.streams.items()
                for part in ("film_coefficient", "fouling")
                if table.has(part)
            ]
            if self.wall:
                parts.append("wall")
            for part in parts:
                cause = "would be ignored, since the overall coefficient already includes it"
                fix = "leave it out, or give both film coefficients and no overall coefficient"
                yield Problem(cause, fix, part)

    def _size_conflicts(self) -> Iterator[Problem]:
        exchanger = self.exchanger
        has_both = exchanger.area and exchanger.overall_coefficient
        has_parts = self.has_films or self.zones or self.tubes or exchanger.coefficient_per_length
        is_table = isinstance(exchanger.overall_coefficient, Curve)
        if exchanger.conductance and (has_both or has_parts or is_table):
            fix = "give it alone, with the area, or with one overall coefficient"
            yield Problem("says again what other keys say", fix, "exchanger.conductance")
        elif exchanger.area and self.tubes and self.tubes.length:
            yield Problem("exchanger.area is given too", "keep one of the two", "tubes.length")
        elif self.is_by_length and (
            exchanger.area or exchanger.overall_coefficient or self.has_films
        ):
            cause = "a length and an area cannot be related without this key"
            yield Problem(cause, "add outer_diameter under [tubes]", "tubes.outer_diameter")
