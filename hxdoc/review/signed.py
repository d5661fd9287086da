"""Keeps a signed report from being overwritten."""

from collections.abc import Iterable
from pathlib import Path

from hxdoc.errors import RefusedError
from hxdoc.review.stored import read_file


def is_signed(content: bytes) -> bool:
    """A signature's dictionary is never compressed, so even a damaged one shows."""
    return b"/ByteRange" in content


def refuse_to_replace_signed(paths: Iterable[Path]) -> None:
    for path in paths:
        if path.suffix == ".pdf" and path.is_file() and is_signed(read_file(path)):
            fix = "move it away, or build the new revision into another folder with -o"
            raise RefusedError(f"{path} is signed, and is never overwritten", fix)
