"""Tubes with low integral fins. Areas are per length of tube, and U refers to the finned one."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods import sources
from hxdoc.methods.sources import TABOREK

EQUIVALENT_DIAMETER = Formula("deq = dr + 2*hf*t/p", m.LENGTH, source=TABOREK)
ROOT_AREA = Formula("Ar = pi*dr*(1 - t/p)", m.AREA_PER_LENGTH)
NOMINAL_AREA = Formula("Ao = Ar + pi*((df**2 - dr**2)/2 + df*t)/p", m.AREA_PER_LENGTH)
AREA = Formula("A = Ao*n*L", m.AREA, sentence="finned_area")
AREA_OF_SHELLS = Formula("A = Ao*n*L*Ns*Npar", m.AREA, sentence="finned_area")

HEAT_FACTOR = Formula(
    "J = min(0.58 + 0.42*log(max(Re, 20)/20)/log(50), 1)", source=TABOREK, valid={"Re": (20, None)}
)
COLBURN_FACTOR = Formula("j = Jf*j0", source=TABOREK)
FRICTION = Formula("f = 1.4*f0", source=TABOREK)

# Half the thickness, added to the height, stands for the rim.
EFFECTIVE_HEIGHT = Formula(
    "H = (hf + t/2)*(1 + 0.35*log((df + t)/dr))", m.LENGTH, source=sources.SCHMIDT_FINS
)
FOULED_FILM = Formula("he = 1/(1/h + Rf)", m.COEFFICIENT)
ARGUMENT = Formula("X = H*sqrt(2*h/(k*t))")
EFFICIENCY = Formula("eta = tanh(X)/X", source=sources.SCHMIDT_FINS)
SURFACE_EFFICIENCY = Formula("x = 1 - (1 - eta)*(1 - Ar/Ao)")

INNER_FILM = Formula("R = Ao/(pi*di*h)", m.RESISTANCE)
INNER_FOULING = Formula("R = Rf*Ao/(pi*di)", m.RESISTANCE)
WALL = Formula("R = Ao/(2*pi*k)*log(dr/di)", m.RESISTANCE)
OUTER_FILM = Formula("R = 1/(h*x)", m.RESISTANCE, sentence="on_low_fins")
OUTER_FOULING = Formula("R = Rf/x", m.RESISTANCE, sentence="on_low_fins")
CLEAN_COEFFICIENT = Formula("U = 1/(Rt + Rw + 1/(h*x))", m.COEFFICIENT)
