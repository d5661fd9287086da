"""The object that a procedure works through, traced or not."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from hxdoc.calc.catalog import Message
from hxdoc.calc.expression import plain_name
from hxdoc.calc.formula import Formula, Range, Source
from hxdoc.calc.limits import Limits, magnitude_of
from hxdoc.calc.measures import COUNT, Measure
from hxdoc.calc.options import Options
from hxdoc.calc.record import Origin, Severity
from hxdoc.calc.scope import Scope
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError, FormulaError, Problem

# A value, or the name of one that the calculation already holds.
Operand: TypeAlias = Value | str
_Kept = TypeVar("_Kept")


@dataclass(frozen=True)
class Case:
    """A regime: it holds from the previous case's limit up to, but not including, `below`."""

    name: str
    steps: Callable[[], Value]
    below: Value | float | None = None


class Outcome(NamedTuple):
    """Which candidates miss a check, and what that counts as."""

    missed: Magnitude
    severity: Severity
    subject: Value | None = None
    limits: Limits = Limits()


class Calculation:
    """Holds the named values of one run of a procedure.

    With a `trace`, every step is checked for units and recorded, and an impossible design raises
    `DesignError`. Without one, `overrides` may put arrays in place of inputs; `refused` then marks
    the impossible candidates and `outcomes` those that miss a check. `notes` does the same for
    advice.

    `replaced` holds what the steps gave where an audit stood its own values in. `decisions` are
    the choices that were made once for the whole run. `judged` has each check as it was made,
    regime by regime, and `borders` each value with a limit at which its regime changes.
    """

    def __init__(
        self,
        trace: Trace | None = None,
        overrides: Mapping[str, Magnitude] | None = None,
        options: Options | None = None,
    ) -> None:
        self.trace = trace
        self.options = options or Options()
        self.values: dict[str, Value] = {}
        self.outcomes: dict[str, Outcome] = {}
        self.notes: dict[str, Outcome] = {}
        self.judged: list[tuple[str, Outcome]] = []
        self.borders: list[tuple[Magnitude, Magnitude]] = []
        self.refusals: dict[str, Magnitude] = {}
        self.refused: Magnitude = np.False_
        self.replaced: dict[str, Magnitude] = {}
        self.uncertain: set[str] = set()  # the inputs that carry ±
        self.decisions = dict(self.options.decisions)
        self._overrides = overrides or {}
        self._active: Magnitude = np.True_  # the candidates in the regime being worked
        self._scope = Scope()
        self._kept: dict[str, Any] = {}

    def get(self, name: str) -> Value | None:
        """The value of this name in the nearest part that has one."""
        scope = self._scope
        if not scope.aside and len(scope.prefixes) == 1:  # as nearly always
            return self.values.get(scope.prefixes[0] + name)
        for spelling in scope.spellings(name):
            if (value := self.values.get(spelling)) is not None:
                return value
        return None

    def __getitem__(self, operand: Operand) -> Value:
        return operand if isinstance(operand, Value) else self.get(operand) or self.values[operand]

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def own(self, name: str) -> Value | None:
        """The value of this name, if the current part itself has worked it."""
        return self.values.get(self.named(name))

    def trial(self, options: Options | None = None) -> "Calculation":
        """An untraced copy for an iteration to try values in."""
        copy = Calculation(options=options or self.options)
        copy.values = dict(self.values)
        copy.refused = self.refused
        copy.uncertain = self.uncertain
        copy.decisions = dict(self.decisions)
        copy._active = self._active
        copy._scope = self._scope
        copy._kept = dict(self._kept)
        return copy

    def branch(self) -> "Calculation":
        """A whole copy of an untraced calculation, checks included, which it may later `adopt`."""
        twin = object.__new__(type(self))
        for name, held in vars(self).items():
            setattr(twin, name, held.copy() if isinstance(held, dict | list | set) else held)
        return twin

    def adopt(self, branch: "Calculation") -> None:
        """Go on as if the steps of this branch had been worked here."""
        vars(self).update(vars(branch))

    def part(
        self, name: str, *, is_inline: bool = False, is_judged: bool = True
    ) -> AbstractContextManager[None]:
        """Work steps again for a part, such as a zone. Parts nest.

        Inside, results are kept as `name.result`, and hide those outside.
        """
        return self._within(self._scope.entering(name, is_inline=is_inline, is_judged=is_judged))

    def setting_aside(self, part: str, names: Iterable[str]) -> AbstractContextManager[None]:
        """Keep these results alone as `part.result`, so that a later step can take their names."""
        return self._within(self._scope.setting_aside(part, names))

    @contextmanager
    def _within(self, scope: Scope) -> Iterator[None]:
        outer, self._scope = self._scope, scope
        try:
            yield
        finally:
            self._scope = outer

    def named(self, name: str) -> str:
        """The name under which a result of the current part is kept."""
        return self._scope.named(name)

    @property
    def active(self) -> Magnitude:
        """The candidates in the regime that is being worked."""
        return self._active

    @property
    def is_in_part(self) -> bool:
        return bool(self._scope.prefixes[0])

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the array of candidates."""
        return np.broadcast_shapes(*{np.shape(each.magnitude) for each in self.values.values()})

    @property
    def drawing(self) -> Trace | None:
        """The trace, if figures belong here: a part repeats steps, but not figures."""
        return None if self.is_in_part else self.trace

    def once(self, key: str, steps: Callable[[], _Kept]) -> _Kept:
        """Work `steps` where they are first needed. A part reuses what was worked outside it."""
        known = (each for each in self._scope.spellings(key) if each in self._kept)
        if (key := next(known, self.named(key))) not in self._kept:
            self._kept[key] = steps()
        return self._kept[key]  # type: ignore[no-any-return]

    # Where numbers come from

    def given(
        self, name: str, magnitude: float, measure: Measure, typed: str, *, default: bool = False
    ) -> Value:
        value = self._store(name, self._overrides.get(name, magnitude), measure)
        if self.trace:
            self.trace.given(value, typed, default)
        return value

    def apply(self, formula: Formula, name: str | None = None, /, **operands: Operand) -> Value:
        """Evaluate `formula` and keep the result under `name`."""
        inputs = {plain_name(variable): self[operand] for variable, operand in operands.items()}
        if inputs.keys() != (expected := {*formula.variables, *formula.valid}):
            raise FormulaError(f"{formula.text!r} takes {sorted(expected)}, not {sorted(inputs)}")
        if formula.measure is COUNT:
            formula = formula.for_counting({key: each.magnitude for key, each in inputs.items()})
        if self.trace:
            magnitude = formula.evaluate_with_units(inputs)
        else:
            magnitude = formula.evaluate({key: value.magnitude for key, value in inputs.items()})
        value = self._store(name or formula.result, magnitude, formula.measure, inputs)
        if self.trace:
            self.trace.formula_step(value, formula, inputs)
        for variable, bounds in formula.valid.items():
            wider = formula.tolerated.get(variable)
            self.judge_range(value.name, variable, inputs[variable], Limits(*bounds), wider)
        return value

    def judge_range(
        self,
        step: str,
        variable: str,
        subject: Value,
        valid: Limits,
        tolerated: Range | None = None,
    ) -> None:
        """Warns if `subject` is outside the range for which the step's source vouches."""
        name = f"range.{step}.{variable}"
        is_near: Magnitude = np.False_
        if tolerated:
            is_far = Limits(*tolerated).missed_by(subject.magnitude)
            is_near = valid.missed_by(subject.magnitude) & ~is_far
        if not tolerated or not np.any(is_near):
            self._judge(name, subject, valid, "warn", {}, step)
            return
        self.when(is_near, lambda: self._judge(name, subject, valid, "note", {}, step))
        self.when(~is_near, lambda: self._judge(name, subject, valid, "warn", {}, step))

    def found(
        self,
        name: str,
        magnitude: Magnitude,
        measure: Measure,
        origin: Origin,
        inputs: Sequence[Operand] = (),
        *,
        function: str | None = None,
        source: Source | None = None,
        sentence: str | None = None,
    ) -> Value:
        """A step that is no closed formula. With `function` it prints as "function(inputs)"."""
        values = {self[operand].name: self[operand] for operand in inputs}
        value = self._store(name, magnitude, measure, values)
        if self.trace:
            self.trace.other_step(value, origin, list(values.values()), function, source, sentence)
        return value

    def _store(
        self,
        name: str,
        magnitude: Magnitude,
        measure: Measure,
        inputs: Mapping[str, Value] | None = None,
    ) -> Value:
        if name in self.options.factors:
            magnitude = magnitude * self.options.factors[name]
        name, magnitude = self.named(name), np.float64(magnitude)
        if name in self.options.stand_ins:
            self.replaced[name], magnitude = magnitude, np.float64(self.options.stand_ins[name])
        if magnitude.ndim or not math.isfinite(magnitude):
            self.require(np.isfinite(magnitude), name, lambda: _no_value(inputs or {}))
        if not _all(self._active):
            earlier = self.values[name].magnitude if name in self.values else np.nan
            magnitude = np.where(self._active, magnitude, earlier)
        self.values[name] = Value(name, magnitude, measure)
        return self.values[name]

    # Decisions

    def choose(self, topic: str, subject: Operand, *cases: Case) -> Value:
        """Work the case that `subject` falls in. All cases must end in a value of one name."""
        subject = self[subject]
        undecided = self._active
        lower: Value | float | None = None
        for case in cases:
            last = case is cases[-1]
            if case.below is not None:
                self.note_borders(subject, [magnitude_of(case.below)])
            holds = undecided & (last or Limits(at_least=case.below).missed_by(subject.magnitude))
            undecided = undecided & ~holds
            # With no candidate left at all, the last case still runs to give the result its name.
            if holds.any() or (last and not self._active.any()):
                if self.trace:
                    self.trace.regime(f"{topic}.{case.name}", subject, Limits(lower, case.below))
                with self._only(holds):
                    name = case.steps().name
            lower = case.below
        return self[name]

    def note_borders(self, subject: Value, limits: Iterable[Magnitude]) -> None:
        """Where a result jumps or bends with `subject`, as a table's constants do."""
        self.borders += ((subject.magnitude, limit) for limit in limits)

    def when(self, holds: Magnitude, steps: Callable[[], _Kept]) -> _Kept | None:
        """Work `steps` only where `holds`, for a reason that needs no sentence of its own."""
        if (candidates := self._active & holds).any():
            with self._only(candidates):
                return steps()
        return None

    @contextmanager
    def _only(self, candidates: Magnitude) -> Iterator[None]:
        outer, self._active = self._active, candidates
        try:
            yield
        finally:
            self._active = outer

    def require(self, holds: Magnitude, key: str, explain: Callable[[], tuple[str, str]]) -> None:
        """Refuse the design unless `holds`. `explain` gives the cause and the fix."""
        if _all(holds):
            return
        if self.trace:
            raise DesignError(Problem(*explain(), key=key))
        newly = self._active & ~np.asarray(holds) & ~self.refused
        if newly.any():
            self.refusals[key] = self.refusals.get(key, np.False_) | newly
            self.refused = self.refused | newly

    def check(
        self,
        name: str,
        subject: Operand,
        *,
        at_least: Operand | float | None = None,
        at_most: Operand | float | None = None,
        severity: Severity = "fail",
        **words: object,
    ) -> None:
        """Hold `subject` against limits.

        `severity` is the status if it misses them, and `words` go into the message.
        """
        bounds = (self[end] if isinstance(end, str) else end for end in (at_least, at_most))
        self._judge(self.named(name), self[subject], Limits(*bounds), severity, words)

    def check_range(self, name: str, variable: str, like: Outcome, correlation: str) -> None:
        """The range of the step `correlation`, held against another value than the step took."""
        words = {"correlation": self.trace.catalog.term(correlation).label} if self.trace else {}
        assert like.subject
        check, step = f"range.{name}.{variable}", like.subject.name
        self._judge(check, like.subject, like.limits, like.severity, words, step)

    def warn(self, name: str, subject: Operand, /, **words: object) -> None:
        """`subject` comes from a method that was not made for this kind of design."""
        self._remark(name, self[subject], "warn", words)

    def note(self, name: str, subject: Operand, **words: object) -> None:
        """Advice about `subject`, which changes no verdict."""
        self._remark(name, self[subject], "note", words)

    def _remark(
        self, name: str, subject: Value, severity: Severity, words: Mapping[str, object]
    ) -> None:
        if not self._scope.is_judged:
            return
        outcomes = self.notes if severity == "note" else self.outcomes
        outcomes[self.named(name)] = Outcome(self._active, severity)
        if self.trace:
            self.trace.warn(self.named(name), subject, severity, words)

    def _judge(
        self,
        name: str,
        subject: Value,
        limits: Limits,
        severity: Severity,
        words: Mapping[str, object],
        range_of: str | None = None,
    ) -> None:
        if not self._scope.is_judged:
            return
        missed = self._active & limits.missed_by(subject.magnitude)
        self.judged.append((name, Outcome(missed, severity, subject, limits)))
        outcomes = self.notes if severity == "note" else self.outcomes
        if name in outcomes:
            missed = missed | outcomes[name].missed
        outcomes[name] = Outcome(missed, severity, subject, limits)
        if self.trace:
            self.trace.check(name, subject, limits, severity, words, range_of)

    # The story around the numbers, which only a traced run tells

    def section(self, chapter: str, section: str) -> None:
        self._section(chapter, section, is_appendix=False)

    def appendix(self, chapter: str, section: str) -> None:
        """A section that the report prints after its main argument."""
        self._section(chapter, section, is_appendix=not self._scope.chapter)

    def _section(self, chapter: str, section: str, *, is_appendix: bool) -> None:
        part = self._scope.chapter
        if self.trace and not self._scope.is_inline:
            self.trace.section(
                part or chapter, section, is_part=bool(part), is_appendix=is_appendix
            )

    def say(self, key: str, /, **parameters: object) -> None:
        if self.trace:
            self.trace.say(Message(key, parameters))

    def assume(self, key: str, /, **parameters: object) -> None:
        if self.trace:
            self.trace.assume(Message(key, parameters))

    @contextmanager
    def tabulated(self, table: str, caption: Message) -> Iterator[None]:
        """Print the look-ups made inside as one table."""
        if self.trace:
            self.trace.open_table(self.named(table), caption)
        yield
        if self.trace:
            self.trace.close_table()


def _all(holds: Magnitude) -> bool:
    """As `np.all`, which takes ten times as long over a single value."""
    return np.count_nonzero(holds) == holds.size if isinstance(holds, np.ndarray) else bool(holds)


def _no_value(inputs: Mapping[str, Value]) -> tuple[str, str]:
    state = ", ".join(f"{value.name} = {value}" for value in inputs.values())
    return (
        f"has no finite value for {state}" if state else "has no finite value",
        "check the size and the unit of the inputs behind these values",
    )
