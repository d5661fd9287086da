"""Lets an own quantity take the name of one of hxdoc's results, which then gets a prefix."""

import re
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.record import SHADOWED, Argument, Claim, Input, LookupsBlock, Step, StepBlock
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value

# The fields that hold names of results, beside the prose that links to them.
_NAMING = ("inputs", "names", "quantity", "step", "at_least", "at_most")
_NAMED_BY_RESULT = (Step, StepBlock, Argument, Input, Claim, LookupsBlock)


def make_room(calc: Calculation, name: str) -> Value | None:
    """Returns the result that had this name, if one did."""
    if name not in calc.values:
        return None
    moved = calc.values[SHADOWED + name] = replace(calc.values.pop(name), name=SHADOWED + name)
    if calc.trace:
        _rename(calc.trace, name, moved.name)
    return moved


def _rename(trace: Trace, old: str, new: str) -> None:
    link = re.compile(rf"(?<!\\)\[@{re.escape(old)}\]")

    def changed(part: Any, *, is_name: bool = False) -> Any:
        if isinstance(part, str):
            return new if is_name and part == old else type(part)(link.sub(f"[@{new}]", part))
        if isinstance(part, list):
            part[:] = [changed(each, is_name=is_name) for each in part]
        elif isinstance(part, dict):
            part.update({key: changed(each) for key, each in part.items()})
        elif isinstance(part, BaseModel):
            for key, each in vars(part).items():
                holds_names = key in _NAMING or (
                    key == "name" and isinstance(part, _NAMED_BY_RESULT)
                )
                vars(part)[key] = changed(each, is_name=holds_names)
        return part

    results = {new if name == old else name: each for name, each in trace.results.items()}
    trace.results.clear()
    trace.results.update(results)
    trace.counts = {new if name == old else name for name in trace.counts}
    trace.used = {new if name == old else name for name in trace.used}
    for step in trace.steps:
        if not step.formula:  # whose arguments go by their own names
            step.arguments = {
                new if key == old else key: each for key, each in step.arguments.items()
            }
    changed([trace.headline, trace.compared, trace.dimensions], is_name=True)
    changed([trace.steps, trace.checks, trace.notes, trace.iterations, trace.assumptions])
    changed([trace.outcome, trace.conclusion, [each.section for each in trace.passages]])
    trace.task = changed(trace.task)
