"""One design at a grid of values of one or two inputs."""

import contextlib
import csv
import io
import itertools
import re
from collections import ChainMap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures, record
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.ordering import merged_order
from hxdoc.calc.trace import Trace
from hxdoc.design.document import Design
from hxdoc.design.files import Files
from hxdoc.design.mistakes import Mistake, suggest_result
from hxdoc.design.numbers import read_number
from hxdoc.design.quantities import Given, read_rounded
from hxdoc.design.reader import DesignFile
from hxdoc.errors import DesignError, Problem
from hxdoc.evaluation import catalog_of, read_design, run_untraced, with_balance_judged
from hxdoc.own.steps import work_own_steps
from hxdoc.study.chapters import run_with_studies

MOST_POINTS = 10_000


class Axis(NamedTuple):
    key: str
    numbers: list[float]
    unit: str

    @property
    def heading(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key


class Column(NamedTuple):
    name: str
    label: str
    unit: str


@dataclass(frozen=True)
class Point:
    """`verdict` is a status or "impossible"; `reason` names the missed checks, or the cause."""

    variant: str
    place: tuple[float, ...]
    verdict: str
    reason: str
    results: dict[str, float]


def read_axis(text: str) -> Axis:
    """`KEY=FROM:TO:STEPS`, where STEPS is the number of values. One unit may serve both ends."""
    key, _, span = (part.strip() for part in text.partition("="))
    parts = [part.strip(" \"'") for part in span.split(":")]
    fix = 'write it as --vary "cold.mass_flow=5 kg/s:15 kg/s:11"'
    if (
        not key
        or len(parts) != 3
        or not re.fullmatch(r"\d{1,9}", parts[2], re.ASCII)
        or not 2 <= int(parts[2]) <= MOST_POINTS
    ):
        raise DesignError(
            Problem(
                f'"{text}" is not KEY=FROM:TO:STEPS, with 2 to {MOST_POINTS} steps',
                fix,
                place="--vary",
            )
        )
    try:
        (first, unit), (last, other) = (read_number(part, None) for part in parts[:2])
        if unit and other and unit != other:
            start, next_up = (
                read_rounded(f"{first + n!r} {unit}", None, None).given for n in (0, 1)
            )
            end = read_rounded(parts[1], start.measure, None).given
            last = first + (end.magnitude - start.magnitude) / (next_up.magnitude - start.magnitude)
    except Mistake as error:
        raise DesignError(Problem(error.problems[0].cause, fix, key, "--vary")) from None
    return Axis(
        key,
        [float(f"{each:.10g}") for each in np.linspace(first, last, int(parts[2]))],
        unit or other,
    )


class Sweep:
    """Each point is read and worked as a design of its own, since a value may change the steps."""

    def __init__(
        self,
        path: Path,
        axes: Sequence[Axis],
        overrides: Sequence[str] = (),
        wanted: Sequence[str] = (),
        files: Files | None = None,
    ) -> None:
        self.axes, self.columns = axes, list[Column]()
        self._path, self._overrides, self._wanted, self._files = path, overrides, wanted, files
        if len({axis.key for axis in axes}) != len(axes) or not 1 <= len(axes) <= 2:
            raise DesignError(
                Problem(
                    "a sweep varies one or two different keys",
                    "give --vary once or twice",
                    place="--vary",
                )
            )
        if np.prod([len(axis.numbers) for axis in axes]) > MOST_POINTS:
            raise DesignError(
                Problem(f"makes more than {MOST_POINTS} points", "use fewer steps", place="--vary")
            )
        self.places = list(itertools.product(*(axis.numbers for axis in axes)))
        self._foreign: dict[str, set[str]] = {}  # by variant, the columns of other kinds
        self.file = self._first_readable()
        self.axes = [self._in_whole_numbers(axis) for axis in axes]
        self.places = list(itertools.product(*(axis.numbers for axis in self.axes)))
        document = next(iter(self.file.variants.values())).document
        self.catalog = load_catalog(document.language, self.file.kind, document.units)

    def _read(self, place: Sequence[float]) -> DesignFile:
        # Written with an exponent, a number means the same under either decimal mark.
        values = (f"{number:.0f}" if number % 1 == 0 else f"{number:.10e}" for number in place)
        settings = [
            f"{axis.key}={value} {axis.unit}" for axis, value in zip(self.axes, values, strict=True)
        ]
        files = (
            Files(self._files.folder, allow_outside=self._files.allow_outside)
            if self._files
            else None
        )
        return read_design(self._path, [*self._overrides, *settings], files=files)

    def _first_readable(self) -> DesignFile:
        errors = []
        for place in self.places:
            try:
                return self._read(place)
            except DesignError as error:
                errors.append(error)
        raise errors[0]

    def _in_whole_numbers(self, axis: Axis) -> Axis:
        """A count takes the nearest ones. Any other axis stays as it is."""
        path = axis.key.split(".")
        for name, design in self.file.variants.items():
            entry: object = design
            for part in path[2:] if path[:2] == ["variants", name] else path:
                entry = getattr(entry, part, None)
            if isinstance(entry, Given) and entry.measure is measures.COUNT:
                return axis._replace(numbers=list(dict.fromkeys(np.round(axis.numbers).tolist())))
        return axis

    def kept_keys(self, variant: str) -> list[str]:
        """The varied keys that an off-design variant states, so that only its unit follows them."""
        design = self.file.variants[variant]
        return [axis.key for axis in self.axes if design.reference and axis.key in design.stated]

    def points_at(self, place: tuple[float, ...]) -> Iterator[Point]:
        for variant in self.file.variant_names:
            try:
                yield self._point(variant, place)
            except _UnknownResultError as error:
                raise error.args[0] from None
            except DesignError as error:
                first = error.problems[0]
                yield Point(
                    variant,
                    place,
                    "impossible",
                    ": ".join(filter(None, (first.key, first.cause))),
                    {},
                )

    def _point(self, variant: str, place: tuple[float, ...]) -> Point:
        design = self._read(place).variants[variant]
        calc = None
        if self.columns:
            with contextlib.suppress(DesignError):
                calc = run_untraced(design)
        wanted = {each.name for each in self.columns} - self._foreign.get(variant, set())
        if calc is None or calc.refused or any(name not in calc for name in wanted):
            # Only a trace knows the main results, has them all, and puts a refusal into words.
            calc, trace = _traced(design)
            self.columns = self.columns or self._columns(variant, trace, place)
        calc = with_balance_judged(design, calc)
        missed = {name: each.severity for name, each in calc.outcomes.items() if each.missed}
        verdict = record.worst(["fail" if each == "fail" else "warn" for each in missed.values()])
        results = {
            name: self.catalog.shown(calc[name].measure).displayed(float(calc[name].magnitude))
            for name, _, _ in self.columns
            if name in calc
        }
        reasons = [name for name in missed if missed[name] == verdict]
        reasons += [f"keeps its own {key}" for key in self.kept_keys(variant)]
        return Point(variant, place, verdict, ", ".join(reasons), results)

    def _columns(self, variant: str, trace: Trace, place: Sequence[float]) -> list[Column]:
        """Those of the first variant that can be calculated, and of each one of another kind."""
        traces = {variant: trace}
        if self.file.kind == record.MIXED:
            for name, design in self._read(place).variants.items():
                with contextlib.suppress(DesignError):
                    traces[name] = traces.get(name) or _traced(design)[1]
        results = dict(ChainMap(*(each.results for each in traces.values())))
        for name in self._wanted:
            if name not in results:
                fix = suggest_result(name, results)
                raise _UnknownResultError(
                    DesignError(Problem("there is no such result", fix, name, "--show"))
                )
        names = self._wanted or merged_order([_main_results(each) for each in traces.values()])
        self._foreign = {name: {*names} - each.results.keys() for name, each in traces.items()}
        return [Column(name, results[name].label, results[name].shown_unit) for name in names]


def _traced(design: Design) -> tuple[Calculation, Trace]:
    calc = Calculation(trace := Trace(catalog_of(design)))
    run_with_studies(design, calc)
    work_own_steps(calc, design)
    return calc, trace


def _main_results(trace: Trace) -> list[str]:
    calculated = {step.name for step in trace.steps}
    return [name for name in trace.headline if name in calculated]


class _UnknownResultError(Exception):
    """Ends the sweep, as an impossible point does not."""


def as_csv(sweep: Sweep, points: Sequence[Point]) -> bytes:
    """A row for each point, in the report's units."""

    def text(cell: str) -> str:
        # A spreadsheet would take such a cell for a formula.
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell

    output = io.StringIO()
    writer = csv.writer(output)
    headings = [f"{name} ({unit})" if unit else name for name, _, unit in sweep.columns]
    writer.writerow(
        map(
            text,
            ["variant", *(axis.heading for axis in sweep.axes), *headings, "verdict", "reason"],
        )
    )
    for point in points:
        results = (
            f"{point.results[name]:.8g}" if name in point.results else ""
            for name, _, _ in sweep.columns
        )
        writer.writerow(
            [text(point.variant), *point.place, *results, point.verdict, text(point.reason)]
        )
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel misreads ° and ²
