"""The values of a piping design that are more than one quantity."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hxdoc.calc import measures as m
from hxdoc.design.fields import Measured, Reader, Words
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.quantities import Given
from hxdoc.design.reader import DesignFile
from hxdoc.errors import DesignError
from hxdoc.properties.standards import read_data
from hxdoc.streams.pipe_names import Series, read_series

DATA = read_data("hydraulics")
ROUGHNESS = {name: millimetres / 1000 for name, millimetres in DATA["roughness"].items()}
ROUGHNESS |= {
    other: ROUGHNESS[name] for name, others in DATA["roughness_names"].items() for other in others
}


class PipeSeries(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Series:
        return read_series(Words().read(raw, None))

    def describe(self) -> str:
        return "`DN`, `NPS`, or a wall such as `sch 40` or `PE SDR 11`"


class SurfacePressure(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> Given | str:
        if str(raw).strip().lower() == "saturated":
            return "saturated"
        return Measured(m.PRESSURE).read(raw, decimal_mark)

    def describe(self) -> str:
        return "pressure, or `saturated`"


@dataclass(frozen=True)
class MachineCurve:
    """Heads or pressure rises, at rising volume flows."""

    flows: tuple[Given, ...]
    rises: tuple[Given, ...]

    @property
    def typed(self) -> str:
        rows = zip(self.flows, self.rises, strict=True)
        return "; ".join(f"{flow.typed}: {rise.typed}" for flow, rise in rows)

    @property
    def flows_on_humps(self) -> Iterator[float]:
        """Rising flows along the stretches where the curve climbs."""
        rows = ((v.magnitude, h.magnitude) for v, h in zip(self.flows, self.rises, strict=True))
        for (start, lower), (end, upper) in itertools.pairwise(rows):
            if upper > lower:
                yield from (start + (end - start) * n / 10 for n in range(1, 11))


class OverFlow(Reader):
    takes_rows = True

    def read(self, raw: Any, decimal_mark: str | None) -> MachineCurve:
        if not (
            isinstance(raw, list)
            and len(raw) > 1
            and all(isinstance(row, list) and len(row) == 2 for row in raw)
        ):
            fix = 'write [["0 m³/h", "20 m"], ["50 m³/h", "12 m"]]'
            raise mistake("a curve needs two or more rows of a volume flow and a head", fix)

        def column(position: int, measure: m.Measure) -> list[Given]:
            reader = Measured(measure, "not negative")
            return [reader.read(row[position], decimal_mark) for row in raw]

        try:
            rises = column(1, m.PRESSURE_DIFFERENCE)
        except Mistake:
            rises = column(1, m.LONG_LENGTH)
        rows = sorted(
            zip(column(0, m.VOLUME_FLOW), rises, strict=True), key=lambda row: row[0].magnitude
        )
        for (first, _), (second, _) in itertools.pairwise(rows):
            if first.magnitude == second.magnitude:
                raise mistake(f"the curve has two rows for {second.typed}", "keep one of them")
        return MachineCurve(*zip(*rows, strict=True))

    def describe(self) -> str:
        return "rows of a volume flow and a head or a pressure rise"


@dataclass(frozen=True)
class OtherDesign:
    file: DesignFile
    typed: str


class DesignPath(Reader):
    def describe(self) -> str:
        return "path of a design file"

    def read_with(self, raw: Any, context: dict[str, Any]) -> OtherDesign:
        typed = Words().read(raw, None)
        try:
            return OtherDesign(context["open"](typed), typed)
        except DesignError as error:
            first = error.problems[0]
            cause = ": ".join(filter(None, (first.place, first.key, first.cause)))
            raise mistake(cause, first.fix) from None
