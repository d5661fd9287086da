"""The keys and certificates of signers."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from hxdoc.archive.purposes import signing_obstacle
from hxdoc.errors import RefusedError
from hxdoc.review.stored import read_file
from hxdoc.storage import write_new

_KEY_BITS = 3072
_VALID_FOR = datetime.timedelta(days=3653)
_CLOCK_SKEW = datetime.timedelta(days=1)
_LONGEST_NAME = 64  # bytes, by X.509
_CERTIFICATE_ENDINGS = (".pem", ".crt", ".cer", ".der")


class Identity(NamedTuple):
    key: Any
    certificate: x509.Certificate
    chain: Sequence[x509.Certificate]


def create(name: str, target: Path, ask_passphrase: Callable[[], str]) -> x509.Certificate:
    """Writes a self-signed identity to `target`, and its certificate beside it."""
    name, public = " ".join(name.split()), target.with_suffix(".pem")
    if not (name and name.isprintable() and len(name.encode()) <= _LONGEST_NAME):
        raise RefusedError("this name does not fit a certificate", "use 1 to 64 bytes of text")
    if public == target:
        raise RefusedError(f"{target} is where the certificate goes", "name a .p12 file")
    for path in (target, public):
        if path.exists():
            raise RefusedError(
                f"{path} exists, and a key is never overwritten", "name another file"
            )
    if not (passphrase := ask_passphrase()):
        raise RefusedError("the passphrase is empty", "give one; it alone protects the key")

    key = rsa.generate_private_key(public_exponent=65537, key_size=_KEY_BITS)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    now = datetime.datetime.now(datetime.UTC)
    only_signing = x509.KeyUsage(True, True, *[False] * 7)
    certificate = (
        x509.CertificateBuilder(
            subject,
            subject,
            key.public_key(),
            x509.random_serial_number(),
            now - _CLOCK_SKEW,
            now + _VALID_FOR,
        )
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(only_signing, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    encryption = serialization.BestAvailableEncryption(passphrase.encode(errors="replace"))
    bundle = pkcs12.serialize_key_and_certificates(
        name.encode(), key, certificate, None, encryption
    )
    write_new(target, bundle, 0o600)
    write_new(public, certificate.public_bytes(serialization.Encoding.PEM))
    return certificate


def load(path: Path, certificate_path: Path | None, ask_passphrase: Callable[[], str]) -> Identity:
    """From a PKCS#12 file, or from a PEM key with its certificates in it or in a second file."""
    content = read_file(path)
    is_pem = b"-----BEGIN" in content
    if is_pem and b"PRIVATE KEY-----" not in content:
        raise RefusedError(
            f"{path} holds no private key", "name the .p12 file, or the key of a PEM pair"
        )

    def unlock(passphrase: bytes | None) -> tuple[Any, list[x509.Certificate]]:
        if is_pem:
            found = _certificates(content) if b"CERTIFICATE-----" in content else []
            return serialization.load_pem_private_key(content, passphrase), found
        key, certificate, others = pkcs12.load_key_and_certificates(content, passphrase)
        return key, [*filter(None, [certificate]), *others]

    try:
        try:
            key, certificates = unlock(None)
        except (TypeError, ValueError):
            key, certificates = unlock(ask_passphrase().encode(errors="replace"))
    except (TypeError, ValueError, UnsupportedAlgorithm):
        cause = f"{path}: the passphrase is wrong, or this is no PKCS#12 file or PEM key"
        raise RefusedError(cause, "check both; HXDOC_PASSPHRASE is used if it is set") from None
    if is_pem and not (certificate_path or certificates):
        beside = (path.with_suffix(ending) for ending in _CERTIFICATE_ENDINGS)
        certificate_path = next((each for each in beside if each != path and each.is_file()), None)
    if certificate_path:
        certificates += read_certificates([certificate_path])
    own = [each for each in certificates if key and each.public_key() == key.public_key()]
    if not own:
        raise RefusedError(
            f"{path}: no certificate belongs to this key", "name it with --certificate"
        )
    if not is_valid_at(own[0], datetime.datetime.now(datetime.UTC)):
        span = f"{own[0].not_valid_before_utc:%Y-%m-%d} to {own[0].not_valid_after_utc:%Y-%m-%d}"
        raise RefusedError(
            f"{path}: the certificate is valid only from {span}", "use a current one"
        )
    if obstacle := signing_obstacle(own[0]):
        fix = "ask its issuer for one that signs documents, or make one with `hxdoc identity new`"
        raise RefusedError(f"{path}: {obstacle}", fix)
    return Identity(key, own[0], [each for each in certificates if each != own[0]])


def read_certificates(paths: Iterable[Path]) -> list[x509.Certificate]:
    """Those in each file, and in each folder's certificate files."""
    found: list[x509.Certificate] = []
    for path in paths:
        in_folder = (each for each in path.glob("*") if each.suffix.lower() in _CERTIFICATE_ENDINGS)
        before = len(found)
        for file in sorted(in_folder) if path.is_dir() else [path]:
            content = read_file(file)
            try:
                found += _certificates(content)
            except ValueError:
                if file == path or b"PRIVATE KEY-----" not in content:
                    raise RefusedError(
                        f"{file} is not a certificate", "name a PEM or DER file"
                    ) from None
        if len(found) == before:
            raise RefusedError(f"{path} holds no certificate", "put the signers’ .pem files there")
    return found


def _certificates(content: bytes) -> list[x509.Certificate]:
    if b"-----BEGIN" in content:
        return x509.load_pem_x509_certificates(content)
    return [x509.load_der_x509_certificate(content)]


def is_valid_at(certificate: x509.Certificate, time: datetime.datetime) -> bool:
    """Whether `time` falls in its period of validity."""
    return certificate.not_valid_before_utc <= time <= certificate.not_valid_after_utc


def name_of(certificate: x509.Certificate) -> str:
    """Its holder's common name, or else its whole subject."""
    names = certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(names[0].value) if names else certificate.subject.rfc4514_string()


def fingerprint(certificate: x509.Certificate) -> str:
    """Its SHA-256 hash, in hexadecimal."""
    return certificate.fingerprint(hashes.SHA256()).hex()


def are_one_person(first: x509.Certificate, second: x509.Certificate) -> bool:
    """Whether they share a name or a key."""
    names = {" ".join(name_of(each).casefold().split()) for each in (first, second)}
    return len(names) == 1 or first.public_key() == second.public_key()
