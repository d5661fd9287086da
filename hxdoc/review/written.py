"""What differs between two records in the chapters and the references that the user wrote."""

import difflib
import hashlib
import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hxdoc.calc import prose, record
from hxdoc.calc.catalog import load_catalog

_WORDS_BEFORE, _MOST_WORDS = 3, 14


class Rewritten(NamedTuple):
    """`old` and `new` are plain words around the first difference, or empty where absent."""

    place: str
    old: str
    new: str


def rewritten(old: record.Record, new: record.Record) -> Iterator[Rewritten]:
    """Each heading, paragraph, entry, caption, row, picture and reference that reads otherwise."""
    before, after = _passages(old), _passages(new)
    matcher = difflib.SequenceMatcher(a=[x for _, x in before], b=[x for _, x in after])
    for action, start, end, new_start, new_end in matcher.get_opcodes():
        if action != "equal":
            pairs = itertools.zip_longest(
                before[start:end], after[new_start:new_end], fillvalue=("", "")
            )
            for (old_place, old_text), (place, text) in pairs:
                if old_text != text:
                    yield Rewritten(place or old_place, *_excerpts(old_text, text))


def _passages(source: record.Record) -> list[tuple[str, str]]:
    """Each with the title that it stands under."""
    own = {each.key: each.citation for each in source.references if each.key.startswith("own-")}
    passages = []
    for chapter in filter(is_written, source.chapters):
        passages.append((chapter.title, f"{chapter.title} ({chapter.place})"))
        for section in chapter.sections:
            texts = [_plain(text, own) for block in section.blocks for text in _texts(block)]
            passages += [(chapter.title, text) for text in (section.title, *texts) if text]
    # The source of an own step is compared with its step.
    of_steps = {step.source for variant in source.variants for step in variant.steps}
    if listed := [citation for key, citation in own.items() if key not in of_steps]:
        title = load_catalog(source.document.language).text("report.references")
        passages += [(title, citation) for citation in listed]
    return passages


def is_written(chapter: record.Chapter) -> bool:
    """hxdoc has appendices of its own, with steps, figures or tables of its own."""
    blocks = (block for section in chapter.sections for block in section.blocks)
    return bool(chapter.place) and all(
        block.type in ("text", "list") or ".written." in getattr(block, "id", "")
        for block in blocks
    )


def _texts(block: record.Block) -> Iterator[str]:
    match block:
        case record.TextBlock():
            yield block.text
        case record.ListBlock():
            yield from (f"• {item}" for item in block.items)
        case record.TableBlock():
            yield block.caption
            yield from (" | ".join(row) for row in (block.head, *block.rows))
        case record.FigureBlock():
            digest = hashlib.sha256(str(block.data.get("content")).encode()).hexdigest()
            yield f"{block.caption} ({digest[:8]})"


def _plain(text: str, own: Mapping[str, str]) -> str:
    """With names for links and citations, whose numbers shift when anything is added."""
    words = []
    for token in prose.tokens(text):
        if token.kind == "citation":
            words.append(f"[{' '.join(own.get(token.text, token.text).split()[:3])}]")
        else:
            words.append(f"[{token.text}]" if token.kind == "link" else token.text)
    return " ".join("".join(words).split())


def _excerpts(old: str, new: str) -> tuple[str, str]:
    before, after = old.split(), new.split()
    pairs = enumerate(itertools.zip_longest(before, after))
    first = next((position for position, (a, b) in pairs if a != b), 0)
    start = max(first - _WORDS_BEFORE, 0)

    def excerpt(words: list[str]) -> str:
        shown = words[start : start + _MOST_WORDS]
        if start:
            shown.insert(0, "…")
        if len(words) > start + _MOST_WORDS:
            shown.append("…")
        return " ".join(shown)

    return excerpt(before), excerpt(after)
