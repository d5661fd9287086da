"""The printed numbers of one step."""

import math
from collections.abc import Mapping

import numpy as np

from hxdoc.calc import expression, rounding
from hxdoc.calc.formula import Formula
from hxdoc.calc.measures import COUNT, TEMPERATURE, Measure
from hxdoc.calc.value import Value

_MAY_BE_NOISE = 1e-6


def substitute(formula: Formula, inputs: Mapping[str, Value]) -> tuple[rounding.Line, str]:
    """The substituted line of a formula, and the unit of its printed result."""

    def evaluate(numbers: Mapping[str, float]) -> float:
        return float(formula.evaluate(numbers))

    measure = formula.measure
    kelvin = {name: float(inputs[name].magnitude) for name in formula.variables}
    celsius = {name: in_equations(inputs[name])[0] for name in formula.variables}
    result = evaluate(kelvin)
    wanted = measure.displayed(result) if measure is TEMPERATURE else result
    # A formula in which only differences and means occur gives the same answer in Celsius.
    if math.isclose(evaluate(celsius), wanted, rel_tol=1e-7, abs_tol=1e-10):
        numbers, unit = celsius, _equation_unit(measure)
    else:
        numbers, unit = kelvin, measure.unit
    noise = _noise_of_pi(formula, kelvin, result)
    return rounding.round_line(evaluate, numbers, whole=measure is COUNT, own_noise=noise), unit


def _noise_of_pi(formula: Formula, inputs: Mapping[str, float], result: float) -> float:
    """As a float, π leaves 1e-16 of cos(π/2), where a calculator shows 0."""
    if not (abs(result) < _MAY_BE_NOISE and "pi" in formula.text):
        return 0.0
    nudged = {expression.parse("pi"): expression.parse("pi*1.0000000000001")}
    tree = expression.rewritten(formula.tree, nudged.get)
    with np.errstate(all="ignore"):
        other = expression.evaluator(tree)(
            {name: np.float64(each) for name, each in inputs.items()}
        )
    return abs(other - result) if math.isfinite(other) else 0.0


def in_equations(value: Value) -> tuple[float, str]:
    """The number and unit that equations use: coherent SI, but Celsius for a temperature."""
    magnitude = float(value.magnitude)
    if value.measure is TEMPERATURE:
        magnitude = TEMPERATURE.displayed(magnitude)
    return magnitude, _equation_unit(value.measure)


def _equation_unit(measure: Measure) -> str:
    return measure.display_unit if measure is TEMPERATURE else measure.worded or measure.unit


def as_result(number: float, measure: Measure, digits: int = rounding.SIGNIFICANT) -> str:
    """A result as it is printed: a count in full, and anything else to `digits` figures."""
    return rounding.brief(number, 12) if measure is COUNT else rounding.significant(number, digits)
