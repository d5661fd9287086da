"""What a remedy may change in a plate pack."""

from collections.abc import Iterator

from hxdoc.equipment.levers import Lever, counts
from hxdoc.equipment.plate.geometry import possible_counts
from hxdoc.equipment.plate.tables import Plate


def levers(design: Plate) -> Iterator[Lever]:
    """The count and the passes, and as a last resort the plate itself."""
    plates = design.plates
    yield Lever("plates.count", "plates.count", counts(possible_counts(design)))
    yield Lever("hot.passes", changes_steps=True)
    yield Lever("cold.passes", changes_steps=True)
    # The rest ask for another plate, to which a maker's figures would no longer apply.
    yield Lever("plates.port_diameter", last_resort=True)
    if not (plates.area_per_plate or plates.port_distance):
        yield Lever("plates.length", last_resort=True)
        yield Lever("plates.width", last_resort=True)
