"""A stream in a tube or another duct: its film coefficient and its friction factor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import basics, duct_heat, friction, sources
from hxdoc.methods.duct_heat import LAMINAR_LIMIT, TURBULENT_LIMIT
from hxdoc.streams.bulk import Bulk

FRICTION_LAWS = ("churchill", "kern")


@dataclass(frozen=True)
class Duct:
    """`side` is the prefix of its results and `diameter` its hydraulic diameter.

    An annulus or a rectangle has the `ratio` of its smaller size to its larger, and takes its own
    heat transfer forms if `shaped_film` is set. `heated` is the duct on another diameter, for a
    method that forms its Nusselt number with that.
    """

    side: str
    bulk: Bulk
    diameter: Value
    velocity: Value
    reynolds: Value
    slenderness: Value
    shape: Literal["round", "annulus", "rectangle"] = "round"
    ratio: str = ""
    shaped_film: bool = False
    heated: "Duct | None" = None


def flow_in_duct(
    calc: Calculation, side: str, bulk: Bulk, area: Value, diameter: Value, length: Operand
) -> Duct:
    u = calc.apply(basics.VELOCITY, f"{side}.velocity", m=bulk.mass_flow, rho=bulk.density, S=area)
    nu = bulk.kinematic_viscosity
    reynolds = calc.apply(basics.REYNOLDS, f"{side}.reynolds", u=u, d=diameter, nu=nu)
    slenderness = calc.apply(basics.RATIO, f"{side}.length_ratio", a=length, b=diameter)
    return Duct(side, bulk, diameter, u, reynolds, slenderness)


def film_coefficient(calc: Calculation, duct: Duct, method: str) -> Value:
    """By the correlation of this name in `CORRELATIONS`."""
    duct = duct.heated or duct
    return calc.apply(
        basics.FILM_COEFFICIENT,
        f"{duct.side}.film_coefficient",
        Nu=CORRELATIONS[method].nusselt(calc, duct),
        k=duct.bulk.conductivity,
        d=duct.diameter,
    )


def _dittus_boelter(calc: Calculation, duct: Duct) -> Value:
    is_cooled = duct.bulk.stream.is_hot
    return calc.apply(
        duct_heat.DITTUS_BOELTER_COOLED if is_cooled else duct_heat.DITTUS_BOELTER_HEATED,
        f"{duct.side}.nusselt",
        Re=duct.reynolds,
        Pr=duct.bulk.prandtl,
        Ld=duct.slenderness,
    )


def _graetz(calc: Calculation, duct: Duct, reynolds: Value) -> Value:
    name = f"{duct.side}.graetz"
    return calc.apply(
        duct_heat.GRAETZ, name, Re=reynolds, Pr=duct.bulk.prandtl, Ld=duct.slenderness
    )


def _gnielinski(calc: Calculation, duct: Duct) -> Value:
    side, prandtl = duct.side, duct.bulk.prandtl
    nusselt = f"{side}.nusselt"

    shape = duct.shape if duct.shaped_film else "round"

    def laminar(name: str, reynolds: Value) -> Value:
        if shape == "rectangle":
            return calc.apply(duct_heat.RECTANGLE_LAMINAR, name, a=duct.ratio, Re=reynolds)
        graetz = _graetz(calc, duct, reynolds)
        if shape == "annulus":
            return calc.apply(duct_heat.ANNULUS_LAMINAR, name, a=duct.ratio, Gz=graetz, Re=reynolds)
        return calc.apply(duct_heat.HAUSEN_LAMINAR, name, Gz=graetz, Re=reynolds)

    def turbulent(name: str, reynolds: Value) -> Value:
        f = calc.apply(duct_heat.SMOOTH_FRICTION, f"{side}.smooth_friction_factor", Re=reynolds)
        in_tube = f"{side}.round_nusselt" if shape == "annulus" else name
        found = calc.apply(duct_heat.GNIELINSKI, in_tube, f=f, Re=reynolds, Pr=prandtl)
        if shape == "annulus":
            return calc.apply(duct_heat.ANNULUS_TURBULENT, name, a=duct.ratio, Nut=found)
        return found

    def limit(name: str, reynolds: float) -> Value:
        return calc.found(name, reynolds, measures.NUMBER, "constant", source=sources.VDI_PIPE)

    def transition() -> Value:
        low = limit(f"{side}.laminar_limit", LAMINAR_LIMIT)
        at_low = laminar(f"{side}.laminar_nusselt", low)
        high = limit(f"{side}.turbulent_limit", TURBULENT_LIMIT)
        at_high = turbulent(f"{side}.turbulent_nusselt", high)
        weight = calc.apply(
            duct_heat.INTERMITTENCY, f"{side}.intermittency", Re=duct.reynolds, Rel=low, Ret=high
        )
        return calc.apply(duct_heat.TRANSITION, nusselt, y=weight, Nul=at_low, Nut=at_high)

    return calc.choose(
        "duct",
        duct.reynolds,
        Case("laminar", lambda: laminar(nusselt, duct.reynolds), below=LAMINAR_LIMIT),
        Case("transition", transition, below=TURBULENT_LIMIT),
        Case("turbulent", lambda: turbulent(nusselt, duct.reynolds)),
    )


def _sieder_tate(calc: Calculation, duct: Duct) -> Value:
    name = f"{duct.side}.nusselt"
    common: dict[str, Operand] = {
        "Re": duct.reynolds,
        "Pr": duct.bulk.prandtl,
        "phi": f"{duct.side}.wall_viscosity_factor",
    }

    def laminar() -> Value:
        graetz = _graetz(calc, duct, duct.reynolds)
        return calc.apply(duct_heat.SIEDER_TATE_LAMINAR, name, Gz=graetz, **common)

    def transition() -> Value:
        return calc.apply(duct_heat.HAUSEN_TRANSITION, name, Ld=duct.slenderness, **common)

    return calc.choose(
        "duct",
        duct.reynolds,
        Case("laminar", laminar, below=LAMINAR_LIMIT),
        Case("transition", transition, below=TURBULENT_LIMIT),
        Case("turbulent", lambda: calc.apply(duct_heat.SIEDER_TATE, name, **common)),
    )


class Correlation(NamedTuple):
    """One that `needs_wall` finds the side's `wall_viscosity_factor` worked out."""

    nusselt: Callable[[Calculation, Duct], Value]
    needs_wall: bool = False


# By the name that a design file gives as `method`.
CORRELATIONS = {
    "gnielinski": Correlation(_gnielinski),
    "dittus-boelter": Correlation(_dittus_boelter),
    "sieder-tate": Correlation(_sieder_tate, needs_wall=True),
}


def friction_factor(calc: Calculation, duct: Duct, roughness: Operand, law: str | None) -> Value:
    side, reynolds = duct.side, duct.reynolds
    name = f"{side}.friction_factor"
    if law == "kern":
        return calc.apply(friction.KERN_FRICTION, name, Re=reynolds)
    relative = calc.apply(basics.RATIO, f"{side}.relative_roughness", a=roughness, b=duct.diameter)
    a = calc.apply(friction.CHURCHILL_TURBULENT, f"{side}.churchill_a", Re=reynolds, rr=relative)
    b = calc.apply(friction.CHURCHILL_TRANSITION, f"{side}.churchill_b", Re=reynolds)

    def churchill(name: str) -> Value:
        return calc.apply(friction.CHURCHILL, name, Re=reynolds, A=a, B=b, rr=relative)

    def at_least_laminar() -> Value:
        in_tube = churchill(f"{side}.round_friction_factor")
        law = friction.ANNULUS_LAMINAR if duct.shape == "annulus" else friction.RECTANGLE_LAMINAR
        laminar = calc.apply(law, f"{side}.laminar_friction_factor", a=duct.ratio, Re=reynolds)
        return calc.apply(friction.LARGER_FRICTION, name, fl=laminar, fr=in_tube)

    if duct.shape == "round":
        return churchill(name)
    return calc.choose(
        "shaped_friction",
        reynolds,
        Case("slow", at_least_laminar, below=TURBULENT_LIMIT),
        Case("fast", lambda: churchill(name)),
    )


def friction_viscosity_factor(calc: Calculation, duct: Duct, wall_viscosity: Value) -> Value:
    name = f"{duct.side}.friction_viscosity_factor"
    viscosities = {"muw": wall_viscosity, "mu": duct.bulk.viscosity}
    return calc.choose(
        "wall_friction",
        duct.reynolds,
        Case(
            "laminar",
            lambda: calc.apply(friction.LAMINAR_VISCOSITY_FACTOR, name, **viscosities),
            below=LAMINAR_LIMIT,
        ),
        Case(
            "turbulent",
            lambda: calc.apply(friction.TURBULENT_VISCOSITY_FACTOR, name, **viscosities),
        ),
    )
