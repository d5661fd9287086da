"""The commands that verify a report and take it apart."""

import dataclasses
import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hxdoc.cli import status
from hxdoc.cli.options import Report, Strict, Templates, Trust
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import show

if TYPE_CHECKING:
    from hxdoc.archive.findings import Finding
    from hxdoc.archive.signatures import Signature
    from hxdoc.archive.verification import Verification

commands = typer.Typer()

_MOST_DETAILS = 20
_LABELS = {"pass": "ok", "fail": "FAILED", "unknown": "open"}


def verified(
    report: Path, trust: list[Path] | None, templates: Path | None
) -> tuple[bytes, "Verification"]:
    """The report's bytes, and all that was found of them."""
    from hxdoc.review.stored import read_file, refuse_unsafe_pdf

    content = read_file(report)
    refuse_unsafe_pdf(content, report)  # before the slow imports

    from hxdoc.archive import identity, verification

    trusted = identity.read_certificates(trust) if trust else None
    return content, verification.verify(content, report, trusted, templates)


def signature_facts(signature: "Signature") -> dict[str, Any]:
    """A signature as `--json` and the archive's log give it."""
    from hxdoc.archive.identity import fingerprint

    return {
        "role": signature.role,
        "name": signature.name,
        "time": signature.time.isoformat() if signature.time else None,
        "reason": signature.reason,
        "certificate_sha256": fingerprint(signature.certificate),
    }


@commands.command()
def verify(
    report: Report,
    trust: Trust = None,
    templates: Templates = None,
    strict: Strict = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the answers as JSON.")] = False,
) -> None:
    """Check a report's signatures, its record, its design and its pages.

    Exits with 1 if something fails or, with --strict, stays open, and with 2 if the file is no
    readable hxdoc report.
    """
    with plain_errors():
        _, result = verified(report, trust, templates)
    record = result.record
    is_ok = not (result.failures or (strict and result.left_open))
    if as_json:
        answers = {
            "format": 1,
            "ok": is_ok,
            "open": [finding.question for finding in result.left_open],
            "document": record.document.model_dump(exclude_none=True) if record else None,
            "verdict": record.verdict if record else None,
            "signatures": [signature_facts(each) for each in result.signatures],
            "findings": [dataclasses.asdict(finding) for finding in result.findings],
        }
        typer.echo(json.dumps(answers, indent=1))
    else:
        if record:
            names = (record.document.number, record.document.revision, record.document.title)
            show(f"{', '.join(filter(None, names))} (verdict: {record.verdict})", bold=True)
        for finding in result.findings:
            show_finding(finding)
        show(_outcome(result, has_trust=bool(trust), is_strict=strict), bold=True)
    raise typer.Exit(status.PASSED if is_ok else status.CHECK_FAILED)


def show_finding(finding: "Finding") -> None:
    """Prints its line, and its first details."""
    show(f"{_LABELS[finding.status]:<7}{finding.question + ':':<12}{finding.answer}")
    for detail in finding.details[:_MOST_DETAILS]:
        show(f"{'':<19}{detail}")
    if (more := len(finding.details) - _MOST_DETAILS) > 0:
        show(f"{'':<19}and {more} more, which `hxdoc verify --json` lists")


def _outcome(result: "Verification", *, has_trust: bool, is_strict: bool) -> str:
    failed = ", ".join(dict.fromkeys(finding.question for finding in result.failures))
    left_open = "; ".join(f"{each.question} ({each.answer})" for each in result.left_open)
    if failed:
        sentences = [f"NOT VERIFIED. Failed: {failed}."]
    elif left_open and is_strict:
        sentences = ["NOT VERIFIED: nothing failed, but --strict leaves nothing open."]
    else:
        sentences = ["Nothing failed." if left_open else "Verified."]
    if left_open:
        sentences.append(f"Left open: {left_open}.")
    if result.signatures and not has_trust:
        sentences.append("Who signed is checked only with --trust.")
    return " ".join(sentences)


@commands.command()
def extract(
    report: Report,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where the files go.")
    ] = Path(),
) -> None:
    """Write out a report's design file, and every file that the design refers to."""
    from hxdoc.archive import extraction

    with plain_errors():
        written, overrides, moved = extraction.extract(report, output)
    show(f"Wrote {', '.join(map(str, written))}")
    for name, path in moved.items():
        show(f"{name} is now {path}; correct its path in the design.")
    settings = [word for override in overrides for word in ("--set", override)]
    command = shlex.join(["hxdoc", "build", str(written[0]), *settings])
    show(f"This gives the report's results: {command}")
