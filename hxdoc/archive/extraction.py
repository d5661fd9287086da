"""Gives back the design that a report carries."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from hxdoc.design.files import is_outside
from hxdoc.errors import RefusedError
from hxdoc.review import stored
from hxdoc.storage import write_together


class Extracted(NamedTuple):
    """`moved` names the files that lay outside the design's folder, and now lie inside."""

    written: list[Path]
    overrides: list[str]
    moved: dict[str, Path]


def extract(path: Path, folder: Path) -> Extracted:
    """Writes the design and its files into `folder`, and replaces nothing that differs."""
    attached = stored.attachments_of(stored.read_file(path), path)
    origin = stored.parse_record(attached.record, path).design
    wanted = {origin.file: (attached.files.get(attached.design or ""), origin.sha256)}
    wanted |= {
        name: (attached.referred().get(name), digest) for name, digest in origin.files.items()
    }
    files: dict[Path, bytes] = {}
    moved = {}
    for name, (content, digest) in wanted.items():
        if content is None or hashlib.sha256(content).hexdigest() != digest:
            raise RefusedError(
                f"{path}: {name} is not the file that the record names", "see `hxdoc verify`"
            )
        target = folder.joinpath(*_safe_parts(name))
        if target != folder / name:
            moved[name] = target
        if not target.resolve().is_relative_to(folder.resolve()):
            raise RefusedError(f"{target} leads out of {folder}", "choose an empty folder with -o")
        if files.setdefault(target, content) != content or (
            target.exists() and stored.read_file(target) != content
        ):
            raise RefusedError(
                f"{target} exists, with other content", "choose an empty folder with -o"
            )
    write_together(files)
    return Extracted(list(files), origin.overrides, moved)


def _safe_parts(name: str) -> list[str]:
    """Nothing hidden is written either: a report must not plant .git/hooks or .bashrc."""
    parts = [part for part in re.split(r"[/\\]", name) if part.strip(".")] or ["unnamed"]
    safe = [re.sub(r'^\.|[\x00-\x1f<>:"|?*]', "_", part) for part in parts]
    return ["outside", *safe] if is_outside(name) else safe
