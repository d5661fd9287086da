"""A quantity of the design file: a number and a unit in one string."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from hxdoc.calc.measures import ANGLE, FRACTION, NUMBER, TEMPERATURE, Measure
from hxdoc.design.free_units import measure_of
from hxdoc.design.mistakes import mistake
from hxdoc.design.numbers import read_rounded_number
from hxdoc.design.units import to_si

# Nothing in a heat exchanger is outside these in SI, and powers of it would overflow.
_SMALLEST, _LARGEST = 1e-15, 1e15


class Spread(NamedTuple):
    """A standard uncertainty in coherent SI, and the whole entry that stated it."""

    size: float
    typed: str


@dataclass(frozen=True)
class Given:
    """`magnitude` is in coherent SI and `typed` is what the user wrote, less any ±."""

    magnitude: float
    measure: Measure
    typed: str
    spread: Spread | None = field(default=None, kw_only=True)


class Share(Given):
    """A percentage, where the key would also take an amount."""


class Rounded(NamedTuple):
    """A quantity, and half a unit of its last digit, both in SI."""

    given: Given
    rounding: float


def read_quantity(raw: object, measure: Measure, decimal_mark: str | None = None) -> Given:
    """Raises `Mistake` unless it is a `measure` of a size that can be real."""
    given = read_rounded(raw, measure, decimal_mark).given
    if given.magnitude and not _SMALLEST < abs(given.magnitude) < _LARGEST:
        raise mistake(f'"{given.typed}" is beyond any real {measure.name}', "check the exponent")
    return given


def read_rounded(raw: object, measure: Measure | None, decimal_mark: str | None) -> Rounded:
    """A quantity of any size. With no `measure`, its unit says what it measures."""
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        example = f"1.5 {measure.display_unit if measure else 'm'}".strip()
        what = measure.name if measure else "quantity"
        raise mistake(f"must be a {what}", f'write it as a string, such as "{example}"')
    typed = " ".join(str(raw).split())
    # A TOML number always has a decimal point, whatever the strings use.
    mark = decimal_mark if isinstance(raw, str) else "."
    number, last_digit, unit = read_rounded_number(typed.replace("−", "-").replace("–", "-"), mark)
    measure = measure or measure_of(unit)
    if unit:
        magnitude, next_up = (to_si(each, unit, measure) for each in (number, number + last_digit))
        last_digit = next_up - magnitude
    else:
        magnitude = _bare(number, typed, measure)
        last_digit = math.radians(last_digit) if measure is ANGLE else last_digit
    if measure is TEMPERATURE and magnitude <= 0:
        raise mistake(f'"{typed}" is not above absolute zero', "check the sign and the scale")
    if not math.isfinite(magnitude):
        raise mistake(f'"{typed}" is not a finite number', "check the exponent")
    # Fifteen digits drop the noise of the conversion: 12.7 mm is 0.0127 m exactly.
    given = Given(float(f"{magnitude:.15g}") + 0.0, measure, typed)
    return Rounded(given, last_digit / 2 if number else 0.0)


def _bare(number: float, typed: str, measure: Measure) -> float:
    if measure is ANGLE:
        return math.radians(number)
    if measure is FRACTION and abs(number) >= 1:
        raise mistake(f"{typed} could be a fraction or a percentage", f'write "{typed} %"')
    if measure in (NUMBER, FRACTION) or (number == 0 and measure is not TEMPERATURE):
        return number
    raise mistake(
        f"{typed} has no unit", f"add the one that it is in, such as {measure.display_unit}"
    )
