"""Definitions and arithmetic that many procedures use."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.measures import Measure

RATIO = Formula("r = a/b")
SHARE = Formula("r = part/whole", m.FRACTION)
DEVIATION = Formula("d = a/b - 1", m.FRACTION)
VELOCITY = Formula("u = m/(rho*S)", m.VELOCITY)
KINEMATIC_VISCOSITY = Formula("nu = mu/rho", m.KINEMATIC_VISCOSITY)
REYNOLDS = Formula("Re = u*d/nu")
PRANDTL = Formula("Pr = cp*mu/k")
FILM_COEFFICIENT = Formula("h = Nu*k/d", m.COEFFICIENT)
BORE = Formula("di = do - 2*s", m.LENGTH)
LENGTH_DIFFERENCE = Formula("l = a - b", m.LENGTH)
PUMPING_POWER = Formula("P = m1*dp1/rho1 + m2*dp2/rho2", m.SMALL_POWER)
ONE_PUMPING_POWER = Formula("P = m1*dp1/rho1", m.SMALL_POWER, sentence="one_pumping_power")


@cache
def same(measure: Measure, sentence: str | None = None) -> Formula:
    """Takes a value over under another name."""
    return Formula("y = x", measure, sentence=sentence)


@cache
def total_in_series(terms: tuple[str, ...]) -> Formula:
    """The sum of one shell's drops, times the `Ns` shells in series."""
    return Formula(f"total = Ns*({' + '.join(terms)})", m.PRESSURE_DIFFERENCE, sentence="in_series")


@cache
def total(terms: tuple[str, ...], measure: Measure, sentence: str | None = None) -> Formula:
    """The sum of variables with these names."""
    return Formula(f"total = {' + '.join(terms)}", measure, sentence=sentence)
