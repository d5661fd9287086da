"""The commands. They import their machinery only when run, so that `--help` is quick."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

import hxdoc
from hxdoc.cli import archiving, rendering, signing, status, studying, verifying
from hxdoc.cli.options import (
    AllowOutside,
    Datasheet,
    DesignPath,
    Docx,
    Dxf,
    Overrides,
    Templates,
    Xlsx,
)
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import show
from hxdoc.cli.tuning import leaving_at_once, tune_process


class _Program(typer.Typer):
    def __call__(self, *arguments: Any, **options: Any) -> Any:
        tune_process()  # before the options are read, which already loads libraries
        with leaving_at_once():
            return super().__call__(*arguments, **options)


app = _Program(
    help="Heat exchanger calculation reports that can be checked line by line.",
    epilog="Exit status: 0 if no check fails, 1 if one does, 2 for a bad or impossible design.",
    no_args_is_help=True,
    add_completion=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_ANY_SOURCE = "A design file, a record or a PDF report."


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"hxdoc {hxdoc.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def build(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Design files.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where the reports go.")
    ] = Path("output"),
    overrides: Overrides = None,
    dxf: Dxf = False,
    datasheet: Datasheet = False,
    xlsx: Xlsx = False,
    docx: Docx = False,
    review: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Print this review as a check sheet.")
    ] = None,
    since: Annotated[
        Path | None,
        typer.Option(metavar="OLD", help="Mark the changes since this report, record or design."),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Build again on every save.")] = False,
    templates: Templates = None,
    allow_outside: AllowOutside = False,
) -> None:
    """Write the PDF report, the HTML report and the JSON record of each design."""
    from hxdoc.report.background import in_background

    with in_background(len(files) == 1 and not watch) as background, plain_errors():
        from hxdoc.cli import building
        from hxdoc.cli.reviewing import open_record

        old = open_record(since, (), allow_outside) if since else None
        options = building.Options(
            output,
            overrides or [],
            dxf,
            datasheet,
            xlsx,
            review,
            old,
            allow_outside,
            templates,
            docx,
        )
        if watch:
            building.watch(files, options)
        else:
            raise typer.Exit(building.build_all(files, options, background))


@app.command()
def calc(
    file: DesignPath,
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole record.")] = False,
    overrides: Overrides = None,
    allow_outside: AllowOutside = False,
) -> None:
    """Calculate a design and print its summary, without writing a report."""
    from hxdoc.cli.summary import print_summary
    from hxdoc.design.files import Files
    from hxdoc.evaluation import calculate, read_design

    with plain_errors():
        record = calculate(
            read_design(
                file, overrides or [], files=Files(file.parent, allow_outside=allow_outside)
            )
        )
    if as_json:
        typer.echo(record.to_json().encode(), nl=False)
    else:
        print_summary(record)
    raise typer.Exit(status.of_verdict(record.verdict))


@app.command()
def new(
    example: Annotated[str | None, typer.Argument(help="Which example to copy.")] = None,
    file: Annotated[Path | None, typer.Argument(help="By default EXAMPLE.toml.")] = None,
) -> None:
    """Copy a commented example to start from. With no argument, list the examples."""
    from hxdoc.design import examples

    with plain_errors():
        if example is None:
            listed = sorted(examples.described())
            width = max(len(each.name) for each in listed)
            for each in listed:
                show(f"{each.name:<{width}}  {each.summary}")
        else:
            target = examples.copy(example, file)
            show(f"Wrote {target}. Edit it, then run: hxdoc build {target}")


@app.command()
def serve(
    file: Annotated[
        Path, typer.Argument(metavar="[FILE]", help="A design to open, or a folder to work in.")
    ] = Path(),
    port: Annotated[
        int | None, typer.Option(metavar="N", min=0, max=65535, help="By default the folder's own.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Work on designs in the browser, with a form and live results."""
    import threading
    import webbrowser

    from hxdoc.workbench import server

    def announce(address: str) -> None:
        show(f"The workbench is at {address}")
        show("Whoever has this address can change the folder's designs. Ctrl-C stops it.")
        if not no_browser:  # a browser in the terminal would keep the server waiting
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with plain_errors():
        server.serve(file, port, announce)


@app.command()
def explain(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_ANY_SOURCE)],
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="A result's name or equation number.")
    ] = None,
    variant: Annotated[str | None, typer.Option(help="Only this variant.")] = None,
    overrides: Overrides = None,
    allow_outside: AllowOutside = False,
) -> None:
    """Print the chain of steps behind a result. With no name, list the results."""
    from hxdoc.cli import reviewing

    with plain_errors():
        reviewing.explain(
            reviewing.open_record(file, overrides or [], allow_outside), name, variant
        )


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="A", help=_ANY_SOURCE)],
    new: Annotated[Path, typer.Argument(metavar="B", help=_ANY_SOURCE)],
    allow_outside: AllowOutside = False,
) -> None:
    """List what changed from A to B. Exits with 1 if anything did."""
    from hxdoc.cli import reviewing

    with plain_errors():
        differ = reviewing.diff(
            *(reviewing.open_record(each, (), allow_outside) for each in (old, new))
        )
    raise typer.Exit(status.CHECK_FAILED if differ else status.PASSED)


@app.command()
def schema() -> None:
    """Print a JSON Schema of design files, for an editor to complete and check keys with."""
    from hxdoc.design.describing import json_schema
    from hxdoc.equipment.kinds import SCHEMAS

    typer.echo(json.dumps(json_schema(SCHEMAS), indent=1))


app.add_typer(rendering.commands)
app.add_typer(studying.commands)
app.add_typer(signing.commands)
app.add_typer(verifying.commands)
app.add_typer(archiving.commands, name="archive")
