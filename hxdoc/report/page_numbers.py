"""Sets the page numbers of the contents after the layout, which is then made only once."""

from collections import defaultdict
from collections.abc import Mapping

from hxdoc.report.layout import Spot
from hxdoc.report.typst_sandbox import compile_pdf
from hxdoc.resources import sans_font

_ENTRY = "entry-"  # before the anchor that it leads to, in the id of an entry
_SIZES = {1: 9.6, 2: 8.8}  # points, by the number of columns, as in print.css
_PREAMBLE = """#set text(font: "STIXGeneral", top-edge: "ascender", bottom-edge: "descender")
#let at(x, y, line, number) = place(dx: x - 3em, dy: y - line,
  box(width: 3em, height: line, align(right + horizon, str(number))))
"""


def contents_numbers(spots: Mapping[str, Spot]) -> tuple[dict[str, Spot], list[bytes]]:
    """Where the entries stand on each page of the contents, and a PDF with their numbers."""
    pages: dict[int, list[tuple[Spot, int]]] = defaultdict(list)
    for name, spot in spots.items():
        if name.startswith(_ENTRY):
            pages[spot.page].append((spot, spots[name.removeprefix(_ENTRY)].page + 1))
    areas, source = {}, _PREAMBLE
    for page, entries in pages.items():
        boxes = [spot for spot, _ in entries]
        left, top = min(each.left for each in boxes), max(each.top for each in boxes)
        width = max(each.left + each.width for each in boxes) - left
        height = top - min(each.top - each.height for each in boxes)
        areas[f"numbers-{page}"] = Spot(page, left, top, width, height)
        size, line = _SIZES[len({each.left for each in boxes})], min(each.height for each in boxes)
        source += f"#set text({size}pt)\n"
        source += f"#page(width: {width:.2f}pt, height: {height:.2f}pt, margin: 0pt, fill: none)["
        for spot, number in entries:
            right, bottom = spot.left + spot.width - left, top - spot.top + spot.height
            source += f"#at({right:.2f}pt, {bottom:.2f}pt, {line:.2f}pt, {number})"
        source += "]\n"
    return areas, [compile_pdf(source, sans_font())] if areas else []
