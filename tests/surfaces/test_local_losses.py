"""Entry, exit and returns, in velocity heads."""

import pytest

from tests.support import example, solved, statuses, values, written

FOUR_PASSES = """
kind = "shell-and-tube"
tubes = { size = "3/4 in 16 BWG", material = "carbon steel", passes = 4, velocity = "2 m/s" }
baffles = { velocity = "0.6 m/s", cut = "30 %" }
[hot]
fluid = "water"
pressure = "5 bar"
side = "shell"
mass_flow = "14 kg/s"
inlet = "65 °C"
outlet = "50 °C"
[cold]
fluid = "water"
pressure = "5 bar"
inlet = "20 °C"
outlet = "32 °C"
allowed_pressure_drop = "30 kPa"
"""


def heads(found, stream, side="tube_side"):
    head = found[f"{stream}.density"] * found[f"{side}.velocity"] ** 2 / 2
    return found[f"{side}.local_drop"] / head


def test_four_passes_miss_the_allowed_drop(tmp_path):
    variant = solved(written(tmp_path, FOUR_PASSES))
    # Serth's 2·Np − 1.5, with 0.7 in place of his 0.5 for the two ends.
    assert heads(values(variant), "cold") == pytest.approx(2 * 4 - 1.5 + 0.2)
    assert statuses(variant)["tube_side.pressure_drop"] == "fail"


def test_the_keys_give_sinnott_s_drop(tmp_path):
    keys = "tubes.end_loss=2.5", "tubes.return_loss=2.5"
    found = values(solved(written(tmp_path, FOUR_PASSES), *keys))
    assert found["tube_side.total_pressure_drop"] == pytest.approx(40.1e3, rel=0.01)


def test_u_bends_cost_less(tmp_path):
    found = values(solved(written(tmp_path, FOUR_PASSES), "shell.type=u-tube"))
    assert heads(found, "cold") == pytest.approx(1.6 * 4 - 1.5 + 0.2)


def test_hairpins():
    found = values(solved(example("double-pipe")))
    returns = 2 * found["tubes.hairpins"] - 1
    assert heads(found, "cold") == pytest.approx(0.7 + 1.2 * returns)
    assert heads(found, "hot", "shell_side") == pytest.approx(returns)
