# Each target installs what it needs into .venv first. Needs Python 3.11 or later, and
# `lint` also needs npm.
PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 8 --dist worksteal
KERNEL_TESTS := $(addprefix tests/problems/,compiled models allocation search day test_*.py) \
	tests/moo/search
NEW_ENOUGH := import sys; sys.version_info >= (3, 11) or sys.exit( \
	"moo needs Python 3.11 or later, and $(PYTHON) is %s. Name another, as in: \
	make PYTHON=python3.12" % sys.version.split()[0])

.PHONY: front test quick bounds lint

front: .venv/.run
	$(BIN)/moo front --gens 200

test: .venv/.test
	$(PYTEST)

quick: .venv/.test
	$(PYTEST) -m "not slow and not browser"

# Without the long searches, which reach no code that the short ones do not.
bounds: .venv/.test
	NUMBA_BOUNDSCHECK=1 $(PYTEST) $(KERNEL_TESTS) \
		--ignore tests/moo/search/test_default_method.py -k "not brt_abc"

lint: .venv/.lint node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

node_modules/.installed: package.json
	npm install --silent --no-audit --no-fund
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c '$(NEW_ENOUGH)'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.test .venv/.lint: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
