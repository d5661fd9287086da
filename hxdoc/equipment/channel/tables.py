"""The tables of a design file for flat channels."""

from typing import Annotated

from hxdoc.design.fields import REQUIRED, Choice, Count, Gap, Length, LongLength, Table, key
from hxdoc.rating.tables import TwoStreams
from hxdoc.streams.tables import LimitedStreamTable, Paced
from hxdoc.surfaces import duct
from hxdoc.surfaces.wall_tables import PlaneWallTable


class ChannelStream(Paced, LimitedStreamTable):
    pass


class ChannelTable(Table):
    width: Length = key("Width of a channel, across the flow.", REQUIRED)
    gap: Length = key("Clear distance between two plates.", REQUIRED)
    count: Count = key("Channels side by side for each stream; hot and cold alternate.", 1)
    length: LongLength | None = key("Length of a channel, along the flow.")
    roughness: Gap = key("Absolute roughness of the plates.", "0 mm")
    method: Annotated[str, Choice(*duct.CORRELATIONS)] = key(
        "The correlation for a single-phase film coefficient.", "gnielinski"
    )


class Channel(TwoStreams):
    hot: ChannelStream = key("The stream that gives off heat.", REQUIRED)
    cold: ChannelStream = key("The stream that takes up heat.", REQUIRED)
    channel: ChannelTable = key("The channels.", REQUIRED)
    wall: PlaneWallTable | None = key("The plates; without it their resistance is left out.")
