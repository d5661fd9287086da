"""Keeps costly bytes between runs. A cache that is damaged or read-only costs nothing but time."""

import hashlib
from collections.abc import Callable
from contextlib import suppress

import platformdirs

from hxdoc.storage import draft


def remembered(name: str, key: bytes, make: Callable[[], bytes]) -> bytes:
    """What `make` returns. `key` must hold everything that this depends on."""
    path = platformdirs.user_cache_path("hxdoc", appauthor=False) / name
    with suppress(OSError):
        seal, _, content = path.read_bytes().partition(b"\n")
        if seal == _seal(key, content):
            return content
    content = make()
    if path.is_absolute():  # which it is not for a user without a home
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft(path.parent, _seal(key, content) + b"\n" + content) as finished:
                finished.replace(path)
    return content


def _seal(key: bytes, content: bytes) -> bytes:
    return hashlib.sha256(hashlib.sha256(key).digest() + content).hexdigest().encode()
