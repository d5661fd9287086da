"""The flow schematic of a two-stream report."""

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import message
from hxdoc.calc.trace import Trace
from hxdoc.rating.effectiveness import SHELLS
from hxdoc.rating.rows import ROWS
from hxdoc.streams.exchange import DUTY, Exchange
from hxdoc.streams.stream import Stream


def draw_schematic(calc: Calculation, trace: Trace, exchange: Exchange, passes: int) -> None:
    """Both streams with their flows and ends, once the balance is closed."""

    def state(stream: Stream) -> dict[str, object]:
        names = {
            "inlet": f"{stream.name}.inlet",
            "outlet": f"{stream.name}.outlet",
            "flow": stream.flow,
        }
        return {key: float(calc[name].magnitude) for key, name in names.items() if name in calc} | {
            "state": stream.state
        }

    shells, flow, unit = calc.get(SHELLS), exchange.arrangement, {}
    if exchange.shell != "E" or (flow == "multipass" and passes % 2):
        flow, unit = f"shell_{exchange.shell}", {"shell": exchange.shell, "passes": passes}
    if exchange.has_rows:
        unit = {"passes": passes, "rows": int(calc[ROWS].magnitude)}
    calc.say("text.schematic")
    trace.figure(
        "schematic",
        "schematic",
        message("caption.schematic", arrangement=message(f"text.flow.{flow}")),
        arrangement="counterflow" if exchange.single_pass else exchange.arrangement,
        shells=int(shells.magnitude) if shells else 1,
        outer=exchange.outer,
        duty=float(calc[DUTY].magnitude),
        hot=state(exchange.hot),
        cold=state(exchange.cold),
        **unit,
    )
