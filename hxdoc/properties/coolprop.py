"""Loads CoolProp and finds its fluids by name."""

import os
import re
import sys
import unicodedata
from functools import cache
from typing import Any

_FAST_START = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
# Common names that are not among CoolProp's own aliases.
_COMMON_NAMES = {
    "steam": "Water",
    "saturatedsteam": "Water",
    "watervapour": "Water",
    "watervapor": "Water",
    "dryair": "Air",
    "ethylalcohol": "Ethanol",
    "methylalcohol": "Methanol",
}
# Slovak and Czech names, simplified.
LOCAL_STEAM = tuple(
    f"{state}{water}para"
    for state in ("", "syta", "nasytena", "nasycena")
    for water in ("", "vodna", "vodni")
)
_LOCAL_NAMES = {
    "Water": ("voda", *LOCAL_STEAM),
    "Air": ("vzduch", "suchyvzduch"),
    "Nitrogen": ("dusik",),
    "Oxygen": ("kyslik",),
    "Hydrogen": ("vodik",),
    "CarbonDioxide": ("oxiduhlicity",),
    "CarbonMonoxide": ("oxiduholnaty", "oxiduhelnaty"),
    "SulfurDioxide": ("oxidsiricity",),
    "Ammonia": ("amoniak", "cpavok", "cpavek"),
    "Methane": ("metan", "methan"),
    "Ethane": ("etan", "ethan"),
    "n-Propane": ("propan",),
    "n-Butane": ("butan",),
    "IsoButane": ("izobutan", "isobutan"),
    "n-Pentane": ("pentan",),
    "n-Hexane": ("hexan",),
    "n-Heptane": ("heptan",),
    "n-Octane": ("oktan",),
    "Ethylene": ("etylen", "ethylen"),
    "Propylene": ("propylen",),
    "Benzene": ("benzen",),
    "Toluene": ("toluen",),
    "Acetone": ("aceton",),
    "Ethanol": ("etanol",),
    "Methanol": ("metanol",),
}


@cache
def library() -> Any:
    """CoolProp, started without the saturation tables that take seconds to load.

    It announces that choice on the process's stdout, where it would corrupt `--json`.
    """
    sys.stdout.flush()
    was_set = _FAST_START in os.environ
    os.environ.setdefault(_FAST_START, "1")
    stdout, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, 1)
        from CoolProp import CoolProp

        CoolProp.get_global_param_string("FluidsList")
    finally:
        os.dup2(stdout, 1)
        os.close(stdout)
        os.close(nowhere)
        if not was_set:
            del os.environ[_FAST_START]
    return CoolProp


def simplified(name: str) -> str:
    """In lower case, without spaces, hyphens, accents, trade marks and CoolProp's prefix."""
    letters = unicodedata.normalize("NFD", re.sub(r"(?i)^\s*(HEOS|INCOMP)::", "", name))
    return re.sub(r"[\s_®™\u0300-\u036f-]", "", letters).lower()


def fluid_name(spelling: str) -> str | None:
    """CoolProp's name for a simplified one. The aliases are slow to list, and seldom needed."""
    return _main_names().get(spelling) or fluid_names().get(spelling)


@cache
def fluid_names() -> dict[str, str]:
    """CoolProp's name for each fluid, by every simplified name that it goes by."""
    aliases = {simplified(alias): name for name in _all() for alias in library().get_aliases(name)}
    local = {word: name for name, words in _LOCAL_NAMES.items() for word in words}
    return local | aliases | _main_names()


@cache
def _main_names() -> dict[str, str]:
    return {simplified(name): name for name in _all()} | _COMMON_NAMES


def _all() -> list[str]:
    return str(library().get_global_param_string("FluidsList")).split(",")
