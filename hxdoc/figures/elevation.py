"""A shell-and-tube unit in section, with the way of its streams."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.sketching import Sketch

_WIDTH, _HEIGHT, _ARROW = 135.0, 27.0, 5.0  # mm of paper
_FAINT = ("CENTRE", "TUBES", "PHANTOM", "LEVEL")


def elevation(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """Arrows show where each stream enters and leaves."""
    lines = data["lines"]
    points = np.concatenate([line["points"] for line in lines])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = min(np.array([_WIDTH, _HEIGHT]) / (high - low))
    height = scale * (high[1] - low[1]) + 2 * _ARROW + 1
    figure = style.sheet(height)
    x, y = np.array([style.TEXT_WIDTH, height]) / 2 - scale * (low + high) / 2
    sketch = Sketch(figure, (x, y), scale)
    colours = [style.GREY if line["layer"] in _FAINT else style.INK for line in lines]
    outlines = LineCollection([line["points"] for line in lines], colors=colours, linewidths=0.35)
    cut = [line["points"] for line in lines if line["fill"]]
    sketch.axes.add_collection(PolyCollection(cut, facecolors=style.GREY, linewidths=0))
    sketch.axes.add_collection(outlines)
    named = set()
    for nozzle in data["nozzles"]:
        _arrow(sketch, nozzle)
        if nozzle["end"] == "inlet" and nozzle["stream"] not in named:
            named.add(nozzle["stream"])
            _name(sketch, nozzle, data["nozzles"], catalog.text(f"figure.{nozzle['stream']}"))
    return figure


def _arrow(sketch: Sketch, nozzle: Mapping[str, Any]) -> None:
    outward = np.array([0, nozzle["side"]] if nozzle["side"] else [1, 0]) * sketch.mm
    near, far = (nozzle["at"] + distance * outward for distance in (0.5, _ARROW))
    tail, tip = (far, near) if nozzle["end"] == "inlet" else (near, far)
    look = {"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    sketch.axes.annotate(
        "", tip, tail, arrowprops=look | {"color": style.COLOURS[nozzle["stream"]]}
    )


def _name(
    sketch: Sketch, nozzle: Mapping[str, Any], nozzles: list[Mapping[str, Any]], name: str
) -> None:
    """Beside the arrow, and away from the nearest other one."""
    (x, y), side = nozzle["at"], nozzle["side"]
    beside = [each["at"][0] - x for each in nozzles if each["side"] == side and each is not nozzle]
    way = -1 if beside and min(beside, key=abs) > 0 else 1
    place = x + 1.5 * way * sketch.mm, y + 0.6 * _ARROW * (side or 1) * sketch.mm
    look: dict[str, Any] = {"va": "center", "size": 8.5, "color": style.COLOURS[nozzle["stream"]]}
    sketch.axes.text(*place, name, ha="left" if way > 0 else "right", **look)
