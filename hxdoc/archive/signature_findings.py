"""What `hxdoc verify` says of a report's signatures."""

import datetime
from collections.abc import Iterator, Sequence

from cryptography import x509

from hxdoc.archive import identity
from hxdoc.archive.appearance import appearance
from hxdoc.archive.findings import UNREADABLE, Finding
from hxdoc.archive.properties import properties
from hxdoc.archive.signatures import (
    ACCEPTING,
    DamagedSignaturesError,
    Seals,
    Signature,
    read_seals,
)
from hxdoc.archive.trust import Timestamp
from hxdoc.calc.record import Record
from hxdoc.review.stored import ROLES

_CLOCKS_DIFFER_BY = datetime.timedelta(minutes=5)


def examine_signatures(
    content: bytes, trusted: Sequence[x509.Certificate] | None
) -> tuple[list[Signature], list[Finding]]:
    """The people's signatures, and the findings on all that was signed or added."""
    try:
        seals = read_seals(content, trusted or ())
    except DamagedSignaturesError:
        answer = "BROKEN: the file has been changed or damaged, and its signatures cannot be read"
        return [], [Finding("signatures", "fail", answer)]
    return list(seals.signatures), list(seal_findings(seals, content, trusted is not None))


def seal_findings(seals: Seals, content: bytes, has_trust: bool) -> Iterator[Finding]:
    """A line for each signature and document timestamp, then the additions and the signers."""
    if not seals.signatures:
        answer = "none: this report is not signed"
        yield Finding("signatures", "fail" if has_trust else "unknown", answer)
    in_order = seals.in_order()
    for seal in in_order:
        if isinstance(seal, Signature):
            yield _signature(seal, has_trust)
        else:
            yield _timestamp(seal.token, has_trust)
    if in_order and all(each.is_intact for each in in_order):
        yield _additions(seals, content)
    for each in seals.signatures if has_trust else ():
        answer = f"NOT TRUSTED, {each.distrust}" if each.distrust else "trusted"
        yield Finding("signer", "fail" if each.distrust else "pass", f"{each.name}: {answer}")


def _signature(signature: Signature, has_trust: bool) -> Finding:
    when = _minute(signature.time) if signature.time else "at no stated time"
    clock = f"timestamp {signature.timestamp}" if signature.timestamp else "by the signer’s clock"
    who = f"{signature.role} by {signature.name}, {when} ({clock})"
    if not signature.is_intact:
        return Finding("signature", "fail", f"{who}: BROKEN, the signed bytes have been changed")
    notes = [signature.reason] if signature.reason.startswith(ACCEPTING) else []
    if signature.existed_by and signature.timestamp != "trusted":
        notes.append(
            f"a document timestamp proves that it existed by {_minute(signature.existed_by)}"
        )
    state = "intact" if has_trust else "intact, signer not verified"
    return Finding("signature", "pass", f"{who}: {state}", notes)


def _timestamp(token: Timestamp, has_trust: bool) -> Finding:
    who = f"by {token.service}, {_minute(token.time)}"
    if token.state == "broken":
        return Finding("timestamp", "fail", f"{who}: BROKEN, the stamped bytes have been changed")
    if token.state == "trusted":
        return Finding("timestamp", "pass", f"{who}: intact and trusted")
    # Anybody may add one, so an unknown service takes nothing from the signatures.
    answer = f"{who}: intact, service not verified"
    if has_trust:
        return Finding("timestamp", "unknown", f"{answer}, so its time proves nothing")
    return Finding("timestamp", "pass", answer)


def _additions(seals: Seals, content: bytes) -> Finding:
    """Asks both the signing library and a second PDF parser, since viewers differ too."""
    altered = _alteration(content[: seals.in_order()[0].signed_bytes], content)
    if altered or not seals.only_proof_follows:
        what = f", and changed {altered}" if altered else ""
        return Finding("additions", "fail", f"MODIFIED: something was added after signing{what}")
    present = {
        "signatures": seals.signatures,
        "document timestamps": seals.timestamps,
        "validation data": seals.has_validation_data,
    }
    *others, last = (kind for kind, found in present.items() if found)
    kinds = f"{', '.join(others)} and {last}" if others else last
    return Finding("additions", "pass", f"nothing but {kinds} has been added")


def _alteration(signed: bytes, content: bytes) -> str | None:
    try:
        if altered := appearance(signed).difference(appearance(content)):
            return altered
        if properties(signed) != properties(content):
            return "the title or another property of the document"
    except UNREADABLE:
        return "the structure of the file"
    return None


def role_faults(signatures: Sequence[Signature], record: Record) -> Iterator[str]:
    """The rules of signing that were broken, as another program could."""
    roles = tuple(each.role for each in signatures)
    if roles != ROLES[: len(roles)]:
        yield f"signed as {', '.join(roles)}, but the order is {', '.join(ROLES)}"
        return
    if len(roles) > 1 and identity.are_one_person(*(each.certificate for each in signatures[:2])):
        yield "the checker is the preparer"
    yield from date_faults(signatures)
    if (
        roles == ROLES
        and record.failed_checks()
        and not signatures[-1].reason.startswith(ACCEPTING)
    ):
        yield "approved with a failed check, and no reason is given"


def date_faults(signatures: Sequence[Signature]) -> Iterator[str]:
    """The dates that cannot be true, given the order in which the file grew."""
    earlier: list[tuple[datetime.datetime, str]] = []
    for each in signatures:
        if each.time is None:
            continue
        if each.made_after:
            earlier.append((each.made_after, "a document timestamp that it follows"))
        dated = f"{each.role} is dated {_minute(each.time)}"
        time, what = max(earlier, default=(each.time, ""))
        if time - each.time > _CLOCKS_DIFFER_BY:
            yield f"{dated}, before {what} ({_minute(time)})"
        if each.existed_by and each.time - each.existed_by > _CLOCKS_DIFFER_BY:
            yield f"{dated}, after a document timestamp that covers it ({_minute(each.existed_by)})"
        earlier.append((each.time, f"the report was {each.role}"))


def _minute(time: datetime.datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M} UTC"
