"""The order of a report's argument, and what its variants share."""

import itertools
import re

import pytest

from hxdoc.calc import measures
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.limits import Limits
from hxdoc.calc.outline import appendix_letters
from hxdoc.calc.record import Record, step_names
from hxdoc.calc.value import Value
from hxdoc.review.checklist import printed_steps
from tests.support import DESIGNS, SOUND, released_files, shipped

every_design = pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)


def numbers(record):
    return [{step.name: step.number for step in variant.steps} for variant in record.variants]


@every_design
def test_each_step_is_printed_once_and_reads_the_same_for_all_that_share_it(path):
    record = shipped(path)
    printed = printed_steps(record)
    by_number = {each.step.number: each for each in printed}
    assert len(by_number) == len(printed)
    for variant, own in zip(record.variants, numbers(record), strict=True):
        for step in variant.steps:
            there = by_number[step.number]
            assert there.step.fingerprint() == step.fingerprint()
            theirs = {each.name: each.number for each in there.variant.steps}
            assert [own.get(name) for name in step.inputs] == [theirs.get(n) for n in step.inputs]


@every_design
def test_a_chapter_of_ours_opens_with_its_method_and_closes_with_its_results(path):
    record = shipped(path)
    own_titles = set(re.findall(r'(?m)^(?:chapter|title) = "(.*)"', path.read_text("utf-8")))
    own_titles |= {"Further calculations", "Calculation", "Introduction"}
    for chapter in record.chapters:
        if chapter.title.endswith(tuple(own_titles)):
            continue
        blocks = [block for section in chapter.sections for block in section.blocks]
        steps = [name for block in blocks for name in step_names(block)]
        assert 2 <= len(re.findall(r"\.( |$)", chapter.method)) <= 3, chapter.title
        assert set(chapter.results or ()) <= set(steps)
        assert bool(chapter.results) == bool(steps)
        assert len(blocks) > 1 or chapter.place == "appendix", chapter.title


def test_side_matters_follow_as_appendices():
    record = shipped(SOUND)
    assert [(each.number, each.title) for each in record.chapters if each.place] == [
        ("A", "Nozzles"),
        ("B", "Spans, vibration and expansion"),
        ("C", "Proportions and masses"),
    ]
    first, second = numbers(record)
    assert first["tube_side.nozzle_drop"] == second["tube_side.nozzle_drop"]
    assert first["tube_side.total_pressure_drop"].startswith("6.")
    assert second["tube_side.total_pressure_drop"].startswith("7.")


def test_a_later_variant_quotes_the_steps_that_an_earlier_one_has():
    record = shipped(SOUND)
    first, second = numbers(record)
    assert first["wall_resistance"] == second["wall_resistance"]
    texts = [b.text for owner, b in record.blocks() if b.type == "text" and owner != "segmental"]
    assert any(
        t.startswith("As in variant “segmental”") and "[@wall_resistance]" in t for t in texts
    )


def test_no_step_of_the_first_release_is_lost():
    then = Record.model_validate_json(released_files()["water-water.json"])
    for old, new in zip(numbers(then), numbers(shipped(SOUND)), strict=True):
        assert old.keys() <= new.keys()


def test_appendices_avoid_the_letters_of_the_summary_and_the_changes():
    letters = list(itertools.islice(appendix_letters(load_catalog("en")), 30))
    assert letters[:3] == ["A", "B", "C"]
    assert len(set(letters) - {"S", "M", "R"}) == 30


@pytest.mark.parametrize(
    ("found", "measure", "limits", "is_remote"),
    [
        (348.15, measures.TEMPERATURE, Limits(at_least=273.15), True),
        (363.15, measures.TEMPERATURE, Limits(273.15, 373.15), False),
        (1.0, measures.VELOCITY, Limits(at_most=4), True),
        (3.0, measures.VELOCITY, Limits(at_most=4), False),
        (1.5, measures.VELOCITY, Limits(1, 4), False),
        (2.0, measures.VELOCITY, Limits(at_least=1), True),
        (-2e-4, measures.NUMBER, Limits(-6e-4, 6e-4), True),
        (-4e-4, measures.NUMBER, Limits(-6e-4, 6e-4), False),
        (5.0, measures.NUMBER, Limits(at_least=0), False),
    ],
)
def test_a_limit_is_remote_at_a_factor_of_two_or_twenty_kelvin(found, measure, limits, is_remote):
    assert limits.are_remote_from(Value("x", found, measure)) is is_remote


def test_only_advice_that_is_met_with_ease_is_folded():
    checks = {check.name: check for check in shipped(SOUND).variants[0].checks}
    assert checks["shell_side.wall_temperature"].remote
    assert not checks["impingement"].remote
    assert not any(check.remote and (check.binding or check.step) for check in checks.values())


def test_the_conclusion_gives_the_outcome_and_its_reasons():
    variant = shipped(SOUND).variants[0]
    assert variant.outcome.startswith("The unit does its duty")
    assert "[@methods.least_margin]" in variant.outcome
    reasons = " ".join(variant.conclusion)
    assert variant.results["shell_side.film_resistance"].label in reasons
    assert "$0.9569$" in reasons  # the velocity in the tubes, which is nearest to its limit
    assert "too small" in shipped(SOUND, "exchanger.duty=600 kW").variants[0].outcome
    assert "less margin" in shipped(SOUND, "exchanger.required_margin=50 %").variants[0].outcome
