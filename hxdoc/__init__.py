"""Heat exchanger calculation reports that can be checked line by line.

docs/python.md describes the names exported here. Everything else is private.
"""

import importlib
from typing import TYPE_CHECKING

from hxdoc.errors import DesignError, FormulaError, HxdocError

if TYPE_CHECKING:
    from hxdoc.api.designs import Design, from_dict, load
    from hxdoc.api.results import Check, Results, Step, Variant
    from hxdoc.api.sheets import Calculation, Formula

__version__ = "0.2.0"
__all__ = [
    "Calculation",
    "Check",
    "Design",
    "DesignError",
    "Formula",
    "FormulaError",
    "HxdocError",
    "Results",
    "Step",
    "Variant",
    "from_dict",
    "load",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Imported on first use, so that the command line starts quickly.
        if name in __all__:
            for part in ("results", "designs", "sheets"):
                if found := getattr(importlib.import_module(f"hxdoc.api.{part}"), name, None):
                    return found
        raise AttributeError(f"module 'hxdoc' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
