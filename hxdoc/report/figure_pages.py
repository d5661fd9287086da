"""A report's figures. It stands alone so that a second process need import little for it."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

# matplotlib takes a second to import, which a report without figures is spared.
if TYPE_CHECKING:
    from hxdoc.calc.record import Document, FigureBlock
    from hxdoc.figures.rendering import Drawn
    from hxdoc.report.parts import Figure


_MEASURED: list[tuple[object, tuple[float, float]]] = []


def measure_ahead(blocks: Sequence[tuple["FigureBlock", str]], document: "Document") -> None:
    """For a second process that would otherwise wait while the chapters are put together."""
    for block, kind in blocks:
        _size(block, kind, document.language, document.units)


def _size(block: "FigureBlock", kind: str, language: str, units: str) -> tuple[float, float]:
    from hxdoc.calc.catalog import load_catalog
    from hxdoc.figures.rendering import Drawn

    key = block, kind, language, units
    if (size := next((size for known, size in _MEASURED if known == key), None)) is None:
        (size,) = Drawn([(block, load_catalog(language, kind, units))]).sizes()
        _MEASURED.append((key, size))
    return size


class Figures:
    """They are drawn when first needed, and once for both the PDF and the HTML."""

    def __init__(self, figures: Sequence["Figure"], document: "Document") -> None:
        self._anchors = [each.anchor for each in figures]
        self._blocks = [(each.block, each.kind) for each in figures]
        self._language, self._units = document.language, document.units

    @cached_property
    def _drawn(self) -> "Drawn":
        from hxdoc.calc.catalog import load_catalog
        from hxdoc.figures.rendering import Drawn

        language, units = self._language, self._units
        return Drawn([(block, load_catalog(language, kind, units)) for block, kind in self._blocks])

    def sizes(self) -> list[tuple[float, float]]:
        """The width and height of each, in points."""
        if not _MEASURED:
            return self._drawn.sizes() if self._blocks else []
        return [_size(block, kind, self._language, self._units) for block, kind in self._blocks]

    def as_pdf(self) -> bytes:
        """One page for each, and no bytes if there is none."""
        return self._drawn.as_pdf() if self._blocks else b""

    def as_svgs(self) -> dict[str, str]:
        """An `<svg>` element for each anchor."""
        return self._drawn.as_svgs(self._anchors) if self._blocks else {}
