"""The design file that a search starts from, and the one that it writes."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from hxdoc.design import layers, source
from hxdoc.design.mistakes import suggest
from hxdoc.equipment.shell_and_tube.search_tables import Candidate
from hxdoc.errors import DesignError, Problem
from hxdoc.evaluation import read_design
from hxdoc.study import rewriting
from hxdoc.study.space import settings_of


def winner(
    text: str,
    best: Sequence[Candidate],
    tried: int,
    excluded: Mapping[str, int],
    sample: Sequence[Sequence[float]],
) -> str:
    """The user's file, with the best geometry and the search's outcome in it."""
    settings = {tuple(key.split(".")): value for key, value in settings_of(best[0]).items()}
    lines = ["", "# Written by `hxdoc search`, in coherent SI, for the report's chapter on it."]
    lines += ["[search.outcome]", f"tried = {tried}", "best = ["]
    lines += [f"  {_inline(each.model_dump(exclude_none=True))}," for each in best]
    points = [f"[{area:.4g}, {power:.4g}]," for area, power in sample]
    lines += ["]", "sample = [  # area and pumping power"]
    lines += ["  " + " ".join(points[n : n + 6]) for n in range(0, len(points), 6)]
    lines += [
        "]",
        "",
        "[search.outcome.excluded]",
        tomlkit.dumps(excluded),
    ]
    return rewriting.with_settings(text, settings).rstrip("\n") + "\n" + "\n".join(lines)


def _inline(entries: Mapping[str, Any]) -> str:
    table = tomlkit.inline_table()
    table.update(entries)
    return table.as_string()


def one_design(path: Path, overrides: Sequence[str], variant: str | None) -> str:
    """The file's text with one variant and the overrides worked in, and no earlier outcome."""
    text = source.decode(source.read_bytes(path), str(path))
    data = source.parse_toml(text, str(path))
    if str(data.get("kind")).lower() != "shell-and-tube":
        raise DesignError(
            Problem(
                "only a shell-and-tube design can be searched",
                "use `hxdoc sweep` for others",
                "kind",
                str(path),
            )
        )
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
    tubes = layers.merged(data, layer).get("tubes", {})
    if isinstance(tubes, dict) and not tubes.keys() & {"material", "conductivity"}:
        settings["tubes", "material"] = "carbon steel"
    try:
        return rewriting.with_settings(text, settings)
    except (TypeError, AttributeError, ValueError):
        read_design(path, overrides)  # a table is no table, which the reader says better
        raise DesignError(
            Problem("cannot be rewritten", "write each table as [table]", place=str(path))
        ) from None
