"""Kern's shell-side method, with the usual fits of his two charts."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import KERN

FLOW_AREA = Formula("S = Ds*e*B/t", m.AREA, source=KERN)
SQUARE_DIAMETER = Formula("de = 4*(t**2 - pi*do**2/4)/(pi*do)", m.LENGTH, source=KERN)
TRIANGULAR_DIAMETER = Formula("de = 4*(sqrt(3)/2*t**2 - pi*do**2/4)/(pi*do)", m.LENGTH, source=KERN)
NUSSELT = Formula(
    "Nu = 0.36*Re**0.55*Pr**(1/3)*phi", source=KERN, valid={"Re": (2000, 1e6)}, sentence="kern"
)
FRICTION = Formula("f = exp(0.576 - 0.19*log(Re))", source=KERN, valid={"Re": (400, 1e6)})
DROP = Formula("dp = f*Ds/de*(Nb + 1)/phi*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, source=KERN)
