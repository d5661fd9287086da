"""What a vessel's report says first and last, and its figures."""

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Magnitude
from hxdoc.equipment.figure_sizes import figure_sizes
from hxdoc.equipment.vessel import heat_loss
from hxdoc.equipment.vessel.course import Batch
from hxdoc.equipment.vessel.segments import Segments
from hxdoc.methods import batch
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import AREA, COEFFICIENT

_RESULTS = [
    "batch.time",
    "batch.required_time",
    "batch.end",
    AREA,
    "coil.length",
    COEFFICIENT,
    "batch_side.film_coefficient",
    "medium_side.film_coefficient",
    "batch.heat",
    heat_loss.LOST,
    "first_duty",
    "medium.consumed",
    "medium.first_flow",
    "medium.first_outlet",
]
_SKETCHED = {
    "vessel": "vessel.diameter",
    "height": "vessel.liquid_height",
    "impeller": "agitator.diameter",
    "helix": "coil.diameter",
    "tube": "coil.outer_diameter",
    "start": "batch.start",
    "end": "batch.end",
    "mass": "batch.mass",
}


def sum_up(calc: Calculation, trace: Trace, job: Batch, marched: Segments) -> None:
    """The figures, the task, the main results and the conclusion."""
    design, contents, medium = job.design, job.contents, job.medium
    basis = "assumption.batch_by_segments" if marched.govern else "assumption.batch"
    first = message(f"{basis}_with_loss" if heat_loss.is_stated(calc) else basis)
    trace.assumptions.insert(0, trace.wording.words(first))
    time = calc.get("batch.required_time") or calc["batch.time"]
    words = {name: calc[f"batch.{name}"] for name in ("mass", "start", "end")}
    source = calc[medium.inlet]
    calc.section("overview", "figures")
    calc.say("text.vessel_figures")
    trace.figure(
        "schematic",
        "vessel",
        message("caption.vessel" if design.vessel or design.coil else "caption.any_vessel"),
        has_coil=bool(design.coil or not design.vessel),
        heats=medium.is_hot,
        inlet=float(source.magnitude),
        state=medium.state,
        **figure_sizes(calc, _SKETCHED),
    )
    if marched.govern:
        _draw_course(trace, medium, *marched.at_borders())
    else:
        _draw_course(trace, medium, *_at_means(calc, contents, medium, float(time.magnitude)))

    trace.dimensions = ["vessel.diameter", "vessel.liquid_height", "agitator.diameter"]
    trace.headline = trace.compared = _RESULTS
    course = "heated" if medium.is_hot else "cooled"
    names = {"fluid": contents.label, "medium": medium.label}
    trace.state_task(message(f"text.task.{course}", inlet=source, **names, **words))
    trace.state_outcome(
        message(
            "conclusion.batch",
            area=calc[AREA],
            coefficient=calc[COEFFICIENT],
            time=time,
            used=calc["medium.consumed"],
            **words,
        )
    )
    if marched.govern and "marching.deviation" in calc:
        trace.conclude(message("conclusion.segments", deviation=calc["marching.deviation"]))
    trace.conclude_least_room()


def _at_means(
    calc: Calculation, contents: Stream, medium: Stream, duration: float
) -> tuple[Magnitude, Magnitude, Magnitude]:
    times = np.linspace(0, duration, 41)
    specific_heat = contents.fluid.constant("specific_heat") or calc["batch.specific_heat"]
    source = calc[medium.inlet].magnitude
    state = {"T0": "batch.start", "G": "conductance", "M": "batch.mass", "cp": specific_heat.name}
    numbers = {variable: calc[name].magnitude for variable, name in state.items()}
    if total := calc.get(heat_loss.TOTAL):
        numbers["G"] = total.magnitude
    limit = calc.get(heat_loss.LIMIT) or calc[medium.inlet]
    inside = batch.END.evaluate({"T1": limit.magnitude, "t": times, **numbers})
    share = 0 if medium.saturation else calc["effectiveness"].magnitude
    leaving = batch.MEDIUM_OUTLET.evaluate({"T1": source, "eps": share, "T": inside})
    return times, inside, leaving


def _draw_course(
    trace: Trace, medium: Stream, times: Magnitude, inside: Magnitude, leaving: Magnitude
) -> None:
    trace.figure(
        "course",
        "course",
        message("caption.course"),
        time=np.round(times, 6).tolist(),
        batch=np.round(inside, 6).tolist(),
        medium=np.round(leaving, 6).tolist(),
        heats=medium.is_hot,
        flowing=not medium.saturation,
    )
