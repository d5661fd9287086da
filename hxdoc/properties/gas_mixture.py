"""A gas of known composition: ideal where that holds, and otherwise the real mixture."""

import re
from collections.abc import Sequence

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Message, Term, message
from hxdoc.calc.formula import Formula, Source
from hxdoc.calc.value import Magnitude, Value
from hxdoc.errors import Problem
from hxdoc.methods import mixing, sources
from hxdoc.methods.mixing import numbered
from hxdoc.properties.composition import TRACE, Composition, has_transport_data, short_name
from hxdoc.properties.fluid import PROPERTY_MEASURES, Bound
from hxdoc.properties.gas_mixing import (
    DENSE_RULES,
    TRANSPORT,
    critical_scales,
    gas_property,
    pure_component,
)
from hxdoc.properties.library_fluid import GETTERS, LibraryFluid

SOURCES = {"viscosity": sources.WILKE, "conductivity": sources.MASON_SAXENA}
_MOST_WRITTEN_OUT = 6  # components
_GAS_CONSTANT = "mixture.gas_constant"


def gas_constant(calc: Calculation) -> Value:
    """The molar gas constant, stated where it is first needed."""
    return calc.get(_GAS_CONSTANT) or calc.found(
        _GAS_CONSTANT, mixing.GAS_CONSTANT, measures.MOLAR_HEAT, "constant"
    )


def component_key(stream: str, component: str, quantity: str) -> str:
    """The name of one component's result, such as `hot.component.co2.viscosity`."""
    return f"{stream}.component.{_letters(component).lower()}.{quantity}"


def _letters(component: str) -> str:
    return re.sub(r"\W", "", short_name(component))


def component_result(calc: Calculation, stream: str, component: str, quantity: str) -> str:
    """As `component_key`, for a new result: its symbol and its words then name the component."""
    name = component_key(stream, component, quantity)
    if trace := calc.trace:
        symbol, *words = trace.catalog.term(calc.named(f"{stream}.component.{quantity}"))
        trace.own_terms[calc.named(name)] = Term(
            symbol.replace("[component]", _letters(component)),
            *(each.replace("[component]", short_name(component)) for each in words),
        )
    return name


def missing_data(table: str, quantity: str, reason: str) -> Problem:
    """Asks for one property under `table`, beside the mixture's others."""
    unit = PROPERTY_MEASURES[quantity].display_unit
    return Problem(reason, f'add {quantity} = "… {unit}" under [{table}]', f"{table}.{quantity}")


class GasMixture(LibraryFluid):
    """It is a gas down to `lower`. `table` is where the design file may supply properties."""

    is_gas = True

    def __init__(
        self,
        stream: str,
        label: str,
        composition: Composition,
        pressure: Value,
        lower: Bound,
        *,
        is_ideal: bool,
        table: str = "properties",
    ) -> None:
        self.stream, self.name, self.composition = stream, label, composition
        self.pressure = self.state_pressure = pressure
        self.is_ideal = is_ideal
        self.is_gas_mixture = True
        self.holds_water = composition.water > 0
        self._table = f"{stream}.{table}"
        self._state = [pressure]
        upper = Bound(
            composition.highest_temperature,
            "{subject} is beyond CoolProp's data for its components, which stop at {bound}",
            f"leave out the composition, and give its properties under [{stream}.properties]",
        )
        self._bounds = (lower, upper)
        self.left_out = [name for name in composition.names if not has_transport_data(name)]

    def _identity(self) -> tuple[object, ...]:
        return (self.composition, self.is_ideal, self._bounds[0].temperature)

    def _source(self, quantity: str) -> Source:
        return SOURCES.get(quantity, sources.COOLPROP)

    def _property(self, quantity: str, temperature: Magnitude) -> Magnitude:
        return self.with_fractions(self.composition.fractions, quantity, temperature)

    def with_fractions(
        self, fractions: Sequence[Magnitude], quantity: str, temperature: Magnitude
    ) -> Magnitude:
        """A property of the same components in other shares, as when some have condensed."""
        if not self.knows(quantity):
            return np.nan * temperature
        names, pressure = self.composition.names, float(self.state_pressure.magnitude)
        return gas_property(
            names, fractions, quantity, temperature, pressure, is_ideal=self.is_ideal
        )

    def knows(self, quantity: str) -> bool:
        if quantity in TRANSPORT:
            return sum(self.composition.shares[name] for name in self.left_out) < TRACE
        return quantity in GETTERS

    def lacking(self, quantities: Sequence[str]) -> list[Problem]:
        culprits = ", ".join(map(short_name, self.left_out))
        reason = f"CoolProp lacks the viscosity or the conductivity of {culprits}"
        return [missing_data(self._table, q, reason) for q in quantities if not self.knows(q)]

    def describe(self) -> Message:
        kind = "ideal" if self.is_ideal else "real"
        return message(f"text.fluid.{kind}_mixture", fluid=self.name, source=sources.COOLPROP)

    def work_out(
        self, calc: Calculation, temperature: Value, quantities: Sequence[str]
    ) -> dict[str, Value]:
        self.require_temperature(calc, temperature, "density")
        stream, names = self.stream, self.composition.names
        carriers = [name for name in names if name not in self.left_out]
        needed: dict[str, Sequence[str]] = {}
        if self.is_ideal and "specific_heat" in quantities:
            needed["specific_heat"] = names
        if set(TRANSPORT) & set(quantities):
            needed["viscosity"] = carriers
        if "conductivity" in quantities:
            needed["conductivity"] = carriers
        alone = self._look_up_components(calc, temperature, needed)

        found = {}
        whole = calc[f"{stream}.molar_mass"]
        if self.is_ideal and "density" in quantities:
            state = {"p": self.state_pressure, "R": gas_constant(calc), "T": temperature}
            found["density"] = calc.apply(
                mixing.IDEAL_DENSITY, f"{stream}.density", M=whole, **state
            )
        if "specific_heat" in alone:
            operands = self._shares(calc, names) | numbered("cp", alone["specific_heat"])
            found["specific_heat"] = calc.apply(
                mixing.by_mass(len(names)), f"{stream}.specific_heat", M=whole, **operands
            )
        if "viscosity" in alone:
            mixed = self._mix_transport(calc, carriers, alone, quantities)
            found |= mixed if self.is_ideal else self._as_dense(calc, temperature, mixed)
        return found

    def _as_dense(
        self, calc: Calculation, temperature: Value, thin: dict[str, Value]
    ) -> dict[str, Value]:
        scales = critical_scales(self.composition.names, self.composition.fractions)
        reduced = calc.found(
            f"{self.stream}.reduced_density",
            self.at("density", temperature.magnitude) / scales["density"],
            measures.NUMBER,
            "look-up",
            [temperature, self.state_pressure],
            source=sources.COOLPROP,
        )
        found = {}
        for quantity, value in thin.items():
            formula, name = DENSE_RULES[quantity], f"{self.stream}.{quantity}"
            scale = calc.found(
                f"{self.stream}.scale.{quantity}",
                scales[quantity],
                formula.measure,
                "look-up",
                source=formula.source,
            )
            found[quantity] = calc.apply(formula, name, x0=value, xs=scale, rhor=reduced)
        return found

    def _look_up_components(
        self, calc: Calculation, temperature: Value, needed: dict[str, Sequence[str]]
    ) -> dict[str, list[Value]]:
        table = f"{self.stream}.component_properties"
        state = message("text.state", temperature=temperature)
        with calc.tabulated(
            table, message(f"caption.{table}", state=state, source=sources.COOLPROP)
        ):
            return {
                quantity: [
                    calc.found(
                        component_result(calc, self.stream, name, quantity),
                        pure_component(name, quantity, temperature.magnitude),
                        PROPERTY_MEASURES[quantity],
                        "look-up",
                        [temperature],
                        function=quantity,
                        source=sources.COOLPROP,
                    )
                    for name in components
                ]
                for quantity, components in needed.items()
            }

    def _shares(self, calc: Calculation, components: Sequence[str]) -> dict[str, Value]:
        def of_each(quantity: str) -> list[Value]:
            return [calc[component_key(self.stream, name, quantity)] for name in components]

        return numbered("y", of_each("mole_fraction")) | numbered("M", of_each("molar_mass"))

    def _mix_transport(
        self,
        calc: Calculation,
        carriers: Sequence[str],
        alone: dict[str, list[Value]],
        quantities: Sequence[str],
    ) -> dict[str, Value]:
        operands = self._shares(calc, carriers) | numbered("mu", alone["viscosity"])
        operands |= numbered("k", alone.get("conductivity", ()))

        def apply(formula: Formula, name: str) -> Value:
            return calc.apply(formula, name, **{each: operands[each] for each in formula.variables})

        count = len(carriers)

        def weigh(number: int) -> None:
            name = component_result(calc, self.stream, carriers[number - 1], "weight")
            operands[f"D{number}"] = apply(mixing.wilke_weight(number, count), name)

        # One sum is written out if it fits a page. The record keeps the lines of the others too.
        numbers = list(range(1, count + 1))
        if 1 < count <= _MOST_WRITTEN_OUT:
            weigh(numbers.pop(0))
        table = f"{self.stream}.wilke_sums"
        with calc.tabulated(table, message(f"caption.{table}", source=sources.WILKE)):
            for number in numbers:
                weigh(number)
        rules = {"viscosity": mixing.wilke(count), "conductivity": mixing.mason_saxena(count)}
        prefix = self.stream if self.is_ideal else f"{self.stream}.dilute"
        return {
            quantity: apply(rule, f"{prefix}.{quantity}")
            for quantity, rule in rules.items()
            if quantity in quantities
        }
