"""What all baffles share: their number and spacing along the tubes, and their drawing."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.methods import basics, bundle, practice, sources, vibration
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.tubes import require_smaller

SPAN = "tubes.span"


def spacing_for_velocity(calc: Calculation, outside: Stream, width: Value) -> None:
    exact = calc.apply(
        bundle.SPACING_FOR_VELOCITY,
        "baffles.spacing_for_velocity",
        m=outside.flow,
        rho=bulk_properties(calc, outside).density,
        u="baffles.velocity",
        w=width,
        sb="baffles.thickness",
    )
    step = calc.found("baffles.rounding", 0.001, measures.LENGTH, "constant")
    calc.apply(bundle.ROUNDED_SPACING, "baffles.spacing", x=exact, step=step)


def space_baffles(calc: Calculation) -> None:
    length = calc["tubes.exposed_length"]
    if "baffles.spacing" not in calc and "baffles.count" not in calc:
        calc.apply(bundle.SUPPORT_SPACING, "baffles.spacing", Ds=SHELL, do=TUBE)
    elif "baffles.spacing" not in calc:
        calc.apply(bundle.EVEN_SPACING, "baffles.spacing", L=length, Nb="baffles.count")
    spacing, thickness = calc["baffles.spacing"], calc["baffles.thickness"]
    if "baffles.count" not in calc:
        calc.apply(bundle.BAFFLE_COUNT, "baffles.count", L=length, B=spacing)
    count = calc["baffles.count"]
    cause = "baffles {} thick leave no gap at a spacing of {}"
    require_smaller(calc, spacing.name, thickness, spacing, cause, "space them further apart")
    calc.apply(basics.LENGTH_DIFFERENCE, "baffles.clear_spacing", a=spacing, b=thickness)
    end = calc.apply(
        bundle.END_SPACE, "baffles.end_space", L=length, Nb=count, B=spacing, sb=thickness
    )
    calc.require(
        end.magnitude > 0,
        count.name,
        lambda: (
            f"{count} baffles at a spacing of {spacing} are longer than the {length} "
            "between the tubesheets",
            "use fewer baffles, a smaller spacing or longer tubes",
        ),
    )
    calc.apply(basics.RATIO, "baffles.end_space_ratio", a=end, b=spacing)
    ratio = calc.apply(basics.RATIO, "baffles.spacing_ratio", a=spacing, b="shell.inner_diameter")
    least, most = practice.BAFFLE_SPACING_RATIO
    calc.check(
        "baffle_spacing",
        ratio,
        at_least=least,
        at_most=most,
        severity="warn",
        spacing=spacing,
        shell=calc[SHELL],
    )
    calc.check("baffle_gap", spacing, at_least=practice.SMALLEST_BAFFLE_SPACING, severity="warn")
    is_alone = count.magnitude == 1
    ends = {"Le": end}
    calc.when(is_alone, lambda: calc.apply(vibration.ONE_BAFFLE_SPAN, SPAN, sb=thickness, **ends))
    calc.when(~is_alone, lambda: calc.apply(vibration.SPAN, SPAN, B=spacing, **ends))


def draw_baffles(
    calc: Calculation, tubes: Bundle, kind: str, zones: list[int], **sizes: float
) -> None:
    """`zones` gives each tube's entry in the figure's legend."""
    if not calc.trace:
        return
    along = {
        name: float(calc[key].magnitude)
        for name, key in {
            "shell_diameter": "shell.inner_diameter",
            "bundle_diameter": "shell.bundle_diameter",
            "tube_diameter": "tubes.outer_diameter",
            "length": "tubes.exposed_length",
            "tubesheet": "shell.tubesheet",
            "spacing": "baffles.spacing",
            "count": "baffles.count",
            "thickness": "baffles.thickness",
            "end_space": "baffles.end_space",
        }.items()
    }
    calc.say(f"text.drawing.{kind}")
    calc.trace.figure(
        "layout",
        "baffles",
        message(f"caption.layout.{kind}"),
        kind=kind,
        centres=(np.round(tubes.layout.centres, 7) + 0.0).tolist(),
        zones=zones,
        lanes=[list(lane) for lane in tubes.layout.lanes],
        has_u_tubes=bool(tubes.bend),
        **along,
        **sizes,
    )


def clearances(calc: Calculation) -> None:
    hole, rim = "baffles.hole_clearance", "baffles.shell_clearance"
    if hole not in calc:
        is_tight = (calc[SPAN].magnitude > bundle.TIGHT_HOLES_ABOVE_SPAN) & (
            calc[TUBE].magnitude <= bundle.TIGHT_HOLES_UP_TO_DIAMETER
        )
        size = np.take(bundle.HOLE_CLEARANCES, is_tight.astype(int))
        calc.found(hole, size, measures.LENGTH, "table", [SPAN, TUBE], source=sources.TABOREK)
    if rim not in calc:
        base = calc.found(
            "baffles.base_clearance", bundle.SHELL_CLEARANCE_BASE, measures.LENGTH, "constant"
        )
        calc.apply(bundle.SHELL_CLEARANCE, rim, c0=base, Ds=SHELL)
    cause = "a clearance of {} joins the holes of tubes that are {} apart"
    require_smaller(calc, hole, hole, "tubes.gap", cause, "reduce it, or widen the pitch")
    enclosing = calc[ENCLOSING]
    calc.require(
        calc[rim].magnitude < calc[SHELL].magnitude - enclosing.magnitude,
        rim,
        lambda: (
            f"with a clearance of {calc[rim]} in a bore of {calc[SHELL]}, the baffle is smaller "
            f"than the bundle of {enclosing}",
            "reduce the clearance, or use a larger shell",
        ),
    )
