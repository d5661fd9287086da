"""The liquid and the vapour of a stream that changes phase, in the whole, a zone or a segment."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import changing_phase
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.saturation import Saturation, saturated
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.streams.bulk import FLOW_PROPERTIES, mean_temperature
from hxdoc.streams.stream import Stream

_CONSTANTS = {"critical_pressure": measures.PRESSURE, "molar_mass": measures.MOLAR_MASS}
DENSITIES = ("liquid.density", "vapour.density")
FOR_FRICTION = (*DENSITIES, "liquid.viscosity", "vapour.viscosity")
BULK_PROPERTIES = tuple(
    f"{phase}.{each}" for phase in ("liquid", "vapour") for each in FLOW_PROPERTIES
)
ALL_PROPERTIES = (*BULK_PROPERTIES, "surface_tension")
# Several correlations are singular where one phase vanishes.
_LEAST_SHARE = 1e-4


@dataclass(frozen=True)
class LocalPhases:
    """The `Phases` of a stream or a stand-in, at its mean state and its inlet pressure."""

    calc: Calculation
    stream: Stream

    @property
    def _state(self) -> Saturation:
        assert self.stream.saturation
        return self.stream.saturation

    def __getitem__(self, name: str) -> Value:
        is_local = name in ("quality", "slope") or (
            self._state.is_mixture and name in ALL_PROPERTIES
        )
        key = f"{self.stream.place if is_local else self.stream.name}.phases.{name}"
        return self.calc.once(key, lambda: self._step(name))

    def knows(self, name: str) -> bool:
        if name in ("quality", "slope"):
            return all(self.stream.qualities)
        if name == "latent_heat":
            return bool(np.all(np.isfinite(self._state.latent_heat.magnitude)))
        if name == "boiling_range":
            return bool(boiling_range(self.calc, self.stream))
        if name == "pressure":
            return f"{self.stream.name}.pressure" in self.calc
        if name in _CONSTANTS:
            return (
                name in self._state.constants
                or f"{self.stream.name}.properties.{name}" in self.calc
            )
        key = f"{self.stream.name}.phases.knows.{name}"
        return self.calc.once(key, lambda: self._has_data(*self._source(name)))

    def look_up(self, names: tuple[str, ...]) -> None:
        """Those that are known, printed as one table."""
        calc, name = self.calc, self.stream.name
        if self._state.is_mixture:
            mean_temperature(calc, self.stream)
        with calc.tabulated(f"{name}.phases", message(f"caption.{name}.phases")):
            for each in filter(self.knows, names):
                self[each]

    def _source(self, name: str) -> tuple[Fluid, str]:
        phase, _, quantity = name.rpartition(".")
        return self._state.phase(phase), quantity

    def _has_data(self, fluid: Fluid, quantity: str) -> bool:
        if isinstance(fluid, TabulatedFluid):
            ends = (self.calc[end].magnitude for end in self._changing_ends)
            return fluid.knows(quantity) and all(fluid.covers(quantity, end) for end in ends)
        kelvin = self.calc[self._changing_ends[-1]].magnitude
        return fluid.knows(quantity) and bool(np.any(np.isfinite(fluid.at(quantity, kelvin))))

    @property
    def _changing_ends(self) -> list[str]:
        """The temperatures between which the stream has both phases."""
        if not self._state.is_mixture or self.stream.is_pool:
            return [self._state.temperature.name]
        name, zones = self.stream.name, self._whole_zones
        warmer, cooler = ("inlet", "outlet") if self.stream.is_hot else ("outlet", "inlet")
        return [
            f"{name}.dew_point" if "vapour" in zones else f"{name}.{warmer}",
            f"{name}.bubble_point" if "liquid" in zones else f"{name}.{cooler}",
        ]

    @property
    def _whole_zones(self) -> list[str]:
        """The phases that the whole stream is alone in, somewhere."""
        return [each for each in ("vapour", "liquid") if self.stream.level_name(each) in self.calc]

    def _step(self, name: str) -> Value:
        calc, stream, state = self.calc, self.stream, self._state
        if name in ALL_PROPERTIES:
            fluid, quantity = self._source(name)
            at = mean_temperature(calc, stream) if state.is_mixture else None
            return saturated(calc, state, fluid, quantity, f"{stream.name}.{name}", at)
        if not self.knows(name):
            raise DesignError(self._missing(name))
        if name == "quality":
            return self._mean_quality()
        if name == "slope":
            return self._slope()
        if name in _CONSTANTS:
            key = f"{stream.name}.{name}"
            known = calc.get(f"{stream.name}.properties.{name}") or calc.get(key)
            return known or calc.found(
                key, state.constants[name], _CONSTANTS[name], "look-up", source=COOLPROP
            )
        return state.latent_heat if name == "latent_heat" else calc[f"{stream.name}.{name}"]

    def _missing(self, name: str) -> Problem:
        stream = self.stream.name
        if name in ("quality", "slope", "latent_heat"):
            cause = "a film of two phases needs the vapour fractions, and they must change"
            return Problem(
                cause, "add that column, or give film_coefficient", f"{stream}.heat_curve"
            )
        table = stream if name == "pressure" else f"{stream}.properties"
        fix = f"add it under [{table}], or give film_coefficient"
        return Problem("the film of the change of phase needs this key", fix, f"{table}.{name}")

    def _mean_quality(self) -> Value:
        calc, (first, last) = self.calc, self.stream.qualities
        name = f"{self.stream.name}.mean_quality"
        mean = calc.apply(changing_phase.MEAN_QUALITY, name, x1=first, x2=last)
        if calc.trace or not self.stream.is_segment:
            return mean
        return calc.found(
            name, np.clip(mean.magnitude, _LEAST_SHARE, 1 - _LEAST_SHARE), mean.measure, "look-up"
        )

    def _slope(self) -> Value:
        calc, stream = self.calc, self.stream
        name = f"{stream.name}.curve_slope"
        if stream.is_segment:
            return calc[name]
        ends = {
            "T1": stream.inlet,
            "T2": stream.outlet,
            "i1": stream.levels[0],
            "i2": stream.levels[1],
        }
        if stream.has_power_curve:
            return calc.apply(
                changing_phase.SLOPE_BY_POWER, name, m=f"{stream.name}.mass_flow", **ends
            )
        return calc.apply(changing_phase.SLOPE, name, **ends)


def boiling_range(calc: Calculation, stream: Stream) -> Value | None:
    """From the bubble to the dew point; of a curve that lacks one, between its own ends."""
    name, state, curve = f"{stream.name}.boiling_range", stream.saturation, stream.curve
    if name in calc or not (state and curve) or state.gas:
        return calc.get(name)
    dew, bubble = (calc.get(f"{stream.name}.{each}_point") for each in ("dew", "bubble"))
    if dew and bubble:
        return calc.apply(changing_phase.BOILING_RANGE, name, Td=dew, Tb=bubble)
    span = np.ptp(curve.temperature_at(np.clip(curve.heat[[0, -1]], curve.bubble, curve.dew)))
    return calc.found(
        name, span, measures.TEMPERATURE_DIFFERENCE, "look-up", sentence="range_of_curve"
    )


def clapeyron_operands(calc: Calculation, stream: Stream) -> dict[str, Value]:
    """What the slope of the saturation line follows from."""
    assert stream.saturation
    phases = LocalPhases(calc, stream)
    phases.look_up(DENSITIES)
    operands = {"Ts": stream.saturation.temperature, "r": phases["latent_heat"]}
    operands |= {"rhol": phases["liquid.density"], "rhov": phases["vapour.density"]}
    return operands | ({"p": phases["pressure"]} if phases.knows("pressure") else {})
