"""What a user's template is handed: copies that hold data, and no way to a file."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from pydantic import BaseModel

from hxdoc.calc.record import Check, Record, Step
from hxdoc.report.parts import DrawingSheet
from hxdoc.review.checklist import Review

# Besides their fields, templates may use these of the record's parts. They only compute.
_COMPUTED: dict[type, tuple[str, ...]] = {
    Record: ("verdict_key", "failed_checks", "sha256", "to_json"),
    Check: ("is_claim",),
    Step: ("fingerprint",),
    Review: ("to_json",),
}


def plain_data(value: Any) -> Any:
    """A deep copy in which models and paths, whose methods read and write files, are mere data."""
    match value:
        case None | str() | int() | float():
            return value
        case BaseModel():
            fields = {name: plain_data(each) for name, each in value}
            computed = {name: getattr(value, name) for name in _COMPUTED.get(type(value), ())}
            return SimpleNamespace(**fields, **computed)
        case Path():
            address = value.as_uri()
            return SimpleNamespace(as_uri=lambda: address)
        case DrawingSheet():
            return dataclasses.replace(value, drawing=value.svg)
        case Mapping():
            return {key: plain_data(each) for key, each in value.items()}
        case tuple() if hasattr(value, "_fields"):
            return type(value)(*map(plain_data, value))
        case list() | tuple() | set():
            return type(value)(map(plain_data, value))
    # What is left are the parts of a report. `fields` raises for anything else.
    copies = {f.name: plain_data(getattr(value, f.name)) for f in dataclasses.fields(value)}
    return dataclasses.replace(value, **copies)
