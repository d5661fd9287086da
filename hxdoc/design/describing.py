"""The tables' definitions as data: for the key reference, and as a JSON Schema for editors."""

from collections.abc import Mapping
from typing import Any, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from hxdoc.design.annotations import find_in, table_of
from hxdoc.design.document import SAME_IN_ALL_VARIANTS, Design
from hxdoc.design.fields import Choice, Reader
from hxdoc.design.layers import LEFT_OUT

_LEFT_OUT = {"const": LEFT_OUT}


def reader_of(field: FieldInfo) -> Reader | None:
    """What reads the key's value, if it has a reader."""
    return find_in(field, lambda each: isinstance(each, Reader))  # type: ignore[no-any-return]


def json_schema(kinds: Mapping[str, type[Design]]) -> dict[str, Any]:
    """Only `kind` or `variants` is required, since a variant or an override may supply any key."""
    tables: dict[str, Any] = {}

    def table(model: type[BaseModel], skipped: tuple[str, ...] = ()) -> dict[str, Any]:
        keys = {
            name: entry(field) for name, field in model.model_fields.items() if name not in skipped
        }
        return {"type": "object", "properties": keys, "additionalProperties": False}

    def entry(field: FieldInfo) -> dict[str, Any]:
        reader, model, container = reader_of(field), table_of(field), get_origin(field.annotation)
        described: dict[str, Any] = {"description": field.description} if field.description else {}
        if model:
            name = f"{model.__module__.removeprefix('hxdoc.')}.{model.__name__}"
            tables.setdefault(name, table(model))
            may_stand_alone = (
                model.model_fields.keys() & {"value", "file"} and container is not list
            )
            form: dict[str, Any] = {"$ref": f"#/definitions/{name}"}
            if may_stand_alone:  # a claim's dotted name nests, too
                others = ["string", "number"]
                if "tolerance" in model.model_fields:
                    others.append("object")
                if "rows" in model.model_fields or "symbol" in model.model_fields:
                    others.append("array")
                form = {"anyOf": [form, {"type": others}]}
            if container in (list, dict):
                form = (
                    {"type": "array", "items": form}
                    if container is list
                    else {"type": "object", "additionalProperties": form}
                )
            return described | {"anyOf": [form, _LEFT_OUT]}
        if reader:
            described["description"] = f"{field.description or ''} ({reader.describe()})".strip()
        if field.default not in (None, "", []) and not field.is_required():
            described["default"] = field.default
        if isinstance(reader, Choice):
            numbers = [int(each) for each in reader.choices if each.isdigit()]
            return described | {"enum": [*reader.choices, *numbers, LEFT_OUT]}
        return described

    def of_kind(kind: str, then: dict[str, Any]) -> dict[str, Any]:
        return {"if": {"properties": {"kind": {"const": kind}}, "required": ["kind"]}, "then": then}

    def each_variant(form: dict[str, Any]) -> dict[str, Any]:
        described = {"description": "Each variant's tables are merged over the rest of the file."}
        return described | {"type": "object", "additionalProperties": form}

    cases, layer_of = [], {}
    # A variant with a kind of its own, or that runs another's unit, is not of the file's kind.
    is_apart = {"anyOf": [{"required": ["kind"]}, {"required": ["off_design"]}]}
    for kind, model in kinds.items():
        # With "?" a variant takes back a table that its kind does not have.
        layer = table(model, SAME_IN_ALL_VARIANTS) | {"additionalProperties": _LEFT_OUT}
        tables[f"file.{kind}"], tables[f"variant.{kind}"] = table(model), layer
        layer_of[kind] = {"$ref": f"#/definitions/variant.{kind}"}
        variants = each_variant({"if": is_apart, "else": layer_of[kind]})
        tables[f"file.{kind}"]["properties"]["variants"] = variants
        cases.append(of_kind(kind, {"$ref": f"#/definitions/file.{kind}"}))
    variant = {
        "properties": {"kind": {"enum": list(kinds)}},
        "allOf": [of_kind(kind, layer) for kind, layer in layer_of.items()],
        "anyOf": list(layer_of.values()),
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "hxdoc design file",
        "type": "object",
        "properties": {"kind": {"enum": list(kinds)}, "variants": each_variant(variant)},
        "allOf": cases,
        "if": {"not": {"required": ["kind"]}},
        "then": {"required": ["variants"], "anyOf": [case["then"] for case in cases]},
        "definitions": tables,
    }
