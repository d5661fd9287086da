"""The general arrangement, reduced to what a small picture in the summary can show."""

from typing import Any

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.record import Variant
from hxdoc.figures.drawings.kettle import arrangement_of
from hxdoc.figures.drawings.shapes import Arc, Path
from hxdoc.figures.drawings.unit import Unit

_LEFT_OUT = ("DIMENSIONS", "HATCH", "NOTES")


def elevation_of(variant: Variant, catalog: Catalog) -> dict[str, Any]:
    """The data of the figure "elevation": the section's lines and its nozzles, in millimetres."""
    arrangement = arrangement_of(Unit(variant, catalog), may_break=False)
    lines = []
    for shape in arrangement.draw_section().shapes:
        if isinstance(shape, Arc):
            shape = Path(shape.points(), shape.layer)
        if isinstance(shape, Path) and shape.layer not in _LEFT_OUT:
            points = [*shape.points, shape.points[0]] if shape.is_closed else list(shape.points)
            lines.append({"points": points, "layer": shape.layer, "fill": shape.fill})
    nozzles = [
        {"at": arrangement.mouth(each), "side": each.side, "stream": each.stream, "end": each.end}
        for each in arrangement.nozzles
    ]
    return {"lines": lines, "nozzles": nozzles}
