"""Plots of a change of phase: the heat curves, and the vapour fraction and film along the unit."""

from collections.abc import Mapping, Sequence
from typing import Any, NotRequired, TypedDict, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hxdoc.calc import measures
from hxdoc.calc.catalog import Catalog
from hxdoc.figures import style
from hxdoc.figures.plots import flow_arrow, zone_name
from hxdoc.figures.scales import scale
from hxdoc.figures.sketching import amount

_LEFT, _WIDTH = 26.0, 118.0  # mm of paper
_LETTER, _LINE, _NUMBER = 1.65, 4.2, 4.0  # mm that a letter, a line and a zone's number take


class Zone(TypedDict):
    """`zone` is its name, such as "condensing.preheating". It ends at the heat `end`, in W."""

    zone: str
    end: float


class HeatCurves(TypedDict):
    """Both temperatures in K, at each `heat` in W from the hot inlet."""

    heat: list[float]
    hot: list[float]
    cold: list[float]
    zones: list[Zone]
    cold_flows_back: bool


class StreamAlong(TypedDict):
    """The "hot" or "cold" stream's vapour fraction, and any film in W/(m²·K), at each position."""

    name: str
    quality: list[float]
    film: list[float] | None


class TwoPhase(TypedDict):
    """`position` holds shares of the surface. Another pass begins at each index in `starts`."""

    position: list[float]
    streams: list[StreamAlong]
    starts: list[int]
    by_rows: NotRequired[bool]


def heat_curves(stored: Mapping[str, Any], catalog: Catalog) -> Figure:
    """Temperature against heat. A zone too narrow for its name gets a number, and a line below."""
    data = cast(HeatCurves, stored)
    power, duty = scale(measures.POWER, catalog), data["heat"][-1]
    borders = _WIDTH / duty * np.array([0, *(zone["end"] for zone in data["zones"])])
    names = [zone_name(zone["zone"], catalog) for zone in data["zones"]]
    is_narrow = [_LETTER * len(name) > w for name, w in zip(names, np.diff(borders), strict=True)]
    narrow = [name for name, is_so in zip(names, is_narrow, strict=True) if is_so]
    key = _lines([f"{number} – {name}" for number, name in enumerate(narrow, start=1)])
    below = _LINE * len(key)
    figure = style.sheet(77 + below)
    axes = style.panel(figure, _LEFT, 11 + below, _WIDTH, 52)
    _plot_streams(axes, data, catalog)
    style.finish_plot(axes, power.label("heat_from_inlet"), catalog.text("figure.temperature"))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.13), ncols=2, borderpad=0)
    axes.grid(False, axis="x")  # which would pass for borders of zones
    for zone in data["zones"][:-1]:
        axes.axvline(power(zone["end"]), color=style.GREY, lw=0.6)

    over = style.panel(figure, _LEFT, 63 + below, _WIDTH, 8)
    over.set(xlim=(0, _WIDTH), ylim=(0, 8))
    over.set_axis_off()
    numbers = iter(range(1, len(narrow) + 1))
    labels = [str(next(numbers)) if is_so else n for n, is_so in zip(names, is_narrow, strict=True)]
    _name_zones(over, (borders[1:] + borders[:-1]) / 2, labels)
    for line, text in enumerate(reversed(key)):
        height = (1 + _LINE * line) / (77 + below)
        figure.text((_LEFT + _WIDTH / 2) / style.TEXT_WIDTH, height, text, ha="center")
    return figure


def _plot_streams(axes: Axes, data: HeatCurves, catalog: Catalog) -> None:
    """The legend has the end temperatures, since beside a steep end they would mislead."""
    heat = scale(measures.POWER, catalog)(np.array(data["heat"]))
    for name, kelvin, flows_back in (
        ("hot", data["hot"], False),
        ("cold", data["cold"], data["cold_flows_back"]),
    ):
        ends = (kelvin[-1], kelvin[0]) if flows_back else (kelvin[0], kelvin[-1])
        course = " → ".join(amount(each, measures.TEMPERATURE, catalog) for each in ends)
        degrees, look = (
            scale(measures.TEMPERATURE, catalog)(np.array(kelvin)),
            style.STREAM_LINES[name],
        )
        axes.plot(heat, degrees, label=f"{catalog.text(f'figure.{name}')}, {course}", **look)
        flow_arrow(axes, heat, degrees, look["color"], backwards=flows_back)
    axes.set_xlim(0, heat[-1])
    axes.margins(y=0.1)
    axes.locator_params(axis="x", nbins=6)
    axes.ticklabel_format(axis="x", style="plain")


def _lines(entries: Sequence[str]) -> list[str]:
    """As many entries to a line as the plot is wide."""
    lines: list[str] = []
    for entry in entries:
        if lines and _LETTER * (len(lines[-1]) + len(entry) + 5) <= _WIDTH:
            lines[-1] += f"     {entry}"
        else:
            lines.append(entry)
    return lines


def _name_zones(axes: Axes, middles: Any, labels: Sequence[str]) -> None:
    """Labels that would touch are moved apart, and each has a leader to its zone."""
    widths = np.array([max(_LETTER * len(label), _NUMBER) for label in labels])
    least = (widths[1:] + widths[:-1]) / 2
    places = np.array(middles)
    for n, gap in enumerate(least):
        places[n + 1] = max(places[n + 1], places[n] + gap)
    places[-1:] = np.minimum(places[-1:], _WIDTH + _NUMBER)
    for n, gap in reversed(list(enumerate(least))):
        places[n] = min(places[n], places[n + 1] - gap)
    for middle, place, label in zip(middles, places, labels, strict=True):
        axes.text(place, 3, label, ha="center", va="baseline")
        if label.isdigit():
            axes.plot([middle, place], [0, 2.2], color=style.INK, lw=0.4, clip_on=False)


def two_phase(stored: Mapping[str, Any], catalog: Catalog) -> Figure:
    """The vapour fraction above, and below it the film coefficients if any are known."""
    data = cast(TwoPhase, stored)
    has_films = any(stream["film"] for stream in data["streams"])
    figure = style.sheet(98 if has_films else 56)
    panels = [style.panel(figure, _LEFT, 53 if has_films else 11, _WIDTH, 38)]
    if has_films:
        panels.append(style.panel(figure, _LEFT, 11, _WIDTH, 35))
    position, starts = 100 * np.array(data["position"], float), data["starts"]
    coefficient = scale(measures.COEFFICIENT, catalog)

    def plot(axes: Axes, values: Any, name: str, label: str | None = None) -> None:
        # No line joins one pass to the next.
        x, y = (np.insert(each, starts, np.nan) for each in (position, values))
        axes.plot(x, y, label=label, clip_on=False, **style.STREAM_LINES[name])

    for stream in data["streams"]:
        name = stream["name"]
        plot(panels[0], np.array(stream["quality"], float), name, catalog.text(f"figure.{name}"))
        if stream["film"]:
            plot(panels[1], coefficient(np.array(stream["film"], float)), name)
    # A wet gas loses only a few per cent of its mass.
    panels[0].set_ylim(0.9 if panels[0].dataLim.y0 > 0.9 else 0, 1)
    axis = "position_by_pass" if any(starts) else "position"
    across = catalog.text("figure.position_by_row" if data.get("by_rows") else f"figure.{axis}")
    if has_films:
        panels[1].set_ylim(0, 1.1 * panels[1].dataLim.y1)
    for axes, up in zip(panels, ("quality", "film"), strict=False):
        axes.set_xlim(0, 100)
        for start in filter(None, starts):
            axes.axvline(position[start - 1 : start + 1].mean(), color=style.GREY, lw=0.6)
        style.finish_plot(axes, across if axes is panels[-1] else "", catalog.text(f"figure.{up}"))
    return figure
