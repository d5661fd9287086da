"""The figures as PDF pages. It stands alone so that a second process need import little for it."""

from collections.abc import Sequence

from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import FigureBlock


def figure_pages(blocks: Sequence[FigureBlock], language: str, kind: str, units: str) -> bytes:
    from hxdoc.figures import rendering  # matplotlib takes a second to import

    return rendering.as_pdf(blocks, load_catalog(language, kind, units))
