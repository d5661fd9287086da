"""What the page shows of a design while it is typed. These functions run in a lane."""

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from hxdoc.calc import prose, selection
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import Check, Note, PairedRow, Record, Remedy, Result, Variant
from hxdoc.design.layers import LEFT_OUT
from hxdoc.design.reader import DesignFile
from hxdoc.errors import RefusedError
from hxdoc.evaluation import calculate, read_design
from hxdoc.figures.rendering import as_svg
from hxdoc.report import maths, notation
from hxdoc.report.mathml import mathml
from hxdoc.report.summary import sketch_of
from hxdoc.review.chain import chain
from hxdoc.workbench.folder import ReferredFiles

# The figures that show the course of a design, the most telling first.
_PLOTS = ("profile", "heat_curves", "course", "system_curve", "losses")
_GRAVEST_FIRST = ("fail", "warn", "note")


class Job(NamedTuple):
    """The file at `path` as it is being edited, and the variant that is looked at."""

    path: Path
    text: str
    variant: str | None

    def read(self) -> DesignFile:
        """Errors name the file, and not the folder."""
        files = ReferredFiles(self.path.parent)
        return read_design(Path(self.path.name), (), self.text.encode(), files)


@lru_cache(maxsize=1)
def _record(path: Path, text: str) -> Record:
    return calculate(Job(path, text, None).read(), with_remedies=False)


def _shown(job: Job) -> tuple[Record, Variant]:
    record = _record(job.path, job.text)
    named = (each for each in record.variants if each.name == job.variant)
    return record, next(named, record.leading_variant)


def results(job: Job) -> dict[str, Any]:
    """The verdict, the main results of all variants, and what each finds or warns of."""
    _record.cache_clear()  # a file that the design refers to may have changed
    return _results(_record(job.path, job.text))


def results_with_remedies(job: Job) -> dict[str, Any]:
    """They take longer, and so follow the results."""
    return _results(calculate(job.read()))


def _results(record: Record) -> dict[str, Any]:
    mark, variants = load_catalog(record.document.language).decimal_mark, record.variants
    return {
        "verdict": record.verdict,
        "headline": load_catalog("en").text(f"report.verdict.{record.verdict_key()}"),
        "recommendation": record.recommendation and _html(record.recommendation.text, mark),
        "has_drawings": any(variant.construction for variant in variants),
        "leading": record.leading_variant.name,
        "main": [_row(record, each, mark) for each in selection.summary_rows(record, variants)],
        "compared": [
            _row(record, each, mark) for each in selection.listed_rows(record, "compared", variants)
        ],
        "variants": [
            {
                "name": variant.name,
                "verdict": variant.verdict,
                "outcome": _html(variant.outcome or "", mark),
                "findings": _findings(variant, mark),
                "unchecked": [_html(each.label, mark) for each in variant.not_checked],
                "found": _found(variant),
            }
            for variant in variants
        ],
    }


def _html(text: str, mark: str) -> str:
    """Prose without its links and citations, which lead into the report."""
    html = Markup()
    for token in prose.tokens(prose.without_references(text)):
        if token.kind == "symbol":
            html += notation.symbol_html(token.text)
        elif token.kind == "number":
            html += notation.number_html(token.text, mark)
        else:
            html += escape(token.text)
    return str(html)


def _number(result: Result, mark: str) -> str:
    return " ± ".join(notation.number_html(each, mark) for each in result.stated())


def _row(record: Record, row: PairedRow, mark: str) -> dict[str, Any]:
    cells = [
        {"name": name, "html": _number(variant.results[name], mark)}
        if (name := row.names.get(variant.name))
        else None
        for variant in record.variants
    ]
    return {"label": prose.capitalised(row.label), "unit": row.unit, "cells": cells}


def _findings(variant: Variant, mark: str) -> list[dict[str, Any]]:
    def finding(status: str, missed: Check | Note) -> dict[str, Any]:
        remedy = missed.remedy if isinstance(missed, Check) else None
        if missed.name == "search_current":  # its advice would otherwise need the Text tab
            remedy = Remedy(text="Drop the search’s chapter:", changes={"search.outcome": LEFT_OUT})
        return {
            "status": status,
            "html": _html(missed.message or "", mark),
            "remedy": remedy and {"html": _html(remedy.text, mark), "changes": remedy.changes},
        }

    findings = [finding(check.status, check) for check in variant.checks if check.message]
    findings += [finding("note", note) for note in variant.notes or ()]
    return sorted(findings, key=lambda each: _GRAVEST_FIRST.index(each["status"]))


def _found(variant: Variant) -> dict[str, list[str]]:
    """By key, how its value came about, and that value as it could be typed."""
    found = {each.name: ["default", each.typed] for each in variant.inputs if each.default}
    for step in variant.steps:
        result = variant.results[step.name]
        origin = "default" if step.origin in ("constant", "table") else "found"
        found[step.name] = [origin, f"{result.shown} {result.shown_unit}".strip()]
    return found


def pictures(job: Job) -> dict[str, dict[str, str]]:
    """The plot and the drawing of one variant, as SVG."""
    record, variant = _shown(job)
    document = record.document
    catalog = load_catalog(document.language, record.kind_of(variant), document.units)
    blocks = {
        "plot": selection.first_figure(record, variant, _PLOTS),
        "drawing": sketch_of(record, variant, catalog),
    }
    return {
        name: {
            "svg": as_svg(block, catalog, name),
            "html": _html(block.caption, catalog.decimal_mark),
        }
        for name, block in blocks.items()
        if block
    }


def steps(job: Job, name: str) -> list[dict[str, Any]]:
    """The step of that result, and then all that it rests on, back to the inputs."""
    _record.cache_clear()
    record, variant = _shown(job)
    if name not in variant.results:
        raise RefusedError(f"the design no longer has the result {name}", "close this window")
    mark = load_catalog(record.document.language).decimal_mark
    sources = {each.key: each.citation for each in record.references}

    def entry(name: str) -> dict[str, Any]:
        result = variant.results[name]
        amount = f"${result.symbol}$ = {prose.amount(result.shown, result.shown_unit)}"
        return {"name": name, "label": prose.capitalised(result.label), "html": _html(amount, mark)}

    shown = []
    for step in reversed(chain(variant, name)[1]):
        equation = maths.equation_of(step, variant.results)
        shown.append(
            entry(step.name)
            | {
                "number": step.number,
                "sentence": _html(step.text, mark),
                "source": sources.get(step.source or ""),
                "equation": mathml(maths.with_decimal_comma(equation) if mark == "," else equation),
                "inputs": [entry(each) for each in step.inputs],
            }
        )
    return shown or [entry(name)]
