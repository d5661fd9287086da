"""Mean temperature difference, capacity rates and surface of a two-stream exchanger."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import BERGMAN, COLBURN

END_DIFFERENCE = Formula("dT = Th - Tc", m.TEMPERATURE_DIFFERENCE)
END_RATIO = Formula("r = max(dT1, dT2)/min(dT1, dT2)")
LOG_MEAN = Formula("dT = (dT1 - dT2)/log(dT1/dT2)", m.TEMPERATURE_DIFFERENCE, source=BERGMAN)
# Below this ratio of the end differences the two means agree to 1e-7.
NEARLY_EQUAL_ENDS = 1.001
LOG_MEAN_LIMIT = Formula("dT = (dT1 + dT2)/2", m.TEMPERATURE_DIFFERENCE, sentence="log_mean_limit")

REQUIRED_AREA = Formula("A = Q/(U*F*dT)", m.AREA)
AREA_MARGIN = Formula("margin = A/Areq - 1", m.FRACTION)
AREA_WITH_MARGIN = Formula("A = Areq*(1 + M)", m.AREA)
NEEDED_COEFFICIENT = Formula("U = Q/(A*F*dT)", m.COEFFICIENT, sentence="needed_coefficient")
COEFFICIENT_WITH_MARGIN = Formula(
    "U = Q*(1 + M)/(A*F*dT)", m.COEFFICIENT, sentence="needed_coefficient"
)
TRANSFERRED_BY_AREA = Formula("Qdes = Q*A/Areq", m.POWER)
CORRECTED_MEAN = Formula("dTc = F*dT", m.TEMPERATURE_DIFFERENCE)
SERVICE_COEFFICIENT = Formula("U = Q/(A*dT)", m.COEFFICIENT)
CONDUCTANCE = Formula("UA = Q/(F*dT)", m.CAPACITY_RATE)
WEIGHTED_MEAN = Formula("dT = Q/UA", m.TEMPERATURE_DIFFERENCE, sentence="weighted_mean")

CAPACITY_RATE = Formula("C = Q/(T1 - T2)", m.CAPACITY_RATE)
SMALLER_RATE = Formula("Cmin = min(Ch, Cc)", m.CAPACITY_RATE)
RATE_RATIO = Formula("Cr = Cmin/max(Ch, Cc)")
TRANSFER_UNITS = Formula("NTU = U*A/Cmin")
BENT_TRANSFER_UNITS = Formula("NTU = U*A/Cmin*(dT/lmtd)", sentence="bent_units")
DOUBLED = Formula("NTU2 = 2*NTU")
DELIVERED = Formula("Q = eps*Cmin*(Th - Tc)", m.POWER)
HOT_OUTLET = Formula("T2 = T1 - Q/C", m.TEMPERATURE)
COLD_OUTLET = Formula("T2 = T1 + Q/C", m.TEMPERATURE)

MEAN_COEFFICIENT = Formula("U = Q/(A*F*dT)", m.COEFFICIENT, sentence="mean_coefficient")
SMALLER_COEFFICIENT = Formula("U = min(Uh, Uc)", m.COEFFICIENT, sentence="smaller_coefficient")
COLBURN_RATIO = Formula("r = max(U1*dT2, U2*dT1)/min(U1*dT2, U2*dT1)")
COLBURN_AREA = Formula("A = Q*log(U2*dT1/(U1*dT2))/(U2*dT1 - U1*dT2)", m.AREA, source=COLBURN)
COLBURN_AREA_LIMIT = Formula("A = 2*Q/(U2*dT1 + U1*dT2)", m.AREA, source=COLBURN)


@cache
def approach(places: int) -> Formula:
    """The smallest of the differences Th0 - Tc0, Th1 - Tc1 and so on."""
    text = "Th0 - Tc0"
    for index in range(1, places):
        text = f"min({text}, Th{index} - Tc{index})"
    return Formula(f"dT = {text}", m.TEMPERATURE_DIFFERENCE)
