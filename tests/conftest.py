import os
import tempfile

import pytest

pytest.register_assert_rewrite("tests.support")

from hxdoc.cli.tuning import collect_garbage_rarely  # noqa: E402
from hxdoc.study.remedies import mending  # noqa: E402
from tests.support import IS_THOROUGH, program  # noqa: E402

collect_garbage_rarely()

# These calculate, build, sign or open many whole reports.
SLOW = (
    "pdfa/",
    "limits/",
    "workbench/test_page.py",
    "test_packaging.py",
    "test_docs.py",
    "cli/test_commands.py",
    "equipment/test_ordinary_designs.py",
    *(f"archive/test_{name}.py" for name in ("verifying", "pages", "renewal", "recalculation")),
    *(f"archive/test_{name}.py" for name in ("certificates", "signing", "folder")),
    *(f"report/test_{name}.py" for name in ("pdf", "workbook", "template_limits")),
    "cli/test_reviewing.py",
    "study/test_search.py",
    "figures/test_plots.py",
    "rating/test_two_phase_seeded.py",
    "equipment/test_signal.py",
    "equipment/test_piping.py::test_the_operating_point",
    "surfaces/test_fast_flows.py::test_vacuum_steam",
    "cli/test_portability.py",
    *(f"report/test_{name}.py" for name in ("reprint", "html", "review_tool", "house_style")),
)
# These fail many designs on purpose. Only `make test-all` seeks a remedy for each.
WITHOUT_REMEDIES = ("calc/", "equipment/", "own/", "rating/", "streams/", "surfaces/")


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory()
        config.add_cleanup(folder.cleanup)
        os.environ["HXDOC_TEST_RECORDS"] = folder.name


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def spare_remedies(request, monkeypatch):
    def no_remedies(file, calcs):
        pass

    if request.node.nodeid.removeprefix("tests/").startswith(WITHOUT_REMEDIES) and not IS_THOROUGH:
        monkeypatch.setattr(mending, "add_remedies", no_remedies)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def browse(browser, tmp_path):
    """Opens a page from disk with no network, and fails on any error in its scripts."""
    contexts, errors = [], []

    def open_page(html, width=1280):
        path = tmp_path / f"page-{len(contexts)}.html"
        path.write_text(html, encoding="utf-8")
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, offline=True))
        tab = contexts[-1].new_page()
        tab.on("pageerror", errors.append)
        tab.goto(path.as_uri())
        return tab

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
