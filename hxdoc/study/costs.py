"""The annual cost of an exchanger, and the velocity at which it would be least."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.measures import Measure
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, costs
from hxdoc.rating.cost_tables import CostsTable
from hxdoc.streams.bulk import bulk_properties
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import duct
from hxdoc.surfaces.duct_side import DuctSide
from hxdoc.surfaces.hydraulic_checks import whole_drop
from hxdoc.surfaces.sides import in_series
from hxdoc.surfaces.surface import AREA, COEFFICIENT, MARGIN, Surface
from hxdoc.surfaces.two_film_surface import TwoFilmSurface

_PARTS = {"capital": "capital_cost", "pumping": "pumping_cost", "total": "annual_cost"}
_PUMPS, _FANS = "pumping_power", "fans.total_power"
_MOTORS = "costs.motor_efficiency"
_YEARLY_SHARES = {"a": "annuity_factor", "im": "costs.maintenance"}
_LIQUID_VELOCITIES, _GAS_VELOCITIES = (0.05, 10.0), (1.0, 80.0)  # m/s
_GRID = 141


def add_costs(calc: Calculation, table: CostsTable, exchange: Exchange, surface: Surface) -> None:
    """The annual cost, and in a report the economic velocity."""
    _require_priceable(calc, table)
    yearly = f"{table.currency}/a"
    money = Measure("annual cost", "", yearly, 1.0, yearly)
    calc.assume("assumption.prices")
    calc.section("costs", "annual_cost")
    is_free, name, life = calc["costs.interest"].magnitude == 0, "annuity_factor", "costs.life"
    calc.when(is_free, lambda: calc.apply(costs.ANNUITY_WITHOUT_INTEREST, name, y=life))
    calc.when(~is_free, lambda: calc.apply(costs.ANNUITY, name, i="costs.interest", y=life))
    _capital_cost(calc, table, money)
    if _FANS not in calc and _MOTORS in calc:
        cause = "would be ignored, since the design has no fans"
        raise DesignError(Problem(cause, "add [fans], or leave it out", _MOTORS))
    if _FANS in calc:
        assert isinstance(surface, TwoFilmSurface)
        _total_with_fans(calc, money, surface.by_side(exchange)["tube_side"])
    elif _PUMPS in calc:
        _total_with_pumps(calc, money)
    else:
        calc.apply(costs.CAPITAL_ALONE.giving(money), "annual_cost", CA="capital_cost")
        calc.assume("assumption.area_alone")
        return
    if any(stream.saturation for stream in exchange.streams) and _FANS not in calc:
        calc.assume("assumption.one_stream_priced")
    if not calc.trace:
        return
    assert isinstance(surface, TwoFilmSurface)
    side, stream = next(iter(surface.by_side(exchange).items()))
    method = None if exchange.is_zoned or stream.film else surface.side(calc, side, stream)
    if _FANS in calc or "plates.count" in calc:
        calc.say("text.economic_by_search")
    elif not table.area_price:
        calc.say("text.economic_needs_area_price")
    elif isinstance(method, DuctSide) and "required_area" in calc:
        _economic_velocity(calc, calc.trace, _Scaling(calc, method, exchange, money))
    else:
        calc.say("text.no_economic_velocity")


def _require_priceable(calc: Calculation, table: CostsTable) -> None:
    if AREA not in calc:
        fix = "give or find an area, or leave out [costs]"
        raise DesignError(Problem("this design has no area to price", fix, "costs"))
    missing = [name for name in ("energy_price", "hours") if not table.has(name)]
    if missing and (_PUMPS in calc or _FANS in calc):
        cause = "this key is needed to price the power that moves the streams"
        raise DesignError(Problem(cause, "add it", f"costs.{name}") for name in missing)


def _installed(calc: Calculation) -> Value:
    """Whole sections of a double pipe have more surface than was sized."""
    return calc.get("installed_area") or calc[AREA]


def _capital_cost(calc: Calculation, table: CostsTable, money: Measure) -> None:
    if table.area_price or not table.other_price:
        _cost_of_area(calc, money, _installed(calc))
        return
    price, amount = table.other_price
    formula = costs.CAPITAL.giving(money)
    calc.apply(formula, "capital_cost", cA=f"costs.{price}", A=amount, **_YEARLY_SHARES)


def _cost_of_area(calc: Calculation, money: Measure, area: Value) -> None:
    formula = costs.CAPITAL.giving(money)
    calc.apply(formula, "capital_cost", cA="costs.area_price", A=area, **_YEARLY_SHARES)


def _energy_cost(calc: Calculation, money: Measure, name: str, power: str, drive: str) -> Value:
    prices = {"cE": "costs.energy_price", "t": "costs.hours", "eta": f"costs.{drive}_efficiency"}
    return calc.apply(costs.PUMPING.giving(money), name, P=power, **prices)


def _total_with_pumps(calc: Calculation, money: Measure) -> None:
    pumping = _energy_cost(calc, money, "pumping_cost", _PUMPS, "pump")
    calc.apply(costs.TOTAL.giving(money), "annual_cost", CA="capital_cost", CP=pumping)


def _total_with_fans(calc: Calculation, money: Measure, in_tubes: Stream) -> None:
    """The pumping power holds that of the gas, which the fans must not be charged for again."""
    if _MOTORS not in calc:
        calc.given(_MOTORS, 0.9, measures.FRACTION, "90 %", default=True)
    parts = {
        "CA": calc["capital_cost"],
        "CF": _energy_cost(calc, money, "fan_cost", _FANS, "motor"),
    }
    if in_tubes.saturation or "tube_side.pressure_drop" not in calc:
        calc.apply(costs.TOTAL_WITHOUT_PUMPS.giving(money), "annual_cost", **parts)
        return
    bulk, drop = bulk_properties(calc, in_tubes), whole_drop(calc, "tube_side")
    formula = basics.ONE_PUMPING_POWER.introduced_by("power_in_tubes")
    power = calc.apply(formula, "costs.pump_power", m1=bulk.mass_flow, dp1=drop, rho1=bulk.density)
    pumping = _energy_cost(calc, money, "pumping_cost", power.name, "pump")
    calc.apply(costs.TOTAL_WITH_FANS.giving(money), "annual_cost", CP=pumping, **parts)


class _Scaling:
    """The design at another velocity of the stream in its ducts."""

    def __init__(
        self, calc: Calculation, method: DuctSide, exchange: Exchange, money: Measure
    ) -> None:
        self.method, self.money = method, money
        self.present, self._area = dict(calc.values), _installed(calc)
        self._bulk = bulk_properties(calc, exchange.stream(method.duct.bulk.stream.name))

    def costs_at(self, calc: Calculation, velocities: Magnitude) -> dict[str, Magnitude]:
        trial = calc.trial()
        self.work(trial, velocities)
        return {part: trial[name].magnitude for part, name in _PARTS.items()}

    def work(self, calc: Calculation, velocity: Magnitude) -> Value:
        method, now, side = self.method, self.present, self.method.duct.side
        passage, drop = method.duct, now[f"{side}.pressure_drop"]
        name = f"{side}.velocity"
        u = calc.found(
            name, velocity, measures.VELOCITY, "root", [now[name]], sentence="economic_velocity"
        )
        ratio = calc.apply(basics.RATIO, "velocity_ratio", a=u, b=now[name])
        nu = passage.bulk.kinematic_viscosity
        reynolds = calc.apply(basics.REYNOLDS, f"{side}.reynolds", u=u, d=passage.diameter, nu=nu)
        passage = replace(passage, velocity=u, reynolds=reynolds)
        film = duct.film_coefficient(calc, passage, method.method)
        films = {
            "h": film,
            "h0": now[f"{side}.film_coefficient"],
            "R0": now[f"{side}.film_resistance"],
        }
        overall = calc.apply(costs.COEFFICIENT, COEFFICIENT, U0=now[COEFFICIENT], **films)
        area = calc.apply(
            costs.AREA, AREA, Areq="required_area", M=MARGIN, U0=now[COEFFICIENT], U=overall
        )
        if "tubes.count" in now:
            calc.apply(costs.COUNT, "tubes.count", n0=now["tubes.count"], r=ratio)
        operands: dict[str, Operand] = {
            "f": method.friction_factor(calc, passage),
            "f0": now[f"{side}.friction_factor"],
            "dpf": now[f"{side}.friction_drop"],
        }
        if shells := in_series(calc):
            operands["Ns"] = shells
        formula = costs.DROP_IN_SERIES if shells else costs.DROP
        new = calc.apply(formula, drop.name, r=ratio, dp0=drop, A=area, A0=self._area, **operands)
        flow: dict[str, Operand] = {"m": self._bulk.mass_flow, "rho": self._bulk.density}
        calc.apply(costs.POWER, "pumping_power", P0=now["pumping_power"], dp=new, dp0=drop, **flow)
        _cost_of_area(calc, self.money, area)
        _total_with_pumps(calc, self.money)
        return u


def _economic_velocity(calc: Calculation, trace: Trace, scaling: _Scaling) -> None:
    passage = scaling.method.duct
    lowest, highest = _GAS_VELOCITIES if passage.bulk.stream.fluid.is_gas else _LIQUID_VELOCITIES
    low, high = lowest, highest
    for _ in range(3):
        grid = np.geomspace(low, high, _GRID)
        position = int(np.nanargmin(scaling.costs_at(calc, grid)["total"]))
        low, high = grid[max(position - 1, 0)], grid[min(position + 1, _GRID - 1)]
    best, present = float(grid[position]), float(passage.velocity.magnitude)
    shown = np.linspace(min(best / 3, present * 0.9), max(best * 2, present * 1.1), 60)
    curves = scaling.costs_at(calc, shown)
    least, at_present = (float(scaling.costs_at(calc, each)["total"]) for each in (best, present))

    calc.assume("assumption.economic")
    with calc.part("economic"):
        calc.section("economic", "economic")
        calc.say("text.economic")
        if np.isclose(best, (lowest, highest), rtol=1e-4).any():
            calc.say("text.economic_at_edge")
        trace.figure(
            "costs",
            "costs",
            message("caption.costs"),
            unit=scaling.money.display_unit,
            velocity=shown.tolist(),
            least=[best, least],
            present=[present, at_present],
            **{part: curve.tolist() for part, curve in curves.items()},
        )
        scaling.work(calc, best)


def sum_up(calc: Calculation, trace: Trace) -> None:
    """Puts the costs and any economic velocity into the summary and the conclusion."""
    trace.conclude(message("conclusion.annual_cost", cost=calc["annual_cost"]))
    names = [
        name for name in calc.values if name.startswith("economic.") and name.endswith(".velocity")
    ]
    for name in names:
        trace.conclude(message("conclusion.economic_velocity", velocity=calc[name]))
    trace.headline += ["annual_cost", *names]
    parts = ("capital_cost", "pumping_cost", "fan_cost", "annual_cost")
    trace.compared += [*parts, *names]
