"""What a search has found, as plain text for the terminal and the workbench."""

from collections.abc import Sequence

from hxdoc.calc import measures
from hxdoc.calc.catalog import load_catalog
from hxdoc.rating.search_tables import Candidate
from hxdoc.study.search import Found, Search

_MOST_LIMITS = 5


def candidate_rows(study: Search, candidates: Sequence[Candidate]) -> list[tuple[str, ...]]:
    """The headings, and a row for each."""
    english = load_catalog("en", study.kind, study.units)
    results = {
        "area": ("Area", english.shown(measures.AREA)),
        "pumping_power": ("Power", english.shown(measures.SMALL_POWER)),
        "fan_power": ("Fans", english.shown(measures.SHAFT_POWER)),
        "annual_cost": ("Cost", measures.NUMBER),
    }
    rows = [list(candidates[0].in_terminal(english))]
    rows[0] += [f"{title} {measure.display_unit}".strip() for title, measure in results.values()]
    for each in candidates:
        rows.append(list(each.in_terminal(english).values()))
        for key, (_, measure) in results.items():
            found = getattr(each, key)
            rows[-1].append(f"{float(f'{measure.displayed(found):.4g}'):g}" if found else "")
    filled = [column for column in zip(*rows, strict=True) if any(column[1:])]
    return list(zip(*filled, strict=True))


def commonest_exclusions(found: Found) -> list[tuple[str, int]]:
    """The checks that alone exclude candidates or, if none does, those that exclude most."""
    return (+found.sole or found.excluded).most_common(_MOST_LIMITS)
