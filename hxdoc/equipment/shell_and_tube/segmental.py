"""Segmental baffles: the windows, the flow areas and the ways round the bundle."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import baffles
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, LANE, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_types import flow_length
from hxdoc.methods import basics, bundle, delaware, practice, shell_types
from hxdoc.streams.bulk import Bulk
from hxdoc.surfaces import low_fins

CROSSFLOW_AREA, WINDOW_AREA = "baffles.crossflow_area", "baffles.window_area"


def flow_diameter(calc: Calculation) -> Value:
    """That of a tube, as the crossflow meets it."""
    return calc.get(low_fins.DIAMETER) or calc[TUBE]


def flow_gap(calc: Calculation) -> Value:
    """The gap between two tubes, with what is open between their fins."""
    return calc.get("fins.gap") or calc["tubes.gap"]


def pitches(calc: Calculation, tubes: Bundle) -> None:
    """What the layout offers to the crossflow, whatever the baffles."""
    formulas = bundle.PITCHES[tubes.angle]
    calc.apply(formulas.across, "tubes.transverse_pitch", t=tubes.pitch)
    calc.apply(formulas.along, "tubes.longitudinal_pitch", t=tubes.pitch)
    if tubes.letter == "K":
        return  # a pool has no crossflow
    effective = calc.apply(formulas.effective, "tubes.effective_pitch", t=tubes.pitch)
    calc.apply(basics.RATIO, "tubes.pitch_ratio", a=tubes.pitch, b=flow_diameter(calc))
    if low_fins.DIAMETER in calc:
        calc.apply(basics.LENGTH_DIFFERENCE, "fins.gap", a=tubes.pitch, b=low_fins.DIAMETER)
    circles = {"Ds": SHELL, "Dotl": ENCLOSING, "Dctl": CENTRES}
    calc.apply(bundle.FREE_WIDTH, "baffles.free_width", teff=effective, e=flow_gap(calc), **circles)


def windows(calc: Calculation, tubes: Bundle) -> None:
    """A window's tubes and flow area, the rows between two windows, and the drawing."""
    cut, share = calc["baffles.cut"], calc["baffles.cut_fraction"]
    baffles.check_proportion(calc, "baffle_cut", share, delaware.CUT_RANGE)
    angle = calc.apply(bundle.CUT_ANGLE, "baffles.cut_angle", hc=cut, Ds=SHELL)

    count = count_window_tubes(calc, tubes)
    if calc.trace:
        edge = calc[SHELL].magnitude / 2 - cut.magnitude
        zones = np.ceil(tubes.layout.window_shares(edge)).astype(int).tolist()
        baffles.draw_baffles(calc, tubes, "segmental", zones, cut=float(cut.magnitude))
    gross = calc.apply(bundle.GROSS_WINDOW_AREA, "baffles.gross_window_area", Ds=SHELL, theta=angle)
    net = calc.apply(bundle.NET_WINDOW_AREA, WINDOW_AREA, Swg=gross, nw=count, do=TUBE)
    calc.require(
        net.magnitude > 0, cut.name, lambda: ("the tubes fill the whole window", "enlarge the cut")
    )
    along = "tubes.longitudinal_pitch"
    calc.apply(bundle.CROSSFLOW_ROWS, "baffles.crossflow_rows", Ds=SHELL, hc=cut, s2=along)


def count_window_tubes(calc: Calculation, tubes: Bundle) -> Value:
    """Those in one window, as the mean of the two."""
    cut = calc["baffles.cut"]
    edge = calc[SHELL].magnitude / 2 - cut.magnitude
    count = tubes.counted(lambda layout, edge: layout.window_shares(edge).sum() / 2, edge)
    return calc.found("baffles.window_tubes", count, measures.COUNT, "count", [tubes.count, cut])


def support_plates(calc: Calculation, tubes: Bundle) -> None:
    """Those of an X shell, which have no windows."""
    if calc.trace:
        baffles.draw_baffles(calc, tubes, "support", [0] * tubes.layout.count)
    along = "tubes.longitudinal_pitch"
    calc.apply(shell_types.ROWS_OF_BUNDLE, "baffles.crossflow_rows", Dctl=CENTRES, s2=along)


def neutral(calc: Calculation, name: str, number: float, reason: str) -> Value:
    """A term of a method that has no part in this unit. `reason` is the sentence that says why."""
    return calc.found(name, number, measures.NUMBER, "constant", sentence=reason)


def crossflow_area(calc: Calculation) -> Value:
    """The flow area at the shell's axis, over the clear length."""
    width, length = "baffles.free_width", flow_length(calc)
    return calc.apply(bundle.CROSSFLOW_AREA, CROSSFLOW_AREA, Lc=length, w=width)


def compare_window(calc: Calculation, window: Operand = WINDOW_AREA) -> None:
    """Notes a window whose flow area is far from that of the crossflow."""
    ratio = calc.apply(basics.RATIO, "baffles.area_ratio", a=window, b=CROSSFLOW_AREA)
    least, most = practice.WINDOW_AREA_RATIO
    calc.check("window_area", ratio, at_least=least, at_most=most, severity="note")


def leaks(calc: Calculation, window_tubes: Operand = "baffles.window_tubes") -> None:
    """The areas of the holes' and the rim's clearances, and their ratios."""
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


def bypass_ratios(calc: Calculation, round_the_bundle: Value, spacing: Operand) -> None:
    """The bypass with any lane over the crossflow area, and the sealing strips per row."""
    area = round_the_bundle
    if LANE in calc:
        area = calc.apply(bundle.WITH_LANE, "baffles.whole_bypass_area", Sb=area, B=spacing, w=LANE)
    calc.apply(basics.RATIO, "baffles.bypass_ratio", a=area, b=CROSSFLOW_AREA)
    strips, rows = "baffles.sealing_strips", "baffles.crossflow_rows"
    calc.apply(basics.RATIO, "baffles.strip_ratio", a=strips, b=rows)


def velocities(calc: Calculation, bulk: Bulk, window: Operand = WINDOW_AREA) -> None:
    """That of the crossflow, and that in a window if there is one."""
    calc.section("shell_side", "shell_side.flow")
    flow: dict[str, Operand] = {"m": bulk.mass_flow, "rho": bulk.density}
    calc.apply(basics.VELOCITY, "shell_side.velocity", S=CROSSFLOW_AREA, **flow)
    if WINDOW_AREA in calc:
        calc.apply(basics.VELOCITY, "shell_side.window_velocity", S=window, **flow)


def gap_reynolds(calc: Calculation, bulk: Bulk, name: str = "shell_side.gap_reynolds") -> Value:
    """On a tube's diameter and the velocity of the crossflow."""
    nu = bulk.kinematic_viscosity
    return calc.apply(basics.REYNOLDS, name, u="shell_side.velocity", d=flow_diameter(calc), nu=nu)
