"""Consoles that are not Unicode, and file names that are not UTF-8."""

import json
import os
import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from hxdoc.cli.main import app
from tests.support import ROOT, SHEET, SMALL, hxdoc

NAME = os.fsdecode(b"chladi\xe8")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="others refuse such names")


def on_console(code_page, *arguments):
    """All that a command writes, which must be text in that code page."""
    result = CliRunner(charset=code_page).invoke(
        app, list(map(str, arguments)), catch_exceptions=False
    )
    return (result.stdout_bytes + result.stderr_bytes).decode(code_page)


def commands(command, path=()):
    yield path
    for name, each in getattr(command, "commands", {}).items():
        yield from commands(each, (*path, name))


def test_every_help_is_ascii():
    for path in commands(typer.main.get_command(app)):
        assert "Usage" in on_console("ascii", *path, "--help")


@pytest.mark.parametrize("code_page", ["cp437", "ascii"])
def test_what_a_console_lacks_is_respelled(tmp_path, code_page):
    title = "document.title=Chladič – Δp ≤ 10⁻⁴, −5"
    assert "water-water" in on_console(code_page, "new")
    assert "chladic.toml" in on_console(code_page, "new", "oil-cooler", tmp_path / "chladič.toml")
    assert "Chladic - Deltap" in (summary := on_console(code_page, "calc", SMALL, "--set", title))
    assert "10^-4, -5" in summary
    assert "?" not in summary + on_console(code_page, "explain", SMALL, "exchanger.area")
    assert " -> " in on_console(code_page, "diff", SMALL, SHEET.with_name("gas-cooler.toml"))
    assert "lst.toml: cannot be read" in on_console(code_page, "calc", "ľšť.toml")
    swept = on_console(
        code_page, "sweep", SMALL, "--vary", "hot.inlet=60 °C:65 °C:2", "-o", tmp_path
    )
    assert "?" not in swept


@needs_linux
def test_a_design_and_its_report_with_names_that_are_not_utf_8(tmp_path, monkeypatch):
    monkeypatch.setenv("HXDOC_PASSPHRASE", "a passphrase for tests")
    (folder := tmp_path / NAME).mkdir()
    design, report, key = (folder / f"{NAME}.{ending}" for ending in ("toml", "pdf", "p12"))
    for command in (
        ["new", "own-steps", design],
        ["build", design, "-o", folder, "--xlsx", "--set", "document.number=1"],
        ["identity", "new", "--name", "Test", "-o", key],
        ["sign", report, "--role", "prepared", "--identity", key],
        ["archive", "add", report, "--to", folder / "archive"],
        ["archive", "get", folder / "archive", "1", "-o", folder / f"{NAME}-copy.pdf"],
        ["extract", report, "-o", folder],
        ["diff", report, folder / f"{NAME}.json"],
        ["sweep", design, "--vary", "given.L=40 m:41 m:2", "-o", folder],
    ):
        result = hxdoc(*command)
        assert result.exit_code == 0, result.output
    assert json.loads(hxdoc("calc", design, "--json").stdout)["design"]["file"] == "chladi%E8.toml"


@needs_linux
@pytest.mark.parametrize("key", ["document.title", "hot.properties", "hot.inlet", NAME])
@pytest.mark.parametrize("command", ["calc", "search"])
def test_an_override_that_is_not_utf_8_is_refused(tmp_path, command, key):
    design = tmp_path / "design.toml"
    design.write_bytes(SHEET.with_name("water-water-search.toml").read_bytes())
    result = hxdoc(command, design, "--set", f"{key}={NAME}")
    assert result.exit_code == 2
    assert 'chladi%E8" is not UTF-8' in result.stderr


@needs_linux
def test_an_ascii_locale(tmp_path):
    (design := tmp_path / "chladič.toml").write_bytes(SMALL.read_bytes())
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    settings = ["--set", "hot.inlet=65 °C", "--set", "hot.properties=ťažký.csv"]
    result = subprocess.run(
        [sys.executable, "-m", "hxdoc", "calc", design, *settings],
        capture_output=True,
        encoding="ascii",
        env=os.environ | ascii_only,
        cwd=ROOT,
    )
    assert result.returncode == 2
    assert result.stderr.count("error:") == 1
    assert "PYTHONUTF8=1" in result.stderr
