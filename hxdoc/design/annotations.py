"""Finds what a key's type annotation holds, however deeply it is wrapped."""

from collections.abc import Callable
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo


def find_in(field: FieldInfo, matches: Callable[[Any], bool]) -> Any:
    """The outermost part of the annotation that `matches`, or None."""
    pending = [*field.metadata, field.annotation]
    while pending:
        if matches(entry := pending.pop(0)):
            return entry
        pending += get_args(entry)
    return None


def table_of(field: FieldInfo) -> type[BaseModel] | None:
    """The table that the key holds, if any."""
    return find_in(field, lambda each: isinstance(each, type) and issubclass(each, BaseModel))  # type: ignore[no-any-return]
