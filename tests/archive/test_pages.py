"""The text of the pages against the record, where no rebuild can be identical."""

import io
import json
from functools import cache

import pikepdf
import pytest

from hxdoc.archive.page_text import UnreadablePagesError, read_pages
from hxdoc.archive.reading import Reading, read_against
from hxdoc.calc.catalog import load_catalog
from hxdoc.review.checklist import printed_steps
from hxdoc.review.stored import stored_record
from tests.archive.forging import answers, edited
from tests.archive.office import sign
from tests.support import RELEASED, ROOT, SMALL, hxdoc, written

LANGUAGES = ("en", "sk", "cs")


@cache
def released(language):
    content = (RELEASED / f"cooler-{language}.pdf").read_bytes()
    return content, read_pages(content), stored_record(content, "")


def faults(pages, record):
    reading = read_against(pages, record)
    return " ".join([*reading.contradicted, *reading.missing])


def saved(folder, content):
    (folder / "r.pdf").write_bytes(content)
    return folder / "r.pdf"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_report_of_the_last_release_is_read(language):
    status, found = answers(RELEASED / f"cooler-{language}.pdf")
    assert status == 0
    assert found["pages"][0] == "pass"
    assert "their text shows this record" in found["pages"][1]


def test_the_longest_report_is_read():
    content = (ROOT / "output" / "sample" / "water-water.pdf").read_bytes()
    assert read_against(read_pages(content), stored_record(content, "")) == Reading()


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_words_that_stored_pages_are_read_by_have_not_changed(language):
    """To reword one of these, first teach hxdoc.archive.printed the old word."""
    tables = json.loads((RELEASED / "words.json").read_text(encoding="utf-8"))[language]
    for name, words in tables.items():
        assert words.items() <= load_catalog(language).table(name).items()


def other_digit(number):
    return number[:-1] + str((int(number[-1]) + 1) % 10)


@pytest.mark.parametrize("language", LANGUAGES)
def test_one_other_digit_in_any_step_is_found(language):
    _, pages, record = released(language)
    for change_result in (True, False):
        changed = record.model_copy(deep=True)
        numbers = []
        for step, _, _ in printed_steps(changed):
            if change_result:
                step.printed = other_digit(step.printed)
                numbers.append(step.number)
            elif len(step.arguments) > 1 and step.formula:
                argument = next(iter(step.arguments.values()))
                argument.shown = other_digit(argument.shown)
                numbers.append(step.number)
        said = " ".join(read_against(pages, changed).contradicted)
        assert len(numbers) > 15
        assert [number for number in numbers if f"step ({number})" not in said] == []


def first(entries, name):
    return next(each for each in entries if each.name == name)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("part", "field", "value", "expected"),
    [
        (lambda r: r, "verdict", "warn", "the cover says"),
        (lambda r: r.document, "title", "Oil", "the title"),
        (lambda r: r.document, "number", "TEST-", "title block"),
        (lambda r: r.document, "revision", "B", "title block"),
        (lambda r: r.document, "date", "2026-12-09", "title block"),
        (lambda r: r.document, "checked_by", "Test", "the names"),
        (lambda r: r.variants[1], "verdict", "pass", "the verdict in the summary"),
        (lambda r: first(r.variants[0].inputs, "exchanger.area"), "typed", "4 m²", "input"),
        (lambda r: first(r.variants[0].inputs, "exchanger.area"), "si", "4", "input"),
        (
            lambda r: first(r.variants[1].checks, "area_margin"),
            "status",
            "pass",
            "the check area_margin",
        ),
        (lambda r: first(r.variants[1].checks, "area_margin"), "message", "Fine.", "the message"),
        (lambda r: r.variants[0].results["exchanger.duty"], "shown", "16", "duty in the summary"),
        (lambda r: r.variants[0], "conclusion", ["Any cooler will do."], "the conclusion"),
    ],
)
def test_what_the_pages_say_otherwise_is_found(language, part, field, value, expected):
    _, pages, record = released(language)
    changed = record.model_copy(deep=True)
    setattr(part(changed), field, value)
    assert expected in faults(pages, changed)


@pytest.mark.parametrize("misstated", ["pango", "templates", "hxdoc"])
def test_the_pages_of_another_design_fail_whatever_is_misstated(office, tmp_path, misstated):
    def swap(pdf):
        with pikepdf.open(office / "unsigned.pdf") as other:
            for name in list(pdf.attachments):
                del pdf.attachments[name]
            for name, attachment in other.attachments.items():
                pdf.attachments[name] = pikepdf.AttachedFileSpec(
                    pdf, attachment.get_file().read_bytes(), relationship=attachment.relationship
                )
            note = {key: str(each) for key, each in other.Root.PieceInfo.hxdoc.Private.items()}
            pdf.Root.PieceInfo.hxdoc.Private = pikepdf.Dictionary(note | {f"/{misstated}": "1"})

    status, found = answers(saved(tmp_path, edited(released("en")[0], swap)))
    assert status == 1
    assert found["design"][0] == "pass"
    assert found["pages"][0] == "fail"
    assert "the cover says “Fails”, but the record’s verdict is pass" in found["pages"][1]


def page_of_a_step(pdf):
    return next(page for page in pdf.pages if "/Insert3" in page.Resources.XObject)


def paint_over(pdf):
    page_of_a_step(pdf).contents_add(b"1 g 0 0 600 900 re f")


def make_invisible(pdf):
    form = page_of_a_step(pdf).Resources.XObject.Insert3
    form.write(form.read_bytes().replace(b"0 Tr", b"3 Tr"))


def print_over(pdf):
    page = page_of_a_step(pdf)
    line = next(each for each in page.Contents.read_bytes().splitlines() if b"/Insert3 " in each)
    page.contents_add(line.replace(b"/Insert3 ", b"/Insert2 "))


def annotate_over(pdf):
    page, name = page_of_a_step(pdf), pikepdf.Name
    white = pdf.make_stream(b"1 g 0 0 600 900 re f", Subtype=name.Form, BBox=[0, 0, 600, 900])
    stamp = pikepdf.Dictionary(Subtype=name.Stamp, Rect=[0, 0, 600, 900], AP={"/N": white})
    page.Annots.append(pdf.make_indirect(stamp))


def cover_with_a_field(pdf):
    field = pdf.Root.AcroForm.Fields[0]
    field.Rect = field.AP.N.BBox = [0, 0, 600, 900]
    field.AP.N.write(b"1 g 0 0 600 900 re f")


def crop_away(pdf):
    page_of_a_step(pdf).CropBox = [0, 0, 60, 900]


@pytest.mark.parametrize(
    "edit", [paint_over, make_invisible, print_over, annotate_over, cover_with_a_field, crop_away]
)
def test_true_text_that_nobody_can_see_does_not_count(edit):
    content, _, record = released("en")
    assert "is hidden, drawn over or added to" in faults(read_pages(edited(content, edit)), record)


def test_a_house_style_is_open_at_worst(tmp_path):
    (tmp_path / "house").mkdir()
    written(tmp_path / "house", "#cover .verdict { display: none }", "house.css")
    hxdoc("build", SMALL, "-o", tmp_path, "--templates", tmp_path / "house")
    status, found = answers(tmp_path / "oil-cooler.pdf")
    assert (status, found["pages"][0]) == (0, "unknown")
    assert "the verdict is not on the pages" in found["pages"][1]


def test_a_page_that_never_ends_is_given_up():
    pytest.importorskip("resource")
    pdf = pikepdf.new()
    page = pdf.add_blank_page()
    form = pdf.make_stream(b"0 0 1 1 re f " * 1000, Subtype=pikepdf.Name.Form, BBox=[0, 0, 1, 1])
    for _ in range(8):
        inner = pikepdf.Dictionary(XObject={"/F": form})
        form = pdf.make_stream(
            b"/F Do " * 10, Subtype=pikepdf.Name.Form, BBox=[0, 0, 1, 1], Resources=inner
        )
    page.Resources, page.Contents = {"/XObject": {"/F": form}}, pdf.make_stream(b"/F Do")
    pdf.save(output := io.BytesIO())
    with pytest.raises(UnreadablePagesError):
        read_pages(output.getvalue())


@pytest.mark.parametrize("source", ["cooler.json", "cooler.pdf"])
def test_a_reprint_verifies_as_far_as_it_carries_its_design(office, tmp_path, source):
    content, _, record = released("sk")
    (tmp_path / "cooler.pdf").write_bytes(content)
    written(tmp_path, record.to_json(), "cooler.json")
    hxdoc("render", tmp_path / source, "-o", tmp_path)
    reprint = tmp_path / "cooler-reprint.pdf"
    status, found = answers(reprint)
    assert (status, found["pages"][0]) == (0, "pass")
    assert ("without its design" in found["design"][1]) == (source == "cooler.json")
    assert read_against(read_pages(reprint.read_bytes()), record) == Reading()
    assert "is a reprint" in sign(reprint, "prepared", office / "prepared.p12").stderr
