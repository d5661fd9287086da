"""A well-mixed batch heated or cooled through a wall, and the film that its agitator makes."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods.sources import CHILTON, KERN, PENNEY

MASS = Formula("M = V*rho", m.MASS)
VOLUME = Formula("V = M/rho", m.VOLUME)
HEAT = Formula("E = M*cp*abs(T - T0)", m.ENERGY)
APPROACH = Formula("y = log((T0 - T1)/(T - T1))", source=KERN)
CAPACITY_RATE = Formula("C = m*cp", m.CAPACITY_RATE)

# G is the heat flow per kelvin between the batch and the medium's inlet.
ISOTHERMAL_CONDUCTANCE = Formula("G = U*A", m.CAPACITY_RATE, sentence="isothermal_conductance")
PASS_EFFECTIVENESS = Formula("eps = 1 - exp(-U*A/C)", source=KERN)
FLOWING_CONDUCTANCE = Formula("G = eps*C", m.CAPACITY_RATE, sentence="flowing_conductance")
TIME = Formula("t = M*cp*y/G", m.TIME)
END = Formula("T = T1 + (T0 - T1)*exp(-G*t/(M*cp))", m.TEMPERATURE)
NEEDED_CONDUCTANCE = Formula("G = M*cp*y/t", m.CAPACITY_RATE, sentence="needed_conductance")
NEEDED_EFFECTIVENESS = Formula("eps = G/C", sentence="needed_pass")
ISOTHERMAL_AREA = Formula("A = G/U", m.AREA)
ISOTHERMAL_COEFFICIENT = Formula("U = G/A", m.COEFFICIENT, sentence="batch_coefficient")
FLOWING_AREA = Formula("A = -C/U*log(1 - eps)", m.AREA)
FLOWING_COEFFICIENT = Formula("U = -C/A*log(1 - eps)", m.COEFFICIENT, sentence="batch_coefficient")

# With a loss the batch tends to Tl in place of T1, and K takes the place of G.
OUTWARD_CONDUCTANCE = Formula("Gl = U*A", m.CAPACITY_RATE)
TOTAL_CONDUCTANCE = Formula("K = G + Gl", m.CAPACITY_RATE)
LIMIT = Formula("Tl = T1 + (Ta - T1)*Gl/K", m.TEMPERATURE)
LIMIT_AT_FIXED_LOSS = Formula("Tl = T1 - Ql/G", m.TEMPERATURE)
HEAT_LOST = Formula("El = Gl*((Tl - Ta)*t - M*cp*(T - T0)/K)", m.ENERGY)
HEAT_LOST_AT_FIXED_LOSS = Formula("El = Ql*t", m.ENERGY)
HEAT_SUPPLIED = Formula("Em = E + El", m.ENERGY)
HEAT_REMOVED = Formula("Em = E - El", m.ENERGY)

FIRST_DUTY = Formula("Q = G*abs(T1 - T0)", m.POWER)
MEDIUM_OUTLET = Formula("T2 = T1 + eps*(T - T1)", m.TEMPERATURE)
MEAN_OUTLET = Formula("T2 = (Ta + Tb)/2", m.TEMPERATURE)
FLOWING_USE = Formula("M = m*t", m.MASS)
LATENT_USE = Formula("M = E/r", m.MASS)
FIRST_FLOW = Formula("m = Q/r", m.MASS_FLOW)

LIQUID_HEIGHT = Formula("Z = 4*V/(pi*D**2)", m.LENGTH)
JACKET_AREA = Formula("A = pi*D*Z", m.AREA, sentence="jacket_area")
WETTED_AREA = Formula("A = pi*D*Z + pi*D**2/4", m.AREA)
COIL_AREA = Formula("A = pi*d*L", m.AREA, sentence="coil_area")
COIL_LENGTH = Formula("L = A/(pi*d)", m.LONG_LENGTH)
COIL_FLOW_AREA = Formula("S = pi*d**2/4", m.AREA)

AGITATOR_REYNOLDS = Formula("Re = n*d**2/nu")
_STIRRED: dict[str, Range] = {"Re": (400, None)}
BAFFLED_JACKET = Formula(
    "Nu = c*Re**(2/3)*Pr**(1/3)*phi*(Z/D)**-0.15*b**0.2",
    source=PENNEY,
    valid=_STIRRED,
    sentence="baffled_jacket",
)
IMPELLER_CONSTANTS = {"disc-turbine": 0.74, "flat-blade": 0.66, "pitched-blade": 0.45}
PADDLE_JACKET = Formula(
    "Nu = 0.36*Re**(2/3)*Pr**(1/3)*phi", source=CHILTON, valid=_STIRRED, sentence="paddle_jacket"
)
OUTSIDE_COIL = Formula(
    "Nu = 0.87*Re**0.62*Pr**(1/3)*phi", source=CHILTON, valid=_STIRRED, sentence="outside_coil"
)
