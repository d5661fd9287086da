"""Taborek's form of the Bell-Delaware method."""

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import SERTH, TABOREK

CREEPING_BELOW = 20.0
LAMINAR_BELOW = 100.0
CUT_RANGE = (0.15, 0.45)

CREEPING_GRADIENT = Formula("J = (10/((Nc + Nw)*(Nb + 1)))**0.18", source=TABOREK)
FULL_GRADIENT = Formula("y = max(J, 0.4)", source=TABOREK)
FADING_GRADIENT = Formula("y = max(J + (Re - 20)/80*(1 - J), 0.4)", source=TABOREK)
END_SPACES = Formula("y = (Nb - 1 + 2*x**0.4)/(Nb - 1 + 2*x)", source=TABOREK)
LAMINAR_END_SPACES = Formula("y = (Nb - 1 + 2*x**(2/3))/(Nb - 1 + 2*x)", source=TABOREK)
UNEQUAL_END_SPACES = Formula("y = (Nb - 1 + xi**0.4 + xo**0.4)/(Nb - 1 + xi + xo)", source=TABOREK)
LAMINAR_UNEQUAL_END_SPACES = Formula(
    "y = (Nb - 1 + xi**(2/3) + xo**(2/3))/(Nb - 1 + xi + xo)", source=TABOREK
)

CROSSFLOW_AREA = Formula("Sm = B*w", m.AREA, source=TABOREK)
BYPASS_AREA = Formula("Sb = B*(Ds - Dotl)", m.SMALL_AREA, source=TABOREK, sentence="whole_bypass")
BUNDLE_ANGLE = Formula("theta = 2*acos(min((Ds - 2*hc)/Dctl, 1))", m.ANGLE, source=TABOREK)
WINDOW_TUBES = Formula("nw = n*(theta - sin(theta))/(2*pi)", source=TABOREK)
WINDOW_ROWS = Formula("Nw = 0.8*hc/s2", source=SERTH)
CUT = Formula("J = 0.55 + 0.72*(1 - 2*nw/n)", source=TABOREK)
LEAKAGE = Formula(
    "J = 0.44*(1 - rs) + (1 - 0.44*(1 - rs))*exp(-2.2*RL)",
    source=TABOREK,
    valid={"RL": (None, 0.8)},
)
BYPASS = Formula("J = exp(-1.25*RB*(1 - min(2*rss, 1)**(1/3)))", source=TABOREK)
LAMINAR_BYPASS = Formula("J = exp(-1.35*RB*(1 - min(2*rss, 1)**(1/3)))", source=TABOREK)
IDEAL_COEFFICIENT = Formula("h = j*cp*rho*u*Pr**(-2/3)*phi", m.COEFFICIENT, source=TABOREK)
COEFFICIENT = Formula("h = hi*Jc*Jl*Jb*Js*Jr", m.COEFFICIENT, source=TABOREK, sentence="bell")

BAND_STARTS = (10, 100, 1e3, 1e4)
# For each layout: two constants in the five bands of Re, from the lowest, then two for the pitch.
_FITS = {
    "friction": {
        30: ((48.0, 45.1, 4.57, 0.486, 0.372), (-1.0, -0.973, -0.476, -0.152, -0.123), 7.0, 0.5),
        45: ((32.0, 26.2, 3.5, 0.333, 0.303), (-1.0, -0.913, -0.476, -0.136, -0.126), 6.59, 0.52),
        90: ((35.0, 32.1, 6.09, 0.0815, 0.391), (-1.0, -0.963, -0.602, 0.022, -0.148), 6.3, 0.378),
    },
    "heat": {
        30: (
            (1.4, 1.36, 0.593, 0.321, 0.321),
            (-0.667, -0.657, -0.477, -0.388, -0.388),
            1.45,
            0.519,
        ),
        # Many copies print 0.498 for the second constant; only 1.498 joins its neighbours.
        45: ((1.55, 1.498, 0.73, 0.37, 0.37), (-0.667, -0.656, -0.5, -0.396, -0.396), 1.93, 0.5),
        90: ((0.97, 0.9, 0.408, 0.107, 0.37), (-0.667, -0.631, -0.46, -0.266, -0.395), 1.187, 0.37),
    },
}


def fit(kind: str, layout: int, reynolds: Magnitude) -> tuple[Magnitude, ...]:
    """The four constants for "heat" or "friction". The 30° fit serves 60° too."""
    first, second, third, fourth = _FITS[kind][30 if layout == 60 else layout]
    band = np.searchsorted(BAND_STARTS, reynolds, side="right")
    return np.take(first, band), np.take(second, band), third, fourth


_FITTED = {"Re": (None, 1e5), "td": (1.25, 1.5)}
# Data sheets print 15/16 in as 23.8 mm, which is 1.249 times 3/4 in.
_AS_ROUNDED = {"td": (1.245, 1.505)}
COLBURN_FACTOR = Formula(
    "j = b1*(1.33/td)**x*Re**b2", source=TABOREK, valid=_FITTED, tolerated=_AS_ROUNDED
)
PITCH_EXPONENT = Formula("x = c3/(1 + 0.14*Re**c4)", source=TABOREK)
IDEAL_FRICTION = Formula(
    "f = b1*(1.33/td)**x*Re**b2", source=TABOREK, valid=_FITTED, tolerated=_AS_ROUNDED
)
VISCOSITY_DROP_FACTOR = Formula("z = (muw/mu)**0.14", source=TABOREK)
BYPASS_DROP_FACTOR = Formula("z = exp(-3.7*RB*(1 - min(2*rss, 1)**(1/3)))", source=TABOREK)
LAMINAR_BYPASS_DROP_FACTOR = Formula("z = exp(-4.5*RB*(1 - min(2*rss, 1)**(1/3)))", source=TABOREK)
LEAKAGE_EXPONENT = Formula("x = 0.8 - 0.15*(1 + rs)", source=TABOREK)
LEAKAGE_DROP_FACTOR = Formula("z = exp(-1.33*(1 + rs)*RL**x)", source=TABOREK)
END_DROP_FACTOR = Formula("z = 2*x**-1.8", source=TABOREK)
LAMINAR_END_DROP_FACTOR = Formula("z = 2/x", source=TABOREK)
UNEQUAL_END_DROP_FACTOR = Formula("z = xi**-1.8 + xo**-1.8", source=TABOREK)
LAMINAR_UNEQUAL_END_DROP_FACTOR = Formula("z = 1/xi + 1/xo", source=TABOREK)

WINDOW_MEAN_VELOCITY = Formula("uw = m/(rho*sqrt(Sm*Sw))", m.VELOCITY, source=TABOREK)
CROSSFLOW_DROP = Formula(
    "dp = 2*f*Nc*(Nb - 1)*rho*u**2*z2*z3*z4", m.PRESSURE_DIFFERENCE, source=TABOREK
)
END_DROP = Formula("dp = 2*f*(Nc + Nw)*rho*u**2*z2*z3*z5", m.PRESSURE_DIFFERENCE, source=TABOREK)
WINDOW_DROP = Formula(
    "dp = Nb*(2 + 0.6*Nw)*(rho*uw**2/2)*z4", m.PRESSURE_DIFFERENCE, source=TABOREK
)
LAMINAR_WINDOW_DROP = Formula(
    "dp = Nb*(26*mu*uw*(Nw/e + B/Dw**2) + rho*uw**2)*z4", m.PRESSURE_DIFFERENCE, source=TABOREK
)
