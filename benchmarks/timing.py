"""Times whole processes and reads their peak memory. Linux and macOS."""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
HXDOC = [sys.executable, "-m", "hxdoc"]
RUNS = int(os.environ.get("RUNS", "3"))
# An installed package has its bytecode, so the first run must be free to write a checkout's.
_ENVIRONMENT = {
    name: each for name, each in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"
}


class Timing(NamedTuple):
    seconds: float
    megabytes: float


def _once(command: list[object], folder: Path) -> Timing:
    start = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = subprocess.Popen(
        [str(each) for each in command], cwd=folder, env=_ENVIRONMENT, **quiet
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"this failed: {' '.join(map(str, command))}")
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Timing(time.perf_counter() - start, usage.ru_maxrss * bytes_per_unit / 1e6)


def side_by_side(
    commands: dict[str, list[object]], folders: dict[str, Path] | None = None
) -> dict[str, Timing]:
    """Medians of runs that take turns, after one each to warm the caches.

    A command runs in this checkout, or in the one that `folders` gives for its name.
    """
    runs_in = [(command, (folders or {}).get(name, ROOT)) for name, command in commands.items()]
    rounds = [[_once(*each) for each in runs_in] for _ in range(RUNS + 1)][1:]
    timings = {}
    for name, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        seconds, megabytes = zip(*runs, strict=True)
        timings[name] = Timing(statistics.median(seconds), max(megabytes))
        spread = f"({min(seconds):.2f} to {max(seconds):.2f})"
        print(
            f"{name:<34} {timings[name].seconds:6.2f} s {spread}, {max(megabytes):4.0f} MB",
            flush=True,
        )
    return timings
