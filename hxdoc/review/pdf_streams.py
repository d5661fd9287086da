"""Measures what a PDF's streams unpack to, before any library opens the file."""

import contextlib
import math
import re
import zlib
from collections.abc import Iterator
from itertools import pairwise

from hxdoc.review.pdf_entries import Entry, UnsafePdfError, stream_entries, trailers

# Each limit is an allowance, and so much more for each byte of the file, since only a large
# report has a use for much. The first must hold a blank logo of the most pixels.
_UNPACKED, _UNPACKED_PER_BYTE = 110 * 2**20, 100
_OBJECT_BYTES, _OBJECT_BYTES_PER_BYTE = 2**20, 20
_OBJECTS = 200_000
_LONGEST_ROW = 2**22

_CHUNK = 1024
_UNMEASURED_FILTERS = {b"/LZWDecode", b"/LZW", b"/RunLengthDecode", b"/RL"}
_OF_A_ROW = (b"/Columns", b"/Colors", b"/BitsPerComponent")
_KEYS = (b"/Encrypt", b"/Filter", b"/DecodeParms", b"/First", b"/W", b"/N", b"/Size", b"/Index")
_SPACE = re.compile(rb"[\0\s]*")
_LINE_END = re.compile(rb"[\r\n]|\Z")
ODDLY_PACKED = "is packed in a way that no hxdoc report is"
ENCRYPTED = "is encrypted, which no hxdoc report is"


def check_streams(content: bytes, most: int) -> None:
    """Raises `UnsafePdfError` if they unpack to more than `most`, or than the file's size fits."""
    tables = _object_tables(content)
    most = min(most, _UNPACKED + _UNPACKED_PER_BYTE * len(content))
    most_in_tables = _OBJECT_BYTES + _OBJECT_BYTES_PER_BYTE * len(content)
    total = in_tables = 0
    for keyword, start in _starts(content):
        for piece in inflated(memoryview(content)[start:]):
            # Input that gives nothing counts too, as streams can overlap.
            total += max(len(piece), _CHUNK)
            if total > most:
                raise UnsafePdfError(f"unpacks to more than {most >> 20} MB")
            if keyword in tables:
                in_tables += len(piece)
            if in_tables > most_in_tables:
                raise UnsafePdfError("unpacks to far more objects than a report of its size has")


def inflated(data: bytes | memoryview) -> Iterator[bytes]:
    """Flate data in pieces of at most a megabyte, up to its end or to where it is damaged."""
    if len(data) < 2 or data[0] & 0x0F != 8 or int.from_bytes(data[:2]) % 31:
        return  # no zlib header
    inflater = zlib.decompressobj()
    for position in range(0, len(data), _CHUNK):
        chunk, before = data[position : position + _CHUNK], inflater.copy()
        try:
            yield inflater.decompress(chunk)
        except zlib.error:
            yield _up_to_the_damage(before, chunk)
            return
        if inflater.eof:
            return


def _up_to_the_damage(inflater: "zlib._Decompress", chunk: bytes | memoryview) -> bytes:
    """zlib gives nothing of a damaged chunk, but PDF libraries use what came before the fault."""
    pieces = []
    with contextlib.suppress(zlib.error):
        for position in range(len(chunk)):
            pieces.append(inflater.decompress(chunk[position : position + 1]))
    return b"".join(pieces)


def _starts(content: bytes) -> Iterator[tuple[int, int]]:
    """The end of each `stream` keyword, with each place where a library may begin its data."""
    line_end = next_line = -1
    for keyword in re.finditer(rb"stream(?<!endstream)", content):
        if line_end < keyword.end():  # pdfium skips whatever else stands on the line
            line_end = next(_LINE_END.finditer(content, keyword.end())).start()
            next_line = next(_SPACE.finditer(content, line_end)).end()
        for start in {next(_SPACE.finditer(content, keyword.end())).end(), next_line}:
            yield keyword.end(), start


def _object_tables(content: bytes) -> set[int]:
    """The object and cross-reference streams. Refuses on the way what cannot be measured."""
    if any(b"/Encrypt" in trailer for trailer in trailers(content)):
        raise UnsafePdfError(ENCRYPTED)
    tables, objects = set(), 0
    for entry in stream_entries(content, _KEYS):
        if entry.key == b"/Encrypt":
            raise UnsafePdfError(ENCRYPTED)
        if _is_odd(entry):
            raise UnsafePdfError(ODDLY_PACKED)
        if entry.key in (b"/First", b"/W"):
            tables.update(entry.streams)
        elif entry.key in (b"/N", b"/Size"):
            objects += sum(map(_amount, entry.value))
        elif entry.key == b"/Index":
            objects += sum(map(_amount, entry.value[2::2]))
        if objects > _OBJECTS + len(content):
            raise UnsafePdfError("claims far more objects than a report of its size has")
    return tables


def _is_odd(entry: Entry) -> bool:
    if b"R" in entry.value:  # a reference could lead anywhere
        return True
    if entry.key == b"/Filter":
        filters = [token for token in entry.value if token not in (b"[", b"]")]
        return len(filters) > 1 or any(
            each in _UNMEASURED_FILTERS or not each.startswith((b"/", b"null")) for each in filters
        )
    if entry.key == b"/DecodeParms":
        sizes = (_amount(value) for key, value in pairwise(entry.value) if key in _OF_A_ROW)
        return math.prod(max(size, 1) for size in sizes) > 8 * _LONGEST_ROW
    return entry.key == b"/W" and sum(map(_amount, entry.value)) > 24


def _amount(token: bytes) -> int:
    """A number's whole part without its sign; 0 for any other token."""
    digits = re.match(rb"[+-]*0*(\d{1,18})", token)
    return int(digits[1]) if digits else 0
