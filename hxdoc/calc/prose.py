"""The markup of sentences in the record.

`$Re_t$` is a symbol, `$1.810e4$` a number, `[@name]` a link to a step, input, table or figure,
and `[#key]` a citation. A link such as `[@name@2]` leads into the second variant.
A backslash makes the next character plain text.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

_TOKEN = re.compile(r"\\(.)|\$([^$]+)\$|\[@([^\]]+)\]|\[#([^\]]+)\]|([^\\$\[]+|.)", re.DOTALL)


class Markup(str):
    """Prose that is already marked up, so that it is not escaped again."""


class Token(NamedTuple):
    kind: Literal["text", "symbol", "number", "link", "citation"]
    text: str


def escape(text: str) -> Markup:
    """Users' text as prose that reads exactly as typed."""
    return text if isinstance(text, Markup) else Markup(re.sub(r"([\\$\[])", r"\\\1", text))


def amount(number: str, unit: str = "") -> Markup:
    """A number with its unit, which no line break parts."""
    space = "" if unit in ("", "°") else "\N{NO-BREAK SPACE}"
    return Markup(f"${number}${space}{escape(unit)}")


def with_uncertainty(number: str, uncertainty: str, unit: str = "") -> Markup:
    """Such as "(45.0 ± 0.2) °C"."""
    pair = f"${number}$ ± ${uncertainty}$"
    text = f"({pair}) {escape(unit)}" if unit else pair
    return Markup(text.replace(" ", "\N{NO-BREAK SPACE}"))


def tokens(prose: str) -> Iterator[Token]:
    """Its runs of text, symbols, numbers, links and citations."""
    for match in _TOKEN.finditer(prose):
        escaped, maths, link, citation, text = match.groups()
        if maths:
            yield Token("number" if maths[0] in "-0123456789" else "symbol", maths)
        elif link:
            yield Token("link", link)
        elif citation:
            yield Token("citation", citation)
        else:
            yield Token("text", escaped or text)


def without_references(prose: str) -> str:
    """For a place that has no numbered steps or sources. A link in mid-sentence stays."""
    return re.sub(r"[ \xa0]\[(#[^\]]+|@(?!table\.|figure\.)[^\]]+)\]", "", prose)


def plain(prose: str) -> str:
    """The sentence for a terminal, without its citations."""
    text = "".join(token.text for token in tokens(re.sub(r" \[#[^\]]+\]", "", prose)))
    return text.replace("\N{NO-BREAK SPACE}", " ")


def capitalised(text: str) -> str:
    """A Greek letter that starts no Greek word is a symbol, and its capital would be another."""
    return text if re.match("[α-ω](?![ά-ώ]{2})", text) else text[:1].upper() + text[1:]
