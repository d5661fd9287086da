"""Completes WeasyPrint's pages: places the equations and figures, and attaches the proof."""

import io
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import pikepdf

from hxdoc.report import templating
from hxdoc.report.document import Report
from hxdoc.report.layout import Spot
from hxdoc.report.rasters import stop_interpolation
from hxdoc.report.reprint_mark import mark_pages
from hxdoc.report.signature_fields import PRINTED, add_signature_fields
from hxdoc.report.svg_logo import SvgLogo
from hxdoc.report.typeset import LINK_SCHEME
from hxdoc.review.stored import (
    RECORD_ATTACHMENT,
    REFERRED_FOLDER,
    REVIEW_ATTACHMENT,
    SINCE_ATTACHMENT,
)

_MEDIA_TYPES = {"toml": "application/toml", "csv": "text/csv", "png": "image/png"}
_MEDIA_TYPES |= {"jpg": "image/jpeg", "jpeg": "image/jpeg", "svg": "image/svg+xml"}
_UNDATED = "1970-01-01"


class Attachment(NamedTuple):
    name: str
    content: bytes
    media_type: str
    relationship: str


class _Link(NamedTuple):
    corners: list[float]
    anchor: str  # as a string of PDF syntax


class _Insert(NamedTuple):
    form: pikepdf.Object
    box: pikepdf.Rectangle
    links: list[_Link]


class Inserts:
    """The pages of `documents`, ready to be drawn in the boxes that `anchors` name in order."""

    def __init__(self, anchors: Sequence[str], documents: Iterable[bytes]) -> None:
        self._files: list[pikepdf.Pdf] = []  # a page lives only as long as its file
        self.by_anchor: dict[str, _Insert] = {}
        self.add(anchors, documents)

    def add(self, anchors: Sequence[str], documents: Iterable[bytes]) -> None:
        """More of them."""
        files = [pikepdf.open(io.BytesIO(each)) for each in documents]
        self._files += files
        inserts = [_insert(page) for each in files for page in each.pages]
        self.by_anchor.update(zip(anchors, inserts, strict=True))


def _insert(page: pikepdf.Page) -> _Insert:
    links = []
    for link in page.get("/Annots", ()):
        anchor = str(link.A.URI).removeprefix(LINK_SCHEME)
        links.append(_Link([*map(float, link.Rect.as_list())], f"<{anchor.encode().hex()}>"))
    form = page.as_form_xobject()
    # The page's own bytes are compressed already, which spares doing it again after the layout.
    if page.Contents.get("/Filter") == pikepdf.Name.FlateDecode:
        form.write(page.Contents.read_raw_bytes(), filter=pikepdf.Name.FlateDecode)
    return _Insert(form, pikepdf.Rectangle(page.mediabox), links)


def whole_report(
    report: Report,
    pages: bytes,
    spots: Mapping[str, Spot],
    inserts: Inserts,
    logo: SvgLogo | None,
    attachments: Iterable[Attachment],
    versions: Mapping[str, str],
) -> bytes:
    """The finished PDF, from the `pages` and `spots` of its layout."""
    with pikepdf.open(io.BytesIO(pages)) as pdf:
        with templating.plain_errors(report.templates):
            _place(pdf, inserts, spots)
        _complete(pdf, report, logo)
        if not report.reprint:
            add_signature_fields(pdf, spots)
        stamp = f"D:{(report.record.document.date or _UNDATED).replace('-', '')}000000Z"
        _attach(pdf, attachments, stamp)
        private = pikepdf.Dictionary({f"/{name}": each for name, each in versions.items()})
        if report.reprint:
            private["/reprint"] = "yes"
        note = pikepdf.Dictionary(LastModified=stamp, Private=private)
        pdf.Root.PieceInfo = pikepdf.Dictionary(hxdoc=note)
        return _saved(pdf)


def pages_alone(report: Report, pages: bytes, logo: SvgLogo | None) -> bytes:
    """A finished PDF of pages that have no inserts, signature fields or attachments."""
    with pikepdf.open(io.BytesIO(pages)) as pdf:
        _complete(pdf, report, logo)
        return _saved(pdf)


def _complete(pdf: pikepdf.Pdf, report: Report, logo: SvgLogo | None) -> None:
    """What any PDF needs after the layout."""
    if logo:
        logo.replace_stand_in(pdf)
    stop_interpolation(pdf)
    if report.reprint_notice:
        mark_pages(pdf, report.reprint_notice)


def proof(report: Report, design: bytes | None, as_stored: Mapping[str, bytes]) -> list[Attachment]:
    """All that the pages are made from."""
    parts = {
        RECORD_ATTACHMENT: report.record,
        REVIEW_ATTACHMENT: report.review,
        SINCE_ATTACHMENT: report.since,
    }
    found = []
    if design is not None:
        file = report.record.design.file
        name = "design.toml" if file in parts else file
        found.append(Attachment(name, design, "application/toml", "/Source"))
    for name, part in parts.items():
        if part:
            content = as_stored.get(name) or part.to_json().encode()
            found.append(Attachment(name, content, "application/json", "/Data"))
    for name, content in sorted(report.files.items()):
        found.append(Attachment(REFERRED_FOLDER + name, content, _media_type(name), "/Supplement"))
    return found


def _media_type(name: str) -> str:
    return _MEDIA_TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream")


def _saved(pdf: pikepdf.Pdf) -> bytes:
    output = io.BytesIO()
    # A new /ID is then derived from the whole content, attachments included.
    del pdf.trailer["/ID"]
    pdf.save(
        output,
        deterministic_id=True,
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
        fix_metadata_version=False,
    )
    return output.getvalue()


def _place(pdf: pikepdf.Pdf, inserts: Inserts, spots: Mapping[str, Spot]) -> None:
    drawing: dict[int, list[str]] = defaultdict(list)
    forms: dict[int, dict[str, pikepdf.Object]] = defaultdict(dict)
    links: dict[int, list[pikepdf.Object]] = defaultdict(list)
    for number, (box, insert) in enumerate(inserts.by_anchor.items()):
        page, left, top, width, _ = spots[box]
        left += width - insert.box.width  # a change bar widens a step to the left
        name = f"/Insert{number}"
        forms[page][name] = pdf.copy_foreign(insert.form)
        bottom = top - insert.box.height
        drawing[page].append(f"q 1 0 0 1 {left:.3f} {bottom:.3f} cm {name} Do Q")
        links[page] += (pdf.make_indirect(_link(each, left, bottom)) for each in insert.links)
    for number, commands in drawing.items():
        target = pdf.pages[number]
        # WeasyPrint shares one resource dictionary between all pages.
        resources = pikepdf.Dictionary(dict(target.Resources.items()))
        resources.XObject = pikepdf.Dictionary(
            {**dict(resources.get("/XObject", pikepdf.Dictionary()).items()), **forms[number]}
        )
        target.Resources = resources
        target.Annots = pikepdf.Array([*target.get("/Annots", ()), *links[number]])
        target.contents_add(b"q\n", prepend=True)
        target.contents_add("\n".join(["\nQ", *commands]).encode())
        target.contents_coalesce()


def _link(source: _Link, left: float, bottom: float) -> pikepdf.Object:
    """A link of an insert, as one of the page that the insert stands on."""
    x0, y0, x1, y1 = source.corners
    place = f"{x0 + left:.2f} {y0 + bottom:.2f} {x1 + left:.2f} {y1 + bottom:.2f}"
    # Parsing is several times as quick as building a dictionary entry by entry.
    entries = (
        f"/Type/Annot/Subtype/Link/Rect[{place}]/Border[0 0 0]/F {PRINTED}/Dest{source.anchor}"
    )
    return pikepdf.Object.parse(f"<<{entries}>>".encode())


def _attach(pdf: pikepdf.Pdf, attachments: Iterable[Attachment], stamp: str) -> None:
    associated = []
    for attachment in attachments:
        specification = pikepdf.AttachedFileSpec(
            pdf,
            attachment.content,
            description=attachment.name,
            filename=attachment.name,
            mime_type=attachment.media_type,
            creation_date=stamp,
            mod_date=stamp,
            relationship=pikepdf.Name(attachment.relationship),
        )
        pdf.attachments[attachment.name] = specification
        associated.append(specification.obj)
    pdf.Root.AF = pikepdf.Array(associated)
