"""Carries the inputs' contributions through a recorded formula by the chain rule.

sympy differentiates each operation once, and the formula's tree is walked with those rules. A
user's whole formula is never expanded, which could take any time.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from hxdoc.calc import expression
from hxdoc.calc.expression import Evaluator, Tree
from hxdoc.calc.record import Result, Step
from hxdoc.calc.value import Magnitude

# Below this share of its terms, a sum may be what is left of their cancelling.
MAY_CANCEL = 1e-3
_OPERANDS = ("a", "b")
# Written so that their derivatives are formulas too. At a corner these have no value.
_PIECEWISE = {
    "abs": "sqrt(a**2)",
    "min": "(a + b - sqrt((a - b)**2))/2",
    "max": "(a + b + sqrt((a - b)**2))/2",
    "floor": "0",
    "ceil": "0",
}


class Carried(NamedTuple):
    """`contributions` has one number for each input; `terms` is the same with no cancelling."""

    value: float
    contributions: Magnitude
    terms: Magnitude


def through(
    step: Step, results: Mapping[str, Result], contributions: Mapping[str, Magnitude]
) -> Carried:
    """`contributions` holds those of the step's inputs, by their names."""
    assert step.formula
    operands = {
        variable: Carried(
            results[each.name].value, contributions[each.name], np.abs(contributions[each.name])
        )
        for variable, each in step.arguments.items()
    }
    with np.errstate(all="ignore"):
        return _carried(expression.parse(step.formula), operands)


def _carried(tree: Tree, variables: Mapping[str, Carried]) -> Carried:
    kind, parts, text = expression.split(tree)
    if kind == "name":
        return variables[text]
    if not parts:
        return Carried(expression.evaluator(tree)({}), 0.0, 0.0)
    operands = [_carried(part, variables) for part in parts]
    values = {name: np.float64(each.value) for name, each in zip(_OPERANDS, operands, strict=False)}
    operation, derivatives = _rules(kind, len(parts))
    contributions = terms = np.float64(0)
    for operand, derivative in zip(operands, derivatives, strict=True):
        # An input that does not reach this operand gains nothing, even from an infinite slope.
        slope = np.where(operand.terms == 0, 0, derivative(values))
        contributions = contributions + slope * operand.contributions
        terms = terms + np.abs(slope) * operand.terms
    return Carried(operation(values), contributions, terms)


@cache
def _rules(kind: str, count: int) -> tuple[Evaluator, list[Evaluator]]:
    """The operation, and its derivative by each operand."""
    import sympy

    symbols = [expression.leaf("name", name) for name in _OPERANDS[:count]]
    tree = expression.joined(kind, *symbols)
    function = (expression.parse(_PIECEWISE[kind]) if kind in _PIECEWISE else tree).doit()
    derivatives = (str(sympy.powsimp(sympy.diff(function, symbol))) for symbol in symbols)
    return expression.evaluator(tree), [
        expression.evaluator(expression.parse(each)) for each in derivatives
    ]
