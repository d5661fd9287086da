"""The vapour and the liquid at each end of a stream that changes phase, for its data sheet."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.streams.bulk import FLOW_PROPERTIES
from hxdoc.streams.stream import Stream

_FLOWS = {
    "vapour": Formula("mv = x*m", measures.MASS_FLOW),
    "liquid": Formula("ml = (1 - x)*m", measures.MASS_FLOW),
}
_QUANTITIES = {"vapour": FLOW_PROPERTIES, "liquid": (*FLOW_PROPERTIES, "surface_tension")}
_SAME_TEMPERATURE = 0.5  # K, by which a stated saturation temperature may miss the fluid's


def describe_ends(calc: Calculation, stream: Stream) -> None:
    """Gives `<stream>.<end>_<phase>.<property>` for each phase present, in a traced run.

    Where an end has a quality, each phase gets its `flow` too.
    """
    state = stream.saturation
    assert state
    calc.appendix("end_states", f"{stream.name}.end_states")
    for end in ("inlet", "outlet"):
        quality = calc.get(f"{stream.name}.{end}_quality")
        vapour = quality.magnitude if quality else float((end == "inlet") == stream.is_hot)
        phases = {"vapour": (state.vapour, vapour), "liquid": (state.liquid, 1 - vapour)}
        for phase, (fluid, share) in phases.items():
            if share <= 0:
                continue
            prefix = f"{stream.name}.{end}_{phase}"
            if quality and (stream.is_partial or state.is_mixture) and stream.flow in calc:
                calc.apply(_FLOWS[phase], f"{prefix}.flow", x=quality, m=stream.flow)
            _look_up(
                calc,
                fluid,
                prefix,
                calc[f"{stream.name}.{end}" if stream.is_pool else getattr(stream, end)],
                _QUANTITIES[phase],
            )


def _look_up(
    calc: Calculation, fluid: Fluid, prefix: str, temperature: Value, quantities: tuple[str, ...]
) -> None:
    """A constant of the design file needs no step."""
    known = [each for each in quantities if _can_look_up(fluid, each, temperature)]
    if not known:
        return
    lowest = max(fluid.bounds(each)[0].temperature for each in known)
    highest = min(fluid.bounds(each)[1].temperature for each in known)
    held = np.clip(temperature.magnitude, lowest, highest)
    if abs(held - temperature.magnitude) < _SAME_TEMPERATURE:
        at = Value(temperature.name, held, temperature.measure)
    else:
        at = calc.found(
            f"{prefix}.temperature", held, temperature.measure, "look-up", [temperature]
        )
    caption = message(f"caption.{prefix}.properties", temperature=calc[at.name])
    with calc.tabulated(f"{prefix}.properties", caption):
        for quantity in known:
            if np.isfinite(fluid.at(quantity, held)):
                fluid.look_up(calc, quantity, f"{prefix}.{quantity}", at)


def _can_look_up(fluid: Fluid, quantity: str, temperature: Value) -> bool:
    if not fluid.knows(quantity) or fluid.constant(quantity):
        return False
    # The last row of a table that stops short would pass for the value at this end.
    return not isinstance(fluid, TabulatedFluid) or fluid.covers(quantity, temperature.magnitude)
