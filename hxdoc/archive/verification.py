"""The questions that `hxdoc verify` answers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from cryptography import x509

from hxdoc.archive import arithmetic
from hxdoc.archive.findings import Finding
from hxdoc.archive.pages import pages_finding
from hxdoc.archive.recalculation import design_finding
from hxdoc.archive.signature_findings import examine_signatures, role_faults
from hxdoc.archive.signatures import Signature
from hxdoc.calc.record import Record
from hxdoc.review import stored
from hxdoc.review.stored import ROLES, NotAReportError


@dataclass
class Verification:
    record: Record | None = None
    signatures: list[Signature] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def failures(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "fail"]

    @property
    def left_open(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.status == "unknown"]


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

    faults = list(role_faults(result.signatures, record))
    if result.signatures and attached.is_reprint:
        faults.append("a reprint takes no signature")
    if faults:
        result.findings.append(Finding("roles", "fail", "; ".join(faults)))
    steps, design = _steps(record), design_finding(record, attached)
    is_sound = "fail" not in (steps.status, design.status)
    pages = pages_finding(content, record, attached, templates, is_sound)
    result.findings += [steps, design, pages]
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
