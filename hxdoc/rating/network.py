"""Several passes or crossflow, as cells of equal area that the two streams run through.

All heats are shares of the duty. Arrays have the cells along their first axis, and any candidates
behind it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from hxdoc.calc.value import Magnitude

# Both temperatures, from the shares of their heat that the hot and the cold stream have passed.
Curves: TypeAlias = Callable[[Magnitude, Magnitude], tuple[Magnitude, Magnitude]]
# The equal strands of a stream. Each runs through stages, and is mixed over a stage's cells.
_Strands: TypeAlias = list[list[list[int]]]

_MOST_STEPS, _SOLVED_WITHIN = 40, 1e-11
_LONGEST_STEP = 0.5  # in the logarithm of the area
_NUDGE = 0.005


@dataclass(frozen=True)
class Network:
    """`hot` and `cold` take the cells' heats to each stream's share at both ends of each cell.

    The cells are in the order in which the inner stream meets them, `run` by run.
    """

    hot: Magnitude
    cold: Magnitude
    run: Magnitude

    def shares(self, heats: Magnitude) -> tuple[Magnitude, Magnitude]:
        """Of the hot and the cold stream, with the two ends along the first axis."""
        return np.tensordot(self.hot, heats, 1), np.tensordot(self.cold, heats, 1)


class Solution(NamedTuple):
    """`size` is the area of one cell over the duty. It is infinite where none is enough."""

    heats: Magnitude
    size: Magnitude


@cache
def multipass(passes: int, shells: int, is_hot_inside: bool, slices: int) -> Network:
    """The shell stream meets the shells in the other order.

    It enters beside the headers; with odd passes at the far end, so that most run against it.
    """
    along = max(2, math.ceil(slices / shells))
    cells, by_place, is_returning = _passes(shells, passes, along)
    tubes = [[[int(cell)] for cell in cells.ravel()]]
    places = range(along)[:: -1 if passes % 2 else 1]
    shell = [[each[:, place].tolist() for each in by_place[::-1] for place in places]]
    is_opposed = is_returning.ravel() ^ bool(passes % 2)
    return _network([tubes], [shell], is_opposed, is_hot_inside, cells.ravel() // along)


@cache
def divided(passes: int, shells: int, is_hot_inside: bool, slices: int) -> Network:
    """J shells: the shell stream enters in the middle, and half of it runs to each end."""
    half = max(2, math.ceil(slices / shells / 2))
    cells, by_place, is_returning = _passes(shells, passes, 2 * half)
    tubes = [[[int(cell)] for cell in cells.ravel()]]
    halves = range(half)[::-1], range(half, 2 * half)
    shell = [
        [[each[:, place].tolist() for place in places] for places in halves]
        for each in by_place[::-1]
    ]
    is_in_front = np.isin(cells, by_place[..., :half])
    is_opposed = (is_returning ^ is_in_front).ravel()
    return _network([tubes], shell, is_opposed, is_hot_inside, cells.ravel() // (2 * half))


def _passes(shells: int, passes: int, along: int) -> tuple[Magnitude, Magnitude, Magnitude]:
    """The cells in the tube stream's order and from the front, and those in which it returns."""
    cells = np.arange(shells * passes * along).reshape(shells, passes, along)
    is_returning = np.zeros(cells.shape, bool)
    is_returning[:, 1::2] = True
    return cells, np.where(is_returning, cells[..., ::-1], cells), is_returning


@cache
def stacked(passes: int, is_hot_inside: bool, slices: int) -> Network:
    """X shells: unmixed crossflows in overall counterflow, with both streams mixed between them."""
    side = max(2, math.ceil(slices / math.sqrt(passes)))
    cells = np.arange(passes * side * side).reshape(passes, side, side, 1)
    inner, outer = cells.tolist(), cells[::-1].swapaxes(1, 2).tolist()
    return _network(inner, outer, np.ones(cells.size, bool), is_hot_inside, cells.ravel() // side)


@cache
def crossflow(arrangement: str, is_hot_inside: bool, slices: int) -> Network:
    """A square of cells, with the inner stream along its rows."""
    cells = np.arange(slices * slices).reshape(slices, slices)

    def strands(name: str, rows: Magnitude) -> _Strands:
        if arrangement in (f"crossflow-{name}-mixed", "crossflow-both-mixed"):
            return [rows.T.tolist()]
        return [[[cell] for cell in row] for row in rows.tolist()]

    inner, outer = ("hot", "cold") if is_hot_inside else ("cold", "hot")
    # Taken against each other, a cell's ends are its warmest and its coolest corner.
    is_opposed = np.ones(cells.size, bool)
    run = cells.ravel() // slices
    return _network(
        [strands(inner, cells)], [strands(outer, cells.T)], is_opposed, is_hot_inside, run
    )


def _network(
    inner: list[_Strands],
    outer: list[_Strands],
    is_opposed: Magnitude,
    is_hot_inside: bool,
    run: Magnitude,
) -> Network:
    inside, outside = (_passed(units, len(run)) for units in (inner, outer))
    outside = np.where(is_opposed[:, np.newaxis], outside[::-1], outside)
    return Network(inside, outside, run) if is_hot_inside else Network(outside, inside, run)


def _passed(units: list[_Strands], count: int) -> Magnitude:
    """The stream is mixed between its `units`."""
    matrices, upstream = np.zeros((2, count, count)), np.zeros(count)
    for strands in units:
        for stages in strands:
            before = upstream.copy()
            for cells in stages:
                matrices[0, cells] = before
                before[cells] = len(strands)
                matrices[1, cells] = before
        upstream[[cell for stages in strands for cells in stages for cell in cells]] = 1
    return matrices


def solve(network: Network, curves: Curves, coefficients: Magnitude, start: Solution) -> Solution:
    """The heats and the size with which the cells pass the duty, by Newton's method."""
    heats, size = start
    is_solved = np.zeros(np.shape(size), bool)
    for _ in range(_MOST_STEPS):
        shares = network.shares(heats)
        nudges = np.reshape([0, -_NUDGE, _NUDGE], (3, 1, *[1] * heats.ndim))
        hot, cold = curves(shares[0] + nudges, shares[1] + nudges)
        conductance = size * coefficients
        passed = conductance * (hot[0] - cold[0]).mean(axis=0)
        slopes = [conductance * (each[2] - each[1]) / (4 * _NUDGE) for each in (hot, cold)]
        step = _newton_step(network, slopes, heats, passed)
        is_solved = np.abs(step).max(axis=0) < _SOLVED_WITHIN
        step = np.nan_to_num(step / np.maximum(1, np.abs(step[-1]) / _LONGEST_STEP))
        heats, size = heats + step[:-1], size * np.exp(step[-1])
        if np.all(is_solved | ~np.isfinite(passed).all(axis=0)):
            break
    return Solution(np.where(is_solved, heats, start.heats), np.where(is_solved, size, np.inf))


def _newton_step(
    network: Network, slopes: list[Magnitude], heats: Magnitude, passed: Magnitude
) -> Magnitude:
    """The changes of the heats and, last, of the size's logarithm; NaN where there are none."""
    count = len(heats)
    heats, passed = (np.moveaxis(each, 0, -1) for each in (heats, passed))
    hot, cold = (np.moveaxis(each, 1, -1) for each in slopes)
    matrix = np.zeros((*heats.shape[:-1], count + 1, count + 1))
    matrix[..., :-1, :-1] = np.eye(count)
    for end in (0, 1):
        matrix[..., :-1, :-1] -= hot[end][..., None] * network.hot[end]
        matrix[..., :-1, :-1] += cold[end][..., None] * network.cold[end]
    matrix[..., :-1, -1] = -passed
    matrix[..., -1, :-1] = 1
    misses = np.concatenate([passed - heats, 1 - heats.sum(axis=-1, keepdims=True)], axis=-1)
    is_usable = np.isfinite(matrix).all(axis=(-2, -1)) & passed.any(axis=-1)
    matrix[~is_usable] = np.eye(count + 1)
    try:
        step = np.linalg.solve(matrix, misses[..., None])[..., 0]
    except np.linalg.LinAlgError:
        step = np.full(misses.shape, np.nan)
    return np.moveaxis(np.where(is_usable[..., None], step, np.nan), -1, 0)
