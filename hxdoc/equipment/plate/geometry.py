"""The sizes of a plate and of the pack, and the channels that each stream gets."""

from functools import cache, partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.equipment.plate.search_tables import MOST_PLATES
from hxdoc.equipment.plate.tables import Plate
from hxdoc.methods import plates
from hxdoc.surfaces.surface import AREA

COUNT, LENGTH, WIDTH, GAP = (f"plates.{each}" for each in ("count", "length", "width", "gap"))
ANGLE, ENLARGEMENT, PORT = "plates.angle", "plates.enlargement", "plates.port_diameter"
HYDRAULIC, EQUIVALENT = "plates.hydraulic_diameter", "plates.equivalent_diameter"
PATH, PLATE_AREA = "plates.port_distance", "plates.area_per_plate"
_USUAL_ENLARGEMENT = 1.17


def lay_out(calc: Calculation, design: Plate) -> None:
    """Gives the area and each side's flow area."""
    calc.section("geometry", "plate")
    calc.say("text.angle", angle=calc[ANGLE])
    _one_plate(calc)
    calc.section("geometry", "pack")
    calc.assume(
        "assumption.makers_area" if design.plates.area_per_plate else "assumption.developed_area"
    )
    calc.apply(plates.AREA, AREA, Np=COUNT, A1=PLATE_AREA)
    calc.apply(plates.PROJECTED_AREA, "plates.projected_area", Np=COUNT, W=WIDTH, Lp=LENGTH)
    calc.apply(plates.PACK_LENGTH, "plates.pack_length", Np=COUNT, b=GAP, s="plates.thickness")
    _channels(calc, design)
    _draw(calc, design)


def _one_plate(calc: Calculation) -> None:
    if "plates.wavelength" in calc:
        number = calc.apply(
            plates.WAVE_NUMBER, "plates.wave_number", b=GAP, lam="plates.wavelength"
        )
        calc.apply(plates.ENLARGEMENT, ENLARGEMENT, X=number)
    elif ENLARGEMENT not in calc:
        calc.found(
            ENLARGEMENT,
            _USUAL_ENLARGEMENT,
            measures.NUMBER,
            "constant",
            sentence="usual_enlargement",
        )
    calc.apply(plates.HYDRAULIC_DIAMETER, HYDRAULIC, b=GAP, Phi=ENLARGEMENT)
    calc.apply(plates.EQUIVALENT_DIAMETER, EQUIVALENT, b=GAP)
    if PLATE_AREA not in calc:
        calc.apply(plates.PLATE_AREA, PLATE_AREA, Phi=ENLARGEMENT, W=WIDTH, Lp=LENGTH)
    elif LENGTH not in calc:
        calc.apply(plates.LENGTH_FROM_AREA, LENGTH, A1=PLATE_AREA, Phi=ENLARGEMENT, W=WIDTH)
    else:
        _compare_areas(calc)
    if PATH not in calc and PORT in calc:
        calc.apply(plates.PORT_DISTANCE, PATH, Lp=LENGTH, Dp=PORT)


def _compare_areas(calc: Calculation) -> None:
    """A maker's figure far from the plate's own sizes is a slip, or holds for another plate."""
    name = "plates.area_by_sizes"
    own = calc.apply(plates.PLATE_AREA, name, Phi=ENLARGEMENT, W=WIDTH, Lp=LENGTH).magnitude
    limits = {"at_least": 0.7 * own, "at_most": 1.15 * own}
    calc.check("makers_area", PLATE_AREA, severity="warn", **limits)


def path(calc: Calculation) -> Value:
    """The length over which friction acts in each pass."""
    return calc.get(PATH) or calc[LENGTH]


def wavelength(calc: Calculation) -> Value:
    """As given, or that of a sine with the plate's enlargement."""
    if given := calc.get("plates.wavelength"):
        return given
    wanted = calc[ENLARGEMENT].magnitude
    root = find_root(lambda x: plates.ENLARGEMENT.evaluate({"X": x}) - wanted, 0.0, 10.0).position
    number = calc.found(
        "plates.wave_number",
        root,
        measures.NUMBER,
        "root",
        [ENLARGEMENT],
        sentence="wave_from_enlargement",
    )
    return calc.apply(plates.WAVELENGTH, "plates.wavelength", b=GAP, X=number)


def _divides(count: Magnitude, passes: tuple[int, int], *, is_hot_fuller: bool) -> Magnitude:
    more, fewer = np.ceil((count - 1) / 2), np.floor((count - 1) / 2)
    hot, cold = (more, fewer) if is_hot_fuller else (fewer, more)
    return (hot % passes[0] == 0) & (cold % passes[1] == 0)


def _is_hot_fuller(count: Magnitude, passes: tuple[int, int], stated: str | None) -> Magnitude:
    if stated:
        return np.bool_(stated == "hot")
    return _divides(count, passes, is_hot_fuller=True)


@cache
def counts_for(passes: tuple[int, int], stated: str | None) -> Magnitude:
    """The counts that suit these passes, where the `stated` stream has any extra channel."""
    counts = np.arange(3, MOST_PLATES + 1)
    by_side = (_divides(counts, passes, is_hot_fuller=each) for each in (True, False))
    return counts[np.where(_is_hot_fuller(counts, passes, stated), *by_side)]


def possible_counts(design: Plate) -> Magnitude:
    """Those whose channels divide evenly among the passes, in rising order."""
    return counts_for((design.passes["hot"], design.passes["cold"]), design.plates.extra_channel)


def _channels(calc: Calculation, design: Plate) -> None:
    count, possible = calc[COUNT], possible_counts(design)

    def explain() -> tuple[str, str]:
        near = possible[np.argsort(np.abs(possible - count.magnitude), kind="stable")[:2]]
        return (
            f"the channels of {count} plates do not divide evenly among the passes",
            f"use {min(near)} or {max(near)} plates",
        )

    calc.require(np.isin(count.magnitude, possible), COUNT, explain)
    passes = design.passes["hot"], design.passes["cold"]
    is_hot_fuller = _is_hot_fuller(count.magnitude, passes, design.plates.extra_channel)
    for name, is_fuller in (("hot", is_hot_fuller), ("cold", ~is_hot_fuller)):
        channels = f"{name}_side.channels"
        for formula, holds in (
            (plates.MORE_CHANNELS, is_fuller),
            (plates.FEWER_CHANNELS, ~is_fuller),
        ):
            calc.when(holds, partial(calc.apply, formula, channels, Np=count))
        sizes = {"n": channels, "z": f"{name}.passes", "b": GAP, "W": WIDTH}
        calc.apply(plates.FLOW_AREA, f"{name}_side.flow_area", **sizes)


def _draw(calc: Calculation, design: Plate) -> None:
    if not calc.drawing:
        return
    names = {
        "count": COUNT,
        "width": WIDTH,
        "length": LENGTH,
        "gap": GAP,
        "thickness": "plates.thickness",
        "angle": ANGLE,
        "port": PORT,
        "port_distance": PATH,
        "pack_length": "plates.pack_length",
        "hot_channels": "hot_side.channels",
        "cold_channels": "cold_side.channels",
    }
    calc.say("text.sketch")
    calc.drawing.figure(
        "sketch",
        "plate",
        message("caption.sketch"),
        hot_passes=design.passes["hot"],
        cold_passes=design.passes["cold"],
        is_parallel=design.arrangement == "parallel",
        **figure_sizes(calc, names),
    )
