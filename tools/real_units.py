"""hxdoc beside measured units, commercial printouts and books, for docs/validation.md."""

import math
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from matplotlib.figure import Figure

from hxdoc.calc.rounding import brief
from hxdoc.equipment.shell_and_tube.tables import COMPARED_METHODS
from hxdoc.errors import DesignError
from hxdoc.evaluation import read_design, run_untraced

FOLDER = Path(__file__).parent.parent / "tests" / "data" / "real"
CASES = tomllib.loads((FOLDER / "published.toml").read_text(encoding="utf-8"))
AS_ENTERED = "as entered"
# By the end of a result's name: what it is, and the unit and the factor that it is shown with.
_KINDS = {
    "duty": ("Duty of the measured rigs", "kW", 1e-3),
    "coefficient": ("Film or overall coefficient", "W/(m²·K)", 1),
    "drop": ("Pressure drop", "kPa", 1e-3),
    "margin": ("", "%", 100),
    "velocity": ("", "m/s", 1),
    "difference": ("", "K", 1),
    "flow": ("", "kg/s", 1),
    "length": ("", "m", 1),
    "area": ("", "m²", 1),
    "time": ("", "s", 1),
    "reynolds": ("", "", 1),
}
_MARKERS = {AS_ENTERED: "D", "vdi": "o", "bell-delaware": "s", "kern": "^"}


class Point(NamedTuple):
    """`ours` is by shell-side method, or under `AS_ENTERED` where the method has no say."""

    case: str
    name: str
    published: float
    ours: dict[str, float]
    is_doubtful: bool

    @property
    def kind(self) -> tuple[str, str, float]:
        return next(kind for ending, kind in _KINDS.items() if self.name.endswith(ending))

    def deviation(self, method: str) -> float:
        """A share, or for a margin a difference."""
        ours = self.ours[method]
        return ours - self.published if self.name.endswith("margin") else ours / self.published - 1


def _results(case: str, *overrides: str) -> dict[str, float]:
    (design,) = read_design(FOLDER / f"{case}.toml", overrides).variants.values()
    calc = run_untraced(design)
    return {} if calc.refused else {name: float(x.magnitude) for name, x in calc.values.items()}


def _by_method(case: str) -> dict[str, dict[str, float]]:
    entered = _results(case)
    if "methods.spread" not in entered:
        return {AS_ENTERED: entered}
    runs = {}
    for method in COMPARED_METHODS:
        try:
            runs[method] = _results(case, f"shell.method={method}")
        except DesignError:
            continue
    return runs


@cache
def points() -> list[Point]:
    """Every published value that hxdoc has a result for."""
    found = []
    for case, entry in CASES.items():
        runs = _by_method(case)
        for name, value in entry["values"].items():
            ours = {method: run[name] for method, run in runs.items() if name in run}
            if ours and math.isclose(min(ours.values()), max(ours.values()), rel_tol=0.005):
                ours = {AS_ENTERED: next(iter(ours.values()))}
            found.append(Point(case, name, value["published"], ours, value.get("doubtful", False)))
    return found


def _rigs_error(method: str) -> str:
    """The mean size of the error in the measured units' duty."""
    errors = [
        abs(point.deviation(method))
        for point in points()
        if CASES[point.case]["basis"] == "measured"
        if point.name == "exchanger.duty" and method in point.ours
    ]
    return f"{100 * mean(errors):.1f} % by `{method}` ({len(errors)} rigs)"


def section() -> Iterator[str]:
    """The first part of the validation page."""
    errors = ", ".join(map(_rigs_error, COMPARED_METHODS))
    yield f"""## Measured units, printouts and books

The design files in [tests/data/real](../tests/data/real) are model-made readings of public sources,
several of them incomplete; each begins with what it assumes. No constant is tuned to them, and the
misses stand here with the rest. A printout is another program's estimate, and only the rigs are
measurements. On those, the duty errs on average by {errors}.

![hxdoc's values against the published ones](parity.png)

A result stands under "Any method" where the shell-side method has no say in it, or the case has
only one. A method that refuses a case has no entry.
Differences are in per cent, and those of a margin in points.

| Case | Result | Unit | Published | Any method | `vdi` | `bell-delaware` | `kern` |
|---|---|---|---|---|---|---|---|"""
    for point in points():
        _, unit, factor = point.kind
        doubt = " (doubtful)" if point.is_doubtful else ""
        cells = [point.case, f"`{point.name}`", unit, brief(factor * point.published) + doubt]
        for method in _MARKERS:
            cell = ""
            if method in point.ours:
                percent = round(100 * point.deviation(method))
                cell = f"{brief(factor * point.ours[method])} ({percent:+d})"
            cells.append(cell)
        yield f"| {' | '.join(cells)} |"
    yield "\n| Case | Basis | Source | Remark |\n|---|---|---|---|"
    for case, entry in CASES.items():
        yield f"| {case} | {entry['basis']} | {entry['source']} | {entry.get('note', '')} |"


def plot(path: Path) -> None:
    """A parity plot for each kind of result, with lines at a fifth above and below."""
    kinds = [kind for kind in _KINDS.values() if kind[0]]
    figure = Figure(figsize=(11, 4), layout="constrained")
    for axes, kind in zip(figure.subplots(1, len(kinds)), kinds, strict=True):
        title, unit, factor = kind
        shown = [point for point in points() if point.kind == kind and not point.is_doubtful]
        if unit == "kW":  # any other duty is only a balance
            shown = [point for point in shown if CASES[point.case]["basis"] == "measured"]
        for method, marker in _MARKERS.items():
            own = [point for point in shown if method in point.ours]
            across = [factor * point.published for point in own]
            up = [factor * point.ours[method] for point in own]
            label = "any method" if method == AS_ENTERED else method
            axes.plot(across, up, marker, fillstyle="none", markersize=5, label=label)
        if unit != "kW":
            axes.set(xscale="log", yscale="log")
        ends = [*axes.get_xlim(), *axes.get_ylim()]
        low, high = min(ends), max(ends)
        for ratio, dashes in ((1, "-"), (0.8, ":"), (1.2, ":")):
            axes.plot([low, high], [ratio * low, ratio * high], dashes, color="grey", linewidth=0.7)
        axes.set(title=title, xlabel=f"Published ({unit})", ylabel=f"hxdoc ({unit})")
        axes.set(xlim=(low, high), ylim=(low, high), aspect="equal")
    figure.axes[0].legend(frameon=False, title="Dotted: ±20 %")
    figure.savefig(path, dpi=110, metadata={"Software": None})
