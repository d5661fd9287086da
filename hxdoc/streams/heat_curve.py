"""A stream's heat curve: its temperature against the heat that it has exchanged.

The state of a stream is its enthalpy. Each kind of curve says how that is written in a report,
and the balance, the zones and the segments ask nothing else of a stream.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import balance, basics
from hxdoc.methods.exchange import COLD_OUTLET, HOT_OUTLET
from hxdoc.properties.saturation import Saturation, saturated
from hxdoc.streams.exchange import DUTY
from hxdoc.streams.stream import Stream

_PHASE_IN = {
    "desuperheating": "vapour",
    "superheating": "vapour",
    "subcooling": "liquid",
    "preheating": "liquid",
}


class Change(NamedTuple):
    """The enthalpy that a kilogram gives up or gains, as one of the forms in `methods.balance`."""

    form: str
    operands: dict[str, Operand]


class Stretch(NamedTuple):
    """The stream between two breakpoints. A stream that has none has no `heat` of its own."""

    stream: Stream
    heat: Value | None = None


@dataclass(frozen=True)
class HeatCurve(ABC):
    stream: Stream

    is_straight = True

    def prepare(self, calc: Calculation) -> None:
        """Refuses given ends that cannot be, and finds what needs no unknown."""
        stream = self.stream
        for end in (stream.inlet, stream.outlet):
            if end in calc:
                stream.fluid.require_temperature(calc, calc[end], "enthalpy")
        if not all(end in calc for end in stream.ends):
            return
        warmer, cooler = (calc[end] for end in stream.ends)
        calc.require(
            warmer.magnitude > cooler.magnitude,
            stream.outlet,
            lambda: (
                f"the {stream.name} stream must {'cool down' if stream.is_hot else 'warm up'}, but "
                f"it enters at {calc[stream.inlet]} and leaves at {calc[stream.outlet]}",
                "check whether inlet and outlet, or hot and cold, are swapped",
            ),
        )

    @abstractmethod
    def change(self, calc: Calculation) -> Change:
        """Between the two ends, which are known."""

    def find_end(self, calc: Calculation, end: str, heat: str) -> None:
        """The temperature that lies `heat` away from the other end."""
        self._find_end(calc, end, self.unscaled(calc, heat))

    def _find_end(self, calc: Calculation, end: str, heat: str) -> None:
        raise NotImplementedError

    def unscaled(self, calc: Calculation, heat: str) -> str:
        """The name of what the stream's own properties count for this heat."""
        if self.stream.heat_factor not in calc:
            return heat
        name = f"{self.stream.name}.duty"
        return calc.apply(balance.UNSCALED_HEAT, name, Q=heat, x=self.stream.heat_factor).name

    def partway(self, calc: Calculation, near: str, part: Value, whole: Value) -> Value:
        """The temperature at a zone's border, `part` of the `whole` heat from the end `near`."""
        return calc[near]

    def stretches(self, calc: Calculation) -> list[Stretch]:
        """From the inlet on, cut at the breakpoints."""
        return [Stretch(self.stream)]

    def temperature(self, calc: Calculation, share: Magnitude, span: Magnitude) -> Magnitude:
        """Untraced, in one stretch, where `share` of its heat has passed; also beyond its ends.

        No temperature that matters lies outside those in `span`.
        """
        inlet, outlet = self._ends(calc)
        return inlet + (outlet - inlet) * share

    def share_at(self, calc: Calculation, kelvin: Magnitude) -> Magnitude:
        """The inverse of `temperature`."""
        inlet, outlet = self._ends(calc)
        return (kelvin - inlet) / (outlet - inlet)

    def _ends(self, calc: Calculation) -> tuple[Magnitude, Magnitude]:
        return calc[self.stream.inlet].magnitude, calc[self.stream.outlet].magnitude

    def _other_end(self, end: str) -> str:
        return self.stream.outlet if end == self.stream.inlet else self.stream.inlet


def heat_curve(stream: Stream) -> HeatCurve:
    """The curve of a stream, or of its stand-in."""
    if stream.saturation:
        return _Saturated(stream, stream.saturation)
    if stream.lacks_specific_heat and not stream.zone:
        return _Implied(stream, f"{stream.name}.implied_specific_heat")
    if specific_heat := stream.fluid.constant("specific_heat"):
        return _Straight(stream, specific_heat)
    return _Bent(stream)


@dataclass(frozen=True)
class _Straight(HeatCurve):
    specific_heat: Operand

    def change(self, calc: Calculation) -> Change:
        warmer, cooler = self.stream.ends
        return Change(
            balance.BY_SPECIFIC_HEAT, {"cp": self.specific_heat, "T1": warmer, "T2": cooler}
        )

    def _find_end(self, calc: Calculation, end: str, heat: str) -> None:
        warmer, cooler = self.stream.ends
        operands: dict[str, Operand] = {"Q": heat, "m": self.stream.flow, "cp": self.specific_heat}
        if end == warmer:
            calc.apply(balance.WARMER_END, warmer, T2=cooler, **operands)
        else:
            found = calc.apply(balance.COOLER_END, cooler, T1=warmer, **operands)
            self.stream.fluid.require_temperature(calc, found, "enthalpy")

    def partway(self, calc: Calculation, near: str, part: Value, whole: Value) -> Value:
        name, far = f"{self.stream.name}.boundary", self._other_end(near)
        return calc.apply(balance.PARTWAY, name, T1=near, T2=far, Qz=part, Q=whole)


class _Implied(_Straight):
    """Known only by its two ends, so that its outlet moves in proportion to the duty."""

    def _find_end(self, calc: Calculation, end: str, heat: str) -> None:
        stream = self.stream
        formula = HOT_OUTLET if stream.is_hot else COLD_OUTLET
        calc.apply(formula, end, T1=stream.inlet, Q=DUTY, C=f"{stream.name}.capacity_rate")


class _Bent(HeatCurve):
    is_straight = False

    def _enthalpy_name(self, end: str) -> str:
        if end.endswith(".saturation_temperature"):
            return f"{self.stream.name}.{_PHASE_IN[self.stream.zone]}_enthalpy"
        return f"{end}_enthalpy"

    def _look_up(self, calc: Calculation, end: str) -> Value:
        return self.stream.fluid.look_up(calc, "enthalpy", self._enthalpy_name(end), calc[end])

    def change(self, calc: Calculation) -> Change:
        found = {end: self._look_up(calc, end) for end in (self.stream.inlet, self.stream.outlet)}
        warmer, cooler = self.stream.ends
        return Change(balance.BY_ENTHALPY, {"i1": found[warmer], "i2": found[cooler]})

    def _find_end(self, calc: Calculation, end: str, heat: str) -> None:
        known, name = self._look_up(calc, self._other_end(end)), self._enthalpy_name(end)
        if end == self.stream.ends[0]:
            enthalpy = calc.apply(
                balance.WARMER_ENTHALPY, name, i2=known, Q=heat, m=self.stream.flow
            )
        else:
            enthalpy = calc.apply(
                balance.COOLER_ENTHALPY, name, i1=known, Q=heat, m=self.stream.flow
            )
        self.stream.fluid.look_up_temperature(calc, end, enthalpy)

    def partway(self, calc: Calculation, near: str, part: Value, whole: Value) -> Value:
        name = f"{self.stream.name}.boundary"
        enthalpy = calc.apply(
            balance.PARTWAY.giving(measures.SPECIFIC_ENERGY),
            self._enthalpy_name(name),
            T1=self._enthalpy_name(near),
            T2=self._enthalpy_name(self._other_end(near)),
            Qz=part,
            Q=whole,
        )
        return self.stream.fluid.look_up_temperature(calc, name, enthalpy)

    def _enthalpies(self, calc: Calculation) -> list[Magnitude]:
        return [self.stream.fluid.at("enthalpy", end) for end in self._ends(calc)]

    def temperature(self, calc: Calculation, share: Magnitude, span: Magnitude) -> Magnitude:
        first, last = self._enthalpies(calc)
        return self.stream.fluid.temperature_within(first + (last - first) * share, span)

    def share_at(self, calc: Calculation, kelvin: Magnitude) -> Magnitude:
        first, last = self._enthalpies(calc)
        with np.errstate(all="ignore"):
            return (self.stream.fluid.at("enthalpy", kelvin) - first) / (last - first)


@dataclass(frozen=True)
class _Saturated(HeatCurve):
    """A pure fluid that changes phase wholly, and may enter or leave away from saturation."""

    state: Saturation

    def prepare(self, calc: Calculation) -> None:
        stream = self.stream
        if stream.is_zoned:
            for zone in filter(_PHASE_IN.__contains__, stream.zones):
                self._sensible_heat(calc, zone)
            heats = {zone: self._heat_in(calc, zone) for zone in stream.zones}
            total = basics.total(tuple(heats), measures.SPECIFIC_ENERGY)
            calc.apply(total, f"{stream.name}.specific_duty", **heats)

    def _sensible_heat(self, calc: Calculation, zone: str) -> None:
        within, phase = self._stand_in(zone), _PHASE_IN[zone]
        change = heat_curve(within)
        if change.is_straight:
            form, operands = change.change(calc)
        else:
            end = self.stream.ends[0 if phase == "vapour" else 1]
            at_end = within.fluid.look_up(calc, "enthalpy", f"{end}_enthalpy", calc[end])
            name = f"{within.name}.{phase}_enthalpy"
            on_the_line = saturated(calc, self.state, within.fluid, "enthalpy", name)
            warmer, cooler = (at_end, on_the_line) if phase == "vapour" else (on_the_line, at_end)
            form, operands = balance.BY_ENTHALPY, {"i1": warmer, "i2": cooler}
        calc.apply(balance.heat_per_kilogram(form), f"{within.name}.{phase}_heat", **operands)

    def _heat_in(self, calc: Calculation, zone: str) -> Value:
        if zone in _PHASE_IN:
            return calc[f"{self.stream.name}.{_PHASE_IN[zone]}_heat"]
        return self.state.latent_heat

    def change(self, calc: Calculation) -> Change:
        whole = calc.get(f"{self.stream.name}.specific_duty") or self.state.latent_heat
        return Change(balance.AS_ONE_HEAT, {"q": whole})

    def stretches(self, calc: Calculation) -> list[Stretch]:
        stream = self.stream
        if not stream.is_zoned:
            return [Stretch(stream)]
        stand_ins = {zone: self._stand_in(zone) for zone in stream.zones}
        for zone in stream.zones:
            if (film := f"zones.{zone}.film_coefficient") in calc:
                stand_ins[zone] = replace(stand_ins[zone], film=film)
        vapour = stand_ins.get("desuperheating")
        # A film that is given for the zone is the user's word on its wall.
        if vapour and not vapour.film and "zones.condensing.overall_coefficient" not in calc:
            stand_ins[vapour.zone] = replace(vapour, condensate=stand_ins["condensing"])
        return [Stretch(each, self._heat_in(calc, zone)) for zone, each in stand_ins.items()]

    def _stand_in(self, zone: str) -> Stream:
        stream, on_the_line = self.stream, self.state.temperature.name
        if zone not in _PHASE_IN:
            return replace(stream, inlet=on_the_line, outlet=on_the_line, zones=(zone,), zone=zone)
        is_first = zone == stream.zones[0]
        return replace(
            stream,
            fluid=self.state.vapour if _PHASE_IN[zone] == "vapour" else stream.fluid,
            inlet=stream.inlet if is_first else on_the_line,
            outlet=on_the_line if is_first else stream.outlet,
            film=None,
            saturation=None,
            zones=(),
            zone=zone,
        )
