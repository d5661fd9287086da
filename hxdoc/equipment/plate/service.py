"""The checks of a pack in service: its ends, its allowance for fouling, its drops and its shear."""

from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.equipment.plate.geometry import COUNT
from hxdoc.equipment.plate.tables import Plate
from hxdoc.methods import plates
from hxdoc.rating.result import Rating
from hxdoc.streams.catalogue_fields import Named
from hxdoc.surfaces.hydraulic_checks import whole_drop
from hxdoc.surfaces.surface import CLEAN_COEFFICIENT, COEFFICIENT, MARGIN

_LARGEST_USUAL_MARGIN, _LARGEST_USUAL_DROP = 0.25, 1e5
_LARGEST_ESTIMATED_DROP = 0.2  # of the inlet pressure


def check_end_effect(calc: Calculation, design: Plate, rating: Rating) -> None:
    """The rating leaves out that the outer channels are heated from one side."""
    streams = [stream for stream in rating.exchange.streams if not stream.saturation]
    if not (rating.driving and streams and "area_margin" in calc):
        return
    calc.section("service", "end_effect")
    changes = [
        calc[stream.ends[0]].magnitude - calc[stream.ends[1]].magnitude for stream in streams
    ]
    ends = [end for stream in streams for end in stream.ends]
    change = calc.found(
        "plates.largest_change",
        np.max(np.broadcast_arrays(*changes), axis=0),
        measures.TEMPERATURE_DIFFERENCE,
        "look-up",
        ends,
    )
    units = calc.apply(
        plates.UNITS_FROM_DIFFERENCE, "plates.thermal_length", dTs=change, **rating.driving
    )
    passes = f"{min(design.passes, key=design.passes.__getitem__)}.passes"
    factor = calc.apply(plates.END_FACTOR, "plates.end_factor", N=units, z=passes, Np=COUNT)
    left = calc.apply(
        plates.MARGIN_WITH_ENDS, "plates.margin_with_ends", Fe=factor, M="area_margin"
    )
    held = partial(calc.check, "end_effect", factor, at_least=plates.SMALLEST_END_FACTOR, left=left)
    calc.when(left.magnitude < 0, lambda: held(severity="warn"))
    calc.when(left.magnitude >= 0, lambda: held(severity="note"))


def check_fouling(calc: Calculation, design: Plate, rating: Rating) -> None:
    """Plates are sized clean with a margin; a tube's fouling resistance is far too large."""
    fouled = [
        name for name, table in design.streams.items() if table.fouling and table.fouling.magnitude
    ]
    if fouled and CLEAN_COEFFICIENT in calc:
        calc.section("service", "fouling_margin")
        margin = calc.apply(
            plates.FOULING_MARGIN, "plates.fouling_margin", U0=CLEAN_COEFFICIENT, U=COEFFICIENT
        )
        if any(isinstance(design.streams[name].fouling, Named) for name in fouled):
            calc.warn("tubular_fouling", margin, found=margin)
        else:
            calc.check("large_fouling", margin, at_most=_LARGEST_USUAL_MARGIN, severity="note")
    elif not fouled and rating.solved_for in (COUNT, "plates.length"):
        spare = calc["area_margin"]
        calc.when(
            calc[MARGIN].magnitude == 0, lambda: calc.note("no_allowance", spare, found=spare)
        )


def check_estimated_drops(calc: Calculation, rating: Rating) -> None:
    """A large drop shifts the saturation temperature, and so passes its error on to the duty."""
    for stream in rating.exchange.streams:
        drop, pressure = calc.get(f"{stream.name}_side.pressure_drop"), stream.fluid.pressure
        if stream.saturation and drop and pressure:
            limit = _LARGEST_ESTIMATED_DROP * pressure.magnitude
            calc.check(f"{stream.name}_side.large_estimate", drop, at_most=limit, severity="warn")


def check_unlimited_drops(calc: Calculation, rating: Rating) -> None:
    """With nothing to hold them back, the fewest plates are those of a very fast flow."""
    for name in ("hot", "cold") if rating.solved_for == COUNT else ():
        side = f"{name}_side"
        if f"{side}.pressure_drop" in calc and f"{name}.allowed_pressure_drop" not in calc:
            drop = whole_drop(calc, side)
            calc.check(f"{side}.unlimited_drop", drop, at_most=_LARGEST_USUAL_DROP, severity="warn")


def check_shear(calc: Calculation, design: Plate) -> None:
    """Of a stream that is said to foul."""
    for name, table in design.streams.items():
        if (
            table.fouling
            and table.fouling.magnitude
            and (shear := calc.get(f"{name}_side.wall_shear"))
        ):
            calc.check(shear.name, shear, at_least=plates.LEAST_SHEAR, severity="note")
