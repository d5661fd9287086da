"""What the segments know besides their area: extreme walls, ranges, and the pressure drops."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.rating import extremes, segments
from hxdoc.rating.result import RatedZone, Rating
from hxdoc.rating.segments import ALL, Segments, States
from hxdoc.streams.bulk import check_data_at_ends, check_wall, state_laws_for_walls, wall_limits
from hxdoc.surfaces.transfer import Face


class _Sums(NamedTuple):
    """Of one zone, each weighted by the segments' sizes."""

    drops: dict[str, Magnitude]
    metal: Magnitude


def along_the_surface(calc: Calculation, rating: Rating) -> Rating:
    """Checks each wall where it is worst, and each correlation at both ends of its use."""
    calc.section("performance", "extremes")
    sums = []
    for number, rated in enumerate(rating.zones):
        if not (rated.transfer and rated.transfer.faces):
            continue
        with rated.zone.entered(calc, is_inline=True):
            if rating.marched:
                sums.append(_survey(calc, rating, rated, rating.marched.zones[number]))
            else:
                for side, face in rated.transfer.faces.items():
                    _check_wall(calc, side, face)
    if not rating.marched or len(sums) < len(rating.zones):
        return rating
    with np.errstate(all="ignore"):
        size = sum(zone.sizes.sum(axis=0) for zone in rating.marched.zones)
        drops = {side: sum(each.drops[side] for each in sums) / size for side in sums[0].drops}
        metal = sum(each.metal for each in sums) / size
    return replace(rating, drops=drops, metal_temperature=metal)


def _survey(calc: Calculation, rating: Rating, rated: RatedZone, marched: Segments) -> _Sums:
    """Works both ends and the middle of every segment, as three blocks of one array."""
    assert rated.transfer
    states, count = marched.states, len(marched.sizes)
    ends = segments.at_points(*(each.reshape(-1, *each.shape[2:]) for each in states[:2]))
    places = States(
        np.concatenate([ends.hot, states.hot], axis=1),
        np.concatenate([ends.cold, states.cold], axis=1),
        np.concatenate([ends.difference, states.difference]),
    )

    def everywhere(magnitude: Magnitude) -> Magnitude:
        return np.broadcast_to(magnitude, places.difference.shape)

    def summed(value: Value) -> Magnitude:
        return (everywhere(value.magnitude)[-count:] * marched.sizes).sum(axis=0)

    trial, drops = calc.trial(), {}
    zone = replace(rated.zone, exchange=rated.zone.exchange.interpolated())
    with trial.part(ALL), np.errstate(all="ignore"):
        local = segments.work(trial, zone, rating.surface, places)
        for side, face in local.faces.items():
            if face.method.has_flow and not face.stream.zone:
                face.method.pressure_drop(trial, face.wall_viscosity)
                drops[side] = summed(trial[f"{side}.pressure_drop"])
        metal = summed(local.metal_temperature(trial, "metal_temperature"))

    for side, face in rated.transfer.faces.items():
        _check_wall(calc, side, face, everywhere(local.faces[side].temperature.magnitude))
        if face.method.has_flow:
            check_data_at_ends(calc, face.stream)
    # The ranges of the drops are checked at the mean temperatures in a later chapter.
    later = calc.trial()
    for side in drops:
        (face := rated.transfer.faces[side]).method.pressure_drop(later, face.wall_viscosity)
    at_means = later.outcomes | calc.outcomes
    extremes.check_ranges(calc, trial, places.difference.shape, at_means)
    is_beyond = (everywhere(trial.refused)[-count:] & (marched.sizes > 0)).any(axis=0)
    coefficient = rated.transfer.coefficient
    calc.when(
        is_beyond & np.isfinite(marched.size) & ~calc.refused,
        lambda: calc.warn("segments_beyond", coefficient),
    )
    return _Sums(drops, metal)


def _check_wall(calc: Calculation, side: str, face: Face, walls: Magnitude | None = None) -> None:
    stream, name, wall = face.stream, f"{side}.wall_temperature", face.temperature
    # Next to its saturation point a wall beyond it is the rule, and only helps.
    if stream.zone == "desuperheating" or not wall_limits(stream):
        return
    # The end of a table is no change of phase, and only the mean wall is held to it.
    is_local = stream.zone != "preheating" and not isinstance(stream.fluid, TabulatedFluid)
    if walls is not None and is_local:
        wall = extremes.record(calc, name, wall, walls, is_least=stream.is_hot)
    elif walls is not None and face.wall_viscosity:
        state_laws_for_walls(calc, stream, walls)
    check_wall(calc, stream, name, wall)
