"""What the solver works on: two streams, and the surface between them."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import NamedTuple

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message
from hxdoc.calc.measures import Measure
from hxdoc.calc.root_search import Unknown
from hxdoc.calc.value import Value
from hxdoc.errors import Problem
from hxdoc.streams.exchange import Exchange
from hxdoc.streams.stream import Stream

AREA = "exchanger.area"
COEFFICIENT = "exchanger.overall_coefficient"
MARGIN = "exchanger.required_margin"
PER_LENGTH = "exchanger.coefficient_per_length"


class Basis(NamedTuple):
    """What a coefficient refers to: an area, or a length of tube whose diameter is not known."""

    extent: str
    coefficient: str
    required: str
    extent_measure: Measure
    coefficient_measure: Measure


BY_AREA = Basis(AREA, COEFFICIENT, "required_area", measures.AREA, measures.COEFFICIENT)
BY_LENGTH = Basis(
    "tubes.total_length",
    PER_LENGTH,
    "required_total_length",
    measures.LONG_LENGTH,
    measures.COEFFICIENT_PER_LENGTH,
)


class Surface(ABC):
    """What a kind of exchanger contributes. The solver calls the methods in this order."""

    basis = BY_AREA
    by_correlation = True
    needs_mean_difference = False  # for its coefficient; it then draws the profile itself
    headline: tuple[str, ...] = ()
    compared: tuple[str, ...] = ()

    @abstractmethod
    def size(self, calc: Calculation) -> Unknown:
        """The key that sets the extent of the surface; the basis's own is found directly."""

    def sizing_obstacle(self) -> Problem | None:
        """The input to blame when no size meets the duty."""
        return None

    def provides(self, calc: Calculation) -> Collection[str]:
        """Which of the size and the coefficient it can work out though they are not given."""
        return [self.basis.coefficient]

    def flow_area(self, calc: Calculation, stream: Stream) -> Value:
        """For a stream whose flow is given as a velocity."""
        raise NotImplementedError

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:  # noqa: B027
        """Look up the properties that it needs."""

    @abstractmethod
    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        """The geometry, and all else that holds for every zone."""

    @abstractmethod
    def coefficient(self, calc: Calculation, exchange: Exchange) -> None:
        """The overall coefficient of the exchanger or of one zone, unless that is the unknown."""

    def complete_size(self, calc: Calculation) -> None:  # noqa: B027
        """What follows from the solved size and coefficient."""

    def finish(self, calc: Calculation, exchange: Exchange) -> None:  # noqa: B027
        """Pressure drops, checks and sketches."""

    def conclusions(self, calc: Calculation) -> list[Message]:
        return []

    def fixed(self, design: Calculation) -> list[str]:
        """The results of a design that make it the same unit at other conditions."""
        return [self.size(design).name]

    def take_over(self, calc: Calculation, design: Calculation) -> None:  # noqa: B027
        """Whatever else it keeps from the design at other conditions."""
