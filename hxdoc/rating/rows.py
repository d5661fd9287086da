"""The effectiveness of a bank whose passes run row by row against the outer stream."""

from functools import partial

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.formula import Formula
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import rows_and_passes as relations
from hxdoc.rating.stages import StreamRelation, from_one_stream
from hxdoc.streams.exchange import Exchange

ROWS, PASSES = "bank.rows", "tubes.passes"
_UNITS, _RATES, _SHARE = (f"rows.{each}" for each in ("ntu", "ratio", "effectiveness"))


def effectiveness(calc: Calculation, exchange: Exchange, name: str, units: Operand) -> Value:
    """With these transfer units of the weaker stream."""
    relation = StreamRelation("outer_stream", _UNITS, _RATES, _of_outer_stream)
    return from_one_stream(calc, relation, name, units, *_rates(calc, exchange))


def units_for(calc: Calculation, exchange: Exchange, wanted: Magnitude) -> Magnitude:
    """The reverse of `effectiveness`; NaN where no size reaches `wanted`."""
    outer, inner = (each.magnitude for each in _rates(calc, exchange))
    weaker = np.minimum(outer, inner) / outer
    bundle = calc[ROWS].magnitude, calc[PASSES].magnitude
    return relations.outer_units(wanted * weaker, outer / inner, *bundle) / weaker


def _rates(calc: Calculation, exchange: Exchange) -> tuple[Value, Value]:
    inner = exchange.other(exchange.stream(exchange.outer)).name
    return calc[f"{exchange.outer}.capacity_rate"], calc[f"{inner}.capacity_rate"]


def _of_outer_stream(calc: Calculation) -> Value:
    """By a closed form where there is one, and else from the balances of the rows."""
    rows, passes, ratio = calc[ROWS], calc[PASSES], calc[_RATES]
    row = calc.apply(relations.ROW_EFFECTIVENESS, "rows.row_effectiveness", N=_UNITS, z=rows)
    least, most = relations.CLOSED_FORM_RANGE
    product = row.magnitude * ratio.magnitude
    is_tame = (least < product) & (product < most)
    is_folded = passes.magnitude % rows.magnitude == 0
    counted: Magnitude = np.where(is_folded, rows.magnitude, passes.magnitude)

    def closed_form(formula: Formula) -> None:
        if calc.trace and counted != passes.magnitude:
            calc.say("text.folded_passes")
        term = calc.apply(formula, "rows.term", K=row, R=ratio)
        calc.apply(relations.FROM_TERM, _SHARE, xi=term, R=ratio)

    def row_by_row() -> Value:
        inputs = [row, ratio, rows, passes]
        share = relations.outer_effectiveness(*(each.magnitude for each in inputs))
        return calc.found(_SHARE, share, measures.NUMBER, "integral", inputs, function="rows")

    is_closed = np.False_
    for (z, count), formula in relations.TERMS.items():
        holds = is_tame & (rows.magnitude == z) & (counted == count)
        calc.when(holds, partial(closed_form, formula))
        is_closed = is_closed | holds
    calc.when(~is_closed, row_by_row)
    return calc.get(_SHARE) or row_by_row()
