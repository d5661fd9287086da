"""What the data sheets of all kinds have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping

from hxdoc.calc import prose, record
from hxdoc.calc.measures import LENGTH, Measure
from hxdoc.calc.rounding import brief
from hxdoc.figures.sizes import written
from hxdoc.report.context import Context, plain
from hxdoc.report.datasheets.phases import CHANGING_STATES, PhaseColumns
from hxdoc.report.parts import Text

Row = list[Text]
Entry = tuple[str, Text | str | None]  # a label's key, and a value that None leaves to the vendor

_MOST_REMARKS = 4
_MEAN_COEFFICIENT = "at_means.exchanger.overall_coefficient"
_CHANGING_ZONES = ("condensing.boiling", "condensing", "boiling")


class Sheet(ABC):
    """A row has two labelled values, or a label and the values of both sides or their phases.

    `sides` is in the order of the columns.
    """

    def __init__(
        self, context: Context, variant: record.Variant, sides: Mapping[str, record.Side]
    ) -> None:
        self.context, self.variant, self.sides = context, variant, sides
        self.catalog = context.catalog_of(variant)
        self._segments_govern = _MEAN_COEFFICIENT in variant.results

    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def sections(self) -> dict[str, Iterable[Row]]:
        """By the key of their heading."""

    def word(self, key: str, **parameters: object) -> str:
        return self.catalog.text(f"datasheet.{key}", **parameters)

    def side_name(self, side: str) -> str:
        return self.word(side)

    def find(self, *names: str) -> record.Result | None:
        results = self.variant.results
        return next(
            filter(None, (results.get(record.built_in(each, results)) for each in names)), None
        )

    def amount(self, *names: str, missing: str = "by_vendor") -> Text:
        """The first of the results that exists, or else the word `missing`."""
        if result := self.find(*names):
            return Text(prose.amount(result.shown, result.shown_unit))
        return plain(self.word(missing), "open") if missing else Text("")

    def amount_in(self, measure: Measure, name: str, *, missing: str = "by_vendor") -> Text:
        """In the unit that the trade uses, where that is not the report's."""
        if not (result := self.find(name)):
            return self.amount(missing=missing)
        shown = self.catalog.shown(measure)
        return Text(prose.amount(brief(shown.displayed(result.value)), shown.display_unit))

    def count(self, name: str) -> int:
        """A count whose default the calculation did not use is one."""
        return round(result.value) if (result := self.find(name)) else 1

    def typed(self, name: str) -> str | None:
        return next((each.typed for each in self.variant.inputs if each.name == name), None)

    def chosen(self, name: str) -> str | None:
        """A word of the design file, such as a material, in the report's language."""
        typed = self.typed(name)
        return self.catalog.choice(typed) if typed and typed != "negligible" else None

    def lengths(self, *names: str, between: str = " × ") -> str:
        """A size that the design states keeps the digits that it is ordered by."""
        units, results = self.catalog.units, self.variant.results
        numbers = (
            written(1000 * results[name].value, units, is_ordered=self.typed(name) is not None)
            for name in names
        )
        return f"{self._localised(between.join(numbers))} {self.catalog.shown(LENGTH).display_unit}"

    def fin_pitch(self) -> str:
        """With the fins to the metre or to the inch."""
        length, unit = (1, "m") if self.catalog.units == "SI" else (0.0254, "in")
        density = self._localised(brief(length / self.variant.results["fins.pitch"].value))
        return f"{self.lengths('fins.pitch')} ({density}/{unit})"

    def _localised(self, numbers: str) -> str:
        return numbers.replace(".", self.catalog.decimal_mark)

    def pairs(self, *entries: Entry) -> Iterator[Row]:
        cells = []
        for key, value in entries:
            shown = plain(self.word("by_vendor"), "open") if value is None else value
            cells += [
                plain(self.word(key), "label"),
                plain(shown) if isinstance(shown, str) else shown,
            ]
        cells += [Text("")] * (len(cells) % 4)
        return (cells[start : start + 4] for start in range(0, len(cells), 4))

    def row(self, key: str, values: Iterable[Text]) -> Row:
        return [plain(self.word(key), "label"), *values]

    def both(self, key: str, *names: str, missing: str = "by_vendor") -> Row:
        """`names` may have slots for the side and the stream; the first that exists is taken."""
        values = (
            self.amount(
                *(name.format(side=side, stream=each.stream) for name in names), missing=missing
            )
            for side, each in self.sides.items()
        )
        return self.row(key, values)

    def heads(self) -> Row:
        return [Text(""), *(plain(self.side_name(side), "strong") for side in self.sides)]

    def document(self) -> Iterator[Entry]:
        document, blank = self.context.record.document, self.context.word("none")
        yield "service", document.title[:90]
        yield "project", (document.project or blank)[:90]
        yield "document", f"{(document.number or blank)[:60]} / {(document.revision or blank)[:20]}"
        yield "date", self.catalog.date(document.date) if document.date else blank

    def streams(self) -> Iterator[Row]:
        """The fluids with their states and properties, down to their velocities."""
        yield self.heads()
        yield self.row("fluid", map(self._fluid, self.sides.values()))
        for key in ("mass_flow", "inlet", "outlet", "pressure"):
            yield self.both(key, f"{{stream}}.{key}", missing="not_stated")
        yield from PhaseColumns(self.variant, self.catalog, self.sides).rows()
        for key in ("latent_heat", "molar_mass", "dew_point", "bubble_point"):
            values = [self._of_fluid(side, key) for side in self.sides.values()]
            if any(each.prose for each in values):
                yield self.row(key, values)
        yield self.row("velocity", map(self._velocity, self.sides))

    def _fluid(self, side: record.Side) -> Text:
        fluid = (self.typed(f"{side.stream}.fluid") or "")[:40]
        return plain(self.word(f"state.{side.state}", fluid=fluid))

    def _of_fluid(self, side: record.Side, key: str) -> Text:
        if key == "latent_heat" and side.state not in CHANGING_STATES:
            return Text("")
        return self.amount(f"{side.stream}.{key}", f"{side.stream}.properties.{key}", missing="")

    def _velocity(self, side: str) -> Text:
        if self.find(f"{side}.velocity"):
            return self.amount(f"{side}.velocity")
        known = {f"datasheet.{side}.velocity": "highest_velocity"}
        known[f"{side}.vapour.velocity"] = "vapour_velocity"
        if side == "shell_side":
            known["kettle.velocity"] = "rising_velocity"
        for name, key in known.items():
            if self.find(name):
                velocity = prose.Markup(self.amount(name).prose)
                return Text(self.catalog.prose(f"datasheet.{key}", velocity=velocity))
        return self.amount(missing="not_calculated")

    def allowed_drop(self) -> Row:
        return self.both("allowed_drop", "{stream}.allowed_pressure_drop", missing="not_stated")

    def resistances(self) -> Iterator[Row]:
        yield self.both("fouling", "{stream}.fouling", missing="clean")
        film = "{side}.film_coefficient"
        in_zones = [f"{zone}.{film}" for zone in _CHANGING_ZONES]
        key = "film_at_means" if self._segments_govern else "film"
        if self.find(*(name.format(side=side) for name in in_zones for side in self.sides)):
            key = "film_in_zone"
        yield self.both(key, film, *in_zones, missing="not_calculated")

    def rating(self) -> Iterator[Entry]:
        figures = {
            "duty": ["exchanger.duty"],
            "mean_difference": ["corrected_difference", "datasheet.corrected_difference"],
            "clean_coefficient": ["clean_overall_coefficient", "datasheet.clean_coefficient"],
            "fouled_coefficient": ["exchanger.overall_coefficient"],
            "service_coefficient": ["service_coefficient", "datasheet.service_coefficient"],
            "margin": ["area_margin"],
        }
        for key, names in figures.items():
            yield key, self.amount(*names, missing="not_calculated")

    def design_conditions(self) -> Iterator[Row]:
        yield self.heads()
        yield self.both("design_pressure", "{stream}.allowable_pressure")
        yield self.both("design_temperature", "{stream}.allowable_temperature")

    def remarks_on_form(self) -> Iterator[Text]:
        """What a reader must know to take this kind's figures rightly."""
        return iter(())

    def remarks(self) -> Iterator[Text]:
        variant = self.variant
        verdict = self.context.word(f"verdict.{variant.verdict}")
        yield plain(self.word("remark", verdict=verdict))
        yield from self.remarks_on_form()
        if any(side.state not in CHANGING_STATES for side in self.sides.values()):
            yield plain(self.word("mean_values"))
        if self._segments_govern:
            mean = prose.Markup(self.amount(_MEAN_COEFFICIENT).prose)
            yield Text(self.catalog.prose("datasheet.segments", coefficient=mean))
        missed = sorted((c for c in variant.checks if c.message), key=lambda c: c.status != "fail")
        if missed:
            labels = "; ".join(check.label for check in missed[:_MOST_REMARKS])
            key = "missed_more" if len(missed) > _MOST_REMARKS else "missed"
            words = {"checks": prose.Markup(labels), "more": len(missed) - _MOST_REMARKS}
            yield Text(self.catalog.prose(f"datasheet.{key}", **words))
        # Advice is for the designer. Listed here, a vendor would take it for a requirement.
        if variant.notes:
            yield plain(self.word("notes", count=len(variant.notes)))
