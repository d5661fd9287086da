import pytest

from hxdoc.calc import measures
from hxdoc.design.mistakes import Mistake
from hxdoc.design.quantities import read_quantity
from tests.support import data

TYPED = data("typed-quantities.toml")
MEASURES = {
    each.name: each
    for each in reversed(vars(measures).values())
    if isinstance(each, measures.Measure)
}


@pytest.mark.parametrize("case", TYPED["accept"], ids=lambda case: case["text"])
def test_typed_quantities_are_read(case):
    given = read_quantity(case["text"], MEASURES[case["as"]])
    assert given.magnitude == pytest.approx(case["si"], rel=1e-6)


@pytest.mark.parametrize("case", TYPED["refuse"], ids=lambda case: case["text"])
def test_doubtful_quantities_are_refused_with_a_fix(case):
    with pytest.raises(Mistake) as caught:
        read_quantity(case["text"], MEASURES[case["as"]])
    assert caught.value.problems[0].fix


@pytest.mark.parametrize(
    ("text", "measure", "si"),
    [
        ("50 W/mK", "thermal conductivity", 50),
        ("50 W/m/K", "thermal conductivity", 50),
        ("50 W·m⁻¹·K⁻¹", "thermal conductivity", 50),
        ("1 Btu/(hr*ft**2*degF)", "heat transfer coefficient", 5.678263),
        ("1 Btu/hr-ft2-F", "heat transfer coefficient", 5.678263),
        ("1 Btu/lb F", "specific heat", 4186.8),
        ("3 mPas", "viscosity", 0.003),
        ("3 mPa.s", "viscosity", 0.003),
        ("1 lb/(ft·h)", "viscosity", 4.133789e-4),
        ('3/4"', "length", 0.01905),
        ("20 µm", "length", 2e-5),
        ("1.5e3 mm", "length", 1.5),
        ("2 Mpa", "pressure", 2e6),
        ("14.7 psia", "pressure", 101352.9),
        ("-0.5 barg", "pressure", 51325),
        ("1 kgf/cm2", "pressure", 98066.5),
        ("60 l/min", "volume flow", 0.001),
        ("1.500,5 kg/s", "mass flow", 1500.5),
        ("1,500,000 W", "power", 1.5e6),
        ("300 K", "temperature", 300),
        ("45 ° C", "temperature", 318.15),
        ("45\N{NO-BREAK SPACE}ºC", "temperature", 318.15),
        ("12 %", "percentage", 0.12),
        (0.12, "percentage", 0.12),
        (0, "fouling resistance", 0),
        (90, "angle", 1.570796),
    ],
)
def test_more_spellings(text, measure, si):
    assert read_quantity(text, MEASURES[measure]).magnitude == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "measure"),
    [
        ("0.2 mpa", "pressure"),
        ("0.2 mPa", "pressure"),
        ("2 mw", "power"),
        ("0.5 barg", "pressure difference"),
        ("100 Nm3/h", "volume flow"),
        ("1.2.3 m", "length"),
        ("12 34 m", "length"),
        ("1/0 in", "length"),
        ("1e999 m", "length"),
        ("10 to 20 m", "length"),
        ("30 %", "angle"),
        ("45 m", "temperature"),
        (0, "temperature"),
        (10, "percentage"),
        (True, "length"),
        ("", "length"),
    ],
)
def test_more_refusals(text, measure):
    with pytest.raises(Mistake):
        read_quantity(text, MEASURES[measure])


@pytest.mark.parametrize(
    ("text", "mark", "si"),
    [("1,500", ",", 1.5), ("1,500", ".", 1500), ("1.500", ",", 1500), ("1.500", None, 1.5)],
)
def test_the_decimal_mark_settles_three_digits(text, mark, si):
    assert read_quantity(f"{text} kg/s", measures.MASS_FLOW, mark).magnitude == si


def test_a_water_column_is_a_difference_and_never_an_absolute_pressure():
    for text in ("25.4 mm H₂O", "1 inH2O", "1 in. wg", "2.54 cmWS", "1 Inwc"):
        given = read_quantity(text, measures.PRESSURE_DIFFERENCE)
        assert given.magnitude == pytest.approx(249.0889)
        with pytest.raises(Mistake, match="gauge"):
            read_quantity(text, measures.PRESSURE)
