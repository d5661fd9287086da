"""The text of a PDF's pages, and the search for rows and sentences in it."""

import enum
import itertools
import os
import re
import subprocess
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from hxdoc.archive import page_reader

_LONGEST_WAIT = 600  # seconds
_LONGEST_LINK = 24  # characters
_EQUATION_NUMBER = re.compile(r"\(((?:\d+|[A-Z]+)\.\d+)\)")
_SIGNS = ".−+%<>≤≥×⋅=*"
_SPELLED_ALIKE = str.maketrans({",": ".", ";": ".", "·": "⋅", "∆": "Δ", "∗": "*"})


class Link(enum.Enum):
    """Stands for a cross-reference, whose number only the layout decides."""

    ANY = enum.auto()


class UnreadablePagesError(Exception):
    """The pages are damaged, or cost more to read than any report's."""


class Span(NamedTuple):
    start: int
    end: int


@cache
def _kept(character: str) -> str:
    letters = unicodedata.normalize("NFKD", character).translate(_SPELLED_ALIKE)
    return "".join(each for each in letters if each.isalnum() or each in _SIGNS)


def _with_minus_signs(text: str) -> str:
    return re.sub(r"-(?=\d)", "−", text)


def condensed(text: str) -> str:
    """Letters, digits and the signs that count: no spaces, hyphens, accents or brackets."""
    return "".join(map(_kept, _with_minus_signs(text)))


def read_pages(content: bytes) -> "PageText":
    """Raises `UnreadablePagesError` if the reader fails or runs out of time or memory."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", page_reader.__file__],
            input=content,
            capture_output=True,
            timeout=_LONGEST_WAIT,
            check=True,
            # Each thread of numpy's would take its buffers out of the reader's memory.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.SubprocessError as error:
        raise UnreadablePagesError from error
    return PageText(np.frombuffer(done.stdout, page_reader.CHARACTER))


class PageText:
    """`text` is condensed, and in the order of painting. Cells are sought as they are written."""

    def __init__(self, painted: Any) -> None:
        letters = "".join(map(chr, painted["code"]))
        kept = [_kept(each) for each in _with_minus_signs(letters)]
        lengths = np.array([len(each) for each in kept], dtype=int)
        follows_gap = painted["follows_gap"].copy()
        follows_gap[1:] |= lengths[:-1] == 0
        self._characters = np.repeat(painted, lengths)
        self._follows_gap = np.repeat(follows_gap, lengths)
        self.text = "".join(kept)
        self.whole = Span(0, len(self.text))
        self.pages = _runs(self._characters["page"])

        # By equation number. A step is a form of its own, with its number at the right margin.
        self.steps: dict[str, list[Span]] = {}
        positions = [0, *itertools.accumulate(map(len, kept))]
        for start, end in _runs(painted["piece"]):
            numbers = list(_EQUATION_NUMBER.finditer(letters, start, end))
            if painted["piece"][start] and numbers and "=" in letters[start:end]:
                margin = max(painted["right"][each.end() - 1] for each in numbers) - 1
                own = [each[1] for each in numbers if painted["right"][each.end() - 1] > margin]
                self.steps.setdefault(own[-1], []).append(Span(positions[start], positions[end]))

    def page_number(self, span: Span) -> int:
        return int(self._characters["page"][span.start]) + 1

    def is_boundary(self, position: int) -> bool:
        """Whether a word or a number can end here."""
        if not 0 < position < len(self.text) or self._follows_gap[position]:
            return True
        before, after = self.text[position - 1], self.text[position]
        if after == "." and before.isdigit() and self.text[position + 1 : position + 2].isdigit():
            return bool(self._follows_gap[position + 1])
        return not (after.isalnum() and (before.isalnum() or (before == "." and after.isdigit())))

    def find(self, cells: Sequence[str | Link], within: Span) -> Iterator[Span]:
        """Each place where the cells stand one after another."""
        wanted = _prepared(cells)
        while wanted and wanted[0] is Link.ANY:
            del wanted[0]
        if not wanted:
            return
        first = wanted[0]
        assert isinstance(first, str)
        start = self.text.find(first, *within)
        while start >= 0:
            if self.is_boundary(start) and (end := self._match(wanted, start)) is not None:
                yield Span(start, end)
            start = self.text.find(first, start + 1, within.end)

    def _match(self, wanted: Sequence[str | Link], position: int) -> int | None:
        for number, cell in enumerate(wanted):
            if cell is Link.ANY:
                starts = range(position, position + _LONGEST_LINK)
                ends = (self._match(wanted[number + 1 :], start) for start in starts)
                return next((end for end in ends if end is not None), None)
            if not self.text.startswith(cell, position):
                return None
            position += len(cell)
            if not self.is_boundary(position):
                return None
        return position

    def find_across_pages(self, cells: Sequence[str | Link], start: int) -> Iterator[list[Span]]:
        """Each place where a sentence begins on one page and goes on at the top of the next."""
        wanted = _prepared(cells)
        for before, after in itertools.pairwise(self.pages):
            for head, tail in _cuts(wanted):
                if (end := self._match(tail, after.start)) is not None:
                    for span in self.find(head, Span(max(start, before.start), before.end)):
                        yield [span, Span(after.start, end)]

    def spaced(self, span: Span) -> str:
        """The text, with a space at each gap."""
        return "".join(
            f" {self.text[n]}" if self._follows_gap[n] else self.text[n] for n in range(*span)
        )

    def is_plain_to_see(self, span: Span) -> bool:
        """Whether every character leaves its mark, with no drawing over or under it."""
        return not self._characters["is_obscured"][span.start : span.end].any()

    def stands_alone(self, span: Span) -> bool:
        """Whether no other text shares its lines, as is so of a step or a table's row."""
        own = self._characters[span.start : span.end]
        page = next(each for each in self.pages if each.start <= span.start < each.end)
        others = np.concatenate(
            [self._characters[page.start : span.start], self._characters[span.end : page.end]]
        )
        middles = (others["top"] + others["bottom"]) / 2
        return not ((own["bottom"].min() < middles) & (middles < own["top"].max())).any()


def _runs(values: Any) -> list[Span]:
    changes = np.flatnonzero(np.diff(values.astype(int))) + 1
    ends = [0, *changes.tolist(), len(values)] if len(values) else []
    return [Span(*pair) for pair in itertools.pairwise(ends)]


def _prepared(cells: Sequence[str | Link]) -> list[str | Link]:
    spelled = (cell if cell is Link.ANY else condensed(cell) for cell in cells)
    return [cell for cell in spelled if cell]


def _cuts(wanted: list[str | Link]) -> Iterator[tuple[list[str | Link], list[str | Link]]]:
    for number, cell in enumerate(wanted):
        before, after = wanted[:number], wanted[number + 1 :]
        if cell is Link.ANY:
            yield before, [cell, *after]
        else:
            for cut in range(len(cell)):
                yield [*before, cell[:cut]], [cell[cut:], *after]
