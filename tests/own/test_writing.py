"""The user's own chapters, from their text to the record."""

import base64
import re

import PIL.Image
import pytest

from hxdoc.calc import prose
from hxdoc.design.notes import note_once
from hxdoc.evaluation import calculate, read_design
from hxdoc.review import statements
from hxdoc.review.changes import compare, describe
from tests.support import example, refusal, shipped, written

SHEET = """
kind = "sheet"
[given]
a = "2 m"
b = "3 m"
[[step]]
name = "area"
formula = "a*b"
[references]
Novak = "Novák, J. Výměníky. 2020."
"""
TWO = '[variants.small]\n[variants."very big"]\ngiven.a = "4 m"\n'


def design(folder, text, more=""):
    return written(folder, f"{SHEET}{more}\n[[chapter]]\ntitle = 'T'\ntext = '''\n{text}'''")


def record_of(folder, text, more="", overrides=()):
    return calculate(read_design(design(folder, text, more), overrides))


def own(record):
    return [chapter for chapter in record.chapters if chapter.place]


def blocks(record):
    return [block for c in own(record) for section in c.sections for block in section.blocks]


def paragraph(folder, text, more="", overrides=()):
    (block,) = blocks(record_of(folder, text, more, overrides))
    return block.text.replace("\N{NO-BREAK SPACE}", " ")


def picture(path, colour="red"):
    path.parent.mkdir(exist_ok=True)
    PIL.Image.new("RGB", (40, 20), colour).save(path)
    return path


def test_text_that_means_nothing_here_stays_as_typed(tmp_path):
    typed = [
        "2*a*b and (a+b)*c*(d) and a * b * c, with T* and p*",
        "T_h_in less T_c_out, or __init__",
        "1998. A year begins this.",
        "17. novembra",
        "> 50 °C is too hot",
        "It costs $5 and $10, or US$ 3 and 4 $.",
        "<script>alert(1)</script> &amp; <!-- hidden --> <b>x</b>",
        '#import "x": * and #read("y") ] [ [#bergman-2011] [@ [@] a@b.cz',
        r"C:\temp\new and \alpha",
        "{{ 7*7 }} {{area}} {% raw %} {1, 2} {} x_{a}",
        r"$\frac{a}{b}$",
        "[1]: https://example.org",
        "[x](javascript:alert(1)) and a note[^1]",
        "---",
    ]
    found = blocks(record_of(tmp_path, "\n\n".join(typed)))
    assert ["".join(x.text for x in prose.tokens(block.text)) for block in found] == typed
    assert {token.kind for block in found for token in prose.tokens(block.text)} == {"text"}


def test_what_a_line_may_hold(tmp_path):
    meanings = {
        "{area}, {area:value}, {area:link}": "$6.000$ m² [@area], $6.000$ m², [@area]",
        "{a:symbol} = {a}": "$a$ = $2$ m [@a]",
        r"$T_w$, $\alpha_{i,1}$, $Re^{0.8}$": "$T_w$, $α_i,1$, $Re^0.8$",
        r"$Q = \dot m c_p \Delta T_\mathrm{lm}$": "$Q$ = $m\u0307$ $c_p$ $ΔT_lm$",
        "$1e$ $-x$ $10^{-3}$": "1$e$ −$x$ 10⁻³",
        r"CO$_2$, m$^2$, $^\circ$C": "CO₂, m², °C",
        "*in situ*, **2 m** and _so_": "$in$ $situ$, 2 $m$ and $so$",
        r"`{area} $x$` \{area} \[@x] \*a\*": r"{area} \$x\$ {area} \[@x] *a*",
        "[hx](https://example.org/a_(b))": "hx (https://example.org/a_(b))",
        "a broken\nline, x = a\n- b": "a broken line, x = a - b",
    }
    found = blocks(record_of(tmp_path, "\n\n".join(meanings)))
    assert [each.text.replace("\N{NO-BREAK SPACE}", " ") for each in found] == [*meanings.values()]


def test_a_formula_that_is_not_set_is_mentioned(tmp_path, caplog):
    note_once.cache_clear()
    record_of(tmp_path, r"$\sqrt{x}$")
    assert r"$\sqrt{x}$ is printed as typed" in caplog.text


def test_a_quoted_result_follows_the_units_and_carries_its_uncertainty(tmp_path):
    assert paragraph(tmp_path, "{area:value}", overrides=["document.units=US"]) == "$64.58$ ft²"
    uncertain = paragraph(tmp_path, "{area:value}", overrides=["given.a=2 ± 0.1 m"])
    assert uncertain == "($6.00$ ± $0.30$) m²"


def test_results_of_variants(tmp_path):
    text = "{b:value}, {small.area}, {very big.area:value}, {variants.small.a:value}"
    assert paragraph(tmp_path, text, TWO) == "$3$ m, $6.000$ m² [@area], $12.00$ m², $2$ m"
    assert paragraph(tmp_path, "{very big.area}", TWO) == "$12.00$ m² [@area@2]"
    assert "write {small.area} or {very big.area}" in refusal(design(tmp_path, "{area}", TWO))
    assert "did you mean small.area?" in refusal(design(tmp_path, "{smal.area}", TWO))
    own_text = design(tmp_path, "x", "[[variants.v.chapter]]\ntext = 'y'")
    assert "is the same for all variants" in refusal(own_text)


def test_a_variant_named_like_a_stream_is_not_guessed_at(tmp_path):
    text = example("oil-cooler").read_text(encoding="utf-8")
    text += "[given]\ninlet = '1 m'\n[variants.hot]\n[[chapter]]\ntitle='T'\ntext='{hot.inlet}'"
    assert "{variants.hot.hot.inlet} or {variants.hot.inlet}" in refusal(written(tmp_path, text))


def test_citations_join_the_one_bibliography(tmp_path):
    record = record_of(tmp_path, "[@NOVAK, p. 3; @kern-1950]", "uncited = 'Adams, A. 1999.'")
    adams, kern, novak = record.references
    assert [each.citation[:5] for each in (adams, kern, novak)] == ["Adams", "Kern,", "Novák"]
    assert blocks(record)[0].text == f"[#{novak.key}] (p. 3), [#kern-1950]"


def test_headings_lists_and_tables(tmp_path):
    text = """
    Lead:
    - one
      and more
    • two

    ## First
    1. a
    2. b

    1998. A year.

    ### Minor
    | x | y |
    |---|---|
    | 1 \\| 2 | {a:value} |
    Table: Runs. {#runs}

    ## Second
    See [@table.runs].
    ```
    if {x}:
      y
    ```
    """
    record = record_of(tmp_path, text)
    assert [each.title for each in own(record)[0].sections] == ["", "First", "Second"]
    _, bullets, numbered, year, minor, table, see, *code = blocks(record)
    assert (bullets.items, bullets.numbered) == (["one and more", "two"], False)
    assert (numbered.items, numbered.numbered) == (["a", "b"], True)
    assert (year.text, minor.text) == ("1998. A year.", "$Minor$")
    assert (table.caption, table.head, table.rows) == ("Runs.", ["x", "y"], [["1 | 2", "$2$\xa0m"]])
    assert see.text == f"See [@{table.id}]."
    assert [each.text for each in code] == ["if {x}:", "\u2002\u2002y"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_a_chapter_in_a_file_with_its_picture(tmp_path, encoding):
    content = picture(tmp_path / "text" / "my rig.png").read_bytes()
    text = (
        "# Měření\r\n\r\nPříliš žluťoučký [@figure.rig]:\r\n![Stav [@novak].](my%20rig.png){#rig}"
    )
    (tmp_path / "text" / "one.md").write_bytes(text.encode(encoding))
    path = written(tmp_path, f"{SHEET}[[chapter]]\nfile = 'text/one.md'\nplace = 'appendix'")
    record = calculate(read_design(path))
    assert [(each.title, each.place) for each in own(record)] == [("Měření", "appendix")]
    sentence, figure = blocks(record)
    assert sentence.text == f"Příliš žluťoučký [@{figure.id}]:"
    assert base64.b64decode(figure.data["content"]) == content
    assert [*record.design.files] == ["text/my rig.png", "text/one.md"]


@pytest.mark.parametrize(
    "language, title", [("en", "Introduction"), ("sk", "Úvod"), ("cs", "Úvod")]
)
def test_the_short_way_to_an_introduction(tmp_path, language, title):
    written(tmp_path, "Words.", "intro.md")
    for given in ("Words.", "intro.md"):
        settings = [f"document.language={language}", f"document.introduction={given}"]
        first = own(record_of(tmp_path, "x", overrides=settings))[0]
        assert (first.title, first.place) == (title, "introduction")
        assert first.sections[0].blocks[0].text == "Words."


@pytest.mark.parametrize(
    "text, expected",
    [
        ("a\n\n{aera}", r"chapter.1.text: in line 3 of the text, \{aera\}.*did you mean area\?"),
        ("{area:valeu}", r"did you mean value\?"),
        ("[@novák2020]", r"names no reference.*to \[references\]"),
        ("[@kern]", r"did you mean kern-1950 or kern-1958\?"),
        ("![c](rig.png)\n\n[@figure.rigg]", r"did you mean figure.rig\?"),
        ("![c](rig.png)\n![d](rig.png)\n\n[@figure.rig]", "fits 2 of them"),
        ("![c](rigg.png)", r"cannot be read.*did you mean rig.png\?"),
        ("![c](../rig.png)", "outside the design’s folder"),
        ("![c](design.toml)", "is not a picture"),
        ("![](rig.png)", "has no caption"),
        ("see ![c](rig.png) here", "on a line of its own"),
        ("- a\n  - b", "line 2 .* a list stands within a list"),
        ("- a\n\n  # b", "holds more than text"),
        ("|a|b|\n|-|-|\n|1|2|", "a table has no caption"),
        ("Table: c\n\n|a|b|\n|-|-|\n|1|2|3|", "line 5 .* 2 columns has a row of 3"),
        ("a\n\n# See [@novak]", "a heading cites"),
        ("```\na", "never ends"),
        ("{x}\n\n[@y]", r"\{x\} names no result.*\[@y\] names no reference"),
        (" \n", "is empty"),
    ],
)
def test_mistakes(tmp_path, text, expected):
    picture(tmp_path / "rig.png")
    assert re.search(expected, refusal(design(tmp_path, text)), re.DOTALL)


@pytest.mark.parametrize("symbol", [r"\theta", r"\beta", r"\rho", r"\nu", r"\frac"])
def test_a_backslash_that_toml_has_eaten_is_refused(tmp_path, symbol):
    path = written(tmp_path, f'{SHEET}[document]\nintroduction = """${symbol}$"""')
    assert "between ''' and '''" in refusal(path)


def test_a_chapter_needs_a_title_and_one_text(tmp_path):
    assert "chapter.1.title" in refusal(written(tmp_path, f"{SHEET}[[chapter]]\ntext = 'a'"))
    assert "add text or file" in refusal(written(tmp_path, f"{SHEET}[[chapter]]\ntitle = 'a'"))


def test_written_text_counts_as_a_change_and_as_a_statement(tmp_path):
    text = "One two three four five six.\n\n- a\n- b\n\n![c](rig.png)"
    picture(tmp_path / "rig.png")
    old = record_of(tmp_path, text)
    assert not compare(old, record_of(tmp_path, text.replace("two ", "two\n")))
    picture(tmp_path / "rig.png", "blue")
    new = record_of(tmp_path, text.replace("six", "$6").replace("- b", "- d"), "k = 'New.'")
    paragraph, entry, figure, reference = map(describe, compare(old, new))
    assert paragraph == "T: … three four five six. → … three four five $6."
    assert (entry, reference) == ("T: • b → • d", "References: (none) → New.")
    assert figure.startswith("T: c (")
    assert "entry 2 of a list: “b”" in statements.unconfirmed(old, new)
    longer = record_of(tmp_path, f"{text}\n\nA caveat.")
    shorter = record_of(tmp_path, text)
    assert [*statements.unconfirmed(shorter, longer)] == ["T leaves out “A caveat.”"]


def test_the_example_quotes_what_was_calculated():
    record = shipped(example("written-thesis"))
    assert [each.place for each in own(record)] == ["introduction", "discussion", "appendix"]
    said = " ".join(block.text for block in blocks(record) if block.type == "text")
    for variant in record.variants:
        assert f"${variant.results['required_area'].shown}$" in said
