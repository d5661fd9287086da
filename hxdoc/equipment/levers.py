"""The design choices that a remedy may change. Each kind lists its own in its module `levers`."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hxdoc.design.quantities import Given
from hxdoc.properties import pipe_series
from hxdoc.properties.standards import PIPES, Pipe
from hxdoc.streams.catalogue_fields import NamedPipe


class Size(NamedTuple):
    """A standard size in SI, and its name in a design file if it has one."""

    magnitude: float
    name: str = ""


class Lever(NamedTuple):
    """A key of the design file. It counts where the file gives it, or else by `found_as`.

    `found_as` is the result that holds what hxdoc chose for a key that was left out. Without
    `sizes`, any round value from `least` to `most` will do. One that `changes_steps` cannot be
    worked as an array. A `last_resort` is changed only where no other lever mends the design.
    """

    key: str
    found_as: str = ""
    sizes: Sequence[Size] = ()
    least: float = -math.inf
    most: float = math.inf
    changes_steps: bool = False
    last_resort: bool = False


def findable(key: str, *, changes_steps: bool = False) -> Lever:
    """A size that the file may give, or leave to be found."""
    return Lever(key, key, changes_steps=changes_steps)


def counts(numbers: Iterable[int]) -> list[Size]:
    """Whole numbers as the only sizes that a lever may take."""
    return [Size(number) for number in numbers]


def bores(pipes: Iterable[Pipe]) -> list[Size]:
    """Standard pipes as the only sizes that a lever may take."""
    return [Size(pipe.bore, pipe.name) for pipe in pipes]


def bores_like(given: Given | None) -> list[Size]:
    """The series of a pipe that is given by its name; none for a plain length."""
    if not isinstance(given, NamedPipe):
        return []
    material, comma, name = given.typed.rpartition(", ")
    for pipes in _series(is_pe="PE" in (material or "PE")):
        if any(pipe.name == name for pipe in pipes):
            return [Size(pipe.bore, material + comma + pipe.name) for pipe in pipes]
    return []


def _series(*, is_pe: bool) -> Iterator[Sequence[Pipe]]:
    yield from PIPES.values()
    yield from map(pipe_series.by_schedule, pipe_series.SCHEDULES)
    for ratio in pipe_series.METRIC_RATIOS:
        yield pipe_series.by_metric_ratio(ratio, is_pe=is_pe)
    for ratio in pipe_series.INCH_RATIOS:
        yield pipe_series.by_inch_ratio(ratio, is_pe=is_pe)
