"""Heat transfer between segmental baffles by the VDI Heat Atlas."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods.sources import VDI_BAFFLES, VDI_BANK

VOID_FRACTION = Formula("psi = 1 - pi/(4*a)", source=VDI_BANK)
VOID_FRACTION_CLOSE_ROWS = Formula("psi = 1 - pi/(4*a*b)", source=VDI_BANK)
STREAMED_LENGTH = Formula("l = pi*do/2", m.LENGTH)
EMPTY_AREA = Formula("S = Lc*Ds", m.AREA)
VOID_VELOCITY = Formula("u = m/(rho*S*psi)", m.VELOCITY)

LAMINAR_TERM = Formula("Nu = 0.664*sqrt(Re)*Pr**(1/3)", source=VDI_BANK)
TURBULENT_TERM = Formula(
    "Nu = 0.037*Re**0.8*Pr/(1 + 2.443*Re**-0.1*(Pr**(2/3) - 1))", source=VDI_BANK
)
SINGLE_ROW = Formula(
    "Nu = 0.3 + sqrt(Nul**2 + Nut**2)", source=VDI_BANK, valid={"Re": (10, 1e5), "Pr": (0.6, 1000)}
)

WALL_HEATED = Formula("y = (Pr/Prw)**0.25", source=VDI_BANK)
WALL_COOLED = Formula("y = (Pr/Prw)**0.11", source=VDI_BANK)
STAGGERED = Formula("y = 1 + 2/(3*b)", source=VDI_BANK, sentence="staggered")
IN_LINE = Formula(
    "y = 1 + 0.7*(b/a - 0.3)/(psi**1.5*(b/a + 0.7)**2)", source=VDI_BANK, sentence="in_line"
)

WINDOW_SHARE = Formula("RG = 2*nw/n")
WINDOW = Formula("y = 1 - RG + 0.524*RG**0.32", source=VDI_BAFFLES, valid={"RG": (None, 0.8)})
LEAKAGE = Formula(
    "y = 0.4*(1 - rs) + (1 - 0.4*(1 - rs))*exp(-1.5*RL)",
    source=VDI_BAFFLES,
    valid={"RL": (None, 0.8)},
)
LAMINAR_BYPASS_BELOW = 100.0
_BYPASS_RANGE: dict[str, Range] = {"RB": (None, 0.5)}
BYPASS = Formula(
    "y = exp(-1.35*RB*(1 - min(2*rss, 1)**(1/3)))", source=VDI_BAFFLES, valid=_BYPASS_RANGE
)
LAMINAR_BYPASS = Formula(
    "y = exp(-1.5*RB*(1 - min(2*rss, 1)**(1/3)))", source=VDI_BAFFLES, valid=_BYPASS_RANGE
)

NUSSELT = Formula(
    "Nu = Nu0*y2*y3*y4*y5*y6*y7*y8",
    source=VDI_BAFFLES,
    valid={"Pr": (3, 1000), "td": (1.2, 2.2)},
    # The source's own example lies below 3, and from 1 to 3 the ratio to Bell-Delaware is as above.
    tolerated={"Pr": (1, None)},
    sentence="vdi_nusselt",
)
