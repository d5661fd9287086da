"""The tables that describe two streams and their task."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from hxdoc.calc import measures as m
from hxdoc.design.document import Design
from hxdoc.design.fields import (
    REQUIRED,
    Choice,
    Coefficient,
    Curve,
    Measured,
    OverTemperature,
    Table,
    Temperature,
    Text,
    Velocity,
    Whole,
    key,
)
from hxdoc.design.property_table import OwnProperties
from hxdoc.design.quantities import Given, Share
from hxdoc.equipment.thermal.cost_tables import CostsTable
from hxdoc.equipment.thermal.fluid_table import NamedFluid
from hxdoc.equipment.thermal.named import Fouling
from hxdoc.errors import Problem
from hxdoc.properties.pure import is_steam

ARRANGEMENTS = (
    "counterflow",
    "parallel",
    "crossflow",
    "crossflow-hot-mixed",
    "crossflow-cold-mixed",
    "crossflow-both-mixed",
    "multipass",
)
FLOW_KEYS = ("mass_flow", "volume_flow", "velocity", "face_velocity")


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


class FluidTable(NamedFluid):
    reference_temperature: Temperature | None = key(
        "The temperature at which a volume is stated; by default the initial one."
    )
    fouling: Fouling | None = key(
        "Fouling resistance on this fluid's own surface; clean if left out."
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


class StreamTable(FluidTable):
    phase: Annotated[str, Choice("liquid", "gas", "condensing", "boiling")] | None = key(
        "`gas` is needed for the vapour of a fluid that is liquid at room conditions, and for a "
        "gas with your own properties."
    )
    saturation_temperature: Temperature | None = key(
        "Where it condenses or boils; for a CoolProp fluid, in place of `pressure`."
    )
    inlet: Temperature | None = key("Inlet temperature; saturated if the stream changes phase.")
    outlet: Temperature | None = key("Outlet temperature; saturated if the stream changes phase.")
    mass_flow: Annotated[Given, Measured(m.MASS_FLOW, or_percent=True)] | None = key(
        "Mass flow; at off-design, also a percentage of the design's."
    )
    volume_flow: Annotated[Given, Measured(m.VOLUME_FLOW)] | None = key(
        "Volume flow, in place of `mass_flow`."
    )
    reference_pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key(
        "With `reference_temperature`, the pressure at which the volume flow is stated: "
        "`1 atm` for normal cubic metres."
    )
    vapour_properties: PropertiesTable | None = key("The vapour's, beside the liquid's.")

    @property
    def changes_phase(self) -> bool:
        if self.phase:
            return self.phase in ("condensing", "boiling")
        has_latent_heat = self.properties and self.properties.latent_heat
        is_plain_steam = is_steam(self.fluid) and not self.inlet and not self.outlet
        return bool(self.saturation_temperature or has_latent_heat or is_plain_steam)

    @property
    def lacks_saturation(self) -> bool:
        return self.changes_phase and not self.pressure and not self.saturation_temperature

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        first, *others = [name for name in FLOW_KEYS if getattr(self, name, None)] or [""]
        for name in others:
            yield Problem(f"{first} is given too", "keep one of the two", name)
        if self.reference_pressure and (self.properties or self.is_brine):
            cause = "the density of this fluid does not follow the pressure in hxdoc"
            yield Problem(cause, "leave it out, and give a gas's mass_flow", "reference_pressure")
        elif self.reference_pressure and not self.reference_temperature:
            fix = 'add it, such as "0 °C" for normal cubic metres'
            yield Problem("reference_pressure needs this key", fix, "reference_temperature")
        if self.changes_phase:
            yield from self._phase_change_conflicts(first)
            return
        if self.saturation_temperature:
            fix = 'leave it out, or write phase = "condensing" or "boiling"'
            yield Problem(f"a {self.phase} stream has no use for it", fix, "saturation_temperature")
        if self.vapour_properties:
            fix = "a gas has its properties under `properties`"
            yield Problem("only a change of phase uses this table", fix, "vapour_properties")
        if first == "face_velocity" and not self.inlet:
            yield Problem("needs the inlet temperature for its density", "add inlet", first)
        if self.volume_flow and not self.inlet and not self.reference_temperature:
            fix = "add inlet or reference_temperature, or give mass_flow"
            yield Problem("needs the inlet temperature for its density", fix, "volume_flow")
        if not self.pressure and not self.properties and not self.is_brine:
            fix = 'add one, such as pressure = "3 bar", or give the fluid\'s own properties'
            yield Problem("CoolProp needs the pressure", fix, "pressure")

    def _phase_change_conflicts(self, flow: str) -> Iterator[Problem]:
        if flow not in ("", "mass_flow"):
            yield Problem("a stream that changes phase has no one density", "give mass_flow", flow)
        if self.is_brine:
            fix = "give its saturation_temperature and its own properties"
            yield Problem("CoolProp's brines are liquid only", fix, "fluid")
        if self.properties and not self.saturation_temperature:
            cause = "a change of phase with your own properties needs this key"
            yield Problem(cause, "add it", "saturation_temperature")
        elif self.lacks_saturation and (self.inlet or self.outlet):
            cause = "this key is missing, and is found only for a stream that stays saturated"
            yield Problem(cause, "add pressure or saturation_temperature", "pressure")
        if self.vapour_properties and not self.properties:
            fix = "add the latent heat under `properties`, or leave both tables to CoolProp"
            yield Problem("the liquid's properties are missing", fix, "vapour_properties")


class LimitedStreamTable(StreamTable):
    allowed_pressure_drop: Annotated[Given, Measured(m.PRESSURE_DIFFERENCE)] | None = key(
        "A larger pressure drop fails; with any nozzles included."
    )
    min_velocity: Annotated[Given, Measured(m.VELOCITY, "not negative")] | None = key(
        "A lower velocity fails. Without it, a velocity below the customary range warns."
    )
    max_velocity: Velocity | None = key(
        "A higher velocity fails. Without it, a velocity above the customary range warns."
    )


class Sided(Table):
    side: Annotated[str, Choice("tubes", "shell")] | None = key(
        "Inside the tubes, or outside them. One stream's side implies the other's."
    )


class Paced(Table):
    velocity: Velocity | None = key("Velocity at the mean temperature, in place of a flow.")


class DutyTable(Table):
    duty: Annotated[Given, Measured(m.POWER)] | None = key("The heat that crosses the wall.")
    arrangement: Annotated[str, Choice("counterflow", "parallel")] = key(
        "How the streams flow past each other.", "counterflow"
    )
    heat_loss: Annotated[Given, Measured(m.POWER, "not negative", or_percent=True)] | None = key(
        "What the outer stream loses to the surroundings, or its share of the hot stream's heat."
    )
    required_margin: Annotated[Given, Measured(m.FRACTION, "not negative")] = key(
        "The least area margin that passes; an unknown is found for exactly this margin.", "0 %"
    )
    min_approach: Annotated[Given, Measured(m.TEMPERATURE_DIFFERENCE)] | None = key(
        "A smaller difference between the streams, anywhere along the surface, fails."
    )

    def conflicts(self) -> Iterator[Problem]:
        if isinstance(self.heat_loss, Share) and self.heat_loss.magnitude >= 1:
            yield Problem("leaves no heat to transfer", "give less than 100 %", "heat_loss")


class ArrangedDutyTable(DutyTable):
    arrangement: Annotated[str, Choice(*ARRANGEMENTS)] = key(
        "How the streams flow past each other.", "counterflow"
    )
    shells: Annotated[Given, Whole(1, 99)] = key("Number of `multipass` shells in series.", 1)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.shells.magnitude > 1 and self.arrangement != "multipass":
            fix = 'write arrangement = "multipass", or leave shells out'
            yield Problem(f"{self.arrangement} has no shells to count", fix, "shells")


class ZoneTable(Table):
    overall_coefficient: Coefficient | None = key("The zone's own overall coefficient.")
    film_coefficient: Coefficient | None = key("In this zone, of the stream that changes phase.")

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("overall_coefficient", "film_coefficient", required=False)


class ZonesTable(Table):
    desuperheating: ZoneTable | None = key("Vapour cooling to saturation.")
    condensing: ZoneTable | None = key("Condensation.")
    subcooling: ZoneTable | None = key("Condensate cooling below saturation.")
    preheating: ZoneTable | None = key("Liquid warming to saturation.")
    boiling: ZoneTable | None = key("Boiling.")
    superheating: ZoneTable | None = key("Vapour warming above saturation.")


class OffDesignTable(Table):
    of: Text = key("The variant whose unit this variant runs at other conditions.", REQUIRED)
    controlling_side: Annotated[str, Choice("hot", "cold")] | None = key(
        "The stream whose flow a given overall coefficient follows; without it, that stays fixed."
    )
    flow_exponent: Annotated[Given, Measured(m.NUMBER, "not negative")] = key(
        "A given coefficient varies with the flow to this power.", 0.8
    )


class TwoStreams(Design):
    """What every kind with a hot and a cold stream has. Each kind narrows the tables."""

    exchanger: DutyTable = key("The task.", {})
    hot: StreamTable = key("The stream that gives off heat.", REQUIRED)
    cold: StreamTable = key("The stream that takes up heat.", REQUIRED)
    zones: ZonesTable | None = key("Coefficients for the zones of a condenser or a boiler.")
    costs: CostsTable | None = key("Prices, for the annual cost and the economic velocity.")
    off_design: OffDesignTable | None = key("Makes a variant another operating point.")

    @property
    def streams(self) -> dict[str, StreamTable]:
        return {"hot": self.hot, "cold": self.cold}

    @property
    def arrangement(self) -> str:
        return self.exchanger.arrangement

    @property
    def outer(self) -> str:
        """The stream outside the tubes; with no sides stated, the hot one."""
        hot, cold = (getattr(table, "side", None) for table in self.streams.values())
        return "cold" if hot == "tubes" or cold == "shell" else "hot"

    @property
    def inner(self) -> str:
        return "hot" if self.outer == "cold" else "cold"

    @classmethod
    def unit_of(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        def without(table: str, *names: str) -> dict[str, Any]:
            entries = data.get(table)
            if not isinstance(entries, dict):
                return {}
            return {table: {name: each for name, each in entries.items() if name not in names}}

        unit = dict(data) | without("exchanger", "duty", "required_margin")
        for name in ("hot", "cold"):
            # A subcooled or superheated outlet is part of the task; any other one follows.
            keeps_outlet = _changes_phase(data.get(name))
            unit |= without(name, *FLOW_KEYS, *(() if keeps_outlet else ("outlet",)))
        return unit

    def conflicts(self) -> Iterator[Problem]:
        for name, wrong in (("hot", "boiling"), ("cold", "condensing")):
            table = self.streams[name]
            if table.phase == wrong:
                fix = "the hot stream can condense and the cold one boil; check for a swap"
                yield Problem(f"the {name} stream cannot be {wrong}", fix, f"{name}.phase")
            if isinstance(table.mass_flow, Share) and not self.off_design:
                fix = "give a flow, or make this variant an off-design one"
                yield Problem("a percentage needs a design flow", fix, f"{name}.mass_flow")
            # An off-design variant inherits the reference state, but not the flow.
            if not self.off_design:
                yield from table.idle_reference(name, "volume_flow")
        if self.off_design:
            yield from self._scaling_conflicts(self.off_design)

    @property
    def can_follow_one_stream(self) -> bool:
        """Whether its one overall coefficient is given or found, and not made of parts."""
        return False

    def _scaling_conflicts(self, table: OffDesignTable) -> Iterator[Problem]:
        has_film = any(s.film_coefficient and not s.changes_phase for s in self.streams.values())
        if table.controlling_side and not self.can_follow_one_stream:
            cause = "only the design's single overall coefficient can follow one stream"
            yield Problem(cause, "leave this key out", "off_design.controlling_side")
        if "flow_exponent" in table.model_fields_set and not (has_film or table.controlling_side):
            cause = "would be ignored, since no given coefficient follows a flow"
            fix = "leave it out" + ", or add controlling_side" * self.can_follow_one_stream
            yield Problem(cause, fix, "off_design.flow_exponent")

    def side_conflicts(self, *, required: bool = True) -> Iterator[Problem]:
        hot, cold = (getattr(table, "side", None) for table in self.streams.values())
        if hot == cold and (hot or required):
            cause = "both streams are on this side" if hot else "this key is missing"
            fix = 'give one stream side = "tubes" and the other side = "shell"'
            yield Problem(cause, fix, "cold.side")


def _changes_phase(raw: Any) -> bool:
    if not isinstance(raw, dict):
        return False
    phase = str(raw.get("phase", "")).strip().lower()
    return phase in ("condensing", "boiling") or "saturation_temperature" in raw
