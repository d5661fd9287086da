"""A stream in a tube or another duct: its film coefficient and its friction factor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.value import Value
from hxdoc.methods import basics, duct_heat, friction, sources
from hxdoc.methods.duct_heat import LAMINAR_LIMIT, TURBULENT_LIMIT
from hxdoc.streams.bulk import Bulk
from hxdoc.surfaces.laminar import gravity, rayleigh

FRICTION_LAWS = ("churchill", "kern")
# hxdoc's own threshold, above which the report says that a film rests on free convection.
_NOTABLE_FREE_CONVECTION = 1.25


@dataclass(frozen=True)
class Duct:
    """`side` is the prefix of its results and `diameter` its hydraulic diameter.

    An annulus or a rectangle has the `ratio` of its smaller size to its larger, and takes its own
    heat transfer forms if `shaped_film` is set. `heated` is the duct on another diameter, for a
    method that forms its Nusselt number with that. Free convection counts in a round tube that
    `is_level`.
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
    is_level: bool = False

    @property
    def feels_wall(self) -> bool:
        """Whether it is a round tube whose liquid, in any candidate, is not fully turbulent."""
        is_slow = bool(np.any(self.reynolds.magnitude < TURBULENT_LIMIT))
        return is_slow and self.shape == "round" and not self.bulk.stream.fluid.is_gas


def flow_in_duct(
    calc: Calculation, side: str, bulk: Bulk, area: Value, diameter: Value, length: Operand
) -> Duct:
    """Gives the velocity, the Reynolds number and the length over the diameter."""
    u = calc.apply(basics.VELOCITY, f"{side}.velocity", m=bulk.mass_flow, rho=bulk.density, S=area)
    nu = bulk.kinematic_viscosity
    reynolds = calc.apply(basics.REYNOLDS, f"{side}.reynolds", u=u, d=diameter, nu=nu)
    slenderness = calc.apply(basics.RATIO, f"{side}.length_ratio", a=length, b=diameter)
    return Duct(side, bulk, diameter, u, reynolds, slenderness)


def film_coefficient(calc: Calculation, duct: Duct, method: str) -> Value:
    """By the correlation of this name in `CORRELATIONS`."""
    own, name = duct.heated or duct, f"{duct.side}.film_coefficient"
    film = {"Nu": CORRELATIONS[method].nusselt(calc, own), "k": duct.bulk.conductivity}
    if method == "sieder-tate" and (least := _developed(calc, duct)):
        sizes = {"d": own.diameter, "dh": duct.diameter}
        return calc.apply(duct_heat.AT_LEAST_DEVELOPED, name, Nu0=least, **film, **sizes)
    return calc.apply(basics.FILM_COEFFICIENT, name, d=own.diameter, **film)


def _developed(calc: Calculation, duct: Duct) -> Value | None:
    """Sieder and Tate's floor of 3.66 is a round tube's; another shape has its own."""
    if not np.any(duct.reynolds.magnitude < TURBULENT_LIMIT):
        return None
    name = f"{duct.side}.developed_nusselt"
    if duct.shaped_film:
        is_annulus = duct.shape == "annulus"
        formula = duct_heat.DEVELOPED_ANNULUS if is_annulus else duct_heat.DEVELOPED_RECTANGLE
        return calc.apply(formula, name, a=duct.ratio)
    if duct.heated:
        number = duct_heat.DEVELOPED_LAMINAR_NUSSELT
        return calc.found(name, number, measures.NUMBER, "constant", sentence="developed_round")
    return None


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


def _forced_laminar(calc: Calculation, duct: Duct, name: str, reynolds: Value) -> Value:
    shape = duct.shape if duct.shaped_film else "round"
    if shape == "rectangle":
        return calc.apply(duct_heat.RECTANGLE_LAMINAR, name, a=duct.ratio, Re=reynolds)
    graetz = _graetz(calc, duct, reynolds)
    if shape == "annulus":
        return calc.apply(duct_heat.ANNULUS_LAMINAR, name, a=duct.ratio, Gz=graetz, Re=reynolds)
    return calc.apply(duct_heat.HAUSEN_LAMINAR, name, Gz=graetz, Re=reynolds)


def _laminar(calc: Calculation, duct: Duct, name: str, reynolds: Value, g: Value | None) -> Value:
    """A liquid's in a tube takes the wall's viscosity, and with gravity `g` free convection."""
    side = duct.side
    if not duct.feels_wall:
        return _forced_laminar(calc, duct, name, reynolds)
    forced = _forced_laminar(calc, duct, f"{side}.forced_nusselt", reynolds)
    factor = f"{side}.wall_viscosity_factor"
    if not g:
        return calc.apply(duct_heat.LAMINAR_AT_WALL, name, Nu0=forced, phi=factor)
    calc.assume("assumption.level_tubes")
    mixed = calc.apply(
        duct_heat.MIXED_CONVECTION,
        f"{side}.mixed_nusselt",
        Ra=rayleigh(calc, side, duct.bulk, duct.diameter, g),
        Gz=f"{side}.graetz",
        Ld=duct.slenderness,
    )
    is_notable = mixed.magnitude > _NOTABLE_FREE_CONVECTION * forced.magnitude
    calc.when(
        is_notable & (duct.reynolds.magnitude < LAMINAR_LIMIT),
        lambda: calc.note(f"{side}.free_convection", mixed, mixed=mixed, forced=forced),
    )
    return calc.apply(duct_heat.MIXED_AT_WALL, name, Nu0=forced, Num=mixed, phi=factor)


def _gnielinski(calc: Calculation, duct: Duct) -> Value:
    side, prandtl = duct.side, duct.bulk.prandtl
    nusselt = f"{side}.nusselt"
    shape = duct.shape if duct.shaped_film else "round"
    is_stirred = (
        duct.is_level and duct.feels_wall and not duct.bulk.stream.fluid.constant("density")
    )
    g = gravity(calc) if is_stirred else None

    def laminar(name: str, reynolds: Value) -> Value:
        return _laminar(calc, duct, name, reynolds, g)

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
    """One that `needs_wall` finds the side's `wall_viscosity_factor` worked out.

    One whose `laminar_needs_wall` finds it so in a duct that `feels_wall`.
    """

    nusselt: Callable[[Calculation, Duct], Value]
    needs_wall: bool = False
    laminar_needs_wall: bool = False


# By the name that a design file gives as `method`.
CORRELATIONS = {
    "gnielinski": Correlation(_gnielinski, laminar_needs_wall=True),
    "dittus-boelter": Correlation(_dittus_boelter),
    "sieder-tate": Correlation(_sieder_tate, needs_wall=True),
}


def _churchill_terms(
    calc: Calculation, side: str, reynolds: Value, diameter: Value, roughness: Operand
) -> dict[str, Value]:
    relative = calc.apply(basics.RATIO, f"{side}.relative_roughness", a=roughness, b=diameter)
    a = calc.apply(friction.CHURCHILL_TURBULENT, f"{side}.churchill_a", Re=reynolds, rr=relative)
    b = calc.apply(friction.CHURCHILL_TRANSITION, f"{side}.churchill_b", Re=reynolds)
    return {"Re": reynolds, "A": a, "B": b, "rr": relative}


def churchill_factor(
    calc: Calculation, prefix: str, reynolds: Value, diameter: Value, roughness: Operand
) -> Value:
    """Darcy's factor in a round tube, with its steps under `prefix`."""
    terms = _churchill_terms(calc, prefix, reynolds, diameter, roughness)
    return calc.apply(friction.CHURCHILL, f"{prefix}.friction_factor", **terms)


def friction_factor(calc: Calculation, duct: Duct, roughness: Operand, law: str | None) -> Value:
    """Darcy's factor, by Churchill unless the `law` is Kern's."""
    side, reynolds = duct.side, duct.reynolds
    name = f"{side}.friction_factor"
    if law == "kern":
        return calc.apply(friction.KERN_FRICTION, name, Re=reynolds)
    terms = _churchill_terms(calc, side, reynolds, duct.diameter, roughness)

    def churchill(name: str) -> Value:
        return calc.apply(friction.CHURCHILL, name, **terms)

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
    """What the viscosity at the wall does to the friction."""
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
