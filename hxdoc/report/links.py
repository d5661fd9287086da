"""Numbers the tables and figures, and turns prose into HTML with its links resolved."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from markupsafe import Markup, escape

from hxdoc.calc import prose
from hxdoc.calc.catalog import Catalog
from hxdoc.calc.record import Record
from hxdoc.report import notation
from hxdoc.report.parts import Text

_SHORT_WORD = re.compile(r"(?<![^\s(])([aikosuvzIOSUVZ]) ")


class Target(NamedTuple):
    anchor: str
    label: str


class Links:
    def __init__(self, record: Record, catalog: Catalog) -> None:
        self._catalog = catalog
        self.decimal_mark = catalog.decimal_mark
        self._binds_short_words = record.document.language != "en"
        self._variants = [variant.name for variant in record.variants]
        self.printed: set[str] | None = None
        self._counts: Counter[tuple[str, str]] = Counter()
        self._citations = {each.key: n for n, each in enumerate(record.references, start=1)}
        self._inputs = {entry.name for variant in record.variants for entry in variant.inputs}
        self._targets = {
            (variant.name, step.name): Target(step_anchor(step.number), f"({step.number})")
            for variant in record.variants
            for step in variant.steps
        }

    def number(self, kind: str, chapter: str, name: str = "", variant: str | None = None) -> Target:
        """The next table or figure of a chapter, which prose can then link to as `name`."""
        self._counts[kind, chapter] += 1
        number = f"{chapter}.{self._counts[kind, chapter]}"
        target = Target(f"{kind}-{number}", self._catalog.text(f"report.{kind}", number=number))
        if name:
            self.add(name, target, [variant] if variant else self._variants)
        return target

    def add(self, name: str, target: Target, variants: Iterable[str]) -> None:
        for variant in variants:
            self._targets.setdefault((variant, name), target)

    def is_printed(self, anchor: str) -> bool:
        """A brief report names steps and tables that only the full one has."""
        return self.printed is None or anchor in self.printed

    def target(self, name: str, variant: str | None) -> Target:
        """`area@2` is the area of the second variant, whichever the text is about."""
        name, _, position = name.partition("@")
        if position:
            variant = self._variants[int(position) - 1]
        return self._targets[variant or self._variants[0], name]

    def target_of(self, token: prose.Token, text: Text) -> Target:
        if token.kind == "link":
            return self.target(token.text, text.variant)
        number = self._citations[token.text]
        return Target(f"reference-{number}", f"[{number}]")

    def tokens(self, text: Text) -> Iterator[prose.Token]:
        is_after_space = False
        for token in prose.tokens(text.prose):
            if token.kind == "link" and is_after_space and self._is_input(token.text, text.variant):
                # "50 °C (Table 1.1)" stands where a computed value has "50 °C (3.2)".
                yield from (prose.Token("text", "("), token, prose.Token("text", ")"))
            elif token.kind == "text" and self._binds_short_words:
                # In Slovak and Czech, no line may end in a word of one letter.
                yield token._replace(text=_SHORT_WORD.sub("\\1\N{NO-BREAK SPACE}", token.text))
            else:
                yield token
            is_after_space = token.kind == "text" and token.text[-1:].isspace()

    def _is_input(self, name: str, variant: str | None) -> bool:
        """What one variant is given, another may find in a step."""
        is_given = name.partition("@")[0] in self._inputs
        return is_given and self.target(name, variant).anchor.startswith("table-")

    def html(self, text: Text) -> Markup:
        html = Markup("").join(self._token(token, text) for token in self.tokens(text))
        if text.target and self.is_printed(anchor := self.target(text.target, text.variant).anchor):
            return Markup('<a class="quiet" href="#{}">{}</a>').format(anchor, html)
        return html

    def _token(self, token: prose.Token, text: Text) -> Markup:
        match token.kind:
            case "symbol":
                return notation.symbol_html(token.text)
            case "number":
                return notation.number_html(
                    token.text, self.decimal_mark, spell_out=text.style != "printed"
                )
            case "link" | "citation":
                anchor, label = self.target_of(token, text)
                link = Markup('<a href="#{}">{}</a>').format(anchor, label)
                return link if self.is_printed(anchor) else escape(label)
        return escape(token.text)


def step_anchor(number: str) -> str:
    """The id of the step with this number."""
    return f"step-{number}"
