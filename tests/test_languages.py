import importlib
import pkgutil
import re
import string
import tomllib

import pytest

from hxdoc import methods
from hxdoc.calc.catalog import languages, load_catalog
from hxdoc.calc.formula import Source
from tests.support import ROOT, SAMPLE, assert_sound, shipped, values

MESSAGES = ROOT / "templates" / "messages"
FILES = sorted(
    path.relative_to(MESSAGES / "en").as_posix() for path in MESSAGES.glob("en/**/*.toml")
)
every_translation = pytest.mark.parametrize("language", [x for x in languages() if x != "en"])
ENGLISH_WORDS = re.compile(r"\b(the|of|and|is|with|from|for|this|are|at)\b", re.IGNORECASE)


def entries(language, name):
    """Each text by its table, key and part."""
    tables = tomllib.loads((MESSAGES / language / name).read_text(encoding="utf-8"))
    return {
        (table, key, part): text
        for table, found in tables.items()
        for key, entry in found.items()
        for part, text in (entry.items() if isinstance(entry, dict) else [("", entry)])
    }


def fields(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def scope_words(language):
    found = (key for name in FILES for key in entries(language, name) if key[0] == "scope")
    return {part for _, _, part in found} | {"label", "part"}


@every_translation
@pytest.mark.parametrize("name", FILES)
def test_every_message_is_translated_with_its_placeholders_and_links(language, name):
    english, ours = entries("en", name), entries(language, name)
    # A language may give a scope more words, for its grammatical cases.
    assert {key for key in ours if key[0] != "scope" or key in english} == english.keys()
    free = scope_words(language)
    for key, text in english.items():
        assert fields(ours[key]) - free == fields(text) - free, key
        assert sorted(re.findall(r"\[[@#].*?\]", ours[key])) == sorted(
            re.findall(r"\[[@#].*?\]", text)
        ), key
        words = re.sub(r"\{.*?\}|\[.*?\]|\$.*?\$", "", ours[key])
        if key[2] not in ("symbol", "group"):
            assert not ENGLISH_WORDS.search(words), key
            assert ours[key] != text or len(re.findall(r"\b[a-z]{4,}", words)) < 2, key


@every_translation
def test_every_entry_can_be_worded_and_symbols_stay_apart(language):
    for kind in (name[6:-5] for name in FILES if name.startswith("kinds/")):
        english, ours = load_catalog("en", kind), load_catalog(language, kind)
        members = {}
        for name, words in ours.table("scope").items():
            members.setdefault(words["group"], []).append(name)
        members["N"] = ["1"]
        meanings = {}
        for table in ("quantity", "section", "check", "missed", "caption", "text", "assumption"):
            for key in ours.table(table):
                names = [""]
                for part in key.split("."):
                    names = [
                        f"{name}.{each}" for name in names for each in members.get(part, [part])
                    ]
                for name in (each[1:] for each in names):
                    if table == "quantity":
                        symbol = english.term(name).symbol
                        assert meanings.setdefault(ours.term(name).symbol, symbol) == symbol, name
                    else:
                        needed = fields(ours.table(table)[key]) - fields(english.table(table)[key])
                        assert needed <= ours.scope_of(name).keys(), name


@every_translation
def test_the_remarks_on_sources_are_translated(language):
    names = (each.name for each in pkgutil.iter_modules(methods.__path__, "hxdoc.methods."))
    found = (x for name in names for x in vars(importlib.import_module(name)).values())
    remarked = {x.key for x in found if isinstance(x, Source) and x.caveat}
    assert load_catalog(language).table("caveat").keys() == remarked


@pytest.mark.parametrize("path", SAMPLE, ids=lambda path: path.stem)
def test_language_and_units_change_no_value_and_keep_the_promise(path):
    for language, units in (("sk", "SI"), ("cs", "US")):
        record = shipped(path, f"document.language={language}", f"document.units={units}")
        assert_sound(record)
        assert [values(each) for each in record.variants] == [
            values(v) for v in shipped(path).variants
        ]
