"""How fast the vapour of a stream that changes phase runs through the tubes or the shell."""

from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, bundle, compressible
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import vapour
from hxdoc.surfaces.hydraulic_checks import fastest

_SIDE = "shell_side"


def check(calc: Calculation, design: ShellAndTube, inside: Stream, outside: Stream) -> None:
    """Both streams carry the flow of one shell."""
    vapour.check_in_passes(calc, "tube_side", inside)
    if not (density := vapour.open_section(calc, _SIDE, outside)):
        return
    flow: dict[str, Operand] = {"m": outside.flow, "rho": density}
    area = calc.apply(
        bundle.CROSSFLOW_AREA,
        f"{_SIDE}.vapour.crossflow_area",
        Lc="baffles.end_space",
        w="baffles.free_width",
    )
    velocities = [calc.apply(basics.VELOCITY, f"{_SIDE}.vapour.velocity", S=area, **flow)]
    if window := calc.get("baffles.window_area"):
        name, formula = f"{_SIDE}.vapour.window_velocity", compressible.PAST_FIRST_BAFFLE
        velocities.append(calc.apply(formula, name, Nb="baffles.count", S=window, **flow))
    vapour.check_velocity(calc, _SIDE, outside, fastest(velocities))
