"""The whole report, from the record alone."""

import itertools
from collections.abc import Callable, Mapping
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import hxdoc
from hxdoc.calc.record import Place, Record
from hxdoc.design.image import data_address, media_type
from hxdoc.report import back_matter, brief, glyphs, inputs, revision, templating, verdicts
from hxdoc.report.audit import audit_chapter
from hxdoc.report.calculation import calculation_chapter
from hxdoc.report.check_sheet import check_sheet_chapter
from hxdoc.report.context import Context
from hxdoc.report.parts import (
    Chapter,
    Datasheet,
    DrawingSheet,
    Figure,
    Heading,
    Step,
    SymbolRows,
    Table,
)
from hxdoc.report.summary import summary_chapter
from hxdoc.report.toolchain import TYPESETTING_LIBRARIES
from hxdoc.review.checklist import Review

_SYMBOLS_IN_A_PIECE = 6
_SHORT_STEPS = 25  # so few need no contents, and no page of their own for the summary
_LONGEST_VERSION = 24
_ENTRIES_IN_ONE_COLUMN, _ENTRIES_ON_A_PAGE = 50, 110


class _Entry(NamedTuple):
    level: str
    anchor: str
    number: str
    title: str


class Report:
    """`review` is printed as a check sheet, and what differs from `since` is marked.

    `files` are those that the design refers to. A file in `templates` takes the place of hxdoc's.
    A `reprint` is set from a stored record: it says so throughout, and takes no signatures.
    `in_full` overrules a record that asks for the brief form.
    """

    def __init__(
        self,
        record: Record,
        review: Review | None = None,
        since: Record | None = None,
        files: Mapping[str, bytes] | None = None,
        templates: Path | None = None,
        *,
        reprint: bool = False,
        in_full: bool = False,
    ) -> None:
        self.record, self.review, self.since = record, review, since
        self.files = files or {}
        self.templates, self.reprint = templates, reprint
        self.warning = glyphs.warning(record, review, since)
        self.sha256 = record.sha256()
        is_reviewed = bool(review and review.record_sha256 == self.sha256)
        record = glyphs.printable(record)
        review, since = review and glyphs.printable(review), since and glyphs.printable(since)
        self.context = Context(record)
        self.is_brief = self.context.is_brief = bool(record.document.detail) and not in_full
        self.chapters = _chapters(self.context, review, since, is_reviewed, reprint)
        if self.is_brief:
            self.chapters = brief.in_brief(self.context, self.chapters)
            self.context.links.printed = set(brief.anchors_in(self.chapters))
        self._changed = revision.changed_anchors(self.context, since) if since else set()
        parts = [part for chapter in self.chapters for part in chapter.parts]
        self.steps = [part for part in parts if isinstance(part, Step)]
        self.is_short = self.is_brief or (
            len(self.steps) <= _SHORT_STEPS and not self.context.has_variants
        )
        symbols = next(
            (part.rows for part in parts if isinstance(part, Table) and not part.label), []
        )
        self.symbol_rows = [
            SymbolRows(f"symbols-{start}", symbols[start : start + _SYMBOLS_IN_A_PIECE])
            for start in range(0, len(symbols), _SYMBOLS_IN_A_PIECE)
        ]
        self.figures = [part for part in parts if isinstance(part, Figure)]
        self.sheets = [part for part in parts if isinstance(part, DrawingSheet)]
        self.datasheets = [part for part in parts if isinstance(part, Datasheet)]

    def in_full(self) -> "Report":
        """The same report with all its working."""
        if not self.is_brief:
            return self
        given = self.record, self.review, self.since, self.files, self.templates
        return Report(*given, reprint=self.reprint, in_full=True)

    @property
    def reprint_notice(self) -> str | None:
        """The line that each page and file of a reprint bears."""
        if not self.reprint:
            return None
        return self.context.word("reprint_notice", **self._versions())

    def _versions(self) -> dict[str, str]:
        then = self.context.record.software["hxdoc"][:_LONGEST_VERSION]
        return {"then": " ".join(then.split()), "now": hxdoc.__version__}

    @property
    def logo_file(self) -> bytes | None:
        """None if the design names no logo, or if a bare record came without it."""
        return self.files.get(self.record.document.logo or "")

    @cached_property
    def logo(self) -> str | None:
        """As a data address, so that neither report reads a file for it."""
        content = self.logo_file
        return data_address(content, str(media_type(content))) if content else None

    def render(self, template: str, **more: object) -> str:
        """Fills a template with the report and with `more`."""
        context = self.context
        data = {
            "record": context.record,
            "document": context.record.document,
            "chapters": self.chapters,
            "contents": _contents(self.chapters),
            "is_short": self.is_short,
            "changed": self._changed,
            "logo": self.logo,
            "reprint": self._versions() if self.reprint else None,
        }
        functions: dict[str, Callable[..., str]] = {
            "word": context.word,
            "date": context.catalog.date,
        }
        filters = {"prose": context.links.html}
        return templating.fill(template, self.templates, data | more, functions, filters)


def _contents(chapters: list[Chapter]) -> list[list[_Entry]]:
    """One page, in one column or two. If even that is too little, it lists only the chapters.

    An appendix is short enough to do without its sections.
    """
    entries = []
    for chapter in chapters:
        entries.append(_Entry("chapter", chapter.anchor, chapter.number, chapter.title))
        entries += [
            _Entry("section", f"section-{part.number}", part.number, part.title)
            for part in chapter.parts
            if isinstance(part, Heading) and part.number and chapter.number.isdigit()
        ]
    if len(entries) > _ENTRIES_ON_A_PAGE:
        entries = [entry for entry in entries if entry.level == "chapter"]
    if not _ENTRIES_IN_ONE_COLUMN < len(entries) <= _ENTRIES_ON_A_PAGE:
        return [entries]
    middle = (len(entries) + 1) // 2
    if entries[middle - 1].level == "chapter":  # it goes with its sections
        middle -= 1
    return [entries[:middle], entries[middle:]]


def _chapters(
    context: Context,
    review: Review | None,
    since: Record | None,
    is_reviewed: bool,
    is_reprint: bool,
) -> list[Chapter]:
    record = context.record
    taken = {chapter.number for chapter in record.chapters}
    numbers = (number for number in itertools.count(1) if str(number) not in taken)

    def placed(place: Place | None) -> list[Chapter]:
        chapters = (each for each in record.chapters if each.place == place)
        return [calculation_chapter(context, each) for each in chapters]

    # The inputs come first, since every step needs the numbers of their tables.
    body = [inputs.inputs_chapter(context, next(numbers))]
    body += [inputs.assumptions_chapter(context, next(numbers)), *placed(None)]
    checks = verdicts.checks_chapter(context, next(numbers))
    comparison = (
        verdicts.comparison_chapter(context, next(numbers)) if context.has_variants else None
    )
    audit = audit_chapter(context, next(numbers), record.audit) if record.audit else None
    software = record.software | {name: version(name) for name in TYPESETTING_LIBRARIES}
    chapters = [
        summary_chapter(context, checks, comparison),
        revision.changes_chapter(context, since) if since else None,
        *placed("introduction"),
        *body,
        checks,
        comparison,
        audit,
        *placed("discussion"),
        verdicts.conclusion_chapter(context, next(numbers), checks),
        back_matter.nomenclature_chapter(context),
        back_matter.references_chapter(context) if record.references else None,
        *placed("appendix"),
        back_matter.appendix_chapter(context, software, is_reprint),
        check_sheet_chapter(context, review, is_reviewed) if review else None,
        back_matter.datasheets_chapter(context),
        back_matter.drawings_chapter(context),
    ]
    return [chapter for chapter in chapters if chapter]
