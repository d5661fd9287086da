"""Imported once by the process that all lanes are forked from, so that each starts warm."""

import gc

from hxdoc.design import examples
from hxdoc.workbench import preview

gc.set_threshold(200_000, 50, 50)  # a report makes millions of objects, and keeps most
_first = examples.paths()[examples.TO_BEGIN_WITH[0]]
preview.pictures(preview.Job(_first, _first.read_text(encoding="utf-8"), None))
gc.freeze()
