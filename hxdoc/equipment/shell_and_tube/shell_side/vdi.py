"""The shell side with segmental baffles by the VDI method."""

from dataclasses import dataclass

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import segmental
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_side import corrections
from hxdoc.equipment.shell_and_tube.shell_types import flow_length
from hxdoc.methods import basics, bundle, sources, vdi
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces.sides import Side

_GAP_REYNOLDS = "shell_side.gap_reynolds"
_WINDOW = corrections.Window(segmental.WINDOW_AREA, "baffles.window_tubes", "baffles.window_rows")


@dataclass(frozen=True)
class Vdi(Side):
    tubes: Bundle
    bulk: Bulk

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        calc.section("shell_side", "flow_areas")
        segmental.crossflow_area(calc)
        if tubes.letter != "X":
            if tubes.has_window_tubes:
                window = {"hc": "baffles.cut", "Ds": SHELL, "Dctl": CENTRES}
                along = "tubes.longitudinal_pitch"
                calc.apply(bundle.WINDOW_ROWS, _WINDOW.rows, s2=along, **window)
            else:
                segmental.neutral(calc, _WINDOW.rows, 0, "empty_window")
            segmental.compare_window(calc)
            calc.section("shell_side", "leakage")
            calc.say("text.leakage")
            segmental.leaks(calc)
        clear = flow_length(calc)
        sizes = {"Ds": SHELL, "Dotl": ENCLOSING, "e": "tubes.gap"}
        gap = calc.apply(bundle.BYPASS_AREA, "baffles.bypass_area", Lc=clear, **sizes)
        segmental.bypass_ratios(calc, gap, clear)

    def flow(self, calc: Calculation) -> None:
        segmental.velocities(calc, self.bulk)
        segmental.gap_reynolds(calc, self.bulk)
        self._void_flow(calc)
        if not self.bulk.stream.film:
            self._single_row(calc)
            self._corrections(calc)

    def _void_flow(self, calc: Calculation) -> None:
        calc.say("text.void_flow", source=sources.VDI_BANK)
        a = calc.apply(basics.RATIO, "tubes.transverse_ratio", a="tubes.transverse_pitch", b=TUBE)
        b = calc.apply(
            basics.RATIO, "tubes.longitudinal_ratio", a="tubes.longitudinal_pitch", b=TUBE
        )
        name = "shell_side.void_fraction"
        void = calc.choose(
            "rows",
            b,
            Case("close", lambda: calc.apply(vdi.VOID_FRACTION_CLOSE_ROWS, name, a=a, b=b), 1),
            Case("apart", lambda: calc.apply(vdi.VOID_FRACTION, name, a=a)),
        )
        empty = calc.apply(vdi.EMPTY_AREA, "shell_side.empty_area", Lc=flow_length(calc), Ds=SHELL)
        velocity = calc.apply(
            vdi.VOID_VELOCITY,
            "shell_side.void_velocity",
            m=self.bulk.mass_flow,
            rho=self.bulk.density,
            S=empty,
            psi=void,
        )
        length = calc.apply(vdi.STREAMED_LENGTH, "shell_side.streamed_length", do=TUBE)
        nu = self.bulk.kinematic_viscosity
        calc.apply(basics.REYNOLDS, "shell_side.reynolds", u=velocity, d=length, nu=nu)

    def _single_row(self, calc: Calculation) -> None:
        calc.section("shell_side", "single_row")
        flow = {"Re": calc["shell_side.reynolds"], "Pr": self.bulk.prandtl}
        laminar = calc.apply(vdi.LAMINAR_TERM, "shell_side.laminar_term", **flow)
        turbulent = calc.apply(vdi.TURBULENT_TERM, "shell_side.turbulent_term", **flow)
        calc.apply(vdi.SINGLE_ROW, "shell_side.row_nusselt", Nul=laminar, Nut=turbulent, **flow)

    def _corrections(self, calc: Calculation) -> None:
        calc.section("shell_side", "corrections")
        name, b = "shell_side.arrangement_factor", "tubes.longitudinal_ratio"
        if self.tubes.angle == 90:
            a, void = "tubes.transverse_ratio", "shell_side.void_fraction"
            calc.apply(vdi.IN_LINE, name, a=a, b=b, psi=void)
        else:
            calc.apply(vdi.STAGGERED, name, b=b)
        if self.tubes.letter == "X":
            corrections.without_baffles(calc)
        else:
            self._baffle_factors(calc)
        corrections.bypass_factor(
            calc, "shell_side.reynolds", vdi.LAMINAR_BYPASS, vdi.BYPASS, vdi.LAMINAR_BYPASS_BELOW
        )
        corrections.gradient_and_end_factors(calc, self.tubes, _GAP_REYNOLDS, _WINDOW)

    def _baffle_factors(self, calc: Calculation) -> None:
        share = calc.apply(
            vdi.WINDOW_SHARE, "baffles.window_share", nw="baffles.window_tubes", n="tubes.count"
        )
        calc.apply(vdi.WINDOW, "shell_side.window_factor", RG=share)
        calc.apply(
            vdi.LEAKAGE,
            "shell_side.leakage_factor",
            rs="baffles.shell_leakage_share",
            RL="baffles.leakage_ratio",
        )

    def beside_given_film(self, calc: Calculation) -> None:
        wall_properties(calc, self.bulk.stream, "shell_side", ["viscosity"])

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "shell_side.film")
        nusselt = calc.apply(
            vdi.NUSSELT,
            "shell_side.nusselt",
            Nu0="shell_side.row_nusselt",
            y2=self._wall_factor(calc),
            y3="shell_side.arrangement_factor",
            y4="shell_side.gradient_factor",
            y5="shell_side.window_factor",
            y6="shell_side.leakage_factor",
            y7="shell_side.bypass_factor",
            y8="shell_side.end_space_factor",
            Pr=self.bulk.prandtl,
            td="tubes.pitch_ratio",
        )
        calc.apply(
            basics.FILM_COEFFICIENT,
            "shell_side.film_coefficient",
            Nu=nusselt,
            k=self.bulk.conductivity,
            d="shell_side.streamed_length",
        )

    def _wall_factor(self, calc: Calculation) -> Value:
        name, stream = "shell_side.wall_factor", self.bulk.stream
        if stream.fluid.is_gas:
            wall_properties(calc, stream, "shell_side", ["viscosity"])
            return calc.found(name, 1, measures.NUMBER, "constant", sentence="gas_wall_factor")
        cp, mu, k = wall_properties(
            calc, stream, "shell_side", ["specific_heat", "viscosity", "conductivity"]
        )
        at_wall = calc.apply(basics.PRANDTL, "shell_side.wall.prandtl", cp=cp, mu=mu, k=k)
        prandtl = {"Pr": self.bulk.prandtl, "Prw": at_wall}
        return calc.choose(
            "wall_prandtl",
            self.bulk.prandtl,
            Case("cooled", lambda: calc.apply(vdi.WALL_COOLED, name, **prandtl), below=at_wall),
            Case("heated", lambda: calc.apply(vdi.WALL_HEATED, name, **prandtl)),
        )

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        corrections.pressure_drop(calc, self.tubes, self.bulk, at_wall, _GAP_REYNOLDS, _WINDOW)
