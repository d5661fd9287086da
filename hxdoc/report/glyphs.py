"""Characters that none of the report's fonts has. They print as their code, and not as a box."""

import re
from functools import cache
from typing import TypeVar

from pydantic import BaseModel

from hxdoc.report import fonts

_Model = TypeVar("_Model", bound=BaseModel)
# Latin, Greek, Cyrillic and hxdoc's own signs, for which no font need be opened.
_SURELY_KNOWN = re.compile(r"[\x00-\u017f\u0391-\u03a1\u03a3-\u03c9\u0400-\u045f–—‘’‚“”„…′⁴→−≤≥]+")
# None of these can be drawn, and most would make the PDF's metadata unreadable as XML.
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029\ufff9-\ufffb]")
_JSON_ESCAPE = re.compile(r"\\(?:(u00[01][0-9a-f]|[bf])|.)")


@cache
def _known() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    codes: set[int] = set()
    for face in fonts.text_faces():
        if face.weight == face.style == "normal":
            with TTFont(face.path, lazy=True) as font:
                codes.update(font.getBestCmap())
    return frozenset(codes)


def missing_in(text: str) -> list[str]:
    rare = set(_SURELY_KNOWN.sub("", text))
    return sorted(each for each in rare if ord(each) not in _known())


def spelled_out(text: str) -> str:
    """With the code of each missing character, and a space for each control character."""
    text = _CONTROLS.sub(" ", text)
    codes = {ord(each): f"‹U+{ord(each):04X}›" for each in missing_in(text)}
    return text.translate(codes) if codes else text  # a whole record takes long to translate


def printable(model: _Model) -> _Model:
    """The model with all its texts spelled out."""
    text = model.model_dump_json()
    shown = spelled_out(_JSON_ESCAPE.sub(lambda found: " " if found[1] else found[0], text))
    return model if shown == text else model.model_validate_json(shown)


def warning(*models: BaseModel | None) -> str | None:
    """Names the characters of these models that no font has, if there are any."""
    missing = missing_in("".join(each.model_dump_json() for each in models if each))
    if not missing:
        return None
    listed = ", ".join(f"{each} (U+{ord(each):04X})" for each in missing[:10])
    more = ", …" if len(missing) > 10 else ""
    return f"no font of the report has {listed}{more}; the pages show the code"
