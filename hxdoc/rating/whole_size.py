"""The smallest whole size that meets both the duty and the allowed drops.

Each size is checked in full, just as if the design file had given it.
"""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.iteration import tabulate_history
from hxdoc.calc.prose import Markup
from hxdoc.calc.root_search import Unknown, search, search_near
from hxdoc.calc.value import Magnitude, spoken
from hxdoc.rating import choice, heat_transfer, hydraulics, performance, survey
from hxdoc.rating.job import Job
from hxdoc.rating.unknowns import holding
from hxdoc.streams.exchange import DUTY
from hxdoc.surfaces import hydraulic_checks
from hxdoc.surfaces.surface import MARGIN
from hxdoc.surfaces.two_film_surface import TwoFilmSurface

# One more plate widens one side only, and can lower what a pack passes; so a few below are tried.
_LOOKS_BELOW = 3


def find(calc: Calculation, job: Job, surface: TwoFilmSurface) -> None:
    """Records the size, and the trials in the appendix."""
    unknown = surface.size(calc)
    tried: dict[float, tuple[Magnitude, Magnitude]] = {}

    def sides(trial: Calculation) -> tuple[Magnitude, Magnitude]:
        area, drop = _shares(trial, job, surface)
        if not np.ndim(area):
            tried[float(trial[unknown.name].magnitude)] = area, drop
        return np.nan_to_num(np.minimum(area, 1 / drop)), 1.0

    rough = search(calc.trial(replace(calc.options, is_screening=True)), unknown, sides)
    position, found = rough.position, rough.found
    if np.any(found) and not calc.options.is_screening:
        tried.clear()
        exact = search_near(calc, unknown, sides, position)
        position, found = exact.position, exact.found
    below = 1
    while np.any(found) and below <= _LOOKS_BELOW:
        lower = np.maximum(position - below, 1)
        trial = holding(calc, unknown, lower)
        with np.errstate(all="ignore"):
            will_do = found & (sides(trial)[0] >= 1) & ~trial.refused & (lower < position)
        position = np.where(will_do, lower, position)[()]
        below = 1 if np.any(will_do) else below + 1

    _require_one(calc, surface, unknown, found, tried)
    size = calc.found(
        unknown.name, unknown.at(position), unknown.measure, "root", sentence="fewest"
    )
    if calc.trace:
        nearest = sorted(sorted(tried, key=lambda each: abs(each - size.magnitude))[:8])
        rows = [
            (each, tried[each][0], tried[each][1])
            for each in nearest
            if np.isfinite(tried[each]).all()
        ]
        heads: list[Message | Markup] = [
            calc.trace.wording.column(size),
            message("text.search.area_share"),
            message("text.search.drop_share"),
        ]
        shown = [size.measure, measures.FRACTION, measures.FRACTION]
        tabulate_history(calc, calc.trace, "search", heads, shown, rows, closed=False)


def _shares(trial: Calculation, job: Job, surface: TwoFilmSurface) -> tuple[Magnitude, Magnitude]:
    """The size over that needed with its margin, and the largest drop over its allowed one."""
    surface.lay_out(trial, job.exchange)
    rating = heat_transfer.rate(trial, job, choice.marched(trial, job))
    assert rating.driving
    required = performance.required_extent(trial, rating.basis, rating.driving).magnitude
    area = trial[rating.basis.extent].magnitude / (required * (1 + trial[MARGIN].magnitude))
    limits = {
        side: trial.get(f"{name}.allowed_pressure_drop") for side, name in surface.streams.items()
    }
    # Without a limit too, a stream must not lose all of its pressure.
    hydraulics.pressure_drops(trial, survey.along_the_surface(trial, rating), surface)
    surface.connections(trial, job.exchange)
    drop: Magnitude = np.float64(0)
    for side, stream in surface.by_side(job.exchange).items():
        if f"{side}.pressure_drop" in trial:
            hydraulic_checks.check_pressure_drop(trial, side, stream)
            if allowed := limits[side]:
                drop = np.maximum(
                    drop, hydraulic_checks.whole_drop(trial, side).magnitude / allowed.magnitude
                )
    return area, drop + np.zeros_like(area)


def _require_one(
    calc: Calculation,
    surface: TwoFilmSurface,
    unknown: Unknown,
    found: Magnitude,
    tried: dict[float, tuple[Magnitude, Magnitude]],
) -> None:
    blame = surface.sizing_obstacle()
    assert blame

    def explain() -> tuple[str, str]:
        largest = max(tried)
        area, drop = (spoken(each, measures.FRACTION) for each in tried[largest])
        short = (
            f"has only {area} of the area needed"
            if not tried[largest][0] >= 1
            else f"loses {drop} of an allowed drop"
        )
        return (
            f"{blame.cause}, even {unknown.name} = {largest:.0f} {short} for {calc[DUTY]}",
            blame.fix,
        )

    calc.require(found, blame.key, explain)
