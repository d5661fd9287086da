"""The tables of a piping design file."""

import itertools
import math
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from hxdoc.calc import measures as m
from hxdoc.design.document import Design
from hxdoc.design.fields import (
    REQUIRED,
    Choice,
    Count,
    Curve,
    Flag,
    Length,
    Measured,
    OverTemperature,
    Table,
    Temperature,
    Text,
    Velocity,
    Whole,
    key,
)
from hxdoc.design.gas_volumes import AtStandardState, StreamVolume
from hxdoc.design.mistakes import suggest
from hxdoc.design.property_table import OwnProperties
from hxdoc.design.quantities import Given
from hxdoc.equipment.piping.entries import (
    ROUGHNESS,
    DesignPath,
    MachineCurve,
    OtherDesign,
    OverFlow,
    PipeSeries,
    SurfacePressure,
)
from hxdoc.equipment.piping.fitting_entries import Fitting, Fittings, FlowCoefficient
from hxdoc.errors import Problem
from hxdoc.methods.piping import SMOOTH_LAWS
from hxdoc.methods.piping_fittings import CV, KV
from hxdoc.properties.coolprop import simplified
from hxdoc.properties.pure import is_steam, is_water
from hxdoc.rating.cost_tables import Efficiency
from hxdoc.streams.catalogue_fields import Bore, OrNamed
from hxdoc.streams.mixture_table import MixtureKeys
from hxdoc.streams.pipe_names import Series, read_series

MOST_SECTIONS = 80
Law = Annotated[str, Choice("colebrook", "churchill", *SMOOTH_LAWS, "rough")]
Drop = Annotated[Given, Measured(m.PRESSURE_DIFFERENCE)]
VolumeFlow = Annotated[Given, Measured(m.VOLUME_FLOW)]

_OF_A_DUCT = (
    "length",
    "roughness",
    "friction",
    "fittings",
    "loss_coefficient",
    "equivalent_length",
    "max_velocity",
)
# The key that tells each kind of section, and the other keys that it takes.
_SECTIONS = {
    "design": ("variant", "side"),
    "bank": ("max_velocity",),
    "loss": ("at_flow",),
    "width": ("height", *_OF_A_DUCT),
    "inner_diameter": ("tube_diameter", "tubes", *_OF_A_DUCT),
    "kv": (),
    "cv": (),
}
_PHASES = {"liquid": "liquid", "gas": "gas", "saturated liquid": "liquid"}
_PHASES |= {"saturated vapour": "gas", "saturated vapor": "gas"}
_SATURATED_NAMES = ("saturated", "syta", "nasytena", "nasycena")
_NEEDED = {"loss": ["at_flow"], "width": ["height", "length"], "inner_diameter": ["length"]}


class FlowPropertiesTable(OwnProperties):
    density: Annotated[Given | Curve, OverTemperature(m.DENSITY)] | None = key(
        "A constant, rows, or a column of `file`."
    )
    viscosity: Annotated[Given | Curve, OverTemperature(m.VISCOSITY)] | None = key(
        "The dynamic one, or in cSt the kinematic one: a constant, rows, or a column of `file`."
    )
    molar_mass: Annotated[Given, Measured(m.MOLAR_MASS)] | None = key(
        "For a molar flow or a normal volume."
    )


class PipedStreamTable(MixtureKeys):
    temperature: Temperature | None = key(
        "At which the properties are taken. Steam without it is saturated."
    )
    phase: Annotated[str, Choice(*_PHASES)] | None = key(
        "As for an exchanger's stream. A saturated one needs its pressure or its temperature."
    )
    mass_flow: Annotated[Given, Measured(m.MASS_FLOW)] | None = key(
        "By default, what `pump.curve` gives, or what the fall and the vessels drive."
    )
    volume_flow: Annotated[Given, StreamVolume()] | None = key(
        "At this temperature and pressure, or of a gas in Nm³/h, Sm³/h or scfm; in place of "
        "`mass_flow`."
    )
    molar_flow: Annotated[Given, Measured(m.MOLAR_FLOW)] | None = key("In place of `mass_flow`.")
    reference_temperature: Temperature | None = key("Of a normal or standard volume, if unusual.")
    reference_pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key("Likewise.")
    properties: FlowPropertiesTable | None = key("Your own properties, in place of CoolProp's.")

    @property
    def one_phase(self) -> str | None:
        """The phase as "liquid" or "gas", if it is stated."""
        return _PHASES.get(self.phase or "")

    @property
    def says_saturated(self) -> bool:
        return simplified(self.phase or self.fluid).startswith(_SATURATED_NAMES)

    @property
    def is_steam(self) -> bool:
        if self.properties or self.one_phase == "liquid":
            return False
        return is_steam(self.fluid) or (self.one_phase == "gas" and is_water(self.fluid))

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if not self.temperature:
            if self.properties or not (self.says_saturated or self.is_steam):
                yield Problem("this key is missing", "add it", "temperature")
            elif not self.pressure:
                yield Problem("this key is missing", "add it", "pressure")
        for pair in itertools.combinations(("mass_flow", "volume_flow", "molar_flow"), 2):
            yield from self.one_of(*pair, required=False)
        for name in filter(self.has, ("reference_temperature", "reference_pressure")):
            if not isinstance(self.volume_flow, AtStandardState):
                fix = "leave it out, or give volume_flow in Nm³/h, Sm³/h or scfm"
                yield Problem("is only for a normal or standard volume", fix, name)


class CircuitTable(Table):
    friction: Law = key("The law of the Darcy friction factor in turbulent flow.", "colebrook")
    lift: Annotated[Given, Measured(m.LONG_LENGTH, "any")] | None = key(
        "Height of the outlet over the inlet; none in a closed loop."
    )
    pressure_difference: Annotated[Given, Measured(m.PRESSURE_DIFFERENCE, "any")] | None = key(
        "Pressure of the outlet vessel less that of the inlet vessel."
    )
    ambient_density: Annotated[Given, Measured(m.DENSITY, "not negative")] | None = key(
        "Of the air that the lift passes through; by default 1.204 kg/m³ round a gas."
    )
    allowed_pressure_drop: Drop | None = key(
        "A limit on `pressure_drop`, from which a flow or a bore that is left out can be found."
    )
    standard: Annotated[Series, PipeSeries()] | None = key(
        "The series from which a bore that is left out is taken; by default `DN`."
    )
    expansion: Flag | None = key(
        "Whether a gas expands along the line; by default, "
        "if its drop or ρu² is over 10 % of its pressure."
    )


class BankTable(Table):
    layout: Annotated[str, Choice("staggered", "in-line")] = key("Of the tubes.", REQUIRED)
    rows: Count = key("Rows of tubes along the flow.", REQUIRED)
    tube_diameter: Length = key("Outside diameter.", REQUIRED)
    transverse_pitch: Length = key("Across the flow.", REQUIRED)
    longitudinal_pitch: Length = key("From row to row.", REQUIRED)
    face_area: Annotated[Given, Measured(m.AREA)] = key("Of the empty duct.", REQUIRED)
    angle: Annotated[Given, Measured(m.ANGLE)] = key("Between flow and tubes, 10° to 90°.", "90°")
    method: Annotated[str, Choice("jakob", "mikheev")] = key(
        "`mikheev` only if staggered.", "jakob"
    )

    def conflicts(self) -> Iterator[Problem]:
        if not 10 <= round(math.degrees(self.angle.magnitude), 6) <= 90:
            yield Problem(f"{self.angle.typed} is beyond the table", "give 10° to 90°", "angle")
        if (self.method, self.layout) == ("mikheev", "in-line"):
            yield Problem(
                "its in-line form gives several times the true loss", "use jakob", "method"
            )


class SectionTable(Table):
    name: Text | None = key("For the headings and the chart.")
    parallel: Count | None = key("Equal lines side by side, which share the flow.")
    branch: Text | None = key(
        "Neighbouring sections with this key lie side by side; those of one name follow each other."
    )
    group: Text | None = key("Tells apart two sets of branches that follow each other directly.")
    inner_diameter: Bore | None = key(
        "Bore of a round pipe, or of the pipe round an annulus. If left out, it is found."
    )
    tube_diameter: Length | None = key("Outside diameter of the tubes that lie along the pipe.")
    tubes: Count = key("Their number: one makes an annulus, more a bundle.", 1)
    width: Length | None = key("Of a rectangular duct.")
    height: Length | None = key("Of a rectangular duct.")
    length: Annotated[Given, Measured(m.LONG_LENGTH, "not negative")] | None = key("Of the duct.")
    roughness: (
        Annotated[
            Given, OrNamed(Measured(m.LENGTH, "not negative"), ROUGHNESS, r"^\s*[a-z]", "material")
        ]
        | None
    ) = key("By default that of commercial steel, or of plastic if the pipe's name says so.")
    friction: Law | None = key("In place of `piping.friction`.")
    fittings: Annotated[tuple[Fitting, ...], Fittings()] | None = key("Valves, bends and the like.")
    loss_coefficient: Annotated[Given, Measured(m.NUMBER, "not negative")] | None = key(
        "A further one, on this section's velocity."
    )
    equivalent_length: Annotated[Given, Measured(m.LONG_LENGTH, "not negative")] | None = key(
        "Of further fittings, as a length of this duct."
    )
    max_velocity: Velocity | None = key("In place of the customary limit, which only warns.")
    bank: BankTable | None = key("A bank of plain tubes in cross or oblique flow.")
    loss: Drop | None = key("A known loss, such as a filter's.")
    at_flow: VolumeFlow | None = key("The flow at which `loss` holds.")
    kv: Annotated[Given, FlowCoefficient(KV)] | None = key("A valve, by its flow at 1 bar.")
    cv: Annotated[Given, FlowCoefficient(CV)] | None = key("A valve, by its flow at 1 psi.")
    design: Annotated[OtherDesign, DesignPath()] | None = key(
        "An exchanger, or another piping design."
    )
    variant: Text | None = key("Its variant, if it has several.")
    side: Annotated[str, Choice("tubes", "shell", "hot", "cold")] | None = key(
        "The exchanger's side or stream."
    )

    @property
    def kind(self) -> str | None:
        is_pipe = self.length and not (self.height or self.tube_diameter)
        return next(filter(self.has, _SECTIONS), "inner_diameter" if is_pipe else None)

    @property
    def is_duct(self) -> bool:
        return self.kind in ("width", "inner_diameter")

    @property
    def is_open(self) -> bool:
        """Whether it is a round pipe whose bore is to be found."""
        return self.kind == "inner_diameter" and not self.inner_diameter

    def conflicts(self) -> Iterator[Problem]:
        if not (kind := self.kind):
            yield Problem("nothing says what this section is", f"add one of {', '.join(_SECTIONS)}")
            return
        fitting = {"name", "parallel", "branch", "group", kind, *_SECTIONS[kind]}
        for name in sorted(self.model_fields_set - fitting):
            yield Problem(f"does not go with {kind}", "give it a section of its own", name)
        for name in _NEEDED.get(kind, []):
            if not self.has(name):
                yield Problem("this key is missing", f"add it beside {kind}", name)
        for name, needed in (("tubes", "tube_diameter"), ("group", "branch")):
            if name in self.model_fields_set and not self.has(needed):
                yield Problem("this key is missing", f"add it beside {name}", needed)
        if self.design:
            names = self.design.file.variant_names
            if self.variant not in names and (self.variant or len(names) > 1):
                cause = f"{self.design.typed} has the variants {', '.join(names)}"
                yield Problem(cause, suggest(self.variant or "", names), "variant")


class PumpTable(Table):
    type: Annotated[str, Choice("pump", "fan")] | None = key("By default a fan for a gas.")
    efficiency: Annotated[Given, Efficiency()] | None = key("Needed for the shaft power.")
    curve: Annotated[MachineCurve, OverFlow()] | None = key("Interpolated linearly.")
    npsh_required: Annotated[Given, Measured(m.LONG_LENGTH)] | None = key(
        "The maker's, at this flow; held against what `[suction]` leaves."
    )


class SuctionTable(Table):
    pressure: Annotated[Given | str, SurfacePressure()] = key(
        "On the liquid's surface: `1 atm` in an open tank, `saturated` where it boils.", REQUIRED
    )
    level: Annotated[Given, Measured(m.LONG_LENGTH, "any")] = key(
        "Height of that surface over the pump's inlet; negative if the pump lifts.", REQUIRED
    )
    sections: Annotated[Given, Whole(0)] | None = key(
        "How many of the sections lie before the pump; needed if there are several."
    )
    vapour_pressure: Annotated[Given, Measured(m.PRESSURE, "not negative")] | None = key(
        "Needed for own properties, oils and mixtures."
    )
    margin: Annotated[Given, Measured(m.LONG_LENGTH, "not negative")] | None = key(
        "The least margin over `pump.npsh_required`, in place of 0.5 m, which only warns."
    )


Numbered = tuple[int, SectionTable]


class Piping(Design):
    stream: PipedStreamTable = key("What flows.", REQUIRED)
    piping: CircuitTable = key("The circuit as a whole.", {})
    section: Annotated[list[SectionTable], Field(max_length=MOST_SECTIONS)] = key(
        "The sections, in the order of the flow.", []
    )
    pump: PumpTable = key("The pump or fan.", {})
    suction: SuctionTable | None = key("The vessel that the pump draws from, for the NPSH.")

    @property
    def has_flow(self) -> bool:
        return bool(self.stream.mass_flow or self.stream.volume_flow or self.stream.molar_flow)

    @property
    def has_machine(self) -> bool:
        return bool(self.pump.model_fields_set or self.suction)

    @property
    def open_sections(self) -> list[int]:
        """The numbers of the sections whose bore is to be found."""
        return [number for number, each in enumerate(self.section, start=1) if each.is_open]

    @property
    def series(self) -> Series:
        return self.piping.standard or read_series("DN")

    @property
    def is_driven(self) -> bool:
        """Whether the fall and the vessels, with no machine, settle the flow or the bore."""
        if self.has_machine or (self.has_flow and not self.open_sections):
            return False
        static = [each for each in (self.piping.lift, self.piping.pressure_difference) if each]
        if any(each.magnitude < 0 for each in static):
            return True
        # A lift drives a hot gas. Otherwise the calculation says that nothing drives the flow.
        return bool(static) and not (self.piping.allowed_pressure_drop or self._limits_velocity)

    @property
    def _limits_velocity(self) -> bool:
        return any(each.is_open and each.max_velocity for each in self.section)

    @property
    def suction_path(self) -> list[int]:
        """The sections before the pump; of branches side by side, those of the first."""
        assert self.suction
        count = self.suction.sections.magnitude if self.suction.sections else len(self.section)
        firsts = (next(iter(stage.values())) for stage in self.stages)
        return [number for sections in firsts for number, _ in sections if number <= count]

    @property
    def stages(self) -> list[dict[str | None, list[Numbered]]]:
        """What the stream meets in turn: sections by their branch, or None on the main line."""
        stages = []
        numbered = enumerate(self.section, start=1)
        for _, run in itertools.groupby(
            numbered, lambda each: (each[1].branch is None, each[1].group)
        ):
            branches: dict[str | None, list[Numbered]] = {}
            for number, section in run:
                branches.setdefault(section.branch, []).append((number, section))
            stages.append(branches)
        return stages

    def conflicts(self) -> Iterator[Problem]:
        if not self.section:
            yield Problem("the circuit has no section", "add [[section]]", "section")
        yield from self._unknown_conflicts()
        yield from self._suction_conflicts()
        for stage in self.stages:
            (name, sections), *others = stage.items()
            if name is not None and not others:
                fix = "put the other branch's sections right after it, or leave the key out"
                yield Problem("has no branch beside it", fix, f"section.{sections[0][0]}.branch")

    def _unknown_conflicts(self) -> Iterator[Problem]:
        has_budget = self.pump.curve or self.is_driven or self.piping.allowed_pressure_drop
        if self.open_sections:
            bore = f"section.{self.open_sections[0]}.inner_diameter"
            if not self.has_flow:
                yield Problem("the flow is missing too", "give the flow or the bore", bore)
            elif not (has_budget or self._limits_velocity):
                fix = (
                    "add it; or have it found from max_velocity, piping.allowed_pressure_drop, "
                    "pump.curve or, with no pump, a fall (a negative piping.lift)"
                )
                yield Problem("this key is missing", fix, bore)
        elif not (self.has_flow or has_budget):
            fix = (
                "add mass_flow or volume_flow; or have it found from pump.curve, "
                "piping.allowed_pressure_drop or, with no pump, a fall (a negative piping.lift)"
            )
            yield Problem("this key is missing", fix, "stream.mass_flow")

    def _suction_conflicts(self) -> Iterator[Problem]:
        if not self.suction:
            if self.pump.npsh_required:
                fix = "add [suction] with the pressure and the level in the vessel"
                yield Problem("pump.npsh_required needs this table", fix, "suction")
            return
        if self.suction.margin and not self.pump.npsh_required:
            yield Problem("this key is missing", "add it for suction.margin", "pump.npsh_required")
        key_name, total = "suction.sections", len(self.section)
        if not self.suction.sections:
            if total > 1:
                fix = "add the number of sections that lie before the pump"
                yield Problem("this key is missing", fix, key_name)
            return
        count = self.suction.sections.magnitude
        if count > total:
            yield Problem(f"the circuit has only {total}", "count those before the pump", key_name)
        for stage in self.stages:
            numbers = [number for each in stage.values() for number, _ in each]
            if None not in stage and min(numbers) <= count < max(numbers):
                fix = "count all of their sections, or none"
                yield Problem("the pump would stand among branches", fix, key_name)
