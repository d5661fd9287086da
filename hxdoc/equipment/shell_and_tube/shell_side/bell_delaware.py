"""The shell side by the Bell-Delaware method, in Taborek's closed forms."""

from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import segmental
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_side import corrections
from hxdoc.methods import bundle, duct_heat, sources
from hxdoc.methods import delaware as formulas
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces.sides import Side

_SPACING, _REYNOLDS = "baffles.spacing", "shell_side.reynolds"
_WINDOW = corrections.Window(
    *(f"baffles.estimated_window_{each}" for each in ("area", "tubes", "rows"))
)


@dataclass(frozen=True)
class BellDelaware(Side):
    tubes: Bundle
    bulk: Bulk

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        calc.section("shell_side", "flow_areas")
        calc.say("text.taborek", source=sources.TABOREK)
        width = "baffles.free_width"
        calc.apply(formulas.CROSSFLOW_AREA, segmental.CROSSFLOW_AREA, B=_SPACING, w=width)
        circles = {"Ds": SHELL, "hc": "baffles.cut", "Dctl": CENTRES}
        angle = calc.apply(formulas.BUNDLE_ANGLE, "baffles.bundle_angle", **circles)
        count = calc.apply(formulas.WINDOW_TUBES, _WINDOW.tubes, n=tubes.count, theta=angle)
        gross = "baffles.gross_window_area"
        calc.apply(bundle.NET_WINDOW_AREA, _WINDOW.area, Swg=gross, nw=count, do=TUBE)
        along = "tubes.longitudinal_pitch"
        calc.apply(formulas.WINDOW_ROWS, _WINDOW.rows, hc="baffles.cut", s2=along)
        segmental.compare_window(calc, _WINDOW.area)
        calc.section("shell_side", "leakage")
        calc.say("text.leakage")
        segmental.leaks(calc, count)
        name = "baffles.bypass_area"
        gap = calc.apply(formulas.BYPASS_AREA, name, B=_SPACING, Ds=SHELL, Dotl=ENCLOSING)
        segmental.bypass_ratios(calc, gap, _SPACING)

    def flow(self, calc: Calculation) -> None:
        segmental.velocities(calc, self.bulk, _WINDOW.area)
        reynolds = segmental.gap_reynolds(calc, self.bulk, _REYNOLDS)
        if self.bulk.stream.film:
            return
        calc.section("shell_side", "corrections")
        corrections.ideal_bank(calc, self.tubes, reynolds, "heat")
        calc.apply(formulas.CUT, "shell_side.window_factor", nw=_WINDOW.tubes, n=self.tubes.count)
        leakage = {"rs": "baffles.shell_leakage_share", "RL": "baffles.leakage_ratio"}
        calc.apply(formulas.LEAKAGE, "shell_side.leakage_factor", **leakage)

        def bypass(formula: Formula) -> Value:
            name = "shell_side.bypass_factor"
            return calc.apply(formula, name, RB="baffles.bypass_ratio", rss="baffles.strip_ratio")

        calc.choose(
            "bypass",
            reynolds,
            Case("laminar", lambda: bypass(formulas.LAMINAR_BYPASS), formulas.LAMINAR_BELOW),
            Case("turbulent", lambda: bypass(formulas.BYPASS)),
        )
        corrections.gradient_and_end_factors(calc, _REYNOLDS, _WINDOW)

    def beside_given_film(self, calc: Calculation) -> None:
        wall_properties(calc, self.bulk.stream, "shell_side", ["viscosity"])

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "shell_side.film")
        bulk = self.bulk
        (at_wall,) = wall_properties(calc, bulk.stream, "shell_side", ["viscosity"])
        name = "shell_side.wall_viscosity_factor"
        factor = calc.apply(duct_heat.WALL_VISCOSITY_FACTOR, name, mu=bulk.viscosity, muw=at_wall)
        ideal = calc.apply(
            formulas.IDEAL_COEFFICIENT,
            "shell_side.ideal_coefficient",
            j="shell_side.colburn_factor",
            cp=bulk.properties["specific_heat"],
            rho=bulk.density,
            u="shell_side.velocity",
            Pr=bulk.prandtl,
            phi=factor,
        )
        factors = {
            "Jc": "window",
            "Jl": "leakage",
            "Jb": "bypass",
            "Js": "end_space",
            "Jr": "gradient",
        }
        operands = {variable: f"shell_side.{each}_factor" for variable, each in factors.items()}
        calc.apply(formulas.COEFFICIENT, "shell_side.film_coefficient", hi=ideal, **operands)

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        corrections.pressure_drop(calc, self.tubes, self.bulk, at_wall, _REYNOLDS, _WINDOW)
