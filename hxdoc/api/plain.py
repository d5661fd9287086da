"""Python's values as a design file would spell them."""

import contextlib
import datetime
import math
import numbers
import os
import re
from collections.abc import Mapping
from typing import Any

import pint

from hxdoc.design.free_units import coherent_measure
from hxdoc.design.mistakes import Mistake
from hxdoc.design.quantities import read_rounded
from hxdoc.errors import DesignError, Problem


def plain(value: Any, key: str = "") -> Any:
    """Tables, lists, strings and numbers only. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return {
            str(name): plain(each, f"{key}.{name}".lstrip("."))
            for name, each in value.items()
            if each is not None
        }
    if isinstance(value, list | tuple):
        return [plain(each, key) for each in value]
    if isinstance(value, pint.Quantity) and isinstance(value.magnitude, numbers.Real):
        return _spelled(value, key)
    if isinstance(value, str | bool | datetime.date):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    cause = f"a {type(value).__name__} cannot stand in a design"
    raise DesignError(Problem(cause, "give a string, a number or one pint quantity", key))


def _spelled(quantity: Any, key: str) -> str:
    """In its own unit if the design file's reader takes that as pint does, and otherwise in SI."""
    in_si = quantity.to_base_units()
    # To pint a revolution is 2π; a speed in a design counts revolutions.
    if in_si.units == "radian/second" and (
        key.endswith("agitator.speed") or re.search("revolution|turn", f"{quantity.units:D}")
    ):
        return f"{_number(quantity.to('rpm').magnitude)} rpm"
    own = f"{_number(quantity.magnitude)} {quantity.units:~P}".strip()
    measure = coherent_measure(in_si.units)
    with contextlib.suppress(Mistake):
        given = read_rounded(own, None, None).given
        if given.measure.unit in (measure.unit, "rad") and math.isclose(
            given.magnitude, in_si.magnitude
        ):
            return own
    return f"{_number(in_si.magnitude)} {measure.unit}".strip()


def _number(magnitude: float) -> str:
    text = f"{magnitude:.15g}"
    # With a decimal comma declared, 1.234 would be read as a thousand and more.
    return f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text
