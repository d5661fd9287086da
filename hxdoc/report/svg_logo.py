"""An SVG logo in the PDF. Typst draws it, since WeasyPrint would set its text in system fonts.

A template may put the logo anywhere. So it gets a stand-in of the same size, which holds a tiny
image, and the drawing takes the place of that image after the layout.
"""

import io
import re
from xml.etree import ElementTree

import pikepdf
from PIL import Image

from hxdoc.design.image import SVG, data_address, embedded_pictures, media_type, read_svg
from hxdoc.errors import RefusedError
from hxdoc.report import glyphs
from hxdoc.report.rasters import as_srgb, images_of
from hxdoc.report.typeset import typeset_logo

_NAMESPACE = "http://www.w3.org/2000/svg"
_MARKER = b"hxdoc's stand-in for the logo"  # the grey levels of the tiny image
_SERIF = re.compile(r"font[^;>]*(?:(?<!sans-)\bserif|Times|Georgia|Garamond|Cambria|Palatino)")
_SIZE_FIX = "give its <svg> element a width and a height, or export it again as plain SVG"


class SvgLogo:
    def __init__(self, content: bytes, name: str) -> None:
        svg = read_svg(content)
        self._size = {name: each for name, each in svg.items() if name in ("width", "height")}
        try:
            source = _self_contained(svg)
            drawn = typeset_logo(source, has_serifs=bool(_SERIF.search(source)))
        except RuntimeError as error:
            raise RefusedError(f'the logo "{name}" cannot be drawn: {error}', _SIZE_FIX) from None
        self._drawing = pikepdf.open(io.BytesIO(drawn))
        self._box = pikepdf.Rectangle(self._drawing.pages[0].mediabox)

    def stand_in(self) -> str:
        """The address to lay the pages out with."""
        marker = io.BytesIO()
        Image.frombytes("L", (len(_MARKER), 1), _MARKER).save(marker, "PNG")
        width, height = f"{self._box.width:.4f}", f"{self._box.height:.4f}"
        svg = ElementTree.Element(
            "svg", self._size, xmlns=_NAMESPACE, viewBox=f"0 0 {width} {height}"
        )
        ElementTree.SubElement(
            svg,
            "image",
            href=data_address(marker.getvalue(), "image/png"),
            width=width,
            height=height,
            preserveAspectRatio="none",
        )
        return data_address(ElementTree.tostring(svg), SVG)

    def replace_stand_in(self, pdf: pikepdf.Pdf) -> None:
        """Turns the tiny image into a form that draws the logo over the same unit square."""
        for image in images_of(pdf):
            if _is_marker(image):
                logo = pdf.copy_foreign(self._drawing.pages[0].as_form_xobject())
                image.write(b"/Logo Do")
                for key in set(image.keys()) - {"/Length"}:
                    del image[key]
                image.Type, image.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
                image.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Logo=logo))
                image.BBox = pikepdf.Array([0, 0, self._box.width, self._box.height])
                scale = pikepdf.Matrix().scaled(1 / self._box.width, 1 / self._box.height)
                image.Matrix = scale.as_array()


def _is_marker(image: pikepdf.Stream) -> bool:
    if (int(image.Width), int(image.Height)) != (len(_MARKER), 1):
        return False
    return image.get("/Filter") == pikepdf.Name.FlateDecode and image.read_bytes() == _MARKER


def _self_contained(svg: ElementTree.Element) -> str:
    """With pictures that PDF/A allows, and with no character that the fonts lack."""
    for element, attribute, picture in list(embedded_pictures(svg)):
        allowed = as_srgb(picture)
        element.set(attribute, data_address(allowed, str(media_type(allowed))))
    for element in svg.iter():
        element.text = element.text and glyphs.spelled_out(element.text)
        element.tail = element.tail and glyphs.spelled_out(element.tail)
    if svg.tag == "svg":
        svg.set("xmlns", _NAMESPACE)
    return ElementTree.tostring(svg, encoding="unicode")
