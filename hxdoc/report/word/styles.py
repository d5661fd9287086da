"""The page and the styles of the Word file. Its look is in them, so that it can be restyled."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt, RGBColor

from hxdoc.report.word.prose import element

TEXT_WIDTH = 165.0  # mm
PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4), "A3 across": (420.0, 297.0)}
_FONT = "Times New Roman"
_LOCALES = {"en": "en-GB", "sk": "sk-SK", "cs": "cs-CZ"}
# The size, the space before and after in points, and whether it is bold and stays with the next.
_STYLES = {
    "Normal": (11, 0, 6, False, False),
    "Title": (24, 12, 12, True, False),
    "Subtitle": (13, 6, 12, False, False),
    "Heading 1": (16, 22, 8, True, True),
    "Heading 2": (13, 14, 5, True, True),
    "Heading 3": (11, 10, 4, True, True),
    "Caption": (9.5, 8, 4, False, False),
    "Header": (8.5, 0, 0, False, False),
    "Footer": (8.5, 0, 0, False, False),
    "Step": (11, 4, 2, False, True),
    "Equation": (11, 1, 3, False, False),
    "Range": (8.5, 0, 4, False, False),
    "Table Text": (9.5, 1, 1, False, False),
    "Table Head": (9.5, 1, 1, True, True),
    "Data Sheet": (8, 0, 0, False, False),
    "Figure": (11, 8, 0, False, True),
    "Numbered Entry": (11, 0, 3, False, False),
    "toc 1": (10, 3, 0, True, False),
    "toc 2": (10, 0, 0, False, False),
}


def set_page(section: Any, paper: str, margin: float | None = None) -> None:
    """Without a `margin`, the text is as wide as that of the PDF."""
    width, height = PAPERS[paper]
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.orientation = int(width > height)
    section.left_margin = Mm(margin or 25)
    section.right_margin = Mm(margin or width - 25 - TEXT_WIDTH)
    section.top_margin = section.bottom_margin = Mm(23)


def new_numbering(document: Any) -> int:
    """The id of a list that Word itself counts, from 1, in the style "List Number"."""
    lists = document.part.numbering_part.element
    usual = lists.num_having_numId(document.styles["List Number"].element.pPr.numPr.numId.val)
    fresh = lists.add_num(usual.abstractNumId.val)
    fresh.add_lvlOverride(0).add_startOverride(1)
    return int(fresh.numId)


def define(document: Any, language: str) -> None:
    """Word's own styles where it has them, and a few for steps and tables."""
    styles = document.styles
    for name, (size, before, after, is_bold, stays) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        # The template's headings take the theme's font and colour, which would outrank these.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), is_bold
        style.font.color.rgb = RGBColor(*[0x55 if name in ("Range", "Header", "Footer") else 0] * 3)
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.keep_with_next = (
            Pt(before),
            Pt(after),
            stays,
        )
        layout.line_spacing = 1
    styles["Normal"].element.get_or_add_rPr().append(
        element("lang", val=_LOCALES.get(language, language))
    )
    origins = styles.add_style("Origins", WD_STYLE_TYPE.CHARACTER).font
    origins.size, origins.color.rgb = Pt(8.5), RGBColor(0x55, 0x55, 0x55)
    styles["Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    hanging = styles["Numbered Entry"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Mm(9), Mm(-9)
    for name in ("toc 2", "Range"):
        styles[name].paragraph_format.left_indent = Mm(5)
