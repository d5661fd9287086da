"""Parts the user's Markdown into headings, paragraphs, lists, figures and tables.

What stands within a line is left as typed, since it can only be read beside the results.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from hxdoc.design.mistakes import Mistake, mistake

if TYPE_CHECKING:
    from markdown_it.tree import SyntaxTreeNode

_MOST_COLUMNS = 12
_DEEPEST = 20
_NAME = r"(?:\s?\{#(?P<name>[\w.-]{1,80})\})?"
_PICTURE = re.compile(
    r"^[ \t]*+!\[(?P<caption>(?:(?!\]\(|!\[).){0,2000}+)\]\((?P<path>[^\n\"]{1,500})\)"
    rf"{_NAME}[ \t]*$",
    re.MULTILINE | re.DOTALL,
)
_CAPTION = re.compile(rf"(?:Table|Tabu[lľ]ka):\s*+(?P<caption>.{{1,2000}}?){_NAME}", re.DOTALL)
_CELL_BORDER = re.compile(r"(?<!\\)\|")
_PASTED_BULLET = re.compile(r"(?m)^([ \t]*+)•[ \t]")


class Heading(NamedTuple):
    line: int
    text: str
    level: int


class Paragraph(NamedTuple):
    line: int
    text: str


class Listing(NamedTuple):
    """A fenced block of code."""

    line: int
    rows: tuple[str, ...]


class Items(NamedTuple):
    line: int
    items: tuple[Paragraph, ...]
    is_numbered: bool


class Figure(NamedTuple):
    line: int
    caption: str
    path: str
    name: str


class Grid(NamedTuple):
    """A table, whose first row is its head."""

    line: int
    rows: tuple[tuple[str, ...], ...]
    caption: str = ""
    name: str = ""


Block: TypeAlias = Heading | Paragraph | Listing | Items | Figure | Grid


def in_line(line: int, file: str) -> str:
    """The words with which an error's cause begins."""
    return f'in line {line} of "{file}", ' if file else f"in line {line} of the text, "


@lru_cache
def blocks_of(text: str, file: str = "") -> tuple[Block, ...]:
    """Raises `Mistake` for what a report has no form for. `file` is named in errors."""
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

    # Without their rules, HTML, quotations and indented lines are ordinary text.
    parser = MarkdownIt("zero", {"maxNesting": _DEEPEST}).disable("inline")
    parser.enable(["heading", "lheading", "list", "table", "fence"])
    text = _PASTED_BULLET.sub(r"\1- ", text)
    reader = _Reader(text.split("\n"), file)
    for node in SyntaxTreeNode(parser.parse(text)).children:
        reader.add(node)
    return reader.finished()


def _line(node: "SyntaxTreeNode") -> int:
    assert node.map
    return node.map[0] + 1


class _Reader:
    def __init__(self, lines: list[str], file: str) -> None:
        self._lines, self._file = lines, file
        self._blocks: list[Block] = []

    def _mistake(self, line: int, cause: str, fix: str) -> Mistake:
        return mistake(in_line(line, self._file) + cause, fix)

    def add(self, node: "SyntaxTreeNode") -> None:
        line = _line(node)
        if node.type == "heading":
            self._blocks.append(Heading(line, node.children[0].content, int(node.tag[1])))
        elif node.type == "paragraph":
            self._blocks += self._around_figures(line, node.children[0].content)
        elif node.type == "fence":
            self._blocks.append(self._listing(node))
        elif node.type == "table":
            self._blocks += self._table(node)
        else:
            self._add_list(node)

    def _around_figures(self, line: int, text: str) -> Iterator[Paragraph | Figure]:
        start = 0
        for found in _PICTURE.finditer(text):
            if before := text[start : found.start()].strip():
                yield Paragraph(line, before)
            line += text.count("\n", start, found.start())
            if not found["caption"].strip():
                fix = f"write ![what it shows]({found['path']})"
                raise self._mistake(line, "a figure has no caption", fix)
            path = found["path"].strip(" <>").replace("%20", " ").replace("\\", "/")
            stem = path.rpartition("/")[2].rpartition(".")[0]
            yield Figure(line, found["caption"], path, found["name"] or stem)
            line, start = line + found[0].count("\n") + 1, found.end() + 1
        if rest := text[start:].strip():
            yield Paragraph(line, rest)

    def _listing(self, node: "SyntaxTreeNode") -> Listing:
        assert node.map
        first, end = node.map
        if end == first + 1 or set(self._lines[end - 1].strip()) != set(node.markup):
            fix = f"end it with a line of {node.markup}"
            raise self._mistake(first + 1, "a block of code begins that never ends", fix)
        rows = node.content.expandtabs(4).splitlines()
        if not re.fullmatch(r"[\w+#-]*", node.info.strip()):  # more than the name of a language
            rows.insert(0, node.info.strip())
        return Listing(first + 1, tuple(rows))

    def _add_list(self, node: "SyntaxTreeNode") -> None:
        entries = node.children
        is_numbered = node.type == "ordered_list"
        count = _counted_from_one(entries) if is_numbered else len(entries)
        if count == 1 and (is_numbered or self._continues_a_sentence(node)):
            count = 0
        if count:
            items = tuple(self._item(each) for each in entries[:count])
            self._blocks.append(Items(_line(node), items, is_numbered))
        # "1998. " and "17. novembra" begin no list, and must not be numbered anew.
        for entry in entries[count:]:
            line, text = self._item(entry)
            text = f"{entry.info}{entry.markup} {text}"
            if self._continues_a_sentence(entry):
                sentence = self._blocks.pop()
                assert isinstance(sentence, Paragraph)
                line, text = sentence.line, f"{sentence.text}\n{text}"
            self._blocks.append(Paragraph(line, text))

    def _continues_a_sentence(self, node: "SyntaxTreeNode") -> bool:
        """As where a line was broken before the minus of "a - b"."""
        last = self._blocks[-1] if self._blocks else None
        return (
            isinstance(last, Paragraph)
            and bool(self._lines[_line(node) - 2].strip())
            and not last.text.endswith((":", ".", ";", ","))
            and (node.type != "list_item" or node.previous_sibling is None)
        )

    def _item(self, entry: "SyntaxTreeNode") -> Paragraph:
        for child in entry.children:
            if child.type.endswith("_list"):
                fix = "put all entries on one level, or make two lists with a sentence between"
                raise self._mistake(_line(child), "a list stands within a list", fix)
            if child.type != "paragraph":
                cause, fix = "an entry of a list holds more than text", "do not indent this line"
                raise self._mistake(_line(child), cause, fix)
        text = "\n".join(child.children[0].content for child in entry.children)
        return Paragraph(_line(entry), text)

    def _table(self, node: "SyntaxTreeNode") -> Iterator[Grid | Paragraph]:
        rows = [row for part in node.children for row in part.children]
        columns = len(rows[0].children)
        if columns > _MOST_COLUMNS:
            cause = f"a table has more than {_MOST_COLUMNS} columns"
            raise self._mistake(_line(node), cause, "split it")
        # Markdown takes a caption right below the table for a row, and drops cells in excess.
        last = Paragraph(_line(rows[-1]), self._lines[_line(rows[-1]) - 1].strip())
        ends_in_caption = len(rows) > 1 and _CAPTION.fullmatch(last.text)
        if ends_in_caption:
            rows.pop()
        for row in rows:
            typed = self._lines[_line(row) - 1].strip().removeprefix("|")
            cells = _CELL_BORDER.split(typed)
            if (count := len(cells) - (cells[-1] == "")) != columns:
                cause = f"a table of {columns} columns has a row of {count}"
                fix = r"give each row all its cells, write \| for a bar, and end with a blank line"
                raise self._mistake(_line(row), cause, fix)
        texts = (tuple(cell.children[0].content for cell in row.children) for row in rows)
        yield Grid(_line(node), tuple(texts))
        if ends_in_caption:
            yield last

    def finished(self) -> tuple[Block, ...]:
        """With each table's caption, which stands before it or else after it."""
        blocks: list[Block] = []
        waiting = self._blocks[::-1]
        while waiting:
            block = waiting.pop()
            if isinstance(block, Grid):
                found = _taken_caption(blocks) or _taken_caption(waiting)
                if not found:
                    fix = 'put a paragraph "Table: what it shows" before it'
                    raise self._mistake(block.line, "a table has no caption", fix)
                block = block._replace(caption=found["caption"], name=found["name"] or "")
            blocks.append(block)
        return tuple(blocks)


def _taken_caption(blocks: list[Block]) -> re.Match[str] | None:
    """Removes the last block, if it is a caption."""
    last = blocks[-1] if blocks else None
    found = _CAPTION.fullmatch(last.text) if isinstance(last, Paragraph) else None
    if found:
        blocks.pop()
    return found


def _counted_from_one(entries: list["SyntaxTreeNode"]) -> int:
    """How many of the first entries count 1, 2, 3, or all bear a 1 as Markdown allows."""
    numbers = [int(each.info) for each in entries]
    if set(numbers) == {1}:
        return len(numbers)
    return next((n for n, number in enumerate(numbers) if number != n + 1), len(numbers))
