"""Changes keys of a design file, and keeps every comment."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import tomlkit

from hxdoc.design import source
from hxdoc.design.layers import LEFT_OUT


def with_settings(text: str, settings: Mapping[tuple[str, ...], Any]) -> str:
    """A key set to "?" stays as a comment."""
    removed = [path for path, value in settings.items() if value == LEFT_OUT]
    added = [path for path, value in settings.items() if value != LEFT_OUT]
    document = tomlkit.parse(_commented_out(_with_room_for(text, added), removed))
    for (*tables, name), value in settings.items():
        holder: Any = document
        for table in tables:
            if (table := _as_spelled(table, holder)) not in holder and value != LEFT_OUT:
                holder[table] = tomlkit.table()
            holder = holder.get(table, {})
        if value == LEFT_OUT:
            holder.pop(_as_spelled(name, holder), None)  # it stood in an inline table
        else:
            holder[_as_spelled(name, holder)] = value
    return tomlkit.dumps(document)


def _as_spelled(name: str, table: Mapping[str, Any]) -> str:
    return name if name in table else next((each for each in table if each.lower() == name), name)


def leaves(layer: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value with the path of its key. A table keyed by temperature is one value."""
    for name, value in layer.items():
        if isinstance(value, dict) and all(key[:1].isalpha() for key in value):
            yield from (((name, *path), leaf) for path, leaf in leaves(value))
        else:
            yield (name,), value


def _with_room_for(text: str, paths: Collection[tuple[str, ...]]) -> str:
    """Puts each new key right after its table's last entry. tomlkit would put it below the
    comments that introduce the next table."""
    lines, statements = text.split("\n"), list(source.statement_paths(text))
    table, ends = tuple[str, ...](), {}
    for first, count, path in statements:
        table = path if lines[first - 1].lstrip().startswith("[") else table
        ends[table] = first + count - 2
    for path in paths:
        is_new = not any(each[: len(path)] == path for _, _, each in statements)
        if is_new and path[:-1] and path[:-1] in ends:
            lines[ends[path[:-1]]] += f"\n{tomlkit.key(path[-1]).as_string()} = 0"
    return "\n".join(lines)


def _commented_out(text: str, paths: Collection[tuple[str, ...]]) -> str:
    lines = text.split("\n")
    for first, count, path in source.statement_paths(text):
        if any(path[: len(each)] == each for each in paths):
            lines[first - 1 : first - 1 + count] = (
                f"# {line}" for line in lines[first - 1 : first - 1 + count]
            )
    return "\n".join(lines)
