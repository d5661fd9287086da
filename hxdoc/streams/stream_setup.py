"""From a stream's table to its fluid and, if it changes phase, its zones."""

from collections.abc import Mapping
from dataclasses import replace

from hxdoc.calc.calculation import Calculation
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import sources
from hxdoc.streams.bulk import FLOW_PROPERTIES
from hxdoc.streams.catalogue_fields import Named, Reciprocal
from hxdoc.streams.changing_setup import Blank, of_mixture, of_pure_fluid, with_given_curve
from hxdoc.streams.fluid_setup import open_fluid
from hxdoc.streams.mixtures import is_mixture
from hxdoc.streams.stream import Stream
from hxdoc.streams.tables import FLOW_KEYS, FluidTable, StreamTable


def open_streams(
    calc: Calculation, tables: Mapping[str, StreamTable], *, by_correlation: bool
) -> list[Stream]:
    """The hot and the cold stream, or all that is wrong with their fluids."""
    streams, problems = [], []
    for name, table in tables.items():
        try:
            stream = open_stream(
                calc, name, table, is_hot=name == "hot", by_correlation=by_correlation
            )
        except DesignError as error:
            problems += error.problems
            continue
        streams.append(replace(stream, duty_governs=bool(table.duty_governs)))
        if stream.has_power_curve and by_correlation and not table.mass_flow:
            cause = "this key is missing, and a heat curve in units of power does not tell it"
            problems.append(Problem(cause, "add the flow that the curve holds for", stream.flow))
        if stream.saturation:
            continue
        if by_correlation and not stream.film:
            problems += stream.fluid.lacking(FLOW_PROPERTIES)
        elif not stream.curve and _balance_finds_something(
            calc, stream, table, needs_flow=by_correlation
        ):
            problems += stream.fluid.lacking(["specific_heat"])
    if problems:
        raise DesignError(problems)
    return streams


def _balance_finds_something(
    calc: Calculation, stream: Stream, table: StreamTable, *, needs_flow: bool
) -> bool:
    """An end, or a flow that is needed. Whether it gives the duty shows only in the plan."""
    has_flow = any(getattr(table, key, None) for key in FLOW_KEYS)
    return not all(end in calc for end in stream.ends) or (needs_flow and not has_flow)


def open_stream(
    calc: Calculation, name: str, table: StreamTable, *, is_hot: bool, by_correlation: bool = False
) -> Stream:
    """A film or a drop `by_correlation` needs the vapour fractions even of a complete change."""
    blank = Blank(name, table, is_hot, given_film_name(calc, name))
    note_named_fouling(calc, table)
    if table.heat_curve:
        return with_given_curve(calc, blank)
    if is_mixture(table):
        return of_mixture(calc, blank)
    if table.changes_phase:
        return of_pure_fluid(calc, blank, by_correlation=by_correlation)
    known = table.inlet or table.outlet
    fluid = open_fluid(calc, name, table, table.phase, known.magnitude if known else None)
    return blank.of(fluid)


def note_named_fouling(calc: Calculation, table: FluidTable) -> None:
    """States among the assumptions a fouling that is given by name or as a coefficient."""
    if isinstance(table.fouling, Named):
        calc.assume("assumption.named_fouling", source=sources.TEMA)
    elif isinstance(table.fouling, Reciprocal):
        calc.assume("assumption.fouling_coefficient")


def given_film_name(calc: Calculation, name: str) -> str | None:
    """The key of the stream's film coefficient, if the design file gives one."""
    key = f"{name}.film_coefficient"
    return key if key in calc else None
