"""Boiling of a stream that flows in a tube or an annulus, and the drying of its wall."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods.sources import GUNGOR_WINTERTON, LIU_WINTERTON, WOJTAN

STRATIFIED_BELOW = 0.05
# hxdoc's own: the published factor on nucleate boiling jumps, and is bridged up to here.
BRIDGED_BELOW = 0.06
# hxdoc's own: the onset of dry-out where nothing predicts it, how many times outside Wojtan's
# range that value takes over, and from what share of the onset an outlet counts as near it.
ASSUMED_DRY_OUT = 0.8
FAR_OUTSIDE = 2
NEAR_DRY_OUT = 0.75
# In W/m².
HIGHEST_DRY_OUT_FLUX = 58000

# The least flux and the greatest quality are left out: the ends of any evaporator pass them.
_VALID: dict[str, Range] = {"d": (0.003, 0.032), "G": (12, 8200), "q": (None, 2.6e6)}
_TOLERATED: dict[str, Range] = {"d": (0.003, 0.05)}

FROUDE = Formula("Fr = G**2/(rhol**2*g*d)")
STRATIFIED_CONVECTION = Formula("e = Fr**(0.1 - 2*Fr)", source=GUNGOR_WINTERTON)
STRATIFIED_NUCLEATION = Formula("e = sqrt(Fr)", source=LIU_WINTERTON)
BRIDGED_NUCLEATION = Formula(
    f"e = 1 - (1 - sqrt({STRATIFIED_BELOW}))*({BRIDGED_BELOW} - Fr)"
    f"/({BRIDGED_BELOW} - {STRATIFIED_BELOW})",
    sentence="bridged_nucleation",
)

ENHANCEMENT = Formula("F = (1 + x*Pr*(rhol/rhov - 1))**0.35", source=LIU_WINTERTON)
SUPPRESSION = Formula("S = 1/(1 + 0.055*F**0.1*Re**0.16)", source=LIU_WINTERTON)
LIU_WINTERTON_FILM = Formula(
    "h = sqrt((eF*F*hlo)**2 + (eS*S*hnb*Fc)**2)",
    m.COEFFICIENT,
    source=LIU_WINTERTON,
    valid=_VALID | {"pr": (0.0023, 0.895)},
    tolerated=_TOLERATED,
    sentence="liu_winterton",
)

BOILING_NUMBER = Formula("Bo = q/(G*r)")
GUNGOR_ENHANCEMENT = Formula(
    "E = 1 + 3000*(Bo*Fc)**0.86 + 1.12*(x/(1 - x))**0.75*(rhol/rhov)**0.41",
    source=GUNGOR_WINTERTON,
)
GUNGOR_WINTERTON_FILM = Formula(
    "h = eF*E*hlo*(1 - x)**0.8",
    m.COEFFICIENT,
    source=GUNGOR_WINTERTON,
    valid=_VALID,
    tolerated=_TOLERATED,
    sentence="gungor_winterton",
)

VAPOUR_WEBER = Formula("We = G**2*d/(rhov*sigma)")
VAPOUR_FROUDE = Formula("Fr = G**2/(rhov*(rhol - rhov)*g*d)")
KUTATELADZE_FLUX = Formula(
    "qc = 0.131*r*rhov**0.5*(g*sigma*(rhol - rhov))**0.25", m.HEAT_FLUX, source=WOJTAN
)
# d0, G0 and q0 are units. An onset that returned to 0.8 at a high flux would give the film two
# roots, so the flux is held at the end of its range.
OUTSIDE_DRY_OUT_RANGE = Formula(
    "z = max(max(8*d0/d, d/(14*d0)), max(70*G0/G, G/(700*G0)))", source=WOJTAN
)
DRY_OUT = Formula(
    "xdi = 0.58*exp(0.52 - 0.235*We**0.17*Fr**0.37*(rhov/rhol)**0.25"
    f"*(min(q, {HIGHEST_DRY_OUT_FLUX}*q0)/qc)**0.70)",
    source=WOJTAN,
    sentence="wojtan",
)
BLENDED_DRY_OUT = Formula(
    f"xdi = xW + ({ASSUMED_DRY_OUT} - xW)*(z - 1)/({FAR_OUTSIDE} - 1)", sentence="blended_dry_out"
)
WETTED_QUALITY = Formula("xw = min(x, xdi)")
DRYING_FILM = Formula(
    "h = hw + (hvo - hw)*(x - xdi)/(1 - xdi)", m.COEFFICIENT, sentence="drying_film"
)
