"""What a chapter of the calculation opens and closes with."""

from collections import Counter
from collections.abc import Sequence

from hxdoc.calc.prose import Markup
from hxdoc.calc.sharing import step_names
from hxdoc.calc.trace import Passage, Trace

_MOST_METHODS, _MOST_RESULTS, _FEWEST_RESULTS = 2, 6, 3


def method_of(passages: Sequence[Passage], trace: Trace, variant: str | None = None) -> str | None:
    """Two or three sentences. With a `variant`, for a chapter that works the rest of that one."""
    catalog, sentences = trace.catalog, trace.catalog.table("method")
    topics = Counter(each.topic for each in passages for _ in each.section.blocks)
    if (topic := topics.most_common()[0][0].rpartition(".")[2]) not in sentences:
        return None
    is_mixed = len(topics) > 1
    opening = sentences[topic]
    if variant is not None and is_mixed:
        opening = catalog.prose("method.variant", name=variant)
    sources = {step.name: step.source for step in trace.steps if step.source}
    cited = [name for each in passages for name in step_names(each.section) if name in sources]
    named = [
        sentences[key].format(source=f"[#{sources[name]}]")
        for name in cited
        if (key := f"{name}.{sources[name]}") in sentences
    ]
    if named:
        return " ".join([opening, *named[: _MOST_METHODS if variant and is_mixed else 1]])
    keys = sorted(
        {sources[name] for name in cited}, key=lambda k: trace.wording.sources[k].citation
    )
    if citations := Markup(catalog.series([f"[#{key}]" for key in keys])):
        return f"{opening} {catalog.prose('method.sources', sources=citations)}"
    return f"{opening} {sentences[topic]}" if variant and is_mixed else str(opening)


def results_of(names: Sequence[str], trace: Trace) -> list[str]:
    """Of a chapter's steps, those that the summary shows, checks judge or other chapters take."""
    # A constant or a property may be much used, but is nobody's result.
    read = {step.name for step in trace.steps if step.origin in ("constant", "table", "look-up")}
    names = [name for name in names if name not in read] or names
    inside = set(names)
    taken = Counter(name for step in trace.steps if step.name not in inside for name in step.inputs)
    checks = (check for check in trace.checks if not check.step)
    judged = {name for check in checks for name in (check.quantity, check.at_least, check.at_most)}

    def weight(name: str) -> tuple[bool, bool, bool, int]:
        return name in trace.headline, name in trace.compared, name in judged, taken[name]

    # Where weights are equal, as in a chapter that nothing else uses, the last steps win.
    ranked = sorted(names, key=weight)[::-1]
    count = sum(any(weight(name)) for name in ranked)
    chosen = ranked[: min(max(count, _FEWEST_RESULTS), _MOST_RESULTS)]
    return [name for name in names if name in chosen]
