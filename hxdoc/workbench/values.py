"""A design file's values as the text of the form's fields, and the way back."""

import datetime
import re
import tomllib
from typing import Any

import tomlkit


def values_of(entry: Any) -> dict[str, Any]:
    """Its `text` for one field. A table also has its `keys` in order, and a list its `items`."""
    node: dict[str, Any] = {"text": as_typed(entry)}
    if isinstance(entry, dict):
        node["keys"] = [[name, values_of(each)] for name, each in entry.items()]
    elif isinstance(entry, list):
        node["items"] = [values_of(each) for each in entry]
    return node


def as_typed(entry: Any) -> str:
    """A string without its quotes, and anything else as TOML on one line."""
    return entry if isinstance(entry, str) else _inline(entry)


def _inline(entry: Any) -> str:
    if isinstance(entry, dict):
        pairs = (
            f"{tomlkit.key(name).as_string()} = {_inline(each)}" for name, each in entry.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(entry, list):
        return f"[{', '.join(map(_inline, entry))}]"
    if isinstance(entry, datetime.date | datetime.time):
        return entry.isoformat()
    return tomlkit.item(entry).as_string()


def as_value(typed: str, *, is_plain: bool) -> Any:
    """What a field's text stands for in the file. Only a list, a table or a count is no string."""
    if not is_plain and re.fullmatch(r"[\[{].*|true|false|[1-9]\d{0,8}", typed.strip()):
        try:
            (value,) = tomllib.loads(f"value = {typed}").values()
            return value
        except (ValueError, RecursionError):
            pass  # still being typed, and the reader of its key says what is wrong with it
    return typed


def as_toml(value: Any) -> str:
    """For the right side of a key's line."""
    if isinstance(value, str) and "\n" in value and value[0] != "\n" and "\r" not in value:
        return tomlkit.string(value, multiline=True).as_string()
    return _inline(value)
