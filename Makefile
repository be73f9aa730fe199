# `make` builds results/report.html, and `make test` checks the code. Both set up .venv first.
# On Windows it needs a POSIX shell, such as Git Bash.
WINDOWS := $(filter Windows_NT,$(OS))
PYTHON ?= $(if $(WINDOWS),python,python3)
VENV ?= .venv
CORES ?= 8
BIN := $(VENV)/$(if $(WINDOWS),Scripts,bin)

# Snakemake does not start without a cache folder that it can write.
ifeq ($(shell test -w "$${XDG_CACHE_HOME:-$$HOME}" || echo read-only),read-only)
export XDG_CACHE_HOME := $(CURDIR)/.snakemake/cache
endif

.PHONY: all environment test docs pictures versions wheels bench schema pins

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
	$(BIN)/pytest --numprocesses auto --ignore tests/test_tutorial.py

# Follow the tutorial in build/followed, and build the site in build/site.
docs: $(VENV)/installed-for-tests
	mkdir -p build
	$(BIN)/pytest tests/test_tutorial.py --basetemp build/followed
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/site

# Renew docs/pictures: the tutorial's from build/followed, and the gallery's from its configs.
pictures: $(VENV)/installed-for-tests
	mkdir -p build
	$(BIN)/pytest tests/test_tutorial.py --basetemp build/followed
	cd build/followed/tutorial && pdftoppm -png -singlefile -r 80 paper.pdf paper
	$(BIN)/python docs/illustrate.py build/followed/tutorial

# The tests on the lowest versions that pyproject.toml allows, and on the newest. Needs uv.
versions:
	for python in 3.11 3.13; do for resolution in lowest-direct highest; do \
	  bash .ci/versions $$python $$resolution || exit 1; done; done

# Fails unless those versions have wheels for each system. Snakemake's connection-pool has none,
# and is plain Python. Needs uv.
wheels:
	for python in 3.11 3.13; do for resolution in lowest-direct highest; do \
	for system in linux x86_64-apple-darwin aarch64-apple-darwin windows; do \
	  echo "$$python $$resolution $$system"; \
	  uv pip compile --quiet pyproject.toml --python-version $$python --resolution $$resolution \
	    --python-platform $$system --only-binary :all: --no-binary connection-pool >/dev/null || exit 1; \
	done; done; done

bench: $(VENV)/installed-for-tests
	$(BIN)/python -m benchmarks $(PARTS)

# The editor schema of the config, and the generated lists of the manual and of `irfbands init`.
schema: environment
	$(BIN)/python -c 'import json; from irfbands.config.project import Project; print(json.dumps(Project.model_json_schema(), indent=1))' > workflow/schemas/config.schema.json
	$(BIN)/python -m irfbands.rendering.documents.manual

# Pin anew for every supported platform and Python. Needs uv.
PIN := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make pins" pyproject.toml
pins:
	$(PIN) --extra editable --output-file requirements.txt
	$(PIN) --extra editable --extra test --extra docs --constraint requirements.txt --output-file requirements-test.txt
