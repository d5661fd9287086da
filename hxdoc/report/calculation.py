"""The chapters of steps."""

from functools import cache, partial

from hxdoc.calc import prose, record
from hxdoc.calc.prose import capitalised
from hxdoc.report import maths
from hxdoc.report.context import Context, plain
from hxdoc.report.links import step_anchor
from hxdoc.report.parts import Chapter, Figure, Heading, Items, Part, Row, Step, Table, Text
from hxdoc.report.results import closing_tables

_LONGEST_NARROW_CELL = 16
_NO_BREAK = "\N{NO-BREAK SPACE}"


def calculation_chapter(context: Context, source: record.Chapter) -> Chapter:
    """A chapter of the record, between its method and its results."""
    chapter = Chapter(f"chapter-{source.number}", source.title, source.number)
    if source.method:
        chapter.parts.append(Text(source.method, source.variant))
    writers = cache(partial(_Writer, context, source.number))
    for section in source.sections:
        if section.title:
            chapter.parts.append(Heading(section.title, section.number))
        chapter.parts += map(writers(section.variant or source.variant).part, section.blocks)
    if source.results:
        chapter.parts += closing_tables(context, source)
    return chapter


def data_table(
    context: Context, chapter: str, block: record.TableBlock, variant: str | None, caption: str
) -> Table:
    """A table of the record, as the next one of `chapter`."""
    columns = [("number", Text(cell, variant)) for cell in block.head]
    if block.id.startswith("table.written."):
        for position, (_, head) in enumerate(columns):
            cells = (prose.plain(row[position]) for row in block.rows)
            if any(cell[:1].isalpha() for cell in cells):
                columns[position] = ("", head)
    elif any(len(prose.plain(row[0])) > _LONGEST_NARROW_CELL for row in block.rows):
        columns[0] = ("lead" if len(columns) > 2 else "long-lead", columns[0][1])
    rows = [Row([Text(cell, variant) for cell in row]) for row in block.rows]
    return context.table(chapter, Text(caption, variant), columns, rows, block.id)


class _Writer:
    def __init__(self, context: Context, chapter: str, variant: str | None) -> None:
        self._context = context
        self._chapter = chapter
        self._name = variant
        self._variant = context.record.variant(variant)
        self._steps = {step.name: step for step in self._variant.steps}

    def _text(self, words: str, style: str = "") -> Text:
        return Text(words, self._name, style)

    def part(self, block: record.Block) -> Part:
        context = self._context
        match block:
            case record.TextBlock():
                return self._text(block.text)
            case record.ListBlock():
                style = "numbered" if block.numbered else ""
                return Items([self._text(each) for each in block.items], style)
            case record.StepBlock():
                return self._step(self._steps[block.name])
            case record.LookupsBlock():
                return self._lookups(block)
            case record.TableBlock():
                return data_table(context, self._chapter, block, self._name, block.caption)
            case record.FigureBlock():
                anchor, label = context.links.number("figure", self._chapter, block.id, self._name)
                kind = context.record.kind_of(self._variant)
                return Figure(anchor, label, self._text(block.caption), block, kind)

    def _step(self, step: record.Step) -> Step:
        name: str = prose.escape(capitalised(self._variant.results[step.name].label))
        # An own step of version 0.1.0 has its name for a sentence.
        remark = "" if step.text.removesuffix(".") == name else step.text
        cited = f"{_NO_BREAK}[#{step.source}]" if step.source else ""
        if remark:
            name += "" if name.endswith(("!", "?")) else "."
            remark = f"{remark.removesuffix('.')}{cited}." if cited else remark
        equation = maths.equation_of(step, self._variant.results)
        if self._context.catalog.decimal_mark == ",":
            equation = maths.with_decimal_comma(equation)
        return Step(
            step_anchor(step.number),
            step.number,
            self._text(name),
            self._text(remark or cited.strip()),
            self._text(self._origins(step) if step.inputs else ""),
            equation,
            self._ranges(step),
        )

    def _origins(self, step: record.Step) -> str:
        """Such as "With u (4.2) and d, n (Table 1.4)"."""
        catalog = self._context.catalog
        origins = []
        by_table: dict[str, list[str]] = {}
        for name in step.inputs:
            if name in self._steps:
                origins.append(f"{self._symbol(name)}{_NO_BREAK}[@{name}]")
            else:
                table = self._context.links.target(name, self._name).label
                by_table.setdefault(table, []).append(name)
        for names in by_table.values():
            symbols = ", ".join(map(self._symbol, names))
            origins.append(
                catalog.text("report.inputs_from", symbols=symbols, place=f"[@{names[0]}]")
            )
        return catalog.text("report.with_inputs", inputs=catalog.series(origins))

    def _symbol(self, name: str) -> str:
        return f"${self._variant.results[name].symbol}$"

    def _ranges(self, step: record.Step) -> Text | None:
        word = self._context.word
        checks = [check for check in self._variant.checks if check.step == step.name]
        noted = [note for note in self._variant.notes or () if note.step == step.name]
        if not (checks or noted):
            return None
        status = "warn" if noted else record.worst([check.status for check in checks])
        missed: list[record.Check | record.Note] = [*(x for x in checks if x.message), *noted]
        ranges = [
            word(
                "range",
                symbol=self._symbol(check.quantity),
                limit=check.limit,
                found=check.found,
            )
            for check in missed or checks
        ]
        return self._text(word(f"valid.{status}", ranges="; ".join(ranges)), status)

    def _lookups(self, block: record.LookupsBlock) -> Table:
        context = self._context
        columns = [
            context.column("quantity", "wide"),
            context.column("symbol", "symbol"),
            context.column("value", "number value"),
            context.column("unit", "unit"),
            context.column("equation", "reference"),
        ]
        if is_converted := context.catalog.units != "SI":
            columns[2] = context.column("value", "number figure")
            columns[4] = context.column("equation", "reference narrow")
            columns.insert(4, ("number converted", plain(context.catalog.units)))
        rows = []
        for step in (self._steps[name] for name in block.names):
            cells = [
                plain(capitalised(self._variant.results[step.name].label)),
                Text(self._symbol(step.name)),
                Text(prose.amount(step.printed), style="printed"),
                plain(step.printed_unit or context.word("none")),
                plain(f"({step.number})"),
            ]
            if is_converted:
                result = self._variant.results[step.name]
                cells.insert(4, Text(prose.amount(result.shown, result.shown_unit)))
            rows.append(Row(cells, step_anchor(step.number)))
        return context.table(self._chapter, self._text(block.caption), columns, rows, block.id)
