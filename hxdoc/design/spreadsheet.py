"""The cells of a CSV file or a workbook."""

import csv
import io

from hxdoc.design import encoding, workbook
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.workbook import Rows
from hxdoc.errors import DesignError

MOST_ROWS, MOST_COLUMNS = 10_000, 100
_MOST_CSV_CELLS = 2 * MOST_ROWS * MOST_COLUMNS


def readings(content: bytes, name: str) -> dict[str, Rows]:
    """A workbook's sheets by name, or a CSV file's rows by each delimiter that it might have."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise mistake(f"{name} is an old or encrypted workbook", "save it as .xlsx or .csv")
    return _sheets(content, name) if is_workbook(content) else _delimited(content, name)


def is_workbook(content: bytes) -> bool:
    """Whether it is a ZIP archive, whatever its file's name ends in."""
    return content.startswith(b"PK\x03\x04")


def _too_long(name: str) -> Mistake:
    return mistake(f"{name} has more than {MOST_ROWS} rows", "thin the table out")


def _delimited(content: bytes, name: str) -> dict[str, Rows]:
    try:
        text, code_page = encoding.decode(content, name)
        found = {each: _rows(text, each, name) for each in ";\t,|"}
    except DesignError as error:
        problem = error.problems[0]
        raise mistake(f"{problem.place} {problem.cause}", problem.fix) from None
    except csv.Error:
        raise mistake(f"{name} is not a CSV file", "check its quotation marks") from None
    # Misread words are no reason to refuse a table: they can stand only where nothing is read.
    encoding.disclose_guess(text, code_page, name)
    return found


def _rows(text: str, delimiter: str, name: str) -> Rows:
    # A spreadsheet may pad each line with thousands of empty cells.
    lines = (line.rstrip("\n").rstrip(delimiter) + "\n" for line in io.StringIO(text))
    kept, cells = [], 0
    for line in lines:
        kept.append(line)
        cells += 1 + line.count(delimiter)
        if cells > _MOST_CSV_CELLS:
            raise mistake(f"{name} has more than {_MOST_CSV_CELLS} cells", "thin the table out")
    rows = []
    reader = csv.reader(kept, delimiter=delimiter, skipinitialspace=True)
    for number, row in enumerate(reader, start=1):
        if number > MOST_ROWS:
            raise _too_long(name)
        rows.append((number, row))
    return rows


def _sheets(content: bytes, name: str) -> dict[str, Rows]:
    try:
        found = workbook.sheets(content, MOST_ROWS + 1, MOST_COLUMNS)
    except workbook.TooLargeError:
        raise mistake(
            f"{name} unpacks to too much", "copy the table into a workbook of its own"
        ) from None
    except Exception:  # a damaged workbook can make openpyxl raise anything
        raise mistake(f"{name} is damaged or no workbook", "save it as .xlsx or .csv") from None
    if any(rows and rows[-1][0] > MOST_ROWS for rows in found.values()):
        raise _too_long(name)
    return found
