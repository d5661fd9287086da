"""Works [given], [[step]] and [[check]]."""

import base64
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from hxdoc.calc import expression, measures, prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.formula import Range
from hxdoc.calc.limits import magnitude_of
from hxdoc.calc.measures import Measure, have_one_dimension, pint_unit
from hxdoc.calc.record import CLAIMED
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.design.document import Design
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.own import CheckTable, GivenTable, RangeTable, StepTable, read_name
from hxdoc.design.quantities import read_rounded
from hxdoc.errors import DesignError, FormulaError, Problem
from hxdoc.own import roots, syntax
from hxdoc.own.known import Known
from hxdoc.own.written_names import own_source

if TYPE_CHECKING:
    from hxdoc.own.working import Backing

_MOST_IN_SUMMARY = 20


def work_own_steps(calc: Calculation, design: Design, symbols: Iterable[str] = ()) -> None:
    """`symbols` are those that the report uses already."""
    work = OwnWork(calc, design.decimal_mark, symbols, [step.name for step in design.step])
    for name, entry in design.given.items():
        with located(f"given.{name}"):
            work.given(name, entry)
    for position, step in enumerate(design.step, start=1):
        with located(
            f"step.{position}.{'equation' if step.equation else 'formula'}",
            f'in step "{step.name}", ',
        ):
            work.step(step)
    for position, check in enumerate(design.check, start=1):
        with located(f"check.{position}", f'in check "{check.name}", '):
            work.check(check)
    if calc.trace and (design.step or design.check):
        _headline(calc.trace, design)
    if calc.trace and not (calc.trace.outcome or calc.trace.conclusion):
        for name in calc.trace.headline:
            label = calc.trace.results[name].label
            calc.trace.conclude(message("text.own_result", label=label, result=calc[name]))


@contextmanager
def located(key: str, lead: str = "") -> Iterator[None]:
    """An error inside becomes a `DesignError` at `key`, whose cause begins with `lead`."""
    try:
        yield
    except FormulaError as error:
        raise DesignError(Problem(lead + error.cause, error.fix, key)) from None
    except Mistake as error:
        problems = (replace(each, cause=lead + each.cause, key=key) for each in error.problems)
        raise DesignError(problems) from None


def _headline(trace: Trace, design: Design) -> None:
    # The sides of an equation only confirm its root.
    users = (step for step in trace.steps if not step.name.endswith((".left", ".right")))
    used = {name for step in users for name in step.inputs if not step.name.startswith(f"{name}.")}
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
        self._known = Known(calc, symbols, later)
        self._chapter = ""

    def given(self, typed_name: str, entry: GivenTable) -> str:
        """Returns the name as formulas spell it."""
        self._known.enter(name := read_name(typed_name), entry)
        return name

    def step(self, entry: StepTable) -> Value:
        """Works it, after any look-ups that it needs."""
        # These load sympy, which a search with no own steps does without.
        from hxdoc.own.equations import Equation
        from hxdoc.own.working import Working

        calc, known, name = self._calc, self._known, entry.name
        typed = entry.equation or f"{name} = {entry.formula}"
        if len(sides := syntax.sides(typed)) != 2 and entry.equation:
            raise mistake("an equation has one equals sign", "write it as left = right")
        if len(sides) != 2:
            fix = "write only its right side, or use the key equation; to compare, write =="
            raise mistake("the formula has an equals sign", fix)
        left, right = map(syntax.parse, sides)
        known.introduce(name, entry.symbol, entry.text)
        if calc.trace:
            self._open(calc.trace, entry)
        working = Working(calc, known, name, " ".join(typed.split()))
        if entry.equation or (name in expression.variables(right) and name not in calc):
            equation = Equation(working, left, right, entry.unit)
            return equation.solve(self._between(entry, equation.measure), self._backing(entry))
        if entry.between:
            raise mistake("between chooses among the roots of an equation", "leave it out")
        return working.formula(right, entry.unit, self._backing(entry))

    def _backing(self, entry: StepTable) -> "Backing":
        from hxdoc.own.working import Backing

        subjects = {name: self._value(name) for name in entry.valid}
        valid = {
            name: (each, self._range(each, entry.valid[name])) for name, each in subjects.items()
        }
        return Backing(own_source(entry.source) if entry.source else None, valid)

    def _between(self, entry: StepTable, measure: Measure) -> roots.Limits:
        if not entry.between:
            return roots.UNLIMITED
        ends = (self._limit(Value(entry.name, np.nan, measure), raw) for raw in entry.between)
        low, high = sorted(float(np.ravel(magnitude_of(end))[0]) for end in ends if end is not None)
        return low, high

    def check(self, entry: CheckTable) -> None:
        if (
            not entry.name
            or entry.name in self._calc.outcomes | self._calc.notes
            or entry.name.startswith(CLAIMED)
        ):
            raise mistake("this name is empty or taken", "give the check another name")
        subject = self._value(entry.value)
        at_least, at_most = self._limits(subject, entry)
        if trace := self._calc.trace:
            trace.own_checks[entry.name] = entry.text or prose.capitalised(entry.name)
        severity: Any = entry.severity
        self._calc.check(entry.name, subject, at_least=at_least, at_most=at_most, severity=severity)

    def _value(self, name: str) -> Value:
        return self._known.value(self._calc, name)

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

    def _open(self, trace: Trace, entry: StepTable) -> None:
        if entry.chapter or entry.section or not self._chapter:
            self._chapter = entry.chapter or self._chapter or trace.catalog.text("chapter.own")
            trace.titled_section(self._chapter, entry.section or "", is_part=True)
        for paragraph in filter(str.strip, re.split(r"\n\s*\n", entry.note or "")):
            self._calc.say("text.own_text", text=" ".join(paragraph.split()))
        if entry.figure:
            content = base64.b64encode(entry.figure.content).decode()
            name, words = f"own.{entry.name}", message("text.own_text", text=entry.caption)
            self._calc.say("text.own_figure", figure=prose.Markup(f"[@figure.{name}]"))
            trace.figure(name, "picture", words, content=content)
