"""Solves any two-stream exchanger for whatever its design file leaves out.

The names of the given keys decide the plan. What no formula gives directly is searched for
untraced, and the traced pass then shows that the value found closes the rate equation.
"""

from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.plan import Plan, Relation, make_plan
from hxdoc.calc.record import Status
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Magnitude
from hxdoc.errors import DesignError, Problem
from hxdoc.methods.practice import SMALLEST_USEFUL_GAIN
from hxdoc.properties.pure import coolprop_name, saturation_range
from hxdoc.rating import (
    balance,
    difference,
    effectiveness,
    off_design,
    performance,
    summary,
    unknowns,
    zones,
)
from hxdoc.rating.result import Rating
from hxdoc.rating.tables import TwoStreams
from hxdoc.streams.bulk import check_brine
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream_setup import open_streams
from hxdoc.surfaces.surface import MARGIN, Surface

_SATURATION = ("hot.saturation_temperature", "cold.saturation_temperature")


@dataclass(frozen=True)
class _Job:
    """`pinched` marks a unit so large that the mean difference no longer tells its size."""

    exchange: Exchange
    surface: Surface
    plan: Plan
    size: str
    is_rounded_up: bool
    pinched: Magnitude = np.False_

    @property
    def direct_unknown(self) -> str | None:
        """The size or the coefficient, if the rate equation gives it directly."""
        return next((move.unknown for move in self.plan.direct if move.relation == "rate"), None)

    @property
    def searches_balance(self) -> bool:
        return self.plan.searched not in (None, self.size, *_SATURATION)

    @property
    def is_check(self) -> bool:
        if self.plan.searched == self.size:
            return self.is_rounded_up
        return not self.plan.searched and not self.direct_unknown

    def rates_by_effectiveness(self, calc: Calculation) -> bool:
        can = self.exchange.has_effectiveness and not self.surface.needs_mean_difference
        return can and self.searches_balance and not performance.has_margin(calc)


def solve(
    calc: Calculation, design: TwoStreams, surface: Surface, reference: Calculation | None
) -> Rating:
    if reference:
        off_design.take_over(calc, design, surface, reference)
    given = set(calc.values)
    calc.section("balance", "heat_balance")
    searched = _search_saturation(calc, design, surface)
    job = _open(calc, design, surface)
    exchange = job.exchange
    if searched:
        job = replace(job, plan=job.plan._replace(searched=searched))

    if job.searches_balance:
        job = _search_balance(calc, job)
    else:
        balance.close(calc, exchange, surface, job.plan.direct)
    for stream in exchange.streams:
        check_brine(calc, stream, stream.ends[0])
    _driving_force(calc, job)
    if job.plan.searched == job.size:
        calc.section("geometry", "size")
        unknowns.find(
            calc,
            surface.size(calc),
            lambda trial: _offered(trial, job),
            blame=surface.sizing_obstacle(),
        )
    _transfer(calc, job)
    _performance(calc, job)
    surface.finish(calc, exchange)
    if calc.trace:
        summary.sum_up(calc, calc.trace, exchange, surface, given, is_check=job.is_check)
    return Rating(exchange, surface, job.plan.searched or job.direct_unknown)


def _open(calc: Calculation, design: TwoStreams, surface: Surface) -> _Job:
    hot, cold = open_streams(calc, design.streams, by_correlation=surface.by_correlation)
    exchange = Exchange(hot, cold, design.arrangement, design.outer, frozenset(calc.values))
    zones.require_fitting_tables(calc, exchange)
    for stream in exchange.streams:
        balance.prepare(calc, stream, surface)
    return _plan(calc, exchange, surface)


def _search_saturation(calc: Calculation, design: TwoStreams, surface: Surface) -> str | None:
    """For a stream that changes phase at no stated pressure, where all else is known."""
    name = next((name for name, table in design.streams.items() if table.lacks_saturation), None)
    if not name:
        return None
    other = "cold" if name == "hot" else "hot"
    anchor = calc.get(f"{other}.outlet") or calc.get(f"{other}.inlet")
    cause = "this key is missing, and is found only from a given size, duty and single-phase stream"
    missing = Problem(cause, "add pressure or saturation_temperature", f"{name}.pressure")
    if not anchor or design.streams[other].changes_phase:
        raise DesignError(missing)
    ends = saturation_range(coolprop_name(name, design.streams[name].fluid))
    sign = 1 if name == "hot" else -1

    def offered(trial: Calculation) -> Magnitude:
        job = _open(trial, design, surface)
        if job.plan.searched or job.direct_unknown:
            raise DesignError(missing)
        balance.close(trial, job.exchange, surface, job.plan.direct)
        _driving_force(trial, job)
        return _offered(trial, job)

    unknown = Unknown(
        f"{name}.saturation_temperature",
        measures.TEMPERATURE,
        (-4, 3),
        lambda x: np.clip(anchor.magnitude + sign * x, *ends),
    )
    unknowns.find(calc, unknown, offered)
    return unknown.name


def _plan(calc: Calculation, exchange: Exchange, surface: Surface) -> _Job:
    basis, size = surface.basis, surface.size(calc)
    relations = balance.relations(calc, exchange)
    state = dict.fromkeys(name for relation in relations for name in relation.variables)
    rate = Relation(
        "rate", (*state, size.name, basis.coefficient), (basis.extent, basis.coefficient)
    )
    known = {*calc.values, *surface.provides(calc)}
    known |= {stream.flow for stream in balance.awaiting_density(calc, exchange)}
    ends = [f"{name}.{end}" for end in ("inlet", "outlet") for name in ("hot", "cold")]
    searchable = [name for name in (DUTY, *ends) if name in state] + [size.name]
    plan = make_plan([*relations, rate], known, searchable, internal=["hot.heat", "cold.heat"])
    return _Job(exchange, surface, plan, size.name, size.is_whole)


def _search_balance(calc: Calculation, job: _Job) -> _Job:
    exchange, surface, plan = job.exchange, job.surface, job.plan
    assert plan.searched
    moves = plan.iterated
    if balance.awaiting_density(calc, exchange):
        moves = plan.direct + moves
    else:
        balance.close(calc, exchange, surface, plan.direct)

    def offered(trial: Calculation) -> Magnitude:
        balance.close(trial, exchange, surface, moves)
        _driving_force(trial, job)
        return _offered(trial, job)

    unknowns.find_in_balance(calc, exchange, plan.searched, offered)
    if job.rates_by_effectiveness(calc):
        offered(trial := calc.trial())
        gain = performance.gain_from_doubling(trial, exchange).magnitude
        job = replace(job, pinched=gain < SMALLEST_USEFUL_GAIN)
    balance.close(calc, exchange, surface, moves)
    return job


def _offered(trial: Calculation, job: _Job) -> Magnitude:
    """The heat that the surface would pass, short of its margin, in the state of `trial`."""
    _transfer(trial, job)
    basis = job.surface.basis
    if job.rates_by_effectiveness(trial):
        heat = performance.delivered_duty(trial, job.exchange, basis, basis.extent).magnitude
    else:
        needed = performance.required_extent(trial, basis).magnitude * (1 + trial[MARGIN].magnitude)
        heat = trial[DUTY].magnitude * trial[basis.extent].magnitude / needed
    # Where the temperatures cross, no surface is enough.
    return np.where(heat > 0, heat, 0)[()]


def _driving_force(calc: Calculation, job: _Job) -> None:
    exchange = job.exchange
    if calc.trace:
        summary.draw_schematic(calc, calc.trace, exchange)
    if exchange.zoned:
        calc.section("balance", "zones")
        zones.split(calc, exchange)
    else:
        if exchange.has_effectiveness:
            calc.section("balance", "capacity_rates")
            effectiveness.capacity_rates(calc, exchange)
        calc.section("balance", "mean_difference")
        draws = not job.surface.needs_mean_difference
        calc.when(~job.pinched, lambda: difference.mean_difference(calc, exchange, draws=draws))
    performance.check_approach(calc, exchange)
    calc.section("balance", "properties")
    job.surface.describe_streams(calc, exchange)


def _transfer(calc: Calculation, job: _Job) -> None:
    job.surface.lay_out(calc, job.exchange)
    has_coefficient = job.direct_unknown != job.surface.basis.coefficient
    if job.exchange.zoned:
        zones.work(calc, job.exchange, job.surface, has_coefficient=has_coefficient)
    elif has_coefficient:
        job.surface.coefficient(calc, job.exchange)


def _performance(calc: Calculation, job: _Job) -> None:
    exchange, basis = job.exchange, job.surface.basis
    if job.rates_by_effectiveness(calc):
        _rating(calc, job)
        return
    calc.section("performance", "area_margin" if job.is_check else "required_area")
    if job.direct_unknown == basis.extent:
        performance.find_extent(calc, basis)
    elif job.direct_unknown:
        performance.find_coefficient(calc, basis)
    required = performance.required_extent(calc, basis)
    if job.is_check:
        performance.area_margin(calc, basis)
    else:
        if job.plan.searched:
            needed = required.magnitude * (1 + calc[MARGIN].magnitude)
            unknowns.confirm(calc, job.plan.searched, calc[basis.extent].magnitude / needed)
            calc.say("text.search.closed_by_area", required=required, extent=calc[basis.extent])
        performance.margin_as_required(calc)
    job.surface.complete_size(calc)
    if not exchange.has_effectiveness or calc.options.is_quick:
        return
    if not job.is_check and not performance.has_margin(calc):
        calc.section("performance", "check_by_effectiveness")
        performance.check_by_effectiveness(calc, exchange, basis, basis.extent)
        return
    calc.section("performance", "delivered_duty")
    calc.say("text.delivered")
    delivered = performance.delivered_duty(calc, exchange, basis, basis.extent)
    performance.delivered_outlets(calc, exchange)
    if job.is_check:
        calc.check("duty", delivered, at_least=DUTY)
    calc.section("performance", "check_by_effectiveness")
    with calc.part("required"):
        performance.check_by_effectiveness(calc, exchange, basis, required)


def _rating(calc: Calculation, job: _Job) -> None:
    exchange, basis = job.exchange, job.surface.basis
    assert job.plan.searched
    calc.section("performance", "rating")
    delivered = performance.delivered_duty(calc, exchange, basis, basis.extent, job.pinched)
    unknowns.confirm(calc, job.plan.searched, delivered.magnitude / calc[DUTY].magnitude)
    calc.say("text.search.closed_by_duty", delivered=delivered, duty=calc[DUTY])

    def check() -> None:
        performance.check_by_mean_difference(calc, basis)
        performance.margin_as_required(calc)

    def oversized() -> None:
        calc.say("text.pinched")
        gain = performance.gain_from_doubling(calc, exchange)
        # Past its limit such an arrangement has an F far below any that would pass.
        severity: Status = "fail" if exchange.needs_correction else "warn"
        calc.check("oversized", gain, at_least=SMALLEST_USEFUL_GAIN, severity=severity)

    calc.section("performance", "check_by_mean_difference")
    calc.when(~job.pinched, check)
    calc.when(job.pinched, oversized)
    job.surface.complete_size(calc)
