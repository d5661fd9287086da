"""The tables from which the segments take their properties, and the fits for arrays."""

import numpy as np
import pytest

from hxdoc.properties.coolprop import library
from hxdoc.properties.fitted_curve import FittedCurve
from hxdoc.properties.interpolation import PropertyTable


@pytest.mark.parametrize("quantity", ["C", "D", "V", "L"])
def test_a_table_follows_the_peak_next_to_the_critical_point(quantity):
    def exact(kelvin):
        return library().PropsSI(quantity, "T", kelvin, "P", 76e5, "CO2")

    kelvin = np.random.default_rng(1).uniform(300, 312, 200)
    assert PropertyTable(exact, 250, 500).at(kelvin) == pytest.approx(exact(kelvin), rel=1e-3)


def test_a_value_does_not_depend_on_what_else_was_asked():
    alone = PropertyTable(np.sqrt, 200, 600).at(np.array([333.3]))
    assert PropertyTable(np.sqrt, 200, 600).at(np.array([210, 333.3, 590]))[1] == alone[0]


@pytest.mark.parametrize(
    "exact",
    [
        np.sqrt,
        lambda kelvin: 1 + np.abs(kelvin - 321.3),
        lambda kelvin: np.where(kelvin < 330, kelvin, np.nan),
    ],
    ids=["smooth", "bent", "ending"],
)
def test_a_fit_is_taken_only_where_it_is_as_good(exact):
    kelvin = np.append(np.random.default_rng(1).uniform(301, 349, 2000), np.nan)
    fitted = FittedCurve(exact, 300.5, 349.5).at(kelvin)
    assert fitted == pytest.approx(exact(kelvin), rel=1e-8, nan_ok=True)


def test_a_fit_stays_within_its_range_and_serves_the_next_pass():
    asked = []

    def exact(kelvin):
        asked.extend(kelvin)
        return np.sqrt(kelvin)

    curve, kelvin = FittedCurve(exact, 300.5, 349.5), np.linspace(301, 349, 500)
    curve.at(kelvin)
    assert (min(asked), max(asked)) == (300.5, 349.5)
    asked.clear()
    assert curve.at(kelvin + 0.3) == pytest.approx(np.sqrt(kelvin + 0.3), rel=1e-9)
    assert not asked
