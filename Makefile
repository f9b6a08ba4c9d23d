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

# Copy the edits in either file of a notebook's pair, .py or .ipynb, to the other.
pairs: $(READY)
	$(BIN)/python -m replication.pairs

bench: $(READY)
	$(BIN)/pip install --quiet --constraint requirements.txt --editable '.[peers]'
	$(BIN)/python -m benchmarks

# An environment holds the path of its checkout, so that of a copied or renamed one is made anew.
IS_ELSEWHERE := $(shell for file in .venv/lib/*/site-packages/*fracneuro*.pth; do \
	[ -f "$$file" ] && ! grep -qxF "$$(pwd -P)" "$$file" && echo yes; done)
ifneq ($(IS_ELSEWHERE),)
.PHONY: $(READY)
endif

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) .ci/supported.py
	$(PYTHON) -m venv $(if $(IS_ELSEWHERE),--clear) .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.txt --editable .
	touch $@
