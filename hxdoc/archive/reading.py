"""Holds the text of a report's pages against its record."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from hxdoc.archive import printed
from hxdoc.archive.page_text import Link, PageText, Span, condensed
from hxdoc.archive.printed import Cells, Passage
from hxdoc.calc.record import Record
from hxdoc.report import glyphs

_LONGEST_ROW = 200  # characters


@dataclass
class Reading:
    """A house style can explain what is `missing`, but nothing explains what is `contradicted`.

    `unread` is text that runs from right to left, which is not painted in its own order.
    """

    contradicted: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


def read_against(pages: PageText, record: Record) -> Reading:
    """All that the pages lack of the record, or say otherwise."""
    record = glyphs.printable(record)
    reader = _Reader(pages)
    for group in printed.passages(record):
        reader.seek_in_order(group)
    reader.seek_other_verdicts(record)
    reader.seek_steps(record)
    return reader.reading


class _Reader:
    def __init__(self, pages: PageText) -> None:
        self.reading = Reading()
        self._pages = pages
        self._first_page = pages.pages[0] if pages.pages else pages.whole
        # One place on the pages stands for one passage, so a true copy excuses no false one.
        self._taken: set[Span] = set()

    def seek_in_order(self, group: list[Passage]) -> None:
        start = 0
        for passage in group:
            text = "".join(cell for cell in passage.cells if cell is not Link.ANY)
            if any(unicodedata.bidirectional(each) in ("R", "AL") for each in text):
                self.reading.unread.append(f"{passage.name} runs from right to left")
            elif condensed(text):
                start = self._seek(passage, start)

    def _seek(self, passage: Passage, start: int) -> int:
        """Returns where the next passage may begin."""
        covered = None
        for spans in self._places(passage, start):
            if spans[0] in self._taken:
                continue
            is_seen = all(map(self._pages.is_plain_to_see, spans))
            if is_seen and (passage.form == "sentence" or self._pages.stands_alone(spans[0])):
                self._taken.add(spans[0])
                return spans[-1].end
            covered = covered or spans[0]
        if covered:
            self._note_covered(passage.name, covered)
        elif other := self._other_row(passage, start):
            page = self._pages.page_number(other)
            self.reading.contradicted.append(f"{passage.name} reads otherwise on page {page}")
        else:
            self.reading.missing.append(f"{passage.name} is not on the pages as the record has it")
        return start

    def _places(self, passage: Passage, start: int) -> Iterator[list[Span]]:
        end = self._first_page.end if passage.form == "heading" else self._pages.whole.end
        for span in self._pages.find(passage.cells, Span(start, end)):
            yield [span]
        if passage.form == "sentence":
            yield from self._pages.find_across_pages(passage.cells, start)

    def _other_row(self, passage: Passage, start: int) -> Span | None:
        """A row with this one's label, if no such row has its values, in whatever order."""
        label, *values = passage.cells
        rows = list(self._pages.find([label], Span(start, self._pages.whole.end)))
        if passage.form != "row" or not rows:
            return None
        figures = [each for each in values if each is not Link.ANY and each[-1:].isdigit()]
        for row in rows:
            near = Span(row.end, row.end + _LONGEST_ROW)
            if not figures or any(any(self._pages.find([each], near)) for each in figures):
                return None
        return rows[0]

    def _note_covered(self, name: str, span: Span) -> None:
        page = self._pages.page_number(span)
        self.reading.missing.append(f"{name} is hidden, drawn over or added to on page {page}")

    def seek_other_verdicts(self, record: Record) -> None:
        for verdict in printed.VERDICTS:
            words = printed.headline(record, verdict)
            if verdict != record.verdict_key() and any(
                span not in self._taken and self._pages.stands_alone(span)
                for span in self._pages.find([words], self._first_page)
            ):
                self.reading.contradicted.insert(
                    0, f"the cover says “{words}”, but the record’s verdict is {record.verdict}"
                )

    def seek_steps(self, record: Record) -> None:
        for number, layouts in printed.equations(record).items():
            self._seek_step(number, layouts)
        known = {step.number for variant in record.variants for step in variant.steps}
        for number, pieces in self._pages.steps.items():
            if number not in known:
                page = self._pages.page_number(pieces[0])
                self.reading.contradicted.append(f"step ({number}) on page {page} is not recorded")

    def _seek_step(self, number: str, layouts: list[Cells]) -> None:
        pages, name = self._pages, f"step ({number})"
        pieces = pages.steps.get(number, [])
        numbered = [cells for each in layouts for cells in ([*each, number], [number, *each])]
        found = (span for piece in pieces for each in numbered for span in pages.find(each, piece))
        if span := next(found, None):
            if not (pages.is_plain_to_see(span) and pages.stands_alone(span)):
                self._note_covered(name, span)
        elif not pieces:
            self.reading.missing.append(f"{name} is not on the pages")
        elif any(self._is_abridged(piece, layouts[0]) for piece in pieces):
            self.reading.missing.append(f"{name} is set otherwise than hxdoc sets it")
        else:
            page = pages.page_number(pieces[0])
            self.reading.contradicted.append(f"{name} reads otherwise on page {page}")

    def _is_abridged(self, piece: Span, cells: Cells) -> bool:
        """Whether the step has its result and only leaves numbers out, as a house style may."""
        first = self._pages.text.index("=", *piece)
        last = len(cells) - cells[::-1].index("=")
        results = list(self._pages.find(cells[last:], Span(first, piece.end)))
        if not results:
            return False
        own = iter(_numbers_in(" ".join(condensed(each) for each in cells if each is not Link.ANY)))
        printed_numbers = _numbers_in(self._pages.spaced(Span(first, results[-1].end)))
        return all(number in own for number in printed_numbers)


def _numbers_in(text: str) -> list[str]:
    return re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)
