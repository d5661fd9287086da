"""What many tests share."""

import ast
import os
import shutil
import tomllib
import zipfile
from decimal import Decimal
from functools import cache
from pathlib import Path

import mpmath
import pytest
from typer.testing import CliRunner

from hxdoc.calc.record import Record
from hxdoc.cli.main import app
from hxdoc.errors import DesignError
from hxdoc.evaluation import calculate, read_design
from hxdoc.storage import write_together
from hxdoc.study.remedies import mending

ROOT = Path(__file__).parent.parent
DESIGNS = sorted((ROOT / "designs").glob("*.toml"))
# What slow tests run on: one of each kind, or under `make test-all` every design.
_ONE_OF_EACH = (
    "multipass-oil",
    "zoned",
    "double-pipe",
    "channel",
    "finned",
    "steam-k",
    "pump-suction",
    "district",
    "own",
)
IS_THOROUGH = bool(os.environ.get("HXDOC_EVERY_DESIGN"))
SAMPLE = [p for p in DESIGNS if IS_THOROUGH or p.stem.startswith(_ONE_OF_EACH)]
THESIS = ROOT / "designs" / "water-water-thesis.toml"
SOUND = ROOT / "designs" / "water-water.toml"
SHEET = ROOT / "designs" / "own-steps.toml"
SMALL = ROOT / "designs" / "oil-cooler.toml"


def some(cases, usually):
    """So many of these seeds or cases, or under `make test-all` all of them."""
    return cases if IS_THOROUGH else cases[:usually]


def data(name):
    return tomllib.loads((ROOT / "tests" / "data" / name).read_text(encoding="utf-8"))


def shipped(path, *overrides):
    """The workers of one run share the records of the examples."""
    return _shipped(path, overrides, mending.add_remedies.__name__)


@cache
def _shipped(path, overrides, remedies):
    """A record without `remedies`, which conftest.py may spare, is kept apart from a whole one."""
    folder = os.environ.get("HXDOC_TEST_RECORDS")
    if overrides or not folder or path not in DESIGNS:
        return calculate(read_design(path, overrides))
    passing, failing = (Path(folder) / f"{path.stem}{end}.json" for end in ("", f"-{remedies}"))
    for stored in (passing, failing):
        if stored.exists():
            return Record.model_validate_json(stored.read_bytes())
    record = calculate(read_design(path))
    stored = failing if record.verdict == "fail" else passing
    write_together({stored: record.to_json().encode()})
    return record


def hxdoc(*arguments, **options):
    arguments = [str(each) for each in arguments]
    return CliRunner().invoke(app, arguments, catch_exceptions=False, **options)


def program(*names):
    """A program that the tests need. It may be missing on a desk, but not in CI."""
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    give_up = pytest.fail if os.environ.get("HXDOC_TESTS_MAY_NOT_SKIP") else pytest.skip
    return give_up(f"{names[0]} is not installed")


def written(folder, text, name="design.toml"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def values(variant):
    return {name: result.value for name, result in variant.results.items()}


def statuses(variant):
    return {check.name: check.status for check in variant.checks}


def refusal(path, *overrides):
    with pytest.raises(DesignError) as caught:
        calculate(read_design(path, overrides))
    return str(caught.value)


_KEYS = {"abs": abs, "min": min, "max": max, "pi": mpmath.pi, "number": mpmath.mpf} | {
    name: getattr(mpmath, name)
    for name in "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh floor ceil".split()  # noqa: SIM905
}


def keyed_in(line):
    """A substituted line in 30-digit arithmetic, with none of hxdoc's code."""

    class ExactNumbers(ast.NodeTransformer):
        def visit_Constant(self, node):
            typed = ast.Constant(ast.get_source_segment(line, node))
            return ast.Call(ast.Name("number", ast.Load()), [typed], [])

    tree = ast.fix_missing_locations(ExactNumbers().visit(ast.parse(line, mode="eval")))
    with mpmath.workdps(30):
        return float(eval(compile(tree, "line", "eval"), {"__builtins__": {}}, _KEYS))


def survives_calculator(line, printed):
    unit = 10.0 ** Decimal(printed).as_tuple().exponent if float(printed) else 1e-9
    return abs(keyed_in(line) - float(printed)) <= unit


def assert_calculator_promise(record):
    """Every line gives its printed result, and that result is the recorded value, rounded."""
    for variant in record.variants:
        for step in variant.steps:
            value = step.value - 273.15 if step.printed_unit == "°C" else step.value
            assert float(step.printed) == pytest.approx(value, rel=5.01e-4, abs=1e-9), step
            if step.substituted:
                assert survives_calculator(step.substituted, step.printed), step


def assert_sound(record):
    """What must hold for any record: the promise, an origin for all, and one meaning per symbol."""
    assert_calculator_promise(record)
    meanings = {}
    for variant in record.variants:
        known = {each.name for each in variant.inputs}
        for step in variant.steps:
            assert set(step.inputs) <= known, step.name
            assert step.number
            assert not step.text or step.text.endswith("."), step.name
            known.add(step.name)
        assert set(variant.results) <= known
        names = {}
        for name, result in variant.results.items():
            assert result.symbol, name
            assert names.setdefault(result.symbol, name) == name, (name, names[result.symbol])
            # Between kinds a symbol may have two meanings, which the nomenclature tells apart.
            assert meanings.setdefault((variant.kind, result.symbol), result.label) == result.label
    titles = [chapter.title for chapter in record.chapters]
    assert len(set(titles)) == len(titles), titles


RELEASED = ROOT / "tests" / "data" / "release-0.1.0"


@cache
def released_files():
    """The examples of release 0.1.0 and its records of them, by file name. Never rebuild them."""
    with zipfile.ZipFile(RELEASED / "records.zip") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def example(name):
    return ROOT / "designs" / f"{name}.toml"


def solved(path, *overrides):
    """The first variant of a design, whose record must be sound."""
    record = shipped(path, *overrides)
    assert_sound(record)
    return record.variants[0]


def table(record, name):
    sections = (section for chapter in record.chapters for section in chapter.sections)
    blocks = (block for section in sections for block in section.blocks)
    return next(block for block in blocks if getattr(block, "id", "") == f"table.{name}")
