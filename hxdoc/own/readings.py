"""Warns where a result depends on which way an offset, an angle or a rotation is read."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from hxdoc.calc import expression, measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.expression import joined
from hxdoc.calc.measures import FAHRENHEIT_ZERO, Measure
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import amount
from hxdoc.design import units
from hxdoc.own import angles
from hxdoc.own.arithmetic import ABSOLUTE, ON_SCALE, SETTLED, Arithmetic, number
from hxdoc.own.known import Known

_SURELY_A_TEMPERATURE = 200.0  # K: a value in kelvin from here on may stand beside one in °C
_NUDGE = 1e-9
# Numbers with which a formula turns minutes into seconds: 120 f / poles is a motor's speed.
_OF_MINUTES = (30, 60, 120)
# Those of torque from power and rpm: in kW and N·m, and in hp and lbf·ft, lbf·in or N·m.
_OF_TORQUE = (9550, 9549, 9549.3, 5252, 63025, 7121)


class Other(NamedTuple):
    """Another reading. `topic` names its message, and `about` the value to settle."""

    topic: str
    arithmetic: Arithmetic
    about: str


def others(
    arithmetic: Arithmetic, measure: Measure, known: Known
) -> Iterator[tuple[Other, Magnitude]]:
    """Each with where its result differs. `measure` is that of the result."""
    candidates = (
        *_offset(arithmetic, measure, known, "K"),
        *_offset(arithmetic, measure, known, "Pa"),
        *_degrees(arithmetic, measure, known),
        *_rotation(arithmetic, measure),
        *_rounding(arithmetic, measure),
    )
    for other in candidates:
        if np.any(differs := _differs(arithmetic, other.arithmetic)):
            yield other, differs


def warn(
    calc: Calculation,
    known: Known,
    result: Value,
    arithmetic: Arithmetic,
    solve: Callable[[Arithmetic], Magnitude] | None = None,
) -> None:
    """With `solve`, the arithmetic is the residual of an equation for the result."""
    for other, differs in others(arithmetic, measures.NUMBER if solve else result.measure, known):
        name, words = f"reading.{result.name}.{other.topic}", {}
        if calc.trace:
            found = solve(other.arithmetic) if solve else other.arithmetic.evaluate()
            if not math.isfinite(found):
                continue
            calc.trace.own_warnings[name] = f"reading.{other.topic}"
            words = {"ours": result, "other": amount(found, result.measure), "name": other.about}
        calc.when(differs, partial(calc.warn, name, result, **words))


def _differs(ours: Arithmetic, other: Arithmetic) -> Magnitude:
    """A reading that gives no value at all was not meant."""
    first, second = ours.evaluate(), other.evaluate()
    with np.errstate(all="ignore"):
        gap = np.abs(first - second) - _NUDGE * np.abs(first)
        if not np.any(gap > 0):
            return np.False_
        nudged = (
            ours.evaluate(**{name: each.magnitude * (1 + _NUDGE)})
            for name, each in ours.used.items()
        )
        return np.isfinite(second) & (
            gap > sum(np.nan_to_num(np.abs(each - first)) for each in nudged)
        )


def _zero_of(value: Value, known: Known) -> float:
    """Of the scale that it was typed on."""
    typed = known.typed.get(value.name, value.name if value.name[:1] in "-.0123456789" else "")
    if value.measure is measures.TEMPERATURE:
        if re.search(r"[\d °g][KR]$", typed):
            return 0.0
        return FAHRENHEIT_ZERO if re.search(r"[\d °g][Ff]$", typed) else measures.ZERO_CELSIUS
    if value.measure is measures.PRESSURE:
        unit = re.sub(r"^[-+\d.,' ]*(?:[eE][-+]?\d+)?", "", typed).strip()
        return units.to_si(0, unit, measures.PRESSURE) if units.is_gauge_or_absolute(unit) else 0.0
    return value.measure.zero


def is_absolute(value: Value) -> bool:
    """Whether it is surely a temperature or a pressure, and no difference."""
    measure = value.measure
    if measure.name == measures.KELVIN.name or measure is measures.TEMPERATURE:
        return bool(np.all(value.magnitude >= _SURELY_A_TEMPERATURE)) or bool(measure.zero)
    return measure is measures.PRESSURE or units.is_gauge_or_absolute(measure.display_unit)


def has_ice_point(arithmetic: Arithmetic, sign: str) -> bool:
    """Whether the formula itself adds ("+") or takes off ("-") the 273.15 K of 0 °C."""

    def is_one(part: expression.Tree) -> bool:
        kind, _, name = expression.split(part)
        value = arithmetic.unmarked.get(name) if kind == "name" else None
        return (
            value is not None
            and value.measure is measures.KELVIN
            and bool(np.all(np.abs(value.magnitude - measures.ZERO_CELSIUS) < 0.2))
        )

    return any(
        kind == sign and any(map(is_one, operands if sign == "+" else operands[1:]))
        for kind, operands, _ in map(expression.split, expression.parts(arithmetic.tree))
    )


def _offset(ours: Arithmetic, measure: Measure, known: Known, unit: str) -> Iterator[Other]:
    """The reading from the zero of the scale: 40 °C as 40, and 10 barg as 10 bar."""
    alike = {name: each for name, each in ours.unmarked.items() if each.measure.unit == unit}
    zeros = {name: zero for name, each in alike.items() if (zero := _zero_of(each, known))}
    absolute = [name for name, each in alike.items() if name not in zeros and is_absolute(each)]
    is_on_scale = bool(measure.zero) and measure.unit == unit
    topic = "temperature" if unit == "K" else "pressure"
    if not zeros:
        is_plain = absolute and not has_ice_point(ours, "-")
        if is_on_scale and not (is_plain or ours.has(ABSOLUTE) or ours.has(ON_SCALE)):
            yield Other(f"{topic}_shown", ours.of(joined("+", ours.tree, number(measure.zero))), "")
        return
    first, zero = next(iter(zeros.items()))

    def from_zero(names: list[str]) -> Arithmetic:
        shifted = ours.changing(dict.fromkeys(names, ("-", zero)))
        return ours.of(joined("+", shifted.tree, number(zero))) if is_on_scale else shifted

    # A difference of a temperature in °C and one in kelvin is as plain as any other.
    if absolute and not np.any(_differs(ours, from_zero([*zeros, *absolute]))):
        return
    topic = "fahrenheit" if zero == FAHRENHEIT_ZERO else topic
    yield Other(topic, from_zero(list(zeros)), _spelled(ours, first))


def _spelled(arithmetic: Arithmetic, name: str) -> str:
    return f"'{arithmetic.values[name].name}'" if name in arithmetic.literals else name


def _degrees(ours: Arithmetic, measure: Measure, known: Known) -> Iterator[Other]:
    is_angle = measure is measures.ANGLE
    has_angle = any(
        each.measure is measures.ANGLE or known.angles.get(each.name) == angles.ANGLE
        for each in ours.used.values()
    )
    if is_angle or has_angle or any(map(ours.has, ("sin", "cos", "tan", "asin", "acos", "atan"))):
        kind, tree = angles.read(ours, known.angles)
        yield Other(
            "angle",
            ours.of(angles.as_radians(tree) if is_angle and kind == angles.BARE else tree),
            "",
        )


def has_pi(arithmetic: Arithmetic) -> bool:
    """Whether its author has seen to the turn of 2π."""
    return any(map(angles.is_pi, expression.parts(arithmetic.tree)))


def may_convert_minutes(arithmetic: Arithmetic) -> bool:
    """Whether it holds a 60 or the like."""
    return bool(_numbers(arithmetic).keys() & _OF_MINUTES)


def _numbers(arithmetic: Arithmetic) -> dict[float, expression.Tree]:
    return {
        float(expression.split(part).text): part
        for part in expression.parts(arithmetic.tree)
        if expression.split(part).kind == "number"
    }


def _rotation(ours: Arithmetic, measure: Measure) -> Iterator[Other]:
    turning = [
        name for name, each in ours.unmarked.items() if units.counts_revolutions(each.measure)
    ]
    # The root of a stiffness over a mass is an angular frequency.
    is_root = measure is measures.FREQUENCY and expression.split(ours.tree).kind == "sqrt"
    is_shown = units.counts_revolutions(measure) or is_root
    if not (turning or is_shown):
        return
    numbers = _numbers(ours)
    if constants := {numbers[each]: number(1) for each in _OF_TORQUE if each in numbers}:
        without = ours.of(expression.rewritten(ours.tree, constants.get))
        yield Other("torque", _counted(without, turning, math.tau, is_shown=is_shown), "")
        return
    is_cyclic = ours.has(SETTLED) or any(
        each.measure is measures.FREQUENCY for each in ours.used.values()
    )
    if may_convert_minutes(ours):
        topic, factor = "minutes", 60.0
    elif has_pi(ours) or (is_cyclic and not turning):
        return
    else:
        topic, factor = "rotation" if turning else "rotation_shown", math.tau
        is_shown = is_shown or (measure is measures.FREQUENCY and not is_cyclic)
    other = _counted(ours, turning, factor, is_shown=is_shown)
    yield Other(topic, other, _spelled(ours, turning[0]) if turning else "")


def _counted(ours: Arithmetic, speeds: list[str], factor: float, *, is_shown: bool) -> Arithmetic:
    """With speeds that count `factor` times as much, as the result does if it is one."""
    tree = ours.changing(dict.fromkeys(speeds, ("*", factor))).tree
    return ours.of(joined("/", tree, number(factor)) if is_shown else tree)


def _rounding(ours: Arithmetic, measure: Measure) -> Iterator[Other]:
    """ceil(t) gives whole metres, though the step is in millimetres."""
    kind, operands, _ = expression.split(ours.tree)
    if kind in ("floor", "ceil") and measure.unit and measure.size and not measure.zero:
        size = number(measure.size)
        whole = joined(kind, joined("/", operands[0], size))
        yield Other("rounding", ours.of(joined("*", whole, size)), "")
