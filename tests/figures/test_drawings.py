import io
import itertools
import math

import ezdxf
import numpy as np
import pdfplumber
import pytest
from scipy.spatial import KDTree
from typer.testing import CliRunner

from hxdoc.calc.catalog import load_catalog
from hxdoc.cli.main import app
from hxdoc.figures.drawings.arrangement import Arrangement
from hxdoc.figures.drawings.dxf import as_dxf
from hxdoc.figures.drawings.paper import box_of
from hxdoc.figures.drawings.shapes import Label
from hxdoc.figures.drawings.sheets import FRAME, full_scale_drawings, sheets_of
from hxdoc.figures.drawings.svg import as_svg
from hxdoc.figures.drawings.unit import Unit
from hxdoc.report import outputs
from hxdoc.report.typeset import typeset_sheets
from tests.support import ROOT, THESIS, shipped, values, written

CATALOG = load_catalog("en", "shell-and-tube")
COOLER = ROOT / "designs" / "multipass-oil-cooler.toml"
PLAIN = """
kind = "shell-and-tube"
hot = { fluid = "water", side = "shell", pressure = "50 bar", inlet = "90 °C", outlet = "80 °C" }
cold = { fluid = "water", pressure = "50 bar", inlet = "20 °C", outlet = "30 °C" }
tubes = { size = "20x2", material = "steel" }
"""


def unit_of(count, length, baffles, passes=1, *more):
    sizes = f"tubes.count={count}", f"tubes.length={length} m", f"baffles.count={baffles}"
    return (*sizes, f"tubes.passes={passes}", f"exchanger.duty={6 * count / passes} kW", *more)


UNITS = {
    "7 tubes": unit_of(7, 1, 9),
    "127 tubes": unit_of(127, 2, 8),
    "934 tubes": unit_of(934, 4, 7),
    "5000 tubes": unit_of(5000, 6, 5),
    "stubby": unit_of(934, 0.5, 1),
    "very slender": unit_of(7, 18, 300),
    "2 passes, floating": unit_of(200, 5, 20, 2, "shell.type=floating-head", "tubes.layout=90"),
    "4 passes, U": unit_of(400, 3, 10, 4, "shell.type=u-tube", "tubes.layout=45"),
    "6 passes": unit_of(600, 9, 21, 6, "tubes.layout=60", "exchanger.shells=2"),
    "8 passes": unit_of(2000, 2, 3, 8, "document.title=" + "Long title " * 30),
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return written(tmp_path_factory.mktemp("drawings"), PLAIN)


def read_back(drawing):
    return ezdxf.read(io.StringIO(as_dxf(drawing).decode()))


def overlap(first, second):
    return all(first[n] < second[n + 2] and second[n] < first[n + 2] for n in (0, 1))


@pytest.mark.parametrize("name", [*UNITS, "thesis"])
def test_no_labels_overlap_and_nothing_leaves_the_frame(plain, name):
    record = shipped(plain, *UNITS[name]) if name in UNITS else shipped(THESIS)
    for sheet in sheets_of(record, CATALOG):
        for left, bottom, right, top in map(box_of, sheet.marks):
            assert FRAME[0] <= left <= right <= FRAME[2], sheet.title
            assert FRAME[1] <= bottom <= top <= FRAME[3], sheet.title
        labels = [mark for mark in sheet.marks if isinstance(mark, Label)]
        for first, second in itertools.combinations(labels, 2):
            assert not overlap(box_of(first), box_of(second)), (first, second)


def test_the_measured_widths_are_those_on_the_page():
    sheet = sheets_of(shipped(THESIS), CATALOG)[0]
    status = next(m for m in sheet.marks if isinstance(m, Label) and "fabrication" in m.text)
    with pdfplumber.open(io.BytesIO(typeset_sheets([as_svg(sheet, "a")]))) as pdf:
        (found,) = pdf.pages[0].search(status.text)
    left, _, right, _ = box_of(status)
    assert [found[edge] * 25.4 / 72 for edge in ("x0", "x1")] == pytest.approx(
        [left, right], abs=0.5
    )


@pytest.mark.parametrize(("name", "is_broken"), [("very slender", True), ("stubby", False)])
def test_only_a_long_unit_is_drawn_with_a_break(plain, name, is_broken):
    unit = Unit(shipped(plain, *UNITS[name]).variants[0], CATALOG)
    assert bool(Arrangement(unit, may_break=True).axis.left_out) == is_broken


def test_the_thesis_tubesheet_has_its_127_holes_at_19_mm():
    drawings = {
        each.name: each for each in full_scale_drawings(shipped(THESIS).variants[0], CATALOG)
    }
    document = read_back(drawings["tubesheet"])
    circles = document.modelspace().query('CIRCLE[layer=="TUBES"]')
    centres = np.array([circle.dxf.center.vec2 for circle in circles])
    assert (len(centres), document.units) == (127, ezdxf.units.MM)
    assert KDTree(centres).query(centres, k=2)[0][:, 1] == pytest.approx(19, abs=1e-3)
    assert [circle.dxf.radius for circle in circles] == pytest.approx([6.35] * 127)


@pytest.mark.parametrize(("path", "position"), [(THESIS, 0), (THESIS, 1), (COOLER, 0)])
def test_every_dimension_reads_what_it_measures_and_what_the_record_holds(path, position):
    variant = shipped(path).variants[position]
    recorded = [1000 * r.value for r in variant.results.values() if r.unit == "m"]
    for drawing in full_scale_drawings(variant, CATALOG):
        document = read_back(drawing)
        auditor = document.audit()
        assert not auditor.errors + auditor.fixes
        dimensions = document.modelspace().query("DIMENSION")
        assert dimensions
        for each in dimensions:
            number = float(each.dxf.text.strip("Ø°"))
            if each.dxf.text.endswith("°"):
                angle = math.degrees(values(variant)["baffles.cut_angle"])
                assert number == pytest.approx(angle, abs=0.051)
            else:
                assert number == pytest.approx(each.get_measurement(), abs=0.051)
                assert min(abs(number - value) for value in recorded) < 0.051


def test_the_masses_are_those_of_the_parts_drawn():
    variant = shipped(THESIS).variants[0]
    found = values(variant)
    rim, edge = 0.2529 / 2, 0.2554 / 2 - 0.0864
    x, y = np.meshgrid(*[np.linspace(-rim, rim, 1200)] * 2)
    points = np.column_stack([x.ravel(), y.ravel()])
    is_solid = (np.hypot(x, y).ravel() < rim) & (y.ravel() < edge)
    is_solid &= KDTree(variant.construction.centres).query(points)[0] > 0.00635
    area = is_solid.mean() * (2 * rim) ** 2
    assert found["mass.baffles"] == pytest.approx(8 * area * 0.0016 * 7800, rel=0.03)
    # A pipe of 273 × 8.8 mm is listed at 57.3 kg/m, with steel at 7850 kg/m³.
    assert found["mass.shell"] == pytest.approx(1.25 * 57.3 * 7800 / 7850, rel=2e-3)


def test_the_options_write_their_files_under_safe_names(tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "start_pdf", lambda *_, **__: lambda: b"left out, to save time")
    design = written(tmp_path, PLAIN + '[variants."../a b"]\n[variants."/A b"]', "unit.toml")
    sets = [part for each in UNITS["7 tubes"] for part in ("--set", each)]
    arguments = ["build", str(design), "-o", str(tmp_path / "out"), "--dxf", "--datasheet", *sets]
    assert CliRunner().invoke(app, arguments, catch_exceptions=False).exit_code in (0, 1)
    drawings = ("arrangement", "tubesheet", "pitch", "baffle")
    expected = {f"unit-{name}-{each}.dxf" for name in ("_a_b", "_A_b_2") for each in drawings}
    assert {path.name for path in (tmp_path / "out").glob("*.dxf")} == expected
    with pdfplumber.open(tmp_path / "out" / "unit-datasheet.pdf") as pdf:
        first, _ = (page.extract_text() for page in pdf.pages)
    assert all(words in first for words in ("BEM", "by vendor", "42 kW", "ρv² at the inlet"))
