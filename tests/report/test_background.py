import subprocess
import sys

import pytest

# In a process of its own, since there is no second one once WeasyPrint is loaded.
SCRIPT = """
import os
from hxdoc.report.background import in_background

first = os.getpid()

def fail_elsewhere():
    if os.getpid() != first:
        {failure}
    return "done here"

with in_background() as background:
    print(background.start(os.getpid)() != first)
    print(background.start(fail_elsewhere)())
    print(background.start(os.getpid)() == first)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.parametrize("failure", ["raise ValueError", "os._exit(1)"])
def test_work_goes_on_here_when_the_second_process_fails(failure):
    command = [sys.executable, "-c", SCRIPT.format(failure=failure)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (result.stdout, result.stderr) == ("True\ndone here\nTrue\n", "")


EARLY = """
import os
from hxdoc.report.background import in_background

first = os.getpid()

def job(await_last):
    if os.getpid() == first:
        return "here", await_last()
    {elsewhere}

with in_background() as background:
    made, result = background.start_early(job, last=lambda: "late")
    print(made, *result(), background.start(len, "next")())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.parametrize(
    ("elsewhere", "printed"),
    [
        ('return "there", await_last()', "late there late 4\n"),
        ('return "there", "unasked"', "late there unasked 4\n"),
        ("raise ValueError", "late here late 4\n"),
    ],
)
def test_a_job_that_starts_early_gets_its_last_argument(elsewhere, printed):
    command = [sys.executable, "-c", EARLY.format(elsewhere=elsewhere)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (result.stdout, result.stderr) == (printed, "")
