"""Finds the inputs of a design that carry ±, and makes the design with one of them moved."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

from pydantic import BaseModel

from hxdoc.design.document import Design
from hxdoc.design.quantities import Given
from hxdoc.design.reader import DesignFile
from hxdoc.errors import DesignError, Problem

Path = tuple[str | int, ...]

# Limits, wishes and patterns are decided, not measured.
_DECIDED = re.compile(
    r"(search|audit)\..*|tubes\.layout"
    r"|(?!given\.).*\.(allow(ed|able)_\w+|m(in|ax)_\w+|required_margin)"
)


@dataclass(frozen=True)
class Uncertain:
    """One measurement. An off-design variant may have it itself, in its reference, or in both."""

    path: Path
    given: Given
    is_in_variant: bool
    is_in_reference: bool

    @property
    def key(self) -> str:
        return _key(self.path)

    @property
    def uncertainty(self) -> float:
        assert self.given.spread
        return self.given.spread.size

    def can_move(self, by: float) -> bool:
        """Hardly any of hxdoc's own keys has a meaning below zero."""
        return self.path[0] == "given" or not self.given.magnitude + by < 0 <= self.given.magnitude

    def moved(self, design: Design, by: float) -> Design:
        """A copy of `design`. The input is moved there, since some are read from there alone."""
        given = replace(self.given, magnitude=self.given.magnitude + by)
        copy: Design = (
            _with(design, self.path, given) if self.is_in_variant else design.model_copy()
        )
        if design.reference and self.is_in_reference:
            copy.run_at_off_design(_with(design.reference, self.path, given), design.stated)
        return copy


def uncertain_inputs(design: Design) -> list[Uncertain]:
    """Those of the variant, and then those that only its reference has."""
    own = dict(_with_spread(design, ()))
    cause = "is chosen and not measured, so it has no uncertainty"
    if decided := [_key(path) for path in own if _DECIDED.fullmatch(_key(path))]:
        raise DesignError(Problem(cause, "leave out ± and what follows it", key) for key in decided)
    referred = dict(_with_spread(design.reference, ()))
    inherited = {
        path
        for path, given in own.items()
        if referred.get(path) == given and _key(_as_typed(path)) not in design.stated
    }
    found = [Uncertain(path, given, True, path in inherited) for path, given in own.items()]
    return found + [
        Uncertain(path, given, False, True)
        for path, given in referred.items()
        if path not in inherited and path[0] != "given"
    ]


def uncertain_designs(holder: Any) -> Iterator[str]:
    """The names of the files with ± that a design refers to, as a circuit does to an exchanger."""
    if isinstance(holder, DesignFile):
        if any(_with_spread(holder.variants, ())):
            yield holder.path.name
    elif not isinstance(holder, Given):
        for entry in _entries(holder).values():
            yield from uncertain_designs(entry)


def _key(path: Path) -> str:
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in path)


def _as_typed(path: Path) -> Path:
    """The key that a variant would set: an own value's name, or a list as a whole."""
    if path[0] == "given":
        return path[:2]
    return tuple(itertools.takewhile(lambda part: isinstance(part, str), path))


def _entries(holder: Any) -> dict[Any, Any]:
    if holder is None or isinstance(holder, str):  # as most are
        return {}
    if isinstance(holder, BaseModel):
        return {name: getattr(holder, name) for name in type(holder).model_fields}
    if is_dataclass(holder):
        return {each.name: getattr(holder, each.name) for each in fields(holder)}
    if isinstance(holder, list | tuple):
        return dict(enumerate(holder))
    return holder if isinstance(holder, dict) else {}


def _with_spread(holder: Any, path: Path) -> Iterator[tuple[Path, Given]]:
    if not isinstance(holder, Given):
        for name, entry in _entries(holder).items():
            yield from _with_spread(entry, (*path, name))
    elif holder.spread:
        yield path, holder


def _with(holder: Any, path: Path, given: Given) -> Any:
    if not path:
        return given
    entries = _entries(holder)
    change = {path[0]: _with(entries[path[0]], path[1:], given)}
    if isinstance(holder, BaseModel):
        copy = holder.model_copy(update={str(path[0]): change[path[0]]})
        for cached in vars(copy).keys() - entries.keys():
            del vars(copy)[cached]
        return copy
    if isinstance(holder, dict):
        return holder | change
    if isinstance(holder, list | tuple):
        return getattr(holder, "_make", type(holder))((entries | change).values())
    return replace(holder, **{str(path[0]): change[path[0]]})
