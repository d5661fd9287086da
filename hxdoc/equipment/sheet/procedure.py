"""A sheet has no steps but the user's own, which follow every kind's procedure."""

from hxdoc.calc.calculation import Calculation
from hxdoc.equipment.sheet.tables import Sheet


def run(calc: Calculation, design: Sheet, reference: Calculation | None) -> None:
    """Nothing is left to work."""
