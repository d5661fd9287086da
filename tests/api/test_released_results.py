"""The examples of release 0.1.0 keep every result's name, and all values but those corrected."""

import json

import pytest

from hxdoc.evaluation import calculate, read_design
from tests.support import released_files, values

# As docs/upgrading.md lists them.
CORRECTED = ("tubes.metal_temperature", "differential_", "segment.", "marching.")
CORRECTED += tuple(
    f"{stream}.inlet_nozzle.{name}" for stream in ("hot", "cold") for name in ("target", "needed")
)
# Returns cost more than they did. With the old loss stated, all else is as it was.
OLD_RETURNS = {
    "double-pipe": ("tubes.return_loss=0.4",),
    "multipass-oil-cooler": ("tubes.return_loss=1.1",),
    "steam-condenser": ("tubes.return_loss=1.1",),
    "finned-bank": ("tubes.return_loss=1.1",),
}
MOVED = {
    "multipass-oil-cooler": ("mass.heads", "mass.fittings", "mass.empty", "mass.full"),
    # The annulus has no such key.
    "double-pipe": ("shell_side.local_drop", "shell_side.pressure_drop", "pumping_power"),
    # The median over the other unit's flows, the slowest of which have a laminar part.
    "pump-circuit": ("section.2.other_viscosity", "section.2.viscosity_ratio"),
}
# Their integral was once taken in other steps, or their flow follows another unit's curve.
WITHIN = {"varying-coefficient": 1e-4, "pump-circuit": 1e-3}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for name, content in released_files().items():
        (folder / name).write_bytes(content)
    return folder


@pytest.mark.parametrize("name", [each[:-5] for each in released_files() if each.endswith(".json")])
def test_results_keep_their_names_and_values(folder, name):
    released = json.loads((folder / f"{name}.json").read_bytes())["variants"]
    variants = calculate(read_design(folder / f"{name}.toml", OLD_RETURNS.get(name, ()))).variants
    for old, new in zip(released, map(values, variants), strict=True):
        assert old["results"].keys() <= new.keys()
        for key, result in old["results"].items():
            if not key.startswith(CORRECTED + MOVED.get(name, ())):
                close = WITHIN.get(name, 1e-6)
                assert new[key] == pytest.approx(result["value"], rel=close, abs=1e-9), key
