"""The keys that describe a mixture."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import field_validator

from hxdoc.calc import measures as m
from hxdoc.design.fields import Choice, Measured, Reader, key
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.quantities import Given
from hxdoc.errors import Problem
from hxdoc.properties.composition import (
    WATER,
    blend_number,
    component_name,
    is_pseudo_pure,
    plain_spelling,
    short_name,
)
from hxdoc.properties.coolprop import fluid_names, simplified
from hxdoc.properties.pure import nearest_fluid
from hxdoc.streams.fluid_table import NamedFluid

_MOST_COMPONENTS = 20
_LARGEST_MISS = 0.02  # of 100 %
_MOST_TRIOXIDE = 1e-3
_TRIOXIDE = ("so3", "sulfurtrioxide", "sulphurtrioxide")
_HUMID_AIR = ("humidair", "moistair", "wetair", "vlhkyvzduch")
_AIR = ("air", "vzduch", *_HUMID_AIR)
# The components that each kind of gas usually has. Their shares are the user's to give.
_NEEDS_ANALYSIS = {
    ("fluegas", "exhaustgas", "spaliny", "dymoveplyny", "kouroveplyny"): ("N2", "CO2", "H2O", "O2"),
    ("biogas", "bioplyn"): ("CH4", "CO2"),
    ("naturalgas", "zemnyplyn", "zemniplyn"): ("CH4", "C2H6", "C3H8", "N2", "CO2"),
}


@dataclass(frozen=True)
class Analysis:
    """The shares as given, by CoolProp's names. SO3 counts for the acid dew point alone."""

    shares: tuple[tuple[str, float], ...]
    trioxide: float
    typed: str


class ByComponent(Reader):
    takes_rows = True

    def read(self, raw: Any, decimal_mark: str | None) -> Analysis:
        if isinstance(raw, Analysis):
            return raw
        if not isinstance(raw, dict) or not 0 < len(raw) <= _MOST_COMPONENTS:
            fix = 'write composition = { CH4 = "60 %", CO2 = "40 %" }'
            raise mistake(f"must be a table of up to {_MOST_COMPONENTS} components", fix)
        shares: dict[str, Given] = {}
        for typed, share in raw.items():
            if (name := _component(typed)) in shares:
                raise mistake(f"{short_name(name)} is given twice", "keep one of the two")
            try:
                shares[name] = _read_share(share, decimal_mark)
            except Mistake as error:
                cause, fix = error.problems[0].cause, error.problems[0].fix
                raise mistake(f"{short_name(name)}: {cause}", fix) from None
        total = sum(share.magnitude for share in shares.values())
        if abs(total - 1) > _LARGEST_MISS + 1e-12:
            fix = "list all components; a variant's composition replaces the whole of the base's"
            raise mistake(f"the shares add up to {100 * total:.4g} %, not to 100 %", fix)
        text = ", ".join(f"{short_name(name)} {share.typed}" for name, share in shares.items())
        amounts = {name: share.magnitude for name, share in shares.items() if share.magnitude}
        if (trioxide := amounts.pop("SO3", 0.0)) > _MOST_TRIOXIDE:
            raise mistake("SO3 is covered as a trace only", 'give it in ppm, as in SO3 = "10 ppm"')
        return Analysis(tuple(amounts.items()), trioxide, text)

    def describe(self) -> str:
        return "table of percentages"


_SHARE = Measured(m.FRACTION, "not negative")


def _read_share(raw: Any, decimal_mark: str | None) -> Given:
    if match := re.fullmatch(r"(.*?)\s*ppmv?", str(raw).strip(), re.IGNORECASE):
        parts = Measured(m.NUMBER, "not negative").read(match[1], decimal_mark)
        return Given(parts.magnitude / 1e6, m.FRACTION, f"{parts.typed} ppm")
    return _SHARE.read(raw, decimal_mark)


def _component(typed: str) -> str:
    if plain_spelling(typed) in _TRIOXIDE:
        return "SO3"
    if not (name := component_name(typed)):
        fix = "leave out a trace, or count it with a similar component"
        if guess := nearest_fluid(typed, map(short_name, fluid_names().values())):
            fix = f"{guess} If not, {fix}"
        raise mistake(f'CoolProp has no component "{typed}"', fix)
    if blend_number(name):
        raise mistake(f"{name} is itself a blend", "give its components, or name it as the fluid")
    return name


class MixtureKeys(NamedFluid):
    composition: Annotated[Analysis, ByComponent()] | None = key(
        'A mixture, as in `{ CH4 = "60 %", CO2 = "40 %" }`; `fluid` is then a label.'
    )
    composition_basis: Annotated[str, Choice("mole", "mass")] | None = key(
        "By moles, which for a gas is by volume, if left out."
    )
    water_content: Annotated[Given, _SHARE] | None = key(
        "Water by volume of the wet gas; `composition` is then the dry analysis."
    )
    relative_humidity: Annotated[Given, _SHARE] | None = key(
        "At the inlet, of `air` or of a dry `composition`."
    )

    @field_validator("fluid")
    @classmethod
    def _prefer_the_pseudo_pure_fluid(cls, fluid: str) -> str:
        number = blend_number(fluid) if fluid.lower().endswith(".mix") else None
        return number if number and is_pseudo_pure(number) else fluid

    @property
    def has_composition(self) -> bool:
        """Whether the keys give its components, so that `properties` only supplement them."""
        return bool(self.composition or self.relative_humidity)

    @property
    def holds_water(self) -> bool:
        listed = self.composition and WATER in dict(self.composition.shares)
        return bool(listed or self.water_content or self.relative_humidity)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.one_of("water_content", "relative_humidity", required=False)
        if self.relative_humidity and self.relative_humidity.magnitude > 1:
            yield Problem("is above saturation", "give 100 % or less", "relative_humidity")
        if self.water_content and self.water_content.magnitude >= 1:
            yield Problem("leaves no room for the gas", "give less than 100 %", "water_content")
        if self.has_composition and self.concentration:
            yield Problem("only a brine has one", "leave it out", "concentration")
        if self.has_composition and getattr(self.properties, "latent_heat", None):
            cause = "would be ignored, since the composition gives the heat curve"
            yield Problem(cause, "leave it out", "properties.latent_heat")
        if self.composition:
            yield from self._analysis_conflicts(self.composition)
        else:
            yield from self._conflicts_without_analysis()

    def _analysis_conflicts(self, analysis: Analysis) -> Iterator[Problem]:
        names = [name for name, _ in analysis.shares]
        if names == [WATER]:
            yield Problem(
                "is water alone", 'leave it out, and write fluid = "steam"', "composition"
            )
        for name in ("water_content", "relative_humidity"):
            if self.has(name) and WATER in names:
                yield Problem("the composition holds water too", "keep one of the two", name)
        if self.composition_basis == "mass" and (analysis.trioxide or self.water_content):
            cause = "SO3 and water_content are by volume, and do not go with shares by mass"
            yield Problem(cause, "give the composition by moles", "composition_basis")

    def _conflicts_without_analysis(self) -> Iterator[Problem]:
        name = simplified(self.fluid)
        for idle in ("composition_basis", "water_content"):
            if self.has(idle):
                fix = 'add it, such as composition = { air = "100 %" }'
                yield Problem(f"{idle} needs this key", fix, "composition")
        if self.properties and not self.relative_humidity:
            return
        for spellings, components in _NEEDS_ANALYSIS.items():
            if name in spellings:
                shares = ", ".join(f'{each} = "… %"' for each in components)
                cause = f'"{self.fluid}" has no one composition'
                yield Problem(cause, f"add yours by volume: composition = {{ {shares} }}", "fluid")
                return
        if self.relative_humidity and name not in _AIR:
            fix = 'write fluid = "air", or add the composition of the dry gas'
            yield Problem(f'"{self.fluid}" is not air', fix, "relative_humidity")
        elif name in _HUMID_AIR and not self.relative_humidity:
            fix = 'add relative_humidity = "… %", at the inlet'
            yield Problem(f'"{self.fluid}" needs its humidity', fix, "fluid")
