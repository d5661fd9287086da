"""What the user writes between dollars: a symbol such as $T_{w,1}$, or a line of them."""

import re

from hxdoc.calc import prose
from hxdoc.own.symbols import symbol_of

_COMMANDS = {
    "cdot": "·",
    "times": "×",
    "approx": "≈",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "neq": "≠",
    "pm": "±",
    "infty": "∞",
    "varepsilon": "ε",
    "varphi": "φ",
    "vartheta": "ϑ",
    "varrho": "ρ",
}
_UPRIGHT = re.compile(r"\\(?:mathrm|text)\{([^{}\\]*)\}")
_DOTTED = re.compile(r"\\dot ?(?:\{([A-Za-z])\}|([A-Za-z]))")
# A space after a command only ends its name.
_COMMAND = re.compile(r"\\([A-Za-z]+)( (?=[^\W\d_]))?")
_PIECE = re.compile(
    r"(?P<base>(?:[^\W\d_][\u0307\u02d9]?)++)['′]?+"
    r"(?:_(?P<index>\{[^{}_^$\\]+\}|[^\W_]++(?:[,.][^\W_]++)*+))?"
    r"(?:\^(?P<power>\{[^{}_^$\\]+\}|-?\d++(?:[.,]\d++)?|[^\W_]|\*))?"
    r"|\^(?P<exponent>\{-?\d+\}|-?\d+)"
    r"|_(?P<count>\{\d+\}|\d+)"
    r"|[^_^{}\\]"
)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "{}")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉", "{}")


def as_symbols(typed: str) -> str | None:
    """As prose, or None for more than a line of text can show, such as a fraction."""
    text = _UPRIGHT.sub(_upright, typed).replace("\\,", " ").replace("\\%", "%")
    text = re.sub(r"\^(\\circ\b ?|\{\\circ\})", "°", text)
    text = _DOTTED.sub(lambda found: _dotted(found[1] or found[2]), text)
    text = _COMMAND.sub(_command, text)
    pieces = list(_PIECE.finditer(text))
    if "".join(piece[0] for piece in pieces) != text:
        return None
    return "".join(map(_piece, pieces))


def _upright(found: re.Match[str]) -> str:
    """An index is upright anyway, and keeps its braces."""
    is_script = found.string[: found.start()].endswith(("_", "^"))
    return f"{{{found[1]}}}" if is_script else found[1]


def _dotted(letter: str) -> str:
    """The report's font would hide the dot within a tall letter, so there it stands beside it."""
    is_tall = letter.isupper() or letter in "bdfhklt"
    return letter + ("\N{DOT ABOVE}" if is_tall else "\N{COMBINING DOT ABOVE}")


def _command(found: re.Match[str]) -> str:
    name, space = found[1], found[2] or ""
    if name in _COMMANDS:
        return _COMMANDS[name] + space
    if (letter := symbol_of(name)) == name:
        return found[0]
    return letter if letter == "Δ" else letter + space


def _piece(piece: re.Match[str]) -> str:
    if piece["exponent"]:
        return piece["exponent"].translate(_RAISED)
    if piece["count"]:
        return piece["count"].translate(_LOWERED)
    if not piece["base"]:
        return prose.escape(piece[0].replace("-", "\N{MINUS SIGN}"))
    symbol = re.split("[_^]", piece[0])[0].replace("'", "′")
    if piece["index"]:
        symbol += "_" + piece["index"].strip("{}")
    if piece["power"]:
        symbol += "^" + piece["power"].strip("{}").replace("-", "\N{MINUS SIGN}")
    return f"${symbol}$"
