"""A stream: its fluid, and the names of its flow and its ends."""

from dataclasses import dataclass

from hxdoc.properties.fluid import Fluid
from hxdoc.properties.saturation import Saturation


@dataclass(frozen=True)
class Stream:
    """Its values stand in the calculation under the prefix `name`.

    `inlet`, `outlet` and `film` name its two temperatures and its given film coefficient. A stream
    that changes phase has a `saturation`, passes through `zones`, and its `fluid` is the liquid.
    `zone` marks the stand-in for such a stream within one zone.
    """

    name: str
    fluid: Fluid
    label: str
    is_hot: bool
    inlet: str
    outlet: str
    film: str | None = None
    saturation: Saturation | None = None
    zones: tuple[str, ...] = ()
    zone: str = ""
    flow_name: str = ""

    @property
    def ends(self) -> tuple[str, str]:
        """The names of its warmer and its cooler temperature."""
        return (self.inlet, self.outlet) if self.is_hot else (self.outlet, self.inlet)

    @property
    def flow(self) -> str:
        return self.flow_name or f"{self.name}.mass_flow"

    @property
    def is_isothermal(self) -> bool:
        return len(self.zones) == 1

    @property
    def state(self) -> str:
        if self.saturation:
            return "condensing" if self.is_hot else "boiling"
        return "gas" if self.fluid.is_gas else "liquid"
