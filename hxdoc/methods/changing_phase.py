"""The balance of a stream that changes phase in part. Index 1 is the end with more vapour."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula

CHANGING_HEAT = Formula("q = (x1 - x2)*r", m.SPECIFIC_ENERGY)
PER_KILOGRAM = Formula("q = Q/m", m.SPECIFIC_ENERGY)
QUALITY_WITHIN_RANGE = Formula("x = min(1, max(0, xe))")
QUALITY_PARTWAY = Formula("x = x1 + (x2 - x1)*(Qz/Q)")
MEAN_QUALITY = Formula("x = (x1 + x2)/2")
CHANGED_FLOW = Formula("mc = (x1 - x2)*m", m.MASS_FLOW)
VAPOUR_FLOW = Formula("mv = x*m", m.MASS_FLOW)
MIXED_DENSITY = Formula("rho = 1/(x/rhov + (1 - x)/rhol)", m.DENSITY, sentence="mixed_density")

# An end that the balance finds beyond saturation.
SUPERHEAT = Formula("q = (xe - 1)*r", m.SPECIFIC_ENERGY)
SUBCOOLING = Formula("q = -xe*r", m.SPECIFIC_ENERGY)
SUPERHEATED = Formula("T = Ts + q/cp", m.TEMPERATURE, sentence="from_saturation")
SUBCOOLED = Formula("T = Ts - q/cp", m.TEMPERATURE, sentence="from_saturation")
VAPOUR_ENTHALPY = Formula("i2 = i + q", m.SPECIFIC_ENERGY, sentence="from_saturation")
LIQUID_ENTHALPY = Formula("i2 = i - q", m.SPECIFIC_ENERGY, sentence="from_saturation")

# On a heat curve whose heat is a power.
HIGHER_LEVEL = Formula("H = H0 + Q", m.POWER)
LOWER_LEVEL = Formula("H = H0 - Q", m.POWER)

BOILING_RANGE = Formula("dT = Td - Tb", m.TEMPERATURE_DIFFERENCE)
SLOPE = Formula("s = (T1 - T2)/(i1 - i2)", m.CURVE_SLOPE)
SLOPE_BY_POWER = Formula("s = m*(T1 - T2)/(i1 - i2)", m.CURVE_SLOPE)

MASS_FLUX = Formula("G = m/S", m.MASS_FLUX)
MIXED_VELOCITY = Formula("u = G/rho", m.VELOCITY)
GRADIENT_OVER_LENGTH = Formula("dp = dpdz*L", m.PRESSURE_DIFFERENCE)
DOWNWARDS = Formula("z = -L", m.LONG_LENGTH)
ZONE_DROP = Formula("dp = dp0*Az/A", m.PRESSURE_DIFFERENCE, sentence="zone_drop")
OUTLET_PRESSURE = Formula("p2 = p - dp", m.PRESSURE)
OUTLET_SATURATION = Formula("T2 = Ts - dT", m.TEMPERATURE)
SUBMERGED_RISE = Formula("dT = Ts*(dp/2)*(1/rhov - 1/rhol)/r", m.TEMPERATURE_DIFFERENCE)
# Both phases at one velocity and one temperature, with none boiling or condensing on the way.
OUTLET_MACH = Formula("Ma = G*sqrt(x/(rhov*p))*p/(p - dp)")

# hxdoc's own bridge from a slow vapour's film to one with shear, by the vapour's Reynolds number.
SLOW_VAPOUR_UP_TO, SHEAR_FROM = 35000, 50000
VAPOUR_REYNOLDS = Formula("Re = G*d/mu", sentence="vapour_reynolds")
BRIDGED_FILM = Formula(
    f"h = hN + (hS - hN)*((Re - {SLOW_VAPOUR_UP_TO})/{SHEAR_FROM - SLOW_VAPOUR_UP_TO})",
    m.COEFFICIENT,
    sentence="bridged_condensing",
)

# hxdoc's own limit for a nearly saturated gas, in K, and the margin that such a gas needs.
NEARLY_SATURATED, WET_GAS_MARGIN = 10.0, 0.3


@cache
def heat_flux(driving: tuple[str, ...], *, is_inner: bool, may_reverse: bool) -> Formula:
    """Through a wetted surface. On a tube's inner one, `h*R` is the ratio of the two areas."""
    difference = "*".join(driving)
    text = (
        f"q = U*{f'abs({difference})' if may_reverse else difference}{'*h*R' if is_inner else ''}"
    )
    return Formula(text, m.HEAT_FLUX, sentence="inner_flux" if is_inner else None)


@cache
def equilibrium_quality(is_warmer: bool, *, has_sensible: bool) -> Formula:
    """At the warmer or the cooler end, from the other end's quality and its sensible heat."""
    heat = "(q - qs)" if has_sensible else "q"
    return Formula(f"xe = x0 {'+' if is_warmer else '-'} {heat}/r")


@cache
def saturation_fall(knows_pressure: bool) -> Formula:
    """By Clapeyron's slope at the inlet, with ln p linear in 1/T where the pressure is known."""
    if not knows_pressure:
        return Formula("dT = Ts*dp*(1/rhov - 1/rhol)/r", m.TEMPERATURE_DIFFERENCE)
    text = "dT = Ts - Ts/(1 + p*(1/rhov - 1/rhol)/r*log(p/(p - dp)))"
    return Formula(text, m.TEMPERATURE_DIFFERENCE)
