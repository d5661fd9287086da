"""An overall coefficient that is tabulated over one stream's temperature."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Magnitude, Value
from hxdoc.calc.wording import cell
from hxdoc.design.fields import Curve
from hxdoc.methods import basics, practice
from hxdoc.methods import exchange as formulas
from hxdoc.rating import profile
from hxdoc.rating.difference import driving
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import COEFFICIENT


def mean_coefficient(calc: Calculation, exchange: Exchange, table: Curve, stream: Stream) -> None:
    """Integrates the area, and gives the uniform coefficient that would need the same."""
    kelvin, values = (
        np.array([each.magnitude for each in column])
        for column in (table.temperatures, table.values)
    )
    at_ends = _at_ends(calc, exchange, stream, kelvin, values)
    even = profile.even_shares(calc, exchange, profile.ROWS * profile.STEPS_PER_ROW + 1)
    rows = kelvin.reshape(-1, *[1] * (even.ndim - 1)) + 0 * even[0]
    corners = np.clip(profile.share_at(calc, exchange, stream, rows), 0, 1)
    points = profile.along(calc, exchange, np.sort(np.concatenate([even, corners]), axis=0))
    profile.require_no_inner_cross(calc, points)
    local = np.interp(points.hot if stream.is_hot else points.cold, kelvin, values)
    duty = calc[DUTY].magnitude
    areas = duty * points.steps(local[:-1], local[1:])
    inputs = [DUTY, *(end for each in exchange.streams for end in (each.inlet, each.outlet))]

    # The rows of the user's table that lie between the ends, and the ends themselves.
    is_row = (points.passed[:, None] == corners[None]).any(axis=1)
    is_row[[0, -1]] = True
    if calc.trace:
        _, first = np.unique(np.round(points.passed[is_row], 9), return_index=True)
        _tabulate(calc, points, local, areas, np.flatnonzero(is_row)[first])
    area = calc.found("integrated_area", areas.sum(axis=0), measures.AREA, "integral", inputs)
    calc.apply(formulas.MEAN_COEFFICIENT, COEFFICIENT, Q=DUTY, A=area, **driving(calc))
    if calc.trace:
        profile.draw(calc, exchange, profile.curve_of(points, areas))

    calc.section("heat_transfer", "integral_check")
    with np.errstate(all="ignore"):
        coarse = duty * _trapezoid(points.passed, 1 / (local * (points.hot - points.cold)), is_row)
    calc.found("trapezoid_area", coarse, measures.AREA, "integral", inputs)
    deviation = calc.apply(basics.DEVIATION, "colburn_deviation", a=_colburn(calc, at_ends), b=area)
    most = practice.LARGEST_COLBURN_DIFFERENCE
    calc.check("colburn", deviation, at_least=-most, at_most=most, severity="warn")


def _at_ends(
    calc: Calculation, exchange: Exchange, stream: Stream, kelvin: Magnitude, values: Magnitude
) -> list[Value]:
    found = []
    ends = (stream.inlet, stream.outlet) if stream.is_hot else exchange.facing
    for end, name in zip(("inlet", "outlet"), ends, strict=True):
        temperature = _within_table(calc, calc[name], kelvin)
        local = np.interp(temperature.magnitude, kelvin, values)
        name, measure = f"{end}_end_coefficient", measures.COEFFICIENT
        found.append(calc.found(name, local, measure, "look-up", [temperature], function="overall"))
    return found


def _within_table(calc: Calculation, temperature: Value, kelvin: Magnitude) -> Value:
    calc.require(
        np.abs(np.clip(temperature.magnitude, kelvin[0], kelvin[-1]) - temperature.magnitude)
        < 1e-6,
        COEFFICIENT,
        lambda: (
            f"the table does not reach {temperature.name} at {temperature}",
            "add a row that covers it; tables are not extrapolated",
        ),
    )
    return temperature


def _trapezoid(passed: Magnitude, integrand: Magnitude, is_row: Magnitude) -> Magnitude:
    """The trapezoid rule on the marked points alone."""
    index = np.arange(len(passed)).reshape(-1, *[1] * (passed.ndim - 1))
    latest = np.maximum.accumulate(np.where(is_row, index, 0), axis=0)
    x, y = (np.take_along_axis(each, latest, axis=0) for each in (passed, integrand))
    return np.trapezoid(y, x, axis=0)


def _colburn(calc: Calculation, at_ends: list[Value]) -> Value:
    ends = {
        "U1": at_ends[0],
        "U2": at_ends[1],
        "dT1": calc["inlet_end_difference"],
        "dT2": calc["outlet_end_difference"],
    }
    name = "colburn_area"
    return calc.choose(
        "colburn",
        calc.apply(formulas.COLBURN_RATIO, "colburn_ratio", **ends),
        Case(
            "equal",
            lambda: calc.apply(formulas.COLBURN_AREA_LIMIT, name, Q=DUTY, **ends),
            below=formulas.NEARLY_EQUAL_ENDS,
        ),
        Case("unequal", lambda: calc.apply(formulas.COLBURN_AREA, name, Q=DUTY, **ends)),
    )


def _tabulate(
    calc: Calculation, points: profile.Profile, local: Magnitude, areas: Magnitude, rows: Magnitude
) -> None:
    assert calc.trace
    so_far = np.concatenate([[0], np.cumsum(areas)])
    columns = (*profile.COLUMNS, "coefficient", "area")
    calc.say("text.varying")
    calc.trace.table(
        "varying",
        message("caption.varying"),
        [message(f"text.profile_column.{each}") for each in columns],
        (
            [
                *profile.row_of(points, row),
                cell(local[row], measures.COEFFICIENT),
                cell(so_far[row], measures.AREA),
            ]
            for row in rows
        ),
    )
