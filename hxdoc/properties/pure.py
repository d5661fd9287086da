"""A pure or pseudo-pure fluid from CoolProp, held in one phase."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.design.mistakes import nearest
from hxdoc.errors import DesignError, Problem
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.brine import solution_code
from hxdoc.properties.coolprop import LOCAL_STEAM, fluid_name, fluid_names, library, simplified
from hxdoc.properties.flash import Phase, saturation_temperature, shared_state, single_phase
from hxdoc.properties.fluid import Bound
from hxdoc.properties.library_fluid import GETTERS, LibraryFluid, each_state
from hxdoc.properties.saturation_line import BUBBLE, DEW, saturation_line
from hxdoc.properties.thermal_oil import OILS, oil_name, sounds_like_an_oil

ROOM_TEMPERATURE = 298.15
ATMOSPHERE = 101325.0
_NEARLY_CRITICAL = 0.9  # of the critical pressure
_RETREATS = (0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1)  # K


def is_steam(fluid: str) -> bool:
    """Whether the name says that it is water as a vapour."""
    name = simplified(fluid)  # "para" must be all of it, or para-xylene would be steam
    return name.startswith(("steam", "saturatedsteam", "watervap")) or name in LOCAL_STEAM


def is_water(fluid: str) -> bool:
    """By any of its names."""
    return is_steam(fluid) or fluid_name(simplified(fluid)) == "Water"


def coolprop_name(stream: str, fluid: str) -> str:
    """CoolProp's name for a pure fluid; any other name is refused with the fix that fits it."""
    if name := fluid_name(simplified(fluid)):
        return name
    if solution_code(fluid):
        fix = 'add it, such as concentration = "30 %" by mass, or "30 vol%" for a glycol'
        raise DesignError(Problem("a brine needs this key", fix, f"{stream}.concentration"))
    own = f"give its properties under [{stream}.properties]"
    if oil := oil_name(fluid):
        cause = f"CoolProp has {oil} as a liquid only"
        raise DesignError(Problem(cause, f"for its vapour, {own}", f"{stream}.fluid"))
    if sounds_like_an_oil(fluid):  # the nearest name would be another oil
        fix = f"{own}, unless it is one of {', '.join(OILS)}"
        raise DesignError(Problem(f'CoolProp has no fluid "{fluid}"', fix, f"{stream}.fluid"))
    if re.search("(?i)gly[ck]ol|^incomp::", fluid):
        cause = f'hxdoc does not take "{fluid}"'
        fix = 'name a solution with its share, as "30 % ethylene glycol" by mass or "30 vol% '
        raise DesignError(Problem(cause, f'{fix}propylene glycol"; or {own}', f"{stream}.fluid"))
    if re.search("water|voda", fluid.lower()) and "heavy" not in fluid.lower():
        fix = 'write "water" for fresh water, or "sea water" with any salinity as "35 g/kg", or '
        raise DesignError(Problem(f'CoolProp has no fluid "{fluid}"', fix + own, f"{stream}.fluid"))
    fix = f"{guess} If not, {own}" if (guess := nearest_fluid(fluid)) else own
    raise DesignError(Problem(f'CoolProp has no fluid "{fluid}"', fix, f"{stream}.fluid"))


def nearest_fluid(typed: str, others: Iterable[str] = ()) -> str | None:
    """As `nearest`. One letter can make another substance, as of hexene and hexane."""

    def family(name: str) -> list[str]:
        return re.findall(
            r"^(?:m?eth|iso|cyclo)|(?:[aeyoi]ne|ol|al|ide|ate|ium|\d[a-z]*)$", simplified(name)
        )

    names = sorted({*fluid_names().values(), *others})
    marks = family(typed)
    return nearest(typed, (name for name in names if set(marks) <= set(family(name))))


def usual_phase(fluid: str, name: str, temperature: float | None, pressure: float) -> Phase:
    """The phase that the fluid's name implies, or else the one that it has at this state.

    "water" is a liquid even above its boiling point: that is a mistake to report, not steam.
    """
    if is_steam(fluid):
        return "gas"
    temperature = temperature or ROOM_TEMPERATURE
    is_supercritical = pressure >= saturation_line(name).critical_pressure
    if temperature < saturation_temperature(name, pressure, BUBBLE):
        return "liquid"
    if temperature >= shared_state(name).T_critical() and (name != "Water" or is_supercritical):
        return "gas"
    if is_supercritical or saturation_temperature(name, ATMOSPHERE, BUBBLE) > ROOM_TEMPERATURE:
        return "liquid"
    return "gas"


class PureFluid(LibraryFluid):
    """`state_pressure` is the one at which its properties are taken."""

    def __init__(self, stream: str, label: str, name: str, pressure: Value, phase: Phase) -> None:
        self.stream = stream
        self.pressure = self.state_pressure = pressure
        self.is_gas = phase == "gas"
        self.name = name
        self._label = label
        self._phase = phase
        self._state = [pressure]
        self._bounds = self._find_bounds()

    def under(self, pressure: Value) -> "PureFluid":
        return PureFluid(self.stream, self._label, self.name, pressure, self._phase)

    def _find_bounds(self) -> tuple[Bound, Bound]:
        name, pressure = self.name, self.state_pressure.magnitude
        state = shared_state(name)
        if np.all(pressure > state.pmax()):
            limit = Value("", state.pmax(), measures.PRESSURE)
            cause = f"CoolProp's data for {name} stop at {limit}"
            raise DesignError(Problem(cause, "check the pressure", self.state_pressure.name))
        frozen = Bound(
            each_state(lambda p: _freezing(name, p), pressure),
            f"{{subject}} would freeze: {name} freezes at {{bound}}",
            "keep it warmer, or use a fluid that freezes lower, such as a brine",
        )
        data_end = Bound(
            state.Tmax(),
            f"{{subject}} is beyond CoolProp's data for {name}, which stop at {{bound}}",
            f"give its properties under [{self.stream}.properties]",
        )
        saturation = each_state(lambda p: _phase_limit(name, self._phase, p), pressure)
        if np.all(np.isnan(saturation)):
            if not self.is_gas and np.all(pressure < saturation_line(name).critical_pressure):
                cause = f"{name} cannot be a liquid at {self.state_pressure}"
                raise DesignError(Problem(cause, "check the pressure", self.state_pressure.name))
            return frozen, data_end
        if self.is_gas:
            return Bound(
                np.fmax(saturation, frozen.temperature),
                f"{{subject}} would condense: at {{pressure}}, {name} condenses at {{bound}}",
                f"keep it warmer than {{bound}} or lower {self.state_pressure.name}; "
                'for a condenser, write phase = "condensing"',
            ), data_end
        fix = f"raise {self.state_pressure.name} or keep it below {{bound}}"
        if self.stream != "batch":  # which is always a liquid
            fix += '; for a vapour write phase = "gas", and for a boiler phase = "boiling"'
        return frozen, Bound(
            np.fmin(saturation, data_end.temperature),
            f"{{subject}} would boil: at {{pressure}}, {name} boils at {{bound}}",
            fix,
        )

    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        return each_state(
            lambda t, p: _property(self.name, self._phase, quantity, t, p),
            temperature,
            self.state_pressure.magnitude,
        )

    def describe(self) -> Message:
        return message(f"text.fluid.{self._phase}", fluid=self._label, source=COOLPROP)


@lru_cache(maxsize=65536)
def _property(name: str, phase: Phase, quantity: str, temperature: float, pressure: float) -> float:
    if pressure >= saturation_line(name).critical_pressure:
        temperature = max(temperature, _freezing(name, pressure) + 0.02)
    state = single_phase(name, phase, temperature, pressure)
    if state is None:
        return math.nan
    try:
        return float(getattr(state, GETTERS[quantity])())
    except ValueError:
        return math.nan


@lru_cache(maxsize=4096)
def _phase_limit(name: str, phase: Phase, pressure: float) -> float:
    """The saturation temperature, or one just short of it at which the phase still exists.

    Near its critical point, a blend's equation of state loses a phase before its fitted line does.
    """
    quality, away = (DEW, 1) if phase == "gas" else (BUBBLE, -1)
    saturated = saturation_temperature(name, pressure, quality)
    if pressure > _NEARLY_CRITICAL * saturation_line(name).critical_pressure:
        for retreat in _RETREATS:
            if single_phase(name, phase, saturated + away * retreat, pressure) is not None:
                return saturated + away * retreat
    return saturated


def has_both_phases(name: str, pressure: float) -> bool:
    """Whether the saturated liquid and the saturated vapour are both known at this pressure."""
    return (
        pressure < saturation_line(name).critical_pressure
        and _phase_limit(name, "liquid", pressure) == saturation_temperature(name, pressure, BUBBLE)
        and _phase_limit(name, "gas", pressure) == saturation_temperature(name, pressure, DEW)
    )


def lowest_boiling(name: str, pressure: float) -> float:
    """The saturation temperature, or the end of the saturation line that is nearer."""
    state = shared_state(name)
    if math.isfinite(kelvin := saturation_temperature(name, pressure, BUBBLE)):
        return kelvin
    return float(state.Ttriple() if pressure < ATMOSPHERE else state.T_critical())


def saturation_range(name: str) -> tuple[float, float]:
    """Just inside the triple point and the critical point, where a search may look."""
    state = shared_state(name)
    return state.Ttriple() + 0.01, state.T_critical() - 1


@lru_cache(maxsize=4096)
def _freezing(name: str, pressure: float) -> float:
    if name == "Water":
        # The melting line of air-free water lies up to 0.01 K above the ice point.
        return measures.ZERO_CELSIUS
    state = shared_state(name)
    try:
        return float(max(state.melting_line(library().iT, library().iP, pressure), state.Tmin()))
    except ValueError:
        return float(state.Tmin())
