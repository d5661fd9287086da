"""The checks on a stream's velocity and pressure drop."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.formula import Range
from hxdoc.calc.value import Value
from hxdoc.methods import practice, sources
from hxdoc.methods.nozzles import LARGEST_SHELL_MOMENTUM
from hxdoc.streams.bulk import Bulk
from hxdoc.streams.stream import Stream


def fastest(velocities: Sequence[Value]) -> Value:
    """The highest, candidate by candidate."""
    highest = reduce(np.fmax, (each.magnitude for each in velocities))
    return replace(max(velocities, key=lambda each: np.max(each.magnitude)), magnitude=highest)


def check_velocities(
    calc: Calculation, side: str, bulk: Bulk, liquid: Range, passages: Sequence[Value]
) -> None:
    """A limit of the design file fails, erosion warns, and a customary range gives a note.

    `liquid` is what is customary on this side for one. `passages` have no lower limit.
    """
    stream = bulk.stream
    least, most = (calc.get(f"{stream.name}.{end}_velocity") for end in ("min", "max"))
    usual_least, usual_most = practice.GAS_VELOCITY if stream.fluid.is_gas else liquid
    usual_least, usual_most = None if least else usual_least, None if most else usual_most
    main = f"{side}.velocity"
    if least or most:
        calc.check(f"{main}_limit", main, at_least=least, at_most=most)
    if usual_least or usual_most:
        calc.assume("assumption.velocities", source=sources.SINNOTT)
        calc.check(main, main, at_least=usual_least, at_most=usual_most, severity="note")
    for each in passages:
        calc.check(each.name, each, at_most=most or usual_most, severity="fail" if most else "note")
    if usual_most:
        # What TEMA allows where a stream enters a bundle. It is 2.4 m/s in water.
        eroding = np.maximum(usual_most, np.sqrt(LARGEST_SHELL_MOMENTUM / bulk.density.magnitude))
        velocity = fastest([calc[main], *passages])
        calc.check(f"{side}.erosion", velocity, at_most=eroding, severity="warn")


def whole_drop(calc: Calculation, side: str) -> Value:
    """With the side's connections, if they are counted."""
    return calc.get(f"{side}.total_pressure_drop") or calc[f"{side}.pressure_drop"]


def check_pressure_drop(calc: Calculation, side: str, stream: Stream) -> None:
    """Against the allowed drop, and against the stream's own pressure."""
    name, allowed = f"{side}.pressure_drop", f"{stream.name}.allowed_pressure_drop"
    drop = whole_drop(calc, side)
    if allowed in calc:
        calc.check(name, drop, at_most=allowed)
    elif calc.trace:
        calc.trace.skip_check(name)
    if pressure := stream.fluid.pressure:
        calc.require(
            drop.magnitude < pressure.magnitude,
            pressure.name,
            lambda: (
                f"the {stream.name} stream would lose {drop}, but it enters at only {pressure}",
                "raise the pressure, or give the stream more flow area",
            ),
        )
        if stream.fluid.is_gas:
            limit = practice.LARGEST_GAS_DROP * pressure.magnitude
            calc.check(f"{side}.gas_expansion", drop, at_most=limit, severity="warn")


def skip(calc: Calculation, side: str, stream: Stream) -> None:
    """A stated limit on what is not calculated must not look as if it were met."""
    limits = {}
    if f"{side}.total_pressure_drop" not in calc and f"{side}.pressure_drop" not in calc:
        limits["pressure_drop"] = ["allowed_pressure_drop"]
    if f"{side}.velocity" not in calc:
        limits["velocity_limit"] = ["min_velocity", "max_velocity"]
    for check, keys in limits.items():
        if calc.trace and any(f"{stream.name}.{key}" in calc for key in keys):
            calc.trace.skip_check(f"{side}.{check}", "not_calculated")
        for name in (f"{stream.name}.{key}" for key in keys):
            warn_unchecked(calc, name)


def warn_unchecked(calc: Calculation, limit: str) -> None:
    """Warns that this limit is not checked, if the design file states it."""
    if limit in calc:
        calc.warn(f"{limit}.unchecked", limit)
