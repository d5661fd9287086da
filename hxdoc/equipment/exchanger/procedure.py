"""The surface of an exchanger whose coefficient is given, sought, or made of given films."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.record import Severity
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Value
from hxdoc.design.fields import Curve
from hxdoc.equipment.exchanger.tables import Exchanger
from hxdoc.equipment.exchanger.tabulated_coefficient import TabulatedCoefficient
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, bundle, ducts, practice, resistance, sources
from hxdoc.rating import summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.given_film import at_this_flow
from hxdoc.surfaces.sides import GivenFilm, Side
from hxdoc.surfaces.surface import (
    AREA,
    BY_AREA,
    BY_CONDUCTANCE,
    BY_LENGTH,
    COEFFICIENT,
    CONDUCTANCE,
    PER_LENGTH,
)
from hxdoc.surfaces.transfer import Transfer
from hxdoc.surfaces.tubes import bore
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.wall import Wall

# "Para" before another word is some other vapour, or para-xylene.
_STEAM = re.compile(r"\b(steam|water|H2O|R718|voda|p[aá]ra(?![\s-]*[^\W\d]))\b", re.IGNORECASE)
_FAR = 2
_AT_DESIGN = "exchanger.design_coefficient"
_DIAMETER, _LENGTH, _COUNT = "tubes.outer_diameter", "tubes.length", "tubes.count"


def run(calc: Calculation, design: Exchanger, reference: Calculation | None) -> Rating:
    """Solves the exchanger, and compares its coefficient with the typical ones."""
    surface = _Plain(design)
    rating = solve(calc, design, surface, reference)
    exchange, table = rating.exchange, surface.table()
    integral = calc.get(surface.basis.marched)
    if table and integral and not (exchange.is_zoned or exchange.needs_correction):
        table.check_integral(calc, exchange, integral)
    if surface.basis is BY_AREA and not exchange.is_zoned:
        _check_typical(calc, exchange)
    summary.sum_up(calc, rating)
    return rating


def _check_typical(calc: Calculation, exchange: Exchange) -> None:
    first, second = sorted(stream.state for stream in exchange.streams)
    typical, source = practice.TYPICAL_COEFFICIENT.get((first, second)), sources.ARTICLE_ON_AREA
    pressures = [stream.fluid.pressure for stream in exchange.streams if stream.state == "gas"]
    if any(each and np.any(each.magnitude > practice.ATMOSPHERIC_UP_TO) for each in pressures):
        typical, source = (
            practice.TYPICAL_UNDER_PRESSURE.get((first, second)),
            sources.TYPICAL_TABLE,
        )
    if (first, second) == ("condensing", "liquid") and _STEAM.search(exchange.hot.label):
        typical, source = practice.TYPICAL_FOR_STEAM, sources.TYPICAL_TABLE
    if typical:
        least, most = typical
        limits = {"at_least": least, "at_most": most}
        # A slip of the unit is off by a factor, and not by a little.
        coefficient = calc[COEFFICIENT].magnitude
        is_far = np.any((coefficient < least / _FAR) | (coefficient > most * _FAR))
        severity: Severity = "warn" if is_far else "note"
        calc.check("typical_coefficient", COEFFICIENT, severity=severity, source=source, **limits)


class _Plain(TwoFilmSurface):
    by_correlation = False
    headline = compared = (_LENGTH, PER_LENGTH)

    def __init__(self, design: Exchanger) -> None:
        self.design = design
        self.basis = BY_LENGTH if design.is_by_length else BY_AREA
        if design.is_by_conductance:
            self.basis = BY_CONDUCTANCE
        self.needs_segments = isinstance(design.exchanger.overall_coefficient, Curve)
        if design.tubes and design.tubes.has_wall:
            wall = Wall("tube", "tubes", design.tubes.material)
            super().__init__(wall, (design.inner, design.outer))
        else:
            material = design.wall.material if design.wall else None
            wall = Wall("plane", "wall", material, ("hot_side", "cold_side"))
            super().__init__(wall, ("hot", "cold"))

    def size(self, calc: Calculation) -> Unknown:
        return Unknown(self.basis.extent, self.basis.extent_measure, (-6, 8))

    def provides(self, calc: Calculation) -> Collection[str]:
        names = [self.basis.extent] if _LENGTH in calc else []
        if self._has_own_coefficient or _AT_DESIGN in calc or self.basis is BY_CONDUCTANCE:
            names.append(self.basis.coefficient)
        if self.design.exchanger.conductance and self.basis is BY_AREA:
            names += [AREA, COEFFICIENT]
        return names

    @property
    def _has_own_coefficient(self) -> bool:
        return bool(self.design.has_coefficient or self.design.has_films or self.design.zones)

    def fixed(self, design: Calculation) -> list[str]:
        return [] if self.design.tubes and self.design.tubes.length else [self.basis.extent]

    def take_over(self, calc: Calculation, design: Calculation) -> None:
        if not self._has_own_coefficient:
            value = design[self.basis.coefficient]
            calc.found(_AT_DESIGN, value.magnitude, value.measure, "constant", sentence="carried")

    def describes(self, side: str, stream: Stream) -> bool:
        return False

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        return GivenFilm(stream)

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:
        if self.design.has_films:
            super().describe_streams(calc, exchange)

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        calc.section("geometry", "surface")
        if self.design.has_films:
            if self.wall.shape == "tube":
                bore(calc, "tubes")
            self.wall.look_up_conductivity(calc)
        if _LENGTH in calc and self.basis is BY_LENGTH:
            calc.apply(ducts.TOTAL_LENGTH, self.basis.extent, n=_COUNT, L=_LENGTH)
        elif _LENGTH in calc:
            calc.apply(bundle.OUTSIDE_AREA, AREA, do=_DIAMETER, n=_COUNT, L=_LENGTH)
        if PER_LENGTH in calc and self.basis is BY_AREA:
            calc.apply(resistance.PER_AREA, COEFFICIENT, kL=PER_LENGTH, do=_DIAMETER)
        if _AT_DESIGN in calc:
            self._at_off_design(calc, exchange)
        elif self.basis is BY_CONDUCTANCE:
            calc.found(self.basis.coefficient, 1, measures.NUMBER, "constant")
        elif CONDUCTANCE in calc:
            known, found = (AREA, COEFFICIENT) if AREA in calc else (COEFFICIENT, AREA)
            measure = measures.AREA if found == AREA else measures.COEFFICIENT
            formula = basics.RATIO.giving(measure).introduced_by("from_conductance")
            calc.apply(formula, found, a=CONDUCTANCE, b=known)

    def _at_off_design(self, calc: Calculation, exchange: Exchange) -> None:
        assert self.design.off_design
        name = self.basis.coefficient
        if controlling := self.design.off_design.controlling_side:
            at_this_flow(calc, name, _AT_DESIGN, exchange.stream(controlling))
        else:
            calc.assume("assumption.fixed_coefficient")
            calc.apply(
                basics.same(calc[_AT_DESIGN].measure, "fixed_coefficient"), name, x=_AT_DESIGN
            )

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        self.geometry(calc, exchange)

    def transfer(
        self, calc: Calculation, exchange: Exchange, driving: Mapping[str, Value]
    ) -> Transfer:
        if table := self.table():
            calc.section("heat_transfer", "overall_coefficient")
            return Transfer(table.at_mean_temperature(calc, exchange))
        if self.design.has_films:
            return super().transfer(calc, exchange, driving)
        if given := calc.get(self.basis.coefficient):
            return Transfer(given)
        zone = exchange.hot.zone or exchange.cold.zone
        fix = f"add it under [zones.{zone}], or give exchanger.overall_coefficient for the rest"
        raise DesignError(Problem("this key is missing", fix, f"zones.{zone}.overall_coefficient"))

    def table(self) -> TabulatedCoefficient | None:
        """The overall coefficient, if it is given over a temperature."""
        table, streams = self.design.exchanger.overall_coefficient, self.design.streams
        if not isinstance(table, Curve):
            return None
        usual = "cold" if streams["hot"].changes_phase else "hot"
        name = self.design.exchanger.coefficient_stream or usual
        if streams[name].changes_phase:
            cause = f"the {name} stream keeps one temperature, so a table over it is no use"
            raise DesignError(Problem(cause, "give one coefficient", COEFFICIENT))
        return TabulatedCoefficient.over(name, table)

    def complete_size(self, calc: Calculation, driving: Mapping[str, Value]) -> None:
        if _LENGTH not in calc and self.basis is BY_LENGTH:
            if _COUNT in calc:
                calc.apply(ducts.LENGTH_OF_EACH, _LENGTH, Lt=self.basis.extent, n=_COUNT)
            else:
                calc.apply(basics.same(measures.LONG_LENGTH), _LENGTH, x=self.basis.extent)
        elif _LENGTH not in calc and _DIAMETER in calc:
            calc.apply(ducts.LENGTH_FOR_AREA, _LENGTH, A=AREA, do=_DIAMETER, n=_COUNT)
        if PER_LENGTH not in calc and _DIAMETER in calc:
            calc.apply(resistance.PER_LENGTH, PER_LENGTH, U=COEFFICIENT, do=_DIAMETER)
