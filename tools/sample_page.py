"""Renders the two pages of the sample report that the README shows."""

import pdfplumber
from PIL import Image

_MARKS = ("Main dimensions and results.", "Tube layout and segmental baffles")

with pdfplumber.open("output/sample/water-water.pdf") as pdf:
    pages = [next(page for page in pdf.pages if mark in page.extract_text()) for mark in _MARKS]
    images = [page.to_image(resolution=95, antialias=True).original for page in pages]
width, height = images[0].size
spread = Image.new("RGB", (2 * width + 3, height + 2), "silver")
for position, image in enumerate(images):
    spread.paste(image, (1 + position * (width + 1), 1))
spread.quantize(128).save("docs/sample-pages.png", optimize=True)
