"""The record's prose as Word runs, with bookmarks, links and fields."""

import itertools
import re
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from hxdoc.report import notation
from hxdoc.report.links import Links
from hxdoc.report.parts import Text

# Of a symbol's prefix, base, subscript and power.
_LOOKS: list[dict[str, bool]] = [{}, {"italic": True}, {"subscript": True}, {"superscript": True}]
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """One of Word's own."""
    made = OxmlElement(f"w:{tag}")
    for name, value in attributes.items():
        made.set(qn(f"w:{name}"), str(value))
    made.extend(children)
    return made


def add_run(paragraph: Any, text: str, **look: bool) -> Any:
    """`look` sets properties of its font, such as `italic`."""
    run = paragraph.add_run(_NOT_IN_XML.sub(" ", text))
    for name, is_on in look.items():
        setattr(run.font, name, is_on)
    return run


def add_field(paragraph: Any, code: str, shown: str) -> None:
    """`shown` stands there until Word updates it."""
    field = element("fldSimple", instr=code)
    field.append(add_run(paragraph, shown)._r)
    paragraph._p.append(field)


def add_field_mark(paragraph: Any, kind: str, code: str = "") -> None:
    """The "begin" or the "end" of a field that spans paragraphs."""
    paragraph.add_run()._r.append(element("fldChar", fldCharType=kind))
    if code:
        instruction = element("instrText")
        instruction.text = code
        paragraph.add_run()._r.append(instruction)
        add_field_mark(paragraph, "separate")


class Prose:
    def __init__(self, links: Links) -> None:
        self._links, self._bookmarks = links, itertools.count(1)

    def mark(self, paragraph: Any, anchor: str) -> None:
        """Makes the paragraph a place to link to."""
        number = next(self._bookmarks)
        paragraph._p.append(element("bookmarkStart", id=number, name=_bookmark(anchor)))
        paragraph._p.append(element("bookmarkEnd", id=number))

    def link(self, paragraph: Any, anchor: str, label: str) -> None:
        paragraph._p.append(
            element("hyperlink", add_run(paragraph, label)._r, anchor=_bookmark(anchor))
        )

    def write_styled(self, paragraph: Any, text: Text, style: str) -> None:
        """In the character style of that id, if one is given."""
        earlier = len(paragraph._p.xpath(".//w:r"))
        self.write(paragraph, text)
        for run in paragraph._p.xpath(".//w:r")[earlier:] if style else ():
            run.style = style

    def write(self, paragraph: Any, text: Text) -> None:
        for token in self._links.tokens(text):
            if token.kind == "symbol":
                symbol = notation.read_symbol(token.text)
                for letters, look in zip(symbol, _LOOKS, strict=False):
                    if letters:
                        add_run(paragraph, letters, **look)
            elif token.kind == "number":
                mark, is_printed = self._links.decimal_mark, text.style == "printed"
                digits, exponent = notation.in_prose(token.text, mark, spell_out=not is_printed)
                add_run(paragraph, digits)
                if exponent:
                    add_run(paragraph, exponent, superscript=True)
            elif token.kind == "text":
                add_run(paragraph, token.text)
            else:
                anchor, label = self._links.target_of(token, text)
                if self._links.is_printed(anchor):
                    self.link(paragraph, anchor, label)
                else:
                    add_run(paragraph, label)


def _bookmark(anchor: str) -> str:
    return re.sub(r"\W", "_", anchor)[:40]
