"""The values of a piping design that are more than one quantity."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from hxdoc.calc import measures as m
from hxdoc.design.fields import Measured, Reader, Whole, Words
from hxdoc.design.mistakes import Mistake, mistake, suggest
from hxdoc.design.quantities import Given
from hxdoc.design.reader import DesignFile
from hxdoc.errors import DesignError
from hxdoc.properties.standards import read_data

DATA = read_data("hydraulics")
ROUGHNESS = {name: millimetres / 1000 for name, millimetres in DATA["roughness"].items()}
_MOST_FITTINGS = 40


def _plain(name: str) -> str:
    return re.sub(r"\s|,(?!\d)", "", name).replace(",", ".").lower()


_FITTING_KEYS = {
    _plain(name): key for key, (_, *names) in DATA["fittings"].items() for name in names
}


class Fitting(NamedTuple):
    """One of hxdoc's, by its `key`, or the user's own, with its `coefficient`."""

    name: str
    number: Given
    key: str | None = None
    coefficient: Given | None = None


class Fittings(Reader):
    def read(self, raw: Any, decimal_mark: str | None) -> tuple[Fitting, ...]:
        if not isinstance(raw, dict) or len(raw) > _MOST_FITTINGS:
            raise mistake(
                f"must be a table of up to {_MOST_FITTINGS} fittings", 'write { "gate valve" = 2 }'
            )
        fittings = [
            self._fitting(Words().read(name, None), entry, decimal_mark)
            for name, entry in raw.items()
        ]
        keys = [each.key for each in fittings if each.key]
        if len(set(keys)) < len(keys):
            raise mistake("one fitting is listed under two names", "keep one")
        return tuple(fittings)

    def _fitting(self, name: str, entry: Any, mark: str | None) -> Fitting:
        own = f'write "{name}" = {{ coefficient = 0.5, count = 1 }}'
        if isinstance(entry, dict):
            if not {"coefficient"} <= entry.keys() <= {"coefficient", "count"}:
                raise mistake(f'"{name}" takes a coefficient and a count', own)
            coefficient = Measured(m.NUMBER, "not negative").read(entry["coefficient"], mark)
            return Fitting(name, Whole(0).read(entry.get("count", 1), mark), None, coefficient)
        if _plain(name) not in _FITTING_KEYS:
            known = suggest(name, (names[1] for names in DATA["fittings"].values()))
            raise mistake(f'"{name}" is not a fitting that hxdoc knows', f"{known}; or {own}")
        return Fitting(name, Whole(0).read(entry, mark), _FITTING_KEYS[_plain(name)])

    def describe(self) -> str:
        return "table of counts by name, or of `{ coefficient, count }`"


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
