"""A stream that evaporates or condenses between the plates. All of it is an estimate."""

from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.equipment.plate import chevron, geometry
from hxdoc.equipment.plate.geometry import ANGLE, EQUIVALENT, HYDRAULIC, LENGTH
from hxdoc.equipment.plate.tables import CONDENSING, EVAPORATING
from hxdoc.methods import changing_phase, condensation, plates
from hxdoc.methods import plates_two_phase as formulas
from hxdoc.streams.bulk import mean_temperature
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import other_method, pool_boiling, two_phase_drop
from hxdoc.surfaces import phase_groups as groups
from hxdoc.surfaces.local_phases import ALL_PROPERTIES, DENSITIES, LocalPhases
from hxdoc.surfaces.phase_groups import shared
from hxdoc.surfaces.phases import Passage
from hxdoc.surfaces.sides import Side, add_up_drop, chosen_method, missing_film


@dataclass(frozen=True)
class _BetweenPlates(Side):
    side: str
    stream: Stream

    has_flow = False

    def _flux(self, calc: Calculation) -> Value:
        flow, area = calc[self.stream.flow], calc[f"{self.side}.flow_area"]
        return shared(calc, changing_phase.MASS_FLUX, f"{self.side}.mass_flux", m=flow, S=area)

    def _equivalent_flux(self, calc: Calculation) -> Value:
        phases, name = LocalPhases(calc, self.stream), f"{self.side}.equivalent_flux"
        state = {"G": self._flux(calc), "x": phases["quality"], **groups.densities(phases)}
        return shared(calc, formulas.EQUIVALENT_FLUX, name, **state)

    def _open(self, calc: Calculation, section: str) -> LocalPhases:
        phases = LocalPhases(calc, self.stream)
        if not all(map(phases.knows, DENSITIES)) and not self.stream.curve:
            raise missing_film(self.stream, "all properties of its liquid and its vapour")
        calc.section("heat_transfer", f"{self.side}.{section}")
        phases.look_up(ALL_PROPERTIES)
        phases["quality"]  # asked for here, so that its step stands in this section
        return phases

    def _tell(self, calc: Calculation, result: str) -> None:
        film = calc[f"{self.side}.{result}"]
        calc.assume("assumption.plate_estimate")
        calc.note(f"{self.side}.estimate", film, found=film)


@dataclass(frozen=True)
class Evaporating(_BetweenPlates):
    needs_wall = False
    needs_flux = True

    @property
    def _method(self) -> str:
        return chosen_method(self.stream, EVAPORATING, EVAPORATING[0])

    def _amalfi_groups(self, calc: Calculation) -> dict[str, Value]:
        side, phases = self.side, LocalPhases(calc, self.stream)
        sigma, diameter, densities = (
            phases["surface_tension"],
            calc[HYDRAULIC],
            groups.densities(phases),
        )
        mixed = two_phase_drop.homogeneous_density(calc, side, phases, phases["quality"])
        flow = {"G": self._flux(calc), "d": diameter, "rho": mixed}
        gravity = groups.gravity(calc)
        return {
            "B": shared(calc, formulas.ANGLE_RATIO, "plates.angle_ratio", beta=calc[ANGLE]),
            "Bd": shared(
                calc, formulas.BOND, f"{side}.bond", g=gravity, d=diameter, sigma=sigma, **densities
            ),
            "We": shared(calc, formulas.WEBER, f"{side}.weber", sigma=sigma, **flow),
            **densities,
        }

    def before_wall(self, calc: Calculation) -> None:
        phases = self._open(calc, "boiling")
        phases.knows("boiling_range")  # works its step, if there is one, before the iteration
        if self._method == "amalfi":
            self._amalfi_groups(calc)

    def _amalfi(self, calc: Calculation, name: str) -> Value:
        side, phases = self.side, LocalPhases(calc, self.stream)
        flux, latent = self._flux(calc), phases["latent_heat"]
        boiling = calc.apply(
            formulas.BOILING_NUMBER,
            f"{side}.boiling_number",
            q=f"{side}.assumed_flux",
            G=flux,
            r=latent,
        )
        known: dict[str, Operand] = {
            **self._amalfi_groups(calc),
            "Bo": boiling,
            "beta": ANGLE,
            "d": HYDRAULIC,
        }
        known |= {"k": phases["liquid.conductivity"], "G": flux, "x": phases["quality"]}
        known |= {"mul": phases["liquid.viscosity"], "muv": phases["vapour.viscosity"]}
        return calc.choose(
            "amalfi",
            known["Bd"],
            Case(
                "narrow",
                lambda: _apply(calc, formulas.AMALFI_NARROW, name, known),
                below=formulas.NARROW_BELOW,
            ),
            Case("wide", lambda: _apply(calc, formulas.AMALFI_WIDE, name, known)),
        )

    def _han_lee_kim(self, calc: Calculation, name: str) -> Value:
        phases = LocalPhases(calc, self.stream)
        return calc.apply(
            formulas.HAN_LEE_KIM_FILM,
            name,
            lam=geometry.wavelength(calc),
            d=HYDRAULIC,
            beta=ANGLE,
            G=self._flux(calc),
            Geq=self._equivalent_flux(calc),
            q=f"{self.side}.assumed_flux",
            r=phases["latent_heat"],
            mu=phases["liquid.viscosity"],
            k=phases["liquid.conductivity"],
            Pr=groups.prandtl(calc, self.side, phases, "liquid"),
        )

    def _film(self, calc: Calculation, method: str) -> Value:
        side, phases = self.side, LocalPhases(calc, self.stream)
        steps = self._amalfi if method == "amalfi" else self._han_lee_kim
        name = f"{side}.film_coefficient"
        if not phases.knows("boiling_range"):
            return steps(calc, name)
        pure = steps(calc, f"{side}.pure_coefficient")
        factor = pool_boiling.thome_mixture_factor(
            calc, side, phases, calc[f"{side}.assumed_flux"], pure
        )
        return calc.apply(formulas.WITH_MIXTURE_FACTOR, name, Fc=factor, h0=pure)

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", f"{self.side}.film")
        self._film(calc, self._method)

    def after_wall(self, calc: Calculation) -> None:
        self._tell(calc, "film_coefficient")
        (other,) = set(EVAPORATING) - {self._method}
        if calc.trace and LocalPhases(calc, self.stream).knows("surface_tension"):
            other_method.show(
                calc, f"{self.side}.other_film", other, lambda trial: self._film(trial, other)
            )

    def drop(self, calc: Calculation) -> Value:
        """Gives the side's `pressure_drop` over the whole length, and returns the acceleration."""
        side, phases = self.side, LocalPhases(calc, self.stream)
        phases.look_up((*DENSITIES, "surface_tension"))
        factor = calc.apply(
            formulas.AMALFI_FRICTION, f"{side}.friction_factor", **self._amalfi_groups(calc)
        )
        mixed = two_phase_drop.homogeneous_density(calc, side, phases, phases["quality"])
        flow: dict[str, Operand] = {
            "f": factor,
            "d": HYDRAULIC,
            "G": self._flux(calc),
            "rho": mixed,
        }
        parts = {"friction": chevron.channel_drop(calc, side, f"{side}.friction_drop", **flow)}
        first, last = (calc[name] for name in self.stream.qualities)
        # It enters at the bottom, and every second pass runs down again.
        if calc[f"{self.stream.name}.passes"].magnitude % 2:
            density = two_phase_drop.mean_density(calc, side, phases, first, last)
            parts["static"] = two_phase_drop.static_head(calc, side, density, geometry.path(calc))
        add_up_drop(calc, side, parts)
        passage = Passage(calc[HYDRAULIC], self._flux(calc), is_level=False)
        return two_phase_drop.acceleration(calc, side, phases, passage, first, last)


@dataclass(frozen=True)
class Condensing(_BetweenPlates):
    result: str = "film_coefficient"

    @property
    def _method(self) -> str:
        return chosen_method(self.stream, CONDENSING, CONDENSING[0])

    def _liquid(self, calc: Calculation) -> dict[str, Operand]:
        side, phases = self.side, LocalPhases(calc, self.stream)
        flow = {
            "G": self._equivalent_flux(calc),
            "d": calc[EQUIVALENT],
            "mu": phases["liquid.viscosity"],
        }
        return {
            **flow,
            "G": self._flux(calc),
            "Re": shared(calc, plates.REYNOLDS, f"{side}.equivalent_reynolds", **flow),
            "Pr": groups.prandtl(calc, side, phases, "liquid"),
            "k": phases["liquid.conductivity"],
            "rho": phases["liquid.density"],
            "r": phases["latent_heat"],
            "g": groups.gravity(calc),
            "Lp": LENGTH,
        }

    def before_wall(self, calc: Calculation) -> None:
        self._open(calc, "vapour_shear")
        self._liquid(calc)

    def _film(self, calc: Calculation, method: str) -> Value:
        side, name, known = self.side, f"{self.side}.{self.result}", self._liquid(calc)
        if method == "yan-lio-lin":
            return _apply(calc, formulas.YAN_LIO_LIN_FILM, name, known)

        def by_gravity(formula: Formula) -> Value:
            ends: dict[str, Operand] = {
                "Ts": mean_temperature(calc, self.stream),
                "Tw": f"{side}.assumed_wall_temperature",
            }
            drop = calc.apply(condensation.FILM_DIFFERENCE, f"{side}.film_difference", **ends)
            return _apply(calc, formula, name, known | {"dT": drop})

        return calc.choose(
            "longo",
            known["Re"],
            Case(
                "gravity", lambda: by_gravity(formulas.LONGO_GRAVITY), below=formulas.GRAVITY_BELOW
            ),
            Case("between", lambda: by_gravity(formulas.LONGO_BRIDGED), below=formulas.SHEAR_FROM),
            Case("shear", lambda: _apply(calc, formulas.LONGO_SHEAR, name, known)),
        )

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", f"{self.side}.film")
        self._film(calc, self._method)

    def after_wall(self, calc: Calculation) -> None:
        self._tell(calc, self.result)
        (other,) = set(CONDENSING) - {self._method}
        if calc.trace and self.result == "film_coefficient":
            other_method.show(
                calc, f"{self.side}.other_film", other, lambda trial: self._film(trial, other)
            )


def _apply(calc: Calculation, formula: Formula, name: str, known: dict[str, Operand]) -> Value:
    """With those of the `known` operands that the formula takes."""
    return calc.apply(
        formula, name, **{each: known[each] for each in (*formula.variables, *formula.valid)}
    )
