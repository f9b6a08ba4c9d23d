PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: figures quick test lint pairs bench

figures: $(READY)
	$(BIN)/fracneuro run

quick: $(READY)
	$(BIN)/fracneuro run --quick

test: $(READY)
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Bring each .ipynb up to date with its .py.
pairs: $(READY)
	$(BIN)/jupytext --update --to ipynb notebooks/*.py

bench: $(READY)
	$(BIN)/pip install --quiet --constraint requirements.txt --editable '.[peers]'
	$(BIN)/python -m benchmarks

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) .ci/supported.py
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt --editable .
	touch $@
