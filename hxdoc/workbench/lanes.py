"""Runs calculations in processes of their own, so that any of them can be stopped."""

import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from hxdoc.errors import DesignError, HxdocError, Problem, RefusedError

_POLL = 0.02  # seconds
# A job that is nearly done is let finish, since its process has filled its caches.
_GRACE = 0.6


class SupersededError(Exception):
    """A newer job has taken this one's place, or it was cancelled."""


def _context() -> Any:
    # A new interpreter would otherwise take a script in the user's folder for a library.
    os.environ["PYTHONSAFEPATH"] = "1"
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["hxdoc.workbench.preloaded"])
    return context


class Lane:
    """One process, with one job at a time. With `newest_only`, a job displaces those before it."""

    def __init__(self, *, newest_only: bool) -> None:
        self._newest_only = newest_only
        self._turn = threading.Lock()
        self._wanted = object()
        self._process: Any = None
        self._pipe: Connection | None = None

    def run(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        hear: Callable[..., object] | None = None,
    ) -> Any:
        """Waits for its result. With `hear`, the function gets a last argument that calls it."""
        if self._newest_only:
            self.cancel()
        ticket = self._wanted
        with self._turn:
            if ticket is not self._wanted:
                raise SupersededError
            try:
                kind, content = self._answer((function, arguments, bool(hear)), ticket, hear)
            except (EOFError, OSError):
                self.close()
                raise RefusedError("the calculation’s process has ended", "try again") from None
        if kind == "problems":
            raise DesignError(content)
        if ticket is not self._wanted:
            raise SupersededError
        return content

    def _answer(
        self, job: object, ticket: object, hear: Callable[..., object] | None
    ) -> tuple[str, Any]:
        pipe, start = self._pipe or self._start(), time.monotonic()
        pipe.send(job)
        while True:
            if ticket is not self._wanted and time.monotonic() - start > _GRACE:
                self.close()
                raise SupersededError
            if pipe.poll(_POLL):
                kind, content = pipe.recv()
                if kind != "progress":
                    return kind, content
                assert hear
                hear(*content)

    def cancel(self) -> None:
        """Whatever runs or waits."""
        self._wanted = object()

    def _start(self) -> Connection:
        context = _context()
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        self._process, self._pipe = process, ours
        return ours  # type: ignore[no-any-return]

    def close(self) -> None:
        """The next job starts another process."""
        process, pipe, self._process, self._pipe = self._process, self._pipe, None, None
        if process and pipe:
            process.kill()
            process.join()
            pipe.close()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server answers Ctrl-C for all

    def tell(*progress: object) -> None:
        pipe.send(("progress", progress))

    while True:
        try:
            function, arguments, is_heard = pipe.recv()
            pipe.send(_outcome(function, [*arguments, tell] if is_heard else arguments))
        except (EOFError, OSError):
            return


def _outcome(function: Callable[..., Any], arguments: list[Any]) -> tuple[str, Any]:
    """An error comes back as its problems, since hxdoc's errors do not pickle."""
    try:
        return "result", function(*arguments)
    except Exception as error:
        return "problems", problems_in(error)


def problems_in(error: Exception) -> list[Problem]:
    """A fault of the program is written to the terminal, and named on the page."""
    if isinstance(error, DesignError):
        return error.problems
    if isinstance(error, RefusedError):
        return [Problem(error.cause, error.fix)]
    if isinstance(error, HxdocError):
        cause, _, fix = str(error).partition("\n  Fix: ")
        return [Problem(cause, fix)]
    traceback.print_exception(error)
    cause = f"hxdoc met a fault of its own ({type(error).__name__})"
    return [Problem(cause, "undo the last change; the terminal has the details")]
