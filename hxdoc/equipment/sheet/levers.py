"""A sheet has no inputs but the user's own, which a remedy finds by the steps."""

from collections.abc import Iterator

from hxdoc.equipment.levers import Lever
from hxdoc.equipment.sheet.tables import Sheet


def levers(design: Sheet) -> Iterator[Lever]:
    """There are none."""
    return iter(())
