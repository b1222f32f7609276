PYTHON ?= python3
BIN := .venv/bin

CATALOGUE := curvecli/messages/locale/es.po

.PHONY: demo test lint bench messages clean

demo: .venv/.installed
	$(BIN)/curvecli build sample_data/bonos-m-2009/quotes.csv \
		--funding sample_data/bonos-m-2009/funding.csv -o out/demo
	@echo "Open the report: $(CURDIR)/out/demo/report.html"

test: .venv/.installed-dev
	$(BIN)/python -m pytest -q -n auto

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.installed-dev
	$(BIN)/python -m compileall -q curvecli
	$(BIN)/python benchmarks/run.py $(JOBS)

messages: .venv/.installed-dev
	$(BIN)/python tools/messages.py

clean:
	rm -rf .venv out/demo .mypy_cache .pytest_cache .ruff_cache .import_linter_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml $(CATALOGUE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q curvecli
	@touch $@

.venv/.installed-dev: pyproject.toml $(CATALOGUE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q curvecli
	@touch $@ .venv/.installed
