"""Effectiveness from the number of transfer units, and the reverse, for each arrangement."""

from typing import NamedTuple

import numpy as np

from hxdoc.calc.formula import Formula
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import SHAH_SEKULIC

# Above this capacity ratio a general form is 0/0 to a calculator, and its limit is within 5e-6.
NEARLY_EQUAL_RATES = 0.99999
_MOST_UNITS = 1e6


def _formula(text: str, sentence: str | None = None) -> Formula:
    return Formula(text, source=SHAH_SEKULIC, sentence=sentence and f"arrangement.{sentence}")


ISOTHERMAL = _formula("eps = 1 - exp(-NTU)", "isothermal")
COUNTERFLOW = _formula("eps = (1 - exp(-NTU*(1 - Cr)))/(1 - Cr*exp(-NTU*(1 - Cr)))", "counterflow")
BALANCED_COUNTERFLOW = _formula("eps = NTU/(1 + NTU)", "counterflow")
PARALLEL = _formula("eps = (1 - exp(-NTU*(1 + Cr)))/(1 + Cr)", "parallel")
WEAKER_MIXED = _formula("eps = 1 - exp(-(1 - exp(-Cr*NTU))/Cr)", "weaker_mixed")
STRONGER_MIXED = _formula("eps = (1 - exp(-Cr*(1 - exp(-NTU))))/Cr", "stronger_mixed")
BOTH_MIXED = _formula("eps = 1/(1/(1 - exp(-NTU)) + Cr/(1 - exp(-Cr*NTU)) - 1/NTU)", "both_mixed")

SHELL_ROOT = Formula("S = sqrt(1 + Cr**2)")
ONE_SHELL = _formula("eps = 2/(1 + Cr + S/tanh(NTU*S/2))", "one_shell")
EACH_SHELL = _formula("eps = 2/(1 + Cr + S/tanh(NTU*S/(2*n)))", "one_shell")
# Written with the ratio that stays below 1, so that its power cannot overflow.
SERIES_TERM = _formula("Z = ((1 - eps)/(1 - Cr*eps))**n")
SHELLS_IN_SERIES = _formula("eps = (1 - Z)/(1 - Cr*Z)", "shells")
BALANCED_SHELLS = _formula("eps = n*eps1/(1 + (n - 1)*eps1)", "shells")

# For a relation whose N, R and P belong to one named stream, where that is the stronger one.
STRONGER_UNITS = Formula("N = NTU*Cr")
STRONGER_RATIO = Formula("R = 1/Cr")
FROM_STRONGER = Formula("eps = P/Cr")

NEEDED = Formula("eps = Q/(Cmin*(Th - Tc))")
WEAKER_MIXED_UNITS = _formula("NTU = -log(1 + Cr*log(1 - eps))/Cr")
STRONGER_MIXED_UNITS = _formula("NTU = -log(1 + log(1 - Cr*eps)/Cr)")
SHARED_TERM = _formula("Y = ((1 - eps)/(1 - Cr*eps))**(1/n)")
SHELL_SHARE = _formula("eps1 = (1 - Y)/(1 - Cr*Y)")
BALANCED_SHELL_SHARE = _formula("eps1 = eps/(n - (n - 1)*eps)")
SHELL_UNITS = _formula("NTU = n/S*log((2 - eps*(1 + Cr - S))/(2 - eps*(1 + Cr + S)))")
CORRECTION_FACTOR = Formula("F = Q/(Cmin*dT*NTU)", sentence="correction_factor")


class Mixed(NamedTuple):
    forward: Formula
    inverse: Formula


MIXED = {
    "weaker": Mixed(WEAKER_MIXED, WEAKER_MIXED_UNITS),
    "stronger": Mixed(STRONGER_MIXED, STRONGER_MIXED_UNITS),
}


def counterflow_units(effectiveness: Magnitude, ratio: float) -> Magnitude:
    """The transfer units with which counterflow reaches this effectiveness."""
    with np.errstate(all="ignore"):
        odds = effectiveness / (1 - effectiveness)
        return odds if ratio > NEARLY_EQUAL_RATES else np.log1p(odds * (1 - ratio)) / (1 - ratio)


def unmixed(units: Magnitude, ratio: Magnitude) -> Magnitude:
    """The exact effectiveness of crossflow with both streams unmixed.

    Mason's series is the mean of the smaller of two Poisson variables, which sums to two
    noncentral chi-squared distribution functions.
    """
    from scipy.special import chndtr

    a = np.minimum(units, _MOST_UNITS)
    b = a * ratio
    with np.errstate(all="ignore"):
        return (a * chndtr(2 * b, 2, 2 * a) + b * chndtr(2 * a, 4, 2 * b)) / b


def unmixed_units(effectiveness: Magnitude, ratio: Magnitude) -> Magnitude:
    """The inverse of `unmixed`; NaN where no size reaches the effectiveness."""
    root = find_root(
        lambda exponent: unmixed(np.exp(exponent), ratio) - effectiveness, -30, np.log(_MOST_UNITS)
    )
    return np.where(root.bracketed, np.exp(root.position), np.nan)[()]


def both_mixed_units(effectiveness: Magnitude, ratio: Magnitude) -> Magnitude:
    """The root below the maximum that this arrangement has; NaN above that maximum."""

    def slope(units: Magnitude) -> Magnitude:
        # The derivative of 1/eps, times the square of the units.
        return 1 - sum((x / (2 * np.sinh(x / 2))) ** 2 for x in (units, ratio * units))

    with np.errstate(all="ignore"):
        peak = find_root(slope, 1, 60).position
        root = find_root(
            lambda units: BOTH_MIXED.evaluate({"NTU": units, "Cr": ratio}) - effectiveness,
            effectiveness / 2,
            peak,
        )
    return np.where(root.bracketed, root.position, np.nan)[()]
