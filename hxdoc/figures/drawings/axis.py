"""The length of a unit on paper, where stretches of a long one are left out."""

from collections.abc import Sequence
from dataclasses import dataclass

from hxdoc.figures.drawings.shapes import Point


@dataclass(frozen=True)
class Axis:
    """Each stretch that is `left_out` shrinks to `gap`. They are in order, and do not touch."""

    left_out: tuple[Point, ...] = ()
    gap: float = 0.0

    def at(self, x: float) -> float:
        """Where x is drawn."""
        return x - sum(min(x, end) - start - self.gap for start, end in self.left_out if x > start)

    def shows(self, start: float, end: float | None = None) -> bool:
        """Whether a place, or all of a stretch, is drawn."""
        end = start if end is None else end
        return all(end < low or high < start for low, high in self.left_out)

    def pieces(self, start: float, end: float, *holes: Point) -> list[Point]:
        """Where the stretch from `start` to `end` is drawn, without its `holes`."""
        pieces = []
        for low, high in sorted([*holes, *self.left_out]):
            if start < min(low, end):
                pieces.append((self.at(start), self.at(min(low, end))))
            start = max(start, high) if low < end else end
        if start < end:
            pieces.append((self.at(start), self.at(end)))
        return pieces

    @property
    def breaks(self) -> list[float]:
        """Where each gap begins in the drawing."""
        return [self.at(start) for start, _ in self.left_out]


def broken(
    length: float, middle: float, needed: Sequence[float], room: float, gap: float
) -> Axis | None:
    """Fills `room` with both ends and, if three stretches are `needed`, the middle; or None."""
    free, largest_first = room - gap * (len(needed) - 1), sorted(needed, reverse=True)
    if sum(needed) >= free:
        return None
    # The stretches are as nearly equal as their needs allow.
    even = min((free - sum(largest_first[:n])) / (len(needed) - n) for n in range(len(needed)))
    front, *between, rear = (max(each, even) for each in needed)
    edges = [front, *(middle + n * each / 2 for each in between for n in (-1, 1)), length - rear]
    left_out = tuple(zip(edges[::2], edges[1::2], strict=True))
    return Axis(left_out, gap) if all(start < end for start, end in left_out) else None
