"""What every chapter's builder works with."""

from collections.abc import Iterator, Sequence

from hxdoc.calc import prose, record, selection
from hxdoc.calc.catalog import Catalog, load_catalog
from hxdoc.report.links import Links
from hxdoc.report.parts import Chapter, Row, Table, Text


class Context:
    def __init__(self, source: record.Record) -> None:
        self.record = source
        self.catalog = load_catalog(source.document.language, source.kind, source.document.units)
        self.links = Links(source, self.catalog)
        self.variants = source.variants
        self.is_brief = False
        self.has_variants = len(source.variants) > 1

    def catalog_of(self, variant: record.Variant) -> Catalog:
        """With the words of the variant's own kind."""
        document = self.record.document
        return load_catalog(document.language, self.record.kind_of(variant), document.units)

    def word(self, key: str, **parameters: object) -> str:
        return self.catalog.text(f"report.{key}", **parameters)

    def text(self, key: str, **parameters: object) -> Text:
        return Text(self.catalog.prose(f"report.{key}", **parameters))

    def of_variant(self, variant: record.Variant, words: str) -> Text:
        """Prose about one variant, after its name if there are several."""
        if self.has_variants:
            words = self.text(
                "variant_caption", name=variant.name, caption=prose.Markup(words)
            ).prose
        return Text(words, variant.name)

    def quoted(self, names: Sequence[str]) -> str:
        """Names of variants as a series, each in quotation marks."""
        return self.catalog.series([self.catalog.text("text.quoted", text=name) for name in names])

    def chapter(self, key: str, number: object = "") -> Chapter:
        return Chapter(key, self.word(key), str(number))

    def status(self, status: str) -> Text:
        return Text(self.word(f"status.{status}"), style=f"status {status}")

    def table(
        self,
        chapter: str,
        caption: Text,
        columns: Sequence[tuple[str, Text]],
        rows: list[Row],
        name: str = "",
    ) -> Table:
        """The next table of `chapter`; each column is a style and a heading."""
        anchor, label = self.links.number("table", chapter, name, caption.variant)
        styles, head = zip(*columns, strict=True)
        return Table(anchor, label, caption, list(styles), list(head), rows)

    def column(self, key: str, style: str = "") -> tuple[str, Text]:
        return style, self.text(key)

    def variant_columns(
        self, variants: Sequence[record.Variant], alone: str = "value"
    ) -> list[tuple[str, Text]]:
        if not self.has_variants:
            return [self.column(alone, "number")]
        style = "number variant" if len(variants) < 3 else "number variant several"
        return [(style, plain(variant.name)) for variant in variants]

    def variant_groups(
        self, variants: list[record.Variant] | None = None
    ) -> Iterator[list[record.Variant]]:
        """Of these or of all, as many at a time as fit side by side."""
        return selection.side_by_side(variants or self.variants)


def plain(text: str, style: str = "") -> Text:
    """A text that holds no markup."""
    return Text(prose.escape(text), style=style)
