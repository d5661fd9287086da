"""What differs between two records."""

import math
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from hxdoc.calc import prose, rounding
from hxdoc.calc.record import CLAIMED, Check, Input, Note, Record, Result, Step, Variant
from hxdoc.review.written import rewritten

Kind: TypeAlias = Literal["document", "variant", "input", "method", "result", "check"]
_Entry = TypeVar("_Entry")

# Beneath this, two runs differ only as machines and iterations do.
SAME = 1e-7
POINTS = "pp"  # the unit of a difference of two percentages


class Change(NamedTuple):
    """`old` and `new` are prose, and empty where the thing is absent. A check's are statuses."""

    kind: Kind
    variant: str | None
    name: str
    label: str
    old: str
    new: str
    difference: str = ""


def compare(old: Record, new: Record) -> list[Change]:
    """The changes in the title block and the written chapters, and then in each variant."""
    changes = [*_document(old, new), *_writing(old, new)]
    for before, after in paired_variants(old, new):
        if before and after:
            kinds = old.kind_of(before), new.kind_of(after)
            if kinds[0] != kinds[1] and (before.kind or after.kind):
                changes.append(
                    Change("input", after.name, "kind", "kind", *map(prose.escape, kinds))
                )
            for part in (_inputs, _methods, _results, _checks):
                changes += part(before, after)
        elif either := before or after:
            names = (prose.escape(each.name) if each else "" for each in (before, after))
            changes.append(Change("variant", None, either.name, "", *names))
    return changes


def paired_variants(old: Record, new: Record) -> list[tuple[Variant | None, Variant | None]]:
    """By name, with None for one that a record lacks. Two lone variants are always a pair."""
    if len(old.variants) == len(new.variants) == 1:
        return [(old.variants[0], new.variants[0])]
    before, after = ({each.name: each for each in record.variants} for record in (old, new))
    return [pair for _, *pair in _paired(before, after)]  # type: ignore[misc]


def _paired(
    old: Mapping[str, _Entry], new: Mapping[str, _Entry]
) -> Iterator[tuple[str, _Entry | None, _Entry | None]]:
    for name in {**new, **old}:
        yield name, old.get(name), new.get(name)


def _document(old: Record, new: Record) -> Iterator[Change]:
    def facts(record: Record) -> dict[str, str]:
        document = record.document
        lists = {
            "assumptions": "; ".join(document.assumptions),
            "revisions": "; ".join(
                " ".join(filter(None, each.model_dump().values())) for each in document.revisions
            ),
        }
        entries = {f"document.{key}": each for key, each in (document.model_dump() | lists).items()}
        return {"kind": record.kind} | entries

    for name, before, after in _paired(facts(old), facts(new)):
        if (before or "") != (after or ""):
            yield Change(
                "document", None, name, name, *(prose.escape(x or "") for x in (before, after))
            )


def _writing(old: Record, new: Record) -> Iterator[Change]:
    """Not of the kind "document", in which no later release may differ: it may set text better."""
    for place, before, after in rewritten(old, new):
        yield Change("input", None, place, place, prose.escape(before), prose.escape(after))


def are_same(old: Result, new: Result) -> bool:
    """Whether they differ by no more than two machines would."""
    # A result that is zero but for noise, as the margin of a sized unit is, has no size to go by.
    floor = 1e-9 if new.shown_unit == "%" or "0" in (old.shown, new.shown) else 0
    return old.unit == new.unit and math.isclose(old.value, new.value, rel_tol=SAME, abs_tol=floor)


def _inputs(old: Variant, new: Variant) -> Iterator[Change]:
    def entries(variant: Variant) -> dict[str, Input]:
        claims = [
            Input(name=CLAIMED + each.name, label="", typed=each.typed, default=False)
            for each in variant.claims
        ]
        return {each.name: each for each in (*variant.inputs, *claims)}

    for name, before, after in _paired(entries(old), entries(new)):
        first, second = old.results.get(name), new.results.get(name)
        is_quantity = before and after and before.si and after.si
        if is_quantity and first and second:
            spreads = first.uncertainty or 0, second.uncertainty or 0
            if are_same(first, second) and math.isclose(*spreads, rel_tol=SAME):
                continue
        elif before and after and before.typed == after.typed:
            continue
        label = next(filter(None, (after, before))).label or name
        typed = (prose.escape(each.typed) if each else "" for each in (before, after))
        kind: Kind = "method" if name.endswith(".method") else "input"
        yield Change(kind, new.name, name, label, *typed, difference=_difference(first, second))  # type: ignore[misc]


def _methods(old: Variant, new: Variant) -> Iterator[Change]:
    def method(step: Step) -> str:
        return prose.escape(step.formula or step.origin)

    steps = ({step.name: step for step in variant.steps} for variant in (old, new))
    for name, before, after in _paired(*steps):
        if before and after and (method(before), before.source) != (method(after), after.source):
            texts = [method(before), method(after)]
            if texts[0] == texts[1]:
                texts = [prose.escape(each.source or "") for each in (before, after)]
            yield Change("method", new.name, name, new.results[name].label, *texts)


def _results(old: Variant, new: Variant) -> Iterator[Change]:
    calculated = {step.name for variant in (old, new) for step in variant.steps}
    for name, before, after in _paired(old.results, new.results):
        if name in calculated and not (before and after and are_same(before, after)):
            first, second = (
                prose.amount(each.shown, each.shown_unit) if each else ""
                for each in (before, after)
            )
            label = next(filter(None, (after, before))).label
            yield Change("result", new.name, name, label, first, second, _difference(before, after))


def _checks(old: Variant, new: Variant) -> Iterator[Change]:
    for name, before, after in _paired(_judged(old), _judged(new)):
        first, second = (
            getattr(each, "status", "note") if each else "" for each in (before, after)
        )
        either = next(filter(None, (after, before)))
        # A range that comes or goes with its correlation is no news while it is met.
        if first != second and not (either.step and {first, second} == {"", "pass"}):
            yield Change("check", new.name, name, prose.plain(either.label), first, second)
        elif (
            isinstance(before, Check) and isinstance(after, Check) and _has_new_limit(before, after)
        ):
            yield Change(
                "input", new.name, name, prose.plain(after.label), before.limit, after.limit
            )


def _judged(variant: Variant) -> dict[str, Check | Note]:
    entries: list[Check | Note] = [*variant.checks, *(variant.notes or ())]
    return {each.name: each for each in entries}


def _has_new_limit(old: Check, new: Check) -> bool:
    return not new.is_claim and any(
        not (isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=SAME))
        for a, b in ((old.at_least, new.at_least), (old.at_most, new.at_most))
        if a != b
    )


def _difference(old: Result | None, new: Result | None) -> str:
    """In per cent, except where that would mislead: a temperature, or a percentage itself."""
    if not (old and new) or old.unit != new.unit:
        return ""
    if new.shown_unit in ("°C", "°F"):
        kelvin = new.value - old.value
        return _signed(kelvin, "K") if new.shown_unit == "°C" else _signed(1.8 * kelvin, "°F")
    if new.shown_unit == "%":
        return _signed(100 * (new.value - old.value), POINTS)
    return _signed(100 * (new.value - old.value) / abs(old.value), "%") if old.value else ""


def _signed(number: float, unit: str) -> str:
    if not math.isfinite(number):
        return ""
    return ("+" if number > 0 else "") + prose.amount(rounding.brief(number, 3), unit)


def describe(change: Change) -> str:
    """A change as one line of plain text."""
    before, after = (prose.plain(side) or "(none)" for side in (change.old, change.new))
    difference = f" ({prose.plain(change.difference)})" if change.difference else ""
    return f"{change.name}: {before} → {after}{difference}"
