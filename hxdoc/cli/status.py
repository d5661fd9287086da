"""Exit statuses, and how an error is shown."""

from collections.abc import Iterator
from contextlib import contextmanager

import typer

from hxdoc.cli.code_page import forgive_the_code_page
from hxdoc.cli.terminal import printable, show_aside
from hxdoc.errors import DesignError, HxdocError

PASSED, CHECK_FAILED, BAD_INPUT = 0, 1, 2
INTERRUPTED = 130


def of_verdict(verdict: str) -> int:
    """The exit status for a record's verdict."""
    return CHECK_FAILED if verdict == "fail" else PASSED


def complaints(error: HxdocError) -> list[str]:
    """The lines in which an error is shown."""
    problems: list[object] = [*error.problems] if isinstance(error, DesignError) else [error]
    return [printable(line) for problem in problems for line in f"error: {problem}".split("\n")]


def complain(error: HxdocError) -> None:
    """Shows an error on standard error."""
    show_aside("\n".join(complaints(error)))


@contextmanager
def plain_errors() -> Iterator[None]:
    """Around a command's work: an error becomes a message and an exit status."""
    forgive_the_code_page()
    try:
        yield
    except HxdocError as error:
        complain(error)
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        typer.echo("Stopped. Nothing unfinished was written.", err=True)
        raise typer.Exit(INTERRUPTED) from None
