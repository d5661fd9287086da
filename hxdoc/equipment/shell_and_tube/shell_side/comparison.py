"""The same exchanger by the other shell-side methods, since they disagree."""

from collections.abc import Callable

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.prose import Markup
from hxdoc.calc.value import Magnitude
from hxdoc.calc.wording import cell
from hxdoc.equipment.shell_and_tube.tables import COMPARED_METHODS, ShellAndTube
from hxdoc.streams.exchange import Exchange
from hxdoc.surfaces.surface import AREA, MARGIN

_COLUMNS = {
    "film": measures.COEFFICIENT,
    "drop": measures.PRESSURE_DIFFERENCE,
    "margin": measures.FRACTION,
}


def compare_methods(
    calc: Calculation,
    design: ShellAndTube,
    exchange: Exchange,
    rate_with: Callable[[Calculation, str], None],
) -> None:
    """`rate_with` works out the film, the required area and the pressure drop by a method."""
    runs = {design.method: calc}
    for method in COMPARED_METHODS:
        if method not in runs:
            runs[method] = trial = calc.trial()
            for name in [name for name in trial.values if name.endswith("required_area")]:
                del trial.values[name]
            rate_with(trial, method)
    found = {method: _results(run) for method, run in runs.items()}
    passes = {method: _passes(calc, exchange, *results[1:]) for method, results in found.items()}

    calc.section("other_methods", "other_methods")
    if calc.trace:
        calc.say("text.other_methods")
        head = [message(f"text.methods.{name}") for name in ("method", *_COLUMNS, "verdict")]
        rows = [_row(method, found[method], passes[method], runs[method]) for method in runs]
        calc.trace.table("methods", message("caption.methods"), head, rows)
    differs = np.False_
    for method, run in runs.items():
        differs = differs | (~run.refused & (passes[method] != passes[design.method]))
    calc.when(differs, lambda: calc.warn("method_dependence", "area_margin"))

    for method in list(runs)[1:]:
        is_asked = design.shell.show_method in (method, "all")
        if is_asked and not exchange.zoned and not np.any(runs[method].refused):
            with calc.part(method.replace("-", "_")):
                rate_with(calc, method)


def _results(run: Calculation) -> tuple[Magnitude, Magnitude, Magnitude]:
    names = (f"{zone}shell_side.film_coefficient" for zone in ("", "condensing.", "boiling."))
    film = next(filter(None, map(run.get, names)))
    margin = run[AREA].magnitude / run["required_area"].magnitude - 1
    return film.magnitude, run["shell_side.pressure_drop"].magnitude, margin


def _passes(calc: Calculation, exchange: Exchange, drop: Magnitude, margin: Magnitude) -> Magnitude:
    has_area = margin >= calc[MARGIN].magnitude - 1e-6
    if allowed := calc.get(f"{exchange.outer}.allowed_pressure_drop"):
        total, own = (
            calc[f"shell_side.{name}"] for name in ("total_pressure_drop", "pressure_drop")
        )
        return has_area & (drop + total.magnitude - own.magnitude <= allowed.magnitude)
    return has_area


def _row(
    method: str, results: tuple[Magnitude, ...], passes: Magnitude, run: Calculation
) -> list[Message | Markup]:
    title = message(f"text.method.{method}")
    if run.refused:
        return [title, *[message("text.no_limit")] * len(results), message("text.methods.refused")]
    is_beyond = any(
        outcome.missed for name, outcome in run.outcomes.items() if name.startswith("range.shell")
    )
    verdict = ("passes" if passes else "fails") + "_beyond" * is_beyond
    numbers = (np.round(each, 9) for each in results)
    return [title, *map(cell, numbers, _COLUMNS.values()), message(f"text.methods.{verdict}")]
