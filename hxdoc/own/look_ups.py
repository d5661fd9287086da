"""Steps that read an own table, or a fluid's property at a state."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from hxdoc.calc import measures, prose, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.measures import Measure
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value, spoken
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.quantities import Given
from hxdoc.errors import DesignError
from hxdoc.methods.sources import COOLPROP
from hxdoc.own.arithmetic import Recorded
from hxdoc.own.known import Known
from hxdoc.properties import flash, pure
from hxdoc.properties.fluid import PROPERTY_MEASURES
from hxdoc.properties.saturation_line import BUBBLE, DEW
from hxdoc.streams.fluid_setup import open_fluid
from hxdoc.streams.fluid_table import NamedFluid

_T, _P = measures.TEMPERATURE, measures.PRESSURE
_OF_ONE_PHASE = ("density", "specific_heat", "viscosity", "conductivity", "enthalpy")
# What each gives, and what it takes after the fluid's name.
PROPERTIES: dict[str, tuple[Measure, tuple[Measure, ...]]] = {
    **{name: (PROPERTY_MEASURES[name], (_T, _P)) for name in _OF_ONE_PHASE},
    "saturation_temperature": (_T, (_P,)),
    "saturation_pressure": (_P, (_T,)),
    "latent_heat": (measures.SPECIFIC_ENERGY, (_T,)),
}
_SLACK = 1e-9


def read_table(calc: Calculation, known: Known, name: str, table: str, at: Value) -> Value:
    """Linearly, and never beyond the first or the last row."""
    rows = known.tables[table].rows
    xs, ys = (np.array([each.magnitude for each in column]) for column in zip(*rows, strict=True))
    slack, measure = _SLACK * np.ptp(xs), rows[0][1].measure
    is_within = (at.magnitude >= xs[0] - slack) & (at.magnitude <= xs[-1] + slack)
    if not calc.trace:
        calc.require(is_within, name, lambda: ("", ""))
        return calc.found(name, np.interp(at.magnitude, xs, ys), measure, "table")
    if not is_within:
        cause = (
            f"the table {table} goes from {rows[0][0].typed} to {rows[-1][0].typed}, and is read "
            f"at {spoken(at.magnitude, rows[0][0].measure)}"
        )
        raise mistake(cause, "add rows that reach so far")
    upper = int(np.clip(np.searchsorted(xs, at.magnitude), 1, len(xs) - 1))
    _introduce_reading(calc.trace, known, name, table, at, upper)
    x1, x2, y1, y2 = (_literal(each[n]) for each in (xs, ys) for n in (upper - 1, upper))
    value = calc.apply(
        Recorded(f"y = {y1} + ({y2} - {y1})*(x - {x1})/({x2} - {x1})", measure), name, x=at
    )
    if at.measure is _T:
        calc.say("text.in_kelvin")
    return value


def _introduce_reading(
    trace: Trace, known: Known, name: str, table: str, at: Value, upper: int
) -> None:
    term, symbol = trace.own_terms[table], trace.results[at.name].symbol
    sentence = trace.catalog.prose(
        "text.own_reading",
        table=prose.Markup(f"[@table.given.{table}]"),
        at=prose.Markup(f"${symbol}$"),
        lower=upper,
        upper=upper + 1,
    )
    label = trace.catalog.text(
        "text.own_reading_label", label=term.label, step=name.partition(".")[0]
    )
    known.introduce_part(name, term.symbol, label, sentence)


def _literal(magnitude: float) -> str:
    text = rounding.brief(magnitude, 12)
    return f"({text})" if magnitude < 0 else text


def read_property(
    calc: Calculation, known: Known, name: str, quantity: str, fluid: str, state: Sequence[Value]
) -> Value:
    """By the same route and within the same limits as for a stream."""
    measure, magnitudes = PROPERTIES[quantity][0], [each.magnitude for each in state]
    if not (trace := calc.trace):
        found = np.vectorize(partial(_property_or_nan, quantity, fluid), otypes=[float])(
            *magnitudes
        )
        return calc.found(name, found[()], measure, "look-up")
    magnitude = _property(quantity, fluid, *map(float, magnitudes))
    words = {"property": trace.catalog.text(f"text.own_property.{quantity}"), "fluid": fluid}
    label = trace.catalog.text("text.own_property_label", step=name.partition(".")[0], **words)
    known.introduce_part(name, trace.catalog.text(f"function.{quantity}"), label)
    return calc.found(
        name, magnitude, measure, "look-up", state, function=quantity, source=COOLPROP
    )


def _property_or_nan(quantity: str, fluid: str, *state: float) -> float:
    try:
        return _property(quantity, fluid, *state)
    except Mistake:
        return math.nan


@lru_cache(maxsize=4096)
def _property(quantity: str, fluid: str, *state: float) -> float:
    fix = "check the name and the state, or enter the property in [given]"
    if not all(0 < each < math.inf for each in state):
        raise mistake(f"{fluid} has no such state", "give a temperature and an absolute pressure")
    try:
        if quantity in _OF_ONE_PHASE:
            return _of_one_phase(quantity, fluid, *state)
        found = _at_saturation(quantity, pure.coolprop_name("stream", fluid), *state)
    except DesignError as error:
        cause = error.problems[0].cause.replace("the stream stream", fluid)
        steam = '; the vapour of water is "steam"' if pure.is_water(fluid) else ""
        raise mistake(cause, fix + steam) from None
    if not math.isfinite(found):
        at = spoken(state[0], PROPERTIES[quantity][1][0])
        raise mistake(f"{fluid} has no single state of saturation at {at}", fix)
    return found


def _of_one_phase(quantity: str, fluid: str, kelvin: float, pressure: float) -> float:
    aside = Calculation(Trace(load_catalog("en", "piping")))
    aside.section("stream", "stream_state")
    aside.given("stream.pressure", pressure, _P, "")
    temperature = aside.given("stream.temperature", kelvin, _T, "")
    table = NamedFluid.model_validate({"fluid": fluid, "pressure": Given(pressure, _P, "")})
    opened = open_fluid(aside, "stream", table, None, kelvin)
    name = "stream.inlet_enthalpy" if quantity == "enthalpy" else f"stream.{quantity}"
    return float(opened.look_up(aside, quantity, name, temperature).magnitude)


def _at_saturation(quantity: str, fluid: str, state: float) -> float:
    is_pressure = quantity == "saturation_temperature"
    pressure = state if is_pressure else flash.saturation_pressure(fluid, state)
    if not math.isfinite(pressure):
        return math.nan
    bubble, dew = (flash.saturation_temperature(fluid, pressure, end) for end in (BUBBLE, DEW))
    if not dew - bubble < 0.2:  # a blend with a glide has two
        return math.nan
    if quantity != "latent_heat":
        return dew if is_pressure else pressure
    at = Value("stream.pressure", pressure, _P)
    liquid = pure.PureFluid("stream", fluid, fluid, at, "liquid").at("enthalpy", bubble)
    return float(pure.PureFluid("stream", fluid, fluid, at, "gas").at("enthalpy", dew) - liquid)
