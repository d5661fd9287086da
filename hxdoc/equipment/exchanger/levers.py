"""What a remedy may change in an exchanger whose coefficient is given."""

from collections.abc import Iterator

from hxdoc.equipment.exchanger.tables import Exchanger
from hxdoc.equipment.levers import Lever, findable


def levers(design: Exchanger) -> Iterator[Lever]:
    """The size, in whichever way it is stated, and the number of shells."""
    if design.tubes and not design.exchanger.area:
        yield findable("tubes.length")
        yield Lever("tubes.count", last_resort=True)
    else:
        yield findable("exchanger.area")
        yield Lever("exchanger.conductance")
    if design.arrangement == "multipass":
        yield Lever("exchanger.shells", changes_steps=True)
