"""CoolProp's states, each verified, and solved anew where its iteration fails or goes astray."""

import math
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from hxdoc.properties.coolprop import library
from hxdoc.properties.saturation_line import BUBBLE, DEW, last_true, saturation_line

Phase: TypeAlias = Literal["liquid", "gas"]

_SAME_TEMPERATURE = 1e-6  # of the distance from the critical temperature
_SAME_PRESSURE, _SAME_DENSITY = 1e-8, 1e-9
_VACUUM = 1e-30  # mol/m³
_DENSER, _MOST_STEPS = 1.03, 100


@lru_cache(maxsize=64)
def shared_state(name: str, phase: Phase | None = None) -> Any:
    """CoolProp's object for a fluid. The next look-up overwrites it."""
    state = library().AbstractState("HEOS", name)
    if phase:
        # Imposing the phase keeps a state on the saturation or melting line on our side of it.
        state.specify_phase(getattr(library(), f"iphase_{phase}"))
    return state


@lru_cache(maxsize=4096)
def saturation_temperature(name: str, pressure: float, quality: int) -> float:
    """NaN where liquid and vapour cannot coexist, and nowhere else."""
    line, state = saturation_line(name), shared_state(name)
    if not line.reaches(pressure, quality):
        return math.nan
    try:
        state.update(library().PQ_INPUTS, pressure, quality)
    except ValueError:
        return line.temperature(pressure, quality)
    found = float(state.T())
    if line.triple_temperature <= found < line.end(quality):
        slack = _SAME_TEMPERATURE * (line.end(quality) - found)
        if line.pressure(found - slack, quality) < pressure < line.pressure(found + slack, quality):
            return found
    return line.temperature(pressure, quality)


def saturation_pressure(name: str, temperature: float) -> float:
    """The dew pressure; NaN outside the range from the triple point to the critical point."""
    line, state = saturation_line(name), shared_state(name)
    if not line.triple_temperature <= temperature < line.critical_temperature:
        return math.nan
    stored = line.pressure(temperature, DEW)
    try:
        state.update(library().QT_INPUTS, DEW, temperature)
    except ValueError:
        return stored
    slack = _SAME_TEMPERATURE * (1 - temperature / line.critical_temperature)
    return float(state.p()) if math.isclose(state.p(), stored, rel_tol=10 * slack) else stored


def single_phase(name: str, phase: Phase, temperature: float, pressure: float) -> Any | None:
    """CoolProp's object at this state, or None where the fluid cannot have this phase.

    Above the critical pressure there is one phase only, whatever it is called.
    """
    if not (math.isfinite(temperature) and math.isfinite(pressure)):
        return None
    is_subcritical = pressure < saturation_line(name).critical_pressure
    isotherm = _Isotherm(name, phase, temperature, pressure)
    state = shared_state(name, phase if is_subcritical else None)
    try:
        state.update(library().PT_INPUTS, pressure, temperature)
        if isotherm.is_root(state.rhomolar()):
            return state
    except ValueError:
        pass
    try:
        return isotherm.state if isotherm.is_root(isotherm.solve()) else None
    except ValueError:
        return None


class _Isotherm:
    """The branch of an isotherm on which a phase lies.

    Between its liquid and its vapour an equation of state swings through any pressure several
    times, and some of those roots even look stable.
    """

    def __init__(self, name: str, phase: Phase, temperature: float, pressure: float) -> None:
        line = saturation_line(name)
        self.state = _evaluator(name)
        self._temperature, self._pressure = temperature, pressure
        self._critical_density = line.critical_density
        self._least, self._most = _VACUUM, math.inf
        is_subcritical = pressure < line.critical_pressure
        self._is_vapour = is_subcritical and phase == "gas"
        if temperature < line.critical_temperature:
            if self._is_vapour:
                self._most = min(line.density_limit(temperature, DEW), line.critical_density)
            else:
                self._least = line.density_limit(temperature, BUBBLE)
        if is_subcritical and phase == "liquid":
            self._least = max(self._least, line.critical_density)

    def is_root(self, density: float) -> bool:
        """Whether the phase is stable at this density and has the pressure. Sets `state`."""
        if not self._least <= density <= self._most:
            return False
        excess, slope = self._at(density)
        # A liquid's pressure is too steep, and a critical fluid's too flat, for one test alone.
        allowed = max(_SAME_PRESSURE * self._pressure, _SAME_DENSITY * density * slope)
        return slope > 0 and abs(excess) <= allowed

    def solve(self) -> float:
        """The root, approached from the side away from the other phase, or the branch's end."""
        if self._is_vapour and math.isfinite(self._most):
            return last_true(self._is_too_thin, _VACUUM, self._most)
        dense = max(self._least, self._critical_density)
        for _ in range(_MOST_STEPS):
            dense *= _DENSER
            if self._is_too_dense(dense):
                return last_true(self._is_too_dense, dense, self._least)
        return math.nan

    def _is_too_thin(self, density: float) -> bool:
        excess, slope = self._at(density)
        return excess < 0 < slope

    def _is_too_dense(self, density: float) -> bool:
        excess, slope = self._at(density)
        return excess > 0 and slope > 0

    def _at(self, density: float) -> tuple[float, float]:
        """The excess over the pressure sought, and the pressure's slope with density."""
        keys = library()
        self.state.update(keys.DmolarT_INPUTS, density, self._temperature)
        slope = self.state.first_partial_deriv(keys.iP, keys.iDmolar, keys.iT)
        return self.state.p() - self._pressure, slope


@lru_cache(maxsize=64)
def _evaluator(name: str) -> Any:
    # With any phase imposed, CoolProp evaluates its equation without asking about saturation.
    state = library().AbstractState("HEOS", name)
    state.specify_phase(library().iphase_gas)
    return state
