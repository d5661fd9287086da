"""The record against its design: strictly for this version, and openly across versions."""

import json

import pytest

from hxdoc.archive import arithmetic
from hxdoc.archive.recalculation import design_finding
from hxdoc.review.stored import Attached, parse_record
from tests.archive.forging import answers, attached_to, built_from, without_warnings
from tests.archive.office import sign
from tests.support import SHEET, SMALL, hxdoc, released_files, shipped, written

STRAINED = """
kind = "sheet"
document = { title = "Strain", number = "HX-9" }
given = { F = "10 kN", A = "100 mm²" }
step = [{ name = "s", formula = "F/A", unit = "MPa", summary = true, valid.F.at_most = "5 kN" }]
"""


@pytest.fixture(scope="module")
def warned(tmp_path_factory):
    design = written(tmp_path_factory.mktemp("warned"), STRAINED)
    assert shipped(design).verdict == "warn"
    return design


def as_of(record, version):
    record = record.model_copy(deep=True)
    record.software["hxdoc"] = version
    return record


def said(record, design):
    finding = design_finding(record, attached_to(record, design))
    return finding.status, " ".join([finding.answer, *finding.details])


def test_a_misstated_library_excuses_no_dropped_warning(warned, tmp_path):
    record = without_warnings(shipped(warned))
    record.software["numpy"] += " "
    record.variants[0].conclusion = ["All is well."]
    status, found = answers(built_from(record, warned, tmp_path / "r.pdf"))
    assert status == 1
    assert found["design"][0] == "fail"
    assert "verdict: pass → warn" in found["design"][1]


@pytest.mark.parametrize("spelling", ["{}", "{} ", " v{}", "{}.0", "{}+local", "", "older"])
def test_this_version_in_any_spelling_is_held_to_its_text(spelling):
    record = shipped(SMALL)
    record = as_of(record, spelling.format(record.software["hxdoc"]))
    record.software["CoolProp"] = "6"
    assert said(record, SMALL)[0] == "pass"
    record.variants[0].conclusion[0] = "Any cooler will do."
    assert said(record, SMALL)[0] == "fail"


@pytest.mark.parametrize("version", ["0.1.0", "99.0"])
def test_another_version_leaves_a_verdict_or_a_text_open(warned, version):
    record = as_of(shipped(warned), version)
    assert said(record, warned)[0] == "pass"
    status, words = said(without_warnings(record), warned)
    assert status == "unknown"
    assert "the verdict would go from pass to warn" in words
    record.variants[0].conclusion = ["All is well."]
    status, words = said(record, warned)
    assert status == "unknown"
    assert "the conclusion: “All is well.”" in words


def retype(record):
    next(each for each in record.variants[0].inputs if each.name == "hot.inlet").typed = "66 °C"


def revalue(record):
    record.variants[0].results["hot.inlet"].value += 1


def call_a_default(record):
    next(each for each in record.variants[0].inputs if each.name == "hot.inlet").default = True


def retitle(record):
    record.document.title = "Another cooler"


def rekind(record):
    record.kind = "channel"


@pytest.mark.parametrize("edit", [retype, revalue, call_a_default, retitle, rekind])
def test_no_version_may_differ_from_what_the_design_states(edit):
    record = as_of(shipped(SMALL), "0.1.0")
    edit(record)
    status, words = said(record, SMALL)
    assert status == "fail"
    assert "OTHER INPUTS" in words


def test_a_design_that_is_refused_today_is_open_only_for_another_version():
    record = shipped(SMALL).model_copy(deep=True)
    record.design.overrides = ["cold.outlet=90 °C"]
    assert said(record, SMALL)[0] == "fail"
    status, words = said(as_of(record, "0.1.0"), SMALL)
    assert status == "unknown"
    assert "today’s refuses it" in words


def test_an_input_listed_with_another_value_does_not_follow():
    record = shipped(SHEET).model_copy(deep=True)
    record.variants[0].inputs[0].si = "0.2"
    assert arithmetic.faults(record) == ["the input d is listed as 0.2, which is not its value"]


def test_a_corrected_result_stays_open_and_is_logged(office, tmp_path, monkeypatch):
    design = written(tmp_path, STRAINED)
    record = as_of(shipped(design), "0.1.0")
    report = built_from(record, design, tmp_path / "r.pdf")
    assert sign(report, "prepared", office / "prepared.p12").exit_code == 0
    corrected = shipped(written(tmp_path, STRAINED.replace("F/A", "1.2*F/A"), "corrected.toml"))
    monkeypatch.setattr("hxdoc.archive.recalculation.calculate", lambda _: corrected)

    result = hxdoc("verify", report)
    assert result.exit_code == 0
    assert "s: 100.0 MPa → 120.0 MPa (+20 %)" in result.stdout
    last = result.stdout.splitlines()[-1]
    assert last.startswith("Nothing failed. Left open: design (")
    assert "the verdict would stay warn" in last
    assert hxdoc("verify", report, "--strict").exit_code == 1

    archive = tmp_path / "archive"
    assert hxdoc("archive", "add", report, "--to", archive, "--strict").exit_code == 2
    assert not archive.exists()
    assert "open   design:" in hxdoc("archive", "add", report, "--to", archive).stdout
    (entry,) = json.loads(hxdoc("archive", "list", archive, "--json").stdout)
    assert [each["question"] for each in entry["open"]] == ["design"]
    assert hxdoc("archive", "check", archive).exit_code == 0


def test_strict_fails_only_on_what_is_open(office):
    assert hxdoc("verify", office / "unsigned.pdf", "--strict").exit_code == 1
    assert hxdoc("verify", office / "approved.pdf", "--strict").exit_code == 0


@pytest.mark.parametrize("name", [each for each in released_files() if each.endswith(".json")])
def test_no_record_of_the_last_release_fails(name):
    files = released_files()
    record = parse_record(files[name], name)
    attachments = {f"files/{each}": files[each] for each in record.design.files}
    attachments["design"] = files[record.design.file]
    assert arithmetic.faults(record) == []
    finding = design_finding(record, Attached(attachments, "design", {}))
    assert finding.status != "fail"
    assert "refuses" not in finding.answer
