"""The tubes, their layout in the shell, and the surface that they offer."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.value import Magnitude, Value, spoken
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.geometry.layout import (
    Layout,
    Passes,
    capacity,
    for_each,
    lay_out,
    most_possible,
    most_regular,
)
from hxdoc.methods import basics, bundle, practice, sources
from hxdoc.methods import low_fins as fin_formulas
from hxdoc.properties import standards
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import low_fins
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.tubes import MOST_TUBES, bore, count_for_velocity, require_smaller

SHELL, ENCLOSING, TUBE = "shell.inner_diameter", "shell.bundle_diameter", "tubes.outer_diameter"
COUNT, PITCH, PASSES = "tubes.count", "tubes.pitch", "tubes.passes"
CENTRES, LANE = "tubes.centre_diameter", "tubes.lane_width"


@lru_cache(maxsize=1024)
def _laid_out(angle: int, letter: str, *numbers: float) -> Layout:
    count, pitch, limit, passes, bend, height = numbers
    room = Passes(int(passes), bend, letter, height)
    return lay_out(int(count), pitch, angle, limit, room).squeezed_into(limit)


@dataclass(frozen=True)
class Bundle:
    """`limit` is the circle that the tube centres must stay in, and `bend` the least U radius.

    `letter` is the shell's. `height` keeps the centres out of windows that have no tubes.
    """

    angle: int
    count: Value
    pitch: Value
    limit: Magnitude
    passes: Value
    bend: Magnitude
    letter: str = "E"
    height: Magnitude = np.inf

    def counted(self, measure: Callable[..., float], *magnitudes: Magnitude) -> Magnitude:
        """`measure(layout, *magnitudes)` for each candidate's layout."""
        own = len(self._numbers)

        def on_layout(*numbers: float) -> float:
            count, pitch, limit = numbers[:3]
            if not 1 <= count <= MOST_TUBES or pitch <= 0 or limit < 0:
                return math.nan
            return measure(self._lay_out(*numbers[:own]), *numbers[own:])

        return for_each(on_layout, *self._numbers, *magnitudes)

    @property
    def _numbers(self) -> tuple[Magnitude, ...]:
        count, pitch, passes = (each.magnitude for each in (self.count, self.pitch, self.passes))
        return count, pitch, self.limit, passes, self.bend, self.height

    def _lay_out(self, *numbers: float) -> Layout:
        return _laid_out(self.angle, self.letter, *numbers)

    @property
    def layout(self) -> Layout:
        """The layout of a single design."""
        return self._lay_out(*map(float, self._numbers))

    @property
    def is_triangular(self) -> bool:
        return self.angle in (30, 60)

    @property
    def has_window_tubes(self) -> bool:
        return bool(np.all(np.isinf(self.height)))


def tube_bundle(calc: Calculation, design: ShellAndTube, inside: Stream) -> Bundle:
    """Lays out the tubes, finds the count or the shell if it is left out, and gives the area."""
    calc.section("geometry", "tubes")
    if design.fins:
        low_fins.geometry(calc)
    else:
        bore(calc, "tubes")
    outer, pitch = calc[TUBE], _pitch(calc)
    if SHELL in calc or "shell.outer_diameter" in calc:
        bore(calc, "shell")
    bend = bundle.SMALLEST_BEND * outer.magnitude if design.has_u_tubes else 0.0
    is_counted = bool(design.tubes.count or design.tubes.velocity)
    if is_counted:
        count_for_velocity(calc, inside)
    height = np.inf
    if not design.baffles.has_window_tubes:
        if SHELL not in calc:
            _shell_with_empty_windows(calc, design, bend)
        height = (
            calc[SHELL].magnitude / 2 - baffle_cut(calc, design).magnitude - outer.magnitude / 2
        )
    enclosure = calc.get(ENCLOSING) or calc.get(SHELL)
    if not is_counted:
        enclosure = calc.get(ENCLOSING) or _largest_bundle(calc, design)
        if COUNT not in calc:
            _tubes_that_fit(calc, design, enclosure, bend, height)
    count = calc[COUNT]
    _require_whole_passes(calc, design, count)

    calc.section("geometry", "layout")
    calc.say("text.layout", count=count, angle=calc["tubes.layout"], pitch=pitch)
    if not design.baffles.has_window_tubes:
        calc.say("text.empty_windows")
    limit = enclosure.magnitude - outer.magnitude if enclosure else np.inf
    angle, letter = design.tubes.angle, design.shell.letter
    tubes = Bundle(angle, count, pitch, limit, calc[PASSES], bend, letter, height)
    if enclosure:
        tubes = _fitted(calc, design, tubes, enclosure)
    _place_tubes(calc, tubes)
    if SHELL not in calc:
        _standard_shell(calc, design)
    cause = "a bundle of {} does not go into a shell bore of {}"
    require_smaller(calc, ENCLOSING, ENCLOSING, SHELL, cause, "use a larger shell")
    if np.any(tubes.passes.magnitude > 1):
        _lanes(calc, tubes)
    calc.apply(basics.LENGTH_DIFFERENCE, "tubes.gap", a=pitch, b=outer)
    calc.section("geometry", "surface")
    _surface(calc, design)
    return tubes


def _pitch(calc: Calculation) -> Value:
    if "tubes.pitch_fraction" in calc:
        calc.apply(bundle.PITCH_FROM_SHARE, PITCH, x="tubes.pitch_fraction", do=TUBE)
    elif PITCH not in calc:
        calc.apply(bundle.USUAL_PITCH, PITCH, do=TUBE)
    cause = "tubes of {} would touch or overlap at a pitch of {}"
    require_smaller(calc, PITCH, TUBE, PITCH, cause, "use at least 1.25 tube diameters")
    return calc[PITCH]


def baffle_cut(calc: Calculation, design: ShellAndTube) -> Value:
    """The height of a window, and its share of the bore."""
    cut, share = "baffles.cut", "baffles.cut_fraction"
    if cut not in calc:
        if share not in calc:
            calc.found(
                share, _usual_cut(design), measures.FRACTION, "constant", sentence="usual_cut"
            )
        calc.apply(bundle.CUT_HEIGHT, cut, Bc=share, Ds=SHELL)
    elif share not in calc:
        calc.apply(basics.SHARE, share, part=cut, whole=SHELL)
    calc.require(
        calc[share].magnitude < 0.5,
        cut,
        lambda: (
            f"a cut of {calc[share]} of the bore leaves the baffles no overlap",
            "give the height of the window, not of the baffle; 15 to 45 % is usual",
        ),
    )
    return calc[cut]


def _usual_cut(design: ShellAndTube) -> float:
    return bundle.USUAL_DOUBLE_CUT if design.plates == "double-segmental" else practice.USUAL_CUT


def small_shell_share(calc: Calculation) -> Magnitude:
    """What is left of a fixed clearance: all of it, except in a shell below the standard ones."""
    return np.minimum(calc[SHELL].magnitude / bundle.SMALL_SHELL, 1) if SHELL in calc else 1.0


def shell_clearance(calc: Calculation) -> Value:
    """Between a baffle and the shell."""
    name = "baffles.shell_clearance"
    if name not in calc:
        share = small_shell_share(calc)
        base = calc.found(
            "baffles.base_clearance",
            bundle.SHELL_CLEARANCE_BASE * share,
            measures.LENGTH,
            "constant",
            sentence="small_shell" if np.all(share < 1) else None,
        )
        calc.apply(bundle.SHELL_CLEARANCE, name, c0=base, Ds=SHELL)
    return calc[name]


def _clearance(calc: Calculation, design: ShellAndTube) -> dict[str, Value]:
    fixed, share = bundle.BUNDLE_CLEARANCES[design.shell.type]
    found = partial(calc.found, origin="table", source=sources.TABOREK)
    # A floating head needs its room in any shell.
    left = 1.0 if design.shell.type == "floating-head" else small_shell_share(calc)
    base = (
        partial(calc.found, origin="constant", sentence="small_shell")
        if np.all(left < 1)
        else found
    )
    return {
        "c0": base("shell.base_clearance", fixed * left, measures.LENGTH),
        "x": found("shell.clearance_share", share, measures.NUMBER),
    }


def _largest_bundle(calc: Calculation, design: ShellAndTube) -> Value:
    clearance = _clearance(calc, design)
    return calc.apply(bundle.LARGEST_BUNDLE, "shell.largest_bundle", Ds=SHELL, **clearance)


def _capacity(design: ShellAndTube, *numbers: float) -> float:
    pitch, limit, passes, bend, height = numbers
    if pitch <= 0 or (limit / pitch) ** 2 > MOST_TUBES:
        return math.inf
    room = Passes(int(passes), bend, design.shell.letter, height)
    return capacity(pitch, design.tubes.angle, limit, room)


def _tubes_that_fit(
    calc: Calculation, design: ShellAndTube, circle: Value, bend: Magnitude, height: Magnitude
) -> Value:
    limit = circle.magnitude - calc[TUBE].magnitude
    sizes = calc[PITCH].magnitude, limit, calc[PASSES].magnitude, bend, height
    count = for_each(partial(_capacity, design), *sizes)
    calc.require(
        (count >= calc[PASSES].magnitude) & (count <= MOST_TUBES),
        SHELL,
        lambda: (
            f"a circle of {circle} holds {'too many' if count > MOST_TUBES else 'too few'} "
            f"tubes at a pitch of {calc[PITCH]}",
            "check the diameters and the pitch",
        ),
    )
    inputs = [circle, calc[TUBE], calc[PITCH], calc["tubes.layout"], calc[PASSES]]
    return calc.found(COUNT, count, measures.COUNT, "count", inputs, sentence="tubes_that_fit")


def _shell_with_empty_windows(calc: Calculation, design: ShellAndTube, bend: Magnitude) -> None:
    """The windows grow with the bore, so the standard shells are tried in turn."""
    if ENCLOSING in calc:
        _standard_shell(calc, design)
        return
    fixed, per_bore = bundle.BUNDLE_CLEARANCES[design.shell.type]
    cut, share = calc.get("baffles.cut"), calc.get("baffles.cut_fraction")

    def smallest(*numbers: float) -> float:
        count, pitch, tube, passes, bend, cut_size = numbers
        for shell in standards.shell_bores(design.shell.standard):
            limit = shell * (1 - per_bore) - fixed - tube
            height = (shell - tube) / 2 - (cut_size if cut else cut_size * shell)
            may_hold = most_possible(pitch, limit, height) >= count
            if may_hold and _capacity(design, pitch, limit, passes, bend, height) >= count:
                return shell
        return math.nan

    inputs = [calc[name] for name in (COUNT, PITCH, TUBE, PASSES)]
    cut_size = given.magnitude if (given := cut or share) else _usual_cut(design)
    size = for_each(smallest, *(each.magnitude for each in inputs), bend, cut_size)
    cause = "no standard shell holds these tubes between its windows"
    fix = "give the bore, reduce the cut, or use shells in parallel"
    calc.require(np.isfinite(size), SHELL, lambda: (cause, fix))
    calc.found(SHELL, size, measures.LENGTH, "table", inputs, sentence="shell_between_windows")


def _require_whole_passes(calc: Calculation, design: ShellAndTube, count: Value) -> None:
    passes = calc[PASSES]
    calc.require(
        count.magnitude >= passes.magnitude,
        COUNT,
        lambda: (f"{count} tubes cannot make {passes} passes", "use more tubes or fewer passes"),
    )
    calc.require(
        (count.magnitude % 2 == 0) | (not design.has_u_tubes),
        COUNT,
        lambda: (f"a U-tube counts as two, so {count} is not possible", "give an even number"),
    )


def _fitted(calc: Calculation, design: ShellAndTube, tubes: Bundle, enclosure: Value) -> Bundle:
    """A count beyond the lattice is drawn closer together, if any layout at all could hold it."""
    outer, pitch = calc[TUBE].magnitude, tubes.pitch.magnitude
    if enclosure.name == SHELL:
        tubes = replace(tubes, limit=tubes.limit - shell_clearance(calc.trial()).magnitude)
    regular = tubes
    is_squeezed = tubes.counted(lambda layout: layout.is_squeezed) != 0
    if not np.any(is_squeezed):
        return tubes
    if enclosure.name == SHELL:
        # Drawn right up to the baffles' rim, the tubes would hide the bypass.
        usual = np.minimum(_largest_bundle(calc.trial(), design).magnitude - outer, tubes.limit)
        tubes = replace(tubes, limit=np.where(is_squeezed, usual, tubes.limit)[()])
    drawn = tubes.counted(lambda layout: layout.pitch)
    may_fit = tubes.count.magnitude <= most_possible(pitch, tubes.limit, tubes.height)

    def explain() -> tuple[str, str]:
        room = Passes(int(tubes.passes.magnitude), float(tubes.bend), tubes.letter, tubes.height)
        most = most_regular(float(pitch), tubes.angle, float(regular.limit), room)
        cause = f"{tubes.count} tubes at a pitch of {tubes.pitch} "
        if tubes.has_window_tubes:
            free = lay_out(int(tubes.count.magnitude), float(pitch), tubes.angle, 0.0)
            cause += f"need a circle of {spoken(free.centre_diameter + outer, measures.LENGTH)}, "
            cause += f"but {enclosure.name} is {enclosure}"
        else:
            cause += f"do not fit between the windows, where {enclosure.name} is {enclosure}"
        fewer = f"at most {most} tubes for a regular layout, " if most else ""
        smaller = "pitch" if tubes.has_window_tubes else "cut or pitch"
        return cause, f"use {fewer}a smaller {smaller} or a larger diameter"

    calc.require(~is_squeezed | (may_fit & (drawn > outer)), COUNT, explain)

    def warn() -> None:
        inputs = [tubes.count, tubes.pitch, enclosure]
        closer = calc.found("tubes.drawn_pitch", drawn, measures.LENGTH, "count", inputs)
        calc.warn("irregular_layout", closer, pitch=tubes.pitch, drawn=closer)

    calc.when(is_squeezed, warn)
    return tubes


def _place_tubes(calc: Calculation, tubes: Bundle) -> None:
    outer = calc[TUBE]
    occupied = tubes.counted(lambda layout: layout.centre_diameter)
    placed = [tubes.count, tubes.pitch, calc["tubes.layout"]]
    if ENCLOSING not in calc:
        calc.found(CENTRES, occupied, measures.LENGTH, "count", placed, sentence="outermost_tubes")
        calc.apply(bundle.ENCLOSING_DIAMETER, ENCLOSING, Dctl=CENTRES, do=outer)
        return
    centres = calc.apply(basics.LENGTH_DIFFERENCE, CENTRES, a=ENCLOSING, b=outer)
    filled = calc.found("tubes.occupied_diameter", occupied, measures.LENGTH, "count", placed)
    # Beyond a pitch of empty rim, the stated circle hides a bypass from the method.
    rim = centres.magnitude - tubes.pitch.magnitude
    calc.check("bundle_filled", filled, at_least=rim, severity="warn")


def _standard_shell(calc: Calculation, design: ShellAndTube) -> None:
    clearance = _clearance(calc, design)
    needed = calc.apply(bundle.SMALLEST_SHELL, "shell.smallest_bore", Dotl=ENCLOSING, **clearance)
    bores = standards.shell_bores(design.shell.standard)
    calc.require(
        needed.magnitude <= bores[-1],
        SHELL,
        lambda: (
            f"the bundle needs a bore of {needed}, which is beyond the standard shells",
            "give the bore, or use shells in parallel",
        ),
    )
    size = np.take(bores, standards.next_size(bores, needed.magnitude))
    calc.found(SHELL, size, measures.LENGTH, "table", [needed], sentence="standard_shell")
    if calc.trace and (pipe := standards.pipe_with_bore(float(size))):
        calc.say("text.pipe_shell", name=pipe.name)


def _lanes(calc: Calculation, tubes: Bundle) -> None:
    calc.say("text.lanes")
    if calc.trace:
        counts = tubes.layout.tubes_by_pass()
        numbers = [prose.amount(str(number + 1)) for number in range(len(counts))]
        head: list[Message | prose.Markup] = [message("text.passes.pass"), *numbers]
        row: list[Message | prose.Markup] = [message("text.passes.tubes")]
        row += [prose.amount(str(each)) for each in counts]
        calc.trace.table("passes", message("caption.passes"), head, [row])
    inputs = [tubes.count, tubes.passes]
    spread = tubes.counted(Layout.imbalance)
    imbalance = calc.found("tubes.pass_imbalance", spread, measures.FRACTION, "count", inputs)
    check = partial(calc.check, "pass_balance", imbalance, at_most=practice.LARGEST_PASS_IMBALANCE)
    has_empty_pass = tubes.counted(lambda layout: min(layout.tubes_by_pass())) == 0
    calc.when(has_empty_pass, lambda: check(severity="warn"))
    calc.when(~has_empty_pass, lambda: check(severity="note"))
    if Passes(int(np.max(tubes.passes.magnitude)), shell=tubes.letter).has_upright_lane:
        width = tubes.counted(Layout.open_lane, calc[TUBE].magnitude)
        calc.found(LANE, width, measures.LENGTH, "count", inputs)
    is_tight = tubes.counted(lambda layout: layout.is_tight and not layout.is_squeezed) == 1
    calc.when(is_tight, lambda: calc.warn("pass_lanes", tubes.count))


def _surface(calc: Calculation, design: ShellAndTube) -> None:
    if "shell.tubesheet" not in calc:
        calc.apply(bundle.TUBESHEET, "shell.tubesheet", Ds=SHELL)
    length, tubesheet = calc["tubes.length"], calc["shell.tubesheet"]
    calc.require(
        length.magnitude > (1 if design.has_u_tubes else 2) * tubesheet.magnitude,
        length.name,
        lambda: (
            f"tubesheets of {tubesheet} leave nothing of a tube of {length}",
            "lengthen the tubes",
        ),
    )
    formula = bundle.EXPOSED_LEG if design.has_u_tubes else bundle.EXPOSED_LENGTH
    exposed = calc.apply(formula, "tubes.exposed_length", L=length, Lts=tubesheet)
    shells = {"Ns": calc["exchanger.shells"], "Npar": calc["exchanger.parallel_shells"]}
    is_alone = all(np.all(each.magnitude == 1) for each in shells.values())
    if design.fins and is_alone:
        calc.apply(fin_formulas.AREA, AREA, Ao=low_fins.AREA, n=COUNT, L=exposed)
    elif design.fins:
        formula = fin_formulas.AREA_OF_SHELLS
        calc.apply(formula, AREA, Ao=low_fins.AREA, n=COUNT, L=exposed, **shells)
    elif is_alone:
        calc.apply(bundle.OUTSIDE_AREA, AREA, do=TUBE, n=COUNT, L=exposed)
    else:
        calc.apply(bundle.AREA_OF_SHELLS, AREA, do=TUBE, n=COUNT, L=exposed, **shells)
