"""All the files that one record is written to."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from hxdoc.figures.drawings.sheets import drawn_variants, full_scale_drawings
from hxdoc.report.background import Background
from hxdoc.report.document import Report
from hxdoc.report.figure_pages import Figures
from hxdoc.report.pdf import datasheets_as_pdf, start_pdf
from hxdoc.review.signed import refuse_to_replace_signed
from hxdoc.storage import write_together


def report_files(
    report: Report,
    design: bytes | None,
    background: Background,
    *,
    dxf: bool = False,
    datasheet: bool = False,
    xlsx: bool = False,
    docx: bool = False,
    as_stored: Mapping[str, bytes] | None = None,
) -> dict[str, bytes]:
    """The content of each file, by what follows the design's stem in its name."""
    record = report.record
    figures = Figures(report.figures, record.document)
    finish_pdf = start_pdf(
        report, design, background, as_stored, figures, is_last_job=not datasheet
    )

    from hxdoc.report.html import as_html  # only now, while the pages are being laid out

    html = as_html(report.in_full()) if report.is_brief else as_html(report, figures)
    others = {".html": html.encode()}
    if not report.reprint:  # a bare record could bear no mark
        others[".json"] = record.to_json().encode()
    files = {".pdf": finish_pdf(), **others}
    if datasheet and report.datasheets:
        files["-datasheet.pdf"] = datasheets_as_pdf(report, background)
    if xlsx:
        from hxdoc.report.workbook import as_workbook

        files[".xlsx"] = as_workbook(record, report.reprint_notice)
    if docx:
        from hxdoc.report.word.document import as_docx

        files[".docx"] = as_docx(report)
    return files | drawing_files(report) if dxf else files


def drawing_files(report: Report) -> dict[str, bytes]:
    """Each drawing as DXF, by what follows the design's stem in its name."""
    from hxdoc.figures.drawings.dxf import as_dxf

    variants = drawn_variants(report.record)
    return {
        f"-{name}-{drawing.name}.dxf": as_dxf(drawing, report.reprint_notice)
        for variant, name in zip(variants, file_names(v.name for v in variants), strict=True)
        for drawing in full_scale_drawings(variant, report.context.catalog_of(variant))
    }


def write_report(files: Mapping[Path, bytes]) -> None:
    """All of them or none, and never over a signed report."""
    refuse_to_replace_signed(files)
    write_together(files)


def file_names(names: Iterable[str]) -> list[str]:
    """Names that are safe in a file name, and distinct even where letter case is ignored."""
    found: dict[str, str] = {}
    for name in names:
        safe = stem = re.sub(r"[^\w-]+", "_", name)[:50]
        number = 1
        while safe.casefold() in found:
            number += 1
            safe = f"{stem}_{number}"
        found[safe.casefold()] = safe
    return list(found.values())
