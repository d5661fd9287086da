"""A single-phase stream in a tube, an annulus or a channel."""

from collections.abc import Callable
from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import duct_heat, friction, practice
from hxdoc.properties import materials
from hxdoc.streams.bulk import end_density, wall_properties
from hxdoc.surfaces import duct
from hxdoc.surfaces.duct import Duct
from hxdoc.surfaces.sides import Side, add_up_drop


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
        return duct.CORRELATIONS[self.method].needs_wall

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
        else:
            calc.say("text.wall_factor_ignored")
            least = practice.SMALLEST_IGNORED_WALL_FACTOR
            calc.check(f"{side}.wall_viscosity", factor, at_least=least, severity="warn")

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        passage = self.duct
        if passage.bulk.stream.is_segment:
            self.friction_factor(calc, passage)
        add_up_drop(
            calc, passage.side, self.losses(calc, passage, at_wall or passage.bulk.viscosity)
        )


def head(passage: Duct) -> dict[str, Operand]:
    return {"rho": passage.bulk.density, "u": passage.velocity}


def friction_operands(calc: Calculation, passage: Duct, at_wall: Value) -> dict[str, Operand]:
    factor = duct.friction_viscosity_factor(calc, passage, at_wall)
    return {"f": f"{passage.side}.friction_factor", "z": factor, **head(passage)}


def pass_losses(calc: Calculation, tube: Duct, at_wall: Value) -> dict[str, Value]:
    """Tubes that run between headers, in `tubes.passes` passes."""
    side, stream = tube.side, tube.bulk.stream
    along, local = f"{side}.friction_drop", f"{side}.local_drop"
    path: dict[str, Operand] = {"Ld": tube.slenderness, "Np": "tubes.passes"}
    if not stream.fluid.is_gas:
        operands = friction_operands(calc, tube, at_wall)
        return {
            "friction": calc.apply(friction.TUBE_FRICTION_DROP, along, **path, **operands),
            "local": calc.apply(friction.TUBE_LOCAL_DROP, local, Np=path["Np"], **head(tube)),
        }
    factor = f"{side}.friction_factor"
    parts = {
        "friction": calc.apply(friction.GAS_FRICTION_DROP, along, f=factor, **path, **head(tube))
    }
    first, last = (end_density(calc, stream, end) for end in ("inlet", "outlet"))
    assert first
    assert last
    ends: dict[str, Operand] = {"rho1": first, "rho2": last, "Np": path["Np"]}
    return parts | {"local": calc.apply(friction.GAS_LOCAL_DROP, local, **ends, **head(tube))}
