"""Tables of results, the grids of a data sheet, and the frame of an equation and its number."""

from collections.abc import Sequence
from typing import Any

from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm

from hxdoc.calc import prose
from hxdoc.report.parts import Step, Table, Text
from hxdoc.report.word.equations import lines_of
from hxdoc.report.word.prose import Prose, add_run, element
from hxdoc.report.word.styles import TEXT_WIDTH

_NUMBER_WIDTH, _LETTER_WIDTH, _PADDING = 18.0, 1.75, 5.0  # mm
_LONGEST_COUNTED = 48


class Tables:
    def __init__(self, document: Any, writer: Prose) -> None:
        self._document, self._prose = document, writer
        self._styles: dict[str, str] = {}

    def styled(self, paragraph: Any, name: str) -> Any:
        """python-docx would search all styles for each paragraph."""
        if name not in self._styles:
            self._styles[name] = self._document.styles[name].style_id
        paragraph._p.style = self._styles[name]
        return paragraph

    def _grid(self, widths: Sequence[float], rules: Sequence[str]) -> Any:
        table = self._document.add_table(0, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        if rules:
            lines = (element(side, val="single", sz=4, color="000000") for side in rules)
            table._tbl.tblPr.insert_element_before(
                element("tblBorders", *lines), "w:tblLayout", "w:tblLook"
            )
        return table

    def _row(self, table: Any, *more: str) -> Any:
        row = table.add_row()
        row._tr.get_or_add_trPr().extend(element(each) for each in ("cantSplit", *more))
        return row.cells

    def step(self, step: Step) -> None:
        equation, number = self._row(self._grid([TEXT_WIDTH - _NUMBER_WIDTH, _NUMBER_WIDTH], ()))
        for position, line in enumerate(lines_of(step.equation)):
            paragraph = equation.add_paragraph() if position else equation.paragraphs[0]
            self.styled(paragraph, "Equation")._p.append(line)
        number.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.CENTER
        paragraph = self.styled(number.paragraphs[0], "Equation")
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        self._prose.mark(paragraph, step.anchor)
        add_run(paragraph, f"({step.number})")

    def results(self, source: Table) -> None:
        table = self._grid(_widths(source), ("top", "bottom"))
        for position, row in enumerate([None, *source.rows]):
            cells = self._row(table, *(() if row else ("tblHeader",)))
            for cell, text, kind in zip(
                cells, row.cells if row else source.head, source.columns, strict=False
            ):
                paragraph = self.styled(cell.paragraphs[0], "Table Text" if row else "Table Head")
                if kind.split()[:1] in (["number"], ["reference"]):
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if not position:
                    cell._tc.get_or_add_tcPr().append(
                        element("tcBorders", element("bottom", val="single", sz=4))
                    )
                self._prose.write(paragraph, text)
            if row and row.anchor:
                self._prose.mark(cells[0].paragraphs[0], row.anchor)

    def form(self, rows: Sequence[Sequence[Text]], style: str = "Data Sheet") -> None:
        """A ruled grid. In one with sides, each has four columns for its phases, in and out."""
        has_sides = len(rows[0]) == 3 and style == "Data Sheet"
        count = 9 if has_sides else max(map(len, rows))
        widths = [45.0, *[(TEXT_WIDTH - 45) / 8] * 8] if has_sides else [TEXT_WIDTH / count] * count
        table = self._grid(widths, ("top", "left", "bottom", "right", "insideH", "insideV"))
        for row in rows:
            cells, start = self._row(table), 0
            for position, text in enumerate(row):
                if has_sides and position and len(row) == 3:
                    span = 4
                else:
                    span = 2 if text.style == "both" else 1
                last = min(start + span, count) - 1
                cell = cells[start].merge(cells[last]) if last > start else cells[start]
                self._prose.write(self.styled(cell.paragraphs[0], style), text)
                start += span


def _widths(table: Table) -> list[float]:
    """Each column gets room for its longest cell, and the long ones give way together."""
    needs = []
    for position, head in enumerate(table.head):
        cells = (prose.plain(row.cells[position].prose) for row in table.rows)
        texts = [*cells, *prose.plain(head.prose).split(), ""]
        needs.append(min(max(map(len, texts)), _LONGEST_COUNTED) * _LETTER_WIDTH + _PADDING)
    fair = TEXT_WIDTH / len(needs)
    short = sum(each for each in needs if each <= fair)
    if sum(needs) <= TEXT_WIDTH or short == sum(needs):
        return [each * TEXT_WIDTH / sum(needs) for each in needs]
    share = (TEXT_WIDTH - short) / (sum(needs) - short)
    return [each if each <= fair else each * share for each in needs]
