import errno
import itertools
import json
import os
import shutil
import subprocess
import sys

import pytest

from hxdoc.archive.folder import Archive
from hxdoc.errors import RefusedError
from tests.archive.office import sign
from tests.support import ROOT, hxdoc

FACTS = dict.fromkeys(("title", "project", "date", "verdict", "added"), "")
FACTS["signatures"] = [{"role": "prepared", "name": "Test engineer"}]


def add(folder, number, revision="A", content=b"report", **more):
    return Archive(folder).add(content, FACTS | {"number": number, "revision": revision} | more)[0]


def listed(folder, *options):
    return json.loads(hxdoc("archive", "list", folder, "--json", *options).stdout)


@pytest.mark.usefixtures("no_rebuild")
def test_a_report_may_only_gain_signatures(office, tmp_path):
    folder = tmp_path / "archive"
    assert "not signed" in hxdoc("archive", "add", office / "unsigned.pdf", "--to", folder).stderr
    (tmp_path / "bad.pdf").write_bytes((office / "prepared.pdf").read_bytes() + b"\n")
    assert "does not verify" in hxdoc("archive", "add", tmp_path / "bad.pdf", "--to", folder).stderr
    assert not folder.exists()
    for stage in ("prepared", "approved", "checked"):
        assert hxdoc("archive", "add", office / f"{stage}.pdf", "--to", folder).exit_code == 0
    sign(office / "unsigned.pdf", "prepared", office / "checked.p12", "-o", tmp_path / "other.pdf")
    assert (
        "another report" in hxdoc("archive", "add", tmp_path / "other.pdf", "--to", folder).stderr
    )

    assert (folder / "HX-1_rev-A.pdf").stat().st_mode & 0o222 == 0
    hxdoc("archive", "get", folder, "HX-1", "-o", tmp_path / "copy.pdf")
    assert (tmp_path / "copy.pdf").read_bytes() == (office / "approved.pdf").read_bytes()
    assert "exists" in hxdoc("archive", "get", folder, "HX-1", "-o", tmp_path / "bad.pdf").stderr
    (entry,) = listed(folder, "--signer", "ĽŠČ approved", "--project", "plant", "--number", "hx")
    assert entry["hash"] in hxdoc("archive", "check", folder).stdout
    assert listed(folder, "--signer", "nobody") == []


@pytest.mark.parametrize("order", [["9", "10"], ["B", "Z", "AA"], ["", "A"], ["1.2", "1.10"]])
def test_the_latest_revision_stands_whenever_it_was_added(tmp_path, order):
    for revision in reversed(order):
        add(tmp_path, "N", revision)
    assert [each["revision"] for each in listed(tmp_path)] == order
    assert hxdoc("archive", "list", tmp_path).stdout.count("superseded") == len(order) - 1


def test_any_number_gets_a_file_of_its_own_inside(tmp_path):
    numbers = ["../../x", "/x", "x", "X", "a/b", "a_b", "a\\b", ".", "NUL.1", "č" * 300, "a\nb"]
    for number in numbers:
        add(tmp_path / "a" / "b", number, content=number.encode())
    files = list(tmp_path.rglob("*.pdf"))
    assert {file.parent for file in files} == {tmp_path / "a" / "b"}
    assert len({file.name.casefold() for file in files}) == len(numbers)
    assert Archive(tmp_path / "a" / "b").check()[1] == []


def edit_log(change):
    def edit(folder):
        lines = (folder / "log.jsonl").read_text().splitlines(keepends=True)
        (folder / "log.jsonl").write_text("".join(change(lines)))

    return edit


@pytest.mark.parametrize(
    ("harm", "expected"),
    [
        (
            lambda folder: shutil.move(folder / "1_rev-A.pdf", folder / "2_rev-A.pdf"),
            "2_rev-A.pdf is changed",
        ),
        (lambda folder: (folder / "1_rev-A.pdf").unlink(), "1_rev-A.pdf is missing"),
        (lambda folder: (folder / "notes.txt").touch(), "notes.txt is foreign"),
        (lambda folder: (folder / "._4.pdf").write_bytes(b"%PDF-1.7"), "._4.pdf is foreign"),
        (lambda folder: (folder / "Thumbs.db").mkdir(), "Thumbs.db is foreign"),
        (lambda folder: (folder / ".notes").touch(), ".notes is foreign"),
        (lambda folder: (folder / "log.jsonl").unlink(), "log is missing"),
        (edit_log(lambda lines: [*lines[:2], lines[2].replace("engineer", "other")]), "line 3"),
        (edit_log(lambda lines: lines[::2]), "does not follow"),
        (edit_log(lambda lines: [*lines, "[]\n"]), "line 4"),
        (edit_log(lambda lines: lines[:2]), "cut short"),
    ],
)
def test_check_finds_harm(tmp_path, harm, expected):
    head = [add(tmp_path, number, content=number.encode()) for number in "123"][-1]["hash"]
    assert hxdoc("archive", "check", tmp_path, "--head", head).exit_code == 0
    harm(tmp_path)
    result = hxdoc("archive", "check", tmp_path, "--head", head)
    assert result.exit_code == 1
    assert expected in result.stdout


def test_check_passes_over_what_file_managers_leave(tmp_path):
    add(tmp_path, "1")
    for name in (".DS_Store", "Thumbs.db", "Desktop.ini", "._1_rev-A.pdf", ".directory"):
        (tmp_path / name).write_bytes(b"\0\5\26\7")
    for name in ("@eaDir", "System Volume Information", "lost+found"):
        (tmp_path / name).mkdir()
    assert hxdoc("archive", "check", tmp_path).exit_code == 0


# Dies, with no clean-up, at the given one of all the calls that touch the disk.
_KILLED = """
import itertools, os, sys
from pathlib import Path
from hxdoc.archive.folder import Archive
from hxdoc.storage import write_together
folder, last, calls = Path(sys.argv[1]), int(sys.argv[2]), itertools.count()
def mortal(call):
    return lambda *a, **k: os._exit(9) if next(calls) == last else call(*a, **k)
for name in ("fsync", "link", "replace", "unlink"):
    setattr(os, name, mortal(getattr(os, name)))
"""


def python(script, *arguments):
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], cwd=ROOT)


@pytest.mark.parametrize("number", ["1", "2"])
def test_a_killed_add_leaves_the_old_archive_or_the_new(tmp_path, number):
    facts = FACTS | {"number": number, "revision": "A"}
    for last in itertools.count():
        add(folder := tmp_path / str(last), "1")
        status = python(
            f"{_KILLED}Archive(folder).add(b'report, signed', {facts})", folder, last
        ).wait()
        assert Archive(folder).check()[1] == []
        assert (folder / "1_rev-A.pdf").read_bytes() in (b"report", b"report, signed")
        add(folder, number, content=b"report, signed")
        assert len(Archive(folder).check()[0].entries) == 2
        assert not list(folder.glob(".*.p*"))
        if status == 0:
            break
    assert last > 5


def test_a_killed_signing_leaves_the_old_file_or_the_new(tmp_path):
    for last in range(6):
        (tmp_path / "r.pdf").write_bytes(b"old")
        python(
            f"{_KILLED}write_together({{folder / 'r.pdf': b'new' * 9999}})", tmp_path, last
        ).wait()
        assert {path.read_bytes() for path in tmp_path.iterdir()} <= {b"old", b"new" * 9999}
    assert (tmp_path / "r.pdf").read_bytes() != b"old"


def test_a_full_disk_loses_nothing(office, tmp_path, monkeypatch):
    add(tmp_path, "1")
    report = shutil.copy(office / "unsigned.pdf", tmp_path / "r.pdf")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(RefusedError, match="No space"):
        add(tmp_path, "2")
    assert "No space" in sign(report, "prepared", office / "prepared.p12").stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_eight_at_once_lose_nothing(tmp_path):
    script = f"""{_KILLED}
for revision in "ABCDE":
    Archive(folder).add(b"x", {FACTS} | {{"number": sys.argv[3], "revision": revision}})"""
    processes = [python(script, tmp_path / "new", -1, number) for number in range(8)]
    assert [process.wait() for process in processes] == [0] * 8
    log, faults = Archive(tmp_path / "new").check()
    assert (len(log.entries), faults) == (40, [])
