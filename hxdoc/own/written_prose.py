"""Turns a line of the user's text into the record's prose. What has no meaning stays as typed."""

import re

from hxdoc.calc import prose
from hxdoc.design.mistakes import mistake
from hxdoc.design.notes import note_once
from hxdoc.own.written_names import Citations, Quotations
from hxdoc.own.written_symbols import as_symbols

# Markdown's own rules would take the stars of 2*a*b for emphasis. Here it needs whole words.
_MARKUP = re.compile(
    r"\\(?P<escaped>[\\`*_{}\[\]$#+.!|-])"
    r"|(?<!`)(?P<ticks>`{1,2})(?P<code>[^`]{1,500})(?P=ticks)(?!`)"
    # A dollar opens symbols, unless it ends a word, as in US$, or begins a price.
    r"|(?:(?<![\w$])|(?=\$[_^]))\$(?!\d[^$\\^_=]{0,200}? [a-z]{2})"
    r"(?P<symbols>[^\s$](?:[^$]{0,200}[^\s$\\])?)\$(?![\d$])"
    r"|\[@(?P<cited>\w[^\[\]]{0,300})\]"
    r"|(?<![{\w^])\{(?P<quoted>[^\s{}][^{}]{0,200})\}(?!\})"
    r"|(?P<picture>!\[(?:[^\[\]]|\[[^\[\]]{0,300}\]){0,2000}+\]\()"
    r"|\[(?P<label>[^\[\]]{1,300})\]\((?P<address>https?://(?:[^\s()]|\([^\s()]*+\)){1,500}+)\)"
    r"|(?<![^\s(\[„“\"‘'—–])(?P<stars>\*{1,3}|_)(?P<stressed>[^\s*_][^*]{0,500}?)(?<!\s)"
    r"(?P=stars)(?![\w*(])"
)
_LETTERS = re.compile(r"([^\W\d_]+)")


class Writer:
    def __init__(self, quotations: Quotations, citations: Citations) -> None:
        self._quotations, self._citations = quotations, citations

    def prose(self, typed: str, *, is_stressed: bool = False) -> str:
        """Raises `Mistake` for a name that nothing has."""
        text = re.sub(r"[ \t\n]+", " ", typed).strip()
        words = _in_italics if is_stressed else prose.escape
        pieces, start = [], 0
        for found in _MARKUP.finditer(text):
            pieces += [words(text[start : found.start()]), self._meaning(found)]
            start = found.end()
        return "".join([*pieces, words(text[start:])])

    def title(self, typed: str) -> str:
        """A heading is plain text."""
        text = self.prose(typed)
        if any(token.kind in ("link", "citation", "number") for token in prose.tokens(text)):
            raise mistake("a heading cites or quotes something", "move that into a paragraph")
        if not text:
            raise mistake("a heading is empty", r"give it a title, or write \# for the sign")
        return prose.plain(text)

    def _meaning(self, found: re.Match[str]) -> str:
        as_typed = prose.escape(found[0])
        if literal := found["escaped"] or found["code"]:
            return prose.escape(literal)
        if found["symbols"]:
            if (symbols := as_symbols(found["symbols"])) is None:
                note_once(f"{found[0]} is printed as typed. Make a [[step]] of an equation.")
            return symbols or as_typed
        if found["cited"]:
            return self._cited(found["cited"])
        if found["quoted"]:
            return self._quotations.quote(found["quoted"]) or f"{{{self._within(found)}}}"
        if found["picture"]:
            fix = "write ![caption](file.png) on a line of its own, outside any list or table"
            raise mistake("a picture cannot be placed", fix)
        if found["label"]:
            return f"{self.prose(found['label'])} ({prose.escape(found['address'])})"
        if not _LETTERS.search(found["stressed"]) and "{" not in found["stressed"]:
            return as_typed
        return self.prose(found["stressed"], is_stressed=True)

    def _within(self, found: re.Match[str]) -> str:
        """Plain braces may hold symbols and citations."""
        inner = found["quoted"]
        return self.prose(inner) + inner[len(inner.rstrip()) :]

    def _cited(self, typed: str) -> str:
        """Such as "a, p. 12; @b"."""
        entries = []
        for entry in re.split(r"[;,] ?@", typed):
            key, _, page = (part.strip() for part in entry.partition(","))
            cited = self._citations.cite(key)
            entries.append(f"{cited} ({self.prose(page)})" if page else cited)
        return ", ".join(entries)


def _in_italics(text: str) -> str:
    """The record has italics only for symbols, so each word is set as one."""
    parts = enumerate(_LETTERS.split(text))
    return "".join(f"${part}$" if position % 2 else prose.escape(part) for position, part in parts)
