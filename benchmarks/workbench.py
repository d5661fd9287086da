"""From a keystroke in the sample's form to its new results, and to its new pictures."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.serving import example_in_browser

_TYPE_AND_WAIT = """async (typed) => {
  const changed = (id) => new Promise((resolve) => new MutationObserver(() => resolve(
    performance.now() - start)).observe(document.getElementById(id), { childList: true }));
  const times = Promise.all([changed("results"), changed("plot")]);
  const input = document.querySelector('[data-key="cold.inlet"]');
  const start = performance.now();
  input.value = typed;
  input.dispatchEvent(new Event("input"));
  return times;
}"""

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        example_in_browser("water-water", Path(folder)) as page,
    ):
        runs = [page.evaluate(_TYPE_AND_WAIT, f"{44 - n / 4} °C") for n in range(15)]
    for name, times in zip(("results", "pictures"), zip(*runs, strict=True), strict=True):
        spread = f"({min(times) / 1000:.2f} to {max(times) / 1000:.2f})"
        print(f"an edit's {name:<9} {statistics.median(times) / 1000:.2f} s {spread}")
