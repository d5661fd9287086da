"""Solves an own equation for its step: in closed form, or else by a root that is then confirmed."""

import contextlib
import math
from functools import partial

import numpy as np

from hxdoc.calc import expression, measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.expression import Tree, joined, split
from hxdoc.calc.limits import Limits as Range
from hxdoc.calc.measures import Measure
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import amount
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.errors import FormulaError
from hxdoc.own import look_ups, readings, results, roots
from hxdoc.own.arithmetic import Arithmetic
from hxdoc.own.rearranging import closed_forms
from hxdoc.own.roots import Limits
from hxdoc.own.symbols import with_index
from hxdoc.own.syntax import text_of
from hxdoc.own.working import Backing, Working

_SATISFIED = 1e-9
_NUDGE = 1e-7


class Equation:
    """`left` equals `right`, and one of them holds the name of the step."""

    def __init__(self, working: Working, left: Tree, right: Tree, stated: Measure | None) -> None:
        self._working, self._name, self._gap = working, working.name, joined("-", left, right)
        self._clock, self._stated = roots.Clock(), stated
        names = expression.variables(self._gap)
        if self._name not in names:
            raise mistake(
                f"the equation does not hold {self._name}", "name the step after its unknown"
            )
        self._inputs = [
            working.calc[name] for name in names if name != self._name and name in working.calc
        ]
        self.measure = stated or self._measure_by_a_closed_form()
        try:
            holding = self._holding(1.0)
            holding.check_all_cases(self._gap, None)
            holding.lower(self._gap)
        except FormulaError as error:
            fix = error.fix if stated else f"add the unit of {self._name}; and {error.fix}"
            raise FormulaError(error.cause, fix) from None

    def _holding(
        self,
        unknown: Magnitude,
        index: tuple[int, ...] | None = None,
        measure: Measure | None = None,
    ) -> Working:
        """Aside, with this value for the unknown; with an `index`, for that one candidate."""
        calc = self._working.calc
        trial = Calculation()
        trial.values = dict(calc.values)
        if index is not None:
            for each in (
                *self._inputs,
                *(item for items in self._working.known.lists.values() for item in items),
            ):
                trial.values[each.name] = Value(
                    each.name, np.broadcast_to(each.magnitude, self._shape)[index], each.measure
                )
        trial.values[self._name] = Value(self._name, np.float64(unknown), measure or self.measure)
        return self._working.aside(trial)

    @property
    def _shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*(np.shape(each.magnitude) for each in self._inputs))

    @property
    def _can_be_rearranged(self) -> bool:
        for part in expression.parts(self._gap):
            kind = split(part).kind
            is_read = kind == "call" and (
                text_of(part) in self._working.known.tables or text_of(part) in look_ups.PROPERTIES
            )
            if kind == "if" or (is_read and self._name in expression.variables(part)):
                return False
        return True

    def _forms(self, gap: Arithmetic) -> list[Arithmetic]:
        if not self._can_be_rearranged:
            return []
        left, right = split(gap.tree).operands
        return [gap.of(each) for each in closed_forms(left, right, self._name)]

    def _measure_by_a_closed_form(self) -> Measure:
        holding = self._holding(1.0, measure=measures.NUMBER)
        for form in self._forms(holding.lowering.lower(self._gap, holding.typed)):
            with contextlib.suppress(FormulaError):
                return results.completed(form, None, (), holding.known.angles)[1]
        return measures.NUMBER

    def _residual(self, index: tuple[int, ...] | None, unknown: Magnitude) -> Magnitude:
        self._clock.check()
        holding = self._holding(unknown, index)
        calc = holding.calc

        def case(tree: Tree) -> None:
            calc.found("own.gap", holding.lower(tree).evaluate(), measures.NUMBER, "formula")

        with np.errstate(all="ignore"):
            holding.conditions.for_each_case(self._gap, case)
        return np.where(calc.refused, np.nan, calc["own.gap"].magnitude + np.zeros_like(unknown))

    def _roots(
        self, limits: Limits, index: tuple[int, ...] | None = None
    ) -> tuple[list[float], bool]:
        """And whether they come from closed forms."""
        gap = self._holding(1.0, index).lower(self._gap)
        found = [
            root
            for form in self._forms(gap)
            if self._satisfies(gap, root := float(form.evaluate()))
        ]
        if any(limits[0] <= root <= limits[1] for root in found):
            return found, True
        if self._can_be_rearranged:
            residual = partial(self._plain_residual, gap)
            return roots.scan(residual, self.measure, limits), False
        return roots.scan(partial(self._residual, index), self.measure, limits), False

    def _plain_residual(self, gap: Arithmetic, unknown: Magnitude) -> Magnitude:
        self._clock.check()
        return gap.evaluate(**{self._name: unknown}) + np.zeros_like(unknown)

    def _satisfies(self, gap: Arithmetic, root: float) -> bool:
        if not math.isfinite(root) or (self.measure is measures.TEMPERATURE and root <= 0):
            return False
        left, right = (
            gap.of(side).evaluate(**{self._name: root}) for side in split(gap.tree).operands
        )
        slope = abs(gap.evaluate(**{self._name: root * (1 + _NUDGE)}) - (left - right))
        return bool(
            abs(left - right) <= _SATISFIED * (abs(left) + abs(right)) + 0.01 * np.nan_to_num(slope)
        )

    def solve(self, limits: Limits, backing: Backing) -> Value:
        """Records the solution."""
        working, calc, name = self._working, self._working.calc, self._name
        if not calc.trace:
            magnitudes = self._for_each_candidate(limits)
            working.known.claim(name)
            return calc.found(name, magnitudes, self.measure, "root")
        found, is_closed = self._roots(limits)
        root, others = roots.chosen(found, name, self.measure, limits)
        working.known.claim(name)
        symbol = prose.Markup(f"${calc.trace.own_terms[name].symbol}$")
        if not (is_closed and self._record_closed_form(root, symbol, backing)):
            self._record_root(root, symbol, backing)
        if others:
            calc.say("text.own_other_root", other=amount(others[-1], self.measure), symbol=symbol)
        return calc[name]

    @property
    def _worded(self) -> str:
        assert self._working.calc.trace
        return self._working.worded(self._working.calc.trace)

    def _for_each_candidate(self, limits: Limits) -> Magnitude:
        found, known = np.full(self._shape, np.nan), {}
        for index in np.ndindex(self._shape):
            self._clock.check()
            state = tuple(
                float(np.broadcast_to(each.magnitude, self._shape)[index]) for each in self._inputs
            )
            if state not in known and all(map(math.isfinite, state)):
                candidates, known[state] = self._roots(limits, index)[0], math.nan
                with contextlib.suppress(Mistake):
                    known[state] = roots.chosen(candidates, self._name, self.measure, limits)[0]
            found[index] = known.get(state, math.nan)
        return found[()]

    def _record_closed_form(self, root: float, symbol: str, backing: Backing) -> bool:
        working, calc = self._working, self._working.calc

        def the_form(gap: Arithmetic) -> Arithmetic:
            return min(
                self._forms(gap),
                key=lambda form: np.nan_to_num(abs(form.evaluate() - root), nan=math.inf),
            )

        try:
            form = the_form(self._holding(root).lower(self._gap))
            results.refuse_no_value(form)
            expression.parse(form.as_recorded())
        except (FormulaError, Mistake):  # too long to print, or not for a calculator
            return False
        calc.values[self._name] = Value(self._name, np.float64(root), self.measure)
        gap = working.lower(self._gap)
        del calc.values[self._name]
        calc.say("text.own_rearranged", equation=self._worded, symbol=symbol)
        value = working.record(self._name, the_form(gap), self.measure, backing)
        self._warn_of_readings(value, gap)
        return True

    def _record_root(self, root: float, symbol: str, backing: Backing) -> None:
        working, calc, name = self._working, self._working.calc, self._name
        calc.say("text.own_root", equation=self._worded, symbol=symbol)
        inputs = [calc[each.name] for each in self._inputs]
        value = calc.found(name, root, self.measure, "root", inputs, source=backing.source)
        for variable, (subject, ends) in backing.valid.items():
            calc.judge_range(name, variable, subject, Range(*ends))
        working.conditions.for_each_case(self._gap, partial(self._confirm, value))
        working.warn_of_doubts()

    def _confirm(self, value: Value, tree: Tree) -> None:
        working, trace = self._working, self._working.calc.trace
        assert trace
        gap = working.lower(tree)
        working.tell_case()
        measure = results.coherent(gap, None)
        for side, part in zip(("left", "right"), split(gap.tree).operands, strict=True):
            name, catalog = working.lowering.free_name(side), trace.catalog
            label = catalog.text(f"text.own_side.{side}", step=self._name)
            symbol = with_index(
                catalog.text(f"text.own_side_symbol.{side}"), self._name.replace("_", "")
            )
            working.known.introduce_part(name, symbol, label)
            working.record(name, gap.of(part), measure, Backing())
        working.calc.say("text.own_confirmed")
        self._warn_of_readings(value, gap)

    def _warn_of_readings(self, value: Value, gap: Arithmetic) -> None:
        gap.values[self._name] = value

        def nearest_root(other: Arithmetic) -> float:
            found = roots.scan(partial(self._plain_residual, other), self.measure, roots.UNLIMITED)
            return min(found, key=lambda root: abs(root - value.magnitude), default=math.nan)

        readings.warn(
            self._working.calc, self._working.known, value, gap.of(gap.tree), nearest_root
        )
