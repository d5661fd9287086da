"""Decides the conditions of an own formula, and words what was found."""

import operator
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hxdoc.calc import expression, measures, prose, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.expression import Tree, joined, split
from hxdoc.calc.lines import as_result
from hxdoc.calc.measures import Measure
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value
from hxdoc.own import readings, results
from hxdoc.own.arithmetic import Arithmetic
from hxdoc.own.known import Known

# Each holds for these signs of left minus right, and is otherwise worded as its opposite.
_HOLDS = {
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "=": operator.eq,
    "≠": operator.ne,
}
_OPPOSITE = {"<": "≥", "≥": "<", ">": "≤", "≤": ">", "=": "≠", "≠": "="}
_EQUAL_WITHIN = 1e-12


class Doubt(NamedTuple):
    """A comparison that would come out otherwise in another reading of `about`."""

    about: str
    where: Magnitude


class Conditions:
    """`facts` words each comparison that was made. `lower` turns a tree into arithmetic."""

    def __init__(
        self, calc: Calculation, known: Known, lower: Callable[[Tree], Arithmetic]
    ) -> None:
        self.facts: list[str] = []
        self.doubts: list[Doubt] = []
        self._calc, self._known, self._lower = calc, known, lower

    def for_each_case(self, tree: Tree, work: Callable[[Tree], object]) -> None:
        """Works the tree without its conditions, for the candidates of each case that has any."""
        choice = next((part for part in expression.parts(tree) if split(part).kind == "if"), None)
        if choice is None:
            work(tree)
            return
        condition, *cases = split(choice).operands
        holds = self._holds(condition)
        for case, where in zip(cases, (holds, ~holds), strict=True):
            taken = expression.rewritten(tree, {choice: case}.get)
            self._calc.when(where, lambda taken=taken: self.for_each_case(taken, work))  # type: ignore[misc]

    def _holds(self, condition: Tree) -> Magnitude:
        kind, operands, _ = split(condition)
        if kind == "not":
            return ~self._holds(operands[0])
        if kind in _HOLDS:
            found: list[Magnitude] = []
            # A condition within a comparison is decided first.
            self.for_each_case(
                joined("-", *operands), lambda gap: found.append(self._compared(kind, gap))
            )
            return np.any(np.broadcast_arrays(False, *found), axis=0)
        first = self._holds(operands[0])
        second = self._calc.when(
            first if kind == "and" else ~first, lambda: self._holds(operands[1])
        )
        if second is None:
            return first
        return first & second if kind == "and" else first | second

    def _compared(self, sign: str, gap: Tree) -> Magnitude:
        whole = self._lower(gap)
        if self._calc.trace:
            results.refuse_no_value(whole)
        left, right = (whole.of(each) for each in split(whole.tree).operands)
        size = np.abs(left.evaluate()) + np.abs(right.evaluate())

        def outcome(arithmetic: Arithmetic) -> Magnitude:
            apart = arithmetic.evaluate()
            return _HOLDS[sign](np.where(np.abs(apart) <= _EQUAL_WITHIN * size, 0, apart), 0)

        holds = outcome(whole)
        self._calc.require(np.isfinite(size), "step", lambda: ("", ""))
        for other, differs in readings.others(whole, measures.NUMBER, self._known):
            about = other.about or whole.of(left.tree).as_recorded()
            self.doubts.append(Doubt(about, differs & (outcome(other.arithmetic) != holds)))
        if trace := self._calc.trace:
            fact = _worded(trace, left, sign if holds else _OPPOSITE[sign], right)
            if fact not in self.facts:
                self.facts.append(fact)
        return holds & self._calc.active


def _worded(trace: Trace, left: Arithmetic, sign: str, right: Arithmetic) -> str:
    sides = [side for side in (left, right) if side.used]
    alone = [_alone(side) for side in sides]
    measure: Measure = next((each.measure for each in alone if each), None) or results.coherent(
        (sides or [left])[0], None
    )
    shown = trace.catalog.shown(measure)
    numbers = [shown.displayed(float(side.evaluate())) for side in (left, right)]
    digits = rounding.digits_to_tell_apart(numbers[0], numbers[1:])

    def words(side: Arithmetic, number: float) -> str:
        names = [name for name in side.used if name not in side.literals]
        trace.used.update(side.values[name].name for name in names)
        if not names:
            return prose.amount(rounding.brief(number, max(digits, 6)), shown.display_unit)
        amount = prose.amount(as_result(number, shown, digits), shown.display_unit)
        if value := _alone(side):
            return f"{trace.wording.symbol(value)} = {amount} [@{value.name}]"
        return f"{prose.escape(side.as_recorded())} = {amount}"

    return f"{words(left, numbers[0])} {sign} {words(right, numbers[1])}"


def _alone(side: Arithmetic) -> Value | None:
    kind, _, name = split(side.tree)
    return side.values[name] if kind == "name" else None
