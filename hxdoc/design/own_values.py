"""What `[given]` may hold: a quantity, a list of them, or a table of one over another."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from hxdoc.calc.measures import CURRENCIES, have_one_dimension, pint_unit
from hxdoc.design import cells, spreadsheet
from hxdoc.design.fields import Reader
from hxdoc.design.mistakes import Mistake, mistake, suggest
from hxdoc.design.plus_minus import read_with_uncertainty
from hxdoc.design.quantities import Given, read_rounded
from hxdoc.design.units import in_usual_case
from hxdoc.design.workbook import Rows

LONGEST_LIST, MOST_ROWS = 60, 1000
_SIGN_FIRST = re.compile(
    rf"({'|'.join(re.escape(s or c) for c, s in CURRENCIES.items())}) ?([^/]+)"
)


@dataclass(frozen=True)
class Listed:
    entries: tuple[Given, ...]


@dataclass(frozen=True)
class Tabulated:
    """`rows` rise in their first quantity. `file` is where they came from, if from one."""

    rows: tuple[tuple[Given, Given], ...]
    file: str = ""


class InFile(NamedTuple):
    """As typed, and not yet checked."""

    name: Any
    columns: Any
    sheet: Any


def names_a_file(raw: object) -> bool:
    """By its ending."""
    return isinstance(raw, str) and bool(re.search(r"(?i)\.(csv|tsv|txt|xlsx?|xlsm)\s*$", raw))


def read_own_quantity(raw: object, decimal_mark: str | None) -> Given:
    """Its unit says what it measures. The sign of a currency may come first."""
    if isinstance(raw, str) and (found := _SIGN_FIRST.match(raw.strip())):
        given = read_rounded(
            f"{found[2]} {found[1]}{found.string[found.end() :]}", None, decimal_mark
        )
        return Given(given.given.magnitude, given.given.measure, found.string)
    return read_rounded(raw, None, decimal_mark).given


class OwnValue(Reader):
    takes_rows = True

    def read_with(self, raw: Any, context: dict[str, Any]) -> Given | Listed | Tabulated:
        mark = context.get("decimal_mark")
        if isinstance(raw, InFile):
            return _from_file(raw, context["files"].read(raw.name.strip()), mark)
        if not isinstance(raw, list):
            return read_own_quantity(raw, mark)
        if not any(isinstance(row, list) for row in raw):
            read = partial(read_own_quantity, decimal_mark=mark)
            return _listed([read_with_uncertainty(each, read, mark) for each in raw])
        if not all(isinstance(row, list) and len(row) == 2 for row in raw):
            fix = 'write [["20 °C", "50 W/(m·K)"], ["200 °C", "45 W/(m·K)"]]'
            raise mistake("each row of a table has two quantities", fix)
        return _tabulated([[read_own_quantity(each, mark) for each in row] for row in raw])

    def describe(self) -> str:
        return "quantity, list, table or path"


def _listed(entries: Sequence[Given]) -> Listed:
    if not 1 <= len(entries) <= LONGEST_LIST:
        raise mistake(f"a list has 1 to {LONGEST_LIST} entries", "fill it, or split it in two")
    _require_alike(entries)
    return Listed(tuple(entries))


def _tabulated(rows: Sequence[Sequence[Given]], file: str = "") -> Tabulated:
    if not 2 <= len(rows) <= MOST_ROWS:
        raise mistake(f"a table has 2 to {MOST_ROWS} rows", "add rows, or thin it out")
    for column in zip(*rows, strict=True):
        _require_alike(column)
    ordered = sorted(((x, y) for x, y in rows), key=lambda row: row[0].magnitude)
    for (lower, _), (upper, _) in itertools.pairwise(ordered):
        if lower.magnitude == upper.magnitude:
            raise mistake(f"the table has two rows for {upper.typed}", "keep one of them")
    return Tabulated(tuple(ordered), file)


def _require_alike(column: Iterable[Given]) -> None:
    first, *others = column
    for other in others:
        units = (pint_unit(each.measure.unit) for each in (first, other))
        # Beside °C or barg, a value in K or bar could be meant on either scale.
        if not have_one_dimension(*units) or bool(first.measure.zero) != bool(other.measure.zero):
            cause = f'"{first.typed}" and "{other.typed}" are not quantities of one kind'
            raise mistake(cause, "give each the same unit")


def _from_file(file: InFile, content: bytes, mark: str | None) -> Listed | Tabulated:
    name, sheet = file.name.strip(), None if file.sheet is None else str(file.sheet)
    readings = {
        key: rows for key, rows in cells.filled_readings(content, name, sheet).items() if rows
    }
    if not readings:
        raise mistake(f"{name} is empty", "give it a row of headings and rows of numbers")
    if spreadsheet.is_workbook(content) and len(readings) > 1:
        raise mistake(f"{name} has several sheets", f'add sheet = "{next(iter(readings))}"')
    rows = next((each for each in readings.values() if _widest(each) > 1), None)
    # With one column, a comma is a decimal one.
    if rows is None or (
        rows is readings.get(",") and _widest(rows[:1]) == 1 < len(rows) and _is_list(rows)
    ):
        rows = next(iter(readings.values()))
    width = _widest(rows)
    start = next(n for n, row in enumerate(rows) if _widest([row]) == width)
    is_headed = not _is_number(rows[start][1][0])
    headings, body = (rows[start][1], rows[start + 1 :]) if is_headed else ([], rows[start:])
    units = [cells.split_heading(cells.cell_at(headings, n))[1] for n in range(width)]
    if body and not _is_number(body[0][1][0]):
        units = [
            unit or cells.unit_in(cells.cell_at(body[0][1], n)) for n, unit in enumerate(units)
        ]
        body = body[1:]
    if "".join(map(cells.text_of, headings)).isupper():
        units = [in_usual_case(unit) for unit in units]
    chosen = _positions(file, headings, width)
    numbers = cells.Numbers((cells.cell_at(row, n) for _, row in body for n in chosen), mark)

    def read(number: int, row: list[Any], position: int) -> Given:
        place = f"{name}:{number}"
        unit = "" if units[position] in ("-", "–", "1") else units[position]
        try:
            return read_own_quantity(*numbers.typed(cells.cell_at(row, position), unit, place))
        except Mistake as error:
            first = error.problems[0]
            raise mistake(f"{place}: {first.cause.removeprefix(f'{place}: ')}", first.fix) from None

    table = [[read(number, row, position) for position in chosen] for number, row in body]
    return _listed([row[0] for row in table]) if len(chosen) == 1 else _tabulated(table, name)


def _widest(rows: Rows) -> int:
    return max(n + 1 for _, row in rows for n, cell in enumerate(row) if cells.text_of(cell))


def _is_number(cell: Any) -> bool:
    return bool(re.match(r"[-+−]?[.,]?\d", cells.text_of(cell)))


def _is_list(rows: Rows) -> bool:
    """Whether numbers follow the first row at once, which then heads one column and is no title."""
    return _is_number(rows[1][1][0])


def _positions(file: InFile, headings: list[Any], width: int) -> list[int]:
    typed = [cells.text_of(each) for each in headings[:width]]
    if file.columns is None:
        if width > 2:
            fix = (
                f'add columns = ["x", "y"], with two of {", ".join(typed)}' if typed else "keep two"
            )
            raise mistake(f"{file.name} has {width} columns", fix)
        return list(range(width))
    if not isinstance(file.columns, list) or len(file.columns) not in (1, 2):
        raise mistake("columns names one column or two", 'write columns = ["T", "k"]')
    positions = []
    for wanted in map(cells.text_of, file.columns):
        found = [n for n, each in enumerate(typed) if each == wanted] or [
            n
            for n, each in enumerate(typed)
            if cells.split_heading(each)[0] == cells.plain_words(wanted)
        ]
        if len(found) != 1:
            cause = f'{file.name} has {"several columns" if found else "no column"} "{wanted}"'
            raise mistake(cause, suggest(wanted, typed) if typed else "give it a row of headings")
        positions += found
    return positions
