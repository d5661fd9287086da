"""The geometry of a tube bundle and its baffles."""

from typing import NamedTuple

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import TABOREK

TUBES_FOR_VELOCITY = Formula("n = 4*m*Np/(pi*di**2*rho*u)")
ONE_PASS_FOR_VELOCITY = Formula("n = 4*m/(pi*di**2*rho*u)")
NEAREST_COUNT = Formula("n = max(floor(x + 0.5), 1)", m.COUNT)
WHOLE_PASSES = Formula("n = Np*max(floor(x/Np + 0.5), 1)", m.COUNT, sentence="whole_passes")
FLOW_PER_SHELL = Formula("m1 = m/Npar", m.MASS_FLOW)
USUAL_PITCH = Formula("t = 1.25*do", m.LENGTH)
PITCH_FROM_SHARE = Formula("t = x*do", m.LENGTH, sentence="pitch_from_share")
SMALLEST_BEND = 1.5  # radius of a U-tube, in tube diameters
# The diametral gap between bundle and shell: a fixed part in metres, and a share of the bore.
BUNDLE_CLEARANCES = {
    "fixed-tubesheet": (0.012, 0.005),
    "u-tube": (0.012, 0.005),
    "floating-head": (0.025, 0.017),
}
# hxdoc's own rule: below this bore, in metres, the fixed parts of the clearances shrink with it.
SMALL_SHELL = 0.1
LARGEST_BUNDLE = Formula("Dotl = Ds*(1 - x) - c0", m.LENGTH)
SMALLEST_SHELL = Formula("Ds = (Dotl + c0)/(1 - x)", m.LENGTH)
EXPOSED_LEG = Formula("Le = L - Lts", m.LONG_LENGTH, sentence="exposed_leg")
AREA_OF_SHELLS = Formula("A = pi*do*n*L*Ns*Npar", m.AREA)
FLOW_AREA = Formula("S = pi*di**2/4*(n/Np)", m.AREA)
EXPOSED_LENGTH = Formula("Le = L - 2*Lts", m.LONG_LENGTH)
OUTSIDE_AREA = Formula("A = pi*do*n*L", m.AREA)
ENCLOSING_DIAMETER = Formula("Dotl = Dctl + do", m.LENGTH)
TUBESHEET = Formula("Lts = 0.1*Ds", m.LENGTH, source=TABOREK)
SHELL_CLEARANCE_BASE = 0.0031
SHELL_CLEARANCE = Formula("c = c0 + 0.004*Ds", m.LENGTH, source=TABOREK)


class Pitches(NamedTuple):
    across: Formula
    along: Formula
    effective: Formula


def _pitches(across: str, along: str, effective: str) -> Pitches:
    return Pitches(*(Formula(f"s = {text}", m.LENGTH) for text in (across, along, effective)))


PITCHES = {
    30: _pitches("t", "sqrt(3)/2*t", "t"),
    45: _pitches("sqrt(2)*t", "t/sqrt(2)", "t/sqrt(2)"),
    60: _pitches("sqrt(3)*t", "t/2", "sqrt(3)/2*t"),
    90: _pitches("t", "t", "t"),
}

BAFFLE_COUNT = Formula("Nb = max(floor(L/B) - 1, 1)", m.COUNT)
EVEN_SPACING = Formula("B = L/(Nb + 1)", m.LENGTH)
SPACING_FOR_VELOCITY = Formula("B = m/(rho*u*w) + sb", m.LENGTH)
ROUNDED_SPACING = Formula(
    "B = step*max(floor(x/step + 0.5), 1)", m.LENGTH, sentence="rounded_spacing"
)
SUPPORT_SPACING = Formula("B = min(Ds, 24*do)", m.LENGTH, sentence="support_spacing")
HOLE_CLEARANCES = (0.0008, 0.0004)
TIGHT_HOLES_ABOVE_SPAN, TIGHT_HOLES_UP_TO_DIAMETER = 0.9, 0.03175
END_SPACE = Formula("Le = (L - (Nb - 1)*B - sb)/2", m.LENGTH)
COUNT_BESIDE_ONE_END = Formula("Nb = max(floor((L - B1)/B), 1)", m.COUNT, sentence="beside_one_end")
COUNT_BETWEEN_ENDS = Formula(
    "Nb = max(floor((L - Bi - Bo)/B + 0.5), 0) + 1", m.COUNT, sentence="between_ends"
)
SPACING_BESIDE_ONE_END = Formula("B = (L - B1)/Nb", m.LENGTH, sentence="rest_evenly")
SPACING_BETWEEN_ENDS = Formula("B = (L - Bi - Bo)/(Nb - 1)", m.LENGTH, sentence="rest_evenly")
STATED_END = Formula("L1 = B1 - sb/2", m.LENGTH, sentence="stated_end")
OTHER_END = Formula("L2 = 2*Le - L1", m.LENGTH, sentence="other_end")
SHARED_END = Formula("L1 = Le + (B1 - B2)/2", m.LENGTH, sentence="shared_end")
SPAN_BY_ENDS = Formula("l = max(2*B, max(Li, Lo) + B)", m.LENGTH)
SUPPORTED_SPAN = Formula("l = max(B, Le)", m.LENGTH, sentence="every_plate")
SUPPORTED_SPAN_BY_ENDS = Formula("l = max(B, max(Li, Lo))", m.LENGTH, sentence="every_plate")

USUAL_DOUBLE_CUT = 0.2
TWO_WINDOWS = Formula("Sw = 2*(Swg - nw*(pi*do**2/4))", m.AREA, sentence="two_windows")
TWO_CROSSFLOWS = Formula("Sm = 2*Lc*w", m.AREA, sentence="two_crossflows")
SCALED_DROP = Formula("dp = dp0*(m/m0)**2", m.PRESSURE_DIFFERENCE, sentence="scaled_drop")

CUT_HEIGHT = Formula("hc = Bc*Ds", m.LENGTH)
CUT_ANGLE = Formula("theta = 2*acos(1 - 2*hc/Ds)", m.ANGLE, source=TABOREK)
CROSSFLOW_ROWS = Formula("Nc = (Ds - 2*hc)/s2", source=TABOREK)
WINDOW_ROWS = Formula("Nw = 0.8*max(hc - (Ds - Dctl)/2, 0)/s2", source=TABOREK)
FREE_WIDTH = Formula("w = Ds - Dotl + Dctl/teff*e", m.LENGTH, source=TABOREK)
CROSSFLOW_AREA = Formula("Sm = Lc*w", m.AREA)
WITH_LANE = Formula("S = Sb + B*w/2", m.SMALL_AREA, source=TABOREK)
BYPASS_AREA = Formula("Sb = Lc*max(Ds - Dotl - e, 0)", m.SMALL_AREA)
HOLE_LEAKAGE_AREA = Formula(
    "Stb = (n - nw)*(pi/4)*((do + c)**2 - do**2)", m.SMALL_AREA, source=TABOREK
)
SHELL_LEAKAGE_AREA = Formula("Ssb = pi/4*(Ds**2 - (Ds - c)**2)*(1 - theta/(2*pi))", m.SMALL_AREA)
GROSS_WINDOW_AREA = Formula("Swg = Ds**2/8*(theta - sin(theta))", m.AREA)
NET_WINDOW_AREA = Formula("Sw = Swg - nw*(pi*do**2/4)", m.AREA)
WINDOW_DIAMETER = Formula("Dw = 4*Sw/(pi*do*nw + Ds*theta/2)", m.LENGTH)
SHELL_LEAKAGE_SHARE = Formula("rs = Ssb/(Ssb + Stb)")
LEAKAGE_RATIO = Formula("RL = (Ssb + Stb)/Sm")
