"""The tables from which the segments take their properties."""

import numpy as np
import pytest

from hxdoc.properties.coolprop import library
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
