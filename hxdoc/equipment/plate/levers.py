"""What a remedy may change in a plate pack."""

from collections.abc import Iterator

from hxdoc.equipment.levers import Lever, counts
from hxdoc.equipment.plate.geometry import counts_for
from hxdoc.equipment.plate.tables import Plate


def levers(design: Plate) -> Iterator[Lever]:
    plates = design.plates
    passes = (int(design.hot.passes.magnitude), int(design.cold.passes.magnitude))
    yield Lever("plates.count", "plates.count", counts(counts_for(passes, plates.extra_channel)))
    yield Lever("hot.passes", changes_steps=True)
    yield Lever("cold.passes", changes_steps=True)
    # The rest ask for another plate, to which a maker's figures would no longer apply.
    yield Lever("plates.port_diameter", last_resort=True)
    if not (plates.area_per_plate or plates.port_distance):
        yield Lever("plates.length", last_resort=True)
        yield Lever("plates.width", last_resort=True)
