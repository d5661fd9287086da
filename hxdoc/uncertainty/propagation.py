"""Gives each result of a variant the contribution of each uncertain input.

Contributions keep their signs until the end, so an input that reaches a result by two ways is
counted once.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hxdoc.calc import record, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.design.document import Design
from hxdoc.errors import DesignError, Problem
from hxdoc.uncertainty import chapter, derivatives, judging
from hxdoc.uncertainty.amounts import Amounts
from hxdoc.uncertainty.inputs import uncertain_designs, uncertain_inputs
from hxdoc.uncertainty.nudging import Nudged, Rerun

# A formula's derivative must meet the runs this nearly, as a share of its terms.
_CONFIRMED_WITHIN = 0.02
_CANCELLED = 1e-6


def add_uncertainties(
    calc: Calculation, design: Design, rerun: Rerun, traces: Mapping[str, Trace]
) -> None:
    """Does nothing without ±. `traces` has the variant that an off-design one rests on."""
    trace = calc.trace
    assert trace
    if files := sorted(set(uncertain_designs(design))):
        calc.note("uncertainty.elsewhere", trace.headline[0], files=trace.catalog.series(files))
    nudges = [Nudged(each, design, trace, rerun) for each in uncertain_inputs(design)]
    # Of its reference's inputs, an off-design variant lists only those that reach it.
    nudges = [
        each
        for each in nudges
        if each.source.is_in_variant or any(map(each.contribution, trace.results))
    ]
    if not nudges:
        return
    trace.uncertain = [_listed(each, trace, traces) for each in nudges]
    amounts = Amounts(calc, trace, nudges)
    _propagate(trace, nudges, amounts)
    chapter.add_chapter(amounts)
    judging.judge(amounts)


def _listed(nudged: Nudged, trace: Trace, traces: Mapping[str, Trace]) -> record.UncertainInput:
    source, spread = nudged.source, nudged.source.given.spread
    assert spread
    if not source.is_in_variant:
        of = str(trace.off_design_of)
        there = next(each for each in traces[of].uncertain if each.key == source.key)
        label = trace.catalog.text("text.uncertainty.of_variant", label=there.label, name=of)
        changes = {"name": f"variants.{of}.{there.name}", "label": label, "variant": of}
        return there.model_copy(update=changes)
    if not (name := nudged.input_name()):
        cause = "the calculation does not take this value as a number, so its ± cannot count"
        raise DesignError(Problem(cause, "leave out ± and what follows it", source.key))
    next(entry for entry in trace.inputs if entry.name == name).typed = spread.typed
    result = trace.results[name]
    return record.UncertainInput(
        name=name,
        key=source.key,
        label=result.label,
        symbol=result.symbol,
        value=result.value,
        uncertainty=spread.size,
        unit=result.unit,
    )


def _propagate(trace: Trace, nudges: Sequence[Nudged], amounts: Amounts) -> None:
    steps = {step.name: step for step in trace.steps}
    names = [each.name for each in trace.uncertain]
    found: dict[str, Magnitude] = {}
    for name, result in trace.results.items():
        is_by_formula = False
        if name in names:
            found[name] = np.array(
                [x.uncertainty if x.name == name else 0.0 for x in trace.uncertain]
            )
        elif name in trace.counts:
            found[name] = np.zeros(len(names))
        else:
            found[name] = np.array([each.contribution(name) for each in nudges])
            if name in steps and steps[name].formula:
                carried = derivatives.through(steps[name], trace.results, found)
                reach = np.array([each.reach(name) for each in nudges])
                if is_by_formula := _is_confirmed(carried, found[name], reach, result.value):
                    found[name] = _without_noise(carried, found[name])
        if (size := math.hypot(*found[name])) and math.isfinite(size):
            result.uncertainty = size
            result.contributions = {
                each: float(part) for each, part in zip(names, found[name], strict=True) if part
            }
            if name not in names:
                result.differentiated = "symbolically" if is_by_formula else "numerically"
            result.shown_estimate, result.shown_uncertainty = rounding.with_uncertainty(
                *amounts.displayed(name, size)
            )


def _is_confirmed(
    carried: derivatives.Carried, by_runs: Magnitude, reach: Magnitude, value: float
) -> bool:
    """Not at a corner, nor where an input changes the formula itself, as a fouling of 0 does."""
    allowed = _CONFIRMED_WITHIN * np.maximum(carried.terms, reach) + 1e-10 * abs(value)
    is_apart = np.abs(carried.contributions - by_runs) > allowed
    return bool(np.isfinite(carried.contributions).all() and not is_apart.any())


def _without_noise(carried: derivatives.Carried, by_runs: Magnitude) -> Magnitude:
    """What a root holds fixed, such as the margin of a sized unit, has no uncertainty."""
    size = np.abs(carried.contributions)
    stays = (size <= derivatives.MAY_CANCEL * carried.terms) & (np.abs(by_runs) < size / 2)
    return np.where(stays | (size <= _CANCELLED * carried.terms), 0.0, carried.contributions)
