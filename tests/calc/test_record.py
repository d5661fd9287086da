"""What holds for the record of every shipped design."""

import json
import math
from collections import defaultdict

import numpy as np
import pint
import pytest

from hxdoc.calc.record import Record
from hxdoc.evaluation import read_design, run_untraced, with_balance_judged
from tests.support import DESIGNS, SOUND, THESIS, assert_sound, shipped, values

every_design = pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
UNITS = pint.UnitRegistry()


@every_design
def test_every_line_survives_a_calculator_and_every_number_has_an_origin(path):
    assert any(step.substituted for step in shipped(path).variants[0].steps)
    assert_sound(shipped(path))


@every_design
def test_substituted_numbers_are_the_inputs_rounded(path):
    for variant in shipped(path).variants:
        for step in (step for step in variant.steps if step.substituted):
            for argument in step.arguments.values():
                value = variant.results[argument.name].value
                assert argument.shown in step.substituted
                assert any(
                    math.isclose(float(argument.shown), each, rel_tol=5.01e-4, abs_tol=1e-9)
                    for each in (value, value - 273.15)
                )


@every_design
def test_units_are_coherent_si_and_readable_by_pint(path):
    for variant in shipped(path).variants:
        for result in variant.results.values():
            assert UNITS.Quantity(1, result.unit).to_base_units().magnitude == pytest.approx(1)


@every_design
def test_no_number_means_two_steps(path):
    steps = defaultdict(set)
    for variant in shipped(path).variants:
        for step in variant.steps:
            steps[step.number].add((step.name, step.value))
    assert all(len(each) == 1 for each in steps.values())


@every_design
def test_the_untraced_run_gives_the_traced_numbers(path):
    for variant, design in zip(
        shipped(path).variants, read_design(path).variants.values(), strict=True
    ):
        calc = run_untraced(design)
        assert not calc.refused
        calc.values = with_balance_judged(design, calc).values | calc.values
        # Only a report has its studies, the other methods' results and some steps on the way.
        needed = {*variant.headline, *(check.quantity for check in variant.checks if check.binding)}
        for name, value in values(variant).items():
            if (name in needed or name in calc) and not name.startswith("economic."):
                assert calc[name].magnitude == pytest.approx(value, rel=1e-9, abs=1e-12), name


@pytest.mark.parametrize("method", ["gnielinski", "sieder-tate"])
@pytest.mark.parametrize("position", [0, 1])
def test_arrays_give_what_tracing_each_candidate_gives(position, method):
    # Laminar, transitional and turbulent tubes; the last candidate would boil.
    candidates = {
        "cold.mass_flow": ("kg/s", [0.7, 3.0, 10.0, 14.0, 0.05]),
        "tubes.length": ("m", [1.3, 1.4, 1.5, 1.6, 1.3]),
        "tubes.count": ("", [127, 127, 121, 124, 127]),
        "exchanger.duty": ("W", [1e5, 3e5, 5e5, 6e5, 5e5]),
    }
    common = f"tubes.method={method}"
    design = list(read_design(THESIS, [common]).variants.values())[position]
    calc = run_untraced(design, {key: np.array(each) for key, (_, each) in candidates.items()})
    assert calc.refused.tolist() == [False] * 4 + [True]
    assert list(calc.refusals) == ["cold.outlet"]
    for index in range(4):
        overrides = [f"{key}={each[index]} {unit}" for key, (unit, each) in candidates.items()]
        variant = shipped(THESIS, common, *overrides).variants[position]
        for name, value in values(variant).items():
            element = np.broadcast_to(calc[name].magnitude, 5)[index]
            assert element == pytest.approx(value, rel=1e-9), name
        missed = {name for name, o in calc.outcomes.items() if np.broadcast_to(o.missed, 5)[index]}
        assert missed == {c.name for c in variant.checks if c.status != "pass" and not c.is_claim}


def test_the_record_has_the_documented_shape():
    record = json.loads(shipped(THESIS).to_json())
    assert (record["format"], record["verdict"]) == (1, "fail")
    variant = record["variants"][0]
    step = next(step for step in variant["steps"] if step["name"] == "tube_side.reynolds")
    assert (step["formula"], step["substituted"]) == ("u*d/nu", "0.9569*0.0103/5.444e-7")
    assert (step["printed"], step["unit"]) == ("1.810e4", "")
    assert "tube_side.velocity" in step["inputs"]
    assert variant["results"]["hot.inlet"]["value"] == 383.15
    assert "substituted" not in next(s for s in variant["steps"] if s["name"] == "cold.outlet")


def test_the_record_reads_back_whole():
    assert Record.model_validate_json(shipped(SOUND).to_json()) == shipped(SOUND)


def test_shared_sections_stand_once_and_come_first():
    record = shipped(THESIS)
    owners = [chapter.variant for chapter in record.chapters if not chapter.place]
    assert owners == [None, None, None, "segmental", "disk-and-doughnut"]
    first, second = ({s.name: s.number for s in variant.steps} for variant in record.variants)
    assert first["tube_side.nusselt"] == second["tube_side.nusselt"]
    assert first["area_margin"] != second["area_margin"]


def test_a_step_is_not_shared_if_its_inputs_differ():
    record = shipped(THESIS, "variants.segmental.cold.mass_flow=11 kg/s")
    first, second = ({s.name: s.number for s in variant.steps} for variant in record.variants)
    assert first["exchanger.area"] == second["exchanger.area"]
    assert first["tube_side.velocity"] != second["tube_side.velocity"]


@pytest.mark.parametrize(
    ("overrides", "best", "reason"),
    [
        ((), "segmental", "pumping power"),
        (("variants.segmental.tubes.length=2.1 m",), "disk-and-doughnut", "area"),
        (("hot.allowed_pressure_drop=3.5 kPa",), "segmental", "only one"),
        (("exchanger.required_margin=50 %",), None, "“segmental” comes nearest"),
    ],
)
def test_the_recommendation_follows_the_checks_then_area_then_power(overrides, best, reason):
    recommendation = shipped(SOUND, *overrides).recommendation
    assert recommendation.variant == best
    assert reason in recommendation.text
