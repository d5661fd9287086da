"""The chapters that the user writes."""

import base64
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, cast

from hxdoc.calc import prose, record
from hxdoc.calc.trace import Trace
from hxdoc.design import markdown
from hxdoc.design.document import Design
from hxdoc.design.image import PicturePath
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.reader import DesignFile
from hxdoc.design.writing import Manuscript
from hxdoc.errors import Problem
from hxdoc.own.written_names import Citations, Quotations
from hxdoc.own.written_prose import Writer

# A report carries each picture twice, and once more in the record of an earlier revision.
_ALL_PICTURES = 24 * 2**20
_MOST_FIGURES = 100
_MOST_PROBLEMS = 20


class _Draft(NamedTuple):
    """`key` is that of its text in the design."""

    key: str
    title: str | None
    place: record.Place
    manuscript: Manuscript


def written_chapters(file: DesignFile, traces: Mapping[str, Trace]) -> list[record.Chapter]:
    """Each with its `place`. The outline gives them their numbers."""
    design = next(iter(file.variants.values()))
    drafts = list(_drafts(design))
    if not (drafts or design.references):
        return []
    editor = _Editor(file, traces, drafts, design.references)
    chapters = [editor.chapter(draft) for draft in drafts]
    if editor.problems:
        raise file.error((name, each) for each in editor.problems for name in file.variant_names)
    return chapters


def _drafts(design: Design) -> Iterator[_Draft]:
    if introduction := design.document.introduction:
        yield _Draft("document.introduction", None, "introduction", introduction)
    for position, chapter in enumerate(design.chapter, start=1):
        manuscript = chapter.text or chapter.file
        assert manuscript
        key = f"chapter.{position}.{'text' if chapter.text else 'file'}"
        yield _Draft(key, chapter.title, cast(record.Place, chapter.place), manuscript)


def _floats(drafts: Sequence[_Draft]) -> Iterator[tuple[tuple[str, int], str, str]]:
    """Each figure and table: where it stands, its name in the text, and its id in the record."""
    taken: set[str] = set()
    for draft in drafts:
        for block in draft.manuscript.blocks:
            if isinstance(block, markdown.Figure | markdown.Grid):
                kind = "figure" if isinstance(block, markdown.Figure) else "table"
                name = block.name.removeprefix(f"{kind}.")
                identity = f"{kind}.written.{name}"
                if not name.isidentifier() or identity in taken:
                    identity = f"{kind}.written.{len(taken) + 1}"
                taken.add(identity)
                yield (draft.key, block.line), f"{kind}.{name}" if name else "", identity


class _Editor:
    """Sets drafts as chapters, and collects the `problems` of them all."""

    def __init__(
        self,
        file: DesignFile,
        traces: Mapping[str, Trace],
        drafts: Sequence[_Draft],
        references: Mapping[str, str],
    ) -> None:
        self.problems: list[Problem] = []
        self._files, self._catalog = file.files, next(iter(traces.values())).catalog
        floats = list(_floats(drafts))
        self._ids = {where: identity for where, _, identity in floats}
        named = ((name, identity) for _, name, identity in floats if name)
        self._writer = Writer(Quotations(traces), Citations(traces, references, named))
        self._picture_sizes: list[int] = []

    @contextmanager
    def _at(self, draft: _Draft, line: int) -> Iterator[None]:
        try:
            yield
        except Mistake as error:
            lead = markdown.in_line(line, draft.manuscript.file)
            self.problems += [Problem(lead + x.cause, x.fix, draft.key) for x in error.problems]

    def chapter(self, draft: _Draft) -> record.Chapter:
        title, blocks = self._titled(draft)
        top = min((x.level for x in blocks if isinstance(x, markdown.Heading)), default=0)
        sections = [record.Section(title="", blocks=[])]
        for block in blocks:
            if len(self.problems) >= _MOST_PROBLEMS:
                break
            with self._at(draft, block.line):
                if isinstance(block, markdown.Heading) and block.level == top:
                    sections.append(record.Section(title=self._writer.title(block.text), blocks=[]))
                else:
                    sections[-1].blocks += self._blocks(draft, block)
        sections = [each for each in sections if each.title or each.blocks]
        return record.Chapter(number="", title=title, place=draft.place, sections=sections)

    def _titled(self, draft: _Draft) -> tuple[str, Sequence[markdown.Block]]:
        """The title, and the blocks without a heading that only gives it."""
        blocks = draft.manuscript.blocks
        first, *rest = blocks
        title = draft.title
        if isinstance(first, markdown.Heading) and all(
            each.level > first.level for each in rest if isinstance(each, markdown.Heading)
        ):
            with self._at(draft, first.line):
                heading = self._writer.title(first.text)
                if not title or title == heading:
                    return heading, rest
        if not title and draft.place != "introduction":
            key = draft.key.rpartition(".")[0] + ".title"
            self.problems.append(Problem("this key is missing", "give the chapter a title", key))
        return title or self._catalog.text("text.written_introduction"), blocks

    def _blocks(self, draft: _Draft, block: markdown.Block) -> Iterator[record.Block]:
        write = self._writer.prose
        match block:
            case markdown.Paragraph():
                yield record.TextBlock(text=write(block.text))
            case markdown.Heading():
                # A report numbers one level of sections.
                yield record.TextBlock(text=write(block.text, is_stressed=True))
            case markdown.Listing():
                for row in filter(str.strip, block.rows):
                    indent = "\N{EN SPACE}" * (len(row) - len(row.lstrip()))
                    yield record.TextBlock(text=prose.escape(indent + row.strip()))
            case markdown.Items():
                items = []
                for item in block.items:
                    with self._at(draft, item.line):
                        items.append(write(item.text))
                yield record.ListBlock(items=items, numbered=block.is_numbered)
            case markdown.Grid():
                head, *rows = ([write(cell) for cell in row] for row in block.rows)
                identity = self._ids[draft.key, block.line]
                yield record.TableBlock(
                    id=identity, caption=write(block.caption), head=head, rows=rows
                )
            case markdown.Figure():
                yield record.FigureBlock(
                    id=self._ids[draft.key, block.line],
                    figure="picture",
                    caption=write(block.caption),
                    data={"content": self._picture(block.path)},
                )

    def _picture(self, path: str) -> str:
        sizes = self._picture_sizes
        if len(sizes) >= _MOST_FIGURES:
            raise mistake(f"there are more than {_MOST_FIGURES} figures", "leave some out")
        content = PicturePath().read_with(path, {"files": self._files}).content
        sizes.append(len(content))
        if sum(sizes) > _ALL_PICTURES:
            cause = f"the pictures come to more than {_ALL_PICTURES >> 20} MB"
            raise mistake(cause, "save them smaller, and photographs as JPEG")
        return base64.b64encode(content).decode()
