"""Every TEMA head and shell, and what else a data sheet may contain, as it is drawn and stated."""

import itertools
import math

import numpy as np
import pytest

from hxdoc.calc.catalog import load_catalog
from hxdoc.figures.drawings.arrangement import Arrangement, parts_of
from hxdoc.figures.drawings.paper import box_of
from hxdoc.figures.drawings.shapes import Circles, Dimension, Label, Path
from hxdoc.figures.drawings.sheets import FRAME, full_scale_drawings, sheets_of
from hxdoc.figures.drawings.unit import Unit
from tests.figures.support import data_sheet
from tests.support import assert_sound, shipped, values, written

CATALOG = load_catalog("en", "shell-and-tube")
DESIGN = """
kind = "shell-and-tube"
exchanger = { duty = "700 kW" }
baffles = { count = 6 }

[hot]
fluid = "water"
side = "shell"
pressure = "5 bar"
inlet = "90 °C"
outlet = "80 °C"
film_coefficient = "3000 W/(m²·K)"

[cold]
fluid = "water"
pressure = "5 bar"
inlet = "20 °C"
outlet = "30 °C"

[tubes]
outer_diameter = "19.05 mm"
wall = "1.651 mm"
material = "steel"
count = 240
length = "2.4 m"
passes = 2
"""
DOUBLE = ("baffles.type=double-segmental", "shell.pressure_drop=10 kPa")
FINS = (
    "fins.root_diameter=15.88 mm",
    "fins.thickness=0.305 mm",
    "fins.pitch=1.337 mm",
    "fins.area_per_length=0.153 m^2/m",
)
UNITS = {
    "AES": ("tubes.passes=4", *FINS),
    "CFU": DOUBLE,
    "DEU": ("baffles.tubes_in_window=false",),
    "NEN": ("tubes.passes=3", "baffles.inlet_spacing=500 mm"),
    "BEP": ("tubes.passes=1", *DOUBLE),
    "BET": ("tubes.passes=1",),
    "AFW": (),
    "BJM": ("tubes.length=7 m", "baffles.count=28", "baffles.inlet_spacing=280 mm"),
    "AXL": ("tubes.passes=4",),
}


@pytest.fixture(scope="module")
def record_of(tmp_path_factory):
    path = written(tmp_path_factory.mktemp("types"), DESIGN)
    return lambda letters: shipped(path, f"shell.tema_type={letters}", *UNITS[letters])


@pytest.fixture(scope="module")
def unit_of(record_of):
    return lambda letters: Unit(record_of(letters).variants[0], CATALOG)


@pytest.mark.parametrize("letters", UNITS)
def test_the_sheets_name_the_type_and_keep_their_labels_apart(record_of, letters):
    assert f" {letters} |" in data_sheet(record_of(letters))
    for sheet in sheets_of(record_of(letters), CATALOG):
        for left, bottom, right, top in map(box_of, sheet.marks):
            assert FRAME[0] <= left <= right <= FRAME[2], sheet.title
            assert FRAME[1] <= bottom <= top <= FRAME[3], sheet.title
        labels = {box_of(mark): mark.text for mark in sheet.marks if isinstance(mark, Label)}
        assert f"TEMA {letters}" in labels.values()
        for one, other in itertools.combinations(labels, 2):
            overlap = all(one[n] < other[n + 2] and other[n] < one[n + 2] for n in (0, 1))
            assert not overlap, (labels[one], labels[other])


@pytest.mark.parametrize("letters", UNITS)
def test_every_dimension_reads_what_it_measures(record_of, letters):
    for drawing in full_scale_drawings(record_of(letters).variants[0], CATALOG):
        for each in (shape for shape in drawing.shapes if isinstance(shape, Dimension)):
            measured = abs(each.first[each.axis] - each.second[each.axis])
            assert float(each.text.strip("Ø")) == pytest.approx(measured, abs=0.051), drawing.name


@pytest.mark.parametrize("letters", ["AES", "CFU", "DEU", "NEN", "AFW", "AXL"])
def test_the_overall_length_is_that_of_the_heads_drawn(unit_of, letters):
    unit = unit_of(letters)
    shapes = Arrangement(unit, may_break=False).draw().shapes
    cut = (s for s in shapes if isinstance(s, Path) and s.fill and s.layer == "OUTLINE")
    places = [x for shape in cut for x, _ in shape.points]
    assert max(places) - min(places) == pytest.approx(unit["overall_length"])


@pytest.mark.parametrize(
    ("letters", "expected"),
    [
        ("AES", "front head below, front head top, front top, rear below"),
        ("AFW", "front head below, front head top, front top, front below"),
        ("NEN", "front head below, rear head top, rear top, front below"),
        ("BET", "front head top, rear head axis, rear top, front below"),
        ("BJM", "front head below, front head top, middle top, front below, rear below"),
        ("AXL", "front head below, front head top, middle top, middle below"),
    ],
)
def test_the_nozzles_stand_where_the_type_has_them(unit_of, letters, expected):
    unit = unit_of(letters)
    borders = unit["tubes.length"] * np.array([0, 0.3, 0.7, 1])
    names = ("front head", "front", "middle", "rear", "rear head")
    places = (
        f"{names[np.searchsorted(borders, each.x)]} {('axis', 'top', 'below')[each.side]}"
        for each in Arrangement(unit, may_break=False).nozzles
    )
    assert ", ".join(places) == expected


@pytest.mark.parametrize(("letters", "front", "rear"), [("NEN", [0], [1]), ("AXL", [0, 2], [1])])
def test_stacked_passes_turn_in_the_two_heads_by_turns(unit_of, letters, front, rear):
    unit = unit_of(letters)
    levels = sorted(level for _, level in unit.lanes)
    assert unit.partitions(-1) == [levels[n] for n in front]
    assert unit.partitions(1) == [levels[n] for n in rear]


def test_a_stated_end_spacing_is_at_the_inlet_and_on_the_sheet(record_of, unit_of):
    arrangement = Arrangement(unit_of("NEN"), may_break=False)
    assert arrangement.inner_end - arrangement.runs[0][0] == pytest.approx(500)
    assert "Spacing, inlet / outlet | 500 / 300.5 mm" in data_sheet(record_of("NEN"))


def test_a_long_j_shell_keeps_its_middle(record_of, unit_of):
    arrangement = Arrangement(unit_of("BJM"), may_break=True)
    assert len(arrangement.axis.left_out) == 2
    assert arrangement.axis.shows(arrangement.runs[0][0], arrangement.runs[1][0])
    assert "Outlet nozzle | 2 × " in data_sheet(record_of("BJM"))


def test_the_long_baffle_passes_between_the_tubes_and_the_rods(unit_of):
    unit = unit_of("AFW")
    half = unit["long_baffle.thickness"] / 2
    assert np.abs(unit.centres[:, 1]).min() > half + unit["tubes.outer_diameter"] / 2
    assert min(abs(y) for _, y in unit.tie_rods) > half + unit["tie_rods.diameter"] / 2


def test_with_no_tubes_in_the_window_every_hole_is_whole(record_of):
    baffle = full_scale_drawings(record_of("DEU").variants[0], CATALOG)[-1]
    holes = next(s for s in baffle.shapes if isinstance(s, Circles) and s.layer == "TUBES")
    assert len(holes.centres) == 240
    assert "no tubes in the window" in data_sheet(record_of("DEU"))


def test_a_finned_tube_is_stated_by_its_wall_under_the_fins(record_of):
    text = data_sheet(record_of("AES"))
    for words in ("19.05 × 1.651 × 2400 mm", "1.585 × 0.305 mm", "(747.9/m)", "15.88 mm"):
        assert words in text
    found = values(record_of("AES").variants[0])
    wall = math.pi / 4 * (0.01588**2 - (0.01588 - 2 * 0.001651) ** 2)
    fins = math.pi / 4 * (0.01905**2 - 0.01588**2) * 0.305 / 1.337
    metal = 240 * 2.4 * (wall + fins) * found["tubes.density"]
    assert found["mass.tubes"] == pytest.approx(metal, rel=1e-6)


@pytest.mark.parametrize("letters", ["AES", "DEU", "AFW", "BJM", "AXL"])
def test_the_parts_listed_add_up(record_of, unit_of, letters):
    assert_sound(record_of(letters))
    found = values(record_of(letters).variants[0])
    listed = sum(found[f"mass.{part}"] for part in parts_of(unit_of(letters)))
    assert found["mass.empty"] == pytest.approx(listed)


def test_the_heads_weigh_what_their_section_encloses(unit_of):
    """By Pappus's rule, from the cut parts and the flanges of the upper half."""
    unit = unit_of("AXL")
    arrangement = Arrangement(unit, may_break=False)
    arrangement.front.draw(arrangement.drawing, 0, [])
    volume = 0
    for shape in arrangement.drawing.shapes:
        (left, bottom), (right, top) = np.min(shape.points, 0), np.max(shape.points, 0)
        is_partition = shape.layer == "OUTLINE" and top < unit["shell.inner_diameter"] / 2
        if shape.is_closed and top > 0 and not is_partition and right < 0:
            volume += math.pi * (top**2 - max(bottom, 0) ** 2) * (right - left)
    cylinder = unit["heads.front_length"] + unit["heads.rear_length"]
    walls = (
        math.pi
        * cylinder
        * unit["shell.wall"]
        * (unit["shell.inner_diameter"] + unit["shell.wall"])
    )
    mass = (2 * volume + walls) * 1e-9 * unit.number("shell.density")
    assert unit.number("mass.heads") == pytest.approx(mass, rel=0.01)
