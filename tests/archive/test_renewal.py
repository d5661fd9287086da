import io
import shutil

import pikepdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, validation
from pyhanko_certvalidator import ValidationContext

from hxdoc.archive import identity
from hxdoc.archive.appearance import appearance
from hxdoc.archive.signature_findings import examine_signatures
from tests.archive.office import (
    as_asn1,
    clock,
    failures,
    from_now,
    pem_pair,
    served,
    service_pair,
    sign,
    signed_elsewhere,
    stamped,
    update_of,
)
from tests.support import ROOT, hxdoc

FIXTURES = ROOT / "tests" / "data" / "format-1"


class Archivist:
    """Another program, which adds to reports what archives add."""

    def __init__(self, folder, office):
        self.folder = folder
        self.root = pem_pair(folder / "root", "Test root", is_authority=True, days=(-400, 20000))
        self.pair = service_pair(folder / "clock", issuer=self.root)
        self.trusted = [self.root[1], *identity.read_certificates([office])]

    def context(self):
        revoked = x509.CertificateRevocationListBuilder(
            self.root[1].subject, from_now(days=-1), from_now(days=1)
        ).sign(self.root[0], hashes.SHA256())
        lists = [revoked.public_bytes(serialization.Encoding.DER)]
        return ValidationContext(trust_roots=list(map(as_asn1, self.trusted)), crls=lists)

    def stamp(self, content):
        return stamped(update_of(content), clock(self.pair))

    def add_data(self, content):
        first = PdfFileReader(io.BytesIO(content)).embedded_signatures[0]
        return validation.add_validation_info(first, self.context()).getvalue()

    def renew(self, content, time=None):
        stamper = signers.PdfTimeStamper(clock(self.pair, time))
        reader = PdfFileReader(io.BytesIO(content))
        return stamper.update_archival_timestamp_chain(reader, self.context()).getvalue()

    def faults(self, content):
        findings = examine_signatures(content, self.trusted)[1]
        return " ".join(each.answer for each in findings if each.status != "pass")


@pytest.fixture(scope="module")
def archivist(tmp_path_factory, office):
    return Archivist(tmp_path_factory.mktemp("archivist"), office)


@pytest.fixture
def approved(office):
    return (office / "approved.pdf").read_bytes()


def test_additions_at_every_stage_leave_a_report_sound(office, archivist, tmp_path):
    report = tmp_path / "r.pdf"
    report.write_bytes(archivist.stamp((office / "unsigned.pdf").read_bytes()))
    steps = {
        "prepared": archivist.add_data,
        "checked": archivist.renew,
        "approved": archivist.stamp,
    }
    for role, add in steps.items():
        assert sign(report, role, office / f"{role}.p12").exit_code == 0
        report.write_bytes(add(report.read_bytes()))
    report.write_bytes(archivist.add_data(report.read_bytes()))
    result = hxdoc("verify", report, "--trust", office, "--trust", archivist.folder / "root.crt")
    assert result.exit_code == 0
    assert result.stdout.count("intact and trusted") == 3
    assert result.stdout.count("proves that it existed by") == 3
    assert "nothing but signatures, document timestamps and validation data" in result.stdout
    assert "a rebuild is identical" in result.stdout


def test_renewals_over_decades_each_get_their_line(archivist, approved):
    content, now = archivist.stamp(approved), from_now()
    last = now.replace(2049, 12, 1)  # pyHanko's stand-in service goes no further
    times = [now + (last - now) * n / 8 for n in range(1, 9)]
    for time in times:
        content = archivist.renew(content, time)
    signatures, findings = examine_signatures(content, archivist.trusted)
    assert {each.status for each in findings} == {"pass"}
    assert [each.answer for each in findings if each.question == "timestamp"][1:] == [
        f"by Test clock, {time:%Y-%m-%d %H:%M} UTC: intact and trusted" for time in times
    ]
    assert [each.existed_by < times[0] for each in signatures] == [True] * 3


def test_validation_data_fills_a_gap_in_a_chain(office, archivist, tmp_path):
    branch = pem_pair(tmp_path / "b", "Test branch", issuer=archivist.root, is_authority=True)
    signer = pem_pair(tmp_path / "a", "Test engineer", issuer=branch)
    content = signed_elsewhere((office / "unsigned.pdf").read_bytes(), "prepared", signer)
    assert "NOT TRUSTED" in archivist.faults(content)
    validation.DocumentSecurityStore.add_dss(
        output := io.BytesIO(content), None, certs=[as_asn1(branch[1])]
    )
    assert archivist.faults(output.getvalue()) == ""


def stream(writer, data=b"1 g 0 0 600 900 re f"):
    return writer.add_object(generic.StreamObject(stream_data=data))


def timestamp_field(writer, box=None, **entries):
    fields.append_signature_field(writer, fields.SigFieldSpec("stamp", 0, box))
    field = writer.root["/AcroForm"]["/Fields"][-1].get_object()
    field.pop("/AP", None)
    field.update({generic.NameObject(f"/{key}"): value for key, value in entries.items()})


def drawing(writer, data):
    return generic.DictionaryObject({generic.NameObject("/N"): stream(writer, data)})


def cover_a_page(writer):
    writer.add_stream_to_page(1, stream(writer))


def rewrite_a_page_by_way_of_the_store(writer):
    contents = writer.find_page_for_modification(1)[0].get_object().raw_get("/Contents")
    certificate = writer.root["/DSS"]["/Certs"][0].data
    writer.objects[0, contents.idnum] = generic.StreamObject(stream_data=certificate)
    writer.root["/DSS"]["/Certs"].append(contents)
    writer.update_container(writer.root["/DSS"])


def hide_in_the_store(writer):
    writer.root["/DSS"]["/Certs"].append(stream(writer))
    writer.update_container(writer.root["/DSS"])


def add_a_key_to_the_store(writer):
    writer.root["/DSS"]["/Note"] = generic.TextStringObject("The verdict is pass")
    writer.update_container(writer.root["/DSS"])


def retitle(writer):
    writer.document_meta.title = "Another title"
    writer.update_root()


RIDERS = [
    cover_a_page,
    rewrite_a_page_by_way_of_the_store,
    hide_in_the_store,
    add_a_key_to_the_store,
    retitle,
    stream,
    lambda writer: timestamp_field(writer, (0, 0, 600, 900)),
    lambda writer: timestamp_field(writer, AP=drawing(writer, b"0 0 600 900 re f")),
    lambda writer: timestamp_field(writer, AA=generic.DictionaryObject()),
    lambda writer: fields.append_signature_field(writer, fields.SigFieldSpec("empty")),
]


@pytest.mark.parametrize("has_timestamp", [True, False])
@pytest.mark.parametrize("rider", RIDERS)
def test_nothing_else_rides_in(office, archivist, rider, has_timestamp):
    writer = update_of(archivist.add_data((office / "prepared.pdf").read_bytes()))
    rider(writer)
    writer.write(output := io.BytesIO())
    content = (
        stamped(writer, clock(archivist.pair), "stamp") if has_timestamp else output.getvalue()
    )
    assert "MODIFIED" in archivist.faults(content)


def test_a_timestamp_may_have_a_blank_appearance_but_takes_no_box(office, archivist, approved):
    timestamp_field(writer := update_of(approved), AP=drawing(writer, b"% blank\n"))
    assert archivist.faults(stamped(writer, clock(archivist.pair), "stamp")) == ""
    writer = update_of((office / "prepared.pdf").read_bytes())
    assert "MODIFIED" in archivist.faults(stamped(writer, clock(archivist.pair), "checked"))


@pytest.mark.parametrize("key", ["/DSS", "/Metadata", "/Extensions", "/Version", "/SigFlags"])
def test_the_names_of_signing_hide_nothing_on_a_page(office, key):
    content = (office / "unsigned.pdf").read_bytes()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        pdf.pages[0].Resources.XObject[key] = pdf.make_stream(b"0 0 600 900 re f")
        pdf.save(output := io.BytesIO())
    assert appearance(content).pages[0] != appearance(output.getvalue()).pages[0]


def test_nothing_follows_the_last_update(archivist, approved):
    for content in (archivist.stamp(approved), archivist.add_data(approved)):
        assert archivist.faults(content) == ""
        for tail in (b"\n", b"% more\n", b"more\n" + content[content.rindex(b"startxref") :]):
            assert "MODIFIED" in archivist.faults(content + tail)
    (writer := update_of(approved)).update_root()
    writer.write(output := io.BytesIO())
    assert "MODIFIED" in archivist.faults(output.getvalue())


def test_an_object_that_no_table_lists_does_not_ride_in(archivist, approved):
    shadow = b"6 0 obj\n<< /Type /Page >>\nendobj\n" + approved[approved.rindex(b"startxref") :]
    assert "MODIFIED" in archivist.faults(archivist.stamp(approved + shadow))


def test_a_changed_or_dropped_timestamp_is_broken(archivist, approved):
    content = archivist.stamp(approved)
    assert "BROKEN" in archivist.faults(content.replace(b"(Timestamp)", b"(Timestomp)"))
    padding = content.rindex(b"00>")
    assert "BROKEN" in archivist.faults(content[:padding] + b"1" + content[padding + 1 :])
    writer = update_of(archivist.add_data(content))
    writer.root["/AcroForm"]["/Fields"].pop()
    writer.update_container(writer.root["/AcroForm"])
    writer.write(output := io.BytesIO())
    assert "BROKEN" in archivist.faults(output.getvalue())


@pytest.mark.usefixtures("no_rebuild")
def test_a_report_of_format_1_is_renewed_and_archived(archivist, tmp_path):
    folder, renewed = tmp_path / "archive", tmp_path / "renewed.pdf"
    hxdoc("archive", "add", FIXTURES / "signed.pdf", "--to", folder)
    (archived,) = folder.glob("*.pdf")
    with served(clock(archivist.pair)) as url:
        assert "in an archive" in hxdoc("timestamp", archived, "--timestamp-url", url).stderr
        result = hxdoc("timestamp", archived, "--timestamp-url", url, "-o", renewed)
    assert "Test clock timestamped" in result.stdout
    assert renewed.read_bytes().startswith((FIXTURES / "signed.pdf").read_bytes())
    assert failures(renewed, "--trust", FIXTURES / "trust") == {}
    assert "Archived as" in hxdoc("archive", "add", renewed, "--to", folder).stdout
    assert archived.read_bytes() == renewed.read_bytes()
    assert hxdoc("archive", "check", folder).exit_code == 0
    with pikepdf.open(renewed) as pdf:
        assert pdf.open_metadata()["pdf:Producer"] == str(pdf.docinfo.Producer)
        assert pdf.Root.AcroForm.Fields[-1].F & 0b100111 == 0b100  # as PDF/A wants


def test_a_refused_timestamp_changes_nothing(office, archivist, approved, tmp_path):
    report = shutil.copy(office / "approved.pdf", tmp_path / "r.pdf")
    (tmp_path / "changed.pdf").write_bytes(approved + b"\n")
    with served(clock(archivist.pair, from_now(days=-9))) as url:
        cases = [
            (report, "clock", "not a web address"),
            (report, f"{url}/broken", "gave no timestamp"),
            (report, f"{url}/other", "does not verify"),
            (report, url, "after a document timestamp that covers it"),
            (tmp_path / "changed.pdf", url, "has changed since"),
            (office / "prepared.pem", url, "not a PDF"),
        ]
        for path, address, expected in cases:
            result = hxdoc("timestamp", path, "--timestamp-url", address)
            assert result.exit_code == 2
            assert expected in result.stderr
    assert report.read_bytes() == approved
