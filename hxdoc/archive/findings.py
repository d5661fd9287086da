"""One answer of `hxdoc verify`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import pikepdf

# What reading a damaged PDF can raise.
UNREADABLE = (pikepdf.PdfError, RuntimeError, ValueError, TypeError, KeyError, AttributeError)


@dataclass(frozen=True)
class Finding:
    """The answer to one question. An "unknown" one could not be given, and fails nothing."""

    question: str
    status: Literal["pass", "fail", "unknown"]
    answer: str
    details: Sequence[str] = ()
