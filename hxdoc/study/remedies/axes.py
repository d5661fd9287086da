"""The round values that each lever can be moved through, upwards and downwards."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from hxdoc.calc import measures as m
from hxdoc.calc import rounding
from hxdoc.calc.measures import Measure
from hxdoc.design.own import read_name
from hxdoc.design.quantities import Given
from hxdoc.equipment.kinds import KINDS
from hxdoc.equipment.levers import Lever, Size
from hxdoc.study.remedies.unit import CheckOf, Unit

# How far a lever is moved, and how far one of the user's own quantities.
WIDEST_RATIO, WIDEST_OWN_RATIO = 4, 10
FIGURES = 3
_SIZES = {each.unit for each in (m.LENGTH, m.AREA, m.VOLUME)}
# A user's own quantities in these units state the task or the fluid, and are nobody's choice.
_NO_CHOICE = {
    each.unit
    for each in (
        *(m.TEMPERATURE, m.PRESSURE, m.POWER, m.ENERGY, m.FORCE, m.TORQUE),
        *(m.RESISTANCE, m.ACCELERATION),
        *(m.DENSITY, m.VISCOSITY, m.KINEMATIC_VISCOSITY, m.SPECIFIC_HEAT, m.SPECIFIC_ENERGY),
    )
}
# A height that may be zero or negative has no ratio. Its change counts against at least this.
_LEVEL, _LEVEL_SCALE = "suction.level", 1.0


class Rank(IntEnum):
    """Levers of a later rank are tried only where the earlier ones mend nothing."""

    USUAL = 0
    LAST_RESORT = 1
    DOUBTFUL = 2  # a user's own quantity that is no size, and so may belong to the task


class Notch(NamedTuple):
    """A value in SI, as it is shown, and how far it is from the present one."""

    magnitude: float
    number: str
    name: str
    change: float


@dataclass(frozen=True, eq=False)
class Axis:
    """One input of a variant in one direction. `name` is what the calculation calls it.

    `measure` is as the report shows it. An input that is not `is_stated` was left out.
    """

    variant: str
    key: str
    name: str
    label: str
    measure: Measure
    present: Notch
    notches: Sequence[Notch]
    rank: Rank = Rank.USUAL
    is_stated: bool = True
    changes_steps: bool = False
    uncertainty: float = 0.0

    def typed(self, position: int) -> str:
        """The value as a design file takes it, with any ± that it had."""
        notch, unit = self.notches[position], self.measure.display_unit
        # Under a decimal comma, "6.625" would be read as thousands.
        number = re.sub(r"^[1-9]\d*\.\d{3}$", r"\g<0>0", notch.number)
        text = notch.name or f"{number} {unit}".strip()
        if self.uncertainty and not notch.name and unit != "%":
            spread = self.measure.displayed(self.uncertainty) - self.measure.displayed(0.0)
            text += f" ± {rounding.brief(spread, FIGURES)} {unit}".rstrip()
        return text


def axes_of(unit: Unit, failed: Sequence[CheckOf]) -> list[Axis]:
    """Those that may bear on the failed checks."""
    checks, traces = unit.checks("fail"), {each: unit.trace(each.variant) for each in failed}
    own = [each for each in failed if each.name in traces[each].own_checks]
    behind = {each: unit.behind(each.variant, [checks[each].quantity]) for each in own}
    axes: list[Axis] = []
    if any(each not in own or behind[each] - traces[each].own_terms.keys() for each in failed):
        design = unit.file.variants[unit.owner]
        worked = {step.name for trace in traces.values() for step in trace.steps}
        for lever in KINDS[design.kind].module("levers").levers(design):
            axes += _of_lever(unit, lever)
        # The steps of a search or an iteration do not list all that they depend on.
        if len(own) == len(failed) and not any(
            (behind[each] - traces[each].own_terms.keys()) & worked for each in own
        ):
            axes = [axis for axis in axes if any(axis.name in behind[each] for each in own)]
    limits = {
        end
        for each, check in unit.checks("pass", "warn", "fail").items()
        if check.binding or each.name in unit.trace(each.variant).own_checks
        for end in (check.at_least, check.at_most)
    }
    for each in own:
        ends = unit.behind(each.variant, [checks[each].at_least, checks[each].at_most])
        limits |= ends - behind[each]
    givens = []
    for each in own:
        design = unit.file.variants[each.variant]
        for key in design.given:
            if read_name(key) in behind[each] - limits:
                givens.append(
                    (each.variant if f"given.{key}" in design.stated else unit.owner, key)
                )
    for variant, key in dict.fromkeys(givens):
        axes += _of_given(unit, variant, key)
    if any(_solves_equations(unit, name) for name in unit.calcs):
        axes = [replace(axis, changes_steps=True) for axis in axes]
    return [axis for axis in axes if axis.notches and axis.name not in limits]


def rating_axis(unit: Unit, failed: CheckOf) -> Axis | None:
    """The least round rating that covers the checked value, if the check is against a rating."""
    check, calc = unit.checks("fail")[failed], unit.calcs[failed.variant]
    design, key = unit.file.variants[failed.variant], check.at_most
    if key not in KINDS[design.kind].ratings or not isinstance(key, str):
        return None
    variant = failed.variant if key in design.stated else unit.owner
    trace = unit.trace(failed.variant)
    measure = trace.catalog.shown(calc[key].measure)
    # One rating serves all operating points of the unit.
    needed = max(
        measure.displayed(float(unit.calcs[each.variant][other.quantity].magnitude))
        for each, other in unit.checks("fail").items()
        if each.name == failed.name and variant in (unit.owner, each.variant)
    )
    step = 10.0 ** (math.floor(math.log10(max(abs(needed), 1e-3))) - FIGURES + 1)
    number = math.ceil(round(needed / step, 7)) * step
    notch = Notch(_in_si(number, measure), rounding.brief(number, FIGURES), "", 0.0)
    result = trace.results[key]
    present = Notch(result.value, result.shown, "", 0.0)
    return Axis(variant, key, key, result.label, measure, present, [notch])


def _solves_equations(unit: Unit, variant: str) -> bool:
    """The scan for an own equation's roots is too slow over arrays, and gives up by the clock."""
    trace = unit.trace(variant)
    is_checked = bool(unit.file.variants[variant].check)
    return is_checked and any(
        step.origin == "root" and step.name in trace.own_terms for step in trace.steps
    )


def _of_lever(unit: Unit, lever: Lever) -> Iterator[Axis]:
    trace, calc = unit.trace(unit.owner), unit.calcs[unit.owner]
    names = (lever.key, f"{lever.key}_fraction")
    entry = next((each for each in trace.inputs if each.name in names and each.si), None)
    name = entry.name if entry else lever.found_as
    if name not in trace.results or (entry and name not in trace.used):
        return
    result, measure = trace.results[name], trace.catalog.shown(calc[name].measure)
    is_named = bool(entry and any(entry.typed == size.name for size in lever.sizes))
    present = Notch(result.value, result.shown, entry.typed if entry and is_named else "", 0.0)
    if not entry:  # the name under which it would be entered
        name = f"{lever.key}_fraction" if measure is m.FRACTION else lever.key
    for notches in _both_ways(present.magnitude, measure, lever):
        yield Axis(
            *(unit.owner, lever.key, name, result.label, measure, present, notches),
            rank=Rank.LAST_RESORT if lever.last_resort else Rank.USUAL,
            is_stated=entry is not None,
            changes_steps=lever.changes_steps,
            uncertainty=_uncertainty(unit, unit.owner, name),
        )


def _of_given(unit: Unit, variant: str, key: str) -> Iterator[Axis]:
    given, name = unit.file.variants[variant].given[key].value, read_name(key)
    if not isinstance(given, Given) or not given.magnitude or given.measure.unit in _NO_CHOICE:
        return
    trace = unit.trace(variant)
    result, measure = trace.results[name], trace.catalog.shown(given.measure)
    if given.typed.isdigit():
        measure = m.COUNT
    present = Notch(result.value, result.shown, "", 0.0)
    # A plain number below one may be an emissivity or an efficiency.
    is_share = not given.measure.unit and 0 < given.magnitude <= 1 and measure is not m.COUNT
    lever = Lever(f"given.{key}", most=1 if is_share else math.inf)
    for notches in _both_ways(present.magnitude, measure, lever, WIDEST_OWN_RATIO):
        rank = Rank.USUAL if given.measure.unit in _SIZES else Rank.DOUBTFUL
        # More bolts are a likely choice. A smaller whole number may be a safety factor.
        if measure is m.COUNT and notches and notches[0].magnitude > present.magnitude:
            rank = Rank.LAST_RESORT
        yield Axis(
            *(variant, lever.key, name, result.label, measure, present, notches),
            rank=rank,
            uncertainty=_uncertainty(unit, variant, name),
        )


def _uncertainty(unit: Unit, variant: str, name: str) -> float:
    inputs = unit.trace(variant).uncertain
    return next((each.uncertainty for each in inputs if each.name == name), 0.0)


def _both_ways(
    present: float, measure: Measure, lever: Lever, widest: float = WIDEST_RATIO
) -> list[list[Notch]]:
    """The larger values and the smaller ones, each with the nearest first."""
    if lever.key == _LEVEL:
        scale = max(abs(present), _LEVEL_SCALE)
        sizes = _levels(present, measure, scale)
        changes = [math.log1p(abs(size.magnitude - present) / scale) for size in sizes]
    elif present:
        sizes = list(lever.sizes) or _round_values(present, measure)
        changes = [abs(math.log(size.magnitude / present)) for size in sizes]
    else:
        return []
    notches = [
        Notch(magnitude, rounding.brief(measure.displayed(magnitude), _digits(measure)), name, far)
        for (magnitude, name), far in zip(sizes, changes, strict=True)
        if 1e-6 < far < math.log(widest) + 1e-9 and lever.least - 1e-12 <= magnitude <= lever.most
    ]
    notches.sort(key=lambda notch: notch.change)
    return [
        [notch for notch in notches if (notch.magnitude > present) == is_larger]
        for is_larger in (True, False)
    ]


def _digits(measure: Measure) -> int:
    """Enough for any count, and for a standard size."""
    return 12 if measure is m.COUNT else 4


def _round_values(present: float, measure: Measure) -> list[Size]:
    shown = measure.displayed(present)
    power = math.floor(math.log10(abs(shown))) - FIGURES + 1
    numbers = [
        math.copysign(digits * 10.0**exponent, shown)
        for exponent in range(power - 1, power + 2)
        for digits in range(10 ** (FIGURES - 1), 10**FIGURES)
    ]
    if measure is m.COUNT:
        numbers = sorted({float(round(number)) for number in numbers} - {0.0})
    return [Size(_in_si(number, measure)) for number in numbers]


def _levels(present: float, measure: Measure, scale: float) -> list[Size]:
    """In even steps, as many as three figures of the farthest one give."""
    shown, reach = measure.displayed(present), measure.displayed(scale) * (WIDEST_RATIO - 1)
    step = 10.0 ** (math.floor(math.log10(abs(shown) + reach)) - FIGURES + 1)
    positions = range(math.ceil((shown - reach) / step), math.floor((shown + reach) / step) + 1)
    return [Size(_in_si(position * step, measure)) for position in positions]


def _in_si(number: float, measure: Measure) -> float:
    if measure.zero:
        return measure.zero + number * (measure.size or 1)
    return float(f"{number / measure.displayed(1.0):.15g}")
