import json
import os
import re
import subprocess
import sys

import pytest

from hxdoc.errors import HxdocError
from hxdoc.report import layout
from tests.support import DESIGNS, ROOT, SHEET, SOUND, THESIS, hxdoc, written


def process(*arguments, **environment):
    command = [sys.executable, "-m", "hxdoc", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_two_builds_are_byte_identical_and_a_failed_check_still_writes_them(tmp_path):
    design = ROOT / "designs" / "water-water-search.toml"
    options = ("--dxf", "--xlsx", "--set", "tubes.length=1 m", "--set", "costs=?")
    for folder, seed, zone in (("a", "1", "UTC"), ("b", "2", "Asia/Tokyo")):
        result = process(
            "build", design, *options, "-o", tmp_path / folder, PYTHONHASHSEED=seed, TZ=zone
        )
        assert (result.returncode, result.stderr) == (1, b"")
    names = sorted(path.name for path in (tmp_path / "a").iterdir())
    assert names[-4:] == [f"{design.stem}.{each}" for each in ("html", "json", "pdf", "xlsx")]
    for name in names:
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_json_is_all_that_stands_on_stdout():
    result = process("calc", SOUND, "--json", "--set", "cold.pressure=3 bar")
    record = json.loads(result.stdout)
    assert (result.returncode, result.stderr) == (0, b"")
    assert record["variants"][0]["results"]["cold.pressure"]["value"] == 3e5
    assert record["design"]["overrides"] == ["cold.pressure=3 bar"]


def test_the_summary_survives_an_ascii_terminal():
    result = process("calc", THESIS, PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stderr) == (1, b"")
    assert b"FAIL (segmental): The exchanger delivers" in result.stdout


def test_bad_input_exits_with_two_and_overwrites_nothing(tmp_path):
    old = written(tmp_path, "the old report", "water-water.pdf")
    result = hxdoc("build", SOUND, "-o", tmp_path, "--set", "tubes.pitch=1 mm")
    assert result.exit_code == 2
    assert result.stderr.startswith("error: --set: tubes.pitch: ")
    assert list(tmp_path.iterdir()) == [old]
    assert old.read_text() == "the old report"


def test_a_build_never_overwrites_a_design_or_another_design_s_report(tmp_path):
    design = written(tmp_path, SOUND.read_text(encoding="utf-8"), "water-water.json")
    assert "would overwrite the design" in hxdoc("build", design, "-o", tmp_path).stderr
    assert "would both write" in hxdoc("build", SOUND, design, "-o", tmp_path / "out").stderr


def test_a_build_explains_a_bad_folder(tmp_path):
    result = hxdoc("build", SHEET, "-o", written(tmp_path, "a file"))
    assert result.exit_code == 2
    assert "cannot write" in result.stderr


def test_new_lists_and_copies_but_does_not_overwrite(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    listed = [line.split()[0] for line in hxdoc("new").stdout.splitlines()]
    assert listed == sorted(path.stem for path in DESIGNS)
    assert hxdoc("new", "water-water").exit_code == 0
    assert (tmp_path / "water-water.toml").read_bytes() == SOUND.read_bytes()
    assert hxdoc("new", "water-water-thesis", "water-water.toml").exit_code == 2
    assert (tmp_path / "water-water.toml").read_bytes() == SOUND.read_bytes()
    assert "did you mean water-water?" in hxdoc("new", "water-watr").stderr


def test_help_imports_nothing_heavy():
    imported = process("--help", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    assert "typer" in imported
    assert not any(name in imported for name in ("numpy", "sympy", "pint", "pydantic"))


def test_a_search_imports_no_sympy(tmp_path):
    settings = ("search.layout=30", "search.passes=1", "search.tube_size=12x1")
    options = [word for each in settings for word in ("--set", each)]
    design = SOUND.with_name("water-water-search.toml")
    done = process(
        "search", design, "-o", tmp_path / "best.toml", *options, PYTHONPROFILEIMPORTTIME="1"
    )
    assert done.returncode == 0
    assert not re.search(r"\| +sympy$", done.stderr.decode(), re.MULTILINE)


def test_missing_pango_names_the_package(tmp_path, monkeypatch):
    written(tmp_path, "raise OSError('cannot load library pango')", "weasyprint.py")
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(HxdocError, match=r"apt install libpango-1\.0-0"):
        layout.load_weasyprint()
