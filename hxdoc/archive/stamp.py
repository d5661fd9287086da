"""What a signature shows in its box. pyHanko's own stamp would not embed its font."""

import io

from pyhanko.pdf_utils import content, layout
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.stamp import StaticStampStyle

from hxdoc.report.glyphs import spelled_out
from hxdoc.report.typeset import typeset_stamp


class _Page(content.PdfContent):
    def __init__(self, pdf: bytes, width: float, height: float) -> None:
        super().__init__(box=layout.BoxConstraints(width=width, height=height))
        self._pdf = pdf

    def render(self) -> bytes:
        assert self.writer
        page = self.writer.import_page_as_xobject(PdfFileReader(io.BytesIO(self._pdf)))
        self.resources.xobject["/Stamp"] = page
        return b"/Stamp Do"


def stamp_style(name: str, lines: list[str], width: float, height: float) -> StaticStampStyle:
    """The signer's name and the `lines`, set to fill a box of this size in points."""
    page = _Page(typeset_stamp(spelled_out(name), lines, width, height), width, height)
    centred = layout.AxisAlignment.ALIGN_MID
    fitting = layout.SimpleBoxLayoutRule(centred, centred, layout.Margins())
    return StaticStampStyle(background=page, border_width=0, background_layout=fitting)
