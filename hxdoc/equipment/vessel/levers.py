"""What a remedy may change in a vessel."""

from collections.abc import Iterator

from hxdoc.equipment.levers import Lever
from hxdoc.equipment.vessel.tables import Vessel


def levers(design: Vessel) -> Iterator[Lever]:
    """The surface, and the agitator where the films are calculated."""
    yield from map(Lever, ("exchanger.area", "coil.length"))
    if design.has_films:
        yield Lever("agitator.speed")
        yield Lever("agitator.diameter", last_resort=True)
