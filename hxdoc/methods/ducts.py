"""The geometry of double pipes and flat channels."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import KERN

TOTAL_LENGTH = Formula("Lt = n*L", m.LONG_LENGTH)
LENGTH_FOR_AREA = Formula("L = A/(pi*do*n)", m.LONG_LENGTH)
LENGTH_OF_EACH = Formula("L = Lt/n", m.LONG_LENGTH)
LENGTH_OF_SECTIONS = Formula("L = N*Ls", m.LONG_LENGTH)
SECTIONS_OF_HAIRPINS = Formula("N = 2*Nh", m.COUNT, sentence="sections_of_hairpins")
SECTIONS = Formula("N = ceil(L/Ls)", m.COUNT)
HAIRPINS = Formula("N = ceil(L/(2*Ls))", m.COUNT)
SERVICE_COEFFICIENT = Formula("Us = U*Areq/A", m.COEFFICIENT)

TUBES_AREA = Formula("S = n*(pi*di**2/4)", m.AREA)
PASS_AREA = Formula("S = n/Np*(pi*di**2/4)", m.AREA)
DIAMETER_RATIO = Formula("a = sqrt(n)*d/D")
ANNULUS_AREA = Formula("S = pi/4*(D**2 - n*d**2)", m.AREA)
ANNULUS_DIAMETER = Formula("dh = (D**2 - n*d**2)/(D + n*d)", m.LENGTH)
HEATED_DIAMETER = Formula("de = (D**2 - n*d**2)/(n*d)", m.LENGTH, source=KERN)

CHANNEL_AREA = Formula("S = n*b*s", m.AREA)
CHANNEL_DIAMETER = Formula("dh = 2*b*s/(b + s)", m.LENGTH)
ASPECT_RATIO = Formula("a = min(b, s)/max(b, s)")
CHANNEL_SURFACE = Formula("A = (2*n - 1)*b*L", m.AREA)
