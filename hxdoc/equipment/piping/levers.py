"""What a remedy may change in a circuit. Its lengths and its lift are the site's."""

from collections.abc import Iterator

from hxdoc.equipment.levers import Lever, bores, bores_like
from hxdoc.equipment.piping.tables import Piping
from hxdoc.properties.standards import PIPES


def levers(design: Piping) -> Iterator[Lever]:
    """The cross-section of each section, and the level that the pump draws from."""
    series = design.piping.standard
    for number, section in enumerate(design.section, start=1):
        bore = f"section.{number}.inner_diameter"
        if section.inner_diameter:
            yield Lever(bore, sizes=bores_like(section.inner_diameter))
        elif not (series and series.is_plastic):  # a bare size would lose the plastic's roughness
            yield Lever(bore, bore, bores(series.pipes if series else PIPES["DN"]))
        yield Lever(f"section.{number}.width")
        yield Lever(f"section.{number}.height")
        yield Lever(f"section.{number}.parallel", last_resort=True)
        yield Lever(f"section.{number}.bank.face_area", last_resort=True)
    yield Lever("suction.level")
