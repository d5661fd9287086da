"""What a remedy may change in a double pipe."""

from collections.abc import Iterator

from hxdoc.equipment.double_pipe.tables import DoublePipe
from hxdoc.equipment.levers import Lever, bores_like, findable


def levers(design: DoublePipe) -> Iterator[Lever]:
    """The length or its sections, and the cross-section unless it sets the duty."""
    tubes = design.tubes
    if tubes.sections or tubes.hairpins:
        yield from map(Lever, ("tubes.sections", "tubes.hairpins"))
        yield Lever("tubes.section_length", last_resort=True)
        yield Lever("tubes.hairpin_length", last_resort=True)
    else:
        yield findable("tubes.length")
    if any(each.velocity and each.outlet for each in (design.hot, design.cold)):
        return  # the section would set the flow, and so the duty
    yield Lever("tubes.velocity") if tubes.velocity else findable("tubes.count")
    if design.shell:
        yield Lever("shell.inner_diameter", sizes=bores_like(design.shell.inner_diameter))
        yield Lever("shell.outer_diameter")
