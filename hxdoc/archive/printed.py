"""What the pages of a record must say, whichever release set them.

Stored reports are read by this, so it follows no later change of layout or wording: it may only
learn further forms beside the ones that it knows.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from hxdoc.archive.page_text import Link
from hxdoc.calc import prose, selection
from hxdoc.calc.catalog import Catalog, load_catalog
from hxdoc.calc.ordering import merged_order
from hxdoc.calc.record import (
    Input,
    ListBlock,
    LookupsBlock,
    PairedRow,
    Record,
    Result,
    Step,
    TableBlock,
    TextBlock,
    Variant,
)
from hxdoc.report import maths, notation
from hxdoc.review.checklist import printed_steps
from hxdoc.review.stored import ROLES
from hxdoc.review.written import is_written

Cells: TypeAlias = list[str | Link]
VERDICTS = ("pass", "warn", "fail", "claims", "unchecked")


@dataclass(frozen=True)
class Passage:
    """A heading of the first page, a table's row or a sentence. `name` is for messages."""

    name: str
    cells: Cells
    form: Literal["heading", "row", "sentence"] = "row"


def equations(record: Record) -> dict[str, list[Cells]]:
    """By number, each way in which a step may be set. Look-ups in a table are rows instead."""
    tabulated = {step.number for _, step in _tabulated(record)}
    found = {}
    for step, variant, _ in [] if record.document.detail else printed_steps(record):
        if step.number not in tabulated:
            equation = maths.equation_of(step, variant.results)
            layouts = itertools.product(*((form.stacked, form.flat) for form in equation.forms))
            found[step.number] = [
                _equated([equation.left, *forms, *equation.results]) for forms in layouts
            ]
    return found


def _equated(sides: Sequence[maths.Row]) -> Cells:
    cells: Cells = [cell for side in sides for cell in ("=", *_spelled(side))]
    return cells[1:]


def _spelled(row: maths.Row) -> Iterator[str]:
    """In the order in which Typst paints: a power before a subscript."""
    for item in row:
        match item:
            case notation.Symbol():
                yield from (item.prefix + item.base, item.power, item.subscript)
            case maths.Power(notation.Symbol() as base, exponent):
                yield from (base.prefix + base.base, *_spelled(exponent), base.subscript)
            case maths.Power(base, exponent):
                yield from _spelled([base, *exponent])
            case maths.Fraction(above, below):
                yield from _spelled([*above, *below])
            case maths.Root(inside) | maths.Fenced(inside):
                yield from _spelled(inside)
            case _:
                yield item.text


def headline(record: Record, verdict: str) -> str:
    """The words in which the cover of this record would give a verdict."""
    return _catalog(record).text(f"report.verdict.{verdict}")


def passages(record: Record) -> list[list[Passage]]:
    """In groups, each of which stands on the pages in its own order."""
    writer = _Writer(record)
    groups = [
        writer.cover(),
        writer.summary(),
        *writer.inputs(),
        *writer.tables(),
        writer.checks(),
        *writer.warnings(),
        writer.comparison(),
        *writer.bases(),
        writer.recommendation(),
    ]
    if record.document.detail:
        groups.append(writer.main_results())
    else:
        groups += [writer.look_ups(), writer.closing_results(), writer.conclusion()]
        groups += writer.written()
        groups.append(writer.recommendation())  # the conclusion repeats the summary's
    return [list(group) for group in groups]


def _catalog(record: Record) -> Catalog:
    return load_catalog(record.document.language, record.kind, record.document.units)


def _tabulated(record: Record) -> Iterator[tuple[Variant, Step]]:
    for owner, block in record.blocks():
        if isinstance(block, LookupsBlock):
            variant = record.variant(owner)
            steps = {step.name: step for step in variant.steps}
            yield from ((variant, steps[name]) for name in block.names)


def _number(text: str, *, spell_out: bool = True) -> Cells:
    return [*notation.in_prose(text, spell_out=spell_out)]


def _stated(result: Result) -> Cells:
    number, *uncertainty = result.stated()
    return [*_number(number), *(cell for each in uncertainty for cell in ("±", *_number(each)))]


def _symbol(text: str) -> Cells:
    symbol = notation.read_symbol(text)
    return [symbol.prefix + symbol.base, symbol.subscript, symbol.power]


def _words(*texts: str) -> Cells:
    """Each text of prose as one cell, parted only where it has a link."""
    cells: Cells = []
    for text in texts:
        run = ""
        for token in prose.tokens(text):
            if token.kind in ("link", "citation"):
                cells += [run, Link.ANY]
                run = ""
            elif token.kind == "text":
                run += token.text
            else:
                parts = _symbol(token.text) if token.kind == "symbol" else _number(token.text)
                run += "".join(map(str, parts))
        cells.append(run)
    return cells


class _Writer:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._variants = record.variants
        self._catalog = _catalog(record)

    def _word(self, key: str) -> str:
        return self._catalog.text(f"report.{key}")

    def _of(self, variant: Variant) -> str:
        return f" of {variant.name}" if len(self._variants) > 1 else ""

    def _date(self, date: str | None) -> str:
        return self._catalog.date(date) if date else ""

    def cover(self) -> Iterator[Passage]:
        record, document = self._record, self._record.document
        yield Passage("the title", [document.title], "heading")
        yield Passage("the project", [document.project or ""], "heading")
        yield Passage("the verdict", [headline(record, record.verdict_key())], "heading")
        for each in document.revisions:
            cells: Cells = [each.revision, self._date(each.date), each.description, each.by]
            yield Passage(f"revision {each.revision} in the title block", cells)
        boxes: Cells = []
        for role in ROLES:
            name = getattr(document, f"{role}_by") or ""
            boxes += [self._word(role), name, self._word("signature")]
        yield Passage("the names in the title block", boxes)
        yield Passage(
            "the number, revision and date in the title block",
            [
                *(self._word("number"), document.number or ""),
                *(self._word("revision"), document.revision or ""),
                *(self._word("date"), self._date(document.date)),
            ],
        )

    def summary(self) -> Iterator[Passage]:
        shown = selection.summary_variants(self._record)
        if outcome := self._record.leading_variant.outcome:
            yield Passage("the outcome in the summary", _words(outcome), "sentence")
        yield from self._paired(shown, selection.summary_rows(self._record, shown), "the summary")
        statuses = [
            {each.label: each.status for each in v.checks if each.binding and not each.is_claim}
            for v in shown
        ]
        for label in merged_order([list(each) for each in statuses]):
            if self._record.counts_met_checks and all(x.get(label) != "fail" for x in statuses):
                continue
            words = [self._word(f"status.{each[label]}") for each in statuses if label in each]
            yield Passage(f"“{prose.plain(label)}” in the summary", [*_words(label), *words])
        if any(variant.checks or variant.not_checked for variant in shown):
            yield self._verdicts(shown, "the summary")

    def comparison(self) -> Iterator[Passage]:
        if len(self._variants) > 1:
            for shown in selection.side_by_side(self._variants):
                yield from self._paired(
                    shown, selection.listed_rows(self._record, "compared", shown), "the comparison"
                )
                yield self._verdicts(shown, "the comparison")

    def closing_results(self) -> Iterator[Passage]:
        for chapter in (each for each in self._record.chapters if each.results):
            key = "appendix_results" if chapter.place == "appendix" else "chapter_results"
            caption = self._catalog.text(f"report.{key}", chapter=chapter.number)
            place = f"the results of chapter {chapter.number}"
            variants = selection.closing_variants(self._record, chapter)
            numbers = {step.name: step.number for step in variants[0].steps}
            for shown in selection.side_by_side(variants):
                yield Passage(place, [caption], "sentence")
                for name in chapter.results or ():
                    number = [numbers[name]] if len(variants) == 1 else []
                    for row in self._paired(shown, selection.rows_of([name], shown), place):
                        yield Passage(row.name, [*row.cells, *number])

    def _paired(self, shown: list[Variant], rows: list[PairedRow], place: str) -> Iterator[Passage]:
        for row in rows:
            if results := [v.results[row.names[v.name]] for v in shown if v.name in row.names]:
                cells = [prose.capitalised(row.label), *_symbol(row.symbol), row.unit]
                cells += [cell for each in results for cell in _stated(each)]
                name = f"the {row.label}" if self._record.comparison else min(row.names.values())
                yield Passage(f"{name} in {place}", cells)

    def bases(self) -> Iterator[list[Passage]]:
        for name, text in self._record.comparison.bases.items() if self._record.comparison else ():
            yield [Passage(f"the area that {name} refers to", _words(text), "sentence")]

    def _verdicts(self, shown: list[Variant], place: str) -> Passage:
        words = (self._word(f"status.{variant.verdict}") for variant in shown)
        return Passage(f"the verdict in {place}", [self._word("verdict"), *words])

    def inputs(self) -> Iterator[list[Passage]]:
        first, *others = self._variants
        shared = [each for each in first.inputs if all(each in other.inputs for other in others)]
        for entry in shared:
            yield [Passage(f"the input {entry.name}", self._input(entry, first))]
        yield [
            Passage(f"the input {entry.name}{self._of(variant)}", self._input(entry, variant))
            for variant in self._variants
            for entry in variant.inputs
            if entry not in shared
        ]

    def _input(self, entry: Input, variant: Variant) -> Cells:
        result = variant.results.get(entry.name) if entry.si else None
        is_own_text = entry.name.endswith((".name", ".branch", ".group", ".variant", ".design"))
        typed = entry.typed if is_own_text else self._catalog.choice(entry.typed)
        cells: Cells = [prose.capitalised(entry.label)]
        if result:
            cells += _symbol(result.symbol)
        cells.append(typed)
        if result and self._catalog.units != "SI" and not typed.endswith(result.shown_unit):
            cells += ["=", *_number(result.shown), result.shown_unit]
        if entry.default:
            cells.append(self._word("default"))
        if not entry.used:
            cells.append(self._word("unused"))
        if entry.si:
            cells += [*_number(entry.si), entry.si_unit or ""]
        return cells

    def look_ups(self) -> Iterator[Passage]:
        for variant, step in _tabulated(self._record):
            result = variant.results[step.name]
            cells = [prose.capitalised(result.label), *_symbol(result.symbol)]
            cells += [*_number(step.printed, spell_out=False), step.printed_unit]
            if self._catalog.units != "SI":
                cells += [*_number(result.shown), result.shown_unit]
            yield Passage(f"step ({step.number})", [*cells, step.number])

    def tables(self) -> Iterator[list[Passage]]:
        chapters = [] if self._record.document.detail else self._record.chapters
        sections = (section for chapter in chapters for section in chapter.sections)
        given = [entry.table for variant in self._variants for entry in variant.inputs]
        for block in (*given, *(block for section in sections for block in section.blocks)):
            if isinstance(block, TableBlock):
                yield [
                    Passage(f"row {number} of {block.id}", _words(*row))
                    for number, row in enumerate(block.rows, start=1)
                ]

    def checks(self) -> Iterator[Passage]:
        for variant in self._variants:
            listed = [each for each in variant.checks if not each.is_claim]
            for check in sorted(listed, key=lambda check: not check.binding):
                is_folded = check.step or check.remote
                is_listed = not is_folded and (check.binding or not self._record.document.detail)
                if is_listed or check.status != "pass":
                    cells = _words(check.label, check.found, check.limit)
                    cells.append(self._word(f"status.{check.status}"))
                    yield Passage(f"the check {check.name}{self._of(variant)}", cells)

    def warnings(self) -> Iterator[list[Passage]]:
        checks = (check for variant in self._variants for check in variant.checks)
        names = {each.message: each.name for each in checks if each.message and not each.is_claim}
        names |= {each.message: each.name for v in self._variants for each in v.notes or ()}
        remedies = (check for variant in self._variants for check in variant.checks)
        names |= {each.remedy.text: each.name for each in remedies if each.remedy}
        for message, name in names.items():
            yield [Passage(f"the message of the check {name}", _words(message), "sentence")]

    def conclusion(self) -> Iterator[Passage]:
        for variant in self._variants:
            for sentence in filter(None, [variant.outcome, *variant.conclusion]):
                yield Passage(f"the conclusion{self._of(variant)}", _words(sentence), "sentence")

    def written(self) -> Iterator[list[Passage]]:
        for chapter in filter(is_written, self._record.chapters):
            texts = []
            for block in (block for section in chapter.sections for block in section.blocks):
                if isinstance(block, TextBlock):
                    texts.append(block.text)
                elif isinstance(block, ListBlock):
                    texts += block.items
            name = f"a paragraph of chapter {chapter.number}"
            yield [Passage(name, _words(text), "sentence") for text in texts]

    def main_results(self) -> Iterator[Passage]:
        if len(self._variants) == 1:
            rows = selection.listed_rows(self._record, "compared", self._variants)
            yield from self._paired(self._variants, rows, "the main results")

    def recommendation(self) -> Iterator[Passage]:
        if recommendation := self._record.recommendation:
            yield Passage("the recommendation", _words(recommendation.text), "sentence")
