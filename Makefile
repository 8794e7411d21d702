PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: setup run test bench docs clean

setup: $(READY)

$(READY): requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@

run: $(READY)
	$(BIN)/ullage app $(SCENARIO)

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist loadfile

bench: $(READY)
	$(BIN)/python -m benchmarks $(if $(DATA),--data $(DATA)) $(ONLY)

docs: $(READY)
	$(BIN)/python -m ullage.reference docs

clean:
	rm -rf .venv
