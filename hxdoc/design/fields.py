"""The types that the tables of a design file are declared with."""

import datetime
import itertools
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, model_validator
from pydantic_core import CoreSchema, core_schema

from hxdoc.calc import measures
from hxdoc.calc.measures import Measure
from hxdoc.design.mistakes import Mistake, mistake, suggest
from hxdoc.design.numbers import PLUS_MINUS, no_uncertainty_here
from hxdoc.design.plus_minus import read_with_uncertainty
from hxdoc.design.quantities import Given, Share, read_quantity
from hxdoc.errors import Problem

REQUIRED: Any = ...
_MOST_ROWS_PRINTED = 15


def key(description: str, default: Any = None) -> Any:
    """A key of a table. A default is written as a user would type it."""
    return Field(default, description=description, validate_default=default is not None)


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    is_input: ClassVar[bool] = True  # of the calculation, under its keys

    def conflicts(self) -> Iterator[Problem]:
        """What is wrong with keys that are each right alone."""
        return iter(())

    @model_validator(mode="after")
    def _refuse_conflicts(self) -> Self:
        if problems := list(self.conflicts()):
            raise Mistake(*problems)
        return self

    def has(self, name: str) -> bool:
        return getattr(self, name) is not None

    def one_of(self, first: str, second: str, *, required: bool = True) -> Iterator[Problem]:
        if self.has(first) and self.has(second):
            yield Problem(f"{first} is given too", "keep one of the two", second)
        elif required and not self.has(first) and not self.has(second):
            yield Problem("this key is missing", f"add {first} or {second}", first)


class Reader:
    """Reads one value of a design file; used as the metadata of an `Annotated` type."""

    takes_rows: ClassVar[bool] = False  # whether its value may be a table

    def read(self, raw: Any, decimal_mark: str | None) -> Any:
        raise NotImplementedError

    def read_with(self, raw: Any, context: dict[str, Any]) -> Any:
        """`context` also has the design's `files`, and `open` for another design."""
        return self.read(raw, context.get("decimal_mark"))

    def describe(self) -> str:
        """What to write, for the key reference."""
        raise NotImplementedError

    def suggestions(self) -> list[str]:
        """Names that it takes besides, for a form to offer."""
        return []

    def __get_pydantic_core_schema__(self, *_: Any) -> CoreSchema:
        def validate(raw: Any, info: ValidationInfo) -> Any:
            context = info.context or {}
            return read_with_uncertainty(
                raw, lambda plain: self.read_with(plain, context), context.get("decimal_mark")
            )

        return core_schema.with_info_plain_validator_function(validate)


@dataclass(frozen=True)
class Measured(Reader):
    """A quantity. With `or_percent`, a percentage of something else will do too."""

    measure: Measure
    sign: Literal["positive", "not negative", "any"] = "positive"
    or_percent: bool = False

    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        if isinstance(raw, Given):
            return raw
        is_percent = self.or_percent and str(raw).rstrip().endswith("%")
        given = read_quantity(raw, measures.FRACTION if is_percent else self.measure, decimal_mark)
        if self.sign == "positive" and given.magnitude <= 0:
            raise mistake(f'"{given.typed}" is not above zero', "give a positive value")
        if self.sign == "not negative" and given.magnitude < 0:
            raise mistake(f'"{given.typed}" is negative', "give zero or a positive value")
        return Share(given.magnitude, given.measure, given.typed) if is_percent else given

    def describe(self) -> str:
        return f"{self.measure.name} or percentage" if self.or_percent else self.measure.name


@dataclass(frozen=True)
class Whole(Reader):
    at_least: int = 1
    at_most: int = 100_000

    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        if PLUS_MINUS.search(str(raw)):
            raise no_uncertainty_here(str(raw))
        advice = f"give a whole number from {self.at_least} to {self.at_most}"
        try:
            given = read_quantity(raw, measures.NUMBER, decimal_mark)
        except Mistake:
            raise mistake(f"{raw!r} is not a whole number", advice) from None
        if given.magnitude % 1 or not self.at_least <= given.magnitude <= self.at_most:
            raise mistake(f"{given.typed} is not possible here", advice)
        return Given(given.magnitude, measures.COUNT, given.typed)

    def describe(self) -> str:
        return "whole number"


class Choice(Reader):
    def __init__(self, *choices: str) -> None:
        self.choices = choices

    def read(self, raw: Any, decimal_mark: str | None) -> str:
        for choice in self.choices:
            if _plain(str(raw)) == _plain(choice):
                return choice
        quoted = [f'"{choice}"' for choice in self.choices]
        raise mistake(f'"{raw}" is not a valid choice', suggest(f'"{raw}"', quoted))

    def describe(self) -> str:
        return ", ".join(f"`{choice}`" for choice in self.choices)


def _plain(choice: str) -> str:
    return re.sub(r"[\s_‐-—-]+", " ", choice.strip()).lower()


class YesOrNo(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> bool:
        answers = {"true": True, "yes": True, "false": False, "no": False}
        if (answer := str(raw).strip().lower()) not in answers:
            raise mistake(f'"{raw}" is neither true nor false', "write true or false")
        return answers[answer]

    def describe(self) -> str:
        return "`true`, `false`"


@dataclass(frozen=True)
class Words(Reader):
    longest: int = 20_000

    def read(self, raw: Any, decimal_mark: str | None) -> str:
        # A TOML float is refused because revision 1.10 would come back as 1.1.
        if isinstance(raw, bool) or not isinstance(raw, str | int):
            raise mistake("must be text", "put it in quotes")
        text = unicodedata.normalize("NFC", str(raw)).strip()
        if len(text) > self.longest:
            raise mistake(f"is longer than {self.longest} characters", "shorten it")
        if any(unicodedata.category(each) in ("Cc", "Cs") and not each.isspace() for each in text):
            raise mistake("contains a control character", r"write \\ if you meant a backslash")
        return text

    def describe(self) -> str:
        return "text"


class Day(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> str:
        if isinstance(raw, datetime.date):
            return raw.isoformat()[:10]
        text = "".join(str(raw).split())
        try:
            if dotted := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text):
                return datetime.date(*map(int, reversed(dotted.groups()))).isoformat()
            return datetime.date.fromisoformat(text.replace("/", "-")).isoformat()
        except ValueError:
            # With slashes, the day comes first in some countries and the month in others.
            raise mistake(
                f'"{raw}" is not a date', "write it as 2026-12-18 or 18.12.2026"
            ) from None

    def describe(self) -> str:
        return "date"


@dataclass(frozen=True)
class Curve:
    """A quantity tabulated over temperature, with the temperatures rising.

    `file` is where it came from, if not from the design itself, and `unread` its other headings.
    """

    temperatures: tuple[Given, ...]
    values: tuple[Given, ...]
    file: str = ""
    unread: tuple[str, ...] = ()

    @property
    def typed(self) -> str:
        rows = zip(self.temperatures, self.values, strict=True)
        texts = [f"{temperature.typed}: {value.typed}" for temperature, value in rows]
        if self.file and len(texts) > _MOST_ROWS_PRINTED:
            texts[1:-1] = ["…"]
        return "; ".join(texts) + (f" ({self.file})" if self.file else "")


def curve_of(
    rows: Iterable[tuple[Given, Given]], file: str = "", unread: tuple[str, ...] = ()
) -> Curve:
    """From rows of a temperature and a value, in any order."""
    temperatures, values = zip(*sorted(rows, key=lambda row: row[0].magnitude), strict=True)
    for colder, warmer in itertools.pairwise(temperatures):
        if colder.magnitude == warmer.magnitude:
            cause = f"{file or 'the table'} has two rows for {warmer.typed}"
            raise mistake(cause, "keep one of them")
    return Curve(temperatures, values, file, unread)


@dataclass(frozen=True)
class OverTemperature(Reader):
    """A constant, a list of [temperature, value] pairs, or a table keyed by temperature."""

    takes_rows: ClassVar[bool] = True
    measure: Measure

    def read(self, raw: Any, decimal_mark: str | None) -> Given | Curve:
        if isinstance(raw, Curve):
            return raw
        value_reader = Measured(self.measure)
        if not isinstance(raw, list | dict):
            return value_reader.read(raw, decimal_mark)
        pairs = [list(pair) for pair in raw.items()] if isinstance(raw, dict) else raw
        if len(pairs) < 2 or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            unit = self.measure.display_unit
            raise mistake(
                "a table needs two or more rows of a temperature and a value",
                f'write [["20 °C", "… {unit}"], ["80 °C", "… {unit}"]]',
            )
        return curve_of(
            (
                read_quantity(temperature, measures.TEMPERATURE, decimal_mark),
                value_reader.read(value, decimal_mark),
            )
            for temperature, value in pairs
        )

    def describe(self) -> str:
        return f"{self.measure.name}, or a table over temperature"


Text = Annotated[str, Words()]
Date = Annotated[str, Day()]
Count = Annotated[Given, Whole()]
Length = Annotated[Given, Measured(measures.LENGTH)]
Gap = Annotated[Given, Measured(measures.LENGTH, "not negative")]
Temperature = Annotated[Given, Measured(measures.TEMPERATURE)]
Velocity = Annotated[Given, Measured(measures.VELOCITY)]
Coefficient = Annotated[Given, Measured(measures.COEFFICIENT)]
LongLength = Annotated[Given, Measured(measures.LONG_LENGTH)]
Flag = Annotated[bool, YesOrNo()]
