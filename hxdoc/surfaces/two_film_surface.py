"""A surface whose overall coefficient is made of two films and a wall."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.formula import Range
from hxdoc.calc.value import Value
from hxdoc.methods import basics, condensation
from hxdoc.streams.bulk import bulk_properties, flow_is_described, mean_temperature
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import two_phase_drop
from hxdoc.surfaces.boiling import FlowBoiling, PoolBoiling
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.condensing_flow import CondensingInTube, CondensingMixture, as_vapour
from hxdoc.surfaces.local_phases import DENSITIES, LocalPhases
from hxdoc.surfaces.sides import GivenFilm, Side, chosen_method
from hxdoc.surfaces.surface import COEFFICIENT, Surface
from hxdoc.surfaces.transfer import Transfer
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct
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

    def condensing(self, calc: Calculation, side: str, stream: Stream) -> CondensingFilm | None:
        """The film of a slow vapour that condenses, if this surface has a correlation for it."""
        return None

    def two_phase_duct(self, calc: Calculation, side: str, stream: Stream) -> TwoPhaseDuct | None:
        """The passage of a stream that changes phase, if that is a duct."""
        return None

    def pool(self, calc: Calculation, side: str, stream: Stream) -> PoolBoiling | None:
        """The side of a stream that boils outside the tubes."""
        return None

    def pool_depth(self, calc: Calculation) -> Value | None:
        """The height of liquid that the feed of a pool must overcome."""
        return None

    def crosses_bundle(self, side: str) -> bool:
        """Whether a gas on this side, which is no duct, has a film and a drop."""
        return False

    def in_section(self, calc: Calculation, stream: Stream) -> Stream:
        """The stream with the flow that one passage takes."""
        return stream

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
                method = self._condensing_side(calc, side, stream)
            elif stream.state == "boiling":
                method = self.boiling(calc, side, stream)
            method = method or self.given_film(side, stream)
            method.flow(calc)
            return method

        return calc.once(f"{self.key_of(side)}.{stream.place}", open_side)

    def boiling(self, calc: Calculation, side: str, stream: Stream) -> Side | None:
        """The side of a stream that boils, if this surface has a correlation for it."""
        duct = None if stream.film else self.two_phase_duct(calc, side, stream)
        return FlowBoiling(side, stream, duct) if duct else self.pool(calc, side, stream)

    def condensate(self, calc: Calculation, side: str, stream: Stream, result: str) -> Side | None:
        """The film of the condensate, with its coefficient named `result`."""
        if not (slow := self.condensing(calc, side, stream)):
            return None
        if side == "tube_side" and (duct := self.two_phase_duct(calc, side, stream)):
            return CondensingInTube(slow, duct, result)
        chosen_method(stream, ["nusselt"], "nusselt")
        return replace(slow, result=result)

    def connections(self, calc: Calculation, exchange: Exchange) -> None:
        """Adds what its ports lose to the drops, where it `is_sized_by_drops`."""

    def _condensing_side(self, calc: Calculation, side: str, stream: Stream) -> Side | None:
        result = "condensate_coefficient" if stream.curve else "film_coefficient"
        condensate = self.condensate(calc, side, stream, result)
        if not (condensate and stream.curve):
            return condensate
        duct = self.two_phase_duct(calc, side, stream)
        if not (duct or self.crosses_bundle(side)):
            return None
        vapour = duct or (lambda calc, gas: self.single_phase(calc, side, gas))
        local = self.in_section(calc, stream)
        return CondensingMixture(side, local, condensate, vapour, self.given_film(side, stream))

    def _side_of(self, stream: Stream) -> str:
        return next(side for side, name in self.streams.items() if name == stream.name)

    def has_drop(self, calc: Calculation, stream: Stream) -> bool:
        side, phases = self._side_of(stream), LocalPhases(calc, stream)
        if stream.is_pool:
            return phases.knows("liquid.density") and self.pool_depth(calc) is not None
        if not all(map(phases.knows, ("quality", "latent_heat", *DENSITIES, "vapour.viscosity"))):
            return False
        if not self.crosses_bundle(side) and not (
            phases.knows("liquid.viscosity") and self.two_phase_duct(calc.trial(), side, stream)
        ):
            return False
        stretches = (each.stream for each in heat_curve(stream).stretches(calc.trial()))
        return all(each.saturation or self.describes(side, each) for each in stretches)

    def accelerates(self, side: str, stream: Stream) -> bool:
        """Whether boiling adds to the stream's drop."""
        return stream.state == "boiling" and not (stream.is_pool or self.crosses_bundle(side))

    def drop_throughout(
        self, calc: Calculation, stream: Stream, transfer: Transfer | None
    ) -> tuple[Value, Value | None]:
        side = self._side_of(stream)
        name, gained = f"{side}.pressure_drop", None
        if not stream.saturation:
            face = transfer.faces.get(side) if transfer else None
            self.side(calc, side, stream).pressure_drop(calc, face and face.wall_viscosity)
        elif stream.is_pool:
            depth, phases = self.pool_depth(calc), LocalPhases(calc, stream)
            assert depth
            phases.look_up(DENSITIES)
            head = two_phase_drop.static_head(calc, side, phases["liquid.density"], depth)
            calc.apply(basics.same(head.measure, "pool_drop"), name, x=head)
        elif self.crosses_bundle(side):
            self._across_bundle(calc, side, stream)
        else:
            duct = self.two_phase_duct(calc, side, stream)
            assert duct
            gained = duct.drop(calc, side, stream)
        return calc[name], gained

    def _across_bundle(self, calc: Calculation, side: str, stream: Stream) -> None:
        phases, name = LocalPhases(calc, stream), f"{side}.pressure_drop"
        phases.look_up((*DENSITIES, "vapour.viscosity"))
        flow = self.in_section(calc, stream).flow
        calc.say("text.as_vapour")
        with calc.part("as_vapour", is_inline=True, is_judged=False):
            gas = self.single_phase(calc, side, as_vapour(calc, stream, flow, has_film=False))
            gas.flow(calc)
            gas.pressure_drop(calc, None)
            all_vapour = calc[name]
        first, last = (calc[each] for each in stream.qualities)
        two_phase_drop.across_bundle(calc, side, phases, all_vapour, first, last, name)

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:
        for stream in exchange.sensible:
            if self.describes(self._side_of(stream), stream):
                bulk_properties(calc, stream)
            elif not exchange.is_zoned:
                mean_temperature(calc, stream)

    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        self.geometry(calc, exchange)
        for side, stream in self.by_side(exchange).items():
            if stream.saturation and all(stream.qualities):
                self.two_phase_duct(calc, side, stream)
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
            return overall_coefficient(calc, self.wall, sides, streams, temperatures, driving)
        with calc.setting_aside("dry", [COEFFICIENT]):
            dry = overall_coefficient(calc, self.wall, sides, streams, temperatures, driving)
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

    def results_by_side(self, *names: str) -> tuple[str, ...]:
        return tuple(f"{side}.{name}" for name in names for side in self.wall.sides)
