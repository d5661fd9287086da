"""The segments of a unit with several passes or in crossflow, which are solved together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import rows_and_passes
from hxdoc.methods.practice import LARGEST_SEGMENT_DIFFERENCE, SMALLEST_CORRECTION_FACTOR
from hxdoc.rating import correction, cuts, network, profile, segments
from hxdoc.rating.network import Mesh, Network, Solution
from hxdoc.rating.pressures import Pressure
from hxdoc.rating.rows import PASSES, ROWS
from hxdoc.rating.segments import Segments
from hxdoc.rating.stretches import meetings
from hxdoc.rating.sweeps import Unit, settle
from hxdoc.rating.zones import Zone
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.surfaces.surface import Surface

# A change of phase has no exact solution to take out the error of the mesh, which is finer for it.
_FINER = 4
_MOST_LANES = 36  # rows of a bank, each counted once for every strip of its face


def through_the_passes(
    calc: Calculation,
    exchange: Exchange,
    zones: Sequence[Zone],
    surface: Surface,
    losing: Mapping[str, Pressure],
) -> tuple[list[Segments], dict[str, Magnitude]]:
    """Those of each state of one stream against each of the other, and what the `losing` lose."""
    duty, cells = calc[DUTY].magnitude, _network_of(calc, exchange, surface)
    start, mesh_factor, is_at_limit = _first_solution(calc, exchange, cells, surface)
    unit = Unit(calc, exchange, surface, cells, meetings(calc, zones), losing)
    (found, pieces, of_cells, lost), is_settled = settle(unit, start)
    count = len(cells.run)

    has_value = is_settled & ~is_at_limit
    for each in pieces:
        has_value = has_value & each.has_value
    areas = duty * found.size * cells.areas.reshape(count, *[1] * np.ndim(found.size))
    marched = []
    for each in pieces:
        fraction, within = each.overlap.fraction, np.diff(each.fractions, axis=0)
        sizes = cuts.in_order(
            np.where(fraction > 0, areas * fraction * each.resistances, 0) / of_cells
        )
        size = sizes.sum(axis=0) * (1 if mesh_factor is None else mesh_factor)
        size = np.where(
            np.isinf(found.size) & ~is_at_limit, np.inf, np.where(has_value, size, np.nan)
        )[()]
        heats = cuts.in_order(duty * found.heats * fraction * within)
        run = np.repeat(cells.run, len(within))
        before = np.nan_to_num(each.overlap.start).reshape(count, -1)[:, 0]
        order = np.repeat(np.arange(count) + before / 2, len(within))
        whole = Segments(
            each.meeting.zone, each.states, each.local, heats, sizes, run, order, size, True
        )
        marched.append(_without_empty(replace(whole, mesh_factor=mesh_factor)))
    return marched, {name: each.sum(axis=0) for name, each in lost.items()}


def _network_of(calc: Calculation, exchange: Exchange, surface: Surface) -> Network:
    is_hot_inside, count = exchange.outer == "cold", segments.SLICES
    along = Mesh(_FINER * count, is_graded=True) if exchange.changes_phase else Mesh(count)
    # In crossflow each stream has a direction of its own.
    inner, outer = (
        along if stream.saturation else Mesh(count)
        for stream in exchange.streams[:: 1 if is_hot_inside else -1]
    )
    if inner.is_graded and outer.is_graded:
        inner = outer = Mesh(_FINER * count // 2, is_graded=True)
    if exchange.single_pass:
        # The two passes are the halves of one path, over which the other stream divides.
        return network.divided(1, 1, exchange.single_pass == "cold", along)
    if exchange.has_rows:
        bank = (_one_count(calc, exchange, name) for name in (ROWS, PASSES))
        return network.by_rows(*_meshed(*bank), is_hot_inside, inner, outer)
    if not exchange.has_shells:
        return network.crossflow(exchange.arrangement, is_hot_inside, inner, outer)
    shells = int(np.max(calc["exchanger.shells"].magnitude))
    passes = surface.passes(calc)
    match exchange.shell:
        case "F":
            return network.multipass(passes // 2, 2 * shells, is_hot_inside, along)
        case "J":
            return network.divided(passes, shells, is_hot_inside, along)
        case "X":
            return network.stacked(passes * shells, is_hot_inside, inner, outer)
    return network.multipass(passes, shells, is_hot_inside, along)


def _one_count(calc: Calculation, exchange: Exchange, name: str) -> int:
    """Candidates share the largest bank's cells, and each one's mesh factor makes up for that."""
    counts = np.asarray(calc[name].magnitude)
    if exchange.changes_phase and np.ptp(counts) > 0:
        cause = "with a change of phase, the segments are worked for one value at a time"
        raise DesignError(Problem(cause, "give each value a variant of its own", name))
    return int(np.max(np.nan_to_num(counts)))


def _meshed(rows: int, passes: int) -> tuple[int, int]:
    """The bank itself, or the nearest one whose cells can be solved together."""
    passes = rows_and_passes.equivalent_passes(rows, max(passes, 1))
    if rows_and_passes.strips(rows, passes).passes.size <= _MOST_LANES:
        return rows, passes
    passes = min(passes, rows, _MOST_LANES)
    return passes * min(round(rows / passes), _MOST_LANES // passes), passes


def _without_empty(marched: Segments) -> Segments:
    """Drops what no candidate needs. An empty piece of another takes the state of a real one."""
    is_empty = marched.sizes == 0
    is_kept = ~is_empty.reshape(len(is_empty), -1).all(axis=1)
    is_kept[0] |= not is_kept.any()
    numbers = np.arange(len(is_empty)).reshape(-1, *[1] * (is_empty.ndim - 1))
    places = np.where(is_empty, np.argmax(~is_empty, axis=0), numbers)[is_kept]

    return replace(
        marched,
        states=marched.states.picked(places),
        local={name: np.take_along_axis(each, places, 0) for name, each in marched.local.items()},
        heats=marched.heats[is_kept],
        sizes=marched.sizes[is_kept],
        run=marched.run[is_kept],
        order=marched.order[is_kept],
    )


def _first_solution(
    calc: Calculation, exchange: Exchange, cells: Network, surface: Surface
) -> tuple[Solution, Magnitude | None, Magnitude]:
    """A start for a coefficient of 1, the mesh's factor, and where the unit is at its limit."""
    count, behind = len(cells.run), [1] * len(calc.shape)
    even = np.broadcast_to(cells.areas.reshape(count, *behind) / count, (count, *calc.shape))
    if exchange.changes_phase:
        widest = calc[exchange.hot.inlet].magnitude - calc[exchange.cold.inlet].magnitude
        return Solution(even, np.broadcast_to(2 / (widest * count), calc.shape)), None, np.False_

    def at_constant_properties(*shares: Magnitude) -> tuple[Magnitude, Magnitude]:
        hot, cold = (
            calc[stream.inlet].magnitude * (1 - share) + calc[stream.outlet].magnitude * share
            for stream, share in zip(exchange.streams, shares, strict=True)
        )
        return 1.0, (hot - cold).mean(axis=0)

    closed = correction.needed_conductance(calc.trial(), exchange) / (calc[DUTY].magnitude * count)
    start = Solution(even, np.broadcast_to(closed, calc.shape))
    uniform = network.solve(cells, at_constant_properties, start)
    size = np.where(np.isfinite(uniform.size), uniform.size, closed)
    is_at_limit = _is_at_its_limit(calc, exchange, closed * count, uniform.size * count)
    mesh_factor = np.where(np.isfinite(uniform.size), closed / size, 1)[()]
    return Solution(uniform.heats, size), mesh_factor, is_at_limit & (not surface.needs_segments)


def _is_at_its_limit(
    calc: Calculation, exchange: Exchange, exact: Magnitude, by_cells: Magnitude
) -> Magnitude:
    """So near the most that the arrangement can pass, the duty no longer tells the size.

    Both sizes are U·A over the duty, at constant properties. Such a unit fails on its F anyway.
    """
    ends = exchange.end_pairs
    mean = profile.log_mean(*(calc[hot].magnitude - calc[cold].magnitude for hot, cold in ends))
    is_resolved = np.abs(exact / by_cells - 1) < LARGEST_SEGMENT_DIFFERENCE
    return ~is_resolved & (1 / (exact * mean) < SMALLEST_CORRECTION_FACTOR)
