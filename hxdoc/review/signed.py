"""Tells a signed report by its bytes, even a damaged one, and keeps it from being overwritten."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from hxdoc.errors import RefusedError
from hxdoc.review.stored import read_file

# A signature's dictionary is never compressed. It leaves each of these, so damage may take two.
_MARKS = re.compile(rb"/(ByteRange)(?![\w#.-])|/(Contents)\s*<308|/(SubFilter)\s*/(?:ETSI|adbe)\.")
_BEFORE_DATA = re.compile(rb"\(|%[^\r\n]*|/Length\s+(\d{1,10})|(?<![\w/])stream(?:\r\n|\r|\n)")
_IN_STRING = re.compile(rb"[()]|[\r\n]endobj|\\.", re.DOTALL)
_STREAM_END = re.compile(rb"\s{0,2}endstream")
_ANY_END = re.compile(rb"endstream|endobj|\Z")


def count_signatures(content: bytes) -> int:
    """How many signatures and document timestamps left a mark, whether or not they can be read."""
    if not _MARKS.search(content):
        return 0
    marks = Counter(
        mark.lastindex for span in syntax_spans(content) for mark in _MARKS.finditer(content, *span)
    )
    return max(marks.values(), default=0)


def is_signed(content: bytes) -> bool:
    """Whether the file has or had a signature or a document timestamp."""
    return count_signatures(content) > 0


def refuse_to_replace_signed(paths: Iterable[Path]) -> None:
    """Raises if one of these is a signed PDF."""
    for path in paths:
        if path.suffix == ".pdf" and path.is_file() and is_signed(read_file(path)):
            fix = "move it away, or build the new revision into another folder with -o"
            raise RefusedError(f"{path} is signed, and is never overwritten", fix)


def syntax_spans(content: bytes) -> Iterator[tuple[int, int]]:
    """The spans outside strings, comments and streams, where no user's words can stand.

    A PDF parser will not do: it drops what is damaged, and that is what must be found.
    """
    start = position = length = 0
    while token := _BEFORE_DATA.search(content, position):
        position, is_data = token.end(), True
        if token[1]:
            length, is_data = int(token[1]), False
        elif token[0] == b"(":
            position, is_data = _string_end(content, position)
        elif token[0].startswith(b"stream"):
            end = _STREAM_END.match(content, position + length)
            position = (end or next(_ANY_END.finditer(content, position))).end()
        if is_data:
            yield start, token.start()
            start = position
    yield start, len(content)


def _string_end(content: bytes, start: int) -> tuple[int, bool]:
    """Where a string ends, and whether it was closed. A stray bracket must hide nothing."""
    depth = 1
    for token in _IN_STRING.finditer(content, start):
        if token[0].endswith(b"endobj"):
            return token.end(), False
        depth += {b"(": 1, b")": -1}.get(token[0], 0)
        if depth == 0:
            return token.end(), True
    return len(content), False
