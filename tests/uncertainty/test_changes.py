from hxdoc.evaluation import calculate, read_design
from hxdoc.review.changes import compare
from tests.support import written


def test_an_input_whose_uncertainty_alone_has_changed_is_listed(tmp_path):
    text = 'kind = "sheet"\ngiven.a = "2 ± {} m"\n[[step]]\nname = "b"\nformula = "2*a"'
    old, new = (calculate(read_design(written(tmp_path, text.format(u)))) for u in (0.1, 0.2))
    assert [each.name for each in compare(old, new) if each.kind == "input"] == ["a"]
    assert not compare(new, new)
