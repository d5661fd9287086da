"""Lines and dimensions of a sketch to scale. Lengths are in metres."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import Measure
from hxdoc.calc.value import spoken
from hxdoc.figures import style
from hxdoc.figures.sizes import written

CENTRE_LINE: dict[str, Any] = {"color": style.INK, "lw": 0.3, "linestyle": (0, (18, 4, 2, 4))}
_THIN: dict[str, Any] = {"color": style.INK, "lw": 0.35}
_ARROWS = {"arrowstyle": "<|-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 6, **_THIN}


def dimension(length: float, catalog: Catalog, *, is_ordered: bool = False) -> str:
    """A length in the report's unit, which is left unwritten."""
    return written(1000 * length, catalog.units, is_ordered=is_ordered)


def diameter(length: float, catalog: Catalog) -> str:
    """Of a tube, a pipe or a shell, which is ordered by it."""
    return f"Ø{dimension(length, catalog, is_ordered=True)}"


def amount(magnitude: float, measure: Measure, catalog: Catalog) -> str:
    """A quantity with the report's unit."""
    return spoken(magnitude, catalog.shown(measure)).replace("-", "\N{MINUS SIGN}")


class Sketch:
    """A view whose origin lies at `origin` on the figure, with `scale` paper mm to the metre."""

    def __init__(self, figure: Figure, origin: tuple[float, float], scale: float) -> None:
        height = figure.get_figheight() / figure.get_figwidth() * style.TEXT_WIDTH
        self.axes: Axes = style.panel(figure, 0, 0, style.TEXT_WIDTH, height)
        self.mm = 1 / scale  # what one millimetre of paper stands for
        self.axes.set_xlim(-origin[0] * self.mm, (style.TEXT_WIDTH - origin[0]) * self.mm)
        self.axes.set_ylim(-origin[1] * self.mm, (height - origin[1]) * self.mm)
        self.axes.set_axis_off()

    def width(self, left: float, right: float, feature: float, level: float, text: str) -> None:
        """A horizontal dimension at `level`, with extension lines from `feature`."""
        beyond = level + (1 if level > feature else -1) * self.mm
        for x in (left, right):
            self.axes.plot([x, x], [feature, beyond], **_THIN)
        self._arrow((left, level), (right, level), right - left)
        middle = (left + right) / 2
        self.axes.text(middle, level + 0.4 * self.mm, text, ha="center", va="bottom", size=8.5)

    def height(self, low: float, high: float, feature: float, level: float, text: str) -> None:
        beyond = level + (1 if level > feature else -1) * self.mm
        for y in (low, high):
            self.axes.plot([feature, beyond], [y, y], **_THIN)
        self._arrow((level, low), (level, high), high - low)
        middle = (low + high) / 2
        self.axes.text(level + 1.2 * self.mm, middle, text, ha="left", va="center", size=8.5)

    def _arrow(self, start: tuple[float, float], end: tuple[float, float], length: float) -> None:
        has_room = length > 3.5 * self.mm
        arrows = _ARROWS if has_room else _ARROWS | {"arrowstyle": "-"}
        self.axes.annotate("", start, end, arrowprops=arrows)
