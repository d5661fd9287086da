"""`hxdoc search` against a plain loop over ht and fluids that rates the same geometries.

The loop does less: Kern's shell side, fixed properties, no wall iteration, nozzles or checks.
"""

import itertools
import math
import sys
import tempfile

from benchmarks.timing import HXDOC, side_by_side

TUBES = [(12, 1), (14, 1.5), (16, 1.5), (20, 2), (25, 2)]
SHELLS = [0.2 + 0.025 * n for n in range(10)]
PITCHES, LAYOUTS, PASSES = (1.25, 1.5), (30, 90), (1, 2)
CUTS = (0.2, 0.25, 0.3, 0.35, 0.4)
SPACINGS = (0.3, 0.4, 0.6, 0.8, 1.0)


def lengths(count: int) -> list[float]:
    return [1 + 4 * n / (count - 1) for n in range(count)]


def plain_loop(count: int) -> float:
    import fluids
    import ht

    best = math.inf
    axes = (TUBES, SHELLS, PITCHES, LAYOUTS, PASSES, CUTS, SPACINGS, lengths(count))
    for (outer, wall), shell, ratio, angle, passes, _, share, length in itertools.product(*axes):
        do, di, spacing = outer / 1000, (outer - 2 * wall) / 1000, share * shell
        pitch = ratio * do
        tubes = ht.Ntubes(shell - 0.013, do, pitch, passes, angle)
        velocity = 10 / 987.6 / (tubes / passes * math.pi * di**2 / 4)
        reynolds = fluids.Reynolds(velocity, di, 987.6, 5.377e-4)
        friction = fluids.friction_factor(reynolds, 4.5e-5 / di)
        inside = ht.turbulent_Gnielinski(max(reynolds, 2300), 3.504, friction) * 0.6417 / di
        tube_drop = passes * (friction * length / di + 1.1) * 987.6 * velocity**2 / 2
        equivalent = 4 * (pitch**2 - math.pi * do**2 / 4) / (math.pi * do)
        flux = 2.972 / (shell * spacing * (1 - 1 / ratio))
        outside = (
            0.36 * (flux * equivalent / 3.142e-4) ** 0.55 * 1.964 ** (1 / 3) * 0.6728 / equivalent
        )
        shell_drop = ht.dP_Kern(
            2.972, 965.4, 3.142e-4, shell, spacing, pitch, do, length // spacing
        )
        resistance = (
            do / di * (1 / inside + 9e-5) + do * math.log(do / di) / 100 + 9e-5 + 1 / outside
        )
        factor = ht.F_LMTD_Fakheri(110, 70, 45, 56.96) if passes > 1 else 1
        needed = 500e3 * resistance / factor / ht.LMTD(110, 70, 45, 56.96)
        area = tubes * math.pi * do * length
        if area > 1.05 * needed and max(tube_drop, shell_drop) < 1e4:
            best = min(best, area)
    return best


def search(count: int, folder: str) -> list[object]:
    grid = {
        "tube_size": [f"{outer}x{wall}" for outer, wall in TUBES],
        "shell_diameter": [f"{each:.3f} m" for each in SHELLS],
        "pitch": [f"{100 * each:g} %" for each in PITCHES],
        "layout": list(LAYOUTS),
        "passes": list(PASSES),
        "cut": list(CUTS),
        "spacing": [f"{100 * each:g} %" for each in SPACINGS],
        "length": [f"{each:.4f} m" for each in lengths(count)],
        "in_tubes": ["cold"],
        "baffle_type": ["segmental"],
        "allow": ["advice"],
    }
    settings = [f"search.{key}={each}" for key, each in grid.items()] + [
        "shell.method=bell-delaware"
    ]
    options = [word for each in settings for word in ("--set", each)]
    return [*HXDOC, "search", "designs/water-water-search.toml", "-o", f"{folder}/b.toml", *options]


if __name__ == "__main__" and sys.argv[1:]:
    plain_loop(int(sys.argv[1]))
elif __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for count in (10, 100):
            loop = [sys.executable, "-m", "benchmarks.search", count]
            names = (f"{who}, {10_000 * count} candidates" for who in ("search", "plain loop"))
            ours, theirs = side_by_side(
                dict(zip(names, (search(count, folder), loop), strict=True))
            ).values()
            print(f"  search is {theirs.seconds / ours.seconds:.2f} times as fast")
