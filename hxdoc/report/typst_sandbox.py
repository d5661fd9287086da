"""Runs Typst with no reach: an empty root, no packages, no network and no system fonts."""

import re
import tempfile
from pathlib import Path

import typst

# Typst has no switch against downloading a package, and its name can be computed. So a user's
# source loses each word that leads to an import: the two keywords, the two functions that run
# text as code, and `std` as a whole, which holds them under names that can be computed too.
_REACHING = re.compile(
    r"(?<![A-Za-z])(?:"
    r"import +(?P<built_in>(?:calc|sym|math|emoji)(?:\.[a-z]+)* *:)"
    r"|(?:import|include|eval|bibliography)(?![A-Za-z])"
    r"|std(?![A-Za-z]|\.[a-z])"
    r")"
)
# With this invisible character in it, a word is another name in code and the same in prose.
_JOINER = "\N{COMBINING GRAPHEME JOINER}"
LIMITS = (
    "equations.typ must stand alone: it can read no file and use no package, "
    "and so has no import, include, eval or bibliography"
)


def without_imports(source: str) -> str:
    """A user's source, which can then import from Typst's built-in modules and nothing else."""

    def harmless(found: re.Match[str]) -> str:
        if found["built_in"]:
            return f"import std.{found['built_in']}"
        return found[0] + _JOINER

    return _REACHING.sub(harmless, source)


def only_as_strings(calls: str) -> str:
    """Escapes such words in strings, which a user's source that leaves a quote open makes code."""
    return _REACHING.sub(lambda found: f"\\u{{{ord(found[0][0]):x}}}{found[0][1:]}", calls)


def compile_pdf(source: str, *typefaces: Path) -> bytes:
    """The fonts are those in the folders of `typefaces`."""
    with tempfile.TemporaryDirectory(prefix="hxdoc-") as empty:
        pdf = typst.compile(  # type: ignore[call-overload]
            source.encode(),
            format="pdf",
            root=empty,
            package_path=empty,
            package_cache_path=empty,
            font_paths=[str(each.parent) for each in typefaces],
            ignore_system_fonts=True,
            pdf_tags=False,
        )
    assert isinstance(pdf, bytes)
    return pdf
