"""Small files that unpack to much."""

import io
import re
import zipfile
import zlib
from functools import cache

import openpyxl
import pikepdf

from tests.support import ROOT

REPORT = ROOT / "tests" / "data" / "format-1" / "signed.pdf"
MB = 2**20


@cache
def packed(unit, megabytes):
    """Flate data of so many megabytes, without its end. Each packs the same after a full flush."""
    packer, block = zlib.compressobj(), unit * (MB // len(unit))
    first, next_one = (packer.compress(block) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return first + next_one * (megabytes - 1)


def xref_stream(entries, data, keyword=b"stream\n", head=b"%PDF-1.7\n", table=b"/Size 2/W[1 2 1]"):
    """A PDF whose cross-reference stream, which is unpacked on opening, holds `data`."""
    return head + b"9 0 obj\n<</Type/XRef/Root 1 0 R%b%b/Length %d>>%b%b%b" % (
        *(table, entries, len(data), keyword, data),
        b"\nendstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % len(head),
    )


def edited(edit):
    with pikepdf.open(REPORT) as pdf:
        edit(pdf)
        pdf.save(output := io.BytesIO(), stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return output.getvalue()


def _flate(pdf, data, **entries):
    return pdf.make_stream(data, Filter=pikepdf.Name.FlateDecode, **entries)


def _long_page(pdf):
    pdf.pages[0].Contents = _flate(pdf, packed(b"0 0 1 1 re f\n", 60))


def _repeated_content(pdf):
    pdf.pages[0].Contents = pikepdf.Array([_flate(pdf, packed(b"0 0 1 1 re f\n", 1))] * 100)


def _nested_forms(pdf):
    form = {"Subtype": pikepdf.Name.Form, "BBox": [0, 0, 1, 1]}
    inner = pdf.make_stream(b"0 0 1 1 re f", **form)
    for _ in range(9):
        inner = pdf.make_stream(b"/X %\nDo " * 10, Resources={"/XObject": {"/X": inner}}, **form)
    pdf.pages[0].Resources.XObject.X = inner
    pdf.pages[0].Contents = pdf.make_stream(b"/X Do")


def _inline_picture(pdf):
    picture = b"BI /W 9 /H 9 /BPC 8 /CS /G /F /Fl ID " + packed(b"\0", 700) + b" EI"
    pdf.pages[0].Contents = _flate(pdf, zlib.compress(picture))


def _character_ranges(pdf):
    ranges = b"".join(b"1 beginbfrange <0000> <ffff> <%04x> endbfrange\n" % n for n in range(999))
    for _, font in pdf.pages[0].Resources.Font.items():
        font.ToUnicode = _flate(pdf, zlib.compress(ranges))


def _page_tree(pdf):
    node = pdf.pages[0].obj
    for _ in range(9):
        node = pdf.make_indirect(pikepdf.Dictionary(Type=pikepdf.Name.Pages, Kids=[node] * 10))
    pdf.Root.Unused = node


def _record_of_nothing(pdf):
    pdf.attachments["record.json"].obj.EF.F.write(b'{"variants":[' + b"{}," * 4 * MB + b"{}]}")


def pdfs():
    """Each with a word of the error that it must get."""
    flat = packed(b"\0", 700)
    twice = zlib.compress(flat)
    chain, flate = b"[/FlateDecode/FlateDecode]", b"/Filter/FlateDecode"
    earlier = xref_stream(b"/Filter%\n" + chain, twice)
    pikepdf.new().save(locked := io.BytesIO(), encryption=pikepdf.Encryption(owner="o", user=""))
    odd = {
        "chain": xref_stream(b"/Filter" + chain, twice),
        "comment": earlier,
        "comment in the chain": xref_stream(b"/Filter[/Fl%\r/Fl]", twice),
        "null byte": xref_stream(b"/Filter\0" + chain, twice),
        "escaped key": xref_stream(b"/F#69#6Cter" + chain, twice),
        "escaped filter": xref_stream(b"/Filter%\n/L#5aWDecode", b"\x80"),
        "run length": xref_stream(b"/Filter%\n/RL", b"\x81\0" * 99),
        "indirect": xref_stream(b"/Filter 3 0 R", twice, head=b"%PDF-1.7\n3 0 obj" + chain),
        "decoy": xref_stream(b"/Filter%\n" + chain + b"/A(>>endobj)/B endobj%<<\n", twice),
        "predictor": xref_stream(
            flate + b"/DecodeParms<</Predictor 12/Columns 900000000>>", zlib.compress(b"")
        ),
        "indirect predictor": xref_stream(flate + b"/DecodeParms 3 0 R", zlib.compress(b"")),
        "earlier revision": xref_stream(b"/Prev 9", bytes(8), head=earlier),
        "inline picture": edited(_inline_picture),
    }
    large = {
        "bare CR": xref_stream(flate, flat, b"stream\r"),
        "spaces": xref_stream(flate, flat, b"stream  \r\n"),
        "no line end": xref_stream(flate, flat, b"stream"),
        "words on the line": xref_stream(flate, flat, b"stream x\n", table=b""),
        "cross-references": xref_stream(flate, packed(b"\1\0\11\0", 40)),
        "object stream": xref_stream(flate, packed(b"[]", 40), table=b"/N 1/First 4"),
        "long page": edited(_long_page),
        "repeated content": edited(_repeated_content),
        "nested forms": edited(_nested_forms),
        "character ranges": edited(_character_ranges),
        "page tree": edited(_page_tree)
        .replace(b"/Pages ", b"/Pagez ")
        .replace(b"/Unused", b"/Pages "),
        "record": edited(_record_of_nothing),
    }
    return {
        **{name: (content, "is packed in a way") for name, content in odd.items()},
        **{name: (content, "unpacks to") for name, content in large.items()},
        "entries of no width": (xref_stream(b"", b"", table=b"/Size 99999999/W[0 0 0]"), "claims"),
        "encrypted": (locked.getvalue(), "encrypted"),
    }


def workbook(sheets=1, change=lambda parts: None, method=zipfile.ZIP_DEFLATED):
    """A table of specific heats, and other sheets with one far cell each."""
    book = openpyxl.Workbook()
    for row in (["T (°C)", "cp (J/kg K)"], [20, 1900.5], [70, 2100]):
        book.active.append(row)
    for _ in range(sheets - 1):
        book.create_sheet().cell(10_000, 100, 1)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(output := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


_SHEET = "xl/worksheets/sheet1.xml"


def _inserted(part, before, text):
    def change(parts):
        assert before in parts[part]
        parts[part] = parts[part].replace(before, text + before, 1)

    return change


def _rows(text):
    return _inserted(_SHEET, b"</sheetData>", text)


def _with_strings(strings, rows=b""):
    def change(parts):
        kind = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        listed = b'<Override PartName="/xl/many.xml" ContentType="%b"/>' % kind
        _inserted("[Content_Types].xml", b"<Override", listed)(parts)
        space = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
        parts["xl/many.xml"] = b'<sst xmlns="%b">%b</sst>' % (space, strings)
        _rows(rows)(parts)

    return change


def _one_part_for_all(parts):
    _rows((b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>") * 100)(parts)
    sheet = re.search(rb"<sheet .*?/>", parts["xl/workbook.xml"])[0]
    copies = (sheet.replace(b'name="', b'name="%d' % n) for n in range(5000))
    _inserted("xl/workbook.xml", b"</sheets>", b"".join(copies))(parts)


def _entities(parts):
    _rows(b"<row>" + b"&a;" * 30_000 + b"</row>")(parts)
    declared = b'<!DOCTYPE worksheet [<!ENTITY a "%b">]>' % (b"<c/>" * 60)
    _inserted(_SHEET, b"<worksheet", declared)(parts)


def tables():
    """Each with a word of the error that it must get, or with none if it must be read."""
    formula = b'<c r="A4"><f t="shared" si="0">%b1</f></c>' % (b"B1+" * 2500)
    copies = b'<c r="B4"><f t="shared" si="0"/></c>' * 50_000
    ranges = b'<conditionalFormatting sqref="%b"/>' % (b"A1 " * 2 * MB)
    large = {
        "empty cells": _rows(b"<row>" + b"<c/>" * MB + b"</row>"),
        "shared strings": _with_strings(b"<si/>" * MB),
        "one string everywhere": _with_strings(
            b"<si><t>%b</t></si>" % (b"ab " * MB), b'<row><c t="s"><v>0</v></c></row>' * 9000
        ),
        "shared formulas": _rows(b"<row>" + formula + copies + b"</row>"),
        "styles": _inserted("xl/styles.xml", b"</cellXfs>", b"<xf/>" * MB),
        "ranges": _inserted(_SHEET, b"</worksheet>", ranges),
        "one part for all sheets": _one_part_for_all,
    }
    return {
        "sparse sheets": (workbook(100), ""),
        "huge dimensions": (workbook(1, _rows(b'<row r="9"><c r="XFD9"><v>1</v></c></row>')), ""),
        **{name: (workbook(1, change), "unpacks to") for name, change in large.items()},
        "entities": (workbook(1, _entities), "damaged"),
        "bzip2": (workbook(method=zipfile.ZIP_BZIP2), "damaged"),
        "empty lines": (b"\n" * 19 * MB, "more than"),
        "one long line": (b"ab;" * 6 * MB, "more than"),
    }
