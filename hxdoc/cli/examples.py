"""The designs that ship with hxdoc."""

import difflib
import re
from pathlib import Path

from hxdoc.cli.code_page import for_console
from hxdoc.errors import HxdocError
from hxdoc.resources import DESIGNS


def _examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(DESIGNS.glob("*.toml"), key=lambda path: path.stem)}


def listing() -> str:
    """Each example with the first line of its opening comment."""
    examples = _examples()
    width = max(map(len, examples))
    lines = (
        f"{name:<{width}}  {path.read_text(encoding='utf-8').splitlines()[0].lstrip('# ')}"
        for name, path in examples.items()
    )
    return for_console("\n".join(lines))


def copy(name: str, target: Path | None) -> str:
    examples = _examples()
    name = name.removesuffix(".toml")
    if name not in examples:
        nearest = difflib.get_close_matches(name, examples, n=1)
        fix = f"did you mean {nearest[0]}?" if nearest else "`hxdoc new` lists them"
        raise HxdocError(f'there is no example "{name}"\n  Fix: {fix}')
    target = target or Path()
    if target.is_dir():
        target = target / examples[name].name
    try:
        with target.open("xb") as file:
            file.write(examples[name].read_bytes())
    except OSError as error:
        raise HxdocError(
            f"cannot create {target}: {error.strerror}\n"
            f"  Fix: name another file, as in hxdoc new {name} my-design.toml"
        ) from None
    for used in re.findall(r'(?m)^design = "(.+)"', examples[name].read_text(encoding="utf-8")):
        if not target.with_name(used).exists():
            copy(used, target.with_name(used))
    return for_console(f"Wrote {target}. Edit it, then run: hxdoc build {target}")
