"""Continuous plain fins: their geometry, and the stream between them."""

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.equipment.finned_bank import fin_geometry
from hxdoc.equipment.finned_bank.fin_geometry import (
    ACROSS,
    ALONG,
    COUNT,
    DIAGONAL,
    LENGTH,
    PER_ROW,
    PITCH,
    ROWS,
    THICKNESS,
    TOTAL,
    TUBE,
)
from hxdoc.equipment.finned_bank.finned_side import REYNOLDS, SIDE, FinnedSide
from hxdoc.methods import basics, fins, plain_fins
from hxdoc.streams.bulk import Bulk
from hxdoc.surfaces.tubes import require_smaller

COLLAR = "fins.collar_diameter"
_COLBURN, _FREE, _HYDRAULIC = f"{SIDE}.colburn", f"{SIDE}.flow_area", "fins.hydraulic_diameter"
_VARIABLES = {
    "Re": REYNOLDS,
    "rows": ROWS,
    "z": "bank.counted_rows",
    "Dc": COLLAR,
    "dh": _HYDRAULIC,
    "s1": ACROSS,
    "s2": ALONG,
    "p": PITCH,
    "t": THICKNESS,
}


def lay_out(calc: Calculation) -> None:
    """The areas of the fins and of the flow between them."""
    calc.assume("assumption.plain_fins")
    count = fin_geometry.fin_count(calc)
    collar = calc.apply(plain_fins.COLLAR, COLLAR, do=TUBE, t=THICKNESS)
    cause = "collars of {} leave no gap at a pitch of {}"
    require_smaller(calc, ACROSS, collar, ACROSS, cause, "widen the pitch")
    cause = "collars of {} do not fit into a row of fins {} deep"
    require_smaller(calc, ALONG, collar, ALONG, cause, "widen the pitch")
    pitches = {"s1": ACROSS, "s2": ALONG}
    area = calc.apply(plain_fins.FIN_AREA, "fins.area", n=COUNT, nf=count, Dc=collar, **pitches)
    fin_geometry.outside_area(calc, area, COLLAR)
    diagonal = calc.apply(fins.DIAGONAL_PITCH, DIAGONAL, **pitches)
    ratio = calc.apply(
        plain_fins.RADIUS_RATIO, "fins.radius_ratio", s1=ACROSS, sd=diagonal, Dc=collar
    )
    calc.apply(plain_fins.HEIGHT_FACTOR, "fins.height_factor", Q=ratio)

    calc.section("geometry", "free_area")
    fin_geometry.face_area(calc)
    row = {"nr": PER_ROW, "L": LENGTH, "t": THICKNESS, "s1": ACROSS}
    free = calc.apply(plain_fins.NARROWEST, _FREE, nf=count, sd=diagonal, Dc=collar, **row)
    calc.apply(plain_fins.HYDRAULIC_DIAMETER, _HYDRAULIC, S=free, z=ROWS, s2=ALONG, A=TOTAL)
    calc.apply(plain_fins.COUNTED_ROWS, _VARIABLES["z"], z=ROWS)


class PlainFinSide(FinnedSide):
    reynolds = basics.REYNOLDS.introduced_by("collar_reynolds")
    root = COLLAR

    def correlation(self, calc: Calculation, bulk: Bulk) -> Value:
        colburn = _wang(calc) if self.method == "wang" else _gray_webb(calc)
        nusselt = calc.apply(
            plain_fins.NUSSELT, f"{SIDE}.nusselt", j=colburn, Re=REYNOLDS, Pr=bulk.prandtl
        )
        name = f"{SIDE}.film_coefficient"
        return calc.apply(basics.FILM_COEFFICIENT, name, Nu=nusselt, k=bulk.conductivity, d=COLLAR)

    def fin_efficiency(self, calc: Calculation, parameter: Value) -> Value:
        argument = calc.apply(
            plain_fins.FIN_ARGUMENT,
            "fins.argument",
            M=parameter,
            Dc=COLLAR,
            phi="fins.height_factor",
        )
        return calc.apply(plain_fins.EFFICIENCY, "fins.efficiency", u=argument)

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:
        assert self.bulk
        factor = _apply(calc, plain_fins.WANG_FRICTION, f"{SIDE}.fanning_factor")
        flow = {"rho": self.bulk.density, "u": calc[f"{SIDE}.velocity"]}
        calc.apply(plain_fins.DROP, f"{SIDE}.pressure_drop", f=factor, A=TOTAL, S=_FREE, **flow)


def _apply(calc: Calculation, formula: Formula, name: str) -> Value:
    """Works the exponents that the formula has, and then the formula."""
    operands = {}
    for variable in dict.fromkeys((*formula.variables, *formula.valid)):
        if exponent := plain_fins.WANG_EXPONENTS.get(variable):
            operands[variable] = _apply(calc, exponent, f"fins.exponent.{variable}")
        else:
            operands[variable] = calc[_VARIABLES[variable]]
    return calc.apply(formula, name, **operands)


def _wang(calc: Calculation) -> Value:
    return calc.choose(
        "coil_rows",
        ROWS,
        Case("one", lambda: _apply(calc, plain_fins.WANG_ONE_ROW, _COLBURN), below=2),
        Case("several", lambda: _apply(calc, plain_fins.WANG, _COLBURN)),
    )


def _gray_webb(calc: Calculation) -> Value:
    deep = _apply(calc, plain_fins.GRAY_WEBB_DEEP, f"{SIDE}.deep_colburn")

    def shallow() -> Value:
        return calc.apply(plain_fins.GRAY_WEBB_SHALLOW, _COLBURN, j4=deep, Re=REYNOLDS, z=ROWS)

    def as_it_is() -> Value:
        return calc.apply(basics.same(measures.NUMBER), _COLBURN, x=deep)

    return calc.choose("coil_rows", ROWS, Case("few", shallow, below=4), Case("many", as_it_is))
