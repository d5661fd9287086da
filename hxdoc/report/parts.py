"""What the templates print: chapters of paragraphs, lists, steps, tables and figures.

Text here is still the record's prose. Its links are resolved when the template is filled, by
which time every table and figure has its number.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias

from hxdoc.calc import record
from hxdoc.report.maths import Equation


@dataclass(frozen=True)
class Text:
    """Prose, with the variant in which its links are meant.

    The whole of it links to `target`, the name of a quantity, if one is given.
    """

    prose: str
    variant: str | None = None
    style: str = ""
    target: str | None = None
    type: ClassVar[str] = "text"


@dataclass(frozen=True)
class Items:
    items: list[Text]
    style: str = ""
    type: ClassVar[str] = "items"


@dataclass(frozen=True)
class Heading:
    title: str
    number: str = ""
    type: ClassVar[str] = "heading"


@dataclass(frozen=True)
class Row:
    cells: list[Text]
    anchor: str = ""


@dataclass(frozen=True)
class Table:
    """`columns` holds each column's style. Only the nomenclature has no `label`."""

    anchor: str
    label: str
    caption: Text
    columns: list[str]
    head: list[Text]
    rows: list[Row]
    type: ClassVar[str] = "table"


@dataclass(frozen=True)
class SymbolRows:
    """A few rows of the nomenclature, which the PDF sets as one piece."""

    anchor: str
    rows: list[Row]


@dataclass(frozen=True)
class Figure:
    anchor: str
    label: str
    caption: Text
    block: record.FigureBlock
    kind: str  # of the equipment, whose words it is drawn with
    may_float: bool = True
    type: ClassVar[str] = "figure"


@dataclass(frozen=True)
class Step:
    """It leads with the `name` of its quantity. The `remark` and the `origins` may be empty."""

    anchor: str
    number: str
    name: Text
    remark: Text
    origins: Text
    equation: Equation
    ranges: Text | None
    type: ClassVar[str] = "step"

    @property
    def text(self) -> Text:
        """All its words as one, for house styles that were written for version 0.1.0."""
        words = (each.prose for each in (self.name, self.remark, self.origins) if each.prose)
        return Text(" ".join(words), self.name.variant)


@dataclass(frozen=True)
class Datasheet:
    anchor: str
    title: str
    sections: list[tuple[str, list[list[Text]]]]
    remarks: list[Text]
    type: ClassVar[str] = "datasheet"


@dataclass(frozen=True)
class DrawingSheet:
    """It is drawn only when needed, since the layout of the pages can start without it."""

    anchor: str
    title: str
    drawing: Callable[[], str] | str
    variant: str = ""
    type: ClassVar[str] = "sheet"

    @property
    def svg(self) -> str:
        return self.drawing if isinstance(self.drawing, str) else self.drawing()


Part: TypeAlias = Text | Items | Heading | Table | Figure | Step | Datasheet | DrawingSheet

_PARTS_AFTER_A_FLOAT = 8


@dataclass
class Chapter:
    anchor: str
    title: str
    number: str = ""
    parts: list[Part] = field(default_factory=list)

    @property
    def floating(self) -> list[str]:
        """The anchors of the figures that may move on, so that text fills their page.

        One near the chapter's end would float into the next, or past a figure that stays.
        """
        anchors, room = [], 0
        for part in reversed(self.parts):
            if isinstance(part, Figure) and part.may_float and room >= _PARTS_AFTER_A_FLOAT:
                anchors.append(part.anchor)
            elif isinstance(part, Figure):
                room = -_PARTS_AFTER_A_FLOAT
            room += 1
        return anchors

    @property
    def lets_figures_float(self) -> bool:
        """House styles that were written for version 0.1.0 ask this."""
        return len(self.floating) == sum(isinstance(each, Figure) for each in self.parts)
