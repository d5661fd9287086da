"""The finned banks that a search tries."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude
from hxdoc.design.layers import LEFT_OUT
from hxdoc.design.quantities import Given
from hxdoc.equipment.finned_bank import fans
from hxdoc.equipment.finned_bank.fin_geometry import LENGTH, PER_ROW, PITCH, ROWS
from hxdoc.equipment.finned_bank.search_tables import SIZES, Candidate
from hxdoc.equipment.finned_bank.tables import FinnedBank
from hxdoc.errors import DesignError, Problem
from hxdoc.rating import search_space
from hxdoc.rating.search_space import MOST_IN_FULL, Block, as_typed, require_few_enough
from hxdoc.streams.tables import FLOW_KEYS

_USUAL_ROWS = range(2, 9)
_USUAL_LENGTHS = [Given(n / 10, measures.LONG_LENGTH, "") for n in range(2, 151)]


class Space(search_space.Space):
    """A family is the pairs of name and number that set the rows and passes of the segments."""

    extent = "length"
    hints: ClassVar[Mapping[str, str]] = {
        "impossible.fans.diameter": (
            "the fans do not fit the face: try a larger one, or change fans.diameter or fans.count"
        ),
    }

    def __init__(self, design: FinnedBank) -> None:
        self._design, table = design, design.search
        self._keys = {
            "rows": ROWS,
            "passes": "tubes.passes",
            "circuits": "tubes.circuits",
            "tubes_per_row": PER_ROW,
            "length": LENGTH,
            "fin_pitch": PITCH,
            "face_velocity": f"{design.outer}.face_velocity",
            "mass_flow": f"{design.outer}.mass_flow",
        }
        own_length = [design.tubes.length] if design.tubes.length else _USUAL_LENGTHS
        options = {
            "fin_pitch": table.fin_pitch or [design.fins.pitch],
            "face_velocity": table.face_velocity,
            "mass_flow": table.mass_flow,
            "length": table.length or own_length,
        }
        self._texts = {name: as_typed(each, SIZES[name]) for name, each in options.items() if each}
        self._blocks = list(self._all_blocks())
        if not self._blocks:
            cause = "none of these banks can be shared equally among the circuits"
            fix = "list circuits that divide the rows times the tubes of a row"
            raise DesignError(Problem(cause, fix, "search.circuits"))
        self._count = sum(math.prod(each.shape) for each in self._blocks)
        require_few_enough(self._count, MOST_IN_FULL)

    def rounds(self) -> Iterator[tuple[int, Iterable[Block]]]:
        yield self._count, (piece for block in self._blocks for piece in block.in_pieces())

    def inputs(self, block: Block) -> dict[str, Magnitude]:
        return {self._keys[name]: each for name, each in block.sizes.items()}

    def candidate(self, block: Block, position: int) -> Candidate:
        sizes: dict[str, Any] = dict(block.family) | block.sizes_at(position)
        return Candidate(**sizes)

    def settings(self, candidate: Candidate) -> dict[str, Any]:
        settings: dict[str, Any] = dict.fromkeys(self._replaced(), LEFT_OUT)
        for name, key in self._keys.items():
            if size := getattr(candidate, name):
                settings[key] = self._texts[name][size] if name in self._texts else size
        return settings

    def refuse_unfit(self, calc: Calculation) -> None:
        if not (fan := calc.get(fans.DIAMETER)):
            return
        along, across = (
            np.floor(calc[side].magnitude / fan.magnitude + 1e-9)
            for side in (LENGTH, "bank.height")
        )
        calc.require(
            along * across >= calc[fans.COUNT].magnitude,
            fans.DIAMETER,
            lambda: ("the fans do not fit the face", "change their diameter or count"),
        )

    def _replaced(self) -> Iterator[str]:
        """The keys of the design that would contradict a candidate."""
        design, table = self._design, self._design.search
        yield from ("tubes.passes", "tubes.circuits")
        if table.length or table.fin_pitch:
            yield "fins.count"
        if table.tubes_per_row:
            yield "bank.height"
        if table.face_velocity or table.mass_flow:
            yield from (f"{design.outer}.{name}" for name in FLOW_KEYS)
            # An outlet that stood in place of the flow now follows from it.
            if not any(getattr(design.streams[design.outer], name, None) for name in FLOW_KEYS):
                yield f"{design.outer}.outlet"

    def _all_blocks(self) -> Iterator[Block]:
        design, table = self._design, self._design.search
        rows = _whole(table.rows) or sorted({*_USUAL_ROWS, *_own(design.bank.rows)})
        per_row = _whole(table.tubes_per_row) or _own(design.bank.tubes_per_row)
        axes = {name: list(texts) for name, texts in self._texts.items()}
        circuits = _whole(table.circuits) or _own(design.tubes.circuits)
        if circuits and not table.passes:
            for z, across, fed in itertools.product(rows, per_row, circuits):
                if z * across % fed == 0:
                    yield _block({"rows": z, "tubes_per_row": across, "circuits": fed}, axes)
            return
        for z in rows:
            usual = {n for n in range(1, z + 1) if z % n == 0}
            if z in _own(design.bank.rows):
                usual.update(_own(design.tubes.passes))
            for passes in _whole(table.passes) or sorted(usual):
                yield _block({"rows": z, "passes": passes}, {"tubes_per_row": per_row, **axes})


def _block(family: Mapping[str, int], axes: Mapping[str, Any]) -> Block:
    grids = np.ix_(*(np.array(each, dtype=float) for each in axes.values()))
    return Block(tuple(family.items()), dict(zip(axes, grids, strict=True)))


def _whole(options: list[Given] | None) -> list[int]:
    return sorted({int(each.magnitude) for each in options or []})


def _own(given: Given | None) -> list[int]:
    return [int(given.magnitude)] if given else []
