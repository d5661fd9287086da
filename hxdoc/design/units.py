"""Units as people type them, read in front of pint.

pint takes `45 C` for coulombs and `J/kg K` for J·K/kg. Here a unit is built from a short list of
words, everything after a slash divides, and the expected measure settles what is ambiguous.
"""

import itertools
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from hxdoc.calc import measures
from hxdoc.calc.measures import (
    ANGULAR_VELOCITY,
    HOURS,
    KELVIN,
    PRESSURE,
    RANKINE,
    ROTATIONAL_SPEED,
    TEMPERATURE,
    VISCOSITY,
    Measure,
    pint_unit,
    registry,
)
from hxdoc.design.mistakes import mistake
from hxdoc.design.unit_words import ANY_CASE, SPELLINGS, WORDS

STANDARD_ATMOSPHERE = 101325.0
YEAR = ("a", "y", "yr", "year", "years", "rok", "roky", "rokov", "roků", "let")

_ABSOLUTE_SCALES = {"kelvin": "kelvin", "delta_degC": "degC", "delta_degF": "degF", "degR": "degR"}
_PRESSURE_SUFFIX = re.compile(
    r"(.*?(?:bar|pa|psi|atm|torr|hg|wc|/(?:[cm]?m|in)\^?2\)?))[ ,.-]?"
    r"(?:[(\[](g|gauge|a|abs)\.?[)\]]|(g|gauge|a|abs)\.?)",
    re.IGNORECASE,
)
# What data sheets write for a pressure. The technical atmosphere is 1 kgf/cm².
_PRESSURE_IDIOMS = {
    r"at\.? ?(?:a|abs|\(a\))": "kgf/cm2 a",
    r"at\.? ?(?:ü|ue|u|g|p|\(g\))": "kgf/cm2 g",
    r"at": "kgf/cm2",
    r"ksc(.*)": r"kgf/cm2\1",
    r"kg(?:\(f\)|[ -]f)? ?/ ?([cm]?m\^?2.*)": r"kgf/\1",
    r"lbs? ?/ ?(in\^?2.*)": r"lbf/\1",
}
_WATER_COLUMN = re.compile(r"\b(mm|cm|m|in|ft)\.? ?(?i:H2O|Aq|w\.?[gcs]\.?)(?!\w)")
_FACTOR = re.compile(r"([^\W\d_]+|°[^\W\d_]*|[%\"€$£₹])(?:\^?(-?\d))?")
_LONGEST_UNIT = 40
# By the wanted measure and the dimension that was typed. Swapping the unit would change the value.
_OTHER_WAYS = {
    ("mass flow", "m**3/s"): "give a stream's volume under the key volume_flow",
    (
        "mass flow",
        "mol/s",
    ): "give Nm³/h or scfm under the key volume_flow, and moles under molar_flow",
    ("volume flow", "kg/s"): "give a stream's mass under the key mass_flow",
    ("volume flow", "mol/s"): "convert it to the actual volume; a stream's molar_flow takes moles",
    ("viscosity", "m**2/s"): "multiply this kinematic viscosity by the density",
    ("power", "J"): "divide this energy by its time, as in kWh/h or Btu/h",
    ("pressure", "m"): "multiply this head by the density and gravity",
    (
        "pressure difference",
        "m",
    ): "multiply this head by the density and gravity; for water, write mH2O",
    (
        "heat transfer coefficient",
        "W/K",
    ): "divide it by the area; the kind exchanger also takes conductance",
    ("density", "kg/mol"): "convert it to the density at the stream's own state",
}


def to_si(number: float, typed_unit: str, measure: Measure) -> float:
    """`number` of `typed_unit` in the coherent SI unit of `measure`."""
    unit = _tidy(typed_unit)
    if re.search(r"(?<![a-z])mbtu|mbh", unit, re.IGNORECASE):
        raise mistake(
            f'"{typed_unit}" is a thousand Btu in some trades and a million in others',
            "write kBtu for a thousand or MMBtu for a million",
        )
    amount, _, period = (part.strip() for part in unit.rpartition("/"))
    if measure is HOURS and period in YEAR:
        unit = amount
    elif measure.worded:  # money, which pint does not know
        if unit != _tidy(measure.display_unit):
            raise mistake(f'"{typed_unit}" does not fit', f"write it in {measure.display_unit}")
        return number * (measure.size or 1)
    if measure.unit == PRESSURE.unit:
        unit = _as_pressure(unit)
    is_column = "WC" in unit.upper() and not _PRESSURE_SUFFIX.fullmatch(unit)
    if (measure is PRESSURE or measure.zero) and is_column:
        raise mistake(
            "a water column is usually a gauge pressure",
            "write it in kPa(g), or in kPa if absolute",
        )
    if measure is ANGULAR_VELOCITY:
        return number if unit in ("rad/s", "1/s") else math.tau * number * _factor(unit, measure)
    if unit == "rad/s" and counts_revolutions(measure):
        return number / math.tau
    if measure.unit == "K" and measure is not TEMPERATURE and (scale := difference_scale(unit)):
        return number * (1 if scale in ("kelvin", "degC") else 5 / 9)
    if measure in (TEMPERATURE, RANKINE):
        scale = temperature_scale(unit)
        if scale is None:
            raise mistake(f'"{typed_unit}" is not a temperature scale', "use °C, K or °F")
        return float(registry().Quantity(number, scale).to("kelvin").magnitude)
    if measure is KELVIN and temperature_scale(unit) in ("degC", "degF"):
        raise mistake(
            f'"{typed_unit}" could mean a temperature or a difference here',
            "write it in K, or give the quantity that it is compared with in °C",
        )
    if match := _gauge_or_absolute(unit):
        if measure.name != PRESSURE.name:
            raise mistake(
                f"a {measure.name} is neither gauge nor absolute", f'write plain "{match[1]}"'
            )
        is_gauge = (match[2] or match[3]).lower().startswith("g")
        return number * _factor(match[1], measure) + (STANDARD_ATMOSPHERE if is_gauge else 0)
    return number * _factor(unit, measure)


def temperature_scale(typed_unit: str) -> str | None:
    """pint's name for the scale, or None if the unit is no temperature's."""
    return _ABSOLUTE_SCALES.get(ANY_CASE.get(_tidy(typed_unit).lower(), ""))


def difference_scale(typed_unit: str) -> str | None:
    """The scale of a unit such as Δ°C, which says that it is a difference."""
    found = re.fullmatch(r"(?:[Δ∆]|(?i:delta)[_ ]?) ?(.+)", _tidy(typed_unit))
    return temperature_scale(found[1]) if found else None


def in_usual_case(capitals: str) -> str:
    """A unit that a program has put in capitals. MW and MPA stay: they could be milli or mega."""

    def usual(word: re.Match[str]) -> str:
        name = ANY_CASE.get(word[0].lower())
        return SPELLINGS[name].split()[0] if name and word[0] not in WORDS else word[0]

    return re.sub(r"°?[^\W\d_]+", usual, capitals)


def counts_revolutions(measure: Measure) -> bool:
    """Whether it is shown in rpm or the like."""
    return measure is ROTATIONAL_SPEED or (measure.unit == "1/s" and measure.size == 1 / 60)


def is_gauge_or_absolute(typed_unit: str) -> bool:
    """Whether a unit of pressure says which it is, as barg and psia do."""
    return bool(_gauge_or_absolute(_as_pressure(_tidy(typed_unit))))


def _gauge_or_absolute(unit: str) -> re.Match[str] | None:
    match = _PRESSURE_SUFFIX.fullmatch(unit)
    # After a slash only a force makes a pressure: "J/m2 g" is none.
    if match and "/" in unit and not re.match(r"(?i)[km]?n|kgf|kp|lbf", unit):
        return None
    return match


@lru_cache(maxsize=1024)
def _as_pressure(unit: str) -> str:
    for idiom, plain in _PRESSURE_IDIOMS.items():
        if match := re.fullmatch(idiom, unit, re.IGNORECASE):
            return match.expand(plain)
    return unit


def unaided_readings(typed_unit: str) -> tuple[list[Any], bool]:
    """What a unit may be where no measure is expected, and whether its words stand apart."""
    unit = _tidy(typed_unit)
    factors = (_factors(unit) if len(unit) <= _LONGEST_UNIT else None) or []
    # With no measure to catch a slip, letter case counts.
    readings = [_readings(*factor, any_case={}) for factor in factors]
    products = itertools.islice(itertools.product(*readings), 256) if factors else ()
    quantities = [_in_root_units(pair for part in each for pair in part) for each in products]
    return quantities, all(word in WORDS for word, _, _ in factors)


def _in_root_units(powers: Iterable[tuple[str, int]]) -> Any:
    """Root units, unlike dimensions, tell an angle from a percentage."""
    quantity = registry().Quantity(1.0)
    for name, power in powers:
        quantity = quantity * registry().Quantity(1.0, name) ** power
    return quantity.to_root_units()


@lru_cache(maxsize=1024)
def _tidy(unit: str) -> str:
    unit = unit.replace("º", "°").replace("˚", "°")
    unit = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("**", "^")
    unit = _WATER_COLUMN.sub(r"\1WC", unit)
    unit = re.sub(r"(?i)\b(mm|in)\.? hg", r"\1Hg", unit)
    unit = re.sub(r"(?i)\bsq\.? ?(ft|in|[cm]?m)\b\.?", r"\g<1>2", unit)
    unit = re.sub(r"(?i)\bcu\.? ?(ft|m)\b\.?", r"\g<1>3", unit)
    unit = re.sub(r"(?:^|(?<=/))(?:a|rok)$", "year", unit)
    unit = re.sub(r"(?i)\b(tons?( of)? refrig(eration|\.)?|refrigeration tons?)", "TR", unit)
    unit = re.sub(r"\b[Nn]m\^?3", "normalcube", re.sub(r"\bSm\^?3", "standardcube", unit))
    unit = re.sub(r"^(?:ot|revs?|r|U)\.? ?/ ?min\b", "rpm", unit)
    unit = re.sub(r"\bMM kcal", "MMkcal", unit)
    return re.sub(r"(°|\bdeg) ([CFKR])\b", r"\1\2", unit)


@cache
def _factor(unit: str, measure: Measure) -> float:
    if measure.unit == VISCOSITY.unit:  # never mega
        unit = re.sub(r"(?i)mn[ .·-]?s/m\^?2", "mPa s", re.sub("(?i)mpa", "mPa", unit))
    if measure.unit == "W":  # where a ton can be nothing else
        unit = re.sub(r"(?i)^tons?$", "TR", unit)
    shown = unit.replace("normalcube", "Nm3").replace("standardcube", "Sm3")
    example = f"convert the value to a unit such as {measure.display_unit}"
    example = example if measure.display_unit else "give a plain number"
    factors = _factors(unit) if len(unit) <= _LONGEST_UNIT else None
    readings = [_readings(word, power, sign) for word, power, sign in factors or []]
    if not readings or not all(readings):
        raise mistake(
            f'unknown unit "{shown}"', f"check its spelling and letter case, or {example}"
        )

    wanted = registry().Quantity(1.0, pint_unit(measure.unit)).to_root_units()
    fitting: list[float] = []
    for reading in itertools.islice(itertools.product(*readings), 256):
        powers = [pair for part in reading for pair in part]
        if measure.unit != VISCOSITY.unit and any(name == "millipascal" for name, _ in powers):
            raise mistake(f'"{shown}" is millipascals', "write MPa for megapascals")
        if any(name == "common_year" for name, _ in powers) and _is_of_a_key(measure):
            fix = f"allow for the hours that it runs, and {example}"
            raise mistake(f'"{shown}" does not say how much of the year counts', fix)
        quantity = _in_root_units(powers)
        if quantity.units == wanted.units:
            fitting.append(float(quantity.magnitude / wanted.magnitude))
    if not fitting:
        found = _in_root_units(pair for part in readings for pair in part[0]).units
        raise mistake(
            f'"{shown}" is not a unit of {measure.name}', _other_way(found, measure) or example
        )
    if not all(math.isclose(factor, fitting[0]) for factor in fitting):
        raise mistake(f'"{shown}" can be read in more than one way', "put · between its parts")
    return fitting[0]


def _other_way(found: Any, wanted: Measure) -> str | None:
    """For a quantity that is often given in place of the wanted one."""
    for (asked, typed), fix in _OTHER_WAYS.items():
        if asked == wanted.name and found == registry().Quantity(1.0, typed).to_root_units().units:
            return fix
    return None


def _is_of_a_key(measure: Measure) -> bool:
    return "/" in measure.unit and any(measure is each for each in vars(measures).values())


def _factors(unit: str) -> list[tuple[str, int, int]] | None:
    """Each word with its power, and -1 if it stands after a slash."""
    factors = []
    for position, part in enumerate(re.sub(r"^1 ?/", "/", unit).split("/")):
        rest = part
        while rest := rest.lstrip(" ·⋅*×.-()"):
            if not (match := _FACTOR.match(rest)):
                return None
            power = int(match[2] or 1)
            if position and power < 0:
                return None  # "W/m-2" is as likely a slip as a double negative
            factors.append((match[1], power, -1 if position else 1))
            rest = rest[match.end() :]
    return factors


def _readings(
    word: str, power: int, sign: int, any_case: Mapping[str, str] = ANY_CASE
) -> list[list[tuple[str, int]]]:
    """The ways to take `word` as units; in "kgK" or "hft2" the power belongs to the last."""
    if whole := WORDS.get(word) or any_case.get(word.lower()):
        spellings = [[whole]]
    else:
        spellings = list(itertools.islice(_split(word, any_case), 16))
    return [
        [*((name, sign) for name in names[:-1]), (names[-1], sign * power)] for names in spellings
    ]


def _split(word: str, any_case: Mapping[str, str]) -> Iterator[list[str]]:
    if not word:
        yield []
    for end in range(len(word), 0, -1):
        if name := WORDS.get(word[:end]) or any_case.get(word[:end].lower()):
            yield from ([name, *rest] for rest in _split(word[end:], any_case))
