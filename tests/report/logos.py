"""One logo of each sort. All are dark on the left and light on the right."""

import base64
import io

import numpy as np
import pypdfium2
from PIL import Image


def _saved(image, kind, **options):
    image.save(output := io.BytesIO(), kind, **options)
    return output.getvalue()


def _halves(mode, left, right):
    image = Image.new(mode, (96, 32), right)
    image.paste(left, (0, 0, 48, 32))
    return image


def svg(body, size='width="96" height="32"'):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"<svg {spaces} {size}>{body}</svg>".encode()


def embedding(picture, kind):
    address = f"data:image/{kind};base64,{base64.encodebytes(picture).decode()}"
    return svg(f'<image width="96" height="32" xlink:href="{address}"/>')


_RGB = _halves("RGB", (0, 0, 96), (255, 255, 224))
_DEEP = Image.fromarray(np.repeat([[12000] * 48 + [60000] * 48], 32, axis=0).astype(np.uint16))
_ALPHA = _saved(_halves("RGBA", (0, 0, 96, 255), (0, 0, 0, 0)), "PNG")
_CMYK = _saved(_halves("CMYK", (255, 200, 0, 100), (0, 0, 30, 0)), "JPEG")
_LEFT = '<rect width="48" height="32" fill="navy"/>'
_WORDS = '<text x="50" y="8" font-size="8" font-family="Liberation Sans" font-weight="bold">'

LOGOS = {
    "rgb.png": _saved(_RGB, "PNG"),
    "alpha.png": _ALPHA,
    "grey-alpha.png": _saved(_halves("LA", (20, 255), (0, 0)), "PNG"),
    "palette.png": _saved(_RGB.quantize(2), "PNG", transparency=0, bits=1),
    "one-bit.png": _saved(_halves("1", 0, 1), "PNG"),
    "16-bit.png": _saved(_DEEP, "PNG"),
    "16-bit-clear.png": _saved(_DEEP, "PNG", transparency=60000),
    "rgb.jpg": _saved(_RGB, "JPEG", progressive=True),
    "grey.jpg": _saved(_RGB.convert("L"), "JPEG"),
    "cmyk.jpg": _CMYK,
    "text.svg": svg(f"{_LEFT}{_WORDS}Office</text>"),
    "rare-text.svg": svg(f"{_LEFT}{_WORDS}直</text>"),
    "view-box.svg": svg(_LEFT, 'viewBox="0 0 96 32"'),
    "no-namespace.svg": f'<svg width="96" height="32">{_LEFT}</svg>'.encode(),
    "effects.svg": svg(
        '<linearGradient id="a"><stop/><stop offset="1" stop-opacity=".8"/></linearGradient>'
        '<filter id="b"><feGaussianBlur stdDeviation="1"/></filter>'
        '<rect width="48" height="32" fill="url(#a)" opacity=".9"/>'
        '<circle cx="24" cy="16" r="8" filter="url(#b)"/>'
    ),
    "with-png.svg": embedding(_ALPHA, "png"),
    "with-cmyk.svg": embedding(_CMYK, "jpeg"),
}

_SMALLEST = """
kind = "sheet"
[document]
title = "Logo"
logo = "{logo}"
[given]
a = "2 m"
[[step]]
name = "b"
formula = "2*a"
unit = "m"
text = "twice that"
"""


def design_with(folder, name, content=None):
    """A design of one step, with this logo."""
    (folder / name).write_bytes(content or LOGOS[name])
    path = folder / f"{name.replace('.', '-')}.toml"
    path.write_text(_SMALLEST.format(logo=name), encoding="utf-8")
    return path


def assert_logo_shows(pdf):
    """At the top left of the cover, 96 by 32 pixels large unless it has no size of its own."""
    cover = pypdfium2.PdfDocument(pdf)[0].render(96 / 72, grayscale=True).to_numpy().squeeze()
    left, top = 94, 102
    assert cover[top + 22, left + 24] < 110
    assert cover[top + 22, left + 150] > 200
    assert cover[top + 22, left + 72] > 200 or pdf.stem.startswith("view-box")
