"""How a data sheet states things: short tables, its own duty, its units, and what it leaves out."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from hxdoc.calc import measures
from hxdoc.design.fields import OverTemperature
from hxdoc.design.mistakes import Mistake
from hxdoc.design.quantities import read_quantity
from hxdoc.evaluation import read_design, run_untraced
from hxdoc.properties.fluid import PROPERTY_MEASURES
from hxdoc.properties.tabulated import TabulatedFluid
from tests.support import (
    ROOT,
    assert_sound,
    example,
    refusal,
    shipped,
    solved,
    statuses,
    values,
    written,
)

SHEET = example("data-sheet")
MOGAS = ROOT / "tests" / "data" / "real" / "edr-e109-mogas.toml"
PLAIN = """
kind = "exchanger"
[exchanger]
overall_coefficient = "500 W/m2K"
[hot]
fluid = "oil"
mass_flow = "2 kg/s"
inlet = "120 °C"
outlet = "80 °C"
properties = { specific_heat = "2100 J/kg K" }
[cold]
fluid = "water"
mass_flow = "2 kg/s"
inlet = "20 °C"
"""


def notes(variant):
    return [note.name for note in variant.notes or ()]


def two_rows(quantity, rows):
    measure = PROPERTY_MEASURES[quantity]
    typed = [[f"{kelvin} K", f"{value} {measure.unit}"] for kelvin, value in rows]
    table = {quantity: OverTemperature(measure).read(typed, ".")}
    return TabulatedFluid("hot", "any", table, None, is_gas=False)


@pytest.mark.parametrize(
    ("fluid", "rows", "wall", "within"),
    [
        ("Water", (310, 319), 345, 0.04),
        ("Toluene", (330, 370), 295, 0.01),
        ("n-Dodecane", (340, 390), 305, 0.06),
        ("Nitrogen", (300, 380), 600, 0.03),
    ],
)
def test_a_viscosity_extended_to_a_wall_is_near_the_real_one(fluid, rows, wall, within):
    def real(kelvin):
        return PropsSI("V", "T", kelvin, "P", 3e5, fluid)

    table = two_rows("viscosity", [(each, real(each)) for each in rows]).near_wall()
    assert table.at("viscosity", wall) == pytest.approx(real(wall), rel=within)


def test_the_laws_and_their_limits():
    liquid = two_rows("viscosity", [(300, 0.02), (350, 0.01)])
    assert liquid.at("viscosity", 325) == pytest.approx(np.sqrt(2e-4))
    assert liquid.at("viscosity", 360) == pytest.approx(0.01 * 2 ** (-1 / 6))
    assert [each.temperature for each in liquid.bounds("viscosity")] == pytest.approx(
        [277, 375], 1e-3
    )
    assert liquid.at("viscosity", 200) == pytest.approx(0.03)
    assert liquid.near_wall().at("viscosity", 200) == pytest.approx(0.08)
    gas = two_rows("viscosity", [(100, 1e-5), (400, 2e-5)])
    assert gas.near_wall().at("viscosity", 576) == pytest.approx(2.4e-5)


def test_a_steep_end_is_extended_less_far():
    peak = two_rows("specific_heat", [(300, 2000), (340, 9000), (341, 3000)])
    assert peak.at("specific_heat", 400) == pytest.approx(3000 / 1.1)


def test_the_enthalpy_runs_on_beyond_both_ends():
    fluid = two_rows("specific_heat", [(300, 2000), (340, 2200)])
    rise = np.array([-15, 0, 10, 40, 55.0])
    enthalpy = 2000 * rise + 2.5 * rise**2
    assert fluid.at("enthalpy", 300 + rise) == pytest.approx(enthalpy)
    assert fluid.temperature_at(enthalpy) == pytest.approx(300 + rise)


def test_an_ordinary_sheet_gets_notes_and_no_warning():
    variant = solved(SHEET)
    assert set(statuses(variant).values()) == {"pass"}
    assert {"hot.extended_to_wall", "hot.duty_governs"} <= set(notes(variant))
    assert any("Andrade" in each for each in variant.assumptions)
    assert values(variant)["hot.fouling"] == pytest.approx(1 / (5000 * 1.163))


def test_an_outlet_is_found_just_beyond_a_table(tmp_path):
    path = written(tmp_path, PLAIN)
    rows = 'cold.properties.specific_heat={ "20 °C" = "4000 J/kg K", "38 °C" = "4090 J/kg K" }'
    variant = solved(path, rows)
    rise = values(variant)["cold.outlet"] - 293.15
    assert 2 * (4000 * rise + 2.5 * rise**2) == pytest.approx(168e3)
    assert notes(variant).count("cold.extended_above") == 1
    assert "extended only to 47 °C" in refusal(path, rows, "cold.mass_flow=1 kg/s")


def test_a_wall_far_beyond_a_table_warns():
    steep = 'hot.properties.viscosity={ "100 °C" = "0.1 cP", "60 °C" = "9 cP" }'
    assert statuses(solved(SHEET, steep))["shell_side.wall_temperature"] == "warn"


def test_the_error_names_the_key_only_where_it_would_do():
    assert "duty_governs = true under [hot]" in refusal(MOGAS, "hot.duty_governs=?")
    assert "duty_governs" not in refusal(MOGAS, "hot.duty_governs=?", "hot.mass_flow=50 t/h")
    assert "10 % at most" in refusal(MOGAS, "hot.mass_flow=50 t/h")


def test_a_governing_duty_acts_as_scaled_specific_heats(tmp_path):
    path = written(tmp_path, PLAIN)
    table = '{{ "80 °C" = "{} J/kg K", "120 °C" = "{} J/kg K" }}'
    task = "exchanger.duty=160 kW", "exchanger.area=6 m2", "exchanger.marching=true"
    stated = f"hot.properties.specific_heat={table.format(1890, 2310)}"
    governed = values(solved(path, *task, stated, "hot.duty_governs=true"))
    scaled = values(solved(path, *task, f"hot.properties.specific_heat={table.format(1800, 2200)}"))
    assert governed["hot.heat_factor"] == pytest.approx(160 / 168)
    for name in ("required_area", "marching.area", "delivered_duty", "hot.delivered_outlet"):
        assert governed[name] == pytest.approx(scaled[name]), name


def test_the_other_stream_can_give_the_governing_duty(tmp_path):
    found = values(solved(written(tmp_path, PLAIN), "cold.outlet=39 °C", "hot.duty_governs=true"))
    assert found["exchanger.duty"] == pytest.approx(2 * 4180 * 19, rel=1e-3)


def test_over_arrays_a_miss_that_is_too_large_is_refused():
    design = read_design(SHEET).variants["main"]
    calc = run_untraced(design, {"hot.mass_flow": np.array([18800, 22000]) / 3600})
    assert list(calc.refused) == [False, True]
    assert calc["area_margin"].magnitude[0] == pytest.approx(values(solved(SHEET))["area_margin"])


def test_a_specific_heat_is_asked_for_only_where_the_balance_needs_it(tmp_path):
    path = written(tmp_path, PLAIN)
    task = "exchanger.duty=168 kW", "exchanger.area=6 m2"
    given, bare = (
        values(solved(path, *task, *more)) for more in ((), ["hot.properties.specific_heat=?"])
    )
    assert bare["hot.implied_specific_heat"] == pytest.approx(2100)
    for name in ("required_area", "hot.delivered_outlet"):
        assert bare[name] == pytest.approx(given[name])
    assert "add specific_heat" in refusal(path, "hot.properties.specific_heat=?")


@pytest.mark.parametrize(
    ("typed", "pascals"),
    [
        *((f"2 {unit}", 196133) for unit in ("kgf/cm2A", "kg/cm2", "KG/CM2 (abs)", "ata", "at")),
        *((f"2 {unit}", 297458) for unit in ("kgf/cm²G", "kg/cm2.g", "kg/sq cm g", "atü", "kscg")),
        ("60 mm HgA", 7999.34),
        ("-600 mmHg(g)", 21331.6),
        ("200 mmAq(g)", 103286.3),
        ("10 lb/in2 g", 170272.6),
        ("1 N/mm2 g", 1101325),
    ],
)
def test_pressures_as_sheets_write_them(typed, pascals):
    assert read_quantity(typed, measures.PRESSURE).magnitude == pytest.approx(pascals, rel=1e-5)


def test_other_units_of_printouts():
    for typed, measure, si in (
        ("0.5 kg/cm2", measures.PRESSURE_DIFFERENCE, 49033.25),
        ("0.7 mN-s/m2", measures.VISCOSITY, 7e-4),
        ("2 MegaWatts", measures.POWER, 2e6),
        ("1 MM kcal/hr", measures.POWER, 1.163e6),
        ("10 sq ft", measures.AREA, 0.9290304),
    ):
        assert read_quantity(typed, measure).magnitude == pytest.approx(si)
    with pytest.raises(Mistake, match="neither gauge nor absolute"):
        read_quantity("0.5 kg/cm2G", measures.PRESSURE_DIFFERENCE)


def test_a_fouling_coefficient_of_zero_is_no_clean_surface():
    assert "would pass no heat" in refusal(SHEET, "hot.fouling=0 W/m2K")
    assert read_design(SHEET, ["hot.fouling=0"]).variants["main"].hot.fouling.magnitude == 0


def test_a_liquid_far_from_boiling_needs_no_pressure(tmp_path):
    path = written(tmp_path, PLAIN)
    variant = solved(path)
    assert next(each for each in variant.inputs if each.name == "cold.default_pressure").default
    stated = values(solved(path, "cold.pressure=1 atm"))
    assert values(variant)["exchanger.area"] == pytest.approx(stated["exchanger.area"])
    for change in ("cold.mass_flow=0.53 kg/s", "cold.fluid=air", "cold.fluid=ammonia"):
        assert "CoolProp needs the pressure" in refusal(path, change)


def test_nothing_is_held_against_a_default_pressure():
    variant = solved(SHEET, "cold.nozzle=25 mm", "cold.allowable_pressure=2 bar")
    assert values(variant)["tube_side.total_pressure_drop"] > 2e5
    assert statuses(variant).get("cold.allowable_pressure") != "pass"


def test_a_wall_that_would_boil_at_the_default_asks_for_the_pressure():
    path = ROOT / "tests" / "data" / "real" / "htri-bem-702.toml"
    assert "cold.pressure: CoolProp needs the pressure" in refusal(path, "cold.pressure=?")


def test_a_circuit_takes_the_default_pressure_too():
    variant = solved(example("pump-circuit"), "stream.pressure=?")
    assert values(variant)["stream.default_pressure"] == 101325


@pytest.mark.parametrize(
    ("kind", "tubes"),
    [
        ("", ""),
        ('kind = "shell-and-tube"', ""),
        ('kind = "shell-and-tube"', '[tubes]\nmaterial = "copper"'),
        ('kind = "shell-and-tube"', '[tubes]\nmaterial = "copper"\nsize = "25x2"'),
    ],
)
def test_two_streams_without_a_geometry_are_told_of_the_search(tmp_path, kind, tubes):
    streams = PLAIN[PLAIN.index("[hot]") :]
    assert refusal(written(tmp_path, f"{kind}\n{streams}{tubes}")).count("`hxdoc search") == 1


def test_an_off_design_variant_keeps_the_scaling(tmp_path):
    variants = '[variants.design]\n[variants.same.off_design]\nof = "design"\n'
    path = written(tmp_path, PLAIN + variants)
    record = shipped(path, "variants.design.exchanger.duty=160 kW", "hot.duty_governs=true")
    assert_sound(record)
    same = values(record.variants[1])
    assert (same["exchanger.duty"], same["hot.outlet"]) == pytest.approx((160e3, 353.15), 1e-5)


def test_two_temperatures_will_do_for_a_stream_whose_flow_nothing_needs(tmp_path):
    path = written(tmp_path, PLAIN)
    rising = 'exchanger.overall_coefficient=[["40 °C", "300 W/m2K"], ["130 °C", "700 W/m2K"]]'
    for more in ((), (rising, "exchanger.coefficient_stream=hot")):
        task = "exchanger.duty=168 kW", "exchanger.area=6 m2", *more
        given = values(solved(path, *task))
        bare = solved(path, *task, "hot.properties.specific_heat=?", "hot.mass_flow=?")
        assert "hot.no_flow" in notes(bare)
        assert "hot.mass_flow" not in bare.results
        for name in ("required_area", "hot.delivered_outlet"):
            assert values(bare)[name] == pytest.approx(given[name])
