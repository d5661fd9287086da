"""What an own formula measures, and the conversions that its unit asks for."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from hxdoc.calc import expression, measures
from hxdoc.calc.expression import Tree, joined, split
from hxdoc.calc.measures import KELVIN, TEMPERATURE, Measure, have_one_dimension, pint_unit
from hxdoc.design import units
from hxdoc.design.free_units import coherent_measure
from hxdoc.design.mistakes import mistake
from hxdoc.own import angles
from hxdoc.own.arithmetic import ABSOLUTE, ON_SCALE, SETTLED, Arithmetic, number
from hxdoc.own.readings import has_ice_point, has_pi, may_convert_minutes

PI = expression.parse("pi")
TURN = joined("*", number(2), PI)


def refuse_no_value(arithmetic: Arithmetic) -> None:
    """Every part must be finite too: a calculator stops at 1/0, where floats would go on."""
    values = arithmetic.used
    numbers = {name: np.float64(value.magnitude) for name, value in values.items()}
    spelled = {name: name for name in values} | arithmetic.literals

    def value_of(tree: Tree) -> float:
        with np.errstate(all="ignore"):
            return float(expression.evaluator(tree)(numbers))

    def visit(tree: Tree) -> None:
        kind, operands, _ = split(tree)
        for operand in operands:
            visit(operand)
        if operands and not math.isfinite(result := value_of(tree)):
            if kind == "/" and value_of(operands[1]) == 0:
                fault = "divides by zero"
            else:
                fault = "is infinite or too large" if math.isinf(result) else "has no real value"
            names = (name for name in expression.variables(tree) if name not in arithmetic.literals)
            state = ", ".join(f"{name} = {values[name]}" for name in names)
            cause = (
                f"{expression.as_python(tree, spelled)} {fault}{f' for {state}' if state else ''}"
            )
            raise mistake(cause, "check the formula and its inputs")

    visit(arithmetic.plain)


def coherent(arithmetic: Arithmetic, stated: Measure | None) -> Measure:
    """The measure of its dimension, which must be that of the `stated` one."""
    unit = arithmetic.unit()
    if not all(abs(power) < 100 for power in unit.dimensionality.values()):
        raise mistake("the formula raises a unit to an absurd power", "check the exponents")
    found = coherent_measure(unit)
    if stated and not have_one_dimension(unit, pint_unit(stated.unit)):
        gives, wanted = (each.display_unit or "a plain number" for each in (found, stated))
        raise mistake(
            f"the formula gives {gives}, and not {wanted}",
            "correct the formula or the unit; a constant takes its unit as in 9.81[m/s²]",
        )
    return found


def completed(
    arithmetic: Arithmetic, stated: Measure | None, words: Collection[str], kinds: Mapping[str, str]
) -> tuple[Arithmetic, Measure]:
    """In coherent SI, with the measure of its result. `words` are those that the formula uses."""
    found = coherent(arithmetic, stated)
    if zero := _zero_to_add(arithmetic, stated, found):
        return arithmetic.of(
            joined(ABSOLUTE, joined("+", arithmetic.tree, zero))
        ), stated or TEMPERATURE
    if found is KELVIN:
        return arithmetic, _temperature_or_difference(arithmetic, stated)
    if stated and is_gauge(arithmetic) and units.is_gauge_or_absolute(stated.display_unit):
        fix = "give the step a gauge unit such as barg, or add the atmosphere, 1[atm]"
        raise mistake("the formula gives a gauge pressure, and not an absolute one", fix)
    if not stated and found.unit == "1/s":
        return arithmetic, _speed(arithmetic, words) or found
    if stated is measures.ANGLE and "degrees" in words:
        # A sum of degrees and radians is left as it is, and so gets its warning.
        kind, meant = angles.read(arithmetic, kinds)
        is_as_meant = np.isclose(
            arithmetic.of(meant).evaluate(), arithmetic.evaluate(), equal_nan=True
        )
        if kind == angles.BARE and np.all(is_as_meant):
            tree = joined("/", joined("*", arithmetic.tree, PI), number(180))
            arithmetic = arithmetic.of(joined(SETTLED, tree))
    elif stated and stated.unit == "1/s":
        arithmetic = _rotating(arithmetic, stated, words)
    measure = stated or found
    if measure is measures.NUMBER and split(arithmetic.tree).kind in ("floor", "ceil"):
        measure = measures.COUNT
    return arithmetic, measure


def is_gauge(arithmetic: Arithmetic) -> bool:
    """Whether it is a pressure that comes of gauge(…) alone, with no atmosphere added."""
    return (
        arithmetic.has(ON_SCALE)
        and not arithmetic.has(ABSOLUTE)
        and Measure("zero", "Pa", "Pa") in (each.measure for each in arithmetic.used.values())
        and not any(each.measure.unit == "Pa" for each in arithmetic.unmarked.values())
        and have_one_dimension(arithmetic.unit(), pint_unit("Pa"))
    )


def _speed(arithmetic: Arithmetic, words: Collection[str]) -> Measure | None:
    """A share of a speed stays in rpm or in rad/s, so that the next step knows which it is."""
    speeds = [each.measure for each in arithmetic.used.values() if each.measure.unit == "1/s"]
    converts = has_pi(_outside_words(arithmetic)) or may_convert_minutes(arithmetic)
    if not speeds or converts or "revolutions" in words:
        return None
    is_settled = not any(each.measure.unit == "1/s" for each in arithmetic.unmarked.values())
    if is_settled or all(each is measures.ANGULAR_VELOCITY for each in speeds):
        return measures.ANGULAR_VELOCITY
    return speeds[0] if all(map(units.counts_revolutions, speeds)) else None


def _outside_words(arithmetic: Arithmetic) -> Arithmetic:
    return arithmetic.of(
        expression.rewritten(
            arithmetic.tree, lambda part: number(1) if split(part).kind == SETTLED else None
        )
    )


def _temperatures(arithmetic: Arithmetic) -> list[str]:
    return [name for name, each in arithmetic.used.items() if each.measure is TEMPERATURE]


def _rise(arithmetic: Arithmetic) -> float:
    """How far the result moves when all temperatures rise by 1 K."""
    numbers = {name: np.ravel(value.magnitude)[0] for name, value in arithmetic.used.items()}
    warmer = {name: numbers[name] + 1 for name in _temperatures(arithmetic)}
    return round(float(arithmetic.evaluate(**numbers | warmer) - arithmetic.evaluate(**numbers)), 7)


def _zero_to_add(arithmetic: Arithmetic, stated: Measure | None, found: Measure) -> Tree | None:
    """A formula that counts from the zero of a scale gives its result on that scale."""
    if not arithmetic.has(ON_SCALE) or arithmetic.has(ABSOLUTE) or has_ice_point(arithmetic, "+"):
        return None
    is_on_scale = stated.zero if stated else found is KELVIN and _rise(arithmetic) == 1
    alike = [
        each.measure for each in arithmetic.unmarked.values() if each.measure.unit == found.unit
    ]
    if not is_on_scale or any(each.zero or each is measures.PRESSURE for each in alike):
        return None
    zeros = (
        name
        for name, each in arithmetic.used.items()
        if each.measure == Measure("zero", found.unit, found.unit)
    )
    return next((expression.leaf("name", name) for name in zeros), None)


def _temperature_or_difference(arithmetic: Arithmetic, stated: Measure | None) -> Measure:
    rise = _rise(arithmetic)
    if stated is not TEMPERATURE:
        has_scale = any(each.measure is TEMPERATURE for each in arithmetic.unmarked.values())
        return stated or (TEMPERATURE if rise == 1 and has_scale else KELVIN)
    has_kelvin = any(each.measure.name == KELVIN.name for each in arithmetic.used.values())
    is_difference = rise == 0 and (_temperatures(arithmetic) or not has_kelvin)
    if np.ravel(arithmetic.evaluate())[0] <= 0 or is_difference:
        fix = 'write unit = "K", "Δ°C" or "Δ°F"'
        raise mistake("the formula gives a difference, and not a temperature", fix)
    if rise > 1 and rise % 1 == 0 and split(arithmetic.tree).kind == "+":
        raise mistake("the formula adds two temperatures", "give a difference in K, Δ°C or Δ°F")
    return TEMPERATURE


def _rotating(arithmetic: Arithmetic, stated: Measure, words: Collection[str]) -> Arithmetic:
    """Between rpm and rad/s, where the units say which is which and the formula has no π."""
    typed = [each.measure for each in arithmetic.unmarked.values()]
    is_angular = "radians" in words or any(each is measures.ANGULAR_VELOCITY for each in typed)
    is_turning = "revolutions" in words or any(
        units.counts_revolutions(each) or each is measures.FREQUENCY for each in typed
    )
    if has_pi(_outside_words(arithmetic)) or is_angular == is_turning:
        return arithmetic
    if stated is measures.ANGULAR_VELOCITY and is_turning:
        return arithmetic.of(joined(SETTLED, joined("*", TURN, arithmetic.tree)))
    if is_angular and (units.counts_revolutions(stated) or stated is measures.FREQUENCY):
        return arithmetic.of(joined(SETTLED, joined("/", arithmetic.tree, TURN)))
    return arithmetic
