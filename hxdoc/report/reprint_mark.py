"""Marks a reprint's pages and HTML. It is done after the templates, so no house style hides it."""

import io
import re

import pikepdf
from markupsafe import Markup

from hxdoc.report.typeset import typeset_notice

_POINTS_PER_MM = 72 / 25.4
# Above the running title and the frame of a drawing, and within what printers reach.
_LEFT, _BELOW_THE_EDGE, _WIDTH = (each * _POINTS_PER_MM for each in (25, 8.5, 165))
_BANNER = Markup(
    '\n<p id="reprint" role="note" style="position: sticky; top: 0; z-index: 1; margin: 0 0 1em;'
    " padding: 0.3em 0.6em; border: 1px solid; background: #fff; color: #7a1f5c;"
    ' font: 13px/1.35 system-ui, sans-serif">{}</p>'
)


def mark_pages(pdf: pikepdf.Pdf, notice: str) -> None:
    """Prints the notice in the top margin of every page, as the form /Reprint."""
    with pikepdf.open(io.BytesIO(typeset_notice(notice, _WIDTH))) as source:
        form = pdf.copy_foreign(source.pages[0].as_form_xobject())
        for page in pdf.pages:
            page.add_resource(form, pikepdf.Name.XObject, pikepdf.Name.Reprint)
            box = pikepdf.Rectangle(page.mediabox)
            place = f"1 0 0 1 {box.llx + _LEFT:.3f} {box.ury - _BELOW_THE_EDGE:.3f} cm"
            page.contents_add(b"q\n", prepend=True)
            page.contents_add(f"\nQ\nq {place} /Reprint Do Q".encode())
            page.contents_coalesce()


def marked_html(html: str, notice: str) -> str:
    """With the notice in a banner that stays in view."""
    body = re.search(r"<body\b[^>]*>", html, re.IGNORECASE)
    start = body.end() if body else len(html)
    return html[:start] + str(_BANNER.format(notice)) + html[start:]
