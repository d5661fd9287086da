"""The user's own introduction and chapters, as the design file gives them."""

import posixpath
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, get_args

from hxdoc.calc.record import Place
from hxdoc.design import alphabets, encoding
from hxdoc.design.fields import Choice, Reader, Table, Words, key
from hxdoc.design.files import Files, is_outside
from hxdoc.design.markdown import Block, Figure, blocks_of, in_line
from hxdoc.design.mistakes import Mistake, mistake, nearest
from hxdoc.errors import DesignError, Problem

MOST_CHAPTERS = 50
_LONGEST_TEXT = 200_000
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
# What is left of \theta, \tau, \times, \text, \nu and C:\temp between double quotes.
_EATEN_BACKSLASH = re.compile(r"\t(?:heta|au|imes|ext)\b|\$\nu(?![^\W_])|\b[A-Z]:\t[a-z]")
_NAMES_A_FILE = re.compile(r"\S{1,200}\.(md|txt)", re.IGNORECASE)


@dataclass(frozen=True)
class Manuscript:
    """A chapter's text. `file` is where it came from, if not from the design itself."""

    blocks: tuple[Block, ...]
    file: str = ""


class Written(Reader):
    def read_with(self, raw: Any, context: dict[str, Any]) -> Manuscript:
        if not isinstance(raw, str):
            raise mistake("must be text", "put it between ''' and '''")
        if _NAMES_A_FILE.fullmatch(raw.strip()):
            return WrittenFile().read_with(raw, context)
        text = raw.replace("\r\n", "\n")
        if found := _CONTROL.search(text) or _EATEN_BACKSLASH.search(text):
            lead = in_line(text.count("\n", 0, found.start()) + 1, "")
            fix = "put the text between ''' and ''', where a backslash stands for itself"
            raise mistake(f"{lead}TOML has made a control character of a backslash", fix)
        return _manuscript(text, "", context["files"])

    def describe(self) -> str:
        return "[Markdown](writing.md)"


class WrittenFile(Reader):
    def read_with(self, raw: Any, context: dict[str, Any]) -> Manuscript:
        typed, files = Words().read(raw, None), context["files"]
        content = _read(files, typed)
        if content.startswith((b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
            raise mistake(f'"{typed}" is not plain text', "save it as plain text in UTF-8")
        # A word processor leaves these for a new line and a new page.
        text = re.sub("[\x0b\x0c]", "\n", _decoded(content, typed, files))
        if found := _CONTROL.search(text):
            lead = in_line(text.count("\n", 0, found.start()) + 1, typed)
            raise mistake(f"{lead}there is a control character", "retype this line")
        return _manuscript(text, typed, files)

    def describe(self) -> str:
        return "path of a Markdown file"


def _decoded(content: bytes, typed: str, files: Files) -> str:
    try:
        text, code_page = encoding.decode(content, typed)
    except DesignError as error:
        problem = error.problems[0]
        raise mistake(f"{problem.place} {problem.cause}", problem.fix) from None
    if code_page and files.folder:
        if (position := alphabets.misread_at(text)) is not None:
            line, word = encoding.word_at(text, position)
            cause = f'{in_line(line, typed)}the code page {code_page} gives "{word}"'
            raise mistake(cause, "save the file as UTF-8")
        encoding.disclose_guess(text, code_page, typed)
    return text


def _manuscript(text: str, file: str, files: Files) -> Manuscript:
    """Reads its pictures too, so that they travel with the design."""
    if not text.strip():
        raise mistake(f'"{file}" is empty' if file else "is empty", "write it, or leave it out")
    if len(text) > _LONGEST_TEXT:
        raise mistake(f"is longer than {_LONGEST_TEXT} characters", "split it into chapters")
    folder = posixpath.dirname(file.replace("\\", "/"))
    blocks = []
    for block in blocks_of(textwrap.dedent(unicodedata.normalize("NFC", text)), file):
        if isinstance(block, Figure):
            block = block._replace(path=posixpath.join(folder, block.path))
            _read(files, block.path, in_line(block.line, file))
        blocks.append(block)
    return Manuscript(tuple(blocks), file)


def _read(files: Files, typed: str, lead: str = "") -> bytes:
    try:
        return files.read(typed)
    except Mistake as error:
        problem = error.problems[0]
        guess = nearest(posixpath.basename(typed), _files_beside(files, files.name_of(typed)))
        raise mistake(lead + problem.cause, guess or problem.fix) from None


def _files_beside(missing_from: Files, name: str) -> list[str]:
    """The names in the folder where a file was sought. None, if the file is there."""
    if missing_from.folder is None or is_outside(name):
        return []
    path = missing_from.folder / name
    try:
        return [] if path.exists() else sorted(each.name for each in path.parent.iterdir())
    except (OSError, ValueError):
        return []


class Citation(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> str:
        if isinstance(raw, dict):
            fix = 'write key = "Author. Title. Place, year.", with no dot in the key'
            raise mistake("must be the text of a citation", fix)
        if not (citation := " ".join(Words(2000).read(raw, None).split())):
            raise mistake("is empty", "give the author, the title and the year")
        return citation

    def describe(self) -> str:
        return "table of texts"


Markdown = Annotated[Manuscript, Written()]
References = dict[str, Annotated[str, Citation()]]


class ChapterTable(Table):
    title: Annotated[str, Words(200)] | None = key(
        "The title; without one, the heading that the text opens with."
    )
    place: Annotated[str, Choice(*get_args(Place))] = key(
        "Before the design data, between the calculation and the conclusion, or at the end.",
        "discussion",
    )
    text: Markdown | None = key("Paragraphs, lists, figures, tables and citations.")
    file: Annotated[Manuscript, WrittenFile()] | None = key("In place of `text`.")

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("text", "file")
