"""What a data sheet states beyond the results of the rating."""

from collections.abc import Mapping

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.record import Side
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.methods import datasheet, exchange
from hxdoc.rating.result import Rating
from hxdoc.streams.bulk import end_density
from hxdoc.streams.end_states import describe_ends
from hxdoc.streams.exchange import DUTY
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import AREA, CLEAN_COEFFICIENT
from hxdoc.surfaces.two_film_surface import TwoFilmSurface


def add_sheet_figures(calc: Calculation, rating: Rating) -> None:
    """Works those that the kind has not, and records which stream flows on which side."""
    assert isinstance(rating.surface, TwoFilmSurface)
    sides = rating.surface.by_side(rating.exchange)
    if calc.trace and not calc.trace.construction:  # a shell-and-tube unit has described itself
        _describe_streams(calc, calc.trace, sides)
    calc.appendix("sheet_figures", "sheet_figures")
    if rating.driving and "service_coefficient" not in calc:
        _service(calc, rating)
    _clean_of_zones(calc, rating)
    for side, stream in sides.items():
        if not any(f"{side}.{name}" in calc for name in ("velocity", "vapour.velocity")):
            _highest_velocity(calc, side, stream)


def _describe_streams(calc: Calculation, trace: Trace, sides: Mapping[str, Stream]) -> None:
    trace.sides = {}
    for side, stream in sides.items():
        condensate = calc.get(f"{stream.name}.condensate_flow")
        is_dry = condensate and condensate.magnitude == 0  # humid air that stays so is a gas
        trace.sides[side] = Side(stream=stream.name, state="gas" if is_dry else stream.state)
        if stream.saturation and not is_dry and (all(stream.qualities) or not stream.curve):
            describe_ends(calc, stream)


def _service(calc: Calculation, rating: Rating) -> None:
    assert rating.driving
    mean = calc.apply(exchange.CORRECTED_MEAN, "datasheet.corrected_difference", **rating.driving)
    areas = {"service": AREA, "finned": "fins.total_area"}
    for name, area in areas.items():
        if area in calc:
            result = f"datasheet.{name}_coefficient"
            calc.apply(exchange.SERVICE_COEFFICIENT, result, Q=DUTY, A=area, dT=mean)


def _clean_of_zones(calc: Calculation, rating: Rating) -> None:
    """A zone whose overall coefficient is given has no clean one, and then nor has the whole."""
    if not rating.exchange.is_zoned or CLEAN_COEFFICIENT in calc:
        return
    operands: dict[str, Value] = {}
    for number, (zone, _) in enumerate(rating.zones, start=1):
        if not (clean := calc.get(f"{zone.name}.{CLEAN_COEFFICIENT}")):
            return
        operands |= {f"G{number}": calc[f"{zone.name}.conductance"], f"U{number}": clean}
    formula = datasheet.clean_of_zones(len(rating.zones))
    calc.apply(formula, "datasheet.clean_coefficient", G="conductance", **operands)


def _highest_velocity(calc: Calculation, side: str, stream: Stream) -> None:
    """Of a stream that changes phase in plate channels; tubes and shells have their own."""
    if not (stream.saturation and f"{side}.channels" in calc):
        return
    if density := end_density(calc, stream, "inlet" if stream.is_hot else "outlet"):
        operands = {"m": calc[stream.flow], "S": calc[f"{side}.flow_area"], "rho": density}
        calc.apply(datasheet.VELOCITY_AT_END, f"datasheet.{side}.velocity", **operands)
