"""A PDF's title, author and other properties, which viewers and catalogues show."""

import io
from collections.abc import Iterator
from xml.etree import ElementTree

import pikepdf

from hxdoc.review.stored import unpacked

_LARGEST_METADATA = 2**20
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
# Every program that saves a file writes these anew.
_OF_SAVING = {
    "/ModDate",
    "/Producer",
    "{adobe:ns:meta/}xmptk",
    "{http://purl.org/dc/elements/1.1/}format",
    "{http://ns.adobe.com/pdf/1.3/}Producer",
    "{http://ns.adobe.com/xap/1.0/}MetadataDate",
    "{http://ns.adobe.com/xap/1.0/}ModifyDate",
    "{http://ns.adobe.com/xap/1.0/mm/}DocumentID",
    "{http://ns.adobe.com/xap/1.0/mm/}InstanceID",
}


def properties(content: bytes) -> set[tuple[str, str]]:
    """Names and values, from both the information dictionary and the XMP, however it is spelled."""
    with pikepdf.open(io.BytesIO(content), suppress_warnings=True) as pdf:
        info = pdf.trailer.get("/Info", pikepdf.Dictionary())
        found = {(name, _text(value)) for name, value in info.items()}
        if "/Metadata" in pdf.Root:
            try:
                xmp = ElementTree.fromstring(unpacked(pdf.Root.Metadata, _LARGEST_METADATA) or b"")
            except ElementTree.ParseError as error:
                raise ValueError("the metadata is no XML") from error
            found.update(_statements(xmp, ""))
    return {(name, value) for name, value in found if value and name not in _OF_SAVING}


def _text(value: object) -> str:
    return str(value) if isinstance(value, pikepdf.String) else repr(value)


def _statements(element: ElementTree.Element, name: str) -> Iterator[tuple[str, str]]:
    """RDF's own elements only wrap a value, which then goes by the name of the property around."""
    if not element.tag.startswith(_RDF):
        name = element.tag
    yield name, "".join([element.text or "", *(each.tail or "" for each in element)]).strip()
    for key, value in element.attrib.items():
        if key not in (f"{_RDF}about", _LANGUAGE):
            yield key, value
    for child in element:
        yield from _statements(child, name)
