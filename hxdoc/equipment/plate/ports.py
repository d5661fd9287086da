"""What the ports lose, and whether they leave the channels an even share of the flow."""

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.equipment.plate.geometry import PORT
from hxdoc.methods import basics, changing_phase, plates
from hxdoc.streams.bulk import bulk_properties, end_density
from hxdoc.streams.stream import Stream
from hxdoc.surfaces import sound


def add_ports(calc: Calculation, side: str, stream: Stream) -> None:
    """Gives the side's `total_pressure_drop`, if its channels have a drop."""
    if not (drop := calc.get(f"{side}.pressure_drop")):
        return
    if PORT not in calc:
        calc.assume("assumption.no_ports")
        return
    calc.section("pressure_drop", f"{side}.ports")
    flux = calc.apply(plates.PORT_FLUX, f"{side}.port_flux", m=stream.flow, Dp=PORT)
    loss: dict[str, Operand] = {"z": f"{stream.name}.passes", "K": "plates.port_loss", "Gp": flux}
    name, velocity = f"{side}.port_drop", f"{side}.port_velocity"
    if stream.saturation or stream.fluid.is_gas:
        first, last = (end_density(calc, stream, end) for end in ("inlet", "outlet"))
        assert first
        assert last
        ports = calc.apply(plates.PORT_DROP_OF_ENDS, name, rho1=first, rho2=last, **loss)
        end, lighter = ("inlet", first) if stream.is_hot else ("outlet", last)
        fastest = calc.apply(changing_phase.MIXED_VELOCITY, velocity, G=flux, rho=lighter)
        sound.check_at_end(calc, f"{side}.port", fastest, stream, end, "take wider ports")
    else:
        density = bulk_properties(calc, stream).density
        ports = calc.apply(plates.PORT_DROP, name, rho=density, **loss)
        calc.apply(changing_phase.MIXED_VELOCITY, velocity, G=flux, rho=density)
        calc.check(velocity, velocity, at_most=plates.FASTEST_IN_PORT, severity="warn")
    formula = basics.total(("dp", "dpp"), measures.PRESSURE_DIFFERENCE)
    total = calc.apply(formula, f"{side}.total_pressure_drop", dp=drop, dpp=ports)
    share = calc.apply(
        basics.RATIO.giving(measures.FRACTION), f"{side}.port_share", a=ports, b=total
    )
    calc.check(share.name, share, at_most=plates.LARGEST_PORT_SHARE, severity="warn")
