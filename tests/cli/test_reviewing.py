import json
import signal
import subprocess
import sys

import lxml.html
import pytest

from hxdoc.review.changes import compare
from tests.support import SAMPLE, SHEET, SOUND, hxdoc, shipped, written


def stored(folder, path, *overrides):
    return written(folder, shipped(path, *overrides).to_json(), f"{len(overrides)}.json")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    hxdoc("build", SHEET, "-o", folder)
    return folder / "own-steps.pdf"


@pytest.mark.parametrize("path", SAMPLE, ids=lambda path: path.stem)
def test_every_design_can_be_explained_and_equals_itself(path, tmp_path):
    last = shipped(path).variants[0].steps[-1]
    record = stored(tmp_path, path)
    assert f"= {last.printed}" in hxdoc("explain", record, last.name).stdout
    assert hxdoc("diff", record, record).exit_code == 0


def test_a_design_its_record_and_its_report_explain_alike(report):
    texts = {
        hxdoc("explain", each, "R_air").stdout
        for each in (SHEET, report, report.with_suffix(".json"))
    }
    (text,) = texts
    assert "= 1/(10*pi*0.2143*40)" in text
    assert "(3.1)" in text
    assert "R_ins" not in text
    assert hxdoc("explain", report, "(3.3)").stdout == text
    assert "did you mean R_air?" in hxdoc("explain", report, "Rair").stderr
    assert hxdoc("diff", SHEET, report).exit_code == 0


def test_diff_lists_inputs_methods_results_and_checks(tmp_path):
    changed = stored(tmp_path, SOUND, "tubes.method=sieder-tate", "exchanger.required_margin=90 %")
    result = hxdoc("diff", stored(tmp_path, SOUND), changed)
    assert result.exit_code == 1
    for part in (
        "→ 90 %",
        "→ sieder-tate",
        "tube_side.film_coefficient",
        "area_margin: pass → fail",
    ):
        assert part in result.stdout


def test_another_unit_is_no_change_but_another_limit_is():
    assert compare(shipped(SHEET), shipped(SHEET, "given.s=5 cm")) == []
    (change,) = compare(
        shipped(SHEET), shipped(SHEET, "check=[{name='touch', value='T_s', at_most='60 C'}]")
    )
    assert (change.kind, change.name) == ("input", "touch")


def test_since_bars_only_what_changed_even_over_the_old_report(report, tmp_path):
    old = tmp_path / report.name
    old.write_bytes(report.read_bytes())
    hxdoc("build", SHEET, "-o", tmp_path, "--since", old, "--set", "given.T_a=10 °C")
    page = lxml.html.parse(tmp_path / "own-steps.html")
    barred = page.xpath("//*[contains(concat(@class, ' '), 'changed ')]/@id")
    assert barred == ["table-1.1-row-7", "step-3.4", "step-3.5"]
    assert "+7.69" in page.getroot().get_element_by_id("table-M.1").text_content()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("{", "not valid JSON"),
        ('{"format": 2}', "upgrade hxdoc"),
        ('{"format": 1}', "not an hxdoc record"),
        ("%PDF-1.7 and no more", "damaged"),
        ('{"a":' * 100_000, "not valid JSON"),
    ],
    ids=lambda each: each[:12],
)
def test_a_foreign_file_is_refused(content, expected, tmp_path):
    result = hxdoc("diff", written(tmp_path, content), SHEET)
    assert result.exit_code == 2
    assert expected in result.stderr


def test_watch_survives_a_broken_file_and_stops_on_ctrl_c(tmp_path):
    text = SHEET.read_text(encoding="utf-8")
    design = written(tmp_path, "kind = ")
    command = [sys.executable, "-m", "hxdoc", "build", design, "-o", tmp_path, "--watch"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    # A test runner in the background ignores Ctrl-C, and its children would too.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, **pipes) as process:

        def until_watching():
            lines = [process.stdout.readline()]
            while lines[-1] and not lines[-1].startswith("Watching"):
                lines.append(process.stdout.readline())
            return "".join(lines)

        try:
            assert "not valid TOML" in until_watching()
            for length in (40, 80):
                written(tmp_path, text.replace("40 m", f"{length} m"))
                assert "Wrote" in until_watching()
                record = json.loads((tmp_path / "design.json").read_text(encoding="utf-8"))
                assert record["variants"][0]["results"]["L"]["value"] == length
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait() == 0
