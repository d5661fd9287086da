"""Runs commands in a process whose memory is capped, each in a fork of its own.

Takes a JSON list of commands, and prints the exit status, the errors and the growth of each.
"""

import importlib
import json
import os
import resource
import sys
import tempfile
from pathlib import Path

from hxdoc.cli.main import app

_HEADROOM = 600 * 2**20


def _used(field):
    return int(Path("/proc/self/statm").read_text().split()[field]) * resource.getpagesize()


def _run(command):
    cap, before = _used(0) + _HEADROOM, _used(1) - _used(2)  # a fork maps shared pages anew
    with tempfile.TemporaryFile() as errors:
        if not (child := os.fork()):
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            os.dup2(errors.fileno(), 2)
            try:
                app(command)
            except SystemExit as end:
                os._exit(end.code)
            finally:
                os._exit(99)
        _, status, usage = os.wait4(child, 0)
        errors.seek(0)
        megabytes = (usage.ru_maxrss * 1024 - before) >> 20
        return os.waitstatus_to_exitcode(status), errors.read().decode(), megabytes


if __name__ == "__main__":
    for module in ("hxdoc.archive.verification", "openpyxl"):
        importlib.import_module(module)
    print(json.dumps([_run(command) for command in json.load(sys.stdin)]))
