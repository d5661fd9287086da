"""The thesis geometry against its model-made recomputation."""

import math

import pint
import pytest

from hxdoc.evaluation import calculate, read_design
from hxdoc.surfaces import wall
from tests.support import SOUND, THESIS, data, shipped, statuses, values

UNITS = pint.UnitRegistry()


def in_si(text):
    number, _, unit = text.partition(" ")
    return UNITS.Quantity(float(number), unit).to_base_units().magnitude


REFERENCE = {name: in_si(text) for name, text in data("water-water.toml").items()}

SHARED = {
    "hot.inlet_enthalpy": "hot_inlet_enthalpy",
    "hot.outlet_enthalpy": "hot_outlet_enthalpy",
    "hot.mass_flow": "hot_mass_flow",
    "cold.inlet_enthalpy": "cold_inlet_enthalpy",
    "cold.outlet_enthalpy": "cold_outlet_enthalpy",
    "cold.outlet": "cold_outlet_temperature",
    **{
        f"{stream}.{ours}": f"{stream}_{theirs}"
        for stream in ("hot", "cold")
        for ours, theirs in {
            "mean_temperature": "mean_temperature",
            "specific_heat": "specific_heat",
            "viscosity": "dynamic_viscosity",
            "kinematic_viscosity": "kinematic_viscosity",
            "density": "density",
            "conductivity": "thermal_conductivity",
        }.items()
    },
    "cold.prandtl": "tube_prandtl",
    "hot.prandtl": "shell_prandtl",
    "lmtd": "log_mean_temperature_difference",
    "shell.inner_diameter": "shell_inside_diameter",
    "tubes.centre_diameter": "tube_centre_limit_diameter",
    "tubes.gap": "gap_between_tubes",
    "tube_side.flow_area": "tube_side_flow_area",
    "tube_side.velocity": "tube_velocity",
    "tube_side.reynolds": "tube_reynolds",
    "tube_side.nusselt": "tube_nusselt",
    "tube_side.film_coefficient": "tube_film_coefficient",
    "tube_side.length_ratio": "tube_length_to_bore_ratio",
    "tube_side.relative_roughness": "relative_roughness",
    "tube_side.churchill_a": "churchill_term_a",
    "tube_side.churchill_b": "churchill_term_b",
    "tube_side.friction_factor": "tube_darcy_friction_factor",
    "tube_side.friction_viscosity_factor": "tube_friction_viscosity_factor",
    "tube_side.friction_drop": "tube_friction_pressure_drop",
    "tube_side.local_drop": "tube_local_pressure_drop",
    "tube_side.pressure_drop": "tube_pressure_drop",
}
SEGMENTAL = {
    "tubes.transverse_pitch": "transverse_pitch",
    "tubes.longitudinal_pitch": "longitudinal_pitch",
    "baffles.end_space": "end_space_length_each",
    "baffles.cut_angle": "cut_angle_at_shell",
    "baffles.window_tubes": "tubes_in_one_window",
    "baffles.crossflow_rows": "crossflow_rows",
    "baffles.window_rows": "effective_window_rows",
    "baffles.crossflow_area": "minimum_crossflow_area",
    "baffles.gross_window_area": "gross_window_area",
    "baffles.window_area": "net_window_area",
    "baffles.hole_leakage_area": "tube_to_baffle_leakage_area",
    "baffles.shell_leakage_area": "shell_to_baffle_leakage_area",
    "baffles.bypass_area": "bypass_area",
    "shell_side.velocity": "minimum_area_velocity",
    "shell_side.gap_reynolds": "friction_reynolds",
    "shell_side.empty_area": "empty_shell_crossflow_area",
    "shell_side.void_fraction": "void_fraction",
    "shell_side.void_velocity": "shell_void_velocity",
    "shell_side.streamed_length": "streamed_length",
    "shell_side.reynolds": "shell_reynolds",
    "shell_side.laminar_term": "laminar_nusselt_term",
    "shell_side.turbulent_term": "turbulent_nusselt_term",
    "shell_side.wall.prandtl": "wall_prandtl",
    "shell_side.wall_factor": "wall_property_factor",
    "shell_side.arrangement_factor": "arrangement_factor",
    "shell_side.window_factor": "window_factor",
    "shell_side.leakage_factor": "leakage_factor",
    "shell_side.bypass_factor": "bypass_factor",
    "shell_side.end_space_factor": "end_space_factor",
    "shell_side.nusselt": "segmental_shell_nusselt",
    "shell_side.film_coefficient": "segmental_shell_film_coefficient",
    "exchanger.overall_coefficient": "segmental_overall_coefficient_outside_area",
    "duty_at_design_temperatures": "segmental_duty_at_design_temperatures_exposed_length",
    "delivered_duty": "segmental_rated_duty_exposed_length",
    "shell_side.pitch_exponent": "friction_pitch_exponent",
    "shell_side.ideal_friction_factor": "ideal_bank_friction_factor",
    "shell_side.friction_viscosity_factor": "shell_friction_viscosity_factor",
    "shell_side.bypass_drop_factor": "bypass_pressure_factor",
    "shell_side.leakage_exponent": "leakage_pressure_exponent",
    "shell_side.leakage_drop_factor": "leakage_pressure_factor",
    "shell_side.end_drop_factor": "end_space_pressure_factor",
    "shell_side.window_mean_velocity": "window_mean_velocity",
    "shell_side.window_drop": "window_pressure_drop",
    "shell_side.crossflow_drop": "crossflow_pressure_drop",
    "shell_side.end_drop": "end_space_pressure_drop",
    "shell_side.pressure_drop": "segmental_shell_pressure_drop",
}
DISK = {
    "baffles.clear_spacing": "disk_doughnut_clear_spacing",
    "baffles.end_space": "disk_doughnut_end_space_length_each",
    "shell_side.opening.tubes": "tubes_in_doughnut_opening",
    "shell_side.annulus.tubes": "tubes_outside_disk",
    "shell_side.overlap.tubes": "tubes_in_overlap_zone",
    **{
        f"shell_side.{zone}.{ours}": f"{zone}_{theirs}"
        for zone in ("annulus", "opening")
        for ours, theirs in {
            "area": "flow_area",
            "diameter": "hydraulic_diameter",
            "velocity": "velocity",
            "reynolds": "reynolds",
            "nusselt": "nusselt",
            "film_coefficient": "film_coefficient",
            "loss_coefficient": "loss_coefficient",
            "drop": "pressure_drop",
        }.items()
    },
    "shell_side.overlap.area": "equivalent_crossflow_area_for_heat_transfer",
    "shell_side.velocity": "overlap_velocity",
    "shell_side.reynolds": "overlap_reynolds",
    "shell_side.overlap.nusselt": "overlap_nusselt",
    "shell_side.overlap.film_coefficient": "overlap_film_coefficient",
    "shell_side.film_coefficient": "disk_doughnut_shell_film_coefficient",
    "exchanger.overall_coefficient": "disk_doughnut_overall_coefficient_outside_area",
    "duty_at_design_temperatures": "disk_doughnut_duty_at_design_temperatures_exposed_length",
    "delivered_duty": "disk_doughnut_rated_duty_exposed_length",
    "shell_side.radial.area": "equivalent_crossflow_area_for_pressure_drop",
    "shell_side.radial.velocity": "radial_crossflow_velocity",
    "shell_side.radial.reynolds": "radial_crossflow_reynolds",
    "shell_side.radial.loss_coefficient": "radial_crossflow_loss_coefficient",
    "shell_side.radial.drop": "radial_crossflow_pressure_drop",
    "shell_side.pressure_drop": "disk_doughnut_shell_pressure_drop",
}
NAMES = (SHARED | SEGMENTAL, SHARED | DISK)


def misses(record, tolerance, skip=()):
    return {
        (variant.name, ours): (values(variant)[ours], REFERENCE[theirs])
        for variant, names in zip(record.variants, NAMES, strict=True)
        for ours, theirs in names.items()
        if ours not in skip
        and not math.isclose(values(variant)[ours], REFERENCE[theirs], rel_tol=tolerance)
    }


def test_at_the_reference_s_wall_temperature_every_value_agrees_to_five_figures(monkeypatch):
    def not_iterated(calc, topic, guesses, steps):
        for guess in guesses:
            calc.found(guess.assumed, REFERENCE["wall_temperature"], guess.measure, "assumed")
        steps(calc)

    monkeypatch.setattr(wall, "converge", not_iterated)
    assert misses(calculate(read_design(THESIS)), 2e-5) == {}


def test_with_iterated_wall_temperatures_the_results_stay_within_one_and_a_half_per_cent():
    assert misses(shipped(THESIS), 0.015, skip=["shell_side.wall.prandtl"]) == {}


@pytest.mark.parametrize("path", [THESIS, SOUND])
def test_the_same_heat_flux_passes_both_films(path):
    for found in map(values, shipped(path).variants):
        hot, cold = found["hot.mean_temperature"], found["cold.mean_temperature"]
        flux = found["exchanger.overall_coefficient"] * (hot - cold)
        outer = found["shell_side.film_coefficient"] * (hot - found["shell_side.wall_temperature"])
        inner = found["tube_side.film_coefficient"] * (found["tube_side.wall_temperature"] - cold)
        assert (outer, inner * 10.3 / 12.7) == pytest.approx((flux, flux))
        assumed = found["shell_side.assumed_wall_temperature"]
        assert assumed == pytest.approx(found["shell_side.wall_temperature"], abs=1e-5)


def test_both_published_variants_fall_short_and_both_lengthened_ones_pass():
    assert [statuses(variant)["duty"] for variant in shipped(THESIS).variants] == ["fail", "fail"]
    for variant in shipped(SOUND).variants:
        assert variant.verdict != "fail"
        assert values(variant)["tubes.count"] == REFERENCE["tube_count"]
