"""Puts values, limits and messages into the prose of the record."""

from dataclasses import dataclass
from typing import NamedTuple

from hxdoc.calc import prose, rounding
from hxdoc.calc.catalog import Catalog, Message
from hxdoc.calc.formula import Source
from hxdoc.calc.limits import Limits, magnitude_of
from hxdoc.calc.lines import as_result
from hxdoc.calc.measures import Measure
from hxdoc.calc.prose import Markup
from hxdoc.calc.record import Result
from hxdoc.calc.value import Magnitude, Value


@dataclass(frozen=True)
class Mention:
    """A quantity in a message: `{x}` is its amount, beside `{x.symbol}` and `{x.link}`."""

    amount: str
    symbol: str
    link: str

    def __str__(self) -> str:
        return self.amount


def mention(name: str, result: Result) -> Mention:
    """A result as a message can quote it."""
    amount = prose.amount(result.shown, result.shown_unit)
    return Mention(amount, f"${result.symbol}$", f"[@{name}]")


class _Number(NamedTuple):
    magnitude: float
    measure: Measure
    digits: int


class _Amount(_Number):
    pass


def cell(magnitude: Magnitude, measure: Measure, digits: int = rounding.SIGNIFICANT) -> Message:
    """A number for a table whose heading gives the unit."""
    return Message("text.cell", {"amount": _Number(float(magnitude), measure, digits)})


def amount(magnitude: Magnitude, measure: Measure) -> _Amount:
    """A number with its unit, for a sentence."""
    return _Amount(float(magnitude), measure, rounding.SIGNIFICANT)


class Wording:
    """Words for the `results` of one run. Remembers the sources that it has cited."""

    def __init__(self, catalog: Catalog, results: dict[str, Result]) -> None:
        self.catalog = catalog
        self.sources: dict[str, Source] = {}
        self._results = results

    def cite(self, source: Source) -> Markup:
        self.sources[source.key] = source
        return Markup(f"[#{source.key}]")

    def words(self, message: Message) -> Markup:
        parameters = {name: self.word(value) for name, value in message.parameters.items()}
        return self.catalog.prose(message.key, **parameters)

    def word(self, thing: object) -> object:
        if isinstance(thing, Value):
            return mention(thing.name, self._results[thing.name])
        if isinstance(thing, _Number):
            measure = self.catalog.shown(thing.measure)
            number = as_result(measure.displayed(thing.magnitude), measure, thing.digits)
            return prose.amount(number, measure.display_unit if isinstance(thing, _Amount) else "")
        if isinstance(thing, Source):
            return self.cite(thing)
        if isinstance(thing, Message):
            return self.words(thing)
        return thing

    def symbol(self, value: Value) -> Markup:
        return Markup(f"${self._results[value.name].symbol}$")

    def column(self, value: Value) -> Markup:
        """The heading of a table column that holds quantities like `value`."""
        unit = self.catalog.shown(value.measure).display_unit
        key = "text.column" if unit else "text.column_without_unit"
        return self.catalog.prose(key, symbol=self.symbol(value), unit=unit)

    def compared(self, subject: Value, limits: Limits) -> tuple[Markup, list[Markup | None]]:
        """The amounts of a value and its limits, with digits enough to tell them apart."""
        measure = self.catalog.shown(subject.measure)
        number = measure.displayed(float(subject.magnitude))
        ends = [None if end is None else measure.displayed(magnitude_of(end)) for end in limits]
        digits = rounding.digits_to_tell_apart(number, [end for end in ends if end is not None])
        shown = self._results[subject.name].shown
        if digits > rounding.SIGNIFICANT:
            shown = as_result(number, measure, digits)
        return prose.amount(shown, measure.display_unit), [
            None if end is None else prose.amount(_limit(end, digits), measure.display_unit)
            for end in ends
        ]

    def limit(self, lower: Markup | None, upper: Markup | None) -> Markup:
        form = "between" if lower and upper else "at_least" if lower else "at_most"
        return self.catalog.prose(f"text.limit.{form}", lower=lower, upper=upper)

    def inequality(self, subject: Value, limits: Limits) -> Markup:
        """Such as "Re = 18 100 ≥ 10 000"."""
        amount, ends = self.compared(subject, limits)
        lower, upper = (
            f"{self.symbol(limit)} = {end}" if isinstance(limit, Value) else end
            for limit, end in zip(limits, ends, strict=True)
        )
        stated = f"{self.symbol(subject)} = {amount}"
        if lower and upper:
            text = f"{lower} ≤ {stated} < {upper}"
        else:
            text = f"{stated} ≥ {lower}" if lower else f"{stated} < {upper}"
        return Markup(text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"))


def _limit(number: float, digits: int) -> str:
    """A limit such as 0.99999 is exact, and must not read as 1."""
    return rounding.brief(float(rounding.as_input(number, digits)), 12)
