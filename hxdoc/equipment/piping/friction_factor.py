"""The Darcy friction factor of a section, by its regime and the chosen law."""

from functools import partial

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Case
from hxdoc.calc.value import Magnitude, Value
from hxdoc.equipment.piping.entries import ROUGHNESS
from hxdoc.equipment.piping.tables import SectionTable
from hxdoc.methods import basics, ducts, friction, piping
from hxdoc.methods.sources import PAPER_ON_LOSSES
from hxdoc.streams.catalogue_fields import Named
from hxdoc.surfaces.tubes import require_smaller

_COLEBROOK_PASSES = 40
_LEAST_SHARE_OF_COLEBROOK = 0.95


class Friction:
    """The flow in the section `at`, on which its friction depends."""

    def __init__(
        self,
        calc: Calculation,
        at: str,
        section: SectionTable,
        reynolds: Value,
        diameter: Value,
        *,
        is_plastic: bool,
    ) -> None:
        self._calc, self._at, self._section = calc, at, section
        self._reynolds, self._diameter = reynolds, diameter
        self._is_plastic = is_plastic

    def factor(self, law: str) -> Value:
        """`law` names the one for turbulent flow."""
        calc, at, reynolds = self._calc, self._at, self._reynolds
        name = f"{at}.friction_factor"

        def transition(name: str) -> Value:
            return self._turbulent(law if law == "churchill" else "colebrook", name)

        def onset() -> Value:
            laminar, turbulent = (
                self._laminar(f"{at}.laminar_factor"),
                transition(f"{at}.turbulent_factor"),
            )
            return calc.apply(piping.ONSET, name, fl=laminar, ft=turbulent, Re=reynolds)

        number = reynolds.magnitude
        is_uncertain = (number >= piping.ONSET_LIMIT) & (number < piping.TURBULENT_LIMIT)
        calc.when(is_uncertain, lambda: calc.warn(f"{at}.transition", reynolds))
        return calc.choose(
            "pipe",
            self._reynolds,
            Case("laminar", partial(self._laminar, name), below=piping.ONSET_LIMIT),
            Case("onset", onset, below=piping.LAMINAR_LIMIT),
            Case("transition", partial(transition, name), below=piping.TURBULENT_LIMIT),
            Case("turbulent", partial(self._turbulent, law, name)),
        )

    def _laminar(self, name: str) -> Value:
        calc, at = self._calc, self._at
        if self._section.width:
            law = friction.RECTANGLE_LAMINAR
            ratio = calc.apply(
                ducts.ASPECT_RATIO, f"{at}.shape_ratio", b=f"{at}.width", s=f"{at}.height"
            )
        elif self._section.tube_diameter:
            law = friction.ANNULUS_LAMINAR
            sizes = {"n": f"{at}.tubes", "d": f"{at}.tube_diameter", "D": f"{at}.inner_diameter"}
            ratio = calc.apply(ducts.DIAMETER_RATIO, f"{at}.shape_ratio", **sizes)
        else:
            return calc.apply(piping.LAMINAR, name, Re=self._reynolds)
        return calc.apply(law.introduced_by("laminar_friction"), name, a=ratio, Re=self._reynolds)

    def _turbulent(self, law: str, name: str) -> Value:
        calc, at, reynolds = self._calc, self._at, self._reynolds
        rr = self._relative_roughness()
        if law == "churchill":
            a = calc.apply(friction.CHURCHILL_TURBULENT, f"{at}.churchill_a", Re=reynolds, rr=rr)
            b = calc.apply(friction.CHURCHILL_TRANSITION, f"{at}.churchill_b", Re=reynolds)
            return calc.apply(friction.CHURCHILL, name, Re=reynolds, A=a, B=b, rr=rr)
        limit = calc.apply(piping.SMOOTHNESS_LIMIT, f"{at}.smoothness_limit", Re=reynolds)
        exact = _colebrook(reynolds.magnitude, rr.magnitude)
        root = calc.found(f"{at}.colebrook_root", exact, measures.NUMBER, "root", [reynolds, rr])
        if law == "colebrook":
            return calc.apply(piping.COLEBROOK_LAW, name, rr=rr, Re=reynolds, f0=root)
        if law == "rough":
            calc.require(
                rr.magnitude > 0,
                f"{at}.roughness",
                lambda: (
                    "the fully rough law needs a rough wall",
                    "give a roughness, or use colebrook",
                ),
            )
            number = calc.apply(
                piping.ROUGHNESS_REYNOLDS, f"{at}.roughness_reynolds", Re=reynolds, f=root, rr=rr
            )
            f = calc.apply(piping.FULLY_ROUGH_LAW, name, rr=rr, Ree=number)
        else:
            f = calc.apply(piping.SMOOTH_LAWS[law], name, Re=reynolds)
            calc.check(f"{at}.smooth", rr, at_most=limit, severity="warn")
        least = _LEAST_SHARE_OF_COLEBROOK * root.magnitude
        calc.check(f"{at}.friction_law", f, at_least=least, severity="warn")
        return f

    def _relative_roughness(self) -> Value:
        calc, name = self._calc, f"{self._at}.roughness"
        if not self._section.roughness and self._is_plastic:
            plastic, source = ROUGHNESS["plastic"], PAPER_ON_LOSSES
            calc.found(name, plastic, measures.LENGTH, "table", source=source, sentence="plastic")
        elif not self._section.roughness:
            calc.found(name, ROUGHNESS["commercial steel"], measures.LENGTH, "constant")
        elif isinstance(self._section.roughness, Named):
            calc.assume("assumption.named_roughness", source=PAPER_ON_LOSSES)
        cause = "a roughness of {} would fill a duct of {}"
        require_smaller(calc, name, name, self._diameter, cause, "check the unit")
        return calc.apply(basics.RATIO, f"{self._at}.relative_roughness", a=name, b=self._diameter)


def _colebrook(reynolds: Magnitude, relative_roughness: Magnitude) -> Magnitude:
    """Each pass gains about a digit."""
    f: Magnitude = 0.02
    for _ in range(_COLEBROOK_PASSES):
        last = f
        f = piping.COLEBROOK_LAW.evaluate({"rr": relative_roughness, "Re": reynolds, "f0": f})
        if not (f != last).any():
            break
    return f
