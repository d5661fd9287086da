"""The PDF, in the order that keeps two processes busy: sizes, then the layout, then the rest."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from hxdoc.design.image import SVG, media_type
from hxdoc.figures.drawings import sheets
from hxdoc.report import fonts
from hxdoc.report.background import Background
from hxdoc.report.document import Report
from hxdoc.report.figure_pages import Figures
from hxdoc.report.layout import lay_out, page_sizes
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
) -> Callable[[], bytes]:
    """Returns a function that finishes the PDF. Until then its pages are being laid out."""
    document = report.record.document
    figures = figures or Figures(report.figures, document)
    await_versions = background.start(toolchain, report.templates)
    await_figure_sizes = background.start(figures.sizes)
    parts: list[Step | SymbolRows] = [*report.steps, *report.symbol_rows]
    pieces = typeset(parts, report.context.links, document.language, report.templates)
    versions, figure_sizes = await_versions(), await_figure_sizes()

    anchors = [each.anchor for each in parts]
    anchors += [f"box-{each.anchor}" for each in report.figures + report.sheets]
    measured = background.start(page_sizes, pieces)() + figure_sizes
    measured += [_SHEET_SIZE] * len(report.sheets)
    sizes = {anchor: Size(*size) for anchor, size in zip(anchors, measured, strict=True)}
    logo = _svg_logo(report)
    html = _printed(report, "print.html", logo, sizes=sizes, symbol_rows=report.symbol_rows)
    await_layout = background.start(lay_out, html, not report.templates)

    from hxdoc.report import assembly

    if report.figures:
        pieces.append(figures.as_pdf())
    if report.sheets:
        pieces.append(typeset_sheets([each.svg for each in report.sheets]))
    inserts = assembly.Inserts(anchors, pieces)
    proof = assembly.proof(report, design, as_stored or {})
    return lambda: assembly.whole_report(report, *await_layout(), inserts, logo, proof, versions)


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
