"""What may be appended to a signed report, judged update by update on pyHanko's reading."""

# pyHanko's rules have no type annotations.
# mypy: allow-untyped-calls

import dataclasses
import re
from collections.abc import Iterator, Sequence
from typing import Any

from pyhanko.pdf_utils.reader import HistoricalResolver, PdfFileReader, RawPdfPath
from pyhanko.sign import diff_analysis as diff
from pyhanko.sign.diff_analysis.rules import file_structure_rules as structure
from pyhanko.sign.diff_analysis.rules.form_field_rules import is_field_visible
from pyhanko.sign.diff_analysis.rules_api import Context
from pyhanko.sign.validation import SignatureCoverageLevel

from hxdoc.archive import validation_data
from hxdoc.review.signed import syntax_spans

_FOR_ARCHIVES = diff.ModificationLevel.LTA_UPDATES  # which a locked document still takes
_OBJECT = re.compile(rb"(?<![A-Za-z/])obj")


class _ValidationDataRule(diff.WhitelistRule):
    """pyHanko's own rule refuses fresh data for a signature that has some, and takes any stream."""

    def apply(
        self, old: HistoricalResolver, new: HistoricalResolver
    ) -> Iterator[diff.ReferenceUpdate]:
        written = new.explicit_refs_in_revision()
        # An older object may be rewritten only if nothing but the store uses it.
        for part in validation_data.parts(old):
            if part.reference in written:
                place = Context.from_absolute(old, RawPdfPath(*part.path))
                yield diff.ReferenceUpdate(part.reference, context_checked=place)
        for part in validation_data.parts(new):
            if part.reference in written:
                part.parsed()
                if old.is_ref_unassignable(part.reference):
                    yield diff.ReferenceUpdate(part.reference)


class _TimestampFieldRule(diff.SigFieldCreationRule):
    """pyHanko's own rule takes any new signature field, whose appearance could cover a page."""

    def apply(
        self, context: diff.FieldComparisonContext
    ) -> Iterator[tuple[diff.ModificationLevel, diff.FormUpdate]]:
        for name, spec in context.field_specs.items():
            field: Any = spec.new_field or {}
            is_timestamp = "/V" in field and field["/V"].get("/Type") == "/DocTimeStamp"
            if is_timestamp and is_field_visible(field):
                raise diff.SuspiciousModification(f"the timestamp {name} is visible")
            if spec.old_field is None and not is_timestamp:
                raise diff.SuspiciousModification(f"the new field {name} is no timestamp")
        # Some programs give the unseen field a blank appearance, which pyHanko counts as filling.
        for _, update in super().apply(context):
            yield (
                _FOR_ARCHIVES,
                dataclasses.replace(update, valid_when_locked=True, valid_when_certifying=True),
            )


def _policy(*, allows_unused_objects: bool) -> diff.StandardDiffPolicy:
    rules = [
        diff.DocInfoRule(),
        diff.MetadataUpdateRule(),
        structure.XrefStreamRule(),
        structure.ObjectStreamRule(),
        _ValidationDataRule(),
    ]
    return diff.StandardDiffPolicy(
        [
            structure.CatalogModificationRule(),
            *(each.as_qualified(_FOR_ARCHIVES) for each in rules),
        ],
        diff.FormUpdatingRule([_TimestampFieldRule(), diff.SigFieldModificationRule()]),
        ignore_orphaned_objects=allows_unused_objects,
    )


def is_timestamp(embedded: Any) -> bool:
    """Whether one of pyHanko's embedded signatures is a document timestamp."""
    return bool(embedded.sig_object_type == "/DocTimeStamp")


def ends_an_update(embedded: Any) -> bool:
    """Whether it covers all of the file as it then was."""
    return bool(embedded.evaluate_signature_coverage() >= SignatureCoverageLevel.ENTIRE_REVISION)


def only_proof_follows(embedded: Any, among: Sequence[Any], content: bytes) -> bool:
    """Whether all that follows it is signatures, document timestamps and validation data."""
    if embedded.evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE:
        return True
    reader = embedded.reader
    if not (ends_an_update(embedded) and _ends_cleanly(reader, among[-1], content)):
        return False
    by_people = {each.signed_revision for each in among if not is_timestamp(each)}
    by_services = {each.signed_revision for each in among if is_timestamp(each)}
    old, lock = reader.get_historical_resolver(embedded.signed_revision), embedded.docmdp_level
    for revision in range(embedded.signed_revision + 1, reader.xrefs.total_revisions):
        new = reader.get_historical_resolver(revision)
        is_signed = revision in by_services or revision <= max(by_people, default=0)
        if not (is_signed or "/DSS" in new.root):
            return False
        if revision not in by_people and _has_unlisted_objects(reader, revision, content):
            return False
        policy = _policy(allows_unused_objects=revision in by_people)
        try:
            level = policy.apply(old, new, embedded.fieldmdp, lock).modification_level
        except diff.SuspiciousModification:
            return False
        if lock is not None and level.value > lock.value:
            return False
    return True


def _has_unlisted_objects(reader: PdfFileReader, revision: int, content: bytes) -> bool:
    """No rule sees an object that the update's table omits, but a viewer's repair would use it."""
    before, table = (reader.xrefs.get_xref_container_info(n) for n in (revision - 1, revision))
    update = content[before.end_location : table.end_location]
    listed = {
        reference
        for reference in reader.xrefs.explicit_refs_in_revision(revision)
        if isinstance(reader.xrefs.get_historical_ref(reference, revision), int)  # not packed
    }
    if table.stream_ref:
        listed.add(table.stream_ref)
    return sum(len(_OBJECT.findall(update, *span)) for span in syntax_spans(update)) > len(listed)


def _ends_cleanly(reader: PdfFileReader, last: Any, content: bytes) -> bool:
    """Parsers pass over whatever follows the last update, so no rule would see it."""
    revision = reader.xrefs.total_revisions - 1
    if last.signed_revision == revision:
        return bool(last.evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE)
    table_end = reader.xrefs.get_xref_container_info(revision).end_location
    ending = content[table_end:].partition(b"startxref")[2]
    return bool(re.fullmatch(rb"\s+\d+\s+%%EOF\r?\n?", ending))
