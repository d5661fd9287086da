"""The conclusion's sentences."""

from hxdoc.report.document import Report
from tests.support import shipped, written


def test_a_failed_check_keeps_the_capitals_of_an_abbreviation_or_a_symbol(tmp_path):
    checks = (
        f'[[check]]\nname = "{name}"\nvalue = "L"\nat_most = "1 m"\n'
        for name in ("NPSH available", "Δp limit", "Tube length")
    )
    sheet = 'kind = "sheet"\n[given]\na = "1 m"\n[[step]]\nname = "L"\nformula = "2*a"\n'
    design = written(tmp_path, sheet + "".join(checks))
    chapters = Report(shipped(design)).chapters
    conclusion = next(each for each in chapters if each.anchor == "conclusion")
    assert "fails on NPSH available, Δp limit and tube length." in conclusion.parts[0].prose
