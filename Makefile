PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin

.PHONY: install demo test lint bench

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

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: EXTRAS = --all-extras
bench: install
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ONLY)
