"""Text as Windows programs save it."""

import codecs
import itertools
import re
from typing import NamedTuple

from hxdoc.design.notes import note_once
from hxdoc.errors import DesignError, Problem

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LETTER = "[A-Za-zÀ-ÖØ-öø-ÿšžŠŽ]"
# What the bytes look like when read as Windows-1252, if they were meant one way or the other.
_CENTRAL = re.compile(
    rf"[šžŠŽýÝ\ufffd]|[¾¼¹³¿]{_LETTER}{{2}}|{_LETTER}{{2}}[¾¹]|[aeiouáí][èòï]\b|\b[Øø]|"
    r"[ptd]ø[eiíá]|[vmdtnbp]ì[a-z]|[a-z]ù[a-z]|è[kn]|[áí][a-z]*[èìøù]|[èìøù][a-z]*[áí]"
)
_WESTERN = re.compile(
    rf"(?<![a-z]{{3}})[²³](?![a-z]{{2}})|[àñêãåæõûœ£¥½]|é[a-z]*è|{_LETTER}è[mrv]e"
)
_MOST_LETTERS_SHOWN = 15
_BETWEEN_WORDS = r"[\0- \x7f\"',;|=]"
_LETTER_BEYOND_ASCII = re.compile(r"[^\0-\x7f°²³µ·\xa0–‘’“”„]")


class Decoded(NamedTuple):
    """`code_page` is the one that was guessed, if the file is not Unicode."""

    text: str
    code_page: str | None = None


def decode(content: bytes, place: str) -> Decoded:
    """With plain line ends."""
    text, code_page = _decoded(content, place)
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), code_page)


def disclose_guess(text: str, code_page: str | None, place: str) -> None:
    """Shows some words as they were read, since no rule tells every code page from these two."""
    if not code_page:
        return
    letters = itertools.islice(_LETTER_BEYOND_ASCII.finditer(text), _MOST_LETTERS_SHOWN)
    if found := [word_at(text, letter.start()) for letter in letters]:
        words = " ".join(dict.fromkeys(word for _, word in found))
        note_once(
            f'{place}:{found[0][0]} is not UTF-8, and was read as {code_page}: "{words}". '
            "If that is wrong, save the file as UTF-8."
        )


def word_at(text: str, position: int) -> tuple[int, str]:
    """The number of the line at `position`, and the word there."""
    start = max(position - 30, 0)
    before = re.split(_BETWEEN_WORDS, text[start:position])[-1]
    after = re.split(_BETWEEN_WORDS, text[position : position + 30])[0]
    return text.count("\n", 0, position) + 1, before + after


def _decoded(content: bytes, place: str) -> Decoded:
    name = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if not name and content[:200].count(0) > len(content[:200]) / 4:
        name = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        return Decoded(content.decode(name or "utf-8"))
    except UnicodeDecodeError as error:
        # Sound UTF-8 beside a stray byte is a damaged file, and not one in a code page.
        if name or re.search("[°²³·–’áéíý]", content.decode(errors="ignore")):
            line = content.count(b"\n", 0, error.start) + 1
            problem = Problem(
                "is damaged, or mixes encodings", "retype this line", place=f"{place}:{line}"
            )
            raise DesignError(problem) from None
    return _from_code_page(content, place)


def _from_code_page(content: bytes, place: str) -> Decoded:
    central, western = (content.decode(name, errors="replace") for name in ("cp1250", "cp1252"))
    evidence = sum(1 for _ in _CENTRAL.finditer(western))
    evidence -= sum(1 for _ in _WESTERN.finditer(western))
    if re.search(r"(?i)language\s*=\s*.(sk|cs)\b", western):
        evidence += 2
    text = central if evidence > 0 else western
    for number, line in enumerate(re.finditer(r"(?m)^.*$", text), start=1):
        if "\ufffd" in line[0] or "\x00" in line[0]:
            raise DesignError(
                Problem("is not text", "save the file as UTF-8", place=f"{place}:{number}")
            )
        readings = [each[line.start() : line.end()] for each in (central, western)]
        if evidence or readings[0] == readings[1]:
            continue
        first, second = (re.sub(r"(^|\s)#[^\"']*$", "", each).split() for each in readings)
        if first != second:
            words = next(pair for pair in zip(first, second, strict=False) if pair[0] != pair[1])
            cause = "reads {} in Windows-1250, but {} in Windows-1252".format(*words)
            raise DesignError(Problem(cause, "save the file as UTF-8", place=f"{place}:{number}"))
    return Decoded(text, "Windows-1250" if evidence > 0 else "Windows-1252")
