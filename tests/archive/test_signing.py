import subprocess

import pikepdf
import pytest

from tests.archive.office import ROLES, clock, failures, pem_pair, served, service_pair, sign
from tests.support import SHEET, hxdoc, program


def run(name, *arguments):
    return subprocess.run([program(name), *arguments], capture_output=True, text=True, check=False)


def test_other_programs_accept_all_three_signatures(office):
    assert run("pdfsig", office / "approved.pdf").stdout.count("Signature is Valid") == 3
    assert run("qpdf", "--check", office / "approved.pdf").returncode == 0
    stages = [(office / f"{name}.pdf").read_bytes() for name in ("unsigned", *ROLES)]
    assert all(stages[n + 1].startswith(stages[n]) for n in range(3))
    cover = run("pdftotext", "-l", "1", office / "approved.pdf", "-").stdout
    for role in ROLES:
        assert f"Test ľšč {role}" in cover
        assert f"{role.capitalize()}, signed digitally" in cover


def test_a_signed_file_keeps_the_pdfa_rules_that_can_be_checked_here(office):
    with pikepdf.open(office / "approved.pdf") as pdf:
        metadata = pdf.open_metadata()
        assert (metadata.pdfa_status, pdf.pdf_version) == ("3B", "1.7")
        assert "/Version" not in pdf.Root
        assert "/Filter" not in pdf.Root.Metadata
        assert metadata["pdf:Producer"] == str(pdf.docinfo.Producer)
        assert metadata["dc:title"] == str(pdf.docinfo.Title)
        assert pdf.Root.OutputIntents[0].S == "/GTS_PDFA1"
        assert [str(each.AFRelationship) for each in pdf.Root.AF] == ["/Source", "/Data"]
        dictionaries = [each for each in pdf.objects if isinstance(each, pikepdf.Dictionary)]
        for font in (each for each in dictionaries if each.get("/Type") == "/Font"):
            descriptor = font.get("/DescendantFonts", [font])[0].FontDescriptor
            assert "/FontFile2" in descriptor or "/FontFile3" in descriptor
        for field in pdf.Root.AcroForm.Fields:
            assert field.F & 0b100111 == 0b100
            assert list(field.AP.keys()) == ["/N"]
            assert field.V.SubFilter == "/ETSI.CAdES.detached"
        assert pdf.Root.AcroForm.Fields[2].Lock.P == 1


def test_an_identity_is_private_and_never_overwritten(office, tmp_path, monkeypatch):
    assert (office / "prepared.p12").stat().st_mode & 0o777 == 0o600
    assert "exists" in hxdoc("identity", "new", "--name", "X", "-o", office / "prepared.p12").stderr
    monkeypatch.delenv("HXDOC_PASSPHRASE")
    assert (
        "HXDOC_PASSPHRASE"
        in hxdoc("identity", "new", "--name", "X", "-o", tmp_path / "x.p12").stderr
    )
    monkeypatch.setenv("HXDOC_PASSPHRASE", "wrong")
    assert (
        "passphrase is wrong"
        in sign(office / "unsigned.pdf", "prepared", office / "prepared.p12").stderr
    )
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("stage", "role", "identity", "expected"),
    [
        ("unsigned", "checked", "checked.p12", "not yet signed as prepared"),
        ("prepared", "approved", "approved.p12", "not yet signed as checked"),
        ("prepared", "prepared", "checked.p12", "already signed"),
        ("prepared", "checked", "prepared.p12", "somebody else"),
        ("approved", "approved", "checked.p12", "already signed"),
        ("unsigned", "prepared", "prepared.pem", "no private key"),
    ],
)
def test_a_refused_signature_changes_nothing(office, stage, role, identity, expected):
    before = (office / f"{stage}.pdf").read_bytes()
    result = sign(office / f"{stage}.pdf", role, office / identity)
    assert (result.exit_code, (office / f"{stage}.pdf").read_bytes()) == (2, before)
    assert expected in result.stderr


@pytest.mark.usefixtures("no_rebuild")
def test_a_failed_check_needs_a_reason_and_a_signed_report_is_not_rebuilt(office, tmp_path):
    hxdoc("build", SHEET, "-o", tmp_path, "--set", "given.s=2 mm")
    report = tmp_path / "own-steps.pdf"
    for role in ROLES[:2]:
        assert sign(report, role, office / f"{role}.p12").exit_code == 0
    assert "--accept-failed" in sign(report, "approved", office / "approved.p12").stderr
    sign(report, "approved", office / "approved.p12", "--accept-failed", "Za zábranou")
    assert "in spite of failed checks: Za zábranou" in hxdoc("verify", report).stdout

    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "is signed" in hxdoc("build", SHEET, "-o", tmp_path).stderr
    assert (
        "another signed"
        in sign(office / "unsigned.pdf", "prepared", office / "prepared.p12", "-o", report).stderr
    )
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("is_authority", [True, False])
@pytest.mark.usefixtures("no_rebuild")
def test_only_an_authority_vouches_for_a_pem_pair_that_it_issued(office, tmp_path, is_authority):
    issuer = pem_pair(tmp_path / "company", "Test company", is_authority=is_authority)
    pem_pair(tmp_path / "staff", "Test engineer", issuer=issuer)
    sign(office / "unsigned.pdf", "prepared", tmp_path / "staff.key", "-o", tmp_path / "r.pdf")
    found = failures(tmp_path / "r.pdf", "--trust", tmp_path / "company.crt")
    assert list(found) == ([] if is_authority else ["signer"])


def test_an_expired_identity_does_not_sign(office, tmp_path):
    pem_pair(tmp_path / "old", "Test engineer", days=(-9, -1))
    assert (
        "valid only from" in sign(office / "unsigned.pdf", "prepared", tmp_path / "old.key").stderr
    )


@pytest.fixture
def timestamp_service(tmp_path):
    with served(clock(service_pair(tmp_path / "clock"))) as url:
        yield url


@pytest.mark.usefixtures("no_rebuild")
def test_a_timestamp_is_added_or_nothing_is_signed(office, tmp_path, timestamp_service):
    arguments = (
        office / "unsigned.pdf",
        "prepared",
        office / "prepared.p12",
        "-o",
        tmp_path / "r.pdf",
    )
    assert (
        "gave no timestamp"
        in sign(*arguments, "--timestamp-url", f"{timestamp_service}/broken").stderr
    )
    assert not (tmp_path / "r.pdf").exists()
    assert sign(*arguments, "--timestamp-url", timestamp_service).exit_code == 0
    result = hxdoc("verify", tmp_path / "r.pdf")
    assert result.exit_code == 0
    assert "(timestamp not verified): intact" in result.stdout
