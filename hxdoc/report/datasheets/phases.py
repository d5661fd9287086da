"""The part of a data sheet that has vapour and liquid columns, in and out, for each side."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from hxdoc.calc import prose, record
from hxdoc.calc.catalog import Catalog
from hxdoc.report.context import plain
from hxdoc.report.parts import Text

CHANGING_STATES = ("condensing", "boiling")
_PHASES, _ENDS = ("vapour", "liquid"), ("inlet", "outlet")
_PROPERTIES = ("density", "viscosity", "specific_heat", "conductivity", "surface_tension")
_BOTH_ENDS = "both"  # the style of a cell that spans a phase's two columns


class PhaseColumns:
    """`sides` is in the order of the columns."""

    def __init__(
        self, variant: record.Variant, catalog: Catalog, sides: Mapping[str, record.Side]
    ) -> None:
        self._results, self._catalog, self._sides = variant.results, catalog, sides

    def rows(self) -> Iterator[list[Text]]:
        """Two of headings, the flows, and each property that either side has."""
        columns = [(side, phase) for side in self._sides for phase in _PHASES]
        yield [Text(""), *(plain(self._word(phase), _BOTH_ENDS) for _, phase in columns)]
        yield [Text(""), *(plain(self._word(f"at_{end}"), "end") for _ in columns for end in _ENDS)]
        for quantity in ("flow", *_PROPERTIES):
            groups = [self._results_of(side, phase, quantity) for side, phase in columns]
            if not (first := next((each for group in groups for each in group if each), None)):
                continue
            label = self._word(f"by_phase.{quantity}", unit=first.shown_unit)
            cells = (_cell(each, len(group)) for group in groups for each in group)
            yield [plain(label, "label"), *cells]

    def _word(self, key: str, **parameters: object) -> str:
        return self._catalog.text(f"datasheet.{key}", **parameters)

    def _find(self, *names: str) -> record.Result | None:
        return next(filter(None, map(self._results.get, names)), None)

    def _results_of(self, side: str, phase: str, quantity: str) -> list[record.Result | None]:
        """One for each end, or the one at a single-phase stream's mean temperature."""
        stream, state = self._sides[side].stream, self._sides[side].state
        if state in CHANGING_STATES:
            return [self._at_end(side, end, phase, quantity) for end in _ENDS]
        if (phase == "vapour") != (state == "gas"):
            return [None, None]
        if quantity == "flow":
            return [self._find(f"{stream}.mass_flow")] * 2
        ends = [self._find(f"{stream}.{end}_{quantity}") for end in _ENDS]
        if all(ends):
            return ends
        return [self._find(f"{stream}.{quantity}", f"{stream}.properties.{quantity}")]

    def _at_end(self, side: str, end: str, phase: str, quantity: str) -> record.Result | None:
        stream = self._sides[side].stream
        quality = self._find(f"{stream}.{end}_quality")
        vapour = quality.value if quality else float((end == "inlet") == (stream == "hot"))
        share = vapour if phase == "vapour" else 1 - vapour
        if share <= 0:
            return None
        own = f"{stream}.{end}_{phase}.{quantity}"
        if quantity == "flow":
            return self._find(own, *([f"{stream}.mass_flow"] if share == 1 else []))
        table = "vapour_properties" if phase == "vapour" else "properties"
        names = [own, f"{stream}.{table}.{quantity}"]
        if share == 1:
            names.append(f"{stream}.{end}_{quantity}")
        if found := self._find(*names):
            return found
        # A record without end states has the condensate's, at its film's temperature.
        if (end, phase) == ("outlet", "liquid") and not self._has_end_states(stream):
            film = f"{side}.condensate.{quantity}"
            return self._find(film, f"condensing.{film}")
        return None

    def _has_end_states(self, stream: str) -> bool:
        prefixes = tuple(f"{stream}.{end}_{phase}." for end in _ENDS for phase in _PHASES)
        return any(name.startswith(prefixes) for name in self._results)


def _cell(result: record.Result | None, columns: int) -> Text:
    text = Text(prose.amount(result.shown)) if result else Text("")
    return replace(text, style=_BOTH_ENDS if columns == 1 else "end")
