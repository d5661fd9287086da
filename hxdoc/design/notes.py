"""Tells the user of something that hxdoc has taken otherwise than it may have been meant."""

import logging
from functools import lru_cache


@lru_cache  # a design is read again for each variant and each point of a sweep
def note_once(note: str) -> None:
    """Logs the note, the first time that it comes."""
    logging.getLogger("hxdoc").warning(f"note: {note}")
