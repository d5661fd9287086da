"""The one folder that the workbench may read and write."""

import hashlib
import re
import threading
from pathlib import Path
from typing import NamedTuple

from hxdoc.design import source
from hxdoc.design.files import Files
from hxdoc.design.mistakes import mistake
from hxdoc.errors import RefusedError
from hxdoc.storage import write_together

_DESIGN_NAME = re.compile(r'(?!\.)[^/\\:*?"<>|]{1,100}\.toml', re.IGNORECASE)
_KEY_ENDINGS = (".p12", ".pfx", ".pem", ".key")


class Stored(NamedTuple):
    """`version` tells one content of the file from another."""

    text: str
    version: str


class ChangedOnDiskError(RefusedError):
    """The file is no longer the one that an edit started from."""


class ReferredFiles(Files):
    """What a design may refer to from the workbench: no hidden file, and no signing key."""

    def read(self, typed: str) -> bytes:
        name = self.name_of(typed)
        if _is_private(name) or _is_private(self._linked_name(name)):
            cause = f'"{typed}" is hidden or may be a signing key, and the workbench reads neither'
            raise mistake(cause, "name another file")
        return super().read(typed)

    def _linked_name(self, name: str) -> str:
        """The name of the file that it leads to, once links are followed."""
        if self.folder is None:
            return name
        try:
            return (self.folder / name).resolve().relative_to(self.folder.resolve()).as_posix()
        except (OSError, RuntimeError, ValueError):
            return name  # it is outside or unreadable, which reading it reports


def _is_private(name: str) -> bool:
    is_hidden = any(re.match(r"\.[^.]", part) for part in name.split("/"))
    return is_hidden or name.lower().endswith(_KEY_ENDINGS)


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self._saving = threading.Lock()

    def designs(self) -> list[str]:
        """The names of its design files."""
        names = (each.name for each in self.path.iterdir() if each.is_file())
        return sorted((name for name in names if self._is_ours(name)), key=str.casefold)

    def _is_ours(self, name: str) -> bool:
        if not (_DESIGN_NAME.fullmatch(name) and name.isprintable()):
            return False
        return (self.path / name).resolve().parent == self.path

    def design(self, name: str) -> Path:
        """Refuses any name but that of a design file directly in the folder."""
        if not self._is_ours(name):
            fix = 'use a short name that ends in .toml, without / \\ : * ? " < > or |'
            raise RefusedError(f'"{name}" is not the name of a design in this folder', fix)
        return self.path / name

    def version(self, name: str) -> str | None:
        """None if there is no such file."""
        path = self.design(name)
        return _version(source.read_bytes(path)) if path.exists() else None

    def read(self, name: str) -> Stored:
        """In whatever encoding it has."""
        content = source.read_bytes(self.design(name))
        return Stored(source.decode(content, name), _version(content))

    def save(self, name: str, text: str, replacing: str | None) -> str:
        """Writes all of it or nothing, if the file still has that version. Returns the new one."""
        path = self.design(name)
        with self._saving:
            before = source.read_bytes(path) if path.exists() else None
            if before is not None and replacing is None:
                raise ChangedOnDiskError(f"{name} exists already", "choose another name")
            if before is not None and _version(before) != replacing:
                cause = f"{name} was changed on disk after you opened it"
                raise ChangedOnDiskError(cause, "choose which of the two to keep")
            line_end = "\r\n" if before and b"\r\n" in before else "\n"
            content = text.replace("\n", line_end).encode()
            write_together({path.resolve(): content})
        return _version(content)


def _version(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
