"""The shell side as an ideal tube bank between leak-free baffles."""

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula, Range
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import NOVOTNY, ZUKAUSKAS

# Where each band of Re starts, then its constant, its exponent and that of the pitch ratio.
_BANDS = {
    True: ((0, 1.04, 0.4, 0), (500, 0.71, 0.5, 0), (1e3, 0.35, 0.6, 0.2), (2e5, 0.031, 0.8, 0.2)),
    False: ((0, 0.9, 0.4, 0), (100, 0.52, 0.5, 0), (1e3, 0.27, 0.63, 0), (2e5, 0.033, 0.8, 0)),
}
_ROWS = (1, 2, 3, 4, 5, 7, 10, 13, 16, 20)
_IN_LINE = (0.68, 0.81, 0.87, 0.91, 0.93, 0.96, 0.98, 0.99, 0.99, 1)
_STAGGERED = (0.63, 0.77, 0.85, 0.89, 0.93, 0.96, 0.98, 0.99, 0.99, 1)
_SLOW_STAGGERED = (0.83, 0.88, 0.92, 0.94, 0.96, 0.97, 0.98, 0.99, 0.99, 1)


def band_starts(is_staggered: bool) -> list[float]:
    """The Reynolds numbers at which the constants change."""
    return [band[0] for band in _BANDS[is_staggered]]


def constants(is_staggered: bool, reynolds: Magnitude, rows: Magnitude) -> dict[str, Magnitude]:
    """The constant, the exponents and the factor for few rows that `NUSSELT` takes."""
    starts, *columns = np.array(_BANDS[is_staggered]).T
    band = np.maximum(np.searchsorted(starts, reynolds, side="right") - 1, 0)
    by_rows: Magnitude = np.interp(rows, _ROWS, _STAGGERED if is_staggered else _IN_LINE)
    if is_staggered:
        by_rows = np.where(reynolds < 1e3, np.interp(rows, _ROWS, _SLOW_STAGGERED), by_rows)
    return dict(
        zip(("C", "x", "y", "Cz"), [*(each[band] for each in columns), by_rows], strict=True)
    )


_RANGE: dict[str, Range] = {"Re": (1, 2e6), "Pr": (0.7, 500)}
NUSSELT = Formula(
    "Nu = C*(s1/s2)**y*Re**x*Pr**0.36*(Pr/Prw)**0.25*Cz",
    source=ZUKAUSKAS,
    valid=_RANGE,
    sentence="zukauskas",
)
FLOW_AREA = Formula("S = g*Lc", m.AREA)
NARROWEST_VELOCITY = Formula("umax = u*g/gmin", m.VELOCITY)
CROSSINGS_DROP = Formula("dp = (Nb + 1)*K*(rho*u**2/2)", m.PRESSURE_DIFFERENCE)
WINDOWS_DROP = Formula("dp = Nb*2*(rho*uw**2/2)", m.PRESSURE_DIFFERENCE, source=NOVOTNY)
