"""Runs the published cases, for their test and for docs/validation.md."""

import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pint

from hxdoc.calc.record import Record
from hxdoc.calc.rounding import brief
from hxdoc.evaluation import calculate, read_design
from tools import real_units

ROOT = Path(__file__).parent.parent
CASES = tomllib.loads((ROOT / "tests/data/exercises.toml").read_text(encoding="utf-8"))
_UNITS = pint.UnitRegistry()
_WHOLE = ("count", "sections", "hairpins", ".dn")


class Comparison(NamedTuple):
    """The numbers are in `unit`, the source's own."""

    name: str
    basis: str
    theirs: float
    ours: float
    allowed: float
    unit: str


def design_of(case: dict[str, Any], folder: Path) -> Path:
    if "file" in case:
        return ROOT / "designs" / f"{case['file']}.toml"
    (folder / "design.toml").write_text(case["design"], encoding="utf-8")
    return folder / "design.toml"


def comparisons(case: dict[str, Any], record: Record) -> Iterator[Comparison]:
    variants = {"": record.variants[0]} | {variant.name: variant for variant in record.variants}
    for basis, relative, kelvin in (
        ("printed", case.get("tolerance"), case.get("kelvin")),
        ("recomputed", case.get("recomputed_tolerance", 0.005), 0.1),
    ):
        for key, text in case[basis].items():
            variant, _, name = key.rpartition("/")
            result = variants[variant].results[name]
            number, _, unit = text.partition(" ")
            ours = _UNITS.Quantity(result.value, result.unit).to(unit).magnitude
            theirs = float(number)
            allowed = kelvin if unit == "degC" else relative * theirs * (not name.endswith(_WHOLE))
            yield Comparison(key, basis, theirs, ours, allowed, unit)


def page() -> Iterator[str]:
    yield "# Validation\n"
    yield from real_units.section()
    yield """
## Exercises and theses

Each case of [tests/data/exercises.toml](../tests/data/exercises.toml), which holds its design
file and its source. U12 are the exercises of a Czech chemical engineering problem book. A *printed*
value is the source's own answer. A *recomputed* one is model-made from the source's data, by the
same method as hxdoc's: agreement with it shows that the method is implemented as stated, and says
nothing of its physical accuracy. The recomputation of Murín's thesis takes one wall temperature of
66.2 °C, where hxdoc iterates two; with that imposed, its values agree within 0.002 %.

| Case | Result | Unit | Basis | Theirs | hxdoc | Difference | Allowed |
|---|---|---|---|---|---|---|---|"""
    for title, case in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            record = calculate(read_design(design_of(case, Path(folder))))
        for each in comparisons(case, record):
            scale, unit = (1, "K") if each.unit == "degC" else (100 / each.theirs, "%")
            difference = round((each.ours - each.theirs) * scale, 1) + 0.0
            cells = [title, f"`{each.name}`", f"{_UNITS.Unit(each.unit):~P}", each.basis]
            cells += [brief(each.theirs, 6), brief(each.ours), f"{difference:+.1f} {unit}"]
            yield f"| {' | '.join(cells)} | {brief(each.allowed * scale)} {unit} |"
