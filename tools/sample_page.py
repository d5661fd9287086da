"""Renders the pages of the sample report that the README and the manual show."""

import pdfplumber
from PIL import Image

_MARKS = ("Main dimensions and results.", "Tube layout and segmental baffles")

with pdfplumber.open("output/sample/water-water.pdf") as pdf:
    pages = [next(page for page in pdf.pages if mark in page.extract_text()) for mark in _MARKS]
    images = [page.to_image(resolution=95, antialias=True).original for page in pages]
    sheet = next(page for page in pdf.pages if page.width > page.height)
    drawing = sheet.to_image(resolution=70, antialias=True).original
drawing.quantize(16).save("docs/pictures/arrangement.png", optimize=True)
width, height = images[0].size
spread = Image.new("RGB", (2 * width + 3, height + 2), "silver")
for position, image in enumerate(images):
    spread.paste(image, (1 + position * (width + 1), 1))
spread.quantize(128).save("docs/sample-pages.png", optimize=True)
