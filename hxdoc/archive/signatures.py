"""Reads a report's signatures and timestamps: whether each is intact, and who made it when."""

import datetime
import io
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from asn1crypto import cms as asn1_cms
from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import generic_cms, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints

from hxdoc.archive import identity, updates, validation_data
from hxdoc.archive.purposes import as_asn1 as as_asn1
from hxdoc.archive.trust import Timestamp, Trust, from_asn1
from hxdoc.review.signed import count_signatures
from hxdoc.review.stored import ROLES

ACCEPTING = "Approved in spite of failed checks: "
MOST_TIMESTAMPS = 200
_MOST_UPDATES = 1000

# These libraries log a traceback for each thing that hxdoc reports in a line.
for _name in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_name).addHandler(logging.NullHandler())
    logging.getLogger(_name).propagate = False


class DamagedSignaturesError(Exception):
    """The file holds signatures, but they cannot be read."""


@dataclass(frozen=True)
class Signature:
    """`signed_bytes` is the length of the file as it was signed. `distrust` is None if trusted.

    Trusted document timestamps prove that it was made after `made_after` and by `existed_by`.
    """

    role: str
    certificate: x509.Certificate
    time: datetime.datetime | None
    reason: str
    is_intact: bool
    only_signatures_follow: bool  # or document timestamps, or validation data
    signed_bytes: int
    timestamp: str | None  # "trusted", "not verified" or "broken"
    distrust: str | None
    made_after: datetime.datetime | None = None
    existed_by: datetime.datetime | None = None

    @property
    def name(self) -> str:
        return identity.name_of(self.certificate)


class DocumentTimestamp(NamedTuple):
    """A timestamp on the first `signed_bytes` of the file."""

    token: Timestamp
    signed_bytes: int

    @property
    def is_intact(self) -> bool:
        return self.token.state != "broken"


class Seals(NamedTuple):
    """All that signs a file. `only_proof_follows` speaks of everything after the first."""

    signatures: Sequence[Signature] = ()
    timestamps: Sequence[DocumentTimestamp] = ()
    has_validation_data: bool = False
    only_proof_follows: bool = True

    def in_order(self) -> list[Signature | DocumentTimestamp]:
        """Both kinds, in the order in which they were made."""
        both: list[Signature | DocumentTimestamp] = [*self.signatures, *self.timestamps]
        return sorted(both, key=lambda each: each.signed_bytes)


def read_seals(content: bytes, trusted: Sequence[x509.Certificate] = ()) -> Seals:
    """Raises `DamagedSignaturesError` unless every one that left a mark can be read."""
    traces = count_signatures(content)
    try:
        reader = PdfFileReader(io.BytesIO(content))
        embedded = reader.embedded_signatures
        if traces > len(embedded):
            raise DamagedSignaturesError
        traces = len(embedded)
        return _seals(reader, content, trusted) if embedded else Seals()
    except Exception as error:  # a damaged file can make the parser raise anything
        if traces:
            raise DamagedSignaturesError from error
        return Seals()


def _seals(reader: PdfFileReader, content: bytes, trusted: Sequence[x509.Certificate]) -> Seals:
    embedded = reader.embedded_signatures
    by_people = [each for each in embedded if not updates.is_timestamp(each)]
    by_services = [each for each in embedded if updates.is_timestamp(each)]
    if (
        len(by_people) > 2 * len(ROLES)
        or len(by_services) > MOST_TIMESTAMPS
        or reader.xrefs.total_revisions > _MOST_UPDATES
    ):
        raise DamagedSignaturesError
    signers = [from_asn1(each.signer_cert) for each in by_people]
    trust = Trust(trusted, signers, validation_data.certificates(reader))
    timestamps = [_document_timestamp(each, trust) for each in by_services]
    signatures = [_signature(each, trust, timestamps, content) for each in by_people]
    only_proof_follows = all(each.only_signatures_follow for each in signatures)
    # The check from the first seal on takes in every later timestamp.
    if only_proof_follows and updates.is_timestamp(embedded[0]):
        only_proof_follows = updates.only_proof_follows(embedded[0], embedded, content)
    return Seals(signatures, timestamps, "/DSS" in reader.root, only_proof_follows)


def _document_timestamp(embedded: Any, trust: Trust) -> DocumentTimestamp:
    token = trust.timestamp(embedded.signed_data, embedded.compute_digest)
    if _hides_bytes(embedded) or not updates.ends_an_update(embedded):
        token = token._replace(state="broken")
    return DocumentTimestamp(token, _signed_bytes(embedded))


def _signature(
    embedded: Any, trust: Trust, timestamps: Sequence[DocumentTimestamp], content: bytes
) -> Signature:
    certificate, signed_bytes = from_asn1(embedded.signer_cert), _signed_bytes(embedded)
    proofs = [each for each in timestamps if each.token.state == "trusted"]
    before = [each.token.time for each in proofs if each.signed_bytes < signed_bytes]
    after = [each.token.time for each in proofs if each.signed_bytes > signed_bytes]
    existed_by = min(after, default=None)
    token = _own_timestamp(embedded, trust)
    is_token_broken = token is not None and token.state == "broken"
    time = token.time if token and not is_token_broken else embedded.self_reported_timestamp
    status = validate_pdf_signature(
        embedded,
        trust.for_signers(time or existed_by),
        key_usage_settings=KeyUsageConstraints(key_usage=set()),  # `distrust` judges the usage
        skip_diff=True,
    )
    among = embedded.reader.embedded_signatures
    return Signature(
        role=str(embedded.field_name),
        certificate=certificate,
        time=time.astimezone(datetime.UTC) if time else None,
        reason=str(embedded.sig_object.get("/Reason", "")),
        is_intact=status.intact
        and status.valid
        and not (is_token_broken or _hides_bytes(embedded)),
        only_signatures_follow=updates.only_proof_follows(embedded, among, content),
        signed_bytes=signed_bytes,
        timestamp=token.state if token else None,
        distrust=trust.distrust(certificate, status.trusted, time or existed_by),
        made_after=max(before, default=None),
        existed_by=existed_by,
    )


def _own_timestamp(embedded: Any, trust: Trust) -> Timestamp | None:
    """The timestamp inside a signature. Of several, a broken one counts, then a trusted one."""
    digest = generic_cms.message_imprint_checker(embedded.signer_info)
    tokens = generic_cms.extract_tst_data_iter(embedded.signer_info, signed=False)
    judged = [trust.timestamp(each, digest) for each in tokens]
    ranks = ("broken", "trusted", "not verified")
    return min(judged, key=lambda each: (ranks.index(each.state), each.time), default=None)


def _hides_bytes(embedded: Any) -> bool:
    """The room that a signature leaves unused is not signed, so it must be blank."""
    used = len(asn1_cms.ContentInfo.load(embedded.pkcs7_content).dump())
    return any(embedded.pkcs7_content[used:])


def _signed_bytes(embedded: Any) -> int:
    return int(embedded.byte_range[2] + embedded.byte_range[3])
