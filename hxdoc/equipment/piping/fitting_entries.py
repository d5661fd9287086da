"""Reads the fittings of a section: hxdoc's by their names, and the user's own by their data."""

import difflib
import re
from typing import Any, NamedTuple

from hxdoc.calc import measures as m
from hxdoc.design.fields import Measured, Reader, Whole, Words
from hxdoc.design.mistakes import Mistake, mistake
from hxdoc.design.quantities import Given
from hxdoc.equipment.piping.entries import DATA
from hxdoc.methods.piping_fittings import CV, KV

_MOST_FITTINGS = 40
_SLIP = 0.9  # a name that is less alike is another fitting, and is not offered
_FILLERS = {"deg", "degree", "fully", "open", "pipe", "standard", "std", "type"}
_SYNONYMS = {"ell": "elbow", "screwed": "threaded", "welded": "flanged", "mitered": "mitred"}
_SYNONYMS |= {"miter": "mitred", "mitre": "mitred", "lr": "long radius", "sr": "short radius"}


def _plain(name: str) -> str:
    return re.sub(r"\s|,(?!\d)", "", name).replace(",", ".").lower()


def _words(name: str) -> frozenset[str]:
    """In any order and number. A bend is one of 90° unless it says otherwise."""
    words = re.findall(r"[^\W\d_]+|\d+(?:\.\d+)?|[/%]", name.lower().replace("º", " "))
    singular = (word.removesuffix("s") for word in words)
    spelled = " ".join(_SYNONYMS.get(word, word) for word in singular).split()
    return frozenset(word.removesuffix("s") for word in spelled) - _FILLERS - {"90"}


NAMES = {key: names for key, (_, *names) in DATA["fittings"].items()}
NAMES |= {key: each["names"] for key, each in DATA["correlated"].items() if "names" in each}
_BY_SPELLING = {_plain(name): key for key, names in NAMES.items() for name in names}
_BY_WORDS = {_words(name): key for key, names in NAMES.items() for name in names}


class FlowCoefficient(Reader):
    """A bare number is in the coefficient's customary unit."""

    def __init__(self, measure: m.Measure) -> None:
        self._measure = measure

    def read(self, raw: Any, decimal_mark: str | None) -> Given:
        unit, size = self._measure.display_unit, self._measure.size
        assert size
        if not re.search(r"[a-df-z]", str(raw), re.IGNORECASE):
            number = Measured(m.NUMBER).read(raw, decimal_mark)
            return Given(number.magnitude * size, self._measure, f"{number.typed} {unit}")
        flow = Measured(m.VOLUME_FLOW).read(raw, decimal_mark)
        return Given(flow.magnitude, self._measure, flow.typed)

    def describe(self) -> str:
        return f"number, in {self._measure.display_unit}"


_OWN_READERS: dict[str, Reader] = {
    "coefficient": Measured(m.NUMBER, "not negative"),
    "kv": FlowCoefficient(KV),
    "cv": FlowCoefficient(CV),
    "equivalent_length": Measured(m.LONG_LENGTH, "not negative"),
    "diameters": Measured(m.NUMBER, "not negative"),
}
_OWN_SYNONYMS = {"k": "coefficient", "kvs": "kv", "l/d": "diameters"}


class Fitting(NamedTuple):
    """One of hxdoc's, by its `key`, or the user's own, whose `datum` is `stated_as` a key says."""

    name: str
    number: Given
    key: str | None = None
    datum: Given | None = None
    stated_as: str | None = None


class Fittings(Reader):
    takes_rows = True

    def read(self, raw: Any, decimal_mark: str | None) -> tuple[Fitting, ...]:
        if not isinstance(raw, dict) or len(raw) > _MOST_FITTINGS:
            raise mistake(
                f"must be a table of up to {_MOST_FITTINGS} fittings", 'write { "gate valve" = 2 }'
            )
        fittings = [
            _fitting(Words().read(name, None), entry, decimal_mark) for name, entry in raw.items()
        ]
        seen: dict[str, str] = {}
        for each in fittings:
            if each.key and seen.setdefault(each.key, each.name) != each.name:
                cause = f'"{seen[each.key]}" and "{each.name}" are one fitting under two names'
                raise mistake(cause, "keep one name, with the number of them all")
        return tuple(fittings)

    def describe(self) -> str:
        return (
            "table of counts by name, or of `{ coefficient, count }`, with `kv`, `cv`, "
            "`equivalent_length` or `diameters` in place of the coefficient"
        )


def _fitting(name: str, entry: Any, mark: str | None) -> Fitting:
    own = (
        f'write "{name}" = {{ coefficient = …, count = 1 }}, or give its kv, cv, '
        "equivalent_length or diameters (L/D) in place of the coefficient"
    )
    if isinstance(entry, dict):
        stated = [each for each in entry if each != "count"]
        way = _OWN_SYNONYMS.get(stated[0].lower(), stated[0].lower()) if len(stated) == 1 else ""
        if way not in _OWN_READERS:
            raise mistake(f'"{name}" takes a coefficient and a count', own)
        datum = _OWN_READERS[way].read(entry[stated[0]], mark)
        return Fitting(name, Whole(0).read(entry.get("count", 1), mark), None, datum, way)
    if not (key := _BY_SPELLING.get(_plain(name)) or _BY_WORDS.get(_words(name))):
        raise _unknown(name, own)
    return Fitting(name, Whole(0).read(entry, mark), key)


def _unknown(name: str, own: str) -> Mistake:
    digits = re.findall(r"\d+", name)
    alike = [n for names in NAMES.values() for n in names if re.findall(r"\d+", n) == digits]
    if near := difflib.get_close_matches(name.lower(), alike, 1, _SLIP):
        fix = f"did you mean {near[0]}? If not, {own}"
    else:
        fix = f"{own}. The known ones are {', '.join(names[0] for names in NAMES.values())}"
    return mistake(f'"{name}" is not a fitting that hxdoc knows', fix)
