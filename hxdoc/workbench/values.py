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
    """A string without its quotes, a table with a line for each entry, or else TOML."""
    if isinstance(entry, dict) and entry:
        return "\n".join(f"{name} = {_as_cell(each)}" for name, each in entry.items())
    if isinstance(entry, list) and len(entry) > 1 and all(isinstance(x, list) for x in entry):
        return "\n".join("; ".join(map(_as_cell, row)) for row in entry)
    return _as_cell(entry)


def _as_cell(entry: Any) -> str:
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
    return str(tomlkit.item(entry).as_string())


def as_value(typed: str, *, is_plain: bool) -> Any:
    """What a field's text stands for in the file. Rows may be pasted from a spreadsheet."""
    if is_plain:
        return typed
    lines = [line.strip() for line in typed.splitlines() if line.strip()]
    if lines and not lines[0].startswith(("[", "{")):
        # A name may hold the sign itself, as "bend R=1d" does.
        pairs = [line.partition(" = ") if " = " in line else line.rpartition("=") for line in lines]
        if all(name and value for name, _, value in pairs):
            if len(table := {name.strip(): _cell(value) for name, _, value in pairs}) == len(pairs):
                return table
        elif len(lines) > 1 and all(re.search("[;\t]", line) for line in lines):
            return [[*map(_cell, re.split("[;\t]", line))] for line in lines]
    return _cell(typed) if len(lines) == 1 or typed.startswith(("[", "{")) else typed


def _cell(typed: str) -> Any:
    """Only a list, a table, a count or a truth is no string."""
    if re.fullmatch(r"(?s)[\[{].*|true|false|[1-9]\d{0,8}", typed := typed.strip()):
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
