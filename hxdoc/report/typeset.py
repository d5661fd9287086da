"""Typesets a report's steps and nomenclature with Typst, each piece on its own page.

WeasyPrint has no MathML, and takes several times as long as Typst over a line of rich text.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from hxdoc.calc import prose
from hxdoc.report import fonts, maths, notation, templating
from hxdoc.report.house_style import own_templates
from hxdoc.report.links import Links
from hxdoc.report.maths import Equation, Item, Row
from hxdoc.report.notation import MINUS, Symbol
from hxdoc.report.parts import Step, SymbolRows, Text
from hxdoc.report.typst_sandbox import LIMITS, compile_pdf, only_as_strings, without_imports
from hxdoc.report.widths import widest
from hxdoc.resources import TEMPLATES, sans_font

LINK_SCHEME = "hxdoc:"
_SIGNS = {"·": "dot.op", "×": "by", MINUS: "-", "+": "+", "/": "slash", ",": "comma", ";": "semi"}
_SIGNS["="] = "="
_EMS_IN_A_LINE = 39  # within `line-width` of hxdoc's own equations.typ
_SURELY_SHORT = 110  # characters of Typst source in a piece that cannot fill a line
# Typst needs 0.3 MB for each piece of a call, and each call embeds the fonts anew.
_PIECES_PER_CALL = 600
_CALLS_REMEMBERED = 10
# What a house style that was written for version 0.1.0 does not define.
_FOR_OLDER_STYLES = (
    '#let step-name = strong; #let step-origins(body) = text(size: 0.8em, " " + body);'
)


def typeset(
    parts: Sequence[Step | SymbolRows], links: Links, language: str, templates: Path | None = None
) -> list[bytes]:
    """PDFs whose pages, in order, are the parts."""

    own_preamble = own_templates(templates).get("equations.typ")

    def words(text: Text) -> str:
        return f"({'+'.join(_token(token, text, links) for token in links.tokens(text)) or '[]'})"

    def call(part: Step | SymbolRows) -> str:
        if isinstance(part, SymbolRows):
            return f"#symbols({_array([words(cell) for row in part.rows for cell in row.cells])})\n"
        ranges = words(part.ranges) if part.ranges else "none"
        warns = "true" if part.ranges and part.ranges.style == "warn" else "false"
        line = maths.in_one_line(part.equation)
        if own_preamble is None and widest(line) <= _EMS_IN_A_LINE:
            equation = f"short-equation(${_row(line)}$)"
        else:
            equation = _equation(part.equation)
        number = _string(f"({part.number})")
        lead = f"step-name({words(part.name)})"
        if part.remark.prose:
            lead += f'+" "+{words(part.remark)}'
        if part.origins.prose:
            lead += f"+step-origins({words(part.origins)})"
        return f"#step({lead}, {number}, {equation}, {ranges}, {warns})\n"

    source = _preamble(own_preamble)
    source += (
        f"\n#set text(lang: {_string(language)}, hyphenate: {str(language != 'en').lower()})\n"
    )
    documents = []
    for start in range(0, len(parts), _PIECES_PER_CALL):
        if start:
            _empty_cache()
        calls = "".join(map(call, parts[start : start + _PIECES_PER_CALL]))
        if templates:
            calls = only_as_strings(calls)
        with templating.plain_errors(templates, LIMITS):
            documents.append(compile_pdf(source + calls, fonts.math_font(), sans_font()))
    return documents


def _preamble(own: str | None) -> str:
    if own is None:
        return (TEMPLATES / "equations.typ").read_text(encoding="utf-8")
    return _FOR_OLDER_STYLES + without_imports(own)


def _empty_cache() -> None:
    """Typst's binding has no call for this, but drops what its latest calls did not use."""
    for _ in range(_CALLS_REMEMBERED):
        compile_pdf("")


def _token(token: prose.Token, text: Text, links: Links) -> str:
    match token.kind:
        case "symbol":
            prefix, base, subscript, power, _ = notation.read_symbol(token.text)
            scripts = (
                f"+{call}({_string(x)})"
                for call, x in (("below", subscript), ("above", power))
                if x
            )
            symbol = f"italic({_string(base)}){''.join(scripts)}"
            return f"{_string(prefix)}+{symbol}" if prefix else symbol
        case "number":
            digits, exponent = notation.in_prose(token.text, links.decimal_mark)
            return _string(digits) + (f"+above({_string(exponent)})" if exponent else "")
        case "link" | "citation":
            anchor, label = links.target_of(token, text)
            return f"to({_string(anchor)},{_string(label)})"
    # Typst would let a word of any length run over the margin.
    return _string(re.sub(r"\S{40}", "\\g<0>\u200b", re.sub(r"[\t\n\r ]+", " ", token.text)))


def typeset_sheets(drawings: Sequence[str]) -> bytes:
    """Each SVG on a page of its own size."""
    pages = (f'#image(bytes({_string(svg)}), format: "svg")' for svg in drawings)
    source = "#set page(width: auto, height: auto, margin: 0pt)\n" + "#pagebreak()".join(pages)
    return compile_pdf(source, sans_font())


def typeset_stamp(name: str, lines: Sequence[str], width: float, height: float) -> bytes:
    """A signature's stamp, on a page of this size in points."""
    source = (TEMPLATES / "stamp.typ").read_text(encoding="utf-8")
    source += f"#stamp({_string(name)}, {_array([*map(_string, lines)])}, {width}pt, {height}pt)"
    return compile_pdf(source, sans_font())


def typeset_logo(svg: str, *, has_serifs: bool) -> bytes:
    """On a page of its own size. Text in a font that hxdoc lacks gets its serif or its sans."""
    family = "STIXGeneral" if has_serifs else "DejaVu Sans"
    source = "#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"
    source += f'#set text(font: "{family}")\n#image(bytes({_string(svg)}), format: "svg")'
    return compile_pdf(source, sans_font())


def typeset_notice(notice: str, width: float) -> bytes:
    """A line of small print, on a page of `width` points."""
    source = (
        f"#set page(width: {width:.2f}pt, height: auto, margin: (x: 0pt, y: 2pt), fill: none)\n"
    )
    source += f'#text(font: "STIXGeneral", size: 8.5pt, fill: rgb("#7a1f5c"), {_string(notice)})'
    return compile_pdf(source, sans_font())


def _equation(equation: Equation) -> str:
    forms = []
    for form in equation.forms:
        layouts = [[_row(piece) for piece in maths.pieces(form.stacked)]]
        if max(map(len, layouts[0])) > _SURELY_SHORT:
            layouts.append([_row(piece) for piece in maths.pieces(form.flat)])
        forms.append(_array([_array([f"${piece}$" for piece in each]) for each in layouts]))
    results = " = ".join(map(_row, equation.results))
    return f"equation(${_row(equation.left)}$, {_array(forms)}, ${results}$)"


def _array(entries: Sequence[str]) -> str:
    return f"({''.join(f'{entry},' for entry in entries)})"


def _row(row: Row) -> str:
    # Typst prints a space that stands beside text, so there an empty comment parts the items.
    source = ""
    for item in map(_item, row):
        beside_text = source.endswith('")') or item.startswith("plain(")
        if source:
            source += "/**/" if beside_text else " "
        source += item
    return source


def _item(item: Item) -> str:
    match item:
        case maths.Digits(text):
            return text if re.fullmatch(r"\d+(\.\d+)?", text) else f"plain({_string(text)})"
        case maths.Sign(text):
            return _SIGNS.get(text) or f"\\{text}"
        case maths.Word(text):
            return f"op({_string(text)})"
        case maths.Unit(text):
            return "degree" if text == "°" else f"thin plain({_string(text)})"
        case Symbol():
            return _symbol(item, _string(item.power) if item.power else "")
        case maths.Power(Symbol() as base, exponent):
            return _symbol(base, _row(exponent))
        case maths.Power(base, exponent):
            return f"attach({_item(base)}, tr: {_row(exponent)})"
        case maths.Fraction(above, below):
            return f"frac({_row(above)}, {_row(below)})"
        case maths.Root(inside):
            return f"sqrt({_row(inside)})"
        case maths.Fenced(inside, brackets):
            return f"lr(\\{brackets[0]} {_row(inside)} \\{brackets[1]})"


def _symbol(symbol: Symbol, power: str) -> str:
    is_letter = len(symbol.base) == 1 and symbol.base.isalpha()
    base = symbol.base if is_letter else f"word({_string(symbol.base)})"
    scripts = f", br: plain({_string(symbol.subscript)})" if symbol.subscript else ""
    scripts += f", tr: {power}" if power else ""
    return f"{symbol.prefix} " + (f"attach({base}{scripts})" if scripts else base)


def _string(text: str) -> str:
    """Whatever the text holds, Typst reads it as text."""
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'
