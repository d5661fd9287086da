"""A stream of an exchanger, and its properties in the bulk and at the wall."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import DesignError
from hxdoc.methods import balance, basics
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.brine import Brine
from hxdoc.properties.library_fluid import each_state
from hxdoc.properties.pure import ATMOSPHERE, PureFluid, lowest_boiling
from hxdoc.properties.saturation import saturated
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
    if stream.is_isothermal:
        return calc[stream.inlet]
    name = f"{stream.name}.mean_temperature"
    return calc.get(calc.named(name)) or calc.apply(
        balance.MEAN_TEMPERATURE, name, Ta=stream.inlet, Tb=stream.outlet
    )


def bulk_properties(calc: Calculation, stream: Stream) -> Bulk:
    """Looked up once. A given film coefficient leaves only friction to need properties."""

    def steps() -> Bulk:
        name = stream.name
        quantities = FRICTION_PROPERTIES if stream.film else FLOW_PROPERTIES
        values = look_up(calc, stream, name, mean_temperature(calc, stream), quantities)
        found = dict(zip(quantities, values, strict=True))
        mu = found["viscosity"]
        found["kinematic_viscosity"] = calc.apply(
            basics.KINEMATIC_VISCOSITY, f"{name}.kinematic_viscosity", mu=mu, rho=found["density"]
        )
        if not stream.film:
            cp, k = found["specific_heat"], found["conductivity"]
            found["prandtl"] = calc.apply(basics.PRANDTL, f"{name}.prandtl", cp=cp, mu=mu, k=k)
        return Bulk(stream, found)

    return calc.once(f"{stream.name}.{stream.zone}.bulk", steps)


def end_density(calc: Calculation, stream: Stream, end: str) -> Value | None:
    """At the "inlet" or the "outlet"; None if the design file's properties lack it."""
    name, temperature = f"{stream.name}.{end}_density", calc[getattr(stream, end)]
    state = stream.saturation
    fluid = state.vapour if state and (end == "inlet") == stream.is_hot else stream.fluid
    if name in calc or not fluid.knows("density"):
        return calc.get(name)
    if state and temperature.name == state.temperature.name:
        return saturated(calc, state, fluid, "density", name)
    return fluid.look_up(calc, "density", name, temperature)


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
    has_pressure = isinstance(fluid, PureFluid)
    caption = message(
        f"caption.{prefix}.properties",
        fluid=fluid.describe(),
        state=message(
            "text.state_with_pressure" if has_pressure else "text.state",
            temperature=temperature,
            pressure=fluid.pressure,
        ),
    )
    with calc.tabulated(f"{prefix}.properties", caption):
        return [fluid.look_up(calc, each, f"{prefix}.{each}", temperature) for each in quantities]


def wall_properties(
    calc: Calculation, stream: Stream, side: str, quantities: Sequence[str]
) -> list[Value]:
    """Properties at the assumed wall temperature, or at the end of the fluid's range before it."""
    wall = calc[f"{side}.assumed_wall_temperature"]
    lowest, highest = temperature_range(stream, quantities)
    limited = np.clip(wall.magnitude, lowest, highest)
    if np.any(limited != wall.magnitude):
        name = f"{side}.limited_wall_temperature"
        wall = calc.found(name, limited, measures.TEMPERATURE, "look-up", [wall])
    return look_up(calc, stream, f"{side}.wall", wall, quantities)


def wall_viscosity(calc: Calculation, side: str, bulk: Bulk) -> Value:
    """As looked up at the wall, in a zoned unit where the phase changes; or else the bulk's."""
    names = (f"{zone}{side}.wall.viscosity" for zone in ("", "condensing.", "boiling."))
    return next(filter(None, map(calc.get, names)), bulk.viscosity)


def temperature_range(stream: Stream, quantities: Sequence[str]) -> tuple[Magnitude, Magnitude]:
    lowest, highest = np.float64(0), np.float64(np.inf)
    for quantity in quantities:
        lower, upper = stream.fluid.bounds(quantity)
        lowest, highest = np.fmax(lowest, lower.temperature), np.fmin(highest, upper.temperature)
    return lowest, highest


def check_in_range(
    calc: Calculation, stream: Stream, name: str, quantities: Sequence[str] = ("enthalpy",)
) -> None:
    """Warn if the temperature `name` is beyond the fluid's phase or data, on the side at risk."""
    lowest, highest = temperature_range(stream, quantities)
    if stream.is_hot and np.all(lowest > 0):
        calc.check(name, name, at_least=lowest, severity="warn")
    elif not stream.is_hot and np.all(np.isfinite(highest)) and not stream.saturation:
        calc.check(name, name, at_most=highest, severity="warn")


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
