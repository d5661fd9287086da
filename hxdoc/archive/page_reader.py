"""Reads the characters of a PDF's pages, with where each stands and whether it can be seen.

It runs as a program of its own, from standard input to standard output, because PDFium sets no
bound on what a page may cost. For a quick start it imports nothing of hxdoc's.
"""

import contextlib
import ctypes
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
import pypdfium2
from pypdfium2 import raw

# `piece` numbers the forms placed on the pages, such as a step; it is 0 outside them.
CHARACTER = np.dtype(
    [
        ("code", "u4"),
        ("page", "u4"),
        ("piece", "u4"),
        ("left", "f4"),
        ("bottom", "f4"),
        ("right", "f4"),
        ("top", "f4"),
        ("follows_gap", "?"),
        ("is_obscured", "?"),
    ]
)

_MOST_MEMORY = 768 * 2**20
_PIXELS_PER_POINT = 2
_LONGEST_SIDE = 2400  # pixels, which A3 stays below
_FAINTEST_INK = 40  # of 255 levels of grey
_GAP = 0.5  # points
_LARGEST_DEPTH = 20


def _read(content: bytes) -> Any:
    document = pypdfium2.PdfDocument(content)
    document.init_forms()  # a field can cover text too
    pages, pieces = [np.empty(0, CHARACTER)], 0
    for number, page in enumerate(document):
        texts = []
        for each in page.get_objects(max_depth=_LARGEST_DEPTH):
            if each.level == 0:
                pieces += 1
                piece = pieces if each.type == raw.FPDF_PAGEOBJ_FORM else 0
            if each.type == raw.FPDF_PAGEOBJ_TEXT:
                texts.append((each, piece))
        characters = np.array(list(_characters(page, number, texts)), CHARACTER)
        characters["is_obscured"] |= _obscured(page, [each for each, _ in texts], characters)
        pages.append(characters)
        page.close()
    return np.concatenate(pages)


def _address(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value


def _characters(page: Any, number: int, texts: list[tuple[Any, int]]) -> Iterator[tuple[Any, ...]]:
    """In the order of painting. PDFium's own order is a guess at lines, which equations upset."""
    text = page.get_textpage()
    order = {_address(each.raw): position for position, (each, _) in enumerate(texts)}
    painted = sorted(
        (order[owner], index)
        for index in range(text.count_chars())
        if not raw.FPDFText_IsGenerated(text.raw, index)
        and (owner := _address(raw.FPDFText_GetTextObject(text.raw, index))) in order
    )
    x, y, advance = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
    last_x = last_y = last_end = -np.inf
    last_code = 0
    for position, index in painted:
        code = raw.FPDFText_GetUnicode(text.raw, index)
        if 0xDC00 <= code < 0xE000:
            continue
        if 0xD800 <= code < 0xDC00:
            low = raw.FPDFText_GetUnicode(text.raw, index + 1)
            code = 0x10000 + (code - 0xD800) * 0x400 + low % 0x400
        code = min(code, sys.maxunicode)
        raw.FPDFText_GetCharOrigin(text.raw, index, x, y)
        raw.FPDFText_GetLooseCharBox(text.raw, index, advance)
        is_level = abs(y.value - last_y) < _GAP
        follows_gap = not (is_level and last_x <= x.value < last_end + _GAP)
        # Digits that are painted in one order and stand in another would read as two numbers.
        is_shuffled = is_level and x.value < last_x and _are_figures(code, last_code)
        yield (code, number, texts[position][1], *text.get_charbox(index), follows_gap, is_shuffled)
        last_x, last_y, last_end, last_code = x.value, y.value, advance.right, code


def _are_figures(*codes: int) -> bool:
    return all(chr(code) in "0123456789.," for code in codes)


def _obscured(page: Any, texts: list[Any], characters: Any) -> Any:
    """A character is seen if the page looks otherwise without it, and nothing else is there."""
    left, bottom, right, top = page.get_bbox()
    scale = min(_PIXELS_PER_POINT, _LONGEST_SIDE / max(right - left, top - bottom))

    def picture() -> Any:
        bitmap = page.render(scale, rotation=-page.get_rotation() % 360, grayscale=True)
        return bitmap.to_numpy().astype(np.int16).reshape(bitmap.height, bitmap.width)

    whole = picture()
    for each in texts:
        raw.FPDFPageObj_SetIsActive(each.raw, False)
    bare = picture()
    is_text = np.abs(whole - bare) > _FAINTEST_INK
    is_edge = np.abs(np.diff(bare, axis=1, prepend=bare[:, :1])) > _FAINTEST_INK

    columns = [(characters[side] - left) * scale for side in ("left", "right")]
    rows = [(top - characters[side]) * scale for side in ("top", "bottom")]
    has_ink = _any_within(is_text, np.floor(rows[0]), np.ceil(rows[1]), columns[0], columns[1] + 1)
    is_crossed = _any_within(is_edge, rows[0] + 1, rows[1], columns[0] + 1, columns[1])
    return ~has_ink | is_crossed


def _any_within(mask: Any, tops: Any, bottoms: Any, lefts: Any, rights: Any) -> Any:
    """For each box of pixels, whether the mask is set anywhere in it."""
    boxes = np.maximum(np.column_stack([tops, bottoms, lefts, rights]), 0).astype(int).tolist()
    found = [mask[top:bottom, left:right].any() for top, bottom, left, right in boxes]
    return np.array(found, dtype=bool)


def _cap_memory() -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


if __name__ == "__main__":
    _cap_memory()
    sys.stdout.buffer.write(_read(sys.stdin.buffer.read()).tobytes())
