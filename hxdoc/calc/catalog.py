"""Message catalogs: every word and symbol of a report comes from templates/messages/<language>."""

import itertools
import json
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

from hxdoc import disk_cache
from hxdoc.calc import measures, prose
from hxdoc.calc.customary import in_us
from hxdoc.calc.measures import Measure
from hxdoc.calc.prose import Markup
from hxdoc.errors import RefusedError
from hxdoc.resources import TEMPLATES


@dataclass(frozen=True)
class Message:
    """A catalog text with its parameters, to be put into words only if the run is traced."""

    key: str
    parameters: Mapping[str, object] = field(default_factory=dict)


def message(key: str, /, **parameters: object) -> Message:
    """A `Message` with its parameters as keywords."""
    return Message(key, parameters)


class Term(NamedTuple):
    """How a quantity is written, called and introduced."""

    symbol: str
    label: str
    sentence: str


class Catalog:
    """Texts by dotted key.

    An entry for `stream.inlet` serves `hot.inlet` and `cold.inlet`, because the `[scope]` table
    puts `hot` and `cold` in the group `stream` and supplies the words that tell them apart.
    An entry for `lmtd` serves `subcooling.lmtd` too, because `[part]` says how to qualify it.
    An entry for `section.N.length` serves `section.3.length`, with `{n}` for the number.
    `{units.area}` is the unit in which the report shows the measure AREA.
    """

    def __init__(self, language: str, kind: str = "", units: str = "SI") -> None:
        self._language, self._kind, self.units = language, kind, units
        self._terms: dict[tuple[str, str | None], Term] = {}

    @cached_property
    def _tables(self) -> Mapping[str, Mapping[str, Any]]:
        return _read_tables(self._language, self._kind)

    @cached_property
    def _unit_names(self) -> SimpleNamespace:
        return SimpleNamespace(
            lengths=self._tables["text"][f"lengths.{self.units}"],
            **{
                name.lower(): self.shown(each).display_unit
                for name, each in vars(measures).items()
                if isinstance(each, Measure)
            },
        )

    def shown(self, measure: Measure) -> Measure:
        """The measure with the unit that this report shows it in."""
        return in_us(measure) if self.units == "US" else measure

    def in_si(self) -> "Catalog":
        return load_catalog(self._language, self._kind, "SI")

    @property
    def decimal_mark(self) -> str:
        return str(self._tables["text"]["decimal_mark"])

    def choice(self, typed: str) -> str:
        """A word of the design file, such as a material, in the report's language."""
        return str(self._tables["choice"].get(typed, typed))

    def reference(self, key: str, citation: str, caveat: str) -> tuple[str, str]:
        """A translation rewords the caveats, and describes the sources that have no title."""
        citations, caveats = self._tables.get("citation", {}), self._tables.get("caveat", {})
        return citations.get(key, citation), caveats.get(key, caveat)

    def text(self, key: str, /, **parameters: object) -> str:
        """A plain text, such as a heading."""
        table, _, name = key.partition(".")
        parts, name = self._split_parts(name)
        template, scope = self._find(table, name)
        for naming in parameters.keys() & {"fluid", "medium"}:
            parameters[naming] = self.choice(str(parameters[naming]))
        text = template.format(**{"units": self._unit_names, **scope, **parameters})
        for part in reversed(parts):
            text = part[table].format(text=text) if table in part else text
        return str(text)

    def prose(self, key: str, /, **parameters: object) -> Markup:
        """A marked-up text. Parameters that are plain strings stay plain text."""
        safe = {
            name: prose.escape(value) if isinstance(value, str) else value
            for name, value in parameters.items()
        }
        return Markup(self.text(key, **safe))

    def term(self, name: str, sentence: str | None = None) -> Term:
        if (name, sentence) not in self._terms:
            self._terms[name, sentence] = self._worded_term(name, sentence)
        return self._terms[name, sentence]

    def _worded_term(self, name: str, sentence: str | None) -> Term:
        parts, name = self._split_parts(name)
        entry, scope = self._find("quantity", name)
        template = self._tables["sentence"][sentence] if sentence else entry.get("step", "")
        symbol, label = (each.format(**scope) for each in (entry.get("symbol", ""), entry["label"]))
        step = template.format(
            **scope, label=label, part=parts[-1].get("name", "") if parts else ""
        )
        for part in reversed(parts):
            symbol += ("," if "_" in symbol else "_") + part["index"]
            label = part["label"].format(text=label)
        return Term(symbol, label, step)

    def table(self, name: str) -> dict[str, Any]:
        """A whole table, with its placeholders still open."""
        return dict(self._tables[name])

    def has_term(self, name: str) -> bool:
        try:
            self.term(name)
        except KeyError:
            return False
        return True

    def _split_parts(self, name: str) -> tuple[list[Mapping[str, str]], str]:
        """The parts that the name begins with, the outermost first, and the rest of it."""
        parts = []
        first, _, rest = name.partition(".")
        while rest and first in self._tables["part"]:
            parts.append(self._tables["part"][first])
            name = rest
            first, _, rest = name.partition(".")
        return parts, name

    def date(self, iso: str) -> str:
        year, month, day = map(int, iso.split("-"))
        return self.text("text.date", year=year, month=month, day=day)

    def series(self, items: Sequence[str]) -> str:
        """The items as "a, b and c"."""
        if len(items) < 2:
            return "".join(items)
        return self.text("text.series", first=", ".join(items[:-1]), last=items[-1])

    def _scopes(self, name: str) -> list[dict[str, str]]:
        return [
            {"group": "N", "n": part} if part.isdigit() else self._tables["scope"].get(part, {})
            for part in name.split(".")
        ]

    def scope_of(self, name: str) -> dict[str, str]:
        """The words that the parts of `name` supply."""
        return {key: word for scope in self._scopes(name) for key, word in scope.items()}

    def _find(self, table: str, name: str) -> tuple[Any, dict[str, str]]:
        scopes = self._scopes(name)
        spellings = [
            (part, scope["group"]) if scope else (part,)
            for part, scope in zip(name.split("."), scopes, strict=True)
        ]
        for parts in itertools.product(*spellings):
            if (entry := self._tables[table].get(".".join(parts))) is not None:
                return entry, self.scope_of(name)
        raise KeyError(f"the message catalog has no {table} entry for {name!r}")


def languages() -> list[str]:
    """The codes of those that have a catalog."""
    return sorted(path.name for path in (TEMPLATES / "messages").iterdir() if path.is_dir())


@cache
def load_catalog(language: str, kind: str = "", units: str = "SI") -> Catalog:
    """The common entries, with those in kinds/<kind>.toml on top. Read when first needed."""
    if language not in languages():
        raise RefusedError(f"there are no messages in the language {language!r}", "upgrade hxdoc")
    return Catalog(language, kind, units)


@cache
def _read_tables(language: str, kind: str) -> dict[str, dict[str, Any]]:
    folder = TEMPLATES / "messages" / language
    common = {path.name: path.read_bytes() for path in sorted(folder.glob("*.toml"))}
    own = b"".join(
        path.read_bytes() for path in (folder / "kinds").glob("*.toml") if path.stem == kind
    )
    name = f"messages-{language}-{kind if own else 'common'}"
    # JSON is read ten times as fast as TOML.
    key = b"\0".join([*common.values(), own])
    merged = disk_cache.remembered(name, key, lambda: json.dumps(_merged(common, own)).encode())
    return json.loads(merged)  # type: ignore[no-any-return]


def _merged(common: Mapping[str, bytes], own: bytes) -> dict[str, dict[str, Any]]:
    tables: dict[str, dict[str, Any]] = {}
    for name, content in common.items():
        for table, entries in tomllib.loads(content.decode()).items():
            merged = tables.setdefault(table, {})
            if twice := merged.keys() & entries.keys():
                raise KeyError(f"{name} repeats the {table} entries {sorted(twice)}")
            merged.update(entries)
    for table, entries in tomllib.loads(own.decode()).items():
        tables.setdefault(table, {}).update(entries)
    return tables
