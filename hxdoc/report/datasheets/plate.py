"""The data sheet of a plate exchanger."""

from collections.abc import Iterable, Iterator

from hxdoc.calc import record
from hxdoc.report.context import Context, plain
from hxdoc.report.datasheets.phases import CHANGING_STATES
from hxdoc.report.datasheets.sheet import Entry, Row, Sheet
from hxdoc.report.parts import Text


class PlateSheet(Sheet):
    def __init__(self, context: Context, variant: record.Variant) -> None:
        super().__init__(context, variant, variant.sides or {})
        self._is_brazed = self.typed("plates.type") == "brazed"

    def title(self) -> str:
        return self.word("plate.brazed" if self._is_brazed else "plate.gasketed")

    def sections(self) -> dict[str, Iterable[Row]]:
        return {
            "identity": self.pairs(*self._identity()),
            "performance": self._performance(),
            "rating": self.pairs(*self.rating()),
            "plate.construction": self.pairs(*self._construction()),
            "plate.connections": self._connections(),
        }

    def _identity(self) -> Iterator[Entry]:
        yield from self.document()
        yield "plate.surface", self.amount("exchanger.area")
        hot, cold = self.count("hot.passes"), self.count("cold.passes")
        flow = (
            self.chosen("exchanger.arrangement") if hot == cold else self.word("plate.two_to_one")
        )
        yield "plate.flow", flow

    def _performance(self) -> Iterator[Row]:
        yield from self.streams()
        yield self.row("plate.channels", map(self._channels, self.sides))
        yield self.allowed_drop()
        if self.find("plates.port_diameter"):
            yield self.both("plate.drop", "{side}.total_pressure_drop", missing="not_calculated")
            yield self.both("plate.port_drop", "{side}.port_drop", missing="not_calculated")
        else:
            yield self.both("plate.channel_drop", "{side}.pressure_drop", missing="not_calculated")
        if self.find(*(f"{side}.wall_shear" for side in self.sides)):
            yield self.both("plate.shear", "{side}.wall_shear", missing="not_calculated")
        yield from self.resistances()

    def _channels(self, side: str) -> Text:
        passes = self.count(f"{self.sides[side].stream}.passes")
        return plain(f"{passes} × {self.count(f'{side}.channels') // passes}")

    def _construction(self) -> Iterator[Entry]:
        count = self.count("plates.count")
        yield "plate.count", f"{count} / {count - 2}"
        yield "plate.area", self.amount("plates.area_per_plate")
        yield "plate.size", self.lengths("plates.width", "plates.length")
        has_ports = self.find("plates.port_distance")
        yield "plate.port_distance", self.lengths("plates.port_distance") if has_ports else None
        yield "plate.gap", self.lengths("plates.gap")
        has_wall = self.variant.results["plates.thickness"].value > 0
        yield "plate.thickness", self.lengths("plates.thickness") if has_wall else None
        yield "plate.angle", self.amount("plates.angle")
        yield "plate.enlargement", self.amount("plates.enlargement")
        yield "plate.material", self.chosen("plates.material")
        yield "plate.braze" if self._is_brazed else "plate.gasket", None
        yield "plate.pack", self.lengths("plates.pack_length")
        yield "plate.mounting" if self._is_brazed else "plate.frame", None
        yield "code", None
        yield "masses", None

    def _connections(self) -> Iterator[Row]:
        yield from self.design_conditions()
        if self.find("plates.port_diameter"):
            yield self.row("plate.port", [plain(self.lengths("plates.port_diameter"))] * 2)
            yield self.both("plate.port_velocity", "{side}.port_velocity", missing="not_calculated")
        yield self.both("connection")

    def remarks_on_form(self) -> Iterator[Text]:
        is_makers = self.typed("plates.area_per_plate")
        remarks = ["makers_area" if is_makers else "developed_area", "general"]
        if any(side.state in CHANGING_STATES for side in self.sides.values()):
            remarks.append("estimate")
        yield plain(" ".join(self.word(f"plate.remark.{each}") for each in remarks))
