"""Rates a unit with zones whose surface is so large that its streams pinch.

The last thousandths of a kelvin take any amount of surface, so the rate equation has no root that
a search could resolve. The duty is then that of the pinch, and the rest of the surface is margin.
"""

from collections.abc import Callable

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.root_search import Unknown, search
from hxdoc.calc.value import Magnitude
from hxdoc.errors import DesignError
from hxdoc.rating import zones
from hxdoc.rating.job import Job
from hxdoc.rating.unknowns import RateEquation, holding
from hxdoc.streams.exchange import DUTY

_DUTY = Unknown(DUTY, measures.POWER, (9, -1))
_PINCHED_WITHIN = 0.01  # K
_SCALE = 1000.0  # K: keeps the search's two sides above zero, and its residual straight


def find_duty(
    calc: Calculation, prepare: Callable[[Calculation], Job], equation: RateEquation
) -> bool:
    """Gives the duty of the pinch if the surface passes that much, and tells whether it does."""

    def closeness(trial: Calculation) -> tuple[Magnitude, Magnitude]:
        exchange = prepare(trial).exchange
        if exchange.is_zoned:
            zones.split(trial, exchange)
            approach = trial["approach"].magnitude
        else:
            ends = exchange.end_pairs
            approach = min(trial[hot].magnitude - trial[cold].magnitude for hot, cold in ends)
        return np.fmax(_SCALE + approach, 0), _SCALE + _PINCHED_WITHIN

    try:
        with np.errstate(all="ignore"):
            limit = search(calc, _DUTY, closeness)
            duty = limit.position
            job = prepare(trial := holding(calc, _DUTY, duty))
            if not (limit.found and job.exchange.is_zoned) or trial.refused:
                return False
            routes = [equation.at_means]
            if job.marching is not False:
                routes.append(equation.by_segments)
            if not all(offered(holding(calc, _DUTY, duty)) > duty for offered in routes):
                return False
    except DesignError:
        # The design file has no data for a zone on the way there.
        return False
    calc.found(DUTY, duty, measures.POWER, "root", sentence="pinched_duty")
    return True
