"""The nozzles of both sides: size, velocity, impingement and losses."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.equipment.shell_and_tube.bundle import SHELL
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, nozzles, practice, sources
from hxdoc.properties import standards
from hxdoc.streams.bulk import end_density
from hxdoc.streams.stream import Stream
from hxdoc.surfaces.sides import in_series

ENDS = ("inlet", "outlet")


def bore_name(stream: str, end: str) -> str:
    return f"{stream}.{end}_nozzle.bore"


def size_nozzles(calc: Calculation, design: ShellAndTube, side: str, stream: Stream) -> None:
    """`stream` carries the flow of one shell."""
    calc.section("pressure_drop", f"{side}.nozzles")
    densities = {end: end_density(calc, stream, end) for end in ENDS}
    known = {end: density for end, density in densities.items() if density}
    given = {"inlet": calc.get(f"{stream.name}.nozzle")}
    given["outlet"] = calc.get(f"{stream.name}.outlet_nozzle")
    if not stream.saturation:
        given["outlet"] = given["outlet"] or given["inlet"]
    for end, density in known.items():
        name = bore_name(stream.name, end)
        if name in calc:
            pass
        elif bore := given[end]:
            calc.apply(basics.same(measures.LENGTH, "given_nozzle"), name, x=bore)
        elif end == "outlet" and not stream.saturation:
            formula = basics.same(measures.LENGTH, "same_nozzle")
            calc.apply(formula, name, x=bore_name(stream.name, "inlet"))
        else:
            _standard_size(calc, design.shell.standard, stream, end, known)
        prefix = f"{stream.name}.{end}_nozzle"
        u = calc.apply(nozzles.VELOCITY, f"{prefix}.velocity", m=stream.flow, D=name, rho=density)
        calc.apply(nozzles.MOMENTUM, f"{prefix}.momentum", rho=density, u=u)
    if known:
        bores = [calc[bore_name(stream.name, end)] for end in known]
        widest = max(bores, key=lambda bore: float(np.max(bore.magnitude)))
        most = practice.LARGEST_NOZZLE_SHARE * calc[SHELL].magnitude
        calc.check(f"{side}.nozzle_size", widest, at_most=most, severity="warn")
    if side == "shell_side":
        if known:
            calc.check("nozzle_in_end_space", widest, at_most="baffles.end_space", severity="warn")
        _impingement(calc, design, stream)
    if drop := calc.get(f"{side}.pressure_drop"):
        heads = {f"J{n}": f"{stream.name}.{end}_nozzle.momentum" for n, end in enumerate(ENDS, 1)}
        loss = calc.apply(nozzles.LOSS, f"{side}.nozzle_drop", **heads)
        if shells := in_series(calc):
            calc.apply(nozzles.TOTAL, f"{side}.total_pressure_drop", dp=drop, Ns=shells, dpn=loss)
        else:
            total = basics.total(("dp", "dpn"), measures.PRESSURE_DIFFERENCE)
            calc.apply(total, f"{side}.total_pressure_drop", dp=drop, dpn=loss)


def _standard_size(
    calc: Calculation, series: str, stream: Stream, end: str, densities: dict[str, Value]
) -> None:
    prefix = f"{stream.name}.{end}_nozzle"
    is_gas = (end == "inlet") == stream.is_hot if stream.saturation else stream.fluid.is_gas
    target = calc.get(f"{stream.name}.nozzle_velocity") if is_gas or not stream.saturation else None
    usual = nozzles.USUAL_VELOCITY["gas" if is_gas else "liquid"]
    target = target or calc.found(f"{prefix}.target", usual, measures.VELOCITY, "constant")
    name = f"{prefix}.needed_bore"
    if stream.saturation:
        needed = calc.apply(nozzles.NEEDED_BORE, name, m=stream.flow, rho=densities[end], u=target)
    else:
        ends = {"rho1": densities["inlet"], "rho2": densities["outlet"]}
        needed = calc.apply(nozzles.BORE_FOR_BOTH, name, m=stream.flow, u=target, **ends)
    pipes = standards.PIPES[series]
    bores = [pipe.bore for pipe in pipes]
    position = standards.next_size(bores, needed.magnitude)
    nominal = np.take([pipe.nominal for pipe in pipes], position)
    size = calc.found(f"{prefix}.{series.lower()}", nominal, measures.NUMBER, "table", [needed])
    calc.found(f"{prefix}.bore", np.take(bores, position), measures.LENGTH, "table", [size])
    calc.when(needed.magnitude > bores[-1], lambda: calc.warn(f"{prefix}.largest", needed))


def _impingement(calc: Calculation, design: ShellAndTube, stream: Stream) -> None:
    momentum = calc.get(f"{stream.name}.inlet_nozzle.momentum")
    if design.shell.impingement_plate:
        calc.say("text.impingement_plate")
    elif momentum and stream.state == "condensing":
        calc.warn("vapour_impingement", momentum)
    elif momentum:
        limit = nozzles.IMPINGEMENT_ABOVE
        calc.check("impingement", momentum, at_most=limit, severity="warn", source=sources.TEMA)
    elif calc.trace:
        calc.trace.skip_check("impingement", "needs.density")
