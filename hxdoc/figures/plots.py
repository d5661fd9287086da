"""Plots of results."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hxdoc.calc import measures, rounding
from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.scales import scale


def profile(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The temperatures of both streams along the surface."""
    figure = style.sheet(62)
    axes = style.panel(figure, 26, 11, 118, 45)
    thermometer = scale(measures.TEMPERATURE, catalog)
    position = 100 * np.array(data["position"])
    for stream, look in style.STREAM_LINES.items():
        degrees, colour = thermometer(np.array(data[stream])), look["color"]
        axes.plot(position, degrees, label=catalog.text(f"figure.{stream}"), **look)
        flows_back = stream == "cold" and data["cold_flows_back"]
        flow_arrow(axes, position, degrees, colour, backwards=flows_back)
        _label_ends(axes, position, degrees, thermometer.unit, colour, above=stream == "hot")
    axes.set_xlim(0, 100)
    axes.margins(y=0.2)
    style.finish_plot(axes, catalog.text("figure.position"), catalog.text("figure.temperature"))
    _mark_zones(axes, data.get("zones", []), catalog)
    return figure


def zone_name(zone: str, catalog: Catalog) -> str:
    """The words for a zone such as "condensing.preheating"."""
    return ", ".join(catalog.text(f"figure.phase.{each}") for each in zone.split("."))


def _mark_zones(axes: Axes, zones: Sequence[Mapping[str, Any]], catalog: Catalog) -> None:
    if zones:  # the names need room above the temperatures' labels
        bottom, top = axes.get_ylim()
        axes.set_ylim(top=top + 0.08 * (top - bottom))
    start = 0.0
    for zone in zones:
        end = zone["end"]
        if start:
            axes.axvline(100 * start, color=style.GREY, lw=0.6)
        # A narrow zone's name would run into its neighbour's.
        if end - start > 0.17 * (1 + zone["zone"].count(".")):
            name = zone_name(zone["zone"], catalog)
            label = axes.text(
                (start + end) / 2, 0.99, name, ha="center", va="top", transform=axes.transAxes
            )
            label.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.5})
        start = end


def segments(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The temperatures above, and the overall coefficient below."""
    figure = style.sheet(98)
    upper, lower = style.panel(figure, 26, 51, 118, 40), style.panel(figure, 26, 11, 118, 34)
    borders = 100 * np.array(data["borders"])
    middles = (borders[1:] + borders[:-1]) / 2
    looks: list[dict[str, Any]] = [
        {"color": style.HOT},
        {"color": style.COLD, "ls": (0, (5, 1.5))},
        {"color": style.INK, "ls": (0, (1, 1.2)), "lw": 0.9},
    ]
    for line, look in zip(data["temperatures"], looks, strict=False):
        degrees = scale(measures.TEMPERATURE, catalog)(np.array(line["kelvin"]))
        # No line joins one pass or zone to the next.
        x, y = (np.insert(each, data["starts"], np.nan) for each in (middles, degrees))
        upper.plot(x, y, label=catalog.text(f"figure.{line['name']}"), **look)
    kind = "coefficient_per_length" if data["is_per_length"] else "coefficient"
    measure = getattr(measures, kind.upper())
    if data.get("is_relative"):
        kind, measure = "relative_coefficient", measures.NUMBER
    coefficients = scale(measure, catalog)(np.array(data["coefficients"]))
    lower.stairs(coefficients, borders, baseline=None, color=style.INK, lw=1)
    lower.set_ylim(0, 1.15 * coefficients.max())
    for axes in (upper, lower):
        axes.set_xlim(0, 100)
        for start in data["starts"]:
            axes.axvline(borders[start], color=style.GREY, lw=0.6)
    style.finish_plot(upper, "", catalog.text("figure.temperature"))
    style.finish_plot(lower, catalog.text(f"figure.{data['axis']}"), catalog.text(f"figure.{kind}"))
    return figure


def marching(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """Only records of version 0.1.0 have it."""
    figure = style.sheet(62)
    axes = style.panel(figure, 26, 11, 118, 45)
    borders = scale(measures.LONG_LENGTH, catalog)(np.array(data["position"]))
    middles = (borders[1:] + borders[:-1]) / 2
    for name, x, look in (
        ("hot", borders, {"color": style.HOT}),
        ("cold", borders, {"color": style.COLD, "ls": (0, (5, 1.5))}),
        ("wall", middles, {"color": style.INK, "ls": "", "marker": "o", "markersize": 1.8}),
    ):
        degrees = scale(measures.TEMPERATURE, catalog)(np.array(data[name]))
        axes.plot(x, degrees, label=catalog.text(f"figure.{name}"), **look)
    axes.set_xlim(0, borders[-1])
    style.finish_plot(axes, catalog.text("figure.length"), catalog.text("figure.temperature"))
    return figure


def correction(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The correction factor over the effectiveness, with the operating point."""
    figure = style.sheet(62)
    axes = style.panel(figure, 26, 11, 82, 48)
    own, *others = data["curves"]
    lowest = min(0.5, data["point"][1] - 0.05)
    dashes = [(0, (5, 1.5)), (0, (1, 1.2)), (0, (6, 1.5, 1, 1.5))]
    looks: list[dict[str, Any]] = [{"color": style.COLD}]
    looks += [{"color": style.GREY, "lw": 0.8, "ls": each} for each in dashes]
    for curve, look in zip([own, *others], looks, strict=False):
        label = catalog.text("figure.capacity_ratio", ratio=rounding.brief(curve["ratio"], 3))
        axes.plot(*np.array(curve["points"]).T, label=label, **look)
    limit = catalog.text("figure.smallest_factor", limit=data["limit"])
    axes.axhline(data["limit"], color=style.HOT, lw=0.8, label=limit)
    here = catalog.text("figure.operating_point")
    axes.plot(*data["point"], "o", color=style.INK, markersize=4.5, label=here)
    axes.set(xlim=(0, 1), ylim=(max(lowest, 0), 1.02))
    names = (catalog.text(f"figure.{name}") for name in ("effectiveness", "correction_factor"))
    style.finish_plot(axes, *names)
    axes.legend(loc="center left", bbox_to_anchor=(1.03, 0.5))
    return figure


def flow_arrow(axes: Axes, x: Any, y: Any, colour: str, *, backwards: bool) -> None:
    """An arrowhead in the middle of a curve whose `x` starts at zero."""
    tail, head = x[-1] * np.array((0.51, 0.49) if backwards else (0.49, 0.51))
    axes.annotate(
        "",
        (head, np.interp(head, x, y)),
        (tail, np.interp(tail, x, y)),
        arrowprops={"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0},
    )


def _label_ends(
    axes: Axes, position: Any, degrees: Any, unit: str, colour: str, *, above: bool
) -> None:
    # Each label clears the stretch of the curve that it spans.
    for x, value, nearby, align in (
        (0, degrees[0], np.interp(np.arange(13), position, degrees), "left"),
        (100, degrees[-1], np.interp(100 - np.arange(13), position, degrees), "right"),
    ):
        axes.annotate(
            f"{rounding.significant(round(value, 6))} {unit}".replace("-", "\N{MINUS SIGN}"),
            (x, max(nearby) if above else min(nearby)),
            (3 if align == "left" else -1, 2 if above else -4),
            textcoords="offset points",
            ha=align,
            va="bottom" if above else "top",
            color=colour,
        )


def resistances(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A bar for each thermal resistance, with its share of the whole."""
    layers = data["layers"]
    values = scale(measures.RESISTANCE, catalog)(np.array([each["resistance"] for each in layers]))
    height = 5.2 * len(layers)
    figure = style.sheet(height + 13)
    axes = style.panel(figure, 40, 11, 104, height)
    names = [catalog.text(f"figure.layer.{layer['layer']}") for layer in layers]
    bars = axes.barh(names, values, height=0.62, color="#8ea6bf", edgecolor=style.INK, lw=0.5)
    axes.bar_label(bars, [f"{100 * share:.1f} %" for share in values / values.sum()], padding=4)
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(axis="x", style="plain")
    axes.set_xlim(0, 1.15 * values.max())
    axes.set_xlabel(catalog.text("figure.resistance"))
    axes.tick_params(axis="y", length=0)
    return figure
