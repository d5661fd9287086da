"""The unit in which a figure shows a measure."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from hxdoc.calc.catalog import Catalog
from hxdoc.calc.measures import Measure


@dataclass(frozen=True)
class Scale:
    catalog: Catalog
    unit: str
    convert: Callable[[Any], Any] = lambda magnitude: magnitude

    def __call__(self, magnitude: Any) -> Any:
        return self.convert(magnitude)

    def label(self, key: str) -> str:
        return self.catalog.text(f"figure.{key}", unit=self.unit)


def scale(measure: Measure, catalog: Catalog) -> Scale:
    """Converts from SI to the report's unit, and words an axis with it."""
    measure = catalog.shown(measure)
    return Scale(catalog, measure.display_unit, measure.displayed)
