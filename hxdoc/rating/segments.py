"""Segments of a zone, each with its own properties, films and wall.

Nothing here is traced. All segments are worked at once, by the same steps as the whole, in arrays
that have them along an axis in front of the candidates'.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.rating import cuts, profile
from hxdoc.rating.zones import Zone, transfer_in
from hxdoc.streams.curves.tabulated import TabulatedCurve
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import Surface
from hxdoc.surfaces.transfer import Transfer

# The part in which a report works one segment, and that in which a trial works them all.
PART, ALL = "segment", "segments"
# The segments of a single pass; and the slices along a shell, or each way across a crossflow.
SEGMENTS, SLICES = 20, 8
_FIRST_ZONES, _LAST_ZONES = ("desuperheating", "preheating"), ("subcooling", "superheating")


class States(NamedTuple):
    """The temperatures at the two ends of each segment, and the difference that drives it.

    The shares are those of its heat in the zone that each stream has passed at these ends.
    """

    hot: Magnitude
    cold: Magnitude
    hot_share: Magnitude
    cold_share: Magnitude
    difference: Magnitude

    def ends_as_points(self) -> "States":
        """Segments of no length, at the first ends and then at the second ones."""
        points = [each.reshape(-1, *each.shape[2:]) for each in self[:4]]
        hot, cold, hot_share, cold_share = (np.array([each, each]) for each in points)
        return States(hot, cold, hot_share, cold_share, points[0] - points[1])

    def joined(self, other: "States") -> "States":
        ends = (np.concatenate(pair, axis=1) for pair in zip(self[:4], other[:4], strict=True))
        return States._make([*ends, np.concatenate([self.difference, other.difference])])

    def first(self) -> "States":
        return States._make([*(each[:, 0] for each in self[:4]), self.difference[0]])

    def picked(self, places: Magnitude) -> "States":
        """`places` numbers segments, for each candidate."""
        ends = (np.take_along_axis(each, places[np.newaxis], 1) for each in self[:4])
        return States._make([*ends, np.take_along_axis(self.difference, places, 0)])


# What the steps give in each segment: `coefficient`; the `wall` that the inner stream wets; and
# `<stream>.film`. A stream that changes phase may have `.acceleration` and `.drop`, which is
# that of the whole unit in the segment's state.
Local: TypeAlias = Mapping[str, Magnitude]
# By stream, how far its saturation temperature has fallen at both ends of each segment.
Falls: TypeAlias = Mapping[str, Magnitude]


@dataclass(frozen=True)
class Segments:
    """Those of one zone. A piece that a candidate does not need has no heat and no area.

    `run` numbers the inner stream's passes, and `order` gives each its place in the whole unit.
    `mesh_factor` takes out what a network's cells err by at constant properties. The `size` is
    infinite where none reaches the duty, and NaN where a film has no value.
    """

    zone: Zone
    states: States
    local: Local
    heats: Magnitude
    sizes: Magnitude
    run: Magnitude
    order: Magnitude
    size: Magnitude
    is_network: bool = False
    mesh_factor: Magnitude | None = None


def states_at(
    calc: Calculation, zone: Zone, hot: Magnitude, cold: Magnitude, falls: Falls | None = None
) -> States:
    """From the shares at both ends of each segment, with the arithmetic mean difference."""
    kelvin = list(profile.temperatures(calc, zone.exchange, hot, cold))
    for number, (stream, share) in enumerate(zip(zone.exchange.streams, (hot, cold), strict=True)):
        if falls and stream.name in falls:
            # The stream's own inlet and outlet keep their temperatures.
            weight: Magnitude = 1
            if stream.zone in _FIRST_ZONES:
                weight = share
            elif stream.zone in _LAST_ZONES:
                weight = 1 - share
            kelvin[number] = kelvin[number] - np.clip(weight, 0, 1) * falls[stream.name]
    return States(kelvin[0], kelvin[1], hot, cold, (kelvin[0] - kelvin[1]).mean(axis=0))


def between(calc: Calculation, zone: Zone, states: States, inputs: Sequence[Value] = ()) -> Zone:
    """The zone with the stand-ins of segments that have these states."""
    hot, cold = zone.exchange.streams
    hot = _stand_in(calc, hot, states.hot, states.hot_share, inputs)
    cold = _stand_in(calc, cold, states.cold, states.cold_share, inputs)
    return replace(zone, exchange=replace(zone.exchange, hot=hot, cold=cold))


def _stand_in(
    calc: Calculation, stream: Stream, kelvin: Magnitude, shares: Magnitude, inputs: Sequence[Value]
) -> Stream:
    def both(names: tuple[str, str], ends: Magnitude, measure: measures.Measure) -> tuple[str, str]:
        first, second = (
            calc.found(f"{stream.name}.{name}", end, measure, "look-up", inputs).name
            for name, end in zip(names, ends, strict=True)
        )
        return first, second

    local, curve = replace(stream, is_segment=True), heat_curve(stream)
    if not stream.is_isothermal or np.any(kelvin != calc[stream.inlet].magnitude):
        inlet, outlet = both(("start", "assumed_end"), kelvin, measures.TEMPERATURE)
        local = replace(local, inlet=inlet, outlet=outlet)
    if all(stream.qualities) and not stream.is_pool:
        names = ("start_quality", "end_quality")
        local = replace(local, qualities=both(names, curve.quality(calc, shares), measures.NUMBER))
        if isinstance(curve, TabulatedCurve) and stream.is_hot and stream.flow in calc:
            slope = curve.slope(calc, shares)
            calc.found(f"{stream.name}.curve_slope", slope, measures.CURVE_SLOPE, "look-up", inputs)
    return local


def work(trial: Calculation, zone: Zone, surface: Surface, states: States) -> tuple[Zone, Transfer]:
    """The segments' stand-ins and heat transfer. `trial` is inside the zone and its segment."""
    local = between(trial, zone, states)
    mean = trial.found("difference", states.difference, measures.TEMPERATURE_DIFFERENCE, "look-up")
    return local, transfer_in(trial, local, surface, {"dT": mean})


def local_values(
    calc: Calculation, zone: Zone, surface: Surface, states: States, losing: Collection[str]
) -> Local:
    """Works the segments in a trial of their own. The `losing` streams get their drops."""
    trial = calc.trial()
    with zone.entered(trial), trial.part(ALL):
        local, transfer = work(trial, zone, surface, states)
        found = {"coefficient": transfer.coefficient}
        if transfer.faces:
            found["wall"] = next(iter(transfer.faces.values())).temperature
        for face in transfer.faces.values():
            found[f"{face.stream.name}.film"] = face.film
        for name in losing:
            drop, acceleration = surface.drop_throughout(
                trial, local.exchange.stream(name), transfer
            )
            found[f"{name}.drop"] = drop
            if acceleration:
                found[f"{name}.acceleration"] = acceleration
    shape = states.difference.shape
    return {name: np.broadcast_to(value.magnitude, shape) for name, value in found.items()}


def cut_fractions(calc: Calculation, zone: Zone, surface: Surface, states: States) -> Magnitude:
    """Where within each segment a correlation changes its regime."""
    ends = states.ends_as_points()
    trial = cuts.rough_trial(calc)
    with zone.entered(trial), trial.part(ALL):
        work(trial, zone, surface, ends)
    return cuts.cut_fractions(trial, states.hot.shape)
