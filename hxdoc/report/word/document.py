"""Sets the chapters of a report as a Word file."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from typing import Any

import docx
import pypdfium2
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.shared import Mm, Pt

from hxdoc.design.image import SVG, media_type
from hxdoc.report.context import plain
from hxdoc.report.document import Report
from hxdoc.report.figure_pages import Figures
from hxdoc.report.parts import (
    Chapter,
    Datasheet,
    DrawingSheet,
    Figure,
    Heading,
    Items,
    Part,
    Step,
    Table,
    Text,
)
from hxdoc.report.typeset import typeset_sheets
from hxdoc.report.word import styles
from hxdoc.report.word.prose import Prose, add_field, add_field_mark, add_run
from hxdoc.report.word.tables import Tables
from hxdoc.review.stored import ROLES

_FIGURE_DPI, _SHEET_DPI = 250, 200
_SHEET_WIDTH = 340.0  # mm: an A3 sheet within the margins of one
_UNDATED = "1980-01-01"


def as_docx(report: Report) -> bytes:
    """With native equations and real styles. It carries no record, and cannot be verified."""
    writer = _Writer(report)
    writer.cover()
    if not report.is_short:
        writer.contents()
    for chapter in report.chapters:
        writer.chapter(chapter)
    return writer.saved()


def _pictures(pdf: bytes, dots_per_inch: int) -> Iterator[tuple[io.BytesIO, float]]:
    """Each page as a PNG, with its width in points."""
    pages = pypdfium2.PdfDocument(pdf)
    try:
        for page in pages:
            content = io.BytesIO()
            page.render(scale=dots_per_inch / 72).to_pil().save(content, "PNG")
            yield content, page.get_width()
    finally:
        pages.close()


class _Writer:
    def __init__(self, report: Report) -> None:
        self._report, self._context = report, report.context
        self._facts = facts = report.context.record.document
        self._document: Any = docx.Document()
        styles.define(self._document, facts.language)
        styles.set_page(self._document.sections[0], facts.paper)
        self._prose = Prose(self._context.links)
        self._tables = Tables(self._document, self._prose)
        drawn = Figures(report.figures, facts).as_pdf()
        sheets = typeset_sheets([each.svg for each in report.sheets]) if report.sheets else b""
        self._figures = list(_pictures(drawn, _FIGURE_DPI)) if drawn else []
        self._sheets = list(_pictures(sheets, _SHEET_DPI)) if sheets else []
        self._margins()

    def _paragraph(self, style: str, text: Text | str = "") -> Any:
        paragraph = self._tables.styled(self._document.add_paragraph(), style)
        self._prose.write(paragraph, text if isinstance(text, Text) else plain(text))
        return paragraph

    def _margins(self) -> None:
        facts, word, section = self._facts, self._context.word, self._document.sections[0]
        add_run(
            section.header.paragraphs[0], self._report.reprint_notice or facts.title, italic=True
        )
        stops = self._document.styles["Footer"].paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Mm(styles.TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
        footer, none = section.footer.paragraphs[0], word("none")
        issue = f"{word('number')} {facts.number or none}\N{EM SPACE}"
        issue += f"{word('revision')} {facts.revision or none}"
        add_run(footer, f"{issue}\t{word('page')} ")
        add_field(footer, "PAGE", "1")

    def cover(self) -> None:
        facts, context, record = self._facts, self._context, self._context.record
        logo = self._report.logo_file
        if logo and media_type(logo) != SVG:
            self._paragraph("Figure").add_run().add_picture(io.BytesIO(logo), height=Mm(22))
        self._paragraph("Subtitle", context.word("subtitle")).paragraph_format.space_before = Mm(30)
        self._paragraph("Title", facts.title)
        if facts.project:
            self._paragraph("Subtitle", facts.project)
        verdict = record.verdict_key()
        self._paragraph(
            "Heading 3", context.word(f"verdict.{verdict}")
        ).paragraph_format.space_before = Mm(20)
        self._paragraph("Normal", context.word(f"verdict_text.{verdict}"))
        self._paragraph("Range", context.word("word_copy", sha256=self._report.sha256))
        self._title_block()

    def _title_block(self) -> None:
        facts, word = self._facts, self._context.word

        def day(date: str | None) -> str:
            return self._context.catalog.date(date) if date else ""

        if facts.revisions:
            rows = [[word(each) for each in ("revision", "date", "description", "by")]]
            rows += [
                [each.revision, day(each.date), each.description, each.by]
                for each in facts.revisions
            ]
            self._tables.form([[plain(cell) for cell in row] for row in rows], "Table Text")
        self._paragraph("Normal")
        boxes = [
            [word(role) for role in ROLES],
            [getattr(facts, f"{role}_by") or "" for role in ROLES],
            [word(each) for each in ("number", "revision", "date")],
            [facts.number or "", facts.revision or "", day(facts.date)],
        ]
        self._tables.form([[plain(cell) for cell in row] for row in boxes], "Table Text")

    def contents(self) -> None:
        """A field, to which Word adds the page numbers when it is updated."""
        title = self._paragraph("Title", self._context.word("contents"))
        title.paragraph_format.page_break_before = True
        paragraph = None
        for chapter in self._report.chapters:
            is_first, paragraph = paragraph is None, self._paragraph("toc 1")
            if is_first:
                add_field_mark(paragraph, "begin", r'TOC \o "1-2" \h \z')
            self._prose.link(paragraph, chapter.anchor, _numbered(chapter.number, chapter.title))
        add_field_mark(paragraph, "end")

    def chapter(self, chapter: Chapter) -> None:
        if chapter.anchor == "drawings":
            styles.set_page(self._document.add_section(), "A3 across", 40)
        heading = self._paragraph("Heading 1", _numbered(chapter.number, chapter.title))
        self._prose.mark(heading, chapter.anchor)
        if chapter.anchor in ("summary", "datasheets") or (
            chapter.number == "1" and not self._report.is_short
        ):
            heading.paragraph_format.page_break_before = True
        for position, part in enumerate(chapter.parts):
            self._part(part, is_first=not position)

    def _part(self, part: Part, *, is_first: bool) -> None:
        match part:
            case Heading():
                self._paragraph(
                    "Heading 2" if part.number else "Heading 3", _numbered(part.number, part.title)
                )
            case Text():
                self._paragraph("Normal", part)
            case Items():
                self._items(part)
            case Step():
                self._lead(part)
                self._tables.step(part)
                if part.ranges:
                    self._paragraph("Range", part.ranges)
            case Table():
                if part.label:
                    self._caption(part).paragraph_format.keep_with_next = True
                self._tables.results(part)
                self._paragraph("Data Sheet")  # or the next table would join this one
            case Figure():
                self._figure(part)
            case Datasheet() | DrawingSheet():
                self._paragraph(
                    "Heading 2", part.title
                ).paragraph_format.page_break_before = not is_first
                self._sheet(part)

    def _figure(self, figure: Figure) -> None:
        content, width = self._figures.pop(0)
        frame = self._paragraph("Figure").add_run().add_picture(content, width=Pt(width))._inline
        # LibreOffice would leave room on both sides, and push the picture over the margin.
        frame.attrib.update({"distL": "0", "distR": "0"})
        caption = self._caption(figure)
        caption.alignment = WD_ALIGN_PARAGRAPH.CENTER
        frame.docPr.set("descr", caption.text)

    def _lead(self, step: Step) -> None:
        paragraph = self._paragraph("Step")
        for text, style in ((step.name, "Strong"), (step.remark, ""), (step.origins, "Origins")):
            if text.prose:
                self._prose.write_styled(paragraph, text, style)
                add_run(paragraph, " ")

    def _sheet(self, part: Datasheet | DrawingSheet) -> None:
        if isinstance(part, DrawingSheet):
            picture = self._paragraph("Data Sheet").add_run()
            picture.add_picture(self._sheets.pop(0)[0], width=Mm(0.9 * _SHEET_WIDTH))
            return
        for heading, rows in part.sections:
            self._paragraph("Table Head", heading)
            self._tables.form(rows)
        for remark in part.remarks:
            self._paragraph("Data Sheet", remark)

    def _items(self, items: Items) -> None:
        if items.style == "numbered":
            numbering = styles.new_numbering(self._document)
            for item in items.items:
                counted = self._paragraph("List Number", item)._p.pPr.get_or_add_numPr()
                counted.get_or_add_ilvl().val, counted.get_or_add_numId().val = 0, numbering
        elif items.style == "references":
            # The citations are fixed text, so Word must not count these anew.
            for number, item in enumerate(items.items, start=1):
                paragraph = self._paragraph("Numbered Entry", f"[{number}]\t")
                self._prose.write(paragraph, item)
                self._prose.mark(paragraph, f"reference-{number}")
        else:
            for item in items.items:
                self._paragraph("List Bullet", item)

    def _caption(self, part: Table | Figure) -> Any:
        paragraph = self._paragraph("Caption")
        self._prose.mark(paragraph, part.anchor)
        add_run(paragraph, f"{part.label}\N{EN SPACE}", bold=True)
        self._prose.write(paragraph, part.caption)
        return paragraph

    def saved(self) -> bytes:
        """The same record gives the same bytes."""
        facts, properties = self._facts, self._document.core_properties
        day = datetime.datetime.fromisoformat(max(facts.date or _UNDATED, _UNDATED))
        properties.title, properties.author = facts.title[:255], (facts.prepared_by or "")[:255]
        properties.created = properties.modified = day
        properties.comments = properties.last_modified_by = ""
        self._document.save(stamped := io.BytesIO())
        output = io.BytesIO()
        with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(output, "w") as target:
            for name in source.namelist():
                target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
        return output.getvalue()


def _numbered(number: str, title: str) -> str:
    return f"{number}\N{EN SPACE}{title}" if number else title
