"""Shares the calls of one function with a copy of this process."""

import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Workers(Generic[_Item, _Result]):
    """What the copy does not deliver is worked here, which raises any error in the usual way."""

    def __init__(self, work: Callable[[_Item], _Result], pipe: "Connection | None" = None) -> None:
        self._work, self._pipe = work, pipe

    def each(self, items: Iterable[_Item]) -> Iterator[tuple[_Item, Callable[[], _Result]]]:
        """Each item with a function for its result, which must be called before going on."""
        waiting = iter(items)
        for ours in waiting:
            theirs = next(waiting, None)
            if theirs is not None and self._pipe:
                with suppress(OSError):
                    self._pipe.send(theirs)
            yield ours, partial(self._work, ours)
            if theirs is not None:
                yield theirs, partial(self._received, theirs)

    def _received(self, item: _Item) -> _Result:
        if self._pipe:
            with suppress(EOFError, OSError):
                if (result := self._pipe.recv()) is not None:
                    return result  # type: ignore[no-any-return]
        return self._work(item)


@contextmanager
def workers(work: Callable[[_Item], _Result], is_wanted: bool) -> Iterator[Workers[_Item, _Result]]:
    """With a second process where it is wanted, and Linux has a core for it."""
    if not (is_wanted and sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1):
        yield Workers(work)
        return
    import multiprocessing

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(work, theirs, ours), daemon=True)
    # Python warns of forking beside a thread. That is the progress bar's, which `work` never uses.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        process.start()
    theirs.close()
    try:
        yield Workers(work, ours)
    finally:
        ours.close()
        process.kill()
        process.join()


def _serve(work: Callable[[_Item], _Result], pipe: "Connection", other_end: "Connection") -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    other_end.close()
    with suppress(EOFError, OSError):
        while True:
            item = pipe.recv()
            try:
                pipe.send(work(item))
            except Exception:
                pipe.send(None)
