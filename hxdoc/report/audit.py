"""The chapter that holds somebody's claimed values against ours."""

from hxdoc.calc import prose, record
from hxdoc.calc.prose import capitalised
from hxdoc.report.context import Context, plain
from hxdoc.report.parts import Chapter, Heading, Row, Table, Text

_STYLES = {"agrees": "pass", "origin": "fail", "inherited": "warn"}


def audit_chapter(context: Context, number: int, terms: record.Audit) -> Chapter:
    """A finding and a table for each variant that has claims."""
    chapter = context.chapter("audit", number)
    if terms.source:
        chapter.parts.append(context.text("audit_source", source=terms.source.removesuffix(".")))
    tolerances = {"share": terms.tolerance, "kelvin": terms.temperature_tolerance}
    words = {name: prose.Markup(each) for name, each in tolerances.items()}
    chapter.parts.append(context.text("audit_intro", **words))
    for variant in context.variants:
        if variant.claims:
            if context.has_variants:
                chapter.parts.append(Heading(context.word("variant_heading", name=variant.name)))
            chapter.parts += [
                Text(audit_finding(context, variant, linked=True), variant.name),
                _table(context, chapter, variant),
            ]
    return chapter


def audit_finding(context: Context, variant: record.Variant, *, linked: bool = False) -> str:
    """How many claims disagree, and where their errors start."""
    wrong = [claim for claim in variant.claims if claim.verdict != "agrees"]
    if not wrong:
        return context.text("audit_agrees", all=len(variant.claims)).prose
    finding = context.text("audit_disagrees", wrong=len(wrong), all=len(variant.claims)).prose
    origins = []
    for claim in (claim for claim in wrong if claim.verdict == "origin"):
        result = variant.results[claim.name]
        named = f"{prose.escape(result.label)}\N{NO-BREAK SPACE}[@{claim.name}]"
        origins.append(named if linked else f"${result.symbol}$")
    if not origins:
        return f"{finding} {context.text('audit_no_origin').prose}"
    listed = "; ".join(origins) if linked else context.catalog.series(origins)
    return f"{finding} {context.text('audit_origins', origins=prose.Markup(listed)).prose}"


def _table(context: Context, chapter: Chapter, variant: record.Variant) -> Table:
    def number(amount: str) -> Text:
        return Text(amount.partition("\N{NO-BREAK SPACE}")[0])

    rows = []
    for claim in variant.claims:
        result = variant.results[claim.name]
        unit = f", {result.shown_unit}" if result.shown_unit else ""
        name = f"{prose.escape(capitalised(result.label))}{unit}"
        retraced = "" if claim.verdict == "agrees" else claim.shown_retraced
        cells = [
            Text(name, variant.name, target=claim.name),
            number(claim.shown),
            Text(prose.amount(result.shown)),
            Text(claim.difference),
            number(retraced),
            plain(context.word(f"claim.{claim.verdict}"), f"status {_STYLES[claim.verdict]}"),
        ]
        rows.append(Row(cells))
    columns = [
        context.column("quantity", "wide"),
        *(
            context.column(key, "number figure")
            for key in ("claimed", "ours", "difference", "retraced")
        ),
        context.column("verdict", "reference"),
    ]
    key = "variant_audit_caption" if context.has_variants else "audit_caption"
    return context.table(chapter.number, context.text(key, name=variant.name), columns, rows)
