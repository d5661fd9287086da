"""A sheet as SVG: shown as it is in the HTML report, and set into the PDF by Typst."""

from html import escape

from hxdoc.figures.drawings.paper import CAPITAL_HEIGHT, box_of
from hxdoc.figures.drawings.shapes import LAYERS, Circles, Label, Path, Point
from hxdoc.figures.drawings.sheets import SIZE, Sheet

_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


def as_svg(sheet: Sheet, prefix: str) -> str:
    """Its ids start with `prefix`, so that several can share a page."""
    width, height = SIZE
    labels = [mark for mark in sheet.marks if isinstance(mark, Label)]
    lines = [mark for mark in sheet.marks if not isinstance(mark, Label)]
    return "".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
            f'width="{width:g}mm" height="{height:g}mm" role="img">',
            f"<title>{escape(sheet.title, quote=False)}</title>",
            f'<pattern id="{prefix}-cut" width="1.6" height="1.6" patternUnits="userSpaceOnUse" '
            'patternTransform="rotate(45)"><path d="M0 0h1.6v1.6H0z" fill="#fff"/>'
            '<path d="M.8 0v1.6" stroke="#000" stroke-width=".18"/></pattern>',
            '<g fill="none" stroke="#000" stroke-linejoin="round">',
            *(_path(mark, prefix) if isinstance(mark, Path) else _circles(mark) for mark in lines),
            '</g><g font-family="DejaVu Sans, Verdana, sans-serif">',
            *map(_label, labels),
            "</g></svg>",
        ]
    )


def _at(point: Point) -> str:
    return f"{point[0]:.2f} {SIZE[1] - point[1]:.2f}"


def _stroke(layer: str, at_most: float = 1) -> str:
    width, dashes, _ = LAYERS[layer]
    pattern = f' stroke-dasharray="{" ".join(map(str, dashes))}"' if dashes else ""
    return f'stroke-width="{min(width, at_most):.3g}"{pattern}'


def _path(path: Path, prefix: str) -> str:
    fill = {"": "", "solid": ' fill="#000"', "section": f' fill="url(#{prefix}-cut)"'}[path.fill]
    outline = "M" + "L".join(map(_at, path.points)) + ("Z" if path.is_closed else "")
    widest = 0.2 if path.fill == "solid" and path.layer != "BAFFLES" else 1
    return f'<path d="{outline}" {_stroke(path.layer, widest)}{fill}/>'


def _circles(circles: Circles) -> str:
    r = circles.radius
    halves = f"a{r:.3f} {r:.3f} 0 1 0 {2 * r:.3f} 0a{r:.3f} {r:.3f} 0 1 0 {-2 * r:.3f} 0z"
    outline = "".join(f"M{_at((x - r, y))}{halves}" for x, y in circles.centres)
    return f'<path d="{outline}" {_stroke(circles.layer, r / 4)}/>'


def _label(label: Label) -> str:
    """On a white ground, since a line gives way to a figure."""
    left, bottom, right, top = box_of(label)
    ground = f"M{_at((left - 0.3, bottom - 0.3))}H{right + 0.3:.2f}v{bottom - top - 0.6:.2f}"
    turn = " rotate(-90)" if label.is_upright else ""
    return (
        f'<path d="{ground}H{left - 0.3:.2f}z" fill="#fff"/>'
        f'<text transform="translate({_at(label.position)}){turn}" '
        f'font-size="{label.size / CAPITAL_HEIGHT:.2f}" text-anchor="{_ANCHORS[label.align]}">'
        f"{escape(label.text, quote=False)}</text>"
    )
