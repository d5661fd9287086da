"""Darcy friction factors, and the pressure drop through tubes."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods import sources

CHURCHILL_TURBULENT = Formula(
    "A = (2.457*log(1/((7/Re)**0.9 + 0.27*rr)))**16", source=sources.CHURCHILL
)
CHURCHILL_TRANSITION = Formula("B = (37530/Re)**16", source=sources.CHURCHILL)
CHURCHILL = Formula(
    "f = 8*((8/Re)**12 + (A + B)**-1.5)**(1/12)",
    source=sources.CHURCHILL,
    valid={"rr": (None, 0.05)},
)

LAMINAR_VISCOSITY_FACTOR = Formula("z = (muw/mu)**0.25", source=sources.SINNOTT)
TURBULENT_VISCOSITY_FACTOR = Formula("z = (muw/mu)**0.14", source=sources.SIEDER_TATE)
TUBE_FRICTION_DROP = Formula("dp = f*Ld*Np*z*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)

# Velocity heads. Serth's totals, 2·Np − 1.5 and 1.6·Np − 1.5 with U-tubes, are made of these
# returns and 0.5 for both ends.
END_LOSS, HEADER_LOSS, BEND_LOSS = 0.7, 2.0, 1.2
U_TUBE_RETURN = Formula(
    f"K = ({BEND_LOSS:g}*Np/2 + {HEADER_LOSS:g}*(Np/2 - 1))/(Np - 1)",
    source=sources.SERTH,
    sentence="u_tube_return",
)
END_DROP = Formula("dp = Ke*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, sentence="end_drop")
LOCAL_DROP = Formula("dp = (Ke + Kr*(N - 1))*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)

GAS_FRICTION_DROP = Formula("dp = f*Ld*Np*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)
GAS_END_DROP, GAS_LOCAL_DROP = (
    Formula(
        f"dp = (rho*u)**2/2*(0.5/rho1 + {returns}1/rho2)",
        m.PRESSURE_DIFFERENCE,
        source=sources.NOVOTNY,
        sentence="gas_local_drop",
    )
    for returns in ("", "Kr*(N - 1)/rho + ")
)

KERN_FRICTION = Formula(
    "f = 4*(0.0035 + 0.264/Re**0.42)",
    source=sources.KERN,
    valid={"Re": (2300, None)},
    sentence="kern_friction",
)
ANNULUS_LAMINAR = Formula(
    "f = 64*(1 - a)**2/(Re*(1 + a**2 + (1 - a**2)/log(a)))", source=sources.SHAH_LONDON
)
RECTANGLE_LAMINAR = Formula(
    "f = 96/Re*(1 - 1.3553*a + 1.9467*a**2 - 1.7012*a**3 + 0.9564*a**4 - 0.2537*a**5)",
    source=sources.SHAH_LONDON,
)
LARGER_FRICTION = Formula("f = max(fl, fr)", sentence="larger_friction")
DUCT_FRICTION_DROP = Formula("dp = f*(L/d)*z*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)
ANNULUS_LOCAL_DROP = Formula(
    "dp = max(N - 1, 0.5)*(rho*u**2/2)",
    m.PRESSURE_DIFFERENCE,
    source=sources.RAY_DAS,
    sentence="annulus_returns",
)
KERN_ANNULUS_LOCAL_DROP = Formula(
    "dp = N/2*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, source=sources.KERN, sentence="annulus_local"
)
PORT_DROP = Formula("dp = 1.5*(rho*u**2/2)", m.PRESSURE_DIFFERENCE, sentence="port_drop")
