"""Which variants the summary's tables show."""

import pytest

from hxdoc.calc.selection import summary_variants
from tests.support import ROOT, shipped


@pytest.mark.parametrize(
    ("recommended", "is_of_first_release", "shown"),
    [("b", False, "abcd"), ("e", False, "abce"), ("f", False, "abcf"), ("f", True, "abcd")],
)
def test_the_recommended_variant_is_among_them(recommended, is_of_first_release, shown):
    record = shipped(ROOT / "designs" / "water-water.toml")
    dimensions = None if is_of_first_release else record.variants[0].dimensions
    variants = [
        record.variants[0].model_copy(update={"name": name, "dimensions": dimensions})
        for name in "abcdef"
    ]
    recommendation = record.recommendation.model_copy(update={"variant": recommended})
    record = record.model_copy(update={"variants": variants, "recommendation": recommendation})
    assert "".join(each.name for each in summary_variants(record)) == shown
