"""The liquid and the vapour of a mixture against temperature, on their own and in the glide."""

import copy
from collections.abc import Sequence

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.formula import Source
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import sources
from hxdoc.properties.composition import (
    TRACE,
    SaturatedLiquid,
    molar_mass,
    saturated_liquid,
    short_name,
)
from hxdoc.properties.fluid import Bound, Fluid
from hxdoc.properties.gas_mixture import SOURCES, GasMixture, missing_data
from hxdoc.properties.library_fluid import LibraryFluid
from hxdoc.properties.mixture_curves import PhaseRows


def mixed_liquid(
    quantity: str, names: Sequence[str], fractions: Magnitude, temperature: Magnitude
) -> Magnitude:
    """From the saturated pure liquids; NaN where more than a trace of them has no value.

    CoolProp's own viscosity and conductivity of a liquid mixture are wrong by up to three times.
    """
    alone = _pure_liquids(quantity, names, temperature)
    moles = np.where(np.isfinite(alone), fractions, 0)
    covered, alone = moles.sum(axis=0), np.nan_to_num(alone, nan=1)
    with np.errstate(all="ignore"):
        if quantity == "viscosity":
            mixed = np.exp((moles * np.log(alone)).sum(axis=0) / covered)
        elif quantity == "conductivity":
            masses = moles * np.array([[molar_mass(name)] for name in names])
            mixed = ((masses / alone**2).sum(axis=0) / masses.sum(axis=0)) ** -0.5
        else:
            mixed = (moles * alone).sum(axis=0) / covered
    return np.where(covered > 1 - TRACE, mixed, np.nan)


def _pure_liquids(quantity: str, names: Sequence[str], temperature: Magnitude) -> Magnitude:
    return np.array(
        [[getattr(saturated_liquid(n, float(t)), quantity) for t in temperature] for n in names]
    )


def data_end(temperature: float) -> Bound:
    """Where CoolProp's data for a mixture stop."""
    cause = "{subject} is beyond CoolProp's data for this mixture, which stop at {bound}"
    return Bound(temperature, cause, "check the temperatures and the duty")


class _MixturePhase(LibraryFluid):
    """Its properties are quick as they stand."""

    def at(self, quantity: str, temperature: Magnitude) -> Magnitude:
        lower, upper = self._bounds
        return self._property(quantity, np.clip(temperature, lower.temperature, upper.temperature))

    def look_up(self, calc: Calculation, quantity: str, name: str, temperature: Value) -> Value:
        if problems := self.lacking([quantity]):
            raise DesignError(problems)
        return super().look_up(calc, quantity, name, temperature)

    def temperature_within(self, enthalpy: Magnitude, span: Magnitude) -> Magnitude:
        return Fluid.temperature_within(self, enthalpy, span)


class MixtureLiquid(_MixturePhase):
    """Up to `upper`. It has a property only if it has it over all of the range `needed`."""

    is_gas = False

    def __init__(
        self,
        stream: str,
        label: str,
        names: tuple[str, ...],
        pressure: Value,
        rows: PhaseRows,
        upper: Bound,
        needed: tuple[float, float],
    ) -> None:
        self.stream, self.name = stream, label
        self.pressure = self.state_pressure = pressure
        self._names, self._rows, self._state = names, rows, [pressure]
        self._needed = np.clip(needed, rows.temperature[0], rows.temperature[-1])
        self._bounds = (data_end(rows.temperature[0]), upper)

    def _known(self, quantity: str) -> tuple[Magnitude, Magnitude]:
        """The rows that have a value. CoolProp's transport models fail at odd single states."""
        rows = self._rows
        if quantity in SaturatedLiquid._fields and quantity not in rows.values:
            rows.values[quantity] = mixed_liquid(
                quantity, self._names, rows.fractions, rows.temperature
            )
        values = rows.values.get(quantity, np.nan * rows.temperature)
        return rows.temperature[np.isfinite(values)], values[np.isfinite(values)]

    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if not self.knows(quantity):
            return np.nan * temperature
        return np.interp(temperature, *self._known(quantity))

    def _source(self, quantity: str) -> Source:
        return sources.POLING if quantity in SaturatedLiquid._fields else sources.COOLPROP

    def knows(self, quantity: str) -> bool:
        kelvin, _ = self._known(quantity)
        return bool(kelvin.size and kelvin[0] <= self._needed[0] and kelvin[-1] >= self._needed[1])

    def bounds(self, quantity: str) -> tuple[Bound, Bound]:
        if not self.knows(quantity):
            return self._bounds
        kelvin, upper = self._known(quantity)[0], self._bounds[1]
        cause = f"{{subject}} is beyond the data for its {quantity}, which stop at {{bound}}"
        fix = f"give {quantity} under [{self.stream}.properties]"
        if kelvin[-1] < upper.temperature:
            upper = Bound(kelvin[-1], cause, fix)
        is_short = kelvin[0] > self._rows.temperature[0]
        return Bound(kelvin[0], cause, fix) if is_short else self._bounds[0], upper

    def lacking(self, quantities: Sequence[str]) -> list[Problem]:
        table = f"{self.stream}.properties"
        return [missing_data(table, q, self._why_not(q)) for q in quantities if not self.knows(q)]

    def _why_not(self, quantity: str) -> str:
        alone = _pure_liquids(quantity, self._names, self._needed)
        gaps = zip(self._names, np.isnan(alone).any(axis=1), strict=True)
        culprits = ", ".join(short_name(name) for name, has_gap in gaps if has_gap)
        return (
            f"the liquid's {quantity.replace('_', ' ')} is mixed from that of its components, and "
            f"CoolProp has none for {culprits} as a liquid at these temperatures"
        )

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        kelvin, values = self._known("enthalpy")
        return np.minimum(np.interp(enthalpy, values, kelvin), self._bounds[1].temperature)

    def interpolated(self) -> "MixtureLiquid":
        return self

    def describe(self) -> Message:
        return message("text.fluid.liquid_mixture", fluid=self.name, source=sources.COOLPROP)


class MixtureVapour(_MixturePhase):
    """The whole `gas` above the dew point, and below it the `rows` of what has not condensed."""

    is_gas = True

    def __init__(self, gas: GasMixture, rows: PhaseRows, lower: Bound) -> None:
        self.stream, self.name = gas.stream, gas.name
        self.pressure = self.state_pressure = gas.state_pressure
        self.is_gas_mixture, self.holds_water = True, gas.holds_water
        self._gas, self._rows, self._state = gas, rows, [gas.state_pressure]
        self._above: LibraryFluid = gas
        dew, upper = gas.bounds("enthalpy")
        self._dew, self._bounds = dew.temperature, (lower, upper)

    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        if np.all(temperature >= self._dew):
            return self._above.at(quantity, temperature)
        rows = self._rows
        if quantity not in rows.values:
            rows.values[quantity] = self._gas.with_fractions(
                rows.fractions, quantity, rows.temperature
            )
        below = np.interp(temperature, rows.temperature, rows.values[quantity])
        return np.where(temperature < self._dew, below, self._above.at(quantity, temperature))[()]

    def _source(self, quantity: str) -> Source:
        return SOURCES.get(quantity, sources.COOLPROP)

    def knows(self, quantity: str) -> bool:
        return self._gas.knows(quantity)

    def lacking(self, quantities: Sequence[str]) -> list[Problem]:
        return self._gas.lacking(quantities)

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        """Above the dew point only: below it, the curve tells the stream's temperature."""
        return self._above.temperature_at(enthalpy)

    def temperature_within(self, enthalpy: Magnitude, span: Magnitude) -> Magnitude:
        return self._above.temperature_within(enthalpy, span)

    def interpolated(self) -> "MixtureVapour":
        twin = copy.copy(self)
        twin._above = self._gas.interpolated()
        return twin

    def work_out(
        self, calc: Calculation, temperature: Value, quantities: Sequence[str]
    ) -> dict[str, Value]:
        if np.all(temperature.magnitude >= self._dew):
            return self._gas.work_out(calc, temperature, quantities)
        return {}

    def describe(self) -> Message:
        return self._gas.describe()


class BlendPhase(_MixturePhase):
    """A phase of a pseudo-pure blend, which keeps its saturated properties through the glide."""

    def __init__(self, phase: LibraryFluid, pressure: Value, far_end: float) -> None:
        self.stream, self.name, self.is_gas = phase.stream, phase.name, phase.is_gas
        self.pressure = self.state_pressure = pressure
        self._phase, self._state = phase, [pressure]
        lower, upper = phase.bounds("enthalpy")
        if self.is_gas:
            self._bounds = (Bound(far_end, lower.cause, lower.fix), upper)
        else:
            self._bounds = (lower, Bound(far_end, upper.cause, upper.fix))

    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        return self._phase.at(quantity, temperature)

    def temperature_at(self, enthalpy: Magnitude) -> Magnitude:
        return self._phase.temperature_at(enthalpy)

    def temperature_within(self, enthalpy: Magnitude, span: Magnitude) -> Magnitude:
        return self._phase.temperature_within(enthalpy, span)

    def interpolated(self) -> "BlendPhase":
        twin = copy.copy(self)
        twin._phase = self._phase.interpolated()
        return twin

    def describe(self) -> Message:
        return self._phase.describe()
