"""A kettle: the room that its vapour needs, and hxdoc's own proportions for its shell."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import PALEN_SMALL, SINNOTT, WOLVERINE_II

# The customary least height above the liquid, in m, and the bundle's share of the bore.
LEAST_VAPOUR_HEIGHT, USUAL_BUNDLE_SHARE = 0.25, 0.6
# hxdoc's own: the liquid over the bundle in m, and the velocity of a saturated liquid in m/s.
USUAL_COVER, DRAW_OFF_VELOCITY = 0.025, 1.0

# No end space then exceeds 54 diameters, which TEMA's longest spans allow for every metal.
SUPPORT_SPACING = Formula("B = 36*do", m.LENGTH, sentence="kettle_supports")
BUNDLE_TOP = Formula("H = (Ds + Dotl)/2", m.LENGTH)
LEVEL = Formula("H = Hb + c", m.LENGTH)
LEAST_DIAMETER = Formula("D = max(Dotl/0.6, H + Hmin)", m.LENGTH, source=WOLVERINE_II)

VAPOUR_FLOW = Formula("mv = x*m", m.MASS_FLOW)
LIQUID_FLOW = Formula("ml = m - mv", m.MASS_FLOW)
# The published 2290 is for lb, ft, h and dyn/cm. V0 is 1 m³, and leaves 80.5 without a unit.
NEEDED_VOLUME = Formula(
    "V = mv/(80.5*rhov*sqrt(sigma/((rhol - rhov)*V0)))", m.VOLUME, source=PALEN_SMALL
)
SETTLING_VELOCITY = 0.2  # m/s
HIGHEST_VELOCITY = Formula("u = K*sqrt((rhol - rhov)/rhov)", m.VELOCITY, source=SINNOTT)
DOME_ANGLE = Formula("theta = 2*acos(1 - 2*Hv/D)", m.ANGLE)
DOME_AREA = Formula("S = D**2/8*(theta - sin(theta))", m.AREA)
DOME_LENGTH = Formula("L = min(Lx, Lk)", m.LONG_LENGTH)
DOME_VOLUME = Formula("V = S*L", m.VOLUME)
SURFACE_WIDTH = Formula("w = 2*sqrt(Hv*(D - Hv))", m.LENGTH)
SURFACE_VELOCITY = Formula("u = mv/(rhov*L*w)", m.VELOCITY)
OUTLETS = Formula("N = ceil(L/(5*Dotl))", m.COUNT, source=WOLVERINE_II)
FLOW_PER_OUTLET = Formula("m1 = mv/N", m.MASS_FLOW, sentence="kettle_outlets")

NECK = Formula("l = min(0.25*Ds, L/10)", m.LENGTH)
CONE = Formula("l = min(sqrt(3)*(D - Ds), L/4)", m.LENGTH)
ONE_OF_TWO_CONES = Formula("l = min(sqrt(3)*(D - Ds), L/6)", m.LENGTH, sentence="two_cones")
WEIR_POSITION = Formula("x = L + 0.6*Ds", m.LONG_LENGTH)
OVERFLOW = Formula("l = 0.5*D", m.LENGTH)
CYLINDER = Formula("Lk = xw + lo - Lts - ln - lc", m.LONG_LENGTH)
CYLINDER_BETWEEN_CONES = Formula("Lk = L - 2*(ln + lc)", m.LONG_LENGTH)
OUTER_DIAMETER = Formula("Do = D + 2*s", m.LENGTH)

# An eccentric cone is taken as a straight one between the same ends.
_CONE_WALL = "((D + Ds)/2 + sk)*sk*sqrt(lc**2 + (D - Ds)**2/4)"
_PORT_WALL = f"(Ds + s)*s*ln + {_CONE_WALL}"
SHELL_MASS = Formula(
    f"M = rho*(pi*({_PORT_WALL} + (D + sk)*sk*Lk) + 1.08*Do**2*sk)", m.MASS, sentence="kettle_mass"
)
SHELL_MASS_WITH_TWO_CONES = Formula(
    f"M = rho*pi*(2*({_PORT_WALL}) + (D + sk)*sk*Lk)", m.MASS, sentence="two_cone_mass"
)
WEIR_MASS = Formula("M = rho*sk*Sl", m.MASS)
_PORT_VOLUME = "Ds**2*ln + (Ds**2 + Ds*D + D**2)*lc/3"
SHELL_VOLUME = Formula(f"V = pi/4*({_PORT_VOLUME} + D**2*(Lk + D/6))", m.VOLUME)
SHELL_VOLUME_WITH_TWO_CONES = Formula(f"V = pi/4*(2*({_PORT_VOLUME}) + D**2*Lk)", m.VOLUME)
POOL_AREA = Formula("S = pi*D**2/4 - Sv", m.AREA)
_PORT_LIQUID = "Sp*ln + (Sp + 4*Sc + Sl)*lc/6"
_TUBES = "n*pi*do**2*L/4"
PORT_ANGLE = Formula("theta = 2*acos(1 - 2*min(H/Ds, 1))", m.ANGLE)
CONE_ANGLE = Formula("theta = 2*acos(1 - 2*min(2*H/(D + Ds), 1))", m.ANGLE)
CONE_AREA = Formula("S = (D + Ds)**2/32*(theta - sin(theta))", m.AREA)
HOLD_UP = Formula(f"V = {_PORT_LIQUID} + Sl*(Lk - lo) - {_TUBES}", m.VOLUME)
HOLD_UP_WITH_TWO_CONES = Formula(f"V = 2*({_PORT_LIQUID}) + Sl*Lk - {_TUBES}", m.VOLUME)


@cache
def overall_length(front: str) -> Formula:
    """Of a kettle that ends in its own dished end. `front` is the letter of its one head."""
    head = {"B": "Do/4", "D": "2*sc"}.get(front, "sc")
    return Formula(f"Lo = {head} + lf + xw + lo + Dk/4", m.LONG_LENGTH, sentence="kettle_length")


@cache
def heads_mass(front: str) -> Formula:
    """The front head, and with it any floating cover: a dished end and a flange."""
    walls = "s*(pi*(Ds + s)*lf + 1.08*Nd*Do**2)"
    plates = "sc*(pi/4)*(Nc*Df**2 + Nf*(Df**2 - Do**2))"
    barrel = " + (pi/4)*(Df**2 - Do**2)*lf" if front == "D" else ""
    sentence = "heads_with_barrel" if barrel else "lettered_heads"
    return Formula(f"M = rho*({walls} + {plates}{barrel})", m.MASS, sentence=sentence)


@cache
def full_of_water(heads: str, dished_ends: int) -> Formula:
    """`heads` sums the lengths of the heads outside the shell."""
    ends = ("", " + Ds/6", " + Ds/3")[dished_ends]
    return Formula(f"M = Me + rhow*(Vk + pi/4*Ds**2*({heads}{ends}) - Mt/rho)", m.MASS)
