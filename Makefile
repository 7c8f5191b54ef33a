# Every target sets up .venv first. Choose the interpreter with: make test PYTHON=python3.13
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
INSTALL := install --quiet --constraint requirements.lock --editable

.PHONY: lab test lint refresh lock

lab: $(READY)
	$(BIN)/bcikit lab notebooks

# One worker a core, and a notebook stays on one worker.
test: $(READY)
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Run notebooks and store their outputs: make refresh ARGS=notebooks/04_variable_subsets.ipynb
refresh: $(READY)
	$(BIN)/python .ci/refresh.py $(ARGS)

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate --output-file requirements.lock

# uv is quick, but does not read pip's settings; pip is the fallback behind a proxy or a mirror.
$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("bcikit needs Python 3.11 or later: name one, as in make lab PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip $(INSTALL) ".[dev,dask]" --python $(BIN)/python || $(BIN)/python -m pip $(INSTALL) ".[dev,dask]"
	touch $@
