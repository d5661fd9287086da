"""The surface of a shell-and-tube exchanger."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Range
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import (
    baffles,
    construction,
    double_segmental,
    integrity,
    kettle,
    nozzles,
    segmental,
    shell_types,
    vapour_flow,
)
from hxdoc.equipment.shell_and_tube.bundle import (
    COUNT,
    ENCLOSING,
    PASSES,
    SHELL,
    TUBE,
    Bundle,
    baffle_cut,
    tube_bundle,
)
from hxdoc.equipment.shell_and_tube.shell_side import comparison, disk_and_doughnut, tube_bank
from hxdoc.equipment.shell_and_tube.shell_side.bell_delaware import BellDelaware
from hxdoc.equipment.shell_and_tube.shell_side.kern import Kern
from hxdoc.equipment.shell_and_tube.shell_side.vdi import Vdi
from hxdoc.equipment.shell_and_tube.shell_types import in_one_shell, in_the_section
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.errors import Problem
from hxdoc.methods import basics, bundle, marching, practice, sources
from hxdoc.methods import exchange as formulas
from hxdoc.rating import hydraulics, off_design, summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import Bulk, bulk_properties
from hxdoc.streams.end_states import describe_ends
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct, hydraulic_checks, pool_boiling, two_phase_duct
from hxdoc.surfaces.boiling import PoolBoiling
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.duct_side import between_headers
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct
from hxdoc.surfaces.wall import Wall

_LENGTH = "tubes.length"
_METHODS: dict[
    str,
    type[
        Vdi
        | BellDelaware
        | Kern
        | tube_bank.TubeBank
        | disk_and_doughnut.DiskAndDoughnut
        | double_segmental.DoubleSegmental
    ],
] = {
    "vdi": Vdi,
    "bell-delaware": BellDelaware,
    "kern": Kern,
    "tube-bank": tube_bank.TubeBank,
    "slipcevic": disk_and_doughnut.DiskAndDoughnut,
    "given": double_segmental.DoubleSegmental,
}
_SOURCES = {
    "vdi": sources.VDI_BAFFLES,
    "bell-delaware": sources.TABOREK,
    "kern": sources.KERN,
    "tube-bank": sources.ZUKAUSKAS,
    "slipcevic": sources.SLIPCEVIC,
}
_PLATES = {
    "segmental": "segmental_baffles",
    "double-segmental": "double_baffles",
    "disk-and-doughnut": "disk_baffles",
    "support": "support_plates",
}
_OPENINGS = {
    "segmental": segmental.windows,
    "double-segmental": double_segmental.windows,
    "disk-and-doughnut": disk_and_doughnut.count_zones,
    "support": segmental.support_plates,
}


def run(calc: Calculation, design: ShellAndTube, reference: Calculation | None) -> Rating:
    """Solves the unit, and goes on to its drops, nozzles, integrity and construction."""
    if calc.trace and not design.exchanger.arrangement:
        calc.trace.option("exchanger.arrangement", design.arrangement, default=True)
    surface = _ShellAndTube(design, design.method)
    rating = solve(calc, design, surface, reference)
    inside, outside = surface.by_side(rating.exchange).values()
    tubes = surface.bundle(calc, inside)
    outflow = None
    if design.is_kettle:
        outflow = kettle.size_vapour_space(calc, design, tubes, outside)

    flowing = hydraulics.pressure_drops(calc, rating, surface)
    calc.assume("assumption.nozzles")
    per_shell = [in_one_shell(calc, stream) for stream in (inside, outside)]
    nozzles.size_nozzles(calc, design, "tube_side", per_shell[0])
    nozzles.size_nozzles(calc, design, "shell_side", per_shell[1], outflow)
    if design.method == "given" and "shell_side.velocity" in calc:
        flowing["shell_side"] = bulk_properties(calc, outside)
    elif design.method == "given" and "shell_side.total_pressure_drop" in calc:
        hydraulic_checks.check_pressure_drop(calc, "shell_side", outside)
    hydraulics.check_flows(calc, rating, surface, flowing)
    vapour_flow.check(calc, design, *per_shell)
    shell_types.check_long_baffle(calc, design)

    is_rated = not (outside.saturation or outside.film or calc.options.is_quick)
    if is_rated and rating.driving and len(design.compared_methods) > 1:
        comparison.compare_methods(calc, design, rating, partial(_ShellAndTube, design))

    for stream in rating.exchange.streams:
        integrity.check_allowables(calc, stream)
    integrity.check_span(calc, design.tubes.material)
    integrity.screen_vibration(
        calc, design, tubes, per_shell[0], in_the_section(calc, design, outside)
    )
    integrity.check_expansion(calc, design, rating)
    if calc.trace and not calc.options.is_quick:
        for stream in rating.exchange.streams:
            if stream.saturation and (all(stream.qualities) or not stream.curve):
                describe_ends(calc, stream)
    if not calc.options.is_quick:
        construction.estimate(calc, design)
    if calc.trace:
        calc.trace.construction = construction.describe(calc, design, rating.exchange, tubes)
    summary.sum_up(calc, rating)
    return rating


class _ShellAndTube(TwoFilmSurface):
    passages = (
        "shell_side.window_velocity",
        "shell_side.annulus.velocity",
        "shell_side.opening.velocity",
    )

    def __init__(self, design: ShellAndTube, method: str) -> None:
        wall = Wall("low-finned" if design.fins else "tube", "tubes", design.tubes.material)
        super().__init__(wall, (design.inner, design.outer))
        self.design, self.method, self.shell = design, method, design.shell.letter
        has_shell = design.shell.inner_diameter or design.shell.outer_diameter
        has_count = design.tubes.count or design.tubes.velocity
        sized = {_LENGTH: design.tubes.length, COUNT: has_count, SHELL: has_shell}
        found = (name for name, given in sized.items() if not given)
        bore = [kettle.DIAMETER] if design.is_kettle else []
        self.dimensions = (*bore, SHELL, _LENGTH, COUNT, TUBE)
        self.headline = (*found, *bore, *self.results_by_side("total_pressure_drop"))
        self.compared = (
            *(*sized, *bore, "baffles.count", "baffles.spacing"),
            *self.results_by_side("velocity", "film_coefficient", "pressure_drop"),
            *self.results_by_side("total_pressure_drop"),
            "pumping_power",
        )

    def size(self, calc: Calculation) -> Unknown:
        # Whole millimetres, since the film coefficient jumps with each further baffle.
        return Unknown(_LENGTH, measures.LONG_LENGTH, (0, 5), lambda mm: mm / 1000, is_whole=True)

    def sizing_obstacle(self) -> Problem | None:
        if not self.design.baffles.count:
            return None
        fix = "longer tubes only slow the flow between so few baffles; use more, or leave it out"
        return Problem("with this key as given", fix, "baffles.count")

    def fixed(self, design: Calculation) -> list[str]:
        stated = self.design.stated
        has_bore = self.design.shell.outer_diameter or "shell.outer_diameter" in stated
        names = [COUNT, _LENGTH]
        if not has_bore:
            names.append(SHELL)
        if self.design.baffles.velocity:
            names.append("baffles.spacing")
        names.append(kettle.DIAMETER)
        if "kettle.liquid_nozzle" not in stated:
            names.append(nozzles.bore_name("cold", "liquid"))
        for name, table in self.design.streams.items():
            # `nozzle` is the outlet's too, unless the stream changes phase.
            outlet = ["outlet_nozzle"] if table.changes_phase else ["outlet_nozzle", "nozzle"]
            for end, keys in (("inlet", ["nozzle"]), ("outlet", outlet)):
                if not any(f"{name}.{key}" in stated for key in keys):
                    names.append(nozzles.bore_name(name, end))
        return [name for name in names if name in design]

    def take_over(self, calc: Calculation, design: Calculation) -> None:
        sizes = {"tubes.velocity": COUNT, "baffles.velocity": "baffles.spacing"}
        sizes |= {f"{name}.nozzle_velocity": f"{name}.nozzle" for name in self.design.streams}
        off_design.refuse_sizing(calc, self.design, sizes)

    def key_of(self, side: str) -> str:
        return f"{side}.{self.method}" if side == "shell_side" else side

    def describes(self, side: str, stream: Stream) -> bool:
        is_pool = side == "shell_side" and self.design.is_kettle
        return not is_pool and super().describes(side, stream)

    def usual_velocities(self, side: str) -> Range:
        return practice.LIQUID_IN_DUCT if side == "tube_side" else practice.LIQUID_ACROSS_BUNDLE

    def passes(self, calc: Calculation) -> int:
        return int(np.max(calc[PASSES].magnitude))

    def shows_segment(self, exchange: Exchange) -> bool:
        """Air heaters are usually worked so."""
        has_gas = exchange.stream(self.design.inner).state == "gas"
        return has_gas and len(exchange.sensible) == 2 and not exchange.needs_correction

    def _bulk(self, calc: Calculation, stream: Stream) -> Bulk:
        return replace(
            bulk_properties(calc, stream), stream=in_the_section(calc, self.design, stream)
        )

    def bundle(self, calc: Calculation, inside: Stream) -> Bundle:
        """The tubes and their layout, worked where they are first needed."""
        return calc.once("bundle", lambda: tube_bundle(calc, self.design, inside))

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        design = self.design
        calc.assume("assumption.exposed_legs" if design.has_u_tubes else "assumption.exposed_area")
        calc.section("geometry", "shared_flow")
        inside, outside = (
            in_the_section(calc, design, stream) for stream in self.by_side(exchange).values()
        )
        shell_types.describe(calc, design)
        tubes = self.bundle(calc, inside)
        self.wall.look_up_conductivity(calc)
        if design.plates != "disk-and-doughnut" or outside.saturation:
            calc.section("geometry", "pitches")
            segmental.pitches(calc, tubes)
        if self.method == "tube-bank":
            calc.section("geometry", "rows")
            tube_bank.row_widths(calc, tubes)
        calc.section("geometry", _PLATES[design.plates])
        if "baffles.velocity" in calc and "baffles.spacing" not in calc:
            width = calc.get(tube_bank.MEAN_WIDTH) or calc["baffles.free_width"]
            baffles.spacing_for_velocity(calc, outside, width)
        baffles.space_baffles(calc, design)
        baffles.clearances(calc)
        if design.plates in ("segmental", "double-segmental"):
            baffle_cut(calc, design)
        if design.is_kettle:
            kettle.set_level(calc, outside)
        else:
            _OPENINGS[design.plates](calc, tubes)
        double_segmental.given_drop(calc, design, exchange.stream(design.outer))
        if not outside.is_isothermal and not design.is_kettle and self.method in _SOURCES:
            calc.assume(f"assumption.method.{self.method}", source=_SOURCES[self.method])
        if outside.state == "condensing" and design.tubes.orientation != "vertical":
            column = tubes.counted(lambda layout: layout.tubes_per_column)
            calc.found("tubes.column", column, measures.NUMBER, "count", [COUNT], sentence="column")

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        super().lay_out(calc, exchange)
        outside = exchange.stream(self.design.outer)
        needs_method = (
            outside.is_zoned
            or outside.curve
            or (outside.saturation and self.has_drop(calc, outside))
        )
        if needs_method and not outside.is_pool:
            self._method_geometry(calc, outside)

    def _method_geometry(self, calc: Calculation, stream: Stream) -> Bundle:
        tubes = self.bundle(calc, stream)
        calc.once(f"{self.method}.geometry", lambda: _METHODS[self.method].geometry(calc, tubes))
        return tubes

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> CondensingFilm:
        tubes, stream = self.design.tubes, in_one_shell(calc, stream)
        if tubes.orientation == "vertical":
            return CondensingFilm(side, stream, "vertical", "tubes.exposed_length")
        if side == "shell_side":
            rule = tubes.inundation or "nusselt"
            return CondensingFilm(side, stream, "outside", TUBE, "tubes.column", rule)
        calc.section("geometry", "passes")
        share = calc.get("tubes.per_pass") or calc.apply(
            basics.RATIO, "tubes.per_pass", a=COUNT, b=PASSES
        )
        return CondensingFilm(side, stream, "inside", "tubes.inner_diameter", share)

    def two_phase_duct(self, calc: Calculation, side: str, stream: Stream) -> TwoPhaseDuct | None:
        if side == "shell_side":
            return None
        flow, has_u_bends = in_one_shell(calc, stream).flow, self.design.has_u_tubes
        return two_phase_duct.between_headers(
            calc, side, flow, self.design.tubes, has_u_bends=has_u_bends
        )

    def is_pool(self, stream: Stream) -> bool:
        if (
            stream.name != self.design.outer
            or stream.state != "boiling"
            or "superheating" in stream.zones
        ):
            return False
        return self.design.is_kettle or not (stream.film or self.design.zones)

    def pool(self, calc: Calculation, side: str, stream: Stream) -> PoolBoiling | None:
        if side == "tube_side" or (stream.film and not self.design.is_kettle):
            return None
        tubes = self.bundle(calc, stream)
        sizes = calc[ENCLOSING], calc[tubes.pitch], calc[TUBE], calc[COUNT]
        usual = "mostinski" if self.design.is_kettle else "cooper"
        return PoolBoiling(
            side, stream, pool_boiling.Bundle(*sizes, not tubes.is_triangular), usual
        )

    def pool_depth(self, calc: Calculation) -> Value | None:
        if self.design.is_kettle:
            return calc[kettle.LEVEL]
        return calc[_LENGTH if self.design.tubes.orientation == "vertical" else SHELL]

    def crosses_bundle(self, side: str) -> bool:
        return side == "shell_side" and self.method != "given" and not self.design.is_kettle

    def in_section(self, calc: Calculation, stream: Stream) -> Stream:
        return in_the_section(calc, self.design, stream)

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        bulk, tubes = self._bulk(calc, stream), self.design.tubes
        if side == "shell_side":
            return _METHODS[self.method](self._method_geometry(calc, stream), bulk)
        calc.section(side, f"{side}.flow")
        di, name = calc["tubes.inner_diameter"], f"{side}.flow_area"
        area = calc.get(name) or calc.apply(bundle.FLOW_AREA, name, di=di, n=COUNT, Np=PASSES)
        passage = duct.flow_in_duct(calc, side, bulk, area, di, _LENGTH)
        return between_headers(passage, tubes, has_u_bends=self.design.has_u_tubes)

    def describe_segment(self, calc: Calculation, size: Value) -> None:
        if self.design.tubes.passes.magnitude == 1 and self.shell == "E":
            whole = {"A": AREA, "Ns": "exchanger.shells", "L": "tubes.exposed_length"}
            calc.apply(marching.LENGTH, "length", a=size, **whole)

    def complete_size(self, calc: Calculation, driving: Mapping[str, Value]) -> None:
        if driving:
            mean = calc.apply(formulas.CORRECTED_MEAN, "corrected_difference", **driving)
            calc.apply(formulas.SERVICE_COEFFICIENT, "service_coefficient", Q=DUTY, A=AREA, dT=mean)

    def conclusions(self, calc: Calculation) -> list[Message]:
        names = {"count": COUNT, "length": _LENGTH, "shell": SHELL, "baffles": "baffles.count"}
        text = "conclusion.supported_bundle" if self.shell == "X" else "conclusion.bundle"
        if self.design.is_kettle:
            text, names = "conclusion.kettle", names | {"kettle": kettle.DIAMETER}
        return [message(text, **{key: calc[name] for key, name in names.items()})]
