"""The length of a unit on paper, where stretches of a long one are left out."""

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
        return pieces + [(self.at(start), self.at(end))] * (start < end)

    @property
    def breaks(self) -> list[float]:
        """Where each gap begins in the drawing."""
        return [self.at(start) for start, _ in self.left_out]
