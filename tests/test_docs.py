import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.support import ROOT, hxdoc
from tools.generate_docs import pages

PAGES = sorted((ROOT / "docs").glob("*.md"))


def test_the_generated_pages_are_current():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, f"run `make docs` for {path.name}"


@pytest.mark.parametrize("page", [*sorted(ROOT.glob("*.md")), *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    without_code = re.sub(r"(?s)```.*?```|`!?\[[^`]*`", "", page.read_text(encoding="utf-8"))
    for target in re.findall(r"\]\(([^)#]+)", without_code):
        assert (page.parent / target).exists(), target
    for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)", without_code):
        text = (page.parent / (target or page.name)).read_text(encoding="utf-8")
        headings = re.findall(r"(?m)^#+ (.*)", text.lower())
        assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def examples(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hxdoc("new", "oil-cooler")
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert outcome.attempted > 15
    assert outcome.failed == 0


# These pages follow one report from each to the next.
SIGNED = ["signing.md", "verifying.md", "archive.md"]
# The tests of their subjects run these, or they have no example to run.
NOT_WALKED = {
    *("remedies.md", "writing.md", "python.md", "workbench.md", "drawings.md", "record.md"),
    *("formulas.md", "keys.md", "limits.md", "methods.md", "performance.md", "source-tour.md"),
    *("upgrading.md", "validation.md"),
}
WALKS = [SIGNED, *([page.name] for page in PAGES if page.name not in {*SIGNED, *NOT_WALKED})]


@pytest.mark.parametrize("walk", WALKS, ids=lambda walk: walk[0])
def test_the_walks_print_what_they_show(walk, tmp_path, monkeypatch):
    """A TOML block that names its file is written there, and a console block is run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HXDOC_PASSPHRASE", "only for tests")
    commands = 0
    for block in (each for page in walk for each in examples(page, "(?:toml|console|json)")):
        if target := re.match(r"# (?:save as|add to) (\S+)", block):
            with Path(target[1]).open("a", encoding="utf-8") as file:
                file.write(f"\n{block}")
        elif block.startswith("{"):
            Path("cooler-review.json").write_text(block, encoding="utf-8")
        for command, shown in re.findall(r"^\$ hxdoc (.*)\n((?:(?!\$).*\n)*)", block, re.MULTILINE):
            result, commands = hxdoc(*shlex.split(command)), commands + 1
            assert result.exit_code < 2, result.output
            for line in shown.splitlines():
                assert " ".join(line.strip("… ").split()) in " ".join(result.output.split())
    assert commands
