"""Whether the attached design, calculated today, gives the record."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import hxdoc
from hxdoc.archive.findings import Finding
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import CLAIMED, Record, Variant
from hxdoc.design.files import Files
from hxdoc.errors import DesignError
from hxdoc.evaluation import calculate, read_design
from hxdoc.review import statements
from hxdoc.review.changes import Change, are_same, compare, describe, paired_variants
from hxdoc.review.stored import Attached


def design_finding(record: Record, attached: Attached) -> Finding:
    """This version must give the very record. Another may differ in results, never in inputs."""
    design, referred = attached.files.get(attached.design or ""), attached.referred()
    if design is None and attached.is_reprint:
        return Finding("design", "unknown", "this is a reprint of a record without its design")
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in referred.items()}
    if (
        design is None
        or hashlib.sha256(design).hexdigest() != record.design.sha256
        or hashes != record.design.files
    ):
        answer = "the attached design or one of its files is NOT THE ONE that the record names"
        return Finding("design", "fail", answer)
    is_own = _is_of_this_version(record)
    try:
        name, overrides = Path(record.design.file), record.design.overrides
        today = calculate(read_design(name, overrides, design, Files(stored=referred)))
    except DesignError as error:
        causes = [f"{problem.key}: {problem.cause}" for problem in error.problems]
        if is_own:
            return Finding("design", "fail", "it CANNOT BE RECALCULATED today", causes)
        answer = f"hxdoc {record.software['hxdoc']} calculated it, but today’s refuses it"
        return Finding("design", "unknown", answer, causes)
    return _held_strictly(record, today) if is_own else _across_versions(record, today)


def _is_of_this_version(record: Record) -> bool:
    """So is one that names no version, or spells this one otherwise."""
    return _release(record.software.get("hxdoc", "")) in ([], _release(hxdoc.__version__))


def _release(version: str) -> list[int]:
    found = re.match(r"\s*v?(\d{1,9}(\.\d{1,9})*)", version)
    numbers = [int(each) for each in found[1].split(".")] if found else []
    while numbers and numbers[-1] == 0:
        numbers.pop()
    return numbers


def _held_strictly(record: Record, today: Record) -> Finding:
    differences = _described(compare(record, today), today)
    if record.verdict != today.verdict:
        differences.insert(0, f"verdict: {record.verdict} → {today.verdict}")
    if not differences:
        then, now = (json.loads(each.to_json()) | {"software": {}} for each in (record, today))
        differences = [f"{path} reads otherwise" for path in statements.unequal(then, now)]
    if not differences:
        return _the_same()
    answer = f"recalculated, it gives OTHER RESULTS ({_versions(record, today)})"
    return Finding("design", "fail", answer, differences)


def _across_versions(record: Record, today: Record) -> Finding:
    changes = [each for each in compare(record, today) if _contradicts(each)]
    moved = _described(_weightiest_first(changes, record), today)
    if misstated := list(_misstated(record, today)):
        answer = f"the record has OTHER INPUTS than its design ({_versions(record, today)})"
        return Finding("design", "fail", answer, [*misstated, *moved])
    if moved or record.verdict != today.verdict:
        verdict = f"would stay {record.verdict}"
        if record.verdict != today.verdict:
            verdict = f"would go from {record.verdict} to {today.verdict}"
        answer = f"today’s hxdoc calculates otherwise, and the verdict {verdict}"
        return Finding("design", "unknown", answer, [_versions(record, today), *moved])
    if reworded := list(statements.unconfirmed(record, today)):
        answer = "today’s hxdoc gives the same results and verdict, but words some things otherwise"
        return Finding("design", "unknown", answer, [_versions(record, today), *reworded])
    return _the_same()


def _the_same() -> Finding:
    return Finding("design", "pass", "recalculated today, it gives the same results")


def _contradicts(change: Change) -> bool:
    """A later release may calculate more, and check more, without contradicting a report."""
    if change.kind == "check":
        return bool(change.old) or change.new not in ("pass", "note")
    return change.kind != "document" and bool(change.old)


def _weightiest_first(changes: list[Change], record: Record) -> list[Change]:
    main = {name for variant in record.variants for name in variant.headline}
    return sorted(changes, key=lambda each: (each.kind != "check", each.name not in main))


def _described(changes: list[Change], today: Record) -> list[str]:
    has_variants = len(today.variants) > 1
    return [
        f"{each.variant}: {describe(each)}" if each.variant and has_variants else describe(each)
        for each in changes
    ]


def _misstated(record: Record, today: Record) -> Iterator[str]:
    """What the design file itself says, and so no correction can have changed."""
    catalog = load_catalog(today.document.language, today.kind)
    has_title = today.document.title != catalog.text(f"kind.{today.kind}")
    for change in compare(record, today):
        is_stated = change.name != "document.title" or has_title
        if change.kind == "variant" or (change.kind == "document" and is_stated):
            yield describe(change)
    for then, now in paired_variants(record, today):
        if then and now:
            where = f"{now.name}: " if len(today.variants) > 1 else ""
            if then.kind != now.kind:
                yield f"{where}kind: {then.kind} → {now.kind}"
            yield from (where + each for each in _misstated_inputs(then, now))


def _misstated_inputs(then: Variant, now: Variant) -> Iterator[str]:
    recorded, stated = _given(then), _given(now)
    # A coefficient that is given as a table shares its name with the mean that is worked from it.
    numbers = then.results.keys() - {step.name for step in now.steps}
    for name in recorded | stated:
        old, new = recorded.get(name), stated.get(name)
        if old != new:
            yield f"{name} is {old or 'absent'} in the record, but {new or 'absent'} in the design"
        elif name in numbers and not (
            name in now.results and are_same(then.results[name], now.results[name])
        ):
            yield f"{name} has another value in the record than {new}"


def _given(variant: Variant) -> dict[str, str]:
    claims = {CLAIMED + each.name: each.typed for each in variant.claims}
    return {each.name: each.typed for each in variant.inputs if not each.default} | claims


def _versions(record: Record, today: Record) -> str:
    def listed(software: Mapping[str, str]) -> str:
        return ", ".join(f"{name} {version}" for name, version in software.items())

    return f"then {listed(record.software)}; today {listed(today.software)}"
