import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.support import ROOT, hxdoc
from tools.generate_docs import pages


def test_the_generated_pages_are_current():
    for path, text in pages().items():
        assert path.read_text(encoding="utf-8") == text, f"run `make docs` for {path.name}"


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))])
def test_links_lead_somewhere(page):
    without_code = re.sub(r"(?s)```.*?```|`!\[[^`]*`", "", page.read_text(encoding="utf-8"))
    for target in re.findall(r"\]\(([^)#]+)", without_code):
        assert (page.parent / target).exists(), target


def examples(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hxdoc("new", "oil-cooler")
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert outcome.attempted > 15
    assert outcome.failed == 0


@pytest.mark.parametrize(
    "page", ["tutorial.md", "reviewing.md", "own-steps.md", "signing.md", "studies.md"]
)
def test_the_walks_print_what_they_show(page, tmp_path, monkeypatch):
    """A TOML block that opens with "# add to FILE" is added, and a console block is run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HXDOC_PASSPHRASE", "only for tests")
    commands = 0
    for block in examples(page, "(?:toml|console|json)"):
        if target := re.match(r"# add to (\S+)", block):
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
