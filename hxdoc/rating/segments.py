"""The area of a zone as the sum of its segments, each with its own properties, films and wall.

Nothing here is traced. All segments are worked at once, by the same steps as the whole, in arrays
that have them along an axis in front of the candidates'.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods.practice import LARGEST_SEGMENT_DIFFERENCE, SMALLEST_CORRECTION_FACTOR
from hxdoc.rating import correction, cuts, network, profile
from hxdoc.rating.network import Network, Solution
from hxdoc.rating.zones import Zone, transfer_in
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.surfaces.surface import Surface
from hxdoc.surfaces.transfer import Transfer

# The part in which a report works one segment, and that in which a trial works them all.
PART, ALL = "segment", "segments"
# The segments of a single pass; and the slices along a shell, or each way across a crossflow.
SEGMENTS, SLICES = 20, 8
_FINE_STEPS = 120
_MOST_SWEEPS, _SETTLED_WITHIN, _USABLE_WITHIN = 40, 1e-9, 1e-4


class States(NamedTuple):
    """The temperatures at the two ends of each segment, and the difference that drives it."""

    hot: Magnitude
    cold: Magnitude
    difference: Magnitude


@dataclass(frozen=True)
class Segments:
    """Those of one zone. A piece that a candidate does not need has no heat and no area.

    `wall` is the surface that the inner stream wets, and `run` numbers its passes.
    `mesh_factor` takes out what a network's cells err by at constant
    properties. The `size` is infinite where none reaches the duty, and NaN where a film has no
    value.
    """

    zone: Zone
    states: States
    heats: Magnitude
    coefficients: Magnitude
    wall: Magnitude | None
    sizes: Magnitude
    run: Magnitude
    size: Magnitude
    mesh_factor: Magnitude | None = None


def march(calc: Calculation, zone: Zone, surface: Surface) -> Segments:
    """`calc` holds the balance and the geometry, and is left as it is."""
    trial = calc.trial()
    with zone.entered(trial), np.errstate(all="ignore"):
        quick = replace(zone, exchange=zone.exchange.interpolated())
        if zone.exchange.needs_correction:
            return replace(_through_network(trial, quick, surface), zone=zone)
        return replace(_along_one_pass(trial, quick, surface), zone=zone)


def between(
    calc: Calculation, zone: Zone, hot: Magnitude, cold: Magnitude, inputs: Sequence[Value] = ()
) -> Zone:
    """The zone with the stand-ins of a segment, whose two ends have these temperatures."""
    streams = {}
    for stream, ends in zip(zone.exchange.streams, (hot, cold), strict=True):
        names = [stream.inlet, stream.outlet]
        if not stream.is_isothermal:
            names = [
                calc.found(
                    f"{stream.name}.{end}", kelvin, measures.TEMPERATURE, "look-up", inputs
                ).name
                for end, kelvin in zip(("start", "assumed_end"), ends, strict=True)
            ]
        streams[stream.name] = replace(stream, inlet=names[0], outlet=names[1], is_segment=True)
    return replace(zone, exchange=replace(zone.exchange, hot=streams["hot"], cold=streams["cold"]))


def work(trial: Calculation, zone: Zone, surface: Surface, states: States) -> Transfer:
    """The heat transfer in all these segments. `trial` is inside the zone and its segment."""
    local = between(trial, zone, states.hot, states.cold)
    mean = trial.found("difference", states.difference, measures.TEMPERATURE_DIFFERENCE, "look-up")
    return transfer_in(trial, local, surface, {"dT": mean})


def at_points(hot: Magnitude, cold: Magnitude) -> States:
    """Segments of no length."""
    return States(np.array([hot, hot]), np.array([cold, cold]), hot - cold)


def _coefficients_and_walls(
    calc: Calculation, zone: Zone, surface: Surface, states: States
) -> tuple[Magnitude, Magnitude | None]:
    trial = calc.trial()
    with trial.part(ALL):
        local = work(trial, zone, surface, states)
    inner = next(iter(local.faces.values()), None)
    coefficients = np.broadcast_to(local.coefficient.magnitude, states.difference.shape)
    return coefficients, inner.temperature.magnitude if inner else None


def _cut_fractions(
    calc: Calculation, zone: Zone, surface: Surface, hot: Magnitude, cold: Magnitude
) -> Magnitude:
    """`hot` and `cold` are the shares of heat at both ends of each segment."""
    ends = at_points(*profile.temperatures(calc, zone.exchange, hot, cold))
    trial = cuts.rough_trial(calc)
    with trial.part(ALL):
        work(trial, zone, surface, ends)
    return cuts.cut_fractions(trial, ends.difference.shape)


def _along_one_pass(calc: Calculation, zone: Zone, surface: Surface) -> Segments:
    exchange = zone.exchange
    fine = profile.along(calc, exchange, profile.even_shares(calc, _FINE_STEPS + 1))
    borders = _graded(fine)
    passed = np.array([borders[:-1], borders[1:]])
    facing = passed if exchange.is_parallel else 1 - passed
    passed = cuts.pieces(passed, _cut_fractions(calc, zone, surface, passed, facing))
    ends = profile.along(calc, exchange, passed)
    states = States(ends.hot, ends.cold, profile.log_mean(*(ends.hot - ends.cold)))
    heats = calc[DUTY].magnitude * (passed[1] - passed[0])
    coefficients, wall = _coefficients_and_walls(calc, zone, surface, states)
    sizes = heats / (coefficients * states.difference)
    is_crossed = (fine.hot <= fine.cold).any(axis=0) | (ends.hot <= ends.cold).any(axis=(0, 1))
    size = np.where(is_crossed, np.inf, sizes.sum(axis=0))[()]
    return Segments(zone, states, heats, coefficients, wall, sizes, np.zeros(len(heats), int), size)


def _graded(fine: profile.Profile) -> Magnitude:
    """Borders that crowd where the area lies, as at a pinch, and where a temperature runs fast."""
    weights = np.diff(fine.passed, axis=0)
    for each in (
        fine.steps(),
        np.abs(np.diff(fine.hot, axis=0)),
        np.abs(np.diff(fine.cold, axis=0)),
    ):
        weights = weights + np.nan_to_num(each / each.sum(axis=0), posinf=0)
    summed = np.cumsum(weights, axis=0) / weights.sum(axis=0)
    wanted = np.linspace(np.zeros_like(summed[0]), np.ones_like(summed[0]), SEGMENTS + 1)
    # Each fine step counts as far as the wanted weight reaches into it.
    reach = 1 + (wanted[:, np.newaxis] - summed) / (weights / weights.sum(axis=0))
    return np.clip(reach, 0, 1).mean(axis=1)


def _network_of(calc: Calculation, exchange: Exchange, surface: Surface) -> Network:
    is_hot_inside = exchange.outer == "cold"
    if not exchange.has_shells:
        return network.crossflow(exchange.arrangement, is_hot_inside, SLICES)
    shells = int(np.max(calc["exchanger.shells"].magnitude))
    passes = surface.passes(calc)
    match exchange.shell:
        case "F":
            return network.multipass(passes // 2, 2 * shells, is_hot_inside, SLICES)
        case "J":
            return network.divided(passes, shells, is_hot_inside, SLICES)
        case "X":
            return network.stacked(passes * shells, is_hot_inside, SLICES)
    return network.multipass(passes, shells, is_hot_inside, SLICES)


def _through_network(calc: Calculation, zone: Zone, surface: Surface) -> Segments:
    exchange, duty = zone.exchange, calc[DUTY].magnitude
    cells = _network_of(calc, exchange, surface)
    count = len(cells.run)

    def curves(hot: Magnitude, cold: Magnitude) -> tuple[Magnitude, Magnitude]:
        return profile.temperatures(calc, exchange, hot, cold)

    closed = correction.needed_conductance(calc.trial(), exchange) / (duty * count)
    uniform = _at_constant_properties(calc, exchange, cells, closed)
    mesh_factor = np.where(np.isfinite(uniform.size), closed / uniform.size, 1)[()]

    found, conductance = uniform, np.where(np.isfinite(uniform.size), uniform.size, closed)
    change = np.inf
    for _ in range(_MOST_SWEEPS):
        shares = cells.shares(found.heats)
        fractions = _cut_fractions(calc, zone, surface, *shares)
        hot, cold = curves(*(cuts.pieces(each, fractions) for each in shares))
        states = States(hot, cold, (hot - cold).mean(axis=0))
        coefficients, wall = _coefficients_and_walls(calc, zone, surface, states)
        resistances = np.diff(fractions, axis=0) / cuts.by_cut(coefficients, fractions)
        of_cells = 1 / resistances.sum(axis=0)
        start = Solution(found.heats, conductance / of_cells.mean(axis=0))
        found = network.solve(cells, curves, of_cells, start)
        is_reached = np.isfinite(found.size)
        conductance = np.where(is_reached, found.size * of_cells.mean(axis=0), conductance)
        change = np.abs(found.heats - start.heats).sum(axis=0)
        if not np.any(change > _SETTLED_WITHIN):
            break

    sizes = cuts.in_order(duty * found.size * resistances * of_cells)
    heats = cuts.in_order(duty * found.heats * np.diff(fractions, axis=0))
    has_value = np.isfinite(of_cells).all(axis=0) & (change < _USABLE_WITHIN)
    if not surface.needs_segments:
        has_value &= ~_is_at_its_limit(calc, exchange, closed * count, uniform.size * count)
    size = np.where(has_value, mesh_factor * duty * count * found.size, np.nan)[()]
    run = np.repeat(cells.run, len(fractions) - 1)
    return Segments(zone, states, heats, coefficients, wall, sizes, run, size, mesh_factor)


def _is_at_its_limit(
    calc: Calculation, exchange: Exchange, exact: Magnitude, by_cells: Magnitude
) -> Magnitude:
    """So near the most that the arrangement can pass, the duty no longer tells the size.

    Both sizes are U·A over the duty, at constant properties. Such a unit fails on its F anyway.
    """
    ends = zip((exchange.hot.inlet, exchange.hot.outlet), exchange.facing, strict=True)
    mean = profile.log_mean(*(calc[hot].magnitude - calc[cold].magnitude for hot, cold in ends))
    is_resolved = np.abs(exact / by_cells - 1) < LARGEST_SEGMENT_DIFFERENCE
    return ~is_resolved & (1 / (exact * mean) < SMALLEST_CORRECTION_FACTOR)


def _at_constant_properties(
    calc: Calculation, exchange: Exchange, cells: Network, size: Magnitude
) -> Solution:
    """With straight heat curves between the same ends, and a coefficient of 1."""

    def lines(*shares: Magnitude) -> tuple[Magnitude, Magnitude]:
        hot, cold = (
            calc[stream.inlet].magnitude * (1 - share) + calc[stream.outlet].magnitude * share
            for stream, share in zip(exchange.streams, shares, strict=True)
        )
        return hot, cold

    even = np.full((len(cells.run), *calc.shape), 1 / len(cells.run))
    return network.solve(cells, lines, 1.0, Solution(even, np.broadcast_to(size, calc.shape)))
