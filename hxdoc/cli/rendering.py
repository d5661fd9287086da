"""`hxdoc render`: sets a stored record again, as a reprint."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdoc.cli import status
from hxdoc.cli.options import Datasheet, Docx, Dxf, Templates, Xlsx
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import printable, show
from hxdoc.errors import FormulaError, RefusedError

if TYPE_CHECKING:
    from hxdoc.report.background import Background
    from hxdoc.report.original import Original

commands = typer.Typer()

_MOST_FAULTS = 3
# What setting a record ends in if its parts do not fit: a dead link, or a figure without data.
_INCONSISTENT = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    FormulaError,
    LookupError,
    RuntimeError,
    StopIteration,
    TypeError,
    ValueError,
)


@commands.command()
def render(
    source: Annotated[
        Path, typer.Argument(metavar="RECORD_OR_PDF", help="A record or a PDF report.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where the reprint goes.")
    ] = Path("output"),
    dxf: Dxf = False,
    datasheet: Datasheet = False,
    xlsx: Xlsx = False,
    docx: Docx = False,
    templates: Templates = None,
) -> None:
    """Set a stored record again as PDF and HTML, marked as a reprint. Nothing is recalculated."""
    from hxdoc.report.background import in_background

    with in_background() as background, plain_errors():
        from hxdoc.cli.summary import say_what_is_lacking
        from hxdoc.report.original import read_original
        from hxdoc.report.outputs import write_report

        original = read_original(source)
        contents = _reprint(
            original,
            source,
            templates,
            background,
            dxf=dxf,
            datasheet=datasheet,
            xlsx=xlsx,
            docx=docx,
        )
        files = {output / f"{source.stem}-reprint{end}": each for end, each in contents.items()}
        for target in files:
            if target.resolve() == source.resolve():
                fix = "choose another folder with -o"
                raise RefusedError(f"the reprint would overwrite its source, {target}", fix)
        write_report(files)
    say_what_is_lacking(original.record, dxf=dxf, datasheet=datasheet)
    show(f"Wrote {', '.join(map(str, files))}")
    raise typer.Exit(status.of_verdict(original.record.verdict))


def _reprint(
    original: "Original",
    source: Path,
    templates: Path | None,
    background: "Background",
    **extras: bool,
) -> dict[str, bytes]:
    from hxdoc.archive.arithmetic import faults
    from hxdoc.report.document import Report
    from hxdoc.report.outputs import report_files
    from hxdoc.review.stored import NotAReportError

    record = original.record
    try:
        if found := faults(record):
            listed = "; ".join(found[:_MOST_FAULTS])
            if len(found) > _MOST_FAULTS:
                listed += f"; and {len(found) - _MOST_FAULTS} more"
            cause = f"its record does not follow from its own inputs: {listed}"
            raise NotAReportError(source, cause, "fetch an unaltered copy, or build the design")
        report = Report(
            record, original.review, original.since, original.files, templates, reprint=True
        )
        files = report_files(
            report, original.design, background, as_stored=original.as_stored, **extras
        )
    except _INCONSISTENT as error:
        detail = f"nothing is known of {error}" if isinstance(error, KeyError) else error
        cause = f"its record is inconsistent and cannot be set: {detail}"
        fix = "fetch an undamaged copy, or upgrade hxdoc if a later one wrote it"
        raise NotAReportError(source, cause, fix) from None
    for warning in filter(None, [report.warning, _missing(original)]):
        typer.echo(printable(f"warning: {source}: {warning}"), err=True)
    return files


def _missing(original: "Original") -> str | None:
    record = original.record
    names = [name for name in record.design.files if name not in original.files]
    if original.design is None:
        names.insert(0, record.design.file)
    if not names:
        return None
    effect = "cannot be recalculated"
    if record.document.logo in names:
        effect += " and shows no logo"
    return f"it does not carry {', '.join(names)}, so the reprint {effect}; the report’s PDF does"
