"""The rate equation by both routes: the mean difference, and effectiveness with NTU."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import basics, practice
from hxdoc.methods import exchange as formulas
from hxdoc.rating.difference import Driving
from hxdoc.rating.effectiveness import SMALLER, effectiveness
from hxdoc.streams.bulk import check_in_range
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.surfaces.surface import MARGIN, Basis


def has_margin(calc: Calculation) -> bool:
    """Whether any candidate is asked for a margin."""
    return bool(np.any(calc[MARGIN].magnitude > 0))


def required_extent(calc: Calculation, basis: Basis, driving: Driving) -> Value:
    """The area, or the length of tube, that the duty needs."""
    formula = formulas.REQUIRED_AREA.giving(basis.extent_measure)
    return calc.own(basis.required) or calc.apply(
        formula, basis.required, Q=DUTY, U=basis.coefficient, **driving
    )


def require_reached(calc: Calculation, exchange: Exchange, size: Magnitude) -> None:
    """Refuses temperatures for which the segments would need an endless size."""
    fix = "lower the duty or raise a flow; or use counterflow"
    if exchange.has_shells:
        fix += ", or more shells in series"
    calc.require(
        ~np.isinf(size),
        "cold.outlet" if exchange.is_one_pass else exchange.arrangement_key,
        lambda: (
            "with local properties, the streams cannot reach these temperatures on any surface",
            fix,
        ),
    )


def find_extent(calc: Calculation, basis: Basis, required: Value) -> None:
    """Gives the size: the required one with its margin."""
    if has_margin(calc):
        formula = formulas.AREA_WITH_MARGIN.giving(basis.extent_measure)
        calc.apply(formula, basis.extent, Areq=required, M=MARGIN)
    else:
        calc.apply(basics.same(basis.extent_measure, "size_as_required"), basis.extent, x=required)


def find_coefficient(calc: Calculation, basis: Basis, driving: Driving) -> None:
    """Gives the coefficient with which the size passes the duty, with its margin."""
    margin = {"M": MARGIN} if has_margin(calc) else {}
    formula = formulas.COEFFICIENT_WITH_MARGIN if margin else formulas.NEEDED_COEFFICIENT
    operands: dict[str, Operand] = {"Q": DUTY, "A": basis.extent, **driving, **margin}
    calc.apply(formula.giving(basis.coefficient_measure), basis.coefficient, **operands)


def area_margin(calc: Calculation, basis: Basis, required: Value) -> None:
    """Gives and checks the margin of a unit whose size is known."""
    margin = calc.apply(formulas.AREA_MARGIN, "area_margin", A=basis.extent, Areq=required)
    name = "duty_at_design_temperatures"
    calc.apply(formulas.TRANSFERRED_BY_AREA, name, Q=DUTY, A=basis.extent, Areq=required)
    calc.check("area_margin", margin, at_least=MARGIN)


def margin_as_required(calc: Calculation) -> None:
    """Gives the margin of a unit that was solved for it."""
    calc.apply(basics.same(measures.FRACTION, "margin_as_required"), "area_margin", x=MARGIN)


def delivered_duty(
    calc: Calculation,
    exchange: Exchange,
    basis: Basis,
    extent: Operand,
    driving: Driving | None,
    pinched: Magnitude = False,
) -> Value:
    """What `extent` passes between the two inlet states."""
    size: dict[str, Operand] = {"U": basis.coefficient, "A": extent, "Cmin": SMALLER}
    means = {"dT": driving["dT"], "lmtd": calc["lmtd"]} if driving else {}
    is_bent = bool(means and means["dT"].name != means["lmtd"].name) & ~np.asarray(pinched)
    calc.when(is_bent, lambda: calc.apply(formulas.BENT_TRANSFER_UNITS, "ntu", **size, **means))
    calc.when(~is_bent, lambda: calc.apply(formulas.TRANSFER_UNITS, "ntu", **size))
    return calc.apply(
        formulas.DELIVERED,
        "delivered_duty",
        eps=effectiveness(calc, exchange),
        Cmin=SMALLER,
        Th=exchange.hot.inlet,
        Tc=exchange.cold.inlet,
    )


def delivered_outlets(calc: Calculation, exchange: Exchange) -> None:
    """Gives and checks the outlet of each sensible stream at the delivered duty."""
    for stream in exchange.sensible:
        name = f"{stream.name}.delivered_outlet"
        formula = formulas.HOT_OUTLET if stream.is_hot else formulas.COLD_OUTLET
        rate = f"{stream.name}.capacity_rate"
        calc.apply(formula, name, T1=stream.inlet, Q="delivered_duty", C=rate)
        check_in_range(calc, stream, name)


def check_by_effectiveness(
    calc: Calculation, exchange: Exchange, basis: Basis, extent: Operand, driving: Driving
) -> None:
    """The extent that the mean difference asks for must deliver just the duty."""
    calc.say("text.check_by_effectiveness")
    delivered = delivered_duty(calc, exchange, basis, extent, driving)
    _check_agreement(calc, calc.apply(basics.RATIO, "duty_ratio", a=delivered, b=DUTY))


def check_by_mean_difference(calc: Calculation, basis: Basis, driving: Driving) -> None:
    """The duty that the effectiveness gave must need just the extent that there is."""
    calc.say("text.check_by_mean_difference")
    required = required_extent(calc, basis, driving)
    _check_agreement(calc, calc.apply(basics.RATIO, "area_ratio", a=required, b=basis.extent))


def _check_agreement(calc: Calculation, ratio: Value) -> None:
    most = practice.LARGEST_ROUTE_DIFFERENCE
    calc.check("methods_agree", ratio, at_least=1 - most, at_most=1 + most)


def gain_from_doubling(calc: Calculation, exchange: Exchange) -> Value:
    """The effectiveness at twice the transfer units, over the one reached."""
    units, reached = calc["ntu"], calc["effectiveness"]
    with calc.part("doubled"):
        calc.apply(formulas.DOUBLED, "ntu", NTU=units)
        doubled = effectiveness(calc, exchange)
    return calc.apply(basics.RATIO, "gain_from_doubling", a=doubled, b=reached)


def check_approach(calc: Calculation, exchange: Exchange) -> None:
    """Against the stated limit; a pinch that may lie inside is held against hxdoc's own too."""
    stated = calc.get("exchanger.min_approach")
    if "approach" not in calc:
        if not stated:
            return
        hot, (first, second) = exchange.hot, exchange.facing
        ends = {"Th0": hot.inlet, "Tc0": first, "Th1": hot.outlet, "Tc1": second}
        calc.apply(formulas.approach(2), "approach", **ends)
    if stated:
        calc.check("pinch", "approach", at_least=stated)
    else:
        calc.check("pinch", "approach", at_least=practice.SMALLEST_APPROACH, severity="warn")
