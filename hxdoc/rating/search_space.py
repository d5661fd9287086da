"""What a search asks of a kind: which candidates there are, and how each becomes a design."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.measures import Measure
from hxdoc.calc.value import Magnitude
from hxdoc.design.quantities import Given
from hxdoc.errors import DesignError, Problem
from hxdoc.rating.search_tables import Candidate

MOST_CANDIDATES = 50_000_000
# Each of these is rated by its segments, which takes far more time and memory.
MOST_IN_FULL, _MOST_IN_FULL_AT_ONCE = 100_000, 1000


@dataclass(frozen=True)
class Block:
    """Candidates of one `family`: the choices that change which steps are worked.

    Each size lies along an axis of its own, so that what depends on few of them, as the tube count
    does, is worked out only once.
    """

    family: Any
    sizes: Mapping[str, Any]

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*map(np.shape, self.sizes.values()))

    def at(self, positions: Any) -> "Block":
        """The candidates at these positions of the flattened block."""
        index = np.unravel_index(positions, self.shape)
        return Block(
            self.family,
            {name: np.broadcast_to(each, self.shape)[index] for name, each in self.sizes.items()},
        )

    @classmethod
    def joined(cls, blocks: Sequence["Block"]) -> "Block":
        """Flat blocks of one family as one."""
        sizes = {
            name: np.concatenate([each.sizes[name] for each in blocks]) for name in blocks[0].sizes
        }
        return cls(blocks[0].family, sizes)

    def sizes_at(self, position: int) -> dict[str, float]:
        """Those of one candidate."""
        return {name: float(each) for name, each in self.at(position).sizes.items()}

    def in_pieces(self) -> Iterator["Block"]:
        """Flat blocks that are small enough to be rated by their segments."""
        count = math.prod(self.shape)
        for positions in np.array_split(np.arange(count), math.ceil(count / _MOST_IN_FULL_AT_ONCE)):
            yield self.at(positions)


class Space:
    """A kind that can be searched has a subclass of this name in its module `search_space`.

    If it `screens`, its candidates are too many for the segments, and are first rated at their mean
    temperatures. Of candidates that differ only in the size called `extent`, the best alone is
    listed. `hints` say what to do about checks that no candidate can meet.
    """

    screens: ClassVar[bool] = False
    extent: ClassVar[str | None] = None
    hints: ClassVar[Mapping[str, str]] = {}

    @classmethod
    def defaults(cls, data: Mapping[str, Any]) -> dict[tuple[str, ...], Any]:
        """Keys to add to the file as typed, before it is searched."""
        return {}

    @classmethod
    def first_settings(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        """Keys with which the file as typed can be read, if it need not have a geometry."""
        return {}

    def rounds(self) -> Iterator[tuple[int, Iterable[Block]]]:
        """How many candidates, and their blocks. A round with no better one is the last."""
        raise NotImplementedError

    def candidate(self, block: Block, position: int) -> Candidate:
        """One of a block, as yet without results."""
        raise NotImplementedError

    def inputs(self, block: Block) -> dict[str, Magnitude]:
        """The sizes under the names that the calculation knows them by."""
        raise NotImplementedError

    def settings(self, candidate: Any) -> dict[str, Any]:
        """The keys that turn the design into this candidate."""
        raise NotImplementedError

    def refuse_unfit(self, calc: Calculation) -> None:
        """Marks the candidates that can be calculated, but not built."""


def require_few_enough(count: int, most: int) -> None:
    """Refuses a search that would take too long."""
    if count > most:
        cause = f"makes {count} candidates, and the limit is {most}"
        raise DesignError(
            Problem(cause, "use fewer steps, and search again near the winner", "search")
        )


def written(number: float, unit: str = "") -> str:
    """As a design file takes it under either decimal mark."""
    text = f"{number:.10g}"
    # A fourth decimal keeps 1.234 from reading as a thousand under a decimal comma.
    if text[-4:-3] == ".":
        text += "0"
    return text + unit if unit in ("", "°") else f"{text} {unit}"


def as_typed(options: Iterable[Given], measure: Measure) -> dict[float, str]:
    """Each distinct option with its text. The steps of a range are rounded, and get one."""
    texts: dict[float, str] = {}
    for each in options:
        if each.typed:
            texts.setdefault(each.magnitude, each.typed)
        else:
            shown = float(f"{measure.displayed(each.magnitude):.6g}")
            texts.setdefault(shown / measure.displayed(1), written(shown, measure.display_unit))
    return texts
