"""Falsified reports, and honest ones of other versions."""

import io
import json

import pikepdf

from hxdoc.report.document import Report
from hxdoc.report.pdf import as_pdf
from hxdoc.review.stored import Attached
from tests.support import hxdoc


def answers(report, *options):
    """The exit status, and by question each finding's status with all its words."""
    result = hxdoc("verify", report, "--json", *options)
    findings = json.loads(result.stdout)["findings"]
    return result.exit_code, {
        each["question"]: (each["status"], " ".join([each["answer"], *each["details"]]))
        for each in findings
    }


def attached_to(record, design):
    return Attached({record.design.file: design.read_bytes()}, record.design.file, {})


def built_from(record, design, target):
    target.write_bytes(as_pdf(Report(record), design.read_bytes()))
    return target


def edited(content, edit):
    with pikepdf.open(io.BytesIO(content)) as pdf:
        edit(pdf)
        pdf.save(output := io.BytesIO())
    return output.getvalue()


def without_warnings(record):
    record = record.model_copy(deep=True)
    for variant in record.variants:
        variant.checks = [check for check in variant.checks if check.status == "pass"]
        variant.verdict = record.verdict = "pass"
    return record
