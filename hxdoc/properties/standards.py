"""Standard tubes, pipes and shells, in metres."""

import tomllib
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hxdoc.calc.value import Magnitude

_INCH = 0.0254


def read_data(name: str) -> dict[str, Any]:
    """The TOML file of this name in the folder `data`."""
    path = Path(__file__).with_name("data") / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


class Pipe(NamedTuple):
    name: str
    nominal: float
    outer_diameter: float
    wall: float

    @property
    def bore(self) -> float:
        return round(self.outer_diameter - 2 * self.wall, 7)


def spelled(number: float) -> str:
    """A size with its fraction, such as "1 1/2"."""
    whole, part = divmod(Fraction(number), 1)
    return " ".join(str(each) for each in (whole, part) if each)


_SIZES = read_data("sizes")
GAUGES = {int(gauge): round(inches * _INCH, 7) for gauge, inches in _SIZES["gauges"].items()}
PIPES = {
    series: [Pipe(f"{series} {spelled(n)}", n, do / 1000, s / 1000) for n, do, s in rows]
    for series, rows in _SIZES["pipes"].items()
}
# Outside diameter and wall, by name.
TUBES = {f"{do}x{s}": (do / 1000, s / 1000) for do, s in _SIZES["metric_tubes"]} | {
    f"{size} in {gauge} BWG": (round(sum(map(Fraction, size.split())) * _INCH, 7), GAUGES[gauge])
    for size, gauge in _SIZES["inch_tubes"]
}


def shell_bores(series: str) -> list[float]:
    """Those of the pipes of this series that serve as shells, and then of rolled shells."""
    pipes = [pipe.bore for pipe in PIPES[series] if 0.1 <= pipe.outer_diameter < 0.62]
    return pipes + [bore / 1000 for bore in _SIZES["rolled_shells"]]


def next_size(sizes: list[float], needed: Magnitude) -> Magnitude:
    """The position of the first size that reaches `needed`, or else of the last."""
    return np.minimum(np.searchsorted(sizes, needed * (1 - 1e-12)), len(sizes) - 1)


def pipe_with_bore(bore: float) -> Pipe | None:
    """The standard pipe that has just this bore, if there is one."""
    pipes = (pipe for series in PIPES.values() for pipe in series)
    return next((pipe for pipe in pipes if abs(pipe.bore - bore) < 1e-7), None)


def longest_span(outer_diameter: Magnitude, *, is_soft: bool) -> Magnitude:
    """TEMA's longest unsupported length of a tube, of steel or of a soft metal."""
    inches, steel, soft = np.array(_SIZES["spans"]).T
    return np.interp(outer_diameter / _INCH, inches, soft if is_soft else steel) / 1000
