"""Writes down one variant's run, in the order in which it happens."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from hxdoc.calc import lines, record, rounding
from hxdoc.calc.catalog import Catalog, Message, Term
from hxdoc.calc.construction import Construction
from hxdoc.calc.expression import as_python
from hxdoc.calc.formula import Formula, Source
from hxdoc.calc.limits import Limits
from hxdoc.calc.measures import COUNT, recorded_unit
from hxdoc.calc.prose import Markup
from hxdoc.calc.value import Value
from hxdoc.calc.wording import Wording

_TYPED_DIGITS = 7  # an input is shown in full, unless a change of unit made it endless


class Passage(NamedTuple):
    """A section of the run, and the title of the chapter it belongs in.

    `topic` is that chapter's key in the catalog; a chapter of the user's own has none.
    """

    chapter: str
    section: record.Section
    is_part: bool
    topic: str
    is_appendix: bool


class Trace:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.results: dict[str, record.Result] = {}
        self.wording = Wording(catalog, self.results)
        self.inputs: list[record.Input] = []
        self.steps: list[record.Step] = []
        self.checks: list[record.Check] = []
        self.notes: list[record.Note] = []
        self.not_checked: list[record.Unchecked] = []
        self.passages: list[Passage] = []
        self.assumptions: list[str] = []
        self.iterations: list[record.TableBlock] = []
        self.task = ""
        self.off_design_of: str | None = None
        self.construction: Construction | None = None
        self.sides: dict[str, record.Side] | None = None
        self.outcome: list[str] = []  # what the summary and the conclusion say first
        self.conclusion: list[str] = []
        self.dimensions: list[str] = []
        self._room: dict[str, float] = {}  # by check, how far it is from its limit, as a share
        self.headline: list[str] = []
        self.compared: list[str] = []
        self.used: set[str] = set()
        self.claims: list[record.Claim] = []
        self.uncertain: list[record.UncertainInput] = []
        self.counts: set[str] = set()  # the results that are whole numbers
        # The user's own quantities and checks, which no catalog knows.
        self.own_terms: dict[str, Term] = {}
        self.own_checks: dict[str, str] = {}
        self.own_warnings: dict[str, str] = {}  # the catalog's key for each
        self._open_table: record.LookupsBlock | None = None

    def _term(self, name: str, sentence: str | None = None) -> Term:
        return self.own_terms.get(name) or self.catalog.term(name, sentence)

    # Inputs

    def given(self, value: Value, typed: str, default: bool) -> None:
        number = self.catalog.shown(value.measure).displayed(float(value.magnitude))
        shown = rounding.brief(number, _TYPED_DIGITS)
        # 12.7 mm is 0.5 in, but 12 mm only about 0.4724 in.
        if self.catalog.units != "SI" or not math.isclose(float(shown), number, rel_tol=1e-12):
            shown = rounding.as_input(number)
        number, unit = lines.in_equations(value)
        self._keep(value, shown)
        self.option(value.name, typed, default)
        self.inputs[-1].si = rounding.brief(number, _TYPED_DIGITS)
        self.inputs[-1].si_unit = unit

    def option(self, name: str, typed: str, default: bool) -> None:
        label = self._term(name).label
        self.inputs.append(record.Input(name=name, label=label, typed=typed, default=default))

    # Steps

    def formula_step(self, value: Value, formula: Formula, inputs: Mapping[str, Value]) -> None:
        line, unit = lines.substitute(formula, inputs)
        self._step(
            value,
            formula.source,
            formula.sentence,
            origin="formula",
            formula=as_python(formula.tree),
            substituted=as_python(formula.tree, line.numbers),
            printed=line.printed,
            printed_unit=unit,
            arguments={
                variable: record.Argument(name=inputs[variable].name, shown=number)
                for variable, number in line.numbers.items()
            },
        )

    def other_step(
        self,
        value: Value,
        origin: record.Origin,
        inputs: Sequence[Value],
        function: str | None,
        source: Source | None,
        sentence: str | None,
    ) -> None:
        number, unit = lines.in_equations(value)
        arguments = {}
        for each in inputs:
            result = self.results[each.name]
            arguments[each.name] = record.Argument(
                name=each.name, shown=result.shown, unit=result.shown_unit
            )
        # A published constant is printed as published, not padded to four figures.
        is_published = origin in ("table", "constant")
        self._step(
            value,
            source,
            sentence,
            origin=origin,
            function=self.catalog.text(f"function.{function}") if function else None,
            printed=rounding.as_input(number)
            if is_published
            else lines.as_result(number, value.measure),
            printed_unit=unit,
            arguments=arguments,
        )

    def _step(
        self, value: Value, source: Source | None, sentence: str | None, **fields: Any
    ) -> None:
        measure = self.catalog.shown(value.measure)
        is_nothing = fields["printed"] == "0" and not (measure.zero and measure.size)
        if fields["printed_unit"] == measure.display_unit or is_nothing:
            self._keep(value, fields["printed"])
        else:
            self._keep(value, lines.as_result(measure.displayed(float(value.magnitude)), measure))
        if source:
            self.wording.cite(source)
        inputs = list(dict.fromkeys(argument.name for argument in fields["arguments"].values()))
        self.used.update(inputs)
        self.steps.append(
            record.Step(
                name=value.name,
                text=self._term(value.name, sentence).sentence,
                value=float(value.magnitude),
                unit=recorded_unit(measure.unit),
                inputs=inputs,
                source=source.key if source else None,
                **fields,
            )
        )
        if self._open_table:
            self._open_table.names.append(value.name)
        else:
            self._add(record.StepBlock(name=value.name))

    def qualify(self, name: str, sentence: str) -> None:
        """Puts a sentence before that of the last step, if it is a look-up of this name."""
        if self.steps and (step := self.steps[-1]).name == name and step.origin == "look-up":
            step.text = f"{self._term(name, sentence).sentence} {step.text}".strip()

    def _keep(self, value: Value, shown: str) -> None:
        if value.name in self.results:
            raise KeyError(f"the procedure defines {value.name!r} twice")
        term = self._term(value.name)
        if value.measure is COUNT:
            self.counts.add(value.name)
        self.results[value.name] = record.Result(
            value=float(value.magnitude),
            unit=recorded_unit(value.measure.unit),
            symbol=term.symbol,
            label=term.label,
            shown=shown,
            shown_unit=self.catalog.shown(value.measure).display_unit,
        )

    # Decisions

    def regime(self, key: str, subject: Value, limits: Limits) -> None:
        self.used.update(each.name for each in (subject, *limits.values()))
        self.say(Message(f"regime.{key}", {"because": self.wording.inequality(subject, limits)}))

    def check(
        self,
        name: str,
        subject: Value,
        limits: Limits,
        severity: record.Severity,
        more_words: Mapping[str, object],
        range_of: str | None,
    ) -> None:
        is_missed = limits.missed_by(subject.magnitude)
        self.used.update(each.name for each in (subject, *limits.values()))
        found, ends = self.wording.compared(subject, limits)
        limit = self.wording.limit(*ends)
        key = "range" if range_of else "own" if name in self.own_checks else name
        # Wording a source cites it, which only a message that is printed may do.
        more_words = more_words if is_missed else {}
        words = {
            "found": found,
            "limit": limit,
            "symbol": self.wording.symbol(subject),
            "title": self.own_checks.get(name, ""),
            "correlation": self.results[range_of].label if range_of else "",
        } | {name: self.wording.word(each) for name, each in more_words.items()}
        at_least, at_most = (end.name if isinstance(end, Value) else end for end in limits)
        check = record.Check(
            name=name,
            at_least=at_least,
            at_most=at_most,
            status="pass",
            binding=severity == "fail",
            label=self.catalog.prose(f"check.{key}", **words),
            quantity=subject.name,
            found=found,
            limit=limit,
            step=range_of,
            advisory=True if severity == "note" else None,
        )
        if is_missed:
            key = "near_range" if range_of and severity == "note" else key
            self._missed(check, severity, self.catalog.prose(f"missed.{key}", **words))
            return
        # A limit that had to be calculated is worth a row, however far off it is.
        is_plain_advice = key == name and severity != "fail" and not limits.values()
        if is_plain_advice and limits.are_remote_from(subject):
            check.remote = True
        if severity == "fail" and (room := limits.room_for(subject)) is not None:
            self._room[name] = room
        self.checks.append(check)

    def warn(
        self, name: str, subject: Value, severity: record.Severity, words: Mapping[str, object]
    ) -> None:
        """A warning or a note that has no limit."""
        key = self.own_warnings.get(name, name)
        check = record.Check(
            name=name,
            status="pass",
            binding=False,
            label=self.catalog.prose(f"check.{key}", symbol=self.wording.symbol(subject)),
            quantity=subject.name,
            found=self.wording.compared(subject, Limits())[0],
            limit=self.catalog.prose("text.no_limit"),
        )
        self._missed(check, severity, self.wording.words(Message(f"missed.{key}", words)))

    def _missed(self, check: record.Check, severity: record.Severity, message: str) -> None:
        if severity == "note":
            self.notes.append(record.Note.model_validate(check.model_dump() | {"message": message}))
        else:
            self.checks.append(check.model_copy(update={"status": severity, "message": message}))

    def skip_check(self, name: str, reason: str = "not_given") -> None:
        self.not_checked.append(
            record.Unchecked(
                name=name,
                label=self.catalog.prose(f"check.{name}"),
                reason=self.catalog.prose(f"text.{reason}"),
            )
        )

    # The story

    def section(
        self, chapter: str, section: str, *, is_part: bool = False, is_appendix: bool = False
    ) -> None:
        title = self.catalog.text(f"section.{section}")
        heading = self.catalog.text(f"chapter.{chapter}")
        self._start(heading, title, is_part, chapter, is_appendix)

    def titled_section(
        self, heading: str, title: str, *, is_part: bool = False, topic: str = ""
    ) -> None:
        self._start(heading, title, is_part, topic, is_appendix=False)

    def _start(
        self, heading: str, title: str, is_part: bool, topic: str, is_appendix: bool
    ) -> None:
        if self.passages and not self.passages[-1].section.blocks:
            self.passages.pop()
        last = self.passages[-1] if self.passages else None
        if not last or (last.chapter, last.section.title) != (heading, title):
            section = record.Section(title=title, blocks=[])
            self.passages.append(Passage(heading, section, is_part, topic, is_appendix))

    def say(self, message: Message) -> None:
        self._add(record.TextBlock(text=self.wording.words(message)))

    def assume(self, message: Message) -> None:
        if (text := self.wording.words(message)) not in self.assumptions:
            self.assumptions.append(text)

    def state_task(self, message: Message) -> None:
        self.task = self.wording.words(message)

    def conclude(self, message: Message) -> None:
        self.conclusion.append(self.wording.words(message))

    def state_outcome(self, message: Message) -> None:
        self.outcome.append(self.wording.words(message))

    def conclude_least_room(self, besides: Container[str] = ()) -> None:
        """Names the requirement that is met most narrowly, which is what holds the design."""
        met = [each for each in self.checks if each.name in self._room and each.name not in besides]
        if met and all(check.status != "fail" for check in self.checks):
            check = min(met, key=lambda each: self._room[each.name])
            words = {"check": check.label, "found": check.found, "limit": check.limit}
            marked_up = {key: Markup(each) for key, each in words.items()}
            self.conclude(Message("conclusion.least_room", marked_up))

    def figure(self, name: str, figure: str, caption: Message, **data: object) -> None:
        words = self.wording.words(caption)
        self._add(record.FigureBlock(id=f"figure.{name}", figure=figure, caption=words, data=data))

    def make_table(
        self,
        name: str,
        caption: Message,
        head: Iterable[Message | Markup],
        rows: Iterable[Iterable[Message | Markup]],
    ) -> record.TableBlock:
        return record.TableBlock(
            id=f"table.{name}",
            caption=self.wording.words(caption),
            head=[str(self.wording.word(cell)) for cell in head],
            rows=[[str(self.wording.word(cell)) for cell in row] for row in rows],
        )

    def table(
        self,
        name: str,
        caption: Message,
        head: Iterable[Message | Markup],
        rows: Iterable[Iterable[Message | Markup]],
    ) -> None:
        self._add(self.make_table(name, caption, head, rows))

    def open_table(self, name: str, caption: Message) -> None:
        words = self.wording.words(caption)
        self._open_table = record.LookupsBlock(id=f"table.{name}", caption=words, names=[])

    def close_table(self) -> None:
        table, self._open_table = self._open_table, None
        if table and table.names:
            self._add(table if len(table.names) > 1 else record.StepBlock(name=table.names[0]))

    def _add(self, block: record.Block) -> None:
        self.passages[-1].section.blocks.append(block)
