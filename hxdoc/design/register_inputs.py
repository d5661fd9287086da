"""Hands a design's inputs to a calculation, each under its design file key."""

from typing import Protocol, runtime_checkable

from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.record import TableBlock
from hxdoc.design.concentration import ByVolume
from hxdoc.design.document import Design
from hxdoc.design.fields import Table
from hxdoc.design.gas_volumes import AtStandardState
from hxdoc.design.layers import LEFT_OUT
from hxdoc.design.quantities import Given, Share


@runtime_checkable
class Typed(Protocol):
    """An input that is no single quantity, such as a table."""

    @property
    def typed(self) -> str: ...


@runtime_checkable
class Tabulated(Protocol):
    """An input that the report prints as a table of its own."""

    def as_table(self, catalog: Catalog, name: str) -> TableBlock: ...


def enter_inputs(calc: Calculation, design: Design) -> None:
    """Those in the kind's own tables; the keys that every kind has are left out."""
    for name in type(design).model_fields:
        if name not in Design.model_fields:
            _enter(calc, name, getattr(design, name), default=False)


def input_name(key: str, given: Given) -> str:
    """The key itself always names an amount, or a share by mass."""
    if isinstance(given, AtStandardState):
        return key.replace("volume_flow", "standard_volume_flow")
    if isinstance(given, ByVolume):
        return f"{key}_by_volume"
    return f"{key}_fraction" if isinstance(given, Share) else key


def _enter(calc: Calculation, name: str, entry: object, *, default: bool) -> None:
    if isinstance(entry, list):
        for number, each in enumerate(entry, start=1):
            _enter(calc, f"{name}.{number}", each, default=default)
    elif isinstance(entry, Table) and entry.is_input:
        for part in type(entry).model_fields:
            is_default = part not in entry.model_fields_set
            _enter(calc, f"{name}.{part}", getattr(entry, part), default=is_default)
        for _, flow in entry:
            for part, usual in flow.state.items() if isinstance(flow, AtStandardState) else ():
                if not entry.has(part):
                    _enter(calc, f"{name}.{part}", usual, default=True)
    elif isinstance(entry, Given):
        name = input_name(name, entry)
        if entry.spread:
            calc.uncertain.add(name)
        calc.given(name, entry.magnitude, entry.measure, entry.typed, default=default)
    elif calc.trace and isinstance(entry, bool):
        calc.trace.option(name, calc.trace.catalog.text(f"text.{str(entry).lower()}"), default)
    elif calc.trace and isinstance(entry, str | Typed) and entry != LEFT_OUT:
        calc.trace.option(name, entry if isinstance(entry, str) else entry.typed, default)
        if isinstance(entry, Tabulated):
            calc.trace.inputs[-1].table = entry.as_table(calc.trace.catalog, name)
