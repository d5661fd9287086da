"""A dimensioned sketch of one chevron plate, and of the paths through the pack."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, FancyBboxPatch, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.sketching import CENTRE_LINE, Sketch, diameter, dimension

_HEIGHT, _PACK_WIDTH, _PACK_HEIGHT = 84.0, 70.0, 34.0  # mm of paper
_RIDGES_APART = 2.2
_NARROW = 14.0  # mm of paper, below which a plate has no room for its labels
_MOST_CHANNELS = 14  # up to which all of a pack are drawn


def plate(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The plate is to scale; a large pack shows a few of the channels of each pass."""
    figure = style.sheet(_HEIGHT)
    _plate(figure, data, catalog)
    _pack(figure, data, catalog)
    return figure


def _plate(figure: Figure, data: Mapping[str, Any], catalog: Catalog) -> None:
    width, length, port = data["width"], data["length"], data.get("port", 0.0)
    reach = data.get("port_distance", length + port) / 2
    half = max(reach + 0.7 * port, length / 2)
    sketch = Sketch(figure, (26, _HEIGHT / 2 + 2), min((_HEIGHT - 20) / (2 * half), 34 / width))
    rim, corner = 1.2 * sketch.mm, (-width / 2, -half)
    shape = f"round,pad={rim}"
    sketch.axes.add_patch(FancyBboxPatch(corner, width, 2 * half, shape, fc="none", lw=0.8))
    _ridges(sketch, width, length, data["angle"])
    level, text = -half - 7 * sketch.mm, dimension(width, catalog)
    is_narrow = width < _NARROW * sketch.mm
    sketch.width(-width / 2, width / 2, -length / 2, level, "" if is_narrow else text)
    if is_narrow:
        sketch.axes.text(-width / 2 - sketch.mm, level, text, ha="right", va="center", size=8.5)
    level = width / 2 + 4 * sketch.mm
    sketch.height(-length / 2, length / 2, width / 2, level, dimension(length, catalog))
    if distance := data.get("port_distance"):
        level += 12 * sketch.mm
        sketch.height(-distance / 2, distance / 2, width / 4, level, dimension(distance, catalog))
    if not port:
        return
    bore, across = min(port, 0.46 * width), width / 4
    for name, x in (("hot", -across), ("cold", across)):
        for y in (-reach, reach):
            sketch.axes.add_patch(
                Circle((x, y), bore / 2, fc=style.FILLS[name], ec=style.INK, lw=0.5)
            )
    above = half + 2.5 * sketch.mm
    sketch.axes.plot([-across, -across], [reach + bore / 2, above], color=style.INK, lw=0.35)
    sketch.axes.text(-across, above, diameter(port, catalog), ha="center", va="bottom", size=8.5)


def _ridges(sketch: Sketch, width: float, length: float, angle: float) -> None:
    field = Rectangle((-width / 2, -length / 2), width, length, fc="none", ec=style.INK, lw=0.4)
    sketch.axes.add_patch(field)
    rise, step = width / 2 / math.tan(angle), _RIDGES_APART * sketch.mm / math.sin(angle)
    tips = step * np.arange(-math.ceil((length / 2 + rise) / step), math.ceil(length / 2 / step))
    for tip in tips:
        ridge = [-width / 2, 0, width / 2], [tip + rise, tip, tip + rise]
        sketch.axes.plot(*ridge, color=style.GREY, lw=0.3)[0].set_clip_path(field)
    sketch.axes.plot([0, 0], [-length / 2, length / 2], **CENTRE_LINE)
    arm, degrees = min(9 * sketch.mm, 0.45 * width, 0.45 * length), math.degrees(angle)
    sketch.axes.plot(
        [0, arm * math.sin(angle)], [0, arm * math.cos(angle)], color=style.INK, lw=0.8
    )
    arc = Arc((0, 0), 1.6 * arm, 1.6 * arm, theta1=90 - degrees, theta2=90, lw=0.6)
    sketch.axes.add_patch(arc)
    ground = {"fc": "white", "ec": "none", "pad": 0.8}
    label = f"{round(degrees, 1):g}°"
    if width < _NARROW * sketch.mm:
        sketch.axes.text(-width / 2 - 2.5 * sketch.mm, 0, label, ha="right", size=8.5)
    else:
        sketch.axes.text(0, -1.5 * sketch.mm, label, ha="center", va="top", size=8.5, bbox=ground)


def drawn_channels(data: Mapping[str, Any]) -> list[str]:
    """The stream in each channel that is drawn, from the fixed frame plate on."""
    hot, cold = int(data["hot_channels"]), int(data["cold_channels"])
    order = ["cold", "hot"] if cold > hot else ["hot", "cold"]
    most = int(max(data["hot_passes"], data["cold_passes"]))
    count = hot + cold if hot + cold <= _MOST_CHANNELS else 2 * most * max(6 // most, 1)
    return [order[index % 2] for index in range(count)]


def _pack(figure: Figure, data: Mapping[str, Any], catalog: Catalog) -> None:
    sketch = Sketch(figure, (85, 36), 1)
    passes = {name: int(data[f"{name}_passes"]) for name in style.COLOURS}
    streams = drawn_channels(data)
    pitch = _PACK_WIDTH / len(streams)
    for index, name in enumerate(streams):
        fill = style.FILLS[name]
        channel = Rectangle((index * pitch, 0), pitch, _PACK_HEIGHT, fc=fill, ec=style.INK, lw=0.7)
        sketch.axes.add_patch(channel)
    hot, cold = (
        np.split(pitch * (np.flatnonzero(np.array(streams) == name) + 0.5), passes[name])
        for name in style.COLOURS
    )
    _path(sketch, "hot", hot, starts_down=True, is_reversed=False)
    # In counterflow the cold stream begins against the last pass of the hot one. With a single
    # pass it rises, as it must if it evaporates.
    is_against = not data["is_parallel"]
    rises = is_against and (passes["hot"] % 2 == 1 or passes["cold"] == 1)
    _path(sketch, "cold", cold, starts_down=not rises, is_reversed=is_against and len(cold) > 1)
    sketch.width(0, _PACK_WIDTH, 0, -14, dimension(data["pack_length"], catalog))
    sizes = {each: dimension(data[each], catalog, is_ordered=True) for each in ("gap", "thickness")}
    whole = catalog.text("figure.plates", count=int(data["count"]))
    lines = [(f"{whole}; {catalog.text('figure.pressing', **sizes)}", style.INK)]
    for name, colour in style.COLOURS.items():
        channels = int(data[f"{name}_channels"]) // passes[name]
        text = catalog.text(f"figure.{name}_channels", passes=passes[name], channels=channels)
        lines.append((text, colour))
    for row, (text, colour) in enumerate(lines):
        sketch.axes.text(
            _PACK_WIDTH / 2, -21 - 4.2 * row, text, ha="center", size=8.5, color=colour
        )


def _path(
    sketch: Sketch, name: str, passes: list[Any], *, starts_down: bool, is_reversed: bool
) -> None:
    """`passes` holds the middles of the channels of each, from left to right."""
    colour, clear = style.COLOURS[name], 3.0 if name == "hot" else 6.0
    ordered = passes[::-1] if is_reversed else passes
    left, right = -8.0, _PACK_WIDTH + 8
    entry = right if is_reversed else left
    # A single pass has both of its connections in the fixed frame plate.
    leaving = entry if len(passes) == 1 else left + right - entry

    def arrow(start: tuple[float, float], end: tuple[float, float]) -> None:
        head = {"arrowstyle": "-|>", "color": colour, "lw": 0.7, "mutation_scale": 7}
        sketch.axes.annotate("", end, start, arrowprops={**head, "shrinkA": 0, "shrinkB": 0})

    fed_from, level = [entry], 0.0
    for number, middles in enumerate(ordered):
        first, last = _PACK_HEIGHT + clear, -clear
        level, last = (first, last) if starts_down == (number % 2 == 0) else (last, first)
        span = [*fed_from, *middles]
        sketch.axes.plot([min(span), max(span)], [level, level], color=colour, lw=1.1)
        if number == 0:
            arrow((entry, level), (entry + (-5 if is_reversed else 5), level))
        for x in middles:
            sketch.axes.plot([x, x], [level, last], color=colour, lw=0.7)
            arrow((x, level), (x, (level + last) / 2))
        fed_from, level = list(middles), last
    span = [*fed_from, leaving]
    sketch.axes.plot([min(span), max(span)], [level, level], color=colour, lw=1.1)
    arrow((leaving + (5 if leaving == left else -5), level), (leaving, level))
