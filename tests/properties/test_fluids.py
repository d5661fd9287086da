import numpy as np
import pytest

from hxdoc.properties.coolprop import library
from tests.support import THESIS, assert_calculator_promise, refusal, shipped, statuses, values

OIL = (
    "hot.fluid=oil",
    "hot.pressure=?",
    "hot.properties.density=850 kg/m3",
    "hot.properties.conductivity=0.13 W/mK",
    'hot.properties.specific_heat=[["40 °C", "2000 J/kgK"], ["120 °C", "2400 J/kgK"]]',
    'hot.properties.viscosity={"120 °C" = "0.25 cP", "40 °C" = "4 cP"}',
)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["cold.mass_flow=2 kg/s"], ["cold stream would boil", "99.61 °C"]),
        (["hot.pressure=1 atm", "hot.inlet=100 °C"], ["hot stream would boil", "99.97 °C"]),
        (["hot.inlet=150 °C", "hot.outlet=130 °C"], ["hot stream would boil", "120.2 °C"]),
        (["hot.fluid=steam", "hot.inlet=150 °C"], ["hot stream would condense", "120.2 °C"]),
        (["cold.inlet=-2 °C"], ["cold stream would freeze", "0 °C"]),
        (["hot.outlet=?", "hot.mass_flow=1 kg/s"], ["hot stream would freeze"]),
        (["cold.fluid=R134a", "cold.pressure=13 bar"], ["cold stream would boil", "49.46 °C"]),
        (["cold.fluid=watr"], ["did you mean Water?"]),
        (["cold.fluid=whale oil"], ["[cold.properties]"]),
        (["cold.pressure=100 Pa"], ["cannot be a liquid"]),
        (["cold.fluid=neon"], ["CoolProp has no", "[cold.properties]"]),
    ],
)
def test_a_stream_that_would_leave_its_phase_or_data_is_refused(overrides, words):
    message = refusal(THESIS, *overrides)
    assert all(word in message for word in words), message


def test_water_may_enter_at_the_ice_point():
    assert values(shipped(THESIS, "cold.inlet=0 °C").variants[0])["cold.outlet"] == pytest.approx(
        273.15 + 11.9, abs=0.05
    )


def test_a_gas_takes_its_properties_at_its_own_pressure():
    air = (
        "cold.fluid=Air",
        "cold.pressure=20 bar",
        "cold.mass_flow=5 kg/s",
        "exchanger.duty=1e5 W",
    )
    found = values(shipped(THESIS, *air, "hot.outlet=100 °C").variants[0])
    ideal_gas = 20e5 / (287.05 * found["cold.mean_temperature"])
    assert found["cold.density"] == pytest.approx(ideal_gas, rel=0.005)


def test_a_look_up_records_its_state():
    steps = {step.name: step for step in shipped(THESIS).variants[0].steps}
    state = [(each.shown, each.unit) for each in steps["cold.viscosity"].arguments.values()]
    assert state == [("50.98", "°C"), ("100", "kPa")]
    kelvin = steps["cold.mean_temperature"].value
    expected = library().PropsSI("V", "T", kelvin, "P", 1e5, "Water")
    assert steps["cold.viscosity"].value == pytest.approx(expected, rel=1e-9)


def test_own_tables_are_interpolated_and_integrated():
    record = shipped(THESIS, *OIL)
    found = values(record.variants[0])
    assert found["hot.mass_flow"] == pytest.approx(5e5 / (2250 * 40))
    assert found["hot.viscosity"] == pytest.approx(4e-3 * (1 / 16) ** (50 / 80))
    assert_calculator_promise(record)


def test_an_outlet_is_found_from_a_table_of_specific_heats():
    overrides = (*OIL, "hot.outlet=?", "hot.mass_flow=8 kg/s")
    outlet = values(shipped(THESIS, *overrides).variants[0])["hot.outlet"] - 273.15
    celsius = np.linspace(outlet, 110, 1001)
    assert 8 * np.trapezoid(2000 + 5 * (celsius - 40), celsius) == pytest.approx(5e5)


def test_a_table_is_extended_only_a_short_way():
    message = refusal(THESIS, *OIL, "hot.inlet=150 °C")
    assert "outside the table hot.properties.specific_heat, which stops at 120 °C" in message


def test_all_missing_properties_are_named_at_once():
    message = refusal(THESIS, "hot.properties.density=850 kg/m3")
    assert all(f"add {name} = " in message for name in ("specific_heat", "viscosity"))
    assert "add density" not in message


def test_a_wall_above_the_boiling_point_warns_and_never_takes_steam_properties():
    hotter = ("hot.pressure=30 bar", "hot.inlet=220 °C", "hot.outlet=180 °C")
    variant = shipped(THESIS, *hotter).variants[0]
    assert statuses(variant)["tube_side.wall_temperature"] == "warn"
    assert values(variant)["tube_side.wall.viscosity"] == pytest.approx(2.83e-4, rel=0.01)
