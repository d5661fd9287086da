"""The commands, on the worked water-water design.

`python -m benchmarks.build COMMIT` compares the build with that commit's, on today's libraries.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks.timing import HXDOC, ROOT, side_by_side

DESIGN = "designs/water-water.toml"


def export(commit: str, folder: Path) -> None:
    command = ["git", "archive", "--end-of-options", commit]
    archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"git cannot export {commit}; name a commit, a tag or a branch of this repository")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def compare_with(commit: str, folder: Path) -> None:
    export(commit, source := folder / "source")
    build = [*HXDOC, "build", DESIGN, "-o", folder]
    name = f"build at {commit}"
    ours, theirs = side_by_side({"build": build, name: build}, folders={name: source}).values()
    print(f"  the build takes {ours.seconds / theirs.seconds:.2f} of its time at {commit}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        if len(sys.argv) > 1:
            compare_with(sys.argv[1], Path(folder))
        else:
            side_by_side(
                {
                    "build": [*HXDOC, "build", DESIGN, "-o", folder],
                    "calc": [*HXDOC, "calc", DESIGN],
                    "--help": [*HXDOC, "--help"],
                }
            )
