"""Equations as MathML, for the HTML report."""

from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup, escape

from hxdoc.report import maths
from hxdoc.report.maths import Equation, Item, Row
from hxdoc.report.notation import Symbol


def mathml(equation: Equation, anchor_of: Callable[[str], str] | None = None) -> Markup:
    """One element for each side of an equals sign, so that a narrow window can wrap between.

    With `anchor_of`, symbols and numbers link to the quantities that they stand for.
    """
    row = _Writer(anchor_of).row
    sides = [*(form.stacked for form in equation.forms), *equation.results]
    equals = '<mo form="infix" lspace="0">=</mo>'
    parts = [row(equation.left), *(equals + row(side) for side in sides)]
    return Markup("".join(f'<math displaystyle="true">{part}</math>' for part in parts))


def _element(tag: str, *children: str) -> str:
    """The children are markup already. Plain strings are several times as quick as `Markup`."""
    return f"<{tag}>{''.join(children)}</{tag.split()[0]}>"


def _leaf(tag: str, text: str) -> str:
    return _element(tag, escape(text))


@dataclass(frozen=True)
class _Writer:
    anchor_of: Callable[[str], str] | None

    def row(self, row: Row) -> str:
        return self._item(row[0]) if len(row) == 1 else _element("mrow", *map(self._item, row))

    def _linked(self, element: str, origin: str) -> str:
        if not (origin and self.anchor_of):
            return element
        anchor = escape(self.anchor_of(origin))
        return f'<mrow href="#{anchor}" tabindex="0" role="link">{element}</mrow>'

    def _item(self, item: Item) -> str:
        match item:
            case maths.Digits(text, origin):
                return self._linked(_leaf("mn", text), origin)
            case maths.Sign("/" | "×" as text):
                return _leaf('mo lspace="0.05em" rspace="0.05em" stretchy="false"', text)
            case maths.Sign(text):
                return _leaf("mo", text)
            case maths.Word(text):
                return _leaf("mi", text)
            case maths.Unit(text):
                return _leaf("mtext", text if text == "°" else f"\N{NO-BREAK SPACE}{text}")
            case Symbol():
                return self._linked(_symbol(item), item.origin)
            case maths.Power(base, exponent):
                return _element("msup", self._item(base), self.row(exponent))
            case maths.Fraction(above, below):
                return _element("mfrac", self.row(above), self.row(below))
            case maths.Root(inside):
                return _element("msqrt", self.row(inside))
            case maths.Fenced(inside, brackets):
                opening, closing = (_leaf("mo", bracket) for bracket in brackets)
                return _element("mrow", opening, self.row(inside), closing)


def _symbol(symbol: Symbol) -> str:
    letters = [_leaf("mi", letter) for letter in symbol.base]
    if symbol.prefix:
        letters.insert(0, _leaf('mi mathvariant="normal"', symbol.prefix))
    base = letters[0] if len(letters) == 1 else _element("mrow", *letters)
    return _element("msub", base, _leaf("mtext", symbol.subscript)) if symbol.subscript else base
