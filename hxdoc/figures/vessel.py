"""A stirred vessel and the course of its batch. The sketch's coordinates are paper mm."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import MASS, TEMPERATURE
from hxdoc.figures import style
from hxdoc.figures.scales import scale
from hxdoc.figures.schematic import flow_line
from hxdoc.figures.sketching import Sketch, amount, diameter, dimension

_RADIUS, _LEVEL, _RIM = 20.0, 34.0, 42.0


def vessel(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A section through the vessel, with its jacket or its coil."""
    diameters = [name for name in ("impeller", "helix", "vessel") if name in data]
    foot = 4 + 5.5 * len(diameters)
    figure = style.sheet(foot + _RIM + 13)
    sketch = Sketch(figure, (style.TEXT_WIDTH / 2, foot), 1)
    axes = sketch.axes
    medium, batch = ("hot", "cold") if data["heats"] else ("cold", "hot")
    colour = style.HOT if data["heats"] else style.COLD

    def half(name: str, usual: float) -> float:
        return _RADIUS * (data[name] / data["vessel"] if {name, "vessel"} <= data.keys() else usual)

    halves = {"impeller": half("impeller", 0.35), "helix": half("helix", 0.75), "vessel": _RADIUS}
    axes.add_patch(Rectangle((-_RADIUS, 0), 2 * _RADIUS, _LEVEL, fc=style.FILLS[batch], lw=0))
    axes.plot([-_RADIUS, -_RADIUS, _RADIUS, _RADIUS], [_RIM, 0, 0, _RIM], color=style.INK)
    axes.plot([0, 0], [9, _RIM + 7], color=style.INK, lw=1)
    axes.add_patch(Rectangle((-halves["impeller"], 7), 2 * halves["impeller"], 4, fc=style.GREY))
    passage: dict[str, Any] = {"fc": style.FILLS[medium], "ec": colour, "lw": 0.8}
    if data["has_coil"]:
        x = halves["helix"]
        for y in range(5, 30, 4):
            axes.add_patch(Circle((-x, y + 2), 1.3, **passage))
            axes.add_patch(Circle((x, y), 1.3, **passage))
        entry = (-34.0, _RIM + 4)
        flow_line(axes, [entry, (-x, _RIM + 4), (-x, 33)], colour)
        flow_line(axes, [(x, 30.5), (x, _RIM + 4), (34, _RIM + 4)], colour)
    else:
        for x in (-_RADIUS - 3, _RADIUS):
            axes.add_patch(Rectangle((x, 0), 3, _LEVEL, **passage))
        entry = (-34.0, _LEVEL - 3)
        flow_line(axes, [entry, (-_RADIUS - 3, _LEVEL - 3)], colour)
        flow_line(axes, [(-_RADIUS - 3, 3), (-34, 3)], colour)
    title = catalog.text("figure.medium")
    if data["state"] in ("condensing", "boiling"):
        title += f", {catalog.text('figure.state.' + data['state'])}"
    label = f"{title}\n{amount(data['inlet'], TEMPERATURE, catalog)}"
    axes.text(entry[0] - 2, entry[1], label, ha="right", va="center", color=colour)
    course = " → ".join(amount(data[name], TEMPERATURE, catalog) for name in ("start", "end"))
    label = f"{catalog.text('figure.batch')}, {amount(data['mass'], MASS, catalog)}\n{course}"
    axes.text(42 if "height" in data else 26, _LEVEL / 2, label, va="center")
    for position, name in enumerate(diameters):
        text = diameter(data[name], catalog)
        sketch.width(
            -halves[name], halves[name], 0 if name == "vessel" else 6, -6 - 5.5 * position, text
        )
    if "height" in data:
        sketch.height(0, _LEVEL, _RADIUS + 3, _RADIUS + 7, dimension(data["height"], catalog))
    return figure


def course(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The temperatures of the batch and the medium over time."""
    figure = style.sheet(62)
    axes = style.panel(figure, 26, 11, 118, 45)
    minutes = np.array(data["time"]) / 60
    colours = (style.COLD, style.HOT) if data["heats"] else (style.HOT, style.COLD)
    labels = ("batch", "medium_outlet" if data["flowing"] else "medium")
    for name, label, colour, dashes in zip(
        ("batch", "medium"), labels, colours, ("-", (0, (5, 1.5))), strict=True
    ):
        degrees = scale(TEMPERATURE, catalog)(np.array(data[name]))
        axes.plot(minutes, degrees, color=colour, ls=dashes, label=catalog.text(f"figure.{label}"))
    axes.set_xlim(0, minutes[-1] or None)
    axes.margins(y=0.1)
    style.finish_plot(axes, catalog.text("figure.time"), catalog.text("figure.temperature"))
    return figure
