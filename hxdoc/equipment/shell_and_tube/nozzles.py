"""The nozzles of both sides: size, velocity, impingement and losses."""

from dataclasses import replace
from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.record import Severity
from hxdoc.calc.value import Magnitude, Value, either
from hxdoc.equipment.shell_and_tube import kettle, kettle_outlets
from hxdoc.equipment.shell_and_tube.bundle import SHELL
from hxdoc.equipment.shell_and_tube.standard_nozzle import choose_pipe
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.methods import basics, nozzles, practice, sources
from hxdoc.properties.pure import PureFluid
from hxdoc.streams.bulk import end_density, end_quality
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import sound
from hxdoc.surfaces.sides import in_series

ENDS = ("inlet", "outlet")
# From this vapour fraction on, the vapour fills most of a nozzle, which is sized as for a gas.
_GAS_FROM = 0.05


def bore_name(stream: str, end: str) -> str:
    """The name of the result that holds a nozzle's bore."""
    return f"{stream}.{end}_nozzle.bore"


def size_nozzles(
    calc: Calculation,
    design: ShellAndTube,
    side: str,
    stream: Stream,
    outflow: kettle.Outflow | None = None,
) -> None:
    """`stream` carries the flow of one shell. A kettle's `outflow` leaves as two phases apart."""
    calc.appendix("nozzles", f"{side}.nozzles")
    densities = {"inlet": end_density(calc, stream, "inlet")}
    densities["outlet"] = (
        outflow.pool.vapour_density if outflow else end_density(calc, stream, "outlet")
    )
    known = {end: density for end, density in densities.items() if density}
    given = {"inlet": calc.get(f"{stream.name}.nozzle")}
    given["outlet"] = calc.get(f"{stream.name}.outlet_nozzle")
    if not stream.saturation:
        given["outlet"] = given["outlet"] or given["inlet"]
    limits = {end: _momentum_limit(calc, design, side, stream, end) for end in known}
    for end, density in known.items():
        name, prefix, flow = bore_name(stream.name, end), f"{stream.name}.{end}_nozzle", stream.flow
        if (side, end, design.shell.letter) == ("shell_side", "outlet", "J"):
            flow = calc.apply(nozzles.HALF_FLOW, f"{prefix}.flow", m=flow).name
        elif outflow and end == "outlet":
            flow = kettle_outlets.flow_per_outlet(calc, f"{prefix}.flow", outflow).name
        if name in calc:
            pass
        elif bore := given[end]:
            calc.apply(basics.same(measures.LENGTH, "given_nozzle"), name, x=bore)
        elif end == "outlet" and not stream.saturation:
            formula = basics.same(measures.LENGTH, "same_nozzle")
            calc.apply(formula, name, x=bore_name(stream.name, "inlet"))
        else:
            through = replace(stream, flow_name=flow)
            _standard_size(calc, design.shell.standard, through, end, known, limits[end])
        u = calc.apply(nozzles.VELOCITY, f"{prefix}.velocity", m=flow, D=name, rho=density)
        calc.apply(nozzles.MOMENTUM, f"{prefix}.momentum", rho=density, u=u)
        sound.check_at_end(calc, prefix, u, stream, end, "widen the nozzle, or leave its size out")
    if outflow:
        kettle_outlets.size_draw_off(calc, design.shell.standard, stream, outflow)
    if known:
        _check_room(calc, design, side, stream, is_chosen=not any(given.values()))
    _check_momentum(calc, design, side, stream, limits)
    if drop := calc.get(f"{side}.pressure_drop"):
        heads = {f"J{n}": f"{stream.name}.{end}_nozzle.momentum" for n, end in enumerate(ENDS, 1)}
        loss = calc.apply(nozzles.LOSS, f"{side}.nozzle_drop", **heads)
        calc.section("pressure_drop", "with_nozzles")
        if shells := in_series(calc):
            calc.apply(nozzles.TOTAL, f"{side}.total_pressure_drop", dp=drop, Ns=shells, dpn=loss)
        else:
            total = basics.total(("dp", "dpn"), measures.PRESSURE_DIFFERENCE)
            calc.apply(total, f"{side}.total_pressure_drop", dp=drop, dpn=loss)


def _standard_size(
    calc: Calculation,
    series: str,
    stream: Stream,
    end: str,
    densities: dict[str, Value],
    limit: Magnitude,
) -> None:
    prefix = f"{stream.name}.{end}_nozzle"
    is_gas = stream.fluid.is_gas
    if stream.saturation:
        is_gas = bool(np.all(end_quality(calc, stream, end) > _GAS_FROM))
    target = calc.get(f"{stream.name}.nozzle_velocity") if is_gas or not stream.saturation else None
    usual = nozzles.USUAL_VELOCITY["gas" if is_gas else "liquid"]
    target = target or _default_target(calc, prefix, usual, densities[end], limit)
    name = f"{prefix}.needed_bore"
    if stream.saturation:
        needed = calc.apply(nozzles.NEEDED_BORE, name, m=stream.flow, rho=densities[end], u=target)
    else:
        ends = {"rho1": densities["inlet"], "rho2": densities["outlet"]}
        needed = calc.apply(nozzles.BORE_FOR_BOTH, name, m=stream.flow, u=target, **ends)
    choose_pipe(calc, series, prefix, needed)


def _default_target(
    calc: Calculation, prefix: str, usual: float, density: Value, limit: Magnitude
) -> Value:
    """The usual velocity, unless that would break the limit on ρv² that is checked later."""
    name = f"{prefix}.target"
    is_bound = density.magnitude * usual**2 > limit

    def lowered() -> None:
        speed = calc.found(f"{prefix}.usual", usual, measures.VELOCITY, "constant")
        most = calc.found(
            f"{prefix}.limit", limit, measures.MOMENTUM_FLUX, "constant", source=sources.TEMA
        )
        calc.apply(nozzles.TARGET, name, u0=speed, J=most, rho=density)

    calc.when(~is_bound, lambda: calc.found(name, usual, measures.VELOCITY, "constant"))
    calc.when(is_bound, lowered)
    return calc[name]


def _momentum_limit(
    calc: Calculation, design: ShellAndTube, side: str, stream: Stream, end: str
) -> Magnitude:
    if side == "tube_side":
        return nozzles.LARGEST_TUBE_MOMENTUM if end == "inlet" else np.inf
    if end == "outlet" or design.shell.impingement_plate or stream.state == "condensing":
        return nozzles.LARGEST_SHELL_MOMENTUM
    if stream.state == "gas":
        return nozzles.IMPINGEMENT_ABOVE
    if stream.saturation:
        boiling = (
            calc.get(f"{stream.name}.bubble_point") or stream.saturation.temperature
        ).magnitude
    elif isinstance(stream.fluid, PureFluid) and not stream.fluid.is_gas:
        boiling = stream.fluid.bounds("density")[1].temperature
    else:
        return nozzles.IMPINGEMENT_ABOVE
    is_near = calc[f"{stream.name}.inlet"].magnitude > boiling - practice.BOILS_WITHIN
    return either(is_near, nozzles.BOILING_IMPINGEMENT_ABOVE, nozzles.IMPINGEMENT_ABOVE)


def _check_momentum(
    calc: Calculation, design: ShellAndTube, side: str, stream: Stream, limits: dict[str, Magnitude]
) -> None:
    entering = calc.get(f"{stream.name}.inlet_nozzle.momentum")
    held = partial(calc.check, severity="warn", source=sources.TEMA)
    if side == "tube_side":
        if entering:
            held("tube_entrance", entering, at_most=limits["inlet"])
        return
    if design.shell.impingement_plate:
        calc.say("text.impingement_plate")
    elif entering and stream.state == "condensing":
        calc.warn("vapour_impingement", entering)
    elif entering:
        held("impingement", entering, at_most=limits["inlet"])
    elif calc.trace:
        calc.trace.skip_check("impingement", "needs.density")
    for end in limits:
        prefix = f"{stream.name}.{end}_nozzle"
        held(f"{prefix}.entrance", f"{prefix}.momentum", at_most=nozzles.LARGEST_SHELL_MOMENTUM)


def _check_room(
    calc: Calculation, design: ShellAndTube, side: str, stream: Stream, *, is_chosen: bool
) -> None:
    """A nozzle that hxdoc has chosen is no fact yet, so its lack of room is only a note."""
    severity: Severity = "note" if is_chosen else "warn"
    bores = {end: bore for end in ENDS if (bore := calc.get(bore_name(stream.name, end)))}
    widest = max(bores.values(), key=lambda bore: float(np.max(bore.magnitude)))
    body = kettle.DIAMETER if design.is_kettle and side == "shell_side" else SHELL
    most = practice.LARGEST_NOZZLE_SHARE * calc[body].magnitude
    calc.check(f"{side}.nozzle_size", widest, at_most=most, severity=severity)
    if side == "tube_side" or design.plates == "support":
        return
    if design.shell.letter == "J":
        bores.pop("inlet", None)  # it has the end spaces of both halves
    pairs = [
        (bore, calc.get(f"baffles.{end}_space") or calc["baffles.end_space"])
        for end, bore in bores.items()
    ]
    if pairs:
        bore, space = max(pairs, key=lambda pair: np.max(pair[0].magnitude / pair[1].magnitude))
        calc.check("nozzle_in_end_space", bore, at_most=space, severity=severity)
