"""The questions that `hxdoc verify` answers."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cryptography import x509

from hxdoc.archive import arithmetic
from hxdoc.archive.appearance import appearance
from hxdoc.archive.findings import UNREADABLE, Finding
from hxdoc.archive.signature_findings import examine_signatures, role_faults
from hxdoc.archive.signatures import Signature
from hxdoc.calc.record import Record
from hxdoc.design.files import Files
from hxdoc.errors import DesignError
from hxdoc.evaluation import calculate, read_design
from hxdoc.report.document import Report
from hxdoc.report.pdf import as_pdf
from hxdoc.report.toolchain import toolchain
from hxdoc.review import stored
from hxdoc.review.changes import SAME, Change, compare, describe
from hxdoc.review.checklist import parse_review
from hxdoc.review.stored import ROLES, Attached, NotAReportError


@dataclass
class Verification:
    record: Record | None = None
    signatures: list[Signature] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "fail"]


def verify(
    content: bytes,
    place: object,
    trusted: Sequence[x509.Certificate] | None = None,
    templates: Path | None = None,
) -> Verification:
    """Raises `NotAReportError` if there is nothing to verify."""
    stored.refuse_unsafe_pdf(content, place)
    result = Verification()
    result.signatures, result.findings = examine_signatures(content, trusted)
    try:
        attached = stored.attachments_of(content, place)
        result.record = record = stored.parse_record(attached.record, place)
    except NotAReportError as error:
        # A report that was damaged after signing is a finding; any other file is no report.
        if not (result.failures and any(each.role in ROLES for each in result.signatures)):
            raise
        result.findings.append(Finding("steps", "fail", f"the file {error.cause}"))
        return result

    if faults := list(role_faults(result.signatures, record)):
        result.findings.append(Finding("roles", "fail", "; ".join(faults)))
    ours = toolchain(templates)
    steps = _steps(record)
    design = _design(record, attached, attached.toolchain.get("hxdoc") == ours["hxdoc"])
    is_safe = steps.status == design.status == "pass"
    result.findings += [steps, design, _pages(content, record, attached, templates, is_safe)]
    return result


def _steps(record: Record) -> Finding:
    if faults := arithmetic.faults(record):
        return Finding("steps", "fail", "the record DOES NOT FOLLOW from its inputs", faults)
    steps = {step.number: step for variant in record.variants for step in variant.steps}.values()
    count = sum(bool(step.formula) for step in steps)
    answer = f"all {count} formulas follow from their inputs"
    if others := len(steps) - count:
        answer += f"; {others} look-ups, counts and roots are left to the recalculation"
    return Finding("steps", "pass", answer)


def _design(record: Record, attached: Attached, is_same_code: bool) -> Finding:
    design = attached.files.get(attached.design or "")
    referred = attached.referred()
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in referred.items()}
    if design is None or (hashlib.sha256(design).hexdigest(), hashes) != (
        record.design.sha256,
        record.design.files,
    ):
        answer = "the attached design or one of its files is NOT THE ONE that the record names"
        return Finding("design", "fail", answer)
    try:
        name, overrides = Path(record.design.file), record.design.overrides
        today = calculate(read_design(name, overrides, design, Files(stored=referred)))
    except DesignError as error:
        causes = [f"{problem.key}: {problem.cause}" for problem in error.problems]
        return Finding("design", "fail", "it CANNOT BE RECALCULATED today", causes)
    is_same = is_same_code and today.software == record.software
    differences = [
        (f"{each.variant}: " if each.variant and len(today.variants) > 1 else "") + describe(each)
        for each in compare(record, today)
        if is_same or _matters_across_versions(each)
    ]
    if is_same and not differences:
        differences = [
            f"{path} reads otherwise"
            for path in _unequal(*(json.loads(r.to_json()) for r in (record, today)))
        ]
    if not differences:
        return Finding("design", "pass", "recalculated today, it gives the same results")
    versions = f"then {_versions(record.software)}; today {_versions(today.software)}"
    return Finding(
        "design", "fail", f"recalculated, it gives OTHER RESULTS ({versions})", differences
    )


def _matters_across_versions(change: Change) -> bool:
    """A later release may calculate more, or reword a formula, without contradicting a report."""
    if change.kind == "check":
        return "fail" in (change.old, change.new)
    return change.kind == "variant" or (change.kind != "method" and bool(change.old))


def _unequal(then: Any, today: Any, path: str = "record") -> Iterator[str]:
    if isinstance(then, dict) and isinstance(today, dict) and then.keys() == today.keys():
        for key in then:
            yield from _unequal(then[key], today[key], f"{path}.{key}")
    elif isinstance(then, list) and isinstance(today, list) and len(then) == len(today):
        for position, pair in enumerate(zip(then, today, strict=True)):
            yield from _unequal(pair[0], pair[1], f"{path}.{position}")
    elif isinstance(then, float) and isinstance(today, float):
        if not math.isclose(then, today, rel_tol=SAME, abs_tol=1e-9):
            yield path
    elif then != today:
        yield path


def _versions(software: Mapping[str, str]) -> str:
    return ", ".join(f"{name} {version}" for name, version in software.items())


def _pages(
    content: bytes, record: Record, attached: Attached, templates: Path | None, is_safe: bool
) -> Finding:
    theirs, ours = attached.toolchain, toolchain(templates)
    if not theirs:
        return Finding("pages", "fail", "the file has LOST its note of the software that set it")
    if other := [name for name in ours if theirs.get(name) != ours[name]]:
        versions = ", ".join(
            f"{name} {theirs.get(name, '?')} (here {ours[name]})" for name in other
        )
        return Finding("pages", "unknown", f"not compared, since they were set with {versions}")
    if not is_safe:
        return Finding("pages", "unknown", "not compared, since the record is in doubt")
    review, since = (
        attached.files.get(n) for n in (stored.REVIEW_ATTACHMENT, stored.SINCE_ATTACHMENT)
    )
    try:
        report = Report(
            record,
            parse_review(review, stored.REVIEW_ATTACHMENT) if review else None,
            stored.parse_record(since, stored.SINCE_ATTACHMENT) if since else None,
            attached.referred(),
            templates,
        )
        rebuilt = as_pdf(report, attached.files[attached.design or ""])
        altered = appearance(rebuilt).difference(appearance(content))
    except (NotAReportError, *UNREADABLE):
        return Finding("pages", "fail", "they CANNOT BE REBUILT from the attachments")
    if altered:
        return Finding(
            "pages", "fail", f"they DO NOT SHOW this record: a rebuild differs in {altered}"
        )
    return Finding("pages", "pass", "they show this record; a rebuild is identical")
