"""`hxdoc build`: from design files to the files of their reports."""

import contextlib
import multiprocessing
import os
import signal
import time
from collections.abc import Sequence
from concurrent import futures
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from hxdoc.calc.record import Record
from hxdoc.cli import status
from hxdoc.cli.code_page import forgive_the_code_page
from hxdoc.cli.terminal import progress, show, show_aside, show_table
from hxdoc.cli.tuning import collect_garbage_rarely
from hxdoc.design.files import Files
from hxdoc.errors import HxdocError
from hxdoc.evaluation import calculate, read_design
from hxdoc.report.background import Background
from hxdoc.report.figure_pages import measure_ahead
from hxdoc.review.checklist import parse_review
from hxdoc.review.signed import refuse_to_replace_signed
from hxdoc.review.stored import read_file

_SUFFIXES = ("pdf", "html", "json")
_POLL = 0.2


@dataclass(frozen=True)
class Options:
    folder: Path
    overrides: Sequence[str] = ()
    dxf: bool = False
    datasheet: bool = False
    xlsx: bool = False
    review: Path | None = None
    since: Record | None = None
    allow_outside: bool = False
    templates: Path | None = None
    docx: bool = False

    def files_of(self, design: Path) -> Files:
        return Files(design.parent, allow_outside=self.allow_outside)


class _Built(NamedTuple):
    record: Record
    written: list[Path]


def build_all(files: Sequence[Path], options: Options, background: Background) -> int:
    """Carries on past a bad file, and returns the worst exit status."""
    _refuse_clashes(files, options)
    files = list({file.resolve(): file for file in files}.values())
    if len(files) == 1:
        return _build_alone(files[0], options, options.files_of(files[0]), background)
    rows, statuses = {}, []
    workers = min(
        len(files),
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1,
    )
    pool = futures.ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        jobs = {pool.submit(_attempt, file, options): file for file in files}
        with progress("Building") as advance:
            for job in futures.as_completed(jobs):
                exit_status, rows[jobs[job]] = _outcome(job)
                statuses.append(exit_status)
                advance(len(rows), len(files))
    except KeyboardInterrupt:
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    show_table([["Design", "Verdict", "Report"], *([str(file), *rows[file]] for file in files)])
    return max(statuses)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C for all
    forgive_the_code_page()
    collect_garbage_rarely()


def _attempt(file: Path, options: Options) -> _Built | list[str]:
    """An error comes back as its lines, since hxdoc's errors do not pickle."""
    try:
        return _build(file, options, options.files_of(file), Background())
    except HxdocError as error:
        return status.complaints(error)


def _outcome(job: "futures.Future[_Built | list[str]]") -> tuple[int, list[str]]:
    try:
        result = job.result()
    except Exception as error:  # one design's crash must not cost the others their reports
        result = [f"error: a build ended with {error!r}\n  Fix: build that file alone to see more"]
    if isinstance(result, list):
        show_aside("\n".join(result))
        return status.BAD_INPUT, ["error", "not written"]
    record, written = result
    failed = f": {', '.join(record.failed_checks()[:3])}" if record.verdict == "fail" else ""
    return status.of_verdict(record.verdict), [record.verdict + failed, str(written[0])]


def _build_alone(file: Path, options: Options, referred: Files, background: Background) -> int:
    try:
        record, written = _build(file, options, referred, background)
    except HxdocError as error:
        status.complain(error)
        return status.BAD_INPUT
    from hxdoc.cli.summary import print_summary, say_what_is_lacking

    print_summary(record)
    say_what_is_lacking(record, dxf=options.dxf, datasheet=options.datasheet)
    show(f"Wrote {', '.join(map(str, written))}")
    return status.of_verdict(record.verdict)


def _targets(file: Path, folder: Path) -> list[Path]:
    return [folder / f"{file.stem}.{suffix}" for suffix in _SUFFIXES]


def _refuse_clashes(files: Sequence[Path], options: Options) -> None:
    if len(files) > 1 and (options.review or options.since):
        raise HxdocError("--review and --since belong to one design\n  Fix: build one at a time")
    designs = {file.resolve() for file in files}
    writers: dict[Path, Path] = {}
    for file in files:
        for target in _targets(file, options.folder):
            if options.review and target.resolve() == options.review.resolve():
                raise HxdocError(f"the record would overwrite {target}\n  Fix: rename the review")
            other = writers.setdefault(target, file)
            if other.resolve() != file.resolve():
                raise HxdocError(
                    f"{other} and {file} would both write {target}\n"
                    "  Fix: rename one, or build them into different folders"
                )
            if target.resolve() in designs:
                raise HxdocError(
                    f"the report would overwrite the design {target}\n"
                    "  Fix: give the design file the ending .toml"
                )


def _build(file: Path, options: Options, referred: Files, background: Background) -> _Built:
    refuse_to_replace_signed(_targets(file, options.folder))
    review = parse_review(read_file(options.review), options.review) if options.review else None
    design = read_design(file, options.overrides, files=referred)
    if design.kind != "sheet":
        background.preload("hxdoc.figures.rendering")
    record = calculate(design)
    figures = [
        (block, record.kind_of(record.variant(owner)))
        for owner, block in record.blocks()
        if block.type == "figure" and not record.document.detail
    ]
    background.prepare(measure_ahead, figures, record.document)
    background.import_while_waiting("hxdoc.cli.summary")

    # These take a second to import, which a design with a mistake need not wait for.
    from hxdoc.report.document import Report
    from hxdoc.report.outputs import report_files, write_report

    report = Report(record, review, options.since, design.files.read_so_far, options.templates)
    if report.warning:
        show_aside(f"warning: {file}: {report.warning}")
    contents = report_files(
        report,
        design.content,
        background,
        dxf=options.dxf,
        datasheet=options.datasheet,
        xlsx=options.xlsx,
        docx=options.docx,
    )
    files = {options.folder / f"{file.stem}{ending}": each for ending, each in contents.items()}
    write_report(files)
    return _Built(record, list(files))


def watch(files: Sequence[Path], options: Options) -> None:
    """Builds each file whenever it is saved, until Ctrl-C."""
    _refuse_clashes(files, options)
    watched = {file: [file, *filter(None, [options.review])] for file in files}
    built: dict[Path, dict[Path, object]] = {}
    with contextlib.suppress(KeyboardInterrupt):
        while True:
            for file in files:
                if (state := _state(watched[file])) != built.get(file):
                    time.sleep(_POLL)  # an editor may save in two goes
                    if _state(watched[file]) == state:
                        referred = options.files_of(file)
                        _build_alone(file, options, referred, Background())
                        watched[file] = [
                            *{*watched[file], *(file.parent / name for name in referred.asked_for)}
                        ]
                        built[file] = _state(watched[file]) | state
                        show(f"Watching {file}. Ctrl-C stops.")
            time.sleep(_POLL)


def _state(files: Sequence[Path]) -> dict[Path, object]:
    def of(file: Path) -> tuple[int, int] | None:
        try:
            facts = file.stat()
        except OSError:
            return None
        return facts.st_mtime_ns, facts.st_size

    return {file: of(file) for file in files}
