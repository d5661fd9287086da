"""Annual costs, and how a design scales with the velocity of one stream. Money has no unit."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula

ANNUITY = Formula("a = i*(1 + i)**y/((1 + i)**y - 1)", m.FRACTION)
ANNUITY_WITHOUT_INTEREST = Formula("a = 1/y", m.FRACTION, sentence="no_interest")
CAPITAL = Formula("C = (a + im)*cA*A")
PUMPING = Formula("C = cE*t*P/eta")
TOTAL = Formula("C = CA + CP")
TOTAL_WITH_FANS = Formula("C = CA + CP + CF")
TOTAL_WITHOUT_PUMPS = Formula("C = CA + CF", sentence="cost_without_pumps")
CAPITAL_ALONE = Formula("C = CA", sentence="capital_alone")

COEFFICIENT = Formula(
    "U = 1/(1/U0 + R0*(h0/h - 1))", m.COEFFICIENT, sentence="economic_coefficient"
)
AREA = Formula("A = Areq*(1 + M)*U0/U", m.AREA, sentence="economic_area")
COUNT = Formula("n = max(1, floor(n0/r + 0.5))", m.COUNT, sentence="economic_count")
_DROP = "dp = r**2*(dp0 + {friction}*(f/f0*(A/A0)*r - 1))"
DROP = Formula(_DROP.format(friction="dpf"), m.PRESSURE_DIFFERENCE, sentence="economic_drop")
DROP_IN_SERIES = Formula(
    _DROP.format(friction="Ns*dpf"), m.PRESSURE_DIFFERENCE, sentence="economic_drop"
)
POWER = Formula("P = P0 + m*(dp - dp0)/rho", m.SMALL_POWER, sentence="economic_power")
