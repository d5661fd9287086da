"""The shell side by Kern's method."""

from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.segmental import CROSSFLOW_AREA
from hxdoc.equipment.shell_and_tube.shell_types import add_up_shell_drop, baffles_passed
from hxdoc.methods import basics, duct_heat, kern
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces.sides import Side

_DIAMETER, _REYNOLDS = "shell_side.equivalent_diameter", "shell_side.reynolds"
_VELOCITY, _WALL_FACTOR = "shell_side.velocity", "shell_side.wall_viscosity_factor"


@dataclass(frozen=True)
class Kern(Side):
    tubes: Bundle
    bulk: Bulk

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        calc.section("shell_side", "flow_areas")
        sizes = {"Ds": SHELL, "e": "tubes.gap", "B": "baffles.spacing"}
        calc.apply(kern.FLOW_AREA, CROSSFLOW_AREA, t=tubes.pitch, **sizes)
        formula = kern.TRIANGULAR_DIAMETER if tubes.is_triangular else kern.SQUARE_DIAMETER
        calc.apply(formula, _DIAMETER, t=tubes.pitch, do=TUBE)

    def flow(self, calc: Calculation) -> None:
        bulk = self.bulk
        calc.section("shell_side", "shell_side.flow")
        calc.apply(basics.VELOCITY, _VELOCITY, m=bulk.mass_flow, rho=bulk.density, S=CROSSFLOW_AREA)
        calc.apply(
            basics.REYNOLDS, _REYNOLDS, u=_VELOCITY, d=_DIAMETER, nu=bulk.kinematic_viscosity
        )

    def beside_given_film(self, calc: Calculation) -> None:
        self._wall_factor(calc)

    def _wall_factor(self, calc: Calculation) -> None:
        bulk = self.bulk
        (at_wall,) = wall_properties(calc, bulk.stream, "shell_side", ["viscosity"])
        calc.apply(duct_heat.WALL_VISCOSITY_FACTOR, _WALL_FACTOR, mu=bulk.viscosity, muw=at_wall)

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "shell_side.film")
        self._wall_factor(calc)
        bulk, name = self.bulk, "shell_side.nusselt"
        calc.apply(kern.NUSSELT, name, Re=_REYNOLDS, Pr=bulk.prandtl, phi=_WALL_FACTOR)
        k = bulk.conductivity
        calc.apply(
            basics.FILM_COEFFICIENT, "shell_side.film_coefficient", Nu=name, k=k, d=_DIAMETER
        )

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        bulk = self.bulk
        factor = calc.own(_WALL_FACTOR) or calc.apply(
            duct_heat.WALL_VISCOSITY_FACTOR,
            _WALL_FACTOR,
            mu=bulk.viscosity,
            muw=at_wall or bulk.viscosity,
        )
        crossings = calc.apply(
            kern.DROP,
            "shell_side.crossings_drop",
            f=calc.apply(kern.FRICTION, "shell_side.kern_friction_factor", Re=_REYNOLDS),
            Ds=SHELL,
            de=_DIAMETER,
            Nb=baffles_passed(calc),
            phi=factor,
            rho=bulk.density,
            u=_VELOCITY,
        )
        add_up_shell_drop(calc, {"crossings": crossings})
