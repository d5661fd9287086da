"""A stream's `heat_curve` key: typed rows, or a simulator's file with the names of its columns."""

import hashlib
import re
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import PrivateAttr, ValidationInfo, model_validator

from hxdoc.calc import measures, prose, record, rounding
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import Measure
from hxdoc.design import cells
from hxdoc.design.fields import Choice, Reader, Table, Text, Words, key
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.units import temperature_scale
from hxdoc.errors import Problem
from hxdoc.properties.curve_table import CurveTable
from hxdoc.streams.curve_cells import Cell, Row, contradicts, read_point
from hxdoc.streams.curve_file import Column, Sheet, open_sheet
from hxdoc.streams.curve_points import Point, ascending

MOST_ROWS = 500
_COLUMNS = ("temperature", "heat", "vapour_fraction")
_MOLAR_MASSES = ("vapour_molar_mass", "molar_mass")
_UNITS = tuple(f"{role}_unit" for role in _COLUMNS)
_EXAMPLE = 'write [["152 °C", "0 kW", 1], ["95 °C", "310 kW", 0.4]], or the name of a file'
_UNIT_CHOICES = {"temperature": '"°C" or "°F" or "K"', "heat": '"kW" or "kJ/kg" or another'}
_PRINTED_DIGITS = 6


class _Rows(Reader):
    takes_rows = True

    def read(self, raw: Any, decimal_mark: str | None) -> list[list[Any]]:
        if not isinstance(raw, list) or not raw:
            raise mistake("must be a list of rows", _EXAMPLE)
        for number, row in enumerate(raw, start=1):
            if not (isinstance(row, list) and len(row) in (2, 3)):
                cause = f"row {number} is not a temperature, a heat and perhaps a vapour fraction"
                raise mistake(cause, _EXAMPLE)
            if len(row) != len(raw[0]):
                cause = f"only one of rows 1 and {number} has a vapour fraction"
                raise mistake(cause, "give it in every row, or in none")
        return raw

    def describe(self) -> str:
        return "list of rows"


class _Heading(Words):
    def describe(self) -> str:
        return "a column's heading, or its number from 1"


class _MolarMass(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> str:
        if isinstance(raw, float):
            raise mistake(f"{raw} has no unit", f'add one, as in "{raw} kg/kmol"')
        return Words().read(raw, decimal_mark)

    def describe(self) -> str:
        return "molar mass, or a column's heading or number"


Heading = Annotated[str, _Heading()]
MolarMass = Annotated[str, _MolarMass()]


class GivenCurve(Table):
    """`table` is the curve as the calculation uses it."""

    is_input: ClassVar[bool] = False  # it is entered whole, as one table

    rows: Annotated[list[list[Any]], _Rows()] | None = key(
        "Rows of a temperature, a heat (a power or a specific enthalpy) and optionally the vapour "
        "fraction by mass. `heat_curve = [[…], […]]` is short for this."
    )
    file: Text | None = key(
        'A CSV file or workbook, in place of `rows`. `heat_curve = "FILE"` is short for this.'
    )
    sheet: Text | None = key("The workbook's sheet, if several hold a curve.")
    temperature: Heading | None = key("The temperature's column, if its heading does not tell.")
    temperature_unit: Text | None = key("Its unit, if the file has none.")
    heat: Heading | None = key("The column of the heat flow, or of the specific or molar enthalpy.")
    heat_unit: Text | None = key("Its unit, if the file has none.")
    vapour_fraction: Heading | None = key("The vapour fraction's column; `none` reads none.")
    vapour_fraction_unit: Annotated[str, Choice("%")] | None = key("For bare percentages.")
    vapour_basis: Annotated[str, Choice("mass", "molar")] | None = key(
        "What the vapour fraction is a share of. Needed unless the column's heading says."
    )
    molar_mass: MolarMass | None = key(
        "Of the whole stream, for a molar enthalpy or a molar vapour fraction."
    )
    vapour_molar_mass: MolarMass | None = key("Of the vapour, for a molar vapour fraction.")

    _points: list[Point] = PrivateAttr()
    _measure: Measure = PrivateAttr()
    _origin: list[str] = PrivateAttr(default_factory=list)
    _molar_masses: dict[str, dict[str, str]] = PrivateAttr(default_factory=dict)
    _is_converted: bool = PrivateAttr(default=False)

    @model_validator(mode="before")
    @classmethod
    def _in_full(cls, raw: Any) -> Any:
        if isinstance(raw, dict | cls):
            return raw
        if not isinstance(raw, str | list):
            raise mistake("must be rows or a file", _EXAMPLE)
        if isinstance(raw, str) and raw.lstrip().startswith(("[", "{")):
            raise mistake("is neither valid rows nor a file’s name", _EXAMPLE)
        return {"file" if isinstance(raw, str) else "rows": raw}

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("file", "rows")
        if self.has("rows"):
            for name in filter(self.has, ("sheet", *_COLUMNS, *_UNITS)):
                yield Problem("only a file has a use for it", "leave it out", name)
            for name in filter(self._is_column, _MOLAR_MASSES):
                yield Problem("typed rows have no such column", 'write "… kg/kmol"', name)

    @model_validator(mode="after")
    def _read(self, info: ValidationInfo) -> Self:
        context = info.context or {}
        mark = context.get("decimal_mark")
        if self.file is None:
            basis: str | None = self.vapour_basis or "mass"
            rows = [
                Row(f"row {n}", {r: Cell(c, mark) for r, c in zip(_COLUMNS, row, strict=False)})
                for n, row in enumerate(self.rows or (), start=1)
            ]
        else:
            rows, basis = self._from_file(context["files"].read(self.file), self.file, mark)
        if len(rows) > MOST_ROWS:
            raise mistake(f"the curve has more than {MOST_ROWS} rows", "thin it out")
        constants = {
            name: Cell(getattr(self, name), mark)
            for name in _MOLAR_MASSES
            if self.has(name) and not self._is_column(name)
        }
        rows = [row._replace(cells={**row.cells, **constants}) for row in rows]
        read = [read_point(row, basis) for row in rows]
        if len({measure for _, measure in read}) > 1:
            raise mistake("the rows mix powers and specific enthalpies", "use one of the two")
        self._points = ascending([point for point, _ in read])
        self._measure = read[0][1]
        self._is_converted = basis == "molar" and any(
            point.quality not in (None, 0, 1) for point in self._points
        )
        used: tuple[str, ...] = _MOLAR_MASSES if self._is_converted else ()
        if not used and any("mol" in point.typed[1].lower() for point in self._points):
            used = ("molar_mass",)
        self._molar_masses = {
            name: {row.place: row.cells[name].typed for row in rows if name in row.cells}
            for name in used
        }
        return self

    def _is_column(self, name: str) -> bool:
        """Whether the key names a column, where it could also be a value."""
        return self.has(name) and not re.fullmatch(r"[-\d., ]+\w+ ?/.*", getattr(self, name))

    def _from_file(
        self, content: bytes, file: str, mark: str | None
    ) -> tuple[list[Row], str | None]:
        named = [*filter(self.has, _COLUMNS), *filter(self._is_column, _MOLAR_MASSES)]
        sheet = open_sheet(content, file, self.sheet, {name: getattr(self, name) for name in named})
        columns = {role: column for role in _COLUMNS if (column := sheet.column(role))}
        if len({column.position for column in columns.values()}) < len(columns):
            raise mistake("one column is taken for two quantities", "check the columns’ numbers")
        basis = self._basis(columns.get("vapour_fraction"))
        units = {role: self._unit(sheet, role, column) for role, column in columns.items()}
        if basis == "molar" or "mol" in units["heat"].lower():
            for role in _MOLAR_MASSES if basis == "molar" else ("molar_mass",):
                if (role in named or not self.has(role)) and (column := sheet.column(role)):
                    columns[role], units[role] = column, column.unit.strip("-–")
        self._origin = [file, *filter(None, [self.sheet]), *(c.name for c in columns.values())]
        return list(_file_rows(sheet, columns, units, mark)), basis

    def _basis(self, column: Column | None) -> str | None:
        if column is None:
            for name in filter(self.has, ("vapour_basis", "vapour_fraction_unit")):
                cause = f"{self.file} has no column that is read as a vapour fraction"
                raise Mistake(
                    Problem(cause, "name it with vapour_fraction, or drop this key", name)
                )
            return None
        if column.basis == "mass" and self.vapour_basis == "molar":
            cause = f'the column "{column.name}" is by mass'
            raise Mistake(Problem(cause, "leave this key out", "vapour_basis"))
        return self.vapour_basis or column.basis

    def _unit(self, sheet: Sheet, role: str, column: Column) -> str:
        name = f"{role}_unit"
        unit: str = getattr(self, name) or column.unit
        if role == "vapour_fraction":
            return "%" if "%" in unit + column.name else ""
        first = (cells.cell_at(row, column.position) for _, row in sheet.rows[:1])
        if not unit and not all(map(cells.has_unit, first)):
            fix = f"add it: {sheet.example(name, _UNIT_CHOICES[role])}"
            raise Mistake(Problem(f'the column "{column.name}" has no unit', fix, name))
        if column.unit and contradicts(column.unit, unit, role):
            cause = f'{sheet.file} gives the column "{column.name}" in {column.unit}'
            raise Mistake(Problem(cause, "leave this key out, or correct the file", name))
        return unit

    @property
    def table(self) -> CurveTable:
        """The rows in SI, from the cold end, where the heat is zero."""
        _, _, temperature, heat, quality = zip(*self._points, strict=True)
        fractions = None if quality[0] is None else np.array(quality)
        return CurveTable(np.array(heat), np.array(temperature), fractions, self._measure)

    @property
    def typed(self) -> str:
        """The two ends, and a checksum by which a comparison sees a change in any other row."""
        first, *between, last = (", ".join(point.typed) for point in self._points)
        notes = [", ".join(self._origin)] if self._origin else []
        if between or self._molar_masses:
            numbers = " ".join(f"{each or 0:.9g}" for point in self._points for each in point[2:])
            notes.append("#" + hashlib.sha256(numbers.encode()).hexdigest()[:8])
        ends = "; ".join([first, "…", last] if between else [first, last])
        return f"{ends} ({'; '.join(notes)})" if notes else ends

    def as_table(self, catalog: Catalog, name: str) -> record.TableBlock:
        """Each row as it was given and, where that differs, as it is used."""
        curve = self.table
        given = list(_COLUMNS[: len(self._points[0].typed)])
        if self._is_converted:
            given[2] = "molar_fraction"
        head = [catalog.prose(f"text.heat_curve.{each}") for each in (*given, *self._molar_masses)]
        rows = [
            [*point.typed, *(each.get(point.place, "") for each in self._molar_masses.values())]
            for point in self._points
        ]
        rows = [[prose.escape(cell) for cell in row] for row in rows]
        used = {"used_heat": (curve.heat, curve.measure)}
        scale = temperature_scale(catalog.shown(measures.TEMPERATURE).display_unit)
        if any(temperature_scale(point.typed[0].split()[-1]) != scale for point in self._points):
            used = {"used_temperature": (curve.temperature, measures.TEMPERATURE), **used}
        if self._is_converted:
            used["used_quality"] = (np.asarray(curve.quality), measures.NUMBER)
        for column, (numbers, measure) in used.items():
            shown = catalog.shown(measure)
            head.append(catalog.prose(f"text.heat_curve.{column}", unit=shown.display_unit))
            for row, number in zip(rows, shown.displayed(numbers), strict=True):
                row.append(prose.amount(rounding.brief(float(number), _PRINTED_DIGITS)))
        caption = "given_molar_curve" if self._is_converted else "given_curve"
        label = prose.capitalised(catalog.term(name).label)
        return record.TableBlock(
            id=f"table.{name}",
            caption=catalog.prose(f"caption.{caption}", curve=label),
            head=list(head),
            rows=rows,
        )


def _file_rows(
    sheet: Sheet, columns: dict[str, Column], units: dict[str, str], mark: str | None
) -> Iterator[Row]:
    table = [
        (number, {role: cells.cell_at(row, column.position) for role, column in columns.items()})
        for number, row in sheet.rows
    ]
    numbers = cells.Numbers((cell for _, row in table for cell in row.values()), mark)
    for number, row in table:
        place = f"{sheet.file}:{number}"
        if any(map(cells.text_of, row.values())):
            # A simulator gives no molar mass for a phase that is absent.
            read = {
                role: Cell(*numbers.typed(cell, units[role], f"{place}, {role.replace('_', ' ')}"))
                for role, cell in row.items()
                if role in _COLUMNS or re.search("[1-9]", cells.text_of(cell))
            }
            yield Row(place, read)


HeatCurveField = Annotated[GivenCurve, "rows, a file's name, or a table of keys"]
