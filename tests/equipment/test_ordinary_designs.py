"""110 realistic shell-and-tube designs, model-made and drawn at random, mostly get no warning."""

import json
from collections import Counter

import tomlkit

from hxdoc.evaluation import read_design, run_untraced
from tests.support import ROOT

PATH = ROOT / "tests" / "data" / "signal" / "ordinary-designs.json"


def warnings_of(entries):
    (design,) = read_design(PATH, (), tomlkit.dumps(entries).encode()).variants.values()
    calc = run_untraced(design)
    assert not calc.refused
    return {name for name, each in calc.outcomes.items() if each.missed and each.severity == "warn"}


def test_two_in_five_have_no_warning_and_none_is_on_more_than_a_fifth():
    found = [warnings_of(each) for each in json.loads(PATH.read_text(encoding="utf-8"))]
    counts = Counter(name for names in found for name in names)
    print(f"{found.count(set())} of {len(found)} have no warning;", counts.most_common(4))
    assert found.count(set()) >= 0.4 * len(found)
    assert max(counts.values()) <= len(found) / 5
