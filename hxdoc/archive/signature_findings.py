"""What `hxdoc verify` says of a report's signatures."""

from collections.abc import Iterator, Sequence

from cryptography import x509

from hxdoc.archive import identity
from hxdoc.archive.appearance import appearance
from hxdoc.archive.findings import UNREADABLE, Finding
from hxdoc.archive.signatures import ACCEPTING, DamagedSignaturesError, Signature, read_signatures
from hxdoc.calc.record import Record
from hxdoc.review.stored import ROLES


def examine_signatures(
    content: bytes, trusted: Sequence[x509.Certificate] | None
) -> tuple[list[Signature], list[Finding]]:
    """The people's signatures, and the findings on all that was signed or added."""
    try:
        signatures = read_signatures(content, trusted or ())
    except DamagedSignaturesError:
        answer = "BROKEN: the file has been changed or damaged, and its signatures cannot be read"
        return [], [Finding("signatures", "fail", answer)]
    return signatures, list(_signature_findings(signatures, content, trusted is not None))


def _signature_findings(
    signatures: Sequence[Signature], content: bytes, has_trust: bool
) -> Iterator[Finding]:
    if not signatures:
        answer = "none: this report is not signed"
        yield Finding("signatures", "fail" if has_trust else "unknown", answer)
        return
    for each in signatures:
        when = f"{each.time:%Y-%m-%d %H:%M} UTC" if each.time else "at no stated time"
        clock = f"timestamp {each.timestamp}" if each.timestamp else "by the signer’s clock"
        who = f"{each.role} by {each.name}, {when} ({clock})"
        notes = [each.reason] if each.reason.startswith(ACCEPTING) else []
        if each.is_intact:
            state = "intact" if has_trust else "intact, signer not verified"
            yield Finding("signature", "pass", f"{who}: {state}", notes)
        else:
            yield Finding("signature", "fail", f"{who}: BROKEN, the signed bytes have been changed")
    if all(each.is_intact for each in signatures):
        yield _additions(signatures, content)
    for each in signatures if has_trust else ():
        answer = f"NOT TRUSTED, {each.distrust}" if each.distrust else "trusted"
        yield Finding("signer", "fail" if each.distrust else "pass", f"{each.name}: {answer}")


def _additions(signatures: Sequence[Signature], content: bytes) -> Finding:
    """Asks both the signing library and a second PDF parser, since viewers differ too."""
    try:
        altered = appearance(content[: signatures[0].signed_bytes]).difference(appearance(content))
    except UNREADABLE:
        altered = "the structure of the file"
    if altered is None and all(each.only_signatures_follow for each in signatures):
        return Finding("additions", "pass", "nothing but signatures has been added")
    what = f", and changed {altered}" if altered else ""
    return Finding("additions", "fail", f"MODIFIED: something was added after signing{what}")


def role_faults(signatures: Sequence[Signature], record: Record) -> Iterator[str]:
    """The rules of signing that were broken, as another program could."""
    roles = tuple(each.role for each in signatures)
    if roles != ROLES[: len(roles)]:
        yield f"signed as {', '.join(roles)}, but the order is {', '.join(ROLES)}"
        return
    if len(roles) > 1 and identity.are_one_person(*(each.certificate for each in signatures[:2])):
        yield "the checker is the preparer"
    if (
        roles == ROLES
        and record.failed_checks()
        and not signatures[-1].reason.startswith(ACCEPTING)
    ):
        yield "approved with a failed check, and no reason is given"
