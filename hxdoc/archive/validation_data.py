"""The certificates and revocation data that an archive adds to a PDF, under /DSS."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from asn1crypto import cms, crl, ocsp, x509
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.rw_common import PdfHandler
from pyhanko.sign.diff_analysis import SuspiciousModification

# The shape that ISO 32000-2 gives it. A key is a pattern, and an ASN.1 class stands for a stream.
_OF_ONE_SIGNATURE = {
    "/Type": generic.NameObject,
    "/Cert": [x509.Certificate],
    "/CRL": [crl.CertificateList],
    "/OCSP": [ocsp.OCSPResponse],
    "/TU": generic.TextStringObject,
    "/TS": cms.ContentInfo,
}
_STORE = {
    "/Type": generic.NameObject,
    "/Certs": [x509.Certificate],
    "/CRLs": [crl.CertificateList],
    "/OCSPs": [ocsp.OCSPResponse],
    "/VRI": {"/[0-9A-Fa-f]{40}": _OF_ONE_SIGNATURE},
}
_OF_A_STREAM = {"/Length": generic.NumberObject, "/Filter": generic.NameObject}


class Part(NamedTuple):
    """An indirect object of the store, the keys that lead to it, and what it should be."""

    reference: generic.Reference
    path: tuple[str | int, ...]
    shape: Any

    def parsed(self) -> Any:
        """What a stream holds; None for any other part. Raises if it holds something else."""
        stream = self.reference.get_object()
        if not isinstance(stream, generic.StreamObject):
            return None
        try:
            value = self.shape.load(stream.data, strict=True)
            for name in value:
                value[name]  # asn1crypto parses a field only when it is asked for
        except (ValueError, TypeError) as error:
            raise SuspiciousModification(f"{self.path} is no validation data") from error
        return value


def parts(document: PdfHandler) -> Iterator[Part]:
    """Raises `SuspiciousModification` on meeting anything that is no validation data."""
    if "/DSS" in document.root:
        yield from _parts(document.root.raw_get("/DSS"), ("/Root", "/DSS"), _STORE)


def certificates(document: PdfHandler) -> list[Any]:
    """The store's certificates; none if it is malformed."""
    try:
        found = {each.reference: each for each in parts(document) if each.shape is x509.Certificate}
        return [each.parsed() for each in found.values()]
    except SuspiciousModification:
        return []


def _parts(entry: Any, path: tuple[str | int, ...], shape: Any) -> Iterator[Part]:
    if isinstance(entry, generic.IndirectObject):
        yield Part(entry.reference, path, shape)
        entry = entry.reference.get_object()
    if isinstance(entry, generic.StreamObject):
        if not hasattr(shape, "load"):
            raise SuspiciousModification(f"{path} should be no stream")
        shape = _OF_A_STREAM
    if isinstance(shape, dict) and isinstance(entry, generic.DictionaryObject):
        for key in entry:
            inner = next((each for name, each in shape.items() if re.fullmatch(name, key)), None)
            yield from _parts(entry.raw_get(key), (*path, key), inner)
    elif isinstance(shape, list) and isinstance(entry, generic.ArrayObject):
        for position in range(len(entry)):
            yield from _parts(entry.raw_get(position), (*path, position), shape[0])
    elif not (isinstance(shape, type) and isinstance(entry, shape)):
        raise SuspiciousModification(f"{path} is no validation data")
