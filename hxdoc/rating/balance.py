"""The heat balance of each stream, solved for whichever of its quantities is unknown."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.iteration import Guess, converge
from hxdoc.calc.plan import Move, Relation
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError
from hxdoc.methods import balance, basics, changing_phase, practice, uncertainty
from hxdoc.streams.bulk import mean_temperature
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.streams.stream import Stream
from hxdoc.streams.volume_flow import flow_from_volume
from hxdoc.surfaces.local_phases import boiling_range
from hxdoc.surfaces.surface import Surface

LOSS, LOST_SHARE = "exchanger.heat_loss", "exchanger.heat_loss_fraction"
# A balance that misses by more is a mistake, and no longer a difference between property data.
_LARGEST_GOVERNED = 0.1
_SMALLEST_CHANGE = 1e-4  # K
_IN_THE_BALANCE = re.compile(
    r"(hot|cold)\.(\w*(flow|velocity|quality)|inlet|outlet|properties\.(specific|latent)_heat)"
    r"|exchanger\.(duty|heat_loss\w*)"
)


def has_loss(calc: Calculation) -> bool:
    """Whether the outer stream loses heat to the surroundings."""
    return LOSS in calc or LOST_SHARE in calc


def heat_of(calc: Calculation, exchange: Exchange, stream: Stream) -> str:
    """The name of the heat that changes the stream's enthalpy."""
    return f"{stream.name}.heat" if has_loss(calc) and stream.name == exchange.outer else DUTY


def relations(calc: Calculation, exchange: Exchange) -> list[Relation]:
    """The balances of both streams and of any loss, for the plan."""
    found = []
    if has_loss(calc):
        heats = (DUTY, f"{exchange.outer}.heat")
        found.append(Relation("loss", heats, explicit=heats))
    # The first stream that is fully known gives the duty.
    for stream in sorted(exchange.streams, key=lambda s: (s.lacks_specific_heat, s.duty_governs)):
        flow = () if stream.has_power_curve else (stream.flow,)
        variables = (stream.inlet, stream.outlet, *flow, heat_of(calc, exchange, stream))
        found.append(Relation(stream.name, variables, explicit=variables))
    return found


def prepare(calc: Calculation, stream: Stream, surface: Surface) -> None:
    """Refuse given temperatures that cannot be, and find what needs no unknown."""
    name = stream.name
    heat_curve(stream).prepare(calc)
    if f"{name}.velocity" in calc and all(end in calc for end in stream.ends):
        _flow_from_velocity(calc, stream, surface, mean_temperature(calc, stream))
    if f"{name}.face_velocity" in calc:
        density = stream.fluid.look_up(calc, "density", f"{name}.inlet_density", calc[stream.inlet])
        face = surface.flow_area(calc, stream)
        velocity = f"{name}.face_velocity"
        calc.apply(balance.FLOW_BY_VELOCITY, stream.flow, rho=density, u=velocity, S=face)
    if (end := _end_with_volume(calc, stream)) and f"{name}.{end}" in calc:
        _flow_from_end_volume(calc, stream, end, calc[f"{name}.{end}"])
    flow_from_volume(calc, stream)


def _end_with_volume(calc: Calculation, stream: Stream) -> str:
    """The end at which a fan fixes the stream's volume flow, if one does."""
    ends = (end for end in ("inlet", "outlet") if f"{stream.name}.{end}_volume_flow" in calc)
    return next(ends, "")


def _flow_from_end_volume(calc: Calculation, stream: Stream, end: str, temperature: Value) -> None:
    density = stream.fluid.look_up(calc, "density", f"{stream.name}.{end}_density", temperature)
    calc.apply(balance.MASS_FLOW, stream.flow, V=f"{stream.name}.{end}_volume_flow", rho=density)


def _flow_from_velocity(calc: Calculation, stream: Stream, surface: Surface, mean: Value) -> None:
    density = stream.fluid.look_up(calc, "density", f"{stream.name}.mean_density", mean)
    velocity, area = f"{stream.name}.velocity", surface.flow_area(calc, stream)
    calc.apply(balance.FLOW_BY_VELOCITY, stream.flow, rho=density, u=velocity, S=area)


def awaiting_density(calc: Calculation, exchange: Exchange) -> list[Stream]:
    """The streams given by a velocity or a volume, at a temperature that is not yet known."""
    return [
        stream
        for stream in exchange.streams
        if (f"{stream.name}.velocity" in calc or _end_with_volume(calc, stream))
        and stream.flow not in calc
    ]


def close(calc: Calculation, exchange: Exchange, surface: Surface, moves: Sequence[Move]) -> None:
    """Work the balance's share of `moves`."""
    waiting = awaiting_density(calc, exchange)
    ends = {stream.name: _end_with_volume(calc, stream) for stream in waiting}
    sought = {name: end or "mean_temperature" for name, end in ends.items()}

    def steps(calc: Calculation) -> None:
        for stream in waiting:
            assumed = calc[f"{stream.name}.assumed_{sought[stream.name]}"]
            if end := ends[stream.name]:
                _flow_from_end_volume(calc, stream, end, assumed)
            else:
                _flow_from_velocity(calc, stream, surface, assumed)
        for move in moves:
            if move.relation == "loss":
                _solve_loss(calc, exchange, move.unknown)
            elif move.relation in ("hot", "cold"):
                stream = exchange.stream(move.relation)
                _solve(calc, stream, heat_of(calc, exchange, stream), move.unknown)
        for stream in waiting:
            if not ends[stream.name]:
                mean_temperature(calc, stream)

    if not waiting:
        steps(calc)
        return
    guesses = [
        Guess(
            f"{stream.name}.assumed_{sought[stream.name]}",
            f"{stream.name}.{sought[stream.name]}",
            measures.TEMPERATURE,
            (calc.get(stream.inlet) or calc.get(stream.outlet) or _any_end(calc)).magnitude,
        )
        for stream in waiting
    ]
    converge(calc, "density", guesses, steps)


def settled(calc: Calculation, exchange: Exchange, surface: Surface) -> Exchange:
    """The streams as the surface meets them, once the balance is closed."""
    streams = {}
    for stream in exchange.streams:
        found = heat_curve(stream).settled(calc)
        _changed_flow(calc, stream)
        if found.saturation and not found.is_zoned:
            found = replace(replace(found, zone=found.state).with_zone_film(calc), zone="")
        streams[stream.name] = _as_pool(calc, found) if surface.is_pool(found) else found
    return replace(exchange, hot=streams["hot"], cold=streams["cold"])


def _changed_flow(calc: Calculation, stream: Stream) -> None:
    """Of a stream that need not change phase completely."""
    if not ((stream.is_partial or stream.curve) and all(stream.qualities) and stream.flow in calc):
        return
    more, less = stream.qualities if stream.is_hot else stream.qualities[::-1]
    name = f"{stream.name}.{'condensate' if stream.is_hot else 'boiled'}_flow"
    calc.apply(changing_phase.CHANGED_FLOW, name, x1=more, x2=less, m=stream.flow)


def _as_pool(calc: Calculation, stream: Stream) -> Stream:
    assert stream.saturation
    calc.assume("assumption.mixed_pool")
    if stream.saturation.is_mixture:
        boiling_range(calc, stream)
    leaving = stream.points[1]._replace(level="")
    state = replace(stream.saturation, temperature=calc[leaving.temperature])
    pool = replace(stream.between(leaving, leaving), curve=None, zones=("boiling",), is_pool=True)
    return replace(pool, saturation=state)


def _any_end(calc: Calculation) -> Value:
    names = (f"{name}.{end}" for name in ("hot", "cold") for end in ("inlet", "outlet"))
    return next(filter(None, map(calc.get, names)))


def _solve_loss(calc: Calculation, exchange: Exchange, unknown: str | None) -> None:
    outer = f"{exchange.outer}.heat"
    larger, smaller = (outer, DUTY) if exchange.outer == "hot" else (DUTY, outer)
    is_share = LOST_SHARE in calc
    loss = {"x": LOST_SHARE} if is_share else {"Ql": LOSS}
    if unknown == larger:
        formula = balance.PLUS_LOST_SHARE if is_share else balance.PLUS_LOSS
        calc.apply(formula, larger, Q2=smaller, **loss)
    else:
        formula = balance.LESS_LOST_SHARE if is_share else balance.LESS_LOSS
        left = calc.apply(formula, smaller, Q1=larger, **loss)
        calc.require(
            left.magnitude > 0,
            LOSS,
            lambda: (f"takes all of the hot stream's {calc[larger]}", "give a smaller loss"),
        )
    if is_share:
        calc.apply(balance.LOSS, LOSS, Q1=larger, Q2=smaller)


def _solve(calc: Calculation, stream: Stream, heat: str, unknown: str | None) -> None:
    """With no unknown, the stream's own duty must agree with the one already known."""
    if stream.lacks_specific_heat:
        _imply_specific_heat(calc, stream, heat, unknown)
        return
    curve, own = heat_curve(stream), f"{stream.name}.duty"
    if unknown and unknown in stream.ends:
        curve.find_end(calc, unknown, heat)
        return
    form, operands = curve.change(calc)
    if unknown == stream.flow:
        calc.apply(balance.flow(form), unknown, Q=curve.unscaled(calc, heat), **operands)
        return
    if not stream.has_power_curve:
        operands["m"] = stream.flow
    if unknown and stream.heat_factor in calc:
        calc.apply(balance.duty(form).introduced_by("own_heat"), own, **operands)
        calc.apply(balance.SCALED_HEAT, unknown, x=stream.heat_factor, Qs=own)
    else:
        calc.apply(balance.duty(form), unknown or own, **operands)
    if unknown is None:
        _require_agreement(calc, stream, calc[heat])


def _imply_specific_heat(calc: Calculation, stream: Stream, heat: str, unknown: str | None) -> None:
    """A stream needs no specific heat if its balance gives at most a flow that nothing uses."""
    warmer, cooler = stream.ends
    if unknown == stream.flow:
        calc.require(
            calc[warmer].magnitude - calc[cooler].magnitude > _SMALLEST_CHANGE,
            stream.outlet,
            lambda: ("hardly differs from the inlet", "check the two temperatures"),
        )
        calc.note(f"{stream.name}.no_flow", heat)
        return
    if unknown:
        raise DesignError(stream.fluid.lacking(["specific_heat"]))
    name = f"{stream.name}.implied_specific_heat"
    found = calc.apply(
        balance.IMPLIED_SPECIFIC_HEAT, name, Q=heat, m=stream.flow, T1=warmer, T2=cooler
    )
    calc.note(name, found, specific_heat=found)


def _require_agreement(calc: Calculation, stream: Stream, duty: Value) -> None:
    name = stream.name
    own, deviation = calc[f"{name}.duty"], basics.DEVIATION
    is_measured = any(map(_IN_THE_BALANCE.fullmatch, calc.uncertain))
    if is_measured:
        deviation = deviation.introduced_by("measured_imbalance")
    elif stream.duty_governs:
        deviation = deviation.introduced_by("governed_imbalance")
    imbalance = calc.apply(deviation, f"{name}.imbalance", a=own, b=duty)
    missed = np.abs(imbalance.magnitude)
    spare = stream.flow if stream.saturation else stream.outlet
    if stream.has_power_curve:
        spare = f"{name}.heat_curve"

    def explain() -> tuple[str, str]:
        partly = ""
        if stream.has_power_curve:
            given, fix = f"{name}.heat_curve gives", "leave out one of the other inputs"
        elif stream.saturation and not (stream.curve and stream.saturation.gas):
            given = f"the {name} flow gives"
            fix = f"leave out the {name} flow"
            partly = '; for a partial change of phase, write outlet_quality = "?"'
        else:
            given = f"{stream.inlet}, {stream.outlet} and the {name} flow give"
            fix = f"leave out {spare} or the {name} flow"
        cause = (
            f"the balance does not close: {given} {own}, but the other inputs give a duty of {duty}"
        )
        fix += ", so that it is found"
        if missed <= _LARGEST_GOVERNED:
            fix += (
                f"; or, if all is as a data sheet states it, write duty_governs = true under "
                f"[{name}] to calculate for {duty}"
            )
        elif stream.duty_governs and not is_measured:
            cause += f"; {name}.duty_governs bridges {100 * _LARGEST_GOVERNED:g} % at most"
        return cause, fix + (partly if own.magnitude > duty.magnitude else "")

    most = _LARGEST_GOVERNED if stream.duty_governs else practice.LARGEST_IMBALANCE
    calc.require(
        missed <= (uncertainty.WORST_MEASURED_BALANCE if is_measured else most), spare, explain
    )
    if is_measured:
        # It is judged once the uncertainties are known.
        calc.apply(uncertainty.BALANCE_GAP, f"{name}.balance_gap", Qs=own, Q=duty)
        if stream.heat_factor not in calc:
            factor_step = balance.HEAT_FACTOR.introduced_by("measured_factor")
            calc.apply(factor_step, stream.heat_factor, Q=duty, Qs=own)
    elif stream.duty_governs and stream.heat_factor not in calc:
        factor = calc.apply(balance.HEAT_FACTOR, stream.heat_factor, Q=duty, Qs=own)
        calc.note(f"{name}.duty_governs", factor, own=own, duty=duty, factor=factor)
