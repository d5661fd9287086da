"""The commands that verify a report and take it apart."""

import dataclasses
import json
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hxdoc.cli import status
from hxdoc.cli.options import Report, Templates, Trust
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import show

if TYPE_CHECKING:
    from hxdoc.archive.signatures import Signature
    from hxdoc.archive.verification import Verification

commands = typer.Typer()

_MOST_DETAILS = 20
_LABELS = {"pass": "ok", "fail": "FAILED", "unknown": "open"}


def verified(
    report: Path, trust: list[Path] | None, templates: Path | None
) -> tuple[bytes, "Verification"]:
    from hxdoc.review.stored import read_file, refuse_unsafe_pdf

    content = read_file(report)
    refuse_unsafe_pdf(content, report)  # before the slow imports

    from hxdoc.archive import identity, verification

    trusted = identity.read_certificates(trust) if trust else None
    return content, verification.verify(content, report, trusted, templates)


def signature_facts(signature: "Signature") -> dict[str, Any]:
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
    as_json: Annotated[bool, typer.Option("--json", help="Print the answers as JSON.")] = False,
) -> None:
    """Check a report's signatures, its record, its design and its pages.

    Exits with 1 if something fails, and with 2 if the file is no readable hxdoc report.
    """
    with plain_errors():
        _, result = verified(report, trust, templates)
    record = result.record
    if as_json:
        answers = {
            "format": 1,
            "ok": not result.failures,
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
            show(f"{_LABELS[finding.status]:<7}{finding.question + ':':<12}{finding.answer}")
            for detail in finding.details[:_MOST_DETAILS]:
                show(f"{'':<19}{detail}")
            if (more := len(finding.details) - _MOST_DETAILS) > 0:
                show(f"{'':<19}and {more} more, which --json lists")
    raise typer.Exit(status.CHECK_FAILED if result.failures else status.PASSED)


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
