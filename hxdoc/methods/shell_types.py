"""F, J and X shells: their flows, their pressure drops and their effectiveness."""

from collections.abc import Callable

import numpy as np

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude
from hxdoc.methods.sources import SHAH_SEKULIC, TABOREK

SECTION_FLOW = {
    "F": Formula("ms = 2*m", m.MASS_FLOW, sentence="flow_in_half_section"),
    "J": Formula("ms = m/2", m.MASS_FLOW, sentence="divided_flow"),
}
HALF_LENGTH = Formula("Lh = L/2", m.LONG_LENGTH)
HALF_COUNT = Formula("Nh = Nb/2", m.COUNT, sentence="half_of_the_baffles")
BOTH_HALVES = Formula("Nb = 2*Nh", m.COUNT, sentence="both_halves")
OPEN_LENGTH = Formula("Lo = L - Nb*sb", m.LONG_LENGTH)
ROWS_OF_BUNDLE = Formula("Nc = Dctl/s2 + 1", sentence="all_rows")
ONE_CROSSING_GRADIENT = Formula("J = (10/Nc)**0.18", source=TABOREK)
TWO_PASS_GRADIENT = Formula("J = (10/((Nc + Nw)*(Nb + 1)*Nsp))**0.18", source=TABOREK)
ONE_CROSSING_DROP = Formula(
    "dp = 2*f*Nc*rho*u**2*z2*z3", m.PRESSURE_DIFFERENCE, source=TABOREK, sentence="one_crossing"
)
DROP_OF_PASSES = Formula("total = Nsp*dp", m.PRESSURE_DIFFERENCE, sentence="shell_passes")
DROP_OF_SHELLS = Formula("total = Ns*Nsp*dp", m.PRESSURE_DIFFERENCE, sentence="passes_and_shells")
DROP_PER_SHELL = Formula("dp1 = dp/Ns", m.PRESSURE_DIFFERENCE)
# Pa. The low end of the customary 35 to 70 kPa for a long baffle with sealing strips.
LARGEST_SEALED_DIFFERENCE = 35e3

STAGES = {
    "F": Formula("n = 2*Ns", m.COUNT, sentence="stages.F"),
    "X": Formula("n = Ns*Np", m.COUNT, sentence="stages.X"),
}
UNITS_PER_STAGE = Formula("NTU1 = NTU/n")
UNITS_OF_STAGES = Formula("NTU = n*NTU1")

# A J shell tells its streams apart, so N, R and P are those of the shell stream.
# Shah and Sekulić's forms, divided through by their largest exponential.
DIVIDED_ONE_PASS = Formula(
    "P = (1 - (2 - R)*(2 + R*exp(-N*(1 + R/2)))/((2 + R)*(2 - R*exp(-N*(1 - R/2)))))/R",
    source=SHAH_SEKULIC,
)
DIVIDED_BALANCED = Formula("P = (1 - (1 + exp(-2*N))/(2*(1 + N)))/2", source=SHAH_SEKULIC)
# This near R = 2 the general form is 0/0 to a calculator.
BALANCED_WITHIN = 2e-5
DIVIDED_ROOT = Formula("l = sqrt(1 + R**2/4)")
DIVIDED_FIRST_TERM = Formula("C = exp(N*(1 - l)/2)/(1 + l + (l - 1)*exp(-N*l))")
DIVIDED_SECOND_TERM = Formula("D = 1 + l*exp(-N*(1 + l)/2)/(1 - exp(-N*l))")
DIVIDED_PASSES = Formula("P = 1/(1 + R/2 + l/tanh(N*l/2) - 2*l*C*D)", source=SHAH_SEKULIC)


def units_below_peak(reached: Callable[[Magnitude], Magnitude], wanted: Magnitude) -> Magnitude:
    """The fewest transfer units that reach an effectiveness; NaN where none do."""
    grid = np.geomspace(0.5, 500, 120)
    with np.errstate(all="ignore"):
        tried = reached(grid.reshape(-1, *[1] * np.ndim(wanted)))
        peak = grid[np.argmax(np.nan_to_num(tried), axis=0)]
        root = find_root(lambda x: reached(np.exp(x)) - wanted, np.log(wanted / 2), np.log(peak))
    return np.where(root.bracketed, np.exp(root.position), np.nan)[()]
