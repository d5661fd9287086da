"""A remedy is applied as a user would apply it, and the design is calculated again."""

import io
import re
import shlex
import zipfile

import pytest

import hxdoc as api
from hxdoc.calc import prose
from hxdoc.evaluation import calculate, read_design
from hxdoc.report.workbook import as_workbook
from hxdoc.study.remedies import mending
from tests.support import ROOT, SHEET, SMALL, THESIS, hxdoc, shipped, written

AREA = """
kind = "exchanger"
exchanger = { overall_coefficient = "500 W/(m²·K)", area = "3 m²" }
[hot]
fluid = "oil"
properties = { specific_heat = "2 kJ/(kg·K)" }
mass_flow = "1 kg/s"
inlet = "100 °C"
outlet = "60 °C"
[cold]
fluid = "brine"
properties = { specific_heat = "4 kJ/(kg·K)" }
mass_flow = "0.5 kg/s"
inlet = "23 °C"
"""
BOX = """
kind = "sheet"
[given]
a = "2 m"
b = "1 m"
least = "3.1 m²"
[[step]]
name = "A"
formula = "a*b"
[[check]]
name = "floor"
value = "A"
at_least = "least"
"""


def design(name):
    return ROOT / "designs" / f"{name}.toml"


def failed(record):
    return {
        (variant.name, check.name): check
        for variant in record.variants
        for check in variant.checks
        if check.status == "fail" and not check.is_claim
    }


def remedy_of(record, name):
    return next(check.remedy for (_, each), check in failed(record).items() if each == name)


@pytest.fixture
def failing_after(monkeypatch):
    """The checks that fail once some keys are set, without a search for their own remedies."""

    def failing(path, overrides, changes):
        settings = [*overrides, *(f"{key}={value}" for key, value in changes.items())]
        with monkeypatch.context() as patch:
            patch.setattr(mending, "add_remedies", lambda *_: None)
            return set(failed(calculate(read_design(path, settings))))

    return failing


def one_step_back(typed):
    """The next smaller value of three figures, or the next smaller count."""
    number, _, unit = typed.partition(" ")
    step = 10.0 ** (len(number.partition(".")[0]) - 3) if unit else 1
    return f"{float(number) - step:.6g} {unit}"


def test_the_area_is_the_one_worked_by_hand_and_rounded_up(tmp_path):
    # Both ends differ by 37 K, so 80 kW need 80000 / (500 · 37) = 4.324 m².
    record = calculate(read_design(written(tmp_path, AREA)))
    remedy = remedy_of(record, "area_margin")
    assert remedy.changes == {"exchanger.area": "4.33 m²"}
    assert "4.33 m² in place of 3 m²" in prose.plain(remedy.text)
    assert "mends all failed checks" in remedy.text
    assert "are taken to hold" in remedy.text
    assert remedy_of(record, "duty") == remedy


@pytest.mark.parametrize(
    ("name", "overrides", "key"),
    [
        ("channel", ["channel.length=10 m"], "channel.length"),
        ("double-pipe", ["tubes.hairpins=2"], "tubes.hairpins"),
        ("district-heating-plate", ["plates.count=45"], "plates.count"),
        ("coil", ["bank.rows=3"], "bank.rows"),
        ("batch-cooling", ["batch.time=60 min"], "exchanger.area"),
        ("own-steps", ["given.s=10 mm"], "given.s"),
    ],
)
def test_each_kind_passes_with_its_remedy_and_not_with_less(name, overrides, key, failing_after):
    path = design(name)
    changes = next(iter(failed(calculate(read_design(path, overrides))).values())).remedy.changes
    assert list(changes) == [key]
    assert not failing_after(path, overrides, changes)
    assert failing_after(path, overrides, {key: one_step_back(changes[key])})


def test_each_variant_has_its_own_remedy_and_a_claim_has_none(failing_after):
    record = shipped(THESIS)
    changes = {}
    for (variant, _), check in failed(record).items():
        assert list(check.remedy.changes) == [f"variants.{variant}.tubes.length"]
        changes |= check.remedy.changes
    assert not failing_after(THESIS, [], changes)
    shorter = {key: one_step_back(value) for key, value in changes.items()}
    assert {variant for variant, _ in failing_after(THESIS, [], shorter)} == {
        variant.name for variant in record.variants
    }
    claims = [check for each in record.variants for check in each.checks if check.is_claim]
    assert any(check.status == "fail" for check in claims)
    assert not any(check.remedy for check in claims)


def test_a_named_pipe_stays_in_its_series(failing_after):
    path, overrides = design("pump-suction"), ["section.1.max_velocity=1 m/s"]
    changes = remedy_of(calculate(read_design(path, overrides)), "section.1.velocity").changes
    assert changes == {"section.1.inner_diameter": "NPS 4 sch 40"}
    assert not failing_after(path, overrides, changes)


def test_two_inputs_change_where_one_would_fail_another_check(failing_after):
    path = design("channel")
    overrides = ["channel.length=10 m", "hot.allowed_pressure_drop=10 kPa"]
    remedy = remedy_of(calculate(read_design(path, overrides)), "area_margin")
    assert len(remedy.changes) == 2
    assert "two changes" in remedy.text
    assert not failing_after(path, overrides, remedy.changes)


def test_another_shell_comes_with_the_area_that_is_still_lacking(tmp_path, failing_after):
    path = written(tmp_path, AREA)
    overrides = ["exchanger.arrangement=multipass", "cold.inlet=26 °C"]
    record = calculate(read_design(path, overrides))
    changes = remedy_of(record, "correction_factor").changes
    assert list(changes) == ["exchanger.shells", "exchanger.area"]
    assert not failing_after(path, overrides, changes)
    assert failing_after(
        path, overrides, changes | {"exchanger.area": one_step_back(changes["exchanger.area"])}
    )


def test_an_off_design_failure_changes_the_unit_of_its_reference(failing_after):
    path, overrides = design("glycol-rating"), ["exchanger.min_approach=8 K"]
    record = calculate(read_design(path, overrides))
    assert list(failed(record)) == [("low-fan", "pinch")]
    remedy = remedy_of(record, "pinch")
    assert list(remedy.changes) == ["variants.design.exchanger.area"]
    assert "duty" in remedy.text  # which is a result here, and falls with the area
    assert not failing_after(path, overrides, remedy.changes)


def test_a_duty_that_is_left_open_is_not_given_up():
    record = calculate(read_design(design("glycol-rating"), ["exchanger.min_approach=15 K"]))
    remedy = remedy_of(record, "pinch")
    assert remedy.changes == {}
    assert "from 30 m² to 480 m²" in prose.plain(remedy.text)


def test_a_rating_is_mended_by_the_rating_that_is_needed(failing_after):
    path, overrides = design("data-sheet"), ["hot.allowable_temperature=20 °C"]
    record = calculate(read_design(path, overrides))
    remedy = remedy_of(record, "hot.allowable_temperature")
    (variant,) = record.variants
    assert "higher rating" in remedy.text
    number = float(remedy.changes["hot.allowable_temperature"].split()[0])
    assert 0 <= number - float(variant.results["hot.inlet"].shown) < 1
    assert not failing_after(path, overrides, remedy.changes)


def test_an_own_limit_is_never_the_remedy(tmp_path):
    path = written(tmp_path, BOX)
    assert remedy_of(calculate(read_design(path)), "floor").changes in (
        {"given.a": "3.1 m"},
        {"given.b": "1.55 m"},
    )
    beyond = remedy_of(calculate(read_design(path, ["given.least=1000 m²"])), "floor")
    assert beyond.changes == {}
    assert "from 0.2 m to 20 m" in prose.plain(beyond.text)


def test_a_load_is_shared_among_more_parts_and_not_cut(tmp_path):
    text = BOX.replace('"a*b"', '"F/n"').replace('at_least = "least"', 'at_most = "1.3 kN"')
    record = calculate(read_design(written(tmp_path, text), ["given.F=10 kN", "given.n=4"]))
    assert remedy_of(record, "floor").changes == {"given.n": "8"}


def test_checks_that_exclude_each_other_are_mended_one_by_one_or_not_at_all(tmp_path):
    text = BOX + '[[check]]\nname = "small"\nvalue = "A"\nat_most = "1.5 m²"\n'
    record = calculate(read_design(written(tmp_path, text)))
    assert "these still do: “Small”" in remedy_of(record, "floor").text
    # A check that passes must go on passing.
    record = calculate(read_design(written(tmp_path, text.replace("1.5 m²", "2.5 m²"))))
    assert remedy_of(record, "floor").changes == {}


def test_a_check_of_the_task_alone_says_that_nothing_can_be_changed(tmp_path):
    text = BOX + '[[check]]\nname = "t"\nvalue = "T"\nat_most = "50 °C"\n'
    record = calculate(read_design(written(tmp_path, text), ["given.T=80 °C", "given.a=4 m"]))
    assert "no input that hxdoc may change" in remedy_of(record, "t").text


@pytest.mark.parametrize(
    ("setting", "area", "words"),
    [
        ("document.language=sk", "4.33 m²", "namiesto"),
        ("document.language=cs", "4.33 m²", "místo"),
        ("document.units=US", "46.6 ft²", "in place of"),
        ("decimal_mark=,", "4.33 m²", "in place of"),
        ("exchanger.area=3 ± 0.1 m²", "4.33 m² ± 0.1 m²", "in place of"),
    ],
)
def test_language_units_and_uncertainty(setting, area, words, tmp_path, failing_after):
    path = written(tmp_path, AREA)
    remedy = remedy_of(calculate(read_design(path, [setting])), "area_margin")
    assert remedy.changes == {"exchanger.area": area}
    assert words in remedy.text
    assert not failing_after(path, [setting], remedy.changes)


def test_a_variant_of_any_name_gets_the_key_that_the_file_takes(tmp_path):
    path = written(tmp_path, AREA + '[variants.a]\n[variants."1.5 $(x)"]\n')
    changes = failed(calculate(read_design(path)))["1.5 $(x)", "area_margin"].remedy.changes
    assert changes == {'variants."1.5 $(x)".exchanger.area': "4.33 m²"}
    printed = hxdoc("calc", path).output
    assert '--set "variants.a.exchanger.area=4.33 m²"' in printed
    assert printed.count("--set") == 1  # under the failures of "a" alone


def test_python_and_the_workbook_have_it_and_it_repeats(tmp_path):
    path = written(tmp_path, AREA)
    results = api.load(path).calculate()
    remedy = results.checks["area_margin"].remedy
    assert api.load(path, remedy.changes).calculate().verdict != "fail"
    record = calculate(read_design(path))
    assert record.to_json() == results.to_json()
    with zipfile.ZipFile(io.BytesIO(as_workbook(record))) as book:
        assert remedy.text in book.read("xl/sharedStrings.xml").decode()


@pytest.mark.parametrize("path", [SMALL, SHEET])
def test_a_design_that_passes_is_not_run_again(path, monkeypatch):
    monkeypatch.setattr(mending, "Trials", None)
    record = calculate(read_design(path))
    assert not any(check.remedy for check in record.variants[0].checks)


def test_the_page_prints_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "remedies.md").read_text(encoding="utf-8")
    walk = re.findall(r"^\$ hxdoc (.*)\n((?:  .*\n)*)", page, re.MULTILINE)
    assert walk
    for command, shown in walk:
        printed = hxdoc(*shlex.split(command)).output
        assert all(line.strip("… ") in printed for line in shown.splitlines())
