"""Works one own formula as a step, after the steps that it needs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from hxdoc.calc import expression, measures, prose, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.expression import Tree, split
from hxdoc.calc.formula import Range, Source
from hxdoc.calc.measures import Measure
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.design.mistakes import Mistake
from hxdoc.errors import FormulaError
from hxdoc.own import angles, readings, results, syntax
from hxdoc.own.arithmetic import ABSOLUTE, ON_SCALE, Arithmetic, Recorded
from hxdoc.own.conditions import Conditions
from hxdoc.own.known import Known
from hxdoc.own.lowering import Lowering, gauge_for_absolute, with_currencies

_SIGNS = {"**": "^", "*": "·", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_EXPLAINED = ("celsius", "fahrenheit", "gauge")


@dataclass(frozen=True)
class Backing:
    """A formula's source, and its ranges with the values that they are for."""

    source: Source | None = None
    valid: Mapping[str, tuple[Value, Range]] = field(default_factory=dict)


class Working:
    """For the step `name`. `typed` is its equation as the author wrote it."""

    def __init__(self, calc: Calculation, known: Known, name: str, typed: str) -> None:
        self.calc, self.known, self.name, self.typed = calc, known, name, typed
        self.lowering = Lowering(calc, known, name, self._argument)
        self.conditions = Conditions(calc, known, self.lower)

    def aside(self, calc: Calculation | None = None) -> "Working":
        """The same in a calculation that records nothing."""
        return Working(calc or self.calc.trial(), self.known, self.name, self.typed)

    def lower(self, tree: Tree, stated: Measure | None = None) -> Arithmetic:
        """In the first way in which its units fit; the fault of the plainest if there is none."""
        first_fault = None
        for arithmetic in self._ways(tree):
            try:
                results.coherent(arithmetic, stated)
                return arithmetic
            except (FormulaError, Mistake) as fault:
                first_fault = first_fault or fault
        assert first_fault
        raise first_fault

    def _ways(self, tree: Tree) -> Iterator[Arithmetic]:
        self.lowering.has_plain_degrees = False
        yield (arithmetic := self.lowering.lower(tree, self.typed))
        if any(each.measure.worded for each in arithmetic.used.values()):
            yield with_currencies(arithmetic)
        if self.lowering.words & {"celsius", "fahrenheit"}:
            self.lowering.has_plain_degrees = True
            yield self.lowering.lower(tree, self.typed)

    def check_all_cases(self, tree: Tree, stated: Measure | None) -> Measure | None:
        """Also those not taken must have known names and fitting units. Returns their measure."""
        choices = [part for part in expression.parts(tree) if split(part).kind == "if"]
        if not choices:
            return stated
        aside = self.aside()
        for part in (
            each for choice in choices for each in expression.parts(split(choice).operands[0])
        ):
            if split(part).kind in syntax.COMPARISONS.values():
                aside.lower(expression.joined("-", *split(part).operands))
        found = results.coherent(aside.lower(tree, stated), stated)
        return stated or found

    def formula(self, tree: Tree, stated: Measure | None, backing: Backing) -> Value:
        """Records the case that holds."""
        of_all = self.check_all_cases(tree, stated)

        def case(taken: Tree) -> None:
            is_zero = (
                taken is not tree and split(taken).kind == "number" and not float(split(taken).text)
            )
            arithmetic = self.lower(taken, None if is_zero else stated)
            if self.calc.trace:
                results.refuse_no_value(arithmetic)
            measure = of_all or measures.NUMBER
            if not is_zero:
                arithmetic, measure = results.completed(
                    arithmetic, stated, self.lowering.words, self.known.angles
                )
            self.tell_case()
            value = self.record(self.name, arithmetic, measure, backing)
            readings.warn(self.calc, self.known, value, arithmetic)

        self.conditions.for_each_case(tree, case)
        if self.name not in self.calc:  # no candidate was left to work a case for
            self.calc.found(self.name, np.nan, of_all or measures.NUMBER, "formula")
        self.warn_of_doubts()
        return self.calc[self.name]

    def worded(self, trace: Trace) -> prose.Markup:
        """The equation as it was typed, with the report's symbols and signs."""

        def word(kind: str, text: str) -> str:
            if kind == "name" and (term := trace.own_terms.get(text) or trace.results.get(text)):
                return f"${term.symbol}$"
            if kind == "name" and text in ("if", "else", "and", "or", "not"):
                return trace.catalog.prose(f"text.own_word.{text}")
            if kind == "number":
                return prose.amount(rounding.brief(float(text), 12))
            for typed, sign in _SIGNS.items() if kind == "signs" else ():
                text = text.replace(typed, sign)
            return prose.escape(text)

        return prose.Markup("".join(word(*each) for each in syntax.tokens(self.typed)))

    def tell_case(self) -> None:
        if (trace := self.calc.trace) and self.conditions.facts:
            facts = prose.Markup(trace.catalog.series(self.conditions.facts))
            self.calc.say("text.own_case", whole=self.worded(trace), facts=facts)

    def warn_of_doubts(self) -> None:
        name, value = f"reading.{self.name}.condition", self.calc[self.name]
        for about, where in self.conditions.doubts:
            if np.any(where) and name not in self.calc.outcomes:
                if self.calc.trace:
                    self.calc.trace.own_warnings[name] = "reading.condition"
                self.calc.when(where, partial(self.calc.warn, name, value, ours=value, name=about))

    def record(
        self, name: str, arithmetic: Arithmetic, measure: Measure, backing: Backing
    ) -> Value:
        """As a step of the calculation."""
        inputs = {
            each: value
            for each, value in arithmetic.used.items()
            if each not in arithmetic.literals
        }
        if name == self.name and (moved := self.known.claim(name)):
            inputs = {
                each: moved if value.name == name else value for each, value in inputs.items()
            }
        ranges = {each: limits for each, (_, limits) in backing.valid.items()}
        formula = Recorded(
            f"y = {arithmetic.as_recorded()}", measure, source=backing.source, valid=ranges
        )
        subjects = {each: value for each, (value, _) in backing.valid.items()}
        value = self.calc.apply(formula, name, **subjects | inputs)
        if not measure.unit and measure is not measures.FRACTION:
            self.known.angles[name] = angles.read(arithmetic, self.known.angles).kind
        if results.is_gauge(arithmetic):
            self.known.gauges.add(name)
        if self.calc.trace:
            self._explain(self.calc.trace, arithmetic, inputs)
        return value

    def _explain(self, trace: Trace, arithmetic: Arithmetic, inputs: Mapping[str, Value]) -> None:
        shown = trace.steps[-1].arguments
        if any(
            each.measure is measures.TEMPERATURE
            and abs(float(shown[name].shown) - each.magnitude) < 1
            for name, each in inputs.items()
        ):
            self.calc.say("text.in_kelvin")
        if arithmetic.has(ON_SCALE):
            for word in (each for each in _EXPLAINED if each in self.lowering.words):
                self.calc.say(f"text.own_scale.{word}")
        constants = {
            value.name: trace.catalog.prose(
                "text.own_constant", typed=value.name, number=prose.amount(literal)
            )
            for name, value in arithmetic.used.items()
            if value.name and "pi" not in (literal := arithmetic.literals.get(name, "pi"))
        }
        if constants:
            listed = prose.Markup(trace.catalog.series(list(constants.values())))
            self.calc.say("text.own_constants", constants=listed)

    def _argument(self, name: str, tree: Tree, measure: Measure, is_absolute: bool) -> Value:
        """What a look-up is made at, where that is more than a name."""
        words, self.lowering.words = self.lowering.words, set()
        has_plain_degrees = self.lowering.has_plain_degrees
        arithmetic, _ = results.completed(
            self.lower(tree, measure), measure, self.lowering.words, self.known.angles
        )
        if is_absolute and results.is_gauge(arithmetic):
            raise gauge_for_absolute()
        is_typed = split(tree).kind == "text"
        if trace := self.calc.trace:
            results.refuse_no_value(arithmetic)
            symbol = _symbol_for(measure)
            label = trace.catalog.text(f"text.own_argument_label.{symbol}", step=self.name)
            sentence = trace.catalog.prose("text.own_argument_typed") if is_typed else ""
            self.known.introduce_part(name, symbol, label, sentence)
        if is_typed:
            value = self.calc.found(name, arithmetic.evaluate(), measure, "constant")
        else:
            value = self.record(name, arithmetic, measure, Backing())
            if not (is_absolute or arithmetic.has(ABSOLUTE)):
                readings.warn(self.calc, self.known, value, arithmetic)
        self.lowering.words, self.lowering.has_plain_degrees = words, has_plain_degrees
        return value


def _symbol_for(measure: Measure) -> str:
    if measure.zero and measure.unit == "K":
        return "T"
    return "p" if measure.unit == "Pa" else "x"
