"""Plots of losses, costs, sensitivities and searches."""

import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from hxdoc.calc import measures
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.prose import capitalised
from hxdoc.figures import style
from hxdoc.figures.scales import Scale, scale

_DASHED, _DOTTED = (0, (5, 1.5)), (0, (1, 1.2))
_MOST_LOSSES = 20


def system_curve(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The system's curve and any machine's, with the operating point."""
    figure = style.sheet(66)
    axes = style.panel(figure, 26, 11, 118, 49)
    weight = data.get("weight")  # of a pump's liquid; a fan has none
    x = scale(measures.VOLUME_FLOW if weight else measures.FAN_FLOW, catalog)
    y = scale(measures.LONG_LENGTH if weight else measures.FAN_PRESSURE, catalog)
    looks: dict[str, tuple[str, dict[str, Any]]] = {
        "system": ("system", {"color": style.COLD}),
        "machine": ("machine", {"color": style.HOT, "ls": _DASHED}),
        "duty": ("operating_point", {"color": style.INK, "marker": "o", "ls": "", "ms": 4.5}),
        "meeting": ("meeting", {"color": style.INK, "marker": "s", "ls": "", "mfc": "white"}),
    }
    for name, (key, look) in looks.items():
        if data.get(name):
            flows, rises = np.array(data[name])
            axes.plot(
                x(flows), y(rises / (weight or 1)), label=catalog.text(f"figure.{key}"), **look
            )
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=min(0, axes.get_ylim()[0]))
    style.finish_plot(axes, x.label("volume_flow"), y.label("head" if weight else "rise"))
    return figure


def losses(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A bar for each of the largest pressure losses."""
    fills = {"friction": "#8ea6bf", "local": style.PALE, "equipment": style.FILLS["hot"]}
    totals = [sum(bar.get(part, 0) for part in fills) for bar in data["bars"]]
    bars = [data["bars"][n] for n in sorted(np.argsort(totals)[-_MOST_LOSSES:])]
    height = 5.6 * len(bars) + 2
    figure = style.sheet(height + 19)
    axes = style.panel(figure, 58, 11, 92, height)
    x, start = scale(measures.PRESSURE_DIFFERENCE, catalog), np.zeros(len(bars))
    for part, fill in fills.items():
        if (widths := x(np.array([bar.get(part, 0.0) for bar in bars]))).any():
            look: dict[str, Any] = {"color": fill, "edgecolor": style.INK, "lw": 0.5}
            axes.barh(
                range(len(bars)),
                widths,
                0.62,
                start,
                label=catalog.text(f"figure.loss.{part}"),
                **look,
            )
            start = start + widths
    axes.set_yticks(range(len(bars)), [style.shortened(bar["label"], 36) for bar in bars])
    axes.set_xlim(0, 1.05 * start.max() or 1)
    _finish_bars(axes, x.label("loss"))
    return figure


def _finish_bars(axes: Any, label: str) -> None:
    axes.invert_yaxis()
    axes.set_xlabel(label)
    axes.tick_params(axis="y", length=0)
    axes.grid(True, axis="x")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(
            loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, borderpad=0, borderaxespad=0.2
        )


def costs(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The annual costs over the velocity."""
    figure = style.sheet(66)
    axes = style.panel(figure, 26, 11, 118, 49)
    x = scale(measures.VELOCITY, catalog)
    for part, colour, dashes in (
        ("capital", style.COLD, _DASHED),
        ("pumping", style.HOT, _DOTTED),
        ("total", style.INK, "-"),
    ):
        axes.plot(
            x(np.array(data["velocity"])),
            data[part],
            color=colour,
            ls=dashes,
            label=catalog.text(f"figure.cost.{part}"),
        )
    for name, key, face in (
        ("present", "operating_point", "white"),
        ("least", "minimum", style.INK),
    ):
        velocity, cost = data[name]
        axes.plot(
            x(velocity),
            cost,
            "o",
            color=style.INK,
            mfc=face,
            ms=5,
            label=catalog.text(f"figure.{key}"),
        )
    axes.set_ylim(0, 1.15 * max(data["present"][1], 1.6 * data["least"][1]))
    style.finish_plot(axes, x.label("velocity"), Scale(catalog, data["unit"]).label("annual_cost"))
    return figure


def sensitivity(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """How far the margin moves when each quantity is lowered and raised."""
    bars = data["bars"]
    height = 5.4 * len(bars) + 2
    figure = style.sheet(height + 19)
    axes = style.panel(figure, 68, 11, 88, height)
    changes = 100 * np.nan_to_num(np.array([bar["changes"] for bar in bars], dtype=float))
    for side, (key, fill) in enumerate((("lowered", "white"), ("raised", "#8ea6bf"))):
        places = np.arange(len(bars)) + 0.36 * (side - 0.5)
        axes.barh(
            places,
            changes[:, side],
            0.36,
            color=fill,
            edgecolor=style.INK,
            lw=0.5,
            label=catalog.text(f"figure.{key}"),
        )
    axes.axvline(0, color=style.INK, lw=0.6)
    labels = [textwrap.fill(capitalised(bar["label"]), 44, max_lines=2) for bar in bars]
    axes.set_yticks(range(len(bars)), labels, linespacing=0.95)
    axes.margins(y=0.02)
    _finish_bars(axes, catalog.text("figure.margin_change"))
    return figure


def candidates(data: Mapping[str, Any], catalog: Catalog) -> Figure:
    """A search's candidates, by their power and their area."""
    figure = style.sheet(70)
    axes = style.panel(figure, 26, 11, 118, 53)
    of_fans = data.get("of_fans")
    x = scale(measures.SHAFT_POWER if of_fans else measures.SMALL_POWER, catalog)
    y = scale(measures.AREA, catalog)
    looks: list[tuple[str, Any, dict[str, Any]]] = [
        ("candidates", data["sample"], {"color": style.GREY, "ms": 2}),
        ("best_ten", data["best"], {"color": style.COLD, "ms": 4}),
        ("operating_point", data["best"][:1], {"color": style.HOT, "ms": 8, "mfc": "none"}),
    ]
    for key, points, look in looks:
        areas, powers = np.array(points).reshape(-1, 2).T
        axes.plot(x(powers), y(areas), "o", label=catalog.text(f"figure.{key}"), **look)
    style.finish_plot(axes, x.label("fan_power" if of_fans else "pumping_power"), y.label("area"))
    return figure
