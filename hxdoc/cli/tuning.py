"""Settings for a process that is hxdoc's alone."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


def collect_garbage_rarely() -> None:
    """Trades some memory for time, for the rest of the process."""
    # A build makes millions of objects and keeps most, so collecting often wastes a fifth of it.
    # Starting up makes half a million, and hardly any garbage.
    gc.set_threshold(600_000, 50, 50)
    atexit.register(gc.freeze)


@contextmanager
def leaving_at_once() -> Iterator[None]:
    """Around the whole program. Once all else is tidied up, it ends without freeing each object."""
    status: list[int] = []

    def leave() -> None:
        if status:
            for stream in filter(None, (sys.stdout, sys.stderr)):
                stream.flush()
            os._exit(status[0])

    atexit.register(leave)  # before the libraries register theirs, and so it runs after them
    try:
        yield
    except SystemExit as end:
        if isinstance(end.code, int) and not (sys.getprofile() or sys.gettrace()):
            status.append(end.code)
        raise


def tune_process() -> None:
    """Call it before numpy and pydantic are imported."""
    collect_garbage_rarely()
    # hxdoc's matrices are small, and OpenBLAS's waiting threads would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
