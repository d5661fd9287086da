"""Nomenclature, references and appendix."""

from collections.abc import Mapping, Sequence
from functools import cache, partial

from hxdoc.calc import record
from hxdoc.calc.outline import appendix_letters
from hxdoc.calc.prose import capitalised
from hxdoc.figures.drawings.sheets import drawn_variants, sheet_titles, sheets_of
from hxdoc.figures.drawings.svg import as_svg
from hxdoc.report import notation
from hxdoc.report.calculation import data_table
from hxdoc.report.context import Context, plain
from hxdoc.report.datasheets.forms import datasheet
from hxdoc.report.parts import Chapter, DrawingSheet, Heading, Items, Row, Table, Text


def nomenclature_chapter(context: Context) -> Chapter | None:
    """Without the user's quantities that have no text, of which it could only repeat the name."""
    chapter = context.chapter("nomenclature")
    # One symbol may mean one thing in one kind and another in the next.
    meanings: dict[str, dict[str, list[tuple[record.Variant, str]]]] = {}
    for variant in context.variants:
        for name, result in variant.results.items():
            if result.label == context.catalog.text("text.own_label", name=name):
                continue
            meaning = result.label if variant.kind else ""
            meanings.setdefault(result.symbol, {}).setdefault(meaning, []).append((variant, name))
    columns = [
        context.column("symbol", "symbol"),
        context.column("meaning", "wide"),
        context.column("unit", "unit"),
        context.column("defined", "reference"),
    ]
    styles, head = (list(each) for each in zip(*columns, strict=True))
    ordered = [
        _symbol_row(context, uses, is_ambiguous=len(meanings[symbol]) > 1)
        for symbol in sorted(meanings, key=_alphabetical)
        for uses in meanings[symbol].values()
    ]
    chapter.parts += [
        context.text("nomenclature_intro"),
        Table("symbols", "", Text(""), styles, head, ordered),
    ]
    return chapter if ordered else None


def _symbol_row(
    context: Context, uses: Sequence[tuple[record.Variant, str]], *, is_ambiguous: bool
) -> Row:
    variant, name = uses[0]
    result = variant.results[name]
    units = [each.si_unit for each in variant.inputs if each.name == name]
    units += [step.printed_unit for step in variant.steps if step.name == name]
    meaning = capitalised(result.label)
    if is_ambiguous:
        meaning += f" ({', '.join(dict.fromkeys(each.name for each, _ in uses))})"
    unit = plain(units[-1] or context.word("none"))
    return Row([Text(f"${result.symbol}$"), plain(meaning), unit, Text(f"[@{name}]", variant.name)])


def _alphabetical(text: str) -> tuple[str, str, str]:
    """Latin letters before Greek ones, and small letters before their capitals."""
    symbol = notation.read_symbol(text)
    letters = symbol.prefix + symbol.base
    return letters.lower(), letters.swapcase(), symbol.subscript.lower()


def references_chapter(context: Context) -> Chapter:
    """The sources, each with its caveat."""
    chapter = context.chapter("references")
    entries = [plain(f"{each.citation} {each.caveat}") for each in context.record.references]
    chapter.parts.append(Items(entries, "references"))
    return chapter


def appendix_chapter(context: Context, software: Mapping[str, str], is_reprint: bool) -> Chapter:
    """The iterations, and where the report comes from."""
    taken = {chapter.number for chapter in context.record.chapters}
    letter = next(each for each in appendix_letters(context.catalog) if each not in taken)
    has_iterations = any(variant.iterations for variant in context.variants)
    chapter = Chapter(
        "appendix", context.word("records" if has_iterations else "provenance"), letter
    )
    if has_iterations:
        chapter.parts.append(Heading(context.word("iterations"), f"{letter}.1"))
    for variant in context.variants:
        for block in variant.iterations:
            caption = context.of_variant(variant, block.caption).prose
            chapter.parts.append(data_table(context, letter, block, variant.name, caption))

    if has_iterations:
        chapter.parts.append(Heading(context.word("provenance"), f"{letter}.2"))
    design = context.record.design
    facts = [
        (context.word("design_file"), design.file),
        (context.word("hash"), design.sha256),
        *((context.word("hash_of", file=name), digest) for name, digest in design.files.items()),
        *((context.word("override"), override) for override in design.overrides),
        (context.word("software"), ", ".join(" ".join(pair) for pair in software.items())),
    ]
    chapter.parts += [
        context.text("provenance_of_reprint" if is_reprint else "provenance_intro"),
        context.table(
            letter,
            context.text("provenance_caption"),
            [context.column("item", "key"), context.column("value", "wide")],
            [Row([plain(name), plain(value)]) for name, value in facts],
        ),
    ]
    return chapter


def datasheets_chapter(context: Context) -> Chapter | None:
    """None if no variant has a data sheet."""
    chapter = context.chapter("datasheets")
    variants = (variant for variant in context.variants if variant.has_datasheet)
    chapter.parts += (datasheet(context, v, f"datasheet-{n}") for n, v in enumerate(variants, 1))
    return chapter if chapter.parts else None


def drawings_chapter(context: Context) -> Chapter | None:
    """None if no variant has drawings. The sheets are drawn only when they are needed."""
    chapter = context.chapter("drawings")
    if not (drawn := drawn_variants(context.record)):
        return None
    catalog = context.catalog_of(drawn[0])
    sheets = cache(partial(sheets_of, context.record, catalog))

    def svg(position: int, anchor: str) -> str:
        return as_svg(sheets()[position], anchor)

    for position, (variant, title) in enumerate(sheet_titles(context.record, catalog)):
        anchor = f"sheet-{position + 1}"
        chapter.parts.append(
            DrawingSheet(anchor, title, cache(partial(svg, position, anchor)), variant)
        )
    return chapter
