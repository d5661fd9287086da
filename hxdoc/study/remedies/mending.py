"""Gives each failed check of a design its remedy."""

from collections.abc import Mapping, Sequence

from hxdoc.calc.calculation import Calculation
from hxdoc.design.reader import DesignFile
from hxdoc.study.remedies import wording
from hxdoc.study.remedies.axes import Axis, axes_of, rating_axis
from hxdoc.study.remedies.finding import Finder
from hxdoc.study.remedies.trials import Confirmed, Trials
from hxdoc.study.remedies.unit import CheckOf, Unit, units_of


def add_remedies(file: DesignFile, calcs: Mapping[str, Calculation]) -> None:
    """`calcs` are the traced runs of the file's variants. A design that passes costs nothing."""
    for unit in units_of(file, calcs):
        if unit.checks("fail"):
            _mend(unit)


def _mend(unit: Unit) -> None:
    failed, trials = unit.checks("fail"), Trials(unit)
    ratings = {check: axis for check in failed if (axis := rating_axis(unit, check))}
    by_design = [
        check
        for check in failed
        if check not in ratings and not check.name.endswith(wording.BALANCES)
    ]
    axes = axes_of(unit, by_design)

    def find(goal: Sequence[CheckOf]) -> list[Confirmed]:
        exact = Finder(trials, axes, goal).find() if axes and goal else None
        return [exact] if exact else []

    found = find(by_design)
    if not found and len(by_design) > 1:
        # The duty is short because the area is, and needs no search of its own.
        for check in by_design:
            is_implied = check.name == "duty" and check._replace(name="area_margin") in failed
            if not is_implied and not any(_mends(each, check) for each in found):
                found += find([check])
    for check, entry in failed.items():
        if exact := next((each for each in found if _mends(each, check)), None):
            entry.remedy = wording.mended(unit, check, exact, is_rating=False)
        elif check in ratings and (exact := _rated_higher(trials, ratings[check], check)):
            entry.remedy = wording.mended(unit, check, exact, is_rating=True)
        else:
            points = trials.screened if check in by_design else ()
            tried = ((axis, axis.notches[at]) for point in points for axis, at in point)
            entry.remedy = wording.not_mended(unit, check, tried)


def _rated_higher(trials: Trials, rating: Axis, check: CheckOf) -> Confirmed | None:
    exact = trials.confirm(((rating, 0),), is_free=True)
    may_fail = trials.unit.checks("fail").keys() - {check}
    return exact if exact and exact.unit.checks("fail").keys() <= may_fail else None


def _mends(exact: Confirmed, check: CheckOf) -> bool:
    return not check.name.endswith(wording.BALANCES) and check not in exact.unit.checks("fail")
