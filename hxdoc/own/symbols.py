"""Symbols for the user's own names."""

import unicodedata
from collections.abc import Collection

_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items() if name != "nu"}
_GREEK |= {"eps": "ε", "lam": "λ"}


def symbol_of(name: str) -> str:
    """`rho_w` is ρ with the index w, `T_w_1` has the index w,1, and `Delta_p` is Δp."""
    base, *indices = filter(None, name.split("_"))
    base = _GREEK.get(base, base)
    if base == "Δ" and indices:
        base += indices.pop(0)
    return f"{base}_{','.join(indices)}" if indices else base


def with_index(symbol: str, index: str) -> str:
    """After those that it has."""
    return f"{symbol},{index}" if "_" in symbol else f"{symbol}_{index}"


def unlike(symbol: str, taken: Collection[str], index: str) -> str:
    """No symbol may mean two things, so one that is taken gets a further index."""
    while symbol in taken:
        symbol = with_index(symbol, index)
    return symbol
