"""Opens a mixture without water that is a liquid, or that boils or condenses."""

import math

from hxdoc.calc import measures
from hxdoc.calc.value import spoken
from hxdoc.errors import DesignError
from hxdoc.methods import sources
from hxdoc.properties import equilibrium, flash, mixture_curves, pure
from hxdoc.properties.composition import Composition, molar_mass
from hxdoc.properties.fluid import Bound
from hxdoc.properties.mixture_curves import Glide
from hxdoc.properties.mixture_phases import BlendPhase, MixtureLiquid, MixtureVapour, data_end
from hxdoc.properties.saturation_line import BUBBLE, DEW, saturation_line
from hxdoc.streams.analysis import one_number
from hxdoc.streams.gas_opener import GasOpener
from hxdoc.streams.mixture_opener import Mixture, Opener

_SAME_TEMPERATURE = 0.5  # K


class GlideOpener(Opener):
    """Finds the dew and the bubble point, and the phases between and beyond them."""

    def _find_pressure(self, dew_pressure: float) -> None:
        """A stated saturation temperature is the dew point."""
        assert self.saturated
        if not math.isfinite(dew_pressure):
            cause = f"CoolProp finds no dew point of this mixture at {self.saturated}"
            fix = "stay well below its critical point"
            raise self._refusal(cause, fix, "saturation_temperature")
        self.calc.found(
            f"{self.name}.pressure",
            dew_pressure,
            measures.PRESSURE,
            "look-up",
            [self.saturated],
            function="saturation_pressure",
            source=sources.COOLPROP,
            sentence="pressure_from_dew_point",
        )

    def _record_glide(self, bubble: float | None, dew: float) -> None:
        if self.saturated and abs(one_number(self.saturated) - dew) >= _SAME_TEMPERATURE:
            cause = f"at {self.pressure} the dew point is {spoken(dew, measures.TEMPERATURE)}"
            fix = "keep one of pressure and saturation_temperature"
            raise self._refusal(cause, fix, "saturation_temperature")
        self._look_up("dew_point", dew, self.pressure, None)
        if bubble is not None:
            self._look_up("bubble_point", bubble, self.pressure, None)

    def _too_near_critical(self) -> DesignError:
        key = "pressure" if self.table.pressure else "saturation_temperature"
        cause = (
            f"at {self.pressure} CoolProp finds no distinct liquid and vapour of this mixture; it "
            "is near or above its critical point, or would freeze"
        )
        return self._refusal(cause, f"check {key}, or {self._by_own_data}", key)

    def pseudo_pure(self, number: str) -> Mixture:
        """A blend that CoolProp has as one fluid, as it changes phase."""
        calc, name = self.calc, self.name
        if self.saturated and f"{name}.pressure" not in calc:
            self._find_pressure(flash.saturation_pressure(number, one_number(self.saturated)))
        pressure = self.pressure
        if not pure.has_both_phases(number, pressure.magnitude):
            raise self._too_near_critical()
        mass = molar_mass(number)
        calc.found(
            f"{name}.molar_mass", mass, measures.MOLAR_MASS, "look-up", source=sources.COOLPROP
        )
        bubble, dew = (
            flash.saturation_temperature(number, pressure.magnitude, end) for end in (BUBBLE, DEW)
        )
        self._record_glide(bubble, dew)
        calc.assume(f"assumption.{name}.pseudo_pure")
        wet = pure.PureFluid(name, self.table.fluid, number, pressure, "liquid")
        dry = pure.PureFluid(name, self.table.fluid, number, pressure, "gas")
        curve = mixture_curves.pseudo_pure_curve(number, pressure.magnitude, wet, dry)
        liquid, vapour = BlendPhase(wet, pressure, dew), BlendPhase(dry, pressure, bubble)
        critical = saturation_line(number).critical_pressure
        return Mixture(liquid, curve, liquid, vapour, critical, mass)

    def _require_two_phases(self, mixture: Composition) -> None:
        if len(mixture.names) == 1:
            fix = f'leave it out, and write fluid = "{mixture.names[0]}"'
            raise self._refusal("has one component only", fix)
        if not equilibrium.can_mix(mixture.names):
            cause = "CoolProp lacks the data for a pair of these components"
            first = "give air as N2, O2 and Ar, or " if "Air" in mixture.names else ""
            raise self._refusal(cause, first + self._by_own_data)

    def _glide(self, mixture: Composition) -> Glide:
        if glide := mixture_curves.mixture_glide(mixture, self.pressure.magnitude):
            return glide
        raise self._too_near_critical()

    def _liquid(
        self, mixture: Composition, glide: Glide, upper: Bound, needed: tuple[float, float]
    ) -> MixtureLiquid:
        self.calc.assume(f"assumption.{self.name}.liquid_mixture", source=sources.POLING)
        return MixtureLiquid(
            self.name, self.table.fluid, mixture.names, self.pressure, glide.liquid, upper, needed
        )

    def is_liquid(self, blend: Composition) -> bool:
        """A named blend has the phase of its known temperature, as a pure refrigerant has."""
        glide = mixture_curves.mixture_glide(blend, self.pressure.magnitude)
        known = next(iter(self.typed_temperatures), pure.ROOM_TEMPERATURE)
        return bool(glide and glide.bubble and known <= glide.bubble)

    def liquid(self, mixture: Composition) -> Mixture:
        """It stays a liquid, up to its bubble point."""
        self._require_two_phases(mixture)
        glide = self._glide(mixture)
        if glide.bubble is None:
            cause = f"at {self.pressure} part of this mixture stays a gas however cold it is"
            raise self._refusal(cause, "check the pressure and the composition", "phase")
        self._look_up("bubble_point", glide.bubble, self.pressure, None)
        other = "gas" if self.name == "stream" else "boiling"
        upper = Bound(
            glide.bubble,
            "{subject} would boil: at {pressure} its bubble point is {bound}",
            f'raise {self.name}.pressure or keep it below {{bound}}; or write phase = "{other}"',
        )
        known = [min(each, glide.bubble) for each in self.typed_temperatures] or [glide.bubble]
        fluid = self._liquid(mixture, glide, upper, (min(known), max(known)))
        return Mixture(fluid, None, None, None, mixture.critical_pressure, mixture.molar_mass)

    def changing_phase(self, mixture: Composition) -> Mixture:
        """With both phases in equilibrium along its glide."""
        self._require_two_phases(mixture)
        if self.saturated and f"{self.name}.pressure" not in self.calc:
            self._find_pressure(equilibrium.dew_pressure(mixture, one_number(self.saturated)))
        glide = self._glide(mixture)
        self._record_glide(glide.bubble, glide.dew)
        coldest = float(glide.vapour.temperature[0])
        gases = GasOpener(self.calc, self.name, self.table, self.changes_phase)
        gas = gases.above_dew_point(mixture, glide.dew)
        vapour = MixtureVapour(gas, glide.vapour, data_end(coldest))
        # A partial condenser needs no data for the cold end of a glide that it never reaches.
        ends = self.typed_temperatures
        reached = min(max(coldest, min(ends)), glide.dew) if len(ends) == 2 else coldest
        liquid = self._liquid(mixture, glide, data_end(glide.dew), (reached, glide.dew))
        critical = mixture.critical_pressure
        return Mixture(liquid, glide.curve, liquid, vapour, critical, mixture.molar_mass)
