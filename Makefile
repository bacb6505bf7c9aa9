PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
INSTALLED := .venv/.installed
MANAGE := $(BIN)/python manage.py
# Checks read no real data, and leave none behind.
SCRATCH := YAKKAN_DATA_DIR=build/data DATABASE_URL= REDIS_URL=
PYTEST := -n 2 --dist worksteal $(ARGS)

.PHONY: demo install test test-postgres test-packaging lint format messages

demo: $(INSTALLED)
	$(MANAGE) demo --port $(PORT)

install: $(INSTALLED)

$(INSTALLED): requirements/base.txt requirements/dev.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Yakkan needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements/dev.txt
	touch $@

test: $(INSTALLED)
	$(BIN)/pytest -m "not packaging" $(PYTEST)

# Tests of real processes bring their own databases, and `make test` has run them.
test-postgres: $(INSTALLED)
	$(BIN)/python -m tests.on_postgres -m "not packaging and not processes" $(PYTEST)

test-packaging: $(INSTALLED)
	$(BIN)/pytest -m packaging $(PYTEST)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(SCRATCH) $(BIN)/mypy
	$(BIN)/lint-imports
	$(SCRATCH) $(MANAGE) makemigrations --check --dry-run

format: $(INSTALLED)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

messages: $(INSTALLED)
	$(SCRATCH) $(MANAGE) makemessages --locale ja --no-location --no-obsolete --no-wrap \
		--ignore tests --ignore build --ignore data --ignore requirements
	msgfmt --check-format --statistics -o config/locale/ja/LC_MESSAGES/django.mo \
		config/locale/ja/LC_MESSAGES/django.po
