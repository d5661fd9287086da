"""Keeps costly bytes between runs. A cache that is damaged or read-only costs nothing but time."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import platformdirs

from hxdoc.storage import draft


def remembered(name: str, key: bytes, make: Callable[[], bytes]) -> bytes:
    """What `make` returns. `key` must hold everything that this depends on."""
    if (content := recalled(name, key)) is None:
        keep(name, key, content := make())
    return content


def recalled(name: str, key: bytes) -> bytes | None:
    """What was kept under this name with the same key, if it is still whole."""
    with suppress(OSError):
        seal, _, content = _path(name).read_bytes().partition(b"\n")
        if seal == _seal(key, content):
            return content
    return None


def keep(name: str, key: bytes, content: bytes) -> None:
    """In place of whatever had this name."""
    if (path := _path(name)).is_absolute():  # which it is not for a user without a home
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft(path.parent, _seal(key, content) + b"\n" + content) as finished:
                finished.replace(path)


def _path(name: str) -> Path:
    return platformdirs.user_cache_path("hxdoc", appauthor=False) / name


def _seal(key: bytes, content: bytes) -> bytes:
    return hashlib.sha256(hashlib.sha256(key).digest() + content).hexdigest().encode()
