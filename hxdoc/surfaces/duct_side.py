"""A single-phase stream in a tube, an annulus or a channel."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import duct_heat, friction, practice, sources
from hxdoc.properties import materials
from hxdoc.streams.bulk import end_density, wall_properties
from hxdoc.surfaces import duct
from hxdoc.surfaces.duct import Duct
from hxdoc.surfaces.sides import Side, add_up_drop
from hxdoc.surfaces.wall_tables import FlowTubeTable

END_LOSS, RETURN_LOSS = "tubes.end_loss", "tubes.return_loss"


@dataclass(frozen=True)
class DuctSide(Side):
    """`material` gives the tubes' roughness, and `losses` the parts of the pressure drop."""

    duct: Duct
    method: str
    friction_law: str | None
    material: str | None
    losses: Callable[[Calculation, Duct, Value], dict[str, Value]]
    roughness: str = "tubes.roughness"

    @property
    def _film_needs_wall(self) -> bool:
        correlation = duct.CORRELATIONS[self.method]
        return correlation.needs_wall or (correlation.laminar_needs_wall and self.duct.feels_wall)

    def flow(self, calc: Calculation) -> None:
        side, stream = self.duct.side, self.duct.bulk.stream
        if not (stream.film or self._film_needs_wall):
            calc.section(side, f"{side}.film")
            duct.film_coefficient(calc, self.duct, self.method)
        if not (stream.zone or stream.is_segment):
            calc.section(side, f"{side}.friction")
            self.friction_factor(calc, self.duct)

    def friction_factor(self, calc: Calculation, passage: Duct) -> Value:
        """Of its own duct, or of the same at another velocity."""
        if self.roughness not in calc and self.friction_law != "kern":
            materials.roughness(calc, self.material)
        return duct.friction_factor(calc, passage, self.roughness, self.friction_law)

    def beside_given_film(self, calc: Calculation) -> None:
        wall_properties(calc, self.duct.bulk.stream, self.duct.side, ["viscosity"])

    def film(self, calc: Calculation) -> None:
        side, bulk = self.duct.side, self.duct.bulk
        calc.section("heat_transfer", f"{side}.{'film' if self._film_needs_wall else 'wall'}")
        (at_wall,) = wall_properties(calc, bulk.stream, side, ["viscosity"])
        factor = calc.apply(
            duct_heat.WALL_VISCOSITY_FACTOR,
            f"{side}.wall_viscosity_factor",
            mu=bulk.viscosity,
            muw=at_wall,
        )
        if self._film_needs_wall:
            duct.film_coefficient(calc, self.duct, self.method)
        correlation = duct.CORRELATIONS[self.method]
        if correlation.needs_wall:
            return
        is_laminar = self.duct.reynolds.magnitude < duct_heat.LAMINAR_LIMIT

        def check() -> None:
            calc.say(f"text.wall_factor_{'partly' if self._film_needs_wall else 'ignored'}")
            least = practice.SMALLEST_IGNORED_WALL_FACTOR
            calc.check(f"{side}.wall_viscosity", factor, at_least=least, severity="warn")

        calc.when(~(is_laminar & self._film_needs_wall), check)

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        passage = self.duct
        if passage.bulk.stream.is_segment or passage.bulk.stream.zone:
            self.friction_factor(calc, passage)
        add_up_drop(
            calc, passage.side, self.losses(calc, passage, at_wall or passage.bulk.viscosity)
        )


def head(passage: Duct) -> dict[str, Operand]:
    """The operands of a velocity head."""
    return {"rho": passage.bulk.density, "u": passage.velocity}


def friction_operands(calc: Calculation, passage: Duct, at_wall: Value) -> dict[str, Operand]:
    """The operands of a friction drop, with the factor for the viscosity `at_wall`."""
    factor = duct.friction_viscosity_factor(calc, passage, at_wall)
    return {"f": f"{passage.side}.friction_factor", "z": factor, **head(passage)}


def between_headers(tube: Duct, tubes: FlowTubeTable, *, has_u_bends: bool = False) -> DuctSide:
    """The side within tubes that make `tubes.passes` passes."""
    tube = replace(tube, is_level=tubes.orientation != "vertical")
    losses = partial(pass_losses, has_u_bends=has_u_bends)
    return DuctSide(tube, tubes.method, tubes.friction, tubes.material, losses)


def pass_losses(
    calc: Calculation, tube: Duct, at_wall: Value, *, has_u_bends: bool = False
) -> dict[str, Value]:
    """Tubes that run between headers, in `tubes.passes` passes."""
    side, stream, passes = tube.side, tube.bulk.stream, calc["tubes.passes"]
    name, path = f"{side}.friction_drop", {"Ld": tube.slenderness, "Np": passes}
    if stream.fluid.is_gas:
        factor = f"{side}.friction_factor"
        along = calc.apply(friction.GAS_FRICTION_DROP, name, f=factor, **path, **head(tube))
    else:
        operands = friction_operands(calc, tube, at_wall)
        along = calc.apply(friction.TUBE_FRICTION_DROP, name, **path, **operands)
    returns = header_returns(calc, has_u_bends=has_u_bends)
    if not stream.fluid.is_gas or stream.zone or END_LOSS in calc:
        return {"friction": along, "local": local_drop(calc, side, head(tube), returns)}
    first, last = (end_density(calc, stream, end) for end in ("inlet", "outlet"))
    assert first
    assert last
    formula = friction.GAS_LOCAL_DROP if returns else friction.GAS_END_DROP
    name = f"{side}.local_drop"
    local = calc.apply(formula, name, rho1=first, rho2=last, **returns, **head(tube))
    return {"friction": along, "local": local}


def header_returns(calc: Calculation, *, has_u_bends: bool) -> dict[str, Value]:
    """The operands for the returns between `tubes.passes` passes."""
    passes = calc["tubes.passes"]
    if has_u_bends and RETURN_LOSS not in calc:
        calc.apply(friction.U_TUBE_RETURN, RETURN_LOSS, Np=passes)
    return returns_between(calc, passes, friction.HEADER_LOSS, "header_return")


def returns_between(calc: Calculation, runs: Value, usual: float, kind: str) -> dict[str, Value]:
    """The operands for the returns between so many straight runs; a single run has none."""
    if np.all(runs.magnitude == 1):
        return {}
    each = calc.get(RETURN_LOSS) or calc.found(
        RETURN_LOSS, usual, measures.NUMBER, "constant", source=sources.SERTH, sentence=kind
    )
    return {"Kr": each, "N": runs}


def local_drop(
    calc: Calculation, side: str, head: Mapping[str, Operand], returns: Mapping[str, Value]
) -> Value:
    """Entry, exit and returns, all at the mean density."""
    ends = calc.get(END_LOSS) or calc.found(
        END_LOSS, friction.END_LOSS, measures.NUMBER, "constant", source=sources.MURIN
    )
    formula = friction.LOCAL_DROP if returns else friction.END_DROP
    return calc.apply(formula, f"{side}.local_drop", Ke=ends, **returns, **head)
