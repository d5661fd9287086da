"""The chapter on the search that found a design."""

import math

from hxdoc.calc import measures, prose, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Catalog, Message, message
from hxdoc.calc.prose import Markup
from hxdoc.calc.trace import Trace
from hxdoc.calc.wording import cell
from hxdoc.equipment.shell_and_tube.search_tables import Candidate
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube

IMPOSSIBLE = "impossible."
_RESULTS = {
    "area": "exchanger.area",
    "pumping_power": "pumping_power",
    "annual_cost": "annual_cost",
}


def add_chapter(calc: Calculation, trace: Trace, design: ShellAndTube) -> None:
    outcome, catalog = design.search.outcome, trace.catalog
    assert outcome
    objective = "annual_cost" if design.search.objective == "cost" else "exchanger.area"
    calc.section("search", "search_tried")
    tried = prose.amount(str(outcome.tried))
    calc.say("text.search_tried", tried=tried, objective=catalog.term(objective).label)
    if design.search.allow:
        calc.say("text.search_allowed", names=", ".join(design.search.allow))
    counts = [(reason(name, catalog), count) for name, count in outcome.excluded.items()]
    counts.append(
        (catalog.text("text.search.left"), outcome.tried - sum(outcome.excluded.values()))
    )
    trace.table(
        "search_excluded",
        message("caption.search_excluded"),
        [message("text.search.reason"), message("text.search.count")],
        [[prose.escape(text), prose.amount(str(count))] for text, count in counts],
    )

    calc.section("search", "search_best")
    calc.say("text.search_best")
    shown = {
        key: calc[name]
        for key, name in _RESULTS.items()
        if name in calc and getattr(outcome.best[0], key) is not None
    }
    keys = ("stream", "tube", "pitch", "passes", "shell", "length", "baffles")
    head: list[Message | Markup] = [message(f"text.search.{key}") for key in keys]
    rows = [
        _geometry(trace, each)
        + [cell(getattr(each, key) or 0, value.measure) for key, value in shown.items()]
        for each in outcome.best
    ]
    caption = message("caption.search_best", unit=trace.catalog.shown(measures.LENGTH).display_unit)
    trace.table(
        "search_best", caption, head + [trace.wording.column(each) for each in shown.values()], rows
    )
    best = [[each.area, each.pumping_power] for each in outcome.best]
    trace.figure(
        "candidates",
        "candidates",
        message("caption.candidates"),
        best=best,
        sample=[list(each) for each in outcome.sample],
    )
    if not all(
        math.isclose(getattr(outcome.best[0], key), value.magnitude, rel_tol=1e-5)
        for key, value in shown.items()
    ):
        calc.warn("search_current", shown["area"])


def reason(name: str, catalog: Catalog) -> str:
    """In words, for the name of a check or of a key that made candidates impossible."""
    try:
        if name.startswith(IMPOSSIBLE):
            return catalog.text(
                "text.search.impossible", what=catalog.term(name.removeprefix(IMPOSSIBLE)).label
            )
        if name.startswith("range."):
            step, _, variable = name.removeprefix("range.").rpartition(".")
            return (
                f"{catalog.text('text.search.range', what=catalog.term(step).label)} ({variable})"
            )
        return prose.plain(catalog.text(f"check.{name}"))
    except KeyError:
        return name


def _geometry(trace: Trace, candidate: Candidate) -> list[Message | Markup]:
    def length(metres: float) -> Markup:
        return prose.amount(rounding.brief(trace.catalog.shown(measures.LENGTH).displayed(metres)))

    cut = prose.amount(rounding.brief(100 * candidate.cut, 3), "%")
    kind = "" if candidate.baffles == "segmental" else trace.catalog.text("text.search.disk")
    return [
        message(f"text.search.{candidate.in_tubes}"),
        Markup(f"{length(candidate.outer_diameter)} × {length(candidate.wall)}"),
        Markup(f"{length(candidate.pitch)}; {candidate.layout}°"),
        prose.amount(str(candidate.passes)),
        length(candidate.shell),
        length(candidate.length),
        Markup(f"{kind} {cut}; {length(candidate.spacing)}".strip()),
    ]
