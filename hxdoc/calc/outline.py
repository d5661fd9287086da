"""Arranges the variants' traces into numbered chapters: shared sections once, then each variant."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from hxdoc.calc import record
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.trace import Passage, Trace

# The inputs and the assumptions come first.
FIRST_CALCULATION_CHAPTER = 3


def outline(
    traces: Mapping[str, Trace], catalog: Catalog, written: Sequence[record.Chapter] = ()
) -> list[record.Chapter]:
    """The chapters of the calculation. Gives the traces' steps their numbers."""
    shared = _shared_passages(list(traces.values()))
    contents: list[tuple[str, str | None, list[Passage]]] = [
        (title, None, list(passages))
        for title, passages in itertools.groupby(shared, lambda passage: passage.chapter)
    ]
    for name, trace in traces.items():
        own = [each for each in trace.passages if each.section.blocks and each not in shared]
        # A part repeats the titles of the whole, so it gets a chapter of its own.
        title = catalog.text("chapter.variant", name=name)
        runs = itertools.groupby(own, lambda passage: passage.chapter if passage.is_part else None)
        for position, (part, run) in enumerate(runs):
            rest = list(run)
            named = catalog.text("chapter.variant_part", name=name, part=rest[0].chapter)
            contents.append((named if position or part else title, name, rest))

    chapters = []
    for number, (title, variant, passages) in enumerate(contents, FIRST_CALCULATION_CHAPTER):
        headings = (f"{number}.{position}" for position in itertools.count(1))
        sections = [
            each.section.model_copy(update={"number": next(headings) if each.section.title else ""})
            for each in passages
        ]
        chapters.append(
            record.Chapter(number=str(number), title=title, variant=variant, sections=sections)
        )
        names = [name for section in sections for name in step_names(section)]
        numbers = {name: f"{number}.{position}" for position, name in enumerate(names, start=1)}
        for trace in traces.values() if variant is None else [traces[variant]]:
            for step in trace.steps:
                step.number = numbers.get(step.name, step.number)
    for number, chapter in enumerate(written, FIRST_CALCULATION_CHAPTER + len(chapters)):
        headings = (f"{number}.{position}" for position in itertools.count(1))
        for section in chapter.sections:
            section.number = next(headings) if section.title else ""
        chapters.append(chapter.model_copy(update={"number": str(number)}))
    return chapters


def step_names(section: record.Section) -> Iterator[str]:
    for block in section.blocks:
        if isinstance(block, record.StepBlock):
            yield block.name
        elif isinstance(block, record.LookupsBlock):
            yield from block.names


def _shared_passages(traces: list[Trace]) -> list[Passage]:
    """The passages that read the same in every variant and rest on nothing that differs."""
    first, *others = traces
    common = {each.name for each in first.inputs if all(each in other.inputs for other in others)}
    shared = []
    for passage in first.passages:
        names = set(step_names(passage.section))
        steps, checks = _steps_and_ranges(first, names)
        rests_on = {name for step in steps for name in step.inputs}
        rests_on |= {check.quantity for check in checks}
        # An assumed or searched value rests on the steps after it, which may differ.
        is_open = any(step.origin in ("assumed", "root") and not step.inputs for step in steps)
        if (
            passage.section.blocks
            and not (is_open and others)
            and rests_on <= common | names
            and all(passage in other.passages for other in others)
            and all(_steps_and_ranges(other, names) == (steps, checks) for other in others)
            and all(
                _terms(other, names | rests_on) == _terms(first, names | rests_on)
                for other in others
            )
        ):
            shared.append(passage)
            common |= names
    return shared


def _terms(trace: Trace, names: set[str]) -> dict[str, tuple[str, str]]:
    """Two kinds may write or call one result differently."""
    found = names & trace.results.keys()
    return {name: (trace.results[name].symbol, trace.results[name].label) for name in found}


def _steps_and_ranges(
    trace: Trace, names: set[str]
) -> tuple[list[record.Step], list[record.Check]]:
    return (
        [step for step in trace.steps if step.name in names],
        [check for check in trace.checks if check.step in names],
    )


def as_variant(name: str, trace: Trace) -> record.Variant:
    inputs = [
        each.model_copy(update={"used": each.si is None or each.name in trace.used})
        for each in trace.inputs
    ]
    unused_defaults = {each.name for each in inputs if each.default and not each.used}
    results = {key: each for key, each in trace.results.items() if key not in unused_defaults}
    return record.Variant(
        name=name,
        off_design_of=trace.off_design_of,
        verdict=record.worst([check.status for check in trace.checks]),
        results=results,
        inputs=[each for each in inputs if each.name not in unused_defaults],
        steps=trace.steps,
        checks=trace.checks,
        notes=trace.notes,
        not_checked=trace.not_checked,
        assumptions=trace.assumptions,
        iterations=trace.iterations,
        task=trace.task,
        headline=[name for name in trace.headline if name in results],
        compared=[name for name in trace.compared if name in results],
        conclusion=trace.conclusion,
        construction=trace.construction,
        sides=trace.sides,
        claims=trace.claims,
        uncertain_inputs=trace.uncertain or None,
    )
