"""Opens a mixture that is a gas: dry, or with water that may condense."""

import math
from dataclasses import replace

from hxdoc.calc import measures
from hxdoc.calc.value import spoken
from hxdoc.methods import mixing, sources
from hxdoc.properties import equilibrium, flash, mixture_curves, pure
from hxdoc.properties.composition import TRACE, WATER, Composition, short_name
from hxdoc.properties.fluid import Bound
from hxdoc.properties.gas_mixing import gas_property
from hxdoc.properties.gas_mixture import GasMixture, component_key
from hxdoc.properties.mixture_curves import TRIPLE_POINT
from hxdoc.properties.mixture_phases import MixtureVapour, data_end
from hxdoc.properties.saturation_line import DEW
from hxdoc.streams.mixture_opener import Mixture, Opener

_IDEAL_UP_TO, _WET_UP_TO = 10e5, 20e5  # Pa
_IDEAL_WITHIN = 0.02  # of the real density
_FAR_BELOW_USE = 200.0  # K: a dew point below this is only estimated
_DENSE_SOURCES = {"dense_viscosity": sources.DEAN_STIEL, "dense_conductivity": sources.STIEL_THODOS}
_SOLUBLE = ("Ammonia", "Methanol", "Ethanol", "Acetone", "HydrogenChloride", "EthyleneOxide")


class GasOpener(Opener):
    """Decides whether the gas is ideal, and how cold it may get."""

    def _is_ideal(self, gas: Composition, lowest: float) -> bool:
        """Up to 10 bar, unless the real density differs where the gas is coldest."""
        pressure = self.pressure.magnitude
        if pressure > _IDEAL_UP_TO:
            return False
        kelvin = max(lowest, min(self.typed_temperatures, default=pure.ROOM_TEMPERATURE))
        if not equilibrium.can_mix(gas.dry.names):
            # Each alone at its partial pressure errs by about y times what it does at the total
            # pressure, so this sum is the mole average of those errors.
            errors = [
                _density_error(Composition((name,), (1.0,)), kelvin, y * pressure)
                for name, y in gas.shares.items()
            ]
            return sum(errors) <= _IDEAL_WITHIN
        return _density_error(gas, kelvin, pressure) <= _IDEAL_WITHIN

    def _gas(self, gas: Composition, lower: Bound, *, is_ideal: bool) -> GasMixture:
        calc, name = self.calc, self.name
        if not is_ideal and not equilibrium.can_mix(gas.dry.names):
            cause = (
                f"at {self.pressure} this gas is not ideal, and CoolProp lacks the data for a pair "
                "of its components"
            )
            raise self._refusal(cause, f"leave out its traces, or {self._by_own_data}")
        table = "vapour_properties" if self.changes_phase else "properties"
        fluid = GasMixture(
            name, self.table.fluid, gas, self.pressure, lower, is_ideal=is_ideal, table=table
        )
        calc.assume(
            f"assumption.{name}.{'ideal' if is_ideal else 'real'}_mixture",
            viscosity=sources.WILKE,
            conductivity=sources.MASON_SAXENA,
            **({} if is_ideal else _DENSE_SOURCES),
        )
        if fluid.left_out and fluid.knows("viscosity"):
            left_out = ", ".join(map(short_name, fluid.left_out))
            calc.assume(f"assumption.{name}.traces_left_out", components=left_out)
        return fluid

    def _dry_dew_point(self, gas: Composition) -> tuple[float, bool]:
        """Where anything but water would condense, and whether that is more than an estimate."""
        partial, dry = (1 - gas.water) * self.pressure.magnitude, gas.dry
        rough = equilibrium.rough_dew_point(dry, partial)
        if rough < _FAR_BELOW_USE and partial <= _IDEAL_UP_TO:
            return rough, False
        if len(dry.names) == 1:
            exact = flash.saturation_temperature(dry.names[0], partial, DEW)
            return (exact, True) if math.isfinite(exact) else (rough, False)
        if not equilibrium.can_mix(dry.names):
            return rough, False
        if found := equilibrium.dew_split(dry, partial):
            return found.temperature, True
        return equilibrium.highest_dew_point(dry, partial) or rough, False

    def _condenses(self, kelvin: float, *, is_exact: bool) -> Bound:
        if not is_exact:
            cause = "{subject} may condense: at {pressure} its dew point is estimated at {bound}"
            return Bound(kelvin, cause, f"keep it warmer than {{bound}}, or {self._by_own_data}")
        # A pipe's stream has one phase throughout.
        phases = '"liquid"' if self.name == "stream" else '"condensing", "boiling" or "liquid"'
        return Bound(
            kelvin,
            "{subject} would not be all gas: at {pressure} its dew point is {bound}",
            f"keep it warmer than {{bound}}; or write phase = {phases}",
        )

    def above_dew_point(self, gas: Composition, dew: float) -> GasMixture:
        """The vapour of a mixture that changes phase, which is never taken as ideal."""
        return self._gas(gas, self._condenses(dew, is_exact=True), is_ideal=False)

    def dry_gas(self, gas: Composition) -> Mixture:
        """It stays a gas, down to its dew point."""
        dew, is_exact = self._dry_dew_point(gas)
        lower = self._condenses(dew, is_exact=is_exact)
        fluid = self._gas(gas, lower, is_ideal=self._is_ideal(gas, dew))
        if is_exact and dew > _FAR_BELOW_USE:
            self._look_up("dew_point", dew, self.pressure, None)
        return Mixture(fluid, None, None, None, gas.critical_pressure, gas.molar_mass)

    def wet_gas(self, gas: Composition, *, is_hot: bool) -> Mixture:
        """A hot one gets a heat curve, along which its water condenses."""
        calc, name = self.calc, self.name
        self._require_wet_gas(gas, is_hot=is_hot)
        pressure = self.pressure
        fraction = component_key(name, WATER, "mole_fraction")
        partial = calc.apply(
            mixing.PARTIAL_PRESSURE, f"{name}.water_pressure", y=fraction, p=pressure
        )
        dew = mixture_curves.water_dew_point(gas.water * pressure.magnitude)
        is_frost = dew <= TRIPLE_POINT
        self._look_up("dew_point", dew, partial, "frost_point" if is_frost else "water_dew_point")
        other, is_exact = self._dry_dew_point(gas)
        if other > max(dew, TRIPLE_POINT) and (is_hot or self.changes_phase):
            cause = "another component would condense before the water, and no such pair is covered"
            raise self._refusal(cause, self._by_own_data)
        lower = Bound(
            dew,
            "{subject} is below its dew point: at {pressure} its water "
            + ("freezes out at {bound}" if is_frost else "condenses at {bound}"),
            "keep it warmer than {bound}, or check its water and its pressure",
        )
        if other > dew:
            lower = self._condenses(other, is_exact=is_exact)
        is_ideal = self._is_ideal(gas, lower.temperature)
        fluid = self._gas(gas, lower, is_ideal=is_ideal)
        if is_hot and "SulfurDioxide" in gas.names and f"{name}.sulfur_trioxide" not in calc:
            calc.note(f"{name}.no_trioxide", f"{name}.dew_point")
        mixture = Mixture(fluid, None, None, None, gas.critical_pressure, gas.molar_mass, True)
        if is_frost and self.changes_phase:
            cause = f"its water would freeze out, at {spoken(dew, measures.TEMPERATURE)}"
            raise self._refusal(cause, "frost is not covered; check the water content", "phase")
        if is_frost or not is_hot:
            return mixture
        coldest = max(TRIPLE_POINT, other)
        curve, rows = mixture_curves.wet_gas_curve(
            gas, pressure.magnitude, coldest, is_ideal=is_ideal
        )
        frost = Bound(
            coldest,
            "{subject} is below {bound}, where its condensate would freeze",
            "keep it warmer; frost is not covered",
        )
        vapour = MixtureVapour(fluid, rows, frost if other <= TRIPLE_POINT else data_end(other))
        water = pure.PureFluid(name, "water", WATER, pressure, "liquid")
        return replace(mixture, curve=curve, liquid=water, vapour=vapour)

    def _require_wet_gas(self, gas: Composition, *, is_hot: bool) -> None:
        is_liquid = getattr(self.table, "phase", None) == "liquid"
        soluble = [name for name in _SOLUBLE if gas.shares.get(name, 0) >= TRACE]
        if is_liquid or soluble or (self.changes_phase and not is_hot):
            cause = "CoolProp's data for liquids that hold water are not sound"
            raise self._refusal(cause, f"name a brine, or {self._by_own_data}")
        if self.saturated:
            raise self._refusal("a wet gas has none", "give pressure", "saturation_temperature")
        if self.pressure.magnitude > _WET_UP_TO:
            limit = spoken(_WET_UP_TO, measures.PRESSURE)
            cause = f"above {limit} a gas holds more water than its vapour pressure tells"
            raise self._refusal(cause, f"leave out a trace of water, or {self._by_own_data}")


def _density_error(gas: Composition, kelvin: float, pressure: float) -> float:
    """Of the ideal gas, as a share of the real density; NaN if there is no such gas."""
    if gas.names == (WATER,):
        real = equilibrium.phase_state(gas.names, gas.fractions, "gas", kelvin, pressure).density
    else:
        real = gas_property(gas.names, gas.fractions, "density", kelvin, pressure, is_ideal=False)
    ideal = gas_property(gas.names, gas.fractions, "density", kelvin, pressure, is_ideal=True)
    return float(abs(ideal / real - 1))
