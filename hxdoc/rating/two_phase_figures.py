"""The heat curves of both streams, and the quality and the film along the surface."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.rating import profile, segment_display
from hxdoc.rating.marching import Marched
from hxdoc.rating.result import Rating
from hxdoc.rating.segment_display import for_figure
from hxdoc.rating.segments import Segments
from hxdoc.rating.zones import Zone
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.streams.stream import PHASE_IN


def draw_heat_curves(calc: Calculation, exchange: Exchange, zones: Sequence[Zone]) -> None:
    """Both temperatures against the heat, if a change of phase bends either."""
    if not (calc.drawing and (exchange.is_zoned or exchange.glides)):
        return
    rows, spans, before = [], [], 0.0
    for zone in sorted(zones, key=lambda zone: zone.place):
        points, duty = profile.fine(calc, zone.exchange, ()), zone.duty(calc)
        rows.append(np.array([before + duty * points.passed, points.hot, points.cold]))
        before += duty
        spans.append({"zone": ".".join(zone.states), "end": for_figure([before])[0]})
    heat, hot, cold = map(for_figure, np.concatenate(rows, axis=1))
    calc.section("balance", "heat_curves")
    calc.say("text.heat_curves")
    calc.drawing.figure(
        "heat_curves",
        "heat_curves",
        message("caption.heat_curves"),
        heat=heat,
        hot=hot,
        cold=cold,
        zones=spans,
        cold_flows_back=not exchange.is_parallel,
    )


def draw_along_the_surface(calc: Calculation, rating: Rating) -> None:
    """The quality and the film of each stream whose calculated film depends on its quality."""
    marched, trace = rating.marched, calc.drawing
    if not (trace and marched and np.isfinite(marched.size)):
        return
    names = [
        stream.name
        for stream in rating.exchange.streams
        if any(name.endswith(f"{stream.name}.mean_quality") for name in trace.results)
        and all(f"{stream.name}.film" in part.local for part in marched.parts)
    ]
    if names:
        by_rows = segment_display.is_drawn_by_rows(rating.exchange, marched)
        _along_the_surface(calc, trace, marched, names, by_rows)


def _along_the_surface(
    calc: Calculation, trace: Trace, marched: Marched, names: list[str], by_rows: bool
) -> None:
    def quality(part: Segments, name: str) -> Magnitude:
        stream = part.zone.exchange.stream(name)
        if not stream.saturation:
            return float(PHASE_IN[stream.zone] == "vapour")
        return heat_curve(stream).quality(calc, getattr(part.states, f"{name}_share").mean(axis=0))

    sizes, runs = marched.along(lambda part: part.sizes), marched.along(lambda part: part.run)
    lines = {
        name: [marched.along(partial(quality, name=name)), marched.along_local(f"{name}.film")]
        for name in names
    }
    has_passes = marched.is_network and not by_rows
    if by_rows:
        (name,) = names
        sizes, lines[name] = segment_display.by_rows(runs, sizes, lines[name])
    calc.section("performance", "along_the_surface")
    calc.say("text.two_phase_plot")
    trace.figure(
        "two_phase",
        "two_phase",
        message("caption.two_phase_rows" if by_rows else "caption.two_phase_plot"),
        position=for_figure((np.cumsum(sizes) - sizes / 2) / sizes.sum()),
        streams=[
            {"name": name, "quality": for_figure(qualities), "film": for_figure(films)}
            for name, (qualities, films) in lines.items()
        ],
        starts=(np.flatnonzero(np.diff(runs)) + 1).tolist() if has_passes else [],
        by_rows=by_rows,
    )
