"""Measures what each page of a PDF draws, which pdfium holds as objects when it reads the text.

A stream that is small enough to unpack can still be drawn a million times.
"""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

import pikepdf

from hxdoc.review.pdf_entries import UnsafePdfError
from hxdoc.review.pdf_streams import ODDLY_PACKED, inflated

# An allowance, and so much more for each byte of the file.
_ON_A_PAGE, _ON_A_PAGE_PER_BYTE = 2**20, 20
_VISITS, _BYTES_IN_A_VISIT = 100_000, 50
_COST_OF_A_FORM = 50
_COST_OF_A_CHARACTER = 2
_FILLING = re.compile(rb"%[^\r\n]*|[\0\s]+")
_RANGE = re.compile(rb"<([0-9a-fA-F]+)><([0-9a-fA-F]+)>(?:<\w*>|\[[^\[\]]*\])")
_TOO_MUCH = "unpacks to far more on its pages than a report of its size has"


def check_drawing(content: bytes) -> None:
    """Raises `UnsafePdfError` for a page that is too much. The streams must have been checked."""
    try:
        pdf = pikepdf.open(
            io.BytesIO(content), suppress_warnings=True, inherit_page_attributes=False
        )
    except (pikepdf.PdfError, pikepdf.PasswordError, ValueError, RuntimeError):
        return  # whoever opens it next says that it is damaged
    with pdf, warnings.catch_warnings(action="ignore"):
        try:
            _Meter(pdf, len(content)).measure()
        except (pikepdf.PdfError, ValueError, TypeError, RuntimeError):
            raise UnsafePdfError("is a damaged or truncated PDF") from None


def _get(holder: Any, *keys: str) -> Any:
    """None where a damaged file has something else than a dictionary on the way."""
    for key in keys:
        is_dictionary = isinstance(holder, pikepdf.Dictionary | pikepdf.Stream)
        holder = holder.get(key) if is_dictionary else None
    return holder


def _listed(entry: Any) -> list[Any]:
    return list(entry) if isinstance(entry, pikepdf.Array) else [entry]


class _Meter:
    def __init__(self, pdf: pikepdf.Pdf, size: int) -> None:
        self._pdf = pdf
        self._most = self._room = _ON_A_PAGE + _ON_A_PAGE_PER_BYTE * size
        self._visits_left = _VISITS + size
        self._forms: dict[tuple[int, int], tuple[int, list[str]]] = {}
        self._loaded: set[tuple[int, int]] = set()
        self._loaded_size = 0

    def measure(self) -> None:
        for page, resources in self._pages():
            self._room = self._most
            self._load(resources)
            self._draw(self._read(_listed(_get(page, "/Contents")))[1], [resources])

    def _pages(self) -> Iterator[tuple[Any, Any]]:
        pending = [(_get(self._pdf.trailer, "/Root", "/Pages"), None)]
        seen = set()
        while pending:
            node, inherited = pending.pop()
            if isinstance(node, pikepdf.Object) and node.is_indirect:
                if node.objgen in seen:  # ten levels of this would be a billion pages
                    raise UnsafePdfError(_TOO_MUCH)
                seen.add(node.objgen)
            own = _get(node, "/Resources")
            resources = inherited if own is None else own
            if (kids := _get(node, "/Kids")) is None:
                yield node, resources
            else:
                self._visit(len(_listed(kids)))
                pending += ((kid, resources) for kid in _listed(kids))

    def _draw(self, names: list[str], scopes: list[Any]) -> None:
        """`scopes` are the resources in which a name may be found, the innermost first."""
        pending = [(names, scopes)]
        while pending:
            names, scopes = pending.pop()
            for name in names:
                self._visit(len(scopes))
                found = (_get(scope, "/XObject", name) for scope in scopes)
                form = next((each for each in found if each is not None), None)
                if isinstance(form, pikepdf.Stream) and form.get("/Subtype") != "/Image":
                    pending.append((self._open(form), [form.get("/Resources"), *scopes]))

    def _open(self, form: pikepdf.Stream) -> list[str]:
        self._spend(_COST_OF_A_FORM)
        if form.objgen in self._forms:
            self._spend(self._forms[form.objgen][0])
        else:
            self._forms[form.objgen] = self._read([form])
            self._load(form.get("/Resources"))
        return self._forms[form.objgen][1]

    def _read(self, streams: list[Any]) -> tuple[int, list[str]]:
        """The size of some content, and the name of each form or picture that it draws."""
        self._visit(len(streams))
        pieces = []
        for stream in streams:
            if isinstance(stream, pikepdf.Stream):
                pieces.append(self._data(stream))
                self._spend(len(pieces[-1]))
        data, names = b" ".join(pieces), []
        self._visit(len(data) // _BYTES_IN_A_VISIT)  # every page could have the same content
        if b"Do" in data or b"BI" in data:
            for each in pikepdf.parse_content_stream(self._pdf.make_stream(data), "Do BI ID EI"):
                if str(each.operator) != "Do":  # pdfium unpacks an inline picture to find its end
                    raise UnsafePdfError(ODDLY_PACKED)
                for operand in each.operands:
                    names.append("/" + str(operand).removeprefix("/"))
        return len(data), names

    def _load(self, resources: Any) -> None:
        """Fonts, colour profiles and the like, which stay loaded from page to page."""
        kinds = ("/Font", "/ColorSpace", "/Pattern", "/Shading", "/ExtGState")
        pending = [_get(resources, kind) for kind in kinds]
        while pending:
            entry = pending.pop()
            if not isinstance(entry, pikepdf.Dictionary | pikepdf.Stream | pikepdf.Array):
                continue
            if entry.is_indirect:
                if entry.objgen in self._loaded:
                    continue
                self._loaded.add(entry.objgen)
            self._visit(1)
            if isinstance(entry, pikepdf.Array):
                pending += _listed(entry)
                continue
            if isinstance(entry, pikepdf.Stream):
                self._keep(len(self._data(entry)))
            self._load_font(entry, resources)
            pending += (value for key, value in entry.items() if key != "/XObject")

    def _load_font(self, font: Any, resources: Any) -> None:
        if isinstance(characters := font.get("/ToUnicode"), pikepdf.Stream):
            data = self._data(characters)
            self._keep(len(data))
            for section in _FILLING.sub(b"", data).split(b"beginbfrange")[1:]:
                for first, last in _RANGE.findall(section.partition(b"endbfrange")[0]):
                    self._keep(_COST_OF_A_CHARACTER * abs(int(last, 16) - int(first, 16)))
        if isinstance(glyphs := font.get("/CharProcs"), pikepdf.Dictionary):
            for _, glyph in glyphs.items():
                if isinstance(glyph, pikepdf.Stream):
                    scopes = [glyph.get("/Resources"), font.get("/Resources"), resources]
                    self._draw(self._open(glyph), scopes)

    def _data(self, stream: pikepdf.Stream) -> bytes:
        raw, filters = stream.read_raw_bytes(), _listed(stream.get("/Filter"))
        if filters in ([], [None]):
            return raw
        if filters != ["/FlateDecode"] or stream.get("/DecodeParms") is not None:
            raise UnsafePdfError(ODDLY_PACKED)
        data = bytearray()
        for piece in inflated(raw):
            data += piece
            if len(data) > self._most:
                raise UnsafePdfError(_TOO_MUCH)
        return bytes(data) or raw  # which is what pdfium falls back on

    def _spend(self, size: int) -> None:
        self._room -= size
        if self._room < 0:
            raise UnsafePdfError(_TOO_MUCH)

    def _keep(self, size: int) -> None:
        self._loaded_size += size
        if self._loaded_size > self._most:
            raise UnsafePdfError(_TOO_MUCH)

    def _visit(self, count: int) -> None:
        self._visits_left -= count
        if self._visits_left < 0:
            raise UnsafePdfError(_TOO_MUCH)
