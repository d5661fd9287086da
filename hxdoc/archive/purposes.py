"""What a certificate may be used for."""

from typing import Any

from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

_TIMESTAMPING = "1.3.6.1.5.5.7.3.8"
_FOR_DOCUMENTS = {
    "2.5.29.37.0",  # any purpose
    "1.3.6.1.5.5.7.3.4",  # e-mail, as most personal certificates state
    "1.3.6.1.5.5.7.3.36",  # documents
    "1.3.6.1.4.1.311.10.3.12",  # documents, by Microsoft's number
    "1.2.840.113583.1.1.5",  # documents, by Adobe's
}
# Companies give their staff certificates with purposes of their own, so only these are refused.
_FOR_MACHINES = {
    "1.3.6.1.5.5.7.3.1": "a server",
    "1.3.6.1.5.5.7.3.3": "signing programs",
    "1.3.6.1.5.5.7.3.5": "a network device",
    "1.3.6.1.5.5.7.3.6": "a network device",
    "1.3.6.1.5.5.7.3.17": "a network device",
    _TIMESTAMPING: "timestamps",
    "1.3.6.1.5.5.7.3.9": "revocation answers",
}


def as_asn1(certificate: x509.Certificate) -> Any:
    """The certificate as pyHanko takes it."""
    return asn1_x509.Certificate.load(certificate.public_bytes(Encoding.DER))


def signing_obstacle(certificate: x509.Certificate) -> str | None:
    """Why this certificate is not one to sign a report with. One that states no use will do."""
    if not _allows(certificate, "digital_signature", "non_repudiation"):
        return "the certificate’s key usage does not allow signing"
    purposes = _purposes(certificate)
    if purposes.isdisjoint(_FOR_DOCUMENTS) and (others := purposes & _FOR_MACHINES.keys()):
        return f"the certificate is for {_FOR_MACHINES[min(others)]}, not for signing documents"
    return None


def is_authority(certificate: x509.Certificate) -> bool:
    """Whether it may vouch for others. A person's certificate stands for itself alone."""
    return bool(as_asn1(certificate).ca) and _allows(certificate, "key_cert_sign")


def is_for_timestamps(certificate: x509.Certificate) -> bool:
    """Whether timestamping is its only purpose, as RFC 3161 demands of a service."""
    return _purposes(certificate) == {_TIMESTAMPING}


def may_timestamp(certificate: x509.Certificate) -> bool:
    """Whether it is the certificate of a timestamp service."""
    may_sign = _allows(certificate, "digital_signature", "non_repudiation")
    return may_sign and is_for_timestamps(certificate)


def _allows(certificate: x509.Certificate, *any_of: str) -> bool:
    usage = as_asn1(certificate).key_usage_value
    return usage is None or not usage.native.isdisjoint(any_of)


def _purposes(certificate: x509.Certificate) -> set[str]:
    return {each.dotted for each in as_asn1(certificate).extended_key_usage_value or ()}
