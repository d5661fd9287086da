"""Formulas against the ht and fluids libraries, and against sympy's own evaluation."""

import itertools

import fluids
import ht
import numpy as np
import pytest
import sympy

from hxdoc.calc import expression
from hxdoc.methods import (
    delaware,
    duct_heat,
    effectiveness,
    friction,
    kern,
    tube_bank,
    vdi,
)
from hxdoc.properties import standards
from tools.generate_docs import all_formulas

PRANDTL = (0.7, 3.5, 120)


def at(formula, **inputs):
    return float(formula.evaluate(inputs))


def test_every_formula_evaluates_as_sympy_reads_it():
    for name, formula in all_formulas():
        point = {each: 0.31 + 0.07 * n for n, each in enumerate(formula.variables)}
        symbols = {sympy.Symbol(each): value for each, value in point.items()}
        exact = complex(formula.tree.doit().subs(symbols))
        if exact.imag == 0 and np.isfinite(ours := formula.evaluate(point)):
            assert ours == pytest.approx(exact.real, rel=1e-9), name


def test_every_sympy_tree_gives_the_very_number_of_an_untraced_run():
    for name, formula in all_formulas():
        point = {each: np.float64(0.31 + 0.07 * n) for n, each in enumerate(formula.variables)}
        with np.errstate(all="ignore"):
            traced = expression.evaluator(formula.tree)(point)
        np.testing.assert_equal(traced, formula.evaluate(point), name)


@pytest.mark.parametrize(("re", "pr"), list(itertools.product((1e4, 8e4, 4e6), PRANDTL)))
def test_turbulent_tube_flow(re, pr):
    f = at(duct_heat.SMOOTH_FRICTION, Re=re)
    assert f == pytest.approx(fluids.Prandtl_von_Karman_Nikuradse(re), rel=0.02)
    for ours, theirs in [
        (at(duct_heat.GNIELINSKI, Re=re, Pr=pr, f=f), ht.turbulent_Gnielinski(re, pr, f)),
        (at(duct_heat.DITTUS_BOELTER_HEATED, Re=re, Pr=pr), ht.turbulent_Dittus_Boelter(re, pr)),
        (
            at(duct_heat.DITTUS_BOELTER_COOLED, Re=re, Pr=pr),
            ht.turbulent_Dittus_Boelter(re, pr, heating=False),
        ),
        (
            at(duct_heat.SIEDER_TATE, Re=re, Pr=pr, phi=2**0.14),
            ht.turbulent_Sieder_Tate(re, pr, 2, 1),
        ),
    ]:
        assert ours == pytest.approx(theirs, rel=1e-12)


@pytest.mark.parametrize(("re", "pr"), list(itertools.product((10, 500, 2300), PRANDTL)))
def test_laminar_tube_flow(re, pr):
    graetz = at(duct_heat.GRAETZ, Re=re, Pr=pr, Ld=100)
    phi = at(duct_heat.WALL_VISCOSITY_FACTOR, mu=2, muw=1)
    hausen = ht.laminar_entry_thermal_Hausen(re, pr, 1, 0.01)
    sieder_tate = max(ht.laminar_entry_Seider_Tate(re, pr, 1, 0.01, 2, 1), 3.66)
    assert at(duct_heat.HAUSEN_LAMINAR, Gz=graetz) == pytest.approx(hausen)
    assert at(duct_heat.SIEDER_TATE_LAMINAR, Gz=graetz, phi=phi) == pytest.approx(sieder_tate)


def test_hausen_s_transition_ends_near_the_turbulent_form():
    ours = at(duct_heat.HAUSEN_TRANSITION, Re=1e4, Pr=5, Ld=100, phi=1)
    assert ours == pytest.approx(ht.turbulent_Sieder_Tate(1e4, 5), rel=0.05)


@pytest.mark.parametrize("re", [10, 2000, 3000, 1e4, 1e7])
@pytest.mark.parametrize("roughness", [0, 1e-4, 0.05])
def test_churchill(re, roughness):
    a = at(friction.CHURCHILL_TURBULENT, Re=re, rr=roughness)
    ours = at(friction.CHURCHILL, Re=re, A=a, B=at(friction.CHURCHILL_TRANSITION, Re=re))
    assert ours == pytest.approx(fluids.Churchill_1977(re, roughness))


@pytest.mark.parametrize(("a", "b"), [(1.5, 1.3), (2.2, 0.7), (1.4, 1.4)])
@pytest.mark.parametrize("re", [20, 3e3, 5e4])
def test_vdi_tube_bank(a, b, re):
    psi = at(vdi.VOID_FRACTION, a=a) if b >= 1 else at(vdi.VOID_FRACTION_CLOSE_ROWS, a=a, b=b)
    flow = {"Re": re / psi, "Pr": 3.0}
    row = at(vdi.SINGLE_ROW, Nul=at(vdi.LAMINAR_TERM, **flow), Nut=at(vdi.TURBULENT_TERM, **flow))
    factor = at(vdi.IN_LINE, a=a, b=b, psi=psi) if a == b else at(vdi.STAGGERED, b=b)
    assert row * factor == pytest.approx(ht.Nu_HEDH_tube_bank(re, 3.0, 1.0, 20, b, a))


def test_bell_s_laminar_and_end_space_factors():
    creeping = at(delaware.CREEPING_GRADIENT, Nc=6, Nw=2, Nb=9)
    assert at(delaware.FULL_GRADIENT, J=creeping) == pytest.approx(
        ht.laminar_correction_Bell(9, 80)
    )
    fading = at(delaware.FADING_GRADIENT, J=creeping, Re=45)
    assert fading == pytest.approx(ht.laminar_correction_Bell(45, 80))
    for formula, laminar in ((delaware.END_SPACES, False), (delaware.LAMINAR_END_SPACES, True)):
        theirs = ht.unequal_baffle_spacing_Bell(9, 1, 1.7, 1.7, laminar=laminar)
        assert at(formula, Nb=9, x=1.7) == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("strips", [0, 1, 3])
def test_bypass_factor(strips):
    # Taborek's laminar constant is the VDI method's turbulent one.
    theirs = ht.bundle_bypassing_Bell(0.2, strips, 10, laminar=True, method="HEDH")
    assert at(vdi.BYPASS, RB=0.2, rss=strips / 10) == pytest.approx(theirs)


@pytest.mark.parametrize("layout", [30, 45, 90])
@pytest.mark.parametrize("border", [10, 100, 1e3, 1e4])
def test_the_friction_fit_is_continuous_between_its_bands(layout, border):
    def fit(reynolds):
        first, second, *_ = delaware.fit("friction", layout, reynolds)
        return first * reynolds**second

    assert fit(border * 0.9999) == pytest.approx(fit(border), rel=0.01)


@pytest.mark.parametrize(("ntu", "ratio"), list(itertools.product((0.2, 1, 6), (0.1, 0.9))))
def test_effectiveness(ntu, ratio):
    for formula, name in (
        (effectiveness.COUNTERFLOW, "counterflow"),
        (effectiveness.PARALLEL, "parallel"),
    ):
        theirs = ht.effectiveness_from_NTU(ntu, ratio, name)
        assert at(formula, NTU=ntu, Cr=ratio) == pytest.approx(theirs)
    balanced = ht.effectiveness_from_NTU(ntu, 1, "counterflow")
    assert at(effectiveness.BALANCED_COUNTERFLOW, NTU=ntu) == pytest.approx(balanced)


@pytest.mark.parametrize("angle", [30, 45, 90])
@pytest.mark.parametrize("border", [10, 100, 1e3, 1e4])
def test_the_heat_transfer_fit_joins_up_at_its_borders(angle, border):
    below, above = (delaware.fit("heat", angle, border * side) for side in (0.999, 1.001))
    assert below[0] * border ** below[1] == pytest.approx(above[0] * border ** above[1], rel=0.055)


@pytest.mark.parametrize("ratio", [0.05, 0.3, 0.6])
def test_bell_s_factors(ratio):
    assert at(delaware.CUT, nw=ratio / 2, n=1) == pytest.approx(
        ht.baffle_correction_Bell(1 - ratio, method="HEDH")
    )
    leakage = ht.baffle_leakage_Bell(0.4 * ratio, 0.6 * ratio, 1, method="HEDH")
    assert at(delaware.LEAKAGE, rs=0.4, RL=ratio) == pytest.approx(leakage)
    for formula, laminar in ((delaware.BYPASS, False), (delaware.LAMINAR_BYPASS, True)):
        bypass = ht.bundle_bypassing_Bell(ratio, 2, 10, laminar, method="HEDH")
        assert at(formula, RB=ratio, rss=0.2) == pytest.approx(bypass)


@pytest.mark.parametrize("rows", [1, 3, 7, 12, 25])
@pytest.mark.parametrize("reynolds", [5, 300, 700, 5e3, 1e5, 1e6])
@pytest.mark.parametrize("along", [0.866, 1])
def test_zukauskas(along, reynolds, rows):
    is_staggered = along != 1
    expected = ht.Nu_Zukauskas_Bejan(reynolds, 4, rows, along, 1, Pr_wall=3)
    if not is_staggered and 100 <= reynolds < 1e3:
        expected *= reynolds**0.45  # ht has the exponent 0.05 for 0.5 there
    fit = tube_bank.constants(is_staggered, reynolds, rows)
    found = at(tube_bank.NUSSELT, s1=1, s2=along, Re=reynolds, Pr=4, Prw=3, **fit)
    assert found == pytest.approx(expected, rel=0.006)  # our row factors have two digits


@pytest.mark.parametrize("flow", [0.5, 5, 50, 300])
def test_kern_s_drop_against_ht_s_reading_of_the_chart(flow):
    area, diameter = 0.5 * 0.006 * 0.2 / 0.025, at(kern.SQUARE_DIAMETER, t=0.025, do=0.019)
    velocity = flow / (1000 * area)
    factor = at(kern.FRICTION, Re=velocity * diameter / 1e-6)
    drop = at(kern.DROP, f=factor, Ds=0.5, de=diameter, Nb=9, phi=1, rho=1000, u=velocity)
    assert drop == pytest.approx(ht.dP_Kern(flow, 1000, 1e-3, 0.5, 0.2, 0.025, 0.019, 9), rel=0.12)


def test_the_standard_sizes_are_those_of_fluids_and_ht():
    for pipe in standards.PIPES["NPS"]:
        _, bore, *_ = fluids.nearest_pipe(NPS=pipe.nominal, schedule="STD")
        assert pipe.bore == pytest.approx(bore, abs=2e-5)
    for gauge, wall in standards.GAUGES.items():
        assert wall == pytest.approx(fluids.t_from_gauge(gauge, schedule="BWG"), abs=1e-5)
    for tube in (0.0127, 0.01905, 0.0254, 0.0381):
        for is_soft, group in ((False, "CS"), (True, "aluminium")):
            expected = ht.L_unsupported_max(tube * 1.00001, group)
            assert standards.longest_span(tube, is_soft=is_soft) == pytest.approx(expected)
