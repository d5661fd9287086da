"""Starts `hxdoc serve` and opens it in Chromium, for tests, a benchmark and a screenshot."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.timing import HXDOC, ROOT


@contextmanager
def serving(path: Path) -> Iterator[str]:
    """Gives the address that it prints."""
    command = [*HXDOC, "serve", str(path), "--no-browser"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


@contextmanager
def example_in_browser(name: str, folder: Path, width: int = 1440, height: int = 900):
    """Gives the page, once it shows the example's results and pictures."""
    from playwright.sync_api import sync_playwright

    design = shutil.copy(ROOT / "designs" / f"{name}.toml", folder)
    with serving(design) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": width, "height": height})
        page.goto(address)
        page.locator("#plot img").wait_for()
        yield page
