"""The same exchanger by the other shell-side methods, since they disagree."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.prose import Markup
from hxdoc.calc.value import Magnitude
from hxdoc.calc.wording import cell
from hxdoc.equipment.shell_and_tube.tables import COMPARED_METHODS, ShellAndTube
from hxdoc.methods import exchange as formulas
from hxdoc.rating import performance
from hxdoc.rating.result import Rating
from hxdoc.rating.segment_report import AT_MEANS
from hxdoc.rating.solver import rate_again
from hxdoc.streams.exchange import Exchange
from hxdoc.surfaces.surface import AREA, MARGIN
from hxdoc.surfaces.two_film_surface import TwoFilmSurface

_DROP = "shell_side.pressure_drop"
_COLUMNS = {
    "film": measures.COEFFICIENT,
    "drop": measures.PRESSURE_DIFFERENCE,
    "margin": measures.FRACTION,
}


class _Run(NamedTuple):
    """One method's figures, and whether it refuses the design or is used beyond its range."""

    film: Magnitude
    drop: Magnitude
    margin: Magnitude
    refused: Magnitude
    is_beyond: bool


def compare_methods(
    calc: Calculation,
    design: ShellAndTube,
    rating: Rating,
    surface_by: Callable[[str], TwoFilmSurface],
) -> None:
    """Tabulates the film, the pressure drop and the margin by each method."""
    exchange = rating.exchange
    runs = {design.method: _figures(calc, rating, 1.0)}
    # Where the segments govern the drop, they move that of every method alike.
    at_means = calc.get(f"{AT_MEANS}.{_DROP}") or calc[_DROP]
    drop_factor = calc[_DROP].magnitude / at_means.magnitude
    for method in COMPARED_METHODS:
        if method not in runs:
            trial = calc.trial(replace(calc.options, is_quick=True))
            runs[method] = _rate_by(trial, rating, method, surface_by(method), drop_factor)
    passes = {method: _passes(calc, exchange, run.drop, run.margin) for method, run in runs.items()}

    calc.section("other_methods", "other_methods")
    if calc.trace:
        calc.say("text.other_methods")
        head = [message(f"text.methods.{name}") for name in ("method", *_COLUMNS, "verdict")]
        rows = [_row(method, run, passes[method]) for method, run in runs.items()]
        calc.trace.table("methods", message("caption.methods"), head, rows)
    differs = np.False_
    for method, run in runs.items():
        differs = differs | (~run.refused & (passes[method] != passes[design.method]))
    calc.when(differs, lambda: calc.warn("method_dependence", "area_margin"))

    for method in list(runs)[1:]:
        is_asked = design.shell.show_method in (method, "all")
        if is_asked and not exchange.is_zoned and not np.any(runs[method].refused):
            _rate_by(calc, rating, method, surface_by(method), drop_factor)


def _rate_by(
    calc: Calculation, first: Rating, method: str, surface: TwoFilmSurface, drop_factor: Magnitude
) -> _Run:
    with calc.part(method.replace("-", "_")):
        shell_side = surface.side(calc, "shell_side", surface.by_side(first.exchange)["shell_side"])
        rating = rate_again(calc, first, surface)
        assert rating.driving
        calc.section("performance", "area_margin")
        required = performance.required_extent(calc, rating.basis, rating.driving)
        calc.apply(formulas.AREA_MARGIN, "area_margin", A=AREA, Areq=required)
        calc.section("pressure_drop", "shell_side.drop")
        shell_side.pressure_drop(calc, rating.wall_viscosity("shell_side"))
        return _figures(calc, rating, drop_factor)


def _figures(calc: Calculation, rating: Rating, drop_factor: Magnitude) -> _Run:
    face = rating.main.faces.get("shell_side") if rating.main else None
    return _Run(
        face.film.magnitude if face else np.nan,
        calc[_DROP].magnitude * drop_factor,
        calc[AREA].magnitude / calc["required_area"].magnitude - 1,
        calc.refused,
        any(
            np.any(outcome.missed)
            for name, outcome in calc.outcomes.items()
            if name.startswith("range.") and "shell_side." in name
        ),
    )


def _passes(calc: Calculation, exchange: Exchange, drop: Magnitude, margin: Magnitude) -> Magnitude:
    has_area = margin >= calc[MARGIN].magnitude - 1e-6
    if allowed := calc.get(f"{exchange.outer}.allowed_pressure_drop"):
        total, own = (
            calc[f"shell_side.{name}"] for name in ("total_pressure_drop", "pressure_drop")
        )
        return has_area & (drop + total.magnitude - own.magnitude <= allowed.magnitude)
    return has_area


def _row(method: str, run: _Run, passes: Magnitude) -> list[Message | Markup]:
    title, blank = message(f"text.method.{method}"), message("text.no_limit")
    if run.refused:
        return [title, blank, blank, blank, message("text.methods.refused")]
    verdict = "passes" if passes else "fails"
    if run.is_beyond:
        verdict += "_beyond"
    cells = (
        cell(np.round(number, 9), measure) if np.isfinite(number) else blank
        for number, measure in zip(run[:3], _COLUMNS.values(), strict=True)
    )
    return [title, *cells, message(f"text.methods.{verdict}")]
