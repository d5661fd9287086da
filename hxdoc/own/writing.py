"""The chapters that the user writes."""

from collections.abc import Mapping

from hxdoc.calc import record
from hxdoc.calc.trace import Trace
from hxdoc.design.reader import DesignFile


def written_chapters(file: DesignFile, traces: Mapping[str, Trace]) -> list[record.Chapter]:
    """Each with its `place`. The outline gives them their numbers."""
    return []
