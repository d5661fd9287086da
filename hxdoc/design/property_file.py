"""A fluid's properties from a table in a CSV file or a workbook."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

from hxdoc.calc.measures import TEMPERATURE, Measure
from hxdoc.design import spreadsheet
from hxdoc.design.fields import Curve, Measured, curve_of
from hxdoc.design.mistakes import Mistake, mistake, suggest
from hxdoc.design.quantities import Given
from hxdoc.design.workbook import Rows

# Without accents, spaces and underscores; in English, Slovak and Czech.
_HEADINGS = {
    "temperature": "t temp θ teplota",
    "density": "rho ρ hustota",
    "specific_heat": "cp c heatcapacity specificheatcapacity mernatepelnakapacita tepelnakapacita",
    "viscosity": "mu μ eta η dynamicviscosity viskozita dynamickaviskozita",
    "conductivity": "k lambda λ thermalconductivity vodivost tepelnavodivost",
    "latent_heat": "r vyparneteplo",
}
_QUANTITIES = {
    word: name
    for name, words in _HEADINGS.items()
    for word in (name.replace("_", ""), *words.split())
}
_EXAMPLE = 'head the columns like "temperature (°C)" and "viscosity (mPa·s)"'


class _Column(NamedTuple):
    position: int
    unit: str


class _Table(NamedTuple):
    """`rows` follow the headings, each with its number in the file."""

    columns: dict[str, _Column]
    width: int
    rows: Rows


def read_properties(
    content: bytes, name: str, sheet: str | None, measures: Mapping[str, Measure], mark: str | None
) -> dict[str, Curve | Given]:
    """Those of `measures` that the file has a column for."""
    readings = spreadsheet.readings(content, name)
    is_workbook = spreadsheet.is_workbook(content)
    if sheet and not (is_workbook and sheet in readings):
        fix = suggest(sheet, readings) if is_workbook else "leave out sheet"
        raise mistake(f'{name} has no sheet "{sheet}"', fix)
    tables = {
        key: table
        for key, rows in readings.items()
        if sheet in (None, key) and (table := _table(rows, name))
    }
    if not tables:
        raise mistake(f"{name} has no row of headings with a temperature and a property", _EXAMPLE)
    if is_workbook and len(tables) > 1:
        raise mistake(f"{name} has tables on several sheets", f'add sheet = "{next(iter(tables))}"')
    table = next(iter(tables.values()))
    reader = _Cells(name, table, mark)
    return {each: reader.curve(each, measures[each]) for each in table.columns if each in measures}


def _text(cell: Any) -> str:
    return "" if cell is None else " ".join(str(cell).split())


def _heading(cell: Any) -> tuple[str | None, str]:
    """The quantity and the unit of "ρ [kg/m³]", "T / °C" or "viscosity in cP"."""
    words, *unit = re.split(
        r"\s*(?:[(\[,/]| in |(?=°))\s*",
        text := unicodedata.normalize("NFKC", _text(cell)),
        maxsplit=1,
    )
    is_closed = text[len(words) :].lstrip()[:1] in ("(", "[") and text[-1:] in (")", "]")
    plain = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", words)).lower()
    return _QUANTITIES.get(plain), "".join(unit)[: -1 if is_closed else None].strip(" []")


def _table(rows: Rows, name: str) -> _Table | None:
    filled = [(number, row) for number, row in rows if any(map(_text, row))]
    for position, (number, row) in enumerate(filled[:50]):
        headings = [_heading(cell) for cell in row]
        quantities = [quantity for quantity, _ in headings if quantity]
        if "temperature" in quantities and len(quantities) > 1:
            if twice := [each for each in quantities if quantities.count(each) > 1]:
                raise mistake(f"{name}:{number} has two columns for {twice[0]}", "keep one")
            columns = {each: _Column(n, unit) for n, (each, unit) in enumerate(headings) if each}
            body = filled[position + 1 :]
            if body and not re.search(r"\d", _text(_cell(body[0][1], columns["temperature"]))):
                units = body.pop(0)[1]
                columns = {
                    each: column._replace(
                        unit=column.unit
                        or re.sub(r"^[(\[](.*)[)\]]$", r"\1", _text(_cell(units, column)))
                    )
                    for each, column in columns.items()
                }
            return _Table(columns, max(n for n, cell in enumerate(row) if _text(cell)) + 1, body)
    return None


def _cell(row: list[Any], column: _Column) -> Any:
    return row[column.position] if column.position < len(row) else None


class _Cells:
    def __init__(self, name: str, table: _Table, mark: str | None) -> None:
        self._name, self._table = name, table
        cells = (_cell(row, column) for _, row in table.rows for column in table.columns.values())
        # A mark that is not followed by exactly three digits, or follows a zero, is a decimal one.
        pattern = r"(?<![\d.,])0([.,])\d|\d([.,])(?!\d{3}(?![\d.,eE]))\d+(?![\d.,])"
        marks = {
            "".join(found)
            for cell in cells
            if isinstance(cell, str)
            for found in re.findall(pattern, cell)
        }
        self._is_mixed = len(marks) > 1
        self._mark = marks.pop() if len(marks) == 1 else mark

    def curve(self, quantity: str, measure: Measure) -> Curve | Given:
        rows = []
        for number, row in self._table.rows:
            if any(map(_text, row[self._table.width :])):
                fix = "put numbers with a decimal comma in quotes, or give every column a heading"
                raise mistake(f"{self._name}:{number} has more cells than there are headings", fix)
            if _text(_cell(row, self._table.columns[quantity])) not in ("", "-", "–"):
                rows.append(
                    (
                        self._read(number, row, "temperature", TEMPERATURE),
                        self._read(number, row, quantity, measure),
                    )
                )
        if len(rows) < 2:
            raise mistake(
                f"{self._name} has fewer than two rows for {quantity}",
                "add rows, or drop the column",
            )
        return curve_of(rows, self._name)

    def _read(self, number: int, row: list[Any], quantity: str, measure: Measure) -> Given:
        column = self._table.columns[quantity]
        cell, place = _cell(row, column), f"{self._name}:{number}, {quantity}"
        is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
        if not (is_number or isinstance(cell, str)):
            raise mistake(f"{place}: {_text(cell) or 'an empty cell'} is not a number", "retype it")
        text = _text(cell)
        if self._is_mixed and not is_number and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise mistake(
                f'{place}: "{text}" is ambiguous', "use one decimal mark in the whole table"
            )
        has_unit = re.search(r"[^\W\deE_]|°", text)
        try:
            return Measured(measure).read(
                text if has_unit else f"{text} {column.unit}", "." if is_number else self._mark
            )
        except Mistake as error:
            first = error.problems[0]
            raise mistake(
                f"{place}: {first.cause}", first.fix if column.unit or has_unit else _EXAMPLE
            ) from None
