"""Reads records and reports that somebody else wrote, and so trusts nothing in them."""

import functools
import io
import json
import zlib
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel, ValidationError

from hxdoc.calc.record import Record
from hxdoc.errors import RefusedError
from hxdoc.review.pdf_entries import UnsafePdfError
from hxdoc.review.pdf_streams import ENCRYPTED, check_streams

ROLES = ("prepared", "checked", "approved")

RECORD_ATTACHMENT = "record.json"
REVIEW_ATTACHMENT = "review.json"
SINCE_ATTACHMENT = "since.json"
REFERRED_FOLDER = "files/"
_JSON_ATTACHMENTS = (RECORD_ATTACHMENT, REVIEW_ATTACHMENT, SINCE_ATTACHMENT)

LARGEST_FILE = 200 * 2**20
LARGEST_ATTACHMENTS = 100 * 2**20
LARGEST_UNPACKED = 500 * 2**20
MOST_ATTACHMENTS = 200

# A parsed value takes a hundred times its text. So many, and so many for each packed byte.
_VALUES, _VALUES_PER_BYTE = 100_000, 4

_Model = TypeVar("_Model", bound=BaseModel)


class NotAReportError(RefusedError):
    """A file that cannot be read, or that hxdoc did not write."""

    def __init__(self, place: object, cause: str, fix: str = "") -> None:
        fix = fix or "use a file that `hxdoc build` wrote, or fetch an undamaged copy"
        super().__init__(f"{place}: {cause}", fix)
        self.cause = cause


class Attached(NamedTuple):
    """`design` names the design file among the `files`; `toolchain` is what set the pages."""

    files: dict[str, bytes]
    design: str | None
    toolchain: dict[str, str]

    @property
    def record(self) -> bytes:
        return self.files[RECORD_ATTACHMENT]

    @property
    def is_reprint(self) -> bool:
        return "reprint" in self.toolchain

    def referred(self) -> dict[str, bytes]:
        """The files that the design refers to, by their paths from its folder."""
        return {
            name.removeprefix(REFERRED_FOLDER): content
            for name, content in self.files.items()
            if name.startswith(REFERRED_FOLDER)
        }


def read_file(path: Path) -> bytes:
    """Raises `NotAReportError` if it cannot be read, or is too large."""
    try:
        if path.exists() and not path.is_file():
            raise NotAReportError(path, "is not a file", "check the path")
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise NotAReportError(path, f"cannot be read: {error.strerror}", "check the path") from None
    if len(content) > LARGEST_FILE:
        raise NotAReportError(path, f"is larger than {LARGEST_FILE >> 20} MB")
    return content


def is_pdf(content: bytes) -> bool:
    """Whether it begins as a PDF does."""
    return content.startswith(b"%PDF-")


def is_json(content: bytes) -> bool:
    """Whether it begins as a record does."""
    return content.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"{")


def refuse_unsafe_pdf(content: bytes, place: object) -> None:
    """Raises `NotAReportError` for a file that would make a PDF library take much memory."""
    if not is_pdf(content):
        raise NotAReportError(place, "is not a PDF")
    if b"%%EOF" not in content[-1024:]:
        raise NotAReportError(place, "is truncated or damaged: the PDF's end is missing")
    if danger := _danger(content, LARGEST_UNPACKED):
        raise NotAReportError(place, danger)


@functools.lru_cache(maxsize=1)  # each reader of a file asks again
def _danger(content: bytes, most: int) -> str | None:
    try:
        check_streams(content, most)
        from hxdoc.review.pdf_drawing import check_drawing  # imports pikepdf, which is slow

        check_drawing(content)
    except UnsafePdfError as error:
        return str(error)
    return None


def unpacked(stream: Any, most: int) -> bytes | None:
    """Up to `most` bytes of a stream and one more; None if it is packed otherwise than by Flate."""
    data: bytes = stream.read_raw_bytes()
    if not data or "/Filter" not in stream:
        return data
    if stream.Filter != "/FlateDecode" or "/DecodeParms" in stream:
        return None
    try:
        inflater = zlib.decompressobj()
        data = inflater.decompress(data, most + 1)
    except zlib.error:
        return None
    return data if inflater.eof or len(data) > most else None


def parse_json(model: type[_Model], content: bytes, place: object, noun: str) -> _Model:
    """`content` as format 1 of `model`."""
    try:
        data = json.loads(content)
        version = data.get("format") if isinstance(data, dict) else None
        if isinstance(version, int) and version > 1:
            cause = f"is a {noun} of format {version}, which is newer than this hxdoc"
            raise NotAReportError(place, cause, "upgrade hxdoc")
        json.dumps(data, ensure_ascii=False).encode()  # refuses half a surrogate pair
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        detail = ": ".join(filter(None, (".".join(map(str, first["loc"])), first["msg"])))
    except (ValueError, RecursionError):
        detail = "not valid JSON"
    raise NotAReportError(place, f"is not an hxdoc {noun} ({detail})", _FIXES.get(noun, ""))


_FIXES = {"review": "use a file that “Save review” in the HTML report wrote"}


def parse_record(content: bytes, place: object) -> Record:
    """Raises `NotAReportError` unless it is a record that holds the results which it names."""
    record = parse_json(Record, content, place, "record")
    if not record.variants:
        raise NotAReportError(place, "is a record without variants")
    for variant in record.variants:
        for step in variant.steps:
            names = {step.name, *step.inputs, *(each.name for each in step.arguments.values())}
            if missing := names.difference(variant.results):
                raise NotAReportError(place, f"its record lacks the result {min(missing)!r}")
        if comparison := record.comparison:
            rows = (*comparison.headline, *comparison.compared)
            names = {row.names[variant.name] for row in rows if variant.name in row.names}
            if names.difference(variant.results) or variant.name not in comparison.bases:
                raise NotAReportError(place, f"its comparison does not fit {variant.name!r}")
    return record


def attachments_of(content: bytes, place: object) -> Attached:
    """What a report carries. Raises `NotAReportError` if it is unsafe or has no record."""
    import pikepdf

    refuse_unsafe_pdf(content, place)
    files, design, room = {}, None, LARGEST_ATTACHMENTS
    try:
        with pikepdf.open(io.BytesIO(content), suppress_warnings=True) as pdf:
            if len(pdf.attachments) > MOST_ATTACHMENTS:
                raise NotAReportError(place, f"has more than {MOST_ATTACHMENTS} attachments")
            for name, specification in pdf.attachments.items():
                if (data := unpacked(specification.obj.EF.F, room)) is None:
                    raise NotAReportError(place, f"has a damaged attachment, {name}")
                if (room := room - len(data)) < 0:
                    limit = LARGEST_ATTACHMENTS >> 20
                    raise NotAReportError(place, f"its attachments exceed {limit} MB")
                if name in _JSON_ATTACHMENTS and _is_inflated_json(data, specification.obj.EF.F):
                    raise NotAReportError(place, f"its {name} unpacks to far more than is usual")
                files[name] = data
                is_source = specification.obj.get("/AFRelationship") == pikepdf.Name.Source
                design = name if is_source and "/" not in name else design
            toolchain = _toolchain(pdf.Root)
    except pikepdf.PasswordError:
        raise NotAReportError(place, ENCRYPTED) from None
    except (pikepdf.PdfError, KeyError, AttributeError, ValueError, TypeError, RuntimeError):
        raise NotAReportError(place, "is a damaged or truncated PDF") from None
    if RECORD_ATTACHMENT not in files:
        raise NotAReportError(place, "carries no record, so it is damaged or no hxdoc report")
    return Attached(files, design, toolchain)


def _is_inflated_json(data: bytes, stream: Any) -> bool:
    values = sum(map(data.count, (b",", b"[", b"{")))
    return values > _VALUES + _VALUES_PER_BYTE * len(stream.read_raw_bytes())


def _toolchain(catalog: Any) -> dict[str, str]:
    try:
        return {name[1:]: str(each) for name, each in catalog.PieceInfo.hxdoc.Private.items()}
    except (AttributeError, TypeError):
        return {}


def stored_record(content: bytes, place: object) -> Record | None:
    """The record that `content` is or carries; None if it is neither JSON nor a PDF."""
    if is_pdf(content):
        return parse_record(attachments_of(content, place).record, place)
    return parse_record(content, place) if is_json(content) else None
