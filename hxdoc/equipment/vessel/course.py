"""The course of a batch with all properties at their mean temperatures."""

from dataclasses import dataclass, replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.iteration import Guess, converge
from hxdoc.calc.root_search import Unknown, search
from hxdoc.calc.value import Magnitude, Value, either, spoken
from hxdoc.equipment.vessel import films, heat_loss
from hxdoc.equipment.vessel.tables import Vessel
from hxdoc.methods import batch
from hxdoc.streams.bulk import bulk_properties, look_up, mean_temperature
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import AREA, COEFFICIENT

START, END, TIME, MASS = "batch.start", "batch.end", "batch.time", "batch.mass"
REQUIRED, FIRST_FLOW, CLOSED_WITHIN = "batch.required_time", "medium.first_flow", 1e-4
_ASSUMED_END, _ASSUMED_OUTLET = "batch.assumed_end", "medium.assumed_outlet"
_MEAN_OUTLET, _SHARE, _CONDUCTANCE = "medium.mean_outlet", "effectiveness", "conductance"
_ASSUMED_FLOW = "medium.assumed_flow"


@dataclass(frozen=True)
class Batch:
    """With no `unknown`, the time that it needs is worked out under the name `REQUIRED`."""

    design: Vessel
    contents: Stream
    medium: Stream
    unknown: str | None

    @property
    def time(self) -> str:
        """The name of the time that the batch takes."""
        return TIME if self.unknown else REQUIRED


def solve(calc: Calculation, job: Batch) -> None:
    """Finds the unknown, the heat and the medium that is used."""
    if job.unknown == job.medium.flow:
        _find_flow(calc, replace(job, unknown=None))
    else:
        work(calc, job)


def _find_flow(calc: Calculation, job: Batch) -> None:
    """The flow of the medium with which the batch takes just the given time."""
    name, time = job.medium.flow, calc[TIME]

    def times(trial: Calculation) -> tuple[Magnitude, Magnitude]:
        work(trial, job)
        needed = trial[REQUIRED].magnitude
        if limit := trial.get(heat_loss.LIMIT):
            is_short = heat_loss.falls_short(job.medium, limit.magnitude, trial[END].magnitude)
            needed = either(is_short, heat_loss.NEVER, needed)
        return time.magnitude, needed

    def explain() -> tuple[str, str]:
        if heat_loss.is_stated(calc) and shortest < time.magnitude:
            return heat_loss.needs_no_medium(calc)
        takes = f"takes {spoken(shortest, measures.TIME)}"
        fix = "allow more time, or enlarge the surface"
        if shortest >= heat_loss.NEVER:
            takes, fix = f"never reaches {calc[END]}", "insulate the vessel, or enlarge the surface"
        return f"no flow of the medium gives {time}: with an endless one the batch {takes}", fix

    result = search(calc, Unknown(name, measures.MASS_FLOW, (-6, 5)), times)
    shortest = result.trials[-1][2]
    # With no time at any flow, something else is wrong, and the steps will say what.
    calc.require(result.found | np.isnan(shortest), TIME, explain)
    calc.found(name, result.position, measures.MASS_FLOW, "root", sentence="searched_flow")
    work(calc, job)
    calc.require(
        np.abs(calc[REQUIRED].magnitude / time.magnitude - 1) < CLOSED_WITHIN,
        name,
        lambda: (
            "no value gives just this time, which lies on a jump between two correlations",
            "give this key too, so that the time is checked",
        ),
    )


def work(calc: Calculation, job: Batch) -> None:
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
        guesses.append(Guess(_ASSUMED_FLOW, FIRST_FLOW, measures.MASS_FLOW, np.float64(0)))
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


def _one_pass(calc: Calculation, job: Batch) -> None:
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
    if heat_loss.is_stated(calc):
        _course_with_loss(calc, job, cp, rate)
    else:
        _course(calc, job, store, rate)
    if job.unknown == END:
        job.contents.fluid.require_temperature(calc, calc[END], "specific_heat")
    calc.section("course", "medium_used")
    calc.apply(batch.HEAT, "batch.heat", T=END, T0=START, **store)
    if heat_loss.is_stated(calc):
        heat_loss.lost_heat(calc, calc.get(REQUIRED) or calc[TIME], store)
    calc.apply(batch.FIRST_DUTY, "first_duty", G=_CONDUCTANCE, **ends)
    if not medium.is_segment:
        medium_used(calc, medium, calc.get(REQUIRED) or calc[TIME])
    elif medium.saturation:
        calc.apply(batch.FIRST_FLOW, FIRST_FLOW, Q="first_duty", r=medium.saturation.latent_heat)
    if not medium.saturation:
        _outlets(calc, medium)


def _course(calc: Calculation, job: Batch, store: dict[str, Operand], rate: Value | None) -> None:
    ends = {"T0": START, "T1": job.medium.inlet}
    if job.unknown != END:
        approach = calc.apply(batch.APPROACH, "batch.approach", T=END, **ends)
    if job.unknown in (AREA, COEFFICIENT):
        calc.apply(batch.NEEDED_CONDUCTANCE, _CONDUCTANCE, y=approach, t=TIME, **store)
        _surface_from_conductance(calc, job.unknown, rate)
        return
    _conductance(calc, rate)
    if job.unknown == END:
        calc.apply(batch.END, END, G=_CONDUCTANCE, t=TIME, **ends, **store)
    else:
        calc.apply(batch.TIME, job.time, y=approach, G=_CONDUCTANCE, **store)


def _course_with_loss(calc: Calculation, job: Batch, cp: Value, rate: Value | None) -> None:
    medium = job.medium
    if job.unknown in (AREA, COEFFICIENT):
        heat_loss.find_conductance(calc, medium, _CONDUCTANCE, cp)
    else:
        _conductance(calc, rate)
    limit, total = heat_loss.limit(calc, medium, _CONDUCTANCE)
    ends: dict[str, Operand] = {"T0": START, "T1": limit}
    store: dict[str, Operand] = {"M": MASS, "cp": cp, "G": total}
    if job.unknown == END:
        calc.apply(batch.END, END, t=TIME, **ends, **store)
        heat_loss.require_course(calc, medium)
    elif job.unknown in (AREA, COEFFICIENT):
        calc.apply(batch.END, "batch.confirmed_end", t=TIME, **ends, **store)
        _surface_from_conductance(calc, job.unknown, rate)
    else:
        heat_loss.require_reach(calc, medium)
        approach = calc.apply(batch.APPROACH, "batch.approach", T=END, **ends)
        calc.apply(batch.TIME, job.time, y=approach, **store)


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
    least: Value | str = Value("", calc[TIME].magnitude * share.magnitude, measures.TIME)
    if heat_loss.is_stated(calc):
        least = "longer, or never gets there"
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


def medium_used(calc: Calculation, medium: Stream, time: Value) -> None:
    """In all, and at the start if its flow follows the heat."""
    heat = calc["batch.heat"]
    if heat_loss.is_stated(calc):
        formula = batch.HEAT_SUPPLIED if medium.is_hot else batch.HEAT_REMOVED
        heat = calc.apply(formula, heat_loss.SUPPLIED, E=heat, El=heat_loss.LOST)
    if medium.saturation:
        latent = medium.saturation.latent_heat
        calc.apply(batch.LATENT_USE, "medium.consumed", E=heat, r=latent)
        calc.apply(batch.FIRST_FLOW, FIRST_FLOW, Q="first_duty", r=latent)
    else:
        calc.apply(batch.FLOWING_USE, "medium.consumed", m=medium.flow, t=time)


def _outlets(calc: Calculation, medium: Stream) -> None:
    leaving = {"T1": medium.inlet, "eps": _SHARE}
    first = calc.apply(batch.MEDIUM_OUTLET, "medium.first_outlet", T=START, **leaving)
    medium.fluid.require_temperature(calc, first, "specific_heat")
    last = calc.apply(batch.MEDIUM_OUTLET, "medium.last_outlet", T=END, **leaving)
    if _ASSUMED_OUTLET in calc:
        calc.apply(batch.MEAN_OUTLET, _MEAN_OUTLET, Ta=first, Tb=last)
