"""How the record's symbols and numbers are taken apart for typesetting."""

from decimal import Decimal
from typing import NamedTuple

from markupsafe import Markup

MINUS = "\N{MINUS SIGN}"
_THIN = "\N{NARROW NO-BREAK SPACE}"


class Symbol(NamedTuple):
    """`ΔT_lm^2` is the upright prefix Δ, the base T, the subscript lm and the power 2.

    `origin` is the name of the quantity that it stands for.
    """

    prefix: str
    base: str
    subscript: str
    power: str
    origin: str = ""


def read_symbol(text: str) -> Symbol:
    """The parts of a symbol as the record spells it."""
    text, _, power = text.partition("^")
    base, _, subscript = text.partition("_")
    prefix = "Δ" if base.startswith("Δ") and len(base) > 1 else ""
    return Symbol(prefix, base.removeprefix(prefix), subscript, power)


class Number(NamedTuple):
    mantissa: str
    exponent: str


def read_number(text: str) -> Number:
    """The parts of a number as the record spells it, with true minus signs."""
    mantissa, _, exponent = text.replace("-", MINUS).lower().partition("e")
    return Number(mantissa, exponent.lstrip("+"))


def symbol_html(text: str) -> Markup:
    """In italics, with its subscript and its power."""
    prefix, base, subscript, power, _ = read_symbol(text)
    html = Markup("{}<i>{}</i>").format(prefix, base)
    if subscript:
        html += Markup("<sub>{}</sub>").format(subscript)
    if power:
        html += Markup("<sup>{}</sup>").format(power)
    return html


def in_prose(text: str, mark: str = ".", *, spell_out: bool = True) -> Number:
    """The digits with any "× 10", and the exponent.

    With `spell_out`, numbers up to a million read as 18 100 and not as a power of ten.
    """
    if spell_out and 1e4 <= abs(float(text)) < 1e7:
        text = f"{Decimal(text):,f}".replace(",", _THIN)
    mantissa, exponent = read_number(text.replace(".", mark))
    return Number(f"{mantissa}{_THIN}×{_THIN}10" if exponent else mantissa, exponent)


def number_html(text: str, mark: str = ".", *, spell_out: bool = True) -> Markup:
    """As `in_prose`, with the exponent raised."""
    digits, exponent = in_prose(text, mark, spell_out=spell_out)
    return Markup("{}<sup>{}</sup>" if exponent else "{}").format(digits, exponent)
