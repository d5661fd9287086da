"""What a kind of exchanger owes the solver: the surface between its two streams."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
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
from hxdoc.surfaces.transfer import Transfer

AREA = "exchanger.area"
COEFFICIENT = "exchanger.overall_coefficient"
CLEAN_COEFFICIENT = "clean_overall_coefficient"
CONDUCTANCE = "exchanger.conductance"
MARGIN = "exchanger.required_margin"
PER_LENGTH = "exchanger.coefficient_per_length"


class Basis(NamedTuple):
    """What a coefficient refers to: an area, or a length of tube whose diameter is not known.

    `size` is the word for it in the names of further results.
    """

    extent: str
    coefficient: str
    size: str
    extent_measure: Measure
    coefficient_measure: Measure

    def with_coefficient(self, coefficient: Value) -> "Basis":
        """The same basis, for a rate equation that takes this coefficient."""
        return self._replace(coefficient=coefficient.name)

    @property
    def required(self) -> str:
        return f"required_{self.size}"

    @property
    def marched(self) -> str:
        return f"marching.{self.size}"


BY_AREA = Basis(AREA, COEFFICIENT, "area", measures.AREA, measures.COEFFICIENT)
BY_LENGTH = Basis(
    "tubes.total_length",
    PER_LENGTH,
    "total_length",
    measures.LONG_LENGTH,
    measures.COEFFICIENT_PER_LENGTH,
)
# With no area, U·A is the size, and the coefficient only says how it differs from its stated value.
BY_CONDUCTANCE = Basis(
    CONDUCTANCE,
    "exchanger.relative_coefficient",
    "total_conductance",
    measures.CONDUCTANCE,
    measures.NUMBER,
)


class Surface(ABC):
    """What a kind of exchanger contributes. The solver calls the methods in this order."""

    basis = BY_AREA
    shell = "E"  # the TEMA letter, where the arrangement depends on it
    by_correlation = True
    needs_segments = False  # no mean temperature can stand for its coefficient
    is_sized_by_drops = False  # its whole size must keep the allowed drops too
    size_sets_arrangement = False  # F then has to wait for the size
    dimensions: tuple[str, ...] = ()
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

    def arrange(self, calc: Calculation) -> None:  # noqa: B027
        """Works out the counts that the arrangement depends on."""

    def passes(self, calc: Calculation) -> int:
        """How often the inner stream runs through each shell of a multipass arrangement."""
        return 2

    def shows_segment(self, exchange: Exchange) -> bool:
        """Whether the report works a segment by default, even where the segments do not govern."""
        return False

    def describe_streams(self, calc: Calculation, exchange: Exchange) -> None:  # noqa: B027
        """Look up the properties that it needs."""

    @abstractmethod
    def lay_out(self, calc: Calculation, exchange: Exchange) -> None:
        """The geometry, and all else that holds for every zone."""

    @abstractmethod
    def transfer(
        self, calc: Calculation, exchange: Exchange, driving: Mapping[str, Value]
    ) -> Transfer:
        """The heat transfer of the whole, a zone or a segment, at its mean temperatures.

        The product of the values in `driving` is the difference that drives the heat there.
        """

    def is_pool(self, stream: Stream) -> bool:
        """Whether this stream boils in a mixed pool."""
        return False

    def has_drop(self, calc: Calculation, stream: Stream) -> bool:
        """Whether the drop of this stream, which changes phase, is worked out."""
        return False

    def drop_throughout(
        self, calc: Calculation, stream: Stream, transfer: Transfer | None
    ) -> tuple[Value, Value | None]:
        """The drop if the whole unit were in this stand-in's state, and what its boiling adds."""
        raise NotImplementedError

    def describe_segment(self, calc: Calculation, size: Value) -> None:  # noqa: B027
        """What else the report says of a segment of this size."""

    def complete_size(self, calc: Calculation, driving: Mapping[str, Value]) -> None:  # noqa: B027
        """What follows from the solved size and coefficient."""

    def has_grown(self, calc: Calculation) -> bool:
        """Whether `complete_size` has made the streams' paths longer than they were rated."""
        return False

    def conclusions(self, calc: Calculation) -> list[Message]:
        return []

    def fixed(self, design: Calculation) -> list[str]:
        """The results of a design that make it the same unit at other conditions."""
        return [self.size(design).name]

    def sets_flow(self, stream: str) -> bool:
        """Whether `take_over` gives this stream a volume flow, in place of the design's mass."""
        return False

    def take_over(self, calc: Calculation, design: Calculation) -> None:  # noqa: B027
        """Whatever else it keeps from the design at other conditions."""
