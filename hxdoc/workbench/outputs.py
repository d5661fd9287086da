"""Downloads, searches and verifications. These functions run in a lane."""

import dataclasses
import io
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hxdoc.calc import prose
from hxdoc.errors import RefusedError
from hxdoc.evaluation import calculate
from hxdoc.report.document import Report
from hxdoc.report.outputs import drawing_files
from hxdoc.report.pdf import as_pdf
from hxdoc.study.search import Search
from hxdoc.study.search_table import candidate_rows, commonest_exclusions
from hxdoc.workbench.folder import ReferredFiles
from hxdoc.workbench.preview import Job


def download(job: Job, form: str) -> bytes:
    """`form` is the file's ending; a "zip" holds the drawings as DXF."""
    design = job.read()
    record = calculate(design)
    report = Report(record, files=design.files.read_so_far)
    if form == "pdf":
        return as_pdf(report, design.content)
    if form == "docx":
        from hxdoc.report.word.document import as_docx

        return as_docx(report)
    if form == "xlsx":
        from hxdoc.report.workbook import as_workbook

        return as_workbook(record, None)
    if not (drawings := drawing_files(report)):
        raise RefusedError("only a shell-and-tube unit has drawings", "download the PDF instead")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for ending, drawing in drawings.items():
            archive.writestr(job.path.stem + ending, drawing)
    return content.getvalue()


def search(job: Job, advance: Callable[[int, int], object]) -> dict[str, Any]:
    """The best candidates and the winner's design file, or why there is none."""
    files = ReferredFiles(job.path.parent)
    study = Search(Path(job.path.name), (), job.variant, files, job.text.encode())
    found = study.run(advance)
    if found.best:
        rows = candidate_rows(study, found.best)
        return {"tried": found.tried, "rows": rows, "winner": study.winner_text(), "reasons": []}
    assert found.nearest
    checks = study.traced(found.nearest).variants[0].checks
    reasons = [prose.plain(check.message) for check in checks if check.message]
    reasons += [f"{name} excludes {count}." for name, count in commonest_exclusions(found)]
    rows = candidate_rows(study, [found.nearest])
    return {"tried": found.tried, "rows": rows, "winner": None, "reasons": reasons}


def verification(content: bytes) -> dict[str, Any]:
    """As `hxdoc verify`, without trusted certificates."""
    from hxdoc.archive.verification import verify

    result = verify(content, "this file")
    return {
        "title": result.record and result.record.document.title,
        "status": "fail" if result.failures else "unknown" if result.left_open else "pass",
        "is_signed": bool(result.signatures),
        "findings": [dataclasses.asdict(each) for each in result.findings],
    }
