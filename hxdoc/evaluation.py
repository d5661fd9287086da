"""From a design file to its record."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path

import hxdoc
from hxdoc.calc import record
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Catalog, load_catalog
from hxdoc.calc.formula import Source
from hxdoc.calc.options import Options
from hxdoc.calc.outline import as_variant, outline
from hxdoc.calc.recommendation import recommend
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.design.document import Design
from hxdoc.design.files import Files
from hxdoc.design.reader import DesignFile
from hxdoc.equipment.kinds import KINDS, SCHEMAS
from hxdoc.errors import DesignError, Problem
from hxdoc.own import audit
from hxdoc.own.steps import work_own_steps
from hxdoc.own.writing import written_chapters
from hxdoc.study.chapters import run_with_studies
from hxdoc.uncertainty.propagation import add_uncertainties

_CALCULATING_LIBRARIES = ("CoolProp", "fluids", "numpy", "pint", "sympy")
_version = cache(version)


def read_design(
    path: Path,
    overrides: Sequence[str] = (),
    content: bytes | None = None,
    files: Files | None = None,
) -> DesignFile:
    return DesignFile(path, SCHEMAS, overrides, content, files)


def run_untraced(design: Design, overrides: Mapping[str, Magnitude] | None = None) -> Calculation:
    """One variant with no trace; `overrides` may put arrays in place of its inputs."""
    return _run(design, Calculation(overrides=overrides))


def _run(design: Design, calc: Calculation) -> Calculation:
    run_with_studies(design, calc)
    work_own_steps(calc, design)
    return calc


def catalog_of(design: Design) -> Catalog:
    """The words of a variant's kind, in the language and the units of its report."""
    return load_catalog(design.document.language, design.kind, design.document.units)


def _trace_again(first: Calculation, design: Design) -> Trace:
    """A design that differs a little from that of `first`, with the decisions made there."""
    trace = Trace(catalog_of(design))
    calc = Calculation(trace, options=Options(decisions=first.decisions))
    run_with_studies(design, calc, draws=False)
    work_own_steps(calc, design)
    return trace


def with_balance_judged(design: Design, calc: Calculation) -> Calculation:
    """`calc` itself, or a traced run if it has a measured heat balance to judge."""
    if design.reference or not any(name.endswith(".balance_gap") for name in calc.values):
        return calc
    again = _run(design, Calculation(Trace(catalog_of(design))))
    add_uncertainties(again, design, partial(_trace_again, again), {})
    return again


def _trace_variants(file: DesignFile, with_remedies: bool) -> dict[str, Trace]:
    traces = {name: Trace(catalog_of(design)) for name, design in file.variants.items()}
    calcs = {name: Calculation(trace) for name, trace in traces.items()}

    def for_each_variant(work: Callable[[str, Design], object]) -> None:
        problems: list[tuple[str, Problem]] = []
        failed: list[Design] = []
        for name, design in sorted(file.variants.items(), key=lambda item: bool(item[1].reference)):
            try:
                if not any(design.reference is each for each in failed):
                    work(name, design)
            except DesignError as error:
                problems += [(name, problem) for problem in error.problems]
                failed.append(design)
        if problems:
            raise file.error(problems)

    def add_own(name: str, design: Design) -> None:
        work_own_steps(calcs[name], design, symbols)
        audit.audit(calcs[name], traces[name], design, partial(_run, design))
        add_uncertainties(calcs[name], design, partial(_trace_again, calcs[name]), traces)

    for_each_variant(lambda name, design: run_with_studies(design, calcs[name]))
    symbols = {result.symbol for trace in traces.values() for result in trace.results.values()}
    for_each_variant(add_own)
    checks = (check for trace in traces.values() for check in trace.checks)
    if with_remedies and any(check.status == "fail" and not check.is_claim for check in checks):
        from hxdoc.study.remedies.mending import add_remedies

        add_remedies(file, calcs)
    return traces


def calculate(file: DesignFile, *, with_remedies: bool = True) -> record.Record:
    """The whole record. One without its remedies is quicker, but does not verify."""
    first = next(iter(file.variants.values()))
    document = first.document
    catalog = load_catalog(document.language, file.kind, document.units)
    traces = _trace_variants(file, with_remedies)
    chapters = outline(traces, catalog, written_chapters(file, traces))
    variants = [as_variant(name, trace) for name, trace in traces.items()]
    is_mixed = file.kind == record.MIXED
    comparison = None
    if is_mixed:
        from hxdoc.study.comparison import compare_kinds

        for variant in variants:
            variant.kind = file.variants[variant.name].kind
        comparison = compare_kinds(variants, file.variants, catalog)
    costs = {name: KINDS[design.kind].costs for name, design in file.variants.items()}
    sources = {
        key: each for trace in traces.values() for key, each in trace.wording.sources.items()
    }
    title = document.title or catalog.text(f"kind.{file.kind}")
    return record.Record(
        verdict=record.worst([variant.verdict for variant in variants]),
        kind=file.kind,
        document=record.Document(
            **document.model_dump(warnings=False, exclude={"logo"})
            | {"title": title, "logo": document.logo and document.logo.typed}
            | {"detail": "brief" if document.detail == "brief" else None}
        ),
        design=record.Provenance(
            file=file.path.name,
            sha256=hashlib.sha256(file.content).hexdigest(),
            overrides=file.overrides,
            files={
                name: hashlib.sha256(content).hexdigest()
                for name, content in sorted(file.files.read_so_far.items())
            },
        ),
        software={"hxdoc": hxdoc.__version__}
        | {name: _version(name) for name in _CALCULATING_LIBRARIES},
        variants=variants,
        chapters=chapters,
        recommendation=recommend(variants, costs, catalog),
        comparison=comparison,
        audit=audit.terms_of(first, catalog) if any(each.claims for each in variants) else None,
        references=[
            _reference(source, catalog)
            for source in sorted(sources.values(), key=lambda source: source.citation)
        ],
    )


def _reference(source: Source, catalog: Catalog) -> record.Reference:
    citation, caveat = catalog.reference(source.key, source.citation, source.caveat)
    return record.Reference(key=source.key, citation=citation, caveat=caveat)
