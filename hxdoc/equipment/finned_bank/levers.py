"""What a remedy may change in a finned bank."""

from collections.abc import Iterator

from hxdoc.equipment.finned_bank.tables import FinnedBank
from hxdoc.equipment.levers import Lever, findable


def levers(design: FinnedBank) -> Iterator[Lever]:
    """The face unless it sets the duty, the rows, the passes, the fins' pitch and the fans."""
    # With a face velocity and both its ends, the size of the face would set the duty.
    if not any(each.face_velocity and each.outlet for each in (design.hot, design.cold)):
        yield findable("tubes.length")
        yield Lever("bank.tubes_per_row")
        yield Lever("bank.transverse_pitch", last_resort=True)
    yield findable("bank.rows", changes_steps=True)
    yield Lever("tubes.passes", changes_steps=True)
    yield Lever("tubes.circuits", changes_steps=True)
    yield Lever("fins.pitch", last_resort=True)
    if design.fans:
        yield Lever("fans.count")
        yield Lever("fans.diameter")
