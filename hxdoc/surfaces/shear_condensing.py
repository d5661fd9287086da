"""A vapour that condenses as it flows in a duct, and the vapour's own film in a mixture."""

from collections.abc import Callable

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Value
from hxdoc.methods import basics
from hxdoc.methods import shear_condensation as shear
from hxdoc.surfaces import phase_groups as groups
from hxdoc.surfaces.phase_groups import shared
from hxdoc.surfaces.phases import Passage, Phases


def film(
    calc: Calculation, side: str, phases: Phases, passage: Passage, name: str, method: str
) -> Value:
    """The condensate's film coefficient, by the method of this name in `METHODS`."""
    return METHODS[method](calc, side, phases, passage, name)


def _shah_2009(calc: Calculation, side: str, phases: Phases, passage: Passage, name: str) -> Value:
    calc.assume("assumption.shah_2009")
    if not passage.is_level:
        calc.assume("assumption.condensing_downwards")
    operands = _shear_operands(calc, side, phases, passage)
    earlier = calc.apply(shear.SHEAR_FILM_1979, f"{side}.shah_coefficient", **operands)
    reynolds = groups.reynolds(calc, side, phases, passage, "liquid")
    by_shear = calc.apply(
        shear.SHEAR_FILM,
        f"{side}.shear_coefficient",
        h79=earlier,
        mul=phases["liquid.viscosity"],
        muv=phases["vapour.viscosity"],
        pr=groups.reduced_pressure(calc, side, phases),
        d=passage.diameter,
        G=passage.mass_flux,
        Re=reynolds,
        Pr=groups.prandtl(calc, side, phases, "liquid"),
    )
    by_gravity = calc.apply(
        shear.GRAVITY_FILM,
        f"{side}.gravity_coefficient",
        Re=reynolds,
        x=phases["quality"],
        g=groups.gravity(calc),
        k=phases["liquid.conductivity"],
        mul=phases["liquid.viscosity"],
        **groups.densities(phases),
    )
    velocity, parameter, upper = _flow_pattern(calc, side, phases, passage)
    border = shear.LEVEL_GRAVITY_BORDER if passage.is_level else shear.VERTICAL_GRAVITY_BORDER
    lower = calc.apply(border, f"{side}.gravity_border", Z=parameter)
    bridged = 1 - shear.BRIDGE
    calc.note_borders(velocity, [lower.magnitude / bridged, upper.magnitude * bridged])

    def alone(term: Value) -> Value:
        return calc.apply(basics.same(measures.COEFFICIENT, "one_condensing_term"), name, x=term)

    def both() -> Value:
        terms = {"hI": by_shear, "hNu": by_gravity}
        return calc.apply(shear.BOTH_FILMS, name, Jg=velocity, J1=upper, J3=lower, **terms)

    return calc.choose(
        "shah",
        velocity,
        Case("gravity", lambda: alone(by_gravity), below=lower),
        Case("both", both, below=upper),
        Case("shear", lambda: alone(by_shear)),
    )


def _shah_1979(calc: Calculation, side: str, phases: Phases, passage: Passage, name: str) -> Value:
    calc.assume("assumption.shah_1979")
    operands = _shear_operands(calc, side, phases, passage)
    flow = {"d": passage.diameter, "G": passage.mass_flux}
    coefficient = calc.apply(shear.SHEAR_FILM_1979_ALONE, name, **operands, **flow)
    velocity, _, border = _flow_pattern(calc, side, phases, passage)
    # It errs to the safe side there, and the end of every complete condenser is there.
    calc.check(f"{side}.shear_governs", velocity, at_least=border, severity="note")
    return coefficient


def _shear_operands(
    calc: Calculation, side: str, phases: Phases, passage: Passage
) -> dict[str, Value]:
    return {
        "hlo": groups.whole_flow_film(calc, side, phases, passage, "liquid"),
        "x": phases["quality"],
        "pr": groups.reduced_pressure(calc, side, phases),
    }


def _flow_pattern(
    calc: Calculation, side: str, phases: Phases, passage: Passage
) -> tuple[Value, Value, Value]:
    """The vapour's dimensionless velocity, Shah's parameter, and the border of regime I."""
    quality, reduced = phases["quality"], groups.reduced_pressure(calc, side, phases)
    velocity = shared(
        calc,
        shear.VAPOUR_VELOCITY,
        f"{side}.dimensionless_velocity",
        x=quality,
        G=passage.mass_flux,
        g=groups.gravity(calc),
        d=passage.diameter,
        **groups.densities(phases),
    )
    parameter = shared(calc, shear.SHAH_PARAMETER, f"{side}.shah_parameter", x=quality, pr=reduced)
    border = shear.LEVEL_SHEAR_BORDER if passage.is_level else shear.VERTICAL_SHEAR_BORDER
    return velocity, parameter, shared(calc, border, f"{side}.shear_border", Z=parameter)


# By the name that a design file gives as the method.
METHODS: dict[str, Callable[[Calculation, str, Phases, Passage, str], Value]] = {
    "shah-2009": _shah_2009,
    "shah-1979": _shah_1979,
}


def vapour_film_in_duct(calc: Calculation, side: str, phases: Phases, passage: Passage) -> Value:
    """The film coefficient of the vapour, as if it flowed alone in the whole section."""
    whole = groups.whole_flow_film(calc, side, phases, passage, "vapour")
    name = f"{side}.vapour_coefficient"
    return shared(calc, shear.VAPOUR_ALONE, name, hvo=whole, x=phases["quality"])


def with_vapour_film(
    calc: Calculation,
    side: str,
    phases: Phases,
    condensate_film: Value,
    vapour_film: Value,
    slope: Value,
    name: str,
) -> Value:
    """By Silver, Bell and Ghaly. `slope` is the heat curve's dT/dH, per kg of the whole stream."""
    calc.assume("assumption.silver_bell_ghaly")
    share = shared(
        calc,
        shear.SENSIBLE_SHARE,
        f"{side}.sensible_share",
        x=phases["quality"],
        cp=phases["vapour.specific_heat"],
        slope=slope,
    )
    if phases.knows("boiling_range"):
        span, widest = phases["boiling_range"], shear.WIDEST_CONDENSING_RANGE
        calc.check(f"{side}.condensing_range", span, at_most=widest, severity="note")
    return calc.apply(shear.WITH_VAPOUR_FILM, name, hc=condensate_film, Z=share, hv=vapour_film)
