"""Dimensioned sketches of the double pipe, the channels and the finned bank."""

import math
from collections.abc import Mapping
from typing import Any

from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.schematic import flow_line
from hxdoc.figures.sketching import CENTRE_LINE, Sketch, diameter, dimension
from hxdoc.geometry.layout import lay_out

_METAL: dict[str, Any] = {"fc": "#9a9a9a", "ec": style.INK, "lw": 0.5}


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


def _circles(sketch: Sketch, centres: Any, diameter: float, fill: str) -> None:
    circles = EllipseCollection(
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
    sketch.axes.add_collection(circles, autolim=False)


def _inner_fill(data: Mapping[str, Any]) -> str:
    return style.FILLS["cold" if data["outer"] == "hot" else "hot"]


def double_pipe(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    count, radius = int(data["count"]), data["pipe"] / 2
    figure = style.sheet(60)
    sketch = Sketch(figure, (62, 39), 36 / data["pipe"])
    fill = style.FILLS[data["outer"]]
    sketch.axes.add_patch(Circle((0, 0), radius, fc=fill, ec=style.INK, lw=1.2))
    layout = lay_out(count, 1.0, 30, 0.0)
    centres = layout.centres * (data["pipe"] - data["tube"]) / (layout.centre_diameter + 0.4)
    _circles(sketch, centres, data["tube"], _METAL["fc"])
    _circles(sketch, centres, data["bore"], _inner_fill(data))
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


def finned_bank(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    figure = style.sheet(68)
    rows, per_row = min(int(data["rows"]), 4), min(int(data["per_row"]), 3)
    along, across, fin = data["along"], data["across"], data["fin"]
    shift = across / 2 if data["staggered"] and rows > 1 else 0
    width, height = (rows - 1) * along + fin, (per_row - 1) * across + shift + fin
    scale = min(62 / width, 46 / height)
    bank = Sketch(figure, (22 + scale * fin / 2, 12 + scale * fin / 2), scale)
    centres = [
        (i * along, j * across + shift * (i % 2)) for i in range(rows) for j in range(per_row)
    ]
    _circles(bank, centres, fin, style.PALE)
    _circles(bank, centres, data["tube"], _METAL["fc"])
    _circles(bank, centres, data["bore"], _inner_fill(data))
    middle, colour = (height - fin) / 2, style.HOT if data["outer"] == "hot" else style.COLD
    left = -fin / 2
    flow_line(bank.axes, [(left - 15 * bank.mm, middle), (left - 3 * bank.mm, middle)], colour)
    if rows > 1:
        bank.width(0, along, 0, left - 7 * bank.mm, dimension(along, catalog, is_ordered=True))
    if per_row > 1:
        (x, y), level = centres[-per_row], width + left + 4 * bank.mm
        bank.height(y, y + across, x, level, dimension(across, catalog, is_ordered=True))
    title = catalog.text("figure.shown_part", rows=int(data["rows"]), per_row=int(data["per_row"]))
    bank.axes.text(left, height + left + 3 * bank.mm, title, va="bottom")
    _finned_tube(figure, data, catalog)
    return figure


def _finned_tube(figure: Figure, data: Mapping[str, Any], catalog: Catalog) -> None:
    fin, tube, bore, pitch = (data[name] for name in ("fin", "tube", "bore", "pitch"))
    scale = min(36 / fin, 8 / pitch)
    count = max(3, min(math.floor(26 / (pitch * scale)), 12))
    sketch = Sketch(figure, (110, 35), scale)
    axes, length, thickness = sketch.axes, count * pitch, data["thickness"]
    for index in range(count):
        corner = ((index + 0.5) * pitch - thickness / 2, -fin / 2)
        axes.add_patch(Rectangle(corner, thickness, fin, **_METAL))
    axes.add_patch(Rectangle((0, -tube / 2), length, tube, **_METAL))
    filled: dict[str, Any] = _METAL | {"fc": _inner_fill(data)}
    axes.add_patch(Rectangle((0, -bore / 2), length, bore, **filled))
    axes.plot([-2 * sketch.mm, length + 2 * sketch.mm], [0, 0], **CENTRE_LINE)
    for position, size in enumerate((tube, fin)):
        level = length + (4 + 12 * position) * sketch.mm
        sketch.height(-size / 2, size / 2, length - pitch / 2, level, diameter(size, catalog))
    text = f"{count - 1} × {dimension(pitch, catalog, is_ordered=True)}"
    sketch.width(pitch / 2, length - pitch / 2, -fin / 2, -fin / 2 - 7 * sketch.mm, text)
    edges = (pitch - thickness) / 2, (pitch + thickness) / 2
    sketch.width(
        *edges, fin / 2, fin / 2 + 3 * sketch.mm, dimension(thickness, catalog, is_ordered=True)
    )
