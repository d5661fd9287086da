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
    """Within it, matplotlib has the report's settings and no others."""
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


class Drawn:
    """Figures that are drawn once, and can then be measured and saved in either form."""

    def __init__(self, blocks: Sequence[tuple[FigureBlock, Catalog]]) -> None:
        with house_style():
            self._figures = [draw(block, catalog) for block, catalog in blocks]

    def sizes(self) -> list[tuple[float, float]]:
        """The width and height of each, in points."""
        return [
            (72 * float(each.get_figwidth()), 72 * float(each.get_figheight()))
            for each in self._figures
        ]

    def as_pdf(self) -> bytes:
        """One page for each figure, so that they share their fonts."""
        output = io.BytesIO()
        with house_style(), PdfPages(output, metadata={"CreationDate": None}) as pages:
            for figure in self._figures:
                pages.savefig(figure)
        return without_code_zero(output.getvalue())

    def as_svgs(self, prefixes: Sequence[str]) -> dict[str, str]:
        """The ids in each `<svg>` element start with its prefix, so that all can share a page."""
        with house_style():
            return {
                prefix: _svg(figure, prefix)
                for prefix, figure in zip(prefixes, self._figures, strict=True)
            }


def _svg(figure: Figure, prefix: str) -> str:
    output = io.StringIO()
    no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    figure.savefig(output, format="svg", metadata=no_metadata)
    svg = output.getvalue()
    svg = re.sub(r"<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}-", svg)


def as_pdf(blocks: Sequence[tuple[FigureBlock, Catalog]]) -> bytes:
    """One page for each figure."""
    return Drawn(blocks).as_pdf()


def as_svg(block: FigureBlock, catalog: Catalog, prefix: str) -> str:
    """One figure as an `<svg>` element, whose ids start with `prefix`."""
    return Drawn([(block, catalog)]).as_svgs([prefix])[prefix]
