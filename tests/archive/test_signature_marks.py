import io

import pikepdf
import pytest

from hxdoc.archive.signature_findings import examine_signatures
from hxdoc.review.signed import is_signed
from tests.archive.office import failures, sign
from tests.support import SHEET, hxdoc

WORDS = ") endstream endobj /ByteRange [0 1 2 3] /SubFilter /ETSI.CAdES /Contents <3082 ("


def test_a_title_is_no_signature(office, tmp_path):
    for _ in range(2):
        result = hxdoc("build", SHEET, "-o", tmp_path, "--set", f'document.title="{WORDS}"')
        assert result.exit_code == 0
    report = tmp_path / "own-steps.pdf"
    assert b"/ByteRange" in report.read_bytes()
    assert examine_signatures(report.read_bytes(), None)[1][0].status == "unknown"
    assert sign(report, "prepared", office / "prepared.p12").exit_code == 0
    assert failures(report) == {}
    assert "is signed" in hxdoc("build", SHEET, "-o", tmp_path).stderr


def test_strings_names_and_attachments_are_no_signature(office):
    with pikepdf.open(office / "unsigned.pdf") as pdf:
        pdf.docinfo.Subject = WORDS
        pdf.Root.ByteRanges = 1
        pdf.attachments["earlier.pdf"] = (office / "approved.pdf").read_bytes()
        plain = pikepdf.ObjectStreamMode.disable
        pdf.save(output := io.BytesIO(), compress_streams=False, object_stream_mode=plain)
    assert output.getvalue().count(b"/ByteRange") == 5
    assert not is_signed(output.getvalue())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"/ByteRange", b"/ByteRangf"),
        (b"/Contents <308", b"(Contents <308"),
        (b"/Contents <308", b"%Contents <308"),
        (b"/ETSI.CAdES", b"/ETSI.CAdEZ"),
        (b"/FT /Sig", b"/FT /Sag"),
        (b"endstream", b"endstreak"),
    ],
)
def test_a_damaged_signature_is_broken_and_never_overwritten(office, tmp_path, old, new):
    before, found, after = (office / "prepared.pdf").read_bytes().rpartition(old)
    assert found
    content = before + new + after
    assert "BROKEN" in examine_signatures(content, None)[1][0].answer
    (tmp_path / "own-steps.pdf").write_bytes(content)
    assert "is signed" in hxdoc("build", SHEET, "-o", tmp_path).stderr


def test_a_file_cut_off_inside_its_signature_still_counts_as_signed(office):
    content = (office / "prepared.pdf").read_bytes()
    assert is_signed(content[: content.index(b"/ByteRange") - 100])
