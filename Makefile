PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
RUNNABLE := .venv/.runnable
INSTALLED := .venv/.installed
PIP_INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
MANAGE := $(BIN)/python manage.py
# Checks read no real data, and leave none behind.
SCRATCH := YAKKAN_DATA_DIR=build/data DATABASE_URL= REDIS_URL=
PYTEST := -n 2 --dist worksteal $(ARGS)

.PHONY: demo install test test-slow test-postgres test-packaging lint format messages requirements

demo: $(RUNNABLE)
	$(MANAGE) demo --port $(PORT)

install: $(INSTALLED)

$(RUNNABLE): requirements/base.txt
	@test -x $(BIN)/pip || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Yakkan needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PIP_INSTALL) -r requirements/base.txt
	touch $@

$(INSTALLED): $(RUNNABLE) requirements/dev.txt
	$(PIP_INSTALL) -r requirements/dev.txt
	touch $@

# Its tables come straight from the models. The other targets run the migrations.
test: $(INSTALLED)
	$(BIN)/pytest -m "not packaging and not slow" --no-migrations $(PYTEST)

test-slow: $(INSTALLED)
	$(BIN)/pytest -m slow $(PYTEST)

# Tests of real processes bring their own databases, and the two above have run them.
test-postgres: $(INSTALLED)
	$(BIN)/python -m tests.on_postgres -m "not packaging and not processes" $(PYTEST)

# In one process, so that the tests share their installations.
test-packaging: $(INSTALLED)
	$(BIN)/pytest -m packaging tests/packaging $(ARGS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(SCRATCH) $(BIN)/mypy
	$(BIN)/lint-imports
	$(SCRATCH) $(MANAGE) makemigrations --check --dry-run

format: $(INSTALLED)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

COMPILE := build/uv/bin/uv pip compile pyproject.toml --quiet --no-annotate \
	--python-version 3.11 --python-platform linux --custom-compile-command "make requirements"

# It keeps each pin that still fits. To move one: ARGS="--upgrade-package django".
requirements:
	$(PYTHON) -m venv build/uv
	build/uv/bin/pip install --quiet --disable-pip-version-check uv
	$(COMPILE) --output-file requirements/base.txt $(ARGS)
	$(COMPILE) --output-file requirements/dev.txt --extra dev --constraints requirements/base.txt $(ARGS)

messages: $(INSTALLED)
	$(SCRATCH) $(MANAGE) makemessages --locale ja --no-location --no-obsolete --no-wrap \
		--ignore tests --ignore build --ignore data --ignore requirements
	msgfmt --check-format --statistics -o config/locale/ja/LC_MESSAGES/django.mo \
		config/locale/ja/LC_MESSAGES/django.po
