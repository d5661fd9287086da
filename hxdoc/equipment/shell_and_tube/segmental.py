"""Segmental baffles: the windows, the flow areas and the ways round the bundle."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import baffles
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, LANE, SHELL, TUBE, Bundle
from hxdoc.methods import basics, bundle, delaware, practice
from hxdoc.streams.bulk import Bulk

CROSSFLOW_AREA, WINDOW_AREA = "baffles.crossflow_area", "baffles.window_area"


def pitches(calc: Calculation, tubes: Bundle) -> None:
    """What the layout offers to the crossflow, whatever the baffles."""
    formulas = bundle.PITCHES[tubes.angle]
    calc.apply(formulas.across, "tubes.transverse_pitch", t=tubes.pitch)
    calc.apply(formulas.along, "tubes.longitudinal_pitch", t=tubes.pitch)
    effective = calc.apply(formulas.effective, "tubes.effective_pitch", t=tubes.pitch)
    calc.apply(basics.RATIO, "tubes.pitch_ratio", a=tubes.pitch, b=TUBE)
    circles = {"Ds": SHELL, "Dotl": ENCLOSING, "Dctl": CENTRES}
    calc.apply(bundle.FREE_WIDTH, "baffles.free_width", teff=effective, e="tubes.gap", **circles)


def windows(calc: Calculation, tubes: Bundle) -> None:
    if "baffles.cut" in calc:
        calc.apply(basics.SHARE, "baffles.cut_fraction", part="baffles.cut", whole=SHELL)
    else:
        if "baffles.cut_fraction" not in calc:
            name, usual = "baffles.cut_fraction", practice.USUAL_CUT
            calc.found(name, usual, measures.FRACTION, "constant", sentence="usual_cut")
        calc.apply(bundle.CUT_HEIGHT, "baffles.cut", Bc="baffles.cut_fraction", Ds=SHELL)
    cut, share = calc["baffles.cut"], calc["baffles.cut_fraction"]
    calc.require(
        share.magnitude < 0.5,
        cut.name,
        lambda: (
            f"a cut of {share} of the bore leaves the baffles no overlap",
            "give the height of the window, not of the baffle; 15 to 45 % is usual",
        ),
    )
    least, most = delaware.CUT_RANGE
    calc.check("baffle_cut", share, at_least=least, at_most=most, severity="warn")
    angle = calc.apply(bundle.CUT_ANGLE, "baffles.cut_angle", hc=cut, Ds=SHELL)

    edge = calc[SHELL].magnitude / 2 - cut.magnitude
    count = calc.found(
        "baffles.window_tubes",
        tubes.counted(lambda layout, edge: layout.window_shares(edge).sum() / 2, edge),
        measures.COUNT,
        "count",
        [tubes.count, cut],
    )
    if calc.trace:
        zones = np.ceil(tubes.layout.window_shares(edge)).astype(int).tolist()
        baffles.draw_baffles(calc, tubes, "segmental", zones, cut=float(cut.magnitude))
    gross = calc.apply(bundle.GROSS_WINDOW_AREA, "baffles.gross_window_area", Ds=SHELL, theta=angle)
    net = calc.apply(bundle.NET_WINDOW_AREA, WINDOW_AREA, Swg=gross, nw=count, do=TUBE)
    calc.require(
        net.magnitude > 0, cut.name, lambda: ("the tubes fill the whole window", "enlarge the cut")
    )
    along = "tubes.longitudinal_pitch"
    calc.apply(bundle.CROSSFLOW_ROWS, "baffles.crossflow_rows", Ds=SHELL, hc=cut, s2=along)


def crossflow_area(calc: Calculation) -> Value:
    width, clear = "baffles.free_width", "baffles.clear_spacing"
    return calc.apply(bundle.CROSSFLOW_AREA, CROSSFLOW_AREA, Lc=clear, w=width)


def compare_window(calc: Calculation, window: Operand = WINDOW_AREA) -> None:
    ratio = calc.apply(basics.RATIO, "baffles.area_ratio", a=window, b=CROSSFLOW_AREA)
    least, most = practice.WINDOW_AREA_RATIO
    calc.check("window_area", ratio, at_least=least, at_most=most, severity="warn")


def leaks(calc: Calculation, window_tubes: Operand = "baffles.window_tubes") -> None:
    areas = {
        "Stb": calc.apply(
            bundle.HOLE_LEAKAGE_AREA,
            "baffles.hole_leakage_area",
            n="tubes.count",
            nw=window_tubes,
            do=TUBE,
            c="baffles.hole_clearance",
        ),
        "Ssb": calc.apply(
            bundle.SHELL_LEAKAGE_AREA,
            "baffles.shell_leakage_area",
            Ds=SHELL,
            c="baffles.shell_clearance",
            theta="baffles.cut_angle",
        ),
    }
    calc.apply(bundle.SHELL_LEAKAGE_SHARE, "baffles.shell_leakage_share", **areas)
    calc.apply(bundle.LEAKAGE_RATIO, "baffles.leakage_ratio", Sm=CROSSFLOW_AREA, **areas)


def bypass_ratios(calc: Calculation, round_the_bundle: Value, spacing: str) -> None:
    area = round_the_bundle
    if LANE in calc:
        area = calc.apply(bundle.WITH_LANE, "baffles.whole_bypass_area", Sb=area, B=spacing, w=LANE)
    calc.apply(basics.RATIO, "baffles.bypass_ratio", a=area, b=CROSSFLOW_AREA)
    strips, rows = "baffles.sealing_strips", "baffles.crossflow_rows"
    calc.apply(basics.RATIO, "baffles.strip_ratio", a=strips, b=rows)


def velocities(calc: Calculation, bulk: Bulk, window: Operand = WINDOW_AREA) -> None:
    calc.section("shell_side", "shell_side.flow")
    flow: dict[str, Operand] = {"m": bulk.mass_flow, "rho": bulk.density}
    calc.apply(basics.VELOCITY, "shell_side.velocity", S=CROSSFLOW_AREA, **flow)
    calc.apply(basics.VELOCITY, "shell_side.window_velocity", S=window, **flow)


def gap_reynolds(calc: Calculation, bulk: Bulk, name: str = "shell_side.gap_reynolds") -> Value:
    nu = bulk.kinematic_viscosity
    return calc.apply(basics.REYNOLDS, name, u="shell_side.velocity", d=TUBE, nu=nu)
