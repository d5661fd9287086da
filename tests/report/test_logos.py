"""Logos in the PDF. tests/pdfa has every sort before veraPDF."""

import base64
import io

import pikepdf
import pypdfium2
import pytest
from PIL import Image

from hxdoc.design.image import media_type
from hxdoc.report.rasters import as_srgb, images_of
from tests.report.logos import LOGOS, assert_logo_shows, design_with, embedding, svg
from tests.support import hxdoc, written


def built(folder, name, *options):
    design = design_with(folder, name)
    result = hxdoc("build", design, "-o", folder, *options)
    assert result.exit_code == 0, result.output
    return design.with_suffix(".pdf")


@pytest.mark.parametrize("name", ["alpha.png", "16-bit.png", "cmyk.jpg", "with-cmyk.svg"])
def test_a_logo_shows_in_colours_and_with_flags_that_pdfa_allows(tmp_path, name):
    path = built(tmp_path, name)
    assert_logo_shows(path)
    with pikepdf.open(path) as pdf:
        assert images_of(pdf)
        for image in images_of(pdf):
            assert not image.get("/Interpolate")
            assert image.ColorSpace != "/DeviceCMYK"
        assert pdf.attachments[f"files/{name}"].get_file().read_bytes() == LOGOS[name]


def test_sixteen_bits_keep_their_greys_and_their_clear_level():
    image = Image.open(io.BytesIO(as_srgb(LOGOS["16-bit-clear.png"])))
    assert [image.getpixel((x, 0)) for x in (0, 95)] == [(46, 255), (234, 0)]


def test_the_text_of_an_svg_is_set_in_hxdoc_s_fonts_wherever_a_template_puts_it(tmp_path):
    (style := tmp_path / "style").mkdir()
    written(style, '@page { @top-right { content: url("{{ logo }}") } }', "house.css")
    path = built(tmp_path, "text.svg", "--templates", style)
    assert_logo_shows(path)
    assert all("Office" in p.get_textpage().get_text_range() for p in pypdfium2.PdfDocument(path))
    with pikepdf.open(path) as pdf:
        assert images_of(pdf) == []
        entries = (each for each in pdf.objects if isinstance(each, pikepdf.Dictionary))
        fonts = {str(each.FontName).partition("+")[2] for each in entries if "/FontName" in each}
    assert {each for each in fonts if not each.startswith(("Report", "STIX"))} == {
        "DejaVuSans-Bold"
    }
    assert base64.b64encode(LOGOS["text.svg"]) in path.with_suffix(".html").read_bytes()
    assert "identical" in hxdoc("verify", path, "--templates", style).stdout


@pytest.mark.parametrize(
    "content",
    [
        svg('<image xlink:href="other.png"/>'),
        svg('<use href="other.svg#a"/>'),
        embedding(b"not a picture", "png"),
        embedding(LOGOS["rgb.png"][:30], "png"),
        embedding(svg('<image href="other.png"/>'), "svg+xml"),
        b"<html><svg/></html>",
        b'<?xml version="1.0" encoding="unheard-of"?><svg/>',
    ],
)
def test_an_svg_that_is_damaged_or_needs_another_file_is_no_picture(content):
    assert media_type(content) is None


def test_an_svg_that_cannot_be_drawn_is_a_plain_error(tmp_path):
    design = design_with(tmp_path, "flat.svg", svg("", 'width="0" height="0"'))
    result = hxdoc("build", design, "-o", tmp_path)
    assert result.exit_code == 2
    assert '"flat.svg" cannot be drawn' in result.stderr
    assert "a width and a height" in result.stderr
