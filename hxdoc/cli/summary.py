"""A record's summary in the terminal."""

import re

from rich import box
from rich.table import Table
from rich.text import Text

from hxdoc.calc import prose, selection
from hxdoc.calc.catalog import load_catalog
from hxdoc.calc.record import CLAIMED, Record, Remedy
from hxdoc.cli.code_page import for_console
from hxdoc.cli.terminal import show, terminal

_COLOURS = {
    "pass": "green",
    "warn": "yellow",
    "fail": "bold red",
    "note": "cyan",
    "unchecked": "dim",
}


def print_summary(record: Record) -> None:
    """Prints the main results, the findings and the verdict."""
    catalog = load_catalog(record.document.language, record.kind)
    console = terminal()

    def say(status: str, variant: str, sentence: str) -> None:
        label = Text(catalog.text(f"report.status.{status}"), _COLOURS[status])
        where = f" ({variant})" if len(record.variants) > 1 else ""
        console.print(label + f"{where}: {prose.plain(sentence)}", soft_wrap=True)

    console.print(record.document.title, style="bold", soft_wrap=True)
    console.print(_results(record))
    if any(variant.uncertain_inputs for variant in record.variants):
        console.print(for_console(catalog.text("report.uncertainty_note")), soft_wrap=True)
    for variant in record.variants:
        inherited = {CLAIMED + each.name for each in variant.claims if each.verdict == "inherited"}
        last_mended = {check.remedy.text: check for check in variant.checks if check.remedy}
        for check in variant.checks:
            if check.message and check.name not in inherited:
                say(check.status, variant.name, check.message)
            if check.remedy and last_mended[check.remedy.text] is check:
                console.print(_remedy(check.remedy), soft_wrap=True)
        if inherited:
            say("fail", variant.name, catalog.text("report.audit_inherited", count=len(inherited)))
        for note in variant.notes or ():
            say("note", variant.name, note.message)
        if variant.not_checked:
            say("unchecked", variant.name, "; ".join(each.label for each in variant.not_checked))
    if record.recommendation:
        console.print(prose.plain(record.recommendation.text), soft_wrap=True)
    verdict = catalog.text(f"report.verdict.{record.verdict_key()}")
    console.print(f"{catalog.text('report.verdict')}: {verdict}", style=_COLOURS[record.verdict])


def say_what_is_lacking(record: Record, *, dxf: bool, datasheet: bool) -> None:
    """Of the files that were asked for, those that no variant has."""
    if dxf and not any(each.construction for each in record.variants):
        show("Only a shell-and-tube design has drawings.")
    if datasheet and not any(each.has_datasheet for each in record.variants):
        show("Only a shell-and-tube, plate or finned-bank design has a data sheet.")


def _remedy(remedy: Remedy) -> Text:
    """Its text, and the options that apply it."""
    options = " ".join(f'--set "{key}={value}"' for key, value in remedy.changes.items())
    lines = [prose.plain(remedy.text)]
    # A variant's name is the user's own text, and must not become a command when it is pasted.
    if options and all(re.fullmatch(r"[\w .,+-]+", key) for key in remedy.changes):
        lines.append(options)
    return Text("\n".join(f"  {line}" for line in lines))


def _results(record: Record) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_header=len(record.variants) > 1)
    table.add_column()
    for variant in record.variants:
        table.add_column(Text(for_console(variant.name)), justify="right", overflow="fold")
    table.add_column()
    rows = selection.listed_rows(record, "headline", record.variants)
    found = {step.name for variant in record.variants for step in variant.steps}
    sizes = (row for row in selection.summary_rows(record, record.variants) if row not in rows)
    for row in rows + [row for row in sizes if found.intersection(row.names.values())]:
        values = (
            " ± ".join(each.results[row.names[each.name]].stated())
            if each.name in row.names
            else ""
            for each in record.variants
        )
        cells = (row.label, *values, row.unit)
        table.add_row(*(Text(for_console(cell)) for cell in cells))
    return table
