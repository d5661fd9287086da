"""Draws the record's figures as PDF pages or as SVG."""

import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import ScalarFormatter

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.record import FigureBlock
from hxdoc.figures import (
    baffles,
    elevation,
    finned_bank,
    kettle,
    phase_change,
    picture,
    plate,
    plots,
    schematic,
    sections,
    studies,
    style,
    vessel,
)
from hxdoc.figures.character_codes import without_code_zero

_PAINTERS: dict[str, Callable[[Mapping[str, Any], Catalog], Figure]] = {
    "profile": plots.profile,
    "resistances": plots.resistances,
    "correction": plots.correction,
    "segments": plots.segments,
    "marching": plots.marching,
    "heat_curves": phase_change.heat_curves,
    "two_phase": phase_change.two_phase,
    "system_curve": studies.system_curve,
    "losses": studies.losses,
    "costs": studies.costs,
    "sensitivity": studies.sensitivity,
    "candidates": studies.candidates,
    "schematic": schematic.schematic,
    "elevation": elevation.elevation,
    "baffles": baffles.baffles,
    "kettle": kettle.kettle,
    "double_pipe": sections.double_pipe,
    "channel": sections.channel,
    "plate": plate.plate,
    "finned_bank": finned_bank.finned_bank,
    "air_cooler": finned_bank.air_cooler,
    "picture": picture.picture,
    "vessel": vessel.vessel,
    "course": vessel.course,
}


@contextmanager
def house_style() -> Iterator[None]:
    with matplotlib.rc_context():
        matplotlib.rcdefaults()  # the user's own matplotlibrc must not change a report
        matplotlib.rcParams.update(style.SETTINGS)
        yield


def draw(block: FigureBlock, catalog: Catalog) -> Figure:
    figure = _PAINTERS[block.figure](block.data, catalog)
    if catalog.decimal_mark == ",":
        _use_decimal_commas(figure)
    return figure


class _WithCommas(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")


def _use_decimal_commas(figure: Figure) -> None:
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), ScalarFormatter):
                axis.set_major_formatter(formatter := _WithCommas())
                formatter.set_scientific(False)
        legend = axes.get_legend()
        for text in (*axes.texts, *(legend.findobj(Text) if legend else ())):
            text.set_text(re.sub(r"(?<=\d)\.(?=\d)", ",", text.get_text()))


def as_pdf(blocks: Sequence[tuple[FigureBlock, Catalog]]) -> bytes:
    """One page for each figure, so that they share their fonts."""
    output = io.BytesIO()
    with house_style(), PdfPages(output, metadata={"CreationDate": None}) as pages:
        for block, catalog in blocks:
            pages.savefig(draw(block, catalog))
    return without_code_zero(output.getvalue())


def as_svg(block: FigureBlock, catalog: Catalog, prefix: str) -> str:
    """An `<svg>` element whose ids start with `prefix`, so that several can share a page."""
    output = io.StringIO()
    with house_style():
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        draw(block, catalog).savefig(output, format="svg", metadata=no_metadata)
    svg = output.getvalue()
    svg = re.sub(r"<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", svg)
