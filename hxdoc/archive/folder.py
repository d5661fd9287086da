"""An archive: a folder of read-only reports, and their log. docs/archive.md specifies it."""

import contextlib
import hashlib
import re
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from hxdoc.archive.log import LOG, PENDING, START, Entry, Log, file_hash, read_log, with_standing
from hxdoc.archive.system_files import is_system_file
from hxdoc.errors import RefusedError
from hxdoc.storage import draft, is_draft, put_in_place, write_new

_LOCK = ".lock"
_READ_ONLY = 0o444
_LONGEST_STEM = 100  # bytes
_WAIT_SECONDS = 120


class Archive:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def add(self, content: bytes, facts: Mapping[str, Any]) -> tuple[Entry, bool]:
        """The report's entry, and whether it is new. `facts` hold its number and revision."""
        with self._errors():
            self.folder.mkdir(parents=True, exist_ok=True)
            with self._locked():
                log = self._recovered()
                key = (facts["number"], facts["revision"])
                known = {(each["number"], each["revision"]): each for each in log.current()}
                name = known[key]["file"] if key in known else _file_name(*key, log)
                target = self.folder / name
                if key in known:
                    present = self._read(known[key])
                    if present.startswith(content):
                        return known[key], False
                    if not content.startswith(present):
                        raise RefusedError(
                            f"the archive holds another report as {name}",
                            "give this one a new revision, or sign or timestamp the copy that "
                            "`hxdoc archive get` gives: an archived report only grows",
                        )
                digest = hashlib.sha256(content).hexdigest()
                if (
                    key not in known
                    and (target.is_symlink() or target.exists())
                    and file_hash(target) != digest
                ):
                    raise RefusedError(f"{target} exists, but is not in the log", "move it away")
                extended = log.extended({**facts, "file": name, "sha256": digest})
                with (
                    draft(self.folder, content, _READ_ONLY) as report,
                    draft(self.folder, extended) as next_log,
                ):
                    put_in_place(next_log, self.folder / PENDING)
                    put_in_place(report, target)
                    put_in_place(self.folder / PENDING, self.folder / LOG)
                return read_log(self.folder).entries[-1], True

    def entries(self) -> list[Entry]:
        with self._errors():
            return with_standing(self._sound(self._existing()).current())

    def get(self, number: str, revision: str | None, output: Path | None) -> Path:
        """Copies a report out; without `revision`, the latest."""
        entries = [each for each in self.entries() if each["number"] == number]
        chosen = [each for each in entries if revision in (None, each["revision"])]
        if not chosen:
            revisions = ", ".join(each["revision"] for each in entries)
            fix = (
                f"its revisions are {revisions}"
                if entries
                else "`hxdoc archive list` shows the numbers"
            )
            raise RefusedError(f"the archive has no {number} {revision or ''}".strip(), fix)
        with self._errors():
            content, target = self._read(chosen[-1]), output or Path()
            target = target / chosen[-1]["file"] if target.is_dir() else target
            if file_hash(target) != chosen[-1]["sha256"]:
                write_new(target, content)
        return target

    def check(self, kept_head: str | None = None) -> tuple[Log, list[str]]:
        """The log, and all that is wrong. `kept_head` is a head hash noted at an earlier check."""
        with self._errors(), contextlib.ExitStack() as stack:
            self._existing()
            with contextlib.suppress(OSError):  # nobody adds to an archive that is read-only
                stack.enter_context(self._locked())
            log = read_log(self.folder)
            faults = list(log.faults)
            if not log.content:
                faults.append("the log is missing or empty")
            if kept_head and kept_head.lower() not in {
                START,
                *(each["hash"] for each in log.entries),
            }:
                faults.append("the log is rewritten or cut short: it lacks the head that you kept")
            for entry in log.current():
                if (digest := file_hash(self.folder / entry["file"])) != entry["sha256"]:
                    faults.append(f"{entry['file']} is {'changed' if digest else 'missing'}")
            own = {LOG, PENDING, _LOCK, *(entry["file"] for entry in log.entries)}
            faults += [
                f"{path.name} is foreign: it is not in the log"
                for path in sorted(self.folder.iterdir())
                if unicodedata.normalize("NFC", path.name) not in own
                and not (is_draft(path) or is_system_file(path))
            ]
            return log, faults

    def _existing(self) -> Log:
        signs = (self.folder / LOG, self.folder / _LOCK, *self.folder.glob("*.pdf"))
        if not any(path.exists() for path in signs):
            raise RefusedError(f"{self.folder} is not an archive", "`hxdoc archive add` starts one")
        return read_log(self.folder)

    def _sound(self, log: Log) -> Log:
        if log.faults:
            fix = f"restore {self.folder / LOG} from a backup; `hxdoc archive check` tells more"
            raise RefusedError(log.faults[0], fix)
        return log

    def _read(self, entry: Entry) -> bytes:
        path = self.folder / entry["file"]
        content = path.read_bytes() if path.is_file() else b""
        if hashlib.sha256(content).hexdigest() != entry["sha256"]:
            raise RefusedError(f"{path} is changed or missing", "restore it from a backup")
        return content

    def _recovered(self) -> Log:
        """Finishes or undoes an addition that was cut off."""
        log, pending = self._sound(read_log(self.folder)), self.folder / PENDING
        if pending.exists() and pending.read_bytes() == log.content:
            put_in_place(pending, self.folder / LOG)
        for path in self.folder.iterdir():
            if path == pending or is_draft(path):
                path.unlink()
        return log

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        import filelock

        try:
            with filelock.FileLock(self.folder / _LOCK, timeout=_WAIT_SECONDS, mode=0o666):
                yield
        except filelock.Timeout:
            raise RefusedError(f"{self.folder} is in use by another hxdoc", "try again") from None

    @contextlib.contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = f"cannot use the archive {self.folder}: {error.strerror}"
            raise RefusedError(cause, "check the path, the rights and the free space") from None


def _file_name(number: str, revision: str, log: Log) -> str:
    """A name that had to be altered, or that differs from another only in case, gets a hash."""
    wanted = f"{number}_rev-{revision}" if revision else number
    stem = re.sub(r"[^\w.-]+|\.{2,}", "_", wanted).lstrip("._-")
    stem = stem.encode()[:_LONGEST_STEM].decode(errors="ignore")
    if not stem or re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem, re.IGNORECASE):
        stem = f"report_{stem}"  # Windows keeps these names for devices
    taken = {entry["file"].casefold() for entry in log.entries}
    if stem != wanted or f"{stem}.pdf".casefold() in taken:
        stem += "_" + hashlib.sha256(repr((number, revision)).encode()).hexdigest()[:8]
    return f"{stem}.pdf"
