"""The segments against integrations that share no code with them, and their report."""

import fluids
import ht
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hxdoc.properties.coolprop import library
from tests.support import example, shipped, solved, statuses, table, values

OIL, CO2, HEATER = map(example, ("viscous-oil-cooler", "carbon-dioxide-cooler", "air-water-thesis"))
SHORT_UNIT = "hot.outlet=50 °C", "tubes.length=5.65 m"
SHELL_FILM = 3100


def props(output, *state):
    return library().PropsSI(output, *state)


def oil_coefficient(oil, water, length):
    """Sieder-Tate and Hausen in 18 tubes of 3/4 in, with the wall found by repetition."""
    rows = [20, 40, 60, 100, 160]

    def viscosity(celsius):
        logs = np.log([42e-3, 19e-3, 9.5e-3, 3.6e-3, 1.5e-3])
        return np.exp(np.interp(celsius, rows, logs))

    outer, bore, bulk = 0.01905, 0.015748, viscosity(oil)
    re, pr = 4 * 6 / 18 / (np.pi * bore * bulk), 2100 * bulk / 0.13
    plain = np.select(
        [re < 2300, re < 1e4],
        [
            1.86 * (re * bore / length) ** (1 / 3),
            0.116 * (re ** (2 / 3) - 125) * (1 + (bore / length) ** (2 / 3)),
        ],
        0.027 * re**0.8,
    ) * pr ** (1 / 3)
    wall = water
    for _ in range(15):
        film = outer / (0.13 * plain * (bulk / viscosity(wall)) ** 0.14)
        overall = 1 / (film + outer * np.log(outer / bore) / 100 + 1 / SHELL_FILM)
        wall = oil - overall * film * (oil - water)
    return overall


def oil_cooler_area(passes):
    """Steps the oil's temperature down, and moves the water's until it fits the passes."""
    oil = np.linspace(120, 50, 4001)[:-1] - 35 / 4000
    water = 25 + (oil - 50) / 7
    for _ in range(40):
        areas = 12600 * 70 / 4000 / (oil_coefficient(oil, water, 5.65) * (oil - water))
        if passes > 1:
            run = passes * (np.cumsum(areas) - areas / 2) / areas.sum()
            from_front = 1 - np.abs(run % 2 - 1)
            water = (water + 25 + 10 * (from_front.argsort().argsort() + 0.5) / 4000) / 2
    return areas.sum()


def test_an_oil_that_turns_laminar_in_its_last_passes_needs_half_as_much_area_again():
    variant = solved(OIL, *SHORT_UNIT, f"cold.film_coefficient={SHELL_FILM} W/m2K")
    found = values(variant)
    assert found["at_means.required_area"] == pytest.approx(44, rel=0.01)
    assert found["required_area"] == pytest.approx(oil_cooler_area(passes=8), rel=0.005)
    # Counterflow, which gives the last pass the coldest water, is the least that any unit needs.
    assert 60 < oil_cooler_area(passes=1) < 63 < found["required_area"]
    assert statuses(variant)["area_margin"] == statuses(variant)["duty"] == "fail"


def test_the_delivered_duty_is_the_one_that_a_rating_finds():
    unit = "tubes.length=3 m", "tubes.count=144", "tubes.velocity=?", "exchanger.required_margin=?"
    checked = values(solved(OIL, *unit, f"cold.film_coefficient={SHELL_FILM} W/m2K"))
    flows = f"cold.mass_flow={checked['cold.mass_flow']} kg/s", "hot.outlet=?", "cold.outlet=?"
    rated = values(solved(OIL, *unit, *flows, f"cold.film_coefficient={SHELL_FILM} W/m2K"))
    assert checked["delivered_duty"] == pytest.approx(rated["exchanger.duty"], rel=1e-5)
    assert checked["hot.delivered_outlet"] == pytest.approx(rated["hot.outlet"], abs=1e-3)
    assert checked["delivered_duty"] != pytest.approx(checked["uniform.delivered_duty"], rel=1e-3)


def test_declining_the_segments_keeps_the_mean_result_and_warns_with_the_other():
    variant = solved(OIL, *SHORT_UNIT, "exchanger.marching=false")
    found = values(variant)
    assert found["required_area"] == pytest.approx(44.0, abs=0.05)
    warning = next(check for check in variant.checks if check.name == "marching")
    assert warning.status == "warn"
    assert variant.results["marching.area"].shown in warning.message
    assert statuses(variant)["tube_side.marching"] == "warn"


@pytest.mark.parametrize(
    ("bar", "inlet", "outlet", "water_out"),
    [(90, 100, 30, 30), (76, 45, 20, 20), (80, 110, 33, 25), (75, 36, 28, 22), (110, 70, 25, 35)],
)
def test_carbon_dioxide_near_its_pseudo_critical_temperature(bar, inlet, outlet, water_out):
    state = f"hot.pressure={bar} bar", f"hot.inlet={inlet} °C", f"hot.outlet={outlet} °C"
    found = values(
        solved(CO2, *state, f"cold.outlet={water_out} °C", "cold.film_coefficient=6000 W/m2K")
    )
    first, last = (props("H", "T", 273.15 + t, "P", bar * 1e5, "CO2") for t in (inlet, outlet))
    share = (np.arange(400) + 0.5) / 400
    gas, viscosity, conductivity, prandtl = (
        props(name, "H", first + (last - first) * share, "P", bar * 1e5, "CO2")
        for name in ("T", "V", "L", "Prandtl")
    )
    reynolds = 4 * 0.05 / (np.pi * 0.01 * viscosity)
    friction = (0.79 * np.log(reynolds) - 1.64) ** -2
    film = ht.turbulent_Gnielinski(reynolds, prandtl, friction) * conductivity / 0.01
    resistance = 1.2 / film + 0.006 * np.log(1.2) / found["tubes.conductivity"] + 1 / 6000
    water = 273.15 + water_out + (15 - water_out) * share
    exact = np.mean(0.05 * (first - last) * resistance / (gas - water))
    governs = "at_means.required_area" in found
    assert found["marching.area"] == pytest.approx(exact, rel=0.005)
    assert found["required_area"] == pytest.approx(exact, rel=0.005 if governs else 0.02)


@pytest.mark.parametrize(
    "left_out", ["hot.outlet cold.outlet", "hot.mass_flow cold.outlet", "hot.inlet cold.outlet"]
)
def test_every_unknown_comes_back_from_the_segments(left_out):
    sized = values(solved(CO2))
    unit = (
        f"tubes.length={sized['tubes.length']} m",
        f"cold.mass_flow={sized['cold.mass_flow']} kg/s",
    )
    found = values(solved(CO2, *unit, *(f"{name}=?" for name in left_out.split())))
    assert "at_means.required_area" in found
    for name in left_out.split():
        assert found[name] == pytest.approx(sized[name], rel=1e-5)


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_the_segments_follow_the_specific_heats(arrangement):
    films = "hot.film_coefficient=70 W/m2K", "cold.film_coefficient=9000 W/m2K"
    found = values(solved(HEATER, *films, f"exchanger.arrangement={arrangement}"))
    sign = 1 if arrangement == "parallel" else -1

    def slopes(_, y):
        air, water = (
            props("C", "T", y[0], "P", 1.3e5, "Air"),
            props("C", "T", y[1], "P", 5e5, "Water"),
        )
        flux = found["exchanger.overall_coefficient"] * (y[0] - y[1])
        return [-1 / (5.772 * air), sign / (4.85 * water), 1 / flux]

    start = [500.15, 323.15 if sign > 0 else 353.15, 0]
    exact = solve_ivp(slopes, (0, found["exchanger.duty"]), start, rtol=1e-9).y[2, -1]
    assert found["marching.area"] == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("path", [HEATER, CO2], ids=lambda path: path.stem)
def test_the_traced_segment_is_the_first_row_of_the_table(path):
    found = values(solved(path))
    rows = table(shipped(path), "segments").rows
    _, area, hot, cold, _, _, heat, _ = (float(cell.strip("$")) for cell in rows[0])
    traced = [found[f"segment.{name}"] for name in ("area", "hot.end", "cold.end", "heat")]
    assert [area, hot + 273.15, cold + 273.15, heat * 1000] == pytest.approx(traced, rel=5e-4)
    assert found["segment.hot.end"] == pytest.approx(found["segment.hot.assumed_end"], abs=1e-6)
    assert float(rows[-1][1].strip("$")) == pytest.approx(found["marching.area"], rel=5e-4)


def test_where_the_two_agree_the_worked_result_stands_and_no_segment_is_printed():
    found = values(solved(example("double-pipe")))
    assert 0 < abs(found["marching.deviation"]) < 0.02
    assert not [name for name in found if name.startswith(("segment.", "at_means."))]
    shown = values(solved(example("double-pipe"), "exchanger.marching=true"))
    assert shown["required_area"] == found["required_area"]
    assert shown["segment.area"] > 0


def test_the_drop_is_summed_with_the_density_of_each_segment():
    found = values(solved(CO2))
    assert found["tube_side.pressure_drop"] < 0.9 * found["at_means.tube_side.pressure_drop"]
    rows = np.array(
        [[float(x.strip("$")) for x in row] for row in table(shipped(CO2), "segments").rows]
    )
    lengths = np.diff(rows[:, 1], prepend=0) / (np.pi * 0.012)
    kelvin = 273.15 + rows[:, 2] - np.diff(rows[:, 2], prepend=100) / 2
    density, bulk = (props(name, "T", kelvin, "P", 90e5, "CO2") for name in "DV")
    at_wall = props("V", "T", 273.15 + rows[:, 7], "P", 90e5, "CO2")
    flux, roughness = 0.05 / (np.pi / 4 * 0.01**2), found["tubes.roughness"] / 0.01
    friction = [fluids.friction.Churchill_1977(flux * 0.01 / each, roughness) for each in bulk]
    # The entry and the exit cost 0.7 velocity heads.
    heads = (friction * (at_wall / bulk) ** 0.14 / 0.01 + 0.7 / lengths.sum()) * lengths
    by_hand = np.sum(heads * flux**2 / (2 * density))
    assert found["tube_side.pressure_drop"] == pytest.approx(by_hand, rel=0.005)
