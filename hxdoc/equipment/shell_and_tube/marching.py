"""Marches through the compartments with local properties, as a check of the mean values.

Each step is the exact solution for the coefficient and the capacity rates at its own mean
temperatures, so that it has no error of the first order.
"""

from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.calc.wording import cell
from hxdoc.methods import basics, marching, practice
from hxdoc.methods import exchange as formulas
from hxdoc.streams.bulk import look_up, mean_temperature
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import AREA, COEFFICIENT, Surface

_PART = "segment"
_MOST_SEGMENTS, _MOST_SWEEPS, _MOST_ROWS = 5000, 40, 60


@dataclass(frozen=True)
class _March:
    """Temperatures at the borders of the segments, and what holds within each."""

    lengths: Magnitude
    hot: Magnitude
    cold: Magnitude
    heats: Magnitude
    coefficients: Magnitude
    walls: Magnitude


def march(calc: Calculation, exchange: Exchange, surface: Surface) -> None:
    if np.ndim(calc["required_area"].magnitude) or np.any(calc.refused):
        return
    per_length = calc[AREA].magnitude / _whole_length(calc)
    result = _sweep(calc, exchange, surface, per_length)
    if result is None:
        calc.warn("marching_failed", "required_area")
        return
    with calc.part(_PART):
        _first_segment(calc, exchange, surface, result)
        calc.section("marching", "all_segments")
    if calc.trace:
        _tabulate(calc, calc.trace, exchange, result)
    count = len(result.lengths)
    calc.found("marching.segments", count, measures.COUNT, "count", [DUTY])
    area = result.lengths.sum() * per_length
    marched = calc.found("marching.area", area, measures.AREA, "integral", [DUTY, AREA])
    deviation = calc.apply(basics.DEVIATION, "marching.deviation", a=marched, b="required_area")
    most = practice.LARGEST_MARCHING_DIFFERENCE
    calc.check("marching", deviation, at_least=-most, at_most=most, severity="warn")


def _whole_length(calc: Calculation) -> float:
    return float(calc["tubes.exposed_length"].magnitude * calc["exchanger.shells"].magnitude)


def _compartments(calc: Calculation) -> Magnitude:
    """Their lengths through all shells, and more of the same in case those fall short."""
    spacing, count = calc["baffles.spacing"].magnitude, int(calc["baffles.count"].magnitude)
    end = calc["baffles.end_space"].magnitude + calc["baffles.thickness"].magnitude / 2
    built = [end, *[spacing] * (count - 1), end] * int(calc["exchanger.shells"].magnitude)
    return np.array(built + [spacing] * _MOST_SEGMENTS)[:_MOST_SEGMENTS]


def _local(
    calc: Calculation, exchange: Exchange, surface: Surface, ends: dict[str, Magnitude]
) -> Exchange:
    """The coefficient and both rates between the starting temperatures and the assumed `ends`."""
    streams = []
    for stream, start in zip(
        exchange.streams, (exchange.hot.inlet, exchange.facing[0]), strict=True
    ):
        name = f"{stream.name}.assumed_end"
        if f"{stream.name}.start" in calc:
            start = f"{stream.name}.start"
        calc.found(name, ends[stream.name], measures.TEMPERATURE, "assumed")
        streams.append(replace(stream, inlet=start, outlet=name, zone=_PART))
    local = replace(exchange, hot=streams[0], cold=streams[1])
    surface.coefficient(calc, local)
    calc.section("marching", "segment_step")
    for stream in streams:
        name = f"{stream.name}.capacity_rate"
        calc.apply(marching.RATE, name, m=stream.flow, cp=_specific_heat(calc, stream))
    return local


def _specific_heat(calc: Calculation, stream: Stream) -> Operand:
    if known := calc.get(calc.named(f"{stream.name}.specific_heat")):
        return known
    return look_up(calc, stream, stream.name, mean_temperature(calc, stream), ["specific_heat"])[0]


def _sweep(
    calc: Calculation, exchange: Exchange, surface: Surface, per_length: float
) -> _March | None:
    """All segments are rated at once as an array, and marched through, until nothing moves."""
    names = (COEFFICIENT, "hot.capacity_rate", "cold.capacity_rate")
    local = [np.atleast_1d(calc[name].magnitude) for name in names]
    walls, previous = np.zeros(1), np.inf
    for _ in range(_MOST_SWEEPS):
        result = _steps(calc, exchange, per_length, local, walls)
        if result is None or abs(result.lengths.sum() / previous - 1) < 1e-8:
            return result
        previous = result.lengths.sum()
        trial = calc.trial()
        with trial.part(_PART):
            borders = {"hot": result.hot, "cold": result.cold}
            for name, each in borders.items():
                trial.found(f"{name}.start", each[:-1], measures.TEMPERATURE, "assumed")
            _local(trial, exchange, surface, {name: each[1:] for name, each in borders.items()})
            *local, walls = (
                np.broadcast_to(trial[name].magnitude, result.lengths.shape)
                for name in (*names, "tube_side.wall_temperature")
            )
        if np.any(trial.refused):
            return None
    return None


def _steps(
    calc: Calculation,
    exchange: Exchange,
    per_length: float,
    local: list[Magnitude],
    walls: Magnitude,
) -> _March | None:
    hot, cold = [calc[exchange.hot.inlet].magnitude], [calc[exchange.facing[0]].magnitude]
    left, sign = calc[DUTY].magnitude, 1 if exchange.is_parallel else -1
    rows = []
    for index, length in enumerate(_compartments(calc)):
        u, ch, cc, wall = (each[min(index, len(each) - 1)] for each in (*local, walls))
        state = {
            "U": u,
            "A": length * per_length,
            "Ch": ch,
            "Cc": cc,
            "Th": hot[-1],
            "Tc": cold[-1],
        }
        x = marching.EXPONENT[exchange.arrangement].evaluate(state)
        formula = marching.HEAT if abs(x) >= marching.NEARLY_ZERO else marching.HEAT_LIMIT
        heat = formula.evaluate(state | {"x": x})
        if not heat > 0:
            return None
        is_last = heat >= left
        if is_last:
            linear = left / marching.HEAT_LIMIT.evaluate(state)
            share = -np.log1p(-x * linear) / x if formula is marching.HEAT else linear
            length, heat = length * share, left
        left -= heat
        hot.append(hot[-1] - heat / ch)
        cold.append(cold[-1] + sign * heat / cc)
        rows.append((length, heat, u, wall))
        if is_last:
            lengths, heats, coefficients, walls = np.array(rows).T
            return _March(lengths, np.array(hot), np.array(cold), heats, coefficients, walls)
    return None


def _first_segment(calc: Calculation, exchange: Exchange, surface: Surface, result: _March) -> None:
    calc.section("marching", "first_segment")
    calc.say("text.marching")
    local = _local(calc, exchange, surface, {"hot": result.hot[1], "cold": result.cold[1]})
    if len(result.lengths) > 1:
        ends = {"Le": "baffles.end_space", "sb": "baffles.thickness"}
        length = calc.apply(marching.FIRST_LENGTH, "length", **ends)
    else:
        length = calc.found(
            "length", result.lengths[0], measures.LENGTH, "root", sentence="only_segment"
        )
    whole = {"A": AREA, "L": "tubes.exposed_length", "Ns": "exchanger.shells"}
    area = calc.apply(marching.AREA, "area", l=length, **whole)
    rates = {"Ch": "hot.capacity_rate", "Cc": "cold.capacity_rate"}
    x = calc.apply(
        marching.EXPONENT[exchange.arrangement], "exponent", U=COEFFICIENT, A=area, **rates
    )
    state = {
        "U": calc[COEFFICIENT],
        "A": area,
        "Th": calc[local.hot.inlet],
        "Tc": calc[local.cold.inlet],
    }
    heat = calc.choose(
        "step",
        calc.apply(marching.SIZE, "exponent_size", x=x),
        Case(
            "linear", lambda: calc.apply(marching.HEAT_LIMIT, "heat", **state), marching.NEARLY_ZERO
        ),
        Case("exponential", lambda: calc.apply(marching.HEAT, "heat", x=x, **state)),
    )
    for stream in local.streams:
        warms = not stream.is_hot and exchange.is_parallel
        end = calc.apply(
            formulas.COLD_OUTLET if warms else formulas.HOT_OUTLET,
            f"{stream.name}.end",
            T1=stream.inlet,
            Q=heat,
            C=f"{stream.name}.capacity_rate",
        )
        calc.say("text.iteration.closed", assumed=calc[stream.outlet], computed=end)


def _tabulate(calc: Calculation, trace: Trace, exchange: Exchange, result: _March) -> None:
    positions, passed = np.cumsum(result.lengths), np.cumsum(result.heats)
    count = len(positions)
    shown = sorted({*range(0, count, -(-count // _MOST_ROWS)), count - 1})
    columns = {
        "position": (positions, measures.LONG_LENGTH),
        "hot": (result.hot[1:], measures.TEMPERATURE),
        "cold": (result.cold[1:], measures.TEMPERATURE),
        "wall": (result.walls, measures.TEMPERATURE),
        "coefficient": (result.coefficients, measures.COEFFICIENT),
        "heat": (passed, measures.POWER),
    }
    calc.say("text.segments")
    trace.table(
        "segments",
        message("caption.segments"),
        [message(f"text.segments.{name}") for name in ("segment", *columns)],
        (
            [prose.amount(str(row + 1))]
            + [cell(numbers[row], measure) for numbers, measure in columns.values()]
            for row in shown
        ),
    )
    trace.figure(
        "marching",
        "marching",
        message("caption.marching"),
        position=np.round([0, *positions], 6).tolist(),
        hot=np.round(result.hot, 5).tolist(),
        cold=np.round(result.cold, 5).tolist(),
        wall=np.round(result.walls, 5).tolist(),
    )
