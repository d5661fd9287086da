"""Compares what two records say, as opposed to the results that they reach."""

import math
from collections.abc import Iterator
from typing import Any

from hxdoc.calc import prose
from hxdoc.calc.record import (
    FigureBlock,
    ListBlock,
    LookupsBlock,
    Record,
    TableBlock,
    TextBlock,
    Variant,
)
from hxdoc.review.changes import SAME
from hxdoc.review.written import rewritten

_LONGEST_QUOTE = 70


def unequal(then: Any, today: Any, path: str = "record") -> Iterator[str]:
    """The paths at which two pieces of JSON differ by more than two machines would."""
    if path.endswith(".contributions") and isinstance(then, dict) and isinstance(today, dict):
        # They are small differences, so the least of them are mostly a machine's noise.
        apart = (then.get(name, 0) - today.get(name, 0) for name in then | today)
        if math.hypot(*apart) > 100 * SAME * math.hypot(*today.values()):
            yield path
    elif isinstance(then, dict) and isinstance(today, dict) and then.keys() == today.keys():
        for key in then:
            yield from unequal(then[key], today[key], f"{path}.{key}")
    elif _is_list(then) and _is_list(today) and len(then) == len(today):
        for position, pair in enumerate(zip(then, today, strict=True)):
            yield from unequal(pair[0], pair[1], f"{path}.{position}")
    elif isinstance(then, float) and isinstance(today, float):
        if not math.isclose(then, today, rel_tol=SAME, abs_tol=1e-9):
            yield path
    elif then != today:
        yield path


def _is_list(entry: object) -> bool:
    return isinstance(entry, list | tuple)


def unconfirmed(then: Record, today: Record) -> Iterator[str]:
    """What `then` says or draws and `today` does not, and the caveats that `then` leaves out."""
    confirmed = set(_statements(today))
    for place, text in dict.fromkeys(_statements(then)):
        if (place, text) not in confirmed:
            yield f"{place}: “{_quoted(text)}”"
    for passage in rewritten(then, today):
        if not passage.old:
            yield f"{passage.place} leaves out “{passage.new}”"
    drawn = dict(_drawings(today))
    for place, data in _drawings(then):
        now = {key: drawn.get(place, {}).get(key) for key in data}
        if any(unequal(data, now)):
            yield f"{place} shows other data"
    listed = {(each.name, check.name) for each in then.variants for check in each.not_checked}
    for variant in today.variants:
        for check in variant.not_checked:
            if (variant.name, check.name) not in listed:
                yield f"{check.name} is not listed among the checks that lack their input"


def _quoted(text: str) -> str:
    words = prose.plain(text)
    return words if len(words) <= _LONGEST_QUOTE else f"{words[:_LONGEST_QUOTE]}…"


def _statements(record: Record) -> Iterator[tuple[str, str]]:
    for variant in record.variants:
        where = f" of {variant.name}" if len(record.variants) > 1 else ""
        yield from ((place + where, text) for place, text in _of_variant(variant))
    if record.recommendation:
        yield "the recommendation", record.recommendation.text
        yield "the recommended variant", record.recommendation.variant or ""
    if comparison := record.comparison:
        yield from ((f"the basis of {name}", text) for name, text in comparison.bases.items())
        for row in (*comparison.headline, *comparison.compared):
            for variant_name, name in row.names.items():
                yield (
                    f"the row of {name} of {variant_name}",
                    f"{row.label}, {row.symbol}, {row.unit}",
                )
    if record.audit:
        yield from (("the audit", each or "") for each in record.audit.model_dump().values())
    for reference in record.references:
        yield f"the reference {reference.key}", f"{reference.citation} {reference.caveat}"
    for chapter in record.chapters:
        yield "a heading", chapter.title
        if chapter.method:
            yield "the method of a chapter", chapter.method
        for section in chapter.sections:
            yield "a heading", section.title
            for block in section.blocks:
                if isinstance(block, TextBlock):
                    yield "a paragraph", block.text
                elif isinstance(block, ListBlock):
                    for position, item in enumerate(block.items, start=1):
                        yield f"entry {position} of a list", item
                elif isinstance(block, TableBlock):
                    yield from _of_table(block)
                elif isinstance(block, FigureBlock | LookupsBlock):
                    yield block.id, block.caption


def _of_variant(variant: Variant) -> Iterator[tuple[str, str]]:
    yield from (("the conclusion", each) for each in variant.conclusion)
    yield "the task", variant.task
    if variant.outcome:
        yield "the outcome", variant.outcome
    for name, side in (variant.sides or {}).items():
        yield f"the stream of {name}", f"{side.stream}, {side.state}"
    yield from (("an assumption", each) for each in variant.assumptions)
    for check in variant.checks:
        for text in (check.label, check.quantity, check.found, check.limit, check.message or ""):
            yield f"the check {check.name}", text
        if check.remedy:
            yield f"the remedy of {check.name}", check.remedy.text
    for note in variant.notes or ():
        for text in (note.label, note.quantity, note.found, note.limit, note.message):
            yield f"the note {note.name}", text
    for unchecked in variant.not_checked:
        yield f"the check {unchecked.name}", f"{unchecked.label}: {unchecked.reason}"
    for claim in variant.claims:
        words = (claim.verdict, claim.shown, claim.shown_retraced, claim.difference)
        yield f"the claim {claim.name}", ", ".join(words)
    for entry in variant.inputs:
        yield f"the input {entry.name}", entry.label
        if entry.table:
            yield from _of_table(entry.table)
    for name, result in variant.results.items():
        yield f"the name of {name}", f"{result.label}, {result.symbol}, {result.shown_unit}"
    for step in variant.steps:
        yield f"the step {step.name}", step.text
        yield f"the unit of {step.name}", step.printed_unit
    for table in variant.iterations:
        yield from _of_table(table)


def _of_table(table: TableBlock) -> Iterator[tuple[str, str]]:
    for row in ([table.caption], table.head, *table.rows):
        yield table.id, " | ".join(row)


def _drawings(record: Record) -> Iterator[tuple[str, dict[str, Any]]]:
    for variant in record.variants:
        if variant.construction:
            yield f"the drawing of {variant.name}", variant.construction.model_dump()
    for variant_name, block in record.blocks():
        if isinstance(block, FigureBlock):
            where = f" of {variant_name}" if variant_name else ""
            yield f"{block.id}{where}", block.model_dump(mode="json")["data"]
