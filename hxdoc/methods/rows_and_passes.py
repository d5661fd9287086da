"""Tube rows in crossflow, whose passes run against the outer stream.

N, R and P belong to the outer stream, which stays unmixed. The tube stream enters at the row that
the outer one leaves, is mixed in the headers only, and has as many tubes in every pass.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import NICOLE

PASSES_OF_CIRCUIT = Formula("Np = nr*z/nc", m.COUNT)
ROW_EFFECTIVENESS = Formula("K = 1 - exp(-N/z)")
# The term of the closed forms, by rows and passes.
TERMS = {
    bundle: Formula(f"xi = {text}", source=NICOLE)
    for bundle, text in {
        (1, 1): "exp(K*R)",
        (2, 2): "K/2 + (1 - K/2)*exp(2*K*R)",
        (3, 3): "K*(1 - K/4 - R*K*(1 - K/2))*exp(K*R) + (1 - K/2)**2*exp(3*K*R)",
        (4, 4): "K/2*(1 - K/2 + K**2/4) + K*(1 - K/2)*(1 - 2*R*K*(1 - K/2))*exp(2*K*R)"
        " + (1 - K/2)**3*exp(4*K*R)",
        (4, 2): "(R/2*K**3*(4 - K + 2*R*K**2) + exp(4*K*R)"
        " + K*(1 - K/2 + K**2/8)*(1 - exp(4*K*R)))/(1 + R*K**2)**2",
    }.items()
}
FROM_TERM = Formula("P = (1 - 1/xi)/R", sentence="from_rows_term")
# The product K·R over which a calculator can follow the closed forms.
CLOSED_FORM_RANGE = (1e-3, 10.0)

_LEAST_RATIO = 1e-7  # below it the tube stream's change is lost in rounding
_FULL_ROW = 36.0  # the transfer units with which a row's effectiveness is 1
_TAYLOR_TERMS, _LONGEST_STRETCH = 12, 0.125


class Strips(NamedTuple):
    """The face, cut across the tubes wherever a pass ends within a row.

    `passes` numbers the pass of each strip and row, with the rows in the outer stream's order.
    """

    widths: Magnitude
    passes: Magnitude


def equivalent_passes(rows: int, passes: int) -> int:
    """Whole passes side by side in every row act as one long, folded tube."""
    return passes if passes % rows else rows


@cache
def strips(rows: int, passes: int) -> Strips:
    """The passes fill one row after the other, to and fro across the face."""
    places = np.arange(rows * passes).reshape(rows, passes)
    places[1::2] = places[1::2, ::-1]
    distinct, counts = np.unique(places[::-1].T // rows, axis=0, return_counts=True)
    return Strips(counts / passes, distinct)


def outer_effectiveness(
    row: Magnitude, ratio: Magnitude, rows: Magnitude, passes: Magnitude
) -> Magnitude:
    """P of any bundle, from the effectiveness K of one `row` and the `ratio` R."""
    row, ratio, rows, passes = np.broadcast_arrays(row, ratio, rows, passes)
    found = np.full(row.shape, np.nan)
    is_known = (row >= 0) & (ratio > 0) & np.isfinite(ratio) & (rows >= 1) & (passes >= 1)
    ratio = np.clip(ratio, _LEAST_RATIO, None)
    for z, count in set(zip(rows[is_known].flat, passes[is_known].flat, strict=True)):
        these = is_known & (rows == z) & (passes == count)
        bundle = int(z), equivalent_passes(int(z), int(count))
        found[these] = _tube_effectiveness(row[these], ratio[these], *bundle) / ratio[these]
    return found[()]


def outer_units(
    wanted: Magnitude, ratio: Magnitude, rows: Magnitude, passes: Magnitude
) -> Magnitude:
    """The N that reaches the `wanted` P; NaN where none does."""

    def excess(exponent: Magnitude) -> Magnitude:
        row = -np.expm1(-np.exp(exponent) / rows)
        reached = outer_effectiveness(row, ratio, rows, passes)
        # In the logarithm, the odds are nearly a straight line.
        return np.log(odds(reached) / odds(wanted))

    def odds(share: Magnitude) -> Magnitude:
        return share / np.maximum(1 - share * np.maximum(ratio, 1), 1e-15)

    with np.errstate(all="ignore"):
        root = find_root(excess, np.log(wanted), np.log(_FULL_ROW * rows), 1e-11)
        is_reached = root.bracketed & (wanted * np.maximum(ratio, 1) < 1)
    return np.where(is_reached, np.exp(root.position), np.nan)[()]


def _tube_effectiveness(row: Magnitude, ratio: Magnitude, rows: int, passes: int) -> Magnitude:
    """Temperatures count from 0 at the outer inlet to 1 at the tube inlet."""
    widths, of_pass = strips(rows, passes)
    through = _along_the_tubes(row, row * ratio * rows / passes, of_pass % 2 == 1)
    member = np.eye(passes)[of_pass]
    share = member * (widths * passes / rows)[:, None, None]
    outlets = (share.swapaxes(-1, -2) @ through @ member).sum(axis=1)
    # The outlet of each pass is the inlet of the next.
    system = np.tile(np.eye(passes), (len(row), 1, 1))
    system[:, :, :-1] -= outlets[:, :, 1:]
    return 1 - np.linalg.solve(system, outlets[:, :, :1])[:, -1, 0]


def _along_the_tubes(row: Magnitude, units: Magnitude, returns: Magnitude) -> Magnitude:
    """For each candidate and strip, the matrix that takes the rows' inlets to their outlets.

    The balances of the rows are linear equations along the tubes, which a matrix exponential
    solves. It would overflow for the rows that return, so a short stretch is doubled instead.
    """
    count = returns.shape[1]
    identity, behind = np.eye(count), np.subtract.outer(np.arange(count), np.arange(count))
    row = row[:, None, None, None]
    warming = np.where(behind > 0, row * (1 - row) ** np.maximum(behind - 1, 0), 0)
    doublings = int(np.ceil(np.log2(max(units.max() / _LONGEST_STRETCH, 1))))
    back = returns[:, :, None]
    slopes = np.where(back, -1, 1) * (warming - identity) * units[:, None, None, None]
    slopes = slopes / 2.0**doublings
    ends = identity
    for term in range(_TAYLOR_TERMS, 0, -1):
        ends = identity + slopes @ ends / term
    stretch = np.where(back, identity, ends) @ np.linalg.inv(np.where(back, ends, identity))
    is_alike = back == returns[:, None, :]
    for _ in range(doublings):
        onward, turned = stretch * is_alike, stretch * ~is_alike
        # Where the two halves meet, each row has left one of them and enters the other.
        middle = np.linalg.solve(identity - turned, onward)
        stretch = turned + onward @ middle
    return stretch
