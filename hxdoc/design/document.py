"""The keys that a design file of any kind has."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from hxdoc.calc.catalog import languages
from hxdoc.design.fields import REQUIRED, Choice, Date, Table, Text, key
from hxdoc.design.image import Image, ImagePath
from hxdoc.design.own import MOST_STEPS, AuditTable, CheckTable, Claimed, OwnGiven, StepTable
from hxdoc.design.writing import MOST_CHAPTERS, ChapterTable, Markdown, References

SAME_IN_ALL_VARIANTS = ("format", "decimal_mark", "document", "audit", "chapter", "references")


class RevisionTable(Table):
    revision: Text = key("The revision's letter or number.", REQUIRED)
    date: Date | None = key("When it was issued.")
    description: Text = key("What changed.", "")
    by: Text = key("Who made the change.", "")


class DocumentTable(Table):
    title: Text | None = key("The title; without one, the kind of equipment.")
    number: Text | None = key("The document number, printed on every page.")
    revision: Text | None = key("The revision, printed on every page.")
    date: Date | None = key("The date of issue. Today's date is never filled in.")
    project: Text | None = key("The project that the document belongs to.")
    language: Annotated[str, Choice(*languages())] = key("The language of the report.", "en")
    units: Annotated[str, Choice("SI", "US")] = key("The units of the results.", "SI")
    paper: Annotated[str, Choice("A4", "Letter")] = key("The size of the text pages.", "A4")
    detail: Annotated[str, Choice("full", "brief")] = key(
        "`brief` leaves the working out of the PDF, which still carries the whole record.", "full"
    )
    logo: Annotated[Image, ImagePath()] | None = key("For the cover.")
    prepared_by: Text | None = key("The name in the first signature box.")
    checked_by: Text | None = key("The name in the second signature box.")
    approved_by: Text | None = key("The name in the third signature box.")
    purpose: Text | None = key("Why the calculation was made; opens the first chapter.")
    introduction: Markdown | None = key("Your own first chapter, or the name of its file.")
    assumptions: list[Text] = key("Your own assumptions, printed after hxdoc's.", [])
    revisions: list[RevisionTable] = key("The revision table of the cover.", [])


class Design(Table):
    """One variant of a design. Each kind adds its own tables."""

    format: Annotated[str, Choice("1")] = key("The version of the file format.", 1)
    kind: Text = key("The kind of equipment; a variant may have its own.", REQUIRED)
    decimal_mark: Annotated[str, Choice(".", ",")] | None = key(
        'Settles whether "1,500" and "1.500" mean one and a half or fifteen hundred.'
    )
    document: DocumentTable = key("The title block.", {})
    given: dict[str, OwnGiven] = key("Your own quantities, by name.", {})
    step: Annotated[list[StepTable], Field(max_length=MOST_STEPS)] = key("Your own steps.", [])
    check: list[CheckTable] = key("Your own checks.", [])
    claimed: dict[str, Claimed] = key("Somebody's values, by the name of the result.", {})
    audit: AuditTable = key("Whose the claims are, and how near they must come.", {})
    chapter: Annotated[list[ChapterTable], Field(max_length=MOST_CHAPTERS)] = key(
        "Your own chapters.", []
    )
    references: References = key("Your own sources, by the key that cites each.", {})

    _reference: "Design | None" = None
    _stated: frozenset[str] = frozenset()

    @property
    def reference(self) -> "Design | None":
        """The variant whose unit this one runs at other conditions."""
        return self._reference

    @property
    def stated(self) -> frozenset[str]:
        """The keys that an off-design variant itself sets or takes back."""
        return self._stated

    def run_at_off_design(self, reference: "Design", stated: frozenset[str]) -> None:
        self._reference, self._stated = reference, stated

    @classmethod
    def unit_of(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        """A variant's keys without those that only hold at its own operating point."""
        return dict(data)
