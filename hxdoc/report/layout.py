"""Lays the report's pages out with WeasyPrint, which may read nothing but the report's fonts."""

import contextlib
import io
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from hxdoc.errors import HxdocError
from hxdoc.report import fonts
from hxdoc.report.stock_html import as_tree

POINTS_PER_PIXEL = 0.75
_MISSING_PANGO = """\
the Pango text library is missing, and the PDF cannot be laid out without it.
  Fix: on Debian or Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
       on Fedora            sudo dnf install pango
       on macOS             brew install pango
       on Windows           install MSYS2, then pacman -S mingw-w64-x86_64-pango"""


class Spot(NamedTuple):
    """An element's top left corner and size, in PDF points from the page's bottom left."""

    page: int
    left: float
    top: float
    width: float
    height: float


def load_weasyprint() -> Any:
    """The module, or an error that says how to install Pango."""
    try:
        # WeasyPrint prints its own advice before it raises.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise HxdocError(_MISSING_PANGO) from None
    return weasyprint


def warm_up() -> None:
    """Lays out a few words, so that a report's layout finds WeasyPrint's caches filled."""
    font = fonts.text_faces()[0].path.as_uri()
    lay_out(
        f'<html><head><style>@font-face {{ font-family: a; src: url("{font}") }}'
        "html { font-family: a }</style></head><body><h1>a</h1><ol><li>b c</li></ol>"
        "<table><tr><td>d</td></tr></table></body></html>",
        is_stock=True,
    )


def lay_out(
    html: str, is_stock: bool = False, pictures: Mapping[str, object] | None = None
) -> tuple[bytes, dict[str, Spot]]:
    """The pages as PDF/A-3b, and where each element with an id came to lie.

    `is_stock` says that no house style had a hand in the HTML. The `pictures`, by their
    addresses, need no loading.
    """
    from hxdoc.report.rasters import as_srgb  # late, so that the second process starts sooner

    weasyprint = load_weasyprint()
    readable = {face.path.as_uri(): face.path for face in fonts.text_faces()}

    class FontsOnly(weasyprint.URLFetcher):  # type: ignore[name-defined,misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if url.startswith("data:"):
                with contextlib.closing(super().fetch(url, headers)) as response:
                    content = as_srgb(response.read())
                    return weasyprint.urls.URLFetcherResponse(url, content, response.headers)
            if url not in readable:
                raise ValueError(f"a report may not load {url}")
            return weasyprint.urls.URLFetcherResponse(url, readable[url].read_bytes())

    source = weasyprint.HTML(string="" if is_stock else html, url_fetcher=FontsOnly())
    if is_stock:
        source.etree_element = as_tree(html)
        source.wrapper_element = type(source.wrapper_element).from_html_root(source.etree_element)
        source._ua_stylesheets = lambda *_: [_narrowed_defaults()]
    with _fixed_font_dates():
        document = source.render(cache=dict(pictures or {}))
        # pikepdf rewrites the pages, and compresses them then.
        pdf = document.write_pdf(pdf_variant="pdf/a-3b", uncompressed_pdf=True)
    # This removes WeasyPrint's copies of the fonts, for which no garbage collection may come.
    document.font_config.__del__()
    spots: dict[str, Spot] = {}
    for number, page in enumerate(document.pages):
        for anchor, (left, top, right, bottom) in page.anchors.items():
            pixels = (left, page.height - top, right - left, bottom - top)
            spots.setdefault(anchor, Spot(number, *(each * POINTS_PER_PIXEL for each in pixels)))
    return pdf, spots


@cache
def _narrowed_defaults() -> Any:
    """WeasyPrint's own style sheet, which as it stands styles six markers for every element."""
    weasyprint = load_weasyprint()
    rules = re.sub(r"^::[\w-]+", r"li\g<0>, figure\g<0>", weasyprint.html.UA, flags=re.MULTILINE)
    return weasyprint.CSS(string=rules)


@contextlib.contextmanager
def _fixed_font_dates() -> Iterator[None]:
    """fontTools stamps a subset font with the time, unless this variable gives it one."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
