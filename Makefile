PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# Many tests and all benchmarks start processes, which would each compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report test test-slow test-all pdfa lint docs sample benchmark pango

report: pango
	$(BIN)/hxdoc build designs/water-water.toml

test: pango
	$(BIN)/pytest -q -rs -n auto --dist loadfile --durations=5 --ignore tests/pdfa -m "not slow"

test-slow: pango
	$(BIN)/python -m tools.verapdf
	$(BIN)/pytest -q -rs -n auto --dist loadfile --durations=5 -m slow

test-all:
	HXDOC_EVERY_DESIGN=1 $(MAKE) test test-slow

pdfa: pango
	$(BIN)/python -m tools.verapdf
	$(BIN)/pytest -q -rs tests/pdfa

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(READY)
	$(BIN)/python -m tools.generate_docs
	$(BIN)/python -m tools.pictures

sample: pango
	$(BIN)/hxdoc build designs/water-water.toml -o output/sample
	$(BIN)/python -m tools.sample_page
	$(BIN)/python -m tools.workbench_picture

benchmark: pango
	for name in build sheet search workbench archive; do $(BIN)/python -m benchmarks.$$name; done

pango: $(READY)
	@$(BIN)/python -m tools.check_pango

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hxdoc needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@
