"""What changed since an earlier revision: the table, and which places get a change bar."""

from collections.abc import Sequence

from hxdoc.calc.prose import capitalised
from hxdoc.calc.record import Record
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Chapter, Row, Text
from hxdoc.review.changes import POINTS, Change, compare, paired_variants

_ORDER = ("document", "variant", "input", "method", "check", "result")


def changes_chapter(context: Context, since: Record) -> Chapter:
    """Of the results that have changed, it lists the main ones and counts the rest."""
    chapter = context.chapter("changes")
    old = since.document
    earlier = {
        "number": old.number or since.design.file,
        "revision": old.revision or context.word("none"),
        "hash": since.sha256()[:16],
    }
    changes = compare(since, context.record)
    chapter.parts.append(context.text("changes_intro" if changes else "no_changes", **earlier))
    main = {(v.name, name) for v in context.variants for name in (*v.headline, *v.compared)}
    listed = [
        each
        for each in changes
        if each.kind != "result" or (each.old != each.new and (each.variant, each.name) in main)
    ]
    if listed:
        columns = [
            context.column("change_of", "reference-left"),
            context.column("item", "wide"),
            context.column("before", "value"),
            context.column("now", "value"),
            context.column("difference", "reference"),
        ]
        caption, letter = context.text("changes_caption"), context.word("changes_letter")
        chapter.parts.append(context.table(letter, caption, columns, _rows(context, listed)))
    if more := len(changes) - len(listed):
        chapter.parts.append(context.text("more_changes", count=more))
    return chapter


def _rows(context: Context, changes: Sequence[Change]) -> list[Row]:
    variants_of: dict[Change, list[str]] = {}
    for change in sorted(changes, key=lambda change: _ORDER.index(change.kind)):
        variants_of.setdefault(change._replace(variant=None), []).extend(
            filter(None, [change.variant])
        )
    rows = []
    for change, names in variants_of.items():
        label = change.label if change.kind == "document" else capitalised(change.label)
        if 0 < len(names) < len(context.variants):
            label = context.word("finding.where", lead=label, names=", ".join(names))
        sides = [_side(context, change, each) for each in (change.old, change.new)]
        kind = context.text(f"change.{change.kind}")
        difference = Text(change.difference.replace(POINTS, context.word("points")))
        rows.append(Row([kind, plain(label), *sides, difference]))
    return rows


def _side(context: Context, change: Change, words: str) -> Text:
    if not words:
        return context.text("none")
    return context.status(words) if change.kind == "check" else Text(words)


def changed_anchors(context: Context, since: Record) -> set[str]:
    """The steps that print otherwise than they did, and the rows of the changed inputs."""
    changed = {
        (each.variant, each.name)
        for each in compare(since, context.record)
        if each.kind != "result"
    }
    anchors = set()
    for before, after in paired_variants(since, context.record):
        if after:
            printed = {step.fingerprint() for step in before.steps} if before else set()
            names = [step.name for step in after.steps if step.fingerprint() not in printed]
            names += [each.name for each in after.inputs if (after.name, each.name) in changed]
            anchors |= {context.links.target(name, after.name).anchor for name in names}
    return anchors
