"""Writes what a console's code page lacks in characters that it has."""

import codecs
import sys
import unicodedata

_HANDLER = "hxdoc-respell"
_SPELLINGS = {
    **dict.fromkeys("−–—‐‑─", "-"),
    **dict.fromkeys("‘’‚′", "'"),
    **dict.fromkeys("“”„″", '"'),
    **dict.fromkeys("·⋅", "*"),
    **dict.fromkeys("µμ", "u"),
    **{"×": "x", "→": "->", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-"},
    **{"°": "deg", "√": "sqrt", "€": "EUR", "ß": "ss", "ł": "l", "Ł": "L", "ø": "o", "Ø": "O"},
}


def forgive_the_code_page() -> None:
    """Lets both output streams take any text."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure") and stream.errors != _HANDLER:
            stream.reconfigure(errors=_HANDLER)


def for_console(text: str, *, err: bool = False) -> str:
    """Respelled beforehand, since typer would write UTF-8 to a console that is ASCII."""
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)


def _respell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, position = error.object, error.start
    spelling = _spelling(text[position])
    # 10⁻⁴ must not turn into 10-4.
    if _is_raised(text[position]) and not (position and _is_raised(text[position - 1])):
        spelling = f"^{spelling}"
    return spelling, position + 1


def _is_raised(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def _spelling(character: str) -> str:
    if unicodedata.category(character) == "Cs":  # a byte of a file name that is not UTF-8
        return f"%{ord(character) & 0xFF:02X}"
    parts = unicodedata.normalize("NFKD", character)
    return "".join(_plain(each) for each in parts if not unicodedata.combining(each))


def _plain(character: str) -> str:
    if character.isascii() or character in _SPELLINGS:
        return _SPELLINGS.get(character, character)
    name = unicodedata.name(character, "").split()
    if name[:1] == ["GREEK"]:
        word = name[-1].replace("LAMDA", "LAMBDA")
        return word.capitalize() if character.isupper() else word.lower()
    return "?"


codecs.register_error(_HANDLER, _respell)
