"""The pressure of a stream that changes phase along the segments, and what its fall costs."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Magnitude
from hxdoc.methods import changing_phase
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.local_phases import clapeyron_operands
from hxdoc.surfaces.surface import Surface

# Of the inlet pressure: a trial that loses more keeps the saturation temperature of this much.
_MOST_FOLLOWED = 0.9


@dataclass(frozen=True)
class Pressure:
    """`operands` are those of the fall of the saturation temperature, if that follows."""

    inlet: Magnitude | None
    operands: dict[str, Magnitude]

    def drop(self, lost: Magnitude) -> Magnitude:
        """From what is `lost` at the inlet's densities; the vapour expands, and loses more.

        A stream that runs out of pressure loses all of it.
        """
        if self.inlet is None:
            return lost
        return self.inlet - np.sqrt(np.maximum(self.inlet * (self.inlet - 2 * lost), 0))

    def runs_out(self, lost: Magnitude) -> Magnitude:
        return np.False_ if self.inlet is None else 2 * lost >= self.inlet

    def fall(self, lost: Magnitude) -> Magnitude:
        """Of the saturation temperature."""
        drop = self.drop(np.nan_to_num(lost))
        if self.inlet is not None:
            drop = np.minimum(drop, _MOST_FOLLOWED * self.inlet)
        formula = changing_phase.saturation_fall("p" in self.operands)
        return formula.evaluate({**self.operands, "dp": drop})


def pressures(calc: Calculation, exchange: Exchange, surface: Surface) -> dict[str, Pressure]:
    """By name, the streams that change phase and have a drop along the surface."""
    found = {}
    for stream in exchange.streams:
        if stream.saturation and not stream.is_pool and surface.has_drop(calc, stream):
            inlet = calc.get(f"{stream.name}.pressure")
            operands = clapeyron_operands(calc.trial(), stream) if follows_pressure(stream) else {}
            magnitudes = {name: value.magnitude for name, value in operands.items()}
            found[stream.name] = Pressure(inlet and inlet.magnitude, magnitudes)
    return found


def follows_pressure(stream: Stream) -> bool:
    """A given curve holds as it is given, and a wet gas's dew point hardly moves."""
    assert stream.saturation
    return not (stream.saturation.gas or (stream.curve and not stream.curve.source))
