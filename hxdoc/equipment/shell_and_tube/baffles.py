"""What all baffles share: their number and spacing along the tubes, and their drawing."""

from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Value
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.equipment.shell_and_tube.bundle import (
    ENCLOSING,
    SHELL,
    TUBE,
    Bundle,
    shell_clearance,
    small_shell_share,
)
from hxdoc.equipment.shell_and_tube.shell_types import HALF_COUNT, OPEN_LENGTH, baffles_passed
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, bundle, kettle, practice, shell_types, sources, vibration
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.tubes import require_smaller

SPAN, SPACING, END_SPACE = "tubes.span", "baffles.spacing", "baffles.end_space"
_COUNT, _THICKNESS, _ENDS = "baffles.count", "baffles.thickness", ("inlet", "outlet")
_FAR_BEYOND = 2
_DRAWN = {
    "shell_diameter": SHELL,
    "bundle_diameter": ENCLOSING,
    "tube_diameter": TUBE,
    "length": "tubes.exposed_length",
    "tubesheet": "shell.tubesheet",
    "spacing": SPACING,
    "count": _COUNT,
    "thickness": _THICKNESS,
    "end_space": END_SPACE,
    "inlet_space": "baffles.inlet_space",
    "outlet_space": "baffles.outlet_space",
}


def spacing_for_velocity(calc: Calculation, outside: Stream, width: Value) -> None:
    """The spacing, in whole millimetres, that gives `baffles.velocity` over a free `width`."""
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


def space_baffles(calc: Calculation, design: ShellAndTube) -> None:
    """Gives their spacing and number, the end spaces and the longest span."""
    length, counted = calc["tubes.exposed_length"], _COUNT
    if design.shell.letter == "J":
        length, counted = (
            calc.apply(shell_types.HALF_LENGTH, "tubes.half_length", L=length),
            HALF_COUNT,
        )
        if _COUNT in calc:
            calc.apply(shell_types.HALF_COUNT, HALF_COUNT, Nb=_COUNT)
    stated = {end: given for end in _ENDS if (given := calc.get(f"baffles.{end}_spacing"))}
    if design.is_kettle and SPACING not in calc and _COUNT not in calc:
        calc.apply(kettle.SUPPORT_SPACING, SPACING, do=TUBE)
    _spacing_and_count(calc, length, counted, list(stated.values()))
    if _COUNT not in calc:
        calc.apply(shell_types.BOTH_HALVES, _COUNT, Nh=HALF_COUNT)
    spacing, thickness = calc[SPACING], calc[_THICKNESS]
    cause = "baffles {} thick leave no gap at a spacing of {}"
    require_smaller(calc, spacing.name, thickness, spacing, cause, "space them further apart")
    if not design.is_kettle:
        calc.apply(basics.LENGTH_DIFFERENCE, "baffles.clear_spacing", a=spacing, b=thickness)
    formula = bundle.END_SPACE.introduced_by("mean_end") if stated else bundle.END_SPACE
    end = calc.apply(formula, END_SPACE, L=length, Nb=counted, B=spacing, sb=thickness)
    calc.require(
        end.magnitude > 0,
        _COUNT,
        lambda: (
            f"{calc[_COUNT]} baffles at a spacing of {spacing} are longer than the "
            f"{calc['tubes.exposed_length']} between the tubesheets",
            "use fewer baffles, a smaller spacing or longer tubes",
        ),
    )
    if design.shell.letter == "X":
        calc.apply(shell_types.OPEN_LENGTH, OPEN_LENGTH, L=length, Nb=_COUNT, sb=thickness)
    if design.plates != "support":
        calc.apply(basics.RATIO, "baffles.end_space_ratio", a=end, b=spacing)
        if stated:
            _unequal_ends(calc, stated)
        _check_spacing(calc)
    _span(calc, holds_all=design.plates == "support" or not design.baffles.has_window_tubes)


def _spacing_and_count(calc: Calculation, length: Value, counted: str, ends: list[Value]) -> None:
    """`ends` are the stated end spacings, of which there may be none, one or two."""
    spacing, count, variables = (
        (bundle.EVEN_SPACING, bundle.BAFFLE_COUNT, ()),
        (bundle.SPACING_BESIDE_ONE_END, bundle.COUNT_BESIDE_ONE_END, ("B1",)),
        (bundle.SPACING_BETWEEN_ENDS, bundle.COUNT_BETWEEN_ENDS, ("Bi", "Bo")),
    )[len(ends)]
    sizes: dict[str, Operand] = {"L": length, **dict(zip(variables, ends, strict=True))}
    if ends:
        calc.require(
            sum(end.magnitude for end in ends) < length.magnitude + 1e-9,
            ends[-1].name,
            lambda: (
                f"the stated end spacing takes up more than the {length} that there is",
                "shorten it, or lengthen the tubes",
            ),
        )
    if SPACING not in calc and counted not in calc:
        calc.apply(bundle.SUPPORT_SPACING, SPACING, Ds=SHELL, do=TUBE)
    elif SPACING not in calc:
        cause, fix = "one baffle between two stated ends has no spacing", "leave one end out"
        calc.require(calc[counted].magnitude >= len(ends), _COUNT, lambda: (cause, fix))
        calc.apply(spacing, SPACING, Nb=counted, **sizes)
    if counted not in calc:
        calc.apply(count, counted, B=SPACING, **sizes)


def _unequal_ends(calc: Calculation, stated: dict[str, Value]) -> None:
    for end in sorted(_ENDS, key=lambda end: end not in stated):
        (other,), name = set(_ENDS) - {end}, f"baffles.{end}_space"
        if len(stated) == 2:
            calc.apply(bundle.SHARED_END, name, Le=END_SPACE, B1=stated[end], B2=stated[other])
        elif end in stated:
            calc.apply(bundle.STATED_END, name, B1=stated[end], sb=_THICKNESS)
        else:
            calc.apply(bundle.OTHER_END, name, Le=END_SPACE, L1=f"baffles.{other}_space")
        cause = f"the baffles and the stated end spacing leave no space at the {end}"
        fix = "check them against the length of the tubes, or leave baffles.count out"
        calc.require(
            calc[name].magnitude > 0,
            (stated.get(end) or stated[other]).name,
            lambda cause=cause, fix=fix: (cause, fix),  # type: ignore[misc]
        )
        calc.apply(basics.RATIO, f"{name}_ratio", a=name, b=SPACING)
    if len(stated) == 2:
        # The nearest count moves each end by a quarter of a spacing at most.
        wanted = stated["inlet"].magnitude - calc[_THICKNESS].magnitude / 2
        leeway = calc[SPACING].magnitude / 4 + 1e-6
        limits = {"at_least": np.maximum(wanted - leeway, 0), "at_most": wanted + leeway}
        calc.check("stated_ends", "baffles.inlet_space", severity="warn", **limits)


def check_proportion(
    calc: Calculation, name: str, subject: Value, usual: tuple[float, float], **words: Value
) -> None:
    """An unusual one is a note. One far beyond what the methods were made for warns."""
    least, most = usual
    is_far = (subject.magnitude < least / _FAR_BEYOND) | (subject.magnitude > most * _FAR_BEYOND)
    check = partial(calc.check, name, subject, at_least=least, at_most=most)
    calc.when(is_far, lambda: check(severity="warn", **words))
    calc.when(~is_far, lambda: check(severity="note", **words))


def _check_spacing(calc: Calculation) -> None:
    spacing, shell = calc[SPACING], calc[SHELL]
    ratio = calc.apply(basics.RATIO, "baffles.spacing_ratio", a=spacing, b=shell)
    usual = practice.BAFFLE_SPACING_RATIO
    check_proportion(calc, "baffle_spacing", ratio, usual, spacing=spacing, shell=shell)
    smallest = practice.SMALLEST_BAFFLE_SPACING
    calc.when(
        small_shell_share(calc) == 1,
        lambda: calc.check("baffle_gap", spacing, at_least=smallest, severity="note"),
    )


def _span(calc: Calculation, *, holds_all: bool) -> None:
    """`holds_all` says that every plate holds every tube."""
    ends = {"Le": END_SPACE}
    held, free = bundle.SUPPORTED_SPAN, vibration.SPAN
    if "baffles.inlet_space" in calc:
        ends = {"Li": "baffles.inlet_space", "Lo": "baffles.outlet_space"}
        held, free = bundle.SUPPORTED_SPAN_BY_ENDS, bundle.SPAN_BY_ENDS
    if holds_all:
        calc.apply(held, SPAN, B=SPACING, **ends)
        return
    is_alone = baffles_passed(calc).magnitude == 1
    calc.when(
        is_alone, lambda: calc.apply(vibration.ONE_BAFFLE_SPAN, SPAN, sb=_THICKNESS, Le=END_SPACE)
    )
    calc.when(~is_alone, lambda: calc.apply(free, SPAN, B=SPACING, **ends))


def draw_baffles(
    calc: Calculation, tubes: Bundle, kind: str, zones: list[int], **sizes: float
) -> None:
    """`zones` gives each tube's entry in the figure's legend."""
    if not calc.trace:
        return
    shell = {} if tubes.letter == "E" else {"shell": tubes.letter}
    calc.say(f"text.drawing.{kind}")
    calc.trace.figure(
        "layout",
        "baffles",
        message(f"caption.layout.{kind}"),
        kind=kind,
        centres=tubes.layout.rounded_centres(),
        zones=zones,
        lanes=[list(lane) for lane in tubes.layout.lanes],
        has_u_tubes=bool(tubes.bend),
        **shell,
        **figure_sizes(calc, _DRAWN),
        **sizes,
    )


def clearances(calc: Calculation) -> None:
    """Those of the holes and of the rim, where the design leaves them out; both must fit."""
    hole, rim = "baffles.hole_clearance", "baffles.shell_clearance"
    if hole not in calc:
        is_tight = (calc[SPAN].magnitude > bundle.TIGHT_HOLES_ABOVE_SPAN) & (
            calc[TUBE].magnitude <= bundle.TIGHT_HOLES_UP_TO_DIAMETER
        )
        is_small = small_shell_share(calc) < 1
        size = np.take(bundle.HOLE_CLEARANCES, (is_tight | is_small).astype(int))
        if np.all(is_small):
            calc.found(hole, size, measures.LENGTH, "table", [SHELL], sentence="small_holes")
        else:
            calc.found(hole, size, measures.LENGTH, "table", [SPAN, TUBE], source=sources.TABOREK)
    shell_clearance(calc)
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
