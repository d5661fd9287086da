"""Checks that a reviewer asks for beside the thermal ones. None proves the strength of a part."""

from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.baffles import SPAN
from hxdoc.equipment.shell_and_tube.bundle import CENTRES, ENCLOSING, SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_types import flow_length
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, bundle, practice, sources, vibration
from hxdoc.properties import materials, standards
from hxdoc.rating.result import Rating
from hxdoc.streams.bulk import end_density, mean_temperature
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.hydraulic_checks import warn_unchecked
from hxdoc.surfaces.transfer import Transfer


def _skip(calc: Calculation, reason: str, *names: str) -> None:
    for name in names:
        if calc.trace:
            calc.trace.skip_check(name, reason)


def check_allowables(calc: Calculation, stream: Stream) -> None:
    """Holds the stream's pressure and warmer end against what its side is built for."""
    name = stream.name
    for check, subject in (("pressure", f"{name}.pressure"), ("temperature", stream.ends[0])):
        allowable = f"{name}.allowable_{check}"
        if allowable not in calc:
            _skip(calc, "not_given", allowable)
        elif subject not in calc:
            _skip(calc, "needs.pressure", allowable)
            warn_unchecked(calc, allowable)
        else:
            calc.check(allowable, subject, at_most=allowable)


def check_span(calc: Calculation, material: str | None) -> None:
    """Holds the longest unsupported span against TEMA's for the tubes' material."""
    if material not in materials.MATERIALS:
        _skip(calc, "needs.tube_material", "span")
        return
    calc.appendix("integrity", "span")
    is_soft = bool(materials.MATERIALS[material].get("soft"))
    limit = standards.longest_span(calc[TUBE].magnitude, is_soft=is_soft)
    calc.found("tubes.longest_span", limit, measures.LENGTH, "table", [TUBE], source=sources.TEMA)
    calc.check("span", SPAN, at_most="tubes.longest_span", severity="warn")


def screen_vibration(
    calc: Calculation, design: ShellAndTube, tubes: Bundle, inside: Stream, outside: Stream
) -> None:
    """The streams carry the flow of one shell."""
    is_gas = outside.state in ("gas", "condensing")
    checks = ["fluid_elastic", "vortex_shedding"]
    if is_gas:
        checks.append("acoustic_resonance")
    if design.is_kettle:
        _skip(calc, "no_crossflow", *checks)
        return
    material = design.tubes.material
    if not materials.knows(calc, "tubes", material, "density", "elastic_modulus"):
        _skip(calc, "needs.tube_material", *checks)
        return
    if np.all(calc["tubes.inner_diameter"].magnitude >= calc[TUBE].magnitude):
        _skip(calc, "needs.tube_wall", *checks)
        return
    if outside.state == "boiling":
        _skip(calc, "not_calculated", *checks)
        return
    calc.appendix("integrity", "vibration")
    # The liquid end of a stream that changes phase makes the heavier, slower tube.
    within = calc.get(f"{inside.name}.density") or end_density(
        calc, inside, "outlet" if inside.is_hot else "inlet"
    )
    around = calc.get(f"{outside.name}.density") or end_density(calc, outside, "inlet")
    if not within or not around:
        _skip(calc, "needs.density", *checks)
        return
    calc.assume("assumption.screening")
    velocity = _pitch_velocity(calc, design, outside, around)
    frequency, mass = _natural_frequency(calc, tubes, material, within, around)
    decrement = vibration.DECREMENT["gas" if is_gas else "liquid"]
    critical = calc.apply(
        vibration.CRITICAL_VELOCITY,
        "vibration.critical_velocity",
        f=frequency,
        m=mass,
        delta=calc.found("vibration.decrement", decrement, measures.NUMBER, "constant"),
        rho=around,
    )
    calc.check("fluid_elastic", velocity, at_most=critical, severity="warn")
    name = "vibration.shedding_frequency"
    shedding = calc.apply(vibration.SHEDDING[tubes.angle], name, u=velocity, t=tubes.pitch)
    most = vibration.LARGEST_FREQUENCY_RATIO
    ratio = calc.apply(basics.RATIO, "vibration.shedding_ratio", a=shedding, b=frequency)
    if not is_gas:
        calc.check("vortex_shedding", ratio, at_most=most, severity="warn")
        return
    state = {"m": mass, "delta": calc["vibration.decrement"], "rho": around, "do": calc[TUBE]}
    damping = calc.apply(vibration.REDUCED_DAMPING, "vibration.reduced_damping", **state)
    is_damped = damping.magnitude > vibration.NO_LOCK_IN_ABOVE
    shed = partial(calc.check, "vortex_shedding", ratio, at_most=most)
    calc.when(is_damped, lambda: shed(severity="note"))
    calc.when(~is_damped, lambda: shed(severity="warn"))
    gas = outside.saturation.vapour if outside.saturation else outside.fluid
    if not gas.knows("speed_of_sound"):
        _skip(calc, "needs.speed_of_sound", "acoustic_resonance")
        return
    coolest = outside.inlet if outside.saturation else outside.ends[1]
    lowest = gas.bounds("speed_of_sound")[0].temperature
    at = Value(coolest, np.maximum(calc[coolest].magnitude, lowest), measures.TEMPERATURE)
    sound = gas.look_up(calc, "speed_of_sound", "vibration.speed_of_sound", at)
    name = "vibration.acoustic_frequency"
    standing = calc.apply(vibration.ACOUSTIC_FREQUENCY, name, c=sound, Ds=SHELL)
    ratio = calc.apply(basics.RATIO, "vibration.acoustic_ratio", a=shedding, b=standing)
    calc.check("acoustic_resonance", ratio, at_most=most, severity="warn")


def _pitch_velocity(
    calc: Calculation, design: ShellAndTube, outside: Stream, density: Value
) -> Value:
    is_rotated, free = design.tubes.angle in (45, 60), "baffles.free_width"
    velocity = calc.get("shell_side.velocity")
    if design.method == "tube-bank":
        velocity = None if is_rotated else calc.get("shell_side.narrowest_velocity")
    # Kern's velocity is the pitch velocity, and that past a disk has no rows to be referred to.
    if velocity and (design.method == "kern" or free not in calc):
        return velocity
    if not velocity:
        between = flow_length(calc)
        area = calc.apply(bundle.CROSSFLOW_AREA, "vibration.flow_area", Lc=between, w=free)
        flow = {"m": calc[outside.flow], "rho": density, "S": area}
        velocity = calc.apply(basics.VELOCITY, "vibration.velocity", **flow)
    if not is_rotated:
        return velocity
    sizes = {"Ds": SHELL, "Dotl": ENCLOSING, "Dctl": CENTRES, "t": "tubes.pitch", "e": "tubes.gap"}
    width = calc.apply(vibration.PITCH_WIDTH, "vibration.pitch_width", **sizes)
    name = "vibration.pitch_velocity"
    return calc.apply(vibration.PITCH_VELOCITY, name, u=velocity, w=free, wp=width)


def _natural_frequency(
    calc: Calculation, tubes: Bundle, material: str | None, within: Value, around: Value
) -> tuple[Value, Value]:
    metal, modulus = (
        materials.look_up(calc, "tubes", material, each) for each in ("density", "elastic_modulus")
    )
    assert metal
    assert modulus
    # Low fins add to a tube's mass, but not to its stiffness.
    whole, root = (calc.get(f"fins.{each}_diameter") or TUBE for each in ("equivalent", "root"))
    bore = "tubes.inner_diameter"
    formula = vibration.CONFINEMENT["triangular" if tubes.is_triangular else "square"]
    confinement = calc.apply(formula, "vibration.confinement", t=tubes.pitch, do=TUBE)
    densities = {"rhow": metal, "rhot": within, "rhos": around}
    mass = calc.apply(
        vibration.MASS, "vibration.mass", x=confinement, do=whole, di=bore, **densities
    )
    moment = calc.apply(vibration.SECOND_MOMENT, "tubes.second_moment", do=root, di=bore)
    name = "vibration.natural_frequency"
    return calc.apply(vibration.NATURAL_FREQUENCY, name, l=SPAN, E=modulus, I=moment, m=mass), mass


def check_expansion(calc: Calculation, design: ShellAndTube, rating: Rating) -> None:
    """Between fixed tubesheets, the tubes and the shell must grow alike."""
    if design.shell.type != "fixed-tubesheet" or design.shell.expansion_joint:
        return
    parts = {"tubes": design.tubes.material, "shell": design.shell.material}
    outside, main = rating.exchange.stream(design.outer), rating.main
    if not all(materials.knows(calc, part, each, "expansion") for part, each in parts.items()):
        _skip(calc, "needs.both_materials", "expansion")
        return
    if not (main and main.faces):
        _skip(calc, "needs.wall_temperature", "expansion")
        return
    calc.appendix("integrity", "expansion")
    of_tubes, of_shell = (materials.look_up(calc, *part, "expansion") for part in parts.items())
    assert of_tubes
    assert of_shell
    metal = _metal_temperature(calc, rating, main)
    at_rest = vibration.ASSEMBLY_TEMPERATURE
    if outside.saturation and not outside.curve:
        around = outside.saturation.temperature
    else:
        around = mean_temperature(calc, outside)
    strain = calc.apply(
        vibration.DIFFERENTIAL_STRAIN,
        "differential_strain",
        at=of_tubes,
        Tt=metal,
        T0=calc.found("assembly_temperature", at_rest, measures.TEMPERATURE, "constant"),
        ash=of_shell,
        Ts=around,
    )
    length = "tubes.exposed_length"
    calc.apply(vibration.DIFFERENTIAL_EXPANSION, "differential_expansion", eps=strain, L=length)
    most = practice.LARGEST_DIFFERENTIAL_STRAIN
    calc.check("expansion", strain, at_least=-most, at_most=most, severity="warn")


def _metal_temperature(calc: Calculation, rating: Rating, main: Transfer) -> Value:
    name, govern = "tubes.metal_temperature", rating.segments_govern
    if rating.metal_temperature is None:
        govern = np.False_
    calc.when(~govern, lambda: main.metal_temperature(calc, name))
    calc.when(
        govern,
        lambda: calc.found(
            name,
            rating.metal_temperature,
            measures.TEMPERATURE,
            "integral",
            [main.coefficient],
            sentence="metal_by_segments",
        ),
    )
    return calc[name]
