"""A formula is written once; this one object is evaluated, printed and run over arrays."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pint

from hxdoc.calc import expression
from hxdoc.calc.measures import NUMBER, Measure, have_one_dimension, pint_unit, registry
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import FormulaError

Range: TypeAlias = tuple[float | None, float | None]

_SOUND_UNITS: set[tuple[object, ...]] = set()
# The unit of such a power depends on a value, so it is checked every time.
_VARIABLE_POWER = re.compile(r"\*\*\s*(?!-?[\d.]|\(-?[\d./]+\))")


@dataclass(frozen=True)
class Source:
    """An entry of the bibliography. `caveat` says what about it could not be confirmed."""

    key: str
    citation: str
    caveat: str = ""


class Formula:
    """An equation `name = expression` whose result is a `measure`.

    Definitions, balances and plain geometry have no `source`. `valid` maps a variable to the
    range, in SI, over which the source vouches for the formula; it may name a variable that the
    expression does not contain. Outside that range but inside one that is `tolerated`, the report
    gives a note in place of a warning. `sentence` is the catalog entry that introduces the step,
    where the result's own sentence does not fit.
    """

    def __init__(
        self,
        text: str,
        measure: Measure = NUMBER,
        *,
        source: Source | None = None,
        valid: Mapping[str, Range] | None = None,
        tolerated: Mapping[str, Range] | None = None,
        sentence: str | None = None,
    ) -> None:
        result, equals, self._right_side = text.partition("=")
        if not equals:
            raise FormulaError(f"the formula {text!r} must have the form 'name = expression'")
        self.text = text
        self.result = result.strip()
        self.measure = measure
        self.source = source
        self.valid = dict(valid or {})
        self.tolerated = dict(tolerated or {})
        self.sentence = sentence

    @classmethod
    def of_tree(cls, tree: expression.Tree, text: str) -> "Formula":
        """For a tree that was built and not read. Messages quote it as `text`."""
        formula = cls("y = 0")
        formula.text = text
        formula.tree = formula._operations = tree
        return formula

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"

    def giving(self, measure: Measure) -> "Formula":
        """The same equation for operands of another kind."""
        if measure is self.measure:
            return self
        twin = copy.copy(self)
        twin.measure = measure
        return twin

    def introduced_by(self, sentence: str) -> "Formula":
        twin = copy.copy(self)
        twin.sentence = sentence
        return twin

    def without_range(self, variable: str) -> "Formula":
        """For a use in which that range says nothing about the result."""
        twin = copy.copy(self)
        twin.valid = {name: each for name, each in self.valid.items() if name != variable}
        return twin

    @cached_property
    def tree(self) -> expression.Tree:
        """The sympy tree, which a traced step evaluates and prints."""
        return expression.parse(self._right_side)

    @cached_property
    def _operations(self) -> expression.Operation:
        return expression.read(self._right_side)

    def for_counting(self, magnitudes: Mapping[str, Magnitude]) -> "Formula":
        """In floating point 2.4/0.2 is just below 12. Only such a case is printed with a nudge."""
        nudged = self._nudged
        is_on_edge = nudged and np.any(
            np.abs(nudged.evaluate(magnitudes) - self.evaluate(magnitudes)) > 0
        )
        return nudged if nudged and is_on_edge else self

    @cached_property
    def _nudged(self) -> "Formula | None":
        def off_the_edge(part: expression.Tree) -> expression.Tree | None:
            kind, operands, _ = expression.split(part)
            if kind not in ("floor", "ceil"):
                return None
            sign, nudge = "+" if kind == "floor" else "-", expression.read("1e-9")
            return expression.joined(kind, expression.joined(sign, operands[0], nudge))

        tree = expression.rewritten(self._operations, off_the_edge)
        if tree == self._operations:
            return None
        text = f"{self.result} = {expression.as_python(tree)}"
        return type(self)(
            text, self.measure, source=self.source, valid=self.valid, sentence=self.sentence
        )

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return expression.variables(self._operations)

    @cached_property
    def _evaluator(self) -> expression.Evaluator:
        return expression.evaluator(self._operations)

    @cached_property
    def _tree_evaluator(self) -> expression.Evaluator:
        return expression.evaluator(self.tree)

    def evaluate(self, magnitudes: Mapping[str, Magnitude]) -> Magnitude:
        """The result for bare SI numbers or arrays; NaN or infinity where it has none."""
        return self._with_numbers(self._evaluator, magnitudes)

    @np.errstate(all="ignore")
    def _with_numbers(
        self, evaluator: expression.Evaluator, magnitudes: Mapping[str, Magnitude]
    ) -> Magnitude:
        return evaluator({name: np.float64(magnitudes[name]) for name in self.variables})

    def evaluate_with_units(self, inputs: Mapping[str, Value]) -> float:
        """The same result, once pint has carried these units through and found the right one."""
        units = (self.text, self.measure.unit, *((k, v.measure.unit) for k, v in inputs.items()))
        if units not in _SOUND_UNITS:
            result = self.as_quantity(inputs)
            if not have_one_dimension(result.units, pint_unit(self.measure.unit)):
                raise FormulaError(
                    f"{self.text!r} gives {result.units:~P}, which is not a {self.measure.name}"
                )
            if not _VARIABLE_POWER.search(self.text):
                _SOUND_UNITS.add(units)
        magnitudes = {name: value.magnitude for name, value in inputs.items()}
        return float(self._with_numbers(self._tree_evaluator, magnitudes))

    def as_quantity(self, inputs: Mapping[str, Value]) -> Any:
        """The result in whatever unit it has. Of an array of candidates, the first is taken."""
        quantity = registry().Quantity
        quantities = {
            name: quantity(np.ravel(value.magnitude)[0], pint_unit(value.measure.unit))
            for name, value in inputs.items()
        }
        try:
            with np.errstate(all="ignore"):
                return quantity(1.0) * self._tree_evaluator(quantities)
        except (pint.PintError, ValueError, ArithmeticError) as error:
            raise FormulaError(
                f"the units of {self.text!r} do not fit: {_misfit(error)}",
                "add and compare only like quantities, and give functions and exponents no unit",
            ) from None


def _misfit(error: Exception) -> str:
    if not isinstance(error, pint.DimensionalityError):
        return str(error)
    first, second = (
        f"{registry().Unit(unit):~P}" or "a plain number" for unit in (error.units1, error.units2)
    )
    return f"{first} does not go with {second}"
