import io
import json
import random
import shutil
import zlib

import pikepdf
import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields

from hxdoc.archive import arithmetic, identity, signing
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import Record
from hxdoc.review.checklist import parse_review, standings
from hxdoc.review.stored import stored_record
from tests.archive.office import PASSPHRASE, failures, pem_pair, sign
from tests.support import DESIGNS, ROOT, SHEET, hxdoc, shipped

FIXTURES = ROOT / "tests" / "data" / "format-1"


def saved(folder, content):
    (folder / "r.pdf").write_bytes(content)
    return folder / "r.pdf"


def edited_then_signed(office, folder, edit):
    with pikepdf.open(office / "unsigned.pdf") as pdf:
        edit(pdf)
        pdf.save(folder / "r.pdf")
    assert sign(folder / "r.pdf", "prepared", office / "prepared.p12").exit_code == 0
    return folder / "r.pdf"


def rewrite(name, old, new):
    def edit(pdf):
        stream = pdf.attachments[name].obj.EF.F
        assert old in stream.read_bytes()
        stream.write(stream.read_bytes().replace(old, new))

    return edit


def test_a_sound_report_verifies(office):
    result = hxdoc("verify", office / "approved.pdf")
    assert result.exit_code == 0
    assert result.stdout.count("intact, signer not verified") == 3
    assert "a rebuild is identical" in result.stdout
    assert failures(office / "approved.pdf", "--trust", office) == {}
    assert list(failures(office / "checked.pdf", "--trust", office / "prepared.pem")) == ["signer"]
    assert "not signed" in hxdoc("verify", office / "unsigned.pdf").stdout


def test_a_full_report_with_a_review_and_changes_is_rebuilt_alike(tmp_path):
    (tmp_path / "review.json").write_text('{"record_sha256": "0", "steps": []}')
    design = ROOT / "designs" / "batch-cooling.toml"
    hxdoc("build", design, "-o", tmp_path, "--since", SHEET, "--review", tmp_path / "review.json")
    assert "a rebuild is identical" in hxdoc("verify", tmp_path / "batch-cooling.pdf").stdout


@pytest.mark.usefixtures("no_rebuild")
def test_a_flipped_byte_breaks_the_signature(office, tmp_path):
    content = bytearray((office / "approved.pdf").read_bytes())
    content[content.index(b"stream\n", len(content) // 8) + 20] ^= 1
    assert "BROKEN" in failures(saved(tmp_path, content))["signature"]
    assert "has changed" in sign(tmp_path / "r.pdf", "prepared", office / "prepared.p12").stderr


@pytest.mark.usefixtures("no_rebuild")
def test_no_flipped_byte_goes_unnoticed_or_gives_a_traceback(office, tmp_path):
    content, start = (
        (office / "prepared.pdf").read_bytes(),
        (office / "unsigned.pdf").stat().st_size,
    )
    chance = random.Random(1)
    places = [*chance.sample(range(start), 6), *chance.sample(range(start, len(content)), 10)]
    # CMS does not sign the head of its own envelope, which says nothing about the report.
    head = content.index(b"/Contents <", start) + len(b"/Contents <")
    places = [place for place in places if not head <= place < head + 2 * 43]
    for place in (*places, *range(len(content) - 200, len(content), 40)):
        flipped = bytearray(content)
        flipped[place] ^= 2
        assert hxdoc("verify", saved(tmp_path, flipped)).exit_code in (1, 2), place


def cover_a_page(writer):
    white = generic.StreamObject(stream_data=b"1 g 0 0 600 900 re f")
    writer.add_stream_to_page(3, writer.add_object(white))


def cover_with_a_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("x", 3, (0, 0, 600, 900)))


def swap_the_design(writer):
    stream = writer.root["/AF"][0].get_object()["/EF"].raw_get("/F")
    writer.objects[0, stream.idnum] = generic.StreamObject(stream_data=b'kind = "sheet"')


@pytest.mark.parametrize("signed_again", [False, True])
@pytest.mark.parametrize(
    ("update", "expected"),
    [(cover_a_page, "page 4"), (cover_with_a_field, "page 4"), (swap_the_design, "an attachment")],
)
@pytest.mark.usefixtures("no_rebuild")
def test_an_appended_update_is_found(office, tmp_path, update, expected, signed_again):
    writer = IncrementalPdfFileWriter(io.BytesIO((office / "prepared.pdf").read_bytes()))
    update(writer)
    writer.write(output := io.BytesIO())
    content = output.getvalue()
    if signed_again:
        checker = identity.load(office / "checked.p12", None, lambda: PASSPHRASE)
        content = signing._signed(content, "checked", checker, "Checked", None, load_catalog("en"))
    assert (
        f"after signing, and changed {expected}" in failures(saved(tmp_path, content))["additions"]
    )


@pytest.mark.parametrize(
    ("edit", "question", "expected"),
    [
        (rewrite("record.json", b"2192.63", b"1192.63"), "steps", "step (3.4) Q gives 2192.634"),
        (rewrite("record.json", b'"2.193"', b'"1.193"'), "steps", "shown as 1.193"),
        (rewrite("record.json", b"The heat loss is", b"The heat gain is"), "design", "conclusion"),
        (rewrite("own-steps.toml", b"50 mm", b"80 mm"), "design", "NOT THE ONE"),
        (lambda pdf: pdf.Root.AcroForm.Fields[2].AP.N.write(b"0 0 9 9 re f"), "pages", "page 1"),
    ],
)
def test_an_edit_before_signing_is_found(office, tmp_path, edit, question, expected):
    assert expected in failures(edited_then_signed(office, tmp_path, edit))[question]


def test_a_number_changed_on_a_page_is_found(office, tmp_path):
    def show_another_equation(pdf):
        forms = max(
            (page.Resources.XObject for page in pdf.pages), key=lambda each: len(each.keys())
        )
        first, second, *_ = (form for name, form in sorted(forms.items()) if "Insert" in name)
        first.write(second.read_bytes())

    assert list(failures(edited_then_signed(office, tmp_path, show_another_equation))) == ["pages"]
    assert failures(edited_then_signed(office, tmp_path, lambda pdf: None)) == {}


def test_another_version_excuses_neither_other_inputs_nor_other_pages(office, tmp_path):
    def of_another_release(pdf):
        record = shipped(SHEET, "given.L=41 m").model_copy(deep=True)
        record.design.overrides, record.software["hxdoc"] = [], "0.0.9"
        pdf.attachments["record.json"].obj.EF.F.write(record.to_json().encode())
        pdf.Root.PieceInfo.hxdoc.Private.hxdoc = "0.0.9"

    report = edited_then_signed(office, tmp_path, of_another_release)
    failed = failures(report)
    answer = failed["design"]
    assert "then hxdoc 0.0.9" in answer
    assert "Q: 2.247 kW → 2.193 kW" in answer
    assert "the input L reads otherwise" in failed["pages"]


@pytest.mark.usefixtures("no_rebuild")
def test_a_trusted_name_on_another_key_fails(office, tmp_path):
    pem_pair(tmp_path / "forged", "Test ľšč prepared")
    sign(office / "unsigned.pdf", "prepared", tmp_path / "forged.key", "-o", tmp_path / "r.pdf")
    assert "another key" in failures(tmp_path / "r.pdf", "--trust", office)["signer"]


def test_what_is_no_whole_report_exits_with_two(office, tmp_path, monkeypatch):
    monkeypatch.setattr("hxdoc.review.stored.LARGEST_UNPACKED", 2**24)
    content = (office / "approved.pdf").read_bytes()
    pikepdf.new().save(empty := io.BytesIO())
    bomb = b"%PDF-1.7\nstream\n" + zlib.compress(bytes(2**25)) + b"\n%%EOF"
    cases = [
        (content[:-3000], "truncated"),
        (empty.getvalue(), "no record"),
        (b"x", "not a PDF"),
        (bomb, "unpacks"),
    ]
    for each, expected in cases:
        result = hxdoc("verify", saved(tmp_path, each))
        assert result.exit_code == 2
        assert expected in result.stderr


@pytest.mark.parametrize("path", DESIGNS, ids=lambda path: path.stem)
def test_every_record_follows_from_itself_until_a_check_is_flipped(path):
    record = Record.model_validate_json(shipped(path).to_json())
    assert arithmetic.faults(record) == []
    checks = record.variants[0].checks
    for check in checks:
        check.status = "fail" if check.status == "pass" else "pass"
    assert sum(fault.startswith("the check") for fault in arithmetic.faults(record)) == len(checks)


def test_extract_gives_back_the_design_and_overwrites_nothing(office, tmp_path):
    assert (
        "--set document.number=HX-1"
        in hxdoc("extract", office / "approved.pdf", "-o", tmp_path).stdout
    )
    assert (tmp_path / SHEET.name).read_bytes() == SHEET.read_bytes()
    (tmp_path / SHEET.name).write_text("my edits")
    assert hxdoc("extract", office / "approved.pdf", "-o", tmp_path).exit_code == 2
    assert (tmp_path / SHEET.name).read_text() == "my edits"


def test_extract_stays_inside_its_folder(office, tmp_path):
    report = edited_then_signed(
        office, tmp_path, rewrite("record.json", b'"own-steps', b'"../.own-steps')
    )
    hxdoc("extract", report, "-o", tmp_path / "out")
    assert list(tmp_path.rglob("*.toml")) == [tmp_path / "out" / "outside" / "_own-steps.toml"]


def test_the_files_of_format_1_still_open(tmp_path):
    """Never rebuild these: they stand for what users have stored."""
    report = FIXTURES / "signed.pdf"
    assert failures(report, "--trust", FIXTURES / "trust") == {}
    assert hxdoc("extract", report, "-o", tmp_path).exit_code == 0
    assert hxdoc("explain", report, "exchanger.area").exit_code == 0
    assert hxdoc("diff", report, tmp_path / "oil-cooler.toml").exit_code == 1
    review = parse_review((FIXTURES / "review.json").read_bytes(), "")
    steps, _ = standings(stored_record(report.read_bytes(), ""), review)
    assert [each.printed.step.name for each in steps if each.mark and not each.is_stale] == ["lmtd"]
    listed = json.loads(hxdoc("archive", "list", FIXTURES / "archive", "--json").stdout)
    assert [(each["revision"], each["superseded"]) for each in listed] == [
        ("A", True),
        ("B", False),
    ]
    copy = shutil.copytree(FIXTURES / "archive", tmp_path / "archive")
    assert hxdoc("archive", "add", report, "--to", copy).exit_code == 0
    assert hxdoc("archive", "check", copy).exit_code == 0
