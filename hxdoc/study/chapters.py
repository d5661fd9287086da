"""A design's procedure, followed by the studies that its report carries."""

from typing import TYPE_CHECKING

from hxdoc.calc.calculation import Calculation
from hxdoc.design.document import Design
from hxdoc.equipment.kinds import run_procedure

if TYPE_CHECKING:
    from hxdoc.rating.result import Rating


def run_with_studies(design: Design, calc: Calculation, *, draws: bool = True) -> "Rating | None":
    """Works one variant in `calc`, with its costs, its sensitivity and the search that found it."""
    rating = run_procedure(design, calc)
    if not rating:
        return None
    # A sheet or a pipeline starts sooner without all that lies behind these.
    from hxdoc.rating.tables import TwoStreams
    from hxdoc.study import costs, search_chapter, sensitivity

    assert isinstance(design, TwoStreams)
    if design.costs:
        costs.add_costs(calc, design.costs, rating.exchange, rating.surface)
    calc.assume("assumption.thermal_only")
    if calc.trace and design.costs:
        costs.sum_up(calc, calc.trace)
    if calc.trace and draws and not design.reference:
        sensitivity.add_chart(calc, calc.trace, design, rating)
        if (search := getattr(design, "search", None)) and search.outcome:
            search_chapter.add_chapter(calc, calc.trace, search)
    return rating
