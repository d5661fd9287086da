import re
from functools import cache

import lxml.html
import pytest

from hxdoc.calc.formula import Formula
from hxdoc.calc.record import Argument
from hxdoc.report import maths
from hxdoc.report.document import Report
from hxdoc.report.html import as_html
from hxdoc.report.mathml import mathml
from hxdoc.review.chain import chain
from tests.support import SAMPLE, SMALL, SOUND, keyed_in, shipped, survives_calculator

every_design = pytest.mark.parametrize("path", SAMPLE, ids=lambda path: path.stem)


@cache
def source(path, *overrides):
    return as_html(Report(shipped(path, *overrides)))


@cache
def page(path, *overrides):
    return lxml.html.fromstring(source(path, *overrides))


@cache
def by_id(path):
    return {element.get("id"): element for element in page(path).xpath("//*[@id]")}


@every_design
def test_the_review_tool_traces_every_design(path, browse):
    tab = browse(source(path))
    variant = shipped(path).variants[-1]
    last = variant.steps[-1]
    tab.locator(f"[id='step-{last.number}'] .chain").click()
    shown = tab.evaluate(
        "[...document.querySelectorAll('[data-state]')].filter(e => e.offsetParent).map(e => e.id)"
    )
    assert set(shown) == {f"step-{step.number}" for step in chain(variant, last.name)[1]}


@every_design
def test_every_operand_links_to_its_origin_and_is_listed_there(path):
    for step in shipped(path).variants[0].steps:
        if step.formula:
            links = by_id(path)[f"step-{step.number}"].xpath(".//math//@href")
            assert len(set(links)) == len(step.inputs)
            for link in set(links):
                users = by_id(path)[link[1:]].xpath(".//*[@class='used']/a/text()")
                assert f"({step.number})" in users


@every_design
def test_the_page_is_self_contained_and_its_links_resolve(path):
    ids = by_id(path)
    assert len(ids) == len(page(path).xpath("//@id"))
    for address in page(path).xpath("//@href | //@src"):
        assert address.startswith("data:") or address.removeprefix("#") in ids
    styles = "".join(page(path).xpath("//style/text()"))
    assert not re.search(r'url\((?!"data:)|@import', styles)


@every_design
def test_references_and_nomenclature_list_exactly_what_is_used(path):
    cited = {link[1:] for link in page(path).xpath("//@href") if link.startswith("#reference-")}
    assert cited == set(page(path).xpath("//ol[@class='references']/li/@id"))
    symbols = {each.symbol for v in shipped(path).variants for each in v.results.values()}
    assert len(page(path).xpath("//*[@id='symbols']//tbody/tr")) == len(symbols)


def as_read(element):
    """What a person keys in on seeing the MathML, by the rules of notation alone."""
    parts = [as_read(child) for child in element]
    match element.tag:
        case "mfrac":
            return "(({})/({}))".format(*parts)
        case "msup":
            return "{}**({})".format(*parts)
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "mrow" | "math":
            return re.sub(r"\|(.*)\|", r"abs(\1)", "".join(parts))
    spelled = {"·": "*", "×": "*", "−": "-", "=": "", "π": "pi", "ln": "log", "lg": "log10"}
    spelled |= {"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")"}
    return spelled.get(element.text, element.text.replace("arc", "a"))


@every_design
def test_the_typeset_lines_survive_a_calculator_too(path):
    for variant in shipped(path).variants:
        for step in variant.steps:
            if step.substituted and not step.formula.isidentifier():
                sides = by_id(path)[f"step-{step.number}"].xpath(".//math")
                assert survives_calculator(as_read(sides[2]), step.printed), step.name


@pytest.mark.parametrize(
    "text",
    [
        "a/(b/c)/(a/b*c)",
        "1/(a/c**b - b)",
        "a - (b - c)*-a",
        "c**a**2/(-b)",
        "a/(a*(c/a)/c)",
        "-b**2",
    ],
)
def test_brackets_are_kept_wherever_they_matter(text):
    numbers = {"a": "1.5", "b": "-2", "c": "3.2e4"}
    variant = shipped(SOUND).variants[0]
    arguments = {name: Argument(name="lmtd", shown=shown) for name, shown in numbers.items()}
    step = variant.steps[2].model_copy(update={"formula": text, "arguments": arguments})
    sides = lxml.html.fragments_fromstring(str(mathml(maths.equation_of(step, variant.results))))
    expected = Formula(f"y = {text}").evaluate({name: float(n) for name, n in numbers.items()})
    assert keyed_in(as_read(sides[2])) == pytest.approx(expected)


def test_users_text_stays_text():
    title = "<script>alert(1)</script> R&D $x$ {{ 7*7 }}"
    hostile = page(SMALL, f"document.title={title}", f"document.assumptions=['{title}']")
    assert hostile.findtext(".//title") == title
    assert title in [item.text_content() for item in hostile.iter("li")]
    assert len(hostile.xpath("//script")) == len(page(SMALL).xpath("//script")) == 2


def test_a_given_value_in_prose_cites_its_table_in_brackets():
    text = " ".join(page(SOUND.with_stem("batch-cooling")).text_content().split())
    assert "10 m² of surface (Table 1.1) and" in text
    assert "((Table" not in text
