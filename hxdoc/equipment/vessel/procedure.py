"""A batch's time, end temperature, area, coefficient or medium's flow, whichever is left out."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.plan import Relation, make_plan
from hxdoc.calc.record import Severity
from hxdoc.calc.value import spoken
from hxdoc.equipment.vessel import coil_vapour, extreme_states, films, heat_loss, over_time, summary
from hxdoc.equipment.vessel.course import END, MASS, REQUIRED, START, TIME, Batch
from hxdoc.equipment.vessel.tables import Vessel
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import batch
from hxdoc.streams.bulk import check_brine
from hxdoc.streams.fluid_setup import open_fluid
from hxdoc.streams.stream import Stream
from hxdoc.streams.stream_setup import given_film_name, note_named_fouling, open_stream
from hxdoc.streams.volume_flow import flow_from_volume
from hxdoc.surfaces.surface import AREA, COEFFICIENT
from hxdoc.surfaces.tubes import bore, require_smaller


def run(calc: Calculation, design: Vessel, reference: Calculation | None) -> None:
    """Finds the batch's unknown, and checks its surface and its walls."""
    calc.section("batch", "batch")
    contents, medium = _open(calc, design)
    _geometry(calc, design, contents)
    heat_loss.prepare(calc)
    variables: tuple[str, ...] = (END, TIME, AREA, COEFFICIENT)
    if not medium.saturation:
        variables += (medium.flow,)
    known = set(calc.values)
    if design.has_films:
        known.add(COEFFICIENT)
    (move,) = make_plan([Relation("batch", variables, explicit=variables)], known).direct
    job = Batch(design, contents, medium, move.unknown)
    marched = over_time.solve(calc, job)
    if design.coil and "coil.length" not in calc:
        calc.apply(batch.COIL_LENGTH, "coil.length", A=AREA, d="coil.outer_diameter")
    if design.coil:
        _require_submerged_coil(calc, contents)
        coil_vapour.check(calc, medium)
    elif design.vessel and "vessel.liquid_height" not in calc:
        if calc.trace:
            calc.trace.skip_check("wetted_area", "no_density")
    elif design.vessel and (design.exchanger.area or move.unknown == AREA):
        sizes = {"D": "vessel.diameter", "Z": "vessel.liquid_height"}
        calc.section("overview", "wetted")
        wetted = calc.apply(batch.WETTED_AREA, "vessel.wetted_area", **sizes)
        # A stated area may include surfaces that the design file does not describe.
        severity: Severity = "warn" if design.exchanger.area else "fail"
        calc.check("wetted_area", AREA, at_most=wetted, severity=severity)
    if design.has_films:
        extreme_states.check(calc, job, marched)
    check_brine(calc, contents, contents.ends[0])
    check_brine(calc, medium, medium.inlet if medium.is_hot else "medium.first_outlet")
    if move.unknown is None:
        calc.check("time", REQUIRED, at_most=TIME)
    calc.assume("assumption.thermal_only")
    if calc.trace:
        summary.sum_up(calc, calc.trace, job, marched)


def _open(calc: Calculation, design: Vessel) -> tuple[Stream, Stream]:
    table, start = design.medium, design.batch.start.magnitude
    if table.changes_phase:
        heats = table.phase != "boiling"
    else:
        heats = bool(table.inlet and table.inlet.magnitude > start)
    medium = open_stream(calc, "medium", table, is_hot=heats)
    if medium.curve and not table.changes_phase and not table.heat_curve:
        assert medium.saturation
        medium = replace(
            medium.in_one_phase(medium.saturation.alone("vapour")), curve=None, film=medium.film
        )
    if medium.curve or table.states_quality:
        cause = "a vessel's medium keeps its phase, or is a pure fluid that changes it completely"
        raise DesignError(Problem(cause, "give such a one", "medium.fluid"))
    if len(medium.zones) > 1:
        cause = "a medium that changes phase enters a vessel saturated"
        raise DesignError(Problem(cause, "leave this key out", "medium.inlet"))
    if not medium.saturation:
        medium.fluid.require_temperature(calc, calc[medium.inlet], "specific_heat")
        flow_from_volume(calc, medium)
    fluid = open_fluid(calc, "batch", design.batch, "liquid", start)
    note_named_fouling(calc, design.batch)
    film = given_film_name(calc, "batch")
    contents = Stream("batch", fluid, design.batch.fluid, not heats, START, END, film)
    for name in (START, END):
        if name in calc:
            fluid.require_temperature(calc, calc[name], "specific_heat")

    source, sign = calc[medium.inlet], 1 if heats else -1
    calc.require(
        sign * (source.magnitude - calc[START].magnitude) > 1e-9,
        source.name,
        lambda: (
            f"a medium at {source} cannot {'heat' if heats else 'cool'} a batch at {calc[START]}",
            'change its temperature; a medium that cools by evaporating has phase = "boiling"',
        ),
    )
    if end := calc.get(END):
        passed = (end.magnitude - calc[START].magnitude) / (
            source.magnitude - calc[START].magnitude
        )
        calc.require(
            (passed > 1e-12) & (passed < 1 - 1e-12),
            END,
            lambda: (
                f"{end} does not lie between the start at {calc[START]} and the medium at {source}",
                "the batch only approaches the medium's temperature; change one of the three",
            ),
        )
    return contents, medium


def _geometry(calc: Calculation, design: Vessel, contents: Stream) -> None:
    fluid = contents.fluid
    if MASS not in calc:
        state = calc.get("batch.reference_temperature") or calc[START]
        density = fluid.look_up(calc, "density", "batch.reference_density", state)
        calc.apply(batch.MASS, MASS, V="batch.volume", rho=density)
    if design.vessel and not design.coil and _has_level(design, contents):
        height, diameter = "vessel.liquid_height", "vessel.diameter"
        if "batch.volume" not in calc:
            density = fluid.look_up(calc, "density", "batch.reference_density", calc[START])
            calc.apply(batch.VOLUME, "batch.volume", M=MASS, rho=density)
        calc.apply(batch.LIQUID_HEIGHT, height, V="batch.volume", D=diameter)
        # With all else given, the area is what the user asks for.
        has_flow = design.medium.changes_phase or "medium.mass_flow" in calc
        others = (END in calc, TIME in calc, COEFFICIENT in calc, has_flow)
        if AREA not in calc and not all(others):
            calc.apply(batch.JACKET_AREA, AREA, D=diameter, Z=height)
    if design.coil:
        bore(calc, "coil")
        tube, helix = "coil.outer_diameter", "coil.diameter"
        cause = "a tube of {} cannot be wound on a diameter of {}"
        require_smaller(calc, helix, tube, helix, cause, "give the diameter of the helix")
        if design.vessel:
            cause = "a coil of {} does not go into a vessel of {}"
            require_smaller(calc, helix, helix, "vessel.diameter", cause, "wind it tighter")
        if "coil.length" in calc:
            calc.apply(batch.COIL_AREA, AREA, d=tube, L="coil.length")
    if design.has_films:
        films.wall_of(design).look_up_conductivity(calc)


def _has_level(design: Vessel, contents: Stream) -> bool:
    """A density is not asked for where the level would serve only to check a stated area."""
    films_need_it = design.has_films and not (contents.film and design.medium.film_coefficient)
    is_known = design.batch.volume or contents.fluid.knows("density")
    return bool(is_known or films_need_it or not design.exchanger.area)


def _require_submerged_coil(calc: Calculation, contents: Stream) -> None:
    """Even with its turns touching, and in the narrowest vessel if none is stated."""
    if given := calc.get("batch.volume"):
        volume = given.magnitude
    elif contents.fluid.knows("density"):
        volume = calc[MASS].magnitude / contents.fluid.at("density", calc[START].magnitude)
    else:
        return
    length = calc["coil.length"]
    tube, helix = calc["coil.outer_diameter"].magnitude, calc["coil.diameter"].magnitude
    width = calc["vessel.diameter"].magnitude if "vessel.diameter" in calc else helix + tube
    height = tube * length.magnitude / (np.pi * helix)
    level = (4 * volume / np.pi + tube**2 * length.magnitude) / width**2
    calc.require(
        height <= level,
        length.name,
        lambda: (
            f"a helix of {length} of tube stands at least {spoken(height, measures.LONG_LENGTH)} "
            f"high, but the batch at most {spoken(level, measures.LONG_LENGTH)}",
            "use a shorter coil and allow more time, or wind it on a larger diameter",
        ),
    )
