"""hxdoc installed away from the checkout. Its dependencies are borrowed from this environment."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import packages_distributions

import pytest

from tests.support import ROOT


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_builds_its_example(tmp_path, route):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    for name in ("hxdoc", "templates", "designs"):
        shutil.copytree(ROOT / name, source / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    pip, offline = (
        (sys.executable, "-m", "pip"),
        ("--no-deps", "--no-build-isolation", "--no-index"),
    )
    if route == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, source)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org")
        for command in (["init"], ["add", "."], ["commit", "-m", "Test"]):
            run(*git, *command)
        requirement = f"git+{source.as_uri()}"
    run(*pip, "install", *offline, "--target", site, requirement)
    shutil.rmtree(source)

    work.mkdir()
    # -S leaves out the .pth file that points at the checkout.
    path = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    options = {"cwd": work, "env": os.environ | {"PYTHONPATH": path}}
    python = (sys.executable, "-S")
    where = run(*python, "-c", "from hxdoc.resources import *; print(TEMPLATES)", **options)
    assert where.startswith(str(site))
    assert (site / "hxdoc" / "py.typed").exists()
    run(*python, site / "bin" / "hxdoc", "new", "own-steps", **options)
    if route == "git":
        return  # pip makes the same wheel of it
    run(*python, site / "bin" / "hxdoc", "build", "own-steps.toml", **options)
    assert (work / "output" / "own-steps.pdf").read_bytes().startswith(b"%PDF-1.7")


def test_every_library_that_is_imported_is_declared_with_a_bound():
    def plain(name):
        return name.lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {plain(re.match(r"([\w-]+)>=", each)[1]) for each in project["dependencies"]}
    imported = set()
    for path in (ROOT / "hxdoc").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported.update(each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    # pydantic pins its core to one version.
    imported -= {*sys.stdlib_module_names, "hxdoc", "pydantic_core"}
    distributions = packages_distributions()
    assert {plain(distributions[name][0]) for name in imported} - declared == set()
