"""Changes one key of a design file's text, and leaves every other line as it is."""

import tomllib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import tomlkit

from hxdoc.design import source
from hxdoc.design.layers import LEFT_OPEN, LEFT_OUT
from hxdoc.errors import RefusedError
from hxdoc.workbench.values import as_toml

# A number is the position in a list, from 0.
Place: TypeAlias = tuple[str | int, ...]


class _Statement(NamedTuple):
    """A heading, or a key with its value, on the lines from `start` up to `end`."""

    start: int
    end: int
    place: Place
    table: Place
    is_heading: bool


class Draft:
    """The text of a design, which must be valid TOML."""

    def __init__(self, text: str) -> None:
        self._lines = text.split("\n")

    @property
    def text(self) -> str:
        return "\n".join(self._lines)

    def set(self, place: Place, value: Any) -> None:
        """An empty dict adds a table, or an entry of a list of tables."""
        if holder := self._holder(place):
            self._change_within(holder, place, value)
        elif value == {} and not self._under(place):
            self._add_table(place)
        elif value != {}:
            self.remove(place)  # a table of that name gives way
            self._add_key(place, value)

    def clear(self, place: Place) -> None:
        """A key of the design itself becomes "?", which keeps its line and its comment."""
        holder = self._holder(place)
        is_marked = place[0] != "variants" and place[-1] not in LEFT_OPEN
        if holder and is_marked and len(place) > 1:
            self._change_within(holder, place, LEFT_OUT)
        else:
            self.remove(place)
        table = place[:-1]
        is_named = not table or isinstance(table[-1], int) or table[:-1] == ("variants",)
        if not is_named and (statements := self._under(table)):
            keys = [each for each in statements if not each.is_heading]
            if all(self._source(each).rstrip().endswith(f'= "{LEFT_OUT}"') for each in keys):
                self._remove_keeping_variant(table)

    def _remove_keeping_variant(self, table: Place) -> None:
        self.remove(table)
        if table[0] == "variants" and not self._under(table[:2]):
            self._add_table(table[:2])

    def remove(self, place: Place) -> None:
        """Its comments stay, on lines of their own."""
        if (holder := self._holder(place)) and holder.place != place:
            self._change_within(holder, place, None)
            return
        for each in reversed(self._under(place)):
            comment = source.trailing_comment(self._source(each))
            start = each.start
            if each.is_heading and start and not self._lines[start - 1].strip() and not comment:
                start -= 1
            self._lines[start : each.end] = [comment] if comment else []

    def _statements(self) -> Iterator[_Statement]:
        counts: Counter[Place] = Counter()
        table: Place = ()
        for first, count, path in source.statement_paths(self.text):
            line = self._lines[first - 1].lstrip()
            if is_heading := line.startswith("["):
                table, plain_length = (), len(path)
                for length, name in enumerate(path, start=1):
                    table += (name,)
                    counts[table] += line.startswith("[[") and length == plain_length
                    table += (counts[table] - 1,) if counts[table] else ()
                place = table
            else:
                place = (*table, *path[sum(isinstance(each, str) for each in table) :])
            yield _Statement(first - 1, first - 1 + count, place, table, is_heading)

    def _source(self, statement: _Statement) -> str:
        return "\n".join(self._lines[statement.start : statement.end])

    def _under(self, place: Place) -> list[_Statement]:
        return [each for each in self._statements() if each.place[: len(place)] == place]

    def _holder(self, place: Place) -> _Statement | None:
        """The key whose value is or holds this place."""
        keys = (each for each in self._statements() if not each.is_heading)
        return next((each for each in keys if place[: len(each.place)] == each.place), None)

    def _change_within(self, holder: _Statement, place: Place, value: Any) -> None:
        """None removes it."""
        document = tomlkit.parse(self._source(holder))
        within: Any = document
        *steps, last = place[len(holder.table) :]
        for step in steps:
            if isinstance(step, str) and _as_spelled(step, within) not in within:
                within[step] = tomlkit.inline_table()
            within = within[_as_spelled(step, within)]
        last = _as_spelled(last, within)
        is_new = last == len(within) if isinstance(last, int) else last not in within
        if value is None:
            if not is_new:
                del within[last]
        elif is_new and isinstance(last, int):
            within.append(tomlkit.value(as_toml(value)))
        else:
            within[last] = tomlkit.value(as_toml(value))
        self._lines[holder.start : holder.end] = document.as_string().rstrip("\n").split("\n")

    def _add_key(self, place: Place, value: Any) -> None:
        if isinstance(place[-1], int):  # the first entry of a list of plain values
            place, value = place[:-1], [value]
        parent = place[:-1]
        # Its table may have no heading, and be made by dotted keys in the one above.
        siblings = [each for each in self._under(parent) if len(each.table) <= len(parent)]
        if parent and not siblings:
            self._add_table(parent)
            siblings = [each for each in self._under(parent) if each.place == parent]
        table, end = (siblings[-1].table, siblings[-1].end) if siblings else ((), 0)
        self._lines[end:end] = f"{_dotted(place[len(table) :])} = {as_toml(value)}".split("\n")

    def _add_table(self, place: Place) -> None:
        """After its nearest relatives, and before the variants if it is none of theirs."""
        for length in range(len(place) - 1, 0, -1):
            if relatives := [each for each in self._under(place[:length]) if each.table]:
                break
        else:
            relatives = [
                each
                for each in self._statements()
                if place[0] == "variants" or each.table[:1] != ("variants",)
            ]
        last_table = relatives[-1].table if relatives else ()
        end = max((each.end for each in self._statements() if each.table == last_table), default=0)
        heading = f"[[{_dotted(place)}]]" if isinstance(place[-1], int) else f"[{_dotted(place)}]"
        self._lines[end:end] = ["", heading]


def _dotted(place: Place) -> str:
    return ".".join(tomlkit.key(each).as_string() for each in place if isinstance(each, str))


def _as_spelled(step: str | int, table: Any) -> str | int:
    """A file may have hxdoc's keys in any letter case."""
    if isinstance(step, int) or step in table:
        return step
    return next((each for each in table if each.lower() == step), step)


class Edit(NamedTuple):
    """`action` is "set", "clear" or "remove"."""

    action: str
    place: Place
    value: Any = None


def edited(text: str, edits: Sequence[Edit]) -> str:
    """With all the edits, or with an error and none."""
    draft = Draft(text)
    for action, place, value in edits:
        try:
            if action == "set":
                draft.set(place, value)
            elif action == "clear":
                draft.clear(place)
            else:
                draft.remove(place)
            tomllib.loads(draft.text)
        except (ValueError, LookupError, TypeError, AttributeError):
            cause = f"{_dotted(place)} is written in a way that the form cannot change"
            raise RefusedError(cause, "change it under Text") from None
    return draft.text
