"""A surface whose overall coefficient is made of two films and a wall."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Range
from hxdoc.calc.value import Value
from hxdoc.methods import basics, condensation
from hxdoc.streams.bulk import bulk_properties, flow_is_described, mean_temperature
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import hydraulic_checks
from hxdoc.surfaces.sides import GivenFilm, Side
from hxdoc.surfaces.surface import COEFFICIENT, Surface
from hxdoc.surfaces.transfer import Transfer
from hxdoc.surfaces.wall import Wall, overall_coefficient


class TwoFilmSurface(Surface):
    """`streams` names the stream on each side of the wall, the inner one first.

    `passages` names further velocities that are held to a side's upper limit.
    """

    passages: tuple[str, ...] = ()

    def __init__(self, wall: Wall, streams: tuple[str, str]) -> None:
        self.wall = wall
        self.streams = dict(zip(wall.sides, streams, strict=True))

    @abstractmethod
    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        """Gives the area."""

    @abstractmethod
    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side: ...

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> Side | None:
        """The film of a condensing vapour, if this surface has a correlation for it."""
        return None

    def given_film(self, side: str, stream: Stream) -> Side:
        return GivenFilm(stream)

    def describes(self, side: str, stream: Stream) -> bool:
        """Whether the stream's velocity and friction are worked out."""
        return flow_is_described(stream)

    def usual_velocities(self, side: str) -> Range:
        """What is customary for a liquid on this side, if anything is."""
        return None, None

    def key_of(self, side: str) -> str:
        """Tells apart the methods by which one side may be worked."""
        return side

    def by_side(self, exchange: Exchange) -> dict[str, Stream]:
        return {side: exchange.stream(name) for side, name in self.streams.items()}

    def side(self, calc: Calculation, side: str, stream: Stream) -> Side:
        """The method of one side, with all worked that does not depend on the wall."""

        def open_side() -> Side:
            method = None
            if self.describes(side, stream):
                method = self.single_phase(calc, side, stream)
            elif stream.state == "condensing" and not stream.film:
                method = self.condensing(calc, side, stream)
            method = method or self.given_film(side, stream)
            method.flow(calc)
            return method

        return calc.once(f"{self.key_of(side)}.{stream.place}", open_side)

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:
        sides = {name: side for side, name in self.streams.items()}
        for stream in exchange.sensible:
            if self.describes(sides[stream.name], stream):
                bulk_properties(calc, stream)
            elif not exchange.is_zoned:
                mean_temperature(calc, stream)

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        self.geometry(calc, exchange)
        for side, stream in self.by_side(exchange).items():
            if not stream.is_zoned:
                self.side(calc, side, stream)

    def transfer(
        self, calc: Calculation, exchange: Exchange, driving: Mapping[str, Value]
    ) -> Transfer:
        streams = self.by_side(exchange)
        calc.section("balance", "properties")
        temperatures = {side: mean_temperature(calc, each) for side, each in streams.items()}
        for side, stream in streams.items():
            if self.describes(side, stream):
                bulk_properties(calc, stream)
        sides = {side: self.side(calc, side, stream) for side, stream in streams.items()}
        if not exchange.hot.condensate:
            return overall_coefficient(calc, self.wall, sides, streams, temperatures)
        with calc.setting_aside("dry", [COEFFICIENT]):
            dry = overall_coefficient(calc, self.wall, sides, streams, temperatures)
        return self._on_a_cold_wall(calc, dry, temperatures, driving)

    def _on_a_cold_wall(
        self,
        calc: Calculation,
        dry: Transfer,
        temperatures: Mapping[str, Value],
        driving: Mapping[str, Value],
    ) -> Transfer:
        """Superheated vapour condenses on a wall below saturation, which passes no less heat."""
        side, other = sorted(dry.faces, key=lambda side: not dry.faces[side].stream.is_hot)
        condensate = dry.faces[side].stream.condensate
        assert condensate
        saturated = calc[condensate.inlet]
        found = dry

        def wet() -> Value:
            nonlocal found
            with calc.part("wet", is_inline=True, is_judged=False):
                sides = {name: face.method for name, face in dry.faces.items()}
                streams = {name: face.stream for name, face in dry.faces.items()}
                sides[side], streams[side] = self.side(calc, side, condensate), condensate
                means = {**temperatures, side: saturated}
                film = overall_coefficient(calc, self.wall, sides, streams, means)
            coefficient = calc.apply(
                condensation.on_a_wet_wall(tuple(driving)),
                COEFFICIENT,
                Ud=dry.coefficient,
                Uw=film.coefficient,
                Ts=saturated,
                Tc=temperatures[other],
                **driving,
            )
            found = dry.with_walls_of(film, coefficient.magnitude > dry.coefficient.magnitude)
            return coefficient

        def stays_dry() -> Value:
            formula = basics.same(measures.COEFFICIENT, "dry_wall")
            return calc.apply(formula, COEFFICIENT, x=dry.coefficient)

        calc.section("heat_transfer", "wet_wall")
        cases = Case("wet", wet, below=saturated), Case("dry", stays_dry)
        coefficient = calc.choose("vapour_wall", dry.faces[side].temperature, *cases)
        return replace(found, coefficient=coefficient, clean_coefficient=None)

    def conclusions(self, calc: Calculation) -> list[Message]:
        return [
            message(
                f"conclusion.{side}.pressure_drop", drop=hydraulic_checks.whole_drop(calc, side)
            )
            for side in self.wall.sides
            if f"{side}.pressure_drop" in calc
        ]

    def results_by_side(self, *names: str) -> tuple[str, ...]:
        return tuple(f"{side}.{name}" for name in names for side in self.wall.sides)
