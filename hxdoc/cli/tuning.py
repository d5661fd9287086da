"""Settings for a process that is hxdoc's alone."""

import atexit
import gc
import os


def collect_garbage_rarely() -> None:
    # A build makes millions of objects and keeps most, so collecting often wastes a fifth of it.
    # Starting up makes half a million, and hardly any garbage.
    gc.set_threshold(600_000, 50, 50)
    atexit.register(gc.freeze)


def tune_process() -> None:
    """Call it before numpy and pydantic are imported."""
    collect_garbage_rarely()
    # hxdoc's matrices are small, and OpenBLAS's waiting threads would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
