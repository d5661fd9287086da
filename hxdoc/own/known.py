"""The user's own quantities, lists and tables, and the names and symbols that they take."""

import re
from collections.abc import Iterable

from hxdoc.calc import prose
from hxdoc.calc.calculation import Calculation
from hxdoc.calc.catalog import Term
from hxdoc.calc.measures import TEMPERATURE
from hxdoc.calc.record import TableBlock
from hxdoc.calc.trace import Trace
from hxdoc.calc.value import Value
from hxdoc.design.mistakes import mistake, nearest
from hxdoc.design.own import GivenTable
from hxdoc.design.own_values import Listed, Tabulated
from hxdoc.design.quantities import Given
from hxdoc.own.angles import BARE
from hxdoc.own.shadowing import make_room
from hxdoc.own.symbols import symbol_of, unlike, with_index

_NAMED_AS_DIFFERENCE = re.compile(r"d_?[Tt](?![a-z]{2})|Δ|[Dd]elta")
_STOP = re.compile(r"(?<!\S)(\S+)[.!?]\s+(?=(\w))")
# An initial, "e.g.", or a short form that often stands before a name.
_ABBREVIATION = re.compile(
    r"\(?([^\W\d]|([^\W\d]\.)+[^\W\d]|acc|approx|avg|cf|eq|excl|fig|incl|max|min|no|ref|st|tab|vs"
    r"|např|napr|obr|resp|tzv)",
    re.IGNORECASE,
)


class Known:
    """`symbols` are those that the report uses already, and `later` names the steps to come.

    `angles` tells of each own plain number whether it is an angle, or was typed bare.
    `gauges` names the steps that hold a gauge pressure in a plain unit.
    """

    def __init__(self, calc: Calculation, symbols: Iterable[str], later: Iterable[str]) -> None:
        self.lists: dict[str, list[Value]] = {}
        self.tables: dict[str, Tabulated] = {}
        self.angles: dict[str, str] = {}
        self.gauges: set[str] = set()
        self.names: set[str] = set()
        self.typed = {each.name: each.typed for each in calc.trace.inputs} if calc.trace else {}
        self._calc, self._symbols, self._later = calc, set(symbols), set(later)
        self._later_symbols = set(map(symbol_of, self._later))

    def value(self, calc: Calculation, name: str) -> Value:
        """The single quantity of this name."""
        if name in self.tables:
            raise mistake(f'"{name}" is a table', f"read it at a value, as in {name}(x)")
        if name in self.lists:
            fix = f"use sum, mean, min or max of it, or one entry, as in {name}[1]"
            raise mistake(f'"{name}" is a list', fix)
        if name in calc:
            return calc[name]
        if name in self._later:
            raise mistake(f'"{name}" is not found yet', "a step may use only the steps above it")
        fix = "add it to [given]"
        if guess := nearest(name, [*calc.values, *self.lists, *self.tables]):
            fix = f"{guess} If not, {fix}"
        raise mistake(f'the name "{name}" is unknown', fix)

    def require_free(self, name: str) -> None:
        """An own name may be that of one of hxdoc's results, but of no other own one."""
        if name in self.names:
            raise mistake(f'the name "{name}" is taken by an earlier quantity', "choose another")

    def introduce(self, name: str, symbol: str | None, text: str | None) -> None:
        """Gives an own quantity its symbol, label and sentence."""
        self.require_free(name)
        if trace := self._calc.trace:
            symbol = self._free_symbol(trace, symbol or symbol_of(name))
            label, sentence = _label_and_sentence(text or "")
            label = label or trace.catalog.text("text.own_label", name=name)
            trace.own_terms[name] = Term(symbol, label, prose.escape(sentence))

    def claim(self, name: str) -> Value | None:
        """Takes the name. Returns hxdoc's own result that had it, under its other name."""
        if name in self.names:
            return None
        self.names.add(name)
        return make_room(self._calc, name)

    def introduce_part(self, name: str, symbol: str, label: str, sentence: str = "") -> None:
        """A quantity that hxdoc derives from an own one, such as an entry or a look-up."""
        if trace := self._calc.trace:
            trace.own_terms[name] = Term(
                self._free_symbol(trace, symbol, is_numbered=True), label, sentence
            )

    def _free_symbol(self, trace: Trace, symbol: str, *, is_numbered: bool = False) -> str:
        number, first = 1, symbol
        while is_numbered and (symbol in self._symbols or symbol in self._later_symbols):
            symbol, number = with_index(first, str(number)), number + 1
        symbol = unlike(symbol, self._symbols, trace.catalog.text("text.own_index"))
        self._symbols.add(symbol)
        return symbol

    def enter(self, name: str, entry: GivenTable) -> Value | None:
        """Returns the quantity, if it is a single one."""
        given, trace = entry.value, self._calc.trace
        if (
            isinstance(given, Given)
            and given.measure is TEMPERATURE
            and _NAMED_AS_DIFFERENCE.match(name)
        ):
            raise mistake(
                f'"{given.typed}" is a temperature, but the name suggests a difference',
                "write a difference in K, Δ°C or Δ°F",
            )
        self.introduce(name, entry.symbol, entry.text)
        self.claim(name)
        if isinstance(given, Given):
            return self._given(name, given)
        if isinstance(given, Listed):
            self.lists[name] = [
                self._item(name, n, each) for n, each in enumerate(given.entries, 1)
            ]
        else:
            self.tables[name] = given
            if trace:
                _list_table(trace, name, given)
        return None

    def _given(self, name: str, given: Given) -> Value:
        self.typed[name] = given.typed
        if not given.measure.display_unit:
            self.angles[name] = BARE
        return self._calc.given(name, given.magnitude, given.measure, given.typed)

    def _item(self, name: str, position: int, given: Given) -> Value:
        item = f"given.{name}.{position}"
        if trace := self._calc.trace:
            whole = trace.own_terms[name]
            label = trace.catalog.text("text.own_item", label=whole.label, position=position)
            self.introduce_part(item, with_index(whole.symbol, str(position)), label)
        return self._given(item, given)


def _label_and_sentence(text: str) -> tuple[str, str]:
    """The first sentence names the quantity, and the rest is said about it."""
    for stop in _STOP.finditer(text):
        if stop[2].isupper() and not _ABBREVIATION.fullmatch(stop[1]):
            rest = text[stop.end() :]
            label = text[: stop.end()].rstrip().removesuffix(".")
            return label, rest if rest[-1] in ".!?" else f"{rest}."
    return text.removesuffix("."), ""


def _list_table(trace: Trace, name: str, table: Tabulated) -> None:
    catalog, term = trace.catalog, trace.own_terms[name]
    ends = {"first": table.rows[0][0].typed, "last": table.rows[-1][0].typed}
    trace.option(name, table.file or catalog.text("text.own_table", **ends), False)
    head = [catalog.prose("text.own_row"), catalog.prose("text.own_argument"), f"${term.symbol}$"]
    trace.inputs[-1].table = TableBlock(
        id=f"table.given.{name}",
        caption=prose.escape(f"{prose.capitalised(term.label)}."),
        head=head,
        rows=[
            [prose.amount(str(number)), *(prose.escape(each.typed) for each in row)]
            for number, row in enumerate(table.rows, start=1)
        ],
    )
