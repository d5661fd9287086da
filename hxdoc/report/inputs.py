"""The chapters on what the calculation starts from."""

import re
from collections.abc import Sequence

from hxdoc.calc import prose, record
from hxdoc.calc.ordering import merged_order
from hxdoc.calc.prose import capitalised
from hxdoc.report.calculation import data_table
from hxdoc.report.context import Context, plain
from hxdoc.report.links import Target
from hxdoc.report.parts import Chapter, Items, Row, Table, Text


def inputs_chapter(context: Context, number: int) -> Chapter:
    """Tables of the shared inputs and of each variant's own, which steps can then link to."""
    chapter = context.chapter("inputs", number)
    source = context.record
    if source.document.purpose:
        chapter.parts.append(plain(source.document.purpose, "typed"))
    chapter.parts.append(context.text("inputs_intro"))
    if source.design.overrides:
        overrides = "; ".join(source.design.overrides)
        chapter.parts.append(context.text("inputs_overridden", overrides=overrides))

    first = context.variants[0]
    shared = [
        each for each in first.inputs if all(each in other.inputs for other in context.variants)
    ]
    everyone = [variant.name for variant in context.variants]
    groups: dict[str, list[record.Input]] = {}
    for entry in shared:
        groups.setdefault(_group_of(entry.name), []).append(entry)
    for group, entries in groups.items():
        caption = context.text(
            "inputs_caption", group=context.catalog_of(first).text(f"group.{group}")
        )
        chapter.parts.append(_table(context, chapter, caption, entries, first, everyone))
        chapter.parts += _own_tables(context, chapter, entries, None)
    for variant in context.variants:
        if own := [each for each in variant.inputs if each not in shared]:
            caption = context.text("variant_inputs_caption", name=variant.name)
            chapter.parts.append(_table(context, chapter, caption, own, variant, [variant.name]))
            chapter.parts += _own_tables(context, chapter, own, variant.name)
    return chapter


def _group_of(name: str) -> str:
    """The table of the design file that holds this input, such as `hot` or `section.2`."""
    table, *keys = name.split(".")
    if not keys:
        return "given"
    return f"{table}.{keys[0]}" if keys[0].isdigit() else table


def _own_tables(
    context: Context, chapter: Chapter, entries: Sequence[record.Input], variant: str | None
) -> list[Table]:
    """Of the inputs that are tables themselves, such as a heat curve."""
    blocks = (entry.table for entry in entries if entry.table)
    return [data_table(context, chapter.number, each, variant, each.caption) for each in blocks]


def _table(
    context: Context,
    chapter: Chapter,
    caption: Text,
    entries: Sequence[record.Input],
    variant: record.Variant,
    holds_for: Sequence[str],
) -> Table:
    columns = [
        context.column("quantity", "wide"),
        context.column("symbol", "symbol"),
        context.column("as_given", "given"),
        context.column("in_equations", "amount"),
    ]
    table = context.table(chapter.number, caption, columns, [])
    for position, entry in enumerate(entries, start=1):
        anchor = f"{table.anchor}-row-{position}"
        context.links.add(entry.name, Target(anchor, table.label), holds_for)
        remarks = [context.word("default")] if entry.default else []
        if not entry.used:
            remarks.append(context.word("unused"))
        result = variant.results.get(entry.name) if entry.si else None
        cells = [
            plain(capitalised(entry.label)),
            Text(f"${result.symbol}$" if result else ""),
            Text(
                _as_given(context, entry, result) + (f" ({', '.join(remarks)})" if remarks else "")
            ),
            Text(prose.amount(entry.si, entry.si_unit or "") if entry.si else ""),
        ]
        table.rows.append(Row(cells, anchor))
    return table


def _as_given(context: Context, entry: record.Input, result: record.Result | None) -> str:
    catalog = context.catalog
    is_own_text = entry.name.endswith((".name", ".branch", ".group", ".variant", ".design"))
    text = entry.typed if is_own_text else catalog.choice(entry.typed)
    if result and catalog.decimal_mark == ",":
        text = "±".join(map(_with_comma, text.split("±")))
    if result and catalog.units != "SI" and not text.endswith(result.shown_unit):
        return f"{prose.escape(text)} = {prose.amount(result.shown, result.shown_unit)}"
    return prose.escape(text)


def _with_comma(text: str) -> str:
    """Not "1.500", which may have been fifteen hundred."""
    is_decimal = re.fullmatch(r"[^.,]*(\b0\.|\d\.(?!\d{3}\b))\d[^.,]*", text)
    return text.replace(".", ",") if is_decimal else text


def _assumption(context: Context, text: str) -> Text:
    """Where kinds differ, one that does not hold for all variants names those that it holds for."""
    names = [variant.name for variant in context.variants if text in variant.assumptions]
    if not context.record.comparison or len(names) == len(context.variants):
        return Text(text)
    words = {"names": context.quoted(names), "text": prose.Markup(text)}
    return Text(context.catalog.prose("compared.only_for", **words), names[0])


def assumptions_chapter(context: Context, number: int) -> Chapter:
    """hxdoc's assumptions, the user's, and the report's conventions."""
    chapter = context.chapter("assumptions", number)
    assumptions = merged_order([variant.assumptions for variant in context.variants])
    if assumptions:
        chapter.parts += [
            context.text("assumptions_intro"),
            Items([_assumption(context, each) for each in assumptions], "numbered"),
        ]
    if own := context.record.document.assumptions:
        chapter.parts += [context.text("own_assumptions"), Items([plain(each) for each in own])]
    chapter.parts.append(context.text("conventions"))
    if context.catalog.units == "US":
        chapter.parts.append(context.text("conventions_us"))
    return chapter
