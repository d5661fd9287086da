"""A file that is not Unicode is read rightly, or not without a word."""

import pytest

from hxdoc.design.files import Files
from hxdoc.errors import DesignError
from hxdoc.evaluation import read_design
from tests.support import SMALL, refusal, shipped, values

PLAIN = SMALL.read_text(encoding="utf-8").replace("²", "2").replace("°", "").replace("·", " ")


def saved(folder, title, code_page, comment=""):
    text = PLAIN.replace('"Oil cooler"', f'"{title}"  # {comment}')
    (folder / "design.toml").write_bytes(text.encode(code_page))
    return folder / "design.toml"


def title_of(design):
    return design.variants["main"].document.title


@pytest.mark.parametrize(
    ("title", "code_page"),
    [
        ("Теплообменник масляный", "cp1251"),
        ("Охладитель масла", "cp1251"),
        ("Цех 2", "cp1251"),
        ("Теплообмінник", "cp1251"),
        ("Теплообменник", "koi8-r"),
        ("Теплообменник", "cp866"),
        ("Εναλλάκτης θερμότητας", "cp1253"),
        ("מחליף חום", "cp1255"),
        ("مبادل حراري", "cp1256"),
        ("เครื่องแลกเปลี่ยน", "cp874"),
        ("熱交換器", "cp932"),
        ("换热器", "gbk"),
        ("열교환기", "cp949"),
        ("Réchauffeur", "cp850"),
        ("Výměník tepla", "cp852"),
        ("Isı değiştirici", "cp1254"),
        ("Šilumokaitis įrenginys", "cp1257"),
        ("Wärmetauscher", "mac-roman"),
        ("Chladič, ťažší olej", "iso8859-2"),
    ],
)
def test_another_code_page_is_refused_or_shown(tmp_path, caplog, title, code_page):
    path = saved(tmp_path, title, code_page)
    if code_page in ("cp1254", "cp1257", "mac-roman", "iso8859-2"):  # they could be ours
        try:
            read_design(path)
            said = caplog.text
        except DesignError as error:
            said = str(error)
    else:
        said = refusal(path)
    assert "design.toml:5" in said
    assert "save the file as UTF-8" in said


@pytest.mark.parametrize(
    ("title", "code_page"),
    [
        ("Výměník: šíří se, nejnižší příčka, Müller", "cp1250"),
        ("Väčší výmenník, ťažší olej, kľúč, dĺžka", "cp1250"),
        ("Chłodnica żółtego oleju, żółć, przepływ", "cp1250"),
        ("Größe des Ölkühlers „Süd“ – 25×2, 5 µm", "cp1252"),
        ("Échangeur créé à l’été, «crème»", "cp1252"),
        ("Refrigeração, ações, ¿año?", "cp1252"),
        ("Jäähdytin, lämpöä, på sjön", "cp1252"),
    ],
)
def test_western_and_central_european_text_is_read(tmp_path, caplog, title, code_page):
    assert title_of(read_design(saved(tmp_path, title, code_page))) == title
    assert f"read as Windows-{code_page[2:]}" in caplog.text


def test_a_comment_may_be_in_any_code_page(tmp_path, caplog):
    path = saved(tmp_path, "Cooler", "cp1251", "Теплообменник масляный")
    assert title_of(read_design(path)) == "Cooler"
    assert not caplog.text


def test_the_design_in_a_report_is_read_as_it_was_then(tmp_path):
    path = saved(tmp_path, "Теплообменник масляный", "cp1251")
    assert title_of(read_design(path, content=path.read_bytes(), files=Files())).startswith("Òåï")


def test_a_table_with_a_cyrillic_title_keeps_its_numbers(tmp_path, caplog):
    table = "Теплообменник масляный\nT (C);cp (J/kgK)\n20;1900\n70;2100\n"
    design = saved(tmp_path, "Cooler", "ascii")
    results = []
    for code_page in ("utf-8", "cp1251"):
        (tmp_path / f"{code_page}.csv").write_bytes(table.encode(code_page))
        results.append(values(shipped(design, f"hot.properties={code_page}.csv").variants[0]))
    assert results[0] == results[1]
    assert "cp1251.csv:1 is not UTF-8" in caplog.text
