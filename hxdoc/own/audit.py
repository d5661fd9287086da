"""Holds claimed values against ours, and tells where an error starts from where it is inherited."""

import contextlib
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from hxdoc.calc import measures, prose, record, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.lines import as_result
from hxdoc.calc.measures import COUNT, TEMPERATURE, Measure
from hxdoc.calc.options import Options
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.design.document import Design
from hxdoc.design.mistakes import Mistake, mistake, suggest_result
from hxdoc.design.own import ClaimTable
from hxdoc.design.quantities import Given, read_rounded
from hxdoc.errors import DesignError, HxdocError, Problem

# Works the whole design again in the calculation that it is given.
Rerun: TypeAlias = Callable[[Calculation], object]

_NUDGE = 0.02
_MOST_COUNTED = 100_000


class _Claim(NamedTuple):
    given: Given
    allowed: float

    def fits(self, magnitude: float) -> bool:
        return abs(self.given.magnitude - magnitude) <= self.allowed + 1e-12 * abs(magnitude)


def audit(calc: Calculation, trace: Trace, design: Design, rerun: Rerun) -> None:
    """Adds a claim and a check to the trace for each claimed value."""
    claims = _read_claims(calc, trace, design)
    if not claims:
        return
    # A claim on an own name must not stand in for the result that this name hides.
    alone = (name for name in claims if record.SHADOWED + name not in trace.results)
    stand_ins = {name: claims[name].given.magnitude for name in alone}
    retraced = _rerun(calc, rerun, stand_ins, _sized_together(calc, trace, rerun)).replaced
    for name in (name for name in trace.results if name in claims):
        again = float(retraced.get(name, math.nan))
        _record(trace, calc[name], claims[name], again if math.isfinite(again) else None)


def terms_of(design: Design, catalog: Catalog) -> record.Audit:
    """The audit's source and tolerances, as the report states them."""
    table, degrees = design.audit, catalog.shown(measures.TEMPERATURE_DIFFERENCE)
    return record.Audit(
        source=table.source,
        tolerance=prose.amount(rounding.brief(100 * table.tolerance.magnitude), "%"),
        temperature_tolerance=prose.amount(
            rounding.brief(degrees.displayed(table.temperature_tolerance.magnitude)),
            degrees.display_unit,
        ),
    )


def _read_claims(calc: Calculation, trace: Trace, design: Design) -> dict[str, _Claim]:
    claims, problems = {}, []
    for name, entry in design.claimed.items():
        name = name if name in trace.results or name.lower() not in trace.results else name.lower()
        key = record.CLAIMED + name
        if name in trace.results:
            try:
                claims[name] = _read_claim(entry, calc[name], design)
            except Mistake as error:
                problems += [replace(problem, key=key) for problem in error.problems]
        elif trace.catalog.has_term(name):
            label = trace.catalog.prose("check.claimed", label=trace.catalog.term(name).label)
            reason = trace.catalog.prose("text.not_a_result")
            trace.not_checked.append(record.Unchecked(name=key, label=label, reason=reason))
        else:
            fix = suggest_result(name, trace.results)
            problems.append(Problem("there is no result of this name", fix, key))
    if problems:
        raise DesignError(problems)
    return claims


def _read_claim(entry: ClaimTable, ours: Value, design: Design) -> _Claim:
    def read(raw: Any, measure: Measure) -> tuple[Given, float]:
        return read_rounded(
            raw, measures.NUMBER if measure is COUNT else measure, design.decimal_mark
        )

    given, rounded_by = read(entry.value, ours.measure)
    if ours.measure is COUNT and not 0 <= given.magnitude <= _MOST_COUNTED:
        raise mistake(f"{given.typed} is not a possible count", "check the number")
    is_temperature = ours.measure is TEMPERATURE
    # A margin is a ratio less one, so it is as uncertain as that ratio.
    size = abs(float(ours.magnitude) + (1 if ours.name.endswith("area_margin") else 0))
    if entry.tolerance is None:
        table = design.audit
        allowed = table.temperature_tolerance.magnitude
        allowed = allowed if is_temperature else size * table.tolerance.magnitude
    elif str(entry.tolerance).rstrip().endswith("%") and not is_temperature:
        allowed = size * read(entry.tolerance, measures.FRACTION)[0].magnitude
    else:
        measure = measures.TEMPERATURE_DIFFERENCE if is_temperature else ours.measure
        allowed = read(entry.tolerance, measure)[0].magnitude
    if allowed < 0:
        raise mistake("the tolerance is negative", "give zero or more")
    return _Claim(given, allowed + rounded_by)


def _rerun(
    first: Calculation, rerun: Rerun, stand_ins: Mapping[str, float], free: Collection[str]
) -> Calculation:
    calc = Calculation(options=Options(stand_ins, free, decisions=first.decisions))
    # Wrong values may make the design impossible. The steps up to there are still retraced.
    impossible = contextlib.suppress(HxdocError, ArithmeticError, LookupError, ValueError)
    with impossible, np.errstate(all="ignore"):
        rerun(calc)
    return calc


def _sized_together(calc: Calculation, trace: Trace, rerun: Rerun) -> set[str]:
    """The searched unknown and all that moves with it: with those held, no root can be found."""
    roots = [calc[step.name] for step in trace.steps if step.origin == "root" and not step.inputs]
    if not roots:
        return set()

    def scale(value: Value) -> float:
        return 50.0 if value.measure is TEMPERATURE else abs(float(value.magnitude))

    root = roots[0]
    nudged = root.magnitude + _NUDGE * scale(root)
    nudged = math.ceil(nudged) if root.measure is COUNT else nudged
    moved = _rerun(calc, rerun, {root.name: nudged}, [root.name]).values
    return {root.name} | {
        name
        for name, value in calc.values.items()
        if name in moved
        and abs(moved[name].magnitude - value.magnitude) > _NUDGE / 4 * scale(value)
    }


def _record(trace: Trace, ours: Value, claim: _Claim, retraced: float | None) -> None:
    measure, result = trace.catalog.shown(ours.measure), trace.results[ours.name]
    claimed = claim.given.magnitude

    def amount(magnitude: float) -> prose.Markup:
        return prose.amount(as_result(measure.displayed(magnitude), measure), measure.display_unit)

    shown = prose.amount(rounding.brief(measure.displayed(claimed), 7), measure.display_unit)
    found = prose.amount(result.shown, result.shown_unit)
    inherits = retraced is not None and claim.fits(retraced)
    verdict: Any = "agrees" if claim.fits(result.value) else "inherited" if inherits else "origin"
    trace.used.add(ours.name)
    trace.claims.append(
        record.Claim(
            name=ours.name,
            typed=claim.given.typed,
            value=claimed,
            retraced=retraced,
            verdict=verdict,
            shown=shown,
            shown_retraced="" if retraced is None else amount(retraced),
            difference=_difference(claimed, result.value, measure),
        )
    )
    words = {"label": result.label, "claimed": shown, "ours": found}
    agrees = verdict == "agrees"
    trace.checks.append(
        record.Check(
            name=record.CLAIMED + ours.name,
            status="pass" if agrees else "fail",
            binding=True,
            label=trace.catalog.prose("check.claimed", **words),
            quantity=ours.name,
            found=found,
            limit=shown,
            message=None if agrees else trace.catalog.prose(f"missed.claimed.{verdict}", **words),
            at_least=claimed - claim.allowed,
            at_most=claimed + claim.allowed,
        )
    )


def _difference(claimed: float, ours: float, measure: Measure) -> prose.Markup:
    if measure.zero:
        degrees = round(measure.displayed(claimed) - measure.displayed(ours), 2) + 0.0
        return prose.amount(
            f"{degrees:.2f}", "K" if measure is TEMPERATURE else measure.display_unit
        )
    percent = 100 * (claimed - ours) / abs(ours) if ours else math.inf
    if not math.isfinite(percent):
        return prose.amount(rounding.brief(measure.displayed(claimed)), measure.display_unit)
    text = f"{round(percent, 1) + 0.0:.1f}" if abs(percent) < 1000 else rounding.brief(percent, 3)
    return prose.amount(text, "%")
