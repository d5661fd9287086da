"""The mixing rules of gases and liquids, and the dew point of sulfuric acid.

A rule is written out for its number of components, which are counted from 1.
"""

from collections.abc import Iterable
from functools import cache
from typing import TypeVar

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods import sources

_Item = TypeVar("_Item")

GAS_CONSTANT = 8.314462618
MILLIMETRE_OF_MERCURY = 133.322
ACID_SCALE = 1000.0  # K
ACID_MARGIN = 15.0  # K

IDEAL_DENSITY = Formula("rho = p*M/(R*T)", m.DENSITY, sentence="ideal_gas_density")
MASS_FROM_MOLES = Formula("m = n*M", m.MASS_FLOW, sentence="mass_flow_from_moles")
PARTIAL_PRESSURE = Formula("pw = y*p", m.PRESSURE)
WATER_FROM_HUMIDITY = Formula("y = phi*ps/p", m.FRACTION)
ACID_DEW_POINT = Formula(
    "T = T0/(2.276 - 0.0294*log(pw/p0) - 0.0858*log(y*p/p0) + 0.0062*log(pw/p0)*log(y*p/p0))",
    m.TEMPERATURE,
    source=sources.VERHOFF_BANCHERO,
)
SAFE_WALL = Formula("T = Ta + dT", m.TEMPERATURE)

# A dense gas: x0 is the property at a low pressure, and xs its scale from the critical constants.
DENSE_VISCOSITY = Formula(
    "mu = x0 + 1.08*xs*(exp(1.439*rhor) - exp(-1.111*rhor**1.858))",
    m.VISCOSITY,
    source=sources.DEAN_STIEL,
    valid={"rhor": (None, 2)},
    sentence="dense_viscosity",
)
# The two published branches cross at their border, a reduced density of 0.5.
DENSE_CONDUCTIVITY = Formula(
    "k = x0 + xs*max(0.0122*(exp(0.535*rhor) - 1), 0.0114*(exp(0.67*rhor) - 1.069))",
    m.CONDUCTIVITY,
    source=sources.STIEL_THODOS,
    valid={"rhor": (None, 2)},
    sentence="dense_conductivity",
)


def numbered(variable: str, items: Iterable[_Item]) -> dict[str, _Item]:
    """The operands y1, y2, … of a rule."""
    return {f"{variable}{number}": item for number, item in enumerate(items, start=1)}


def _sum(term: str, count: int) -> str:
    return " + ".join(term.format(i=number) for number in range(1, count + 1))


@cache
def mole_fraction(number: int, count: int, *, by_mass: bool, is_dry: bool) -> Formula:
    """From the shares z of an analysis. A dry one makes room for the water, yw."""
    term = "z{i}/M{i}" if by_mass else "z{i}"
    share = f"{term.format(i=number)}/({_sum(term, count)})"
    return Formula(f"y = (1 - yw)*{share}" if is_dry else f"y = {share}", m.FRACTION)


@cache
def molar_mass(count: int) -> Formula:
    """The mole average."""
    return Formula(f"M = {_sum('y{i}*M{i}', count)}", m.MOLAR_MASS, sentence="mixed_molar_mass")


@cache
def by_mass(count: int) -> Formula:
    """The specific heat of ideal gases; it serves for their enthalpy too."""
    text = f"cp = ({_sum('y{i}*M{i}*cp{i}', count)})/M"
    return Formula(text, m.SPECIFIC_HEAT, sentence="mixed_specific_heat")


@cache
def wilke_weight(number: int, count: int) -> Formula:
    """The sum of y·φ over all partners of one component; with itself φ is 1."""
    i = number
    terms = [
        f"y{j}*(1 + sqrt(mu{i}/mu{j})*(M{j}/M{i})**0.25)**2/sqrt(8*(1 + M{i}/M{j}))"
        for j in range(1, count + 1)
        if j != i
    ]
    return Formula(f"D = {' + '.join([f'y{i}', *terms])}", source=sources.WILKE)


@cache
def wilke(count: int) -> Formula:
    """The viscosity of a gas mixture, with the weights D of `wilke_weight`."""
    text = f"mu = {_sum('y{i}*mu{i}/D{i}', count)}"
    return Formula(text, m.VISCOSITY, source=sources.WILKE, sentence="wilke")


@cache
def mason_saxena(count: int) -> Formula:
    """The conductivity of a gas mixture, with the same weights."""
    text = f"k = {_sum('y{i}*k{i}/D{i}', count)}"
    return Formula(text, m.CONDUCTIVITY, source=sources.MASON_SAXENA, sentence="mason_saxena")
