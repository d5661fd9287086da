"""The flow schematic of two streams. It is not to scale, and its coordinates are paper mm."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import MASS_FLOW, POWER, TEMPERATURE
from hxdoc.figures import style
from hxdoc.figures.sketching import Sketch, amount

Point = tuple[float, float]


def schematic(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """Both streams with their temperatures, and the duty."""
    arrangement = data["arrangement"]
    is_straight = arrangement in ("counterflow", "parallel") and "passes" not in data
    height = 28 if is_straight else 48
    figure = style.sheet(height)
    axes = Sketch(figure, (style.TEXT_WIDTH / 2, height / 2), 1).axes
    if "rows" in data:
        draw = _bank
    elif "passes" in data:
        draw = _kettle if data.get("shell") == "K" else _shell
    elif is_straight:
        draw = _straight
    else:
        draw = _multipass if arrangement == "multipass" else _crossflow
    draw(axes, data, catalog)
    return figure


def flow_line(axes: Axes, points: Sequence[Point], colour: str) -> None:
    """A line through the points, with an arrowhead at the last."""
    for start, end in itertools.pairwise(points[:-1]):
        axes.plot(*zip(start, end, strict=True), color=colour, lw=1.3)
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.3, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", points[-1], points[-2], arrowprops=arrow)


def _label(data: Mapping[str, Any], catalog: Catalog, name: str, end: str) -> str:
    stream = data[name]
    temperature = amount(stream[end], TEMPERATURE, catalog)
    if end == "outlet":
        return temperature
    title = catalog.text(f"figure.{name}")
    if stream["state"] in ("condensing", "boiling"):
        title += f", {catalog.text('figure.state.' + stream['state'])}"
    if "flow" not in stream:
        return f"{title}\n{temperature}"
    return f"{title}\n{amount(stream['flow'], MASS_FLOW, catalog)}, {temperature}"


def _stream(
    axes: Axes, data: Mapping[str, Any], catalog: Catalog, name: str, points: Sequence[Point]
) -> None:
    flow_line(axes, points, style.COLOURS[name])
    for end, (x, y) in (("inlet", points[0]), ("outlet", points[-1])):
        side = 1 if x >= 0 else -1
        axes.text(
            x + 2 * side,
            y,
            _label(data, catalog, name, end),
            ha="left" if side > 0 else "right",
            va="center",
            color=style.COLOURS[name],
        )


def _box(axes: Axes, half_width: float, half_height: float) -> None:
    corner, size = (-half_width, -half_height), (2 * half_width, 2 * half_height)
    axes.add_patch(Rectangle(corner, *size, fc="#f3f3f3", ec=style.INK, lw=1, zorder=0))


def _straight(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    _box(axes, 28, 11)
    _stream(axes, data, catalog, "hot", [(-40, 6.5), (40, 6.5)])
    way = 1 if data["arrangement"] == "parallel" else -1
    _stream(axes, data, catalog, "cold", [(-40 * way, -6.5), (40 * way, -6.5)])
    flow_line(axes, [(-9, 4.5), (-9, -4.5)], style.GREY)
    axes.text(-6.5, 0, amount(data["duty"], POWER, catalog), va="center")


def _crossflow(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    _box(axes, 20, 13)
    for name in ("hot", "cold"):
        is_mixed = any(word in data["arrangement"] for word in (name, "both"))
        for offset in () if is_mixed else (-0.75, -0.45, -0.15, 0.15, 0.45, 0.75):
            across, along = ([-20, 20], [13 * offset] * 2), ([20 * offset] * 2, [-13, 13])
            axes.plot(*(across if name == "hot" else along), color=style.COLOURS[name], lw=0.3)
    _stream(axes, data, catalog, "hot", [(-34, 0), (34, 0)])
    _stream(axes, data, catalog, "cold", [(0, -20), (0, 21)])
    axes.text(-22, 13, amount(data["duty"], POWER, catalog), ha="right", va="top")


def passes_path(passes: int, half_length: float, half_depth: float, reach: float) -> list[Point]:
    """To and fro from the top left down. Of many passes only four or five are drawn."""
    count = min(passes, 4 + passes % 2)
    levels = [half_depth * (1 - 2 * n / (count - 1)) for n in range(count)] if count > 1 else [0]
    path = [(x * (-1) ** n, y) for n, y in enumerate(levels) for x in (-half_length, half_length)]
    path[0], path[-1] = (-reach, levels[0]), (reach if count % 2 else -reach, levels[-1])
    return path


def _bank(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    """The outer stream rises through the passes."""
    _box(axes, 26, 12)
    outer = data["outer"]
    inner = "cold" if outer == "hot" else "hot"
    _stream(axes, data, catalog, inner, passes_path(data["passes"], 23, 8, 34))
    _stream(axes, data, catalog, outer, [(0, -19), (0, 21)])
    counts = catalog.text("figure.rows_and_passes", rows=data["rows"], passes=data["passes"])
    axes.text(29, 12, f"{amount(data['duty'], POWER, catalog)}\n{counts}", va="top")


def _multipass(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    _box(axes, 32, 11)
    outer = data["outer"]
    inner = "cold" if outer == "hot" else "hot"
    _stream(axes, data, catalog, inner, [(-40, -5.5), (27, -5.5), (27, 5.5), (-40, 5.5)])
    path: list[Point] = [(-24, 19)]
    for step, x in enumerate((-24, -15, -6, 3, 12)):
        y = -8.5 if step % 2 == 0 else 8.5
        path += [(x, y), (x + 9, y)]
    _stream(axes, data, catalog, outer, [*path, (21, -20)])
    axes.text(35, 0, _duty(data, catalog), va="center")


def _duty(data: Mapping[str, Any], catalog: Catalog) -> str:
    note = amount(data["duty"], POWER, catalog)
    if data["shells"] > 1:
        note += "\n" + catalog.text("figure.shells", count=data["shells"])
    return note


def _shell(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    """An F, J or X shell, or odd passes. The front head is on the left."""
    _box(axes, 32, 11)
    letter, outer, passes = data.get("shell", "E"), data["outer"], data["passes"]
    inner, colour = "cold" if outer == "hot" else "hot", style.COLOURS[outer]
    levels = {1: [0.0], 2: [-5.5, 5.5], 3: [-6.5, 0, 6.5]}[passes if passes < 3 else 2 + passes % 2]
    if data["arrangement"] == "parallel":
        levels.reverse()
    tubes = [(x * (-1) ** n, y) for n, y in enumerate(levels) for x in (-29.0, 29.0)]
    tubes[0], tubes[-1] = (-40, levels[0]), (40 if passes % 2 else -40, levels[-1])
    _stream(axes, data, catalog, inner, tubes)
    path: list[Point]
    if letter == "F":
        axes.plot([-32, 20], [0, 0], color=style.INK, lw=1.6)
        path = [(-24, 19), (-24, 2.7), (25, 2.7), (25, -2.7), (-24, -2.7), (-24, -20)]
    elif letter == "J":
        path = [(0, 19), (0, 8.7), *_zigzag((8, 16), -8.7), (24, 8.7), (24, -20)]
        flow_line(axes, [(-x, y) for x, y in path[1:]], colour)
    elif letter == "X":
        for x in (-20, -10, 10, 20):
            axes.plot([0, x, x, 0], [9, 9, -9, -9], color=colour, lw=0.6)
        path = [(0, 19), (0, -20)]
    else:
        path = [(24, 19), (24, -8.7), *_zigzag((15, 6, -3, -12), 8.7), (-21, -8.7), (-21, -20)]
    _stream(axes, data, catalog, outer, path)
    axes.text(35, -10, _duty(data, catalog), va="bottom")


def _kettle(axes: Axes, data: Mapping[str, Any], catalog: Catalog) -> None:
    """The feed enters the pool from below, and its vapour leaves on top."""
    has_weir, passes = data["passes"] % 2 == 0, data["passes"]
    front: list[Point] = [(-32, -13), (-32, 0), (-26, 0), (-14, 13)]
    rear: list[Point] = [(14, 13), (26, 0), (32, 0), (32, -13)]
    pool: list[Point] = [*front[:3], (-25, 1), (25, 1), *rear[1:]]
    if has_weir:
        rear, pool = [(32, 13), (32, -13)], [*pool[:4], (24, 1), (24, -13)]
        axes.plot([24, 24], [-13, 1], color=style.INK, lw=1.6)
    axes.add_patch(Polygon(front + rear, fc="#f3f3f3", zorder=0))
    axes.add_patch(Polygon(pool, fc=style.FILLS["cold"], zorder=0))
    axes.add_patch(Polygon(front + rear, fill=False, ec=style.INK, lw=1))
    tubes: list[Point] = [(-40, -3), (20, -3), (20, -10), (-40, -10)]
    if passes % 2:
        turns: list[Point] = [(20, -3), (20, -6.5), (-24, -6.5), (-24, -10), (40, -10)]
        tubes = [(-40, -6.5), (40, -6.5)] if passes == 1 else [(-40, -3), *turns]
    _stream(axes, data, catalog, "hot", tubes)
    flow_line(axes, [(0, -20), (0, -13)], style.COLD)
    _stream(axes, data, catalog, "cold", [(0, -20), (0, 21)])
    axes.text(35, 6, _duty(data, catalog), va="center")


def _zigzag(places: Sequence[float], first: float) -> list[Point]:
    """Crossings of the bundle at `places`, the first of which ends at the height `first`."""
    return [(x, way * first * (-1) ** n) for n, x in enumerate(places) for way in (-1, 1)]
