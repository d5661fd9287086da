"""Darcy friction factors and losses of pipe runs, and the duty of a pump or fan."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import BLASIUS, COLEBROOK, JAKOB, PAPER_ON_LOSSES

LAMINAR_LIMIT, TURBULENT_LIMIT = 2320, 4000
# The two customary ends of laminar flow. The friction factor climbs from one law to the other
# between them, so that every drop has a flow.
ONSET_LIMIT = 2300
USUAL_NPSH_MARGIN = 0.5  # m
GRAVITY = 9.80665
AMBIENT_DENSITY = 1.204  # kg/m³, of dry air at 20 °C and 1 atm

LAMINAR = Formula("f = 64/Re", sentence="laminar_friction")
ONSET = Formula(
    f"f = fl + (ft - fl)*(Re - {ONSET_LIMIT})/({LAMINAR_LIMIT} - {ONSET_LIMIT})", sentence="onset"
)
COLEBROOK_LAW = Formula(
    "f = 1/(2*log10(rr/3.7 + 2.51/(Re*sqrt(f0))))**2",
    source=COLEBROOK,
    valid={"rr": (None, 0.05)},
    sentence="colebrook",
)
BLASIUS_LAW = Formula(
    "f = 0.3164*Re**-0.25", source=BLASIUS, valid={"Re": (4e3, 8e4)}, sentence="blasius"
)
# The paper's copy lacks the factor 0.396, without which the law is double Prandtl's.
HERMANN_LAW = Formula(
    "f = 0.0054 + 0.396*Re**-0.3",
    source=PAPER_ON_LOSSES,
    valid={"Re": (2e4, 1.5e6)},
    sentence="hermann",
)
SMOOTH_EXPLICIT_LAW = Formula(
    "f = 0.309/log10(Re/7)**2",
    source=PAPER_ON_LOSSES,
    valid={"Re": (4e3, 1e8)},
    sentence="smooth_explicit",
)
FULLY_ROUGH_LAW = Formula(
    "f = 1/(1.14 - 2*log10(rr))**2",
    source=PAPER_ON_LOSSES,
    valid={"rr": (None, 0.05), "Ree": (200, None)},
    sentence="fully_rough",
)
SMOOTH_LAWS = {"blasius": BLASIUS_LAW, "hermann": HERMANN_LAW, "smooth": SMOOTH_EXPLICIT_LAW}
ROUGHNESS_REYNOLDS = Formula("Ree = Re*sqrt(f)*rr")
SMOOTHNESS_LIMIT = Formula("rrs = 30/Re**0.875", source=PAPER_ON_LOSSES)

ROUND_AREA = Formula("S = pi*D**2/4", m.AREA)
RECTANGLE_AREA = Formula("S = b*s", m.AREA)
FRICTION_DROP = Formula("dp = f*(L/d)*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)
LOCAL_DROP = Formula("dp = zeta*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)
EQUIVALENT_LENGTH = Formula("Le = zeta*d/f", m.LONG_LENGTH)
STATED_DROP = Formula("dp = dp0*(m/(rho*V0))**2", m.PRESSURE_DIFFERENCE, sentence="stated_drop")
SHARED_FLOW = Formula("m1 = m/n", m.MASS_FLOW)

IN_LINE_GAP = Formula("g = st - d", m.LENGTH)
STAGGERED_GAP = Formula("g = min(st - d, 2*(sqrt(sl**2 + (st/2)**2) - d))", m.LENGTH)
GAP_AREA = Formula("S = Sf*g/st", m.AREA)
_JAKOB_RANGE = {"Re": (2000, 40_000), "z": (10, None)}
JAKOB_STAGGERED = Formula(
    "zeta = 4*z*(0.25 + 0.118/(a - 1)**1.08)*Re**-0.16", source=JAKOB, valid=_JAKOB_RANGE
)
JAKOB_IN_LINE = Formula(
    "zeta = 4*z*(0.044 + 0.08*b/(a - 1)**(0.43 + 1.13/b))*Re**-0.15",
    source=JAKOB,
    valid=_JAKOB_RANGE,
)
MIKHEEV_DEEP = Formula("zeta = (4 + 6.6*z)*Re**-0.28", source=PAPER_ON_LOSSES)
MIKHEEV_WIDE = Formula("zeta = (5.4 + 3.4*z)*Re**-0.28", source=PAPER_ON_LOSSES)
BANK_DROP = Formula("dp = psi*zeta*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, sentence="bank_drop")

MASS_FLOW = Formula("m = rho*V", m.MASS_FLOW)
VOLUME_FLOW = Formula("V = m/rho", m.VOLUME_FLOW)
HEAD = Formula("H = dp/(rho*g)", m.LONG_LENGTH)
HYDRAULIC_POWER = Formula("P = V*dp", m.SHAFT_POWER)
SHAFT_POWER = Formula("P = V*dp/eta", m.SHAFT_POWER)

NPSH = Formula("H = (p - pv - dp)/(rho*g) + z", m.LONG_LENGTH)
NPSH_AT_VESSEL = Formula("H = (p - pv)/(rho*g) + z", m.LONG_LENGTH)
NPSH_MARGIN = Formula("dH = Ha - Hr", m.LONG_LENGTH)


@cache
def left_over(terms: tuple[str, ...], *, has_machine: bool) -> Formula:
    """What static `terms` leave for the losses, of a machine's rise `dpa` or of nothing."""
    taken = "".join(f" - {term}" for term in terms)
    return Formula(f"dp = dpa{taken}" if has_machine else f"dp ={taken}", m.PRESSURE_DIFFERENCE)


@cache
def sum_of(name: str, terms: tuple[str, ...], measure: m.Measure = m.NUMBER) -> Formula:
    """A sum whose terms may be products, with the result `name`."""
    return Formula(f"{name} = {' + '.join(terms)}", measure)
