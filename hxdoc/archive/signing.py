"""Adds a signature to a report, as an incremental update."""

import contextlib
import datetime
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from asn1crypto import keys
from cryptography.hazmat.primitives import serialization
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from hxdoc.archive import appending, identity
from hxdoc.archive.identity import Identity
from hxdoc.archive.purposes import as_asn1
from hxdoc.archive.signature_findings import date_faults
from hxdoc.archive.signatures import ACCEPTING, Signature
from hxdoc.archive.stamp import stamp_style
from hxdoc.calc.catalog import Catalog, load_catalog
from hxdoc.calc.record import Record
from hxdoc.errors import RefusedError
from hxdoc.review import stored
from hxdoc.review.stored import ROLES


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
    attached = stored.attachments_of(content, path)
    record = stored.parse_record(attached.record, path)
    if attached.is_reprint:
        fix = "sign the original, or build a new revision"
        raise RefusedError(f"{path} is a reprint, and takes no signature", fix)
    earlier = appending.sound_seals(content, path).signatures
    _refuse_out_of_turn(role, earlier)
    reason = _reason(role, record, accepted)
    signer = unlock()
    if role == "checked" and identity.are_one_person(earlier[0].certificate, signer.certificate):
        raise RefusedError(f"{earlier[0].name} prepared this report", "somebody else must check it")

    catalog = load_catalog(record.document.language, record.kind)
    signed = _signed(content, role, signer, reason, timestamp_url, catalog)
    if timestamp_url:
        signatures = appending.seals_from_service(signed, timestamp_url).signatures
    else:
        signatures = appending.sound_seals(signed, path).signatures
    if faults := set(date_faults(signatures)) - set(date_faults(earlier)):
        fix = "correct this clock; if the earlier date is the wrong one, build and sign anew"
        raise RefusedError(f"with this signature, {min(faults)}", fix)
    appending.write_grown(signed, path, output)
    return signatures[-1]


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
        listed = ", ".join(failed if len(failed) <= 5 else [*failed[:5], "…"])
        fix = 'correct the design, or say why it will do with --accept-failed "reason"'
        raise RefusedError(f"the report has failed checks ({listed})", fix)
    return ACCEPTING + " ".join(str(accepted).encode(errors="replace").decode().split())


def _signed(
    content: bytes, role: str, signer: Identity, reason: str, url: str | None, catalog: Catalog
) -> bytes:
    writer = appending.start_update(content)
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
    metadata = signers.PdfSignatureMetadata(
        field_name=role, name=name, reason=reason, subfilter=fields.SigSeedSubFilter.PADES
    )
    style = stamp_style(name, lines, right - left, top - bottom)
    fix = "check the address, or sign without --timestamp-url"
    try:
        with appending.timestamp_service(url, fix) if url else contextlib.nullcontext() as service:
            pdf_signer = signers.PdfSigner(
                metadata, _simple_signer(signer), timestamper=service, stamp_style=style
            )
            output: Any = pdf_signer.sign_pdf(writer, existing_fields_only=True)
    except appending.UNUSABLE as error:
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
