"""Zones at the breakpoints of both streams' heat curves."""

import numpy as np
import pytest

from hxdoc.properties.coolprop import library
from tests.support import refusal, solved, values, written

CASCADE = """
kind = "exchanger"
exchanger.overall_coefficient = "800 W/m2K"
[hot]
fluid = "steam"
phase = "condensing"
pressure = "10 bar"
mass_flow = "1 kg/s"
inlet = "260 °C"
outlet = "120 °C"
[cold]
fluid = "ethanol"
phase = "boiling"
pressure = "1.5 bar"
inlet = "20 °C"
outlet = "110 °C"
"""


def along(fluid, pressure, start, end):
    props = library().PropsSI
    first, last = (props("H", "T", 273.15 + each, "P", pressure, fluid) for each in (start, end))
    share = (np.arange(1000) + 0.5) / 1000
    return props("T", "H", first + (last - first) * share, "P", pressure, fluid)


@pytest.mark.parametrize(("arrangement", "order"), [("counterflow", -1), ("parallel", 1)])
def test_both_streams_may_pass_through_three_states(tmp_path, arrangement, order):
    found = values(solved(written(tmp_path, CASCADE), f"exchanger.arrangement={arrangement}"))
    difference = along("Water", 10e5, 260, 120) - along("Ethanol", 1.5e5, 20, 110)[::order]
    exact = found["exchanger.duty"] / 800 * np.mean(1 / difference)
    assert found["marching.area"] == pytest.approx(exact, rel=1e-3)
    assert found["required_area"] == pytest.approx(exact, rel=0.02)
    zones = [name for name in found if name.endswith(".required_area") and name.count(".") == 2]
    assert len(zones) == 5
    duties = [found[name.replace("required_area", "exchanger.duty")] for name in zones]
    assert sum(duties) == pytest.approx(found["exchanger.duty"])


def test_a_cross_at_an_inner_breakpoint_is_refused(tmp_path):
    state = "cold.pressure=22 bar", "cold.outlet=200 °C"
    assert "cross inside the exchanger" in refusal(written(tmp_path, CASCADE), *state)
