"""The summary: the unit, its main figures, how it is judged and what to do about it."""

from collections.abc import Sequence

from hxdoc.calc import record, selection
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.ordering import merged_order
from hxdoc.figures.drawings.elevation import elevation_of
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Chapter, Figure, Heading, Items, Part, Row, Table, Text
from hxdoc.report.results import results_table
from hxdoc.report.verdicts import (
    bases_of,
    binding_checks,
    findings_of,
    verdict_row,
)

_MOST_FINDINGS = 8
# The figures that can stand for a unit, the most telling first.
_SKETCHES = ("air_cooler", "finned_bank", "plate", "double_pipe", "channel", "vessel", "schematic")


def summary_chapter(context: Context, checks: Chapter, comparison: Chapter | None) -> Chapter:
    """It refers to these two chapters by their numbers."""
    chapter = context.chapter("summary")
    letter = context.word("summary_letter")
    shown = selection.summary_variants(context.record)
    first = shown[0]
    is_common = all(variant.task == first.task for variant in context.variants)
    if first.task:
        chapter.parts.append(
            Text(first.task, first.name) if is_common else context.of_variant(first, first.task)
        )
    leading = context.record.leading_variant
    if recommendation := context.record.recommendation:
        chapter.parts.append(Text(recommendation.text))
    chapter.parts += _outcome(context, leading) + _picture(context, letter, leading)
    chapter.parts += _findings(context, checks)
    rows = selection.summary_rows(context.record, shown)
    has_dimensions = any(variant.dimensions for variant in shown)
    caption = context.text("dimensions_and_results" if has_dimensions else "results_caption")
    chapter.parts.append(results_table(context, letter, caption, shown, rows))
    if any(variant.uncertain_inputs for variant in shown):
        chapter.parts.append(context.text("uncertainty_note"))
    chapter.parts += bases_of(context, shown)
    if comparison and len(shown) < len(context.variants):
        counts = {"shown": len(shown), "all": len(context.variants)}
        chapter.parts.append(context.text("more_variants", chapter=comparison.number, **counts))
    caption = context.text("summary_checks_caption", chapter=checks.number)
    if any(variant.checks or variant.not_checked for variant in shown):
        chapter.parts.append(_overview_of_checks(context, letter, caption, shown))
    if count := len({note.message for variant in context.variants for note in variant.notes or ()}):
        chapter.parts.append(context.text("notes_count", count=count, chapter=checks.number))
    return chapter


def _findings(context: Context, checks: Chapter) -> list[Part]:
    """They stand before the tables, so that the summary's first page has them."""
    if not (findings := findings_of(context, context.variants)):
        return []
    # Only advice gives way to keep the summary short; no failure or range ever does.
    room = max(_MOST_FINDINGS, sum(each.style != "advice" for each in findings))
    parts: list[Part] = [Heading(context.word("findings")), Items(findings[:room])]
    if (more := len(findings) - room) > 0:
        parts.append(context.text("more_findings", count=more, chapter=checks.number))
    return [*parts, Heading(context.word("main_results"))]


def _outcome(context: Context, variant: record.Variant) -> list[Text]:
    return [context.of_variant(variant, variant.outcome)] if variant.outcome else []


def sketch_of(
    source: record.Record, variant: record.Variant, catalog: Catalog
) -> record.FigureBlock | None:
    """A section through a shell-and-tube unit, or else the sketch from the calculation."""
    if not variant.construction:
        return selection.first_figure(source, variant, _SKETCHES)
    caption, data = catalog.text("report.elevation"), elevation_of(variant, catalog)
    return record.FigureBlock(id="", figure="elevation", caption=caption, data=data)


def _picture(context: Context, letter: str, variant: record.Variant) -> list[Figure]:
    if not (block := sketch_of(context.record, variant, context.catalog_of(variant))):
        return []
    anchor, label = context.links.number("figure", letter)
    caption = context.of_variant(variant, block.caption)
    return [Figure(anchor, label, caption, block, context.record.kind_of(variant), may_float=False)]


def _overview_of_checks(
    context: Context, chapter: str, caption: Text, variants: Sequence[record.Variant]
) -> Table:
    """The checks that fail, one by one, and a tally of each sort."""
    statuses = [binding_checks(context, variant) for variant in variants]
    labels = merged_order([list(each) for each in statuses])
    is_counted = context.record.counts_met_checks
    if is_counted:
        labels = [label for label in labels if any(each.get(label) == "fail" for each in statuses)]
    rows = [
        Row(
            [Text(label)]
            + [
                context.status(each[label]) if label in each else context.text("none")
                for each in statuses
            ]
        )
        for label in labels
    ]
    if is_counted and any(statuses):
        met = (_tally(context, list(each.values()), 0) for each in statuses)
        rows.insert(0, Row([context.text("requirements"), *met]))
    for key, of_range in (("advisory", False), ("ranges", True)):
        groups = [
            [c.status for c in variant.checks if not c.binding and bool(c.step) == of_range]
            for variant in variants
        ]
        noted = [sum(bool(each.step) == of_range for each in v.notes or ()) for v in variants]
        if any(groups) or any(noted):
            tallies = (_tally(context, *each) for each in zip(groups, noted, strict=True))
            rows.append(Row([context.text(key), *tallies]))
    if any(variant.not_checked for variant in variants):
        counts = (context.word("unchecked_count", count=len(v.not_checked)) for v in variants)
        rows.append(
            Row([context.text("unchecked"), *(plain(n, "status unchecked") for n in counts)])
        )
    rows.append(verdict_row(context, variants, 0))
    columns = [context.column("check", "wide"), *context.variant_columns(variants, "status")]
    return context.table(chapter, caption, columns, rows)


def _tally(context: Context, statuses: list[record.Status], noted: int) -> Text:
    words = context.word("ranges_met", met=statuses.count("pass"), all=len(statuses) + noted)
    return Text(words, style=f"status {record.worst(statuses)}")
