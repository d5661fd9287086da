"""The numbers that a sketch takes from a calculation."""

from collections.abc import Mapping

from hxdoc.calc.calculation import Calculation


def figure_sizes(calc: Calculation, names: Mapping[str, str]) -> dict[str, float]:
    """The magnitude of each named value that there is, under the figure's own key for it."""
    return {key: float(calc[name].magnitude) for key, name in names.items() if name in calc}
