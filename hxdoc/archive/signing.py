"""Adds a signature to a report, as an incremental update."""

import datetime
import io
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from asn1crypto import keys
from cryptography.hazmat.primitives import serialization
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.metadata.model import VENDOR
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.general import SigningError
from pyhanko_certvalidator.registry import SimpleCertificateStore

from hxdoc.archive import identity
from hxdoc.archive.identity import Identity
from hxdoc.archive.signatures import (
    ACCEPTING,
    DamagedSignaturesError,
    Signature,
    as_asn1,
    read_signatures,
)
from hxdoc.archive.stamp import stamp_style
from hxdoc.calc.catalog import Catalog, load_catalog
from hxdoc.calc.record import Record
from hxdoc.errors import RefusedError
from hxdoc.review import stored
from hxdoc.review.signed import is_signed
from hxdoc.review.stored import ROLES
from hxdoc.storage import write_together

_TIMESTAMP_SECONDS = 20


def sign(
    path: Path,
    role: str,
    unlock: Callable[[], Identity],
    *,
    output: Path | None = None,
    accepted: str | None = None,
    timestamp_url: str | None = None,
) -> Signature:
    """`unlock` is called only once the report is known to take this signature."""
    content = stored.read_file(path)
    record = stored.parse_record(stored.attachments_of(content, path).record, path)
    earlier = _sound_signatures(content, path)
    _refuse_out_of_turn(role, earlier)
    reason = _reason(role, record, accepted)
    signer = unlock()
    if role == "checked" and identity.are_one_person(earlier[0].certificate, signer.certificate):
        raise RefusedError(f"{earlier[0].name} prepared this report", "somebody else must check it")

    catalog = load_catalog(record.document.language, record.kind)
    signed = _signed(content, role, signer, reason, timestamp_url, catalog)
    signature = _sound_signatures(signed, path)[-1]
    target = (output or path).resolve()
    if target.is_file() and not signed.startswith(present := stored.read_file(target)):
        if target == path.resolve():
            raise RefusedError(f"{path} changed while it was being signed", "sign it again")
        if is_signed(present):
            raise RefusedError(f"{output} is another signed report", "name another file with -o")
    write_together({target: signed})
    return signature


def _sound_signatures(content: bytes, path: Path) -> list[Signature]:
    try:
        signatures = read_signatures(content)
        if all(each.is_intact and each.only_signatures_follow for each in signatures):
            return signatures
    except DamagedSignaturesError:
        pass
    raise RefusedError(
        f"{path} has changed since it was signed", "see `hxdoc verify`, and fetch a sound copy"
    )


def _refuse_out_of_turn(role: str, earlier: Sequence[Signature]) -> None:
    signers_by_role = {each.role: each.name for each in earlier}
    if role in signers_by_role:
        fix = "a role signs once; a changed design needs a new revision"
        raise RefusedError(f"{signers_by_role[role]} has already signed as {role}", fix)
    if ROLES[-1] in signers_by_role:
        raise RefusedError("the report is approved, and so locked", "build a new revision")
    for before in ROLES[: ROLES.index(role)]:
        if before not in signers_by_role:
            fix = f"the order is {', '.join(ROLES)}"
            raise RefusedError(f"the report is not yet signed as {before}", fix)


def _reason(role: str, record: Record, accepted: str | None) -> str:
    failed = record.failed_checks()
    if role != "approved" or not failed:
        if accepted is not None:
            cause = "--accept-failed is only for approving a report with a failed check"
            raise RefusedError(cause, "leave it out")
        return role.capitalize()
    if not (accepted or "").strip():
        listed = ", ".join(failed[:5]) + ", …" * (len(failed) > 5)
        fix = 'correct the design, or say why it will do with --accept-failed "reason"'
        raise RefusedError(f"the report has failed checks ({listed})", fix)
    return ACCEPTING + " ".join(str(accepted).encode(errors="replace").decode().split())


def _signed(
    content: bytes, role: str, signer: Identity, reason: str, url: str | None, catalog: Catalog
) -> bytes:
    if url and not url.startswith(("http://", "https://")):
        raise RefusedError(f'"{url}" is not a web address', "start it with http:// or https://")
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    # pyHanko adds itself to the producer here but replaces it in the XMP, and the two should agree.
    if "/Info" in writer.trailer_view:
        info = writer.trailer_view["/Info"]
        info["/Producer"] = TextStringObject(VENDOR)
        writer.update_container(info)
    empty = {
        name: field for name, _, field in fields.enumerate_sig_fields(writer, filled_status=False)
    }
    if role not in empty:
        raise RefusedError(f"the cover has no signature field for {role}", "build the report again")
    left, bottom, right, top = map(float, empty[role].get_object()["/Rect"])
    name, now = identity.name_of(signer.certificate), datetime.datetime.now(datetime.UTC)
    lines = [
        catalog.text("report.signed_as", role=catalog.text(f"report.{role}")),
        f"{catalog.date(now.date().isoformat())} {now:%H:%M} UTC",
    ]
    if reason.startswith(ACCEPTING):
        lines.append(catalog.text("report.failures_accepted"))
    pdf_signer = signers.PdfSigner(
        signers.PdfSignatureMetadata(
            field_name=role, name=name, reason=reason, subfilter=fields.SigSeedSubFilter.PADES
        ),
        _simple_signer(signer),
        timestamper=timestamps.HTTPTimeStamper(url, timeout=_TIMESTAMP_SECONDS) if url else None,
        stamp_style=stamp_style(name, lines, right - left, top - bottom),
    )
    try:
        output: Any = pdf_signer.sign_pdf(writer, existing_fields_only=True)
    except (OSError, ValueError, KeyError, TypeError, SigningError) as error:
        if url:
            fix = "check the address, or sign without --timestamp-url"
            raise RefusedError(f"{url} gave no timestamp: {error}", fix) from None
        raise RefusedError(f"cannot sign: {error}", "use an RSA or elliptic-curve key") from None
    return bytes(output.getbuffer())


def _simple_signer(signer: Identity) -> signers.SimpleSigner:
    key = signer.key.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    chain = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    chain.register_multiple(map(as_asn1, signer.chain))
    return signers.SimpleSigner(
        as_asn1(signer.certificate),
        keys.PrivateKeyInfo.load(key),
        chain,
    )
