"""The enlarged shell of a kettle: its length, its mass and what it holds."""

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import COUNT, SHELL, TUBE
from hxdoc.equipment.shell_and_tube.kettle import (
    CONE,
    CYLINDER,
    DIAMETER,
    LEVEL,
    NECK,
    OVERFLOW,
    WEIR,
)
from hxdoc.methods import kettle

WALL, OUTSIDE, POOL_AREA = "kettle.wall", "kettle.outer_diameter", "kettle.pool_area"
_SHAPE: dict[str, Operand] = {"Ds": SHELL, "D": DIAMETER, "ln": NECK, "lc": CONE, "Lk": CYLINDER}


def overall_length(calc: Calculation, front: str) -> None:
    """Of a kettle with a weir. `front` is the letter of its head."""
    head = {"Do": "shell.outer_diameter"} if front == "B" else {"sc": "heads.plate_thickness"}
    body = {"lf": "heads.front_length", "xw": WEIR, "lo": OVERFLOW, "Dk": OUTSIDE}
    calc.apply(kettle.overall_length(front), "overall_length", **head, **body)


def hold_up(calc: Calculation, *, has_weir: bool) -> None:
    """The volume of the shell, and that of the pool round the tubes."""
    calc.appendix("construction", "kettle_hold_up")
    formula = kettle.SHELL_VOLUME if has_weir else kettle.SHELL_VOLUME_WITH_TWO_CONES
    calc.apply(formula, "kettle.volume", **_SHAPE)
    angle = calc.apply(kettle.PORT_ANGLE, "kettle.port_angle", H=LEVEL, Ds=SHELL)
    port = calc.apply(kettle.DOME_AREA, "kettle.port_area", D=SHELL, theta=angle)
    angle = calc.apply(kettle.CONE_ANGLE, "kettle.cone_angle", H=LEVEL, D=DIAMETER, Ds=SHELL)
    pool: dict[str, Operand] = {
        "Sp": port,
        "Sc": calc.apply(kettle.CONE_AREA, "kettle.cone_area", D=DIAMETER, Ds=SHELL, theta=angle),
        "Sl": calc.apply(kettle.POOL_AREA, POOL_AREA, D=DIAMETER, Sv="kettle.vapour_area"),
    }
    pool |= {"ln": NECK, "lc": CONE, "Lk": CYLINDER}
    pool |= {"n": COUNT, "do": TUBE, "L": "tubes.exposed_length"}
    if has_weir:
        calc.apply(kettle.HOLD_UP, "kettle.hold_up", lo=OVERFLOW, **pool)
    else:
        calc.apply(kettle.HOLD_UP_WITH_TWO_CONES, "kettle.hold_up", **pool)


def shell_mass(calc: Calculation, rho: Value, *, has_weir: bool) -> Value:
    """With its neck and its cone, and with its dished end if it has a weir."""
    walls: dict[str, Operand] = {"rho": rho, "s": "shell.wall", "sk": WALL, **_SHAPE}
    if has_weir:
        return calc.apply(kettle.SHELL_MASS, "mass.shell", Do=OUTSIDE, **walls)
    return calc.apply(kettle.SHELL_MASS_WITH_TWO_CONES, "mass.shell", **walls)
