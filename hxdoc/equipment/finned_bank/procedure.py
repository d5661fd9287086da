"""The surface of a finned bank. Its coefficient refers to the bare tubes."""

import math

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Range
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Value
from hxdoc.equipment.finned_bank import air, circular_fins, fans, fin_geometry, plain_fins, sketches
from hxdoc.equipment.finned_bank.fin_geometry import COUNT, LENGTH, PER_ROW, ROWS, TOTAL, TUBE
from hxdoc.equipment.finned_bank.finned_side import FinnedSide
from hxdoc.equipment.finned_bank.tables import MOST_ROWS_IN_PASSES, FinnedBank
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, bundle, fins, friction, practice, rows_and_passes, sources
from hxdoc.properties import materials
from hxdoc.rating import hydraulics, summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import Bulk, bulk_properties
from hxdoc.streams.exchange import BY_ROWS, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct, two_phase_duct, vapour
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.duct_side import RETURN_LOSS, between_headers
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.tubes import bore
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct
from hxdoc.surfaces.wall import Wall

_PASSES, _CIRCUITS = "tubes.passes", "tubes.circuits"


def run(calc: Calculation, design: FinnedBank, reference: Calculation | None) -> Rating:
    """Solves the bank, checks its drops, and rates any fans."""
    _enter_defaults(calc, design)
    design = air.at_its_site(calc, design)
    surface = _Bank(design)
    rating = solve(calc, design, surface, reference)
    inside, outside = (rating.exchange.stream(name) for name in (design.inner, design.outer))
    hydraulics.without_nozzles(calc, rating, surface)
    vapour.check_in_passes(calc, "tube_side", inside)
    air.face_velocity(calc, outside)
    if design.fins.is_plain:
        air.ask_for_humidity(calc, design, inside)
    if design.fans:
        fans.rate(calc, design.fans, outside)
        if calc.trace:
            sketches.draw_with_fans(calc, calc.trace, design)
    summary.sum_up(calc, rating)
    return rating


def _enter_defaults(calc: Calculation, design: FinnedBank) -> None:
    """Those that depend on other keys."""
    if not (design.tubes.passes or design.tubes.circuits):
        calc.given(_PASSES, 1, measures.COUNT, "1", default=True)
    if calc.trace and not design.bank.method:
        calc.trace.option("bank.method", design.method, default=True)


class _Bank(TwoFilmSurface):
    def __init__(self, design: FinnedBank) -> None:
        wall = Wall("finned", "tubes", design.tubes.material)
        super().__init__(wall, (design.inner, design.outer))
        self.design = design
        self.size_sets_arrangement = design.arrangement == BY_ROWS and not design.bank.rows
        sizes = (ROWS if design.tubes.length else LENGTH, TOTAL, "fins.efficiency")
        face = f"{design.outer}.face_velocity"
        self.dimensions = (ROWS, "bank.tubes_per_row", LENGTH, "tubes.outer_diameter")
        self.headline = (*sizes, *self.results_by_side("pressure_drop"), fans.POWER)
        by_side = self.results_by_side("velocity", "film_coefficient", "pressure_drop")
        of_fans = (fans.SPEED, fans.FLOW, fans.STATIC, fans.POWER)
        self.compared = (*sizes, face, *by_side, "pumping_power", *of_fans)

    def size(self, calc: Calculation) -> Unknown:
        if self.design.bank.rows:
            return Unknown(LENGTH, measures.LONG_LENGTH, (-2, 4))
        decades = math.log10(MOST_ROWS_IN_PASSES) if self.size_sets_arrangement else 3
        return Unknown(ROWS, measures.COUNT, (0, round(decades)), is_whole=True)

    def flow_area(self, calc: Calculation, stream: Stream) -> Value:
        return fin_geometry.face_area(calc)

    def arrange(self, calc: Calculation) -> None:
        if self.design.arrangement == BY_ROWS:
            self._passes_of_circuit(calc, "balance")

    def _passes_of_circuit(self, calc: Calculation, chapter: str) -> None:
        if _PASSES in calc:
            return
        calc.section(chapter, "circuits")
        circuits = calc[_CIRCUITS]
        count = calc[PER_ROW].magnitude * calc[ROWS].magnitude
        calc.require(
            count % circuits.magnitude == 0,
            _CIRCUITS,
            lambda: (
                f"{count:.0f} tubes cannot be shared equally among {circuits} circuits",
                "give a number that divides the tubes",
            ),
        )
        calc.apply(rows_and_passes.PASSES_OF_CIRCUIT, _PASSES, nr=PER_ROW, z=ROWS, nc=circuits)
        if RETURN_LOSS not in calc:
            bend, source = friction.BEND_LOSS, sources.SERTH
            calc.found(
                RETURN_LOSS,
                bend,
                measures.NUMBER,
                "constant",
                source=source,
                sentence="bend_return",
            )

    def passes(self, calc: Calculation) -> int:
        return int(np.max(calc[_PASSES].magnitude)) if self.design.arrangement == BY_ROWS else 2

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        design = self.design
        calc.assume("assumption.bare_area")
        if exchange.has_rows:
            calc.assume("assumption.rows_and_passes")
        self._passes_of_circuit(calc, "geometry")
        calc.section("geometry", "surface")
        bore(calc, "tubes")
        self.wall.look_up_conductivity(calc)
        materials.look_up(calc, "fins", design.fins.material, "conductivity")
        count = calc.apply(fins.TUBE_COUNT, COUNT, nr=PER_ROW, z=ROWS)
        passes = calc[_PASSES]
        calc.require(
            passes.magnitude <= count.magnitude,
            passes.name,
            lambda: (f"{count} tubes cannot make {passes} passes", "use fewer passes"),
        )
        calc.apply(bundle.OUTSIDE_AREA, AREA, do=TUBE, n=count, L=LENGTH)
        if design.fins.is_plain:
            plain_fins.lay_out(calc)
        else:
            circular_fins.lay_out(calc, design.bank)
        if calc.trace:
            sketches.draw_section(calc, calc.trace, design)

    def usual_velocities(self, side: str) -> Range:
        return practice.LIQUID_IN_DUCT if side == "tube_side" else practice.LIQUID_ACROSS_BUNDLE

    def given_film(self, side: str, stream: Stream) -> Side:
        if side == "tube_side":
            return super().given_film(side, stream)
        return self._finned_side(stream, None)

    def _finned_side(self, stream: Stream, bulk: Bulk | None) -> FinnedSide:
        design = self.design
        kind = plain_fins.PlainFinSide if design.fins.is_plain else circular_fins.CircularFinSide
        return kind(stream, bulk, design.method, design.bank.layout == "staggered")

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> CondensingFilm:
        if self.design.tubes.orientation == "vertical":
            return CondensingFilm(side, stream, "vertical", LENGTH)
        if side == "shell_side":
            return CondensingFilm(side, stream, "outside", TUBE)
        name = "tubes.per_pass"
        calc.section("geometry", "passes")
        share = calc.get(name) or calc.apply(basics.RATIO, name, a=COUNT, b="tubes.passes")
        return CondensingFilm(side, stream, "inside", "tubes.inner_diameter", share)

    def two_phase_duct(self, calc: Calculation, side: str, stream: Stream) -> TwoPhaseDuct | None:
        if side == "shell_side":
            return None
        return two_phase_duct.between_headers(calc, side, stream.flow, self.design.tubes)

    def crosses_bundle(self, side: str) -> bool:
        return side == "shell_side"

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        bulk, tubes = bulk_properties(calc, stream), self.design.tubes
        if side == "shell_side":
            return self._finned_side(stream, bulk)
        calc.section(side, f"{side}.flow")
        di = calc["tubes.inner_diameter"]
        area = calc.apply(bundle.FLOW_AREA, f"{side}.flow_area", di=di, n=COUNT, Np="tubes.passes")
        passage = duct.flow_in_duct(calc, side, bulk, area, di, LENGTH)
        return between_headers(passage, tubes)

    def conclusions(self, calc: Calculation) -> list[Message]:
        names = {"rows": ROWS, "length": LENGTH, "area": TOTAL}
        bank = message("conclusion.bank", **{key: calc[name] for key, name in names.items()})
        found = [bank]
        if power := calc.get(fans.POWER):
            found.append(message("conclusion.fans", power=power, pressure=calc[fans.STATIC]))
        return found

    def fixed(self, design: Calculation) -> list[str]:
        names = super().fixed(design)
        if self.design.fans and fans.DIAMETER in design:
            names.append(fans.DIAMETER)
        return names

    def sets_flow(self, stream: str) -> bool:
        return stream == self.design.outer and self.design.follows_its_fans

    def take_over(self, calc: Calculation, design: Calculation) -> None:
        if table := self.design.fans:
            if fans.FLOW not in design:
                cause = "the design that this variant runs has no fans"
                raise DesignError(Problem(cause, "put [fans] into the design", "fans"))
            stream = self.design.outer
            if table.speed and not self.sets_flow(stream):
                cause = f"the flow of the {stream} stream is stated or sought too"
                raise DesignError(Problem(cause, "keep one of the two", fans.SPEED))
            for key in ("count", "diameter", "draught"):
                if f"fans.{key}" in self.design.stated:
                    cause = "an off-design variant runs the fans of its design"
                    fix = "change fans.speed or the flow, or make this variant a design of its own"
                    raise DesignError(Problem(cause, fix, f"fans.{key}"))
            fans.take_over(calc, table, stream, design, set_flow=self.sets_flow(stream))
