"""Lets the layout begin before Typst has set the steps, whose sizes it needs only some pages in.

Each box is a blank picture, and WeasyPrint asks a picture its size on reaching it.
"""

import io
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from hxdoc.report.layout import POINTS_PER_PIXEL, Spot, lay_out

_Sizes = list[tuple[float, float]]


def page_sizes(documents: Sequence[bytes]) -> _Sizes:
    """The width and height of each page of Typst's PDFs, in points."""
    import pikepdf

    sizes: _Sizes = []
    for document in documents:
        with pikepdf.open(io.BytesIO(document)) as pdf:
            boxes = [page.obj.MediaBox.as_list() for page in pdf.pages]
            sizes += [(float(box[2]), float(box[3])) for box in boxes]  # they start at zero
    return sizes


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
    html: str,
    anchors: Sequence[str],
    figure_sizes: Callable[[], _Sizes],
    await_pieces: Callable[[], list[bytes]],
) -> tuple[bytes, dict[str, Spot]]:
    """As `lay_out`, for stock HTML. `anchors` has those of Typst's pieces, then the figures'."""
    known, await_sizes = figure_sizes(), cache(lambda: page_sizes(await_pieces()))
    blanks = [_Blank(await_sizes, number) for number in range(len(anchors) - len(known))]
    blanks += [_Blank(lambda: known, number) for number in range(len(known))]
    pictures = dict(zip(addresses_of(anchors).values(), blanks, strict=True))
    return lay_out(html, is_stock=True, pictures=pictures)
