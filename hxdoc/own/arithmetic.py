"""An own formula once nothing but arithmetic is left of it.

Three kinds of node remain that change no value, and say how their content is to be read:
`ABSOLUTE`, `ON_SCALE` (from the zero of °C or of a gauge) and `SETTLED` (an angle or a rotation).
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hxdoc.calc import expression, rounding
from hxdoc.calc.expression import Tree, joined, leaf, split
from hxdoc.calc.formula import Formula
from hxdoc.calc.measures import Measure
from hxdoc.calc.value import Magnitude, Value

ABSOLUTE, ON_SCALE, SETTLED = "absolute", "on_scale", "settled"
MARKS = (ABSOLUTE, ON_SCALE, SETTLED)
_CONSTANT_DIGITS = 12


def number(magnitude: float) -> Tree:
    """A plain number that is not negative."""
    return leaf("number", rounding.brief(magnitude, _CONSTANT_DIGITS))


@dataclass(frozen=True)
class Arithmetic:
    """`values` holds what each name in the tree stands for.

    Those in `literals` are constants with a unit, which the record holds as these bare numbers.
    `typed` is how a message quotes the whole.
    """

    tree: Tree
    typed: str
    values: dict[str, Value] = field(default_factory=dict)
    literals: dict[str, str] = field(default_factory=dict)
    unit_divisors: set[str] = field(default_factory=set)

    def of(self, tree: Tree) -> "Arithmetic":
        """Another tree over the same values."""
        return replace(self, tree=tree)

    def constant(
        self, magnitude: float, measure: Measure, typed: str = "", literal: str = ""
    ) -> Tree:
        """A leaf for it."""
        name = f"_{len(self.literals)}"
        self.literals[name] = literal or rounding.brief(magnitude, _CONSTANT_DIGITS)
        self.values[name] = Value(typed, np.float64(magnitude), measure)
        return leaf("name", name)

    def over(self, tree: Tree, magnitude: float, unit: str) -> Tree:
        """Divided by a constant. One that only changes the unit is not printed."""
        divisor = self.constant(magnitude, Measure("quantity", unit, unit))
        if magnitude == 1:
            self.unit_divisors.add(split(divisor).text)
        return joined("/", tree, divisor)

    @cached_property
    def plain(self) -> Tree:
        def unmarked(part: Tree) -> Tree | None:
            kind, operands, _ = split(part)
            return expression.rewritten(operands[0], unmarked) if kind in MARKS else None

        return expression.rewritten(self.tree, unmarked)

    @cached_property
    def used(self) -> dict[str, Value]:
        return {name: self.values[name] for name in expression.variables(self.tree)}

    @cached_property
    def unmarked(self) -> dict[str, Value]:
        """The values that occur outside every mark."""
        bare = expression.rewritten(
            self.tree, lambda part: number(1) if split(part).kind in MARKS else None
        )
        return {name: self.values[name] for name in expression.variables(bare)}

    def has(self, kind: str) -> bool:
        return kind in self._kinds

    @cached_property
    def _kinds(self) -> frozenset[str]:
        return frozenset(split(part).kind for part in expression.parts(self.tree))

    def changing(self, changes: Mapping[str, tuple[str, float]]) -> "Arithmetic":
        """With an operation on each of these values, wherever it stands outside the marks."""

        def changed(part: Tree) -> Tree | None:
            kind, _, name = split(part)
            if kind == "name" and name in changes:
                return joined(changes[name][0], part, number(changes[name][1]))
            return part if kind in MARKS else None

        return self.of(expression.rewritten(self.tree, changed))

    def evaluate(self, **others: Magnitude) -> Magnitude:
        magnitudes = {name: value.magnitude for name, value in self.used.items()}
        return self._with_units.evaluate(magnitudes | others)

    def unit(self) -> Any:
        """As pint carries it through. Raises `FormulaError` if the units do not fit."""
        return self._unit

    @cached_property
    def _unit(self) -> Any:
        return self._with_units.as_quantity(self.used).units

    @cached_property
    def _with_units(self) -> Formula:
        return Formula.of_tree(self.plain, self.typed)

    def as_recorded(self) -> str:
        """With bare SI numbers for the constants."""

        def without_ones(part: Tree) -> Tree | None:
            kind, operands, _ = split(part)
            if kind == "/" and split(operands[1]).text in self.unit_divisors:
                return expression.rewritten(operands[0], without_ones)
            return None

        names = {name: name for name in self.used}
        return expression.as_python(
            expression.rewritten(self.plain, without_ones), names | self.literals
        )


class Recorded(Formula):
    """Its constants are bare numbers, so its units were checked while they still had theirs."""

    def evaluate_with_units(self, inputs: Mapping[str, Value]) -> float:
        return float(self.evaluate({name: value.magnitude for name, value in inputs.items()}))
