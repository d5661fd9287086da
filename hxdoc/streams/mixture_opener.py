"""What opening a mixture needs and gives, whichever phases it has."""

from dataclasses import dataclass, replace

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import sources
from hxdoc.properties.composition import Composition, blend_composition
from hxdoc.properties.curve_table import CurveTable
from hxdoc.properties.fluid import Fluid
from hxdoc.properties.supplemented import SupplementedFluid
from hxdoc.properties.tabulated import TabulatedFluid
from hxdoc.streams.analysis import enter_analysis, enter_components, one_number
from hxdoc.streams.mixture_table import MixtureKeys
from hxdoc.streams.own_properties import own_properties


@dataclass(frozen=True)
class Mixture:
    """`fluid` serves a stream that keeps one phase; with a change of phase it is the liquid.

    `curve` is per kilogram of the whole stream, and `liquid` and `vapour` come with it. A hot gas
    has one if its water can condense, which takes a dew point above 0.01 °C. Where a component
    stays a gas, the curve stops short of a bubble point.
    """

    fluid: Fluid
    curve: CurveTable | None
    liquid: Fluid | None
    vapour: Fluid | None
    critical_pressure: float
    molar_mass: float
    is_wet_gas: bool = False


@dataclass(frozen=True)
class Opener:
    """Knows the stream's table, and gives its composition and its own properties."""

    calc: Calculation
    name: str
    table: MixtureKeys
    changes_phase: bool

    @property
    def saturated(self) -> Value | None:
        return self.calc.get(f"{self.name}.saturation_temperature")

    @property
    def pressure(self) -> Value:
        value = self.calc[f"{self.name}.pressure"]
        return replace(value, magnitude=one_number(value))

    @property
    def typed_temperatures(self) -> list[float]:
        """Those of the design file. They decide the model, which must not change in a study."""
        given = (getattr(self.table, key, None) for key in ("inlet", "outlet", "temperature"))
        return [each.magnitude for each in given if each]

    def _refusal(self, cause: str, fix: str, key: str = "") -> DesignError:
        key = key or ("composition" if self.table.composition else "fluid")
        return DesignError(Problem(cause, fix, f"{self.name}.{key}"))

    @property
    def _by_own_data(self) -> str:
        data = "heat_curve and its properties" if self.changes_phase else "properties"
        return f"leave out any composition, and give the stream's own {data}"

    def _look_up(self, result: str, kelvin: float, given: Value, sentence: str | None) -> Value:
        return self.calc.found(
            f"{self.name}.{result}",
            kelvin,
            measures.TEMPERATURE,
            "look-up",
            [given],
            function="saturation_temperature" if sentence else result,
            source=sources.COOLPROP,
            sentence=sentence,
        )

    def analysis(self) -> Composition:
        """Records the composition that the keys give."""
        calc, name = self.calc, self.name
        if self.saturated and self.table.relative_humidity:
            raise self._refusal("a wet gas has none", "give pressure", "saturation_temperature")
        temperature = calc.get(f"{name}.inlet") or calc.get(f"{name}.temperature")
        return enter_analysis(calc, name, self.table, temperature)

    def blend(self, number: str) -> Composition:
        """Records the composition of the refrigerant of this number."""
        if not (known := blend_composition(number)):
            cause = f"CoolProp lacks the data for some of the components of {number}"
            raise self._refusal(cause, self._by_own_data)
        total = sum(known.fractions)
        return enter_components(
            self.calc, self.name, {n: y / total for n, y in known.shares.items()}
        )

    def supplemented(self, mixture: Mixture) -> Mixture:
        """With what the design file gives itself. Its `properties` are a wet gas's too."""

        def with_own(fluid: Fluid, of: str) -> Fluid:
            if not getattr(self.table, of, None):
                return fluid
            given = own_properties(self.calc, self.name, self.table, of)
            own = TabulatedFluid(
                self.name, self.table.fluid, given, fluid.pressure, is_gas=fluid.is_gas, table=of
            )
            return SupplementedFluid(fluid, own, keeps_enthalpy=mixture.curve is not None)

        liquid, vapour = mixture.liquid, mixture.vapour
        if self.changes_phase and liquid and vapour:
            liquid, vapour = with_own(liquid, "properties"), with_own(vapour, "vapour_properties")
            fluid = with_own(mixture.fluid, "vapour_properties") if mixture.is_wet_gas else liquid
        else:
            fluid = with_own(mixture.fluid, "properties")
            vapour = vapour and with_own(vapour, "properties")
        return replace(mixture, fluid=fluid, liquid=liquid, vapour=vapour)
