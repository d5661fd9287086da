"""A batch that also exchanges heat with its surroundings.

It still runs exponentially, but towards the temperature at which the medium just makes up the loss.
"""

from collections.abc import Mapping

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.calculation import Calculation, Operand
from hxdoc.calc.roots import find_root
from hxdoc.calc.value import Magnitude, Value
from hxdoc.methods import batch
from hxdoc.streams.stream import Stream

LIMIT, LOST, SUPPLIED = "batch.limit_temperature", "batch.lost_heat", "medium.heat"
TOTAL = "batch.total_conductance"
_FIXED, _AMBIENT = "exchanger.heat_loss", "surroundings.temperature"
_OUTWARD = "surroundings.conductance"
_START, _END, _TIME = "batch.start", "batch.end", "batch.time"
# Stands for an endless time in a search, which needs a number.
NEVER = 1e15


def is_stated(calc: Calculation) -> bool:
    """Whether the design file gives a loss, in either form."""
    return _FIXED in calc or _AMBIENT in calc


def prepare(calc: Calculation) -> None:
    """What needs no unknown."""
    if _AMBIENT in calc:
        surface = {"U": "surroundings.coefficient", "A": "surroundings.area"}
        calc.apply(batch.OUTWARD_CONDUCTANCE, _OUTWARD, **surface)


def limit(calc: Calculation, medium: Stream, conductance: str) -> tuple[Value, Value]:
    """The temperature that the batch tends to, and the conductance that takes it there."""
    if _FIXED in calc:
        found = calc.apply(
            batch.LIMIT_AT_FIXED_LOSS, LIMIT, T1=medium.inlet, Ql=_FIXED, G=conductance
        )
        return found, calc[conductance]
    total = calc.apply(batch.TOTAL_CONDUCTANCE, TOTAL, G=conductance, Gl=_OUTWARD)
    found = calc.apply(batch.LIMIT, LIMIT, T1=medium.inlet, Ta=_AMBIENT, Gl=_OUTWARD, K=total)
    return found, total


def falls_short(medium: Stream, limit: Magnitude, end: Magnitude) -> Magnitude:
    """Whether a batch that tends to `limit` never gets to `end`."""
    return limit <= end if medium.is_hot else limit >= end


def require_reach(calc: Calculation, medium: Stream) -> None:
    """The given end must come before the limit."""
    calc.require(
        ~falls_short(medium, calc[LIMIT].magnitude, calc[_END].magnitude),
        _END,
        lambda: (
            f"the batch never reaches {calc[_END]}: at {calc[LIMIT]} the medium only just makes up "
            "for the surroundings",
            "insulate the vessel, or enlarge the surface or the medium's flow",
        ),
    )


def require_course(calc: Calculation, medium: Stream) -> None:
    """A found end must lie between the start and the medium, or the heat would turn round."""
    start, end, source = (calc[name] for name in (_START, _END, medium.inlet))
    passed = (end.magnitude - start.magnitude) / (source.magnitude - start.magnitude)
    calc.require(
        passed > 0,
        _FIXED if _FIXED in calc else _AMBIENT,
        lambda: (
            f"the surroundings outweigh the medium, so that the batch is not "
            f"{'heated' if medium.is_hot else 'cooled'} at all",
            "check the loss, or enlarge the surface or the medium's flow",
        ),
    )
    calc.require(
        passed < 1 + 1e-12,
        _TIME,
        lambda: (
            f"in {calc[_TIME]} the surroundings take the batch past the medium's {source}",
            "allow less time, or give batch.end and leave out the time",
        ),
    )


def find_conductance(calc: Calculation, medium: Stream, name: str, cp: Value) -> None:
    """The one to the medium with which the batch takes just the given time."""
    start, end, source, time = (calc[x].magnitude for x in (_START, _END, medium.inlet, _TIME))
    store = calc["batch.mass"].magnitude * cp.magnitude
    if _FIXED in calc:
        outward, lost_at_source = 0.0, calc[_FIXED].magnitude
    else:
        outward = calc[_OUTWARD].magnitude
        lost_at_source = outward * (source - calc[_AMBIENT].magnitude)

    def beyond_the_end(decades: Magnitude) -> Magnitude:
        total = store / time * 10.0**decades + outward
        way = source - lost_at_source / total - start
        return (start - way * np.expm1(-total * time / store) - end) / (source - start)

    root = find_root(beyond_the_end, np.float64(-12), np.float64(12))
    calc.require(root.bracketed, _TIME, lambda: needs_no_medium(calc))
    conductance = store / time * 10.0**root.position
    calc.found(name, conductance, measures.CAPACITY_RATE, "root", [_TIME], sentence="with_loss")


def needs_no_medium(calc: Calculation) -> tuple[str, str]:
    """The cause and the fix where any surface or flow would be too much."""
    return (
        f"the surroundings alone take the batch to {calc[_END]} within {calc[_TIME]}",
        "allow less time, or check the loss",
    )


def lost_heat(calc: Calculation, time: Value, store: Mapping[str, Operand]) -> None:
    """Over the whole time; negative if the surroundings give heat."""
    if _FIXED in calc:
        calc.apply(batch.HEAT_LOST_AT_FIXED_LOSS, LOST, Ql=_FIXED, t=time)
        return
    ends = {"T": _END, "T0": _START, "Tl": LIMIT, "Ta": _AMBIENT}
    calc.apply(batch.HEAT_LOST, LOST, Gl=_OUTWARD, K=TOTAL, t=time, **ends, **store)
