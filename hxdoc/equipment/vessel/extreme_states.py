"""Checks a vessel's walls where they are worst, and its correlations from start to end."""

from hxdoc.calc.calculation import Calculation
from hxdoc.equipment.vessel.course import END, START, Batch
from hxdoc.equipment.vessel.films import BATCH_SIDE, MEDIUM_SIDE
from hxdoc.equipment.vessel.segments import Segments
from hxdoc.methods import resistance
from hxdoc.rating import extremes
from hxdoc.rating.segment_report import AT_MEANS
from hxdoc.streams.bulk import check_data_at_ends, check_wall, state_laws_for_walls, wall_limits
from hxdoc.surfaces.surface import COEFFICIENT


def check(calc: Calculation, job: Batch, marched: Segments) -> None:
    """Each fluid meets its most extreme wall where it is itself nearest to the other."""
    assert marched.instants
    medium, formula = job.medium, resistance.SURFACE_TEMPERATURE
    leaving = medium.inlet if medium.saturation else "medium.first_outlet"
    mean = calc.get(f"{AT_MEANS}.{COEFFICIENT}") or calc[COEFFICIENT]
    calc.section("overview", "extreme_walls")
    for side, name, stream, own, other in (
        (BATCH_SIDE, "last_wall_temperature", job.contents, END, medium.inlet),
        (MEDIUM_SIDE, "first_wall_temperature", medium, leaving, START),
    ):
        names = {"T": own, "Tother": other, "R": f"{side}.film_resistance"}
        wall = calc.apply(formula, f"{side}.{name}", U=mean, **names)
        if not (stream.film or stream.saturation):
            ends = (stream.inlet, own)
            check_data_at_ends(calc, stream, ends if stream.is_hot else ends[::-1])
        if not wall_limits(stream):
            continue
        state = {each: marched.at_instants(x) for each, x in (names | {"U": COEFFICIENT}).items()}
        midway = f"{side}.wall_temperature"
        worst = extremes.record(calc, midway, wall, formula.evaluate(state), is_least=stream.is_hot)
        for check_name, subject in ((midway, calc[midway]), (wall.name, worst)):
            check_wall(calc, stream, check_name, subject)
        if side == BATCH_SIDE and not stream.film:
            state_laws_for_walls(calc, stream, worst.magnitude)
    extremes.check_ranges(calc, marched.instants, marched.borders.shape, calc.outcomes)
