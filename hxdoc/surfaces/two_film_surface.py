"""A surface whose overall coefficient is made of two films and a wall."""

from abc import abstractmethod

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import Message, message
from hxdoc.methods import basics
from hxdoc.streams.bulk import bulk_properties, flow_is_described, mean_temperature
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import hydraulic_checks
from hxdoc.surfaces.condensing import condensate_flow
from hxdoc.surfaces.sides import GivenFilm, Side
from hxdoc.surfaces.surface import Surface
from hxdoc.surfaces.wall import Wall, overall_coefficient


class Walled(Surface):
    """`streams` names the stream on each side of the wall, the inner one first."""

    passages: tuple[str, ...] = ()

    def __init__(self, wall: Wall, streams: tuple[str, str]) -> None:
        self.wall = wall
        self.streams = dict(zip(wall.sides, streams, strict=True))

    @abstractmethod
    def geometry(self, calc: Calculation, exchange: Exchange) -> None:
        """Gives the area."""

    @abstractmethod
    def single_phase(self, calc: Calculation, side: str, stream: Stream) -> Side: ...

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> Side:
        return self.given_film(side, stream)

    def given_film(self, side: str, stream: Stream) -> Side:
        return GivenFilm(side, stream)

    def describes(self, side: str, stream: Stream) -> bool:
        return flow_is_described(stream)

    def key_of(self, side: str) -> str:
        """Tells apart the methods by which one side may be worked."""
        return side

    def add_connections(self, calc: Calculation, exchange: Exchange) -> None:
        """Adds any nozzles to the pressure drops, as `total_pressure_drop`."""
        if any(f"{side}.pressure_drop" in calc for side in self.wall.sides):
            calc.assume("assumption.no_nozzles")

    def by_side(self, exchange: Exchange) -> dict[str, Stream]:
        return {side: exchange.stream(name) for side, name in self.streams.items()}

    def side(self, calc: Calculation, side: str, stream: Stream) -> Side:
        def open_side() -> Side:
            if self.describes(side, stream):
                method = self.single_phase(calc, side, stream)
            elif stream.state == "condensing" and not stream.film:
                method = self.condensing(calc, side, stream)
            else:
                method = self.given_film(side, stream)
            method.flow(calc)
            return method

        return calc.once(f"{self.key_of(side)}.{stream.zone}", open_side)

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:
        sides = {name: side for side, name in self.streams.items()}
        for stream in exchange.sensible:
            if self.describes(sides[stream.name], stream):
                bulk_properties(calc, stream)
            elif not exchange.zoned:
                mean_temperature(calc, stream)

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        self.geometry(calc, exchange)
        for side, stream in self.by_side(exchange).items():
            if stream is not exchange.zoned:
                self.side(calc, side, stream)

    def coefficient(self, calc: Calculation, exchange: Exchange) -> None:
        streams = self.by_side(exchange)
        calc.section("balance", "properties")
        temperatures = {side: mean_temperature(calc, each) for side, each in streams.items()}
        for side, stream in streams.items():
            if self.describes(side, stream):
                bulk_properties(calc, stream)
        sides = {side: self.side(calc, side, stream) for side, stream in streams.items()}
        overall_coefficient(calc, self.wall, sides, streams, temperatures)

    def finish(self, calc: Calculation, exchange: Exchange) -> None:
        condensate_flow(calc, self.wall.sides)
        flowing = {}
        for side, stream in self.by_side(exchange).items():
            if stream is not exchange.zoned and (method := self.side(calc, side, stream)).has_flow:
                calc.assume("assumption.mean_properties")
                calc.section("pressure_drop", f"{side}.drop")
                method.pressure_drop(calc)
                flowing[side] = bulk_properties(calc, stream)
            else:
                hydraulic_checks.skip(calc, side, stream)
        self.add_connections(calc, exchange)
        if not flowing:
            return
        calc.section("pressure_drop", "pumping_power")
        operands: dict[str, Operand] = {}
        for index, (side, bulk) in enumerate(flowing.items(), start=1):
            drop = hydraulic_checks.whole_drop(calc, side)
            operands |= {
                f"m{index}": bulk.mass_flow,
                f"dp{index}": drop,
                f"rho{index}": bulk.density,
            }
            hydraulic_checks.check_pressure_drop(calc, side, bulk.stream)
        formula = basics.PUMPING_POWER if len(flowing) == 2 else basics.ONE_PUMPING_POWER
        calc.apply(formula, "pumping_power", **operands)
        for side, bulk in flowing.items():
            passages = [name for name in self.passages if name.startswith(side)]
            hydraulic_checks.check_velocities(calc, side, bulk.stream, self.is_duct(side), passages)

    def is_duct(self, side: str) -> bool:
        """Whether the customary velocities are those of a tube, and not of a crossed bundle."""
        return True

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
