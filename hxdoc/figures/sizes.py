"""How a length is written on a drawing or a data sheet, so that it names no other size."""

from hxdoc.calc.rounding import brief

_INCH = 25.4


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-4


def _rounded(number: float, decimals: int) -> str:
    # Halves go up, as in a maker's table, and not wherever float noise sends them.
    return brief(round(number + 1e-9, decimals), 9)


def in_millimetres(size: float, *, is_ordered: bool = False) -> str:
    """A size that stock `is_ordered` by keeps an inch size's digits; the rest go to a tenth."""
    if is_ordered:
        return _rounded(size, 3 if size < 100 else 2)
    return _rounded(size, 2 if size < 100 and _is_whole(100 * size) else 1)


def in_inches(millimetres: float, *, is_ordered: bool = False) -> str:
    """A fraction of an inch is written in full; the rest go to a thousandth, or finer if thin."""
    size = millimetres / _INCH
    if _is_whole(64 * size):
        return _rounded(size, 6)
    # 0.7 mm and 22 BWG are both 0.028 in.
    return _rounded(size, 4 if is_ordered and size < 0.125 else 3)


def written(millimetres: float, units: str, *, is_ordered: bool = False) -> str:
    """In the unit of length of the system `units`, with a decimal point."""
    spell = in_millimetres if units == "SI" else in_inches
    return spell(millimetres, is_ordered=is_ordered)
