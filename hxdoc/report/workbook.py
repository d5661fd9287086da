"""The record as a workbook whose formulas are live, so that it recomputes without hxdoc."""

import datetime
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range

from hxdoc.calc import expression, prose, record
from hxdoc.calc.catalog import Catalog, load_catalog

_COLUMNS = {"number": 8, "name": 34, "quantity": 48, "symbol": 11, "value": 14, "unit": 12}
_COLUMNS |= {"recorded": 14, "deviation": 11, "origin": 70}
_VALUE, _RECORDED, _DEVIATION = 4, 6, 7
_UNCERTAINTY = len(_COLUMNS)
_OPERATORS = ("+", "-", "*", "/", "**", "neg")
_CALLS = {"log": "LN({})", "floor": "INT({})", "ceil": "-INT(-({}))"}
_LONGEST_TAB = 28
_NOTICE_ROW = 2


def as_workbook(source: record.Record, notice: str | None = None) -> bytes:
    """`notice` stands at the head of each sheet, and of each page that is printed."""
    catalog = load_catalog(source.document.language, source.kind)
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        day = datetime.datetime.fromisoformat(source.document.date or "1980-01-01")
        book.set_properties({"title": source.document.title, "created": day})
        styles = {
            "title": book.add_format({"bold": True, "font_size": 14}),
            "notice": book.add_format({"bold": True, "font_color": "#7A1F5C"}),
            "head": book.add_format({"bold": True, "bottom": 1}),
            "input": book.add_format({"font_color": "#0000C0", "bg_color": "#FFF8DC"}),
            "fixed": book.add_format({"bg_color": "#E8E8E8"}),
            "share": book.add_format({"num_format": "0.00%"}),
        }
        tabs = _tab_names(variant.name for variant in source.variants)
        for variant, tab in zip(source.variants, tabs, strict=True):
            sheet = book.add_worksheet(tab)
            _Sheet(sheet, styles, catalog, variant).fill(source.document.title)
            if notice:
                sheet.write_string(_NOTICE_ROW, 0, notice, styles["notice"])
                sheet.set_header("&L" + notice.replace("&", "&&"))
    return output.getvalue()


def _tab_names(names: Iterable[str]) -> Iterator[str]:
    taken = {"history"}  # Excel keeps this name for itself
    for name in names:
        tab = stem = re.sub(r"[\[\]:*?/\\'\s]+", " ", name)[:_LONGEST_TAB].strip() or "-"
        number = 1
        while tab.casefold() in taken:
            number += 1
            tab = f"{stem} {number}"
        taken.add(tab.casefold())
        yield tab


class _Sheet:
    def __init__(
        self, sheet: Any, styles: Mapping[str, Any], catalog: Catalog, variant: record.Variant
    ) -> None:
        self._sheet, self._styles, self._catalog, self._variant = sheet, styles, catalog, variant
        self._cells: dict[str, str] = {}
        self._row = 3

    def _word(self, key: str, **parameters: object) -> str:
        return self._catalog.text(f"workbook.{key}", **parameters)

    def _texts(self, *texts: str, style: Any = None) -> None:
        """Only write_string keeps a text such as "=1+1" from becoming a formula."""
        self._row += 1
        for column, text in enumerate(texts):
            if text:
                self._sheet.write_string(self._row - 1, column, text, style)

    def fill(self, title: str) -> None:
        sheet, variant = self._sheet, self._variant
        sheet.write_string(0, 0, title, self._styles["title"])
        sheet.write_string(1, 0, self._word("how"))
        for column, width in enumerate(_COLUMNS.values()):
            sheet.set_column(column, column, width)
        self._texts(*map(self._word, _COLUMNS), style=self._styles["head"])
        self._head_uncertainties()
        sheet.freeze_panes(self._row, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        for entry in variant.inputs:
            if entry.si is not None:
                origin = self._word("default" if entry.default else "given", typed=entry.typed)
                self._quantity("", entry.name, origin, None, "input")
        for step in variant.steps:
            if step.formula:
                cells = {name: self._cells[each.name] for name, each in step.arguments.items()}
                formula = _spreadsheet(expression.parse(step.formula), cells)
                self._quantity(step.number, step.name, step.formula, formula, None)
            else:
                origin = self._word("fixed", origin=self._word(f"origin.{step.origin}"))
                self._quantity(step.number, step.name, origin, None, "fixed")
        self._row += 1
        for check in variant.checks:
            self._check(check)
        noted = self._catalog.text("report.status.note")
        for note in variant.notes or ():
            label, advice = prose.plain(note.label), prose.plain(note.message)
            self._texts("", note.name, label, "", noted, "", noted, "", advice)
        for entry in variant.inputs:
            if entry.table:
                self._input_table(entry.name, entry.table)

    def _input_table(self, name: str, table: record.TableBlock) -> None:
        self._row += 1
        self._texts("", name, prose.plain(table.caption))
        self._texts("", *map(prose.plain, table.head), style=self._styles["head"])
        for row in table.rows:
            for column, cell in enumerate(row, start=1):
                if number := re.fullmatch(r"\$(-?\d+(?:\.\d+)?(?:e[-+]?\d\d?)?)\$", cell):
                    style = self._styles["fixed"]
                    self._sheet.write_number(self._row, column, float(number[1]), style)
                else:
                    self._sheet.write_string(self._row, column, prose.plain(cell))
            self._row += 1

    def _quantity(
        self, number: str, name: str, origin: str, formula: str | None, style: str | None
    ) -> None:
        result, row = self._variant.results[name], self._row
        unit = result.unit.replace("**", "^")
        self._texts(number, name, result.label, result.symbol, "", unit, "", "", origin)
        live, recorded = f"E{row + 1}", f"G{row + 1}"
        self._cells[name] = live
        if formula:
            self._sheet.write_formula(row, _VALUE, f"={formula}", None, result.value)
        else:
            self._sheet.write_number(row, _VALUE, result.value, self._styles.get(style or ""))
        self._sheet.write_number(row, _RECORDED, result.value)
        deviation = f"=IF(ABS({recorded})<1E-12,{live}-{recorded},{live}/{recorded}-1)"
        self._sheet.write_formula(row, _DEVIATION, deviation, self._styles["share"], 0)
        self._uncertainty(row, result)

    def _head_uncertainties(self) -> None:
        if inputs := self._variant.uncertain_inputs:
            heads = [self._word("uncertainty")]
            heads += (self._word("contribution", name=each.name) for each in inputs)
            self._sheet.set_column(_UNCERTAINTY, _UNCERTAINTY + len(inputs), 28)
            self._sheet.write_string(1, _UNCERTAINTY, self._word("uncertainty_how"))
            for column, head in enumerate(heads, _UNCERTAINTY):
                self._sheet.write_string(self._row - 1, column, head, self._styles["head"])

    def _uncertainty(self, row: int, result: record.Result) -> None:
        inputs = self._variant.uncertain_inputs
        if not (inputs and result.contributions):
            return
        for column, each in enumerate(inputs, _UNCERTAINTY + 1):
            part = result.contributions.get(each.name, 0)
            self._sheet.write_number(row, column, part, self._styles["fixed"])
        parts = xl_range(row, _UNCERTAINTY + 1, row, _UNCERTAINTY + len(inputs))
        formula = f"=SQRT(SUMSQ({parts}))"
        self._sheet.write_formula(row, _UNCERTAINTY, formula, None, result.uncertainty)

    def _check(self, check: record.Check) -> None:
        tests = []
        for limit, sign in ((check.at_least, -1), (check.at_most, 1)):
            if limit is not None:
                end = self._cells[limit] if isinstance(limit, str) else f"({limit!r})"
                # The same allowance for float noise as the calculation makes.
                tests.append(f"{sign}*({self._cells[check.quantity]}-{end})<=1E-9*ABS({end})")
        if_missed = "fail" if check.binding else "note" if check.advisory else "warn"
        met, missed, recorded = (
            self._catalog.text(f"report.status.{status}")
            for status in ("pass", if_missed, check.status)
        )
        label, limit = prose.plain(check.label), prose.plain(check.limit)
        self._texts("", check.name, label, "", "" if tests else recorded, "", recorded, "", limit)
        if tests:
            formula = f'=IF(AND({",".join(tests)}),"{met}","{missed}")'
            self._sheet.write_formula(self._row - 1, _VALUE, formula, None, recorded)
        if check.remedy:
            remedy = self._catalog.text("remedy.as_recorded", text=prose.plain(check.remedy.text))
            self._texts("", "", remedy)


def _spreadsheet(tree: expression.Tree, cells: Mapping[str, str]) -> str:
    """Spreadsheets take -a^2 for (-a)^2 and a^b^c from the left, so brackets settle all doubt."""
    kind, operands, text = expression.split(tree)
    if not operands:
        return cells[text] if kind == "name" else text.upper() or "PI()"
    parts = [_spreadsheet(operand, cells) for operand in operands]
    if kind not in _OPERATORS:
        return _CALLS.get(kind, kind.upper() + "({})").format(",".join(parts))
    chained = {"+": "+-", "-": "+-", "*": "*/", "/": "*/"}.get(kind, "")
    for position, operand in enumerate(operands):
        inner = expression.split(operand).kind
        is_open = inner in (*_OPERATORS, "ceil")
        if is_open and not (position == 0 and len(inner) == 1 and inner in chained):
            parts[position] = f"({parts[position]})"
    return f"-{parts[0]}" if kind == "neg" else kind.replace("**", "^").join(parts)
