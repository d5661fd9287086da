"""What the figures of a finned bank take from its calculation."""

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.equipment.finned_bank import fin_geometry as sizes
from hxdoc.equipment.finned_bank.tables import FinnedBank
from hxdoc.streams.exchange import BY_ROWS

_SECTION = {
    "tube": sizes.TUBE,
    "bore": "tubes.inner_diameter",
    "fin": "fins.diameter",
    "collar": "fins.collar_diameter",
    "thickness": sizes.THICKNESS,
    "pitch": sizes.PITCH,
    "across": sizes.ACROSS,
    "along": sizes.ALONG,
    "rows": sizes.ROWS,
    "per_row": sizes.PER_ROW,
}
_ELEVATION = {
    "length": sizes.LENGTH,
    "width": "bank.height",
    "rows": sizes.ROWS,
    "passes": "tubes.passes",
    "fans": "fans.count",
    "fan": "fans.diameter",
}


def draw_section(calc: Calculation, trace: Trace, design: FinnedBank) -> None:
    """The tubes and their fins."""
    calc.say("text.sketch")
    trace.figure(
        "sketch",
        "finned_bank",
        message("caption.plain_sketch" if design.fins.is_plain else "caption.sketch"),
        staggered=design.bank.layout == "staggered",
        outer=design.outer,
        **figure_sizes(calc, _SECTION),
    )


def draw_with_fans(calc: Calculation, trace: Trace, design: FinnedBank) -> None:
    """The whole unit."""
    assert design.fans
    calc.say("text.fan_layout")
    trace.figure(
        "fans",
        "air_cooler",
        message(f"caption.fans.{design.fans.draught}"),
        draught=design.fans.draught,
        by_rows=design.arrangement == BY_ROWS,
        outer=design.outer,
        **figure_sizes(calc, _ELEVATION),
    )
