import pytest
from cryptography import x509
from cryptography.x509 import ExtendedKeyUsageOID as Purpose

from hxdoc.archive.signature_findings import examine_signatures
from tests.archive.office import (
    TIMESTAMPING,
    clock,
    failures,
    from_now,
    pem_pair,
    service_pair,
    sign,
    signed_elsewhere,
    stamped,
    update_of,
)

_USAGES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement "
    "key_cert_sign crl_sign encipher_only decipher_only"
)


def usage(*allowed):
    return x509.KeyUsage(**{name: name in allowed for name in _USAGES.split()})


def purposes(*allowed):
    return x509.ExtendedKeyUsage(allowed)


@pytest.fixture
def unsigned(office):
    return (office / "unsigned.pdf").read_bytes()


@pytest.mark.parametrize("is_issued", [True, False])
@pytest.mark.parametrize(
    ("uses", "expected"),
    [
        ([], None),
        ([usage("digital_signature", "key_encipherment")], None),
        ([usage("content_commitment"), purposes(Purpose.EMAIL_PROTECTION)], None),
        ([purposes(Purpose.CLIENT_AUTH, Purpose.SMARTCARD_LOGON)], None),
        ([usage("key_encipherment")], "does not allow signing"),
        ([usage("key_cert_sign", "crl_sign")], "does not allow signing"),
        ([purposes(Purpose.SERVER_AUTH, Purpose.CLIENT_AUTH)], "is for a server"),
        ([usage("digital_signature"), TIMESTAMPING], "is for timestamps"),
    ],
)
def test_a_signer_needs_a_signing_certificate(
    office, unsigned, tmp_path, uses, expected, is_issued
):
    company = pem_pair(tmp_path / "company", "Test company", is_authority=True)
    pair = pem_pair(tmp_path / "a", "Test", issuer=company if is_issued else None, uses=uses)
    content = signed_elsewhere(unsigned, "prepared", pair)
    signer = examine_signatures(content, [company[1] if is_issued else pair[1]])[1][-1]
    assert signer.status == ("fail" if expected else "pass")
    if expected:
        assert expected in signer.answer
        result = sign(office / "unsigned.pdf", "prepared", tmp_path / "a.key", "-o", tmp_path / "r")
        assert (result.exit_code, (tmp_path / "r").exists()) == (2, False)
        assert expected in result.stderr


@pytest.mark.parametrize("uses", [[usage("digital_signature")], [TIMESTAMPING]])
def test_an_authority_vouches_for_no_signer_beyond_its_uses(unsigned, tmp_path, uses):
    company = pem_pair(tmp_path / "company", "Test company", is_authority=True, uses=uses)
    content = signed_elsewhere(unsigned, "prepared", pem_pair(tmp_path / "a", "A", issuer=company))
    assert "nor issued" in examine_signatures(content, [company[1]])[1][-1].answer


@pytest.mark.parametrize(
    ("anchor", "is_trusted"),
    [
        ("an authority", True),
        ("the service, self-signed", True),
        ("the service, issued", True),
        ("the signer", False),
        ("the signer as an authority", False),
        ("the signer as an intermediate authority", False),
        ("a colleague", False),
        ("a colleague's own key", False),
        ("another service", False),
        ("an authority, for two purposes", False),
        ("the service, expired", False),
    ],
)
def test_who_may_anchor_a_timestamp(unsigned, tmp_path, anchor, is_trusted):
    def person(name, **options):
        return pem_pair(tmp_path / name, name, days=(-400, 30), **options)

    company, colleague = person("company", is_authority=True), person("colleague")
    signer = person(
        "signer",
        is_authority="as an" in anchor,
        issuer=company if "intermediate" in anchor else None,
    )
    other = person("other", uses=[TIMESTAMPING])
    two = purposes(Purpose.TIME_STAMPING, Purpose.EMAIL_PROTECTION)
    options = {
        "an authority": {"issuer": company},
        "the service, self-signed": {},
        "the service, issued": {"issuer": person("unknown", is_authority=True)},
        "a colleague": {"issuer": colleague},
        "a colleague's own key": {"uses": []},
        "another service": {"issuer": other},
        "an authority, for two purposes": {"issuer": company, "uses": [two]},
        "the service, expired": {"days": (-400, -300)},
    }.get(anchor, {"issuer": signer})
    pair = service_pair(tmp_path / "clock", **options)
    trusted = [company[1], colleague[1], other[1]]
    if "intermediate" not in anchor:
        trusted.append(signer[1])
    if anchor.startswith("the service") or "own key" in anchor:
        trusted.append(pair[1])

    service = clock(pair, from_now(days=-200), [signer[1]])
    content = signed_elsewhere(unsigned, "prepared", signer, service=service)
    (signature,), findings = examine_signatures(stamped(update_of(content), service), trusted)
    assert signature.timestamp == ("trusted" if is_trusted else "not verified")
    assert (signature.existed_by is not None) == is_trusted
    assert [each.status for each in findings if each.question == "timestamp"] == [
        "pass" if is_trusted else "unknown"
    ]


@pytest.mark.parametrize(("minutes", "is_flagged"), [(-2, False), (-600, True)])
@pytest.mark.usefixtures("no_rebuild")
def test_a_check_is_not_dated_before_its_preparation(unsigned, tmp_path, minutes, is_flagged):
    content = signed_elsewhere(unsigned, "prepared", pem_pair(tmp_path / "a", "A"))
    checker, time = pem_pair(tmp_path / "b", "B"), from_now(minutes=minutes)
    (tmp_path / "r.pdf").write_bytes(signed_elsewhere(content, "checked", checker, time=time))
    found = failures(tmp_path / "r.pdf")
    assert list(found) == (["roles"] if is_flagged else [])
    assert all("before the report was prepared" in answer for answer in found.values())


def test_sign_refuses_a_date_before_the_last_one(office, unsigned, tmp_path):
    preparer = pem_pair(tmp_path / "a", "A")
    content = signed_elsewhere(unsigned, "prepared", preparer, time=from_now(days=1))
    (tmp_path / "r.pdf").write_bytes(content)
    assert (
        "correct this clock" in sign(tmp_path / "r.pdf", "checked", office / "checked.p12").stderr
    )
    assert (tmp_path / "r.pdf").read_bytes() == content


@pytest.mark.usefixtures("no_rebuild")
def test_a_date_must_agree_with_the_trusted_timestamps_around_it(unsigned, tmp_path):
    service = clock(service_pair(tmp_path / "clock"))
    content = stamped(update_of(unsigned), service)
    expired = pem_pair(tmp_path / "a", "A", days=(-20, -5))
    content = signed_elsewhere(content, "prepared", expired, time=from_now(days=-9))
    checker = pem_pair(tmp_path / "b", "B")
    content = signed_elsewhere(content, "checked", checker, time=from_now(days=9))
    (tmp_path / "r.pdf").write_bytes(stamped(update_of(content), service))
    (answer,) = failures(tmp_path / "r.pdf", "--trust", tmp_path).values()
    assert "before a document timestamp that it follows" in answer
    assert "after a document timestamp that covers it" in answer
