"""A second process for the layout, which loads its libraries while this one works.

It imports nothing heavy, so that it can be started before all else.
"""

import gc
import multiprocessing
import signal
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from hxdoc.report.layout import load_weasyprint, warm_up

_Result = TypeVar("_Result")
_Last = TypeVar("_Last")


class _Ahead(NamedTuple):
    """A job that gives no result."""

    job: Callable[[], object]


class _Early(NamedTuple):
    """A job whose last argument follows it through the pipe."""

    job: Callable[..., Any]

    def run(self, pipe: Connection) -> Any:
        await_last = cache(pipe.recv)
        result = self.job(await_last)
        await_last()  # even if the job had no use for it
        return result


class Background:
    """With no process behind it, or if a job fails there, the job is done here when it is awaited,
    which gives any error in the ordinary way."""

    def __init__(self, pipe: Connection | None = None) -> None:
        self._pipe = pipe
        self._wanted_here: list[str] = []

    def preload(self, module: str) -> None:
        self.prepare(import_module, module)

    def prepare(self, function: Callable[..., object], *arguments: Any) -> None:
        """Work that only saves the process time later, and is left undone without one."""
        self._send(_Ahead(partial(function, *arguments)))

    def import_while_waiting(self, module: str) -> None:
        """Into this process, when it first has to wait for the other."""
        self._wanted_here.append(module)

    def start(self, function: Callable[..., _Result], *arguments: Any) -> Callable[[], _Result]:
        """Returns a function that waits for the result. Await results in the order of their
        jobs, and a large one before starting another job."""
        self._send(job := partial(function, *arguments))
        return partial(self._result, job)

    def start_early(
        self, function: Callable[..., _Result], *arguments: Any, last: Callable[[], _Last]
    ) -> tuple[_Last, Callable[[], _Result]]:
        """Starts a job, and only then makes its `last` argument, which is returned too.

        The job gets a function that waits for that argument.
        """
        self._send(_Early(job := partial(function, *arguments)))
        self._send(made := last())
        return made, partial(self._result, partial(job, lambda: made))

    def dismiss(self) -> None:
        """Lets the process end while this one goes on. Later jobs are done here."""
        if self._pipe:
            self._pipe.close()
        self._pipe = None

    def _result(self, job: Callable[[], _Result]) -> _Result:
        if self._pipe:
            with suppress(EOFError, OSError):
                while self._wanted_here and not self._pipe.poll():
                    import_module(self._wanted_here.pop())
                return self._pipe.recv()  # type: ignore[no-any-return]
        return job()

    def _send(self, request: object) -> None:
        if self._pipe:
            with suppress(OSError):
                self._pipe.send(request)


@contextmanager
def in_background(is_wanted: bool = True) -> Iterator[Background]:
    """With a second process, where one is wanted and can be forked safely."""
    # Once Pango is loaded it may run threads, which do not survive a fork.
    can_fork = sys.platform == "linux" and "weasyprint" not in sys.modules
    if not (is_wanted and can_fork) or multiprocessing.parent_process():
        yield Background()
        return
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    scratch = tempfile.TemporaryDirectory(prefix="hxdoc-")  # a killed process cannot tidy up
    process = context.Process(target=_serve, args=(theirs, ours, scratch.name), daemon=True)
    # Python warns of forking beside threads. These are Typst's, which the jobs do not use.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        process.start()
    theirs.close()
    try:
        yield Background(ours)
    finally:
        ours.close()
        process.kill()
        process.join()
        scratch.cleanup()


def _serve(pipe: Connection, other_end: Connection, scratch: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    other_end.close()
    tempfile.tempdir = scratch
    gc.disable()  # a layout keeps nearly all that it makes, and this process ends with it
    with suppress(Exception):
        load_weasyprint()
        is_warm = False
        while True:
            if not (is_warm or pipe.poll()):
                _use_the_wait()
                is_warm = True
            if isinstance(request := pipe.recv(), _Ahead):
                request.job()
            else:
                pipe.send(request.run(pipe) if isinstance(request, _Early) else request())
                is_warm = True  # or else it is too late to be of use


def _use_the_wait() -> None:
    from hxdoc.report.toolchain import toolchain

    warm_up()
    toolchain()
