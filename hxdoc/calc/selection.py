"""Which of a record's results and figures the summaries and the tables of results show."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from hxdoc.calc.ordering import merged_order
from hxdoc.calc.record import Chapter, FigureBlock, PairedRow, Record, Variant

_VARIANTS_ACROSS = 4


def side_by_side(variants: list[Variant]) -> Iterator[list[Variant]]:
    """As many at a time as fit across a page."""
    for start in range(0, len(variants), _VARIANTS_ACROSS):
        yield variants[start : start + _VARIANTS_ACROSS]


def summary_variants(record: Record) -> list[Variant]:
    """The first that fit across a page, with the recommended one always among them."""
    shown, leading = record.variants[:_VARIANTS_ACROSS], record.leading_variant
    # A report of 0.1.0 shows the first ones whatever it recommends, and is still read so.
    if not record.counts_met_checks or any(each is leading for each in shown):
        return shown
    return [*shown[:-1], leading]


def rows_of(names: Iterable[str], shown: Sequence[Variant]) -> list[PairedRow]:
    """A row for each of these results that any of the variants has."""
    rows = []
    for name in names:
        if having := [variant for variant in shown if name in variant.results]:
            first, found = having[0].results[name], {each.name: name for each in having}
            rows.append(
                PairedRow(
                    label=first.label, symbol=first.symbol, unit=first.shown_unit, names=found
                )
            )
    return rows


def closing_variants(record: Record, chapter: Chapter) -> list[Variant]:
    """Those whose results stand side by side at the end of a chapter."""
    if any(section.variant for section in chapter.sections):
        return [v for v in record.variants if v.results.keys() & (chapter.results or ())]
    return [record.variant(chapter.variant)]


def listed_rows(
    record: Record, listed: Literal["headline", "compared"], shown: list[Variant]
) -> list[PairedRow]:
    """The rows of the summary or of the comparison that any of the variants `shown` has."""
    if record.comparison:
        paired: list[PairedRow] = getattr(record.comparison, listed)
        return [row for row in paired if any(each.name in row.names for each in shown)]
    listing = shown if listed == "headline" else record.variants
    return rows_of(merged_order([getattr(variant, listed) for variant in listing]), shown)


def summary_rows(record: Record, shown: list[Variant]) -> list[PairedRow]:
    """The main dimensions, and then the main results."""
    results = listed_rows(record, "headline", shown)
    if not record.comparison:
        names = merged_order([variant.dimensions or [] for variant in shown])
        return rows_of(names, shown) + [
            row for row in results if not set(row.names.values()) & set(names)
        ]
    listed = {name for row in results for name in row.names.values()}
    # One name may mean another thing in another kind.
    own = (rows_of((n for n in v.dimensions or () if n not in listed), [v]) for v in shown)
    return [*(row for rows in own for row in rows), *results]


def first_figure(record: Record, variant: Variant, wanted: Sequence[str]) -> FigureBlock | None:
    """Of the variant's figures, the one whose kind of drawing comes first in `wanted`."""
    ours = (block for owner, block in record.blocks() if owner in (None, variant.name))
    figures = (each for each in ours if each.type == "figure" and each.figure in wanted)
    return min(figures, key=lambda each: wanted.index(each.figure), default=None)
