"""`hxdoc search` and `hxdoc sweep`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hxdoc.cli import status
from hxdoc.cli.options import AllowOutside, DesignPath, Overrides
from hxdoc.cli.status import plain_errors
from hxdoc.cli.terminal import progress, show, show_table
from hxdoc.errors import RefusedError

if TYPE_CHECKING:
    from hxdoc.study.search import Search

commands = typer.Typer()
_SAVING_WORTH_TELLING = 0.01


@commands.command()
def search(
    file: DesignPath,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="BEST.toml", help="By default FILE-best.toml."),
    ] = None,
    variant: Annotated[str | None, typer.Option(help="By default the first.")] = None,
    overrides: Overrides = None,
    allow_outside: AllowOutside = False,
) -> None:
    """Find the shell-and-tube unit, plate pack or finned bank of least area or cost.

    Exits with 1 if none will do.
    """
    from hxdoc.design.files import Files
    from hxdoc.storage import write_together
    from hxdoc.study.search import Search
    from hxdoc.study.search_table import candidate_rows

    with plain_errors():
        target = output or file.with_name(f"{file.stem}-best.toml")
        if target.resolve() == file.resolve() or (not output and target.exists()):
            raise RefusedError(f"the winner would overwrite {target}", "name its file with -o")
        study = Search(
            file, overrides or [], variant, Files(file.parent, allow_outside=allow_outside)
        )
        study.require_files_beside(target)
        with progress("Rating candidates") as advance:
            found = study.run(advance, may_fork=True)
        if not found.best:
            _explain_failure(study)
            raise typer.Exit(status.CHECK_FAILED)
        write_together({target: study.winner_text().encode()})
    show(f"The best of {found.tried} candidates:", bold=True)
    show_table(candidate_rows(study, found.best))
    if (saving := study.saving_by_warnings()) >= _SAVING_WORTH_TELLING:
        warnings = ", ".join(found.only_warns[1])
        show(f"A candidate that saves {100 * saving:.0f} % fails no check, but warns: {warnings}")
        show("To admit it, list that in search.allow.")
    show(f"Wrote {target}. Its report: hxdoc build {target}")


def _explain_failure(study: "Search") -> None:
    from hxdoc.calc import prose
    from hxdoc.study.search_table import candidate_rows, commonest_exclusions

    found = study.found
    show(f"None of the {found.tried} candidates is feasible, so nothing was written.", bold=True)
    sole = +found.sole
    show("Checks that alone exclude candidates:" if sole else "What excludes most candidates:")
    for name, count in commonest_exclusions(found):
        show(f"  {name}: {count}")
    assert found.nearest
    show("The nearest miss:")
    show_table(candidate_rows(study, [found.nearest]))
    for check in study.traced(found.nearest).variants[0].checks:
        if check.message:
            show(f"  {check.name}: {prose.plain(check.message)}")
    for name, hint in study.space.hints.items():
        if name in found.excluded:
            show(f"{name}: {hint}")
    show("Fix: ease a limit, widen [search], or list a warning's name in search.allow")


@commands.command()
def sweep(
    file: DesignPath,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=FROM:TO:STEPS", help='Such as "tubes.length=1 m:3 m:5". Once or twice.'
        ),
    ],
    wanted: Annotated[
        list[str] | None,
        typer.Option("--show", metavar="NAME", help="A result to list; by default the summary's."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="Where the CSV and the plot go.")
    ] = Path("output"),
    overrides: Overrides = None,
    allow_outside: AllowOutside = False,
) -> None:
    """Tabulate and plot the results over one or two inputs."""
    from hxdoc.calc.rounding import brief
    from hxdoc.design.files import Files
    from hxdoc.storage import write_together
    from hxdoc.study import sweep_plot
    from hxdoc.study.sweep import Point, Sweep, as_csv, read_axis

    with plain_errors():
        files = Files(file.parent, allow_outside=allow_outside)
        study = Sweep(
            file, [read_axis(each) for each in vary], overrides or [], wanted or [], files
        )
        points: list[Point] = []
        with progress("Sweeping") as advance:
            for done, place in enumerate(study.places, start=1):
                points += study.points_at(place)
                advance(done, len(study.places))
        if not study.columns:
            raise RefusedError(
                f"every point is impossible; at the first, {points[0].reason}",
                "choose another range",
            )
        points.sort(key=lambda point: study.file.variant_names.index(point.variant))
        contents = {"csv": as_csv(study, points), "pdf": sweep_plot.as_pdf(study, points)}
        written = {
            output / f"{file.stem}-sweep.{ending}": each for ending, each in contents.items()
        }
        write_together(written)
    rows = [
        [
            "variant",
            *(axis.key for axis in study.axes),
            *(each.name for each in study.columns),
            "verdict",
        ],
        ["", *(axis.unit for axis in study.axes), *(each.unit for each in study.columns), ""],
    ]
    for point in points:
        results = (
            brief(point.results[each.name]) if each.name in point.results else ""
            for each in study.columns
        )
        verdict = ": ".join(filter(None, (point.verdict, point.reason)))
        rows.append([point.variant, *(brief(each, 6) for each in point.place), *results, verdict])
    show_table([row[len(study.file.variants) == 1 :] for row in rows])
    for variant in study.file.variant_names:
        for key in study.kept_keys(variant):
            show(f'To run "{variant}" at other values, vary "variants.{variant}.{key}".')
    show(f"Wrote {', '.join(map(str, written))}")
