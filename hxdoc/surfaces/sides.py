"""One side of a wall: what it owes the calculation, and the simplest kind."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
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
    needs_flux = False
    has_flow = True

    def flow(self, calc: Calculation) -> None:  # noqa: B027
        """Velocities, and whatever else does not depend on the wall temperature."""

    def before_wall(self, calc: Calculation) -> None:  # noqa: B027
        """What depends on the state in the zone or the segment, but not on the wall."""

    @abstractmethod
    def film(self, calc: Calculation) -> None:
        """By its correlation. A film that the design file gives never comes here."""

    def beside_given_film(self, calc: Calculation) -> None:  # noqa: B027
        """What it must still work at the wall if the film is given."""

    def after_wall(self, calc: Calculation) -> None:  # noqa: B027
        """What a report adds and checks once the wall has settled. Segments have none of it."""

    def allowed_flux(self, calc: Calculation) -> Value | None:
        """The most that may pass its surface, if boiling sets a limit."""
        return None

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


def missing_film(stream: Stream, data: str = "") -> DesignError:
    """`data` names what a correlation would need in its place."""
    table = f"zones.{stream.zone}" if stream.zone and not stream.saturation else stream.name
    subject = {"boiling": "boiling", "condensing": "condensation here"}.get(stream.state, "it here")
    fix = f'add film_coefficient = "… W/(m²·K)" under [{table}]'
    cause = f"this key is missing, and hxdoc has no correlation for {subject}"
    if data:
        cause, fix = (
            "this key is missing, and so are the data for a correlation",
            f"{fix}, or give {data}",
        )
    return DesignError(Problem(cause, fix, f"{table}.film_coefficient"))


def chosen_method(stream: Stream, methods: Collection[str], usual: str) -> str:
    """The one that the design file names, which must be among those that apply."""
    method = stream.methods.film or usual
    if method not in methods:
        cause = f"{method} does not apply to this stream on this side"
        fix = f"use {' or '.join(methods)}, or leave it out"
        raise DesignError(Problem(cause, fix, f"{stream.name}.film_method"))
    return method


def in_series(calc: Calculation) -> Value | None:
    """The number of shells in series, if there is more than one."""
    shells = calc.get("exchanger.shells")
    return shells if shells and np.any(shells.magnitude > 1) else None


def add_up_drop(calc: Calculation, side: str, parts: Mapping[str, Value]) -> None:
    """Gives the side's `pressure_drop` from its parts in one shell."""
    name = f"{side}.pressure_drop"
    if shells := in_series(calc):
        calc.apply(basics.total_in_series(tuple(parts)), name, Ns=shells, **parts)
    else:
        sentence = "only_part" if len(parts) == 1 else None
        calc.apply(
            basics.total(tuple(parts), measures.PRESSURE_DIFFERENCE, sentence), name, **parts
        )
