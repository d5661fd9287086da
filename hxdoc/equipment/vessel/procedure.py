"""A batch's time, end temperature, area, coefficient or medium's flow, whichever is left out."""

from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.iteration import Guess, converge
from hxdoc.calc.plan import Relation, make_plan
from hxdoc.calc.record import Status
from hxdoc.calc.root_search import Unknown, search
from hxdoc.calc.value import Magnitude, Value, spoken
from hxdoc.equipment.vessel import films, summary
from hxdoc.equipment.vessel.tables import Vessel
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import batch
from hxdoc.streams.bulk import bulk_properties, check_brine, look_up, mean_temperature
from hxdoc.streams.stream import Stream
from hxdoc.streams.stream_setup import given_film_name, note_named_fouling, open_fluid, open_stream
from hxdoc.streams.volume_flow import flow_from_volume
from hxdoc.surfaces.surface import AREA, COEFFICIENT
from hxdoc.surfaces.tubes import bore, require_smaller

START, END, TIME, MASS = "batch.start", "batch.end", "batch.time", "batch.mass"
_ASSUMED_END, _ASSUMED_OUTLET = "batch.assumed_end", "medium.assumed_outlet"
_MEAN_OUTLET, _SHARE, _CONDUCTANCE = "medium.mean_outlet", "effectiveness", "conductance"
_ASSUMED_FLOW, _FIRST_FLOW = "medium.assumed_flow", "medium.first_flow"
_REQUIRED, _CLOSED_WITHIN = "batch.required_time", 1e-4


@dataclass(frozen=True)
class _Run:
    design: Vessel
    contents: Stream
    medium: Stream
    unknown: str | None


def run(calc: Calculation, design: Vessel, reference: Calculation | None) -> None:
    calc.assume("assumption.batch")
    calc.section("batch", "batch")
    contents, medium = _open(calc, design)
    _geometry(calc, design, contents)
    variables: tuple[str, ...] = (END, TIME, AREA, COEFFICIENT)
    if not medium.saturation:
        variables += (medium.flow,)
    known = set(calc.values)
    if design.has_films:
        known.add(COEFFICIENT)
    (move,) = make_plan([Relation("batch", variables, explicit=variables)], known).direct
    if move.unknown == medium.flow:
        _find_flow(calc, _Run(design, contents, medium, None))
    else:
        _iterate(calc, _Run(design, contents, medium, move.unknown))
    if design.coil and "coil.length" not in calc:
        calc.apply(batch.COIL_LENGTH, "coil.length", A=AREA, d="coil.outer_diameter")
    if design.coil:
        _require_submerged_coil(calc, contents)
    elif design.vessel and (design.exchanger.area or move.unknown == AREA):
        sizes = {"D": "vessel.diameter", "Z": "vessel.liquid_height"}
        calc.section("course", "wetted")
        wetted = calc.apply(batch.WETTED_AREA, "vessel.wetted_area", **sizes)
        # A stated area may include surfaces that the design file does not describe.
        severity: Status = "warn" if design.exchanger.area else "fail"
        calc.check("wetted_area", AREA, at_most=wetted, severity=severity)
    if design.has_films:
        films.check_walls(calc, contents, medium)
    check_brine(calc, contents, contents.ends[0])
    check_brine(calc, medium, medium.inlet if medium.is_hot else "medium.first_outlet")
    if move.unknown is None:
        calc.check("time", _REQUIRED, at_most=TIME)
    calc.assume("assumption.thermal_only")
    if calc.trace:
        summary.sum_up(calc, calc.trace, design, contents, medium)


def _open(calc: Calculation, design: Vessel) -> tuple[Stream, Stream]:
    table, start = design.medium, design.batch.start.magnitude
    if table.changes_phase:
        heats = table.phase != "boiling"
    else:
        heats = bool(table.inlet and table.inlet.magnitude > start)
    medium = open_stream(calc, "medium", table, is_hot=heats)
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
    if design.vessel and not design.coil:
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


def _find_flow(calc: Calculation, job: _Run) -> None:
    """The flow of the medium with which the batch takes just the given time."""
    name, time = job.medium.flow, calc[TIME]

    def times(trial: Calculation) -> tuple[Magnitude, Magnitude]:
        _iterate(trial, job)
        return time.magnitude, trial[_REQUIRED].magnitude

    result = search(calc, Unknown(name, measures.MASS_FLOW, (-6, 5)), times)
    shortest = result.trials[-1][2]
    # With no time at any flow, something else is wrong, and the steps will say what.
    calc.require(
        result.found | np.isnan(shortest),
        TIME,
        lambda: (
            f"no flow of the medium gives {time}: with an endless one the batch takes "
            f"{spoken(shortest, measures.TIME)}",
            "allow more time, or enlarge the surface",
        ),
    )
    calc.found(name, result.magnitude, measures.MASS_FLOW, "root", sentence="searched_flow")
    _iterate(calc, job)
    calc.require(
        np.abs(calc[_REQUIRED].magnitude / time.magnitude - 1) < _CLOSED_WITHIN,
        name,
        lambda: (
            "no value gives just this time, which lies on a jump between two correlations",
            "give this key too, so that the time is checked",
        ),
    )


def _iterate(calc: Calculation, job: _Run) -> None:
    """Properties that vary are taken at mean temperatures, which may first have to be assumed."""
    contents, medium, has_films = job.contents, job.medium, job.design.has_films
    guesses = []

    def varies(stream: Stream) -> bool:
        return has_films or not stream.fluid.constant("specific_heat")

    if job.unknown == END and varies(contents):
        guesses.append(Guess(_ASSUMED_END, END, measures.TEMPERATURE, calc[START].magnitude))
        contents = replace(contents, outlet=_ASSUMED_END)
    if not medium.saturation and varies(medium):
        inlet = calc[medium.inlet].magnitude
        guesses.append(Guess(_ASSUMED_OUTLET, _MEAN_OUTLET, measures.TEMPERATURE, inlet))
        medium = replace(medium, outlet=_ASSUMED_OUTLET)
    if medium.state == "condensing" and has_films and job.design.coil and not medium.film:
        guesses.append(Guess(_ASSUMED_FLOW, _FIRST_FLOW, measures.MASS_FLOW, np.float64(0)))
        medium = replace(medium, flow_name=_ASSUMED_FLOW)
    job = replace(job, contents=contents, medium=medium)
    if guesses:
        calc.section("batch", "assumed_state")
        calc.say("text.assumed_state")
        converge(calc, "batch", guesses, lambda calc: _one_pass(calc, job))
    else:
        _one_pass(calc, job)


def _specific_heat(calc: Calculation, stream: Stream, by_correlation: bool) -> Value:
    if by_correlation and not stream.film:
        return bulk_properties(calc, stream).properties["specific_heat"]
    return (
        stream.fluid.constant("specific_heat")
        or look_up(calc, stream, stream.name, mean_temperature(calc, stream), ["specific_heat"])[0]
    )


def _one_pass(calc: Calculation, job: _Run) -> None:
    design, medium = job.design, job.medium
    calc.section("batch", "properties")
    cp = _specific_heat(calc, job.contents, bool(design.agitator))
    rate = None
    if not medium.saturation:
        of_medium = _specific_heat(calc, medium, design.has_films and bool(design.coil))
        rate = calc.apply(batch.CAPACITY_RATE, "medium.capacity_rate", m=medium.flow, cp=of_medium)
    if design.has_films:
        films.coefficient(calc, design, job.contents, medium)

    calc.section("course", "course")
    store: dict[str, Operand] = {"M": MASS, "cp": cp}
    ends = {"T0": START, "T1": medium.inlet}
    if job.unknown != END:
        approach = calc.apply(batch.APPROACH, "batch.approach", T=END, **ends)
    if job.unknown in (AREA, COEFFICIENT):
        calc.apply(batch.NEEDED_CONDUCTANCE, _CONDUCTANCE, y=approach, t=TIME, **store)
        _surface_from_conductance(calc, job.unknown, rate)
    else:
        _conductance(calc, rate)
        if job.unknown == END:
            end = calc.apply(batch.END, END, G=_CONDUCTANCE, t=TIME, **ends, **store)
            job.contents.fluid.require_temperature(calc, end, "specific_heat")
        else:
            name = job.unknown or _REQUIRED
            calc.apply(batch.TIME, name, y=approach, G=_CONDUCTANCE, **store)
    calc.section("course", "medium_used")
    heat = calc.apply(batch.HEAT, "batch.heat", T=END, T0=START, **store)
    calc.apply(batch.FIRST_DUTY, "first_duty", G=_CONDUCTANCE, **ends)
    _medium_used(calc, job, heat)


def _conductance(calc: Calculation, rate: Value | None) -> None:
    surface = {"U": COEFFICIENT, "A": AREA}
    if rate:
        share = calc.apply(batch.PASS_EFFECTIVENESS, _SHARE, C=rate, **surface)
        calc.apply(batch.FLOWING_CONDUCTANCE, _CONDUCTANCE, eps=share, C=rate)
    else:
        calc.apply(batch.ISOTHERMAL_CONDUCTANCE, _CONDUCTANCE, **surface)


def _surface_from_conductance(calc: Calculation, unknown: str, rate: Value | None) -> None:
    other = {"U": COEFFICIENT} if unknown == AREA else {"A": AREA}
    if not rate:
        formula = batch.ISOTHERMAL_AREA if unknown == AREA else batch.ISOTHERMAL_COEFFICIENT
        calc.apply(formula, unknown, G=_CONDUCTANCE, **other)
        return
    share = calc.apply(batch.NEEDED_EFFECTIVENESS, _SHARE, G=_CONDUCTANCE, C=rate)
    least = Value("", calc[TIME].magnitude * share.magnitude, measures.TIME)
    calc.require(
        share.magnitude < 1,
        TIME,
        lambda: (
            f"with this flow of the medium even an endless surface takes {least}",
            "allow more time, or raise medium.mass_flow",
        ),
    )
    formula = batch.FLOWING_AREA if unknown == AREA else batch.FLOWING_COEFFICIENT
    calc.apply(formula, unknown, C=rate, eps=share, **other)


def _medium_used(calc: Calculation, job: _Run, heat: Value) -> None:
    medium = job.medium
    if medium.saturation:
        latent = medium.saturation.latent_heat
        calc.apply(batch.LATENT_USE, "medium.consumed", E=heat, r=latent)
        calc.apply(batch.FIRST_FLOW, _FIRST_FLOW, Q="first_duty", r=latent)
        return
    time = calc.get(_REQUIRED) or calc[TIME]
    calc.apply(batch.FLOWING_USE, "medium.consumed", m=medium.flow, t=time)
    leaving = {"T1": medium.inlet, "eps": _SHARE}
    first = calc.apply(batch.MEDIUM_OUTLET, "medium.first_outlet", T=START, **leaving)
    medium.fluid.require_temperature(calc, first, "specific_heat")
    last = calc.apply(batch.MEDIUM_OUTLET, "medium.last_outlet", T=END, **leaving)
    if _ASSUMED_OUTLET in calc:
        calc.apply(batch.MEAN_OUTLET, _MEAN_OUTLET, Ta=first, Tb=last)
