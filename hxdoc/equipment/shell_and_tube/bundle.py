"""The tubes, their layout in the shell, and the surface that they offer."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.value import Magnitude, Value, spoken
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.geometry.layout import Layout, Passes, capacity, for_each, lay_out
from hxdoc.methods import basics, bundle, practice, sources
from hxdoc.properties import standards
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import AREA
from hxdoc.surfaces.tubes import MOST_TUBES, bore, count_for_velocity, require_smaller

SHELL, ENCLOSING, TUBE = "shell.inner_diameter", "shell.bundle_diameter", "tubes.outer_diameter"
COUNT, PITCH, PASSES = "tubes.count", "tubes.pitch", "tubes.passes"
CENTRES, LANE = "tubes.centre_diameter", "tubes.lane_width"


@dataclass(frozen=True)
class Bundle:
    """`limit` is the circle that the tube centres must stay in, and `bend` the least U radius."""

    angle: int
    count: Value
    pitch: Value
    limit: Magnitude
    passes: Value
    bend: Magnitude

    def counted(self, measure: Callable[..., float], *magnitudes: Magnitude) -> Magnitude:
        """`measure(layout, *magnitudes)` for each candidate's layout."""

        def on_layout(*numbers: float) -> float:
            count, pitch, limit, passes, bend, *rest = numbers
            if not 1 <= count <= MOST_TUBES or pitch <= 0:
                return math.nan
            layout = lay_out(int(count), pitch, self.angle, limit, Passes(int(passes), bend))
            return measure(layout, *rest)

        return for_each(on_layout, *self._numbers, *magnitudes)

    @property
    def _numbers(self) -> tuple[Magnitude, ...]:
        count, pitch, passes = (each.magnitude for each in (self.count, self.pitch, self.passes))
        return count, pitch, self.limit, passes, self.bend

    @property
    def layout(self) -> Layout:
        """The layout of a single design."""
        count, pitch, limit, passes, bend = map(float, self._numbers)
        return lay_out(int(count), pitch, self.angle, limit, Passes(int(passes), bend))

    @property
    def is_triangular(self) -> bool:
        return self.angle in (30, 60)


def tube_bundle(calc: Calculation, design: ShellAndTube, inside: Stream) -> Bundle:
    calc.section("geometry", "tubes")
    bore(calc, "tubes")
    outer = calc[TUBE]
    if PITCH not in calc:
        calc.apply(bundle.USUAL_PITCH, PITCH, do=outer)
    pitch = calc[PITCH]
    cause = "tubes of {} would touch or overlap at a pitch of {}"
    require_smaller(calc, PITCH, outer, pitch, cause, "use at least 1.25 tube diameters")
    if SHELL in calc or "shell.outer_diameter" in calc:
        bore(calc, "shell")
    bend = bundle.SMALLEST_BEND * outer.magnitude if design.has_u_tubes else 0.0
    enclosure = calc.get(ENCLOSING) or calc.get(SHELL)
    if not design.tubes.count and not design.tubes.velocity:
        enclosure = calc.get(ENCLOSING) or _largest_bundle(calc, design)
        count = calc.get(COUNT) or _tubes_that_fit(calc, design, enclosure, bend)
    else:
        count = count_for_velocity(calc, inside)
    _require_whole_passes(calc, design, count)

    calc.section("geometry", "layout")
    calc.say("text.layout", count=count, angle=calc["tubes.layout"], pitch=pitch)
    limit = enclosure.magnitude - outer.magnitude if enclosure else np.inf
    tubes = Bundle(design.tubes.angle, count, pitch, limit, calc[PASSES], bend)
    _place_tubes(calc, tubes, enclosure)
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


def _clearance(calc: Calculation, design: ShellAndTube) -> dict[str, Value]:
    fixed, share = bundle.BUNDLE_CLEARANCES[design.shell.type]
    found = partial(calc.found, origin="table", source=sources.TABOREK)
    return {
        "c0": found("shell.base_clearance", fixed, measures.LENGTH),
        "x": found("shell.clearance_share", share, measures.NUMBER),
    }


def _largest_bundle(calc: Calculation, design: ShellAndTube) -> Value:
    clearance = _clearance(calc, design)
    return calc.apply(bundle.LARGEST_BUNDLE, "shell.largest_bundle", Ds=SHELL, **clearance)


def _tubes_that_fit(
    calc: Calculation, design: ShellAndTube, circle: Value, bend: Magnitude
) -> Value:
    def most(pitch: float, limit: float, passes: float, bend: float) -> float:
        if pitch <= 0 or (limit / pitch) ** 2 > MOST_TUBES:
            return math.inf
        return capacity(pitch, design.tubes.angle, limit, Passes(int(passes), bend))

    limit = circle.magnitude - calc[TUBE].magnitude
    count = for_each(most, calc[PITCH].magnitude, limit, calc[PASSES].magnitude, bend)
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


def _place_tubes(calc: Calculation, tubes: Bundle, enclosure: Value | None) -> None:
    outer = calc[TUBE]
    occupied = tubes.counted(lambda layout: layout.centre_diameter)

    def explain() -> tuple[str, str]:
        assert enclosure
        passes = Passes(int(tubes.passes.magnitude), float(tubes.bend))
        most = capacity(float(tubes.pitch.magnitude), tubes.angle, float(tubes.limit), passes)
        return (
            f"{tubes.count} tubes at a pitch of {tubes.pitch} need a circle of "
            f"{spoken(occupied + outer.magnitude, measures.LENGTH)}, "
            f"but {enclosure.name} is {enclosure}",
            f"use at most {most} tubes, a smaller pitch or a larger diameter",
        )

    calc.require(tubes.counted(Layout.fits, tubes.limit) == 1, COUNT, explain)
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
    calc.check("pass_balance", imbalance, at_most=practice.LARGEST_PASS_IMBALANCE, severity="warn")
    if np.any(tubes.passes.magnitude > 2):
        width = tubes.counted(Layout.open_lane, calc[TUBE].magnitude)
        calc.found(LANE, width, measures.LENGTH, "count", inputs)
    is_tight = tubes.counted(lambda layout: layout.is_tight) == 1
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
    if all(np.all(each.magnitude == 1) for each in shells.values()):
        calc.apply(bundle.OUTSIDE_AREA, AREA, do=TUBE, n=COUNT, L=exposed)
    else:
        calc.apply(bundle.AREA_OF_SHELLS, AREA, do=TUBE, n=COUNT, L=exposed, **shells)
