"""How near a gas comes to the speed of sound, and what a vapour loses while it condenses."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import BLASIUS, KERN

# Newton's isothermal speed: that of an ideal gas is higher by the root of its ratio of heats.
ISOTHERMAL_SOUND = Formula("c = sqrt(p/rho)", m.VELOCITY, sentence="isothermal_sound")
LARGEST_HEAT_RATIO = 5 / 3
MACH = Formula("Ma = u/c")
MACH_AT_WORSE_END = Formula(
    "Ma = rho*u*max(1/(rho1*c1), p/((p - dp)*rho2*c2))", sentence="mach_at_worse_end"
)
ESTIMATED_MACH = Formula("Ma = u*sqrt(rho/p*T/Tm)*p/(p - dp)", sentence="estimated_mach")

PAST_FIRST_BAFFLE = Formula("u = m*Nb/((Nb + 1)*rho*S)", m.VELOCITY, sentence="past_first_baffle")
VAPOUR_REYNOLDS = Formula("Re = rho*u*d/mu")
SMOOTH_FRICTION = Formula("f = max(64/Re, 0.3164/Re**0.25)", source=BLASIUS)
VAPOUR_DROP = Formula("dp = 0.5*f*(L/d)*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, source=KERN)
SATURATION_FALL = Formula("dT = Ts*dp/(rho*r)", m.TEMPERATURE_DIFFERENCE)
PATH = Formula("Lv = N*L", m.LONG_LENGTH)
PATH_IN_SERIES = Formula("Lv = Ns*N*L", m.LONG_LENGTH)
