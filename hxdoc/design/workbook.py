"""The cells of a workbook that may have been made to exhaust the memory."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

UNCALCULATED = "a formula with no stored result"

# Each limit is an allowance, and so much more for each byte of the file.
_UNPACKED, _UNPACKED_PER_BYTE, LARGEST_UNPACKED = 8 * 2**20, 100, 100 * 2**20
_ELEMENTS, _ELEMENTS_PER_BYTE = 200_000, 2
_CHUNK = 2**16

# Only those that hold something, each with its number in the file.
Rows = list[tuple[int, list[Any]]]


class TooLargeError(Exception):
    """The workbook unpacks to more than one of its size plausibly does."""


class _Allowance:
    def __init__(self, amount: int) -> None:
        self._left = amount

    def spend(self, amount: int) -> None:
        self._left -= amount
        if self._left < 0:
            raise TooLargeError


def sheets(content: bytes, rows: int, columns: int) -> dict[str, Rows]:
    """The first `rows` and `columns` of each sheet. A damaged file may raise anything."""
    most = min(LARGEST_UNPACKED, _UNPACKED + _UNPACKED_PER_BYTE * len(content))
    elements = _Allowance(_ELEMENTS + _ELEMENTS_PER_BYTE * len(content))
    plain = _repacked(content, _Allowance(most), elements)
    text = _Allowance(most)  # one shared string can fill every cell
    found: dict[str, dict[int, list[Any]]] = {}
    with warnings.catch_warnings(action="ignore"):
        for sheet in _opened(plain, as_values=True):
            kept = found[sheet.title] = {}
            for number, row in _filled_rows(sheet, rows, columns):
                text.spend(sum(len(cell) for cell in row if isinstance(cell, str)))
                kept[number] = row
        for sheet in _opened(plain, as_values=False):
            for number, typed in _filled_rows(sheet, rows, columns):
                row = found[sheet.title].setdefault(number, [])
                row += [None] * (len(typed) - len(row))
                for position, cell in enumerate(typed):
                    if cell and row[position] is None:
                        row[position] = UNCALCULATED
    return {title: sorted(kept.items()) for title, kept in found.items()}


def _opened(plain: bytes, *, as_values: bool) -> Any:
    import openpyxl

    file = _MeteredFile(plain)
    return openpyxl.load_workbook(
        file, read_only=True, data_only=as_values, keep_links=False
    ).worksheets


def _filled_rows(sheet: Any, rows: int, columns: int) -> Iterator[tuple[int, list[Any]]]:
    empty = (None,) * columns
    for number, cells in enumerate(sheet.iter_rows(1, rows, 1, columns, True), start=1):
        if cells != empty:
            row = list(cells)
            while row and row[-1] is None:
                row.pop()
            yield number, row


class _MeteredFile(io.BytesIO):
    """Any number of sheets can name the same part. An honest one is read twice at most."""

    def __init__(self, plain: bytes) -> None:
        super().__init__(plain)
        self._allowance = _Allowance(3 * len(plain) + _CHUNK)

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self._allowance.spend(len(data))
        return data


def _repacked(content: bytes, size: _Allowance, elements: _Allowance) -> bytes:
    """Its XML parts without compression, so that openpyxl reads only what has been measured."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(output, "w") as plain:
        for part in packed.infolist():
            # zipfile unpacks the other methods without a bound, and no spreadsheet uses them.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            data = bytearray()
            with packed.open(part) as file:
                while chunk := file.read(_CHUNK):
                    size.spend(len(chunk))
                    data += chunk
            is_xml = _XmlMeter(size, elements).is_xml(data)
            plain.writestr(part.filename, data if is_xml else b"")
    return output.getvalue()


class _XmlMeter:
    """Charges for what openpyxl will make objects of."""

    def __init__(self, size: _Allowance, elements: _Allowance) -> None:
        self._size, self._elements = size, elements
        self._shared_formulas: dict[str, int] = {}
        self._formula: str | None = None
        self._is_range_list = False

    def is_xml(self, data: bytearray) -> bool:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = self._refuse_entities
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = self._text
        try:
            parser.Parse(data, True)
        except (expat.ExpatError, ValueError, LookupError):
            return False
        return True

    def _refuse_entities(self, *_: object) -> None:
        raise expat.ExpatError

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        ranges = len(attributes.get("sqref", "")) // 3
        self._elements.spend(1 + len(attributes) // 4 + ranges)
        self._is_range_list = tag in ("definedName", "sqref")
        self._formula = None
        if tag == "f" and attributes.get("t") == "shared":  # written out again for each cell
            self._formula = attributes.get("si", "")
            self._size.spend(self._shared_formulas.setdefault(self._formula, 0))

    def _text(self, text: str) -> None:
        if self._formula is not None:
            self._shared_formulas[self._formula] += len(text)
        if self._formula is not None or self._is_range_list:
            self._elements.spend(len(text) // 3)
