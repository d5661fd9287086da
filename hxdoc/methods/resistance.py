"""Thermal resistances in series, referred to the outside of the tubes."""

from functools import cache

from hxdoc.calc import measures as m
from hxdoc.calc.formula import Formula
from hxdoc.methods.sources import BERGMAN

INNER_FILM = Formula("R = do/(di*h)", m.RESISTANCE)
OUTER_FILM = Formula("R = 1/h", m.RESISTANCE)
INNER_FOULING = Formula("R = Rf*do/di", m.RESISTANCE)
TUBE_WALL = Formula("R = do/(2*k)*log(do/di)", m.RESISTANCE, source=BERGMAN)
PLANE_WALL = Formula("R = s/k", m.RESISTANCE, sentence="plane_wall")
FINNED_FILM = Formula("R = 1/(h*x)", m.RESISTANCE, sentence="finned_film")
FINNED_FOULING = Formula("R = Rf/x", m.RESISTANCE)
PER_LENGTH = Formula("kL = U*pi*do", m.COEFFICIENT_PER_LENGTH)
PER_AREA = Formula("U = kL/(pi*do)", m.COEFFICIENT, sentence="per_area")
SURFACE_TEMPERATURE = Formula("Tw = T + U*R*(Tother - T)", m.TEMPERATURE)


@cache
def overall(terms: tuple[str, ...], sentence: str | None = None) -> Formula:
    """The coefficient of resistances with these names, in series."""
    return Formula(f"U = 1/({' + '.join(terms)})", m.COEFFICIENT, sentence=sentence)


@cache
def metal_temperature(has_fouling: bool, has_wall: bool) -> Formula:
    """From the surface that the inner stream wets, through its fouling and half of the wall."""
    layers = [term for term, exists in (("Rf", has_fouling), ("Rw/2", has_wall)) if exists]
    rise = f" + U*({' + '.join(layers)})*(Tother - T)" if layers else ""
    return Formula(f"Tm = Tw{rise}", m.TEMPERATURE)
