"""The archive's hash-chained log. It imports nothing heavy, so that listing is quick."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from hxdoc.errors import RefusedError

LOG = "log.jsonl"
# The next log, written before its report is. It counts from the moment that report is in place.
PENDING = ".log.jsonl.pending"
START = "0" * 64

Entry: TypeAlias = dict[str, Any]
_TEXTS = ("file", "sha256", "number", "revision", "title", "project", "date", "verdict", "added")


class Log(NamedTuple):
    """`entries` are those that can be read, and `faults` says what is wrong with the chain."""

    content: bytes
    entries: list[Entry]
    faults: list[str]

    @property
    def head(self) -> str:
        return str(self.entries[-1]["hash"]) if self.entries else START

    def current(self) -> list[Entry]:
        """The latest entry of each file."""
        return list({entry["file"]: entry for entry in self.entries}.values())

    def extended(self, facts: Mapping[str, Any]) -> bytes:
        entry = {"format": 1, **facts, "previous": self.head}
        return self.content + _line(entry | {"hash": _hash(entry)})


def _line(entry: Entry) -> bytes:
    text = json.dumps(entry, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return f"{text}\n".encode()


def _hash(entry: Entry) -> str:
    return hashlib.sha256(_line(entry).rstrip(b"\n")).hexdigest()


def file_hash(path: Path) -> str | None:
    """Its SHA-256, or None unless it is a plain file."""
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_log(folder: Path) -> Log:
    """The folder's log, with an addition whose report is in place already."""
    path, pending = folder / LOG, folder / PENDING
    log = parse_log(path.read_bytes() if path.is_file() else b"")
    try:
        later = parse_log(pending.read_bytes())
    except FileNotFoundError:
        return log
    is_next = later.content.startswith(log.content) and len(later.entries) == len(log.entries) + 1
    if is_next and file_hash(folder / later.entries[-1]["file"]) == later.entries[-1]["sha256"]:
        return later
    return log


def parse_log(content: bytes) -> Log:
    entries: list[Entry] = []
    faults, previous = [], START
    for number, line in enumerate(content.splitlines(keepends=True), start=1):
        try:
            entry = json.loads(line)
            if entry["format"] > 1:
                raise RefusedError("the archive’s format is newer than this hxdoc", "upgrade hxdoc")
            is_well_formed = (
                all(isinstance(entry[key], str) for key in (*_TEXTS, "hash", "previous"))
                and all(
                    isinstance(s[key], str) for s in entry["signatures"] for key in ("role", "name")
                )
                and re.fullmatch(r"\w[\w.-]*\.pdf", entry["file"])
            )
            is_edited = line != _line(entry) or entry["hash"] != _hash(
                {k: v for k, v in entry.items() if k != "hash"}
            )
        except (ValueError, KeyError, TypeError, RecursionError):
            is_well_formed = False
        if not is_well_formed:
            faults.append(f"line {number} of the log is edited or damaged")
            continue
        if is_edited:
            faults.append(f"line {number} of the log is edited")
        elif entry["previous"] != previous:
            faults.append(f"the log is edited: line {number} does not follow the line before it")
        entries.append(entry)
        previous = entry["hash"]
    return Log(content, entries, faults)


def with_standing(entries: Iterable[Entry]) -> list[Entry]:
    """By number and revision, each with whether a later revision supersedes it."""
    by_number: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_number[entry["number"]].append(entry)
    listed = []
    for number in sorted(by_number, key=_natural):
        revisions = by_number[number]
        # Offices go from letters to digits or the other way round, so then only dates can tell.
        schemes = {entry["revision"][:1].isdigit() for entry in revisions if entry["revision"]}
        if len(schemes) < 2:
            revisions.sort(key=lambda entry: _natural(entry["revision"]))
        elif all(entry["date"] for entry in revisions):
            revisions.sort(key=lambda entry: entry["date"])
        listed += [entry | {"superseded": entry is not revisions[-1]} for entry in revisions]
    return listed


def _natural(text: str) -> list[tuple[int, str]]:
    """2 before 10, and Z before AA."""
    parts = (part.lstrip("0") for part in re.findall(r"\d+|[^\W\d]+", text.casefold()))
    return [(len(part), part) for part in parts]
