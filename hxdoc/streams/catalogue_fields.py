"""Keys that take a name from hxdoc's data in place of a quantity."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from hxdoc.calc import measures
from hxdoc.design.fields import Measured, Reader
from hxdoc.design.mistakes import Mistake, mistake, suggest
from hxdoc.design.quantities import Given, read_quantity
from hxdoc.properties.materials import FOULING
from hxdoc.properties.standards import GAUGES
from hxdoc.streams.pipe_names import read_pipe, sounds_like_a_pipe


class Named(Given):
    """A quantity that the design file gives by its name."""


class Reciprocal(Given):
    """A resistance that the design file gives as a coefficient."""


class _Resistance(Measured):
    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        try:
            coefficient = read_quantity(raw, measures.COEFFICIENT, decimal_mark)
        except Mistake:
            return super().read(raw, decimal_mark)
        if coefficient.magnitude > 0:
            return Reciprocal(1 / coefficient.magnitude, self.measure, coefficient.typed)
        # A bare zero has no unit to tell, and is a clean surface.
        if not re.search("[a-df-z]", coefficient.typed, re.IGNORECASE):
            return super().read(raw, decimal_mark)
        cause = f'a coefficient of "{coefficient.typed}" would pass no heat'
        raise mistake(cause, "leave this key out for a clean surface")

    def describe(self) -> str:
        return f"{self.measure.name} or {measures.COEFFICIENT.name}"


def _plain(name: str) -> str:
    return re.sub(r"\s", "", name).lower()


class OrNamed(Reader):
    """`pattern` finds what can only be meant as a name."""

    def __init__(self, reader: Measured, names: Mapping[str, float], pattern: str, kind: str):
        self._reader, self._names, self._pattern, self._kind = reader, names, pattern, kind

    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        if not isinstance(raw, str) or not re.search(self._pattern, raw, re.IGNORECASE):
            return self._reader.read(raw, decimal_mark)
        for name, magnitude in self._names.items():
            if _plain(name) == _plain(raw):
                return Named(magnitude, self._reader.measure, name)
        raise mistake(f'"{raw}" is not a {self._kind} that hxdoc knows', suggest(raw, self._names))

    def describe(self) -> str:
        return f"{self._reader.describe()}, or a {self._kind} such as `{next(iter(self._names))}`"

    @property
    def measure(self) -> measures.Measure:
        return self._reader.measure

    def suggestions(self) -> list[str]:
        return list(self._names)


@dataclass(frozen=True)
class NamedPipe(Named):
    """The bore of a pipe, whose name also tells its wall."""

    wall: float = 0.0
    is_plastic: bool = False


class _PipeSize(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        try:
            return Measured(measures.LENGTH).read(raw, decimal_mark)
        except Mistake:
            if not (isinstance(raw, str) and sounds_like_a_pipe(raw)):
                raise
        pipe, is_plastic = read_pipe(raw)
        return NamedPipe(pipe.bore, measures.LENGTH, pipe.name, pipe.wall, is_plastic)

    def describe(self) -> str:
        return "length, or a pipe size such as `DN 50` or `NPS 2 sch 80`"


_WALLS = {f"{gauge} BWG": wall for gauge, wall in GAUGES.items()}
_WALLS |= {f"BWG {gauge}": wall for gauge, wall in GAUGES.items()}

Fouling = Annotated[
    Given,
    OrNamed(_Resistance(measures.RESISTANCE, "not negative"), FOULING, r"^\s*[a-z]", "service"),
]
BORE_READER = _PipeSize()
Bore = Annotated[Given, BORE_READER]
TubeWall = Annotated[
    Given, OrNamed(Measured(measures.LENGTH, "not negative"), _WALLS, "BWG", "gauge")
]
