"""The parts of the Bell-Delaware method that serve segmental baffles."""

from typing import NamedTuple

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import Bundle
from hxdoc.methods import bundle, delaware
from hxdoc.methods.sources import TABOREK
from hxdoc.streams.bulk import Bulk
from hxdoc.surfaces.sides import add_up_drop

BAFFLES, END_RATIO = "baffles.count", "baffles.end_space_ratio"
CROSSFLOW_ROWS = "baffles.crossflow_rows"


class Window(NamedTuple):
    """The names of a window's flow area, tubes and rows, which the methods find differently."""

    area: str
    tubes: str
    rows: str


def gradient_and_end_factors(calc: Calculation, reynolds: str, opening: Window) -> None:
    gradient, ends = "shell_side.gradient_factor", "shell_side.end_space_factor"

    def laminar(formula: Formula, **more: Operand) -> Value:
        creeping = calc.apply(
            delaware.CREEPING_GRADIENT,
            "shell_side.creeping_factor",
            Nc=CROSSFLOW_ROWS,
            Nw=opening.rows,
            Nb=BAFFLES,
        )
        calc.apply(formula, gradient, J=creeping, **more)
        return calc.apply(delaware.LAMINAR_END_SPACES, ends, Nb=BAFFLES, x=END_RATIO)

    def turbulent() -> Value:
        calc.found(gradient, 1, measures.NUMBER, "constant", source=TABOREK, sentence="no_gradient")
        return calc.apply(delaware.END_SPACES, ends, Nb=BAFFLES, x=END_RATIO)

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
    calc.say("text.delaware_drop", source=TABOREK)
    friction = ideal_bank(calc, tubes, calc[reynolds], "friction")
    viscosity = calc.apply(
        delaware.VISCOSITY_DROP_FACTOR,
        "shell_side.friction_viscosity_factor",
        muw=at_wall or bulk.viscosity,
        mu=bulk.viscosity,
    )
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
    crossing: dict[str, Operand] = {
        "f": friction,
        "Nc": CROSSFLOW_ROWS,
        "rho": bulk.density,
        "u": "shell_side.velocity",
        "z2": viscosity,
        "z3": "shell_side.bypass_drop_factor",
    }
    parts = {
        "windows": window,
        "between": calc.apply(
            delaware.CROSSFLOW_DROP, "shell_side.crossflow_drop", Nb=BAFFLES, z4=leakage, **crossing
        ),
        "ends": calc.apply(
            delaware.END_DROP,
            "shell_side.end_drop",
            Nw=opening.rows,
            z5="shell_side.end_drop_factor",
            **crossing,
        ),
    }
    add_up_drop(calc, "shell_side", parts)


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
        "Nb": BAFFLES,
        "Nw": opening.rows,
        "rho": bulk.density,
        "uw": velocity,
        "z4": leakage,
    }

    def factors(bypass: Formula, ends: Formula) -> None:
        calc.apply(
            bypass,
            "shell_side.bypass_drop_factor",
            RB="baffles.bypass_ratio",
            rss="baffles.strip_ratio",
        )
        calc.apply(ends, "shell_side.end_drop_factor", x=END_RATIO)

    def laminar() -> Value:
        factors(delaware.LAMINAR_BYPASS_DROP_FACTOR, delaware.LAMINAR_END_DROP_FACTOR)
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
            e="tubes.gap",
            B="baffles.spacing",
            Dw=diameter,
            **window,
        )

    def turbulent() -> Value:
        factors(delaware.BYPASS_DROP_FACTOR, delaware.END_DROP_FACTOR)
        return calc.apply(delaware.WINDOW_DROP, name, **window)

    return calc.choose(
        "shell_drop",
        reynolds,
        Case("laminar", laminar, below=delaware.LAMINAR_BELOW),
        Case("turbulent", turbulent),
    )
