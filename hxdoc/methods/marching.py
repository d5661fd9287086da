"""One segment of an exchanger, and what the segments together stand for."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula

MEAN_OF_ENDS = Formula("dT = (Th1 - Tc1 + (Th2 - Tc2))/2", m.TEMPERATURE_DIFFERENCE)
AREA = Formula("A = Q/(U*dT)", m.AREA)
LENGTH = Formula("l = a/A*Ns*L", m.LENGTH)

# A step along a single pass, exact for a constant coefficient and constant rates.
EXPONENT = {
    "counterflow": Formula("x = U*A*(1/Ch - 1/Cc)"),
    "parallel": Formula("x = U*A*(1/Ch + 1/Cc)"),
}
SIZE = Formula("y = abs(x)")
NEARLY_ZERO = 1e-6
HEAT = Formula("Q = U*A*(Th - Tc)*((1 - exp(-x))/x)", m.POWER)
HEAT_LIMIT = Formula("Q = U*A*(Th - Tc)", m.POWER)

WITHOUT_MESH_ERROR = Formula("A2 = k*A", m.AREA, sentence="without_mesh_error")
CLEAN_COEFFICIENT = Formula(
    "U0 = 1/(1/U - (1/Um - 1/U0m))", m.COEFFICIENT, sentence="clean_by_segments"
)
NEEDED_COEFFICIENT = Formula("U = G*(1 + M)/A", m.COEFFICIENT, sentence="needed_coefficient")
