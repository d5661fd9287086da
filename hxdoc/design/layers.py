"""Variants and `--set` overrides are layers merged over the base of the file."""

import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from hxdoc.design.names import legible, recovered
from hxdoc.design.source import KeyPath, folded, in_lower_case
from hxdoc.errors import DesignError, Problem

LEFT_OUT = "?"
# Left out, these take a default. Their tables are told of a "?", which asks for them to be found.
LEFT_OPEN = ("inlet_quality", "outlet_quality")


def merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later layers win, key by key."""
    result: dict[str, Any] = {}
    for layer in layers:
        for name, value in layer.items():
            below = result.get(name)
            if isinstance(value, dict) and isinstance(below, dict) and not _is_curve(value):
                # A mixture's composition is one value too; the user's own given has a `value`.
                is_whole = name == "composition" and "value" not in below
                value = value if is_whole else merged(below, value)
            elif name == "heat_curve" and isinstance(value, dict) and isinstance(below, str):
                value = value if "rows" in value else {"file": below, **value}
            elif isinstance(value, dict) and isinstance(below, list):
                value = _with_entries(below, value)
            result[name] = value
    return result


def _with_entries(entries: list[Any], changes: Mapping[str, Any]) -> Any:
    """`section.2.length` is a key of the second entry of a list."""
    numbered = {str(number): entry for number, entry in enumerate(entries, start=1)}
    is_by_number = changes and changes.keys() <= numbered.keys()
    return list(merged(numbered, changes).values()) if is_by_number else changes


def _is_curve(table: Mapping[str, Any]) -> bool:
    """A table keyed by temperature is one value; merging it would mix two fluids' rows."""
    return bool(table) and not any(name[:1].isalpha() or name.isdigit() for name in table)


def in_one_spelling(layer: Mapping[str, Any]) -> dict[str, Any]:
    """Makes entries that can be written in two ways merge with each other.

    TOML nests the claim `tube_side.velocity = …` unless it is quoted, and a given value may stand
    with or without its text.
    """
    flat = dict(layer)
    if isinstance(given := layer.get("given"), dict):
        flat["given"] = {
            name: each if isinstance(each, dict) or each == LEFT_OUT else {"value": each}
            for name, each in given.items()
        }
    if isinstance(claims := layer.get("claimed"), dict):
        flat["claimed"] = dict(_claims(claims))
    if isinstance(variants := layer.get("variants"), dict):
        flat["variants"] = {
            name: in_one_spelling(each) if isinstance(each, dict) else each
            for name, each in variants.items()
        }
    return flat


def _claims(table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, entry in table.items():
        if isinstance(entry, dict) and entry and not entry.keys() & {"value", "tolerance"}:
            yield from ((f"{name}.{inner}", claim) for inner, claim in _claims(entry))
        else:
            yield name, entry


def without_left_out(data: Mapping[str, Any]) -> dict[str, Any]:
    """Drops the keys set to "?", which is how a layer takes back a key of the base."""

    def kept(value: Any) -> Any:
        if isinstance(value, list):
            return [kept(entry) for entry in value if entry != LEFT_OUT]
        return without_left_out(value) if isinstance(value, dict) else value

    return {
        name: kept(value) for name, value in data.items() if value != LEFT_OUT or name in LEFT_OPEN
    }


def dotted_keys(data: Mapping[str, Any]) -> Iterator[str]:
    """The name of each table and key, at every depth."""
    for name, value in data.items():
        yield name
        if isinstance(value, dict):
            yield from (f"{name}.{inner}" for inner in dotted_keys(value))


def read_override(text: str) -> tuple[KeyPath, dict[str, Any]]:
    """The key of `table.key=value`, and the layer that sets it."""
    text = recovered(text)
    if legible(text) != text:
        fix = "set the terminal to UTF-8, or put the value in the design file"
        raise DesignError(Problem(f'"{legible(text)}" is not UTF-8', fix, place="--set"))
    name, equals, typed = (part.strip() for part in text.partition("="))
    path = folded(tuple(part.strip() for part in name.split(".")))
    if not (equals and typed and all(path) and len(path) < 20):
        fix = 'write --set table.key="value", such as --set cold.mass_flow="12 kg/s"'
        raise DesignError(Problem(f'"{text}" is not KEY=VALUE', fix, place="--set"))
    value: Any = typed
    # The shell has usually eaten the quotes, and every key takes its value as a string too.
    if typed[0] in "\"'[{":
        try:
            value = in_lower_case(tomllib.loads(f"value = {typed}")["value"], "--set", path)
        except (ValueError, RecursionError):
            value = typed
    for part in reversed(path):
        value = {part: value}
    return path, value
