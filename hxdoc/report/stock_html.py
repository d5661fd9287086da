"""Reads the HTML of hxdoc's own templates, which close every element that they open.

That needs none of the repairs over which WeasyPrint's parser takes eight times as long.
"""

from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

_WITHOUT_END_TAG = ("br", "col", "img", "link", "meta")


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tree = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tree.start(tag, {name: value or "" for name, value in attrs})
        if tag in _WITHOUT_END_TAG:
            self.tree.end(tag)

    def handle_endtag(self, tag: str) -> None:
        self.tree.end(tag)

    def handle_data(self, data: str) -> None:
        self.tree.data(data)


def as_tree(html: str) -> Element:
    """The `html` element."""
    reader = _Reader()
    reader.feed(html[html.index("<html") :].rstrip())
    reader.close()
    return reader.tree.close()
