"""Languages, units, logos and templates, as the pages show them."""

import io
import re

import pdfplumber
import PIL.Image
import pytest

from hxdoc.calc import customary, measures
from hxdoc.design.quantities import read_rounded
from tests.support import SHEET, SMALL, hxdoc, refusal, shipped, written


def built(folder, design, *options):
    result = hxdoc("build", design, "-o", folder, *options)
    assert result.exit_code == 0, result.output
    with pdfplumber.open(folder / f"{design.stem}.pdf") as pdf:
        pages = [(page.extract_text(), page.width, page.images) for page in pdf.pages]
    text = " ".join(" ".join(page[0] for page in pages).split())
    return result, text, pages[0][1], [image for page in pages for image in page[2]]


def test_a_slovak_report_has_commas_dates_and_its_own_symbols(tmp_path):
    settings = ["--set", "document.language=sk", "--set", "document.date=18.12.2026"]
    _, text, _, _ = built(tmp_path, SMALL, *settings)
    for part in ("18. 12. 2026", "71,53 m²", "Súčiniteľ prechodu tepla k", "voda"):
        assert part in text
    assert not re.search(r"71\.53|12\.43|\bthe\b", text.rpartition("Použitá literatúra")[0])


def test_a_us_report_on_letter_paper(tmp_path):
    settings = ["--set", "document.units=us", "--set", "document.paper=letter"]
    _, text, width, _ = built(tmp_path, SMALL, *settings)
    assert width == pytest.approx(612)
    for part in ("65 °C = 149 °F", "ft² 769.9", "149.0 °F"):
        assert part in text
    difference = shipped(SMALL, "document.units=US").variants[0].results["outlet_end_difference"]
    assert (difference.value, difference.shown, difference.shown_unit) == (5, "9.000", "°F")


def test_each_us_unit_is_what_a_user_would_type():
    for measure in (x for x in vars(measures).values() if isinstance(x, measures.Measure)):
        if (us := customary.in_us(measure)) is measure:
            continue
        given, _ = read_rounded(f"3 {us.display_unit}", measure, None)
        assert us.displayed(given.magnitude) == pytest.approx(3), measure


def test_other_scripts_print_and_a_missing_character_warns(tmp_path):
    names = ["document.prepared_by=Юлія Αθηνά", "step.1.text=Діаметр 直", "step.1.symbol=Д"]
    result, text, _, _ = built(
        tmp_path, SHEET, *(word for each in names for word in ("--set", each))
    )
    assert "直 (U+76F4)" in result.stderr
    assert "Юлія Αθηνά" in text
    assert "Діаметр ‹U+76F4›" in text
    assert not re.search(r"\(cid:|\x00", text)


def test_a_logo_and_templates_are_used_and_verified(tmp_path):
    PIL.Image.new("RGB", (60, 20), "navy").save(logo := io.BytesIO(), "PNG")
    (tmp_path / "logo.png").write_bytes(logo.getvalue())
    (style := tmp_path / "style").mkdir()
    written(style, '<p>Test office</p>{% include "hxdoc/cover.html" %}', "cover.html")
    written(style, "h1 { text-transform: uppercase }", "house.css")
    design = written(tmp_path, SHEET.read_text(encoding="utf-8"))
    _, text, _, images = built(
        tmp_path, design, "--set", "document.logo=logo.png", "--templates", style
    )
    assert (len(images), text[:11], "NOMENCLATURE" in text) == (1, "Test office", True)
    assert "data:image/png" in (tmp_path / "design.html").read_text(encoding="utf-8")
    assert "house style hides" in hxdoc("verify", tmp_path / "design.pdf").stdout
    assert "identical" in hxdoc("verify", tmp_path / "design.pdf", "--templates", style).stdout

    written(style, "{% if %}", "cover.html")
    assert "cover.html:1" in hxdoc("build", design, "-o", tmp_path, "--templates", style).stderr
    written(tmp_path, '<svg><image href="other.png"/></svg>', "logo.svg")
    assert "not a picture" in refusal(design, "document.logo=logo.svg")
