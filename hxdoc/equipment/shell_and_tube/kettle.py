"""The K shell: the level of its pool, and the bore that leaves its vapour room to shed its drops.

The bottom of the enlarged shell is level with that of the port, and heights count from there.
"""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.equipment.shell_and_tube.bundle import ENCLOSING, SHELL, Bundle
from hxdoc.equipment.shell_and_tube.shell_types import in_one_shell
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, kettle, sources
from hxdoc.properties import standards
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.saturation import saturated
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.vapour import is_known

DIAMETER, LEVEL, HEIGHT = "kettle.diameter", "kettle.level", "kettle.vapour_height"
NECK, CONE, CYLINDER = "kettle.neck_length", "kettle.cone_length", "kettle.cylinder_length"
WEIR, OVERFLOW = "kettle.weir_position", "kettle.overflow_length"
_EXPOSED, _VOLUME, _VELOCITY = "tubes.exposed_length", "kettle.vapour_volume", "kettle.velocity"
_WIDER_BORES = [bore / 10 for bore in range(32, 51, 2)]  # m, beyond those that hold a bundle


@dataclass(frozen=True)
class Pool:
    """The saturated phases at its surface. What the fluid's data lack is None."""

    liquid_density: Value | None
    vapour_density: Value | None
    surface_tension: Value | None


@dataclass(frozen=True)
class Outflow:
    """What leaves one kettle."""

    vapour: Value
    pool: Pool


def look_up_pool(calc: Calculation, stream: Stream) -> Pool:
    """All that a kettle needs to know of its fluid."""
    state = stream.saturation
    assert state

    def look_up(fluid: Fluid, quantity: str, name: str) -> Value | None:
        if not is_known(fluid, quantity, state.temperature):
            return None
        return saturated(calc, state, fluid, quantity, f"kettle.{name}")

    with calc.tabulated("kettle.properties", message("caption.kettle.properties")):
        return Pool(
            look_up(state.liquid, "density", "liquid_density"),
            look_up(state.vapour, "density", "vapour_density"),
            look_up(state.liquid, "surface_tension", "surface_tension"),
        )


def set_level(calc: Calculation, stream: Stream) -> None:
    """Gives `kettle.level`, which depends on neither the flows nor the kettle's bore."""
    if "superheating" in stream.zones and f"{stream.name}.equilibrium_quality" in calc:
        cause = "the kettle would boil off more than its feed, so that its tubes would run dry"
        fix = "raise the feed; or give outlet_quality and leave out the feed, so that it is found"
        raise DesignError(Problem(cause, fix, stream.flow))
    if "superheating" in stream.zones:
        cause = "the tubes of a kettle lie under the liquid, and cannot superheat its vapour"
        fix = "leave the outlet out, and superheat the vapour in another exchanger"
        raise DesignError(Problem(cause, fix, stream.outlet))
    calc.section("geometry", "kettle_level")
    top = calc.apply(kettle.BUNDLE_TOP, "kettle.bundle_top", Ds=SHELL, Dotl=ENCLOSING)
    if LEVEL not in calc:
        cover = calc.found("kettle.cover", kettle.USUAL_COVER, measures.LENGTH, "constant")
        calc.apply(kettle.LEVEL, LEVEL, Hb=top, c=cover)
    calc.require(
        calc[LEVEL].magnitude >= top.magnitude - 1e-9,
        LEVEL,
        lambda: (
            f"a level of {calc[LEVEL]} leaves tubes dry, since the bundle reaches {top} above "
            "the bottom of the shell",
            "raise it, or leave it out",
        ),
    )


def size_vapour_space(
    calc: Calculation, design: ShellAndTube, tubes: Bundle, stream: Stream
) -> Outflow:
    """Chooses or checks the bore."""
    calc.section("kettle", "kettle_load")
    stream = in_one_shell(calc, stream)
    name = "kettle.vapour_flow"
    if quality := calc.get(f"{stream.name}.outlet_quality"):
        vapour = calc.apply(kettle.VAPOUR_FLOW, name, x=quality, m=stream.flow)
    else:
        vapour = calc.apply(basics.same(measures.MASS_FLOW, "all_vapour"), name, x=stream.flow)
    outflow = Outflow(vapour, look_up_pool(calc, stream))
    needed, highest = _limits(calc, outflow)

    calc.section("kettle", "kettle_bore")
    least = calc.found(
        "kettle.least_height",
        kettle.LEAST_VAPOUR_HEIGHT,
        measures.LENGTH,
        "constant",
        source=sources.WOLVERINE_II,
    )
    if DIAMETER not in calc:
        _choose_bore(calc, design, outflow, needed, highest)
    for inner, what in ((SHELL, "port"), (LEVEL, "liquid level")):
        _require_wider(calc, calc[inner], what)
    _vapour_space(calc, design, outflow)
    share = calc.apply(basics.RATIO, "kettle.bundle_share", a=ENCLOSING, b=DIAMETER)
    calc.check("kettle.bundle_share", share, at_most=kettle.USUAL_BUNDLE_SHARE, severity="note")
    calc.check(HEIGHT, HEIGHT, at_least=least, severity="warn")
    if needed:
        calc.check(_VOLUME, _VOLUME, at_least=needed, severity="warn")
    if highest:
        calc.check(_VELOCITY, _VELOCITY, at_most=highest, severity="warn")
    _draw(calc, design, tubes)
    return outflow


def _limits(calc: Calculation, outflow: Outflow) -> tuple[Value | None, Value | None]:
    """The least volume of the vapour space, and the highest velocity at the surface."""
    pool, needed = outflow.pool, None
    if not (pool.liquid_density and pool.vapour_density):
        calc.warn("kettle.unsized", outflow.vapour)
        if calc.trace:
            for name in (_VOLUME, _VELOCITY):
                calc.trace.skip_check(name, "needs.both_densities")
        return None, None
    densities = {"rhol": pool.liquid_density, "rhov": pool.vapour_density}
    calc.require(
        pool.vapour_density.magnitude < pool.liquid_density.magnitude,
        pool.vapour_density.name,
        lambda: (
            f"a vapour of {pool.vapour_density} would not rise from a liquid of "
            f"{pool.liquid_density}",
            "check both densities",
        ),
    )
    if pool.surface_tension:
        unit = calc.found("kettle.unit_volume", 1, measures.VOLUME, "constant")
        load = {"mv": outflow.vapour, "sigma": pool.surface_tension, "V0": unit}
        needed = calc.apply(kettle.NEEDED_VOLUME, "kettle.needed_volume", **load, **densities)
    factor = calc.found(
        "kettle.velocity_factor", kettle.SETTLING_VELOCITY, measures.VELOCITY, "constant"
    )
    highest = calc.apply(kettle.HIGHEST_VELOCITY, "kettle.highest_velocity", K=factor, **densities)
    if not needed:
        calc.note("kettle.by_velocity", highest)
        if calc.trace:
            calc.trace.skip_check(_VOLUME, "needs.surface_tension")
    return needed, highest


def _choose_bore(
    calc: Calculation,
    design: ShellAndTube,
    outflow: Outflow,
    needed: Value | None,
    highest: Value | None,
) -> None:
    """Tries every standard bore at once, and takes the smallest that meets all limits."""
    sizes = {"Dotl": ENCLOSING, "H": LEVEL, "Hmin": "kettle.least_height"}
    least = calc.apply(kettle.LEAST_DIAMETER, "kettle.least_diameter", **sizes)
    bores = np.array(standards.shell_bores(design.shell.standard) + _WIDER_BORES)
    tried = bores.reshape(-1, *[1] * len(calc.shape))
    trial = calc.trial()
    trial.found(DIAMETER, tried, measures.LENGTH, "table")
    _vapour_space(trial, design, outflow)
    will_do: Magnitude = (tried >= least.magnitude) & (tried > calc[SHELL].magnitude)
    if needed:
        will_do = will_do & (trial[_VOLUME].magnitude >= needed.magnitude)
    if highest:
        will_do = will_do & (trial[_VELOCITY].magnitude <= highest.magnitude)
    cause = f"no kettle of up to {bores[-1]:g} m leaves this vapour enough room"
    fix = "use longer tubes or shells in parallel, or give the diameter"
    calc.require(will_do.any(axis=0), DIAMETER, lambda: (cause, fix))
    limits = [each for each in (least, needed, highest) if each]
    calc.found(DIAMETER, bores[will_do.argmax(axis=0)], measures.LENGTH, "table", limits)


def _require_wider(calc: Calculation, inner: Value, what: str) -> None:
    calc.require(
        calc[DIAMETER].magnitude > inner.magnitude,
        DIAMETER,
        lambda: (
            f"a kettle of {calc[DIAMETER]} does not reach above its {what} of {inner}",
            "enlarge it, or leave it out",
        ),
    )


def _vapour_space(calc: Calculation, design: ShellAndTube, outflow: Outflow) -> None:
    calc.apply(kettle.NECK, NECK, Ds=SHELL, L=_EXPOSED)
    cone = kettle.CONE if design.has_weir else kettle.ONE_OF_TWO_CONES
    calc.apply(cone, CONE, D=DIAMETER, Ds=SHELL, L=_EXPOSED)
    if design.has_weir:
        calc.apply(kettle.WEIR_POSITION, WEIR, L="tubes.length", Ds=SHELL)
        if OVERFLOW not in calc:
            calc.apply(kettle.OVERFLOW, OVERFLOW, D=DIAMETER)
        behind = {"xw": WEIR, "lo": OVERFLOW, "Lts": "shell.tubesheet"}
        calc.apply(kettle.CYLINDER, CYLINDER, ln=NECK, lc=CONE, **behind)
    else:
        calc.apply(kettle.CYLINDER_BETWEEN_CONES, CYLINDER, L=_EXPOSED, ln=NECK, lc=CONE)

    calc.section("kettle", "kettle_space")
    height = calc.apply(basics.LENGTH_DIFFERENCE, HEIGHT, a=DIAMETER, b=LEVEL)
    angle = calc.apply(kettle.DOME_ANGLE, "kettle.vapour_angle", Hv=height, D=DIAMETER)
    area = calc.apply(kettle.DOME_AREA, "kettle.vapour_area", D=DIAMETER, theta=angle)
    length = calc.apply(kettle.DOME_LENGTH, "kettle.vapour_length", Lx=_EXPOSED, Lk=CYLINDER)
    calc.apply(kettle.DOME_VOLUME, _VOLUME, S=area, L=length)
    if outflow.pool.vapour_density and outflow.pool.liquid_density:
        width = calc.apply(kettle.SURFACE_WIDTH, "kettle.surface_width", Hv=height, D=DIAMETER)
        flow: dict[str, Operand] = {"mv": outflow.vapour, "rhov": outflow.pool.vapour_density}
        calc.apply(kettle.SURFACE_VELOCITY, _VELOCITY, L=length, w=width, **flow)


def _draw(calc: Calculation, design: ShellAndTube, tubes: Bundle) -> None:
    if not calc.trace:
        return
    names = {
        "diameter": DIAMETER,
        "level": LEVEL,
        "port": SHELL,
        "bundle_diameter": ENCLOSING,
        "tube_diameter": "tubes.outer_diameter",
        "length": _EXPOSED,
        "tubesheet": "shell.tubesheet",
        "spacing": "baffles.spacing",
        "count": "baffles.count",
        "neck": NECK,
        "cone": CONE,
        "cylinder": CYLINDER,
    }
    if design.has_weir:
        names["overflow"] = OVERFLOW
    calc.say("text.drawing.kettle")
    calc.trace.figure(
        "layout",
        "kettle",
        message("caption.layout.kettle"),
        centres=tubes.layout.rounded_centres(),
        lanes=[list(lane) for lane in tubes.layout.lanes],
        has_u_tubes=design.has_u_tubes,
        **figure_sizes(calc, names),
    )
