"""Coils: continuous plain fins on staggered tubes. Dc is the diameter of a fin's collar."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods.sources import GRAY_WEBB, SCHMIDT_FINS, WANG_CHI_CHANG

COLLAR = Formula("Dc = do + 2*t", m.LENGTH)
FIN_AREA = Formula("A = 2*n*nf*(s1*s2 - pi*Dc**2/4)", m.AREA, sentence="plain_fin_area")
NARROWEST = Formula("S = nr*(L - nf*t)*min(s1 - Dc, 2*(sd - Dc))", m.AREA)
HYDRAULIC_DIAMETER = Formula("dh = 4*S*z*s2/A", m.LENGTH)

RADIUS_RATIO = Formula("Q = 1.27*(s1/Dc)*sqrt(sd/s1 - 0.3)", source=SCHMIDT_FINS)
HEIGHT_FACTOR = Formula("phi = (Q - 1)*(1 + 0.35*log(Q))", source=SCHMIDT_FINS)
FIN_ARGUMENT = Formula("u = M*Dc*phi/2")
EFFICIENCY = Formula("eta = tanh(u)/u", source=SCHMIDT_FINS, sentence="schmidt_efficiency")

# Wang's coils had up to six rows. Deeper in a coil the flow no longer changes from row to row.
MOST_ROWS = 6
COUNTED_ROWS = Formula(f"zc = min(z, {MOST_ROWS})", m.COUNT)
_TESTED: dict[str, Range] = {
    "Re": (300, 20_000),
    "rows": (1, MOST_ROWS),
    "Dc": (0.0069, 0.0136),
    "s1": (0.0204, 0.0318),
    "s2": (0.0127, 0.032),
    "p": (0.001, 0.0087),
}
_DEEP: dict[str, Range] = {"rows": (1, 2 * MOST_ROWS)}


def _wang(text: str, sentence: str | None = None) -> Formula:
    return Formula(text, source=WANG_CHI_CHANG, valid=_TESTED, tolerated=_DEEP, sentence=sentence)


def _exponents(*texts: str) -> dict[str, Formula]:
    formulas = (Formula(text, source=WANG_CHI_CHANG) for text in texts)
    return {formula.result: formula for formula in formulas}


WANG_EXPONENTS = _exponents(
    "P1 = 1.9 - 0.23*log(Re)",
    "P2 = -0.236 + 0.126*log(Re)",
    "P3 = -0.361 - 0.042*z/log(Re) + 0.158*log(z*(p/Dc)**0.41)",
    "P4 = -1.224 - 0.076*(s2/dh)**1.42/log(Re)",
    "P5 = -0.083 + 0.058*z/log(Re)",
    "P6 = -5.735 + 1.21*log(Re/z)",
    "F1 = -0.764 + 0.739*s1/s2 + 0.177*p/Dc - 0.00758/z",
    "F2 = -15.689 + 64.021/log(Re)",
    "F3 = 1.696 - 15.695/log(Re)",
)
WANG_ONE_ROW = _wang(
    "j = 0.108*Re**-0.29*(s1/s2)**P1*(p/Dc)**-1.084*(p/dh)**-0.786*(p/s1)**P2", "colburn_wang"
)
WANG = _wang("j = 0.086*Re**P3*z**P4*(p/Dc)**P5*(p/dh)**P6*(p/s1)**-0.93", "colburn_wang")
WANG_FRICTION = _wang("f = 0.0267*Re**F1*(s1/s2)**F2*(p/Dc)**F3")

GRAY_WEBB_DEEP = Formula(
    "j = 0.14*Re**-0.328*(s1/s2)**-0.502*((p - t)/Dc)**0.0312",
    source=GRAY_WEBB,
    valid={"Re": (500, 24_700)},
    sentence="colburn_gray_webb",
)
GRAY_WEBB_SHALLOW = Formula(
    "j = 0.991*j4*(2.24*Re**-0.092*(z/4)**-0.031)**(0.607*(4 - z))",
    source=GRAY_WEBB,
    sentence="colburn_few_rows",
)

NUSSELT = Formula("Nu = j*Re*Pr**(1/3)")
DROP = Formula("dp = f*(A/S)*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, sentence="coil_drop")
