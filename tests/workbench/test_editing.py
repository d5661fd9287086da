"""The form's changes to the text of a design."""

import tomllib

import pytest

from hxdoc.errors import RefusedError
from hxdoc.workbench.editing import Edit, edited
from hxdoc.workbench.values import as_value, values_of
from tests.support import DESIGNS

TEXT = """# A cooler.
kind = "exchanger"

[hot]
inlet = "70 °C"  # measured
Outlet = "45 °C"

# The water.
[cold]
properties = { density = "1 kg/l" }

[[step]]
name = "a"

[step.valid.x]
at_most = 3

[[step]]
name = "b"

[variants."two words"]
hot.inlet = "80 °C"
"""


def changed(action, place, value=None, text=TEXT):
    return edited(text, [Edit(action, place, value)])


@pytest.mark.parametrize(
    ("action", "place", "value", "old", "new"),
    [
        ("set", ("hot", "inlet"), "75 °C", '"70 °C"', '"75 °C"'),
        ("set", ("hot", "outlet"), "40 °C", '"45 °C"', '"40 °C"'),
        ("set", ("hot", "fluid"), "oil", '"45 °C"\n', '"45 °C"\nfluid = "oil"\n'),
        ("set", ("decimal_mark",), ",", 'ger"\n', 'ger"\ndecimal_mark = ","\n'),
        ("set", ("cold", "properties", "density"), "2 kg/l", "1 kg/l", "2 kg/l"),
        ("set", ("step", 0, "unit"), "m", '"a"\n', '"a"\nunit = "m"\n'),
        ("set", ("step", 0, "valid", "x", "at_most"), 4, "= 3", "= 4"),
        ("set", ("step", 2), {}, '"b"\n', '"b"\n\n[[step]]\n'),
        ("set", ("costs", "life"), "9 a", '"b"\n', '"b"\n\n[costs]\nlife = "9 a"\n'),
        ("set", ("variants", "two words", "hot", "x"), 1, '80 °C"\n', '80 °C"\nhot.x = 1\n'),
        ("clear", ("hot", "inlet"), None, '"70 °C"', '"?"'),
        ("clear", ("variants", "two words", "hot", "inlet"), None, 'hot.inlet = "80 °C"\n', ""),
        ("remove", ("hot", "inlet"), None, 'inlet = "70 °C"  # measured', "# measured"),
        ("remove", ("step", 1), None, '\n[[step]]\nname = "b"\n', ""),
    ],
)
def test_only_the_lines_of_the_key_change(action, place, value, old, new):
    assert changed(action, place, value) == TEXT.replace(old, new)


def test_a_table_that_is_emptied_goes_again():
    added = changed("set", ("costs", "life"), "9 a")
    assert changed("clear", ("costs", "life"), text=added) == TEXT


def test_a_variant_stays_when_its_last_key_goes():
    text = changed("clear", ("variants", "a", "x", "y"), text="[variants.a.x]\ny = 1\n")
    assert tomllib.loads(text) == {"variants": {"a": {}}}


def test_lists_of_plain_values_grow_and_shrink():
    place = ("document", "assumptions")
    text = edited(TEXT, [Edit("set", (*place, n), each) for n, each in enumerate("abc")])
    text = changed("remove", (*place, 1), text=text)
    assert tomllib.loads(text)["document"]["assumptions"] == ["a", "c"]


@pytest.mark.parametrize(
    "typed", ['"\n[evil]\nx = 1', "'''", '"""\n"', "\\", "a\r\nb", "\nb", "\x00\x7f", "# no", "„a“"]
)
def test_typed_text_stays_one_value(typed):
    data = tomllib.loads(changed("set", ("hot", typed), as_value(typed, is_plain=True)))
    assert data["hot"].pop(typed) == typed
    assert data == tomllib.loads(TEXT)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("80 C", "80 C"),
        ("12", 12),
        ("1.10", "1.10"),
        ("bend R=1d = 6\nstrainer = { k = 2 }", {"bend R=1d": 6, "strainer": {"k": 2}}),
        ("0 l/s; 16 m\n9 l/s; 6 m", [["0 l/s", "16 m"], ["9 l/s", "6 m"]]),
        ('["1 m", "2 m"]', ["1 m", "2 m"]),
    ],
)
def test_a_field_shows_a_value_as_it_can_be_typed(typed, value):
    assert as_value(typed, is_plain=False) == value
    assert values_of(value)["text"] == typed


def test_rows_can_be_pasted_from_a_spreadsheet_and_no_row_replaces_another():
    assert as_value("20 °C\t9 cP\r\n60 °C\t2 cP\r\n", is_plain=False)[1] == ["60 °C", "2 cP"]
    assert isinstance(as_value("tee = 1\ntee = 2", is_plain=False), str)


def test_what_cannot_be_changed_is_refused():
    with pytest.raises(RefusedError, match="under Text"):
        changed("set", ("hot", "inlet", "x"), 1)


def leaves(node, place=()):
    children = node.get("keys") or list(enumerate(node.get("items", ())))
    for step, child in children:
        yield from leaves(child, (*place, step))
    if not children and "keys" not in node:
        yield place, node["text"]


@pytest.mark.parametrize("path", DESIGNS[::4], ids=lambda path: path.stem)
def test_any_value_of_an_example_can_be_changed_with_every_comment_kept(path):
    text = path.read_text(encoding="utf-8")
    places = [place for place, _ in leaves(values_of(tomllib.loads(text)))][::3]
    after = edited(text, [Edit("set", place, "new") for place in places])
    values = dict(leaves(values_of(tomllib.loads(after))))
    assert [place for place, typed in values.items() if typed == "new"] == places
    comments = [line.partition("  # ")[2] or line for line in text.split("\n") if "  # " in line]
    assert all(comment in after for comment in comments)
