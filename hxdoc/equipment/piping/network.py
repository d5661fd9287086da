"""Sections in series and side by side."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.record import Severity
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.piping import ducts, expansion, fittings
from hxdoc.equipment.piping.branches import shares_of
from hxdoc.equipment.piping.other_design import Characteristic
from hxdoc.equipment.piping.tables import Numbered, Piping, SectionTable
from hxdoc.methods import basics, piping, practice, sources

_BALANCED = (0.995, 1.005)
# In turbulent flow, either limit moves the pressure drop by a tenth or a little more.
_ALIKE = {"density": ("same_fluid", 0.9, 1.1), "viscosity": ("same_viscosity", 0.5, 2.0)}


def free_trial(calc: Calculation) -> Calculation:
    """For another flow, at which an audit's claimed values do not hold."""
    return calc.trial(replace(calc.options, stand_ins={}))


@dataclass(frozen=True)
class Network:
    """`others` holds the sections that are other designs, by number.

    `expands` marks the candidates in which a gas is followed as it expands.
    """

    design: Piping
    density: Value
    viscosity: Value
    is_gas: bool
    others: Mapping[int, Characteristic]
    expands: Magnitude = np.False_

    @property
    def may_expand(self) -> bool:
        """Whether the size of the drop decides it."""
        stream = self.design.stream
        has_pressure = bool(stream.pressure or (stream.says_saturated and not stream.properties))
        return self.is_gas and has_pressure and self.design.piping.expansion is None

    def for_flow(self, calc: Calculation, flow: Magnitude) -> "Network":
        """The network to use at this mass flow: a gas expands if it loses much, or is very fast."""
        if not self.may_expand:
            return self
        trial = free_trial(calc)
        change = self._drop(trial, Value("", flow, measures.MASS_FLOW), None).magnitude
        for number, section in enumerate(self.design.section, start=1):
            if section.is_duct:
                velocity = trial[f"section.{number}.velocity"].magnitude
                change = np.maximum(change, self.density.magnitude * velocity**2)
        limit = practice.LARGEST_GAS_DROP * calc[expansion.PRESSURE].magnitude
        calc.note_borders(Value("pressure_drop", change, measures.PRESSURE_DIFFERENCE), [limit])
        return replace(self, expands=np.asarray(change > limit)[()])

    def fastest(self, calc: Calculation, at: str) -> Magnitude:
        """The highest velocity in a section that has been worked."""
        velocity, at_outlet = calc[f"{at}.velocity"], calc.get(f"{at}.outlet_velocity")
        return np.where(self.expands, (at_outlet or velocity).magnitude, velocity.magnitude)

    def drop(self, calc: Calculation, flow: Value) -> Value:
        """Works all sections, and gives `pressure_drop`."""
        if not np.any(self.expands):
            return self._drop(calc, flow, None)
        calc.when(~self.expands, lambda: self._drop(calc, flow, None))
        calc.when(self.expands, lambda: self._drop(calc, flow, calc[expansion.PRESSURE]))
        return calc["pressure_drop"]

    def _drop(self, calc: Calculation, flow: Value, inlet: Value | None) -> Value:
        """`inlet` is the pressure of a gas that expands, here and below."""
        parts: list[Value] = []
        branch_numbers = itertools.count(1)
        for stage in self.design.stages:
            if None in stage:
                parts += self._in_series(calc, stage[None], flow, inlet)
            else:
                parts.append(self._side_by_side(calc, stage, flow, inlet, branch_numbers))
            if inlet:
                last, _ = next(iter(stage.values()))[-1]
                inlet = calc[f"section.{last}.outlet_pressure"]
        calc.section("losses", "total")
        return ducts.total_drop(calc, "pressure_drop", parts)

    def _in_series(
        self, calc: Calculation, sections: Sequence[Numbered], flow: Value, inlet: Value | None
    ) -> list[Value]:
        drops = []
        for number, section in sections:
            at = f"section.{number}"
            name = f"{at}.unexpanded_drop" if inlet else f"{at}.pressure_drop"
            drop = self._section(calc, name, number, section, flow)
            if inlet:
                inlet = expansion.expanded(calc, at, section, drop, inlet, self.density)
            if section.is_duct or section.bank:
                velocity = f"{at}.outlet_velocity" if inlet else f"{at}.velocity"
                self._check_velocity(calc, at, section, velocity)
            drops.append(calc[f"{at}.pressure_drop"])
        return drops

    def _section(
        self, calc: Calculation, name: str, number: int, section: SectionTable, flow: Value
    ) -> Value:
        at, rho = f"section.{number}", self.density
        if trace := calc.trace:
            key = "section.named_section" if section.name else f"section.{at}"
            title = trace.catalog.text(key, n=number, name=section.name)
            trace.titled_section(trace.catalog.text("chapter.losses"), title, topic="losses")
        if section.parallel:
            flow = calc.apply(piping.SHARED_FLOW, f"{at}.mass_flow", m=flow, n=f"{at}.parallel")
        if section.design:
            return self._other_design(calc, name, number, flow)
        if section.loss:
            stated = {"dp0": f"{at}.loss", "V0": f"{at}.at_flow"}
            return calc.apply(piping.STATED_DROP, name, m=flow, rho=rho, **stated)
        if section.kind in ("kv", "cv"):
            return fittings.valve_drop(calc, name, at, section.kind, flow, rho, self.viscosity)
        if section.bank:
            return ducts.bank_drop(calc, name, at, section.bank, flow, rho)
        return ducts.total_drop(calc, name, ducts.duct_losses(calc, number, self.design, flow, rho))

    def _check_velocity(
        self, calc: Calculation, at: str, section: SectionTable, velocity: str
    ) -> None:
        if f"{at}.max_velocity" in calc:
            calc.check(f"{at}.velocity", velocity, at_most=f"{at}.max_velocity")
            return
        _, usual = practice.GAS_VELOCITY if self.is_gas else practice.LIQUID_IN_DUCT
        calc.assume("assumption.velocities", source=sources.SINNOTT)
        # The smallest bore was asked for, and `max_velocity` would widen it.
        severity: Severity = "note" if section.is_open else "warn"
        calc.check(f"{at}.usual_velocity", velocity, at_most=usual, severity=severity)

    def _other_design(self, calc: Calculation, name: str, number: int, flow: Value) -> Value:
        at, other = f"section.{number}", self.others[number]
        if calc.trace:
            calc.assume(f"assumption.other_{'design' if other.static is None else 'circuit'}")
            refusal = other.refusal_at(float(flow.magnitude))
            calc.require(
                not refusal,
                f"{at}.design",
                lambda: (
                    f"at {flow} that design is impossible, on account of its {refusal}",
                    "run it at this flow as an off-design variant to see why",
                ),
            )
        self._compare_fluids(calc, at, other)
        drop = calc.found(
            name,
            other.drop_at(flow.magnitude),
            measures.PRESSURE_DIFFERENCE,
            "look-up",
            [flow],
            sentence="other_design",
        )
        if other.allowed_drop:
            calc.check(f"{at}.own_limit", drop, at_most=other.allowed_drop, severity="warn")
        if not all(name in calc for name in other.static or ()):
            calc.warn(f"{at}.static_rise", drop)
        return drop

    def _compare_fluids(self, calc: Calculation, at: str, other: Characteristic) -> None:
        for name, ours in (("density", self.density), ("viscosity", self.viscosity)):
            theirs = calc.found(
                f"{at}.other_{name}", other.properties[name], ours.measure, "look-up"
            )
            ratio = calc.apply(basics.RATIO, f"{at}.{name}_ratio", a=theirs, b=ours)
            check, least, most = _ALIKE[name]
            calc.check(f"{at}.{check}", ratio, at_least=least, at_most=most, severity="warn")

    def _side_by_side(
        self,
        calc: Calculation,
        branches: Mapping[str | None, Sequence[Numbered]],
        flow: Value,
        inlet: Value | None,
        numbers: Iterator[int],
    ) -> Value:
        calc.section("losses", "split")
        flows = {}
        for name, share in zip(
            branches, self._shares(calc, list(branches.values()), flow, inlet), strict=True
        ):
            number = next(numbers)
            calc.say("text.branch", number=number, name=name)
            magnitude = share * flow.magnitude
            flows[number] = calc.found(
                f"branch.{number}.mass_flow", magnitude, measures.MASS_FLOW, "root", [flow]
            )
        parts = [
            self._in_series(calc, sections, own, inlet)
            for sections, own in zip(branches.values(), flows.values(), strict=True)
        ]
        calc.section("losses", "rejoined")
        drops = {
            number: ducts.total_drop(calc, f"branch.{number}.pressure_drop", each)
            for number, each in zip(flows, parts, strict=True)
        }
        (_, first), *others = drops.items()
        for number, drop in others:
            ratio = calc.apply(basics.RATIO, f"branch.{number}.balance", a=drop, b=first)
            calc.check(ratio.name, ratio, at_least=_BALANCED[0], at_most=_BALANCED[1])
        return first

    def _shares(
        self,
        calc: Calculation,
        branches: Sequence[Sequence[Numbered]],
        flow: Value,
        inlet: Value | None,
    ) -> list[Magnitude]:
        def drops_at(shares: Sequence[Magnitude]) -> list[Magnitude]:
            drops = []
            for sections, share in zip(branches, shares, strict=True):
                own, trial = (
                    Value(flow.name, share * flow.magnitude, flow.measure),
                    free_trial(calc),
                )
                drop = sum(each.magnitude for each in self._in_series(trial, sections, own, inlet))
                if inlet:  # a branch that chokes must hand flow to the others
                    drop = np.where(np.isnan(drop), inlet.magnitude, drop)[()]
                drops.append(drop)
            return drops

        return shares_of(drops_at, len(branches))
