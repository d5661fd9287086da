"""The design file that a search starts from, and the one that it writes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from hxdoc.design import layers, source
from hxdoc.design.mistakes import suggest
from hxdoc.equipment.kinds import KINDS, SCHEMAS
from hxdoc.errors import DesignError, Problem
from hxdoc.evaluation import read_design
from hxdoc.rating.search_space import Space
from hxdoc.rating.search_tables import RESULTS, Candidate
from hxdoc.study import rewriting


def winner(
    text: str,
    geometry: Mapping[str, Any],
    best: Sequence[Candidate],
    tried: int,
    excluded: Mapping[str, int],
    sample: Sequence[Sequence[float]],
) -> str:
    """The user's file, with the best geometry and the search's outcome in it."""
    settings = {tuple(key.split(".")): value for key, value in geometry.items()}
    lines = ["", "# Written by `hxdoc search`, in coherent SI, for the report's chapter on it."]
    lines += ["[search.outcome]", f"tried = {tried}", "best = ["]
    lines += [f"  {_inline(each)}," for each in best]
    points = [f"[{area:.4g}, {power:.4g}]," for area, power in sample]
    lines += ["]", "sample = [  # area and power"]
    lines += ["  " + " ".join(points[n : n + 6]) for n in range(0, len(points), 6)]
    lines += [
        "]",
        "",
        "[search.outcome.excluded]",
        tomlkit.dumps(excluded),
    ]
    return rewriting.with_settings(text, settings).rstrip("\n") + "\n" + "\n".join(lines)


def _inline(candidate: Candidate) -> str:
    entries = candidate.model_dump(exclude_defaults=True)
    table = tomlkit.inline_table()
    table.update(sorted(entries.items(), key=lambda entry: entry[0] in RESULTS))
    return table.as_string()


def space_of(data: Mapping[str, Any], path: Path) -> type[Space]:
    """The candidates' class for the kind of this design as typed."""
    kind = str(data.get("kind")).lower()
    if kind not in KINDS or "search" not in SCHEMAS[kind].model_fields:
        *others, last = (name for name, each in SCHEMAS.items() if "search" in each.model_fields)
        cause = f"only a {', '.join(others)} or {last} design can be searched"
        raise DesignError(Problem(cause, "use `hxdoc sweep` for others", "kind", str(path)))
    space: type[Space] = KINDS[kind].module("search_space").Space
    return space


def one_design(
    path: Path, overrides: Sequence[str], variant: str | None, content: bytes | None = None
) -> str:
    """The file's text with one variant and the overrides worked in, and no earlier outcome."""
    text = source.decode(source.read_bytes(path) if content is None else content, str(path))
    data = source.parse_toml(text, str(path))
    tables = data.get("variants")
    variants = {
        name: each
        for name, each in (tables.items() if isinstance(tables, dict) else ())
        if isinstance(each, dict) and "off_design" not in each
    }
    if variant and variant not in variants:
        raise DesignError(
            Problem(
                f'there is no variant "{variant}"',
                suggest(variant, variants) if variants else "leave it out",
                place="--variant",
            )
        )
    layer = layers.merged(
        variants.get(variant or next(iter(variants), ""), {}),
        *(layers.read_override(each)[1] for each in overrides),
    )
    settings = {
        key: value
        for key, value in rewriting.leaves(layer)
        if key[0] not in ("claimed", "variants")
    }
    settings |= dict.fromkeys(
        [("variants",), ("claimed",), ("audit",), ("search", "outcome")], layers.LEFT_OUT
    )
    merged = layers.merged(data, layer)
    settings |= space_of(merged, path).defaults(merged)
    try:
        return rewriting.with_settings(text, settings)
    except (TypeError, AttributeError, ValueError):
        read_design(path, overrides, content)  # a table is no table, which the reader says better
        raise DesignError(
            Problem("cannot be rewritten", "write each table as [table]", place=str(path))
        ) from None
