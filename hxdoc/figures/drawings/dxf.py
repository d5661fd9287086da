"""A drawing as DXF, in millimetres at full scale."""

import io
from typing import Any

import ezdxf
from ezdxf import bbox
from ezdxf.enums import TextEntityAlignment

from hxdoc.figures.drawings.shapes import (
    LAYERS,
    TEXT_SIZE,
    Angle,
    Arc,
    Circles,
    Dimension,
    Drawing,
    Label,
    Path,
    Shape,
)

_STYLE = "HXDOC"
_ALIGNMENTS = {
    0.0: TextEntityAlignment.LEFT,
    0.5: TextEntityAlignment.CENTER,
    1.0: TextEntityAlignment.RIGHT,
}


def as_dxf(drawing: Drawing, notice: str | None = None) -> bytes:
    """`notice` is written below the drawing."""
    options: Any = ezdxf.options  # type: ignore[attr-defined]
    # Otherwise the file carries the time and random ids, and no two builds are the same.
    before, options.write_fixed_meta_data_for_testing = (
        options.write_fixed_meta_data_for_testing,
        True,
    )
    try:
        document = _document(drawing)
        for shape in drawing.shapes:
            _add(document.modelspace(), shape, drawing.mm)
        if notice:
            corner = bbox.extents(document.modelspace(), fast=True).extmin
            place = (round(corner.x), round(corner.y - 10 * drawing.mm))
            _add(document.modelspace(), Label(place, notice), drawing.mm)
        # The classes are otherwise written in the order of a set.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        text = io.StringIO()
        document.write(text)
    finally:
        options.write_fixed_meta_data_for_testing = before
    return text.getvalue().encode()


def _document(drawing: Drawing) -> Any:
    document = ezdxf.new("R2013", units=4)  # type: ignore[attr-defined]
    document.header["$MEASUREMENT"] = 1
    document.header["$LTSCALE"] = drawing.mm
    for name, (width, dashes, colour) in LAYERS.items():
        if dashes:
            pattern = [length * (-1) ** index for index, length in enumerate(dashes)]
            document.linetypes.add(name, [sum(dashes), *pattern])
        linetype = name if dashes else "Continuous"
        document.layers.add(name, color=colour, linetype=linetype, lineweight=round(100 * width))
    sizes = {"dimtxt": TEXT_SIZE, "dimasz": 2.8, "dimexe": 1.5, "dimexo": 0, "dimgap": 0.9}
    document.dimstyles.new(_STYLE, {**sizes, "dimscale": drawing.mm, "dimtad": 1, "dimdec": 2})
    return document


def _add(space: Any, shape: Shape, mm: float) -> None:
    measured = {"dimstyle": _STYLE, "dxfattribs": {"layer": "DIMENSIONS"}}
    match shape:
        case Path(points, layer, fill, is_closed):
            space.add_lwpolyline(points, close=is_closed, dxfattribs={"layer": layer})
            if fill:
                hatch = space.add_hatch(color=256, dxfattribs={"layer": "HATCH"})
                hatch.paths.add_polyline_path(points)
                if fill == "section":
                    hatch.set_pattern_fill("ANSI31", color=256, scale=0.5 * mm)
        case Circles(centres, radius, layer):
            for centre in centres:
                space.add_circle(centre, radius, dxfattribs={"layer": layer})
        case Arc(centre, radius, start, end, layer):
            space.add_arc(centre, radius, start, end, dxfattribs={"layer": layer})
        case Label(position, text, align, size, is_upright):
            looks = {"height": size * mm, "rotation": 90 if is_upright else 0}
            entity = space.add_text(text, dxfattribs={"layer": "NOTES"}, **looks)
            entity.set_placement(position, align=_ALIGNMENTS[align])
        case Dimension(first, second, axis, level, text):
            base = (level, first[1]) if axis else (first[0], level)
            space.add_linear_dim(
                base, first, second, text=text, angle=90 * axis, **measured
            ).render()
        case Angle(Arc(centre, radius, start, end), text):
            offset = 8 * mm
            arc = (centre, radius - offset, start, end, offset)
            space.add_angular_dim_cra(*arc, text=text, **measured).render()
