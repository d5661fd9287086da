"""A tube, an annulus or a channel as a stream with two phases meets it, and its drop there."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import changing_phase, compressible, ducts
from hxdoc.properties import materials
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct, duct_side, other_method, two_phase_drop
from hxdoc.surfaces.local_phases import FOR_FRICTION, LocalPhases
from hxdoc.surfaces.phase_groups import shared
from hxdoc.surfaces.phases import Passage
from hxdoc.surfaces.sides import add_up_drop
from hxdoc.surfaces.wall_tables import FlowTubeTable

_USUAL_FRICTION = "mueller-steinhagen-heck"


@dataclass(frozen=True)
class TwoPhaseDuct:
    """`length` is the path through one shell, and `rise` its height if it is upright and single.

    `local_drop` gives the loss at its ends and returns, from the operands `rho` and `u`.
    """

    flow: str
    area: Value
    diameter: Value
    length: Callable[[Calculation], Value]
    local_drop: Callable[[Calculation, dict[str, Operand]], Value]
    is_level: bool
    rise: str | None = None
    material: str | None = None
    roughness: str = "tubes.roughness"

    def passage(self, calc: Calculation, side: str) -> Passage:
        name, flow = f"{side}.mass_flux", calc[self.flow]
        flux = shared(calc, changing_phase.MASS_FLUX, name, m=flow, S=self.area)
        return Passage(self.diameter, flux, self.is_level)

    def _friction_factor(self, calc: Calculation, prefix: str, reynolds: Value) -> Value:
        if self.roughness not in calc:
            materials.roughness(calc, self.material)
        return duct.churchill_factor(calc, prefix, reynolds, self.diameter, self.roughness)

    def drop(self, calc: Calculation, side: str, stream: Stream) -> Value | None:
        """Gives the side's `pressure_drop` over the whole length, and returns boiling's part."""
        phases, passage = LocalPhases(calc, stream), self.passage(calc, side)
        phases.look_up(FOR_FRICTION)
        first, last = (calc[name] for name in stream.qualities)
        method = stream.methods.friction or _USUAL_FRICTION
        along = {"dpdz": self._gradient(calc, side, stream, method), "L": self.length(calc)}
        name = f"{side}.friction_drop"
        parts = {"friction": calc.apply(changing_phase.GRADIENT_OVER_LENGTH, name, **along)}
        density = two_phase_drop.homogeneous_density(calc, side, phases, phases["quality"])
        name = f"{side}.homogeneous_velocity"
        velocity = calc.apply(changing_phase.MIXED_VELOCITY, name, G=passage.mass_flux, rho=density)
        parts["local"] = self.local_drop(calc, {"rho": density, "u": velocity})
        is_told = bool(calc.trace)
        if self.rise and (is_told or not stream.is_hot):
            rise = calc[self.rise]
            if stream.is_hot:
                rise = calc.apply(changing_phase.DOWNWARDS, f"{side}.rise", L=rise)
            density = two_phase_drop.mean_density(calc, side, phases, first, last)
            head = two_phase_drop.static_head(calc, side, density, rise)
            if not stream.is_hot:
                parts["static"] = head
        add_up_drop(calc, side, parts)
        if is_told and phases.knows("surface_tension"):
            (other,) = set(two_phase_drop.METHODS) - {method}
            other_method.show(
                calc,
                f"{side}.other_gradient",
                other,
                lambda trial: self._gradient(trial, side, stream, other),
            )
        if not stream.is_hot:
            return two_phase_drop.acceleration(calc, side, phases, passage, first, last)
        if is_told:
            two_phase_drop.acceleration(calc, side, phases, passage, first, last)
            calc.say("text.no_credit_for_gains")
        return None

    def _gradient(self, calc: Calculation, side: str, stream: Stream, method: str) -> Value:
        first, last = (calc[name] for name in stream.qualities)
        phases, passage = LocalPhases(calc, stream), self.passage(calc, side)
        return two_phase_drop.mean_gradient(
            calc, side, phases, passage, self._friction_factor, first, last, method
        )


def between_headers(
    calc: Calculation, side: str, flow: str, tubes: FlowTubeTable, *, has_u_bends: bool = False
) -> TwoPhaseDuct:
    """The tubes of `tubes.passes` passes."""
    bore, passes, length = (
        calc[f"tubes.{each}"] for each in ("inner_diameter", "passes", "length")
    )
    area = shared(
        calc, ducts.PASS_AREA, f"{side}.vapour.flow_area", di=bore, n=calc["tubes.count"], Np=passes
    )

    def path(calc: Calculation) -> Value:
        return shared(calc, compressible.PATH, f"{side}.vapour.path", N=passes, L=length)

    def local(calc: Calculation, head: dict[str, Operand]) -> Value:
        returns = duct_side.header_returns(calc, has_u_bends=has_u_bends)
        return duct_side.local_drop(calc, side, head, returns)

    is_level = tubes.orientation != "vertical"
    rise = "tubes.length" if not is_level and np.all(passes.magnitude % 2) else None
    return TwoPhaseDuct(flow, area, bore, path, local, is_level, rise, tubes.material)
