"""Forced convection in a round tube, or in another duct by its hydraulic diameter."""

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.methods import sources

LAMINAR_LIMIT = 2300.0
TURBULENT_LIMIT = 1e4

GRAETZ = Formula("Gz = Re*Pr/Ld")
HAUSEN_LAMINAR = Formula(
    "Nu = 3.66 + 0.0668*Gz/(1 + 0.04*Gz**(2/3))",
    source=sources.HAUSEN,
    valid={"Re": (None, LAMINAR_LIMIT)},
    sentence="hausen_laminar",
)
SMOOTH_FRICTION = Formula("f = (0.79*log(Re) - 1.64)**-2", source=sources.GNIELINSKI)
GNIELINSKI = Formula(
    "Nu = f/8*(Re - 1000)*Pr/(1 + 12.7*sqrt(f/8)*(Pr**(2/3) - 1))",
    source=sources.GNIELINSKI,
    valid={"Re": (2300, 5e6), "Pr": (0.5, 2000)},
    sentence="gnielinski",
)
INTERMITTENCY = Formula("y = (Re - Rel)/(Ret - Rel)", source=sources.VDI_PIPE)
TRANSITION = Formula("Nu = (1 - y)*Nul + y*Nut", source=sources.VDI_PIPE, sentence="transition")

_DITTUS_BOELTER_RANGE: dict[str, Range] = {"Re": (1e4, None), "Pr": (0.6, 160), "Ld": (10, None)}
DITTUS_BOELTER_HEATED = Formula(
    "Nu = 0.023*Re**0.8*Pr**0.4",
    source=sources.DITTUS_BOELTER,
    valid=_DITTUS_BOELTER_RANGE,
    sentence="dittus_boelter_heated",
)
DITTUS_BOELTER_COOLED = Formula(
    "Nu = 0.023*Re**0.8*Pr**0.3",
    source=sources.DITTUS_BOELTER,
    valid=_DITTUS_BOELTER_RANGE,
    sentence="dittus_boelter_cooled",
)

WALL_VISCOSITY_FACTOR = Formula("phi = (mu/muw)**0.14", source=sources.SIEDER_TATE)
LAMINAR_AT_WALL = Formula("Nu = Nu0*phi", source=sources.SIEDER_TATE, sentence="laminar_at_wall")
RAYLEIGH = Formula("Ra = g*abs(rho - rhow)/rho*d**3/nu**2*Pr")
# The source's Graetz number is formed on the mass flow, which makes it π/4 of Gz.
MIXED_CONVECTION = Formula(
    "Nu = 1.75*(pi/4*Gz + 0.04*(Ra/Ld)**0.75)**(1/3)",
    source=sources.EUBANK_PROCTOR,
    valid={"Ra": (None, 8.6e8)},
)
MIXED_AT_WALL = Formula(
    "Nu = max(Nu0, Num)*phi", source=sources.SIEDER_TATE, sentence="mixed_at_wall"
)
SIEDER_TATE_LAMINAR = Formula(
    "Nu = max(1.86*Gz**(1/3)*phi, 3.66)",
    source=sources.SIEDER_TATE,
    valid={"Re": (None, LAMINAR_LIMIT), "Pr": (0.7, 16700)},
    sentence="sieder_tate_laminar",
)
HAUSEN_TRANSITION = Formula(
    "Nu = 0.116*(Re**(2/3) - 125)*Pr**(1/3)*(1 + Ld**(-2/3))*phi",
    source=sources.HAUSEN,
    valid={"Re": (LAMINAR_LIMIT, TURBULENT_LIMIT)},
    sentence="hausen_transition",
)
SIEDER_TATE = Formula(
    "Nu = 0.027*Re**0.8*Pr**(1/3)*phi",
    source=sources.SIEDER_TATE,
    valid={"Re": (1e4, None), "Pr": (0.7, 16700)},
    sentence="sieder_tate",
)

ANNULUS_LAMINAR = Formula(
    "Nu = ((3.66 + 1.2*a**-0.8)**3 + (1.615*(1 + 0.14*a**-0.5))**3*Gz)**(1/3)",
    source=sources.VDI_ANNULUS,
    valid={"Re": (None, LAMINAR_LIMIT)},
    sentence="annulus_laminar",
)
DEVELOPED_ANNULUS = Formula("Nu = 3.66 + 1.2*a**-0.8", source=sources.VDI_ANNULUS)
AT_LEAST_DEVELOPED = Formula(
    "h = max(Nu*k/d, Nu0*k/dh)", m.COEFFICIENT, sentence="at_least_developed"
)
ANNULUS_TURBULENT = Formula(
    "Nu = 0.86*a**-0.16*Nut", source=sources.VDI_ANNULUS, sentence="annulus_turbulent"
)
DEVELOPED_RECTANGLE = Formula(
    "Nu = 7.541*(1 - 2.61*a + 4.97*a**2 - 5.119*a**3 + 2.702*a**4 - 0.548*a**5)",
    source=sources.SHAH_LONDON,
)
RECTANGLE_LAMINAR = Formula(
    DEVELOPED_RECTANGLE.text,
    source=sources.SHAH_LONDON,
    valid={"Re": (None, LAMINAR_LIMIT)},
    sentence="rectangle_laminar",
)

COIL_CRITICAL = Formula("Re = 2300*(1 + 8.6*x**0.45)", source=sources.SCHMIDT)
COIL_FULLY_TURBULENT_FROM = 2.2e4
COIL_TRANSITION = Formula(
    "Nu = 0.023*(1 + 14.8*(1 + x)*x**(1/3))*Re**(0.8 - 0.22*x**0.1)*Pr**(1/3)",
    source=sources.SCHMIDT,
    sentence="coil",
)
COIL_TURBULENT = Formula(
    "Nu = 0.023*(1 + 3.6*(1 - x)*x**0.8)*Re**0.8*Pr**(1/3)",
    source=sources.SCHMIDT,
    valid={"Re": (COIL_FULLY_TURBULENT_FROM, 1.5e5)},
    sentence="coil",
)
DEVELOPED_LAMINAR_NUSSELT = 3.66
