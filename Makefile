PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test bench tools

demo: .venv/product
	$(BIN)/milepost plan examples/shop.yml --html demo.html

test: .venv/tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/basedpyright
	$(BIN)/lint-imports
	$(BIN)/pytest $(PYTEST_FLAGS)

bench: .venv/tests
	$(BIN)/python -m tests.bench $(BENCH_FLAGS)

# The emulators and linters that some tests use. Needs npm.
tools:
	for script in tests/tools/install-*.sh; do PYTHON="$(PYTHON)" sh "$$script" || exit 1; done

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Milepost needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Milepost into .venv"
	$(INSTALL) --editable .
	@touch $@

.venv/tests: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Milepost and its test tools into .venv"
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/product
