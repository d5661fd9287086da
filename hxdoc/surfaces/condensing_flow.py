"""Condensation where the vapour's flow counts: by its shear in a tube, or its film in a mixture."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Value
from hxdoc.methods import basics, changing_phase
from hxdoc.methods.changing_phase import SHEAR_FROM, SLOW_VAPOUR_UP_TO
from hxdoc.streams.bulk import Bulk, mean_temperature
from hxdoc.streams.stream import Point, Stream
from hxdoc.surfaces import other_method, shear_condensing
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.local_phases import BULK_PROPERTIES, FOR_FRICTION, LocalPhases
from hxdoc.surfaces.sides import Side, chosen_method
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct

_FOR_SHAH = (
    *FOR_FRICTION,
    "liquid.conductivity",
    "liquid.specific_heat",
    "pressure",
    "critical_pressure",
    "quality",
)
VAPOUR_ALONE = "vapour_alone"


@dataclass(frozen=True)
class CondensingInTube(Side):
    """The film of a `slow` vapour, which Shah's takes over from as the vapour gets faster."""

    slow: CondensingFilm
    duct: TwoPhaseDuct
    result: str = "film_coefficient"

    has_flow = False

    def _suits_shah(self, calc: Calculation) -> bool:
        """His reduced pressure means nothing for water in a gas."""
        stream = self.slow.stream
        is_wet_gas = stream.saturation and stream.saturation.gas
        return not is_wet_gas and all(map(LocalPhases(calc, stream).knows, _FOR_SHAH))

    def _method(self, calc: Calculation) -> str:
        """The empty name stands for the choice by the vapour's speed."""
        stream = self.slow.stream
        if stream.methods.film:
            return chosen_method(stream, ["nusselt", *shear_condensing.METHODS], "")
        if not self._suits_shah(calc):
            return "nusselt"
        if stream.curve:
            return "shah-2009"
        flux = calc[self.duct.flow].magnitude / self.duct.area.magnitude
        viscosity = LocalPhases(calc.trial(), stream)["vapour.viscosity"].magnitude
        return (
            ""
            if np.any(flux * self.duct.diameter.magnitude / viscosity > SLOW_VAPOUR_UP_TO)
            else "nusselt"
        )

    def before_wall(self, calc: Calculation) -> None:
        side, phases = self.slow.side, LocalPhases(calc, self.slow.stream)
        method = calc.once(f"{side}.condensing_method", lambda: self._method(calc))
        if method == "nusselt":
            return
        calc.section("heat_transfer", f"{side}.vapour_shear")
        phases.look_up(BULK_PROPERTIES)
        name = f"{side}.{'sheared_film' if not method else self.result}"
        shear_condensing.film(
            calc, side, phases, self.duct.passage(calc, side), name, method or "shah-2009"
        )

    def film(self, calc: Calculation) -> None:
        side = self.slow.side
        method, name = calc.once(f"{side}.condensing_method", str), f"{side}.{self.result}"
        if method == "nusselt":
            replace(self.slow, result=self.result).film(calc)
        if method:
            return
        replace(self.slow, result="slow_film", has_range=False).film(calc)
        slow, sheared = calc[f"{side}.slow_film"], calc[f"{side}.sheared_film"]
        passage = self.duct.passage(calc, side)
        viscosity = LocalPhases(calc, self.slow.stream)["vapour.viscosity"]
        reynolds = calc.own(f"{side}.reynolds") or calc.apply(
            changing_phase.VAPOUR_REYNOLDS,
            f"{side}.reynolds",
            G=passage.mass_flux,
            d=passage.diameter,
            mu=viscosity,
        )
        same = basics.same(measures.COEFFICIENT)
        calc.choose(
            "vapour_shear",
            reynolds,
            Case("slow", lambda: calc.apply(same, name, x=slow), below=SLOW_VAPOUR_UP_TO),
            Case(
                "between",
                lambda: calc.apply(
                    changing_phase.BRIDGED_FILM, name, hN=slow, hS=sheared, Re=reynolds
                ),
                below=SHEAR_FROM,
            ),
            Case("fast", lambda: calc.apply(same, name, x=sheared)),
        )

    def after_wall(self, calc: Calculation) -> None:
        side, stream = self.slow.side, self.slow.stream
        method = calc.once(f"{side}.condensing_method", str)
        # Without a method both films are worked; a mixture's would lack its vapour's resistance.
        if not (calc.trace and method and self._suits_shah(calc)) or stream.curve:
            return

        def by_shear(trial: Calculation) -> Value:
            phases, name = LocalPhases(trial, stream), f"{side}.sheared_film"
            phases.look_up(BULK_PROPERTIES)
            passage = self.duct.passage(trial, side)
            shear_condensing.film(trial, side, phases, passage, name, "shah-2009")
            return trial[name]

        def by_gravity(trial: Calculation) -> Value:
            replace(self.slow, result="slow_film", has_range=False).film(trial)
            return trial[f"{side}.slow_film"]

        other = ("shah-2009", by_shear) if method == "nusselt" else ("nusselt", by_gravity)
        other_method.show(calc, f"{side}.other_film", *other)


@dataclass(frozen=True)
class CondensingMixture(Side):
    """The `condensate`'s film in series with the vapour's, which cools along the heat curve.

    `vapour` is a duct, or else gives the side that a gas would have. `fins` follow from the film.
    """

    side: str
    stream: Stream
    condensate: Side
    vapour: TwoPhaseDuct | Callable[[Calculation, Stream], Side]
    fins: Side

    has_flow = False

    def _gas_side(self, calc: Calculation) -> Side:
        def steps() -> Side:
            assert not isinstance(self.vapour, TwoPhaseDuct)
            phases = LocalPhases(calc, self.stream)
            name, quality = f"{self.stream.name}.vapour_flow", phases["quality"]
            flow = calc.apply(changing_phase.VAPOUR_FLOW, name, x=quality, m=self.stream.flow)
            with calc.part(VAPOUR_ALONE, is_inline=True):
                method = self.vapour(calc, as_vapour(calc, self.stream, flow.name, has_film=True))
                method.flow(calc)
            return method

        return calc.once(f"{self.stream.place}.{VAPOUR_ALONE}", steps)

    def before_wall(self, calc: Calculation) -> None:
        phases = LocalPhases(calc, self.stream)
        calc.section("heat_transfer", f"{self.side}.vapour_film")
        phases.look_up(BULK_PROPERTIES)
        # Asking makes each a step here, ahead of the wall's iteration.
        for name in ("quality", "slope"):
            phases[name]
        phases.knows("boiling_range")
        if isinstance(self.vapour, TwoPhaseDuct):
            shear_condensing.vapour_film_in_duct(
                calc, self.side, phases, self.vapour.passage(calc, self.side)
            )
        else:
            self._gas_side(calc)
        self.condensate.before_wall(calc)

    def film(self, calc: Calculation) -> None:
        side, phases = self.side, LocalPhases(calc, self.stream)
        self.condensate.film(calc)
        calc.section("heat_transfer", f"{side}.film")
        if isinstance(self.vapour, TwoPhaseDuct):
            vapour = calc[f"{side}.vapour_coefficient"]
        else:
            gas = self._gas_side(calc)
            with calc.part(VAPOUR_ALONE, is_inline=True):
                gas.film(calc)
                vapour = calc[f"{side}.film_coefficient"]
        films = calc[f"{side}.condensate_coefficient"], vapour
        shear_condensing.with_vapour_film(
            calc, side, phases, *films, phases["slope"], f"{side}.film_coefficient"
        )
        self.fins.beside_given_film(calc)

    def after_wall(self, calc: Calculation) -> None:
        self.condensate.after_wall(calc)


def as_vapour(calc: Calculation, stream: Stream, flow: str, *, has_film: bool) -> Stream:
    """A gas of this `flow` in the state of the stream's vapour, with its bulk properties ready."""
    assert stream.saturation
    phases, name = LocalPhases(calc, stream), stream.name
    at = Point(
        mean_temperature(calc, stream).name if stream.curve else stream.saturation.temperature.name
    )
    gas = replace(
        stream.in_one_phase(stream.saturation.vapour).between(at, at),
        curve=None,
        zone=f"{stream.place}.{'vapour' if has_film else 'friction'}",
        flow_name=flow,
        has_local_flow=True,
        film=None if has_film else "not worked",
    )

    def bulk() -> Bulk:
        found = {each: phases[f"vapour.{each}"] for each in ("density", "viscosity")}
        mu = found["viscosity"]
        key = f"{name}.kinematic_viscosity"
        found["kinematic_viscosity"] = calc.apply(
            basics.KINEMATIC_VISCOSITY, key, mu=mu, rho=found["density"]
        )
        if has_film:
            cp, k = phases["vapour.specific_heat"], phases["vapour.conductivity"]
            found |= {"specific_heat": cp, "conductivity": k}
            found["prandtl"] = calc.apply(basics.PRANDTL, f"{name}.prandtl", cp=cp, mu=mu, k=k)
        return Bulk(gas, found)

    calc.once(f"{gas.place}.bulk", bulk)
    return gas
