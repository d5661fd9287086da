"""What a calculation found."""

import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pint
from markupsafe import Markup

from hxdoc.calc import prose, record
from hxdoc.design.reader import DesignFile
from hxdoc.design.spelling import spellings_of
from hxdoc.errors import HxdocError
from hxdoc.report.background import in_background
from hxdoc.report.mathml import mathml
from hxdoc.report.maths import equation_of
from hxdoc.report.notation import number_html, symbol_html


class Step:
    """One quantity with its working. A given one has no `formula` and no `inputs`."""

    def __init__(
        self, name: str, step: record.Step | None, results: Mapping[str, record.Result]
    ) -> None:
        self._step, self._results, self._result = step, results, results[name]
        self.name = name
        self.label = self._result.label
        self.number = step.number if step else ""
        self.formula = step.formula if step else None
        self.substituted = step.substituted if step else None
        self.inputs = tuple(step.inputs) if step else ()

    @property
    def quantity(self) -> "pint.Quantity[Any]":
        return pint.Quantity(self._result.value, self._result.unit)

    @property
    def uncertainty(self) -> "pint.Quantity[Any]":
        """The standard uncertainty, which is zero if no input with ± reaches this quantity."""
        return pint.Quantity(self._result.uncertainty or 0.0, self._result.unit)

    def __repr__(self) -> str:
        amount = f"{' ± '.join(self._result.stated())} {self._result.shown_unit}".strip()
        return " = ".join(filter(None, (self.name, self.formula, self.substituted, amount)))

    def _repr_html_(self) -> str:
        # A given quantity is set as a step with nothing between its symbol and its amount.
        step = self._step or record.Step.model_construct(  # type: ignore[call-arg]
            name=self.name, printed=self._result.shown, printed_unit=self._result.shown_unit
        )
        style = "display:flex;flex-wrap:wrap;align-items:baseline;gap:.5em .3em;margin:.4em 0"
        equation = mathml(equation_of(step, self._results))
        return Markup('<div title="{}" style="{}">{}</div>').format(self.label, style, equation)


@dataclass(frozen=True)
class Remedy:
    """What mends a failed check. `changes` are overrides for `load`; none if nothing was found."""

    text: str
    changes: dict[str, str] = field(hash=False)


@dataclass(frozen=True)
class Check:
    """`status` is "pass", "warn" or "fail". `message` says what was missed.

    Only a failed check has a `remedy`, and an audit's claim has none.
    """

    name: str
    status: str
    message: str | None
    remedy: Remedy | None = field(default=None, repr=False, compare=False)


def _check(source: record.Check) -> Check:
    mend = source.remedy
    remedy = Remedy(prose.plain(mend.text), dict(mend.changes)) if mend else None
    return Check(source.name, source.status, source.message and prose.plain(source.message), remedy)


@dataclass(frozen=True)
class Influence:
    """A row of a budget. `share` is that of the variance, from 0 to 1."""

    sensitivity: "pint.Quantity[Any]"
    contribution: "pint.Quantity[Any]"
    share: float


class Variant(Mapping[str, "pint.Quantity[Any]"]):
    """One variant's quantities by name, in coherent SI."""

    def __init__(self, source: record.Variant) -> None:
        self._source = source
        self._steps = {step.name: step for step in source.steps}
        self.name = source.name
        self.verdict: str = source.verdict
        self.checks = {each.name: _check(each) for each in source.checks}
        self.notes = {each.name: prose.plain(each.message) for each in source.notes or ()}
        # A check that gives a note is still there to be asked for.
        self.checks |= {name: Check(name, "pass", None) for name in self.notes}

    def __getitem__(self, name: str) -> "pint.Quantity[Any]":
        return self.step(name).quantity

    def __iter__(self) -> Iterator[str]:
        return iter(self._source.results)

    def __len__(self) -> int:
        return len(self._source.results)

    def __repr__(self) -> str:
        return f"<Variant {self.name}: {self.verdict}>"

    def step(self, name: str) -> Step:
        if name not in self._source.results:
            nearest = spellings_of(name, self._source.results)
            raise KeyError(f"no result {name!r}" + (f"; try {nearest[0]!r}" if nearest else ""))
        return Step(name, self._steps.get(name), self._source.results)

    def uncertainty(self, name: str) -> "pint.Quantity[Any]":
        """The standard uncertainty of a quantity."""
        return self.step(name).uncertainty

    def budget(self, name: str) -> dict[str, Influence]:
        """By the name of each uncertain input that reaches the quantity, the largest first."""
        unit, result = self[name].units, self._source.results[name]
        inputs = {each.name: each for each in self._source.uncertain_inputs or ()}
        rows = {}
        for source, share in result.shares().items():
            part = pint.Quantity((result.contributions or {})[source], unit)
            spread = pint.Quantity(inputs[source].uncertainty, inputs[source].unit)
            rows[source] = Influence(part / spread, part, share)
        return rows

    @property
    def steps(self) -> list[Step]:
        return [self.step(name) for name in self._steps]

    def _repr_html_(self) -> str:
        row = Markup("<tr><td>{}</td><td>{}</td><td>{} {}</td></tr>")
        rows = Markup("").join(
            row.format(
                each.label,
                symbol_html(each.symbol),
                Markup(" ± ").join(map(number_html, each.stated())),
                each.shown_unit,
            )
            for each in (self._source.results[name] for name in self._source.headline)
        )
        findings = Markup("").join(
            Markup("<li>{}: {}{}</li>").format(
                check.status, check.message, f" {check.remedy.text}" if check.remedy else ""
            )
            for check in self.checks.values()
            if check.message
        )
        findings += Markup("").join(map(Markup("<li>note: {}</li>").format, self.notes.values()))
        table = Markup("<table><caption>{}: {}</caption>{}</table><ul>{}</ul>")
        return table.format(self.name, self.verdict, rows, findings)


class Results:
    """All variants of a calculated design. With only one, `results[name]` reads from it."""

    def __init__(self, source: record.Record, file: DesignFile) -> None:
        self._record, self._file = source, file
        self.verdict: str = source.verdict
        self.variants = {variant.name: Variant(variant) for variant in source.variants}

    def __repr__(self) -> str:
        return f"<Results of {self._file.path.name}: {self.verdict}>"

    def _only(self) -> Variant:
        first, *others = self.variants.values()
        if others:
            raise HxdocError(
                f"this design has the variants {', '.join(self.variants)}\n"
                f"  Fix: choose one, as in results.variants[{first.name!r}]"
            )
        return first

    def __getitem__(self, name: str) -> "pint.Quantity[Any]":
        return self._only()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._only())

    def step(self, name: str) -> Step:
        return self._only().step(name)

    def uncertainty(self, name: str) -> "pint.Quantity[Any]":
        """The standard uncertainty of a quantity."""
        return self._only().uncertainty(name)

    def budget(self, name: str) -> dict[str, Influence]:
        """The sensitivity and the share of each uncertain input."""
        return self._only().budget(name)

    @property
    def checks(self) -> dict[str, Check]:
        return self._only().checks

    @property
    def notes(self) -> dict[str, str]:
        """Advice that changes no verdict, by the name of its check."""
        return self._only().notes

    def to_json(self) -> str:
        """The record."""
        return self._record.to_json()

    def write(
        self,
        folder: str | os.PathLike[str] = "output",
        *,
        xlsx: bool = False,
        docx: bool = False,
        dxf: bool = False,
        datasheet: bool = False,
        templates: str | os.PathLike[str] | None = None,
    ) -> list[Path]:
        """Writes the files that `hxdoc build` would, the PDF first."""
        from hxdoc.report.document import Report
        from hxdoc.report.outputs import report_files, write_report

        own = Path(templates) if templates else None
        report = Report(self._record, files=self._file.files.read_so_far, templates=own)
        if report.warning:
            warnings.warn(report.warning, stacklevel=2)
        with in_background() as background:
            contents = report_files(
                report,
                self._file.content,
                background,
                xlsx=xlsx,
                docx=docx,
                dxf=dxf,
                datasheet=datasheet,
            )
        stem = self._file.path.stem
        files = {Path(folder) / f"{stem}{ending}": each for ending, each in contents.items()}
        write_report(files)
        return list(files)

    def _repr_html_(self) -> str:
        return "".join(variant._repr_html_() for variant in self.variants.values())
