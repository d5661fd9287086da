"""A condenser or a boiler, split at its saturation points into exchangers of their own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import balance, basics
from hxdoc.methods import exchange as formulas
from hxdoc.rating import difference, effectiveness, performance, profile
from hxdoc.streams import phase_change
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import COEFFICIENT, PER_LENGTH, Surface


def require_fitting_tables(calc: Calculation, exchange: Exchange) -> None:
    if all(len(stream.zones) > 1 for stream in exchange.streams):
        cause = "only one of the two streams may be superheated or subcooled"
        raise DesignError(Problem(cause, "split the task into two exchangers", "cold.phase"))
    zones = exchange.zoned.zones if exchange.zoned else ()
    stated = {name.split(".")[1] for name in calc.values if name.startswith("zones.")}
    if not zones and stated:
        cause = "no stream passes through more than one zone"
        fix = "give the stream that changes phase an inlet or an outlet away from saturation"
        raise DesignError(Problem(cause, f"{fix}, or leave [zones] out", "zones"))
    if problems := list(_unused(calc, exchange, stated)) if zones else []:
        raise DesignError(problems)


def _unused(calc: Calculation, exchange: Exchange, stated: set[str]) -> Iterator[Problem]:
    changing = _changing(exchange)
    zones = changing.zones
    for zone in sorted(stated.difference(zones)):
        cause = f"the {changing.name} stream has no such zone, only {' and '.join(zones)}"
        fix = "leave this table out, or check the stream's inlet and outlet"
        yield Problem(cause, fix, f"zones.{zone}")
    if all(f"zones.{zone}.overall_coefficient" in calc for zone in zones):
        cause = "would be ignored, since every zone has its own overall coefficient"
        parts = [f"{s.name}.{p}" for s in exchange.streams for p in ("film_coefficient", "fouling")]
        for key in (COEFFICIENT, PER_LENGTH, *parts):
            if key in calc:
                yield Problem(cause, "leave it out, or leave out a zone's coefficient", key)
        return
    if changing.film and changing.state in stated:
        cause = f"would be ignored, since [zones.{changing.state}] takes its place"
        yield Problem(cause, "keep one of the two", changing.film)
    for key in (f"zones.{zone}.film_coefficient" for zone in zones):
        if key in calc and (COEFFICIENT in calc or PER_LENGTH in calc):
            cause = "would be ignored, since the overall coefficient already includes it"
            yield Problem(cause, "give the zone's overall_coefficient in its place", key)


def split(calc: Calculation, exchange: Exchange) -> None:
    """Each zone's duty, and the other stream's temperature where the zones meet."""
    changing = _changing(exchange)
    other, whole = exchange.other(changing), phase_change.whole_heat(calc, changing)
    duty = calc[DUTY]
    calc.say("text.zones")
    for zone in changing.zones:
        with calc.part(zone):
            heat = phase_change.heat_in(calc, changing, zone)
            own = calc.apply(balance.ZONE_DUTY, DUTY, Q=duty, qz=heat, q=whole)
            if zone in phase_change.PHASE_IN and not other.saturation:
                _boundary(calc, other, _meets_inlet(exchange, zone), own, duty)
    differences: dict[tuple[str, str], None] = {}
    for zone, part in _parts(calc, exchange):
        ends = zip((part.hot.inlet, part.hot.outlet), part.facing, strict=True)
        for hot, cold in ends:
            is_inner = "boundary" in hot + cold
            where = f"inside the exchanger, at the {zone} zone" if is_inner else "at an end"
            difference.require_no_cross(calc, exchange, where, hot, cold)
            differences[hot, cold] = None
    operands = {
        f"{variable}{index}": name
        for index, pair in enumerate(differences)
        for variable, name in zip(("Th", "Tc"), pair, strict=True)
    }
    calc.apply(formulas.approach(len(differences)), "approach", **operands)
    if not other.saturation and exchange.arrangement not in ("counterflow", "parallel"):
        _check_arrangement(calc, exchange)


def _check_arrangement(calc: Calculation, exchange: Exchange) -> None:
    """Zones in counterflow order flatter an arrangement whose every zone meets every pass."""
    calc.check("zone_order", exchange.cold.outlet, at_most=exchange.hot.outlet, severity="warn")
    if shells := calc.get(effectiveness.SHELLS):
        calc.when(shells.magnitude > 1, lambda: calc.warn("zone_shells", shells))


def _changing(exchange: Exchange) -> Stream:
    assert exchange.zoned
    return exchange.zoned


def _meets_inlet(exchange: Exchange, zone: str) -> bool:
    """Whether a single-phase zone lies at the other stream's inlet."""
    return (zone == _changing(exchange).zones[0]) == exchange.is_parallel


def _boundary(calc: Calculation, other: Stream, at_inlet: bool, own: Value, duty: Value) -> None:
    near, far = (other.inlet, other.outlet)[:: 1 if at_inlet else -1]
    name = f"{other.name}.boundary"
    if other.fluid.constant("specific_heat"):
        calc.apply(balance.PARTWAY, name, T1=near, T2=far, Qz=own, Q=duty)
    else:
        ends = {"T1": f"{near}_enthalpy", "T2": f"{far}_enthalpy"}
        formula = balance.PARTWAY.giving(measures.SPECIFIC_ENERGY)
        enthalpy = calc.apply(formula, f"{name}_enthalpy", Qz=own, Q=duty, **ends)
        other.fluid.look_up_temperature(calc, name, enthalpy)


def _parts(calc: Calculation, exchange: Exchange) -> Iterator[tuple[str, Exchange]]:
    changing = _changing(exchange)
    other = exchange.other(changing)
    assert changing.saturation
    saturated, zones = changing.saturation.temperature.name, changing.zones
    own = [changing.inlet, *[saturated] * (len(zones) - 1), changing.outlet]
    direction = 1 if exchange.is_parallel else -1
    start, end = (other.inlet, other.outlet)[::direction]
    boundaries = [f"{zone}.{other.name}.boundary" for zone in zones if zone != changing.state]
    facing = [start, *([start] * len(boundaries) if other.saturation else boundaries), end]
    for index, zone in enumerate(zones):
        film = f"zones.{zone}.film_coefficient"
        is_change = zone == changing.state
        here = replace(
            changing,
            fluid=phase_change.fluid_in(changing, zone),
            inlet=own[index],
            outlet=own[index + 1],
            film=film if film in calc else changing.film if is_change else None,
            saturation=changing.saturation if is_change else None,
            zones=(zone,) if is_change else (),
            zone=zone,
        )
        inlet, outlet = facing[index : index + 2][::direction]
        pair = here, replace(other, inlet=inlet, outlet=outlet)
        hot, cold = pair if changing.is_hot else pair[::-1]
        yield zone, replace(exchange, hot=hot, cold=cold)


def work(calc: Calculation, exchange: Exchange, surface: Surface, *, has_coefficient: bool) -> None:
    """Rates every zone, then gives the means of the whole that the rate equation takes."""
    basis, curves = surface.basis, []
    zones = _changing(exchange).zones
    for zone, part in _parts(calc, exchange):
        with calc.part(zone):
            if part.has_effectiveness:
                calc.section("balance", "capacity_rates")
                effectiveness.capacity_rates(calc, part)
            calc.section("balance", "mean_difference")
            difference.mean_difference(calc, part)
            if calc.named("approach") in calc:
                performance.check_approach(calc, part)
            calc.apply(formulas.CONDUCTANCE, "conductance", Q=DUTY, **difference.driving(calc))
            if calc.trace:
                curves.append(profile.curve(calc, part))
            if has_coefficient:
                _coefficient(calc, part, surface, zone)
                calc.section("performance", "required_area")
                required = performance.required_extent(calc, basis)
                if part.has_effectiveness:
                    performance.check_by_effectiveness(calc, part, basis, required)

    calc.section("performance", "zones_together")

    def total(name: str, of: str, measure: measures.Measure) -> Value:
        terms = {zone: f"{zone}.{of}" for zone in zones}
        return calc.apply(basics.total(zones, measure, "zones_total"), name, **terms)

    conductance = total("conductance", "conductance", measures.CAPACITY_RATE)
    calc.apply(formulas.WEIGHTED_MEAN, "mean_difference", Q=DUTY, UA=conductance)
    calc.found("correction_factor", 1, measures.NUMBER, "constant", sentence="zones_correction")
    if has_coefficient:
        required = total(basis.required, basis.required, basis.extent_measure)
        name = "mean_coefficient" if basis.coefficient in calc else basis.coefficient
        formula = formulas.MEAN_COEFFICIENT.giving(basis.coefficient_measure)
        calc.apply(formula, name, Q=DUTY, A=required, **difference.driving(calc))
    if calc.trace:
        _draw(calc, exchange, curves, basis.required if has_coefficient else "conductance")


def _coefficient(calc: Calculation, part: Exchange, surface: Surface, zone: str) -> None:
    key = f"zones.{zone}.overall_coefficient"
    if key not in calc:
        surface.coefficient(calc, part)
        return
    if surface.basis.coefficient_measure is not measures.COEFFICIENT:
        raise DesignError(Problem("is per area, but the tubes have no diameter", "add one", key))
    calc.section("heat_transfer", "overall_coefficient")
    formula = basics.same(measures.COEFFICIENT, "zone_coefficient")
    calc.apply(formula, surface.basis.coefficient, x=key)


def _draw(calc: Calculation, exchange: Exchange, curves: list[np.ndarray], weight: str) -> None:
    changing = _changing(exchange)
    # The plot starts at the hot inlet, which a cold stream in counterflow reaches last.
    order = 1 if changing.is_hot or exchange.is_parallel else -1
    zones, curves = changing.zones[::order], curves[::order]
    sizes = np.array([calc[f"{zone}.{weight}"].magnitude for zone in zones])
    edges = np.concatenate([[0], np.cumsum(sizes)]) / sizes.sum()
    for rows, start, end in zip(curves, edges, edges[1:], strict=False):
        rows[:, 0] = start + (end - start) * rows[:, 0]
    spans = [
        {"zone": zone, "end": round(end, 6)}
        for zone, end in zip(zones, edges[1:].tolist(), strict=True)
    ]
    profile.draw(calc, exchange, np.concatenate(curves), zones=spans)
