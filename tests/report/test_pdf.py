"""Reads built PDFs back."""

import io
import logging
import re
import unicodedata
from functools import cache

import pdfplumber
import pikepdf
import pypdfium2
import pytest

from hxdoc.calc.record import Record
from hxdoc.report import layout, maths
from hxdoc.report.context import Context
from hxdoc.report.document import Report
from hxdoc.report.parts import Step, Text
from hxdoc.report.pdf import as_pdf
from hxdoc.report.typeset import typeset
from hxdoc.report.widths import widest
from tests.support import SMALL, SOUND, THESIS, shipped

MM = 72 / 25.4
HOSTILE = "<b>R&D</b> #1 $x$ {{ 7*7 }}"
CASES = {
    "sound": (SOUND,),
    "hostile": (
        THESIS,
        f"document.title={HOSTILE}",
        'document.number="</style>\\" \\\\ [@x]"',
        "document.prepared_by=Ľubomír Šťastný",
        "document.purpose=" + "Unbroken" * 30,
        "hot.fluid=$oil$ <i>[#1]",
        "hot.properties.density=850 kg/m3",
        "hot.properties.conductivity=0.13 W/mK",
        "hot.properties.specific_heat=2 kJ/kgK",
        'hot.properties.viscosity=[["40 °C", "2 cP"], ["120 °C", "0.3 cP"]]',
        "tubes.method=sieder-tate",
    ),
}
every_case = pytest.mark.parametrize("case", CASES)


class Built:
    def __init__(self, path, *overrides):
        self.record = shipped(path, *overrides)
        self.design = path.read_bytes()
        self.warnings = []
        handler = logging.Handler(logging.WARNING)
        handler.emit = lambda entry: self.warnings.append(entry.getMessage())
        logging.getLogger().addHandler(handler)
        try:
            self.report = Report(self.record)
            self.content = as_pdf(self.report, self.design)
        finally:
            logging.getLogger().removeHandler(handler)
        self.pdf = pikepdf.open(io.BytesIO(self.content))
        pages = list(pypdfium2.PdfDocument(self.content))
        self.count = len(pages)
        self.pages = [page for page in pages if page.get_height() > page.get_width()]
        self.sheets = [(page.get_width(), text_of(page)) for page in pages[len(self.pages) :]]
        self.texts = [page.get_textpage().get_text_range() for page in self.pages]
        self.lines = [text_of(page, top=22, bottom=276).splitlines() for page in self.pages[:4]]
        # One pixel to the millimetre.
        self.inks = [
            page.render(1 / MM, grayscale=True).to_numpy().squeeze() < 240 for page in self.pages
        ]


def text_of(page, top=0, bottom=297):
    height = page.get_height()
    return page.get_textpage().get_text_bounded(top=height - top * MM, bottom=height - bottom * MM)


@cache
def built(case):
    return Built(*CASES[case])


def squeezed(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def as_typeset(number):
    return number.replace("-", "\N{MINUS SIGN}").replace("e", "×10")


@every_case
def test_no_library_warns(case):
    assert built(case).warnings == []


@every_case
def test_each_step_s_numbers_stand_on_the_page_of_its_equation(case):
    report = built(case)
    names = pikepdf.NameTree(report.pdf.Root.Names.Dests)
    pages = [page.objgen for page in report.pdf.pages]
    for variant in report.record.variants:
        for step in variant.steps:
            text = squeezed(report.texts[pages.index(names[f"step-{step.number}"][0].objgen)])
            assert f"({step.number})" in text
            assert as_typeset(step.printed) in text, step.name
            if step.substituted and not step.formula.isidentifier():
                for number in re.findall(r"[\d.]+(?:e-?\d+)?", step.substituted):
                    assert as_typeset(number) in text, step.name


@every_case
def test_nothing_crosses_a_margin(case):
    for ink in built(case).inks:
        across, down = (ink.any(axis=axis).nonzero()[0] for axis in (0, 1))
        assert 24 <= across.min() < across.max() <= 190
        assert 12 < down.min() < down.max() < 288


@every_case
def test_no_page_is_half_empty_or_ends_in_a_heading(case):
    report = built(case)
    for number, (page, ink) in enumerate(
        zip(report.pages[:-3], report.inks, strict=False), start=1
    ):
        last = ink[:276].any(axis=1).nonzero()[0].max()
        assert last > 180, number
        assert not re.match(r"\d+(\.\d+)? [A-Z][^\d.]+$", text_of(page, last - 2, 276)), number


@every_case
def test_the_summary_s_first_page_says_what_is_wrong(case):
    pages = built(case).pages
    assert [text_of(page, 21, 30).strip() for page in pages[1:3]] == ["Contents", "Summary"]
    assert ("Failure" in text_of(pages[2], 21, 276)) == (case == "hostile")


def test_the_sample_has_a_summary_of_one_page_and_at_most_52_in_all():
    pages = built("sound").pages
    assert text_of(pages[3], 21, 30).strip() == "1 Design data"
    assert len(pages) <= 52


@every_case
def test_all_fonts_are_embedded_and_none_is_the_system_s(case):
    fonts = [
        each
        for each in built(case).pdf.objects
        if isinstance(each, pikepdf.Dictionary) and each.get("/Type") == "/Font"
    ]
    assert fonts
    for font in fonts:
        descriptor = font.get("/DescendantFonts", [font])[0].FontDescriptor
        assert "/FontFile2" in descriptor or "/FontFile3" in descriptor
        assert re.search("Report|STIX|DejaVu", str(descriptor.FontName))


@every_case
def test_every_link_and_bookmark_resolves(case):
    pdf = built(case).pdf
    names = pikepdf.NameTree(pdf.Root.Names.Dests)
    links = [each for page in pdf.pages for each in page.get("/Annots", []) if "/T" not in each]
    assert len(links) > 500
    assert all(str(link.Dest) in names for link in links)
    with pdf.open_outline() as outline:
        titles = [item.title for item in outline.root]
    assert titles[:3] == ["Contents", "Summary", "1 Design data"]


@every_case
def test_it_declares_pdf_a_3b_and_carries_its_proof(case):
    report = built(case)
    pdf = report.pdf
    metadata = pdf.open_metadata()
    assert metadata.pdfa_status == "3B"
    assert metadata["dc:title"] == str(pdf.docinfo.Title) == report.record.document.title
    assert "/DestOutputProfile" in pdf.Root.OutputIntents[0]
    assert len(pdf.trailer.ID) == 2
    assert [str(each.AFRelationship) for each in pdf.Root.AF] == ["/Source", "/Data"]
    assert pdf.attachments[report.record.design.file].get_file().read_bytes() == report.design
    attached = pdf.attachments["record.json"].get_file().read_bytes()
    assert Record.model_validate_json(attached) == report.record


@every_case
def test_every_page_carries_number_revision_and_page(case):
    report = built(case)
    document = report.record.document
    for number, page in enumerate(report.pages, start=1):
        footer = f"Document no. {document.number} Revision A Page {number} of {report.count}"
        below_the_text = text_of(page, top=276)
        assert squeezed(below_the_text) == squeezed(footer)


@every_case
def test_each_variant_has_a_one_page_data_sheet_and_three_a3_sheets_at_the_end(case):
    report = built(case)
    for text, name in zip(report.texts[-2:], ("segmental", "disk-and-doughnut"), strict=True):
        assert f"exchanger: {name}" in text
        assert "Remarks" in text
    assert len(report.sheets) == 6
    for number, (width, text) in enumerate(report.sheets, start=report.count - 5):
        assert width == pytest.approx(420 * MM, abs=0.1)
        assert "Thermal design, not for fabrication" in text
        assert f"Page {number} of {report.count}" in text


def test_users_text_prints_as_typed_and_a_failure_is_on_the_cover():
    report = built("hostile")
    assert HOSTILE in report.lines[0]
    assert "Ľubomír Šťastný" in report.texts[0]
    assert "Fails" in report.lines[0]
    assert HOSTILE in report.sheets[0][1]
    assert "$oil$ <i>[#1]" in report.texts[2]


def test_the_archived_record_alone_gives_the_same_bytes():
    record = shipped(SMALL)
    again = Record.model_validate_json(record.to_json())
    assert as_pdf(Report(again), b"") == as_pdf(Report(record), b"")


def test_steps_set_in_several_calls_give_the_same_pages(monkeypatch):
    whole = Built(SMALL)
    monkeypatch.setattr("hxdoc.report.typeset._PIECES_PER_CALL", 4)
    split = Built(SMALL)
    assert split.content != whole.content
    for ours, theirs in zip(split.pages, whole.pages, strict=True):
        assert bytes(ours.render().buffer) == bytes(theirs.render().buffer)


def bare_step(equation):
    return Step("step", "1", Text(""), Text(""), Text(""), equation, None)


@pytest.mark.parametrize(
    "shape", ["{}", "({})/x", "x/({})", "sqrt({})*x", "x*({})**2", "exp(-({}))", "x**({})"]
)
def test_a_long_line_stays_within_the_text_width(shape):
    variant = shipped(SOUND).variants[0]
    step = next(step for step in variant.steps if step.name == "lmtd")
    formula = shape.format(" + ".join(["x*x"] * 25))
    long = step.model_copy(update={"formula": formula, "arguments": {"x": step.arguments["dT1"]}})
    part = bare_step(maths.equation_of(long, variant.results))
    links = Context(shipped(SOUND)).links
    with pdfplumber.open(io.BytesIO(*typeset([part], links, "en"))) as pdf:
        (page,) = pdf.pages
        assert not [char for char in page.chars if 149.5 * MM < char["x1"] < 158 * MM]
        text = "".join(char["text"] for char in page.chars)
        assert text.count("53.04") == len(re.findall(r"\bx\b", formula))
        if not shape.startswith("x**"):  # only an exponent cannot be broken, and is scaled
            assert min(char["size"] for char in page.chars) == pytest.approx(7)


@pytest.mark.parametrize("term", ["W", "W/W*8", "sqrt(W)", "max(W, 8)**W", "abs(W/W)", "-8e-18"])
def test_an_equation_that_goes_unmeasured_fits_its_line(term):
    variant = shipped(SOUND).variants[0]
    step = next(step for step in variant.steps if step.name == "lmtd")
    argument = step.arguments["dT1"]
    widest_symbol = variant.results[argument.name].model_copy(update={"symbol": "W_WW"})
    results = variant.results | {argument.name: widest_symbol}
    parts = []
    for count in range(1, 9):
        changes = {"formula": " + ".join([term] * count), "arguments": {"W": argument}}
        equation = maths.equation_of(step.model_copy(update=changes), results)
        parts.append(bare_step(equation))
    with pdfplumber.open(io.BytesIO(*typeset(parts, Context(shipped(SOUND)).links, "en"))) as pdf:
        for part, page in zip(parts, pdf.pages, strict=True):
            end = max(char["x1"] for char in page.chars if char["x0"] < 158 * MM)
            assert end < 149.5 * MM
            assert end - 6 * MM < 10 * widest(maths.in_one_line(part.equation))


def test_the_layout_reads_no_file_but_its_fonts(tmp_path, caplog):
    sheet = tmp_path / "other.css"
    sheet.write_text("p { display: none }")
    _, spots = layout.lay_out(f'<link rel="stylesheet" href="{sheet.as_uri()}"><p id="kept">x')
    assert "kept" in spots
    assert "may not load" in caplog.text
