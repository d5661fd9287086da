"""Arranges the variants' traces into numbered chapters.

What they share comes once, then each variant, and after the conclusion the appendices.
"""

import itertools
import string
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from hxdoc.calc import framing, record
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.ordering import merged_order
from hxdoc.calc.sharing import Sharing, step_names
from hxdoc.calc.trace import Passage, Trace

_FEWEST_STEPS = 3  # in a chapter of its own
_OTHER_LETTERS = ("summary", "changes", "check_sheet", "results")


@dataclass
class _Draft:
    """A chapter without its numbers. Each passage comes with its variant, or None for all."""

    title: str
    variant: str | None = None
    passages: list[tuple[str | None, Passage]] = field(default_factory=list)
    is_rest_of_variant: bool = False


def outline(
    traces: Mapping[str, Trace], catalog: Catalog, written: Sequence[record.Chapter] = ()
) -> list[record.Chapter]:
    """The chapters in their order, with those `written` by the user. Numbers the traces' steps."""
    sharing = Sharing(traces)
    drafts = _joined([*_common_chapters(sharing), *_variant_chapters(sharing, catalog)])
    main = [_chapter(each, traces) for each in drafts]
    appendices = [_chapter(each, traces) for each in _appendices(sharing, catalog)]
    for chapter in appendices:
        chapter.place = "appendix"
    opening, closing, last = (
        [each for each in written if each.place == place]
        for place in ("introduction", "discussion", "appendix")
    )
    # The report adds the inputs and the assumptions, and later the checks, comparison and audit.
    judging = 1 + (len(traces) > 1) + any(trace.claims for trace in traces.values())
    order = [*opening, None, None, *main, *[None] * judging, *closing]
    numbered = [(str(number), each) for number, each in enumerate(order, start=1) if each]
    numbered += zip(appendix_letters(catalog), appendices + last, strict=False)
    for number, chapter in numbered:
        chapter.number = number
        titled = (section for section in chapter.sections if section.title)
        for position, section in enumerate(titled, start=1):
            section.number = f"{number}.{position}"
    chapters = [chapter for _, chapter in numbered]
    _number_steps(chapters, traces, sharing)
    return chapters


def appendix_letters(catalog: Catalog) -> Iterator[str]:
    """A, B and so on, without those that number the tables of the summary and its like."""
    taken = {catalog.text(f"report.{name}_letter") for name in _OTHER_LETTERS}
    letters = [each for each in string.ascii_uppercase if each not in taken]
    for length in itertools.count(1):
        yield from map("".join, itertools.product(letters, repeat=length))


def _common_chapters(sharing: Sharing) -> Iterator[_Draft]:
    passages = (each for each in sharing.common if not each.is_appendix)
    for title, run in itertools.groupby(passages, lambda passage: passage.chapter):
        yield _Draft(title, None, [(None, each) for each in run])


def _variant_chapters(sharing: Sharing, catalog: Catalog) -> Iterator[_Draft]:
    for name, own in sharing.own.items():
        passages = (each for each in own if not each.is_appendix)
        # A part repeats the titles of the whole, so it gets a chapter of its own.
        runs = itertools.groupby(passages, lambda each: each.chapter if each.is_part else None)
        for position, (part, run) in enumerate(runs):
            rest = list(run)
            title = catalog.text("chapter.variant", name=name)
            if position or part:
                title = catalog.text("chapter.variant_part", name=name, part=rest[0].chapter)
            yield _Draft(title, name, [(name, each) for each in rest], is_rest_of_variant=not part)


def _joined(drafts: list[_Draft]) -> list[_Draft]:
    """A chapter with next to nothing in it becomes sections of the one before, or of the next."""
    joined: list[_Draft] = []
    for draft in drafts:
        before = joined[-1] if joined else None
        if not (before and _is_ours(before)):
            joined.append(draft)
        elif before.variant == draft.variant and (_is_slight(draft) or before.title == draft.title):
            before.passages += draft.passages
        elif before.variant in (None, draft.variant) and _is_slight(before) and _is_ours(draft):
            joined[-1] = replace(draft, passages=before.passages + draft.passages)
        else:
            joined.append(draft)
    return joined


def _is_ours(draft: _Draft) -> bool:
    return all(passage.topic for _, passage in draft.passages)


def _is_slight(draft: _Draft) -> bool:
    blocks = [block for _, passage in draft.passages for block in passage.section.blocks]
    has_more = any(isinstance(each, record.FigureBlock | record.TableBlock) for each in blocks)
    steps = sum(len(record.step_names(block)) for block in blocks)
    return _is_ours(draft) and not has_more and steps < _FEWEST_STEPS


def _appendices(sharing: Sharing, catalog: Catalog) -> list[_Draft]:
    """One for each topic, with the sections of all variants."""
    owned: dict[str | None, list[Passage]] = {None: sharing.common}
    owned.update(sharing.own.items())
    titles = [[each.chapter for each in own if each.is_appendix] for own in owned.values()]
    order = merged_order([list(dict.fromkeys(each)) for each in reversed(titles)])
    drafts = {title: _Draft(title) for title in order}
    for name, passages in owned.items():
        for passage in (each for each in passages if each.is_appendix):
            section = passage.section.model_copy(update={"variant": name})
            if name is not None:
                section.title = catalog.text("chapter.of_variant", name=name, title=section.title)
            drafts[passage.chapter].passages.append((name, passage._replace(section=section)))
    return list(drafts.values())


def _chapter(draft: _Draft, traces: Mapping[str, Trace]) -> record.Chapter:
    sections: list[record.Section] = []
    for _, passage in draft.passages:
        # What an appendix has parted comes together again.
        if passage.topic and sections and sections[-1].title == passage.section.title:
            sections[-1].blocks = sections[-1].blocks + passage.section.blocks
        else:
            sections.append(passage.section.model_copy())
    chapter = record.Chapter(number="", title=draft.title, variant=draft.variant, sections=sections)
    if _is_ours(draft):
        owner = next((name for name, _ in draft.passages if name is not None), next(iter(traces)))
        passages = [passage for name, passage in draft.passages if name in (None, owner)]
        variant = draft.variant if draft.is_rest_of_variant else None
        chapter.method = framing.method_of(passages, traces[owner], variant)
        names = [name for passage in passages for name in step_names(passage.section)]
        chapter.results = framing.results_of(names, traces[owner]) or None
    return chapter


def _number_steps(
    chapters: list[record.Chapter], traces: Mapping[str, Trace], sharing: Sharing
) -> None:
    numbers: dict[tuple[str | None, str], str] = {}
    for chapter in chapters:
        steps = (
            (section.variant or chapter.variant, name)
            for section in chapter.sections
            for name in step_names(section)
        )
        numbers |= {step: f"{chapter.number}.{n}" for n, step in enumerate(steps, start=1)}
    for variant, trace in traces.items():
        for step in trace.steps:
            # A lone step that all share has joined the first variant's chapter.
            home = sharing.homes[variant][step.name], step.name
            step.number = numbers.get(home) or numbers[next(iter(traces)), step.name]


def as_variant(name: str, trace: Trace) -> record.Variant:
    """A trace as the record holds it, without the defaults that nothing used."""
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
        outcome=" ".join(trace.outcome) or None,
        dimensions=[name for name in trace.dimensions if name in results],
        headline=[name for name in trace.headline if name in results],
        compared=[name for name in trace.compared if name in results],
        conclusion=trace.conclusion,
        construction=trace.construction,
        sides=trace.sides,
        claims=trace.claims,
        uncertain_inputs=trace.uncertain or None,
    )
