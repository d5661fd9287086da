"""`hxdoc archive`."""

import datetime
import json
from pathlib import Path
from typing import Annotated

import typer

from hxdoc.archive.folder import Archive
from hxdoc.cli import status
from hxdoc.cli.options import Report, Strict, Templates, Trust
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import show, show_table
from hxdoc.cli.verifying import show_finding, signature_facts, verified
from hxdoc.errors import RefusedError

commands = typer.Typer(help="Keep signed reports in a folder with a log.", no_args_is_help=True)

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="An archive.")]
Filter = Annotated[str, typer.Option(metavar="TEXT", help="Only where it holds this text.")]


@commands.command()
def add(
    report: Report,
    to: Annotated[Path, typer.Option(metavar="DIR", help="The archive; it is made if need be.")],
    trust: Trust = None,
    templates: Templates = None,
    strict: Strict = False,
) -> None:
    """Add a signed report that verifies. What stays open is shown, and noted in the log."""
    with plain_errors():
        content, result = verified(report, trust, templates)
        if result.failures or not result.record:
            failure = result.failures[0]
            cause = f"{report} does not verify ({failure.question}: {failure.answer})"
            raise RefusedError(cause, "`hxdoc verify` tells more")
        if not result.signatures:
            raise RefusedError(f"{report} is not signed", "sign it with `hxdoc sign`")
        for finding in result.left_open:
            show_finding(finding)
        if strict and result.left_open:
            questions = ", ".join(finding.question for finding in result.left_open)
            fix = "settle it, or leave out --strict to have it noted in the log"
            raise RefusedError(f"{report} leaves a question open ({questions})", fix)
        document = result.record.document
        if not document.number:
            raise RefusedError(
                f"{report} has no document number", "set document.number, build and sign"
            )
        names = ("number", "revision", "title", "project", "date")
        facts = {name: getattr(document, name) or "" for name in names} | {
            "verdict": result.record.verdict,
            "signatures": [signature_facts(each) for each in result.signatures],
            "open": [
                {"question": each.question, "answer": each.answer} for each in result.left_open
            ],
            "added": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
        }
        entry, is_new = Archive(to).add(content, facts)
    if is_new:
        show(f"Archived as {to / entry['file']}. The log's head is {entry['hash']}")
    else:
        show(f"The archive already holds this report and its signatures as {to / entry['file']}.")


@commands.command("list")
def list_reports(
    folder: Folder,
    project: Filter = "",
    number: Filter = "",
    signer: Filter = "",
    as_json: Annotated[bool, typer.Option("--json", help="Print the entries as JSON.")] = False,
) -> None:
    """List the reports, from the log alone."""
    with plain_errors():
        entries = [
            entry
            for entry in Archive(folder).entries()
            if project.casefold() in entry["project"].casefold()
            and number.casefold() in entry["number"].casefold()
            and any(signer.casefold() in each["name"].casefold() for each in entry["signatures"])
        ]
    if as_json:
        typer.echo(json.dumps(entries, indent=1))
        return
    rows = [["Number", "Revision", "Date", "Standing", "Verdict", "Project", "Signed by", "Title"]]
    for entry in entries:
        standing = "superseded" if entry["superseded"] else entry["signatures"][-1]["role"]
        signers = ", ".join(each["name"] for each in entry["signatures"])
        rows.append([entry["number"], entry["revision"], entry["date"], standing])
        rows[-1] += [entry["verdict"], entry["project"], signers, entry["title"]]
    if entries:
        show_table(rows)
    else:
        show("No reports match.")


@commands.command()
def get(
    folder: Folder,
    number: Annotated[str, typer.Argument(metavar="NUMBER", help="The document number.")],
    revision: Annotated[str | None, typer.Option(help="By default the latest.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="A file or a folder.")
    ] = None,
) -> None:
    """Copy a report out of the archive, checking it against the log."""
    with plain_errors():
        show(f"Wrote {Archive(folder).get(number, revision, output)}")


@commands.command()
def check(
    folder: Folder,
    head: Annotated[
        str | None, typer.Option(metavar="HASH", help="A head hash that you kept earlier.")
    ] = None,
) -> None:
    """Find changed, missing and foreign files and an edited log. Exits with 1 if there are any."""
    with plain_errors():
        log, faults = Archive(folder).check(head)
    for fault in faults:
        show(f"FAILED {fault}")
    if not faults:
        show(f"The log is whole, and every report matches it ({len(log.current())} in all).")
    show(f"Head of the log{'' if faults else ', to keep elsewhere'}: {log.head}")
    raise typer.Exit(status.CHECK_FAILED if faults else status.PASSED)
