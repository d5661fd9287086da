"""Tells whether a stream is a mixture, and in which way it is opened."""

from hxdoc.calc.calculation import Calculation
from hxdoc.errors import DesignError, Problem
from hxdoc.properties import flash
from hxdoc.properties.composition import blend_number, is_pseudo_pure
from hxdoc.properties.saturation_line import BUBBLE, DEW
from hxdoc.streams.gas_opener import GasOpener
from hxdoc.streams.glide_opener import GlideOpener
from hxdoc.streams.mixture_opener import Mixture, Opener
from hxdoc.streams.mixture_table import MixtureKeys

_LEAST_GLIDE = 0.5  # K


def is_mixture(table: MixtureKeys) -> bool:
    """Whether it has a composition or a humidity, or names a blend that no one fluid stands for."""
    if table.has_composition:
        return True
    changes_phase = getattr(table, "changes_phase", False)
    # With all that a change of phase needs, or with no such change, own properties stand alone.
    if table.properties and (not changes_phase or getattr(table.properties, "latent_heat", None)):
        return False
    if not (number := blend_number(table.fluid)):
        return False
    if not is_pseudo_pure(number):
        return True
    if not changes_phase:
        return False
    if table.pressure:
        pressure = table.pressure.magnitude
    elif saturated := getattr(table, "saturation_temperature", None):
        pressure = flash.saturation_pressure(number, saturated.magnitude)
    else:
        return False
    bubble, dew = (flash.saturation_temperature(number, pressure, end) for end in (BUBBLE, DEW))
    return dew - bubble >= _LEAST_GLIDE


def open_mixture(
    calc: Calculation, name: str, table: MixtureKeys, *, is_hot: bool, changes_phase: bool
) -> Mixture:
    """Records the composition, the molar mass, and the dew and the bubble point."""
    opener = Opener(calc, name, table, changes_phase)
    if f"{name}.pressure" not in calc and not (changes_phase and opener.saturated):
        fix = "add pressure or saturation_temperature" if changes_phase else "add pressure"
        raise DesignError(Problem("a mixture needs this key", fix, f"{name}.pressure"))
    gases = GasOpener(calc, name, table, changes_phase)
    glides = GlideOpener(calc, name, table, changes_phase)
    number = None if table.has_composition else blend_number(table.fluid)
    if number and is_pseudo_pure(number):
        return opener.supplemented(glides.pseudo_pure(number))
    composition = opener.blend(number) if number else opener.analysis()
    phase = getattr(table, "phase", None)
    if composition.water:
        mixture = gases.wet_gas(composition, is_hot=is_hot)
    elif changes_phase:
        mixture = glides.changing_phase(composition)
    elif phase == "liquid" or (number and not phase and glides.is_liquid(composition)):
        mixture = glides.liquid(composition)
    else:
        mixture = gases.dry_gas(composition)
    return opener.supplemented(mixture)
