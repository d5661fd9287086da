"""Tells without setting an equation that it is short, which spares Typst measuring it."""

from hxdoc.report import maths
from hxdoc.report.maths import Item, Row
from hxdoc.report.notation import Symbol

# In ems of the maths font, with the space around them, all rounded up.
_NARROW = dict.fromkeys("0123456789²³", 0.5) | dict.fromkeys(".,", 0.3)
_NARROW |= dict.fromkeys("abcdeghijklnopqrstuvxyz", 0.62)
_LETTER, _RARE_CHARACTER = 1.0, 2.0
_SIGNS, _OTHER_SIGN = {"·": 0.8, "/": 0.5, "×": 0.9}, 1.3
_BRACKETS = _ROOT = 1.5
_GAP = 0.25
_SCRIPT = 0.85  # of the size of its base
_END_OF_GREEK = "\u0400"


def widest(row: Row) -> float:
    """A width in ems that the row does not exceed on one line."""
    return sum(map(_item, row))


def _item(item: Item) -> float:
    match item:
        case maths.Digits(text):
            return _text(text)
        case maths.Sign(text):
            return _SIGNS.get(text, _OTHER_SIGN)
        case maths.Word(text) | maths.Unit(text):
            return _text(text) + _GAP
        case Symbol(prefix, base, subscript, power):
            return _text(prefix + base) + _SCRIPT * max(_text(subscript), _text(power))
        case maths.Power(base, exponent):
            return _item(base) + _SCRIPT * widest(exponent)
        case maths.Fraction(above, below):
            return max(widest(above), widest(below)) + _GAP
        case maths.Root(inside):
            return widest(inside) + _ROOT
        case maths.Fenced(inside):
            return widest(inside) + _BRACKETS


def _text(text: str) -> float:
    return sum(
        _NARROW.get(each, _LETTER if each < _END_OF_GREEK else _RARE_CHARACTER) for each in text
    )
