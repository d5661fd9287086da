"""A variant of the record, as the drawings read it."""

import math
from functools import cached_property

import numpy as np

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import LENGTH
from hxdoc.calc.record import Variant
from hxdoc.figures.drawings.shapes import Point, polar
from hxdoc.figures.sizes import written

_ROD_GAP = 1.5  # mm kept between a tie rod and its neighbours
_USUAL_TYPES = {"fixed-tubesheet": "BEM", "u-tube": "BEU", "floating-head": "BES"}
_EIGHTH = 25.4 / 8
# What stock is ordered or drilled by. Any size that the design states counts as one of them.
_ORDERED_BY = {
    *(f"tubes.{name}" for name in ("outer_diameter", "inner_diameter", "length")),
    *(f"tubes.{name}" for name in ("pitch", "transverse_pitch")),
    *(f"shell.{name}" for name in ("outer_diameter", "inner_diameter", "wall")),
    *(f"kettle.{name}" for name in ("outer_diameter", "diameter", "wall")),
    "fins.height",
}


class Unit:
    def __init__(self, variant: Variant, catalog: Catalog) -> None:
        assert variant.construction
        self.variant = variant
        self.construction = variant.construction
        self.catalog = catalog
        self.tema = variant.construction.tema or _USUAL_TYPES[variant.construction.type]
        self.shell = self.tema[1]
        self.centres = 1000 * np.array(variant.construction.centres)
        self.lanes = [(axis, 1000 * place) for axis, place in variant.construction.lanes]
        if self.shell == "F":
            # The long baffle is drawn level, so the stream crosses from side to side.
            self.centres = self.centres[:, ::-1]
            self.lanes = [(1 - axis, place) for axis, place in self.lanes]
        self.shell_stream = variant.construction.shell_stream
        self.tube_stream = "cold" if self.shell_stream == "hot" else "hot"

    def __getitem__(self, name: str) -> float:
        """A length in millimetres."""
        return 1000 * self.number(name)

    def number(self, name: str) -> float:
        return self.variant.results[name].value

    def count(self, name: str) -> int:
        """A count whose default the calculation did not use is one."""
        return int(self.number(name)) if name in self.variant.results else 1

    def material(self, part: str) -> str:
        name = self.typed(f"{part}.material")
        return (
            self.catalog.choice(name) if name and name != "negligible" else self.word("by_vendor")
        )

    def text(self, name: str) -> str:
        is_ordered = name in _ORDERED_BY or self.typed(name) is not None
        return self.spelled(self[name], is_ordered=is_ordered)

    def spelled(self, millimetres: float, *, is_ordered: bool = True) -> str:
        """In the report's unit of length."""
        return self.localised(written(millimetres, self.catalog.units, is_ordered=is_ordered))

    @property
    def rod_size(self) -> str:
        """The table's 9.5 and 15.9 mm are the metric names of 3/8 and 5/8 in."""
        size = self["tie_rods.diameter"]
        return self.spelled(size if self.catalog.units == "SI" else _EIGHTH * round(size / _EIGHTH))

    @property
    def tube_wall(self) -> float:
        """Of a finned tube, the wall under its fins."""
        outside = "fins.root_diameter" if self.has("fins.root_diameter") else "tubes.outer_diameter"
        return (self[outside] - self["tubes.inner_diameter"]) / 2

    def has(self, name: str) -> bool:
        return name in self.variant.results

    def localised(self, number: str) -> str:
        return number.replace(".", self.catalog.decimal_mark)

    @property
    def length_unit(self) -> str:
        return self.catalog.shown(LENGTH).display_unit

    def word(self, key: str, **parameters: object) -> str:
        return self.catalog.text(f"drawing.{key}", **parameters)

    def typed(self, name: str) -> str | None:
        return next((each.typed for each in self.variant.inputs if each.name == name), None)

    def nozzle(self, stream: str, end: str) -> tuple[float, str]:
        """Its bore, and its size in words. One that could not be sized is drawn small."""
        name = f"{stream}.{end}_nozzle.bore"
        if name not in self.variant.results:
            return self["shell.inner_diameter"] / 8, self.word("by_vendor")
        return self[name], self.construction.pipes.get(name) or f"Ø{self.spelled(self[name])}"

    @property
    def has_odd_passes(self) -> bool:
        return self.count("tubes.passes") % 2 == 1

    @property
    def has_weir(self) -> bool:
        """Such a kettle ends in its own dished end, and has no rear head outside it."""
        return self.has("kettle.weir_position")

    @property
    def tubes_drain(self) -> bool:
        """Whether the tube passes run from the top down, as a reboiler's condensate must."""
        return self.shell == "K" and self.construction.states[self.tube_stream] == "condensing"

    def nozzle_count(self, stream: str, end: str) -> int:
        """Of a liquid draw-off there may be none."""
        if end == "liquid":
            has_draw_off = self.has("kettle.liquid_flow") or self.has(
                f"{stream}.liquid_nozzle.bore"
            )
            return int(has_draw_off and stream == self.shell_stream)
        if (stream, end) != (self.shell_stream, "outlet"):
            return 1
        return 2 if self.shell == "J" else self.count("kettle.vapour_outlets")

    @property
    def enters_in_front(self) -> bool:
        """Of the shell stream."""
        if self.shell == "E" and self.has_odd_passes:
            return self.construction.arrangement == "parallel"
        return True

    @property
    def cut_edge(self) -> float:
        """How far from the axis a baffle is cut."""
        return self["shell.inner_diameter"] / 2 - self["baffles.cut"]

    @property
    def tubesheet_diameter(self) -> str:
        """The name of the front one's. In an N head it is welded in, and is no flange."""
        return "shell.outer_diameter" if self.tema[0] == "N" else "shell.flange_diameter"

    @property
    def tubesheet_diameters(self) -> list[str]:
        """The names of the front one's and, where type letters tell it, of the rear one's."""
        rear = self.tema[2]
        if rear == "U" or not self.construction.tema:
            return [self.tubesheet_diameter]
        fixed = "shell.outer_diameter" if rear == "N" else "shell.flange_diameter"
        return [self.tubesheet_diameter, fixed if rear in "LMN" else "baffles.diameter"]

    def end_space(self, end: str) -> str:
        """The name of the clear space at the shell stream's inlet or outlet."""
        return name if self.has(name := f"baffles.{end}_space") else "baffles.end_space"

    def partitions(self, direction: int) -> list[float]:
        """The height of each level partition in the front (-1) or the rear (1) head."""
        levels = sorted(place for axis, place in self.lanes if axis == 1)
        if len(levels) == len(self.lanes) and self.tema[2] != "U":
            # Passes that lie in bands, from the bottom up, turn in the two heads by turns.
            levels = levels[::-1] if self.tubes_drain else levels
            return levels[1::2] if direction > 0 else levels[::2]
        return [level for level in levels if direction < 0 or level]

    @cached_property
    def tie_rods(self) -> list[Point]:
        """In each sector the roomiest place near the rim, if a rod goes there."""
        count, rod = int(self.number("tie_rods.count")), self["tie_rods.diameter"]
        radius = self["baffles.diameter"] / 2 - rod / 2 - 2 * _ROD_GAP
        places = []
        for sector in range(count):
            angles = 360 / count * (sector + np.linspace(0.1, 0.9, 41))
            points = np.array([polar((0, 0), radius, angle) for angle in angles])
            room = np.linalg.norm(points[:, None] - self.centres, axis=2).min(axis=1)
            if self.shell == "F":
                room[
                    np.abs(points[:, 1]) < (rod + self["long_baffle.thickness"]) / 2 + _ROD_GAP
                ] = 0
            best = int(np.argmax(room.round(3)))
            if room[best] >= (rod + self["tubes.outer_diameter"]) / 2 + _ROD_GAP:
                places.append((float(points[best, 0]), float(points[best, 1])))
        return places if len(places) == count else []

    @property
    def layout_angle(self) -> int:
        return round(math.degrees(self.number("tubes.layout")))
