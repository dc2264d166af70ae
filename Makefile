# Every target sets up what it needs in .venv. PYTHON names another interpreter (3.11 or later).
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: demo test lint serve bench snapshots clean

demo: .venv/.installed
	$(BIN)/torquetrace select --power 75kW --speed 1500 --machine mixer \
		--starts-per-hour 50 --ambient 25 --catalogue flex --no-record

test: .venv/.installed-dev
	$(BIN)/python -m pytest --numprocesses auto

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

serve: .venv/.installed
	$(BIN)/torquetrace serve

bench: .venv/.installed-bench
	$(BIN)/python -m compileall -q kb engine explain torquetrace
	$(BIN)/python -m benchmarks

# Rewrites the expected texts under tests/snapshots; review them as a diff.
snapshots: .venv/.installed-dev
	UPDATE_SNAPSHOTS=1 $(BIN)/python -m pytest -m snapshot

clean:
	rm -rf .venv

.venv/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	@touch $@

.venv/.installed-%: .venv/.installed
	$(PIP) --editable '.[$*]'
	@touch $@
