"""The form of each kind, from the same definitions as the schema."""

import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from statistics import mean
from typing import Any, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from hxdoc.calc import measures
from hxdoc.calc.customary import in_us
from hxdoc.design import examples
from hxdoc.design.annotations import table_of
from hxdoc.design.describing import reader_of
from hxdoc.design.document import SAME_IN_ALL_VARIANTS, Design
from hxdoc.design.fields import Choice, Reader, Words, YesOrNo
from hxdoc.design.writing import Written
from hxdoc.equipment.kinds import SCHEMAS
from hxdoc.workbench.values import as_typed

_FEWEST_SHOWN = 4  # keys of a table
_USUAL_SHARE = 0.2  # of a kind's examples, which state the key
_NOT_TYPED = ("format", "outcome")
_LONG_TEXTS = ("purpose", "note")


@cache
def form_of(kind: str) -> list[dict[str, Any]]:
    """The title block, the kind's own tables, and then what any design may add."""
    nodes = _nodes(SCHEMAS[kind], (), _habits(kind))
    for node in nodes:
        node["common"] = node["key"] in SAME_IN_ALL_VARIANTS

    def place(node: Mapping[str, Any]) -> tuple[bool, bool]:
        return node["key"] != "document", node["key"] in Design.model_fields

    return sorted(nodes, key=place)


def _nodes(
    model: type[BaseModel],
    path: tuple[str, ...],
    habits: Mapping[tuple[str, ...], float],
    *,
    is_single: bool = True,
) -> list[dict[str, Any]]:
    """The usual keys come first, in the order in which the examples have them."""
    fields = {name: each for name, each in model.model_fields.items() if name not in _NOT_TYPED}
    nodes: list[dict[str, Any]] = []
    for name in sorted(fields, key=lambda name: habits.get((*path, name), 2)) if path else fields:
        field = fields[name]
        node = {
            "key": name,
            "label": _label(name, reader_of(field)),
            "help": (field.description or "").replace("`", ""),
            "required": field.is_required(),
            "usual": field.is_required()
            or (*path, name) in habits
            or (len(path) == 1 and is_single and len(nodes) < _FEWEST_SHOWN),
        }
        container = get_origin(field.annotation)
        if table := table_of(field):
            node["type"] = (
                "list" if container is list else "named" if container is dict else "table"
            )
            node["children"] = _nodes(
                table, (*path, name), habits, is_single=node["type"] == "table"
            )
        elif container in (list, dict):
            node |= {"type": "list" if container is list else "named", "entry": _field(name, field)}
        else:
            node |= _field(name, field)
        if (*path, name) == ("kind",):
            node["choices"] = list(SCHEMAS)
        nodes.append(node)
    return nodes


def _label(name: str, reader: Reader | None) -> str:
    label = name.replace("_", " ").capitalize()
    if getattr(reader, "measure", None) is measures.TEMPERATURE and "temperature" not in name:
        label += " temperature"
    return label


def _field(name: str, field: FieldInfo) -> dict[str, Any]:
    reader = reader_of(field)
    node: dict[str, Any] = {"type": "field", "plain": isinstance(reader, Words | Written)}
    node["long"] = isinstance(reader, Written) or name in _LONG_TEXTS
    node["rows"] = bool(reader and reader.takes_rows)
    if isinstance(field.default, str | int | float) and field.default != "":
        node["default"] = as_typed(field.default)
    if isinstance(reader, Choice):
        node["choices"] = list(reader.choices)
    elif isinstance(reader, YesOrNo):
        node["choices"] = ["true", "false"]
    elif reader and not node["plain"]:
        node["takes"] = reader.describe().replace("`", "")
    if measure := getattr(reader, "measure", None):
        node["units"] = {"SI": measure.display_unit, "US": in_us(measure).display_unit}
    node["suggestions"] = (reader and reader.suggestions()) or (
        _fluids() if name == "fluid" else []
    )
    return node


@cache
def _examples() -> list[dict[str, Any]]:
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in examples.paths().values()]


def _fluids() -> list[str]:
    """Those of the examples that need no properties beside their name."""
    tables = (table for data in _examples() for table in data.values() if isinstance(table, dict))
    known = (
        each for each in tables if not each.keys() & {"properties", "composition", "heat_curve"}
    )
    return sorted({each["fluid"] for each in known if "fluid" in each}, key=str.casefold)


def _habits(kind: str) -> dict[tuple[str, ...], float]:
    """The keys that the kind's examples often state, with how far down their table, from 0 to 1."""
    designs = [data for data in _examples() if data.get("kind") == kind]
    places = defaultdict(list)
    for data in designs:
        layers = [data, *data.get("variants", {}).values()]
        for path, place in dict(each for layer in layers for each in _places(layer)).items():
            places[path].append(place)
    often = _USUAL_SHARE * len(designs)
    return {path: mean(found) for path, found in places.items() if len(found) >= often}


def _places(
    table: Mapping[str, Any], path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], float]]:
    for position, (name, value) in enumerate(table.items()):
        yield (*path, name), position / len(table)
        for entry in value if isinstance(value, list) else [value]:
            if isinstance(entry, dict):
                yield from _places(entry, (*path, name))
