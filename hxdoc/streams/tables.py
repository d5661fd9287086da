"""The tables that describe a stream."""

from collections.abc import Iterator
from typing import Annotated, Any

from hxdoc.calc import measures as m
from hxdoc.design.fields import (
    Choice,
    Coefficient,
    Curve,
    Flag,
    Measured,
    OverTemperature,
    Reader,
    Table,
    Temperature,
    Velocity,
    key,
)
from hxdoc.design.gas_volumes import AtStandardState, StreamVolume
from hxdoc.design.layers import LEFT_OUT
from hxdoc.design.mistakes import mistake
from hxdoc.design.property_table import OwnProperties
from hxdoc.design.quantities import Given
from hxdoc.errors import Problem
from hxdoc.properties.pure import is_steam
from hxdoc.streams.catalogue_fields import Fouling
from hxdoc.streams.curve_field import HeatCurveField
from hxdoc.streams.fluid_table import NamedFluid
from hxdoc.streams.mixture_table import MixtureKeys
from hxdoc.streams.mixtures import is_mixture

FLOW_KEYS = ("mass_flow", "volume_flow", "molar_flow", "velocity", "face_velocity")
CONDENSING_METHODS = ("nusselt", "shah-2009", "shah-1979")
BOILING_METHODS = ("mostinski", "cooper", "liu-winterton", "gungor-winterton")
FRICTION_METHODS = ("mueller-steinhagen-heck", "friedel")


class PropertiesTable(OwnProperties):
    specific_heat: Annotated[Given | Curve, OverTemperature(m.SPECIFIC_HEAT)] | None = key(
        "Specific heat at constant pressure."
    )
    density: Annotated[Given | Curve, OverTemperature(m.DENSITY)] | None = key("Density.")
    viscosity: Annotated[Given | Curve, OverTemperature(m.VISCOSITY)] | None = key(
        "Dynamic viscosity."
    )
    conductivity: Annotated[Given | Curve, OverTemperature(m.CONDUCTIVITY)] | None = key(
        "Thermal conductivity."
    )


class LiquidPropertiesTable(PropertiesTable):
    latent_heat: Annotated[Given | Curve, OverTemperature(m.SPECIFIC_ENERGY)] | None = key(
        "Heat of condensation or boiling. The other properties are then the liquid's."
    )
    surface_tension: Annotated[Given | Curve, OverTemperature(m.SURFACE_TENSION)] | None = key(
        "For dry-out, a kettle's vapour space and Friedel's drop."
    )
    critical_pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key(
        "For boiling, and for condensing with vapour shear; of a mixture, the mean by moles."
    )
    molar_mass: Annotated[Given, Measured(m.MOLAR_MASS)] | None = key(
        "For a molar flow, a normal volume and Cooper's boiling film."
    )


class _Quality(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Given | str:
        if raw == LEFT_OUT:
            return LEFT_OUT
        given = Measured(m.NUMBER, "not negative", or_percent=True).read(raw, decimal_mark)
        if given.magnitude > 1:
            cause = f'"{given.typed}" is more than the whole stream'
            raise mistake(cause, 'give the vapour\'s share of the mass, as in 0.25 or "25 %"')
        return Given(given.magnitude, m.NUMBER, given.typed)

    def describe(self) -> str:
        return "number from 0 to 1, or percentage"


class FluidTable(NamedFluid):
    reference_temperature: Temperature | None = key(
        "The temperature at which a volume is stated; by default the initial one."
    )
    fouling: Fouling | None = key(
        "Fouling resistance on this fluid's own surface, or its reciprocal; clean if left out."
    )
    film_coefficient: Coefficient | None = key(
        "A known film coefficient, used in place of the correlation."
    )
    properties: LiquidPropertiesTable | None = key("Your own properties, in place of CoolProp's.")

    def idle_reference(self, name: str, volume: str) -> Iterator[Problem]:
        """`name` is this table's, and `volume` the key that a reference state is for."""
        if self.reference_temperature and not self.has(volume):
            cause = f"would be ignored, since no {volume} is given"
            yield Problem(cause, "leave it out", f"{name}.reference_temperature")


class StreamTable(FluidTable, MixtureKeys):
    phase: Annotated[str, Choice("liquid", "gas", "condensing", "boiling")] | None = key(
        "`gas` is needed for the vapour of a fluid that is liquid at room conditions, and for a "
        "gas with your own properties."
    )
    saturation_temperature: Temperature | None = key(
        "Where it condenses or boils; for a CoolProp fluid, in place of `pressure`."
    )
    inlet: Temperature | None = key("Inlet temperature; saturated if the stream changes phase.")
    outlet: Temperature | None = key("Outlet temperature; saturated if the stream changes phase.")
    inlet_quality: Annotated[Given | str, _Quality()] | None = key(
        'Vapour fraction by mass at the inlet; `"?"` has the balance find the inlet\'s state.'
    )
    outlet_quality: Annotated[Given | str, _Quality()] | None = key(
        'Vapour fraction by mass at the outlet; `"?"` has the balance find the outlet\'s state.'
    )
    mass_flow: Annotated[Given, Measured(m.MASS_FLOW, or_percent=True)] | None = key(
        "Mass flow; at off-design, also a percentage of the design's."
    )
    volume_flow: Annotated[Given, StreamVolume()] | None = key(
        "Volume flow, in place of `mass_flow`; of a gas also in Nm³/h, Sm³/h or scfm."
    )
    molar_flow: Annotated[Given, Measured(m.MOLAR_FLOW)] | None = key(
        "Molar flow, in place of `mass_flow`."
    )
    reference_pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key(
        "With `reference_temperature`, the pressure at which the volume flow is stated: "
        "`1 atm` for normal cubic metres."
    )
    heat_curve: HeatCurveField | None = key("Temperature against heat: rows, or a file.")
    duty_governs: Flag | None = key(
        "`true` lets the duty stand where this stream's own balance misses it by up to 10 %."
    )
    vapour_properties: PropertiesTable | None = key("The vapour's, beside the liquid's.")

    @property
    def changes_phase(self) -> bool:
        if self.phase:
            return self.phase in ("condensing", "boiling")
        if self.heat_curve:
            return self.heat_curve.table.has_both_phases
        if self.states_quality:
            return True
        has_latent_heat = self.properties and self.properties.latent_heat
        is_plain_steam = is_steam(self.fluid) and not self.inlet and not self.outlet
        return bool(self.saturation_temperature or has_latent_heat or is_plain_steam)

    @property
    def states_quality(self) -> bool:
        return bool(self.inlet_quality or self.outlet_quality)

    @property
    def asks_for_an_end(self) -> bool:
        return LEFT_OUT in (self.inlet_quality, self.outlet_quality)

    @property
    def open_end(self) -> str:
        """The end of a changing stream that the balance finds, if the other inputs allow it."""
        if self.inlet_quality == LEFT_OUT and not self.inlet:
            return "inlet"
        is_unstated = not self.outlet_quality and self.inlet_quality and not self.heat_curve
        return (
            "outlet" if (is_unstated or self.outlet_quality == LEFT_OUT) and not self.outlet else ""
        )

    @property
    def lacks_saturation(self) -> bool:
        has_state = self.pressure or self.saturation_temperature or self.heat_curve
        return self.changes_phase and not has_state

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        first, *others = [name for name in FLOW_KEYS if getattr(self, name, None)] or [""]
        for name in others:
            yield Problem(f"{first} is given too", "keep one of the two", name)
        has_own_density = (self.properties or self.is_brine) and not self.has_composition
        is_standard = isinstance(self.volume_flow, AtStandardState)
        if self.reference_pressure and has_own_density and not is_standard:
            cause = "the density of this fluid does not follow the pressure in hxdoc"
            yield Problem(cause, "leave it out, and give a gas's mass_flow", "reference_pressure")
        elif self.reference_pressure and not (self.reference_temperature or is_standard):
            fix = 'add it, such as "0 °C" for normal cubic metres'
            yield Problem("reference_pressure needs this key", fix, "reference_temperature")
        if self.heat_curve:
            yield from self._curve_conflicts()
        if self.changes_phase:
            yield from self._phase_change_conflicts(first)
            return
        for name in filter(self.has, ("inlet_quality", "outlet_quality")):
            fix = 'leave it out, or write phase = "condensing" or "boiling"'
            yield Problem("a stream that keeps its phase has no use for it", fix, name)
        if self.saturation_temperature:
            fix = 'leave it out, or write phase = "condensing" or "boiling"'
            yield Problem(f"a {self.phase} stream has no use for it", fix, "saturation_temperature")
        if self.vapour_properties:
            fix = "a gas has its properties under `properties`"
            yield Problem("only a change of phase uses this table", fix, "vapour_properties")
        if first == "face_velocity" and not self.inlet:
            yield Problem("needs the inlet temperature for its density", "add inlet", first)
        if self.volume_flow and not (self.inlet or self.reference_temperature or is_standard):
            fix = "add inlet or reference_temperature, or give mass_flow"
            yield Problem("needs the inlet temperature for its density", fix, "volume_flow")

    def _curve_conflicts(self) -> Iterator[Problem]:
        assert self.heat_curve
        qualities = self.heat_curve.table.quality
        idle = ["saturation_temperature", "composition", "relative_humidity", "concentration"]
        idle = [*filter(self.has, idle)]
        if self.properties and self.properties.latent_heat:
            idle.append("properties.latent_heat")
        for name in idle:
            yield Problem("would be ignored, since heat_curve is given", "leave it out", name)
        for name in ("inlet_quality", "outlet_quality"):
            if qualities is None and isinstance(getattr(self, name), Given):
                fix = "add that column, or give the temperature"
                yield Problem("the heat curve has no vapour fractions", fix, name)
        has_both = self.heat_curve.table.has_both_phases
        if qualities is not None and has_both != self.changes_phase:
            cause = "the vapour fractions of the heat curve say otherwise"
            yield Problem(cause, "leave this key out", "phase")

    def _phase_change_conflicts(self, flow: str) -> Iterator[Problem]:
        is_amount = flow in ("", "mass_flow", "molar_flow")
        if not (is_amount or isinstance(self.volume_flow, AtStandardState)):
            yield Problem("a stream that changes phase has no one density", "give mass_flow", flow)
        if self.is_brine:
            fix = "give its saturation_temperature and its own properties"
            yield Problem("CoolProp's brines are liquid only", fix, "fluid")
        if self.inlet_quality == self.outlet_quality == LEFT_OUT and not (
            self.inlet or self.outlet
        ):
            yield Problem("only one end can be found", "state the inlet", "inlet_quality")
        if self.heat_curve:
            return
        is_supplement = is_mixture(self)
        if self.properties and not self.saturation_temperature and not is_supplement:
            cause = "a change of phase with your own properties needs this key"
            yield Problem(cause, "add it", "saturation_temperature")
        elif self.lacks_saturation and (self.inlet or self.outlet or self.open_end):
            cause = "this key is missing, and is found only for a stream that stays saturated"
            yield Problem(cause, "add pressure or saturation_temperature", "pressure")
        if self.vapour_properties and not (self.properties or is_supplement):
            fix = "add the latent heat under `properties`, or leave both tables to CoolProp"
            yield Problem("the liquid's properties are missing", fix, "vapour_properties")


class LimitedStreamTable(StreamTable):
    allowed_pressure_drop: Annotated[Given, Measured(m.PRESSURE_DIFFERENCE)] | None = key(
        "A larger pressure drop fails; with any nozzles included."
    )
    film_method: Annotated[str, Choice(*CONDENSING_METHODS, *BOILING_METHODS)] | None = key(
        "The correlation for a film that condenses or boils; by default the usual one there."
    )
    friction_method: Annotated[str, Choice(*FRICTION_METHODS)] | None = key(
        "For the friction of both phases in a duct; by default `mueller-steinhagen-heck`."
    )
    min_velocity: Annotated[Given, Measured(m.VELOCITY, "not negative")] | None = key(
        "A lower velocity fails. Without it, a velocity below the customary range warns."
    )
    max_velocity: Velocity | None = key(
        "A higher velocity fails. Without it, a velocity above the customary range warns."
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        for name in filter(self.has, ("film_method", "friction_method")):
            if not (self.changes_phase or self.has_composition):
                yield Problem("only a change of phase uses this key", "leave it out", name)
        yield from self.one_of("film_coefficient", "film_method", required=False)


class Sided(Table):
    side: Annotated[str, Choice("tubes", "shell")] | None = key(
        "Inside the tubes, or outside them. One stream's side implies the other's."
    )


class Paced(Table):
    velocity: Velocity | None = key("Velocity at the mean temperature, in place of a flow.")
