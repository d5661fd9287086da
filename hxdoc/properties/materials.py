"""Materials and fouling resistances by name."""

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.methods.sources import EN_12524, TYPICAL_METALS
from hxdoc.properties.standards import read_data

MATERIALS = read_data("materials")
FOULING: dict[str, float] = read_data("fouling")
NEGLIGIBLE = "negligible"
# The measure of each property, and its unit in the data file.
_PROPERTIES = {
    "conductivity": (measures.CONDUCTIVITY, 1),
    "density": (measures.DENSITY, 1),
    "elastic_modulus": (measures.MODULUS, 1e9),
    "expansion": (measures.EXPANSION, 1e-6),
    "roughness": (measures.LENGTH, 1e-3),
}


def knows(calc: Calculation, part: str, material: str | None, *quantities: str) -> bool:
    """Whether the material or the table `part` gives all of these properties."""
    return material in MATERIALS or all(f"{part}.{each}" in calc for each in quantities)


def look_up(calc: Calculation, part: str, material: str | None, quantity: str) -> Value | None:
    """The property that the table `part` gives, or else its material's."""
    name = f"{part}.{quantity}"
    if name not in calc and material in MATERIALS:
        entry, (measure, unit) = MATERIALS[material], _PROPERTIES[quantity]
        is_standard = entry.get("standard") and quantity in ("conductivity", "density")
        source = EN_12524 if is_standard else TYPICAL_METALS
        calc.found(name, entry[quantity] * unit, measure, "table", source=source)
    return calc.get(name)


def roughness(calc: Calculation, material: str | None) -> None:
    """Of the tubes; an unnamed material counts as steel."""
    look_up(calc, "tubes", material if material in MATERIALS else "steel", "roughness")
