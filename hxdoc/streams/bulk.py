"""A stream of an exchanger, and its properties in the bulk and at the wall."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.limits import Limits
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError
from hxdoc.methods import balance, basics, changing_phase
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.brine import Brine
from hxdoc.properties.library_fluid import each_state
from hxdoc.properties.pure import ATMOSPHERE, lowest_boiling
from hxdoc.properties.saturation import saturated
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.properties.unpressurised import UnpressurisedLiquid
from hxdoc.streams.stream import Stream

FLOW_PROPERTIES = ("density", "specific_heat", "viscosity", "conductivity")
FRICTION_PROPERTIES = ("density", "viscosity")


@dataclass(frozen=True)
class Bulk:
    """A stream with those properties at its mean temperature that the calculation uses."""

    stream: Stream
    properties: Mapping[str, Value]

    @property
    def mass_flow(self) -> str:
        return self.stream.flow

    @property
    def density(self) -> Value:
        return self.properties["density"]

    @property
    def viscosity(self) -> Value:
        return self.properties["viscosity"]

    @property
    def conductivity(self) -> Value:
        return self.properties["conductivity"]

    @property
    def kinematic_viscosity(self) -> Value:
        return self.properties["kinematic_viscosity"]

    @property
    def prandtl(self) -> Value:
        return self.properties["prandtl"]


def mean_temperature(calc: Calculation, stream: Stream) -> Value:
    """Midway between its two ends, worked once in each part."""
    if stream.inlet == stream.outlet:
        return calc[stream.inlet]
    name = f"{stream.name}.mean_temperature"
    return calc.own(name) or calc.apply(
        balance.MEAN_TEMPERATURE, name, Ta=stream.inlet, Tb=stream.outlet
    )


def bulk_properties(calc: Calculation, stream: Stream) -> Bulk:
    """Looked up once. A given film coefficient leaves only friction to need properties."""

    def steps() -> Bulk:
        name = stream.name
        quantities = FRICTION_PROPERTIES if stream.film else FLOW_PROPERTIES
        mean = mean_temperature(calc, stream)
        if stream.is_segment:
            mean = within_range(calc, stream, mean, quantities, f"{name}.limited_temperature")
        found = properties_in_full(calc, stream, mean, quantities)
        mu = found["viscosity"]
        found["kinematic_viscosity"] = calc.apply(
            basics.KINEMATIC_VISCOSITY, f"{name}.kinematic_viscosity", mu=mu, rho=found["density"]
        )
        if not stream.film:
            cp, k = found["specific_heat"], found["conductivity"]
            found["prandtl"] = calc.apply(basics.PRANDTL, f"{name}.prandtl", cp=cp, mu=mu, k=k)
        return Bulk(stream, found)

    return calc.once(f"{stream.place}.bulk", steps)


def properties_in_full(
    calc: Calculation, stream: Stream, temperature: Value, quantities: Sequence[str]
) -> dict[str, Value]:
    """The stream's own properties. A report shows a mixture's rules here, and nowhere else."""
    found = {}
    if calc.trace and not stream.is_segment and not stream.fluid.lacking(quantities):
        found = stream.fluid.work_out(calc, temperature, quantities)
    left = [each for each in quantities if each not in found]
    values = look_up(calc, stream, stream.name, temperature, left)
    return found | dict(zip(left, values, strict=True))


def end_quality(calc: Calculation, stream: Stream, end: str) -> Magnitude:
    """The vapour's share at the "inlet" or the "outlet" of a stream that changes phase."""
    stated = calc.get(f"{stream.name}.{end}_quality")
    return stated.magnitude if stated else np.float64((end == "inlet") == stream.is_hot)


def end_density(calc: Calculation, stream: Stream, end: str) -> Value | None:
    """At the "inlet" or the "outlet"; None if the design file's properties lack it."""
    name = f"{stream.name}.{end}_density"
    if name in calc:
        return calc[name]
    if not stream.saturation:
        at = calc[f"{stream.name}.{end}" if stream.is_segment else getattr(stream, end)]
        return (
            stream.fluid.look_up(calc, "density", name, at)
            if stream.fluid.knows("density")
            else None
        )
    quality = end_quality(calc, stream, end)
    if np.all(quality == 1) or np.all(quality == 0):
        phase = "vapour" if np.all(quality) else "liquid"
        density = at_end(calc, stream, end, phase, "density", name)
        if density and calc.trace:  # at saturation both phases have the same arguments
            calc.trace.qualify(density.name, f"of_the_{phase}")
        return density
    liquid, vapour = (phase_density(calc, stream, end, phase) for phase in ("liquid", "vapour"))
    if not (liquid and vapour):
        return None
    share = f"{stream.name}.{end}_quality"
    return calc.apply(changing_phase.MIXED_DENSITY, name, x=share, rhol=liquid, rhov=vapour)


def phase_density(calc: Calculation, stream: Stream, end: str, phase: str) -> Value | None:
    """Of the "liquid" or the "vapour" alone, at an end that has both."""
    name = f"{stream.name}.{end}_{phase}_density"
    return calc.get(name) or at_end(calc, stream, end, phase, "density", name)


def at_end(
    calc: Calculation, stream: Stream, end: str, phase: str, quantity: str, name: str
) -> Value | None:
    """A property of one phase at an end of a stream that changes phase, if it is known."""
    state = stream.saturation
    assert state
    fluid, temperature = state.phase(phase), calc[f"{stream.name}.{end}"]
    if not fluid.knows(quantity):
        return None
    is_saturated = np.all(np.abs(temperature.magnitude - state.temperature.magnitude) < 0.5)
    if state.is_mixture or (
        is_saturated and (stream.is_pool or getattr(stream, end) != temperature.name)
    ):
        return saturated(calc, state, fluid, quantity, name, temperature)
    return fluid.look_up(calc, quantity, name, temperature)


def flow_is_described(stream: Stream) -> bool:
    """Whether its velocity and friction are worked out: a given film may spare the properties."""
    if stream.saturation:
        return False
    return not stream.film or all(map(stream.fluid.knows, FRICTION_PROPERTIES))


def look_up(
    calc: Calculation, stream: Stream, prefix: str, temperature: Value, quantities: Sequence[str]
) -> list[Value]:
    """Properties at one state, printed as one table."""
    fluid = stream.fluid
    if problems := fluid.lacking(quantities):
        raise DesignError(problems)
    constants = [constant for each in quantities if (constant := fluid.constant(each))]
    if len(constants) == len(quantities):
        return constants
    pressure = getattr(fluid, "state_pressure", None)
    caption = message(
        f"caption.{prefix}.properties",
        fluid=fluid.describe(),
        state=message(
            "text.state_with_pressure" if pressure else "text.state",
            temperature=temperature,
            pressure=pressure,
        ),
    )
    with calc.tabulated(f"{prefix}.properties", caption):
        return [fluid.look_up(calc, each, f"{prefix}.{each}", temperature) for each in quantities]


def wall_properties(
    calc: Calculation, stream: Stream, side: str, quantities: Sequence[str]
) -> list[Value]:
    """Properties at the assumed wall temperature, or at the end of the fluid's range before it."""
    assumed, name = calc[f"{side}.assumed_wall_temperature"], f"{side}.limited_wall_temperature"
    stream = near_wall(stream)
    wall = within_range(calc, stream, assumed, quantities, name)
    return look_up(calc, stream, f"{side}.wall", wall, quantities)


def near_wall(stream: Stream) -> Stream:
    """The stream with its data reaching as far as they may at a wall."""
    return replace(stream, fluid=stream.fluid.near_wall())


def within_range(
    calc: Calculation, stream: Stream, temperature: Value, quantities: Sequence[str], name: str
) -> Value:
    """The temperature itself, or where the data end before it, that end as the step `name`."""
    limited = np.clip(temperature.magnitude, *temperature_range(stream, quantities))
    if np.any(limited != temperature.magnitude):
        return calc.found(name, limited, measures.TEMPERATURE, "look-up", [temperature])
    return temperature


def temperature_range(stream: Stream, quantities: Sequence[str]) -> tuple[Magnitude, Magnitude]:
    """The lowest and the highest temperature at which its fluid has all of these properties."""
    lowest, highest = np.float64(0), np.float64(np.inf)
    for quantity in quantities:
        lower, upper = stream.fluid.bounds(quantity)
        lowest, highest = np.fmax(lowest, lower.temperature), np.fmin(highest, upper.temperature)
    return lowest, highest


def wall_limits(stream: Stream, quantities: Sequence[str] = FLOW_PROPERTIES) -> Limits | None:
    """The end of the fluid's phase or data on the side towards the other stream, if it has one."""
    return _limits_at_risk(near_wall(stream), quantities)


def check_wall(calc: Calculation, stream: Stream, name: str, wall: Value) -> None:
    """Warns of a wall beyond the fluid's phase or data."""
    if isinstance(stream.fluid, UnpressurisedLiquid):
        stream.fluid.require_no_boiling(calc, wall)
    if limits := wall_limits(stream):
        if stream.fluid.holds_water and stream.is_hot:
            name = f"{stream.name}.dry_wall"
        calc.check(name, wall, at_least=limits.at_least, at_most=limits.at_most, severity="warn")


def state_laws_for_walls(calc: Calculation, stream: Stream, walls: Magnitude) -> None:
    """The segments' walls may lie beyond a table even where the mean wall does not."""
    fluid = stream.fluid
    if isinstance(fluid, TabulatedFluid) and fluid.leaves_its_rows(walls, "viscosity"):
        fluid.state_laws(calc)


def _limits_at_risk(stream: Stream, quantities: Sequence[str]) -> Limits | None:
    lowest, highest = temperature_range(stream, quantities)
    if stream.is_hot:
        return Limits(at_least=lowest) if np.all(lowest > 0) else None
    return (
        Limits(at_most=highest) if np.all(np.isfinite(highest)) and not stream.saturation else None
    )


def check_in_range(
    calc: Calculation, stream: Stream, name: str, quantities: Sequence[str] = ("enthalpy",)
) -> None:
    """Warn if the temperature `name` is beyond the fluid's phase or data, on the side at risk."""
    if isinstance(stream.fluid, UnpressurisedLiquid):
        stream.fluid.require_no_boiling(calc, calc[name])
        stream = near_wall(stream)
    if limits := _limits_at_risk(stream, quantities):
        calc.check(name, name, at_least=limits.at_least, at_most=limits.at_most, severity="warn")


def check_data_at_ends(calc: Calculation, stream: Stream, ends: Sequence[str] = ()) -> None:
    """Warns if even the extension of a table stops short: the segments then keep its last value."""
    if not isinstance(stream.fluid, TabulatedFluid):
        return
    quantities = FRICTION_PROPERTIES if stream.film else FLOW_PROPERTIES
    lowest, highest = temperature_range(stream, quantities)
    warmer, cooler = ends or stream.ends
    for name, end, limits in (
        ("below_data", cooler, Limits(at_least=lowest)),
        ("above_data", warmer, Limits(at_most=highest)),
    ):
        warn = partial(
            calc.check, f"{stream.name}.{name}", end, severity="warn", **limits._asdict()
        )
        is_beyond = limits.missed_by(calc[end].magnitude)
        calc.when(is_beyond, warn)
        calc.when(~is_beyond, partial(stream.fluid.tell_of_extension, calc, calc[end], quantities))
        if np.any(is_beyond):
            stream.fluid.state_laws(calc)


def check_brine(calc: Calculation, stream: Stream, warmest: str) -> None:
    """CoolProp's brines know no boiling. Without a pressure, the atmosphere's is assumed."""
    fluid = stream.fluid
    if not isinstance(fluid, Brine):
        return
    pressure = fluid.pressure.magnitude if fluid.pressure else ATMOSPHERE
    boiling = each_state(lambda p: lowest_boiling(fluid.most_volatile, p), pressure)

    def warn() -> None:
        inputs = [fluid.pressure] if fluid.pressure else []
        limit = f"{stream.name}.lowest_boiling"
        calc.found(limit, boiling, measures.TEMPERATURE, "look-up", inputs, source=COOLPROP)
        calc.check(f"{stream.name}.brine_boiling", warmest, at_most=limit, severity="warn")

    calc.when(calc[warmest].magnitude > boiling, warn)
