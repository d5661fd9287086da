"""Which inputs and which film coefficients move an exchanger's margin most."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.options import Options
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.kinds import run_procedure
from hxdoc.errors import DesignError
from hxdoc.rating.result import Rating
from hxdoc.rating.tables import TwoStreams
from hxdoc.surfaces.surface import BY_AREA, BY_CONDUCTANCE, BY_LENGTH

SHARE, KELVIN = 0.05, 1.0
_MOST_BARS = 10
_FILMS = tuple(f"{side}_side.film_coefficient" for side in ("tube", "shell", "hot", "cold"))
_REPEATS = {"economic", "segment", "wet", "vapour_alone", "other"}  # parts that work a film again
# Limits and prices move no margin; the others would turn this unit into another.
_LEFT_OUT = re.compile(
    r"fans\.|.*altitude|costs\.|off_design\.|.*(allow|min_|max_|nozzle|required_|pressure|saturation|quality|concentration|humidity|water_content|reference)|(tubes|baffles)\.velocity"
)


def add_chart(calc: Calculation, trace: Trace, design: TwoStreams, rating: Rating) -> None:
    """Charts the quantities that move the margin most."""
    saturated = {
        f"{name}.{end}"
        for name, table in design.streams.items()
        if table.changes_phase
        for end in ("inlet", "outlet")
    }
    inputs = [
        entry.name
        for entry in trace.inputs
        if entry.si
        and entry.name in trace.used - saturated
        and _is_continuous(calc[entry.name])
        and calc[entry.name].magnitude
        and not _LEFT_OUT.match(entry.name)
    ]
    results = {
        name: film
        for film in _FILMS
        for name in reversed(trace.results)
        if name.endswith(film) and not _REPEATS & {*name.split(".")}
    }
    films = {film: name for name, film in results.items() if _can_scale(trace, name, film)}
    changes = _margin_changes(calc, design, rating, inputs, list(films))
    bars = [
        {"label": trace.results[films.get(name, name)].label, "changes": pair}
        for name, pair in sorted(changes.items(), key=lambda item: -_size(item[1]))
        if _size(pair) > 1e-4
    ]
    calc.section("sensitivity", "sensitivity")
    if not bars:
        calc.say("text.no_sensitivity")
        return
    trace.conclude(message("conclusion.most_sensitive", label=bars[0]["label"]))
    degrees = trace.catalog.shown(measures.TEMPERATURE_DIFFERENCE)
    calc.say(
        "text.sensitivity",
        share=prose.amount(f"{100 * SHARE:g}", "%"),
        kelvin=prose.amount(f"{degrees.displayed(KELVIN):g}", degrees.display_unit),
    )
    trace.figure(
        "sensitivity", "sensitivity", message("caption.sensitivity"), bars=bars[:_MOST_BARS]
    )


def _is_continuous(value: Value) -> bool:
    """The angle of a tube layout names a pattern; that of a chevron can be any."""
    if value.measure is measures.ANGLE:
        return value.name == "plates.angle"
    return value.measure is not measures.COUNT


def _can_scale(trace: Trace, name: str, film: str) -> bool:
    """A given film has its bar as an input, and one that holds another would be scaled twice."""
    is_given = any(
        step.name == name and step.formula == "x" and ".film_coefficient" in str(step.inputs)
        for step in trace.steps
    )
    return not is_given and not any(each.endswith(f"vapour_alone.{film}") for each in trace.results)


def _size(pair: list[float | None]) -> float:
    return max(abs(change or 0) for change in pair)


def _margin_changes(
    calc: Calculation, design: TwoStreams, rating: Rating, inputs: list[str], films: list[str]
) -> dict[str, list[float | None]]:
    """For each name, lowered and raised. All are rated at once, with the design itself last."""
    names = [*inputs, *films]
    signs = {name: np.zeros(2 * len(names) + 1) for name in names}
    for position, name in enumerate(names):
        signs[name][2 * position : 2 * position + 2] = (-1, 1)

    def varied(name: str) -> Magnitude:
        value = calc[name]
        step = KELVIN if value.measure is measures.TEMPERATURE else SHARE * value.magnitude
        return value.magnitude + signs[name] * step

    factors = {film: 1 + SHARE * signs[film] for film in films}
    changed = {name: varied(name) for name in inputs}
    margins = np.broadcast_to(_margins(calc, design, rating, changed, factors), 2 * len(names) + 1)
    if np.isnan(margins[-1]):
        return {}
    for name in design.streams:
        if others := _at_other_saturations(design, name):
            names.append(f"{name}.saturation_temperature")
            margins = np.insert(
                margins, -1, [_margins(calc, each, rating, {}, {}) for each in others]
            )
    changes = np.round(margins[:-1] - margins[-1], 6).reshape(-1, 2) + 0.0
    return {
        name: [float(each) if np.isfinite(each) else None for each in pair]
        for name, pair in zip(names, changes, strict=True)
    }


def _at_other_saturations(design: TwoStreams, name: str) -> list[TwoStreams]:
    """Lowered and raised. Each is a design of its own, since the whole heat curve shifts."""
    table = design.streams[name]
    if not (given := table.saturation_temperature):
        return []
    if any(
        end and abs(end.magnitude - given.magnitude) <= KELVIN
        for end in (table.inlet, table.outlet)
    ):
        return []  # that end would change its phase
    shifted = (replace(given, magnitude=given.magnitude + step) for step in (-KELVIN, KELVIN))
    tables = (table.model_copy(update={"saturation_temperature": each}) for each in shifted)
    return [design.model_copy(update={name: each}) for each in tables]


def _margins(
    calc: Calculation,
    design: TwoStreams,
    rating: Rating,
    inputs: Mapping[str, Magnitude],
    factors: Mapping[str, Magnitude],
) -> Magnitude:
    """The present size over the required one; NaN where the design becomes impossible."""
    options = Options(factors=factors, decisions=calc.decisions, is_quick=True)
    trial = Calculation(None, inputs, options)
    for name in (rating.solved_for or "", "tubes.count", "shell.inner_diameter"):
        if name in calc:
            trial.values[name] = calc[name]
    try:
        run_procedure(design, trial)
    except DesignError:
        return np.nan
    basis = next((each for each in (BY_AREA, BY_CONDUCTANCE) if each.required in trial), BY_LENGTH)
    if basis.required not in trial:
        return np.nan
    margins = trial[basis.extent].magnitude / trial[basis.required].magnitude
    return np.where(trial.refused, np.nan, margins)
