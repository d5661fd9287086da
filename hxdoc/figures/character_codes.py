"""Moves the text of matplotlib's PDFs off the character code 0.

matplotlib numbers ligatures and some signs, the minus among them, from 0 in a font of their own.
In a PDF that code stands for a missing glyph, which PDF/A forbids.
"""

import io
import re
from collections.abc import Mapping

import pikepdf

_ZERO = b"\0\0"


def without_code_zero(content: bytes) -> bytes:
    """The same pages with the same searchable text, each glyph of code 0 under a free code."""
    output = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        # All pages share one dictionary of fonts.
        fonts = pdf.pages[0].Resources.get("/Font", pikepdf.Dictionary())
        codes = {name: _recode(font) for name, font in fonts.items() if _uses_zero(font)}
        for page in pdf.pages:
            page.Contents.write(_recoded_page(page, codes))
        pdf.save(output, deterministic_id=True)
    return output.getvalue()


def _uses_zero(font: pikepdf.Object) -> bool:
    if "/DescendantFonts" not in font:
        return False
    return not font.DescendantFonts[0].CIDToGIDMap.read_bytes().startswith(_ZERO)


def _recode(font: pikepdf.Object) -> bytes:
    """Gives the glyph of code 0, its width and its text the next free code, and returns that."""
    face = font.DescendantFonts[0]
    glyphs = face.CIDToGIDMap.read_bytes()
    free = len(glyphs) // 2
    face.CIDToGIDMap.write(_ZERO + glyphs[2:] + glyphs[:2])
    face.W = pikepdf.Array([*face.W.as_list(), free, [face.W[1][0]]])
    texts = font.ToUnicode.read_bytes()
    (text,) = re.findall(rb"<0000> <\w{4}> \[(<\w+>)", texts)
    entry = b"1 beginbfchar\n<%04x> %s\nendbfchar\n" % (free, text)
    font.ToUnicode.write(texts.replace(b"endcmap", entry + b"endcmap"))
    return free.to_bytes(2)


def _recoded_page(page: pikepdf.Page, codes: Mapping[str, bytes]) -> bytes:
    instructions, code = pikepdf.parse_content_stream(page), None
    for position, instruction in enumerate(instructions):
        operator = str(instruction.operator)
        if operator == "Tf":
            code = codes.get(str(instruction.operands[0]))
        elif code and operator in ("Tj", "TJ"):
            operands = [_recoded(instruction.operands[0], code)]
            instructions[position] = pikepdf.ContentStreamInstruction(
                operands, instruction.operator
            )
    return pikepdf.unparse_content_stream(instructions)


def _recoded(shown: pikepdf.Object, code: bytes) -> pikepdf.Object:
    if isinstance(shown, pikepdf.Array):
        return pikepdf.Array([_recoded(each, code) for each in shown])
    if isinstance(shown, pikepdf.String):
        pairs = re.findall(rb"..", bytes(shown), re.DOTALL)
        return pikepdf.String(b"".join(code if pair == _ZERO else pair for pair in pairs))
    return shown
