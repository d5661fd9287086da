"""Screening of a straight tube span for flow-induced vibration, and its thermal expansion."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import HEDH_VIBRATION, LOCK_IN, PETTIGREW

SPAN = Formula("l = max(2*B, Le + B)", m.LENGTH)
ONE_BAFFLE_SPAN = Formula("l = 2*Le + sb", m.LENGTH)
SECOND_MOMENT = Formula("I = pi/64*(do**4 - di**4)", m.SECOND_MOMENT)
CONFINEMENT = {
    "triangular": Formula("x = (0.96 + 0.5*t/do)*(t/do)", source=PETTIGREW),
    "square": Formula("x = (1.07 + 0.56*t/do)*(t/do)", source=PETTIGREW),
}
MASS = Formula(
    "m = pi/4*(rhow*(do**2 - di**2) + rhot*di**2 + rhos*do**2*(x**2 + 1)/(x**2 - 1))",
    m.MASS_PER_LENGTH,
    source=PETTIGREW,
)
NATURAL_FREQUENCY = Formula("f = pi/(2*l**2)*sqrt(E*I/m)", m.FREQUENCY)
DECREMENT = {"liquid": 0.1, "gas": 0.03}
CRITICAL_VELOCITY = Formula("u = 2*f*sqrt(m*delta/rho)", m.VELOCITY, source=HEDH_VIBRATION)
# The constants refer to the pitch velocity, which in a rotated layout exceeds that in the gaps.
PITCH_WIDTH = Formula("w = Ds - Dotl + Dctl/t*e", m.LENGTH)
PITCH_VELOCITY = Formula("up = u*w/wp", m.VELOCITY, source=PETTIGREW)
REDUCED_DAMPING = Formula("C = 2*m*delta/(rho*do**2)", source=LOCK_IN)
NO_LOCK_IN_ABOVE = 64.0
SHEDDING = {
    angle: Formula(f"f = u/({constant}*t)", m.FREQUENCY, source=PETTIGREW)
    for angle, constant in {30: 1.73, 45: 2, 60: 1.16, 90: 2}.items()
}
ACOUSTIC_FREQUENCY = Formula("f = c/(2*Ds)", m.FREQUENCY, source=HEDH_VIBRATION)
LARGEST_FREQUENCY_RATIO = 0.8

ASSEMBLY_TEMPERATURE = 293.15
DIFFERENTIAL_STRAIN = Formula("eps = at*(Tt - T0) - ash*(Ts - T0)")
DIFFERENTIAL_EXPANSION = Formula("dL = eps*L", m.LENGTH)
