"""A design file's bytes as TOML data, with the line that each key stands on."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

from hxdoc.design import alphabets, encoding
from hxdoc.errors import DesignError, Problem

KeyPath: TypeAlias = tuple[str, ...]

LARGEST_DESIGN = 4 * 2**20
_DEEPEST_KEY = 20
_STRING_OR_COMMENT = (
    r'"""(?:[^\\]|\\[\s\S])*?"{3,5}|'
    r"'''[\s\S]*?'{3,5}|"
    r'"(?:[^"\\\n]|\\.)*+"|'
    r"'[^'\n]*'|#.*"
)
# What a word processor or a habit leaves outside the strings, where it can mean only one thing.
_SLIPS = re.compile(
    rf"(?P<kept>{_STRING_OR_COMMENT})"
    r'|[“„”"](?P<double>[^“”"\n]{0,2000})[”“"]'
    r"|[‘‚’](?P<single>(?:[^‘’\n]|’(?=\w)){0,2000})[’‘]"
    r"|(?P<date>(?<![\w.])\d\d?\. ?\d\d?\. ?\d{4}(?![\w.]))"
    r"|(?P<flag>\b(?:True|TRUE|False|FALSE)\b(?!\s*[=.]))"
    r"|(?P<space>[\xa0\u2000-\u200b\u202f\ufeff])"
)
_STRUCTURE = re.compile(rf"{_STRING_OR_COMMENT}|[\[\]{{}}\n]")
# The tables whose keys the user makes up, and which therefore keep their letter case.
_OWN_KEYS = ("variants", "given", "valid", "fittings", "excluded")


def read_bytes(path: Path) -> bytes:
    """No more than `decode` needs to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_DESIGN + 1)
    except OSError as error:
        fix = "check the path; `hxdoc new` copies an example to start from"
        cause = f"cannot be read: {error.strerror}"
        raise DesignError(Problem(cause, fix, place=str(path))) from None


def decode(content: bytes, place: str, *, is_stored: bool = False) -> str:
    """A design's text. One that `is_stored` in a report is read as it was for that report."""
    if len(content) > LARGEST_DESIGN:
        cause = f"is larger than {LARGEST_DESIGN >> 20} MB"
        raise DesignError(Problem(cause, "check that it is a design file", place=place))
    if content.startswith((b"%PDF-", b"PK\x03\x04")):
        fix = "name a .toml file; `hxdoc extract` gives the one in a report"
        raise DesignError(Problem("is not a design file", fix, place=place))
    text, code_page = encoding.decode(content, place)
    text = _SLIPS.sub(_mended, text)
    if code_page and not is_stored:
        _question_the_guess(text, code_page, place)
    return text


def _question_the_guess(text: str, code_page: str, place: str) -> None:
    """Comments may be in any code page, since nothing reads them."""
    text = re.sub(_STRING_OR_COMMENT, lambda each: "" if each[0][0] == "#" else each[0], text)
    if (position := alphabets.misread_at(text)) is not None:
        line, word = encoding.word_at(text, position)
        cause = f'is in a code page that hxdoc does not read: as {code_page} it gives "{word}"'
        raise DesignError(Problem(cause, "save the file as UTF-8", place=f"{place}:{line}"))
    encoding.disclose_guess(text, code_page, place)


def _mended(slip: re.Match[str]) -> str:
    text = slip[slip.lastgroup or 0]
    forms = {"kept": text, "flag": text.lower(), "space": " ", "single": f"'{text}'"}
    return forms.get(slip.lastgroup or "", f'"{text}"')


def parse_toml(text: str, place: str) -> dict[str, Any]:
    """Its data, with hxdoc's keys in lower case."""
    try:
        if re.search(rf"(?m)^[ \t\[]*+(?:[\w-]++\.){{{_DEEPEST_KEY}}}", text):
            raise RecursionError  # tomllib's time grows with the square of a key's depth
        data = tomllib.loads(text)
        return in_lower_case(data, place)  # type: ignore[no-any-return]
    except RecursionError:
        raise DesignError(Problem("is nested too deeply", "flatten it", place=place)) from None
    except ValueError as error:
        raise DesignError(_syntax_problem(str(error), text, place)) from None


def in_lower_case(entry: Any, place: str, path: KeyPath = ()) -> Any:
    """A copy whose keys are `folded`."""
    if len(path) > _DEEPEST_KEY:
        raise RecursionError
    if isinstance(entry, list):
        return [in_lower_case(each, place, (*path, "1")) for each in entry]
    if not isinstance(entry, dict):
        return entry
    table: dict[str, Any] = {}
    for name, value in entry.items():
        if (key := folded((*path, name)))[-1] in table:
            cause = "is given twice, in different letter case"
            raise DesignError(Problem(cause, "keep one", ".".join(key), place))
        table[key[-1]] = in_lower_case(value, place, key)
    return table


def folded(path: KeyPath) -> KeyPath:
    """hxdoc's keys in lower case. Names that the user made up stay, and so do temperatures."""
    parts: list[str] = []
    is_own = False
    for part in path:
        is_own = (not is_own and parts[-1:] != [] and parts[-1] in _OWN_KEYS) or (
            "claimed" in parts and part.lower() not in ("value", "tolerance")
        )
        parts.append(part if is_own or not part[:1].isalpha() else part.lower())
    return tuple(parts)


def _syntax_problem(complaint: str, text: str, place: str) -> Problem:
    lines = text.split("\n")
    position = re.search(r" \(at line (\d+), column \d+\)", complaint)
    number = int(position[1]) if position else len(text.rstrip().split("\n"))
    complaint = complaint.partition(" (at ")[0]
    name, equals, value = (part.strip() for part in lines[number - 1][:200].partition("="))
    value = value.partition("#")[0].strip()
    if "overwrite" in complaint or "twice" in complaint:
        fix = "it is given twice; keep one"
    elif "\\" in value:
        fix = "write / in a path, or \\\\ for a backslash"
    elif equals and value and not re.search(r"[\"'\[{]", value):
        fix = f'put the value in quotes: {name} = "{value}"'
    else:
        fix = 'write each entry as key = "value", under a [table] heading'
    return Problem(f"not valid TOML: {complaint}", fix, name if equals else "", f"{place}:{number}")


def key_lines(text: str) -> dict[KeyPath, int]:
    """The first line of every table and key of valid TOML. A list's entries count from "1"."""
    found: dict[KeyPath, int] = {}
    table: KeyPath = ()
    repeats: Counter[KeyPath] = Counter()
    for number, statement, paths in _statements(text):
        if statement.lstrip().startswith("["):
            table = folded(paths[-1])
            if statement.lstrip().startswith("[["):
                repeats[table] += 1
                table = (*table, str(repeats[table]))
            elif table[:-1] in repeats:
                table = (*table[:-1], str(repeats[table[:-1]]), table[-1])
            paths.append(table)
        else:
            paths = [table + path for path in paths]
        for path in paths:
            found.setdefault(folded(path), number)
    return found


def statement_paths(text: str) -> Iterator[tuple[int, int, KeyPath]]:
    """Each heading and entry of valid TOML: its first line, its number of lines, and its key."""
    table: KeyPath = ()
    for number, statement, paths in _statements(text):
        if statement.lstrip().startswith("["):
            path = table = paths[-1]
        else:  # the keys inside an inline table are part of its value
            path = (
                table
                + paths[re.sub(_STRING_OR_COMMENT, "", statement).partition("=")[0].count(".")]
            )
        yield number, statement.count("\n"), folded(path)


def trailing_comment(statement: str) -> str:
    """The comment at the end of a heading or an entry, or nothing."""
    *_, last = ["", *re.findall(_STRING_OR_COMMENT, statement)]
    return last if last.startswith("#") and statement.rstrip().endswith(last.rstrip()) else ""


def _statements(text: str) -> Iterator[tuple[int, str, list[KeyPath]]]:
    """tomllib keeps no positions, so it is given one statement at a time."""
    text, start, depth, number = f"{text}\n", 0, 0, 1
    for token in _STRUCTURE.finditer(text):
        depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
        if token[0] == "\n" and not depth:
            statement, start = text[start : token.end()], token.end()
            if paths := list(_paths(tomllib.loads(statement))):
                yield number, statement, paths
            number += statement.count("\n")


def _paths(data: dict[str, Any]) -> Iterator[KeyPath]:
    for name, value in data.items():
        yield (name,)
        if isinstance(value, dict):
            yield from ((name, *path) for path in _paths(value))
