"""`hxdoc explain` and `hxdoc diff`."""

import itertools
from collections.abc import Sequence
from pathlib import Path

from hxdoc.calc.record import Record, Result, Step, Variant
from hxdoc.cli.terminal import show
from hxdoc.design.mistakes import nearest
from hxdoc.errors import HxdocError
from hxdoc.review.chain import chain
from hxdoc.review.changes import Change, compare, describe
from hxdoc.review.stored import read_file, stored_record

_HEADINGS = {
    "document": "Document",
    "variant": "Variants",
    "input": "Inputs",
    "method": "Methods",
    "result": "Results",
    "check": "Checks",
}
_ORIGINS = {
    "assumed": "assumed, and confirmed by a later step",
    "root": "found by a search",
    "table": "from a table",
}


def open_record(path: Path, overrides: Sequence[str] = (), allow_outside: bool = False) -> Record:
    """The record of a design file, a record file or a report."""
    if record := stored_record(read_file(path), path):
        if overrides:
            raise HxdocError(f"{path}: --set needs a design file\n  Fix: name the .toml file")
        return record
    from hxdoc.design.files import Files
    from hxdoc.evaluation import calculate, read_design

    return calculate(
        read_design(path, overrides, files=Files(path.parent, allow_outside=allow_outside))
    )


def explain(record: Record, wanted: str | None, only: str | None) -> None:
    """Prints the steps behind the result `wanted`, or else lists the results."""
    variants = [variant for variant in record.variants if only in (None, variant.name)]
    if not variants:
        names = ", ".join(variant.name for variant in record.variants)
        raise HxdocError(f'there is no variant "{only}"\n  Fix: use one of {names}')
    if wanted is None:
        results = {name: each for variant in variants for name, each in variant.results.items()}
        width = max(map(len, results), default=0)
        for name, result in results.items():
            show(f"{name:<{width}}  {result.label}")
        return
    chains = [(each, found) for each in variants if (found := _name_in(each, wanted))]
    if not chains:
        known = sorted({name for variant in variants for name in variant.results})
        fix = nearest(wanted, known) or "leave out the name to list them"
        raise HxdocError(f'there is no result "{wanted}"\n  Fix: {fix}')
    numbers = {tuple(step.number for step in chain(*each)[1]) for each in chains}
    is_shared = len(chains) == len(record.variants) and len(numbers) == 1 and () not in numbers
    for variant, name in chains[:1] if is_shared else chains:
        if len(record.variants) > 1 and not is_shared:
            show(f"Variant {variant.name}", bold=True)
        _show_chain(variant, name)


def _name_in(variant: Variant, wanted: str) -> str | None:
    by_number = {step.number: step.name for step in variant.steps}
    return wanted if wanted in variant.results else by_number.get(wanted.strip("()"))


def _amount(result: Result) -> str:
    return f"{result.shown} {result.shown_unit}".strip()


def _show_chain(variant: Variant, name: str) -> None:
    inputs, steps = chain(variant, name)
    for entry in inputs:
        show(f"{'default' if entry.default else 'given':<9}{entry.name} = {entry.typed}")
    numbers = {step.name: f" ({step.number})" for step in steps}
    for step in steps:
        show()
        show(f"{f'({step.number})':<9}{step.name}: {variant.results[step.name].label}", bold=True)
        for line in _lines(step, variant.results[step.name], numbers):
            show(" " * 9 + line)
    show()


def _lines(step: Step, result: Result, numbers: dict[str, str]) -> list[str]:
    printed = f"{step.printed} {step.printed_unit}".strip()
    ending = " = ".join(dict.fromkeys((printed, _amount(result))))
    origins = [
        ("" if variable == each.name else f"{variable}: ") + each.name + numbers.get(each.name, "")
        for variable, each in step.arguments.items()
    ]
    if step.formula:
        lines = [f"= {step.formula}", f"= {step.substituted}", f"= {ending}"]
    else:
        lines = [f"= {ending}, {_ORIGINS.get(step.origin, step.origin)}"]
    return [*lines, f"with {', '.join(origins)}"] if origins else lines


def diff(old: Record, new: Record) -> bool:
    """Prints the changes, and says whether there are any."""
    changes = compare(old, new)
    for (variant, kind), group in itertools.groupby(
        _in_order(changes), lambda c: (c.variant, c.kind)
    ):
        where = f" of {variant}" if variant and len(new.variants) > 1 else ""
        show(_HEADINGS[kind] + where, bold=True)
        for change in group:
            show(f"  {describe(change)}")
    if old.verdict != new.verdict:
        show(f"Verdict: {old.verdict} → {new.verdict}", bold=True)
    if not changes:
        show("No differences.")
    return bool(changes)


def _in_order(changes: Sequence[Change]) -> list[Change]:
    variants = list(dict.fromkeys([None, *(change.variant for change in changes)]))
    return sorted(changes, key=lambda c: (variants.index(c.variant), list(_HEADINGS).index(c.kind)))
