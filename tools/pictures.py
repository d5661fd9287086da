"""Draws the manual's pictures, each from the design that its page opens with."""

import io
import re
import tomllib
from pathlib import Path

from PIL import Image

import hxdoc
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import FigureBlock, Record
from hxdoc.figures.rendering import draw, house_style

_DOCS = Path(__file__).parent.parent / "docs"
# The name of each picture, with its page and its kind of figure.
_PICTURES = {
    "profile": ("exchanger.md", "profile"),
    "bundle": ("shell-and-tube.md", "baffles"),
    "double-pipe": ("double-pipe.md", "double_pipe"),
    "channel": ("channel.md", "channel"),
    "plate": ("plate.md", "plate"),
    "kettle": ("kettle.md", "kettle"),
    "finned-bank": ("finned-bank.md", "finned_bank"),
    "batch": ("vessel.md", "course"),
    "system-curve": ("piping.md", "system_curve"),
    "heat-curve": ("heat-curves.md", "heat_curves"),
    "zones": ("two-phase.md", "heat_curves"),
    "segments": ("segments.md", "segments"),
    "resistances": ("check-a-data-sheet.md", "resistances"),
    "sensitivity": ("tutorial.md", "sensitivity"),
}


def _opening_record(page: str) -> Record:
    text = (_DOCS / page).read_text(encoding="utf-8")
    design = re.findall(r"(?s)```toml\n(.*?)```", text)[0]
    return Record.model_validate_json(hxdoc.from_dict(tomllib.loads(design)).calculate().to_json())


def _picture(record: Record, figure: str) -> Image.Image:
    sections = (section for chapter in record.chapters for section in chapter.sections)
    blocks = (block for section in sections for block in section.blocks)
    block = next(each for each in blocks if isinstance(each, FigureBlock) and each.figure == figure)
    png = io.BytesIO()
    with house_style():
        drawn = draw(block, load_catalog("en", record.kind))
        drawn.savefig(png, format="png", dpi=115, facecolor="white")
    return Image.open(png).convert("RGB").quantize(64)


if __name__ == "__main__":
    (_DOCS / "pictures").mkdir(exist_ok=True)
    for name, (page, figure) in _PICTURES.items():
        picture = _picture(_opening_record(page), figure)
        picture.save(_DOCS / "pictures" / f"{name}.png", optimize=True)
