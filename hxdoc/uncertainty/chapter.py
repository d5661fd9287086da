"""The report's chapter on uncertainty: the inputs, the results and their budgets."""

import math

from hxdoc.calc import prose, rounding
from hxdoc.calc.catalog import Message, message
from hxdoc.calc.prose import Markup
from hxdoc.calc.record import Result, UncertainInput
from hxdoc.methods.sources import GUM
from hxdoc.methods.uncertainty import COVERAGE
from hxdoc.uncertainty.amounts import Amounts

_MOST_BUDGETS = 8
_SMALLEST_SHARE = 0.0005  # which is printed as 0.1 %


def add_chapter(amounts: Amounts) -> None:
    """Also adds the main results' intervals to the conclusion."""
    trace = amounts.trace
    trace.section("uncertainty", "uncertainty", is_part=True)
    links = {name: _link(name) for name in ("inputs", "results")}
    trace.say(message("text.uncertainty.method", source=GUM, table=links["inputs"]))
    _inputs_table(amounts)
    checked = [check.quantity for check in trace.checks if check.binding and not check.is_claim]
    listed = {*trace.headline, *trace.compared, *checked}
    results = [
        step.name
        for step in trace.steps
        if step.name in listed and trace.results[step.name].uncertainty
    ]
    if results:
        trace.say(message("text.uncertainty.results", table=links["results"]))
        _results_table(amounts, results)
    if main := [name for name in amounts.main_results() if name in results]:
        trace.section("uncertainty", "budgets", is_part=True)
        trace.say(message("text.uncertainty.budgets"))
        groups = _alike(amounts, main)[:_MOST_BUDGETS]
        for name, *others in groups:
            add_budget(amounts, name, others)
        intervals = [_interval(amounts, name) for group in groups for name in group]
        words = Markup(trace.catalog.series(intervals))
        trace.conclude(message("conclusion.uncertainty", results=words))


def _link(table: str) -> Markup:
    return Markup(f"[@table.uncertainty.{table}]")


def _heads(*keys: str) -> list[Message | Markup]:
    return [message(f"text.uncertainty.head.{key}") for key in keys]


def _named(amounts: Amounts, entry: Result | UncertainInput, unit: str) -> Markup:
    """The first cell of a row, which has the unit of the others."""
    key = "text.uncertainty.row" if unit else "text.uncertainty.row_without_unit"
    label, symbol = prose.capitalised(entry.label), Markup(f"${entry.symbol}$")
    return amounts.trace.catalog.prose(key, label=label, symbol=symbol, unit=unit)


def _spread(amounts: Amounts, entry: UncertainInput) -> Markup:
    return prose.amount(rounding.brief(entry.uncertainty * amounts.scale(entry.name)))


def _relative(amounts: Amounts, name: str, value: float, uncertainty: float) -> Markup:
    """Not on a scale whose zero is a convention, nor of a percentage."""
    measure = amounts.measure(name)
    if measure.zero or measure.display_unit == "%" or not value:
        return amounts.trace.catalog.prose("report.none")
    return prose.amount(rounding.with_uncertainty(0, 100 * uncertainty / abs(value))[1], "%")


def _inputs_table(amounts: Amounts) -> None:
    rows = [
        [
            _named(amounts, each, amounts.measure(each.name).display_unit),
            prose.amount(rounding.brief(amounts.measure(each.name).displayed(each.value), 7)),
            _spread(amounts, each),
            _relative(amounts, each.name, each.value, each.uncertainty),
        ]
        for each in amounts.trace.uncertain
    ]
    head = _heads("input", "value", "standard", "relative")
    amounts.trace.table("uncertainty.inputs", message("caption.uncertainty.inputs"), head, rows)


def _results_table(amounts: Amounts, names: list[str]) -> None:
    rows = []
    for name in names:
        result = amounts.trace.results[name]
        size = result.uncertainty or 0
        expanded = rounding.with_uncertainty(*amounts.displayed(name, COVERAGE * size))[1]
        rows.append(
            [
                _named(amounts, result, result.shown_unit),
                prose.amount(str(result.shown_estimate)),
                prose.amount(str(result.shown_uncertainty)),
                _relative(amounts, name, result.value, size),
                prose.amount(expanded),
            ]
        )
    head = _heads("result", "value", "combined", "relative", "expanded")
    amounts.trace.table("uncertainty.results", message("caption.uncertainty.results"), head, rows)


def _alike(amounts: Amounts, names: list[str]) -> list[list[str]]:
    """Results with the same shares, such as a coefficient per area and per length, need one."""
    groups: dict[frozenset[tuple[str, float]], list[str]] = {}
    for name in names:
        shares = amounts.trace.results[name].shares()
        key = frozenset((each, round(share, 4)) for each, share in shares.items())
        groups.setdefault(key, []).append(name)
    return list(groups.values())


def _mention(result: Result) -> Markup:
    return Markup(f"{prose.escape(result.label)} ${result.symbol}$")


def add_budget(amounts: Amounts, name: str, alike: list[str]) -> None:
    """A table of each input's sensitivity and share, the largest first."""
    trace, result = amounts.trace, amounts.trace.results[name]
    inputs, shares = {each.name: each for each in trace.uncertain}, result.shares()
    scale, rows = amounts.scale(name), []
    for source, share in shares.items():
        entry, part = inputs[source], (result.contributions or {})[source] * scale
        sensitivity = part / (entry.uncertainty * amounts.scale(source))
        rows.append(
            [
                _named(amounts, entry, amounts.difference_unit(source)),
                _spread(amounts, entry),
                prose.amount(rounding.significant(sensitivity)),
                prose.amount(rounding.significant(abs(part), 3)),
                _percent(share),
            ]
        )
    total = prose.amount(rounding.significant((result.uncertainty or 0) * scale, 3))
    combined = trace.catalog.prose("text.uncertainty.combined")
    rows.append([combined, Markup(""), Markup(""), total, _percent(math.fsum(shares.values()))])
    first = inputs[next(iter(shares))]
    others = Markup(trace.catalog.series([_mention(trace.results[each]) for each in alike]))
    words = {
        "result": _mention(result),
        "table": _link(f"budget.{name}"),
        "label": first.label,
        "symbol": Markup(f"${first.symbol}$"),
        "share": _percent(shares[first.name]),
        "alike": message("text.uncertainty.alike", results=others) if alike else "",
    }
    trace.say(Message("text.uncertainty.largest", words))
    unit = amounts.difference_unit(name)
    key = "caption.uncertainty.budget" if unit else "caption.uncertainty.budget_without_unit"
    head = _heads("input", "standard", "sensitivity", "contribution", "share")
    caption = message(key, result=_mention(result), unit=unit)
    trace.table(f"uncertainty.budget.{name}", caption, head, rows)


def _percent(share: float) -> Markup:
    if share < _SMALLEST_SHARE:
        return Markup("<\N{NO-BREAK SPACE}" + prose.amount("0.1", "%"))
    return prose.amount(f"{100 * share:.1f}", "%")


def _interval(amounts: Amounts, name: str) -> str:
    result = amounts.trace.results[name]
    numbers = amounts.displayed(name, COVERAGE * (result.uncertainty or 0))
    text = prose.with_uncertainty(*rounding.with_uncertainty(*numbers), result.shown_unit)
    return f"${result.symbol}$\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{text}"
