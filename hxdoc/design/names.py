"""File names and arguments, whose bytes need not be UTF-8."""

import re


def recovered(text: str) -> str:
    """With the UTF-8 decoded that Python left as bytes, as it does in an ASCII locale."""
    return re.sub(
        "[\udc80-\udcff]+",
        lambda run: run[0].encode(errors="surrogateescape").decode(errors="surrogateescape"),
        text,
    )


def legible(text: str) -> str:
    """With each byte that is no character written like %E9, so that a record can hold it."""
    return re.sub("[\ud800-\udfff]", lambda byte: f"%{ord(byte[0]) & 0xFF:02X}", recovered(text))
