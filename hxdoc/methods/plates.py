"""Chevron plates in one phase. `beta` lies between the ridges and the direction of flow.

Friction factors are Darcy's.
"""

import math

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import KANDLIKAR_SHAH, KUMAR, MARTIN, MULEY_MANGLIK

# Geometry. `b` is the gap, twice the amplitude of the corrugation.
WAVE_NUMBER = Formula("X = pi*b/lam")
ENLARGEMENT = Formula("Phi = (1 + sqrt(1 + X**2) + 4*sqrt(1 + X**2/2))/6", source=MARTIN)
WAVELENGTH = Formula("lam = pi*b/X", m.LENGTH)
HYDRAULIC_DIAMETER = Formula("dh = 2*b/Phi", m.LENGTH)
EQUIVALENT_DIAMETER = Formula("de = 2*b", m.LENGTH)
PLATE_AREA = Formula("A1 = Phi*W*Lp", m.AREA)
LENGTH_FROM_AREA = Formula("Lp = A1/(Phi*W)", m.LONG_LENGTH, sentence="length_from_area")
PORT_DISTANCE = Formula("Lv = Lp + Dp", m.LONG_LENGTH)
AREA = Formula("A = (Np - 2)*A1", m.AREA)
PROJECTED_AREA = Formula("A0 = (Np - 2)*W*Lp", m.AREA)
PACK_LENGTH = Formula("Lk = Np*(b + s)", m.LENGTH)
MORE_CHANNELS = Formula("n = ceil((Np - 1)/2)", m.COUNT)
FEWER_CHANNELS = Formula("n = floor((Np - 1)/2)", m.COUNT)
FLOW_AREA = Formula("S = n/z*b*W", m.AREA)
REYNOLDS = Formula("Re = G*d/mu")
PROJECTED_COEFFICIENT = Formula("U0 = U*A/A0", m.COEFFICIENT)

# Martin's two branches do not meet. A bridge just below the border lets a search close there.
MARTIN_BRIDGED_FROM, MARTIN_TURBULENT_FROM = 1999, 2000
_LAMINAR = {"f0": "64/Re", "f1": "597/Re + 3.85"}
_TURBULENT = {"f0": "(1.8*log10(Re) - 1.5)**-2", "f1": "39/Re**0.289"}
MARTIN_LAMINAR = {
    name: Formula(f"{name} = {text}", source=MARTIN) for name, text in _LAMINAR.items()
}
MARTIN_TURBULENT = {
    name: Formula(f"{name} = {text}", source=MARTIN) for name, text in _TURBULENT.items()
}
MARTIN_BRIDGED = {
    name: Formula(
        f"{name} = ({MARTIN_TURBULENT_FROM} - Re)*({_LAMINAR[name]}) "
        f"+ (Re - {MARTIN_BRIDGED_FROM})*({_TURBULENT[name]})"
    )
    for name in _LAMINAR
}
MARTIN_FRICTION = Formula(
    "f = (cos(beta)/sqrt(0.18*tan(beta) + 0.36*sin(beta) + f0/cos(beta)) "
    "+ (1 - cos(beta))/sqrt(3.8*f1))**-2",
    source=MARTIN,
    sentence="martin_friction",
)
MARTIN_NUSSELT = Formula(
    "Nu = 0.122*Pr**(1/3)*(mu/muw)**(1/6)*(f*Re**2*sin(2*beta))**0.374",
    source=MARTIN,
    valid={"Re": (200, 10000), "beta": (math.radians(10), math.radians(80))},
    sentence="martin_nusselt",
)

# `a` is the angle in degrees.
DEGREES = Formula("a = 180*beta/pi")
_MULEY_RANGE = {"Re": (1000, None), "a": (30, 60), "Phi": (1, 1.5)}
MULEY_FRICTION = Formula(
    "f = 4*(2.917 - 0.1277*a + 0.002016*a**2)*(5.474 - 19.02*Phi + 18.93*Phi**2 - 5.341*Phi**3)"
    "*Re**-(0.2 + 0.0577*sin(pi*a/45 + 2.1))",
    source=MULEY_MANGLIK,
    sentence="muley_friction",
)
MULEY_NUSSELT = Formula(
    "Nu = (0.2668 - 0.006967*a + 0.00007244*a**2)"
    "*(20.7803 - 50.9372*Phi + 41.1585*Phi**2 - 10.1507*Phi**3)"
    "*Re**(0.728 + 0.0543*sin(pi*a/45 + 3.7))*Pr**(1/3)*(mu/muw)**0.14",
    source=MULEY_MANGLIK,
    valid=_MULEY_RANGE,
    sentence="muley_nusselt",
)

KUMAR_FRICTION = Formula("f = 4*K*Re**-z", source=KUMAR, sentence="kumar_friction")
KUMAR_NUSSELT = Formula(
    "Nu = C*Re**y*Pr**(1/3)*(mu/muw)**0.17",
    source=KUMAR,
    valid={"Re": (0.1, 10000)},
    sentence="kumar_nusselt",
)
# By the angle from the flow: the Reynolds number up to which each holds, a factor and an exponent.
# Kumar himself measures from the other axis. His first and last rows hold beyond their angles too.
_END = math.inf
_Bands = dict[int, tuple[tuple[float, float, float], ...]]
KUMAR_HEAT: _Bands = {
    60: ((10, 0.718, 0.349), (_END, 0.348, 0.663)),
    45: ((10, 0.718, 0.349), (100, 0.400, 0.598), (_END, 0.300, 0.663)),
    40: ((20, 0.630, 0.333), (300, 0.291, 0.591), (_END, 0.130, 0.732)),
    30: ((20, 0.562, 0.326), (400, 0.306, 0.529), (_END, 0.108, 0.703)),
    25: ((20, 0.562, 0.326), (500, 0.331, 0.503), (_END, 0.087, 0.718)),
}
KUMAR_DROP: _Bands = {
    60: ((10, 50, 1), (100, 19.40, 0.589), (_END, 2.990, 0.183)),
    45: ((15, 47, 1), (300, 18.29, 0.652), (_END, 1.441, 0.206)),
    40: ((20, 34, 1), (300, 11.25, 0.631), (_END, 0.772, 0.161)),
    30: ((40, 24, 1), (400, 3.24, 0.457), (_END, 0.760, 0.215)),
    25: ((50, 24, 1), (500, 2.80, 0.451), (_END, 0.639, 0.213)),
}

CHANNEL_DROP = Formula("dp = z*f*(Lv/d)*G**2/(2*rho)", m.PRESSURE_DIFFERENCE)
WALL_SHEAR = Formula("tau = f*G**2/(8*rho)", m.STRESS)
PORT_FLUX = Formula("Gp = 4*m/(pi*Dp**2)", m.MASS_FLUX)
PORT_DROP = Formula("dp = z*K*Gp**2/(2*rho)", m.PRESSURE_DIFFERENCE)
PORT_DROP_OF_ENDS = Formula(
    "dp = z*K*Gp**2/4*(1/rho1 + 1/rho2)", m.PRESSURE_DIFFERENCE, sentence="ports_at_their_states"
)
FOULING_MARGIN = Formula("M = U0/U - 1", m.FRACTION)
# Customary limits: of the ports' share of the drop, of a liquid's speed in them, and of wall shear.
LARGEST_PORT_SHARE, FASTEST_IN_PORT, LEAST_SHEAR = 0.3, 6.0, 50.0

# One pass against two. `N` and `R` are those of the stream with one pass.
HALF_PARALLEL = Formula("a = (1 - exp(-N*(1 + R/2)))/(1 + R/2)")
HALF_COUNTER = Formula("c = (1 - exp(-N*(1 - R/2)))/(1 - R/2*exp(-N*(1 - R/2)))")
HALF_BALANCED = Formula("c = N/(1 + N)")
ONE_AGAINST_TWO = Formula("P = (a + c - a*c*R/2)/2", source=KANDLIKAR_SHAH)

# hxdoc's own fit to a solution channel by channel, and the value below which the ends matter.
END_FACTOR = Formula("Fe = 1/(1 + 0.44*N*z/(Np - 1))")
UNITS_FROM_DIFFERENCE = Formula("N = dTs/(F*dT)")
MARGIN_WITH_ENDS = Formula("Me = Fe*(1 + M) - 1", m.FRACTION)
SMALLEST_END_FACTOR = 0.95


def kumar_row(degrees: Magnitude) -> Magnitude:
    """The angle of the row that holds; NaN between two rows."""
    angle = np.clip(np.round(degrees, 6), min(KUMAR_HEAT), max(KUMAR_HEAT))
    return np.where(np.isin(angle, list(KUMAR_HEAT)), angle, np.nan)[()]


def kumar_constants(
    table: _Bands, row: Magnitude, reynolds: Magnitude
) -> tuple[Magnitude, Magnitude]:
    """The factor and the exponent."""
    holds = [
        (row == angle) & (reynolds <= end) for angle, bands in table.items() for end, *_ in bands
    ]
    entries = [band for bands in table.values() for band in bands]
    factor, exponent = (np.select(holds, [each[n] for each in entries], np.nan)[()] for n in (1, 2))
    return factor, exponent
