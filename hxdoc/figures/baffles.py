"""The tube layout with its baffles: a cross-section above a longitudinal section."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import EllipseCollection, LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.schematic import flow_line
from hxdoc.figures.sketching import CENTRE_LINE, Sketch, diameter, dimension

_ZONE_COLOURS = ("#ffffff", "#a9c1d9", "#e6b9a1")
_EDGE: dict[str, Any] = {"color": style.HOT, "lw": 0.9}
ENCLOSING: dict[str, Any] = {"color": style.GREY, "lw": 0.5, "linestyle": (0, (4, 2.5))}
_LONG_BAFFLE: dict[str, Any] = {"color": style.COLD, "lw": 2, "solid_capstyle": "butt"}
_SECTION_DIAMETER = 58.0  # mm of paper
_LONGEST, _TALLEST = 150.0, 32.0


def baffles(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """Both sections, each to its own scale, with a legend of the zones."""
    whole_length = data["length"] + 2 * data["tubesheet"]
    along_scale = min(_LONGEST / whole_length, _TALLEST / data["shell_diameter"])
    along_height = along_scale * data["shell_diameter"]
    has_disks = data["kind"] == "disk-and-doughnut"
    above = (18 if has_disks else 8) + 7 * _shows_stream(data)
    centre_height = along_height + 21 + above + _SECTION_DIAMETER / 2
    figure = style.sheet(centre_height + _SECTION_DIAMETER / 2 + 3)

    across = Sketch(figure, (52, centre_height), _SECTION_DIAMETER / data["shell_diameter"])
    _bundle(across, data)
    (_disk_edges if has_disks else _straight_edges)(across, data, catalog)
    _legend(across, data, catalog)
    left = (style.TEXT_WIDTH - along_scale * data["length"]) / 2
    _along(Sketch(figure, (left, 14.5 + along_height / 2), along_scale), data, catalog)
    return figure


def draw_tubes(sketch: Sketch, data: Mapping[str, Any], radius: float) -> None:
    """The tubes about the origin, with their enclosing circle, and their lanes out to `radius`."""
    axes, tube = sketch.axes, data["tube_diameter"]
    axes.add_patch(Circle((0, 0), data["bundle_diameter"] / 2, fill=False, **ENCLOSING))
    axes.add_collection(
        EllipseCollection(
            tube,
            tube,
            0,
            units="xy",
            offsets=data["centres"],
            offset_transform=axes.transData,
            facecolors=[_ZONE_COLOURS[zone] for zone in data.get("zones", [0])],
            edgecolors=style.INK,
            linewidths=min(0.45, tube / sketch.mm / 4),
        ),
        autolim=False,
    )
    for axis, position in data["lanes"]:
        half = math.sqrt(max(radius**2 - position**2, 0))
        ends = [[position] * 2, [-half, half]]
        axes.plot(*(ends[::-1] if axis else ends), color=style.GREY, lw=1.4)


def _bundle(sketch: Sketch, data: Mapping[str, Any]) -> None:
    axes, radius = sketch.axes, data["shell_diameter"] / 2
    axes.add_patch(Circle((0, 0), radius, fill=False, color=style.INK, lw=1.2))
    draw_tubes(sketch, data, radius)
    if data.get("shell") == "F":
        axes.plot([0, 0], [-radius, radius], **_LONG_BAFFLE)
    reach = radius + 2 * sketch.mm
    axes.plot([-reach, reach], [0, 0], **CENTRE_LINE)
    axes.plot([0, 0], [-reach, reach], **CENTRE_LINE)


def _diameters(sketch: Sketch, radius: float, diameters: list[float], catalog: Catalog) -> None:
    for position, size in enumerate(diameters):
        level = -radius - (7 + 5 * position) * sketch.mm
        sketch.width(-size / 2, size / 2, 0, level, diameter(size, catalog))


def _straight_edges(sketch: Sketch, data: Mapping[str, Any], catalog: Catalog) -> None:
    radius = data["shell_diameter"] / 2
    level, edges = radius + 4 * sketch.mm, []
    if "cut" in data:
        edges.append(radius - data["cut"])
        sketch.height(edges[0], radius, 0, level, dimension(data["cut"], catalog))
    if "opening" in data:
        edges.append(data["opening"] / 2)
        sketch.height(-edges[1], edges[1], 0, level, dimension(data["opening"], catalog))
    for edge in edges:
        half_chord = math.sqrt(radius**2 - edge**2)
        for y in (edge, -edge):
            sketch.axes.plot([-half_chord, half_chord], [y, y], **_EDGE)
    _diameters(sketch, radius, [data["shell_diameter"]], catalog)


def _disk_edges(sketch: Sketch, data: Mapping[str, Any], catalog: Catalog) -> None:
    edges = [data["opening_diameter"], data["disk_diameter"]]
    for size in edges:
        sketch.axes.add_patch(Circle((0, 0), size / 2, fill=False, **_EDGE))
    _diameters(sketch, data["shell_diameter"] / 2, [*edges, data["shell_diameter"]], catalog)


def _legend(sketch: Sketch, data: Mapping[str, Any], catalog: Catalog) -> None:
    kind = data["kind"]
    handles: list[Artist] = [
        Line2D(
            [],
            [],
            linestyle="",
            marker="o",
            markersize=7,
            markerfacecolor=_ZONE_COLOURS[zone],
            markeredgecolor=style.INK,
            markeredgewidth=0.45,
            label=catalog.text(f"figure.zone.{kind}.{zone}"),
        )
        for zone in sorted(set(data["zones"]))
    ]
    if kind != "support":
        handles.append(Line2D([], [], label=catalog.text(f"figure.edge.{kind}"), **_EDGE))
    if data.get("shell") == "F":
        handles.append(Line2D([], [], label=catalog.text("figure.long_baffle"), **_LONG_BAFFLE))
    handles.append(Line2D([], [], label=catalog.text("figure.enclosing_circle"), **ENCLOSING))
    sketch.axes.legend(
        handles=handles,
        loc="center left",
        bbox_to_anchor=(data["shell_diameter"] / 2 + 18 * sketch.mm, 0),
        bbox_transform=sketch.axes.transData,
    )


def _along(sketch: Sketch, data: Mapping[str, Any], catalog: Catalog) -> None:
    axes, radius, length = sketch.axes, data["shell_diameter"] / 2, data["length"]
    tubesheet, spacing, count = data["tubesheet"], data["spacing"], int(data["count"])
    rows = np.unique(np.round(np.array(data["centres"])[:, 1], 6))
    if 2 * radius / sketch.mm / len(rows) > 0.6:
        tubes = [[(0, y), (length, y)] for y in rows]
        axes.add_collection(LineCollection(tubes, colors="#c4c4c4", linewidths=0.3), autolim=False)
    axes.add_patch(Rectangle((0, -radius), length, 2 * radius, fill=False, ec=style.INK, lw=1))
    for x in (-tubesheet,) if data["has_u_tubes"] else (-tubesheet, length):
        axes.add_patch(Rectangle((x, -radius), tubesheet, 2 * radius, fc=style.GREY, ec=style.INK))

    is_divided = data.get("shell") == "J"
    inlet, outlet = (data.get(f"{end}_space", data["end_space"]) for end in ("inlet", "outlet"))
    steps = inlet + data["thickness"] / 2 + spacing * np.arange(count // (1 + is_divided))
    runs = [length / 2 - steps, length / 2 + steps] if is_divided else [steps]
    # Where the stream is shown it enters on top, and the first baffle closes that side.
    turned = _shows_stream(data) and data["kind"] == "segmental"
    plates = [
        [(x, low), (x, high)]
        for run in runs
        for number, x in enumerate(run, start=int(turned))
        for low, high in _plate(data, is_odd=number % 2 == 1)
    ]
    if is_divided:
        plates.append([(length / 2, -radius), (length / 2, radius)])
    weight = min(1.1, spacing / sketch.mm)
    axes.add_collection(LineCollection(plates, colors=style.HOT, linewidths=weight), autolim=False)

    level = -radius - 6 * sketch.mm
    sketch.width(0, length, -radius, level - 6 * sketch.mm, dimension(length, catalog))
    for run in runs if len(steps) > 1 else ():
        text = f"{len(run) - 1} × {dimension(spacing, catalog)}"
        sketch.width(min(run), max(run), -radius, level, text)
    spaces = [(0, outlet if is_divided else inlet)]
    if inlet != outlet:
        spaces.append((length / 2, inlet) if is_divided else (length - outlet, outlet))
    for start, space in spaces:
        if space > 8 * sketch.mm:
            sketch.width(start, start + space, -radius, level, dimension(space, catalog))
    if _shows_stream(data):
        x = length / 2 if data.get("shell") in ("J", "X") else inlet / 2
        flow_line(axes, [(x, radius + 6 * sketch.mm), (x, radius)], style.INK)
        words = catalog.text("figure.shell_inlet")
        axes.text(x + 2 * sketch.mm, radius + 3.5 * sketch.mm, words, va="center", size=8.5)


def _shows_stream(data: Mapping[str, Any]) -> bool:
    """Whether it matters where the stream enters."""
    return data.get("shell", "E") != "E" or "inlet_space" in data


def _plate(data: Mapping[str, Any], *, is_odd: bool) -> list[tuple[float, float]]:
    """Where a baffle is solid in the plane of the section."""
    radius = data["shell_diameter"] / 2
    if data["kind"] == "segmental":
        edge = radius - data["cut"]
        return [(-edge, radius) if is_odd else (-radius, edge)]
    if data["kind"] == "support":
        return [(-radius, radius)]
    if data["kind"] == "double-segmental":
        disk, opening = radius - data["cut"], data["opening"] / 2
    else:
        disk, opening = data["disk_diameter"] / 2, data["opening_diameter"] / 2
    return [(-disk, disk)] if is_odd else [(-radius, -opening), (opening, radius)]
