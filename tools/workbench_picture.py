"""Takes the screenshot of the workbench that the README shows."""

import io
import tempfile
from pathlib import Path

from PIL import Image

from benchmarks.serving import example_in_browser

with (
    tempfile.TemporaryDirectory() as folder,
    example_in_browser("water-cooler", Path(folder), 1440, 1010) as page,
):
    picture = Image.open(io.BytesIO(page.screenshot()))
Path("docs/pictures").mkdir(exist_ok=True)
picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(
    "docs/pictures/workbench.png", optimize=True
)
