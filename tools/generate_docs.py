"""Writes the pages under docs/ that are made from the source."""

import importlib
import pkgutil
from collections.abc import Iterator
from pathlib import Path
from typing import get_origin

from pydantic import BaseModel

import hxdoc.methods
from hxdoc.calc.formula import Formula
from hxdoc.calc.rounding import brief
from hxdoc.design.annotations import table_of
from hxdoc.design.describing import reader_of
from hxdoc.design.document import Design
from hxdoc.equipment.kinds import SCHEMAS
from tools import real_units, validation

DOCS = Path(__file__).parent.parent / "docs"
_NOTICE = "<!-- Written by `make docs`. Edit the source, not this page. -->"


def all_formulas() -> Iterator[tuple[str, Formula]]:
    for module in pkgutil.iter_modules(hxdoc.methods.__path__):
        for name, entry in vars(importlib.import_module(f"hxdoc.methods.{module.name}")).items():
            if isinstance(entry, Formula):
                yield f"{module.name}.{name}", entry


def formulas() -> Iterator[str]:
    yield "# Formulas\n"
    yield "Every formula that has a source, with the range that hxdoc checks, in SI. Definitions,"
    yield "balances and plain geometry are left out. [Methods](methods.md) says how far each source"
    yield "is confirmed."
    cited = [(name, formula) for name, formula in all_formulas() if formula.source]
    for source in sorted({f.source for _, f in cited if f.source}, key=lambda s: s.citation):
        yield f"\n## {source.key}\n\n{source.citation} {source.caveat}".rstrip()
        yield "\n| Name | Formula | Range |\n|---|---|---|"
        for name, formula in cited:
            if formula.source is source:
                ranges = "; ".join(_range(*entry) for entry in formula.valid.items())
                yield f"| {name.partition('.')[2].lower()} | `{formula.text}` | {ranges} |"


def _range(variable: str, ends: tuple[float | None, float | None]) -> str:
    low, high = (None if end is None else brief(end) for end in ends)
    return " ≤ ".join(part for part in (low, variable, high) if part)


def keys() -> Iterator[str]:
    yield "# Keys\n\nEvery key of a [design file](design-file.md).\n\n## Every kind"
    seen: dict[type[BaseModel], str] = {}
    yield from _tables(Design, "", "", seen)
    for kind, schema in SCHEMAS.items():
        yield f"\n## {kind}"
        yield from _tables(schema, "", kind, seen)


def _tables(
    model: type[BaseModel], path: str, kind: str, seen: dict[type[BaseModel], str]
) -> Iterator[str]:
    if model in seen:
        yield f"\n[{path}]: as {seen[model]}."
        return
    seen[model] = f"[{path}] of {kind}"
    inherited = Design.model_fields if model is not Design and not path else {}
    rows, nested = [], {}
    for name, field in model.model_fields.items():
        if name in inherited or name == "outcome":
            continue
        if table := table_of(field):
            place = f"{path.strip('[]')}.{name}".lstrip(".")
            place = {dict: f"{place}.NAME", list: f"[{place}]"}.get(
                get_origin(field.annotation), place
            )
            nested.setdefault(table, []).append(place)
        else:
            reader = reader_of(field)
            takes = reader.describe() + (" (a list)" if field.default == [] else "")
            default = "required" if field.is_required() else _default(field.default)
            rows.append(f"| `{name}` | {takes} | {default} | {field.description} |")
    if rows:
        yield f"\n### {f'[{path}]' if path else 'Top level'}\n"
        yield "| Key | Takes | Default | Meaning |\n|---|---|---|---|"
        yield from rows
    for table, (first, *others) in nested.items():
        yield from _tables(table, first, kind, seen)
        if others:
            yield f"\n{', '.join(f'[{other}]' for other in others)}: the same keys as [{first}]."


def _default(default: object) -> str:
    return "" if default in (None, "", []) else f"`{default}`"


def pages() -> dict[Path, str]:
    writers = {"formulas.md": formulas, "keys.md": keys, "validation.md": validation.page}
    return {DOCS / name: "\n".join([_NOTICE, *write(), ""]) for name, write in writers.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
    real_units.plot(DOCS / "parity.png")
