PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
LOWEST := .tools/lowest

# Tests and benchmarks start many processes, and each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test quick lowest lint bench

install: $(UV)
	@$(UV) sync --locked --quiet --inexact --compile-bytecode --python $(PYTHON) $(EXTRAS)

$(UV):
	@echo "Installing wycena and what it needs into .venv ..."
	@$(PYTHON) -m venv .tools
	@.tools/bin/pip install --quiet --disable-pip-version-check uv

demo: EXTRAS = --no-dev
demo: install
	@$(BIN)/wycena demo

test: install
	$(BIN)/pytest -n 3 --dist loadfile

quick: install
	$(BIN)/pytest -n 2 -m "not slow" $(addprefix tests/,methods readers valuation appraisal locale schemas)

# The tests, on the oldest version of each dependency that pyproject.toml allows. An older Cyclopts
# lays the reference of commands out differently.
lowest: $(UV)
	$(UV) venv --quiet --clear --python $(PYTHON) $(LOWEST)
	$(UV) pip install --quiet --python $(LOWEST) --resolution lowest-direct -r pyproject.toml --extra dask
	$(UV) pip freeze --quiet --python $(LOWEST) > $(LOWEST)/versions.txt
	$(UV) pip install --quiet --python $(LOWEST) --constraints $(LOWEST)/versions.txt --group dev -e .
	$(LOWEST)/bin/pytest -k "not references_are_up_to_date" $(or $(ONLY),-n 3 --dist loadfile)

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: EXTRAS = --all-extras
bench: install
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ONLY)
