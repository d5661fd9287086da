"""Works a batch at its mean temperatures, and by segments where those take another time."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.root_search import Unknown, search_near
from hxdoc.calc.value import Magnitude, Value, either
from hxdoc.equipment.vessel import course, heat_loss, segments
from hxdoc.equipment.vessel.course import END, FIRST_FLOW, REQUIRED, START, TIME, Batch
from hxdoc.equipment.vessel.segments import Segments
from hxdoc.methods import basics
from hxdoc.methods.practice import LARGEST_SEGMENT_DIFFERENCE
from hxdoc.rating import segment_display, segment_report
from hxdoc.rating.segment_report import AT_MEANS, TOLERANCE, open_chapter
from hxdoc.rating.segments import PART
from hxdoc.rating.unknowns import GOVERN
from hxdoc.surfaces.surface import COEFFICIENT

_MARCHED, _HEAT = "marching.time", "batch.heat"
_OUTLETS = ("medium.first_outlet", "medium.last_outlet")
_ARRIVED_WITHIN = 1e-4  # K
_SAME_LIMIT = 0.002  # of the way from the start


def solve(calc: Calculation, job: Batch) -> Segments:
    """Finds the unknown. The segments that are returned are those of the result that stands."""
    trial = calc.trial()
    with np.errstate(all="ignore"):
        course.solve(trial, job)
        beside = segments.march(trial, job)
        deviation = np.abs(beside.time / trial[job.time].magnitude - 1)
    # A batch that has reached the temperature that it tends to no longer tells how long that took.
    limit = trial.get(heat_loss.LIMIT) or trial[job.medium.inlet]
    is_open = np.abs(trial[END].magnitude - limit.magnitude) > _ARRIVED_WITHIN
    wanted = job.design.exchanger.marching
    differs = is_open & ~trial.refused & (deviation > LARGEST_SEGMENT_DIFFERENCE)
    govern = calc.decisions.setdefault(GOVERN, differs & (wanted is not False))
    if np.any(govern):
        return _governed(calc, job, replace(beside, govern=govern))
    course.solve(calc, job)
    beside = segments.with_instants(calc, beside)
    is_usable = np.isfinite(beside.time) & ~beside.falls_short
    calc.when(is_open & is_usable, lambda: _compare(calc, job, beside))
    # With a loss, that temperature itself depends on the properties at the end.
    is_doubtful = heat_loss.is_stated(calc) and _differs_at_the_end(calc, beside)
    calc.when(
        either(is_open, ~is_usable, is_doubtful), lambda: calc.warn("marching_failed", job.time)
    )
    return beside


def _differs_at_the_end(calc: Calculation, beside: Segments) -> Magnitude:
    at_means, at_the_end = calc[heat_loss.LIMIT].magnitude, beside.at_instants(heat_loss.LIMIT)[-1]
    way = np.abs(at_means - calc[START].magnitude)
    return np.abs(at_the_end - at_means) > _SAME_LIMIT * way


def _compare(calc: Calculation, job: Batch, beside: Segments) -> None:
    wanted, at_means = job.design.exchanger.marching, calc[job.time]
    if wanted:
        open_chapter(calc)
        calc.say("text.segments.shown", at_means=at_means, tolerance=TOLERANCE)
        _show(calc, job, beside)
    else:
        calc.section("course", "by_segments")
    _sum_up(calc, beside, at_means, None if wanted else "segments_beside")
    segment_report.judge_agreement(calc, calc[_MARCHED], at_means, is_declined=wanted is False)


def _sum_up(calc: Calculation, marched: Segments, at_means: Value, sentence: str | None) -> Value:
    time = calc.found(
        _MARCHED, marched.time, measures.TIME, "integral", [at_means], sentence=sentence
    )
    count = np.count_nonzero(marched.each(REQUIRED), axis=0)
    calc.found("marching.segments", count, measures.COUNT, "count", [START])
    calc.apply(basics.DEVIATION, "marching.deviation", a=time, b=at_means)
    return time


def _governed(calc: Calculation, job: Batch, beside: Segments) -> Segments:
    """The worked results are set aside, and the segments give them anew."""
    medium, govern = job.medium, beside.govern
    names = [job.unknown or REQUIRED, REQUIRED, _HEAT, "first_duty", "medium.consumed"]
    names += [FIRST_FLOW, *_OUTLETS, *([COEFFICIENT] if job.design.has_films else [])]
    names += [heat_loss.LOST, heat_loss.SUPPLIED]
    with calc.setting_aside(AT_MEANS, names):
        course.solve(calc, job)
        worked = {name: value for name in names if (value := calc.get(name))}
        at_means = calc[job.time]

    def anew(name: str, magnitude: Magnitude, sentence: str) -> None:
        first = worked[name]
        chosen = np.where(govern, magnitude, first.magnitude)
        calc.found(name, chosen, first.measure, "integral", [first], sentence=sentence)

    open_chapter(calc)
    calc.say("text.segments.disagree", at_means=at_means, tolerance=TOLERANCE)
    is_searched = job.unknown not in (None, TIME)
    if is_searched:
        assert job.unknown
        calc.when(~beside.falls_short, lambda: _sum_up(calc, beside, at_means, "segments_beside"))
        anew(job.unknown, _search(calc, job, worked[job.unknown]), "searched_by_segments")
        if job.unknown == END:
            job.contents.fluid.require_temperature(calc, calc[END], "specific_heat")
    marched = segments.with_instants(calc, segments.march(calc, job) if is_searched else beside)
    calc.require(
        ~(govern & marched.falls_short),
        END,
        lambda: (
            f"with the properties of each moment the batch never reaches {calc[END]}, since the "
            "medium no longer makes up for the surroundings",
            "insulate the vessel, or enlarge the surface or the medium's flow",
        ),
    )
    _show(calc, job, marched)
    if not is_searched:
        _sum_up(calc, marched, at_means, None)

    open_chapter(calc, "results_of_segments")
    times = marched.each(REQUIRED)
    for name in worked.keys() & {REQUIRED, TIME}:
        anew(name, marched.time, "segments_govern")
    if job.design.has_films:
        anew(COEFFICIENT, (marched.each(COEFFICIENT) * times).sum(axis=0) / marched.time, "in_time")
    anew(_HEAT, marched.each(_HEAT).sum(axis=0), "summed_heat")
    if heat_loss.is_stated(calc):
        anew(heat_loss.LOST, marched.each(heat_loss.LOST).sum(axis=0), "summed_loss")
    anew("first_duty", marched.at_instants("first_duty")[0], "at_the_instant")
    course.medium_used(calc, medium, calc[job.time])
    if not medium.saturation:
        for name, kelvin in zip(_OUTLETS, marched.leaving[[0, -1]], strict=True):
            anew(name, kelvin, "at_the_instant")
        medium.fluid.require_temperature(calc, calc[_OUTLETS[0]], "specific_heat")
    return replace(marched, govern=govern)


def _search(calc: Calculation, job: Batch, first: Value) -> Magnitude:
    """The value of the unknown with which the segments take just the given time."""
    assert job.unknown
    time, start = calc[TIME], first.magnitude
    unknown = Unknown(job.unknown, first.measure, (-6, 6))
    if job.unknown == END:
        initial, source = calc[START].magnitude, calc[job.medium.inlet].magnitude
        unknown = replace(
            unknown, decades=(-9, 2), at=lambda decay: source + (initial - source) * np.exp(-decay)
        )
        start = np.log((initial - source) / (first.magnitude - source))
    result = search_near(
        calc, unknown, lambda trial: (time.magnitude, segments.march(trial, job).time), start
    )
    needed = result.trials[-1][2]
    calc.require(
        result.found & (np.abs(needed / time.magnitude - 1) < course.CLOSED_WITHIN),
        TIME,
        lambda: (
            f"with the properties of each moment, no value of {job.unknown} gives {time}",
            "allow more time, or enlarge the surface or the medium's flow",
        ),
    )
    return unknown.at(result.position)


def _show(calc: Calculation, job: Batch, marched: Segments) -> None:
    """The first segment in full, and the table and the figure of all."""
    calc.say("text.segments.over_time")
    with calc.part(PART, is_judged=False):
        calc.section(PART, "first_segment")
        segments.work(calc, job, *marched.borders[:2])
    open_chapter(calc, "all_segments")
    if not calc.drawing:
        return
    times, inside, leaving = marched.at_borders()
    is_used, coefficients = np.diff(times) > 0, marched.each(COEFFICIENT)
    columns = {
        "time": (times[1:], measures.TIME),
        "batch": (inside[1:], measures.TEMPERATURE),
        "medium": (leaving[1:], measures.TEMPERATURE),
        "coefficient": (coefficients, measures.COEFFICIENT),
        "heat": (np.cumsum(marched.each(_HEAT)), calc[f"{PART}.{_HEAT}"].measure),
    }
    segment_display.tabulate(
        calc.drawing, {name: (each[is_used], unit) for name, (each, unit) in columns.items()}
    )
    curves = {"batch": inside, "medium_outlet": leaving}
    lines = [(name, (each[1:] + each[:-1])[is_used] / 2) for name, each in curves.items()]
    cold, hot = lines if job.medium.is_hot else lines[::-1]
    segment_display.draw(
        calc.drawing, "time_share", np.diff(times)[is_used], [hot, cold], coefficients[is_used]
    )
