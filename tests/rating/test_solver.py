"""The exchanger with no geometry: hard cases, unknowns, zones and off-design."""

import math
import random
import re

import ht
import numpy as np
import pytest
from scipy.integrate import quad

from hxdoc.errors import DesignError
from hxdoc.evaluation import calculate, read_design, run_untraced
from hxdoc.properties.coolprop import library
from hxdoc.rating.tables import ARRANGEMENTS
from tests.support import ROOT, assert_sound, refusal, shipped, some, statuses, values, written

PropsSI = library().PropsSI
DESIGNS = ROOT / "designs"
PLAIN = """
kind = "exchanger"
hot = { fluid = "a", properties.specific_heat = "2000 J/kg K" }
cold = { fluid = "b", properties.specific_heat = "4000 J/kg K" }
"""
UNITS = {"inlet": "°C", "outlet": "°C", "mass_flow": "kg/s", "duty": "W", "area": "m²"}
UNITS |= {"overall_coefficient": "W/m²K"}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return written(tmp_path_factory.mktemp("exchanger"), PLAIN)


def keys(given):
    return [f"{key}={value} {UNITS.get(key.split('.')[1], '')}" for key, value in given.items()]


def ends(hot_in, hot_out, cold_in, cold_out, *more):
    names = ("hot.inlet", "hot.outlet", "cold.inlet", "cold.outlet")
    given = dict(zip(names, (hot_in, hot_out, cold_in, cold_out), strict=True))
    return [*keys(given | {"exchanger.duty": 1e5, "exchanger.overall_coefficient": 500}), *more]


def solved(path, *overrides):
    record = calculate(read_design(path, overrides))
    assert_sound(record)
    return record.variants[0]


def test_equal_ends_print_the_limit_form(plain):
    variant = solved(plain, *ends(100.1, 60.1, 20.2, 60.2))
    step = next(step for step in variant.steps if step.name == "lmtd")
    assert (step.substituted, step.printed) == ("(39.9 + 39.9)/2", "39.90")


@pytest.mark.parametrize(
    ("temperatures", "shells", "factor", "enough"),
    [
        ((100.1, 60.1, 30.2, 70.2), 1, 0.5279, 2),
        ((100, 60, 30, 70), 1, 0.5349, 2),
        ((100, 60, 30, 70), 2, 0.9209, None),
        ((100, 50, 30, 80), 2, 0.6344, 3),
        ((100, 50, 30, 80), 3, 0.8710, None),
    ],
)
def test_the_correction_factor_at_equal_rates(plain, temperatures, shells, factor, enough):
    more = "exchanger.arrangement=multipass", f"exchanger.shells={shells}"
    variant = solved(plain, *ends(*temperatures, *more))
    assert values(variant)["correction_factor"] == pytest.approx(factor, abs=5e-5)
    check = next(check for check in variant.checks if check.name == "correction_factor")
    assert check.status == ("fail" if enough else "pass")
    assert not enough or f"Use {enough} shells" in check.message


def test_one_shell_too_few_names_the_shells_needed(plain):
    message = refusal(plain, *ends(100, 50, 30, 80, "exchanger.arrangement=multipass"))
    assert "2 shells in series to reach them, and 3 shells" in message


def test_a_cross_names_its_end(plain):
    assert "cross at the hot outlet end" in refusal(plain, *ends(100, 20, 30, 60))


RATING = {"hot.inlet": 90, "cold.inlet": 0, "hot.mass_flow": 10, "cold.mass_flow": 5}
RATING |= {"exchanger.area": 5, "exchanger.overall_coefficient": 500}


def test_equal_capacity_rates_are_rated(plain):
    found = values(solved(plain, *keys(RATING)))
    results = [found[name] for name in ("exchanger.duty", "hot.outlet", "cold.outlet")]
    assert results == pytest.approx([200e3, 353.15, 283.15], rel=1e-10)


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_a_huge_unit_reaches_its_limit_and_says_so(plain, arrangement):
    given = RATING | {"exchanger.area": 1e5, "cold.mass_flow": 50}
    variant = solved(plain, *keys(given), f"exchanger.arrangement={arrangement}")
    assert 0.9 < values(variant)["effectiveness"] <= 1
    has_factor = arrangement not in ("counterflow", "parallel")
    assert statuses(variant)["oversized"] == ("fail" if has_factor else "warn")


def test_water_at_its_boiling_point_is_no_steam_and_at_zero_is_no_ice():
    path = DESIGNS / "oil-cooler.toml"
    hot_oil = "hot.inlet=150 °C", "cold.pressure=1 atm", "cold.outlet=100 °C"
    assert "boils at 99.97 °C" in refusal(path, *hot_oil)
    flow = values(solved(path, "cold.inlet=0 °C"))["cold.mass_flow"]
    assert flow == pytest.approx(160e3 / (40 * 4189), rel=2e-3)


BRINE = """
kind = "exchanger"
exchanger = { overall_coefficient = "800 W/m2K", area = "20 m2" }
hot = { fluid = "Ethylene Glycol", concentration = "30 %", inlet = "-5 °C" }
cold = { fluid = "R134a", phase = "boiling", saturation_temperature = "-14.5 °C" }
"""


def test_no_trial_freezes_a_brine(tmp_path, monkeypatch):
    from hxdoc.properties.brine import Brine

    asked, original = [], Brine._property

    def spy(self, quantity, temperature):
        asked.append(np.min(temperature))
        return original(self, quantity, temperature)

    monkeypatch.setattr(Brine, "_property", spy)
    path = written(tmp_path, BRINE)
    freezing = PropsSI("T_freeze", "T", 280, "P", 1e5, "INCOMP::MEG-30%")
    for given in ("hot.mass_flow=1 kg/s", "exchanger.duty=35 kW"):
        assert freezing < values(solved(path, given))["hot.outlet"] < 273.15 - 14
    assert min(asked) >= freezing - 1e-9
    for given in ("hot.mass_flow=1 kg/s", "exchanger.duty=35 kW"):
        message = refusal(
            path, given, "cold.saturation_temperature=-25 °C", "exchanger.area=3.5 m2"
        )
        assert "freezes at -14.58 °C" in message


def test_too_little_input_lists_what_would_complete_it(plain):
    given = {key: value for key, value in RATING.items() if key != "exchanger.area"}
    message = refusal(plain, *keys(given))
    assert "add one of" in message
    assert all(key in message for key in ("hot.outlet", "exchanger.duty", "exchanger.area"))


def test_a_flow_that_cannot_suffice_says_how_near_it_comes():
    message = refusal(DESIGNS / "coolant-flow.toml", "exchanger.area=0.5 m2")
    most = 0.21 * 3400 * 55 * (1 - math.exp(-700 / (0.21 * 3400)))
    assert f"at best it passes {most / 1000:.2f} kW of 32.13 kW" in message


def oracle(arrangement, shells, units, hot_rate, cold_rate):
    ratio = min(hot_rate, cold_rate) / max(hot_rate, cold_rate)
    if arrangement == "crossflow-both-mixed":
        return 1 / (1 / -math.expm1(-units) + ratio / -math.expm1(-ratio * units) - 1 / units)
    weaker = "hot" if hot_rate < cold_rate else "cold"
    subtype = {"multipass": "S&T"}.get(arrangement, arrangement)
    if arrangement.endswith("mixed"):
        subtype = f"crossflow, mixed {'Cmin' if weaker in arrangement else 'Cmax'}"
    return ht.effectiveness_from_NTU(units, ratio, subtype, n_shell_tube=shells)


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
@pytest.mark.parametrize("seed", some(range(2), 1))
def test_every_unknown_returns_the_same_exchanger(plain, arrangement, seed):
    draw = random.Random(f"{arrangement}{seed}")
    shells = draw.randint(1, 3) if arrangement == "multipass" else 1
    flows = draw.uniform(0.5, 8), draw.uniform(0.5, 8)
    rates = 2000 * flows[0], 4000 * flows[1]
    units, coefficient = draw.uniform(0.2, 2.2), draw.uniform(150, 1200)
    hot, cold = draw.uniform(60, 300), draw.uniform(-20, 50)
    duty = oracle(arrangement, shells, units, *rates) * min(rates) * (hot - cold)
    whole = {
        "hot.inlet": hot,
        "hot.outlet": hot - duty / rates[0],
        "hot.mass_flow": flows[0],
        "cold.inlet": cold,
        "cold.outlet": cold + duty / rates[1],
        "cold.mass_flow": flows[1],
        "exchanger.area": units * min(rates) / coefficient,
        "exchanger.overall_coefficient": coefficient,
    }
    common = f"exchanger.arrangement={arrangement}", f"exchanger.shells={shells}"
    for left_out in (
        ("cold.outlet", "exchanger.area"),
        ("hot.mass_flow", "exchanger.overall_coefficient"),
        ("hot.outlet", "cold.outlet"),
        ("cold.mass_flow", "cold.outlet"),
        ("hot.inlet", "hot.outlet"),
        ("cold.inlet", "hot.outlet"),
        ("hot.mass_flow", "cold.mass_flow"),
    ):
        given = {key: value for key, value in whole.items() if key not in left_out}
        variant = solved(plain, *keys(given), *common)
        found = values(variant)
        assert found["exchanger.duty"] == pytest.approx(duty, rel=1e-6), left_out
        for key in left_out:
            wanted = whole[key] + 273.15 * key.endswith("let")
            assert found[key] == pytest.approx(wanted, rel=1e-6), key
        assert statuses(variant)["methods_agree"] == "pass"
    del whole["exchanger.area"], whole["cold.outlet"]
    least = values(solved(plain, *keys(whole)))["exchanger.area"]
    assert least <= units * min(rates) / coefficient * (1 + 1e-9)


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_wild_input_gives_a_sound_record_or_a_plain_refusal(plain, arrangement):
    draw, outcomes = random.Random(arrangement), set()
    for _ in some(range(40), 20):
        temperatures = sorted(draw.choice([20, 20.001, 60, draw.uniform(-50, 400)]) for _ in "1234")
        first, second = draw.sample(temperatures[1:3], 2)
        given = {"cold.inlet": temperatures[0], "cold.outlet": first}
        given |= {"hot.outlet": second, "hot.inlet": temperatures[3]}
        sizes = (
            "hot.mass_flow",
            "cold.mass_flow",
            "exchanger.area",
            "exchanger.overall_coefficient",
        )
        given |= {key: 10 ** draw.uniform(-3, 5) for key in sizes}
        for key in draw.sample(list(given), 2):
            del given[key]
        try:
            solved(plain, *keys(given), f"exchanger.arrangement={arrangement}")
            outcomes.add("solved")
        except DesignError as error:
            assert not re.search(r"\b(nan|inf)\b|no finite value", str(error)), given
            outcomes.add("refused")
    assert outcomes == {"solved", "refused"}


@pytest.mark.parametrize(("side", "hot", "cold"), [("shell", 1 / 0.9, 1), ("tubes", 1, 0.9)])
def test_the_outer_stream_bears_the_loss(plain, side, hot, cold):
    found = values(
        solved(plain, *ends(100, 60, 20, 40, "exchanger.heat_loss=10 %", f"hot.side={side}"))
    )
    assert found["hot.mass_flow"] * 2000 * 40 == pytest.approx(1e5 * hot)
    assert found["cold.mass_flow"] * 4000 * 20 == pytest.approx(1e5 * cold)
    as_power = f"exchanger.heat_loss={found['exchanger.heat_loss']} W"
    again = values(solved(plain, *ends(100, 60, 20, 40, as_power, f"hot.side={side}")))
    assert again["hot.mass_flow"] == pytest.approx(found["hot.mass_flow"])
    assert again["cold.mass_flow"] == pytest.approx(found["cold.mass_flow"])


def test_films_wall_and_fouling_add_up(plain):
    films = "hot.film_coefficient=1000 W/m2K", "cold.film_coefficient=2000 W/m2K"
    parts = *films, "cold.fouling=0.0003 m2K/W", "exchanger.overall_coefficient=?"
    plane = "wall.thickness=5 mm", "wall.conductivity=10 W/m K"
    tube = (
        "tubes.outer_diameter=30 mm",
        "tubes.wall=5 mm",
        "tubes.material=steel",
        "cold.side=tubes",
    )
    in_tube = 1e-3 + 0.015 * math.log(1.5) / 50 + 1.5 * (5e-4 + 3e-4)
    for wall, resistance in ((plane, 23e-4), ((), 18e-4), (tube, in_tube)):
        found = values(solved(plain, *ends(100, 60, 20, 40, *parts, *wall)))
        assert found["exchanger.overall_coefficient"] == pytest.approx(1 / resistance)
    assert "would be ignored" in refusal(plain, *ends(100, 60, 20, 40, *films))


def test_a_coefficient_per_metre_gives_a_length(plain):
    per_metre = "exchanger.overall_coefficient=?", "exchanger.coefficient_per_length=50 W/m K"
    for tubes, length in (((), 50), (("tubes.count=10", "tubes.outer_diameter=20 mm"), 5)):
        found = values(solved(plain, *ends(100, 60, 20, 60, *per_metre, *tubes)))
        assert found["tubes.length"] == pytest.approx(length)


def test_an_unknown_is_found_for_the_required_margin(plain):
    spare = values(solved(plain, *keys(RATING), "exchanger.required_margin=25 %"))
    smaller = values(solved(plain, *keys(RATING | {"exchanger.area": 4})))
    assert spare["hot.outlet"] == pytest.approx(smaller["hot.outlet"])
    assert spare["delivered_duty"] == pytest.approx(200e3)


def test_an_untypical_coefficient_warns(plain):
    for coefficient, status in ((500, "pass"), (50, "warn")):
        variant = solved(plain, *keys(RATING | {"exchanger.overall_coefficient": coefficient}))
        assert statuses(variant)["typical_coefficient"] == status


def test_a_bent_profile_is_integrated():
    path = DESIGNS / "gas-cooler.toml"

    def temperature(fluid, pressure, first, last, share):
        start, end = (PropsSI("H", "T", t + 273.15, "P", pressure, fluid) for t in (first, last))
        return PropsSI("T", "H", start + (end - start) * share, "P", pressure, fluid)

    def reciprocal(share):
        hot = temperature("CO2", 1e7, 100, 25, share)
        return 1 / (hot - temperature("Water", 4e5, 68, 12, share))

    found = values(solved(path))
    assert found["exchanger.area"] == pytest.approx(
        20e3 / 1500 * quad(reciprocal, 0, 1)[0], rel=5e-4
    )
    assert found["mean_difference"] < 0.75 * found["lmtd"]
    flows = (f"{name}.mass_flow={found[f'{name}.mass_flow']} kg/s" for name in ("hot", "cold"))
    free = "exchanger.duty=?", "hot.outlet=?", "cold.outlet=?"
    rated = values(solved(path, *flows, *free, f"exchanger.area={found['exchanger.area']} m2"))
    assert rated["exchanger.duty"] == pytest.approx(20e3, rel=1e-6)
    assert "cross inside" in refusal(path, "cold.outlet=85 °C")
    assert statuses(solved(path, "exchanger.min_approach=12 K"))["pinch"] == "fail"


ZONED = DESIGNS / "zoned-condenser.toml"


@pytest.mark.parametrize("arrangement", ["counterflow", "parallel"])
def test_zones_equal_an_integral_over_the_enthalpy(arrangement):
    found = values(solved(ZONED, f"exchanger.arrangement={arrangement}", "cold.outlet=25 °C"))
    start, end = (PropsSI("H", "T", t, "P", 101325, "Ethanol") for t in (383.15, 303.15))
    dew, bubble = (PropsSI("H", "Q", q, "P", 101325, "Ethanol") for q in (1, 0))

    def area(enthalpy, coefficient):
        share = (start - enthalpy) / (start - end)
        cold = 283.15 + 15 * (share if arrangement == "parallel" else 1 - share)
        hot = PropsSI("T", "H", enthalpy, "P", 101325, "Ethanol")
        return 230 / 3600 / (coefficient * (hot - cold))

    zones = ((dew, start, 60), (bubble, dew, 1100), (end, bubble, 230))
    integral = sum(quad(area, low, high, args=(u,))[0] for low, high, u in zones)
    assert found["exchanger.area"] == pytest.approx(integral, rel=2e-3)


def test_a_pinch_inside_a_condenser_is_refused_though_both_ends_are_apart():
    assert "inside the exchanger, at the desuperheating zone" in refusal(ZONED, "cold.outlet=85 °C")


def test_a_zoned_unit_is_rated_back():
    area = values(solved(ZONED))["exchanger.area"]
    flow = values(solved(ZONED))["cold.mass_flow"]
    free = "hot.mass_flow=?", "cold.outlet=?", f"cold.mass_flow={flow} kg/s"
    found = values(solved(ZONED, f"exchanger.area={area} m2", *free))
    assert found["hot.mass_flow"] == pytest.approx(230 / 3600, rel=1e-6)


BOILER = """
kind = "exchanger"
exchanger.overall_coefficient = "50 W/m2K"
[hot]
fluid = "flue gas"
inlet = "500 °C"
mass_flow = "10 kg/s"
properties.specific_heat = "1 kJ/kg K"
[cold]
fluid = "water"
saturation_temperature = "200 °C"
mass_flow = "1 kg/s"
inlet = "100 °C"
outlet = "300 °C"
properties = { latent_heat = "2000 kJ/kg", specific_heat = "4 kJ/kg K" }
vapour_properties.specific_heat = "2 kJ/kg K"
"""


def test_a_boiler_has_its_three_zones(tmp_path):
    path = written(tmp_path, BOILER)
    found = values(solved(path))
    zones = ((2e5, 200, 280), (2e6, 280, 80), (4e5, 80, 140))
    area = sum(duty * math.log(a / b) / (a - b) / 50 for duty, a, b in zones)
    assert (found["exchanger.area"], found["approach"]) == pytest.approx((area, 80))
    back = values(solved(path, f"exchanger.area={area} m2", "exchanger.overall_coefficient=?"))
    assert back["exchanger.overall_coefficient"] == pytest.approx(50)
    assert "cold.vapour_properties.specific_heat" in refusal(path, "cold.vapour_properties=?")


def test_off_design_at_the_design_point_changes_nothing():
    path = DESIGNS / "glycol-rating.toml"
    design, same = shipped(path, "variants.low-fan.hot.mass_flow=100 %").variants
    assert values(same)["hot.outlet"] == pytest.approx(values(design)["hot.outlet"])
    assert shipped(path).recommendation is None


def test_off_design_scales_each_given_film_and_keeps_the_rest(tmp_path):
    text = (DESIGNS / "multipass-shells.toml").read_text(encoding="utf-8")
    text += '[variants.winter]\noff_design.of = "two-shells"\nhot.mass_flow = "50 %"\n'
    record = shipped(written(tmp_path, text + 'cold.inlet = "10 °C"'))
    assert_sound(record)
    design, _, winter = map(values, record.variants)
    assert winter["shell_side.film_coefficient"] == pytest.approx(3000 * 0.5**0.8)
    for name in ("exchanger.area", "cold.mass_flow", "tube_side.film_coefficient", "hot.inlet"):
        assert winter[name] == pytest.approx(design[name])
    assert winter["hot.outlet"] < design["hot.outlet"]
    assert "did you mean two-shells" in refusal(
        written(tmp_path, text.replace('= "two-s', '= "tw-s'))
    )


@pytest.mark.parametrize(
    "name", ["coolant-flow", "varying-coefficient", "zoned-condenser", "gas-cooler"]
)
def test_arrays_give_what_tracing_gives(name):
    path, inlets = DESIGNS / f"{name}.toml", [278.15, 283.15, 288.15]
    design = next(iter(read_design(path).variants.values()))
    calc = run_untraced(design, {"cold.inlet": np.array(inlets)})
    for index, inlet in enumerate(inlets):
        for key, value in values(shipped(path, f"cold.inlet={inlet} K").variants[0]).items():
            element = np.broadcast_to(calc[key].magnitude, 3)[index]
            assert element == pytest.approx(value, rel=1e-7), key


def test_a_rating_closes_where_the_bend_starts_to_count():
    path = DESIGNS / "steam-heater.toml"
    state = "cold.fluid=benzene", "cold.volume_flow=?", "cold.mass_flow=1 kg/s"
    low, high = 20.0, 100.0
    for _ in range(14):
        middle = (low + high) / 2
        found = values(shipped(path, *state, f"cold.outlet={middle} °C").variants[0])
        low, high = (low, middle) if "mean_difference" in found else (middle, high)
    sides = (values(shipped(path, *state, f"cold.outlet={t} °C").variants[0]) for t in (low, high))
    between = sum(each["exchanger.area"] for each in sides) / 2
    rated = values(solved(path, *state, "cold.outlet=?", f"exchanger.area={between} m2"))
    assert rated["cold.outlet"] - 273.15 == pytest.approx(low, abs=0.3)
