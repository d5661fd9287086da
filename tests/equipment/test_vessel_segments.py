"""A batch whose coefficient or specific heat changes as it goes on."""

from math import log

import pytest

from tests.support import example, solved, statuses, values, written

BATCH = example("viscous-batch")


def test_the_oil_batch_takes_a_fifth_longer_than_its_mean_temperature_says():
    found = values(solved(BATCH))
    assert found["at_means.batch.time"] == pytest.approx(6864, abs=0.5)
    # The sum of 16 consecutive runs of release 0.1.0 over the same range.
    assert found["batch.time"] == pytest.approx(8309, rel=1e-3)
    assert found["medium.consumed"] == pytest.approx(3 * found["batch.time"])
    first_moment = values(solved(BATCH, "batch.end=149.99 °C"))
    assert found["first_duty"] == pytest.approx(first_moment["first_duty"], rel=1e-4)


@pytest.mark.parametrize("name", ["batch.end", "medium.mass_flow"])
def test_each_unknown_comes_back_from_the_time(name):
    known = values(solved(BATCH))
    found = values(solved(BATCH, f"batch.time={known['batch.time']} s", f"{name}=?"))
    assert found[name] == pytest.approx(known[name], rel=1e-5)


def test_a_time_that_only_the_mean_temperature_meets_fails():
    assert statuses(solved(BATCH, "batch.time=7500 s"))["time"] == "fail"
    declined = statuses(solved(BATCH, "batch.time=7500 s", "exchanger.marching=false"))
    assert (declined["time"], declined["marching"]) == ("pass", "warn")


@pytest.mark.parametrize("name", ["exchanger.area", "exchanger.overall_coefficient"])
def test_a_specific_heat_that_varies_is_integrated(tmp_path, name):
    """With steam, t = M/(U·A)·∫c dT/(Ts - T); here c = 1000 + 30·T in °C, and Ts = 120 °C."""
    time = 1000 / (500 * 10) * ((1000 + 30 * 120) * log(100 / 5) - 30 * 95)
    text = f"""
kind = "vessel"
exchanger = {{ area = "10 m²", overall_coefficient = "500 W/m2K" }}
medium = {{ fluid = "steam", saturation_temperature = "120 °C" }}
[batch]
fluid = "wax"
mass = "1000 kg"
start = "20 °C"
end = "115 °C"
time = "{time} s"
properties.specific_heat = {{ "0 °C" = "1000 J/kgK", "150 °C" = "5500 J/kgK" }}
"""
    found = values(solved(written(tmp_path, text), f"{name}=?"))
    product = found["exchanger.area"] * found["exchanger.overall_coefficient"]
    assert product == pytest.approx(5000, rel=1e-3)
    assert found[f"at_means.{name}"] < 0.9 * found[name]


def test_a_batch_that_has_arrived_is_not_compared():
    variant = solved(BATCH, "batch.time=200 h", "batch.end=?")
    assert values(variant)["batch.end"] == pytest.approx(293.15)
    assert set(statuses(variant).values()) == {"pass"}
