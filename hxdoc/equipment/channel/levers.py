"""What a remedy may change in flat channels."""

from collections.abc import Iterator

from hxdoc.equipment.channel.tables import Channel
from hxdoc.equipment.levers import Lever, findable


def levers(design: Channel) -> Iterator[Lever]:
    """The length, and the section unless it sets the duty."""
    yield findable("channel.length")
    # With a velocity and both its ends, the section would set the duty.
    if not any(each.velocity and each.outlet for each in (design.hot, design.cold)):
        yield from map(Lever, ("channel.count", "channel.width", "channel.gap"))
