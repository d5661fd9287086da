"""The surface of a plate pack."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.plate import comparison, geometry, ports, service
from hxdoc.equipment.plate.chevron import CORRELATIONS, ChevronSide
from hxdoc.equipment.plate.geometry import COUNT, HYDRAULIC, LENGTH, PLATE_AREA
from hxdoc.equipment.plate.tables import Plate
from hxdoc.equipment.plate.two_phase import Condensing, Evaporating
from hxdoc.errors import Problem
from hxdoc.methods import plates
from hxdoc.rating import hydraulics, summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.local_phases import LocalPhases
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA, COEFFICIENT
from hxdoc.surfaces.transfer import Transfer
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.wall import Wall


def run(calc: Calculation, design: Plate, reference: Calculation | None) -> Rating:
    """Solves the pack, checks it in service, and rates it by the other methods."""
    surface = _Pack(design, design.plates.method)
    rating = solve(calc, design, surface, reference)
    service.check_end_effect(calc, design, rating)
    service.check_fouling(calc, design, rating)

    flowing = hydraulics.pressure_drops(calc, rating, surface)
    surface.connections(calc, rating.exchange)
    hydraulics.check_flows(calc, rating, surface, flowing)
    service.check_estimated_drops(calc, rating)
    service.check_unlimited_drops(calc, rating)
    service.check_shear(calc, design)

    is_by_method = len(flowing) == 2 and not all(each.film for each in rating.exchange.streams)
    if is_by_method and rating.driving and not calc.options.is_quick:
        comparison.compare_methods(calc, rating, surface.method, partial(_Pack, design))
    summary.sum_up(calc, rating)
    return rating


class _Pack(TwoFilmSurface):
    def __init__(self, design: Plate, method: str) -> None:
        wall = Wall(
            "plane", "plates", design.plates.material or "negligible", ("hot_side", "cold_side")
        )
        super().__init__(wall, ("hot", "cold"))
        self.design, self.method, table = design, method, design.plates
        self.correlation = CORRELATIONS[method]
        if table.diameter == "hydraulic":
            self.correlation = self.correlation._replace(diameter=HYDRAULIC)
        self._has_length = bool(table.length or table.area_per_plate)
        self.is_sized_by_drops = self._has_length
        drop = "total_pressure_drop" if table.port_diameter else "pressure_drop"
        self.headline = (COUNT if self._has_length else LENGTH, *self.results_by_side(drop))
        by_side = self.results_by_side("velocity", "film_coefficient", "wall_shear", drop)
        self.dimensions = (COUNT, LENGTH, "plates.width", "plates.pack_length")
        self.compared = (COUNT, LENGTH, *by_side, "pumping_power")

    def size(self, calc: Calculation) -> Unknown:
        if not self._has_length:
            return Unknown(LENGTH, measures.LONG_LENGTH, (-2, 2))
        counts = geometry.possible_counts(self.design)

        def count(number: Magnitude) -> Magnitude:
            return counts[np.minimum(np.nan_to_num(number, nan=1), len(counts)).astype(int) - 1]

        return Unknown(COUNT, measures.COUNT, (0, 4), count, is_whole=True)

    def sizing_obstacle(self) -> Problem | None:
        if not self._has_length:
            return None
        fix = "for the duty, use more passes or longer plates; for a drop, wider ports"
        return Problem(
            "with plates of this size", fix, LENGTH if self.design.plates.length else PLATE_AREA
        )

    def fixed(self, design: Calculation) -> list[str]:
        return [COUNT if self._has_length else LENGTH]

    def key_of(self, side: str) -> str:
        return f"{side}.{self.method}"

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        geometry.lay_out(calc, self.design)
        self.wall.look_up_conductivity(calc)
        calc.assume("assumption.even_channels")
        if not all(stream.saturation or stream.film for stream in exchange.streams):
            calc.assume(f"assumption.method.{self.method}")

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        return ChevronSide(side, bulk_properties(calc, stream), self.correlation)

    def condensate(self, calc: Calculation, side: str, stream: Stream, result: str) -> Side:
        return Condensing(side, stream, result)

    def boiling(self, calc: Calculation, side: str, stream: Stream) -> Side | None:
        return None if stream.film else Evaporating(side, stream)

    def crosses_bundle(self, side: str) -> bool:
        """A condensing vapour is treated as one that does; an evaporating one has its own drop."""
        return True

    def has_drop(self, calc: Calculation, stream: Stream) -> bool:
        knows_enough = stream.is_hot or LocalPhases(calc, stream).knows("surface_tension")
        return knows_enough and super().has_drop(calc, stream)

    def accelerates(self, side: str, stream: Stream) -> bool:
        return stream.state == "boiling"

    def drop_throughout(
        self, calc: Calculation, stream: Stream, transfer: Transfer | None
    ) -> tuple[Value, Value | None]:
        if stream.state != "boiling":
            return super().drop_throughout(calc, stream, transfer)
        side = f"{stream.name}_side"
        gained = Evaporating(side, stream).drop(calc)
        return calc[f"{side}.pressure_drop"], gained

    def connections(self, calc: Calculation, exchange: Exchange) -> None:
        for side, stream in self.by_side(exchange).items():
            ports.add_ports(calc, side, stream)

    def complete_size(self, calc: Calculation, driving: Mapping[str, Value]) -> None:
        areas = {"A": AREA, "A0": "plates.projected_area"}
        if COEFFICIENT in calc:
            calc.apply(
                plates.PROJECTED_COEFFICIENT, "plates.projected_coefficient", U=COEFFICIENT, **areas
            )

    def conclusions(self, calc: Calculation) -> list[Message]:
        sizes = {"count": calc[COUNT], "length": calc[LENGTH], "pack": calc["plates.pack_length"]}
        return [message("conclusion.pack", **sizes)]
