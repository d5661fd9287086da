"""The zones of an exchanger: its parts between the breakpoints of both heat curves."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import balance, basics
from hxdoc.methods import exchange as formulas
from hxdoc.rating import difference
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.heat_curve import heat_curve
from hxdoc.streams.stream import Point, Stream
from hxdoc.surfaces.surface import Surface
from hxdoc.surfaces.transfer import Transfer

_NARROWEST = 1e-9  # as a share of the duty


@dataclass(frozen=True)
class Zone:
    """`parts` are the states that name it, and `place` counts the zones from the hot inlet.

    An exchanger without breakpoints is one zone with no name.
    """

    parts: tuple[str, ...]
    exchange: Exchange
    place: int = 0

    @property
    def name(self) -> str:
        return ".".join(self.parts)

    @property
    def states(self) -> tuple[str, ...]:
        """Its parts; of a unit that is one zone, any change of phase in it."""
        return self.parts or tuple(each.state for each in self.exchange.streams if each.saturation)

    def duty(self, calc: Calculation) -> Magnitude:
        with self.entered(calc):
            return calc[DUTY].magnitude

    @contextlib.contextmanager
    def entered(self, calc: Calculation, *, is_inline: bool = False) -> Iterator[None]:
        """Work in this zone."""
        with contextlib.ExitStack() as stack:
            for part in self.parts:
                stack.enter_context(calc.part(part, is_inline=is_inline))
            yield


class _Stretch(NamedTuple):
    """`share` is that of the duty, and serves only to put the breakpoints in order."""

    stream: Stream
    duty: Value
    share: float


class _Border(NamedTuple):
    """`heat` lies between it and the hot inlet if `is_from_inlet`, or else the hot outlet."""

    position: float
    points: Mapping[str, Point]
    stretch: str = ""
    heat: Value | None = None
    is_from_inlet: bool = True


def split(calc: Calculation, exchange: Exchange) -> list[Zone]:
    """Gives each zone its duty and its ends. The zones are in the order of the report."""
    if not exchange.is_zoned:
        return [Zone((), exchange)]
    calc.section("balance", "zones")
    calc.say("text.zones")
    stretches = {stream.name: _stretches(calc, exchange, stream) for stream in exchange.streams}
    inner = [
        border
        for stream in exchange.streams
        for border in _borders(calc, exchange, stream, stretches)
    ]
    first, last = (
        {name: _along(exchange, own[index].stream)[index] for name, own in stretches.items()}
        for index in (0, -1)
    )
    borders = [_Border(0, first), *sorted(inner, key=lambda each: each.position), _Border(1, last)]
    pairs = [
        (start, end)
        for start, end in itertools.pairwise(borders)
        if end.position - start.position > _NARROWEST
    ]
    zones = [_zone(calc, exchange, stretches, *pair, place) for place, pair in enumerate(pairs)]
    if not exchange.hot.is_zoned and not exchange.is_parallel:
        zones.reverse()
    _check_borders(calc, exchange, zones)
    return zones


def _along(exchange: Exchange, stream: Stream) -> tuple[Point, Point]:
    """Its two ends, from the hot inlet on."""
    return stream.points if stream.is_hot or exchange.is_parallel else stream.points[::-1]


def _stretches(calc: Calculation, exchange: Exchange, stream: Stream) -> list[_Stretch]:
    """From the hot inlet on."""
    curve, found = heat_curve(stream), []
    for within, heat in curve.stretches(calc):
        if heat is None:
            return [_Stretch(stream, calc[DUTY], 1.0)]
        whole, duty = curve.whole_heat(calc), calc[DUTY]
        with calc.part(within.zone):
            own = calc.apply(balance.ZONE_DUTY, DUTY, Q=duty, qz=heat, q=whole)
        shares = np.nan_to_num(heat.magnitude / whole.magnitude)
        found.append(_Stretch(within, own, max(float(np.median(shares)), 4 * _NARROWEST)))
    # The medians of candidates with different zones need not add up.
    total = sum(each.share for each in found)
    found = [each._replace(share=each.share / total) for each in found]
    return found if stream.is_hot or exchange.is_parallel else found[::-1]


def _stretch_at(stretches: list[_Stretch], position: float) -> _Stretch:
    ends = itertools.accumulate(each.share for each in stretches)
    return next(
        (each for each, end in zip(stretches, ends, strict=True) if position <= end), stretches[-1]
    )


def _borders(
    calc: Calculation, exchange: Exchange, stream: Stream, stretches: Mapping[str, list[_Stretch]]
) -> Iterator[_Border]:
    """The stream's breakpoints, each with the other stream's temperature there."""
    own, others = stretches[stream.name], stretches[exchange.other(stream).name]
    if len(own) == 1:
        return
    (changing,) = (each.stream for each in own if each.stream.saturation)
    for stretch in sorted(own, key=lambda each: stream.zones.index(each.stream.zone)):
        if stretch.stream.saturation:
            continue
        is_first = stretch is own[0]
        position = stretch.share if is_first else 1 - stretch.share
        border = _Border(position, {}, stretch.stream.zone, stretch.duty, is_first)
        facing = _stretch_at(others, position)
        points = {
            stream.name: _along(exchange, changing)[0 if is_first else 1],
            facing.stream.name: _facing_point(calc, exchange, border, facing, others),
        }
        yield border._replace(points=points)


def _facing_point(
    calc: Calculation, exchange: Exchange, border: _Border, facing: _Stretch, all_of: list[_Stretch]
) -> Point:
    """It is measured from the end of the unit that its stretch is nearer to."""
    from_inlet = border.is_from_inlet if len(all_of) == 1 else facing is all_of[0]
    ends = _along(exchange, facing.stream)
    near, far = ends if from_inlet else ends[::-1]
    if near == far:
        return near
    heat = _heat_to(calc, border, from_inlet)
    with calc.part(border.stretch):
        if not from_inlet and facing is not all_of[-1]:
            heat = calc.apply(balance.HEAT_BETWEEN, "duty_within", Q1=heat, Q2=all_of[-1].duty)
        return heat_curve(facing.stream).partway(calc, near, far, heat, facing.duty)


def _heat_to(calc: Calculation, border: _Border, from_inlet: bool) -> Value:
    """The heat that passes between an inner border and the hot inlet, or the hot outlet."""
    assert border.heat
    if border.is_from_inlet == from_inlet:
        return border.heat
    duty = calc[DUTY]
    with calc.part(border.stretch):
        name = "remaining_duty"
        return calc.own(name) or calc.apply(balance.HEAT_BETWEEN, name, Q1=duty, Q2=border.heat)


def _zone(
    calc: Calculation,
    exchange: Exchange,
    stretches: Mapping[str, list[_Stretch]],
    start: _Border,
    end: _Border,
    place: int,
) -> Zone:
    streams = {}
    for name, own in stretches.items():
        stream = _stretch_at(own, (start.position + end.position) / 2).stream
        inlet, outlet = start.points[name], end.points[name]
        if not (stream.is_hot or exchange.is_parallel):
            inlet, outlet = outlet, inlet
        streams[name] = stream.between(inlet, outlet)
        if not stream.saturation:
            streams[name] = replace(streams[name], qualities=("", ""))
    parts = tuple(stream.zone for stream in streams.values() if stream.zone)
    zone = Zone(parts, replace(exchange, hot=streams["hot"], cold=streams["cold"]), place)
    if len(parts) > 1:
        _duty_between(calc, zone, start, end)
    return zone


def _duty_between(calc: Calculation, zone: Zone, start: _Border, end: _Border) -> None:
    """Where both streams have breakpoints, a zone is not the whole of either one's stretch."""
    up_to_end = _heat_to(calc, end, True) if end.heat else calc[DUTY]
    before = _heat_to(calc, start, True) if start.heat else None
    with zone.entered(calc):
        if before:
            formula = balance.HEAT_BETWEEN.introduced_by("zone_between")
            duty = calc.apply(formula, DUTY, Q1=up_to_end, Q2=before)
        else:
            duty = calc.apply(basics.same(measures.POWER, "zone_between"), DUTY, x=up_to_end)
    # Candidates share one order of the zones.
    calc.require(duty.magnitude > 0, DUTY, lambda: ("leaves a zone no heat", "check the ends"))


def _check_borders(calc: Calculation, exchange: Exchange, zones: list[Zone]) -> None:
    differences: dict[tuple[str, str], None] = {}
    for zone in zones:
        for pair in zone.exchange.end_pairs:
            where = f"inside the exchanger, at the {' and '.join(zone.parts)} zone"
            difference.require_no_cross(
                calc, exchange, "at an end" if pair in exchange.end_pairs else where, *pair
            )
            differences[pair] = None
    operands = {
        f"{variable}{index}": name
        for index, pair in enumerate(differences)
        for variable, name in zip(("Th", "Tc"), pair, strict=True)
    }
    calc.apply(formulas.approach(len(differences)), "approach", **operands)
    if any(zone.exchange.needs_correction for zone in zones) and not exchange.has_rows:
        # Whether such a unit reaches them depends on the end at which each nozzle stands.
        calc.check("zone_order", exchange.cold.outlet, at_most=exchange.hot.outlet, severity="warn")


def transfer_in(
    calc: Calculation, zone: Zone, surface: Surface, driving: Mapping[str, Value]
) -> Transfer:
    """By the zone's own coefficient if the design file gives one, or else by the surface."""
    keys = [key for part in zone.states if (key := f"zones.{part}.overall_coefficient") in calc]
    if not keys:
        return surface.transfer(calc, zone.exchange, driving)
    if surface.basis.coefficient_measure is not measures.COEFFICIENT:
        raise DesignError(
            Problem("is per area, but the tubes have no diameter", "add one", keys[0])
        )
    calc.section("heat_transfer", "overall_coefficient")
    name = surface.basis.coefficient
    if len(keys) > 1:
        return Transfer(calc.apply(formulas.SMALLER_COEFFICIENT, name, Uh=keys[0], Uc=keys[1]))
    return Transfer(
        calc.apply(basics.same(measures.COEFFICIENT, "zone_coefficient"), name, x=keys[0])
    )
