"""Whether a report's pages show its record: by a rebuild where one can be identical, or by text."""

from pathlib import Path

from hxdoc.archive.appearance import appearance
from hxdoc.archive.findings import UNREADABLE, Finding
from hxdoc.archive.page_text import UnreadablePagesError, read_pages
from hxdoc.archive.reading import read_against
from hxdoc.calc.record import Record
from hxdoc.errors import HxdocError
from hxdoc.report.document import Report
from hxdoc.report.pdf import as_pdf
from hxdoc.report.toolchain import STOCK_TEMPLATES, toolchain
from hxdoc.review import stored
from hxdoc.review.checklist import parse_review
from hxdoc.review.stored import Attached

# A record that somebody else wrote can refer to what it does not hold.
_MALFORMED = (HxdocError, LookupError, StopIteration, ArithmeticError, *UNREADABLE)


def pages_finding(
    content: bytes, record: Record, attached: Attached, templates: Path | None, is_sound: bool
) -> Finding:
    """Only a record that `is_sound` is given to the typesetter."""
    theirs, ours = attached.toolchain, toolchain(templates)
    if not theirs:
        return Finding("pages", "fail", "the file has LOST its note of the software that set it")
    others = [
        f"{name} {theirs.get(name, '?')} (here {ours[name]})"
        for name in ours
        if theirs.get(name) != ours[name]
    ]
    if is_sound and not others:
        return _rebuilt(content, record, attached, templates)
    reason = f"they were set with {', '.join(others)}" if others else "the record is in doubt"
    return _read(content, record, theirs.get("templates") != STOCK_TEMPLATES, reason)


def _rebuilt(content: bytes, record: Record, attached: Attached, templates: Path | None) -> Finding:
    review = attached.files.get(stored.REVIEW_ATTACHMENT)
    since = attached.files.get(stored.SINCE_ATTACHMENT)
    try:
        report = Report(
            record,
            parse_review(review, stored.REVIEW_ATTACHMENT) if review else None,
            stored.parse_record(since, stored.SINCE_ATTACHMENT) if since else None,
            attached.referred(),
            templates,
            reprint=attached.is_reprint,
        )
        rebuilt = as_pdf(report, attached.files.get(attached.design or ""), attached.files)
        altered = appearance(rebuilt).difference(appearance(content))
    except _MALFORMED:
        return Finding("pages", "fail", "they CANNOT BE REBUILT from the attachments")
    if altered:
        answer = f"they DO NOT SHOW this record: a rebuild differs in {altered}"
        return Finding("pages", "fail", answer)
    return Finding("pages", "pass", "they show this record; a rebuild is identical")


def _read(content: bytes, record: Record, has_house_style: bool, reason: str) -> Finding:
    try:
        reading = read_against(read_pages(content), record)
    except (UnreadablePagesError, *_MALFORMED):
        return Finding("pages", "fail", "they CANNOT BE READ against the record")
    if reading.contradicted or (reading.missing and not has_house_style):
        faults = [*reading.contradicted, *reading.missing]
        return Finding("pages", "fail", "they DO NOT SHOW this record: their text differs", faults)
    if reading.missing:
        answer = "their house style hides some of the record; no text contradicts it"
        return Finding("pages", "unknown", answer, [*reading.missing, *reading.unread])
    if reading.unread:
        answer = "some of their text cannot be read; the rest agrees with the record"
        return Finding("pages", "unknown", answer, reading.unread)
    answer = "their text shows this record’s title block, verdict, inputs, steps and checks"
    return Finding("pages", "pass", answer, [f"read and not rebuilt, since {reason}"])
