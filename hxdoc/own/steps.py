"""Works [given], [[step]] and [[check]]."""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from hxdoc.calc import expression, measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Term, message
from hxdoc.calc.formula import Formula, Range, Source
from hxdoc.calc.limits import magnitude_of
from hxdoc.calc.measures import KELVIN, TEMPERATURE, Measure, have_one_dimension, pint_unit
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.design.document import Design
from hxdoc.design.free_units import coherent_measure
from hxdoc.design.mistakes import Mistake, mistake, nearest
from hxdoc.design.own import CheckTable, GivenTable, RangeTable, StepTable, read_name
from hxdoc.design.quantities import read_rounded
from hxdoc.errors import DesignError, FormulaError, Problem
from hxdoc.own.symbols import symbol_of, unlike

_MOST_IN_SUMMARY = 20
_NAMED_AS_DIFFERENCE = re.compile(r"d_?[Tt](?![a-z]{2})|Δ|[Dd]elta")


def work_own_steps(calc: Calculation, design: Design, symbols: Iterable[str] = ()) -> None:
    """`symbols` are those that the report uses already."""
    work = OwnWork(calc, design.decimal_mark, symbols, [step.name for step in design.step])
    for name, entry in design.given.items():
        with located(f"given.{name}"):
            work.given(name, entry)
    for position, step in enumerate(design.step, start=1):
        with located(f"step.{position}.formula", f'in step "{step.name}", '):
            work.step(step)
    for position, check in enumerate(design.check, start=1):
        with located(f"check.{position}", f'in check "{check.name}", '):
            work.check(check)
    if calc.trace and (design.step or design.check):
        _headline(calc.trace, design)
    if calc.trace and not calc.trace.conclusion:
        for name in calc.trace.headline:
            label = calc.trace.results[name].label
            calc.trace.conclude(message("text.own_result", label=label, result=calc[name]))


@contextmanager
def located(key: str, lead: str = "") -> Iterator[None]:
    try:
        yield
    except FormulaError as error:
        raise DesignError(Problem(lead + error.cause, error.fix, key)) from None
    except Mistake as error:
        problems = (replace(each, cause=lead + each.cause, key=key) for each in error.problems)
        raise DesignError(problems) from None


def _headline(trace: Trace, design: Design) -> None:
    used = {name for step in trace.steps for name in step.inputs}
    checked = [check.value for check in design.check]
    chosen = [step.name for step in design.step if step.summary]
    ends = [step.name for step in design.step if step.summary is None and step.name not in used]
    hidden = {step.name for step in design.step if step.summary is False}
    names = [*chosen, *checked, *ends[-_MOST_IN_SUMMARY:]]
    wanted = set(list(dict.fromkeys(names))[: max(_MOST_IN_SUMMARY, len(chosen))]) - hidden
    for shown in (trace.headline, trace.compared):
        shown += [name for name in trace.results if name in wanted and name not in shown]


class OwnWork:
    """Adds the user's entries to a calculation, one by one. `later` names the steps to come."""

    def __init__(
        self,
        calc: Calculation,
        decimal_mark: str | None = None,
        symbols: Iterable[str] = (),
        later: Iterable[str] = (),
    ) -> None:
        self._calc = calc
        self._mark = decimal_mark
        self._symbols = set(symbols)
        self._later = set(later)
        self._chapter = ""

    def given(self, typed_name: str, entry: GivenTable) -> Value:
        name, quantity = read_name(typed_name), entry.value
        if quantity.measure is TEMPERATURE and _NAMED_AS_DIFFERENCE.match(name):
            raise mistake(
                f'"{quantity.typed}" is a temperature, but the name suggests a difference',
                "write a difference in K",
            )
        self._introduce(name, entry.symbol, entry.text)
        return self._calc.given(name, quantity.magnitude, quantity.measure, quantity.typed)

    def step(self, entry: StepTable) -> Value:
        if "=" in entry.formula:
            raise mistake("the formula has an equals sign", "write only its right side")
        formula = Formula(f"{entry.name} = {entry.formula}")
        inputs = {name: self._value(name) for name in (*formula.variables, *entry.valid)}
        if self._calc.trace:
            _refuse_no_value(formula, inputs)
        formula.measure = _measure(formula, inputs, entry.unit)
        formula.valid = {
            name: self._range(inputs[name], each) for name, each in entry.valid.items()
        }
        if entry.source:
            digest = hashlib.sha256(entry.source.encode()).hexdigest()
            formula.source = Source(f"own-{digest[:12]}", entry.source)
        self._introduce(entry.name, entry.symbol, entry.text)
        trace = self._calc.trace
        if trace:
            self._open(trace, entry)
        value = self._calc.apply(formula, **inputs)
        if trace and any(
            each.measure is TEMPERATURE
            and name in formula.variables
            and abs(float(trace.steps[-1].arguments[name].shown) - each.magnitude) < 1
            for name, each in inputs.items()
        ):
            self._calc.say("text.in_kelvin")
        return value

    def check(self, entry: CheckTable) -> None:
        if (
            not entry.name
            or entry.name in self._calc.outcomes | self._calc.notes
            or entry.name.startswith("claimed.")
        ):
            raise mistake("this name is empty or taken", "give the check another name")
        subject = self._value(entry.value)
        at_least, at_most = self._limits(subject, entry)
        if trace := self._calc.trace:
            trace.own_checks[entry.name] = entry.text or prose.capitalised(entry.name)
        severity: Any = entry.severity
        self._calc.check(entry.name, subject, at_least=at_least, at_most=at_most, severity=severity)

    def _value(self, name: str) -> Value:
        if name in self._calc:
            return self._calc[name]
        if name in self._later:
            raise mistake(f'"{name}" is not found yet', "a step may use only the steps above it")
        fix = "add it to [given]"
        if guess := nearest(name, self._calc.values):
            fix = f"{guess} If not, {fix}"
        raise mistake(f'the name "{name}" is unknown', fix)

    def _limits(self, subject: Value, entry: RangeTable) -> list[Value | float | None]:
        low, high = (self._limit(subject, raw) for raw in (entry.at_least, entry.at_most))
        if isinstance(low, float) and isinstance(high, float) and low > high:
            raise mistake("at_least is above at_most", "swap them")
        return [low, high]

    def _limit(self, subject: Value, raw: Any) -> Value | float | None:
        if raw is None:
            return None
        if not (isinstance(raw, str) and raw.strip()[:1].isalpha()):
            measure = measures.NUMBER if subject.measure is measures.COUNT else subject.measure
            if measure is measures.NUMBER and str(raw).rstrip().endswith("%"):
                measure = measures.FRACTION
            return read_rounded(raw, measure, self._mark).given.magnitude
        limit = self._value(raw.strip())
        if not have_one_dimension(pint_unit(limit.measure.unit), pint_unit(subject.measure.unit)):
            cause = f"{subject.name} and {limit.name} have different dimensions"
            raise mistake(cause, "compare like with like")
        return limit

    def _range(self, subject: Value, entry: RangeTable) -> Range:
        low, high = (
            end if end is None else magnitude_of(end) for end in self._limits(subject, entry)
        )
        return low, high

    def _introduce(self, name: str, symbol: str | None, text: str | None) -> None:
        if name in self._calc:
            raise mistake(f'the name "{name}" is taken by an earlier quantity', "choose another")
        if trace := self._calc.trace:
            index = trace.catalog.text("text.own_index")
            symbol = unlike(symbol or symbol_of(name), self._symbols, index)
            self._symbols.add(symbol)
            if text:
                ending = "" if text[-1] in ".!?" else "."
                sentence = prose.escape(prose.capitalised(text) + ending)
            else:
                sentence = trace.catalog.prose("text.own_step", symbol=prose.Markup(f"${symbol}$"))
            label = (text or trace.catalog.text("text.own_label", name=name)).removesuffix(".")
            trace.own_terms[name] = Term(symbol, label, sentence)

    def _open(self, trace: Trace, entry: StepTable) -> None:
        if entry.chapter or entry.section or not self._chapter:
            self._chapter = entry.chapter or self._chapter or trace.catalog.text("chapter.own")
            trace.titled_section(self._chapter, entry.section or "", is_part=True)
        for paragraph in filter(str.strip, re.split(r"\n\s*\n", entry.note or "")):
            self._calc.say("text.own_text", text=" ".join(paragraph.split()))


def _refuse_no_value(formula: Formula, inputs: Mapping[str, Value]) -> None:
    """Every part must be finite too: a calculator stops at 1/0, where floats would go on."""
    numbers = {name: np.float64(value.magnitude) for name, value in inputs.items()}

    def value_of(tree: expression.Tree) -> float:
        with np.errstate(all="ignore"):
            return float(expression.evaluator(tree)(numbers))

    def visit(tree: expression.Tree) -> None:
        kind, operands, _ = expression.split(tree)
        for operand in operands:
            visit(operand)
        if operands and not math.isfinite(result := value_of(tree)):
            if kind == "/" and value_of(operands[1]) == 0:
                fault = "divides by zero"
            else:
                fault = "is infinite or too large" if math.isinf(result) else "has no real value"
            state = ", ".join(f"{name} = {inputs[name]}" for name in expression.variables(tree))
            cause = f"{expression.as_python(tree)} {fault}{f' for {state}' if state else ''}"
            raise mistake(cause, "check the formula and its inputs")

    visit(formula.tree)


def _measure(formula: Formula, inputs: Mapping[str, Value], stated: Measure | None) -> Measure:
    unit = formula.as_quantity(inputs).units
    if not all(abs(power) < 100 for power in unit.dimensionality.values()):
        raise mistake("the formula raises a unit to an absurd power", "check the exponents")
    found = coherent_measure(unit)
    if stated and not have_one_dimension(unit, pint_unit(stated.unit)):
        gives, wanted = (each.display_unit or "a plain number" for each in (found, stated))
        raise mistake(
            f"the formula gives {gives}, and not {wanted}",
            "correct the formula or the unit; a constant with a unit belongs in [given]",
        )
    if found is KELVIN:
        return _temperature_or_difference(formula, inputs, stated)
    is_whole = expression.split(formula.tree).kind in ("floor", "ceil")
    return measures.COUNT if is_whole and (stated or found) is measures.NUMBER else stated or found


def _temperature_or_difference(
    formula: Formula, inputs: Mapping[str, Value], stated: Measure | None
) -> Measure:
    """Tells them apart by how far the result moves when all temperatures rise by 1 K."""
    numbers = {name: np.ravel(value.magnitude)[0] for name, value in inputs.items()}
    warmer = {name: numbers[name] + 1 for name in inputs if inputs[name].measure is TEMPERATURE}
    result = formula.evaluate(numbers)
    rise = round(float(formula.evaluate(numbers | warmer) - result), 7)
    if stated is not TEMPERATURE:
        return stated or (TEMPERATURE if rise == 1 else KELVIN)
    has_kelvin = any(value.measure is KELVIN for value in inputs.values())
    if result <= 0 or (rise == 0 and (warmer or not has_kelvin)):
        raise mistake("the formula gives a difference, and not a temperature", 'write unit = "K"')
    if rise > 1 and rise % 1 == 0 and expression.split(formula.tree).kind == "+":
        raise mistake("the formula adds two temperatures", "give a difference in K")
    return TEMPERATURE
