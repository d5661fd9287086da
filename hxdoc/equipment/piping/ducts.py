"""The loss of a straight duct with its fittings, and of a tube bank."""

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.value import Value
from hxdoc.equipment.piping.entries import DATA
from hxdoc.equipment.piping.fittings import FittedDuct
from hxdoc.equipment.piping.friction_factor import Friction
from hxdoc.equipment.piping.tables import BankTable, Piping, SectionTable
from hxdoc.methods import basics, ducts, piping
from hxdoc.methods.sources import PAPER_ON_LOSSES
from hxdoc.streams.catalogue_fields import NamedPipe
from hxdoc.streams.pipe_names import Series


def _flow(
    calc: Calculation, at: str, flow: Value, area: Value, diameter: Operand, rho: Value
) -> tuple[Value, Value]:
    u = calc.apply(basics.VELOCITY, f"{at}.velocity", m=flow, rho=rho, S=area)
    nu = "stream.kinematic_viscosity"
    return u, calc.apply(basics.REYNOLDS, f"{at}.reynolds", u=u, d=diameter, nu=nu)


def duct_losses(
    calc: Calculation, number: int, design: Piping, flow: Value, rho: Value
) -> list[Value]:
    """The loss by friction, and that of any fittings."""
    at, section = f"section.{number}", design.section[number - 1]
    area, diameter = _cross_section(calc, at, section)
    u, reynolds = _flow(calc, at, flow, area, diameter, rho)
    named = design.series if section.is_open else section.inner_diameter
    is_plastic = isinstance(named, NamedPipe | Series) and named.is_plastic
    friction = Friction(calc, at, section, reynolds, diameter, is_plastic=is_plastic)
    f = friction.factor(section.friction or design.piping.friction)
    head = {"rho": rho, "u": u}
    drops = [
        calc.apply(
            piping.FRICTION_DROP, f"{at}.friction_drop", f=f, L=f"{at}.length", d=diameter, **head
        )
    ]
    if zeta := FittedDuct(calc, number, section, area, diameter, reynolds, f).coefficient():
        length = "total_equivalent_length" if section.equivalent_length else "equivalent_length"
        calc.apply(piping.EQUIVALENT_LENGTH, f"{at}.{length}", zeta=zeta, d=diameter, f=f)
        drops.append(calc.apply(piping.LOCAL_DROP, f"{at}.local_drop", zeta=zeta, **head))
    return drops


def total_drop(calc: Calculation, name: str, parts: list[Value]) -> Value:
    """The sum of losses in series, as the step `name`."""
    terms = {f"dp{position}": part for position, part in enumerate(parts, start=1)}
    sentence = "only_loss" if len(parts) == 1 else None
    return calc.apply(
        basics.total(tuple(terms), measures.PRESSURE_DIFFERENCE, sentence), name, **terms
    )


def _cross_section(calc: Calculation, at: str, section: SectionTable) -> tuple[Value, Value]:
    area, hydraulic = f"{at}.flow_area", f"{at}.hydraulic_diameter"
    if section.width:
        sides = {"b": f"{at}.width", "s": f"{at}.height"}
        return calc.apply(piping.RECTANGLE_AREA, area, **sides), calc.apply(
            ducts.CHANNEL_DIAMETER, hydraulic, **sides
        )
    bore = calc[f"{at}.inner_diameter"]
    if not section.tube_diameter:
        return calc.apply(piping.ROUND_AREA, area, D=bore), bore
    tube, count = calc[f"{at}.tube_diameter"], calc[f"{at}.tubes"]
    # Two tubes stand side by side, and no packing is denser than the hexagonal one.
    least = np.where(count.magnitude > 1, np.maximum(2, np.sqrt(count.magnitude / 0.907)), 1)
    calc.require(
        least * tube.magnitude < bore.magnitude,
        tube.name,
        lambda: (f"{count} × {tube} does not go into a bore of {bore}", "check both diameters"),
    )
    sizes = {"D": bore, "d": tube, "n": count}
    return calc.apply(ducts.ANNULUS_AREA, area, **sizes), calc.apply(
        ducts.ANNULUS_DIAMETER, hydraulic, **sizes
    )


def bank_drop(
    calc: Calculation, result: str, at: str, bank: BankTable, flow: Value, rho: Value
) -> Value:
    """The loss of the bank in the section `at`, under the name `result`."""
    d, st, sl, angle = (
        calc[f"{at}.bank.{key}"]
        for key in ("tube_diameter", "transverse_pitch", "longitudinal_pitch", "angle")
    )
    is_staggered = bank.layout == "staggered"
    if is_staggered:
        gap = calc.apply(piping.STAGGERED_GAP, f"{at}.gap", st=st, sl=sl, d=d)
    else:
        gap = calc.apply(piping.IN_LINE_GAP, f"{at}.gap", st=st, d=d)
    calc.require(
        (gap.magnitude > 0) & (sl.magnitude * (1 + is_staggered) > d.magnitude),
        st.name,
        lambda: (f"tubes of {d} would touch at pitches of {st} and {sl}", "widen the pitches"),
    )
    area = calc.apply(piping.GAP_AREA, f"{at}.flow_area", Sf=f"{at}.bank.face_area", g=gap, st=st)
    u, reynolds = _flow(calc, at, flow, area, d, rho)
    name, common = f"{at}.bank_coefficient", {"z": calc[f"{at}.bank.rows"], "Re": reynolds}
    if bank.method == "mikheev":
        is_deep = st.magnitude <= sl.magnitude
        calc.when(is_deep, lambda: calc.apply(piping.MIKHEEV_DEEP, name, **common))
        calc.when(~is_deep, lambda: calc.apply(piping.MIKHEEV_WIDE, name, **common))
    else:
        common["a"] = calc.apply(basics.RATIO, f"{at}.transverse_ratio", a=st, b=d)
        if not is_staggered:
            common["b"] = calc.apply(basics.RATIO, f"{at}.longitudinal_ratio", a=sl, b=d)
        calc.apply(piping.JAKOB_STAGGERED if is_staggered else piping.JAKOB_IN_LINE, name, **common)
    factor = np.interp(np.degrees(angle.magnitude), DATA["angles"], DATA["angle_factors"])
    psi = calc.found(
        f"{at}.angle_factor", factor, measures.NUMBER, "table", [angle], source=PAPER_ON_LOSSES
    )
    return calc.apply(piping.BANK_DROP, result, psi=psi, zeta=name, rho=rho, u=u)
