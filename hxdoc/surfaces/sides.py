"""One side of a wall: what it owes the calculation, and the simplest kind."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics
from hxdoc.streams.stream import Stream


class Side(ABC):
    """The stages of a method, in the order in which they are worked."""

    needs_wall = True
    has_flow = True

    def flow(self, calc: Calculation) -> None:  # noqa: B027
        """Velocities, and whatever else does not depend on the wall temperature."""

    @abstractmethod
    def film(self, calc: Calculation) -> None:
        """By its correlation. A film that the design file gives never comes here."""

    def beside_given_film(self, calc: Calculation) -> None:  # noqa: B027
        """What it must still work at the wall if the film is given."""

    def pressure_drop(self, calc: Calculation, at_wall: Value | None) -> None:  # noqa: B027
        """Only a side that `has_flow` has one. `at_wall` is the viscosity there, if it varies."""


@dataclass(frozen=True)
class GivenFilm(Side):
    """A side for which there is no correlation."""

    stream: Stream

    needs_wall = False
    has_flow = False

    def film(self, calc: Calculation) -> None:
        raise missing_film(self.stream)


def missing_film(stream: Stream) -> DesignError:
    table = f"zones.{stream.zone}" if stream.zone and not stream.saturation else stream.name
    subject = {"boiling": "boiling", "condensing": "condensation here"}.get(stream.state, "it here")
    fix = f'add film_coefficient = "… W/(m²·K)" under [{table}]'
    cause = f"this key is missing, and hxdoc has no correlation for {subject}"
    return DesignError(Problem(cause, fix, f"{table}.film_coefficient"))


def in_series(calc: Calculation) -> Value | None:
    """The number of shells in series, if there is more than one."""
    shells = calc.get("exchanger.shells")
    return shells if shells and np.any(shells.magnitude > 1) else None


def add_up_drop(calc: Calculation, side: str, parts: Mapping[str, Value]) -> None:
    name = f"{side}.pressure_drop"
    if shells := in_series(calc):
        calc.apply(basics.total_in_series(tuple(parts)), name, Ns=shells, **parts)
    else:
        sentence = "only_part" if len(parts) == 1 else None
        calc.apply(
            basics.total(tuple(parts), measures.PRESSURE_DIFFERENCE, sentence), name, **parts
        )
