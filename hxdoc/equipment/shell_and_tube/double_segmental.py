"""Double-segmental baffles. No open method covers them, so the film and the drop are given."""

import math
from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.roots import find_root
from hxdoc.equipment.shell_and_tube import baffles, segmental
from hxdoc.equipment.shell_and_tube.bundle import SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, bundle
from hxdoc.streams.bulk import Bulk
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.sides import Side, missing_film

GIVEN_DROP, _WHOLE_DROP = "shell.pressure_drop", "shell_side.total_pressure_drop"


def windows(calc: Calculation, tubes: Bundle) -> None:
    """The two windows of the middle plate, and the equal opening between the wing plates."""
    cut, share, shell = calc["baffles.cut"], calc["baffles.cut_fraction"], calc[SHELL]
    angle = calc.apply(bundle.CUT_ANGLE, "baffles.cut_angle", hc=cut, Ds=SHELL)
    gross = calc.apply(bundle.GROSS_WINDOW_AREA, "baffles.gross_window_area", Ds=SHELL, theta=angle)
    # A strip of x diameters about the axis covers 2*(asin(x) + x*sqrt(1 - x²))/pi of the circle.
    covered = 2 * gross.magnitude / (math.pi / 4 * shell.magnitude**2)
    root = find_root(lambda x: 2 * (np.arcsin(x) + x * np.sqrt(1 - x**2)) / math.pi - covered, 0, 1)
    calc.require(
        root.position < 1 - 2 * share.magnitude,
        cut.name,
        lambda: (
            f"two windows of {share} of the bore leave the plates no overlap",
            "give the height of one outer window, which must be below 29 % of the bore",
        ),
    )
    width = root.position * shell.magnitude
    opening = calc.found("baffles.opening", width, measures.LENGTH, "root", [gross, shell])
    edge = shell.magnitude / 2 - cut.magnitude
    count = segmental.count_window_tubes(calc, tubes)
    if calc.trace:
        in_windows = np.ceil(tubes.layout.window_shares(edge))
        in_opening = np.ceil(1 - tubes.layout.window_shares(width / 2))
        zones = np.maximum(in_windows, in_opening).astype(int).tolist()
        sizes = {"cut": float(cut.magnitude), "opening": float(opening.magnitude)}
        baffles.draw_baffles(calc, tubes, "double-segmental", zones, **sizes)
    calc.apply(bundle.TWO_WINDOWS, segmental.WINDOW_AREA, Swg=gross, nw=count, do=TUBE)
    clear, free = "baffles.clear_spacing", "baffles.free_width"
    calc.apply(bundle.TWO_CROSSFLOWS, segmental.CROSSFLOW_AREA, Lc=clear, w=free)


def given_drop(calc: Calculation, design: ShellAndTube, stream: Stream) -> None:
    """At another operating point it follows the flow, if the stream keeps its phase."""
    if GIVEN_DROP not in calc:
        return
    is_stated = not design.off_design or GIVEN_DROP in design.stated
    if not is_stated and stream.saturation:
        return
    if is_stated:
        formula = basics.same(measures.PRESSURE_DIFFERENCE, "given_drop")
        calc.apply(formula, _WHOLE_DROP, x=GIVEN_DROP)
    else:
        flows = {"m": stream.flow, "m0": f"{stream.name}.design_flow"}
        calc.apply(bundle.SCALED_DROP, _WHOLE_DROP, dp0=GIVEN_DROP, **flows)


@dataclass(frozen=True)
class DoubleSegmental(Side):
    """Gives only the velocities, for their limits and the vibration screening."""

    tubes: Bundle
    bulk: Bulk

    needs_wall = False
    has_flow = False

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        """The windows have given all."""

    def flow(self, calc: Calculation) -> None:
        segmental.velocities(calc, self.bulk)

    def film(self, calc: Calculation) -> None:
        raise missing_film(self.bulk.stream)
