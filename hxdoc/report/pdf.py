"""The PDF, in the order that keeps two processes busy: the layout starts as soon as it can."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from hxdoc.design.image import SVG, media_type
from hxdoc.figures.drawings import sheets
from hxdoc.report import fonts
from hxdoc.report.background import Background
from hxdoc.report.document import Report
from hxdoc.report.figure_pages import Figures
from hxdoc.report.late_boxes import addresses_of, lay_out_early, page_sizes
from hxdoc.report.layout import lay_out
from hxdoc.report.page_numbers import contents_numbers
from hxdoc.report.parts import Step, SymbolRows
from hxdoc.report.toolchain import toolchain
from hxdoc.report.typeset import typeset, typeset_sheets

# What needs pikepdf is imported late, so that the layout does not wait for it.
if TYPE_CHECKING:
    from hxdoc.report.svg_logo import SvgLogo


class Size(NamedTuple):
    width: float
    height: float


_SHEET_SIZE = Size(*(millimetres * 72 / 25.4 for millimetres in sheets.SIZE))


def as_pdf(
    report: Report, design: bytes | None, as_stored: Mapping[str, bytes] | None = None
) -> bytes:
    """`design` is the file that the record was made from, which only a reprint may lack.

    `as_stored` gives the bytes to attach for the record, the review or the earlier record.
    """
    return start_pdf(report, design, Background(), as_stored)()


def start_pdf(
    report: Report,
    design: bytes | None,
    background: Background,
    as_stored: Mapping[str, bytes] | None = None,
    figures: Figures | None = None,
    *,
    is_last_job: bool = False,
) -> Callable[[], bytes]:
    """Returns a function that finishes the PDF. Until then its pages are being laid out."""
    figures = figures or Figures(report.figures, report.record.document)
    parts: list[Step | SymbolRows] = [*report.steps, *report.symbol_rows]
    anchors = [each.anchor for each in parts] + [f"box-{each.anchor}" for each in report.figures]
    sheet_sizes = {f"box-{each.anchor}": _SHEET_SIZE for each in report.sheets}
    logo = _svg_logo(report)
    printed = partial(_printed, report, "print.html", logo, symbol_rows=report.symbol_rows)

    language = report.record.document.language
    set_pieces = partial(typeset, parts, report.context.links, language, report.templates)
    if report.templates:  # a house style's templates are given all sizes
        await_figure_sizes = background.start(figures.sizes)
        pieces = set_pieces()
        measured = zip(anchors, page_sizes(pieces) + await_figure_sizes(), strict=True)
        sizes = {anchor: Size(*size) for anchor, size in measured}
        await_layout = background.start(lay_out, printed(sizes=sizes | sheet_sizes))
    else:
        html = printed(sizes=sheet_sizes, addresses=addresses_of(anchors))
        pieces, await_layout = background.start_early(
            lay_out_early, html, anchors, figures.sizes, last=set_pieces
        )

    from hxdoc.report import assembly

    drawn = [figures.as_pdf()] if report.figures else []
    if report.sheets:
        drawn.append(typeset_sheets([each.svg for each in report.sheets]))
    inserts = assembly.Inserts([*anchors, *sheet_sizes], pieces + drawn)
    proof = assembly.proof(report, design, as_stored or {})

    def finish() -> bytes:
        pages, spots = await_layout()
        versions = background.start(toolchain, report.templates)()
        if is_last_job:
            background.dismiss()
        areas, numbers = contents_numbers(spots)
        inserts.add(list(areas), numbers)
        return assembly.whole_report(report, pages, spots | areas, inserts, logo, proof, versions)

    return finish


def datasheets_as_pdf(report: Report, background: Background) -> bytes:
    """The data sheets as a document of their own."""
    from hxdoc.report import assembly

    logo = _svg_logo(report)
    html = _printed(report, "datasheets.html", logo, datasheets=report.datasheets)
    pages, _ = background.start(lay_out, html, not report.templates)()
    return assembly.pages_alone(report, pages, logo)


def _svg_logo(report: Report) -> "SvgLogo | None":
    content = report.logo_file
    if content and media_type(content) == SVG:
        from hxdoc.report.svg_logo import SvgLogo

        return SvgLogo(content, str(report.record.document.logo))
    return None


def _printed(report: Report, template: str, logo: "SvgLogo | None", **more: object) -> str:
    address = logo.stand_in() if logo else report.logo
    return report.render(template, faces=fonts.text_faces(), logo=address, **more)
