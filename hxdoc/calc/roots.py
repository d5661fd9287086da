"""Bracketed root finding, for one value or an array of them at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxdoc.calc.value import Magnitude

_TOLERANCE = 1e-13
_MOST_TRIALS = 200


class Root(NamedTuple):
    """Where there is no change of sign, `position` is the end with the smaller residual."""

    position: Magnitude
    bracketed: Magnitude


def find_root(
    residual: Callable[[Magnitude], Magnitude],
    low: Magnitude,
    high: Magnitude,
    noise: float = 0.0,
) -> Root:
    """The zero of `residual` between `low` and `high`, by the Illinois method.

    A residual within its `noise` counts as zero.

    scipy's elementwise solver hands its function only the unconverged elements, which a procedure
    holding whole arrays cannot take; it also costs a third of a second to import.
    """
    at_low, at_high = residual(low), residual(high)
    low, high, at_low, at_high = np.broadcast_arrays(low, high, at_low, at_high)
    bracketed = np.sign(at_low) * np.sign(at_high) <= 0
    low_is_nearer = (np.abs(at_low) < np.abs(at_high)) | np.isnan(at_high)
    # `latest` is the best position so far, and `kept` the end that brackets it.
    latest, kept = np.where(low_is_nearer, (low, high), (high, low))
    at_latest, at_kept = np.where(low_is_nearer, (at_low, at_high), (at_high, at_low))
    searching = bracketed & ~(np.abs(at_latest) <= noise)
    for trial in range(_MOST_TRIALS):
        if not searching.any():
            break
        with np.errstate(all="ignore"):
            secant = latest - at_latest * (latest - kept) / (at_latest - at_kept)
        # Halving now and then bounds the effort on a residual with a jump or a flat stretch.
        is_useful = np.isfinite(at_kept) & ((secant - latest) * (secant - kept) <= 0)
        position = np.where(is_useful & (trial % 6 != 5), secant, (latest + kept) / 2)
        position = np.where(searching, position, latest)
        at_position = residual(position[()])
        crossed = np.sign(at_position) != np.sign(at_latest)
        kept, at_kept = np.where(crossed, (latest, at_latest), (kept, at_kept / 2))
        moved = np.abs(position - latest)
        latest, at_latest = position, at_position
        is_zero = np.abs(at_latest) <= noise
        searching = searching & (moved > _TOLERANCE * np.abs(latest)) & ~is_zero
    return Root(latest[()], bracketed[()])
