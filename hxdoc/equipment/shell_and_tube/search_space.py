"""The shell-and-tube candidates of a search: which there are, and how each becomes a design."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from typing import Any, ClassVar, NamedTuple

import numpy as np

from hxdoc.calc import measures
from hxdoc.calc.value import Magnitude
from hxdoc.design.layers import LEFT_OUT
from hxdoc.design.quantities import Given, Share
from hxdoc.equipment.shell_and_tube.search_tables import Candidate
from hxdoc.equipment.shell_and_tube.tables import ShellAndTube
from hxdoc.errors import DesignError, Problem
from hxdoc.methods import bundle
from hxdoc.properties.standards import TUBES, shell_bores
from hxdoc.rating import search_space
from hxdoc.rating.search_space import MOST_CANDIDATES, Block, require_few_enough, written

_MOST_AT_ONCE = 64_000
_SHELLS_AT_ONCE = 6
_SIZES = {
    "DN": ("12x1", "16x1.5", "20x2", "25x2", "30x2", "38x2.5"),
    "NPS": ("1/2 in 18 BWG", "5/8 in 16 BWG", "3/4 in 16 BWG", "1 in 14 BWG", "1 1/4 in 14 BWG"),
}
_LENGTHS = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6)
# What fixed the size of the design before, and would contradict a candidate.
_REPLACED = {
    "exchanger": ("arrangement",),
    "tubes": ("size", "inner_diameter", "count", "velocity"),
    "shell": ("outer_diameter", "wall", "bundle_diameter", "tubesheet"),
    "baffles": ("count", "velocity", "cut", "disk_diameter", "opening_diameter"),
}
_SIZE_IT_INSTEAD = "leave out the length to have it found, and compare other sizes as variants"
_ANY_CANDIDATE = Candidate.model_construct(
    in_tubes="hot", baffles="segmental", layout=30, passes=2, outer_diameter=0.02, wall=0.002,
    pitch=0.025, shell=0.5, length=2, cut=0.25, spacing=0.2,
)  # fmt: skip


class Family(NamedTuple):
    """The choices that change which steps are worked. All others are arrays."""

    in_tubes: str
    baffles: str
    layout: int
    passes: int


def _inputs_of(baffles: str, sizes: Mapping[str, Magnitude]) -> dict[str, Magnitude]:
    inputs = {
        f"tubes.{name}": sizes[name] for name in ("outer_diameter", "wall", "pitch", "length")
    }
    inputs |= {"shell.inner_diameter": sizes["shell"], "baffles.spacing": sizes["spacing"]}
    if baffles == "segmental":
        return inputs | {"baffles.cut_fraction": sizes["cut"]}
    # The opening, and the ring round the disk, each have the area of that cut's window.
    angle = bundle.CUT_ANGLE.evaluate({"hc": sizes["cut"], "Ds": 1})
    share = bundle.GROSS_WINDOW_AREA.evaluate({"theta": angle, "Ds": 1}) / (math.pi / 4)
    shares = {"baffles.opening_diameter": share, "baffles.disk_diameter": 1 - share}
    return inputs | {
        name: np.round(np.sqrt(each) * sizes["shell"], 3) for name, each in shares.items()
    }


def _settings_of(candidate: Candidate) -> dict[str, Any]:
    settings: dict[str, Any] = {
        f"{table}.{name}": LEFT_OUT for table, names in _REPLACED.items() for name in names
    }
    for stream in ("hot", "cold"):
        settings[f"{stream}.side"] = "tubes" if stream == candidate.in_tubes else "shell"
    settings |= {
        "tubes.layout": f"{candidate.layout}°",
        "tubes.passes": candidate.passes,
        "baffles.type": candidate.baffles,
    }
    for name, size in _inputs_of(candidate.baffles, dict(candidate)).items():
        number, unit = (100 * size, "%") if name.endswith("_fraction") else (1000 * size, "mm")
        settings[name.removesuffix("_fraction")] = written(number, unit)
    return settings


class Space(search_space.Space):
    """Standard shells come in rounds of six, smallest first."""

    screens = True
    hints: ClassVar[Mapping[str, str]] = {
        "range.shell_side.nusselt.Pr": (
            'shell.method = "bell-delaware" also covers gases and hot water'
        ),
        "vapour_impingement": "a vapour in the shell needs shell.impingement_plate = true",
    }

    def __init__(self, design: ShellAndTube) -> None:
        table, standard = design.search, design.shell.standard
        _require_searchable(design)
        self._table = table
        self._tubes = table.tube_size or [TUBES[name] for name in _SIZES[standard]]
        angles = [round(math.degrees(each.magnitude)) for each in table.layout or []] or list(
            bundle.PITCHES
        )
        if not set(angles) <= set(bundle.PITCHES):
            raise DesignError(
                Problem("is not a tube layout", "use 30°, 45°, 60° or 90°", "search.layout")
            )
        if design.shell.letter == "F" or not design.baffles.has_window_tubes:
            types = ["segmental"]
        elif not design.shell.method:
            types = ["segmental", "disk-and-doughnut"]
        else:
            types = ["disk-and-doughnut" if design.shell.method == "slipcevic" else "segmental"]
        usual = [each for each in (1, 2, 4, 6, 8) if each in design.possible_passes]
        passes = [int(each) for each in table.passes or []] or usual
        choices = itertools.product(
            table.in_tubes or ("hot", "cold"), table.baffle_type or types, angles, passes
        )
        self.families = [Family(*each) for each in choices]
        if not (table.layout or table.passes):  # Slipcevic counts whole rings round a middle tube
            self.families = [
                each
                for each in self.families
                if each.baffles == "segmental" or (each.layout, each.passes) == (30, 1)
            ]
        self._pitches = table.pitch or _shares(1.25, 1.5)
        self._spacings = table.spacing or _shares(0.2, 0.3, 0.4, 0.6, 0.8, 1)
        self._lengths = np.round([each.magnitude for each in table.length or []] or _LENGTHS, 4)
        self._cuts = np.round(
            [each.magnitude for each in table.cut or _shares(0.2, 0.25, 0.3, 0.35)], 4
        )
        shells = [round(each.magnitude, 5) for each in table.shell_diameter or []] or shell_bores(
            standard
        )
        step = len(shells) if table.shell_diameter else _SHELLS_AT_ONCE
        self._rounds = [shells[start : start + step] for start in range(0, len(shells), step)]
        require_few_enough(self._count(shells), MOST_CANDIDATES)

    @classmethod
    def defaults(cls, data: Mapping[str, Any]) -> dict[tuple[str, ...], Any]:
        tubes = data.get("tubes", {})
        if isinstance(tubes, dict) and not tubes.keys() & {"material", "conductivity"}:
            return {("tubes", "material"): "carbon steel"}
        return {}

    @classmethod
    def first_settings(cls, data: Mapping[str, Any]) -> dict[str, Any]:
        shell = data.get("shell", {})
        _refuse_kettle(shell)
        if isinstance(shell, dict) and str(shell.get("method")).lower() == "slipcevic":
            return _settings_of(_ANY_CANDIDATE.model_copy(update={"baffles": "disk-and-doughnut"}))
        return _settings_of(_ANY_CANDIDATE)

    def rounds(self) -> Iterator[tuple[int, Iterable[Block]]]:
        for shells in self._rounds:
            yield self._count(shells), self._blocks(shells)

    def candidate(self, block: Block, position: int) -> Candidate:
        return Candidate(**block.family._asdict(), **block.sizes_at(position))

    def inputs(self, block: Block) -> dict[str, Magnitude]:
        return _inputs_of(block.family.baffles, block.sizes)

    def settings(self, candidate: Candidate) -> dict[str, Any]:
        return _settings_of(candidate)

    def _count(self, shells: Sequence[float]) -> int:
        axes: tuple[Sized, ...] = (
            self.families,
            self._tubes,
            self._pitches,
            shells,
            self._lengths,
            self._cuts,
            self._spacings,
        )
        return math.prod(map(len, axes))

    def _blocks(self, shells: Sequence[float]) -> Iterator[Block]:
        axes = [
            np.arange(len(each))
            for each in (
                self._tubes,
                self._pitches,
                shells,
                self._cuts,
                self._spacings,
                self._lengths,
            )
        ]
        pieces = []
        for position, axis in enumerate(axes):
            behind_each = math.prod(map(len, axes[position + 1 :]))
            pieces.append(math.ceil(len(axis) / max(1, _MOST_AT_ONCE // behind_each)))
        cut_up = [np.array_split(axis, count) for axis, count in zip(axes, pieces, strict=True)]
        for family, parts in itertools.product(self.families, itertools.product(*cut_up)):
            tube, pitch, shell, cut, spacing, length = np.ix_(*parts)
            outer, wall = (np.array(column)[tube] for column in zip(*self._tubes, strict=True))
            bores = np.array(shells)[shell]
            sizes = {
                "outer_diameter": outer,
                "wall": wall,
                "shell": bores,
                "cut": self._cuts[cut],
                "length": self._lengths[length],
            }
            sizes["pitch"] = _lengths(self._pitches, pitch, outer, decimals=6)
            sizes["spacing"] = _lengths(self._spacings, spacing, bores, decimals=3)
            yield Block(family, sizes)


def _refuse_kettle(shell: object) -> None:
    """From `[shell]` as typed, since a kettle would first refuse a candidate's baffles."""
    letters = str(shell.get("tema_type", "")) if isinstance(shell, dict) else ""
    if re.fullmatch(r"K|[A-Z]K[A-Z]", re.sub(r"[\s-]", "", letters).upper()):
        cause = "the search does not cover kettles"
        raise DesignError(Problem(cause, _SIZE_IT_INSTEAD, "shell.tema_type"))


def _require_searchable(design: ShellAndTube) -> None:
    for name, what, is_so in (
        ("fins", "low-finned tubes", design.fins),
        ("shell.tema_type", "X shells", design.shell.letter == "X"),
        ("baffles.type", "double-segmental baffles", design.plates == "double-segmental"),
    ):
        if is_so:
            raise DesignError(Problem(f"the search does not cover {what}", _SIZE_IT_INSTEAD, name))


def _shares(*shares: float) -> list[Given]:
    return [Share(each, measures.FRACTION, "") for each in shares]


def _lengths(options: Sequence[Given], index: Any, whole: Magnitude, *, decimals: int) -> Magnitude:
    numbers = np.array([each.magnitude for each in options])[index]
    is_share = np.array([isinstance(each, Share) for each in options])[index]
    return np.where(is_share, np.round(numbers * whole, decimals), np.round(numbers, 6))
