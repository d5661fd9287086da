"""Low-finned tubes: their surface, and the efficiency of their fins."""

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.methods import basics, fins
from hxdoc.methods import low_fins as formulas
from hxdoc.surfaces.tubes import require_smaller

ROOT, AREA, DIAMETER = "fins.root_diameter", "fins.area_per_length", "fins.equivalent_diameter"
SURFACE_EFFICIENCY = "fins.surface_efficiency"
_TIP, _BORE, _THICKNESS = "tubes.outer_diameter", "tubes.inner_diameter", "fins.thickness"
_PITCH, _BARE = "fins.pitch", "fins.root_area_per_length"
# A catalogue's area is near the nominal one. Beyond this factor it has the wrong unit.
_MOST_OVER_NOMINAL = 1.5


def geometry(calc: Calculation) -> None:
    """The bore under the fins, and what the shell stream meets."""
    calc.assume("assumption.low_fins")
    cause = "a root of {} leaves no fins on a tube of {}"
    require_smaller(calc, ROOT, ROOT, _TIP, cause, "give tubes.outer_diameter over the fins")
    cause = "fins {} thick leave no gap at a pitch of {}"
    require_smaller(calc, _PITCH, _THICKNESS, _PITCH, cause, "check both")
    if _BORE not in calc:
        calc.apply(basics.BORE, _BORE, do=ROOT, s="tubes.wall")
    bore = calc[_BORE]
    calc.require(
        (bore.magnitude > 0) & (bore.magnitude < calc[ROOT].magnitude),
        _BORE,
        lambda: (
            f"a bore of {bore} is not possible in a root of {calc[ROOT]}",
            "give the bore or the wall under the fins, not that of the plain ends",
        ),
    )
    height = calc.apply(fins.FIN_HEIGHT, "fins.height", Df=_TIP, do=ROOT)
    sizes = {"dr": ROOT, "t": _THICKNESS, "p": _PITCH}
    calc.apply(formulas.EQUIVALENT_DIAMETER, DIAMETER, hf=height, **sizes)
    name = "fins.effective_height"
    calc.apply(formulas.EFFECTIVE_HEIGHT, name, hf=height, df=_TIP, dr=ROOT, t=_THICKNESS)
    bare = calc.apply(formulas.ROOT_AREA, _BARE, **sizes)
    if AREA not in calc:
        area = calc.apply(formulas.NOMINAL_AREA, AREA, Ar=bare, df=_TIP, **sizes)
        calc.warn("nominal_fin_area", area)
        return
    nominal = calc.trial().apply(formulas.NOMINAL_AREA, AREA, Ar=bare, df=_TIP, **sizes)
    area = calc[AREA]
    calc.require(
        (area.magnitude > bare.magnitude)
        & (area.magnitude < _MOST_OVER_NOMINAL * nominal.magnitude),
        AREA,
        lambda: (
            f"{area} does not go with these fins, whose sizes give {nominal}",
            "give the outside area of one tube per length, and check the fins' pitch",
        ),
    )


def efficiency(calc: Calculation, film: Value, fouling: Value | None) -> Value:
    """Gives that of the surface in service, and returns that of the clean one."""

    def under(coefficient: Value, prefix: str) -> Value:
        fin = {"H": "fins.effective_height", "k": "tubes.conductivity", "t": _THICKNESS}
        argument = calc.apply(formulas.ARGUMENT, f"{prefix}argument", h=coefficient, **fin)
        of_fins = calc.apply(formulas.EFFICIENCY, f"{prefix}efficiency", X=argument)
        name = f"{prefix}surface_efficiency"
        return calc.apply(formulas.SURFACE_EFFICIENCY, name, eta=of_fins, Ar=_BARE, Ao=AREA)

    if not fouling:
        return under(film, "fins.")
    clean = under(film, "fins.clean_")
    under(calc.apply(formulas.FOULED_FILM, "fins.fouled_film", h=film, Rf=fouling), "fins.")
    return clean
