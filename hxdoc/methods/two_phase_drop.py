"""Friction, acceleration and static head of a vapour that flows with its liquid."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods.sources import FRIEDEL, KERN, MUELLER_STEINHAGEN_HECK, ZIVI

# Over a smaller change of quality, a mean is the value at its start.
LEAST_SPAN = 1e-6

MEAN_QUALITY = Formula("x = (x1 + x2)/2")
QUALITY_SPAN = Formula("dx = abs(x2 - x1)")
WHOLE_FLOW_GRADIENT = Formula("dpdz = f*G**2/(2*rho*d)", m.PRESSURE_GRADIENT)

# `ratio` is B/A. Far below 1, as with a viscous liquid, the gradient can turn negative.
_VALID: dict[str, Range] = {"Re": (100, None), "d": (0.004, 0.39), "ratio": (1, None)}
LOCAL_GRADIENT = Formula(
    "dpdz = (A + 2*(B - A)*x)*(1 - x)**(1/3) + B*x**3",
    m.PRESSURE_GRADIENT,
    source=MUELLER_STEINHAGEN_HECK,
    valid=_VALID,
    sentence="local_gradient",
)
GRADIENT_INTEGRAL = Formula(
    "I = B*x**4/4 - 0.75*(1 - x)**(4/3)*(A + 2*(B - A)*x) - 9/14*(B - A)*(1 - x)**(7/3)",
    m.PRESSURE_GRADIENT,
    source=MUELLER_STEINHAGEN_HECK,
)
MEAN_GRADIENT = Formula(
    "dpdz = (I2 - I1)/(x2 - x1)",
    m.PRESSURE_GRADIENT,
    source=MUELLER_STEINHAGEN_HECK,
    valid=_VALID,
    sentence="mean_gradient",
)

HOMOGENEOUS_DENSITY = Formula("rho = 1/(x/rhov + (1 - x)/rhol)", m.DENSITY)
HOMOGENEOUS_FROUDE = Formula("Fr = G**2/(g*d*rho**2)")
HOMOGENEOUS_WEBER = Formula("We = G**2*d/(sigma*rho)")
FRIEDEL_PROPERTIES = Formula(
    "H = (rhol/rhov)**0.91*(1/ratio)**0.19*(1 - 1/ratio)**0.7",
    source=FRIEDEL,
    valid={"ratio": (None, 1000)},
)
FRIEDEL_GRADIENT = Formula(
    "dpdz = A*((1 - x)**2 + x**2*B/A + 3.24*x**0.78*(1 - x)**0.224*H/(Fr**0.0454*We**0.035))",
    m.PRESSURE_GRADIENT,
    source=FRIEDEL,
    valid={"d": (0.004, None)},
    sentence="friedel",
)

SLIP = Formula("K = (rhol/rhov)**(1/3)", source=ZIVI)
# Zivi's void fraction is worked into it, so that it holds at a quality of 0 and of 1.
MOMENTUM_FLUX = Formula(
    "J = G**2*(x/rhov + K*(1 - x)/rhol)*(x + (1 - x)/K)", m.MOMENTUM_FLUX, source=ZIVI
)
ACCELERATION = Formula("dp = J2 - J1", m.PRESSURE_DIFFERENCE)
LOCAL_VOID = Formula("eps = x/(x + (1 - x)/K**2)", source=ZIVI, sentence="local_void")
MEAN_VOID = Formula(
    "eps = K**2/(K**2 - 1)"
    "*(1 - log((1 + (K**2 - 1)*x2)/(1 + (K**2 - 1)*x1))/((K**2 - 1)*(x2 - x1)))",
    source=ZIVI,
    sentence="mean_void",
)
DENSITY_IN_PLACE = Formula("rho = eps*rhov + (1 - eps)*rhol", m.DENSITY)
STATIC_HEAD = Formula("dp = rho*g*rise", m.PRESSURE_DIFFERENCE)

ACROSS_BUNDLE = Formula(
    "dp = dpvo*(x + (1 - x)*rhov/rhol)",
    m.PRESSURE_DIFFERENCE,
    source=KERN,
    sentence="two_phase_bundle",
)
