"""The shell side by the Bell-Delaware method, in Taborek's closed forms."""

from dataclasses import dataclass

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import segmental
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_side import corrections
from hxdoc.equipment.shell_and_tube.shell_types import flow_length
from hxdoc.methods import bundle, duct_heat, sources
from hxdoc.methods import delaware as formulas
from hxdoc.methods import low_fins as fin_formulas
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces import low_fins
from hxdoc.surfaces.sides import Side

_SPACING, _REYNOLDS = "baffles.spacing", "shell_side.reynolds"
_FINNED_FACTOR = "shell_side.finned_colburn_factor"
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
        if tubes.letter == "X":
            segmental.crossflow_area(calc)
        else:
            width = "baffles.free_width"
            calc.apply(formulas.CROSSFLOW_AREA, segmental.CROSSFLOW_AREA, B=_SPACING, w=width)
            _windows_and_leaks(calc, tubes)
        name, length = "baffles.bypass_area", flow_length(calc, _SPACING)
        gap = calc.apply(formulas.BYPASS_AREA, name, B=length, Ds=SHELL, Dotl=ENCLOSING)
        segmental.bypass_ratios(calc, gap, length)

    def flow(self, calc: Calculation) -> None:
        segmental.velocities(calc, self.bulk, _WINDOW.area)
        reynolds = segmental.gap_reynolds(calc, self.bulk, _REYNOLDS)
        if self.bulk.stream.film:
            return
        calc.section("shell_side", "corrections")
        plain = corrections.ideal_bank(calc, self.tubes, reynolds, "heat")
        if low_fins.DIAMETER in calc:
            factor = calc.apply(fin_formulas.HEAT_FACTOR, "shell_side.fin_factor", Re=reynolds)
            calc.apply(fin_formulas.COLBURN_FACTOR, _FINNED_FACTOR, Jf=factor, j0=plain)
        if self.tubes.letter == "X":
            corrections.without_baffles(calc)
        else:
            name = "shell_side.window_factor"
            if self.tubes.has_window_tubes:
                calc.apply(formulas.CUT, name, nw=_WINDOW.tubes, n=self.tubes.count)
            else:
                segmental.neutral(calc, name, 1, "all_in_crossflow")
            leakage = {"rs": "baffles.shell_leakage_share", "RL": "baffles.leakage_ratio"}
            calc.apply(formulas.LEAKAGE, "shell_side.leakage_factor", **leakage)
        corrections.bypass_factor(
            calc, reynolds, formulas.LAMINAR_BYPASS, formulas.BYPASS, formulas.LAMINAR_BELOW
        )
        corrections.gradient_and_end_factors(calc, self.tubes, _REYNOLDS, _WINDOW)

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
            j=calc.get(_FINNED_FACTOR) or "shell_side.colburn_factor",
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


def _windows_and_leaks(calc: Calculation, tubes: Bundle) -> None:
    if tubes.has_window_tubes:
        circles = {"Ds": SHELL, "hc": "baffles.cut", "Dctl": CENTRES}
        angle = calc.apply(formulas.BUNDLE_ANGLE, "baffles.bundle_angle", **circles)
        count = calc.apply(formulas.WINDOW_TUBES, _WINDOW.tubes, n=tubes.count, theta=angle)
    else:
        count = segmental.neutral(calc, _WINDOW.tubes, 0, "empty_window")
    gross = "baffles.gross_window_area"
    calc.apply(bundle.NET_WINDOW_AREA, _WINDOW.area, Swg=gross, nw=count, do=TUBE)
    if tubes.has_window_tubes:
        along = "tubes.longitudinal_pitch"
        calc.apply(formulas.WINDOW_ROWS, _WINDOW.rows, hc="baffles.cut", s2=along)
    else:
        segmental.neutral(calc, _WINDOW.rows, 0, "empty_window")
    segmental.compare_window(calc, _WINDOW.area)
    calc.section("shell_side", "leakage")
    calc.say("text.leakage")
    segmental.leaks(calc, count)
