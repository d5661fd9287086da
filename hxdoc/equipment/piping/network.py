"""Sections in series and side by side."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.piping import ducts
from hxdoc.equipment.piping.other_design import Characteristic
from hxdoc.equipment.piping.tables import Numbered, Piping, SectionTable
from hxdoc.methods import basics, piping, practice, sources

_MOST_PASSES, _TOLERANCE = 80, 1e-10
_BALANCED = (0.995, 1.005)
# In turbulent flow, either limit moves the pressure drop by a tenth or a little more.
_ALIKE = {"density": ("same_fluid", 0.9, 1.1), "viscosity": ("same_viscosity", 0.5, 2.0)}


def free_trial(calc: Calculation) -> Calculation:
    """For another flow, at which an audit's claimed values do not hold."""
    return calc.trial(replace(calc.options, stand_ins={}))


@dataclass(frozen=True)
class Network:
    """`others` holds the sections that are other designs, by number."""

    design: Piping
    density: Value
    viscosity: Value
    is_gas: bool
    others: Mapping[int, Characteristic]

    def drop(self, calc: Calculation, flow: Value) -> Value:
        parts: list[Value] = []
        branch_numbers = itertools.count(1)
        for stage in self.design.stages:
            if None in stage:
                parts += self._in_series(calc, stage[None], flow)
            else:
                parts.append(self._side_by_side(calc, stage, flow, branch_numbers))
        calc.section("losses", "total")
        return ducts.total_drop(calc, "pressure_drop", parts)

    def _in_series(
        self, calc: Calculation, sections: Sequence[Numbered], flow: Value
    ) -> list[Value]:
        return [self._section(calc, number, section, flow) for number, section in sections]

    def _section(self, calc: Calculation, number: int, section: SectionTable, flow: Value) -> Value:
        at, rho = f"section.{number}", self.density
        if trace := calc.trace:
            key = "section.named_section" if section.name else f"section.{at}"
            title = trace.catalog.text(key, n=number, name=section.name)
            trace.titled_section(trace.catalog.text("chapter.losses"), title)
        if section.parallel:
            flow = calc.apply(piping.SHARED_FLOW, f"{at}.mass_flow", m=flow, n=f"{at}.parallel")
        if section.design:
            return self._other_design(calc, number, flow)
        if section.loss:
            stated = {"dp0": f"{at}.loss", "V0": f"{at}.at_flow"}
            return calc.apply(piping.STATED_DROP, f"{at}.pressure_drop", m=flow, rho=rho, **stated)
        if section.bank:
            drop = ducts.bank_drop(calc, number, section.bank, flow, rho)
        else:
            drop = ducts.duct_drop(calc, number, section, self.design.piping.friction, flow, rho)
        self._check_velocity(calc, at)
        return drop

    def _check_velocity(self, calc: Calculation, at: str) -> None:
        velocity = f"{at}.velocity"
        if f"{at}.max_velocity" in calc:
            calc.check(velocity, velocity, at_most=f"{at}.max_velocity")
        else:
            _, usual = practice.GAS_VELOCITY if self.is_gas else practice.LIQUID_IN_DUCT
            calc.assume("assumption.velocities", source=sources.SINNOTT)
            calc.check(f"{at}.usual_velocity", velocity, at_most=usual, severity="warn")

    def _other_design(self, calc: Calculation, number: int, flow: Value) -> Value:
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
            f"{at}.pressure_drop",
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
        numbers: Iterator[int],
    ) -> Value:
        calc.section("losses", "split")
        flows = {}
        for name, share in zip(
            branches, self._shares(calc, list(branches.values()), flow), strict=True
        ):
            number = next(numbers)
            calc.say("text.branch", number=number, name=name)
            magnitude = share * flow.magnitude
            flows[number] = calc.found(
                f"branch.{number}.mass_flow", magnitude, measures.MASS_FLOW, "root", [flow]
            )
        parts = [
            self._in_series(calc, *pair)
            for pair in zip(branches.values(), flows.values(), strict=True)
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
        self, calc: Calculation, branches: Sequence[Sequence[Numbered]], flow: Value
    ) -> list[Magnitude]:
        """Takes each loss as the square of its flow, and corrects until that no longer matters."""
        shares: list[Magnitude] = [1 / len(branches)] * len(branches)
        for _ in range(_MOST_PASSES):
            ease = []
            for sections, share in zip(branches, shares, strict=True):
                own = Value(flow.name, share * flow.magnitude, flow.measure)
                parts = self._in_series(free_trial(calc), sections, own)
                drop = sum(each.magnitude for each in parts)
                with np.errstate(all="ignore"):
                    ease.append(share / np.sqrt(drop))
            if not all(np.isfinite(each).any() for each in ease):
                break  # a branch is impossible or has no loss, which the traced pass then names
            before, shares = shares, [each / sum(ease) for each in ease]
            if not any(
                np.any(np.abs(new - old) > _TOLERANCE)
                for new, old in zip(shares, before, strict=True)
            ):
                break
        return shares
