"""Tables of results, with the variants side by side."""

from collections.abc import Sequence
from dataclasses import replace

from hxdoc.calc import prose, record, selection
from hxdoc.calc.prose import capitalised
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Row, Table, Text


def results_table(
    context: Context,
    chapter: str,
    caption: Text,
    variants: Sequence[record.Variant],
    paired: Sequence[record.PairedRow],
    table_name: str = "",
) -> Table:
    """Each value links to its step."""
    rows = []
    for row in paired:
        values = [
            Text(_stated(variant.results[name]), variant.name, target=name)
            if (name := row.names.get(variant.name))
            else context.text("none")
            for variant in variants
        ]
        unit = plain(row.unit or context.word("none"))
        rows.append(Row([plain(capitalised(row.label)), Text(f"${row.symbol}$"), unit, *values]))
    columns = [
        context.column("quantity", "wide"),
        context.column("symbol", "symbol"),
        context.column("unit", "unit"),
        *context.variant_columns(variants),
    ]
    return context.table(chapter, caption, columns, rows, table_name)


def _stated(result: record.Result) -> str:
    return " ±\N{NO-BREAK SPACE}".join(map(prose.amount, result.stated()))


def closing_tables(context: Context, source: record.Chapter) -> list[Table]:
    """The results that a chapter of the calculation ends with."""
    key = "appendix_results" if source.place == "appendix" else "chapter_results"
    caption = context.text(key, chapter=source.number)
    variants, names = selection.closing_variants(context.record, source), source.results or []
    if len(variants) > 1:
        return [
            results_table(context, source.number, caption, group, selection.rows_of(names, group))
            for group in context.variant_groups(variants)
        ]
    rows = selection.rows_of(names, variants)
    table = results_table(context, source.number, caption, variants, rows)
    table.columns[-1], table.head[-1] = context.column("value", "number value")
    style, heading = context.column("equation", "reference")
    table.columns.append(style)
    table.head.append(heading)
    for row, name in zip(table.rows, names, strict=True):
        row.cells[-1] = replace(row.cells[-1], target=None)  # its number is the link
        row.cells.append(Text(f"[@{name}]", variants[0].name))
    return [table]
