"""What the wall does to a liquid's laminar film: it alters the viscosity, and it stirs."""

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.methods import condensation, duct_heat
from hxdoc.streams.bulk import Bulk, near_wall, within_range


def gravity(calc: Calculation) -> Value:
    """The standard value, as a step of the current part."""
    return calc.own("gravity") or calc.found(
        "gravity", condensation.GRAVITY, measures.ACCELERATION, "constant"
    )


def rayleigh(calc: Calculation, side: str, bulk: Bulk, diameter: Value, g: Value) -> Value:
    """From the densities in the bulk and at the assumed wall, as far as the fluid's data go."""
    stream, assumed = near_wall(bulk.stream), calc[f"{side}.assumed_wall_temperature"]
    wall = within_range(calc, stream, assumed, ["density"], f"{side}.buoyancy_temperature")
    return calc.apply(
        duct_heat.RAYLEIGH,
        f"{side}.rayleigh",
        g=g,
        rho=bulk.density,
        rhow=stream.fluid.look_up(calc, "density", f"{side}.wall.density", wall),
        d=diameter,
        nu=bulk.kinematic_viscosity,
        Pr=bulk.prandtl,
    )
