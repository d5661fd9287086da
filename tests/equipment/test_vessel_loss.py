"""A batch that loses heat, against a published example and a plain integration over time."""

import numpy as np
import pytest

from hxdoc.evaluation import read_design, run_untraced
from tests.support import ROOT, example, refusal, solved, statuses, values

BOOK = ROOT / "tests" / "data" / "real" / "cr-9.25.toml"
FIXED = ("surroundings=?", "exchanger.heat_loss=2 kW")
FLOWING = (
    "medium.saturation_temperature=?",
    "medium.fluid=oil",
    "medium.inlet=413 K",
    "medium.mass_flow=0.3 kg/s",
    "medium.properties.specific_heat=2000 J/kg K",
)
COOLING = (*FLOWING, "medium.inlet=258 K", "batch.start=330 K", "batch.end=280 K")
AMBIENT = (
    "surroundings.temperature=20 °C",
    "surroundings.coefficient=10 W/m2K",
    "surroundings.area=6 m2",
)


def integrated(start, end, supplied, lost, store):
    """The time and the lost heat, from the heat flows at each temperature."""
    kelvin = np.linspace(start, end, 20001)
    pace = store(kelvin) / (supplied(kelvin) - lost(kelvin))
    return np.trapezoid(pace, kelvin), np.trapezoid(pace * lost(kelvin), kelvin)


def test_coulson_and_richardson_example_9_25():
    found = values(solved(BOOK))
    assert found["batch.time"] == pytest.approx(14155, rel=1e-3)
    time, lost = integrated(
        293, 353, lambda t: 300 * (393 - t), lambda t: 60 * (t - 293), lambda _: 4e6
    )
    assert (found["batch.time"], found["batch.lost_heat"]) == pytest.approx((time, lost))
    assert found["medium.consumed"] * found["medium.latent_heat"] == pytest.approx(240e6 + lost)


def test_a_cold_batch_gains_heat():
    found = values(solved(BOOK, *COOLING, "batch.start=290 K"))
    conductance = 600 * -np.expm1(-0.5)
    time, lost = integrated(
        290, 280, lambda t: conductance * (258 - t), lambda t: 60 * (t - 293), lambda _: 4e6
    )
    assert lost < 0
    assert (found["batch.time"], found["medium.heat"]) == pytest.approx((time, 40e6 - lost))


@pytest.mark.parametrize("task", [(), (*FLOWING, *FIXED), COOLING])
def test_every_unknown_comes_back(task):
    found = values(solved(BOOK, *task))
    unknowns = ["batch.end", "exchanger.area", "exchanger.overall_coefficient"]
    if FLOWING[0] in task:
        unknowns.append("medium.mass_flow")
    for name in unknowns:
        again = values(solved(BOOK, *task, f"batch.time={found['batch.time']} s", f"{name}=?"))
        for each in (name, "batch.lost_heat"):
            assert again[each] == pytest.approx(found[each]), name


def test_the_segments_count_the_loss():
    table = 'batch.properties.specific_heat={ "293 K" = "2000 J/kg K", "353 K" = "6000 J/kg K" }'
    found = values(solved(BOOK, table))
    time, lost = integrated(
        293,
        353,
        lambda t: 300 * (393 - t),
        lambda t: 60 * (t - 293),
        lambda t: 2e6 + 4e6 * (t - 293) / 60,
    )
    assert found["at_means.batch.time"] < 0.95 * time
    assert (found["batch.time"], found["batch.lost_heat"]) == pytest.approx((time, lost), rel=2e-3)
    assert found["medium.heat"] == pytest.approx(240e6 + lost, rel=1e-3)
    area = values(solved(BOOK, table, f"batch.time={time} s", "exchanger.area=?"))["exchanger.area"]
    assert area == pytest.approx(0.5, rel=2e-3)


def test_a_loss_works_with_films():
    path = example("viscous-batch")
    tight, lossy = (values(solved(path, *more)) for more in ((), AMBIENT))
    assert lossy["batch.time"] != pytest.approx(tight["batch.time"], rel=1e-3)
    assert lossy["batch.lost_heat"] > 0


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (["batch.end=380 K"], "never reaches"),
        ([*FLOWING, "batch.end=400 K", "batch.time=9 h", "medium.mass_flow=?"], "never reaches"),
        ([*COOLING, "batch.end=320 K", "batch.time=9 h", "exchanger.area=?"], "alone take"),
        ([*COOLING, "batch.end=320 K", "batch.time=9 h", "medium.mass_flow=?"], "alone take"),
        ([*COOLING, "medium.inlet=320 K", "batch.end=?", "batch.time=30 h"], "past the medium"),
        ([*FIXED, "exchanger.heat_loss=40 kW", "batch.end=?", "batch.time=1 h"], "not heated"),
        (["exchanger.heat_loss=1 kW"], "keep one of the two"),
    ],
)
def test_an_impossible_course_is_refused(changes, cause):
    assert cause in refusal(BOOK, *changes)


def test_over_arrays():
    design = read_design(BOOK).variants["main"]
    calc = run_untraced(design, {"surroundings.coefficient": np.array([10.0, 100.0])})
    assert list(calc.refused) == [False, True]
    assert calc["batch.time"].magnitude[0] == pytest.approx(values(solved(BOOK))["batch.time"])


def test_a_density_that_would_only_check_a_stated_area_is_not_asked_for():
    variant = solved(BOOK, "vessel.diameter=1 m")
    assert "wetted_area" not in statuses(variant)
    assert "wetted_area" in [each.name for each in variant.not_checked]
