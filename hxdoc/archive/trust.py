"""Who may vouch for a report's signers and for its timestamps."""

import asyncio
import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from cryptography import x509
from pyhanko.sign.general import extract_certificate_info
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko.sign.validation.status import TimestampSignatureStatus
from pyhanko_certvalidator import ValidationContext

from hxdoc.archive import identity, purposes
from hxdoc.archive.purposes import as_asn1


class Timestamp(NamedTuple):
    """A service's word that some bytes existed at a time."""

    service: str
    time: datetime.datetime
    state: Literal["trusted", "not verified", "broken"]


@dataclass(frozen=True)
class Trust:
    """`signers` signed this report. `links` are from its validation data, and only fill chains."""

    trusted: Sequence[x509.Certificate]
    signers: Sequence[x509.Certificate]
    links: Sequence[Any]

    def for_signers(self, time: datetime.datetime | None) -> ValidationContext:
        """What a signer's certificate is held against."""
        roots = [
            each
            for each in self.trusted
            if purposes.is_authority(each) and not purposes.is_for_timestamps(each)
        ]
        return self._context(roots, time)

    def distrust(
        self, certificate: x509.Certificate, is_chained: bool, time: datetime.datetime | None
    ) -> str | None:
        """Why a signer is not trusted, if so."""
        if time and not identity.is_valid_at(certificate, time):
            return "the certificate was not valid at the time of signing"
        if obstacle := purposes.signing_obstacle(certificate):
            return obstacle
        if is_chained or certificate in self.trusted:
            return None
        if any(identity.name_of(each) == identity.name_of(certificate) for each in self.trusted):
            return "a trusted certificate bears this name, but another key made the signature"
        return "the certificate is not among the trusted ones, nor issued by one of them"

    def timestamp(self, token: Any, digest: Callable[[str], bytes]) -> Timestamp:
        """Judges an RFC 3161 token. `digest` hashes what it should cover, by a named method."""
        service = from_asn1(extract_certificate_info(token).signer_cert)
        time = token["encap_content_info"]["content"].parsed["gen_time"].native
        roots = [each for each in self.trusted if purposes.is_authority(each) or each == service]
        status = TimestampSignatureStatus(
            **asyncio.run(validate_tst_signed_data(token, self._context(roots, time), digest))
        )
        name, time = identity.name_of(service), time.astimezone(datetime.UTC)
        if not (status.intact and status.valid):
            return Timestamp(name, time, "broken")
        is_trusted = (
            status.trusted
            and purposes.may_timestamp(service)
            and identity.is_valid_at(service, time)
            and not self._holds_a_signer(status.validation_path)
        )
        return Timestamp(name, time, "trusted" if is_trusted else "not verified")

    def _holds_a_signer(self, chain: Any) -> bool:
        """Nobody vouches for her own time, even if her certificate calls her an authority."""
        keys = [each.public_key() for each in self.signers]
        return any(from_asn1(each).public_key() in keys for each in chain.iter_certs(True))

    def _context(
        self, roots: Sequence[x509.Certificate], time: datetime.datetime | None
    ) -> ValidationContext:
        return ValidationContext(
            trust_roots=[as_asn1(each) for each in roots],
            other_certs=self.links,
            allow_fetching=False,
            moment=time,
        )


def from_asn1(certificate: Any) -> x509.Certificate:
    """A certificate that pyHanko read. Raises if its name or its key is malformed."""
    loaded = x509.load_der_x509_certificate(certificate.dump())
    # Both are parsed only when they are asked for.
    identity.name_of(loaded)
    loaded.public_key()
    return loaded
