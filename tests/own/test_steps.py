import json
import math

import numpy as np
import pytest

from hxdoc.evaluation import read_design, run_untraced
from tests.support import SAMPLE, SHEET, assert_sound, refusal, shipped, statuses, values, written

GIVEN = """kind = "sheet"
[given]
L = "2 m"
m = "3 kg"
zero = "0 m"
T_1 = "80 °C"
T_2 = "20 °C"
dT = "5 K"
"""


def sheet(folder, formula, more=""):
    return written(folder, f'{GIVEN}[[step]]\nname = "y"\nformula = {json.dumps(formula)}\n{more}')


def test_the_example_agrees_with_plain_arithmetic():
    inner = math.log(0.2143 / 0.1143) / (2 * math.pi * 0.045 * 40)
    outer = 1 / (10 * math.pi * 0.2143 * 40)
    found = values(shipped(SHEET).variants[0])
    assert found["Q"] == pytest.approx(130 / (inner + outer))
    assert found["T_s"] == pytest.approx(293.15 + 130 * outer / (inner + outer))


@pytest.mark.parametrize(
    ("formula", "more", "expected"),
    [
        ("L + m", "", "m does not go with kg"),
        ("L * Lx", "", '"Lx" is unknown'),
        ("y + 1", "", "no value of y satisfies"),
        ("L / zero", "", "divides by zero"),
        ("1 / (1 / 0)", "", "divides by zero"),
        ("9**9**9", "", "too large"),
        ("(-8)**0.5", "", "no real value"),
        ("log(L)", "", "a plain number"),
        ("L**m", "", "do not fit"),
        ("2 L", "", "write * for every product"),
        ("1,5 * L", "", "decimal point"),
        ("L # + m", "", "not allowed"),
        ("0x10", "", "not allowed"),
        ("__import__('os').system('true')", "", "not allowed"),
        ("L.__class__", "", "unknown"),
        ("-" * 500 + "L", "", "levels deep"),
        ("L+" * 2000 + "L", "", "longer than"),
        ("L", 'unit = "kg"', "gives m, and not kg"),
        ("T_1 - T_2", 'unit = "°C"', "a difference"),
        ("T_1 + T_2", 'unit = "°C"', "adds two temperatures"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_step_is_named_with_its_line(formula, more, expected, tmp_path):
    message = refusal(sheet(tmp_path, formula, more))
    assert 'design.toml:11: step.1.formula: in step "y"' in message
    assert expected in message
    assert "Fix:" in message


@pytest.mark.parametrize(
    ("override", "expected"),
    [
        ("given.dT=5 °C", "write a difference in K"),
        ("given.x=5 ms", "more than one way"),
        ("given.x=5 Mm", "unknown unit"),
        ("given.sqrt=5", "reserved"),
        ("given.y=5", "is taken"),
        ("check=[{name='c', value='L', at_most='m'}]", "different dimensions"),
        ("check=[{name='c', value='L', at_most='1 kg'}]", "not a unit of length"),
        ("check=[{name='c', value='dT', at_most='80 °C'}]", "temperature or a difference"),
        ("check=[{name='c', value='L'}]", "no limit"),
    ],
)
def test_other_mistakes(override, expected, tmp_path):
    assert expected in refusal(sheet(tmp_path, "L"), override)


@pytest.mark.parametrize(
    ("formula", "unit", "shown"),
    [
        ("T_1 - T_2", None, "60.00 K"),
        ("(T_1 + T_2) / 2 + dT", None, "55.00 °C"),
        ("T_1 / T_2", None, "1.205 "),
        ("L**2", "cm2", "4.000e4 cm²"),
        ("sqrt(L)", None, "1.414 m^0.5"),
        ("atan(L / L)", "°", "45.00 °"),
        ("zero / L + 0.25", "%", "25.00 %"),
        ("ceil(2.5)", None, "3 "),
    ],
)
def test_units_are_worked_out(formula, unit, shown, tmp_path):
    record = shipped(sheet(tmp_path, formula, f'unit = "{unit}"' if unit else ""))
    result = record.variants[0].results["y"]
    assert f"{result.shown} {result.shown_unit}" == shown
    assert_sound(record)


@pytest.mark.parametrize("path", [each for each in SAMPLE if each != SHEET], ids=lambda p: p.stem)
def test_any_kind_takes_own_steps_and_claims(path):
    name = shipped(path).variants[0].headline[0]
    ours = shipped(path).variants[0].results[name]
    record = shipped(
        path,
        f"step=[{{name='Q', formula='{name} / {name} * 2'}}]",
        "check=[{name='mine', value='Q', at_most=1}]",
        f"claimed={{'{name}'='{ours.shown} {ours.shown_unit}', Q=3}}",
    )
    found = statuses(record.variants[0])
    assert [found[key] for key in ("mine", f"claimed.{name}", "claimed.Q")] == [
        "fail",
        "pass",
        "fail",
    ]
    assert_sound(record)


def test_a_range_warns_and_own_steps_run_over_arrays(tmp_path):
    path = sheet(tmp_path, "L * m", 'source = "A [book]"\nvalid.L.at_most = "1500 mm"')
    assert statuses(shipped(path).variants[0]) == {"range.y.L": "warn"}
    assert shipped(path).references[0].citation == "A [book]"
    calc = run_untraced(read_design(path).variants["main"], {"L": np.array([1.0, 2.0])})
    assert calc["y"].magnitude.tolist() == [3, 6]
    assert calc.outcomes["range.y.L"].missed.tolist() == [False, True]


@pytest.mark.parametrize(
    ("given", "unit", "system", "shown"),
    [
        ("100 N*m", "N*m", "SI", "100.0 N·m"),
        ("100 N*m", "N*m", "US", "73.76 lbf·ft"),
        ("3 bar", "barg", "SI", "1.987 barg"),
        ("100 psig", "psia", "US", "114.7 psia"),
        ("98.0665 Pa", "mmH2O", "SI", "10.00 mmH2O"),
        ("1 kW/m2", "W/m2", "US", "317.0 Btu/(h·ft²)"),
    ],
)
def test_a_result_is_shown_in_its_unit(tmp_path, given, unit, system, shown):
    path = sheet(tmp_path, "x", f'unit = "{unit}"')
    assert_sound(record := shipped(path, f"given.x={given}", f"document.units={system}"))
    result = record.variants[0].results["y"]
    assert f"{result.shown} {result.shown_unit}" == shown


@pytest.mark.parametrize(
    ("text", "label", "sentence"),
    [
        (None, "quantity y", ""),
        ("span of the pipe.", "span of the pipe", ""),
        ("span. Between supports. Sag is neglected", "span", "Between supports. Sag is neglected."),
        ("span at 2.5 bar. From the drawing.", "span at 2.5 bar", "From the drawing."),
        ("max. Euler span, e.g. by J. Novák", "max. Euler span, e.g. by J. Novák", ""),
    ],
)
def test_the_first_sentence_of_a_text_is_the_label(tmp_path, text, label, sentence):
    variant = shipped(sheet(tmp_path, "2 * L", f'text = "{text}"' if text else "")).variants[0]
    assert (variant.results["y"].label, variant.steps[-1].text) == (label, sentence)
