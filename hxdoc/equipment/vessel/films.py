"""The films on both sides of a vessel's jacket or coil."""

from dataclasses import dataclass

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case, Operand
from hxdoc.calc.value import Value
from hxdoc.equipment.vessel.tables import PADDLE, Vessel
from hxdoc.methods import basics, batch, duct_heat, sources
from hxdoc.streams.bulk import (
    Bulk,
    bulk_properties,
    mean_temperature,
    wall_properties,
)
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.condensing import CondensingFilm
from hxdoc.surfaces.sides import GivenFilm, Side
from hxdoc.surfaces.tubes import require_smaller
from hxdoc.surfaces.wall import Wall, overall_coefficient

BATCH_SIDE, MEDIUM_SIDE = "batch_side", "medium_side"
_VESSEL, _HEIGHT, _BORE = "vessel.diameter", "vessel.liquid_height", "coil.inner_diameter"


def wall_of(design: Vessel) -> Wall:
    """The coil's tube, or else the plane wall behind a jacket."""
    if design.coil:
        return Wall("tube", "coil", design.coil.material, (MEDIUM_SIDE, BATCH_SIDE))
    return Wall(
        "plane",
        "vessel",
        design.vessel.material if design.vessel else None,
        (MEDIUM_SIDE, BATCH_SIDE),
    )


def coefficient(calc: Calculation, design: Vessel, contents: Stream, medium: Stream) -> None:
    """Works both films and the wall, and gives the overall coefficient."""
    streams = {MEDIUM_SIDE: medium, BATCH_SIDE: contents}
    calc.section("heat_transfer", "properties")
    temperatures = {side: mean_temperature(calc, stream) for side, stream in streams.items()}
    sides = {
        MEDIUM_SIDE: _medium_side(calc, design, medium),
        BATCH_SIDE: _batch_side(calc, design, contents),
    }
    for side in sides.values():
        side.flow(calc)
    overall_coefficient(calc, wall_of(design), sides, streams, temperatures)


def _medium_side(calc: Calculation, design: Vessel, medium: Stream) -> Side:
    if medium.film:
        return GivenFilm(medium)
    if medium.state == "condensing" and design.coil:
        return CondensingFilm(MEDIUM_SIDE, medium, "inside", _BORE)
    if medium.state == "condensing" and design.vessel:
        return CondensingFilm(MEDIUM_SIDE, medium, "vertical", _HEIGHT)
    if design.coil and not medium.saturation:
        return _InCoil(bulk_properties(calc, medium))
    return GivenFilm(medium)


def _batch_side(calc: Calculation, design: Vessel, contents: Stream) -> Side:
    if contents.film or not design.agitator:
        return GivenFilm(contents)
    return _Stirred(bulk_properties(calc, contents), design.agitator.type, bool(design.coil))


@dataclass(frozen=True)
class _Stirred(Side):
    bulk: Bulk
    impeller: str
    has_coil: bool

    def flow(self, calc: Calculation) -> None:
        calc.section("heat_transfer", "agitation")
        diameter = "agitator.diameter"
        cause = "an impeller of {} does not turn in a vessel of {}"
        require_smaller(calc, diameter, diameter, _VESSEL, cause, "check the two diameters")
        nu = self.bulk.kinematic_viscosity
        name = f"{BATCH_SIDE}.reynolds"
        calc.apply(batch.AGITATOR_REYNOLDS, name, n="agitator.speed", d=diameter, nu=nu)

    def film(self, calc: Calculation) -> None:
        bulk = self.bulk
        calc.section("heat_transfer", f"{BATCH_SIDE}.film")
        (at_wall,) = wall_properties(calc, bulk.stream, BATCH_SIDE, ["viscosity"])
        name = f"{BATCH_SIDE}.wall_viscosity_factor"
        factor = calc.apply(duct_heat.WALL_VISCOSITY_FACTOR, name, mu=bulk.viscosity, muw=at_wall)
        state: dict[str, Operand] = {
            "Re": f"{BATCH_SIDE}.reynolds",
            "Pr": bulk.prandtl,
            "phi": factor,
        }
        name = f"{BATCH_SIDE}.nusselt"
        if self.has_coil:
            calc.apply(batch.OUTSIDE_COIL, name, **state)
            if self.impeller != PADDLE:
                calc.warn("coil_impeller", name)
        elif self.impeller == PADDLE:
            calc.apply(batch.PADDLE_JACKET, name, **state)
        else:
            number = batch.IMPELLER_CONSTANTS[self.impeller]
            constant = calc.found(
                "agitator.constant", number, measures.NUMBER, "table", source=sources.PENNEY
            )
            shape = {"Z": _HEIGHT, "D": _VESSEL, "b": "agitator.blade_ratio"}
            calc.apply(batch.BAFFLED_JACKET, name, c=constant, **shape, **state)
        k = bulk.conductivity
        calc.apply(
            basics.FILM_COEFFICIENT, f"{BATCH_SIDE}.film_coefficient", Nu=name, k=k, d=_VESSEL
        )


@dataclass(frozen=True)
class _InCoil(Side):
    bulk: Bulk

    needs_wall = False

    def flow(self, calc: Calculation) -> None:
        bulk, name = self.bulk, f"{MEDIUM_SIDE}.nusselt"
        calc.section("heat_transfer", f"{MEDIUM_SIDE}.film")
        area = calc.apply(batch.COIL_FLOW_AREA, f"{MEDIUM_SIDE}.flow_area", d=_BORE)
        flow: dict[str, Operand] = {"m": bulk.mass_flow, "rho": bulk.density, "S": area}
        velocity = calc.apply(basics.VELOCITY, f"{MEDIUM_SIDE}.velocity", **flow)
        nu = bulk.kinematic_viscosity
        reynolds = calc.apply(
            basics.REYNOLDS, f"{MEDIUM_SIDE}.reynolds", u=velocity, d=_BORE, nu=nu
        )
        curvature = calc.apply(basics.RATIO, "coil.curvature", a=_BORE, b="coil.diameter")
        critical = calc.apply(duct_heat.COIL_CRITICAL, "coil.critical_reynolds", x=curvature)
        state = {"x": curvature, "Re": reynolds, "Pr": bulk.prandtl}

        def laminar() -> Value:
            calc.check("laminar_coil", reynolds, at_least=critical, severity="warn")
            number = duct_heat.DEVELOPED_LAMINAR_NUSSELT
            return calc.found(name, number, measures.NUMBER, "constant", sentence="laminar_coil")

        calc.choose(
            "duct",
            reynolds,
            Case("laminar", laminar, below=critical),
            Case(
                "transition",
                lambda: calc.apply(duct_heat.COIL_TRANSITION, name, **state),
                below=duct_heat.COIL_FULLY_TURBULENT_FROM,
            ),
            Case("turbulent", lambda: calc.apply(duct_heat.COIL_TURBULENT, name, **state)),
        )
        k = bulk.conductivity
        calc.apply(
            basics.FILM_COEFFICIENT, f"{MEDIUM_SIDE}.film_coefficient", Nu=name, k=k, d=_BORE
        )

    def film(self, calc: Calculation) -> None:
        """Nothing here depends on the wall temperature."""
