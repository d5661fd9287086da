"""The parts of the Bell-Delaware method that serve segmental baffles."""

from typing import NamedTuple

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import segmental
from hxdoc.equipment.shell_and_tube.bundle import Bundle
from hxdoc.equipment.shell_and_tube.shell_types import (
    SHELL_PASSES,
    add_up_shell_drop,
    baffles_passed,
)
from hxdoc.methods import bundle, delaware, shell_types
from hxdoc.methods import low_fins as fin_formulas
from hxdoc.methods.sources import TABOREK
from hxdoc.streams.bulk import Bulk
from hxdoc.surfaces import low_fins

END_RATIO = "baffles.end_space_ratio"
CROSSFLOW_ROWS = "baffles.crossflow_rows"
_BYPASS_RATIOS = {"RB": "baffles.bypass_ratio", "rss": "baffles.strip_ratio"}


class Window(NamedTuple):
    """The names of a window's flow area, tubes and rows, which the methods find differently."""

    area: str
    tubes: str
    rows: str


def without_baffles(calc: Calculation) -> None:
    """An X shell has neither windows nor leaks."""
    for each in ("window", "leakage"):
        segmental.neutral(calc, f"shell_side.{each}_factor", 1, "no_baffles")


def bypass_factor(
    calc: Calculation, reynolds: Operand, laminar: Formula, turbulent: Formula, laminar_below: float
) -> None:
    """What the flow round the bundle takes from the film, by a method's own two formulas."""

    def by(formula: Formula) -> Value:
        return calc.apply(formula, "shell_side.bypass_factor", **_BYPASS_RATIOS)

    calc.choose(
        "bypass",
        reynolds,
        Case("laminar", lambda: by(laminar), below=laminar_below),
        Case("turbulent", lambda: by(turbulent)),
    )


def _by_ends(
    calc: Calculation, name: str, equal: Formula, unequal: Formula, **more: Value
) -> Value:
    if "baffles.inlet_space" not in calc:
        return calc.apply(equal, name, x=END_RATIO, **more)
    ratios = {"xi": "baffles.inlet_space_ratio", "xo": "baffles.outlet_space_ratio"}
    return calc.apply(unequal, name, **ratios, **more)


def gradient_and_end_factors(
    calc: Calculation, tubes: Bundle, reynolds: str, opening: Window
) -> None:
    """The film's factors for a laminar temperature gradient and for the end spaces."""
    gradient, ends = "shell_side.gradient_factor", "shell_side.end_space_factor"

    def end_factor(equal: Formula, unequal: Formula) -> Value:
        if tubes.letter == "X":
            return segmental.neutral(calc, ends, 1, "no_baffles")
        return _by_ends(calc, ends, equal, unequal, Nb=baffles_passed(calc))

    def laminar(formula: Formula, **more: Operand) -> Value:
        by_rows = {"F": shell_types.TWO_PASS_GRADIENT, "X": shell_types.ONE_CROSSING_GRADIENT}.get(
            tubes.letter, delaware.CREEPING_GRADIENT
        )
        counts: dict[str, Operand] = {
            "Nc": CROSSFLOW_ROWS,
            "Nw": opening.rows,
            "Nb": baffles_passed(calc),
            "Nsp": SHELL_PASSES,
        }
        rows = {variable: counts[variable] for variable in by_rows.variables}
        creeping = calc.apply(by_rows, "shell_side.creeping_factor", **rows)
        calc.apply(formula, gradient, J=creeping, **more)
        return end_factor(delaware.LAMINAR_END_SPACES, delaware.LAMINAR_UNEQUAL_END_SPACES)

    def turbulent() -> Value:
        calc.found(gradient, 1, measures.NUMBER, "constant", source=TABOREK, sentence="no_gradient")
        return end_factor(delaware.END_SPACES, delaware.UNEQUAL_END_SPACES)

    calc.choose(
        "gradient",
        reynolds,
        Case("creeping", lambda: laminar(delaware.FULL_GRADIENT), delaware.CREEPING_BELOW),
        Case(
            "laminar",
            lambda: laminar(delaware.FADING_GRADIENT, Re=reynolds),
            delaware.LAMINAR_BELOW,
        ),
        Case("turbulent", turbulent),
    )


def pressure_drop(
    calc: Calculation,
    tubes: Bundle,
    bulk: Bulk,
    at_wall: Value | None,
    reynolds: str,
    opening: Window,
) -> None:
    """Gives the shell side's drop, of its crossflow, its windows and its ends."""
    calc.say("text.delaware_drop", source=TABOREK)
    friction = ideal_bank(calc, tubes, calc[reynolds], "friction")
    if low_fins.DIAMETER in calc:
        friction = calc.apply(
            fin_formulas.FRICTION, "shell_side.finned_friction_factor", f0=friction
        )
    viscosity = calc.apply(
        delaware.VISCOSITY_DROP_FACTOR,
        "shell_side.friction_viscosity_factor",
        muw=at_wall or bulk.viscosity,
        mu=bulk.viscosity,
    )
    crossing: dict[str, Operand] = {
        "f": friction,
        "Nc": CROSSFLOW_ROWS,
        "rho": bulk.density,
        "u": "shell_side.velocity",
        "z2": viscosity,
        "z3": "shell_side.bypass_drop_factor",
    }
    if tubes.letter == "X":
        _one_crossing(calc, reynolds, crossing)
        return
    share = "baffles.shell_leakage_share"
    exponent = calc.apply(delaware.LEAKAGE_EXPONENT, "shell_side.leakage_exponent", rs=share)
    leakage = calc.apply(
        delaware.LEAKAGE_DROP_FACTOR,
        "shell_side.leakage_drop_factor",
        rs=share,
        RL="baffles.leakage_ratio",
        x=exponent,
    )
    window = _regime_factors_and_window(calc, bulk, leakage, reynolds, opening)
    parts = {
        "windows": window,
        "between": calc.apply(
            delaware.CROSSFLOW_DROP,
            "shell_side.crossflow_drop",
            Nb=baffles_passed(calc),
            z4=leakage,
            **crossing,
        ),
        "ends": calc.apply(
            delaware.END_DROP,
            "shell_side.end_drop",
            Nw=opening.rows,
            z5="shell_side.end_drop_factor",
            **crossing,
        ),
    }
    add_up_shell_drop(calc, parts)


def _bypass_drop_factor(calc: Calculation, formula: Formula) -> Value:
    return calc.apply(formula, "shell_side.bypass_drop_factor", **_BYPASS_RATIOS)


def _one_crossing(calc: Calculation, reynolds: str, crossing: dict[str, Operand]) -> None:
    calc.choose(
        "shell_drop",
        reynolds,
        Case(
            "laminar",
            lambda: _bypass_drop_factor(calc, delaware.LAMINAR_BYPASS_DROP_FACTOR),
            below=delaware.LAMINAR_BELOW,
        ),
        Case("turbulent", lambda: _bypass_drop_factor(calc, delaware.BYPASS_DROP_FACTOR)),
    )
    drop = calc.apply(shell_types.ONE_CROSSING_DROP, "shell_side.crossings_drop", **crossing)
    add_up_shell_drop(calc, {"crossing": drop})


def ideal_bank(calc: Calculation, tubes: Bundle, reynolds: Value, kind: str) -> Value:
    """Its factor for "heat" or for "friction"."""
    layout, fit = calc["tubes.layout"], f"{kind}_fit"
    caption = message(f"caption.{fit}", angle=layout, reynolds=reynolds, source=TABOREK)
    calc.note_borders(reynolds, delaware.BAND_STARTS)
    with calc.tabulated(fit, caption):
        b1, b2, b3, b4 = (
            calc.found(
                f"shell_side.{fit}.b{number}",
                constant,
                measures.NUMBER,
                "table",
                [layout, reynolds],
                source=TABOREK,
            )
            for number, constant in enumerate(
                delaware.fit(kind, tubes.angle, reynolds.magnitude), 1
            )
        )
    is_heat = kind == "heat"
    name = "shell_side.heat_pitch_exponent" if is_heat else "shell_side.pitch_exponent"
    return calc.apply(
        delaware.COLBURN_FACTOR if is_heat else delaware.IDEAL_FRICTION,
        "shell_side.colburn_factor" if is_heat else "shell_side.ideal_friction_factor",
        b1=b1,
        b2=b2,
        td="tubes.pitch_ratio",
        x=calc.apply(delaware.PITCH_EXPONENT, name, c3=b3, c4=b4, Re=reynolds),
        Re=reynolds,
    )


def _regime_factors_and_window(
    calc: Calculation, bulk: Bulk, leakage: Value, reynolds: str, opening: Window
) -> Value:
    velocity = calc.apply(
        delaware.WINDOW_MEAN_VELOCITY,
        "shell_side.window_mean_velocity",
        m=bulk.mass_flow,
        rho=bulk.density,
        Sm="baffles.crossflow_area",
        Sw=opening.area,
    )
    name = "shell_side.window_drop"
    window: dict[str, Operand] = {
        "Nb": baffles_passed(calc),
        "Nw": opening.rows,
        "rho": bulk.density,
        "uw": velocity,
        "z4": leakage,
    }

    def factors(bypass: Formula, equal: Formula, unequal: Formula) -> None:
        _bypass_drop_factor(calc, bypass)
        _by_ends(calc, "shell_side.end_drop_factor", equal, unequal)

    def laminar() -> Value:
        factors(
            delaware.LAMINAR_BYPASS_DROP_FACTOR,
            delaware.LAMINAR_END_DROP_FACTOR,
            delaware.LAMINAR_UNEQUAL_END_DROP_FACTOR,
        )
        diameter = calc.apply(
            bundle.WINDOW_DIAMETER,
            "baffles.window_diameter",
            Sw=opening.area,
            do="tubes.outer_diameter",
            nw=opening.tubes,
            Ds="shell.inner_diameter",
            theta="baffles.cut_angle",
        )
        return calc.apply(
            delaware.LAMINAR_WINDOW_DROP,
            name,
            mu=bulk.viscosity,
            e=segmental.flow_gap(calc),
            B="baffles.spacing",
            Dw=diameter,
            **window,
        )

    def turbulent() -> Value:
        factors(
            delaware.BYPASS_DROP_FACTOR, delaware.END_DROP_FACTOR, delaware.UNEQUAL_END_DROP_FACTOR
        )
        return calc.apply(delaware.WINDOW_DROP, name, **window)

    return calc.choose(
        "shell_drop",
        reynolds,
        Case("laminar", laminar, below=delaware.LAMINAR_BELOW),
        Case("turbulent", turbulent),
    )
