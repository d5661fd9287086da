"""The report as one HTML file that needs no other, with what its review tool works from."""

import base64
from collections import defaultdict
from typing import Any

from markupsafe import Markup

from hxdoc.calc import prose
from hxdoc.calc.prose import capitalised
from hxdoc.calc.record import Variant
from hxdoc.report import fonts
from hxdoc.report.document import Report
from hxdoc.report.figure_pages import Figures
from hxdoc.report.links import step_anchor
from hxdoc.report.mathml import mathml
from hxdoc.report.parts import Text
from hxdoc.report.reprint_mark import marked_html
from hxdoc.review.checklist import printed_steps


def as_html(report: Report, figures: Figures | None = None) -> str:
    """`figures` are the report's own, if the PDF has had them drawn already."""
    figures = figures or Figures(report.figures, report.record.document)
    context = report.context
    catalog, links = context.catalog, context.links
    printed = printed_steps(context.record)
    variant_of = {step_anchor(each.step.number): each.variant.name for each in printed}

    def node(name: str, variant: Variant) -> dict[str, Any]:
        result = variant.results[name]
        amount = Text(f"${result.symbol}$ = {prose.amount(result.shown, result.shown_unit)}")
        return {"name": name, "label": capitalised(result.label), "amount": links.html(amount)}

    nodes: dict[str, dict[str, Any]] = {
        links.target(entry.name, variant.name).anchor: node(entry.name, variant) | {"inputs": []}
        for variant in context.variants
        for entry in variant.inputs
        if entry.si is not None
    }
    users: dict[str, list[str]] = defaultdict(list)
    for step, variant, owner in printed:
        inputs = [links.target(name, variant.name).anchor for name in step.inputs]
        nodes[step_anchor(step.number)] = node(step.name, variant) | {
            "inputs": inputs,
            "number": step.number,
            "variant": owner,
            "fingerprint": step.fingerprint(),
        }
        for anchor in inputs:
            users[anchor].append(step.number)

    def equation(anchor: str, source: Any) -> Markup:
        return mathml(source, lambda name: links.target(name, variant_of[anchor]).anchor)

    html = report.render(
        "screen.html",
        equations={step.anchor: equation(step.anchor, step.equation) for step in report.steps},
        drawings={anchor: Markup(svg) for anchor, svg in figures.as_svgs().items()},
        users=users,
        tool={
            "record_sha256": report.sha256,
            "file": report.record.design.file.removesuffix(".toml"),
            "nodes": list(nodes.items()),
            "words": catalog.table("tool"),
            "review": report.review.model_dump() if report.review else None,
        },
        # Browsers stretch brackets and roots only with a maths font, which few systems have.
        math_font=base64.b64encode(fonts.math_font_for_browsers()).decode(),
    )
    return marked_html(html, report.reprint_notice) if report.reprint_notice else html
