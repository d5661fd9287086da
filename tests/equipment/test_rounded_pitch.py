import pytest

from tests.support import example, shipped


@pytest.mark.parametrize(("pitch", "warns"), [("23.8 mm", False), ("23.5 mm", True)])
def test_a_pitch_that_a_data_sheet_has_rounded_does_not_warn(pitch, warns):
    sizes = ("tubes.outer_diameter=19.05 mm", f"tubes.pitch={pitch}", "tubes.length=5 m")
    checks = shipped(example("water-cooler"), *sizes).variants[0].checks
    assert any(each.name.endswith(".td") and each.status == "warn" for each in checks) is warns
