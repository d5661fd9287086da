"""The designs that ship with hxdoc."""

import difflib
import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from hxdoc.errors import RefusedError
from hxdoc.resources import DESIGNS

TO_BEGIN_WITH = ("water-cooler", "district-heating-plate", "oil-cooler")


class Example(NamedTuple):
    """`summary` is the first line of its opening comment."""

    name: str
    kind: str
    title: str
    summary: str
    is_first: bool


def paths() -> dict[str, Path]:
    """By name, in alphabetical order."""
    return {path.stem: path for path in sorted(DESIGNS.glob("*.toml"), key=lambda path: path.stem)}


def described() -> list[Example]:
    """Those to begin with come first."""
    found = []
    for name in dict.fromkeys([*TO_BEGIN_WITH, *paths()]):
        data = tomllib.loads(text := (DESIGNS / f"{name}.toml").read_text(encoding="utf-8"))
        kind = data.get("kind", "several kinds")
        summary = text.splitlines()[0].lstrip("# ")
        found.append(Example(name, kind, data["document"]["title"], summary, name in TO_BEGIN_WITH))
    return found


def copy(name: str, target: Path | None) -> Path:
    """To a new file, with the designs that it refers to beside it. Returns that file."""
    examples = paths()
    name = name.removesuffix(".toml")
    if name not in examples:
        nearest = difflib.get_close_matches(name, examples, n=1)
        fix = f"did you mean {nearest[0]}?" if nearest else "`hxdoc new` lists them"
        raise RefusedError(f'there is no example "{name}"', fix)
    target = target or Path()
    if target.is_dir():
        target = target / examples[name].name
    try:
        with target.open("xb") as file:
            file.write(examples[name].read_bytes())
    except OSError as error:
        fix = f"name another file, as in hxdoc new {name} my-design.toml"
        raise RefusedError(f"cannot create {target}: {error.strerror}", fix) from None
    for used in re.findall(r'(?m)^design = "(.+)"', examples[name].read_text(encoding="utf-8")):
        if not target.with_name(used).exists():
            copy(used, target.with_name(used))
    return target
