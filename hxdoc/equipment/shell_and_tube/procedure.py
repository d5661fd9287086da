"""The surface of a shell-and-tube exchanger."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.root_search import Unknown
from hxdoc.equipment.shell_and_tube import (
    baffles,
    construction,
    integrity,
    marching,
    nozzles,
    segmental,
)
from hxdoc.equipment.shell_and_tube.bundle import COUNT, PASSES, SHELL, TUBE, Bundle, tube_bundle
from hxdoc.equipment.shell_and_tube.shell_side import comparison, disk_and_doughnut, tube_bank
from hxdoc.equipment.shell_and_tube.shell_side.bell_delaware import BellDelaware
from hxdoc.equipment.shell_and_tube.shell_side.kern import Kern
from hxdoc.equipment.shell_and_tube.shell_side.vdi import Vdi
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.errors import Problem
from hxdoc.methods import basics, bundle, sources
from hxdoc.methods import exchange as formulas
from hxdoc.rating import off_design, performance, zones
from hxdoc.rating.difference import driving
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import Bulk, bulk_properties
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.duct_side import DuctSide, pass_losses
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.two_film_surface import Walled
from hxdoc.surfaces.wall import Wall

_LENGTH = "tubes.length"
_METHODS: dict[
    str, type[Vdi | BellDelaware | Kern | tube_bank.TubeBank | disk_and_doughnut.DiskAndDoughnut]
] = {
    "vdi": Vdi,
    "bell-delaware": BellDelaware,
    "kern": Kern,
    "tube-bank": tube_bank.TubeBank,
    "slipcevic": disk_and_doughnut.DiskAndDoughnut,
}
_SOURCES = {
    "vdi": sources.VDI_BAFFLES,
    "bell-delaware": sources.TABOREK,
    "kern": sources.KERN,
    "tube-bank": sources.ZUKAUSKAS,
    "slipcevic": sources.SLIPCEVIC,
}


def run(calc: Calculation, design: ShellAndTube, reference: Calculation | None) -> Rating:
    if calc.trace and not design.exchanger.arrangement:
        calc.trace.option("exchanger.arrangement", design.arrangement, default=True)
    return solve(calc, design, _ShellAndTube(design, design.method), reference)


class _ShellAndTube(Walled):
    passages = (
        "shell_side.window_velocity",
        "shell_side.annulus.velocity",
        "shell_side.opening.velocity",
    )

    def __init__(self, design: ShellAndTube, method: str) -> None:
        super().__init__(Wall("tube", "tubes", design.tubes.material), (design.inner, design.outer))
        self.design, self.method = design, method
        has_shell = design.shell.inner_diameter or design.shell.outer_diameter
        has_count = design.tubes.count or design.tubes.velocity
        sized = {_LENGTH: design.tubes.length, COUNT: has_count, SHELL: has_shell}
        found = (name for name, given in sized.items() if not given)
        self.headline = (*found, *self.results_by_side("total_pressure_drop"))
        self.compared = (
            *(*sized, "baffles.count", "baffles.spacing"),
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

    def is_duct(self, side: str) -> bool:
        return side == "tube_side"

    def _in_one_shell(self, calc: Calculation, stream: Stream) -> Stream:
        trains = calc["exchanger.parallel_shells"]
        if np.all(trains.magnitude == 1):
            return stream
        name = f"{stream.name}.shell_flow"
        if name not in calc:
            calc.apply(bundle.FLOW_PER_SHELL, name, m=stream.flow, Npar=trains)
        return replace(stream, flow_name=name)

    def _bulk(self, calc: Calculation, stream: Stream) -> Bulk:
        return replace(bulk_properties(calc, stream), stream=self._in_one_shell(calc, stream))

    def _bundle(self, calc: Calculation, inside: Stream) -> Bundle:
        return calc.once("bundle", lambda: tube_bundle(calc, self.design, inside))

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        design = self.design
        calc.assume("assumption.exposed_legs" if design.has_u_tubes else "assumption.exposed_area")
        calc.section("geometry", "shared_flow")
        inside, outside = (
            self._in_one_shell(calc, stream) for stream in self.by_side(exchange).values()
        )
        tubes = self._bundle(calc, inside)
        self.wall.look_up_conductivity(calc)
        is_segmental = design.baffles.type == "segmental"
        if is_segmental or outside.saturation:
            calc.section("geometry", "pitches")
            segmental.pitches(calc, tubes)
        if self.method == "tube-bank":
            calc.section("geometry", "rows")
            tube_bank.row_widths(calc, tubes)
        calc.section("geometry", "segmental_baffles" if is_segmental else "disk_baffles")
        if "baffles.velocity" in calc and "baffles.spacing" not in calc:
            width = calc.get(tube_bank.MEAN_WIDTH) or calc["baffles.free_width"]
            baffles.spacing_for_velocity(calc, outside, width)
        baffles.space_baffles(calc)
        baffles.clearances(calc)
        if is_segmental:
            segmental.windows(calc, tubes)
        else:
            disk_and_doughnut.count_zones(calc, tubes)
        if not outside.is_isothermal:
            calc.assume(f"assumption.method.{self.method}", source=_SOURCES[self.method])
        if outside.state == "condensing" and design.tubes.orientation != "vertical":
            column = tubes.counted(lambda layout: layout.tubes_per_column)
            calc.found("tubes.column", column, measures.NUMBER, "count", [COUNT], sentence="column")

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        super().lay_out(calc, exchange)
        outside = exchange.stream(self.design.outer)
        if outside is exchange.zoned:
            self._method_geometry(calc, outside)

    def _method_geometry(self, calc: Calculation, stream: Stream) -> Bundle:
        tubes = self._bundle(calc, stream)
        calc.once(f"{self.method}.geometry", lambda: _METHODS[self.method].geometry(calc, tubes))
        return tubes

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> Side:
        tubes, stream = self.design.tubes, self._in_one_shell(calc, stream)
        if tubes.orientation == "vertical":
            return CondensingFilm(side, stream, "vertical", "tubes.exposed_length")
        if side == "shell_side":
            rule = tubes.inundation or "nusselt"
            return CondensingFilm(side, stream, "outside", TUBE, "tubes.column", rule)
        calc.section("geometry", "passes")
        share = calc.apply(basics.RATIO, "tubes.per_pass", a=COUNT, b=PASSES)
        return CondensingFilm(side, stream, "inside", "tubes.inner_diameter", share)

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        bulk, tubes = self._bulk(calc, stream), self.design.tubes
        if side == "shell_side":
            return _METHODS[self.method](self._method_geometry(calc, stream), bulk)
        calc.section(side, f"{side}.flow")
        di, name = calc["tubes.inner_diameter"], f"{side}.flow_area"
        area = calc.get(name) or calc.apply(bundle.FLOW_AREA, name, di=di, n=COUNT, Np=PASSES)
        passage = duct.flow_in_duct(calc, side, bulk, area, di, _LENGTH)
        return DuctSide(passage, tubes.method, tubes.friction, tubes.material, pass_losses)

    def complete_size(self, calc: Calculation) -> None:
        if "lmtd" in calc or "mean_difference" in calc:
            mean = calc.apply(formulas.CORRECTED_MEAN, "corrected_difference", **driving(calc))
            calc.apply(formulas.SERVICE_COEFFICIENT, "service_coefficient", Q=DUTY, A=AREA, dT=mean)

    def add_connections(self, calc: Calculation, exchange: Exchange) -> None:
        calc.assume("assumption.nozzles")
        for side, stream in self.by_side(exchange).items():
            nozzles.size_nozzles(calc, self.design, side, self._in_one_shell(calc, stream))

    def finish(self, calc: Calculation, exchange: Exchange) -> None:
        design = self.design
        super().finish(calc, exchange)
        inside, outside = self.by_side(exchange).values()
        has_margin = "required_area" in calc and not calc.options.is_quick
        is_rated = not outside.saturation and not outside.film
        if has_margin and is_rated and design.baffles.type == "segmental":
            comparison.compare_methods(
                calc, design, exchange, lambda calc, method: self._rate(calc, exchange, method)
            )
        marches = design.exchanger.marching
        if marches is None:
            marches = inside.state == "gas" and not design.bars_marching
        if marches and has_margin:
            marching.march(calc, exchange, self)
        for stream in exchange.streams:
            integrity.check_allowables(calc, stream)
        integrity.check_span(calc, design.tubes.material)
        streams = (self._in_one_shell(calc, stream) for stream in (inside, outside))
        integrity.screen_vibration(calc, design, self._bundle(calc, inside), *streams)
        integrity.check_expansion(calc, design, outside)
        if not calc.options.is_quick:
            construction.estimate(calc, design)
        if calc.trace:
            tubes = self._bundle(calc, inside)
            calc.trace.construction = construction.describe(calc, design, exchange, tubes)

    def _rate(self, calc: Calculation, exchange: Exchange, method: str) -> None:
        other = _ShellAndTube(self.design, method)
        shell_side = other.side(calc, "shell_side", exchange.stream(self.design.outer))
        if exchange.zoned:
            zones.work(calc, exchange, other, has_coefficient=True)
        else:
            other.coefficient(calc, exchange)
        calc.section("performance", "area_margin")
        required = performance.required_extent(calc, self.basis)
        calc.apply(formulas.AREA_MARGIN, "area_margin", A=AREA, Areq=required)
        calc.section("pressure_drop", "shell_side.drop")
        shell_side.pressure_drop(calc)

    def conclusions(self, calc: Calculation) -> list[Message]:
        names = {"count": COUNT, "length": _LENGTH, "shell": SHELL, "baffles": "baffles.count"}
        size = message("conclusion.bundle", **{key: calc[name] for key, name in names.items()})
        return [size, *super().conclusions(calc)]
