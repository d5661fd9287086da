"""Digests of all that a PDF shows, which saving it anew or signing it does not change."""

import hashlib
import io
import re
from collections import deque
from collections.abc import Collection
from typing import Any, NamedTuple

import pikepdf

from hxdoc.review.stored import LARGEST_ATTACHMENTS, unpacked

_ENCODING = ("/Length", "/Filter", "/DecodeParms")
_OF_A_SIGNATURE = ("/V", "/AP", "/AS", "/F", "/Ff")
# Only in the catalog: under any other dictionary these names could hold something that is drawn.
_OF_SIGNING = ("/Metadata", "/Extensions", "/Version", "/DSS")
# No action, border or child, which could act or show even where a field has no size.
_OF_A_TIMESTAMP_FIELD = {"/FT", "/T", "/TU", "/V", "/Ff"}
_OF_A_TIMESTAMP_FIELD |= {"/Type", "/Subtype", "/Rect", "/P", "/F", "/AP"}
_OF_A_TIMESTAMP = {"/Type", "/Filter", "/SubFilter", "/Contents", "/ByteRange", "/V"}
_OF_A_TIMESTAMP |= {"/M", "/Name", "/Reason", "/Location", "/ContactInfo", "/Prop_Build"}
_LONGEST_BLANK = 100  # bytes


class Appearance(NamedTuple):
    """`rest` covers what is no page: attachments, bookmarks, form fields, actions and layers."""

    pages: list[str]
    rest: str

    def difference(self, other: "Appearance") -> str | None:
        """Such as "pages 3, 5"."""
        if len(self.pages) != len(other.pages):
            return "the number of pages"
        pairs = enumerate(zip(self.pages, other.pages, strict=True), start=1)
        if numbers := [str(number) for number, (ours, theirs) in pairs if ours != theirs]:
            listed = ", ".join(numbers if len(numbers) <= 10 else [*numbers[:10], "…"])
            return f"pages {listed}" if len(numbers) > 1 else f"page {listed}"
        return None if self.rest == other.rest else "an attachment or other hidden content"


def appearance(content: bytes) -> Appearance:
    """Digests that leave out signatures, document timestamps and validation data."""
    with pikepdf.open(io.BytesIO(content), suppress_warnings=True) as pdf:
        walker = _Walker({page.obj.objgen: number for number, page in enumerate(pdf.pages)})
        pages = [walker.digest(page.obj, ["/Parent"]) for page in pdf.pages]
        return Appearance(pages, walker.digest(pdf.Root, ["/Pages", *_OF_SIGNING]))


class _Walker:
    def __init__(self, pages: dict[tuple[int, int], int]) -> None:
        self._pages = pages
        self._streams: dict[tuple[int, int], str] = {}

    def digest(self, start: Any, skipped: Collection[str]) -> str:
        """Of all that `start` leads to, short of other pages. Object numbers do not count."""
        digest, pending = hashlib.sha256(), deque([start])
        seen: dict[tuple[int, int], int] = {}
        while pending:
            entry = pending.popleft()
            is_container = isinstance(entry, pikepdf.Dictionary | pikepdf.Stream | pikepdf.Array)
            if isinstance(entry, list):
                token = f"array {len(entry)}"
                pending.extend(entry)
            elif not is_container:
                token = repr(entry.unparse(True) if isinstance(entry, pikepdf.Object) else entry)
            elif entry is not start and entry.objgen in self._pages:
                token = f"page {self._pages[entry.objgen]}"
            elif entry.objgen in seen:
                token = f"seen {seen[entry.objgen]}"
            elif isinstance(entry, pikepdf.Array):
                token = f"array {len(entry)}"
                pending.extend(entry)
            else:
                shown = _shown(entry, skipped if entry is start else ())
                data = self._data(entry) if isinstance(entry, pikepdf.Stream) else ""
                token = f"{list(shown)} {data}"
                pending.extend(shown.values())
            if is_container and entry.is_indirect:
                seen.setdefault(entry.objgen, len(seen))
            digest.update(f"{token}\n".encode(errors="replace"))
        return digest.hexdigest()

    def _data(self, stream: pikepdf.Stream) -> str:
        if stream.objgen not in self._streams:
            data = unpacked(stream, LARGEST_ATTACHMENTS)
            digest = hashlib.sha256(stream.read_raw_bytes() if data is None else data)
            self._streams[stream.objgen] = digest.hexdigest()
        return self._streams[stream.objgen]


def _shown(entry: Any, skipped: Collection[str]) -> dict[str, Any]:
    """A dictionary's entries in order, without those that saving or signing may change."""
    left_out = set(skipped)
    if isinstance(entry, pikepdf.Stream):
        left_out.update(_ENCODING)
    if _may_be_signed(entry):
        left_out.update(_OF_A_SIGNATURE)
    if "/Fields" in entry and isinstance(entry.get("/SigFlags"), int):
        left_out.add("/SigFlags")
    shown = {key: entry[key] for key in sorted(entry.keys() - left_out)}
    for key in ("/Annots", "/Fields"):
        if isinstance(shown.get(key), pikepdf.Array):
            shown[key] = [each for each in shown[key] if not _is_unseen_timestamp(each)]
    if isinstance(shown.get("/Annots"), list) and not shown["/Annots"]:
        del shown["/Annots"]  # a timestamp may be a page's first annotation
    return shown


def _may_be_signed(entry: Any) -> bool:
    """A signature field that is signed or blank. It keeps its place, so its stamp hides nothing."""
    if entry.get("/FT") != pikepdf.Name.Sig or _holds_timestamp(entry):
        return False
    return "/V" in entry or ("/AP" in entry and unpacked(entry.AP.N, 0) == b"")


def _holds_timestamp(field: Any) -> bool:
    value = field.get("/V")
    return isinstance(value, pikepdf.Dictionary) and value.get("/Type") == "/DocTimeStamp"


def _is_unseen_timestamp(field: Any) -> bool:
    """A document timestamp's field that has no size, draws nothing and does nothing."""
    if not (isinstance(field, pikepdf.Dictionary) and _holds_timestamp(field)):
        return False
    left, bottom, right, top = field.Rect.as_list() if "/Rect" in field else (0, 0, 0, 0)
    return (
        field.get("/FT") == "/Sig"
        and field.get("/Subtype") in (None, "/Widget")
        and field.keys() <= _OF_A_TIMESTAMP_FIELD
        and field.V.keys() <= _OF_A_TIMESTAMP
        and (left, bottom) == (right, top)
        and all(_is_blank(form) for _, form in field.get("/AP", pikepdf.Dictionary()).items())
    )


def _is_blank(form: Any) -> bool:
    data = unpacked(form, _LONGEST_BLANK) if isinstance(form, pikepdf.Stream) else None
    if data is None or len(data) > _LONGEST_BLANK:
        return False
    return not re.sub(rb"%[^\r\n]*", b"", data).strip()
