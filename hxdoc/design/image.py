"""A picture that a design names."""

import base64
import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

from hxdoc.design.fields import Reader, Words
from hxdoc.design.mistakes import mistake

SVG = "image/svg+xml"
_MOST_PIXELS = 25_000_000
_LARGEST_FIGURE = 4 * 2**20
_RASTER_STARTS = (b"\x89PNG", b"\xff\xd8")
PICTURE_FIX = (
    f"use a PNG or JPEG of up to {_MOST_PIXELS // 10**6} megapixels, "
    "or an SVG that needs no other file and embeds only such pictures"
)


class Image(NamedTuple):
    """`typed` is its name among the design's files."""

    typed: str


class ImagePath(Reader):
    def read_with(self, raw: Any, context: dict[str, Any]) -> Image:
        typed = Words().read(raw, None)
        if not media_type(context["files"].read(typed)):
            raise mistake(f'"{typed}" is not a picture that hxdoc can place', PICTURE_FIX)
        return Image(context["files"].name_of(typed))

    def describe(self) -> str:
        return "path of a PNG, JPEG or SVG file"


class Picture(NamedTuple):
    """A PNG or JPEG, which the record carries itself."""

    typed: str
    content: bytes


class PicturePath(Reader):
    def read_with(self, raw: Any, context: dict[str, Any]) -> Picture:
        typed = Words().read(raw, None)
        content = context["files"].read(typed)
        if len(content) > _LARGEST_FIGURE or media_type(content) in (None, SVG):
            fix = f"save it as a PNG or JPEG of up to {_LARGEST_FIGURE >> 20} MB"
            raise mistake(f'"{typed}" is not a picture that hxdoc can place', fix)
        return Picture(typed, content)

    def describe(self) -> str:
        return "path of a PNG or JPEG file"


def data_address(content: bytes, media_type: str) -> str:
    """The picture as an address that holds it, so that no file is read for it."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def media_type(content: bytes) -> str | None:
    """None for a file that is damaged, too large, or draws on other files."""
    try:
        if content.startswith(_RASTER_STARTS):
            _count_pixels(content, _MOST_PIXELS)
            return "image/png" if content.startswith(b"\x89PNG") else "image/jpeg"
        room = _MOST_PIXELS
        for _, _, picture in embedded_pictures(read_svg(content)):
            room -= _count_pixels(picture, room)
    except ValueError:
        return None
    return SVG


def read_svg(content: bytes) -> ElementTree.Element:
    """Raises `ValueError` for anything but an SVG without entities and imported styles."""
    if b"<svg" not in content or re.search(rb"<!ENTITY|@import", content):
        raise ValueError("not a plain SVG")
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError) as error:
        raise ValueError("not XML") from error
    if root.tag.rpartition("}")[2] != "svg":
        raise ValueError("not an SVG")
    return root


def embedded_pictures(svg: ElementTree.Element) -> Iterator[tuple[ElementTree.Element, str, bytes]]:
    """Each with its element and attribute. Raises `ValueError` at a link that leads outside."""
    for element in svg.iter():
        for name, address in element.items():
            if name.endswith("href") and not address.startswith("#"):
                head, _, data = address.strip().partition(";base64,")
                if not (head.startswith("data:") and data):
                    raise ValueError("a link to another file")
                yield element, name, base64.b64decode(data)


def _count_pixels(content: bytes, most: int) -> int:
    """Raises `ValueError` unless it is a sound PNG or JPEG of at most so many."""
    import PIL.Image

    try:
        with PIL.Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
            if (pixels := image.width * image.height) > most:
                raise ValueError("too large")
            image.load()
            return pixels
    except (OSError, SyntaxError, PIL.Image.DecompressionBombError) as error:
        raise ValueError("not a sound picture") from error
