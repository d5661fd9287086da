"""The losses of a circuit, and what they ask of its pump or fan."""

from dataclasses import replace

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.design.units import STANDARD_ATMOSPHERE
from hxdoc.equipment.piping import expansion, fittings, suction, summary, unknowns
from hxdoc.equipment.piping.circuit import AMBIENT, MASS, RISE, VOLUME, Circuit, shaft_power
from hxdoc.equipment.piping.network import Network
from hxdoc.equipment.piping.other_design import Characteristic, characteristic
from hxdoc.equipment.piping.state import State, open_state
from hxdoc.equipment.piping.tables import Piping
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import basics, piping, piping_gas, practice
from hxdoc.properties.fluid import Fluid
from hxdoc.streams.bulk import FRICTION_PROPERTIES, check_brine, properties_in_full
from hxdoc.streams.stream import Stream
from hxdoc.streams.volume_flow import flow_from_volume

_FELT_EXPANSION = 0.04  # of the pressure; the drop is then 2 % too low


def run(calc: Calculation, design: Piping, reference: Calculation | None) -> None:
    """Finds a flow or a bore that is left out, and then the losses and the machine's duty."""
    for number, section in enumerate(design.section, start=1):
        fittings.enter_fittings(calc, number, section)
    calc.section("stream", "stream_state")
    table, state = design.stream, open_state(calc, design.stream)
    fluid, temperature = state.fluid, state.temperature
    stream = Stream("stream", fluid, table.fluid, False, temperature.name, temperature.name)
    found = properties_in_full(calc, stream, temperature, FRICTION_PROPERTIES)
    rho, mu = found["density"], found["viscosity"]
    check_brine(calc, stream, temperature.name)
    calc.apply(basics.KINEMATIC_VISCOSITY, "stream.kinematic_viscosity", mu=mu, rho=rho)
    if VOLUME not in calc:
        flow_from_volume(calc, stream)
    calc.found("gravity", piping.GRAVITY, measures.ACCELERATION, "constant")

    # Own properties need not name their phase, but a density can be too low for a liquid.
    is_gas = fluid.is_gas or bool(np.all(rho.magnitude < practice.LIGHTEST_LIQUID))
    _refuse_misfits(design, fluid, is_gas=is_gas)
    if is_gas and design.piping.lift and AMBIENT not in calc:
        calc.found(AMBIENT, piping.AMBIENT_DENSITY, measures.DENSITY, "constant")

    others = _other_designs(calc, design, rho)
    expands = np.bool_(bool(design.piping.expansion))
    circuit = Circuit(design, Network(design, rho, mu, is_gas, others, expands), rho)
    if not design.has_flow:
        found_in = (
            circuit.find_flow(calc) if design.pump.curve else unknowns.find_flow(calc, circuit)
        )
        circuit = replace(circuit, network=found_in)
    if MASS in calc:
        calc.apply(piping.VOLUME_FLOW, VOLUME, m=MASS, rho=rho)
    else:
        calc.apply(piping.MASS_FLOW, MASS, V=VOLUME, rho=rho)
    if design.open_sections:
        unknowns.find_bore(calc, circuit)
    if design.has_flow:
        circuit = replace(circuit, network=circuit.network.for_flow(calc, calc[MASS].magnitude))

    _losses(calc, circuit, state)
    if not design.is_driven:
        _machine(calc, circuit, fluid)
    if design.suction:
        suction.check_suction(calc, design, state, rho)
    elif not is_gas:
        calc.assume("assumption.no_cavitation")
    if not design.is_driven:
        _system_curve(calc, circuit)
    if calc.trace:
        summary.sum_up(calc, calc.trace, circuit, temperature)


def _refuse_misfits(design: Piping, fluid: Fluid, *, is_gas: bool) -> None:
    if design.suction and is_gas:
        raise DesignError(Problem("a gas has no NPSH", "leave this table out", "suction"))
    if design.piping.expansion and not is_gas:
        fix = 'leave it out; or, for a dense gas of your own properties, write phase = "gas"'
        raise DesignError(Problem("a liquid does not expand", fix, "piping.expansion"))
    if design.piping.expansion and not fluid.pressure:
        fix = "add the pressure at the inlet, at which the properties hold"
        raise DesignError(Problem("piping.expansion needs this key", fix, expansion.PRESSURE))


def _losses(calc: Calculation, circuit: Circuit, state: State) -> None:
    design, network = circuit.design, circuit.network
    calc.assume("assumption.expanding" if np.any(network.expands) else "assumption.isothermal")
    calc.assume("assumption.junctions")
    drop = network.drop(calc, calc[MASS])
    is_settled_by_limit = not (design.has_flow or design.is_driven or design.pump.curve)
    if design.piping.allowed_pressure_drop and not is_settled_by_limit:
        calc.check("pressure_drop", drop, at_most="piping.allowed_pressure_drop")
    if design.is_driven:
        if design.open_sections:
            calc.check(unknowns.AVAILABLE, drop, at_most=unknowns.AVAILABLE)
        unknowns.note_missing_exit(calc, circuit)
    if network.is_gas:
        _gas_at_outlet(calc, circuit, state, drop)
    elif not design.has_machine:
        lift = calc["piping.lift"].magnitude if design.piping.lift else 0
        falls = drop.magnitude + circuit.density.magnitude * piping.GRAVITY * lift > 0
        calc.when(state.is_saturated & falls, lambda: calc.warn("stream.flashing", drop))
    if calc.trace:
        summary.draw_losses(calc, calc.trace, design)


def _gas_at_outlet(calc: Calculation, circuit: Circuit, state: State, drop: Value) -> None:
    pressure, expands = state.fluid.pressure, circuit.network.expands

    def left() -> Value:
        assert pressure
        return calc.apply(piping_gas.PRESSURE_LEFT, summary.OUTLET, p1=pressure, dp=drop)

    if circuit.design.is_driven:
        calc.when(~expands, lambda: _check_gas(calc, pressure, drop))
    if not pressure:
        return
    calc.when(
        expands, lambda: expansion.check_real_gas(calc, state.fluid, state.temperature, left())
    )
    if circuit.design.stream.is_steam:
        calc.when(~expands, left)
    if circuit.network.may_expand:
        is_felt = ~expands & (drop.magnitude > _FELT_EXPANSION * pressure.magnitude)
        calc.when(is_felt, lambda: calc.note("piping.expansion", drop))


def _is_fan(circuit: Circuit) -> bool:
    stated = circuit.design.pump.type
    return stated == "fan" if stated else circuit.network.is_gas


def _machine(calc: Calculation, circuit: Circuit, fluid: Fluid) -> None:
    calc.section("pump", "duty")
    rise, expands = circuit.rise(calc), circuit.network.expands
    calc.apply(piping.HEAD, "pump.head", dp=rise, rho=circuit.density, g="gravity")
    calc.when(rise.magnitude > 0, lambda: _power(calc))
    calc.when(rise.magnitude <= 0, lambda: calc.warn("pump.needed", rise))
    if _is_fan(circuit):
        calc.apply(basics.same(measures.FAN_FLOW), "fan.flow", x=VOLUME)
        calc.apply(basics.same(measures.FAN_PRESSURE), "fan.pressure", x=rise)
    if not circuit.network.is_gas:
        return
    change = max(calc["pressure_drop"], rise, key=lambda each: np.max(each.magnitude))
    # The line follows the expansion, but a machine's head and power know no compression.
    is_judged = ~expands | circuit.design.has_machine
    calc.when(is_judged, lambda: _check_gas(calc, fluid.pressure, change))
    calc.when(expands, lambda: calc.say("text.no_compression"))


def _system_curve(calc: Calculation, circuit: Circuit) -> None:
    calc.section("pump", "system_curve")
    if circuit.design.pump.curve and circuit.design.has_flow:
        circuit.check_machine(calc, circuit.design.pump.curve)
    if calc.trace:
        circuit.draw(calc, calc.trace, _is_fan(circuit))


def _other_designs(calc: Calculation, design: Piping, rho: Value) -> dict[int, Characteristic]:
    if MASS in calc:
        flow = calc[MASS].magnitude
    elif VOLUME in calc:
        flow = calc[VOLUME].magnitude * rho.magnitude
    elif design.pump.curve:
        flow = design.pump.curve.flows[-1].magnitude / 2 * rho.magnitude
    else:
        flow = None
    if flow is None:
        for number, each in enumerate(design.section, start=1):
            if each.design:
                cause = "another design is rated near a known flow, and none is given"
                fix = "give the flow, or state its loss and at_flow"
                raise DesignError(Problem(cause, fix, f"section.{number}.design"))
        return {}
    return {
        number: characteristic(
            number,
            each,
            float(np.max(flow)) / (each.parallel.magnitude if each.parallel else 1),
        )
        for number, each in enumerate(design.section, start=1)
        if each.design
    }


def _power(calc: Calculation) -> None:
    calc.apply(piping.HYDRAULIC_POWER, "pump.hydraulic_power", V=VOLUME, dp=RISE)
    shaft_power(calc, "pump.power", VOLUME, RISE)


def _check_gas(calc: Calculation, pressure: Value | None, change: Value) -> None:
    if pressure:
        calc.require(
            change.magnitude < pressure.magnitude,
            pressure.name,
            lambda: (
                f"the gas’s pressure would change by {change}, and it is only {pressure}",
                "use wider ducts or a higher pressure; a compressor is not covered",
            ),
        )
    limit = practice.LARGEST_GAS_DROP * (pressure.magnitude if pressure else STANDARD_ATMOSPHERE)
    calc.check("gas_expansion", change, at_most=limit, severity="warn")
