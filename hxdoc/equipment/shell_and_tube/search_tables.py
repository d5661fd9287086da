"""The [search] table: what `hxdoc search` tries, and what it found."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field

from hxdoc.calc import measures as m
from hxdoc.design.fields import Choice, Measured, Reader, Table, Text, Whole, key
from hxdoc.design.mistakes import mistake, suggest
from hxdoc.design.quantities import Given, Share
from hxdoc.equipment.shell_and_tube.sheet_terms import TubeLayout
from hxdoc.properties.standards import TUBES
from hxdoc.streams.catalogue_fields import BORE_READER

_MOST_OPTIONS = 500


@dataclass(frozen=True)
class Options(Reader):
    """One value, a list of them, or { from, to, steps } with `steps` values."""

    each: Reader

    def read(self, raw: Any, decimal_mark: str | None) -> list[Any]:
        if isinstance(raw, dict):
            return self._range(raw, decimal_mark)
        entries = raw if isinstance(raw, list) else [raw]
        if not 0 < len(entries) <= _MOST_OPTIONS:
            raise mistake(
                f"must have 1 to {_MOST_OPTIONS} entries", "leave it out for the standard ones"
            )
        return list(dict.fromkeys(self.each.read(entry, decimal_mark) for entry in entries))

    def _range(self, raw: dict[str, Any], mark: str | None) -> list[Given]:
        fix = 'write a list, or { from = "1 m", to = "3 m", steps = 5 }'
        if raw.keys() != {"from", "to", "steps"}:
            raise mistake("a range has from, to and steps", fix)
        first, last = (self.each.read(raw[end], mark) for end in ("from", "to"))
        is_continuous = isinstance(first, Given) and first.measure not in (m.COUNT, m.ANGLE)
        if not is_continuous or first.measure != last.measure:
            raise mistake("these two values make no range", fix)
        steps = int(Whole(2, _MOST_OPTIONS).read(raw["steps"], mark).magnitude)
        kind = Share if isinstance(first, Share) else Given
        return [
            kind(float(each), first.measure, "")
            for each in np.linspace(first.magnitude, last.magnitude, steps)
        ]

    def describe(self) -> str:
        return f"list or range of: {self.each.describe()}"


class TubeSize(Reader):
    """A standard size by its name, or any outside diameter and wall in millimetres."""

    def read(self, raw: Any, decimal_mark: str | None) -> tuple[float, float]:
        typed = "".join(str(raw).lower().replace("×", "x").split())
        if size := {name.lower().replace(" ", ""): each for name, each in TUBES.items()}.get(typed):
            return size[0], size[1]
        try:
            outer, wall = (
                float(each) / 1000 for each in typed.removesuffix("mm").replace(",", ".").split("x")
            )
        except ValueError:
            outer = wall = 0
        if not 0 < 2 * wall < outer < 1:
            raise mistake(f'"{raw}" is not a tube size', suggest(str(raw), TUBES))
        return outer, wall

    def describe(self) -> str:
        return "tube size, such as `20x2` or `3/4 in 16 BWG`"


_SHARE_OR_LENGTH = Options(Measured(m.LENGTH, or_percent=True))
_Amount = Annotated[float, Field(ge=0, lt=1e30)]


class Candidate(Table):
    """In coherent SI; `cut` is a share of the bore."""

    in_tubes: Annotated[str, Choice("hot", "cold")]
    baffles: Annotated[str, Choice("segmental", "disk-and-doughnut")]
    layout: int
    passes: int
    outer_diameter: _Amount
    wall: _Amount
    pitch: _Amount
    shell: _Amount
    length: _Amount
    cut: _Amount
    spacing: _Amount
    area: _Amount = 0
    pumping_power: _Amount = 0
    annual_cost: _Amount | None = None


class OutcomeTable(Table):
    tried: Annotated[int, Field(ge=0)]
    excluded: dict[str, Annotated[int, Field(ge=0)]]
    best: Annotated[list[Candidate], Field(min_length=1, max_length=10)]
    sample: Annotated[list[tuple[_Amount, _Amount]], Field(max_length=1000)]


class SearchTable(Table):
    is_input: ClassVar[bool] = False

    objective: Annotated[str, Choice("area", "cost")] = key("`cost` needs [costs].", "area")
    tube_size: Annotated[list[tuple[float, float]], Options(TubeSize())] | None = key(
        "By default common metric sizes, or inch sizes where `shell.standard` is NPS."
    )
    length: Annotated[list[Given], Options(Measured(m.LONG_LENGTH))] | None = key(
        "By default 0.5 m to 6 m."
    )
    pitch: Annotated[list[Given], _SHARE_OR_LENGTH] | None = key(
        "A length, or a share of the tube's diameter; by default 125 % and 150 %."
    )
    layout: Annotated[list[Given], Options(TubeLayout())] | None = key("By default all four.")
    passes: Annotated[list[str], Options(Choice(*"12345678"))] | None = key(
        "By default those of 1, 2, 4, 6 and 8 that the unit can have."
    )
    shell_diameter: Annotated[list[Given], Options(BORE_READER)] | None = key(
        "Bores; by default the standard ones."
    )
    baffle_type: Annotated[list[str], Options(Choice("segmental", "disk-and-doughnut"))] | None = (
        key("By default both, as far as `shell.method` allows.")
    )
    cut: Annotated[list[Given], Options(Measured(m.FRACTION))] | None = key(
        "Shares of the bore; by default 20 % to 35 %."
    )
    spacing: Annotated[list[Given], _SHARE_OR_LENGTH] | None = key(
        "A length, or a share of the bore; by default 20 % to 100 %."
    )
    in_tubes: Annotated[list[str], Options(Choice("hot", "cold"))] | None = key(
        "The stream that takes the tubes; by default either."
    )
    allow: list[Text] = key(
        "Names of warnings that do not exclude; `advice` allows all but ranges.", []
    )
    outcome: OutcomeTable | None = key("Written by the search, for the report's chapter.")
