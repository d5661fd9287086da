"""The user's own chapters in the PDF, the HTML and the Word file."""

import io
import re

import docx
import pdfplumber
import PIL.Image
import pytest

from hxdoc.report.document import Report
from hxdoc.report.word.document import as_docx
from tests.support import ROOT, SHEET, SMALL, hxdoc, shipped, written

HOSTILE = '<script>alert(1)</script> #read("x") {{ 7*7 }} {% raw %} $5 [#x] 2*a*b'
TEXT = f"""
{HOSTILE}

The loss is {{Q}}, see [@figure.rig] and [@novak].

1. one
2. two

![The rig.](rig.png)

1. again
2. from one
"""


@pytest.fixture
def design(tmp_path):
    PIL.Image.new("RGB", (200, 100), "red").save(tmp_path / "rig.png")
    written(tmp_path, TEXT, "intro.md")
    text = SHEET.read_text(encoding="utf-8").replace(
        "[document]", "[document]\nlanguage = 'cs'\nintroduction = 'intro.md'"
    )
    return written(tmp_path, f"{text}\n[references]\nnovak = 'Novák, J. Výměníky.'")


def test_word_counts_each_list_from_one_and_describes_the_picture(design):
    document = docx.Document(io.BytesIO(as_docx(Report(shipped(design)))))
    assert HOSTILE in [each.text for each in document.paragraphs]
    entries = [each for each in document.paragraphs if each.style.name == "List Number"]
    lists = {each.text: each._p.pPr.numPr.numId.val for each in entries}
    assert lists["one"] == lists["two"] != lists["again"]
    again = document.part.numbering_part.element.num_having_numId(lists["again"])
    assert again.xpath("w:lvlOverride/w:startOverride/@w:val") == ["1"]
    assert document.inline_shapes[0]._inline.docPr.get("descr").endswith("The rig.")


@pytest.mark.slow
def test_the_text_is_printed_verified_and_reprinted_without_its_files(design, tmp_path):
    assert hxdoc("build", design, "-o", tmp_path).exit_code == 0
    for name in ("rig.png", "intro.md", "design.toml"):
        (tmp_path / name).unlink()
    verified = hxdoc("verify", tmp_path / "design.pdf").output
    assert re.search(r"ok +design", verified)
    assert re.search(r"ok +pages", verified)
    assert hxdoc("render", tmp_path / "design.json", "-o", tmp_path).exit_code == 0
    for stem in ("design", "design-reprint"):
        with pdfplumber.open(tmp_path / f"{stem}.pdf") as pdf:
            text = "".join("".join(page.extract_text().split()) for page in pdf.pages)
            assert any(page.images for page in pdf.pages)
        assert "".join(HOSTILE.split()) in text
        assert re.search(r"Thelossis\d,\d{3}kW\(\d\.\d\),seeObr\.\d\.1and\[1\]", text)
        html = (tmp_path / f"{stem}.html").read_text(encoding="utf-8")
        assert "&lt;script&gt;alert(1)" in html
        assert "<script>alert(1)" not in html


def test_the_example_of_the_docs_calculates(tmp_path):
    page = (ROOT / "docs" / "writing.md").read_text(encoding="utf-8")
    added = re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1]
    record = shipped(written(tmp_path, f"{SMALL.read_text(encoding='utf-8')}\n{added}"))
    (chapter,) = (each for each in record.chapters if each.place == "introduction")
    area = record.variants[0].results["required_area"].shown
    assert f"${area}$" in chapter.sections[1].blocks[0].items[0]
