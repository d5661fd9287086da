"""hxdoc's own proportions for a drawing and a mass estimate. No strength calculation backs them."""

from functools import cache
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Magnitude

THINNEST_SHELL = 0.005
OUTER_DIAMETER = Formula("Do = Ds + 2*s", m.LENGTH)
FLANGE_DIAMETER = Formula("Df = 1.1*Do + 8*s", m.LENGTH)
NOZZLE_HEAD = Formula("l = 1.5*Dn + 0.2*Ds", m.LENGTH, sentence="nozzle_head")
RETURN_HEAD = Formula("l = 0.25*Ds", m.LENGTH, sentence="return_head")
SHELL_COVER = Formula("l = 0.5*Ds", m.LENGTH, sentence="shell_cover")
PACKED_HEAD = Formula("l = 0.5*Ds", m.LENGTH, sentence="packed_head")
# A lane is never narrower than 0.4 pitches.
LONG_BAFFLE_THICKNESS = Formula("sl = min(2*sb, 0.4*pt)", m.LENGTH)
PLATE_THICKNESS = Formula("sc = 0.06*Ds + s", m.LENGTH)

TUBES = Formula("M = rho*n*(pi/4)*(do**2 - di**2)*L", m.MASS)
U_TUBES = Formula("M = rho*n*(pi/4)*(do**2 - di**2)*(L + Dotl/3)", m.MASS, sentence="u_tube_mass")
METAL_DIAMETER = Formula("dm = sqrt(dr**2 + (do**2 - dr**2)*tf/pf)", m.LENGTH)
SHELL = Formula("M = rho*pi*(Ds + s)*s*L", m.MASS)
# A 2:1 dished end has 1.08 times the square of its diameter as its surface.
HEADS = Formula("M = rho*s*(pi*(Ds + s)*(lf + lr) + 2*1.08*Do**2)", m.MASS)
_HEAD_WALLS = "s*(pi*(Ds + s)*(lf + lr) + 1.08*Nd*Do**2)"
_HEAD_PLATES = "sc*(pi/4)*(Nc*Df**2 + Nf*(Df**2 - Do**2))"
LETTERED_HEADS = Formula(
    f"M = rho*({_HEAD_WALLS} + {_HEAD_PLATES})", m.MASS, sentence="lettered_heads"
)
HEADS_WITH_BARREL = Formula(
    f"M = rho*({_HEAD_WALLS} + {_HEAD_PLATES} + (pi/4)*(Df**2 - Do**2)*lf)",
    m.MASS,
    sentence="heads_with_barrel",
)
TUBESHEETS = Formula("M = 2*rho*Lts*(pi/4)*(2*Df**2 - Do**2 - n*do**2)", m.MASS)
ONE_TUBESHEET = Formula("M = rho*Lts*(pi/4)*(2*Df**2 - Do**2 - n*do**2)", m.MASS)
SEGMENTAL_BAFFLES = Formula("M = Nb*rho*sb*(pi/4*(Db**2 - n*do**2) - Sw)", m.MASS)
DISK_BAFFLES = Formula("M = Nb*rho*sb*(pi/8)*(Dd**2 + Db**2 - Do**2 - (n + nq)*do**2)", m.MASS)
SUPPORT_PLATES = Formula("M = Nb*rho*sb*(pi/4)*(Db**2 - n*do**2)", m.MASS, sentence="support_mass")
MIDDLE_PLATE = Formula("M = rho*sb*(pi/4)*(Db**2 - n*do**2)", m.MASS)
LONG_BAFFLE = Formula("M = rho*Ds*sl*L", m.MASS)
TIE_RODS = Formula("M = rho*N*(pi*d**2/4)*L", m.MASS)
FITTINGS = Formula("M = 0.15*(Ms + Mh + Mts)", m.MASS)
WATER_DENSITY = 1000.0


class HeadParts(NamedTuple):
    """What a head has beyond its cylinder and the one flange that goes with its tubesheet."""

    dished_ends: int
    covers: int
    flanges: int


# By TEMA letter. S and T have a floating cover within a bolted shell cover.
HEAD_PARTS = {
    **dict.fromkeys("BMU", HeadParts(1, 0, 0)),
    **dict.fromkeys("ACL", HeadParts(0, 1, 1)),
    **dict.fromkeys("DN", HeadParts(0, 1, 0)),
    **dict.fromkeys("ST", HeadParts(2, 0, 2)),
    "P": HeadParts(0, 1, 2),
    "W": HeadParts(1, 0, 1),
}


@cache
def overall_length(covers: int, *, has_barrel: bool) -> Formula:
    """With so many flat covers in place of dished ends. A barrel reaches on beyond its cover."""
    ends = []
    if covers < 2:
        ends.append("Do/4" if covers else "Do/2")
    if plates := covers + has_barrel:
        ends.append(f"{plates}*sc" if plates > 1 else "sc")
    sentence = "length_with_covers" if covers else None
    return Formula(f"Lo = L + lf + lr + {' + '.join(ends)}", m.LONG_LENGTH, sentence=sentence)


@cache
def full_of_water(covers: int) -> Formula:
    """The mass of a flooded unit that has so many flat covers in place of dished ends."""
    ends = (" + Ds/3", " + Ds/6", "")[covers]
    return Formula(f"M = Me + rhow*(pi/4*Ds**2*(L + lf + lr{ends}) - Mt/rho)", m.MASS)


# TEMA's table, from memory: up to which bore, how many, and how thick.
_TIE_RODS = (
    (0.381, 4, 0.0095),
    (0.686, 6, 0.0095),
    (0.838, 6, 0.0127),
    (1.219, 8, 0.0127),
    (1.524, 10, 0.0127),
    (np.inf, 12, 0.0159),
)


def tie_rods(bore: Magnitude) -> tuple[Magnitude, Magnitude]:
    """Their number and their diameter."""
    bores, counts, diameters = np.array(_TIE_RODS).T
    row = np.minimum(np.searchsorted(bores, bore), len(bores) - 1)
    return counts[row], diameters[row]
