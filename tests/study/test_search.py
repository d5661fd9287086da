import itertools
import tomllib

import numpy as np
import pytest

from hxdoc.errors import DesignError
from hxdoc.evaluation import read_design, run_untraced
from hxdoc.study.search import Search
from tests.support import (
    ROOT,
    SMALL,
    SOUND,
    assert_sound,
    hxdoc,
    shipped,
    statuses,
    values,
    written,
)

EXAMPLE = ROOT / "designs" / "water-water-search.toml"
TEXT = EXAMPLE.read_text(encoding="utf-8")
GRID = {
    "tube_size": ["12x1", "16x1.5"],
    "pitch": ["125 %"],
    "layout": [30],
    "passes": [1, 2],
    "shell_diameter": ["DN 200", "DN 250"],
    "baffle_type": ["segmental"],
    "cut": ["25 %"],
    "spacing": ["120 mm"],
    "length": ["2 m", "3 m"],
    "in_tubes": ["cold"],
    "allow": ["advice"],
}
ON_GRID = [*(f"search.{key}={each}" for key, each in GRID.items()), "shell.method=bell-delaware"]


def test_from_the_duty_alone_it_beats_the_worked_design(tmp_path):
    duty = written(tmp_path, TEXT.partition("# A first guess")[0].replace('side = "shell"', ""))
    result = hxdoc("search", duty, "--set", "search.passes=1", "--set", "search.layout=30")
    assert result.exit_code == 0, result.output
    best = tmp_path / "design-best.toml"
    (variant,) = (record := shipped(best)).variants
    assert record.verdict == "pass"
    assert values(variant)["exchanger.area"] < values(shipped(SOUND).variants[0])["exchanger.area"]
    outcome = tomllib.loads(best.read_text(encoding="utf-8"))["search"]["outcome"]
    assert outcome["best"][0]["pumping_power"] == pytest.approx(
        values(variant)["pumping_power"], rel=1e-7
    )
    assert [each.title for each in record.chapters if not each.place][-1] == "The search"
    assert_sound(record)
    assert statuses(shipped(best, "tubes.length=3.1 m").variants[0])["search_current"] == "warn"
    assert "would overwrite" in hxdoc("search", duty).stderr


@pytest.mark.parametrize(
    ("objective", "name"), [("area", "exchanger.area"), ("cost", "annual_cost")]
)
def test_it_ranks_a_small_grid_as_tracing_every_candidate_does(objective, name):
    traced = []
    keys = ("tube_size", "passes", "shell_diameter", "length")
    for size, passes, shell, length in itertools.product(*(GRID[key] for key in keys)):
        settings = [f"tubes.size={size}", f"tubes.passes={passes}", f"tubes.length={length}"]
        settings += [
            f"shell.inner_diameter={shell}",
            "tubes.velocity=?",
            "shell.method=bell-delaware",
        ]
        try:
            (variant,) = shipped(EXAMPLE, *settings).variants
        except DesignError:
            continue
        if variant.verdict != "fail" and all(
            c.status == "pass"
            for c in variant.checks
            if c.step and not c.step.startswith("economic")
        ):
            traced.append(values(variant)[name])
    found = Search(EXAMPLE, [*ON_GRID, f"search.objective={objective}"]).run()
    assert 1 < len(traced) == found.tried - found.excluded.total() < 16
    ours = [each.area if objective == "area" else each.annual_cost for each in found.best]
    assert ours == pytest.approx(sorted(traced)[:10], rel=1e-7)


def test_the_winner_keeps_every_comment_in_its_place(tmp_path):
    study = Search(SOUND, [*ON_GRID, "hot.min_velocity=?"], "segmental")
    study.run()
    text = study.winner_text()
    for line in SOUND.read_text(encoding="utf-8").splitlines():
        assert line.partition("# ")[2] in text
    assert "# Each variant is merged over the tables above.\n# [variants" in text
    again = Search(written(tmp_path, text))
    assert again.run().best == study.found.best
    assert shipped(written(tmp_path, again.winner_text(), "again.toml")).verdict != "fail"


def test_with_nothing_feasible_it_names_the_limit_and_the_nearest_miss(tmp_path):
    options = [
        word for each in (*ON_GRID, "cold.allowed_pressure_drop=1 kPa") for word in ("--set", each)
    ]
    result = hxdoc("search", EXAMPLE, "-o", tmp_path / "best.toml", *options)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "alone exclude candidates:\n  tube_side.pressure_drop" in result.stdout
    assert "at most 1 kPa" in result.stdout.partition("nearest miss")[2]


def test_ctrl_c_writes_nothing(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Search, "_screen", interrupt)
    result = hxdoc("search", EXAMPLE, "-o", tmp_path / "best.toml")
    assert (result.exit_code, list(tmp_path.iterdir())) == (130, [])


@pytest.mark.parametrize(
    ("path", "setting", "expected"),
    [
        (SMALL, "document.title=x", "only a shell-and-tube"),
        (EXAMPLE, "search.spacing={from='1 m', to='2 m'}", "from, to and steps"),
        (EXAMPLE, "search.tube_size=20x20", "not a tube size"),
        (EXAMPLE, "search.length={from='1 m', to='2 m', steps=500}", "the limit is"),
        (EXAMPLE, "hot.fluid=watr", "did you mean Water"),
    ],
)
def test_mistakes(path, setting, expected, tmp_path):
    grid = [word for each in ON_GRID * ("fluid" in setting) for word in ("--set", each)]
    result = hxdoc("search", path, "-o", tmp_path / "best.toml", "--set", setting, *grid)
    assert result.exit_code == 2
    assert expected in result.stderr


def test_many_states_at_once_give_what_each_gives_alone():
    design = read_design(SOUND).variants["segmental"]
    flows = np.linspace(6, 14, 400)
    many = run_untraced(design, {"cold.mass_flow": flows})["area_margin"].magnitude
    few = run_untraced(design, {"cold.mass_flow": flows[::57]})["area_margin"].magnitude
    assert many[::57] == pytest.approx(few, abs=1e-7)


def test_a_winner_is_not_written_away_from_the_files_that_it_needs(tmp_path):
    written(tmp_path, "T (°C);density (kg/m3)\n0;1000\n150;920\n", "table.csv")
    own = (
        '{file="table.csv", specific_heat="4.2 kJ/kgK", viscosity="1 cP", conductivity="0.6 W/mK"}'
    )
    target = tmp_path / "elsewhere" / "best.toml"
    result = hxdoc(
        "search", written(tmp_path, TEXT), "--set", f"cold.properties={own}", "-o", target
    )
    assert (result.exit_code, target.exists()) == (2, False)
    assert "would need table.csv" in result.output
