"""Puts drawings on paper, where all that is left are paths, circles and labels."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import TypeAlias

from hxdoc.figures.drawings.shapes import (
    TEXT_SIZE,
    Angle,
    Arc,
    Circles,
    Dimension,
    Drawing,
    Label,
    Path,
    Point,
    Shape,
    arrowhead,
    polar,
)
from hxdoc.resources import sans_font

Mark: TypeAlias = Path | Circles | Label
Box: TypeAlias = tuple[float, float, float, float]  # left, bottom, right, top
CAPITAL_HEIGHT = 0.729  # of the font's size
_ARROW = 2.8


@cache
def _advances() -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(sans_font(), lazy=True) as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[name][0] / em for code, name in font.getBestCmap().items()}


def text_width(text: str, size: float = TEXT_SIZE) -> float:
    return sum(_advances().get(ord(letter), 1) for letter in text) * size / CAPITAL_HEIGHT


def fitted(position: Point, text: str, room: float, size: float, align: float = 0) -> Label:
    """Smaller if need be, and cut short if even that is not enough."""
    text = " ".join(text.split())
    size = max(min(size, size * room / (text_width(text, size) or 1)), 1.8)
    while text_width(text, size) > room + 1e-9:
        text = text.removesuffix("…")[: min(len(text) - 2, 200)] + "…"
    return Label(position, text, align, size)


def box_of(mark: Mark) -> Box:
    """The box that a mark fills on paper."""
    if isinstance(mark, Label):
        (x, y), width = mark.position, text_width(mark.text, mark.size)
        before, after = mark.align * width, (1 - mark.align) * width
        if mark.is_upright:
            return x - mark.size, y - before, x, y + after
        return x - before, y, x + after, y + mark.size
    points, reach = (mark.points, 0.0) if isinstance(mark, Path) else (mark.centres, mark.radius)
    xs, ys = zip(*points, strict=True)
    return min(xs) - reach, min(ys) - reach, max(xs) + reach, max(ys) + reach


def centred(drawing: Drawing, centre: Point) -> tuple[list[Mark], Box]:
    """The drawing's marks round `centre`, and the box that they fill."""
    marks = list(_marks(drawing, (0, 0)))
    lefts, bottoms, rights, tops = zip(*map(box_of, marks), strict=True)
    left, bottom, right, top = min(lefts), min(bottoms), max(rights), max(tops)
    x, y = centre[0] - (left + right) / 2, centre[1] - (bottom + top) / 2
    return list(_marks(drawing, (x, y))), (left + x, bottom + y, right + x, top + y)


def _marks(drawing: Drawing, origin: Point) -> Iterator[Mark]:
    scale = drawing.scale

    def at(point: Point) -> Point:
        return origin[0] + scale * point[0], origin[1] + scale * point[1]

    def moved(arc: Arc) -> Arc:
        return replace(arc, centre=at(arc.centre), radius=scale * arc.radius)

    shape: Shape
    for shape in drawing.shapes:
        match shape:
            case Path():
                yield replace(shape, points=list(map(at, shape.points)))
            case Circles() if shape.centres:
                yield Circles(list(map(at, shape.centres)), scale * shape.radius, shape.layer)
            case Arc():
                yield Path(moved(shape).points(), shape.layer)
            case Label():
                yield replace(shape, position=at(shape.position))
            case Dimension():
                level = at((shape.level, shape.level))[1 - shape.axis]
                yield from _linear(at(shape.first), at(shape.second), shape.axis, level, shape.text)
            case Angle():
                yield from _angular(moved(shape.arc), shape.text)


def _linear(first: Point, second: Point, axis: int, level: float, text: str) -> Iterable[Mark]:
    """After ISO 129: where there is no room, the arrows and then the figure go outside."""

    def at(along: float, across: float) -> Point:
        return (across, along) if axis else (along, across)

    for point in (first, second):
        beyond = level + (1.5 if level > point[1 - axis] else -1.5)
        yield Path([point, at(point[axis], beyond)], "DIMENSIONS")
    low, high = sorted((first[axis], second[axis]))
    width, middle = text_width(text), (low + high) / 2
    arrows_fit, text_fits = high - low > 2.5 * _ARROW, high - low > width + 2
    start = low - (0 if arrows_fit else 2 * _ARROW)
    end = high + (0 if arrows_fit else 2 * _ARROW)
    if not text_fits:
        middle, end = high + _ARROW + 1 + width / 2, high + _ARROW + 1.5 + width
    yield Path([at(start, level), at(end, level)], "DIMENSIONS")
    for tip, inward in ((low, 1), (high, -1)):
        tail = tip + (inward if arrows_fit else -inward)
        yield arrowhead(at(tail, level), at(tip, level), _ARROW, "DIMENSIONS")
    yield Label(at(middle, level + (-0.9 if axis else 0.9)), text, 0.5, is_upright=bool(axis))


def _angular(arc: Arc, text: str) -> Iterable[Mark]:
    points = arc.points()
    yield Path(points, "DIMENSIONS")
    for angle, tail, tip in ((arc.start, points[1], points[0]), (arc.end, points[-2], points[-1])):
        yield Path([arc.centre, polar(arc.centre, arc.radius + 1.5, angle)], "DIMENSIONS")
        yield arrowhead(tail, tip, _ARROW, "DIMENSIONS")
    yield Label(polar(arc.centre, arc.radius + 1, (arc.start + arc.end) / 2), text, 0.5)
