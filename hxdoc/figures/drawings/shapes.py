"""What a drawing is made of, in millimetres with y upwards. Text sizes are those on paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]


class Layer(NamedTuple):
    """Line width and dashes in millimetres of paper, after ISO 128, and a DXF colour."""

    width: float
    dashes: tuple[float, ...] = ()
    colour: int = 7


LAYERS = {
    "OUTLINE": Layer(0.5),
    "TUBES": Layer(0.25, colour=4),
    "BAFFLES": Layer(0.5, colour=3),
    "TIE_RODS": Layer(0.35, colour=6),
    "NOZZLES": Layer(0.5, colour=5),
    "CENTRE": Layer(0.18, (8, 1, 0.5, 1), 1),
    "PHANTOM": Layer(0.18, (8, 1, 0.5, 1, 0.5, 1), 8),
    "LEVEL": Layer(0.25, (3, 1), 4),
    "HATCH": Layer(0.18, colour=8),
    "DIMENSIONS": Layer(0.18, colour=2),
    "NOTES": Layer(0.25),
    "FRAME": Layer(0.7),
}
TEXT_SIZE = 2.5  # the height of a capital letter


@dataclass(frozen=True)
class Path:
    points: Sequence[Point]
    layer: str = "OUTLINE"
    fill: Literal["", "section", "solid"] = ""
    is_closed: bool = False


@dataclass(frozen=True)
class Circles:
    centres: Sequence[Point]
    radius: float
    layer: str = "OUTLINE"


@dataclass(frozen=True)
class Arc:
    """Anticlockwise, in degrees."""

    centre: Point
    radius: float
    start: float
    end: float
    layer: str = "OUTLINE"

    def points(self) -> list[Point]:
        steps = max(2, math.ceil((self.end - self.start) / 4))
        angles = (self.start + (self.end - self.start) * n / steps for n in range(steps + 1))
        return [polar(self.centre, self.radius, angle) for angle in angles]


@dataclass(frozen=True)
class Label:
    """`position` is on the baseline; `align` is the share of the text that lies before it."""

    position: Point
    text: str
    align: float = 0.0
    size: float = TEXT_SIZE
    is_upright: bool = False


@dataclass(frozen=True)
class Dimension:
    """The distance along `axis` (0 for x, 1 for y), with its line at `level` on the other axis."""

    first: Point
    second: Point
    axis: int
    level: float
    text: str


@dataclass(frozen=True)
class Angle:
    arc: Arc
    text: str


Shape: TypeAlias = Path | Circles | Arc | Label | Dimension | Angle


@dataclass
class Drawing:
    """`scale` is paper over reality, so that `1/scale` is one millimetre of paper."""

    name: str
    scale: float
    shapes: list[Shape] = field(default_factory=list)

    @property
    def mm(self) -> float:
        return 1 / self.scale

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def line(self, *points: Point, layer: str = "OUTLINE") -> None:
        self.add(Path(points, layer))

    def box(
        self,
        x: tuple[float, float],
        y: tuple[float, float],
        layer: str = "OUTLINE",
        *,
        is_cut: bool = True,
    ) -> None:
        """The rectangle between two values of x and two of y."""
        fill = cut_fill(min(abs(x[1] - x[0]), abs(y[1] - y[0])), self.mm)
        corners = [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]
        self.add(Path(corners, layer, fill if is_cut else "", is_closed=True))

    def cross(self, centre: Point, radius: float, height: float | None = None) -> None:
        (x, y), reach, up = centre, radius + 3 * self.mm, (height or radius) + 3 * self.mm
        self.line((x - reach, y), (x + reach, y), layer="CENTRE")
        self.line((x, y - up), (x, y + up), layer="CENTRE")

    def arrow(self, tail: Point, tip: Point) -> None:
        self.line(tail, tip, layer="NOTES")
        self.add(arrowhead(tail, tip, 3 * self.mm, "NOTES"))


def cut_fill(thickness: float, mm: float) -> Literal["section", "solid"]:
    """A cut part too thin to hatch is filled, as ISO 128 has it."""
    return "solid" if thickness < 1.6 * mm else "section"


def polar(centre: Point, radius: float, degrees: float) -> Point:
    """The point at this distance from `centre`, anticlockwise from the x axis."""
    angle = math.radians(degrees)
    return centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)


def arrowhead(tail: Point, tip: Point, length: float, layer: str) -> Path:
    """A filled one at `tip`, pointing away from `tail`."""
    back = math.degrees(math.atan2(tail[1] - tip[1], tail[0] - tip[0]))
    corners = [tip, polar(tip, length, back - 9), polar(tip, length, back + 9)]
    return Path(corners, layer, "solid", is_closed=True)


# ISO 5455.
SCALES: tuple[float, ...] = (
    20,
    10,
    5,
    2,
    1,
    *(1 / (step * 10**power) for power in range(4) for step in (2, 5, 10)),
)


def largest_scale(size: float, room: float) -> float:
    """The largest standard scale at which `size` fits into `room`, or else the smallest."""
    return next((scale for scale in SCALES if size * scale <= room), SCALES[-1])


def scale_name(scale: float) -> str:
    """Such as "1:20" or "2:1"."""
    return f"{round(scale)}:1" if scale >= 1 else f"1:{round(1 / scale)}"
