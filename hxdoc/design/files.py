"""The files that a design refers to. Each is read once, and kept for the report to carry."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from hxdoc.design.mistakes import mistake

LARGEST_REFERRED = 20 * 2**20
MOST_REFERRED = 100
LONGEST_CHAIN = 8
MOST_OPENED = 500


@dataclass(frozen=True)
class Files:
    """Reads from `folder`, or with no folder from what is `stored` in a report.

    `chain` holds the designs through which the current one was reached.
    """

    folder: Path | None = None
    stored: Mapping[str, bytes] = field(default_factory=dict)
    allow_outside: bool = False
    read_so_far: dict[str, bytes] = field(default_factory=dict)
    asked_for: set[str] = field(default_factory=set)
    opened: list[str] = field(default_factory=list)
    chain: tuple[str, ...] = ()

    def name_of(self, typed: str) -> str:
        """The path from the first design's folder, with forward slashes."""
        here = posixpath.dirname(self.chain[-1]) if self.chain else ""
        return posixpath.normpath(posixpath.join(here, typed.replace("\\", "/")))

    def read(self, typed: str) -> bytes:
        name = self.name_of(typed)
        self.asked_for.add(name)
        if name not in self.read_so_far:
            if len(self.read_so_far) >= MOST_REFERRED:
                raise mistake(f"the design refers to more than {MOST_REFERRED} files", "split it")
            self.read_so_far[name] = self._fetch(name, typed)
        return self.read_so_far[name]

    def within(self, typed: str) -> "Files":
        """The files as the design `typed` sees them."""
        name = self.name_of(typed)
        if name in self.chain:
            raise mistake(f'"{typed}" refers back to itself', "break the circle")
        if len(self.chain) >= LONGEST_CHAIN:
            raise mistake(
                f"more than {LONGEST_CHAIN} designs refer to each other", "shorten the chain"
            )
        self.opened.append(name)
        if len(self.opened) > MOST_OPENED:
            raise mistake(f"other designs are used more than {MOST_OPENED} times", "use fewer")
        return replace(self, chain=(*self.chain, name))

    def _fetch(self, name: str, typed: str) -> bytes:
        if self.folder is None:
            if name not in self.stored:
                raise mistake(f'"{typed}" is not attached', "build from the design file instead")
            return self.stored[name]
        try:
            path = (self.folder / name).resolve()
            is_inside = path.is_relative_to(self.folder.resolve()) and not is_outside(name)
            if not (is_inside or self.allow_outside):
                raise mistake(
                    f'"{typed}" is outside the design’s folder',
                    "copy it there, or pass --allow-outside if you trust the design",
                )
            if path.exists() and not path.is_file():
                raise mistake(f'"{typed}" is not a file', "check the path")
            with path.open("rb") as file:
                content = file.read(LARGEST_REFERRED + 1)
        except UnicodeEncodeError:
            cause = f'"{typed}" is not a file name in this system’s encoding'
            raise mistake(cause, "set PYTHONUTF8=1, or rename the file") from None
        except (OSError, RuntimeError) as error:
            cause = f'"{typed}" cannot be read: {getattr(error, "strerror", error)}'
            raise mistake(cause, "give its path from the design’s folder") from None
        if len(content) > LARGEST_REFERRED:
            raise mistake(
                f'"{typed}" is larger than {LARGEST_REFERRED >> 20} MB', "use a smaller file"
            )
        return content


def is_outside(name: str) -> bool:
    """Whether a path is absolute, or leads upwards anywhere."""
    parts = name.replace("\\", "/").split("/")
    return ".." in parts or not parts[0] or ":" in parts[0]
