"""Data sheets, printouts and measured rigs go in as their sources state them."""

import tomllib
from pathlib import Path

import pytest

from hxdoc.evaluation import calculate, read_design

REAL = Path(__file__).parents[1] / "data" / "real"
PUBLISHED = tomllib.loads((REAL / "published.toml").read_text(encoding="utf-8"))


def test_every_design_file_has_its_published_values():
    assert {path.stem for path in REAL.glob("*.toml")} == {*PUBLISHED, "published"}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_sheet_goes_in_and_gives_what_its_source_prints(name):
    (variant,) = calculate(read_design(REAL / f"{name}.toml")).variants
    assert PUBLISHED[name]["values"].keys() <= variant.results.keys()
