"""Dimensioned sketches of the double pipe and the channels."""

from collections.abc import Mapping
from typing import Any

from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.sketching import CENTRE_LINE, Sketch, diameter, dimension
from hxdoc.geometry.layout import lay_out

METAL: dict[str, Any] = {"fc": "#9a9a9a", "ec": style.INK, "lw": 0.5}


def _legend(sketch: Sketch, catalog: Catalog, x: float, title: str = "") -> None:
    handles = [
        Patch(fc=fill, ec=style.INK, lw=0.5, label=catalog.text(f"figure.{name}"))
        for name, fill in style.FILLS.items()
    ]
    sketch.axes.legend(
        handles=handles,
        title=title or None,
        alignment="left",
        loc="center left",
        bbox_to_anchor=(x, 0),
        bbox_transform=sketch.axes.transData,
    )


def circles(sketch: Sketch, centres: Any, diameter: float, fill: str) -> None:
    """Many equal circles at once."""
    collection = EllipseCollection(
        diameter,
        diameter,
        0,
        units="xy",
        offsets=centres,
        offset_transform=sketch.axes.transData,
        facecolors=fill,
        edgecolors=style.INK,
        linewidths=min(0.5, diameter / sketch.mm / 5),
    )
    sketch.axes.add_collection(collection, autolim=False)


def inner_fill(data: Mapping[str, Any]) -> str:
    """The colour of the stream in the tubes."""
    return style.FILLS["cold" if data["outer"] == "hot" else "hot"]


def double_pipe(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A cross-section of the pipe and its tubes."""
    count, radius = int(data["count"]), data["pipe"] / 2
    figure = style.sheet(60)
    sketch = Sketch(figure, (62, 39), 36 / data["pipe"])
    fill = style.FILLS[data["outer"]]
    sketch.axes.add_patch(Circle((0, 0), radius, fc=fill, ec=style.INK, lw=1.2))
    layout = lay_out(count, 1.0, 30, 0.0)
    centres = layout.centres * (data["pipe"] - data["tube"]) / (layout.centre_diameter + 0.4)
    circles(sketch, centres, data["tube"], METAL["fc"])
    circles(sketch, centres, data["bore"], inner_fill(data))
    reach = radius + 2 * sketch.mm
    sketch.axes.plot([-reach, reach], [0, 0], **CENTRE_LINE)
    sketch.axes.plot([0, 0], [-reach, reach], **CENTRE_LINE)
    x, y = centres[centres[:, 1].argmin()]
    for position, name in enumerate(("bore", "tube", "pipe")):
        (middle, feature), half = ((0, 0) if name == "pipe" else (x, y)), data[name] / 2
        level = -radius - (7 + 5.5 * position) * sketch.mm
        sketch.width(middle - half, middle + half, feature, level, diameter(data[name], catalog))
    title = catalog.text("figure.tubes", count=count) if count > 1 else ""
    _legend(sketch, catalog, radius + 14 * sketch.mm, title)
    return figure


def channel(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A cross-section of up to three pairs of channels, not to scale."""
    shown = 2 * min(int(data["count"]), 3)
    figure = style.sheet(5 * shown + 14)
    sketch = Sketch(figure, (20, 11 + 2.5 * shown), 1)
    for index in range(shown):
        fill = style.FILLS["hot" if index % 2 else "cold"]
        corner = (0, 5 * index - 2.5 * shown)
        sketch.axes.add_patch(Rectangle(corner, 70, 5, fc=fill, ec=style.INK, lw=1.2))
    sketch.width(0, 70, -2.5 * shown, -2.5 * shown - 7, dimension(data["width"], catalog))
    sketch.height(
        2.5 * shown - 5, 2.5 * shown, 70, 75, dimension(data["gap"], catalog, is_ordered=True)
    )
    title = catalog.text("figure.channels", count=int(data["count"])) if shown > 2 else ""
    _legend(sketch, catalog, 88, title)
    return figure
