"""What a reprint is set from: a stored record, alone or with all that its PDF carries."""

import datetime
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hxdoc.calc.record import Record, step_names
from hxdoc.design.image import media_type
from hxdoc.review import stored
from hxdoc.review.checklist import Review, parse_review
from hxdoc.review.stored import (
    RECORD_ATTACHMENT,
    REVIEW_ATTACHMENT,
    SINCE_ATTACHMENT,
    Attached,
    NotAReportError,
)

_CHAPTER = "[0-9]+|[A-Z]+"


class Original(NamedTuple):
    """`as_stored` has the bytes of the record, the review and the earlier record, by attachment."""

    record: Record
    review: Review | None
    since: Record | None
    design: bytes | None
    files: dict[str, bytes]
    as_stored: dict[str, bytes]


def read_original(path: Path) -> Original:
    """Raises `NotAReportError` if the file is damaged, or its parts do not belong together."""
    content = stored.read_file(path)
    if stored.is_pdf(content):
        attached = stored.attachments_of(content, path)
    elif stored.is_json(content):
        attached = Attached({RECORD_ATTACHMENT: content}, None, {})
    else:
        fix = "give the PDF or the JSON file of a report; `hxdoc build` takes a design file"
        raise NotAReportError(path, "is neither a record nor a PDF report", fix)
    names = (RECORD_ATTACHMENT, REVIEW_ATTACHMENT, SINCE_ATTACHMENT)
    parts = {name: attached.files[name] for name in names if name in attached.files}
    review, since = parts.get(REVIEW_ATTACHMENT), parts.get(SINCE_ATTACHMENT)
    original = Original(
        stored.parse_record(attached.record, path),
        None if review is None else parse_review(review, f"{path}, {REVIEW_ATTACHMENT}"),
        None if since is None else stored.parse_record(since, f"{path}, {SINCE_ATTACHMENT}"),
        attached.files.get(attached.design or ""),
        attached.referred(),
        parts,
    )
    for fault in (*_attachment_faults(original), *_numbering_faults(original.record)):
        raise NotAReportError(path, fault)
    return original


def _attachment_faults(original: Original) -> Iterator[str]:
    named, design = original.record.design, original.design
    if design is not None and hashlib.sha256(design).hexdigest() != named.sha256:
        yield "its attached design is not the one that its record names"
    for name, content in original.files.items():
        if hashlib.sha256(content).hexdigest() != named.files.get(name):
            yield f"its attached file {name} is not one that its record names"
        elif name == original.record.document.logo and not media_type(content):
            yield f"its logo {name} is not a picture that hxdoc can place"


def _numbering_faults(record: Record) -> Iterator[str]:
    """What the pages would print wrongly, or leave out, without an error of their own."""
    numbers = [chapter.number for chapter in record.chapters]
    if len(set(numbers)) < len(numbers) or not all(re.fullmatch(_CHAPTER, n) for n in numbers):
        yield "its record's chapters are not numbered in order"
    printed = {
        (chapter.number, name)
        for chapter in record.chapters
        for section in chapter.sections
        for block in section.blocks
        for name in step_names(block)
    }
    for step in (step for variant in record.variants for step in variant.steps):
        number = re.fullmatch(rf"({_CHAPTER})\.[0-9]+", step.number)
        if not number or (number[1], step.name) not in printed:
            yield f"its record's step {step.name} stands in no chapter"
    for date in (record.document.date, *(each.date for each in record.document.revisions)):
        if date is not None and not _is_date(date):
            yield f'its record has "{date}" for a date'


def _is_date(text: str) -> bool:
    try:
        return datetime.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False
