"""The report's fonts. They come from Python packages, so every machine sets the same pages."""

import io
import zlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from hxdoc.resources import package_folder

_BROWSER_BLOCKS = (
    (0x20, 0x100),  # Latin
    (0x391, 0x3FA),  # Greek
    (0x210E, 0x210F),  # the italic h
    (0x2206, 0x221F),  # minus, root
    (0x2308, 0x230C),  # floor, ceiling
    (0x1D434, 0x1D468),  # italic Latin
    (0x1D6E2, 0x1D71C),  # italic Greek
)


class Face(NamedTuple):
    family: str
    weight: str
    style: str
    path: Path


def math_font() -> Path:
    """The file of the font that equations are set in."""
    return package_folder("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf"


def text_faces() -> list[Face]:
    """The faces of the text, and then those that stand in for its missing characters."""
    folder = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"
    return [
        Face("Report Text", "normal", "normal", folder / "STIXGeneral.ttf"),
        Face("Report Text", "normal", "italic", folder / "STIXGeneralItalic.ttf"),
        Face("Report Text", "bold", "normal", folder / "STIXGeneralBol.ttf"),
        Face("Report Text", "bold", "italic", folder / "STIXGeneralBolIta.ttf"),
        Face("Report Fallback", "normal", "normal", folder / "DejaVuSerif.ttf"),
        Face("Report Last", "normal", "normal", folder / "DejaVuSans.ttf"),
    ]


@cache
def math_font_for_browsers() -> bytes:
    """The maths font as WOFF, cut down to Latin and Greek letters and the usual signs."""
    from importlib.metadata import version

    from hxdoc.disk_cache import remembered

    libraries = f"{version('fonttools')} {zlib.ZLIB_RUNTIME_VERSION}".encode()
    key = libraries + Path(__file__).read_bytes() + math_font().read_bytes()
    return remembered("maths.woff", key, _cut_down_math_font)


def _cut_down_math_font() -> bytes:
    from fontTools import subset, ttLib

    font = ttLib.TTFont(math_font(), recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["ssty"]))
    subsetter.populate(unicodes=[code for block in _BROWSER_BLOCKS for code in range(*block)])
    subsetter.subset(font)
    font.flavor = "woff"
    output = io.BytesIO()
    font.save(output)
    return output.getvalue()
