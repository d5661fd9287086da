import numpy as np
import pytest

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.formula import Formula
from hxdoc.calc.iteration import Guess, converge
from hxdoc.calc.plan import Move, Relation, make_plan
from hxdoc.calc.roots import find_root
from hxdoc.calc.trace import Trace
from hxdoc.errors import DesignError, FormulaError
from hxdoc.methods import bundle, ducts

REYNOLDS, NUSSELT = "tube_side.reynolds", "tube_side.nusselt"


def started(reynolds):
    is_array = isinstance(reynolds, np.ndarray)
    calc = Calculation(None if is_array else Trace(load_catalog("en")), {REYNOLDS: reynolds})
    calc.section("tube_side", "tube_side.flow")
    calc.given(REYNOLDS, 1, measures.NUMBER, "")
    return calc


def regimes(reynolds):
    calc = started(reynolds)
    low = Formula("Nu = sqrt(2300 - Re)", valid={"Re": (100, None)})
    calc.choose(
        "duct",
        REYNOLDS,
        Case("laminar", lambda: calc.apply(low, NUSSELT, Re=REYNOLDS), below=2300),
        Case("turbulent", lambda: calc.apply(Formula("Nu = Re/100"), NUSSELT, Re=REYNOLDS)),
    )
    return calc


def test_the_trace_says_why_a_regime_was_chosen():
    reason = regimes(2299.97).trace.passages[0].section.blocks[0].text
    assert prose.plain(reason) == "Since Re_t = 2299.97 < 2300, the flow is laminar."


def test_each_candidate_gets_its_own_regime_and_only_that_regime_s_checks():
    calc = regimes(np.array([50.0, 2200.0, 2300.0, 5000.0]))
    assert calc[NUSSELT].magnitude == pytest.approx([2250**0.5, 10, 23, 50])
    assert calc.outcomes[f"range.{NUSSELT}.Re"].missed.tolist() == [True, False, False, False]
    assert not calc.refused.any()


def test_a_correlation_outside_its_range_warns():
    (check,) = regimes(50.0).trace.checks
    assert (check.status, check.step) == ("warn", NUSSELT)


def test_a_result_that_is_not_finite_is_refused():
    formula = Formula("Nu = 1/(Re - 5)")
    with pytest.raises(DesignError, match=r"tube_side\.nusselt.*tube_side\.reynolds = 5"):
        started(5.0).apply(formula, NUSSELT, Re=REYNOLDS)
    calc = started(np.array([5.0, 6.0]))
    calc.apply(formula, NUSSELT, Re=REYNOLDS)
    assert calc.refusals[NUSSELT].tolist() == [True, False]


def test_a_formula_takes_exactly_its_variables():
    calc = started(5.0)
    with pytest.raises(FormulaError):
        calc.apply(Formula("Nu = Re*Pr"), NUSSELT, Re=REYNOLDS)
    assert calc.apply(Formula("Nu = 2*lambda"), NUSSELT, lambda_=REYNOLDS).magnitude == 10


def iterated(text):
    calc = started(5.0)
    guess = Guess("tube_side.graetz", NUSSELT, measures.NUMBER, 1.0)
    converge(calc, "wall", [guess], lambda c: c.apply(Formula(text), NUSSELT, x=guess.assumed))
    return calc


def test_only_the_converged_pass_is_traced():
    calc = iterated("y = cos(x)")
    assert calc[NUSSELT].magnitude == pytest.approx(0.7390851, abs=1e-7)
    assert [step.origin for step in calc.trace.steps] == ["assumed", "formula"]
    assert len(calc.trace.iterations[0].rows) > 10


def test_an_iteration_that_never_settles_is_refused():
    with pytest.raises(DesignError, match="does not settle"):
        iterated("y = 3 - x")


def test_roots_are_found_for_all_candidates_at_once():
    targets = np.array([1e-6, 2.0, 900.0, 2000.0])
    root = find_root(lambda x: x**3 - targets, 0.0, 10.0)
    assert root.bracketed.tolist() == [True, True, True, False]
    assert root.position == pytest.approx([*np.cbrt(targets[:3]), 10], rel=1e-11)


def relation(name, variables, explicit=None):
    return Relation(name, tuple(variables), tuple(variables if explicit is None else explicit))


def test_a_plan_orders_the_relations_and_keeps_spare_ones_as_checks():
    plan = make_plan([relation("1", "cd"), relation("2", "abc"), relation("3", "ad")], "ab")
    assert plan.direct == [Move("2", "c"), Move("1", "d"), Move("3", None)]


def test_a_plan_searches_where_no_relation_can_be_used_alone():
    plan = make_plan([relation("1", "aqx"), relation("2", "qxb", "")], "ab", searchable="q")
    assert plan == ([], "q", [Move("1", "x"), Move("2", None)])


def test_too_little_input_lists_what_would_complete_it():
    with pytest.raises(DesignError, match="add one of b, c"):
        make_plan([relation("1", "abc"), relation("2", "ad")], "a")


def test_users_text_stays_text_in_prose():
    typed = r"$x$ [@step] [#cite] \ {braces}"
    assert {token.kind for token in prose.tokens(prose.escape(typed))} == {"text"}
    assert "".join(token.text for token in prose.tokens(prose.escape(typed))) == typed


def test_a_count_does_not_slip_where_its_length_divides_exactly():
    calc = Calculation()
    for name, metres in {"L": 4.2, "Ls": 1.4, "tubes": np.array([2.4, 2.39]), "B": 0.2}.items():
        calc.given(name, metres, measures.LENGTH, "")
    assert calc.apply(ducts.SECTIONS, L="L", Ls="Ls").magnitude == 3
    assert calc.apply(bundle.BAFFLE_COUNT, L="tubes", B="B").magnitude.tolist() == [11, 10]


def test_an_untraced_iteration_keeps_its_last_pass_and_the_checks_of_no_other():
    passes = []

    def steps(calc):
        passes.append(float(calc["assumed"].magnitude))
        calc.check("small", calc.apply(Formula("y = 1 + x/4"), "y", x="assumed"), at_most=2.0)

    calc = Calculation()
    converge(calc, "y", [Guess("assumed", "y", measures.NUMBER, 40.0)], steps)
    assert calc["y"].magnitude == pytest.approx(4 / 3)
    assert len(set(passes)) == len(passes)
    assert not calc.outcomes["small"].missed
    assert len(calc.judged) == 1
