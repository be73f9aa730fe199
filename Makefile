# `make` builds results/report.html, and `make test` checks the code. Both set up .venv first.
PYTHON ?= python3
VENV ?= .venv
CORES ?= 8
BIN := $(VENV)/bin

.PHONY: all environment test bench schema pins

all: environment
	$(BIN)/snakemake --cores $(CORES)

environment: $(VENV)/installed

$(VENV)/installed: pyproject.toml requirements.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

$(VENV)/installed-for-tests: $(VENV)/installed requirements-test.txt
	$(BIN)/python -m pip install --quiet --requirement requirements-test.txt
	touch $@

test: $(VENV)/installed-for-tests
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto

bench: $(VENV)/installed-for-tests
	$(BIN)/python -m benchmarks $(PARTS)

# The editor schema of the config, and the manual's table of draw methods.
schema: environment
	$(BIN)/python -c 'import json; from irfbands.config.project import Project; print(json.dumps(Project.model_json_schema(), indent=1))' > workflow/schemas/config.schema.json
	$(BIN)/python -m irfbands.rendering.manual

# Pin anew for every supported platform and Python. Needs uv.
PIN := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" pyproject.toml
pins:
	$(PIN) --extra editable --output-file requirements.txt
	$(PIN) --extra editable --extra test --constraint requirements.txt --output-file requirements-test.txt
