"""A variant with the off-design variants that run its unit, which any change of it reaches."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hxdoc.calc import record
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.trace import Trace
from hxdoc.design.reader import DesignFile


class CheckOf(NamedTuple):
    variant: str
    name: str


@dataclass(frozen=True)
class Unit:
    """The traced runs by variant, the one that owns the geometry first."""

    file: DesignFile
    calcs: Mapping[str, Calculation]

    @property
    def owner(self) -> str:
        return next(iter(self.calcs))

    def trace(self, variant: str) -> Trace:
        trace = self.calcs[variant].trace
        assert trace
        return trace

    def checks(self, *statuses: record.Status) -> dict[CheckOf, record.Check]:
        """Those that have one of the statuses, without an audit's claims."""
        return {
            CheckOf(variant, check.name): check
            for variant in self.calcs
            for check in self.trace(variant).checks
            if check.status in statuses and not check.is_claim
        }

    def behind(self, variant: str, names: Iterable[str | float | None]) -> set[str]:
        """These results, and all that they were worked from."""
        inputs = {step.name: step.inputs for step in self.trace(variant).steps}
        found: set[str] = set()
        waiting = [name for name in names if isinstance(name, str)]
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += inputs.get(name, ())
        return found


def units_of(file: DesignFile, calcs: Mapping[str, Calculation]) -> Iterator[Unit]:
    """One for each variant that has a geometry of its own."""
    for owner, design in file.variants.items():
        if not design.reference:
            others = (name for name, each in file.variants.items() if each.reference is design)
            yield Unit(file, {name: calcs[name] for name in (owner, *others)})
