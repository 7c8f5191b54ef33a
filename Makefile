# Every target sets up .venv first. Choose the interpreter with: make test PYTHON=python3.13
PYTHON ?= python3
BIN := .venv/bin
LEARNER := .venv/.ready
READY := .venv/.with-dev
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4

# uv is quick, but does not read pip's settings; pip is the fallback behind a proxy or a mirror.
PACKAGES = install --quiet --constraint requirements.lock --editable "$(1)"
INSTALL = $(BIN)/uv pip $(PACKAGES) --compile-bytecode --python $(BIN)/python || $(BIN)/python -m pip $(PACKAGES)

.PHONY: lab fetch test lint test-install test-conda test-large test-thorough test-released test-notes test-browser test-colab test-newest test-older-cpu refresh population bench site slides lock

lab: $(LEARNER)
	$(BIN)/bcikit lab my-course --student

fetch: $(LEARNER)
	$(BIN)/bcikit fetch $(ARGS)

# By file, since a notebook's cells must run in order on one worker.
test: $(READY)
	$(PYTEST) --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-install: $(READY)
	$(PYTEST) -m "install and not large" tests/slow $(ARGS)

test-conda test-large test-notes test-released test-thorough: test-%: $(READY)
	$(PYTEST) -m $* tests $(ARGS)

test-browser: $(READY) .venv/.with-browser .venv/.with-site
	$(BIN)/pytest -m browser tests/slow $(ARGS)

# These two need python3.13 on the PATH.
test-colab test-newest: test-%: $(READY)
	$(BIN)/pytest -m $* tests/slow $(ARGS)

# The stored outputs, with the routines for a processor that lacks AVX-512.
test-older-cpu: $(READY)
	OPENBLAS_CORETYPE=Haswell NPY_DISABLE_CPU_FEATURES="X86_V4 AVX512_ICL AVX512_SPR" NUMBA_CPU_NAME=generic \
		$(PYTEST) --dist loadfile notebooks $(ARGS)

# Run notebooks and store their outputs: make refresh ARGS=notebooks/04_variable_subsets.ipynb
refresh: $(READY)
	$(BIN)/python .ci/refresh.py $(ARGS)

# Rebuild data/cohort, and data/population or a part of it: make population ARGS="yu2014 --data usual"
population: $(READY)
	$(BIN)/python .ci/store_cohort.py
	$(BIN)/python .ci/store_population.py $(ARGS)
	$(BIN)/python .ci/confirm.py
	$(BIN)/python .ci/findings.py

bench: $(READY) .venv/.with-bench
	$(BIN)/python -m benchmarks $(ARGS)

site: .venv/.with-site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs --doctree-dir build/doctrees . build/site
	@echo "Open build/site/index.html"

slides: .venv/.with-site
	$(BIN)/python docs/slides.py build/slides

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate --output-file requirements.lock

$(LEARNER): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 15) or sys.exit("The locked libraries need Python 3.11 to 3.14: name one, as in make lab PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint requirements.lock uv
	$(call INSTALL,.)
	touch $@

.venv/.with-%: $(LEARNER)
	$(call INSTALL,.[$*])
	touch $@
