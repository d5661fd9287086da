"""A stream's own properties, with density and viscosity from the forms they are often given in."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Value
from hxdoc.design.fields import Curve
from hxdoc.design.quantities import Given
from hxdoc.errors import DesignError, Problem
from hxdoc.properties.property_curve import AT_A_WALL, PropertyCurve
from hxdoc.streams.fluid_table import NamedFluid

_WATER_AT_60_F = 999.016  # kg/m³
_DENSITY = Formula("rho = SG*rhow", measures.DENSITY)
_VISCOSITY = Formula("mu = nu*rho", measures.VISCOSITY)
_THINNEST_LIQUID = 4e-5  # Pa·s


def own_properties(
    calc: Calculation, name: str, table: NamedFluid, of: str
) -> dict[str, Value | Curve]:
    """The entries of the table `of`, which is `properties` or `vapour_properties`."""
    prefix = f"{name}.{of}"
    own = {
        quantity: entry if isinstance(entry, Curve) else calc[f"{prefix}.{quantity}"]
        for quantity, entry in getattr(table, of) or ()
        if isinstance(entry, Curve | Given)
    }
    for curve in (each for each in own.values() if isinstance(each, Curve) and each.unread):
        calc.assume("assumption.unread_columns", file=curve.file, headings="; ".join(curve.unread))
    if gravity := own.pop("specific_gravity", None):
        if of != "properties" or getattr(table, "phase", None) == "gas" or _is_thin(own):
            cause = "that of a gas refers to air, and does not give its density"
            raise DesignError(Problem(cause, "give density", f"{prefix}.specific_gravity"))
        own["density"] = calc.get(f"{prefix}.density") or _density(calc, name, gravity)
    if kinematic := own.pop("kinematic_viscosity", None):
        if "density" not in own:
            cause = "a kinematic viscosity needs this property"
            raise DesignError(Problem(cause, "add it", f"{prefix}.density"))
        own["viscosity"] = calc.get(f"{prefix}.viscosity") or _viscosity(
            calc, prefix, kinematic, own["density"]
        )
    return own


def _is_thin(own: dict[str, Value | Curve]) -> bool:
    entry = own.get("viscosity")
    first = entry.values[0] if isinstance(entry, Curve) else entry
    return bool(first and np.all(first.magnitude < _THINNEST_LIQUID))


def _density(calc: Calculation, name: str, gravity: Value | Curve) -> Value | Curve:
    if isinstance(gravity, Curve):
        calc.assume(f"assumption.{name}.gravity_rows")
        return _times(gravity, np.full(len(gravity.values), _WATER_AT_60_F), measures.DENSITY)
    water = "gravity_reference.density"
    if water not in calc:
        calc.found(water, _WATER_AT_60_F, measures.DENSITY, "constant")
    return calc.apply(_DENSITY, f"{name}.properties.density", SG=gravity, rhow=water)


def _viscosity(
    calc: Calculation, prefix: str, kinematic: Value | Curve, density: Value | Curve
) -> Value | Curve:
    if isinstance(kinematic, Value) and isinstance(density, Value):
        return calc.apply(_VISCOSITY, f"{prefix}.viscosity", nu=kinematic, rho=density)
    calc.assume(f"assumption.{prefix.partition('.')[0]}.kinematic_rows")
    rows, other = (kinematic, density) if isinstance(kinematic, Curve) else (density, kinematic)
    assert isinstance(rows, Curve)
    kelvin = np.array([each.magnitude for each in rows.temperatures])
    if isinstance(other, Value):
        return _times(rows, np.full(len(kelvin), np.ravel(other.magnitude)[0]), measures.VISCOSITY)
    extended = PropertyCurve(other, "density", AT_A_WALL, is_gas=False)
    if kelvin[0] < extended.extended[0] or kelvin[-1] > extended.extended[1]:
        cause = "its rows do not reach as far as those of the kinematic viscosity"
        raise DesignError(Problem(cause, "add rows, or give one density", f"{prefix}.density"))
    return _times(rows, extended.at(kelvin), measures.VISCOSITY)


def _times(rows: Curve, factors: np.ndarray, measure: measures.Measure) -> Curve:
    pairs = zip(rows.values, factors, strict=True)
    return replace(
        rows,
        values=tuple(Given(each.magnitude * float(by), measure, each.typed) for each, by in pairs),
    )
