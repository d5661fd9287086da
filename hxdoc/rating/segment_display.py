"""The table and the figure of the segments, along a surface or over a batch's time."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.measures import Measure
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.calc.wording import cell
from hxdoc.rating.marching import Marched
from hxdoc.streams.exchange import Exchange

_MOST_ROWS = 36


def tabulate(trace: Trace, columns: Mapping[str, tuple[Magnitude, Measure]]) -> None:
    """A row for each segment, or for evenly chosen ones if there are very many."""
    count = len(columns["heat"][0])
    step = math.ceil(count / _MOST_ROWS)
    shown = sorted({*range(0, count, step), count - 1})
    head: list[Message | Markup] = [message("text.segment_column.number")]
    for name, (_, measure) in columns.items():
        unit = trace.catalog.shown(measure).display_unit
        head.append(message(f"text.segment_column.{name}", unit=unit))
    rows: list[list[Message | Markup]] = [
        [prose.amount(str(row + 1)), *(cell(each[row], unit) for each, unit in columns.values())]
        for row in shown
    ]
    trace.say(message(f"text.segments.{'table' if step == 1 else 'part_of_table'}", step=str(step)))
    trace.table("segments", message("caption.segments"), head, rows)


def is_drawn_by_rows(exchange: Exchange, marched: Marched) -> bool:
    """In crossflow, an outer stream that changes phase has too many rows to draw each in full."""
    changing = [stream.name for stream in exchange.streams if stream.saturation]
    return marched.is_network and not exchange.has_shells and changing == [exchange.outer]


def by_rows(
    rows: Magnitude, sizes: Magnitude, values: Sequence[Magnitude]
) -> tuple[Magnitude, list[Magnitude]]:
    """The size of each row of a grid, and the mean of each of `values` over it."""
    _, places = np.unique(rows, return_inverse=True)
    totals = np.bincount(places, sizes)
    return totals, [np.bincount(places, sizes * each) / totals for each in values]


def draw(
    trace: Trace,
    axis: str,
    sizes: Magnitude,
    temperatures: Sequence[tuple[str, Magnitude]],
    coefficients: Magnitude,
    *,
    starts_anew: Magnitude = False,
    measure: measures.Measure = measures.COEFFICIENT,
    caption: str = "segments_plot",
) -> None:
    """`temperatures` are the hot one, the cold one and any wall's, each with its name.

    `starts_anew` marks the segments that begin another pass or zone.
    """
    borders = np.concatenate([[0], np.cumsum(sizes)]) / sizes.sum()
    relative = {"is_relative": True} if measure is measures.NUMBER else {}
    trace.figure(
        "segments",
        "segments",
        message(f"caption.{caption}"),
        axis=axis,
        borders=for_figure(borders),
        starts=np.flatnonzero(starts_anew).tolist(),
        temperatures=[{"name": name, "kelvin": for_figure(each)} for name, each in temperatures],
        coefficients=for_figure(coefficients),
        is_per_length=measure is measures.COEFFICIENT_PER_LENGTH,
        **relative,
    )


def for_figure(numbers: Magnitude) -> list[float]:
    """With as many digits as a figure's data keep in the record."""
    return [float(f"{each:.7g}") for each in numbers]
