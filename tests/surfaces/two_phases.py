"""A stand-in for a stream's two phases, on which the correlations are worked alone."""

from CoolProp.CoolProp import PropsSI

from hxdoc.calc import measures as m
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Term, load_catalog
from hxdoc.calc.trace import Trace
from hxdoc.surfaces import duct, flow_boiling, pool_boiling, shear_condensing, two_phase_drop
from hxdoc.surfaces.phases import Passage
from tests.support import data, survives_calculator

REFERENCE = data("two-phase.toml")
STATE = REFERENCE["point_state"]
SIDE = "tube_side"
FILM = f"{SIDE}.film_coefficient"
_PHASES = {
    "quality": "x",
    "latent_heat": "r",
    "surface_tension": "sigma",
    "pressure": "p",
    "critical_pressure": "pc",
    "molar_mass": "M",
    "boiling_range": "BR",
    **{
        f"{phase}.{name}": symbol + phase[0]
        for phase in ("liquid", "vapour")
        for name, symbol in [
            ("density", "rho"),
            ("viscosity", "mu"),
            ("conductivity", "k"),
            ("specific_heat", "cp"),
        ]
    },
}
_MEASURES = {
    name: measure
    for names, measure in [
        ("r", m.SPECIFIC_ENERGY),
        ("sigma", m.SURFACE_TENSION),
        ("p pc dpvo", m.PRESSURE),
        ("M", m.MOLAR_MASS),
        ("BR", m.TEMPERATURE_DIFFERENCE),
        ("rhol rhov", m.DENSITY),
        ("mul muv", m.VISCOSITY),
        ("kl kv", m.CONDUCTIVITY),
        ("cpl cpv", m.SPECIFIC_HEAT),
        ("d do Db pt roughness rise", m.LENGTH),
        ("G", m.MASS_FLUX),
        ("q", m.HEAT_FLUX),
        ("hc hnb", m.COEFFICIENT),
        ("slope", m.CURVE_SLOPE),
    ]
    for name in names.split()
}


def saturated(fluid, temperature):
    def read(key, quality=0):
        return PropsSI(key, "T", temperature, "Q", quality, fluid)

    keys = {"rho": "D", "mu": "V", "k": "L", "cp": "C"}
    state = {f"{each}{'lv'[x]}": read(key, x) for each, key in keys.items() for x in (0, 1)}
    state |= {"p": read("P"), "pc": read("pcrit"), "M": 1000 * read("M"), "sigma": read("I")}
    return state | {"r": read("H", 1) - read("H")}


class Bench:
    """Inputs go by the symbols of two-phase.toml, over its `point_state`. None takes one away."""

    def __init__(self, *, traced=True, language="en", units="SI", horizontal=True, **inputs):
        self.trace = Trace(load_catalog(language, units=units)) if traced else None
        self.calc = Calculation(self.trace)
        self.calc.section("heat_transfer", "condensation")
        self.is_level = horizontal
        self.given = {}
        for symbol, number in (STATE | {"roughness": 0} | inputs).items():
            if number is not None:
                self.give(symbol, number / 1000 if symbol == "M" else number)

    def give(self, symbol, number):
        name = f"given.{symbol}.{len(self.calc.values)}"
        if self.trace:
            self.trace.own_terms[name] = Term(name, symbol, "")
        self.given[symbol] = self.calc.given(name, number, _MEASURES.get(symbol, m.NUMBER), "")

    def __getitem__(self, name):
        return self.given[_PHASES[name]]

    def knows(self, name):
        return _PHASES[name] in self.given

    @property
    def passage(self):
        return Passage(self.given.get("d"), self.given["G"], self.is_level)

    @property
    def bundle(self):
        given = self.given
        if "Db" not in given:
            return None
        is_square = "C1" not in given or given["C1"].magnitude == 1
        return pool_boiling.Bundle(*map(given.get, ("Db", "pt", "do", "N")), is_square)

    @property
    def ends(self):
        return [self.given.get(end) or self.given["x"] for end in ("x1", "x2")]

    def result(self, name):
        return self.calc[f"{SIDE}.{name}"].magnitude

    def missed(self, outcomes):
        return {name for name, outcome in outcomes.items() if outcome.missed.any()}

    @property
    def warnings(self):
        return self.missed(self.calc.outcomes)

    @property
    def notes(self):
        return self.missed(self.calc.notes)

    def checked(self, value):
        """The magnitude, once every traced line has survived a calculator and can be printed."""
        assert not self.calc.refused.any(), self.calc.refusals
        if self.trace:
            for step in self.trace.steps:
                assert not step.text or step.text.endswith("."), step.name
                assert not step.substituted or survives_calculator(step.substituted, step.printed)
            symbols = [each.symbol for each in self.trace.results.values()]
            assert len(set(symbols)) == len(symbols)
        return value.magnitude

    def pool(self, method, **options):
        flux = self.given["q"]
        film = pool_boiling.film(self.calc, SIDE, self, flux, method, self.bundle, FILM, **options)
        return self.checked(film)

    def critical_flux(self):
        return self.checked(pool_boiling.critical_flux(self.calc, SIDE, self, self.bundle))

    def boiling(self, method="liu-winterton"):
        flow = (self.calc, SIDE, self, self.passage)
        return self.checked(flow_boiling.film(*flow, self.given["q"], method, FILM))

    def condensing(self, method="shah-2009"):
        flow = (self.calc, SIDE, self, self.passage)
        return self.checked(shear_condensing.film(*flow, FILM, method))

    def friction(self, calc, prefix, reynolds):
        """The given factor, or else Churchill's."""
        if given := self.given.get("flo" if prefix.endswith("liquid") else "fvo"):
            return given
        tube = duct.Duct(prefix, None, self.given["d"], None, reynolds, None)
        return duct.friction_factor(calc, tube, self.given["roughness"], None)

    def gradient(self, method="mueller-steinhagen-heck"):
        flow = (self.calc, SIDE, self, self.passage, self.friction)
        return self.checked(two_phase_drop.mean_gradient(*flow, *self.ends, method))

    def acceleration(self):
        flow = (self.calc, SIDE, self, self.passage)
        return self.checked(two_phase_drop.acceleration(*flow, *self.ends))

    def density(self):
        return self.checked(two_phase_drop.mean_density(self.calc, SIDE, self, *self.ends))
