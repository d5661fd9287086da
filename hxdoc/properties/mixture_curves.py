"""The heat curves of a mixture that boils or condenses, of a blend, and of a wet gas."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import COOLPROP
from hxdoc.properties.composition import WATER, Composition, molar_mass
from hxdoc.properties.coolprop import library
from hxdoc.properties.curve_table import CurveTable
from hxdoc.properties.equilibrium import PhaseState, Split, dew_split, phase_state, split
from hxdoc.properties.flash import Phase, shared_state
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.gas_mixing import gas_property
from hxdoc.properties.saturation_line import DEW, last_true, saturation_line

TRIPLE_POINT = 273.16  # of water
COLDEST_FROST = 150.0  # K

_SENSIBLE_STEP, _WET_STEP = 16.0, 2.0  # K, before any halving
_MOST_SUBCOOLING = 160.0  # K
# Of a chord's middle. That point becomes a row too, which leaves a quarter of this error.
_SENSIBLE_WITHIN = 25.0  # J/kg
_GLIDE_WITHIN, _HEAT_WITHIN = 0.02, 1e-3  # K, or a share of the latent heat
_GLIDE_STEP, _SMALLEST_GLIDE_STEP = 0.1, 2e-5  # of the molar share of vapour
_NOISE = 1e-3  # K: by so much an azeotrope's temperature may seem to fall


class Row(NamedTuple):
    """Of the whole stream, with the quality by mass."""

    heat: float
    temperature: float
    quality: float


@dataclass(frozen=True, eq=False)
class PhaseRows:
    """One phase against rising temperature. `fractions` has a row for each component.

    `values` holds the properties by name, and gains those that are mixed on demand.
    """

    temperature: Magnitude
    fractions: Magnitude
    values: dict[str, Magnitude] = field(default_factory=dict)


class Glide(NamedTuple):
    """`vapour` ends at the dew point. With a gas that never condenses there is no `bubble`."""

    curve: CurveTable
    liquid: PhaseRows
    vapour: PhaseRows
    dew: float
    bubble: float | None


def _table(rows: Iterable[Row]) -> CurveTable:
    heat, temperature, quality = np.array(sorted(set(rows))).T
    return CurveTable(heat, np.maximum.accumulate(temperature), quality, source=COOLPROP)


def _rows(row_at: Callable[[float], Row], start: float, end: float, step: float) -> list[Row]:
    """From the temperature `start` towards `end`, as far as there are data."""

    def after(first: Row, last: Row, halvings: int) -> list[Row]:
        middle = row_at((first.temperature + last.temperature) / 2)
        if not math.isfinite(middle.heat):
            return [last]
        if not halvings or abs(middle.heat - (first.heat + last.heat) / 2) <= _SENSIBLE_WITHIN:
            return [middle, last]
        return after(first, middle, halvings - 1) + after(middle, last, halvings - 1)

    rows = [row_at(start)]
    for kelvin in np.linspace(start, end, math.ceil(abs(end - start) / step) + 1)[1:]:
        row = row_at(float(kelvin))
        if not (row.heat - rows[-1].heat) * (end - start) > 0:
            break
        rows += after(rows[-1], row, 6)
    return rows


def _phase_rows(states: Iterable[tuple[float, Magnitude, PhaseState]]) -> PhaseRows:
    temperature, fractions, values = zip(*states, strict=True)
    columns = dict(zip(PhaseState._fields, np.array(values).T, strict=True))
    return PhaseRows(np.maximum.accumulate(temperature), np.array(fractions).T, columns)


def _splits(mixture: Composition, pressure: float, coldest: float) -> list[Split]:
    """From the dew point down, in steps that shrink where the phases are hard to find."""
    dew = dew_split(mixture, pressure)
    if not dew or dew.temperature <= coldest:
        return []
    found, step = [dew], _GLIDE_STEP
    while (last := found[-1]).vapour_share > 0 and step >= _SMALLEST_GLIDE_STEP:
        following = split(mixture, pressure, max(round(last.vapour_share - step, 9), 0), last)
        if following and coldest <= following.temperature <= last.temperature + _NOISE:
            found.append(following)
        else:
            step /= 2

    def after(warmer: Split, cooler: Split, halvings: int) -> list[Split]:
        middle = split(mixture, pressure, (warmer.vapour_share + cooler.vapour_share) / 2, warmer)
        span = warmer.temperature - cooler.temperature
        bend = middle.temperature - (warmer.temperature - span / 2) if middle else math.inf
        if not middle or abs(bend) > span / 2 + _NOISE:
            return [cooler]
        # The error in heat is about the bend's share of the step, times the step.
        step = warmer.vapour_share - cooler.vapour_share
        if not halvings or abs(bend) <= max(_GLIDE_WITHIN, span * min(_HEAT_WITHIN / step, 0.1)):
            return [middle, cooler]
        return after(warmer, middle, halvings - 1) + after(middle, cooler, halvings - 1)

    return [dew, *(each for pair in pairwise(found) for each in after(*pair, 4))]


@lru_cache(maxsize=32)
def mixture_glide(mixture: Composition, pressure: float) -> Glide | None:
    """None where CoolProp's equation shows no two distinct phases."""
    names, masses = mixture.names, np.array(mixture.molar_masses)
    coldest = max(shared_state(name).Tmin() for name in mixture.main_components)
    splits = _splits(mixture, pressure, coldest)[::-1]
    if len(splits) < 2:
        return None
    dew, lowest = splits[-1].temperature, splits[0].temperature
    is_whole = splits[0].vapour_share == 0
    holds_gas = any(shared_state(name).T_critical() < lowest for name in names)
    if not (is_whole or holds_gas or lowest < coldest + 5):
        return None

    rows, liquid, vapour = [], [], []
    for share, kelvin, x, y in splits:
        wet = phase_state(names, x, "liquid", kelvin, pressure)
        dry = phase_state(names, y, "gas", kelvin, pressure)
        mass = share * (y @ masses)  # CoolProp's own quality is molar
        quality = float(mass / (mass + (1 - share) * (x @ masses)))
        rows.append(Row(wet.enthalpy + quality * (dry.enthalpy - wet.enthalpy), kelvin, quality))
        liquid.append((kelvin, x, wet))
        vapour.append((kelvin, y, dry))
    if not np.all(np.diff(np.array(rows)[:, ::2], axis=0) > 0):
        return None

    @cache
    def alone(phase: Phase, kelvin: float) -> PhaseState:
        return phase_state(names, mixture.fractions, phase, kelvin, pressure)

    hottest = max(mixture.highest_temperature, dew)
    rows += _rows(lambda t: Row(alone("gas", t).enthalpy, t, 1), dew, hottest, _SENSIBLE_STEP)[1:]
    if is_whole:
        end = max(coldest, lowest - _MOST_SUBCOOLING)
        cooled = _rows(
            lambda t: Row(alone("liquid", t).enthalpy, t, 0), lowest, end, _SENSIBLE_STEP / 2
        )[:0:-1]
        rows += cooled
        liquid[:0] = [(t, mixture.fractions, alone("liquid", t)) for _, t, _ in cooled]
    bubble = min(lowest, dew) if is_whole else None
    curve = _table(rows)
    dew = float(curve.temperature[np.argmax(curve.quality == 1)])
    return Glide(curve, _phase_rows(liquid), _phase_rows(vapour), dew, bubble)


_BLEND_CURVES: dict[tuple[str, float], CurveTable] = {}
_MOST_BLEND_CURVES = 32


def pseudo_pure_curve(name: str, pressure: float, liquid: Fluid, vapour: Fluid) -> CurveTable:
    """Of a blend that CoolProp treats as one fluid, whose glide is straight."""
    if (name, pressure) not in _BLEND_CURVES:
        if len(_BLEND_CURVES) >= _MOST_BLEND_CURVES:
            _BLEND_CURVES.clear()
        coldest, bubble = (float(each.temperature) for each in liquid.bounds("enthalpy"))
        dew, hottest = (float(each.temperature) for each in vapour.bounds("enthalpy"))
        coldest = max(coldest, bubble - _MOST_SUBCOOLING)
        cooled = _rows(
            lambda t: Row(liquid.at("enthalpy", t), t, 0), bubble, coldest, _SENSIBLE_STEP
        )
        heated = _rows(lambda t: Row(vapour.at("enthalpy", t), t, 1), dew, hottest, _SENSIBLE_STEP)
        glide = [Row(*each) for each in np.linspace(cooled[0], heated[0], 21)[1:-1]]
        _BLEND_CURVES[name, pressure] = _table(cooled + glide + heated)
    return _BLEND_CURVES[name, pressure]


def water_vapour_pressure(temperature: float) -> float:
    """Over water, and below the triple point over ice."""
    if temperature >= TRIPLE_POINT:
        return saturation_line(WATER).pressure(temperature, DEW)
    return float(library().HAProps_Aux("p_ws", max(temperature, COLDEST_FROST), 1e5, 0)[0])


@lru_cache(maxsize=256)
def water_dew_point(partial_pressure: float) -> float:
    """Below the triple point it is the frost point."""
    critical = saturation_line(WATER).critical_temperature
    return last_true(
        lambda kelvin: water_vapour_pressure(kelvin) < partial_pressure, COLDEST_FROST, critical
    )


@lru_cache(maxsize=32)
def wet_gas_curve(
    gas: Composition, pressure: float, coldest: float, *, is_ideal: bool
) -> tuple[CurveTable, PhaseRows]:
    """With the condensate at the gas's temperature; also the gas below its dew point."""
    dew, shares = water_dew_point(gas.water * pressure), gas.dry.shares
    water_mass = gas.water * molar_mass(WATER) / gas.molar_mass

    def fractions(kelvin: float) -> list[float]:
        water = min(gas.water, water_vapour_pressure(kelvin) / pressure)
        return [water if name == WATER else (1 - water) * shares[name] for name in gas.names]

    def row_at(kelvin: float) -> Row:
        y = gas.fractions if kelvin >= dew else fractions(kelvin)
        heat = float(gas_property(gas.names, y, "enthalpy", kelvin, pressure, is_ideal=is_ideal))
        if kelvin >= dew:
            return Row(heat, kelvin, 1)
        left = Composition(gas.names, tuple(y))
        quality = (1 - water_mass) / (1 - left.water * molar_mass(WATER) / left.molar_mass)
        condensate = phase_state((WATER,), (1.0,), "liquid", kelvin, pressure).enthalpy
        return Row(quality * heat + (1 - quality) * condensate, kelvin, quality)

    wet = _rows(row_at, dew, coldest, _WET_STEP)
    dry = _rows(row_at, dew, max(gas.highest_temperature, dew), _SENSIBLE_STEP)
    kelvin = np.array([row.temperature for row in reversed(wet)])
    return _table(wet + dry), PhaseRows(kelvin, np.array([fractions(t) for t in kelvin]).T)
