"""The shell side with disk-and-doughnut baffles, by Slipcevic.

The stream runs along the tubes in the annulus round a disk and in a doughnut's opening, and
radially across them where the two overlap.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from hxdoc.calc import measures, prose, rounding
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube import baffles
from hxdoc.equipment.shell_and_tube.bundle import SHELL, TUBE, Bundle
from hxdoc.equipment.shell_and_tube.shell_types import add_up_shell_drop, baffles_passed
from hxdoc.geometry.layout import Layout
from hxdoc.methods import basics, practice, slipcevic
from hxdoc.methods.duct_heat import LAMINAR_LIMIT
from hxdoc.streams.bulk import Bulk, wall_properties
from hxdoc.surfaces.sides import Side
from hxdoc.surfaces.tubes import require_smaller

DISK, OPENING = "baffles.disk_diameter", "baffles.opening_diameter"
AXIAL_ZONES = ("shell_side.annulus", "shell_side.opening")


@dataclass(frozen=True)
class DiskAndDoughnut(Side):
    tubes: Bundle
    bulk: Bulk

    @staticmethod
    def geometry(calc: Calculation, tubes: Bundle) -> None:
        ends = [
            end for name in ("inlet", "outlet") if (end := calc.get(f"baffles.{name}_space_ratio"))
        ]
        calc.check(
            "end_space",
            max(ends, key=lambda end: float(np.max(end.magnitude)))
            if ends
            else "baffles.end_space_ratio",
            at_most=practice.LONGEST_UNCORRECTED_END_SPACE,
            severity="warn",
        )
        calc.section("shell_side", "flow_areas")
        _axial_areas(calc)
        _radial_areas(calc, tubes)

    def flow(self, calc: Calculation) -> None:
        calc.section("shell_side", "shell_side.flow")
        bulk = self.bulk
        for zone, area, diameter in (
            *((zone, f"{zone}.area", f"{zone}.diameter") for zone in AXIAL_ZONES),
            ("shell_side", "shell_side.overlap.area", TUBE),
            ("shell_side.radial", "shell_side.radial.area", TUBE),
        ):
            velocity = calc.apply(
                basics.VELOCITY, f"{zone}.velocity", m=bulk.mass_flow, rho=bulk.density, S=area
            )
            nu = bulk.kinematic_viscosity
            calc.apply(basics.REYNOLDS, f"{zone}.reynolds", u=velocity, d=diameter, nu=nu)
        slower = np.minimum(*(calc[f"{zone}.reynolds"].magnitude for zone in AXIAL_ZONES))
        calc.require(
            slower >= LAMINAR_LIMIT,
            "baffles.type",
            lambda: (
                f"the flow past the baffles is laminar (Re = {rounding.brief(slower)}), "
                "and Slipcevic's method covers turbulent flow only",
                "use segmental baffles",
            ),
        )

    def film(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "shell_side.film")
        bulk = self.bulk
        (at_wall,) = wall_properties(calc, bulk.stream, "shell_side", ["viscosity"])
        factor = calc.apply(
            slipcevic.PROPERTY_FACTOR,
            "shell_side.property_factor",
            Pr=bulk.prandtl,
            mu=bulk.viscosity,
            muw=at_wall,
        )
        zones = {}
        for index, zone, formula, reynolds, diameter in (
            *(
                (index, zone, slipcevic.AXIAL_NUSSELT, f"{zone}.reynolds", f"{zone}.diameter")
                for index, zone in zip("12", AXIAL_ZONES, strict=True)
            ),
            ("q", "shell_side.overlap", slipcevic.RADIAL_NUSSELT, "shell_side.reynolds", TUBE),
        ):
            nusselt = calc.apply(formula, f"{zone}.nusselt", Re=reynolds, g=factor)
            zones[f"n{index}"] = calc[f"{zone}.tubes"]
            zones[f"h{index}"] = calc.apply(
                basics.FILM_COEFFICIENT,
                f"{zone}.film_coefficient",
                Nu=nusselt,
                k=bulk.conductivity,
                d=diameter,
            )
        name = "shell_side.film_coefficient"
        calc.apply(slipcevic.MEAN_COEFFICIENT, name, n=self.tubes.count, **zones)

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        parts = {}
        for zone in ("shell_side.radial", *AXIAL_ZONES):
            name, reynolds = f"{zone}.loss_coefficient", f"{zone}.reynolds"
            if zone in AXIAL_ZONES:
                loss = calc.apply(slipcevic.TURNING_LOSS, name, Re=reynolds)
            else:
                loss = calc.apply(slipcevic.RADIAL_LOSS, name, Re=reynolds, e="tubes.gap", do=TUBE)
            parts[zone.removeprefix("shell_side.")] = calc.apply(
                slipcevic.TURNING_DROP if zone in AXIAL_ZONES else slipcevic.RADIAL_DROP,
                f"{zone}.drop",
                Nb=baffles_passed(calc),
                K=loss,
                rho=self.bulk.density,
                u=f"{zone}.velocity",
            )
        add_up_shell_drop(calc, parts)


def count_zones(calc: Calculation, tubes: Bundle) -> None:
    """The tubes in the annulus, in the opening and in the overlap, and the drawing."""
    cause = "an opening of {} is not smaller than the disk of {}, so the baffles do not overlap"
    require_smaller(calc, OPENING, OPENING, DISK, cause, "make the opening smaller")
    cause = "a disk of {} leaves no way past it in a bore of {}"
    require_smaller(calc, DISK, DISK, SHELL, cause, "make the disk smaller")
    disk, opening = calc[DISK].magnitude, calc[OPENING].magnitude
    outside = calc.found(
        "shell_side.annulus.tubes",
        tubes.counted(lambda layout, size: layout.outside_shares(size).sum(), disk),
        measures.COUNT,
        "count",
        [tubes.count, DISK],
    )
    inside = calc.found(
        "shell_side.opening.tubes",
        tubes.counted(lambda layout, size: (1 - layout.outside_shares(size)).sum(), opening),
        measures.COUNT,
        "count",
        [tubes.count, OPENING],
    )
    calc.apply(
        slipcevic.OVERLAP_TUBES,
        "shell_side.overlap.tubes",
        n=tubes.count,
        n1=outside,
        n2=inside,
    )
    if calc.trace:
        shares = tubes.layout.outside_shares
        zones = np.select([shares(disk) > 0, shares(opening) < 1], [2, 1]).tolist()
        sizes = {"disk_diameter": float(disk), "opening_diameter": float(opening)}
        baffles.draw_baffles(calc, tubes, "disk-and-doughnut", zones, **sizes)


def _axial_areas(calc: Calculation) -> None:
    for zone, key, area_formula, diameter_formula, circles in (
        (
            "shell_side.annulus",
            DISK,
            slipcevic.ANNULUS_AREA,
            slipcevic.ANNULUS_DIAMETER,
            {"Ds": SHELL, "Dd": DISK},
        ),
        (
            "shell_side.opening",
            OPENING,
            slipcevic.OPENING_AREA,
            slipcevic.OPENING_DIAMETER,
            {"Do": OPENING},
        ),
    ):
        sizes = {"n": f"{zone}.tubes", "do": TUBE, **circles}
        area = calc.apply(area_formula, f"{zone}.area", **sizes)
        calc.require(
            area.magnitude > 0,
            key,
            lambda: ("the tubes fill the whole passage", "make the passage wider"),
        )
        calc.apply(diameter_formula, f"{zone}.diameter", S=area, **sizes)


def _radial_areas(calc: Calculation, tubes: Bundle) -> None:
    circles = calc[OPENING].magnitude, calc[DISK].magnitude
    sums = {
        name: tubes.counted(partial(_ring_sum, power), *circles)
        for name, power in slipcevic.RING_TERMS.items()
    }
    calc.require(
        sums["tubes"] > 0,
        OPENING,
        lambda: (
            "Slipcevic's method needs a whole hexagonal ring of tubes between the opening "
            "and the edge of the disk, and there is none",
            "use a 30° or 60° layout, and make the opening smaller or the disk larger",
        ),
    )
    calc.say("text.rings")
    if calc.trace:
        rings = tubes.layout.rings_between(*circles)
        calc.trace.table(
            "rings",
            message("caption.rings"),
            [message(f"text.rings.{name}") for name in ("ring", *slipcevic.RING_TERMS)],
            (
                [prose.amount(str(ring))]
                + [
                    prose.amount(rounding.brief(count**power, 6))
                    for power in slipcevic.RING_TERMS.values()
                ]
                for ring, count in rings.items()
            ),
        )
    count, heat, drop = (
        calc.found(
            f"shell_side.rings.{name}",
            total,
            measures.COUNT if name == "tubes" else measures.NUMBER,
            "count",
            [OPENING, DISK],
        )
        for name, total in sums.items()
    )
    gaps = {"e": "tubes.gap", "Lc": "baffles.clear_spacing"}
    calc.apply(slipcevic.HEAT_AREA, "shell_side.overlap.area", N=count, Nh=heat, **gaps)
    calc.apply(slipcevic.DROP_AREA, "shell_side.radial.area", Np=drop, **gaps)


def _ring_sum(power: float, layout: Layout, opening: float, disk: float) -> float:
    return float(sum(count**power for count in layout.rings_between(opening, disk).values()))
