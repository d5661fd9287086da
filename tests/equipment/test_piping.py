import math
import shutil

import fluids
import numpy as np
import pytest

from hxdoc.evaluation import read_design, run_untraced
from tests.support import (
    ROOT,
    SOUND,
    assert_sound,
    data,
    hxdoc,
    refusal,
    shipped,
    statuses,
    values,
    written,
)

CIRCUIT = ROOT / "designs" / "pump-circuit.toml"
STREAM = """kind = "piping"
[stream]
fluid = "liquid"
temperature = "20 °C"
mass_flow = "1 kg/s"
properties = { density = "1000 kg/m³", viscosity = "1 mPa·s" }
"""
PIPE = 'inner_diameter = "20 mm"\nlength = "6 m"\n'


def circuit(folder, *sections, name="design.toml"):
    return written(folder, STREAM + "".join(f"[[section]]\n{each}\n" for each in sections), name)


def solved(path, *overrides):
    assert_sound(record := shipped(path, *overrides))
    return values(record.variants[0])


def factors(folder, law, reynolds, roughness):
    design = read_design(circuit(folder, f'{PIPE}roughness = "1 mm"\nfriction = "{law}"'))
    flow = np.asarray(reynolds) * 1e-3 * math.pi * 0.02 / 4
    inputs = {"stream.mass_flow": flow, "section.1.roughness": 0.02 * np.asarray(roughness)}
    return run_untraced(design.variants["main"], inputs)


@pytest.mark.parametrize(("law", "rows"), data("hydraulics.toml").items())
def test_the_check_values_are_met(tmp_path, law, rows):
    reynolds, roughness, expected = zip(*rows, strict=True)
    found = factors(tmp_path, law, reynolds, roughness)["section.1.friction_factor"].magnitude
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("law", "span", "theirs", "within"),
    [
        ("colebrook", (4e3, 1e8), fluids.Colebrook, 1e-9),
        ("churchill", (2400, 1e8), fluids.Churchill_1977, 1e-9),
        ("blasius", (4e3, 8e4), lambda re, _: fluids.Blasius(re), 1e-9),
        # Other laws or constants, which the source puts this near.
        ("hermann", (2e4, 1.5e6), lambda re, _: fluids.Prandtl_von_Karman_Nikuradse(re), 0.009),
        ("smooth", (4e3, 1e8), lambda re, _: fluids.Prandtl_von_Karman_Nikuradse(re), 0.02),
        ("rough", (1e7, 1e8), lambda _, rr: fluids.von_Karman(rr), 0.002),
    ],
)
def test_the_laws_agree_with_fluids_across_their_ranges(tmp_path, law, span, theirs, within):
    reynolds, roughness = np.meshgrid(np.geomspace(*span, 12), [2e-5, 1e-3, 0.05])
    found = factors(tmp_path, law, reynolds, roughness)["section.1.friction_factor"].magnitude
    expected = [
        theirs(*pair)
        for pair in zip(reynolds.ravel().tolist(), roughness.ravel().tolist(), strict=True)
    ]
    assert found.ravel() == pytest.approx(expected, rel=within)


def test_transition_and_a_rough_wall_under_a_smooth_law_warn(tmp_path):
    calc = factors(tmp_path, "blasius", [3000, 1e4, 1e4], [0, 0, 0.02])
    assert calc.outcomes["section.1.transition"].missed.tolist() == [True, False, False]
    assert calc.outcomes["section.1.smooth"].missed.tolist() == [False, False, True]
    assert calc["section.1.smoothness_limit"].magnitude[1] == pytest.approx(0.00948683, rel=1e-5)


def test_the_worked_tube(tmp_path):
    flow = f"stream.mass_flow={1500 * math.pi * 1e-4} kg/s"
    fittings = 'fittings = { "Gate Valve" = 1, mine = { coefficient = 0.25, count = 2 } }'
    found = solved(circuit(tmp_path, PIPE + fittings), flow, "pump.efficiency=0.7")
    assert found["pressure_drop"] == pytest.approx(11334.3, rel=1e-5)
    assert found["section.1.equivalent_length"] == pytest.approx(1.04957, rel=1e-5)
    assert found["pump.power"] == pytest.approx(7.63025, rel=1e-5)


@pytest.mark.parametrize(
    ("shape", "diameter", "product"),
    [
        ('inner_diameter = "100 mm"\ntube_diameter = "50 mm"', 0.05, 95.2502),
        ('inner_diameter = "100 mm"\ntube_diameter = "10 mm"', 0.09, 89.3718),
        ('inner_diameter = "200 mm"\ntube_diameter = "20 mm"\ntubes = 25', 0.0428571, 95.2502),
        ('width = "50 mm"\nheight = "50 mm"', 0.05, 56.9184),
    ],
)
def test_laminar_flow_in_other_shapes(tmp_path, shape, diameter, product):
    found = solved(circuit(tmp_path, f'{shape}\nlength = "1 m"'), "stream.mass_flow=0.01 kg/s")
    assert found["section.1.hydraulic_diameter"] == pytest.approx(diameter, rel=1e-5)
    assert found["section.1.friction_factor"] * found["section.1.reynolds"] == pytest.approx(
        product, rel=1e-5
    )


@pytest.mark.parametrize(
    ("layout", "method", "pitches", "zeta"),
    [
        ("staggered", "mikheev", (15, 20), 5.31004),
        ("staggered", "mikheev", (20, 15), 2.9888),
        ("staggered", "jakob", (15, 20), 4.57675),
        ("in-line", "jakob", (20, 20), 2.0497),
    ],
)
def test_tube_banks_at_a_reynolds_number_of_ten_thousand(tmp_path, layout, method, pitches, zeta):
    across, along = pitches
    bank = f"""[section.bank]
        layout = "{layout}"
        method = "{method}"
        rows = 10
        tube_diameter = "10 mm"
        transverse_pitch = "{across} mm"
        longitudinal_pitch = "{along} mm"
        face_area = "{1e-3 * across / (across - 10)} m²"
        angle = "55°"
    """
    assert solved(circuit(tmp_path, bank))["pressure_drop"] == pytest.approx(
        0.76 * zeta * 500, rel=1e-5
    )


def test_unequal_branches_follow_the_square_law_and_lift_adds(tmp_path):
    def loss(branch, kilopascals):
        return f'branch = "{branch}"\nloss = "{kilopascals} kPa"\nat_flow = "1 l/s"'

    path = circuit(tmp_path, loss("a", 4), loss("b", 9), loss("a", 12) + "\nparallel = 2", PIPE)
    found = solved(
        path, "section.4.length=0 m", "piping.lift=2 m", "piping.pressure_difference=1 kPa"
    )
    assert found["pressure_drop"] == pytest.approx(1000 * (7**-0.5 + 9**-0.5) ** -2)
    assert found["pump.head"] == pytest.approx(2 + (found["pressure_drop"] + 1000) / 9806.65)
    assert statuses(shipped(path, "piping.lift=-50 m").variants[0])["pump.needed"] == "warn"


def test_the_operating_point_lies_on_both_curves():
    point = solved(CIRCUIT)
    there = solved(CIRCUIT, "stream.mass_flow=?")
    assert there["stream.volume_flow"] == pytest.approx(point["pump.operating_flow"], rel=1e-3)
    hourly = 3600 * there["stream.volume_flow"]
    assert there["pump.head"] == pytest.approx(11.5 - 5.5 * (hourly - 70) / 30)
    assert statuses(shipped(CIRCUIT, "piping.lift=9 m").variants[0])["pump.delivers"] == "fail"


def test_an_exchanger_at_its_own_flow_loses_what_its_report_says(tmp_path):
    shutil.copy(SOUND, tmp_path)
    section = 'design = "water-water.toml"\nvariant = "segmental"\nside = "tubes"\nparallel = 2'
    inner = circuit(tmp_path, section, name="inner.toml")
    (tmp_path / "sub").mkdir()
    outer = circuit(tmp_path / "sub", 'design = "../inner.toml"')
    assert "--allow-outside" in refusal(outer)
    nested = circuit(tmp_path, 'design = "inner.toml"')
    own = values(shipped(SOUND).variants[0])["tube_side.total_pressure_drop"]
    # At off-design it passes a little more heat, so its water is a little warmer.
    for path in (inner, nested):
        assert solved(path, "stream.mass_flow=20 kg/s")["pressure_drop"] == pytest.approx(
            own, rel=2e-3
        )


def test_a_report_carries_the_designs_that_it_uses(tmp_path):
    (tmp_path / "sub").mkdir()
    inner = circuit(tmp_path / "sub", PIPE, name="inner.toml")
    hxdoc("build", circuit(tmp_path, 'design = "sub\\\\inner.toml"'), "-o", tmp_path)
    text = inner.read_bytes()
    inner.unlink()
    assert "a rebuild is identical" in hxdoc("verify", tmp_path / "design.pdf").stdout
    hxdoc("extract", tmp_path / "design.pdf", "-o", tmp_path / "next")
    assert (tmp_path / "next" / "sub" / "inner.toml").read_bytes() == text


@pytest.mark.parametrize(
    ("section", "expected"),
    [
        (PIPE + 'fittings = { "gate valv" = 1 }', "did you mean gate valve?"),
        (PIPE + 'roughness = "castiron pipe"', "did you mean cast iron?"),
        (
            PIPE + 'width = "1 m"\nheight = "1 m"',
            "design.toml:8: section.1.inner_diameter: does not go",
        ),
        (PIPE + 'tube_diameter = "12 mm"\ntubes = 2', "does not go into a bore"),
        (PIPE + 'branch = "a"', "no branch beside it"),
        (PIPE + 'friction = "rough"\nroughness = 0', "needs a rough wall"),
        ('name = "x"', "nothing says what this section is"),
        ('design = "design.toml"', "refers back to itself"),
        ('design = "absent.toml"', "cannot be read"),
    ],
)
def test_mistakes(tmp_path, section, expected):
    assert expected in refusal(circuit(tmp_path, section))


KNOWN_LOSS = 'loss = "10 kPa"\nat_flow = "1 l/s"'
FLUE_GAS = 'stream.properties={density="0.7 kg/m3", viscosity="0.03 mPa s"}'


def test_a_hot_gas_draws_against_the_surrounding_air(tmp_path):
    stack = circuit(tmp_path, 'inner_diameter = "0.5 m"\nlength = "20 m"')
    for ambient, density in (([], 1.204), (["piping.ambient_density=0"], 0)):
        found = solved(stack, FLUE_GAS, "piping.lift=20 m", *ambient)
        draught = found["pressure_drop"] - found["pump.rise"]
        assert draught == pytest.approx((density - 0.7) * 9.80665 * 20)


def test_a_fan_is_stated_in_the_units_of_catalogues(tmp_path):
    path = circuit(tmp_path, 'loss = "2 in w.g."\nat_flow = "1000 cfm"')
    flow = ("stream.mass_flow=?", "stream.volume_flow=1000 cfm")
    results = shipped(path, FLUE_GAS, *flow, "document.units=US").variants[0].results
    assert results["fan.pressure"].value == pytest.approx(2 * 249.089, rel=1e-5)
    shown = [
        (results[name].shown, results[name].shown_unit) for name in ("fan.flow", "fan.pressure")
    ]
    assert shown == [("1000", "cfm"), ("2.000", "in w.g.")]


def test_a_flow_that_no_pipe_would_carry_warns(tmp_path):
    path = circuit(tmp_path, PIPE)
    assert shipped(path).verdict == "pass"
    fast = statuses(shipped(path, "stream.mass_flow=2 kg/s").variants[0])
    assert fast["section.1.usual_velocity"] == "warn"
    assert (
        shipped(path, "stream.mass_flow=2 kg/s", "section.1.max_velocity=7 m/s").verdict == "pass"
    )
    assert statuses(shipped(path, FLUE_GAS).variants[0])["gas_expansion"] == "warn"


def test_a_throttled_machine_draws_more_than_the_circuit_needs(tmp_path):
    pump = 'pump={efficiency="50 %", curve=[["0 l/s", "50 kPa"], ["2 l/s", "30 kPa"]]}'
    found = solved(circuit(tmp_path, KNOWN_LOSS), pump)
    assert (found["pump.power"], found["pump.throttled_power"]) == pytest.approx((20, 80))


@pytest.mark.parametrize(("static", "litres"), [(35, 1.5), (32.4, 1.6)])
def test_a_humped_curve_is_met_at_the_larger_flow(tmp_path, static, litres):
    curve = '[["0 l/s", "10 kPa"], ["1 l/s", "55 kPa"], ["2 l/s", "60 kPa"], ["3 l/s", "0 kPa"]]'
    settings = ("stream.mass_flow=?", f"piping.pressure_difference={static} kPa")
    found = solved(circuit(tmp_path, KNOWN_LOSS), f"pump.curve={curve}", *settings)
    assert found["stream.volume_flow"] == pytest.approx(litres / 1000)


@pytest.mark.parametrize(
    ("inner", "outer", "warning"),
    [
        ('lift = "3 m"', [], "static_rise"),
        ('lift = "3 m"', ["piping.lift=3 m"], None),
        ('allowed_pressure_drop = "9 kPa"', [], "own_limit"),
        ("", ["stream.properties.viscosity=3 mPa s"], "same_viscosity"),
        ("", ["stream.properties.density=800 kg/m3"], "same_fluid"),
    ],
)
def test_what_another_design_does_not_bring_along_warns(tmp_path, inner, outer, warning):
    circuit(tmp_path, f"{KNOWN_LOSS}\n[piping]\n{inner}", name="inner.toml")
    checks = statuses(shipped(circuit(tmp_path, 'design = "inner.toml"'), *outer).variants[0])
    missed = [name for name, status in checks.items() if status != "pass"]
    assert missed == [f"section.1.{warning}"] * bool(warning)


def test_an_audit_follows_one_slip_where_the_curve_gives_the_flow(tmp_path):
    path = circuit(tmp_path, PIPE)
    settings = ("stream.mass_flow=?", 'pump.curve=[["0 l/s", "9 m"], ["2 l/s", "1 m"]]')
    ours = solved(path, *settings)
    units = {"section.1.friction_factor": "", "pressure_drop": "Pa", "pump.head": "m"}
    fanning = [f"claimed.{name}={ours[name] / 4:.5g} {unit}" for name, unit in units.items()]
    claims = shipped(path, *settings, *fanning).variants[0].claims
    assert [claim.verdict for claim in claims] == ["origin", "inherited", "inherited"]


def test_a_dense_gas_has_the_customary_velocity_of_a_gas(tmp_path):
    air = ("stream.fluid=air", "stream.properties=?", "stream.pressure=100 bar")
    variant = shipped(circuit(tmp_path, PIPE), *air, "stream.mass_flow=0.4 kg/s").variants[0]
    assert values(variant)["stream.density"] > 100
    assert 4 < values(variant)["section.1.velocity"] < 30
    assert statuses(variant)["section.1.usual_velocity"] == "pass"
