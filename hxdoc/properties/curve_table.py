"""A heat curve as rows of heat, temperature and vapour fraction, straight between the rows."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.formula import Source
from hxdoc.calc.measures import Measure
from hxdoc.calc.value import Magnitude


@dataclass(frozen=True, eq=False)
class CurveTable:
    """The rows rise strictly in `heat`, and never fall in `temperature` or `quality`.

    `heat` is a specific enthalpy or a power, as `measure` says; only its differences count.
    `quality` is the vapour's share of the mass. The dew and the bubble point are rows. A curve
    that the design file gives has no `source`.
    """

    heat: Magnitude
    temperature: Magnitude
    quality: Magnitude | None = None
    measure: Measure = measures.SPECIFIC_ENERGY
    source: Source | None = None

    @property
    def dew(self) -> float:
        """The heat above which all is vapour; infinite if the rows do not get there."""
        if self.quality is None or self.quality[-1] < 1:
            return np.inf
        return float(self.heat[self.quality >= 1][0])

    @property
    def bubble(self) -> float:
        """The heat below which all is liquid."""
        if self.quality is None or self.quality[0] > 0:
            return -np.inf
        return float(self.heat[self.quality <= 0][-1])

    @property
    def has_both_phases(self) -> bool:
        """Whether its vapour fractions show a liquid and a vapour."""
        return self.quality is not None and self.quality[0] < 1 and self.quality[-1] > 0

    def temperature_at(self, heat: Magnitude) -> Magnitude:
        """Beyond the rows it goes straight on, for the trials of a search."""
        slopes = (np.diff(self.temperature) / np.diff(self.heat))[[0, -1]]
        beyond = heat - np.clip(heat, self.heat[0], self.heat[-1])
        within = np.interp(heat, self.heat, self.temperature)
        return within + beyond * np.where(beyond < 0, *slopes)

    def quality_at(self, heat: Magnitude) -> Magnitude:
        assert self.quality is not None
        return np.interp(heat, self.heat, self.quality)

    def level_of(self, column: Magnitude, entry: Magnitude, *, is_highest: bool) -> Magnitude:
        """The heat at which a column has this entry: the highest one, or else the lowest."""
        if is_highest:
            return np.interp(entry, column, self.heat)
        return np.interp(-entry, -column[::-1], self.heat[::-1])
