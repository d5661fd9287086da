"""A checker's review, printed as a check sheet."""

import itertools
from collections import Counter

from hxdoc.calc import prose
from hxdoc.calc.prose import capitalised
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Chapter, Row, Text
from hxdoc.review.checklist import Review, Standing, standings

_STYLES = {
    "checked": "pass",
    "queried": "fail",
    "stale": "warn",
    "open": "unchecked",
    "gone": "warn",
}


def check_sheet_chapter(context: Context, review: Review, is_current: bool) -> Chapter:
    """`is_current` says that the review was made on this very record."""
    chapter = context.chapter("check_sheet")
    steps, orphans = standings(context.record, review)
    counts = Counter(map(_state, steps))
    chapter.parts += [
        context.text(
            "review_of_this" if is_current else "review_of_other",
            reviewer=review.reviewer or context.word("not_stated"),
            hash=review.record_sha256[:16],
        ),
        context.text(
            "review_counts", all=len(steps), **{state: counts[state] for state in _STYLES}
        ),
    ]

    def status(state: str) -> Text:
        return plain(context.word(f"review.{state}"), f"status {_STYLES[state]}")

    rows = []
    for _, group in itertools.groupby(steps, _run):
        first, *others = group
        step, variant, _ = first.printed
        numbers = f"[@{step.name}]"
        label = capitalised(variant.results[step.name].label)
        if others:
            numbers = context.word(
                "steps_from_to", first=numbers, last=f"[@{others[-1].printed.step.name}]"
            )
            label = context.word("step_count", count=1 + len(others))
        comment = first.mark.comment if first.mark else ""
        if first.is_stale and _state(first) == "queried":
            comment = f"{comment} {context.word('changed_since_query')}"
        cells = [Text(prose.Markup(numbers), variant.name), plain(label), status(_state(first))]
        rows.append(Row([*cells, plain(comment, "typed")]))
    rows += [
        Row([context.text("none"), plain(mark.name), status("gone"), plain(mark.comment, "typed")])
        for mark in orphans
    ]
    columns = [
        context.column("equation", "value"),
        context.column("quantity", "wide"),
        context.column("status", "reference-left"),
        context.column("comment", "wide"),
    ]
    letter, caption = context.word("check_sheet_letter"), context.text("check_sheet_caption")
    chapter.parts.append(context.table(letter, caption, columns, rows))
    return chapter


def _state(standing: Standing) -> str:
    if standing.mark is None:
        return "open"
    return (
        "stale" if standing.is_stale and standing.mark.state == "checked" else standing.mark.state
    )


def _run(standing: Standing) -> tuple[str, str]:
    """Neighbours in one chapter share a row if they are plainly ticked, or open."""
    state, number = _state(standing), standing.printed.step.number
    is_plain = state in ("checked", "open") and not (standing.mark and standing.mark.comment)
    return state, number.partition(".")[0] if is_plain else number
