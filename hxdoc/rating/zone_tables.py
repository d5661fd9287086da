"""Refuses what the design file says of zones that do not exist, or that no zone would use."""

from collections.abc import Iterator

from hxdoc.calc.calculation import Calculation
from hxdoc.errors import DesignError, Problem
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.surface import COEFFICIENT, PER_LENGTH


def require_fitting_tables(calc: Calculation, exchange: Exchange) -> None:
    """Raises all that is wrong with the `[zones]` tables."""
    zoned = [stream for stream in exchange.streams if stream.is_zoned]
    stated = {name.split(".")[1] for name in calc.values if name.startswith("zones.")}
    if not zoned and stated:
        cause = "no stream passes through more than one zone"
        fix = "give the stream that changes phase an inlet or an outlet away from saturation"
        raise DesignError(Problem(cause, f"{fix}, or leave [zones] out", "zones"))
    if zoned and (problems := list(_unused(calc, exchange, zoned, stated))):
        raise DesignError(problems)


def _unused(
    calc: Calculation, exchange: Exchange, zoned: list[Stream], stated: set[str]
) -> Iterator[Problem]:
    zones = [zone for stream in zoned for zone in stream.zones]
    owner = f"the {zoned[0].name} stream has" if len(zoned) == 1 else "the streams have"
    for zone in sorted(stated.difference(zones)):
        cause = f"{owner} no such zone, only {' and '.join(zones)}"
        fix = "leave this table out, or check the stream's inlet and outlet"
        yield Problem(cause, fix, f"zones.{zone}")
    films = [f"zones.{zone}.film_coefficient" for zone in zones]
    if any(
        all(f"zones.{zone}.overall_coefficient" in calc for zone in each.zones) for each in zoned
    ):
        cause = "would be ignored, since every zone has its own overall coefficient"
        parts = [f"{s.name}.{p}" for s in exchange.streams for p in ("film_coefficient", "fouling")]
        for key in (COEFFICIENT, PER_LENGTH, *parts, *films):
            if key in calc:
                yield Problem(cause, "leave it out, or leave out a zone's coefficient", key)
        return
    for stream in zoned:
        if stream.film and stream.state in stated:
            cause = f"would be ignored, since [zones.{stream.state}] takes its place"
            yield Problem(cause, "keep one of the two", stream.film)
    for key in films:
        if key in calc and (COEFFICIENT in calc or PER_LENGTH in calc):
            cause = "would be ignored, since the overall coefficient already includes it"
            yield Problem(cause, "give the zone's overall_coefficient in its place", key)
