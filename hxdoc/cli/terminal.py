"""Printing that survives a legacy code page, and text from files that others wrote."""

import re
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from hxdoc.cli.code_page import for_console, forgive_the_code_page

if TYPE_CHECKING:
    from rich.console import Console


def terminal() -> "Console":
    """A console that takes no text for markup."""
    from rich.console import Console

    forgive_the_code_page()
    return Console(markup=False, emoji=False, highlight=False)


def show(line: str = "", *, bold: bool = False) -> None:
    """One line on standard output."""
    typer.secho(for_console(printable(line)), bold=bold or None)


def show_aside(text: str) -> None:
    """Lines on standard error."""
    typer.echo(for_console(text, err=True), err=True)


def show_table(rows: Sequence[Sequence[str]]) -> None:
    """In plain columns, which no narrow terminal cuts short and any pipe can take."""
    rows = [[for_console(printable(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    show("  ".join(map(str.ljust, rows[0], widths)).rstrip(), bold=True)
    typer.echo("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows[1:]))


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int], None]]:
    """Takes how much is done of how much: a bar on a terminal, or else a line now and then."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield _progress_lines(title)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, planned: bar.update(task, completed=done, total=planned)


def _progress_lines(title: str) -> Callable[[int, int], None]:
    last_line = time.monotonic()

    def advance(done: int, planned: int) -> None:
        nonlocal last_line
        if done == planned or time.monotonic() - last_line > 2:
            typer.echo(f"{title}: {done} of {planned}", err=True)
            last_line = time.monotonic()

    return advance


def printable(text: str) -> str:
    """One line, in which no control character can move the cursor or forge another line."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]", " ", text)
