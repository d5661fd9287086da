"""An exchanger or a circuit from another design file, as a loss against its flow."""

from dataclasses import dataclass

import numpy as np

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.options import Options
from hxdoc.calc.value import Magnitude
from hxdoc.design.document import Design
from hxdoc.design.reader import DesignFile
from hxdoc.equipment.kinds import run_procedure
from hxdoc.equipment.piping.tables import Piping, SectionTable
from hxdoc.errors import DesignError, Problem
from hxdoc.rating.tables import TwoStreams
from hxdoc.streams.bulk import FRICTION_PROPERTIES

# The flows at which it is calculated, as multiples of the circuit's own.
_MULTIPLES = 2.0 ** (np.arange(-20, 9) / 4)
_OTHER_FLOWS = ("volume_flow", "molar_flow", "reference_temperature", "reference_pressure")
_STATIC = ("piping.lift", "piping.pressure_difference")


@dataclass(frozen=True)
class Characteristic:
    """`refusals` holds, for each flow, the key that makes the design impossible there.

    `static` names the keys by which a circuit asks more of its pump than its losses.
    """

    flows: Magnitude
    drops: Magnitude
    properties: dict[str, float]
    refusals: list[str]
    allowed_drop: float | None
    static: list[str] | None

    def drop_at(self, flow: Magnitude) -> Magnitude:
        """A power law between neighbouring points, and the square law beyond them."""
        within = np.clip(flow, self.flows[0], self.flows[-1])
        logarithm = np.interp(np.log(within), np.log(self.flows), np.log(self.drops))
        return np.exp(logarithm) * (flow / within) ** 2

    def refusal_at(self, flow: float) -> str:
        return self.refusals[int(np.abs(np.log(self.flows / flow)).argmin())]


def characteristic(number: int, section: SectionTable, flow: float) -> Characteristic:
    """Runs the section's design at many mass flows round `flow`."""
    assert section.design
    file, key = section.design.file, f"section.{number}"
    variant = section.variant or file.variant_names[0]
    flows = flow * _MULTIPLES
    try:
        design, stream, drops = _at_any_flow(file, variant, section.side)
        calc = Calculation(None, {f"{stream}.mass_flow": flows}, Options(is_quick=True))
        run_procedure(design, calc)
    except DesignError as error:
        first = error.problems[0]
        cause = ": ".join(filter(None, (section.design.typed, first.key, first.cause)))
        raise DesignError(Problem(cause, first.fix, f"{key}.design")) from None
    drop = next(filter(None, map(calc.get, drops)), None)
    usable = np.isfinite(drop.magnitude) & (drop.magnitude > 0) if drop else np.False_
    if not drop or usable.sum() < 2:
        cause = f"{section.design.typed} gives no pressure drop for this stream"
        raise DesignError(
            Problem(cause, "build it to see why, or state loss and at_flow", f"{key}.design")
        )
    refused = {name: np.broadcast_to(mask, flows.shape) for name, mask in calc.refusals.items()}
    refusals = [
        next((name for name in refused if refused[name][n]), "") for n in np.flatnonzero(usable)
    ]
    properties = {
        name: float(np.nanmedian(value.magnitude))
        for name in FRICTION_PROPERTIES
        if (value := calc.get(f"{stream}.{name}") or calc.get(f"{stream}.properties.{name}"))
    }
    is_circuit = isinstance(design, Piping)
    allowed = calc.get(f"{'piping' if is_circuit else stream}.allowed_pressure_drop")
    static = [name for name in _STATIC if name in calc and calc[name].magnitude]
    return Characteristic(
        flows[usable],
        drop.magnitude[usable],
        properties,
        refusals,
        float(allowed.magnitude) if allowed else None,
        static if is_circuit else None,
    )


def _at_any_flow(file: DesignFile, variant: str, side: str | None) -> tuple[Design, str, list[str]]:
    """The design with a mass flow to override, that flow's stream, and the names of its drop."""
    design, any_flow = file.variants[variant], {"mass_flow": "1 kg/s"}
    if isinstance(design, Piping) and not side:
        if design.open_sections:
            fix = "give it the inner_diameter that its own report finds"
            raise DesignError(Problem("has a bore that is left open", fix))
        layer = {"stream": any_flow | dict.fromkeys(_OTHER_FLOWS, "?"), "pump": "?"}
        # The outer circuit follows a gas's expansion, which must not count twice.
        layer |= {"suction": "?", "piping": {"expansion": "false"}}
        return file.changed(variant, layer), "stream", ["pressure_drop"]
    if not isinstance(design, TwoStreams):
        raise DesignError(
            Problem("is no exchanger", "name an exchanger with its side, or a circuit without")
        )
    sides = {"hot": "hot_side", "cold": "cold_side"}
    has_plates = design.kind in ("channel", "plate")
    if not has_plates:
        sides = {design.inner: "tube_side", design.outer: "shell_side"}
    stream = {"tubes": design.inner, "shell": design.outer}.get(side or "", side)
    if stream not in sides or (has_plates and side != stream):
        raise DesignError(Problem("has two streams", 'add side = "hot" or "cold"'))
    if design.streams[stream].changes_phase:
        cause = f"the {stream} stream changes phase there, and a circuit has one phase throughout"
        raise DesignError(Problem(cause, "name the other side, or state loss and at_flow"))
    drops = [f"{sides[stream]}.{name}" for name in ("total_pressure_drop", "pressure_drop")]
    return file.off_design(variant, {stream: any_flow}), stream, drops
