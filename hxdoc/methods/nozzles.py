"""Nozzles: their size, their velocity and their losses."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula

USUAL_VELOCITY = {"liquid": 1.8, "gas": 30.0}
# TEMA's limits on ρv², in kg/(m·s²): at a shell's inlet with no impingement plate, for a clean
# fluid and a liquid at its boiling point; into and out of a shell in any case; and into the tubes.
IMPINGEMENT_ABOVE, BOILING_IMPINGEMENT_ABOVE = 2230.0, 744.0
LARGEST_SHELL_MOMENTUM, LARGEST_TUBE_MOMENTUM = 5950.0, 8930.0

TARGET = Formula("u = min(u0, sqrt(J/rho))", m.VELOCITY, sentence="limited_target")
HALF_FLOW = Formula("m2 = m/2", m.MASS_FLOW)
NEEDED_BORE = Formula("D = sqrt(4*m/(pi*rho*u))", m.LENGTH)
BORE_FOR_BOTH = Formula("D = sqrt(4*m/(pi*min(rho1, rho2)*u))", m.LENGTH, sentence="both_nozzles")
VELOCITY = Formula("u = 4*m/(pi*D**2*rho)", m.VELOCITY)
MOMENTUM = Formula("J = rho*u**2", m.MOMENTUM_FLUX)
TOTAL = Formula("dpt = dp + Ns*dpn", m.PRESSURE_DIFFERENCE)
LOSS = Formula("dp = (J1 + 0.5*J2)/2", m.PRESSURE_DIFFERENCE)
