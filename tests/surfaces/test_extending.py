"""What it takes to add a correlation, and that a surface without tubes is told of none."""

import re

import pytest

from hxdoc.calc.formula import Formula
from hxdoc.evaluation import calculate, read_design
from hxdoc.surfaces import duct
from tests.support import example, shipped, values


def test_a_correlation_is_one_formula_and_one_row(monkeypatch):
    colburn = Formula("Nu = 0.023*Re**0.8*Pr**(1/3)")

    def nusselt(calc, passage):
        name = f"{passage.side}.nusselt"
        return calc.apply(colburn, name, Re=passage.reynolds, Pr=passage.bulk.prandtl)

    monkeypatch.setitem(duct.CORRELATIONS, "dittus-boelter", duct.Correlation(nusselt))
    overrides = ["tubes.method=dittus-boelter"]
    found = values(calculate(read_design(example("carbon-dioxide-cooler"), overrides)).variants[0])
    for part in ("", "segment."):
        reynolds = found[f"{part}tube_side.reynolds"]
        prandtl = found[f"{part}hot.prandtl"]
        assert found[f"{part}tube_side.nusselt"] == pytest.approx(
            0.023 * reynolds**0.8 * prandtl ** (1 / 3)
        )


@pytest.mark.parametrize("film", [(), ("hot.film_coefficient=3000 W/m2K",)])
def test_no_step_of_a_plate_channel_takes_it_for_a_tube(film):
    variant = shipped(example("channel"), "exchanger.marching=true", *film).variants[0]
    texts = [step.text for step in variant.steps] + [
        each.label for each in variant.results.values()
    ]
    assert not [text for text in texts if re.search(r"\bthe (tubes?|shell)\b", text)]
