"""A small file takes little memory, and a sound one is not mistaken for a bomb."""

import io
import json
import subprocess
import sys

import pikepdf
import pytest

from hxdoc.review import stored
from tests.limits import bombs
from tests.support import ROOT, SMALL

MOST_MEGABYTES = 200
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")


def assert_modest(cases):
    """`cases` maps a name to a command and a word of its error; with no word it must succeed."""
    commands = [list(map(str, command)) for command, _ in cases.values()]
    output = subprocess.check_output(
        [sys.executable, "-m", "tests.limits.capped"], input=json.dumps(commands).encode(), cwd=ROOT
    )
    wrong = {}
    for name, (status, errors, megabytes) in zip(cases, json.loads(output), strict=True):
        word = cases[name][1]
        if status not in ((1, 2) if word else (0,)) or word not in errors:
            wrong[name] = f"exit status {status}, {megabytes} MB: {errors}"
        elif megabytes > MOST_MEGABYTES:
            wrong[name] = f"{megabytes} MB"
    assert not wrong, "\n".join(f"{name}: {fault.strip()}" for name, fault in wrong.items())


@needs_linux
def test_a_small_pdf_takes_little_memory(tmp_path):
    cases = {}
    for name, (content, word) in bombs.pdfs().items():
        assert len(content) < bombs.MB
        (path := tmp_path / f"{name}.pdf").write_bytes(content)
        cases[name] = (["explain" if name == "record" else "verify", path], word)
    path = tmp_path / "comment.pdf"
    for command in (
        ["explain", path],
        ["diff", path, path],
        ["extract", path, "-o", tmp_path],
        ["sign", path, "--role", "prepared", "--identity", tmp_path / "none.p12"],
        ["archive", "add", path, "--to", tmp_path / "archive"],
        ["build", SMALL, "--since", path, "-o", tmp_path],
    ):
        cases[command[0]] = (command, "is packed in a way")
    assert_modest(cases)


@needs_linux
def test_a_small_table_takes_little_memory(tmp_path):
    (design := tmp_path / "design.toml").write_bytes(SMALL.read_bytes())
    cases = {}
    for name, (content, word) in bombs.tables().items():
        (tmp_path / name).write_bytes(content)
        cases[name] = (["calc", design, "--set", f"hot.properties={name}"], word)
    assert_modest(cases)


WORDS = "/Filter /LZWDecode /Filter [/Fl /Fl] /Filter 3 0 R /Encrypt 4 0 R /Size 999999999 stream\n"


@pytest.mark.parametrize("title", [WORDS, f"({WORDS}", f"<< {WORDS} >> endobj"])
def test_words_in_a_title_or_a_design_are_only_words(title):
    with pikepdf.open(bombs.REPORT) as pdf:
        with pdf.open_metadata(update_docinfo=False) as metadata:
            metadata["dc:title"] = title
        pdf.docinfo.Title = WORDS
        pdf.attachments["oil-cooler.toml"].obj.EF.F.write(f"# {WORDS}".encode())
        pdf.save(output := io.BytesIO(), compress_streams=False)
    assert output.getvalue().count(b"/Filter /LZWDecode") >= 3
    assert stored.stored_record(output.getvalue(), "").kind == "exchanger"


def test_validation_data_and_a_blank_logo_are_accepted():
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign.validation import DocumentSecurityStore

    def add_logo(pdf):
        pdf.pages[0].Resources.XObject.Logo = pdf.make_stream(
            bombs.packed(b"\0", 96),
            Subtype=pikepdf.Name.Image,
            Filter=pikepdf.Name.FlateDecode,
            DecodeParms={"/Predictor": 15, "/Columns": 5000, "/Colors": 3},
        )
        pdf.pages[0].contents_add(b"/Logo Do")

    writer = IncrementalPdfFileWriter(io.BytesIO(bombs.REPORT.read_bytes()))
    certificate = writer.prev.embedded_signatures[0].signer_cert
    DocumentSecurityStore.supply_dss_in_writer(writer, None, certs=[certificate])
    writer.write(output := io.BytesIO())
    for content in (output.getvalue(), bombs.edited(add_logo)):
        assert stored.stored_record(content, "").kind == "exchanger"


def test_the_same_content_is_measured_once(monkeypatch):
    calls = []
    monkeypatch.setattr(stored, "check_streams", lambda *arguments: calls.append(arguments))
    for _ in range(2):
        stored.refuse_unsafe_pdf(bombs.REPORT.read_bytes() + b"% once", "")
    assert len(calls) == 1
