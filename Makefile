PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed
# A run needs neither tools nor extras, unless they are there already.
RUNNABLE := $(or $(wildcard $(READY)),.venv/.runnable)

.PHONY: help install run test test-slow lint bench reproduce

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/make \1\t\2/p' Makefile | expand -t 16

install: $(READY) ## create .venv with trainctl, its tools and every extra

$(READY): pyproject.toml constraints.txt
	$(PYTHON) scripts/install.py dev joblib submitit optuna onnx sb3
	@touch $@

.venv/.runnable: pyproject.toml constraints.txt
	$(PYTHON) scripts/install.py
	@touch $@

run: $(RUNNABLE) ## learn to drive Rongjing to Wanyuan
	PYTHONDONTWRITEBYTECODE= $(BIN)/trainctl train algo=ston section=rongjing_wanyuan

test: $(READY) ## run the quick tests
	$(BIN)/pytest -q -n 2 --dist worksteal -m "not slow"

test-slow: $(READY) ## run the other tests, which learn or run whole commands for long
	$(BIN)/pytest -q -n 2 --dist worksteal -m slow

lint: $(READY) ## ruff on all code, mypy on the package, and the import rules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(READY) ## measure speed
	$(BIN)/python -m scripts.bench $(ONLY)

reproduce: $(READY) ## make the tables and figures of docs/results.md; ONLY=parking makes one topic's
	$(BIN)/python -m scripts.reproduce $(ONLY)
