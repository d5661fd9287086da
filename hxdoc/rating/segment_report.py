"""What a report says of the segments: one line, or one of them in full and a table of all."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures, prose
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.measures import Measure
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import amount
from hxdoc.methods import basics, marching
from hxdoc.methods import exchange as formulas
from hxdoc.methods.practice import LARGEST_SEGMENT_DIFFERENCE
from hxdoc.rating import changing_drop, difference, performance, segment_display, segments
from hxdoc.rating.job import Job
from hxdoc.rating.marching import Marched
from hxdoc.rating.result import Rating
from hxdoc.rating.segments import PART, Segments
from hxdoc.rating.zones import transfer_in
from hxdoc.streams.exchange import DUTY, TWO_TO_ONE, Exchange

AT_MEANS = "at_means"
TOLERANCE = prose.amount(f"{100 * LARGEST_SEGMENT_DIFFERENCE:g}", "%")


def open_chapter(calc: Calculation, section: str = "why_segments") -> None:
    """Starts a section of the segments' chapter, for steps of the whole."""
    if not calc.is_in_part:
        with calc.part(PART):
            calc.section(PART, section)


def _require_reached(calc: Calculation, job: Job, marched: Marched, size: Magnitude) -> None:
    for name, drop in marched.drops.items():
        changing_drop.require_pressure(calc, job.exchange.stream(name), drop, np.isfinite(size))
    performance.require_reached(calc, job.exchange, size)


def size_of(calc: Calculation, job: Job, marched: Marched, number: int, at_means: Value) -> Value:
    """The sum of the segments in the zone of this number, as a step."""
    basis, size = job.surface.basis, marched.sizes[number]
    mesh_factor = marched.parts[0].mesh_factor
    name, measure, inputs = basis.marched, basis.extent_measure, [calc[DUTY], at_means]
    _require_reached(calc, job, marched, size)
    if mesh_factor is None:
        return calc.found(name, size, measure, "integral", inputs)
    summed = calc.found("marching.sum", size / mesh_factor, measure, "integral", inputs)
    factor = calc.found("marching.mesh_factor", mesh_factor, measures.NUMBER, "integral", [DUTY])
    return calc.apply(marching.WITHOUT_MESH_ERROR.giving(measure), name, A=summed, k=factor)


def in_full(calc: Calculation, job: Job, marched: Marched, at_means: Value) -> Value:
    """The chapter, once it is open. Returns the size that the segments need."""
    basis, is_whole = job.surface.basis, not calc.is_in_part
    _require_reached(calc, job, marched, marched.size)
    if is_whole:
        _say_why(calc, job, marched, at_means)
        largest = max(marched.parts, key=lambda zone: np.nan_to_num(zone.size, posinf=0).sum())
        _work_first(calc, job, largest)
        open_chapter(calc, "all_segments")
    if calc.drawing:
        _tabulate(calc.drawing, job, marched)
        _draw(calc.drawing, job, marched)
    if not job.exchange.is_zoned:
        size = size_of(calc, job, marched, 0, at_means)
    elif np.any(marched.govern):
        terms = {"_".join(zone.parts): f"{zone.name}.{basis.marched}" for zone in job.zones}
        formula = basics.total(tuple(terms), basis.extent_measure, "zones_total")
        size = calc.apply(formula, basis.marched, **terms)
    else:
        size = calc.found(basis.marched, marched.size, basis.extent_measure, "integral", [at_means])
    _deviation(calc, marched, size, at_means)
    return size


def _deviation(calc: Calculation, marched: Marched, size: Value, at_means: Value) -> None:
    count = sum(np.count_nonzero(zone.sizes, axis=0) for zone in marched.parts)
    calc.found("marching.segments", count, measures.COUNT, "count", [DUTY])
    calc.apply(basics.DEVIATION, "marching.deviation", a=size, b=at_means)


def _say_why(calc: Calculation, job: Job, marched: Marched, at_means: Value) -> None:
    if not calc.trace:
        return
    if job.always_marches:
        reason = "tabulated"
    elif abs(marched.size / at_means.magnitude - 1) > LARGEST_SEGMENT_DIFFERENCE:
        reason = "disagree"
    else:
        reason = "searched" if marched.govern else "shown"
    calc.say(f"text.segments.{reason}", at_means=at_means, tolerance=TOLERANCE)
    if (
        not job.exchange.is_zoned
        and (local := marched.parts[0].local["coefficient"]).max() > 1.01 * local.min()
    ):
        measure = job.surface.basis.coefficient_measure
        least, most = (amount(each, measure) for each in (local.min(), local.max()))
        calc.say("text.segments.spread", least=least, most=most)
    if not marched.is_network:
        way = "single_pass"
    elif job.exchange.has_rows:
        way = "rows"
    else:
        way = "passes" if job.exchange.arrangement in ("multipass", TWO_TO_ONE) else "cells"
    calc.say(f"text.segments.{way}")


def compare(calc: Calculation, job: Job, rating: Rating) -> None:
    """Where the mean temperatures stand, how far the segments bear them out."""
    marched, basis = rating.marched, job.surface.basis
    at_means = calc.get(basis.required)
    if not (marched and at_means) or calc.options.is_quick:
        return
    stands = ~marched.govern & ~job.pinched
    is_shown = job.surface.shows_segment(job.exchange) if job.marching is None else job.marching

    def agreement() -> None:
        if is_shown and not np.any(marched.govern):
            open_chapter(calc)
            in_full(calc, job, marched, at_means)
        elif not np.any(marched.govern):
            calc.section("performance", "by_segments")
            size = calc.found(
                basis.marched,
                marched.size,
                basis.extent_measure,
                "integral",
                [at_means],
                sentence="segments_beside",
            )
            _deviation(calc, marched, size, at_means)
        judge_agreement(calc, calc[basis.marched], at_means, is_declined=job.marching is False)

    is_reached = np.isfinite(marched.size)
    calc.when(stands & is_reached, agreement)
    calc.when(stands & ~is_reached, lambda: calc.warn("marching_failed", at_means))


def judge_agreement(calc: Calculation, size: Value, at_means: Value, *, is_declined: bool) -> None:
    """Says that the two agree, or warns if they do not and the segments were declined."""
    deviation, most = calc["marching.deviation"], LARGEST_SEGMENT_DIFFERENCE
    if is_declined:
        words = {"size": size, "at_means": at_means}
        calc.check("marching", deviation, at_least=-most, at_most=most, severity="warn", **words)
    if calc.trace and abs(deviation.magnitude) <= most:
        calc.say("text.segments.agree", tolerance=TOLERANCE)


def _work_first(calc: Calculation, job: Job, marched: Segments) -> None:
    zone = replace(marched.zone, exchange=marched.zone.exchange.exact())
    basis, states = job.surface.basis, marched.states.first()
    with zone.entered(calc, is_inline=True), calc.part(PART, is_judged=False):
        calc.section(PART, "first_segment")
        heat = calc.found(
            DUTY, marched.heats[0], measures.POWER, "integral", [DUTY], sentence="first_heat"
        )
        local = segments.between(calc, zone, states, [heat])
        hot, cold = local.exchange.streams
        if not marched.is_network:
            mean = difference.log_mean(calc, (hot.inlet, cold.inlet), (hot.outlet, cold.outlet))
        else:
            ends = {"Th1": hot.inlet, "Tc1": cold.inlet, "Th2": hot.outlet, "Tc2": cold.outlet}
            mean = calc.apply(marching.MEAN_OF_ENDS, "difference", **ends)
        coefficient = transfer_in(calc, local, job.surface, {"dT": mean}).coefficient
        calc.section(PART, "segment_step")
        formula = marching.AREA.giving(basis.extent_measure)
        size = calc.apply(formula, basis.size, Q=heat, U=coefficient, dT=mean)
        job.surface.describe_segment(calc, size)
        if not (zone.exchange.changes_phase or marched.is_network):
            _check_by_exact_step(calc, local.exchange, {"U": coefficient, "A": size})


def _check_by_exact_step(calc: Calculation, local: Exchange, surface: dict[str, Operand]) -> None:
    calc.say("text.segments.exact_step")
    rates = {}
    for stream in local.streams:
        warms = local.is_parallel and not stream.is_hot
        ends = (stream.outlet, stream.inlet) if warms else (stream.inlet, stream.outlet)
        name = f"{stream.name}.capacity_rate"
        rates[stream.name] = calc.apply(
            formulas.CAPACITY_RATE, name, Q=DUTY, T1=ends[0], T2=ends[1]
        )
    formula = marching.EXPONENT[local.arrangement]
    exponent = calc.apply(formula, "exponent", Ch=rates["hot"], Cc=rates["cold"], **surface)
    state = {**surface, "Th": local.hot.inlet, "Tc": local.cold.inlet}
    heat = calc.choose(
        "step",
        calc.apply(marching.SIZE, "exponent_size", x=exponent),
        Case(
            "linear", lambda: calc.apply(marching.HEAT_LIMIT, "heat", **state), marching.NEARLY_ZERO
        ),
        Case("exponential", lambda: calc.apply(marching.HEAT, "heat", x=exponent, **state)),
    )
    for stream in local.streams:
        warms = local.is_parallel and not stream.is_hot
        formula = formulas.COLD_OUTLET if warms else formulas.HOT_OUTLET
        end = calc.apply(
            formula, f"{stream.name}.end", T1=stream.inlet, Q=heat, C=rates[stream.name]
        )
        calc.say("text.iteration.closed", assumed=calc[stream.outlet], computed=end)


def _walls(marched: Marched) -> Magnitude | None:
    if any("wall" not in zone.local for zone in marched.parts):
        return None
    return marched.along_local("wall")


def _tabulate(trace: Trace, job: Job, marched: Marched) -> None:
    basis = job.surface.basis
    columns: dict[str, tuple[Magnitude, Measure]] = {
        basis.size: (np.cumsum(marched.along(lambda each: each.sizes)), basis.extent_measure),
        "hot": (marched.along(lambda each: each.states.hot[1]), measures.TEMPERATURE),
        "cold": (marched.along(lambda each: each.states.cold[1]), measures.TEMPERATURE),
        "difference": (
            marched.along(lambda each: each.states.difference),
            measures.TEMPERATURE_DIFFERENCE,
        ),
        "coefficient": (
            marched.along_local("coefficient"),
            basis.coefficient_measure,
        ),
        "heat": (np.cumsum(marched.along(lambda each: each.heats)), measures.POWER),
    }
    if (walls := _walls(marched)) is not None:
        columns["wall"] = (walls, measures.TEMPERATURE)
    segment_display.tabulate(trace, columns)


def _draw(trace: Trace, job: Job, marched: Marched) -> None:
    lines = [
        ("hot", marched.along(lambda each: each.states.hot.mean(axis=0))),
        ("cold", marched.along(lambda each: each.states.cold.mean(axis=0))),
    ]
    if (walls := _walls(marched)) is not None:
        lines.append(("inner_wall", walls))
    sizes, runs = marched.along(lambda each: each.sizes), marched.along(lambda each: each.run)
    coefficients = marched.along_local("coefficient")
    starts = np.append(False, np.diff(runs) != 0)
    if by_rows := segment_display.is_drawn_by_rows(job.exchange, marched):
        values = [coefficients, *(kelvin for _, kelvin in lines)]
        sizes, (coefficients, *means) = segment_display.by_rows(runs, sizes, values)
        lines = [(name, mean) for (name, _), mean in zip(lines, means, strict=True)]
    segment_display.draw(
        trace,
        "position_by_row" if by_rows else "segment_position",
        sizes,
        lines,
        coefficients,
        starts_anew=False if by_rows else starts,
        caption="segment_rows_plot" if by_rows else "segments_plot",
        measure=job.surface.basis.coefficient_measure,
    )
