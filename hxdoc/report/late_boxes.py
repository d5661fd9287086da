"""Lets the layout begin before Typst has set the steps, whose sizes it needs only some pages in.

Each box is a blank picture, and WeasyPrint asks a picture its size on reaching it.
"""

import io
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from hxdoc.report.layout import POINTS_PER_PIXEL, Spot, lay_out

_Sizes = list[tuple[float, float]]


class Filling(NamedTuple):
    """What goes into the boxes: the pages of Typst's PDFs, and then the figures."""

    pieces: list[bytes]
    figure_sizes: _Sizes

    def sizes(self) -> _Sizes:
        """The width and height of each box, in points."""
        import pikepdf

        sizes = []
        for piece in self.pieces:
            with pikepdf.open(io.BytesIO(piece)) as pdf:
                boxes = [pikepdf.Rectangle(page.mediabox) for page in pdf.pages]
            sizes += [(box.width, box.height) for box in boxes]
        return sizes + self.figure_sizes


class _Blank(NamedTuple):
    """What WeasyPrint needs of a picture that shows nothing."""

    await_sizes: Callable[[], _Sizes]
    number: int

    def get_intrinsic_size(self, *resolution_and_font_size: object) -> tuple[float, float, None]:
        width, height = self.await_sizes()[self.number]
        return width / POINTS_PER_PIXEL, round(height, 2) / POINTS_PER_PIXEL, None

    def draw(self, *where_and_how: object) -> None:
        """The box is filled after the layout."""


def addresses_of(anchors: Sequence[str]) -> dict[str, str]:
    """The address to give each box's picture."""
    return {anchor: f"box:{number}" for number, anchor in enumerate(anchors)}


def lay_out_early(
    html: str, anchors: Sequence[str], await_filling: Callable[[], Filling]
) -> tuple[bytes, dict[str, Spot]]:
    """As `lay_out`, for stock HTML whose boxes have these `anchors`, in the filling's order."""
    await_sizes = cache(lambda: await_filling().sizes())
    addresses = addresses_of(anchors).values()
    pictures = {each: _Blank(await_sizes, number) for number, each in enumerate(addresses)}
    return lay_out(html, is_stock=True, pictures=pictures)
