"""Variants that differ in kind."""

import csv

import jsonschema
import pytest

from hxdoc.archive import arithmetic, printed
from hxdoc.calc import prose
from hxdoc.calc.catalog import languages, load_catalog
from hxdoc.design import source
from hxdoc.design.annotations import table_of
from hxdoc.design.describing import json_schema
from hxdoc.equipment.kinds import SCHEMAS
from hxdoc.errors import DesignError
from hxdoc.evaluation import calculate, read_design
from hxdoc.report.document import Report
from hxdoc.report.parts import Table
from hxdoc.review.changes import compare
from hxdoc.review.statements import unconfirmed
from hxdoc.review.stored import NotAReportError, parse_record
from tests.support import ROOT, SOUND, hxdoc, shipped

MIXED = ROOT / "designs" / "plate-or-tubes.toml"
TEXT = MIXED.read_text(encoding="utf-8")
TWO_STREAMS = [kind for kind, schema in SCHEMAS.items() if "hot" in schema.model_fields]


def read(text, *overrides):
    return read_design(MIXED, overrides, text.encode())


def parts(report, anchor):
    return next(chapter.parts for chapter in report.chapters if chapter.anchor == anchor)


def cells(table):
    return [[prose.plain(cell.prose) for cell in row.cells] for row in table.rows]


def test_the_tubular_variant_has_the_results_of_its_own_file():
    record = shipped(MIXED)
    assert [record.kind, *(v.kind for v in record.variants)] == ["mixed", "plate", "shell-and-tube"]
    ours, alone = record.variants[1].results, shipped(SOUND).variants[0].results
    for name in ("exchanger.overall_coefficient", "area_margin", "shell_side.total_pressure_drop"):
        assert ours[name].value == pytest.approx(alone[name].value, rel=1e-9)
    assert [each.title for each in record.chapters if not (each.variant or each.place)] == [
        "Heat balance and properties"
    ]
    assert '"comparison"' not in shipped(SOUND).to_json()


def test_the_report_pairs_each_stream_and_tells_the_kinds_apart():
    record = shipped(MIXED)
    plate, tubes = (variant.results for variant in record.variants)
    report = Report(record)
    _, table, bases, _ = parts(report, "comparison")
    rows = {row[0]: row[3:] for row in cells(table)}
    for stream, side in (("hot", "shell"), ("cold", "tube")):
        assert rows[f"Pressure drop on the {stream} side, with nozzles or ports"] == [
            plate[f"{stream}_side.total_pressure_drop"].shown,
            tubes[f"{side}_side.total_pressure_drop"].shown,
        ]
    assert rows["Number of tubes"] == ["–", "127"]
    assert "developed surface of the plates" in bases.prose
    assert "hot stream in the shell" in bases.prose
    symbols = next(each for each in parts(report, "nomenclature") if isinstance(each, Table))
    meanings = {row[1] for row in cells(symbols)}
    assert {"Pressing depth (gasketed)", "Longitudinal pitch ratio (tubular)"} <= meanings
    martin = next(x.prose for x in parts(report, "assumptions")[1].items if "Martin" in x.prose)
    assert martin.startswith("For “gasketed”: ")
    assert {each.kind for each in report.figures} == {"plate", "shell-and-tube"}
    assert all("tubular" in sheet.title for sheet in report.sheets)


def test_money_decides_between_kinds_and_area_never_does():
    record = shipped(MIXED)
    cheapest = min(record.variants, key=lambda variant: variant.results["annual_cost"].value)
    assert record.recommendation.variant == cheapest.name
    swapped = ("variants.tubular.hot.side=tubes", "variants.tubular.cold.side=shell")
    lenient = ("cold.allowed_pressure_drop=1 bar", "variants.tubular.tubes.length=4 m")
    lenient += ("variants.tubular.baffles.count=?",)
    winter = '[variants.winter]\noff_design.of = "gasketed"\ncold.inlet = "40 °C"\n'
    unpriced = calculate(read(TEXT + winter, "costs=?", *swapped, *lenient))
    assert unpriced.verdict != "fail"
    assert unpriced.recommendation.variant is None
    assert "differ in kind" in unpriced.recommendation.text
    row = next(x for x in unpriced.comparison.compared if x.label == "velocity on the hot side")
    assert list(row.names.values()) == [f"{x}_side.velocity" for x in ("hot", "tube", "hot")]


@pytest.mark.parametrize(
    ("text", "overrides", "words"),
    [
        (TEXT.replace("[hot]", '[hot]\nside = "shell"'), (), "move it to [variants.tubular.hot]"),
        (TEXT + "[plates]\ncount = 41\n", (), "move its keys to [variants.gasketed.plates]"),
        (TEXT, ("tubes.length=3 m",), 'starting the key with "variants.tubular."'),
        (TEXT, ("hot.inlett=3 °C",), "did you mean inlet?"),
        (TEXT.replace('kind = "plate"', ""), (), "give each variant its kind"),
        (TEXT.replace('"plate"', '"plates"'), (), 'did you mean "plate"?'),
        (TEXT.replace('"plate"', '"piping"'), (), "a file of its own"),
        (TEXT + '[variants.x]\nkind = "plate"\noff_design.of = "tubular"', (), "runs the unit of"),
        (TEXT + '[variants.x]\noff_design.of = "tubula"', (), "did you mean tubular?"),
    ],
    ids=lambda each: each[:30] if isinstance(each, str) and len(each) < 60 else "",
)
def test_a_key_that_one_kind_lacks_is_never_dropped(text, overrides, words):
    with pytest.raises(DesignError) as error:
        read(text, *overrides)
    assert words in str(error.value)


def test_a_variant_takes_back_the_tables_of_the_kind_at_the_top():
    plates = TEXT[TEXT.index("[variants.gasketed.plates]") : TEXT.index("[variants.tubular]")]
    unknown = ("side", "allowable_pressure", "allowable_temperature")
    keys = [
        "tubes",
        "shell",
        "baffles",
        *(f"{x}.{key}" for x in ("hot", "cold") for key in unknown),
    ]
    variant = '[variants.gasketed]\nkind = "plate"\n' + "".join(f'{key} = "?"\n' for key in keys)
    file = read(SOUND.read_text(encoding="utf-8") + variant + plates)
    assert [each.kind for each in file.variants.values()] == [*["shell-and-tube"] * 2, "plate"]


def test_the_schema_holds_a_variant_to_its_own_kind():
    validator = jsonschema.Draft7Validator(json_schema(SCHEMAS))
    data = source.parse_toml(TEXT, "")
    assert validator.is_valid(data | {"kind": "shell-and-tube"})
    data["variants"]["gasketed"]["tubes"] = {"count": 3}
    assert not validator.is_valid(data)


def test_the_arithmetic_of_a_priced_record_verifies():
    record = shipped(MIXED).model_copy(deep=True)
    assert arithmetic.faults(record) == []
    record.variants[0].results["annual_cost"].shown = "1.000"
    assert "is not its value" in arithmetic.faults(record)[0]


def test_a_stored_comparison_is_held_to_the_design():
    record = shipped(MIXED)
    forged = record.model_copy(deep=True)
    row = next(x for x in forged.comparison.headline if "hot side, with" in x.label)
    row.names["tubular"] = "tube_side.total_pressure_drop"
    assert "tube_side.total_pressure_drop" in next(unconfirmed(forged, record))
    assert printed.passages(forged) != printed.passages(record)
    forged.variants[0].kind = "channel"
    assert [(x.variant, x.old, x.new) for x in compare(record, forged)] == [
        ("gasketed", "plate", "channel")
    ]
    row.names["tubular"] = "nothing"
    with pytest.raises(NotAReportError, match="does not fit"):
        parse_record(forged.to_json().encode(), "x.json")


@pytest.mark.parametrize("language", languages())
def test_every_kind_can_stand_beside_every_other(language):
    """A shared input is printed once, so equal labels must come with equal symbols."""
    common, symbols = load_catalog(language), {}
    for kind in TWO_STREAMS:
        assert common.text(f"compared.area.{kind}")
        assert any(key.startswith(f"unit.{kind}") for key in common.table("compared"))
        for name, entry in load_catalog(language, kind).table("quantity").items():
            table, _, key = name.partition(".")
            field = SCHEMAS[kind].model_fields.get(table)
            if field and key in getattr(table_of(field), "model_fields", ()):
                symbol = entry.get("symbol")
                assert symbols.setdefault((name, entry["label"]), symbol) == symbol, name


@pytest.mark.slow
def test_a_sweep_has_the_columns_of_each_kind(tmp_path):
    vary = "cold.mass_flow=9:10 kg/s:2"
    shown = ("--show", "plates.count", "--show", "tube_side.velocity")
    hxdoc("sweep", MIXED, "--vary", vary, *shown, "-o", tmp_path)
    (table,) = tmp_path.glob("*.csv")
    rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    filled = [(bool(row["plates.count"]), bool(row["tube_side.velocity (m/s)"])) for row in rows]
    assert filled == [(True, False)] * 2 + [(False, True)] * 2
