"""Renews a report's proof with a document timestamp."""

import dataclasses
from pathlib import Path
from typing import Any

from pyhanko.sign.signers import PdfTimeStamper

from hxdoc.archive import appending
from hxdoc.archive.signature_findings import date_faults
from hxdoc.archive.signatures import MOST_TIMESTAMPS
from hxdoc.archive.trust import Timestamp
from hxdoc.errors import RefusedError
from hxdoc.review import stored


def renew(path: Path, url: str, output: Path | None = None) -> Timestamp:
    """Appends the service's timestamp on the whole file, which even a locked report takes."""
    content = stored.read_file(path)
    stored.parse_record(stored.attachments_of(content, path).record, path)
    earlier = appending.sound_seals(content, path)
    if len(earlier.timestamps) >= MOST_TIMESTAMPS:
        cause = f"{path} has {MOST_TIMESTAMPS} document timestamps, the most that hxdoc reads"
        raise RefusedError(cause, "keep it as it is, or renew an earlier copy")
    with appending.timestamp_service(url, "check the address, or try again later") as service:
        stamper = PdfTimeStamper(service)
        written: Any = stamper.timestamp_pdf(appending.start_update(content), "sha256")
    renewed = bytes(written.getbuffer())
    token = appending.seals_from_service(renewed, url).timestamps[-1].token

    # Whoever trusts this service would see these faults, and a timestamp cannot be taken back.
    covered = [dataclasses.replace(each, existed_by=token.time) for each in earlier.signatures]
    if faults := set(date_faults(covered)) - set(date_faults(earlier.signatures)):
        fix = "the signer’s clock or the service’s is wrong: try later, or use another service"
        raise RefusedError(f"with this timestamp, {min(faults)}", fix)
    appending.write_grown(renewed, path, output)
    return token
