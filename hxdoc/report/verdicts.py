"""The chapters that judge: checks, comparison and conclusion."""

import re
from collections.abc import Iterator, Sequence

from hxdoc.calc import record, selection
from hxdoc.report.audit import audit_finding
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Chapter, Heading, Items, Part, Row, Text
from hxdoc.report.results import results_table

_FAILURES = ("fail", "remedy")


def bases_of(context: Context, variants: Sequence[record.Variant]) -> list[Part]:
    """Of variants that differ in kind, what each is and which area its coefficient refers to."""
    comparison = context.record.comparison
    return [Text(" ".join(comparison.bases[each.name] for each in variants))] if comparison else []


def findings_of(context: Context, variants: Sequence[record.Variant]) -> list[Text]:
    """The gravest first; one that reads the same in several variants stands once.

    A remedy follows the failures that it mends.
    """
    names_of: dict[tuple[str, str], list[str]] = {}
    for variant in variants:
        for kind, sentence in _findings_in(context, variant):
            names_of.setdefault((kind, sentence), []).append(variant.name)
    findings = []
    for (kind, sentence), names in names_of.items():
        lead = context.word(f"finding.{kind if kind in _FAILURES else 'warn'}")
        if len(names) < len(variants):
            lead = context.text("finding.where", lead=lead, names=", ".join(names)).prose
        findings.append(Text(f"{lead}: {sentence}", names[0], kind))
    return sorted(findings, key=lambda each: (each.style not in _FAILURES, each.style == "advice"))


def _findings_in(context: Context, variant: record.Variant) -> Iterator[tuple[str, str]]:
    missed = [check for check in variant.checks if check.message and not check.is_claim]
    by_remedy: dict[str, list[record.Check]] = {}
    for check in missed:
        by_remedy.setdefault(check.remedy.text if check.remedy else "", []).append(check)
    for remedy, checks in by_remedy.items():
        for check in checks:
            yield (
                "fail" if check.binding else "range" if check.step else "advice",
                str(check.message),
            )
        if remedy:
            yield "remedy", remedy
    if _status_of_claims(variant) == "fail":
        yield "fail", audit_finding(context, variant)


def _status_of_claims(variant: record.Variant) -> record.Status:
    return record.worst([check.status for check in variant.checks if check.is_claim])


def binding_checks(context: Context, variant: record.Variant) -> dict[str, record.Status]:
    """The checks that can fail, by label. The audit has its own chapter, and counts as one."""
    found = {
        each.label: each.status for each in variant.checks if each.binding and not each.is_claim
    }
    if variant.claims:
        found[context.word("claims_check")] = _status_of_claims(variant)
    return found


def verdict_row(context: Context, variants: Sequence[record.Variant], gaps: int) -> Row:
    """The last row of a table that has `gaps` columns between its label and the variants."""
    verdicts = [context.status(variant.verdict) for variant in variants]
    return Row([plain(context.word("verdict"), "strong"), *[Text("")] * gaps, *verdicts])


def checks_chapter(context: Context, number: int) -> Chapter:
    """For each variant, a table of its checks and then its findings."""
    chapter = context.chapter("checks", number)
    has_checks = any(variant.checks for variant in context.variants)
    chapter.parts.append(context.text("checks_intro" if has_checks else "concluded.unchecked"))
    columns = [
        context.column("check", "wide"),
        context.column("found", "amount"),
        context.column("limit", "amount"),
        context.column("status", "reference outcome"),
    ]
    for variant in context.variants:
        checks = [
            check
            for check in variant.checks
            if not check.is_claim and (check.status != "pass" or _is_listed(context, check))
        ]
        rows = [
            _row_of(variant, check, context.status(check.status))
            for check in sorted(checks, key=lambda check: not check.binding)
        ]
        notes = variant.notes or []
        rows += [_row_of(variant, note, context.status("note")) for note in notes]
        rows += [
            Row([Text(each.label), Text(""), Text(each.reason), context.status("unchecked")])
            for each in variant.not_checked
        ]
        key = "variant_checks_caption" if context.has_variants else "checks_caption"
        caption = context.text(key, name=variant.name)
        if rows:
            chapter.parts.append(context.table(chapter.number, caption, columns, rows))
        if (remote := sum(bool(check.remote) for check in variant.checks)) and not context.is_brief:
            chapter.parts.append(context.text("remote_checks", count=remote))
        lead = context.word("finding.note")
        advice = [Text(f"{lead}: {note.message}", variant.name, "note") for note in notes]
        if findings := findings_of(context, [variant]) + advice:
            chapter.parts.append(Items(findings))
    return chapter


def _is_listed(context: Context, met: record.Check) -> bool:
    """A range stands under its step, and a brief report only counts the advisory checks."""
    return not (met.step or met.remote) and (met.binding or not context.is_brief)


def results_chapter(context: Context) -> Chapter:
    """Of a single variant, what a comparison would list."""
    chapter, letter = context.chapter("main_results"), context.word("results_letter")
    rows = selection.listed_rows(context.record, "compared", context.variants)
    caption = context.text("more_results_caption")
    chapter.parts.append(results_table(context, letter, caption, context.variants, rows))
    return chapter


def _row_of(variant: record.Variant, check: record.Check | record.Note, status: Text) -> Row:
    found = Text(check.found, variant.name, target=check.quantity)
    return Row([Text(check.label), found, Text(check.limit), status])


def comparison_chapter(context: Context, number: int) -> Chapter:
    """The variants' results side by side, with their verdicts."""
    chapter = context.chapter("comparison", number)
    chapter.parts.append(context.text("comparison_intro"))
    for position, variants in enumerate(context.variant_groups()):
        caption = context.text("comparison_continued" if position else "comparison_caption")
        name = "" if position else "table.comparison"
        rows = selection.listed_rows(context.record, "compared", variants)
        table = results_table(context, chapter.number, caption, variants, rows, name)
        table.rows.append(verdict_row(context, variants, 2))
        chapter.parts.append(table)
    chapter.parts += bases_of(context, context.variants)
    if context.record.comparison:
        chapter.parts.append(Text(context.catalog.prose("compared.caution")))
    return chapter


def conclusion_chapter(context: Context, number: int, checks: Chapter) -> Chapter:
    """What was decided, and then why each variant does or does not serve."""
    chapter = context.chapter("conclusion", number)
    if recommendation := context.record.recommendation:
        chapter.parts += [Heading(context.word("recommendation")), Text(recommendation.text)]
    for variant in context.variants:
        statuses = binding_checks(context, variant)
        failed = [_in_a_sentence(label) for label, status in statuses.items() if status == "fail"]
        verdict = context.word(
            f"concluded.{variant.verdict if variant.checks else 'unchecked'}",
            checks=context.catalog.series(failed),
            chapter=checks.number,
        )
        remedies = dict.fromkeys(check.remedy.text for check in variant.checks if check.remedy)
        if context.has_variants:
            chapter.parts.append(Heading(context.word("variant_heading", name=variant.name)))
        judged = [verdict, *remedies]
        if variant.outcome:
            paragraphs = [[variant.outcome, *judged], variant.conclusion]
        else:
            paragraphs = [[*variant.conclusion, *judged]]
        chapter.parts += [Text(" ".join(each), variant.name) for each in paragraphs if each]
    return chapter


def _in_a_sentence(label: str) -> str:
    """An abbreviation such as NPSH keeps its capitals, and so does a symbol such as Δp."""
    if label[1:2].isupper() or re.match("[Α-Ω](?![ά-ώ]{2})", label):
        return label
    return label[:1].lower() + label[1:]
