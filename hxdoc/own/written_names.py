"""What written text can name: results, sources, figures and tables."""

import hashlib
import re
from collections.abc import Iterable, Mapping

from hxdoc.calc import prose, record
from hxdoc.calc.formula import Source
from hxdoc.calc.outline import as_variant
from hxdoc.calc.trace import Trace
from hxdoc.design.mistakes import mistake, nearest, suggest
from hxdoc.methods import sources

_FORMS = ("value", "symbol", "link")
_LIKE_A_NAME = re.compile(r"[^\W\d][\w.-]*")
_FLOATS = ("figure.", "table.")


def own_source(citation: str) -> Source:
    """Its key comes from its words, so that one cited by a step and by a chapter is listed once."""
    return Source(f"own-{hashlib.sha256(citation.encode()).hexdigest()[:12]}", citation)


class Quotations:
    """The results of all variants, as `{area}` or `{segmental.area}` quotes them."""

    def __init__(self, traces: Mapping[str, Trace]) -> None:
        self._results = {name: as_variant(name, trace).results for name, trace in traces.items()}
        self._names = list(dict.fromkeys(n for each in self._results.values() for n in each))

    def quote(self, typed: str) -> str | None:
        """The prose for what stands between braces, or None if that is not meant as a name."""
        wanted, colon, form = typed.rpartition(":")
        if not (colon and form.isalpha()):
            wanted, form = typed, ""
        readings = self._readings(wanted)
        if not readings and not self._is_like_a_name(wanted):
            return None
        if form and form not in _FORMS:
            raise mistake(f'{{{typed}}} asks for "{form}"', suggest(form, _FORMS))
        if not readings:
            raise mistake(f"{{{typed}}} names no result", self._advice(wanted))
        if len(readings) > 1:
            spelled = (f"{{variants.{variants[0]}.{name}}}" for name, variants in readings.items())
            raise mistake(f"{{{typed}}} can be read in two ways", f"write {' or '.join(spelled)}")
        ((name, variants),) = readings.items()
        if len({_shown(self._results[each][name], form) for each in variants}) > 1:
            ending = f":{form}" if form else ""
            spelled = (f"{{{each}.{name}{ending}}}" for each in variants)
            raise mistake(f"{{{typed}}} differs between variants", f"write {' or '.join(spelled)}")
        return self._prose(variants[0], name, form)

    def _readings(self, wanted: str) -> dict[str, list[str]]:
        """Each result that may be meant, with the variants that it may be meant of."""
        readings: dict[str, list[str]] = {}
        for variant, results in self._results.items():
            for prefix in ("", f"{variant}.", f"variants.{variant}."):
                if wanted.startswith(prefix) and (name := wanted[len(prefix) :]) in results:
                    readings.setdefault(name, []).append(variant)
        return readings

    def _is_like_a_name(self, wanted: str) -> bool:
        return bool(
            _LIKE_A_NAME.fullmatch(wanted)
            or wanted.partition(".")[0] in self._results
            or wanted.partition(".")[2] in self._names
        )

    def _advice(self, wanted: str) -> str:
        qualified = (f"{variant}.{n}" for variant, each in self._results.items() for n in each)
        guess = nearest(wanted, self._names) or nearest(wanted, qualified)
        return guess or "`hxdoc explain FILE` lists the names; for plain braces, write `{…}`"

    def _prose(self, variant: str, name: str, form: str) -> str:
        shown = _shown(self._results[variant][name], form)
        link = f"[@{name}@{[*self._results].index(variant) + 1}]"
        if variant == next(iter(self._results)):
            link = f"[@{name}]"
        if form == "link":
            return link
        return shown if form else f"{shown}\N{NO-BREAK SPACE}{link}"


def _shown(result: record.Result, form: str) -> str:
    if form == "symbol":
        return f"${result.symbol}$"
    number, *uncertainty = result.stated()
    if uncertainty:
        return prose.with_uncertainty(number, uncertainty[0], result.shown_unit)
    return prose.amount(number, result.shown_unit)


class Citations:
    """The sources, figures and tables, as `[@key]` names them.

    `own` has the name and the id of each figure and table that the user's chapters hold.
    """

    def __init__(
        self,
        traces: Mapping[str, Trace],
        references: Mapping[str, str],
        own: Iterable[tuple[str, str]],
    ) -> None:
        first = next(iter(traces.values()))
        self._wording = first.wording
        self._sources = {x.key: x for x in vars(sources).values() if isinstance(x, Source)}
        for key, citation in references.items():
            # One that the text never cites is listed all the same.
            self._wording.cite(source := own_source(citation))
            self._sources[key.lower()] = source
        blocks = (block for each in first.passages for block in each.section.blocks)
        ids = (getattr(block, "id", "") for block in blocks)
        written: dict[str, list[str]] = {}
        for name, identity in own:
            written.setdefault(name, []).append(identity)
        self._floats = {each: [each] for each in ids if each} | written

    def cite(self, key: str) -> str:
        """The prose for a source's number, or for the label of a figure or a table."""
        if source := self._sources.get(key.lower()):
            return self._wording.cite(source)
        if len(found := self._floats.get(key, [])) > 1:
            fix = "give each a name of its own, with {#name} at the end of its line"
            raise mistake(f"[@{key}] fits {len(found)} of them", fix)
        if found:
            return f"[@{found[0]}]"
        if key.startswith((*_FLOATS, "fig:", "tbl:")):
            fix = suggest(key, self._floats) if self._floats else "add it, or leave this out"
            raise mistake(f"[@{key}] names no figure or table", fix)
        fix = f'add {key} = "…" to [references]'
        if guess := nearest(key, [*self._sources, *self._floats]) or self._same_author(key):
            fix = f"{guess} If not, {fix}"
        raise mistake(f"[@{key}] names no reference", fix)

    def _same_author(self, key: str) -> str | None:
        """A key with another year, or none, is no misspelling to `nearest`."""
        author = re.sub(r"[\W\d_]", "", key.lower())
        found = [each for each in self._sources if re.sub(r"[\W\d_]", "", each) == author]
        return f"did you mean {' or '.join(found)}?" if found else None
