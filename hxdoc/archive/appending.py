"""What signing and timestamping share: each appends an update to a sound report."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path

from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.metadata.model import VENDOR
from pyhanko.sign import timestamps
from pyhanko.sign.general import SigningError

from hxdoc.archive.log import read_log
from hxdoc.archive.signature_findings import seal_findings
from hxdoc.archive.signatures import DamagedSignaturesError, Seals, read_seals
from hxdoc.errors import RefusedError
from hxdoc.review import stored
from hxdoc.review.signed import is_signed
from hxdoc.storage import write_together

# What pyHanko raises on a key or an answer that it cannot use.
UNUSABLE = (OSError, ValueError, KeyError, TypeError, SigningError)
_TIMESTAMP_SECONDS = 20


def sound_seals(content: bytes, path: Path) -> Seals:
    """The report's signatures and timestamps, unless one is broken or something else was added."""
    if (seals := _if_sound(content)) is None:
        fix = "see `hxdoc verify`, and fetch a sound copy"
        raise RefusedError(f"{path} has changed since it was signed", fix)
    return seals


def seals_from_service(content: bytes, url: str) -> Seals:
    """As `sound_seals`, for a sound report that has just been given this service's timestamp."""
    if (seals := _if_sound(content)) is None:
        raise RefusedError(f"{url} gave a timestamp that does not verify", "use another service")
    return seals


def _if_sound(content: bytes) -> Seals | None:
    try:
        seals = read_seals(content)
    except DamagedSignaturesError:
        return None
    findings = seal_findings(seals, content, has_trust=False)
    return None if any(each.status == "fail" for each in findings) else seals


def start_update(content: bytes) -> IncrementalPdfFileWriter:
    """A writer whose update keeps the report PDF/A."""
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    # pyHanko adds itself to the producer here but replaces it in the XMP, and the two should agree.
    if "/Info" in writer.trailer_view:
        info = writer.trailer_view["/Info"]
        info["/Producer"] = TextStringObject(VENDOR)
        writer.update_container(info)
    return writer


@contextlib.contextmanager
def timestamp_service(url: str, fix: str) -> Iterator[timestamps.TimeStamper]:
    """A client of the service. If it gives no timestamp, the error advises `fix`."""
    if not url.startswith(("http://", "https://")):
        raise RefusedError(f'"{url}" is not a web address', "start it with http:// or https://")
    try:
        yield timestamps.HTTPTimeStamper(url, timeout=_TIMESTAMP_SECONDS)
    except UNUSABLE as error:
        raise RefusedError(f"{url} gave no timestamp: {error}", fix) from None


def write_grown(grown: bytes, path: Path, output: Path | None) -> None:
    """Writes the report at `path` with its update, and loses no signature in doing so."""
    target = (output or path).resolve()
    if target.is_file():
        if _is_archived(target):
            fix = "write it elsewhere with -o, and give that file to `hxdoc archive add`"
            raise RefusedError(f"{output or path} is in an archive, whose log it must match", fix)
        if not grown.startswith(present := stored.read_file(target)):
            if target == path.resolve():
                raise RefusedError(f"{path} changed while it was being signed", "try again")
            if is_signed(present):
                raise RefusedError(
                    f"{output} is another signed report", "name another file with -o"
                )
    write_together({target: grown})


def _is_archived(path: Path) -> bool:
    try:
        return any(entry["file"] == path.name for entry in read_log(path.parent).entries)
    except OSError:
        return False
