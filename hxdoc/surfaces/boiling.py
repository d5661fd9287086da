"""The side of a liquid that boils: in a pool, or as it flows in a duct."""

from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.properties.pure import is_water
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import flow_boiling, other_method, pool_boiling
from hxdoc.surfaces.local_phases import ALL_PROPERTIES, DENSITIES, LocalPhases
from hxdoc.surfaces.sides import Side, chosen_method, missing_film
from hxdoc.surfaces.two_phase_duct import TwoPhaseDuct

_FOR_COOPER = ("pressure", "critical_pressure", "molar_mass")


@dataclass(frozen=True)
class PoolBoiling(Side):
    """On a bundle, or without one on single tubes. A given film keeps its critical flux."""

    side: str
    stream: Stream
    bundle: pool_boiling.Bundle | None
    usual: str = "cooper"

    needs_wall = False
    has_flow = False

    @property
    def needs_flux(self) -> bool:  # type: ignore[override]
        return not self.stream.film

    def _method(self, calc: Calculation) -> str:
        usual = self.usual if LocalPhases(calc, self.stream).knows("molar_mass") else "mostinski"
        return chosen_method(self.stream, pool_boiling.METHODS, usual)

    def before_wall(self, calc: Calculation) -> None:
        if self.stream.film:
            return
        phases = LocalPhases(calc, self.stream)
        if not phases.knows("critical_pressure"):
            raise missing_film(self.stream, "properties.critical_pressure and pressure")
        calc.section("heat_transfer", f"{self.side}.boiling")
        phases.look_up((*DENSITIES, "surface_tension"))
        for name in filter(phases.knows, (*_FOR_COOPER, "boiling_range")):
            phases[name]

    def _film(self, calc: Calculation, method: str) -> Value:
        side, stream = self.side, self.stream
        flux, name = calc[f"{side}.assumed_flux"], f"{side}.film_coefficient"
        phases, water = LocalPhases(calc, stream), is_water(stream.label)
        return pool_boiling.film(
            calc, side, phases, flux, method, self.bundle, name, is_water=water
        )

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", f"{self.side}.film")
        self._film(calc, self._method(calc))

    def after_wall(self, calc: Calculation) -> None:
        if self.stream.film:
            return
        side, method, phases = self.side, self._method(calc), LocalPhases(calc, self.stream)
        # A small zone's low flux says little about the unit.
        if not calc.is_in_part or calc.named("").startswith("condensing"):
            pool_boiling.check_low_flux(calc, side, calc[f"{side}.heat_flux"], method)
        (other,) = set(pool_boiling.METHODS) - {method}
        needed = ["molar_mass", "liquid.density", "latent_heat"] if other == "cooper" else []
        if calc.trace and all(map(phases.knows, needed)):
            other_method.show(
                calc, f"{side}.other_film", other, lambda trial: self._film(trial, other)
            )

    def allowed_flux(self, calc: Calculation) -> Value | None:
        phases = LocalPhases(calc, self.stream)
        if not (phases.knows("critical_pressure") and phases.knows("pressure")):
            if calc.trace:
                calc.trace.skip_check(f"{self.side}.critical_flux", "needs.critical_pressure")
            return None

        def steps() -> Value:
            phases.look_up((*DENSITIES, "surface_tension"))
            critical = pool_boiling.critical_flux(calc, self.side, phases, self.bundle)
            return pool_boiling.allowed_flux(calc, self.side, critical)

        return calc.once(f"{self.side}.allowed_flux", steps)


@dataclass(frozen=True)
class FlowBoiling(Side):
    side: str
    stream: Stream
    duct: TwoPhaseDuct

    needs_wall = False
    needs_flux = True
    has_flow = False

    def _method(self, calc: Calculation) -> str:
        has_data = all(map(LocalPhases(calc, self.stream).knows, _FOR_COOPER))
        usual = "liu-winterton" if has_data else "gungor-winterton"
        return chosen_method(self.stream, flow_boiling.METHODS, usual)

    def before_wall(self, calc: Calculation) -> None:
        phases = LocalPhases(calc, self.stream)
        if not all(map(phases.knows, DENSITIES)) and not self.stream.curve:
            raise missing_film(self.stream, "all properties of its liquid and its vapour")
        calc.section("heat_transfer", f"{self.side}.boiling")
        phases.look_up(ALL_PROPERTIES)
        for name in ("quality", *filter(phases.knows, (*_FOR_COOPER, "boiling_range"))):
            phases[name]
        flow_boiling.prepare(calc, self.side, phases, self.duct.passage(calc, self.side))

    def _film(self, calc: Calculation, method: str) -> Value:
        side, passage = self.side, self.duct.passage(calc, self.side)
        flux, name = calc[f"{side}.assumed_flux"], f"{side}.film_coefficient"
        return flow_boiling.film(
            calc, side, LocalPhases(calc, self.stream), passage, flux, method, name
        )

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", f"{self.side}.film")
        self._film(calc, self._method(calc))

    def after_wall(self, calc: Calculation) -> None:
        side, phases = self.side, LocalPhases(calc, self.stream)
        flux, outlet = calc[f"{side}.heat_flux"], calc[self.stream.qualities[1]]
        flow_boiling.check_dry_out(calc, side, phases, self.duct.passage(calc, side), flux, outlet)
        (other,) = set(flow_boiling.METHODS) - {self._method(calc)}
        if calc.trace and all(map(phases.knows, _FOR_COOPER)):
            other_method.show(
                calc, f"{side}.other_film", other, lambda trial: self._film(trial, other)
            )
