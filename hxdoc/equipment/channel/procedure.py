"""The surface of a stack of flat channels."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Range
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Value
from hxdoc.equipment.channel.tables import Channel
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.methods import ducts, friction, practice
from hxdoc.methods.duct_heat import LAMINAR_LIMIT
from hxdoc.rating import hydraulics, summary
from hxdoc.rating.result import Rating
from hxdoc.rating.solver import solve
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct, vapour
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.duct_side import DuctSide, friction_operands, head
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.two_film_surface import TwoFilmSurface
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct
from hxdoc.surfaces.wall import Wall

_LENGTH, _COUNT = "channel.length", "channel.count"
_SIDES = {"b": "channel.width", "s": "channel.gap"}
_FEWEST_HEATED_ON_BOTH_WALLS = 3


def run(calc: Calculation, design: Channel, reference: Calculation | None) -> Rating:
    """Solves the channels, and checks their drops and any vapour's velocity."""
    surface = _Channels(design)
    rating = solve(calc, design, surface, reference)
    hydraulics.without_nozzles(calc, rating, surface)
    for side, stream in surface.by_side(rating.exchange).items():
        if vapour.open_section(calc, side, stream):
            area, diameter = calc["channel.flow_area"], calc["channel.hydraulic_diameter"]
            vapour.check_in_duct(calc, side, stream, area, diameter, calc[_LENGTH])
    summary.sum_up(calc, rating)
    return rating


class _Channels(TwoFilmSurface):
    def __init__(self, design: Channel) -> None:
        material = design.wall.material if design.wall else None
        super().__init__(
            Wall("plane", "wall", material, ("hot_side", "cold_side")), ("hot", "cold")
        )
        self.method = design.channel.method
        self.dimensions = (_COUNT, _LENGTH, "channel.width", "channel.gap")
        self.headline = (_LENGTH, *self.results_by_side("pressure_drop"))
        by_side = self.results_by_side("velocity", "film_coefficient", "pressure_drop")
        self.compared = (_LENGTH, *by_side, "pumping_power")

    def size(self, calc: Calculation) -> Unknown:
        return Unknown(_LENGTH, measures.LONG_LENGTH, (-3, 6))

    def flow_area(self, calc: Calculation, stream: Stream) -> Value:
        name = "channel.flow_area"
        return calc.get(name) or calc.apply(ducts.CHANNEL_AREA, name, n=_COUNT, **_SIDES)

    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        calc.assume("assumption.plain_channels")
        calc.section("geometry", "surface")
        calc.apply(ducts.CHANNEL_SURFACE, AREA, n=_COUNT, b="channel.width", L=_LENGTH)
        self.flow_area(calc, exchange.hot)
        calc.apply(ducts.CHANNEL_DIAMETER, "channel.hydraulic_diameter", **_SIDES)
        calc.apply(ducts.ASPECT_RATIO, "channel.aspect_ratio", **_SIDES)
        self.wall.look_up_conductivity(calc)
        if calc.trace:
            data = figure_sizes(calc, {key: f"channel.{key}" for key in ("width", "gap", "count")})
            calc.say("text.sketch")
            calc.trace.figure("sketch", "channel", message("caption.sketch"), **data)

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> CondensingFilm:
        calc.assume("assumption.upright_plates")
        return CondensingFilm(side, stream, "vertical", _LENGTH)

    def two_phase_duct(self, calc: Calculation, side: str, stream: Stream) -> TwoPhaseDuct:
        return TwoPhaseDuct(
            stream.flow,
            calc["channel.flow_area"],
            calc["channel.hydraulic_diameter"],
            lambda calc: calc[_LENGTH],
            lambda calc, head: calc.apply(friction.PORT_DROP, f"{side}.local_drop", **head),
            is_level=False,
            rise=_LENGTH,
            roughness="channel.roughness",
        )

    def usual_velocities(self, side: str) -> Range:
        return practice.LIQUID_IN_DUCT

    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side:
        bulk = bulk_properties(calc, stream)
        calc.section(side, f"{side}.flow")
        area, diameter = calc["channel.flow_area"], calc["channel.hydraulic_diameter"]
        passage = duct.flow_in_duct(calc, side, bulk, area, diameter, _LENGTH)
        passage = replace(
            passage, shape="rectangle", ratio="channel.aspect_ratio", shaped_film=True
        )
        is_thin_stack = np.asarray(calc[_COUNT].magnitude < _FEWEST_HEATED_ON_BOTH_WALLS)
        calc.when(
            is_thin_stack & (stream.film is None),
            lambda: calc.check(
                f"{side}.one_wall", passage.reynolds, at_least=LAMINAR_LIMIT, severity="warn"
            ),
        )
        return DuctSide(passage, self.method, None, None, _losses, "channel.roughness")

    def conclusions(self, calc: Calculation) -> list[Message]:
        return [message("conclusion.length", length=calc[_LENGTH])]


def _losses(calc: Calculation, passage: duct.Duct, at_wall: Value) -> dict[str, Value]:
    side = passage.side
    along: dict[str, Operand] = {"L": _LENGTH, "d": passage.diameter}
    return {
        "friction": calc.apply(
            friction.DUCT_FRICTION_DROP,
            f"{side}.friction_drop",
            **along,
            **friction_operands(calc, passage, at_wall),
        ),
        "local": calc.apply(friction.PORT_DROP, f"{side}.local_drop", **head(passage)),
    }
