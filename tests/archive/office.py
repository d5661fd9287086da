"""Identities and commands for the tests of signing."""

import contextlib
import datetime
import http.server
import io
import json
import threading

from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

from tests.support import hxdoc

PASSPHRASE = "only for tests"
ROLES = ("prepared", "checked", "approved")
TIMESTAMPING = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])


def sign(report, role, identity, *options):
    return hxdoc("sign", report, "--role", role, "--identity", identity, *options)


def failures(report, *options):
    """Each failed question's answer, with its details."""
    result = hxdoc("verify", report, "--json", *options)
    failed = [each for each in json.loads(result.stdout)["findings"] if each["status"] == "fail"]
    assert result.exit_code == bool(failed)
    return {each["question"]: " ".join([each["answer"], *each["details"]]) for each in failed}


def pem_pair(stem, name, *, issuer=None, is_authority=False, days=(-1, 30), key=None, uses=()):
    """Writes STEM.key and STEM.crt, and returns the key and the certificate."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    signing_key, issuer_name = (issuer[0], issuer[1].subject) if issuer else (key, subject)
    span = (datetime.datetime.now(datetime.UTC) + datetime.timedelta(days=each) for each in days)
    builder = x509.CertificateBuilder(
        issuer_name, subject, key.public_key(), x509.random_serial_number(), *span
    )
    builder = builder.add_extension(x509.BasicConstraints(is_authority, None), critical=True)
    for extension in uses:
        builder = builder.add_extension(extension, critical=True)
    certificate = builder.sign(signing_key, hashes.SHA256())
    pem = serialization.Encoding.PEM
    encryption = serialization.BestAvailableEncryption(PASSPHRASE.encode())
    stem.with_suffix(".key").write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, encryption)
    )
    stem.with_suffix(".crt").write_bytes(certificate.public_bytes(pem))
    return key, certificate


def as_asn1(certificate):
    return asn1_x509.Certificate.load(certificate.public_bytes(serialization.Encoding.DER))


def _for_pyhanko(key, certificate):
    plain = key.private_bytes(
        serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    return as_asn1(certificate), keys.PrivateKeyInfo.load(plain)


def from_now(**span):
    return datetime.datetime.now(datetime.UTC) + datetime.timedelta(**span)


def service_pair(stem, *, uses=(TIMESTAMPING,), days=(-400, 20000), **options):
    """A timestamp service's key and certificate."""
    key = rsa.generate_private_key(65537, 2048)
    return pem_pair(stem, "Test clock", key=key, uses=uses, days=days, **options)


def clock(pair, time=None, chain=()):
    """A timestamp service, which states `time` if it is given."""
    return DummyTimeStamper(*_for_pyhanko(*pair), map(as_asn1, chain), fixed_dt=time)


@contextlib.contextmanager
def served(service):
    """Its local address. Under /broken it talks nonsense, and under /other stamps other bytes."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            if self.path == "/other":
                request["message_imprint"]["hashed_message"] = bytes(32)
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            is_broken = self.path == "/broken"
            self.wfile.write(
                b"nonsense" if is_broken else service.request_tsa_response(request).dump()
            )

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def update_of(content):
    return IncrementalPdfFileWriter(io.BytesIO(content))


def signed_elsewhere(content, role, pair, *, service=None, time=None):
    """As by a program that keeps none of hxdoc's rules."""
    signer = signers.SimpleSigner(*_for_pyhanko(*pair), SimpleCertificateStore())
    metadata = signers.PdfSignatureMetadata(role, subfilter=fields.SigSeedSubFilter.PADES)

    class Signer(signers.PdfSigner):
        def init_signing_session(self, *arguments, **options):
            session = super().init_signing_session(*arguments, **options)
            session.system_time = time or session.system_time
            return session

    return Signer(metadata, signer, timestamper=service).sign_pdf(update_of(content)).getvalue()


def stamped(writer, service, name=None, **options):
    """With another program's document timestamp."""
    stamper = signers.PdfTimeStamper(service, name)
    return stamper.timestamp_pdf(writer, "sha256", **options).getvalue()
