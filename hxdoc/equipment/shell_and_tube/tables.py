"""The tables of a shell-and-tube design file."""

import math
from collections.abc import Iterator
from typing import Annotated

from hxdoc.calc import measures as m
from hxdoc.design.fields import (
    REQUIRED,
    Choice,
    Count,
    Flag,
    Gap,
    Length,
    LongLength,
    Measured,
    Table,
    Temperature,
    Velocity,
    Whole,
    key,
)
from hxdoc.design.quantities import Given
from hxdoc.equipment.shell_and_tube.search_tables import SearchTable
from hxdoc.errors import Problem
from hxdoc.methods.bundle import BUNDLE_CLEARANCES, PITCHES
from hxdoc.properties.materials import MATERIALS
from hxdoc.properties.standards import PIPES
from hxdoc.rating.tables import DutyTable, TwoStreams
from hxdoc.streams.catalogue_fields import Bore
from hxdoc.streams.tables import LimitedStreamTable, Sided
from hxdoc.surfaces.wall_tables import CondenserTubes, FlowTubeTable

COMPARED_METHODS = ("vdi", "bell-delaware", "kern")
_METHODS_FOR = {"segmental": (*COMPARED_METHODS, "tube-bank"), "disk-and-doughnut": ("slipcevic",)}
_PASSES = (1, 2, 4, 6, 8)
Expansion = Annotated[Given, Measured(m.EXPANSION)]


class SidedStreamTable(Sided, LimitedStreamTable):
    nozzle: Bore | None = key("Bore of the nozzles; by default sized for `nozzle_velocity`.")
    outlet_nozzle: Bore | None = key("Bore of the outlet nozzle, where it differs.")
    nozzle_velocity: Velocity | None = key(
        "Highest velocity in a nozzle that is sized; by default 1.8 m/s, or 30 m/s for a gas. "
        "With a change of phase, that of the vapour."
    )
    allowable_pressure: Annotated[Given, Measured(m.PRESSURE)] | None = key(
        "What this side is built for; absolute unless the unit says gauge."
    )
    allowable_temperature: Temperature | None = key("What this side is built for.")


class ShellsTable(DutyTable):
    arrangement: Annotated[str, Choice("counterflow", "parallel", "multipass")] | None = key(  # type: ignore[assignment]
        "By default `counterflow` for one tube pass, and `multipass` for more."
    )
    shells: Annotated[Given, Whole(1, 99)] = key("Equal shells in series.", 1)
    parallel_shells: Annotated[Given, Whole(1, 99)] = key("Such trains side by side.", 1)


class TubesTable(CondenserTubes, FlowTubeTable):
    length: LongLength | None = key(
        "Whole length of a tube, with its ends in the tubesheets; of a U-tube, one straight leg."
    )
    count: Count | None = key(
        "Tubes in one shell, a U-tube counting as two; by default as many as fit."
    )
    velocity: Velocity | None = key("Velocity that the count is to give, in place of `count`.")
    passes: Annotated[Given, Whole(1, 8)] = key("Number of tube passes: 1, 2, 4, 6 or 8.", 1)
    pitch: Length | None = key("Between neighbouring tube centres; by default 1.25 diameters.")
    layout: Annotated[Given, Measured(m.ANGLE)] = key(
        "30° or 60° (triangular), 45° or 90° (square).", "30°"
    )
    density: Annotated[Given, Measured(m.DENSITY)] | None = key("In place of the material's.")
    elastic_modulus: Annotated[Given, Measured(m.MODULUS)] | None = key(
        "In place of the material's."
    )
    expansion: Expansion | None = key("Thermal expansion, in place of the material's.")

    @property
    def angle(self) -> int:
        return round(math.degrees(self.layout.magnitude))

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.one_of("count", "velocity", required=False)
        if self.angle not in PITCHES:
            fix = 'use "30°", "45°", "60°" or "90°"'
            yield Problem(f"{self.layout.typed} is not a tube layout", fix, "layout")
        if self.passes.magnitude not in _PASSES:
            yield Problem(
                f"{self.passes.typed} passes are not covered", "use 1, 2, 4, 6 or 8", "passes"
            )


class ShellTable(Table):
    inner_diameter: Bore | None = key(
        "Bore of the shell; by default the smallest standard one that holds the bundle."
    )
    outer_diameter: Length | None = key("Outside diameter; with `wall`, in place of the bore.")
    wall: Length | None = key("Wall thickness of the shell.")
    type: Annotated[str, Choice(*BUNDLE_CLEARANCES)] = key(
        "How the tubes are held.", "fixed-tubesheet"
    )
    bundle_diameter: Length | None = key(
        "Circle that encloses the tubes; by default that of the layout."
    )
    tubesheet: Gap | None = key("Thickness of each tubesheet; by default a tenth of the bore.")
    method: Annotated[str, Choice(*_METHODS_FOR["segmental"], "slipcevic")] | None = key(
        "The shell-side method; by default `vdi` for segmental baffles, otherwise `slipcevic`."
    )
    show_method: Annotated[str, Choice(*COMPARED_METHODS, "all")] | None = key(
        "Another method whose steps the report is to print too."
    )
    standard: Annotated[str, Choice(*PIPES)] = key("The series of shells and nozzles.", "DN")
    material: Annotated[str, Choice(*MATERIALS)] | None = key("Material of the shell.")
    expansion: Expansion | None = key("Thermal expansion, in place of the material's.")
    expansion_joint: Flag | None = key("Whether the shell has one.")
    impingement_plate: Flag | None = key("Whether there is one under the shell's inlet.")

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("inner_diameter", "outer_diameter", required=False)
        if self.outer_diameter and not self.wall:
            yield Problem("this key is missing", "add wall, or give inner_diameter", "wall")


class BafflesTable(Table):
    type: Annotated[str, Choice(*_METHODS_FOR)] = key("The kind of baffle.", "segmental")
    cut: Annotated[Given, Measured(m.LENGTH, or_percent=True)] | None = key(
        "Segmental: height of the window from the shell wall, or its share of the bore; "
        "by default 25 %."
    )
    disk_diameter: Length | None = key("Disk-and-doughnut: diameter of the disk.")
    opening_diameter: Length | None = key("Disk-and-doughnut: diameter of the doughnut's opening.")
    spacing: Length | None = key("Centre to centre; by default even over the exposed length.")
    velocity: Velocity | None = key("Segmental: crossflow velocity that the spacing is to give.")
    count: Annotated[Given, Whole(1, 1000)] | None = key(
        "Number of baffles; by default as many as leave each end at least one spacing."
    )
    thickness: Gap = key("Thickness of a baffle.", "3 mm")
    hole_clearance: Gap | None = key(
        "Diametral clearance between a tube and its hole; by default 0.8 mm, or 0.4 mm where "
        "tubes up to 31.75 mm span more than 900 mm."
    )
    shell_clearance: Length | None = key(
        "Diametral clearance between baffle and shell; by default 3.1 mm + 0.004 of the bore."
    )
    sealing_strips: Annotated[Given, Measured(m.NUMBER, "not negative")] = key(
        "Pairs of sealing strips.", 0
    )

    def conflicts(self) -> Iterator[Problem]:
        yield from self.one_of("spacing", "velocity", required=False)
        if self.type == "segmental":
            # A disk's sizes are let pass, since the base and `--set` reach variants of both types.
            return
        for name in ("disk_diameter", "opening_diameter"):
            if not self.has(name):
                yield Problem(f"{self.type} baffles need this key", f"add {name}", name)
        if self.velocity:
            yield Problem("sets the spacing of segmental baffles only", "give spacing", "velocity")


class ShellAndTube(TwoStreams):
    exchanger: ShellsTable = key("The task.", {})
    hot: SidedStreamTable = key("The stream that gives off heat.", REQUIRED)
    cold: SidedStreamTable = key("The stream that takes up heat.", REQUIRED)
    tubes: TubesTable = key("The tubes and their layout.", REQUIRED)
    shell: ShellTable = key("The shell.", {})
    baffles: BafflesTable = key("The baffles.", {})
    search: SearchTable = key("What `hxdoc search` tries.", {})

    @property
    def arrangement(self) -> str:
        usual = "multipass" if self.tubes.passes.magnitude > 1 else "counterflow"
        return self.exchanger.arrangement or usual

    @property
    def method(self) -> str:
        return self.shell.method or _METHODS_FOR[self.baffles.type][0]

    @property
    def has_u_tubes(self) -> bool:
        return self.shell.type == "u-tube"

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.side_conflicts()
        yield from self._size_conflicts()
        methods = _METHODS_FOR[self.baffles.type]
        for name in ("method", "show_method"):
            if (method := getattr(self.shell, name)) and method.replace(
                "all", "vdi"
            ) not in methods:
                cause = f"{method} does not apply to {self.baffles.type} baffles"
                yield Problem(
                    cause, f"use {' or '.join(methods)}, or leave it out", f"shell.{name}"
                )
        outside = self.streams[self.outer]
        if self.shell.show_method and (outside.changes_phase or outside.film_coefficient):
            cause = "methods are compared only for a single-phase film that is calculated"
            yield Problem(cause, "leave it out", "shell.show_method")
        passes = self.tubes.passes
        if (self.arrangement == "multipass") != (passes.magnitude > 1):
            cause = f"{self.arrangement} does not go with tubes.passes = {passes.typed}"
            yield Problem(cause, "leave it out; the passes decide", "exchanger.arrangement")
        if self.has_u_tubes and passes.magnitude == 1:
            yield Problem("U-tubes make at least two passes", "write passes = 2", "tubes.passes")

    def _size_conflicts(self) -> Iterator[Problem]:
        shell, baffles, outside = self.shell, self.baffles, self.streams[self.outer]
        has_circle = shell.inner_diameter or shell.outer_diameter or shell.bundle_diameter
        if not (self.tubes.count or self.tubes.velocity or has_circle):
            fix = "add tubes.count, tubes.velocity or shell.inner_diameter"
            yield Problem("nothing fixes the size of the bundle", fix, "tubes.count")
        if outside.changes_phase and baffles.velocity:
            cause = "a stream that changes phase has no one velocity"
            yield Problem(cause, "give spacing", "baffles.velocity")
        if not (baffles.spacing or baffles.count or baffles.velocity or outside.changes_phase):
            yield Problem(
                "this key is missing", "add spacing, count or velocity", "baffles.spacing"
            )
