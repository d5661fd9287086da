"""Finds the best geometry, by running the ordinary procedure over arrays."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hxdoc.calc.calculation import Calculation, Outcome
from hxdoc.calc.options import Options
from hxdoc.calc.record import Record, built_in
from hxdoc.design import source
from hxdoc.design.files import Files
from hxdoc.design.reader import DesignFile
from hxdoc.errors import DesignError, Problem, RefusedError
from hxdoc.evaluation import calculate, read_design
from hxdoc.own.steps import work_own_steps
from hxdoc.rating.search_space import Block, Space
from hxdoc.rating.search_tables import MOST_KEPT, RESULTS, Candidate, SearchTable
from hxdoc.streams.exchange import DUTY
from hxdoc.study import search_file
from hxdoc.study.chapters import run_with_studies
from hxdoc.study.search_chapter import IMPOSSIBLE, power_of
from hxdoc.study.second_core import Workers, workers

_SAMPLE = 200
# The columns of `Search._passed`. Candidates of one series differ only in their extent.
_OBJECTIVE, _POWER, _BLOCK, _POSITION, _SERIES = range(5)
_NONE = np.empty((0, 5))
# `Search._confirmed` has those, and then the RESULTS of the full rating.
_RESULTS = slice(5, None)


@dataclass
class Found:
    """`sole` counts the candidates that one check alone excluded; `nearest` missed by the least.

    `only_warns` is the least objective of a candidate that warnings alone excluded, with them.
    """

    tried: int = 0
    excluded: Counter[str] = field(default_factory=Counter)
    sole: Counter[str] = field(default_factory=Counter)
    best: list[Candidate] = field(default_factory=list)
    sample: list[list[float]] = field(default_factory=list)
    nearest: Candidate | None = None
    only_warns: tuple[float, list[str]] = (math.inf, [])


class _Job(NamedTuple):
    block: Block
    is_quick: bool


class _Rated(NamedTuple):
    calc: Calculation
    solved_for: str | None


class Search:
    """Every candidate gets a quick rating. Those that pass it are then worked in full, best first,
    with the segments, the other methods and the user's own checks. The kind's `Space` supplies
    the candidates."""

    def __init__(
        self,
        path: Path,
        overrides: Sequence[str] = (),
        variant: str | None = None,
        files: Files | None = None,
        content: bytes | None = None,
    ) -> None:
        self._path, self._files = path, files or Files(path.parent)
        self._text = search_file.one_design(path, overrides, variant, content)
        data = source.parse_toml(self._text, str(path))
        space: Any = search_file.space_of(data, path)
        self._file = self._read(space.first_settings(data))
        design: Any = self._file.variants["main"]
        self.kind, self.units = design.kind, design.document.units
        self._table: SearchTable = design.search
        if self._table.objective == "cost" and not design.costs:
            raise self._error(
                Problem("the annual cost needs prices", "add [costs]", "search.objective")
            )
        try:
            self.space: Space = space(design)
        except DesignError as error:
            raise self._error(*error.problems) from None
        self._designs: dict[Hashable, DesignFile] = {}
        self._series: dict[Hashable, int] = {}
        self._blocks: list[Block] = []
        self._passed = _NONE
        self._confirmed = np.empty((0, 5 + len(RESULTS)))
        self._workable = [np.empty((0, 2))]  # area and power of those that fail no check
        self._least_miss = math.inf
        self._duty: float | None = None
        self._first_error: DesignError | None = None
        self.found = Found()

    def run(
        self, advance: Callable[[int, int], object] = lambda *_: None, *, may_fork: bool = False
    ) -> Found:
        """`advance` hears how many candidates are done, and how many are planned so far.

        With `may_fork`, a second process rates every other block.
        """
        with workers(self._rate, may_fork) as rating:
            return self._run(rating, advance)

    def _run(self, rating: Workers[_Job, _Rated], advance: Callable[[int, int], object]) -> Found:
        planned, best = 0, math.inf
        for count, blocks in self.space.rounds():
            planned += count
            passed = [self._passed]
            for job, rate in rating.each(_Job(block, is_quick=True) for block in blocks):
                passed.append(self._screen(job.block, rate))
                advance(self.found.tried, planned)
            self._passed = _best_first(np.concatenate(passed))
            self._confirm(rating)
            before, best = (
                best,
                self._confirmed[0, _OBJECTIVE] if len(self._confirmed) else math.inf,
            )
            if best == before < math.inf:
                break  # these larger sizes brought nothing
        if not (len(self._confirmed) or self.found.nearest):
            raise self._first_error or self._why_impossible()
        self.found.best = [self._rated(row) for row in self._confirmed]
        points = np.concatenate(self._workable)
        points = points[points[:, 0] <= 3 * points[:, 0].min(initial=math.inf)]
        self.found.sample = points[:: len(points) // _SAMPLE + 1].tolist()
        return self.found

    def saving_by_warnings(self) -> float:
        """The share of the winner's area or cost that `found.only_warns` would save."""
        return max(0, 1 - self.found.only_warns[0] / float(self._confirmed[0, _OBJECTIVE]))

    def require_files_beside(self, winner: Path) -> None:
        """The winner names its files as the design does, from its own folder."""
        for name, content in self._files.read_so_far.items():
            there = winner.parent / name
            if not (there.is_file() and there.read_bytes() == content):
                raise RefusedError(
                    f"the winner would need {name}, which is missing or different beside {winner}",
                    "copy it there, or write the winner beside the design",
                )

    def traced(self, candidate: Candidate) -> Record:
        return calculate(self._read(self.space.settings(candidate)), with_remedies=False)

    def winner_text(self) -> str:
        found = self.found
        excluded = dict(found.excluded.most_common())
        geometry = self.space.settings(found.best[0])
        return search_file.winner(
            self._text, geometry, found.best, found.tried, excluded, found.sample
        )

    def _read(self, settings: Mapping[str, Any]) -> DesignFile:
        overrides = [f"{key}={value}" for key, value in settings.items()]
        return read_design(self._path, overrides, self._text.encode(), self._files)

    def _error(self, *problems: Problem) -> DesignError:
        return self._file.error(("main", problem) for problem in problems)

    def _why_impossible(self) -> DesignError:
        middle = self._blocks[len(self._blocks) // 2]
        try:
            self.traced(self.space.candidate(middle, math.prod(middle.shape) // 2))
        except DesignError as error:
            return error
        ((commonest, _),) = self.found.excluded.most_common(1)
        fix = self.space.hints.get(commonest, "widen the ranges")
        return self._error(Problem("every candidate is impossible", fix, "search"))

    def _rate(self, job: _Job) -> _Rated:
        block, is_quick = job
        if block.family not in self._designs:
            first = self.space.candidate(block, 0)
            self._designs[block.family] = self._read(self.space.settings(first))
        file = self._designs[block.family]
        options = Options(
            is_quick=is_quick, is_screening=is_quick and self.space.screens, is_ranking=True
        )
        calc = Calculation(None, self.space.inputs(block), options)
        try:
            with np.errstate(all="ignore"):
                rating = run_with_studies(file.variants["main"], calc)
                self.space.refuse_unfit(calc)
                if not is_quick:
                    work_own_steps(calc, file.variants["main"])
        except DesignError as error:
            raise self._error(*error.problems) from None
        assert rating
        return _Rated(_essentials(calc), rating.solved_for)

    def _screen(self, block: Block, rate: Callable[[], _Rated]) -> Any:
        count = math.prod(block.shape)
        self.found.tried += count
        try:
            calc, solved_for = rate()
        except DesignError as error:
            self._first_error = self._first_error or error
            self.found.excluded[IMPOSSIBLE + error.problems[0].key] += count
            return _NONE
        if solved_for:
            cause = f"{solved_for} is open, so there is no fixed task to find a geometry for"
            raise self._error(Problem(cause, "give the duty or an outlet temperature", "search"))
        self._require_same_duty(calc)
        self._blocks.append(block)

        def columns(mask: Any, *names: str) -> list[Any]:
            ours = (built_in(name, calc.values) for name in names)
            values = (calc[name].magnitude if name in calc else 0 for name in ours)
            return [np.broadcast_to(each, block.shape)[mask] for each in values]

        power = power_of(calc)
        fails = np.broadcast_to(calc.refused, block.shape)
        for outcome in calc.outcomes.values():
            fails = fails | outcome.missed if outcome.severity == "fail" else fails
        self._workable.append(np.column_stack(columns(~fails, "exchanger.area", power)))
        positions = np.flatnonzero(feasible := self._judge(calc, block))
        if not self.space.screens:
            self._note_warned(calc, ~fails & ~feasible)
        origin = [np.full(len(positions), len(self._blocks) - 1), positions]
        origin.append(self._series_of(block, positions))
        return np.column_stack([*columns(feasible, self._table.minimised, power), *origin])

    def _require_same_duty(self, calc: Calculation) -> None:
        """Otherwise the unit that does least would win."""
        duties, refused = np.broadcast_arrays(calc[DUTY].magnitude, calc.refused)
        if not (duties := duties[~refused]).size:
            return
        self._duty = self._duty or float(duties[0])
        if not np.allclose(duties, self._duty, rtol=1e-4, atol=0):
            cause = "the duty would change from one candidate to the next"
            fix = (
                "give the stream that sets the duty a mass or volume flow, not a velocity, "
                "and list no flows for it in [search]"
            )
            raise self._error(Problem(cause, fix, "search"))

    def _note_warned(self, calc: Calculation, is_warned: Any) -> None:
        objectives = np.where(
            is_warned, calc[built_in(self._table.minimised, calc.values)].magnitude, np.inf
        )
        if objectives.min() < self.found.only_warns[0]:
            names = [
                name
                for name, each in self._counted(calc)
                if np.broadcast_to(each.missed, objectives.shape).flat[objectives.argmin()]
            ]
            self.found.only_warns = (
                float(objectives.min()),
                list(dict.fromkeys(map(_at_means, names))),
            )

    def _counted(self, calc: Calculation) -> Iterator[tuple[str, Outcome]]:
        """The checks that exclude: failures first, then ranges, then advice."""
        allowed = self._table.allow
        for name, outcome in sorted(
            calc.outcomes.items(),
            key=lambda item: (item[1].severity != "fail", not item[0].startswith("range.")),
        ):
            # To allow a range is to allow it at the ends of the surface too.
            is_allowed = {name, _at_means(name)} & {*allowed} or (
                "advice" in allowed and not name.startswith("range.")
            )
            if np.any(outcome.missed) and (outcome.severity == "fail" or not is_allowed):
                yield name, outcome

    def _judge(self, calc: Calculation, block: Block) -> Any:
        """Which candidates are feasible. Notes what excluded the others."""
        found, left = self.found, np.ones(block.shape, dtype=bool)
        checks = dict(self._counted(calc))
        masks = {IMPOSSIBLE + key: mask for key, mask in calc.refusals.items()}
        for name, mask in (masks | {name: each.missed for name, each in checks.items()}).items():
            if count := int(np.count_nonzero(left & mask)):
                found.excluded[name] += count
                left &= ~mask
        if not len(self._confirmed):
            self._note_near_misses(checks, calc.refused, block)
        return left

    def _note_near_misses(self, checks: Mapping[str, Outcome], refused: Any, block: Block) -> None:
        misses = np.where(np.broadcast_to(refused, block.shape), np.inf, 0)
        for each in checks.values():
            misses += each.missed
        for name, each in checks.items():
            self.found.sole[name] += int(np.count_nonzero(each.missed & (misses == 1)))
        misses[misses == 0] = np.inf
        if misses.min() == math.inf or misses.min() > self._least_miss:
            return
        excess = np.zeros(block.shape)
        with np.errstate(all="ignore"):
            for each in checks.values():
                excess += np.where(
                    each.missed,
                    each.limits.excess(each.subject.magnitude) if each.subject else 0.5,
                    0,
                )
            distance = misses + np.nan_to_num(excess / (1 + excess), nan=0.99)
        if distance.min() < self._least_miss:
            self._least_miss = float(distance.min())
            self.found.nearest = self.space.candidate(block, int(distance.argmin()))

    def _confirm(self, rating: Workers[_Job, _Rated]) -> None:
        for size in itertools.chain((100, 400), itertools.repeat(2000)):
            self._passed = self._passed[~self._is_outdone(self._passed)]
            is_full = len(self._confirmed) == MOST_KEPT
            if not len(self._passed) or (
                is_full
                and self._passed[0, _OBJECTIVE] > self._confirmed[-1, _OBJECTIVE] * (1 + 1e-9)
            ):
                return
            batch, self._passed = self._passed[:size], self._passed[size:]
            sound = [self._confirmed]
            families = list(self._by_family(batch))
            rated = rating.each(_Job(block, is_quick=False) for _, block in families)
            for (rows, block), (_, rate) in zip(families, rated, strict=True):
                calc = rate().calc
                results = (np.broadcast_to(each, len(rows)) for each in _results(calc))
                sound.append(np.column_stack([rows, *results])[self._judge(calc, block)])
            ranked = _best_first(np.concatenate(sound))
            if self.space.extent:
                ranked = ranked[np.sort(np.unique(ranked[:, _SERIES], return_index=True)[1])]
            self._confirmed = ranked[:MOST_KEPT]

    def _by_family(self, batch: Any) -> Iterator[tuple[Any, Block]]:
        """Its rows with their candidates, in as few blocks as can be."""
        families: dict[Hashable, list[tuple[Any, Block]]] = {}
        for number in sorted(set(batch[:, _BLOCK])):
            rows = batch[batch[:, _BLOCK] == number]
            block = self._blocks[int(number)].at(rows[:, _POSITION].astype(int))
            families.setdefault(block.family, []).append((rows, block))
        for members in families.values():
            parts, blocks = zip(*members, strict=True)
            yield np.concatenate(parts), Block.joined(blocks)

    def _is_outdone(self, rows: Any) -> Any:
        """Whether a better candidate of the same series is confirmed."""
        outdone = np.zeros(len(rows), dtype=bool)
        for best in self._confirmed if self.space.extent else ():
            is_worse = rows[:, _OBJECTIVE] > best[_OBJECTIVE]
            outdone |= is_worse & (rows[:, _SERIES] == best[_SERIES])
        return outdone

    def _series_of(self, block: Block, positions: Any) -> Any:
        if not self.space.extent:
            return np.zeros(len(positions))
        sizes = block.at(positions).sizes
        others = [each for name, each in sizes.items() if name != self.space.extent]
        return np.array(
            [
                self._series.setdefault((block.family, *each), len(self._series))
                for each in zip(*others, strict=True)
            ]
        )

    def _rated(self, row: Any) -> Candidate:
        block = self._blocks[int(row[_BLOCK])].at([int(row[_POSITION])])
        results = {
            key: float(f"{each:.8g}")
            for key, each in zip(RESULTS, row[_RESULTS], strict=True)
            if not math.isnan(each)
        }
        if "fan_power" in results:
            results.pop("pumping_power", None)  # it would count the air a second time
        return self.space.candidate(block, 0).model_copy(update=results)


def _essentials(whole: Calculation) -> Calculation:
    """What a search reads of a calculation, which is little enough to pass between processes."""
    calc = Calculation()
    names = [DUTY, *RESULTS.values()]
    names += [built_in(name, whole.values) for name in names]
    calc.values = {name: whole.values[name] for name in names if name in whole.values}
    calc.outcomes, calc.refusals, calc.refused = whole.outcomes, whole.refusals, whole.refused
    return calc


def _results(calc: Calculation) -> Iterator[Any]:
    """Those that a candidate keeps, with NaN for one that the design does not have."""
    for name in RESULTS.values():
        yield calc[built_in(name, calc.values)].magnitude if name in calc else np.nan


def _at_means(check: str) -> str:
    return re.sub(r"\b(least|greatest)\.", "", check)


def _best_first(rows: Any) -> Any:
    """Equal areas differ by float noise, which must not outweigh the pumping power."""
    return rows[np.lexsort((rows[:, _POWER], np.round(np.log(rows[:, _OBJECTIVE]), 9)))]
