"""A coefficient that the design file gives, at the design flow or at another."""

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.value import Value
from hxdoc.methods import balance, basics
from hxdoc.streams.stream import Stream

_EXPONENT = "off_design.flow_exponent"


def at_this_flow(calc: Calculation, name: str, given: str, stream: Stream) -> Value:
    """A coefficient that was given for the design's flow."""
    formula = balance.SCALED_COEFFICIENT.giving(calc[given].measure)
    flows = {"m": stream.flow, "m0": f"{stream.name}.design_flow"}
    return calc.apply(formula, name, h0=given, n=_EXPONENT, **flows)


def given_film(calc: Calculation, side: str, stream: Stream, given: str) -> Value:
    """The side's film coefficient, from the input of that name."""
    name = f"{side}.film_coefficient"
    if not stream.saturation and f"{stream.name}.scales_film" in calc.decisions:
        return at_this_flow(calc, name, given, stream)
    return calc.apply(basics.same(calc[given].measure, "given_film"), name, x=given)
