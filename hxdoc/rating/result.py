"""What the solver hands back."""

from dataclasses import dataclass

from hxdoc.streams.exchange import Exchange
from hxdoc.surfaces.surface import Surface


@dataclass(frozen=True)
class Rating:
    """`solved_for` names what the rate equation gave; a unit that was only checked has none."""

    exchange: Exchange
    surface: Surface
    solved_for: str | None
