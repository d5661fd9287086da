"""Laminar films with the wall's viscosity and free convection, and walls of no thickness."""

import math

import fluids
import ht
import numpy as np
import pytest

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.options import Options
from hxdoc.equipment.kinds import run_procedure
from hxdoc.evaluation import read_design
from hxdoc.methods import duct_heat
from tests.support import example, refusal, solved, statuses, values, written

# Incropera and DeWitt, example 11.1, which needs 65.9 m.
OIL_COOLER = """
kind = "double-pipe"
tubes = { outer_diameter = "25 mm", wall = "0 mm", roughness = "0 mm" }
shell.inner_diameter = "45 mm"
[hot]
fluid = "oil"
side = "shell"
mass_flow = "0.1 kg/s"
inlet = "100 °C"
outlet = "60 °C"
[hot.properties]
specific_heat = "2131 J/kg K"
viscosity = "0.0325 Pa s"
conductivity = "0.138 W/m K"
density = "852.1 kg/m3"
[cold]
fluid = "water"
mass_flow = "0.2 kg/s"
inlet = "30 °C"
[cold.properties]
specific_heat = "4178 J/kg K"
viscosity = "0.000725 Pa s"
conductivity = "0.625 W/m K"
density = "994 kg/m3"
"""
OIL_HEATER = """
kind = "double-pipe"
tubes = { outer_diameter = "25 mm", wall = "2.5 mm", material = "steel" }
[hot]
fluid = "steam"
side = "shell"
saturation_temperature = "150 °C"
film_coefficient = "8000 W/m2K"
[cold]
fluid = "oil"
mass_flow = "0.02 kg/s"
inlet = "40 °C"
outlet = "80 °C"
[cold.properties]
specific_heat = "2000 J/kg K"
conductivity = "0.13 W/m K"
viscosity = { "20 °C" = "30 cP", "160 °C" = "2 cP" }
density = { "20 °C" = "880 kg/m3", "160 °C" = "782 kg/m3" }
"""
AT_MEANS = "exchanger.marching=false"


def hausen(found):
    length = found["tubes.length"]
    return ht.laminar_entry_thermal_Hausen(
        found["tube_side.reynolds"], found["cold.prandtl"], length, 0.02
    )


def test_an_upright_tube_takes_the_wall_s_viscosity_only(tmp_path):
    found = values(solved(written(tmp_path, OIL_HEATER), "tubes.orientation=vertical", AT_MEANS))
    ratio = 15 ** ((found["tube_side.wall_temperature"] - 333.15) / 140)
    assert found["tube_side.nusselt"] == pytest.approx(hausen(found) * ratio**0.14, rel=1e-6)
    assert "tube_side.rayleigh" not in found


def test_free_convection_in_a_level_tube_is_the_most_cautious_of_three_forms(tmp_path):
    variant = solved(written(tmp_path, OIL_HEATER))
    found = values(variant)
    rise, density = found["tube_side.wall_temperature"] - 333.15, found["cold.density"]
    nu, reynolds = found["cold.kinematic_viscosity"], found["tube_side.reynolds"]
    grashof = fluids.Grashof(0.02, 0.7 / density, rise, nu=nu)
    assert found["tube_side.rayleigh"] == pytest.approx(grashof * found["cold.prandtl"], rel=1e-6)
    graetz = found["tube_side.graetz"]
    kern_othmer = 1.86 * graetz ** (1 / 3) * 2.25 * (1 + 0.01 * grashof ** (1 / 3))
    kern_othmer /= math.log10(reynolds)
    brown_gauvin = 1.75 * (graetz + 0.012 * (graetz * grashof ** (1 / 3)) ** (4 / 3)) ** (1 / 3)
    mixed = found["tube_side.mixed_nusselt"]
    assert 1.25 * hausen(found) < mixed < min(kern_othmer, brown_gauvin)
    # As McAdams writes it, with the Graetz number of the mass flow.
    length = found["tubes.length"]
    buoyancy = 0.04 * (0.02 / length * grashof * found["cold.prandtl"]) ** 0.75
    assert mixed == pytest.approx(1.75 * (0.02 * 2000 / (0.13 * length) + buoyancy) ** (1 / 3))
    assert "tube_side.free_convection" in [note.name for note in variant.notes]


def test_without_buoyancy_the_mixed_form_is_leveque_s():
    nusselt = duct_heat.MIXED_CONVECTION.evaluate({"Gz": 1000, "Ra": 0, "Ld": 100})
    assert nusselt == pytest.approx(16.15, rel=1e-3)


@pytest.mark.parametrize("border", [2300, 1e4])
def test_the_film_does_not_jump_at_a_border(tmp_path, border):
    path = written(tmp_path, OIL_HEATER)
    flow = border * np.pi * 0.02 * 0.03 * 15 ** (-40 / 140) / 4
    below, above = (
        values(solved(path, f"cold.mass_flow={flow * x} kg/s", AT_MEANS)) for x in (0.9999, 1.0001)
    )
    assert below["tube_side.reynolds"] < border < above["tube_side.reynolds"]
    assert below["tube_side.nusselt"] == pytest.approx(above["tube_side.nusselt"], rel=2e-3)


def test_an_array_over_all_regimes_gives_what_each_flow_does_alone(tmp_path):
    path, flows = written(tmp_path, OIL_HEATER), np.array([0.02, 1.0, 3.0])
    (design,) = read_design(path, [AT_MEANS]).variants.values()
    calc = Calculation(None, {"cold.mass_flow": flows}, Options(is_quick=True))
    run_procedure(design, calc)
    alone = [values(solved(path, f"cold.mass_flow={flow} kg/s", AT_MEANS)) for flow in flows]
    for name in ("tube_side.nusselt", "tubes.length"):
        assert calc[name].magnitude == pytest.approx([each[name] for each in alone], rel=1e-6)


def test_kern_s_annulus_is_not_below_developed_flow_and_warns_if_laminar(tmp_path):
    variant = solved(written(tmp_path, OIL_COOLER), "shell.method=kern")
    found = values(variant)
    assert found["tubes.length"] == pytest.approx(65.9, rel=0.02)
    assert found["shell_side.heated_length_ratio"] == pytest.approx(found["tubes.length"] / 0.056)
    assert statuses(variant)["kern_annulus"] == "warn"


def test_sieder_and_tate_in_a_channel_are_not_below_developed_flow():
    slow = "hot.mass_flow=0.02 kg/s", "cold.mass_flow=0.02 kg/s", AT_MEANS
    own, theirs = (
        values(solved(example("channel"), *slow, f"channel.method={method}"))
        for method in ("gnielinski", "sieder-tate")
    )
    assert theirs["hot_side.nusselt"] < own["hot_side.nusselt"]
    assert theirs["hot_side.film_coefficient"] == pytest.approx(own["hot_side.film_coefficient"])


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("double-pipe", ("tubes.wall=0 mm",)),
        ("finned-bank", ("tubes.wall=0 mm",)),
        ("channel", ("wall.thickness=0 mm",)),
        ("steam-condenser", ("tubes.size=?", "tubes.outer_diameter=19 mm", "tubes.wall=0 mm")),
    ],
)
def test_a_wall_of_zero_has_no_resistance(name, keys):
    found = values(solved(example(name), *keys))
    assert found["wall_resistance"] == 0
    assert np.isfinite(list(found.values())).all()


def test_a_bore_may_equal_the_outside_but_not_exceed_it(tmp_path):
    path, keys = written(tmp_path, OIL_COOLER), ("tubes.wall=?", "tubes.material=steel")
    assert values(solved(path, *keys, "tubes.inner_diameter=25 mm"))["wall_resistance"] == 0
    assert "swapped" in refusal(path, *keys, "tubes.inner_diameter=26 mm")
